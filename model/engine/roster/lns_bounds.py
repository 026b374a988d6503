"""Proves bounds for a plan that LNS solves, as far as its size and the remaining time allow."""

from dataclasses import dataclass

from radshift.model.engine.lns.bounds import BoundProver
from radshift.model.engine.roster.plan_context import PlanContext
from radshift.model.score import Level


@dataclass(frozen=True)
class LnsBoundParams:
    """How much time the bounds get."""

    time_share: float = 0.3  # of the remaining time, for each MIP
    relaxation_size: int = 5_000  # choices whose LP takes about a second; the time is quadratic
    max_relaxation_share: float = 0.1  # of the time, above which that LP is not started


PARAMS = LnsBoundParams()


def prove_lns_bounds(context: PlanContext) -> None:
    """Bound each level of the LNS's solution, and record the bounds in the incumbent."""
    deadline, methods, lns = context.deadline, context.methods, context.get_lns()
    is_supported = methods.can_build_mip and not methods.has_maximin
    if not lns or lns.levels[Level.HARD] or not is_supported or deadline.is_expired():
        return
    seconds, prover = deadline.remaining_seconds * PARAMS.time_share, BoundProver(lns)
    is_attained = prover.prove_priority_levels(deadline.with_timeout(seconds))
    context.incumbent.update_bounds(prover.bounds)
    relaxation_seconds = (methods.choice_count / PARAMS.relaxation_size) ** 2
    available_seconds = 1 if deadline.work_limit else deadline.remaining_seconds
    for relax, estimated_seconds in (True, relaxation_seconds), (False, 10 * relaxation_seconds):
        if not is_attained or estimated_seconds > available_seconds * PARAMS.max_relaxation_share:
            return
        prover.prove_cost(deadline.with_timeout(seconds), relax)
        context.incumbent.update_bounds(prover.bounds)
        if relax and not deadline.work_limit:
            # Branch and bound prunes more from a good solution.
            lns.improve(deadline.with_timeout(seconds * PARAMS.time_share), worker=2)
