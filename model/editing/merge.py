"""Rebases a draft on a schedule that has changed since: a three-way merge.

Changes that fit together both survive. Where both sides change one person's day differently, or
together overstaff a duty, the published schedule wins and the edit becomes a conflict. The chief
reapplies or drops it, so neither side is lost silently.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from radshift.model.department.calendar import format_day
from radshift.model.editing.draft import Assignments, DraftEdit, MergeConflict, ScheduleDraft
from radshift.model.problem import Problem
from radshift.model.schedule import Assignment, Schedule


def get_edit_error(problem: Problem, add: Assignments, remove: Assignments) -> str:
    """Return a sentence on why even a chief cannot `add` and `remove` these, or ""."""
    department = problem.department
    for day, duty, name in sorted(add):
        if name not in department.people_by_name:
            return f"{name} is not on the staff."
        if duty not in department.duties_by_name:
            return f"There is no duty called {duty}."
        if problem.time_off.is_absent(name, day, duty):
            return f"{name} is out on {format_day(day)}."
    for day, duty, _ in sorted(add | remove):
        if not problem.start <= day <= problem.end:
            return f"{format_day(day)} is not in this period."
        if problem.cutoff.is_frozen(day, duty):
            return f"{duty} on {format_day(day)} is over."
    return ""


def rebase_draft(draft: ScheduleDraft, problem: Problem) -> ScheduleDraft:
    """Return `draft` on the baseline of `problem`. Edits that no longer fit become conflicts.

    The baseline may have more days than `draft.base`.
    """
    current, base, ours = problem.repair.baseline, draft.base, draft.net_edit
    theirs = frozenset(
        a for a in base.assignments ^ current.assignments if base.start <= a.day <= base.end
    )
    conflicts: list[MergeConflict] = []
    if theirs or get_edit_error(problem, ours.add, ours.remove):
        theirs_by_day = _group_by_day(theirs)
        step_indexes = {
            a: index for index, step in enumerate(draft.undo_stack) for a in step.add | step.remove
        }
        for day, edits in sorted(_group_by_day(ours.add | ours.remove).items()):
            groups = list(_group_related(edits, ours.add, step_indexes))
            conflicts += _DayMerge(problem, draft, theirs_by_day[day]).find_conflicts(groups)
    dropped = theirs.union(*(conflict.add | conflict.remove for conflict in conflicts))
    return ScheduleDraft(
        current,
        _drop_assignments(draft.undo_stack, dropped),
        _drop_assignments(draft.redo_stack, dropped),
        (*draft.conflicts, *conflicts),
    )


def rebase_on_plan(draft: ScheduleDraft, problem: Problem) -> ScheduleDraft:
    """Like `rebase_draft`, but valid edits win, because the baseline is only a solver's plan."""
    rebased = rebase_draft(draft, problem)
    valid_conflicts = [
        conflict
        for conflict in rebased.conflicts
        if not get_edit_error(problem, conflict.add, conflict.remove | conflict.competing)
    ]
    return rebased.resolve_conflicts(valid_conflicts, reapply=True)


@dataclass(frozen=True)
class _DayMerge:
    """Merges one day of `draft` with `theirs`, the assignments added or removed since its base."""

    problem: Problem
    draft: ScheduleDraft
    theirs: set[Assignment]

    @property
    def current(self) -> Schedule:
        return self.problem.repair.baseline

    def find_conflicts(self, groups: list[Assignments]) -> list[MergeConflict]:
        """Return a conflict for each of `groups` that does not fit with the remaining ones."""
        applied = frozenset[Assignment]().union(*groups) - self.theirs
        conflicts = {g: conflict for g in groups if (conflict := self._check_group(g, applied))}
        if not conflicts:
            return []
        # A group that is set aside may have made room for another.
        return [
            *conflicts.values(),
            *self.find_conflicts([g for g in groups if g not in conflicts]),
        ]

    def _check_group(self, group: Assignments, applied: Assignments) -> MergeConflict | None:
        add, remove = group & self.draft.net_edit.add, group & self.draft.net_edit.remove
        contested = self._find_person_clashes(group)
        competing = contested & self.current.assignments - group
        is_overstaffed = False
        for day, duty in {(a.day, a.duty) for a in add}:
            if excess_count := self._count_excess(day, duty, group, applied):
                is_overstaffed = True
                added = {a for a in self.theirs - group if a.duty == duty}
                added &= self.current.assignments
                if len(added) <= excess_count:  # otherwise it is ambiguous who would have to go
                    competing |= added
        error = get_edit_error(self.problem, add - self.theirs, remove - self.theirs)
        if contested or is_overstaffed or error:
            return MergeConflict(add, remove, frozenset(competing))
        return None

    def _find_person_clashes(self, group: Assignments) -> set[Assignment]:
        """Return the changes in `theirs` that give a person of `group` a different day.

        Changes of two duties that one person can combine are independent.
        """
        compatible = self.problem.department.compatible_duties
        return {
            their
            for their in self.theirs
            for our in group
            if our.name == their.name
            and their.duty not in compatible.get(our.duty, ())
            and not (our in self.theirs and their in group)
        }

    def _count_excess(self, day: date, duty: str, group: Assignments, applied: Assignments) -> int:
        """Return how many assignees too many `group` puts on `duty`, if `applied` is merged.

        Neither side's own count is too many. Above that, a position is overstaffed if both sides
        replaced the same person, or if it exceeds its maximum.
        """

        def count_net_additions(edits: Assignments) -> int:
            return sum(-1 if a in self.current.assignments else 1 for a in edits if a.duty == duty)

        current_count = len(self.current.people_on(duty, day))
        merged_count = current_count + count_net_additions(applied)
        max_count = max(current_count, len(self.draft.schedule.people_on(duty, day)))
        if not any(a.duty == duty for a in group & self.theirs & self.draft.net_edit.remove):
            requirement = self.problem.coverage.requirements.get(duty, {}).get(day)
            capacity = requirement.max_count if requirement else 0
            max_count = merged_count if capacity is None else max(max_count, capacity)
        return max(0, min(merged_count - max_count, count_net_additions(group & applied)))


def _drop_assignments(edits: tuple[DraftEdit, ...], dropped: Assignments) -> tuple[DraftEdit, ...]:
    shortened = (edit.without_assignments(dropped) for edit in edits) if dropped else edits
    return tuple(edit for edit in shortened if not edit.is_empty)


def _group_related(
    edits: set[Assignment], added: Assignments, step_indexes: dict[Assignment, int]
) -> Iterator[Assignments]:
    """Split one day's `edits` into groups that apply as a whole, such as a swap.

    A person's edits belong together. So do an addition and a removal on one duty, if one step made
    both or the duty has no other edit.
    """
    edit_counts, remaining = Counter(a.duty for a in edits), set(edits)

    def is_related(a: Assignment, b: Assignment) -> bool:
        return a.name == b.name or (
            a.duty == b.duty
            and (a in added) != (b in added)
            and (step_indexes[a] == step_indexes[b] or edit_counts[a.duty] == 2)
        )

    while remaining:
        group, frontier = set[Assignment](), {min(remaining)}
        while frontier:
            group |= frontier
            remaining -= frontier
            frontier = {a for a in remaining if any(is_related(a, b) for b in frontier)}
        yield frozenset(group)


def _group_by_day(assignments: Assignments) -> dict[date, set[Assignment]]:
    days = defaultdict(set)
    for assignment in assignments:
        days[assignment.day].add(assignment)
    return days
