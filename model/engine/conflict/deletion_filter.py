"""Shrinks an infeasible set of constraints with a deletion filter.

A group of constraints is removed only with a proof that the rest is still infeasible, so a timeout
makes the result larger but never wrong.
"""

from collections.abc import Callable, Hashable

from radshift.model.engine.deadline import Deadline
from radshift.model.engine.mip.iis import HardConstraint, IisFinder

_DETAIL_SECONDS = 3.0  # for people and days, once the rules are known


def shrink_core(
    finder: IisFinder, core: list[HardConstraint], deadline: Deadline
) -> list[HardConstraint]:
    """Reduce the infeasible `core` by rule or request, then by person, then by day."""
    # Test each source as a whole: a subset of its constraints may only appear to be necessary.
    sources = list(dict.fromkeys(constraint.source for constraint in core))
    for source in sources[::-1]:
        other_sources = set(sources) - {source}
        if source in sources and other_sources and not deadline.is_expired():
            remaining = [c for c in finder.constraints if c.source in other_sources]
            if proof := finder.find_infeasible_core(remaining, deadline.with_time_share(1 / 3)):
                core, sources = proof, list(dict.fromkeys(c.source for c in proof))
    deadline = deadline.with_timeout(_DETAIL_SECONDS)
    core = _remove_redundant_groups(
        finder, core, lambda c: c.people[0] if len(c.people) == 1 else c, deadline
    )
    return _remove_redundant_groups(finder, core, lambda c: (c.days, c.constraint_id), deadline)


def _remove_redundant_groups(
    finder: IisFinder,
    core: list[HardConstraint],
    get_group: Callable[[HardConstraint], Hashable],
    deadline: Deadline,
) -> list[HardConstraint]:
    """Remove the groups of constraints without which `core` stays infeasible, by bisection."""
    groups = list(dict.fromkeys(map(get_group, sorted(core, key=lambda c: c.days, reverse=True))))
    queue = [groups]
    while queue and not deadline.is_expired():
        batch = queue.pop(0)
        dropped = set(batch)
        remaining = [constraint for constraint in core if get_group(constraint) not in dropped]
        if len(remaining) == len(core):
            continue
        step_deadline = deadline.with_time_share(1 / 4)
        if remaining and (proof := finder.find_infeasible_core(remaining, step_deadline)):
            core = proof
        elif half := len(batch) // 2:
            queue += [batch[:half], batch[half:]]
    return core
