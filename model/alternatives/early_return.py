"""Restores the assignments of a person who returns early from an absence."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from radshift.model.alternatives.edit_checker import EditChecker, EditEffect
from radshift.model.alternatives.linked_transfer import Assignments
from radshift.model.problem import Problem
from radshift.model.schedule import Assignment, Schedule


def restore_assignments(
    problem: Problem, schedule: Schedule, missed: Iterable[Assignment], before: Schedule
) -> EditEffect | None:
    """Undo the moves made for `missed`: all at once if the rules allow, else day by day.

    `before` is the version that still had them. Return None if nothing can be restored.
    """
    restorable = sorted(
        a for a in set(missed) - schedule.assignments if not problem.cutoff.is_frozen(a.day, a.duty)
    )
    by_day = (frozenset(duties) for _, duties in groupby(restorable, lambda a: a.day))
    restored = schedule
    for duties in (frozenset(restorable), *by_day):
        if duties <= restored.assignments:
            continue
        edits = _generate_restoring_edits(problem, restored, duties, before)
        edit_checker = EditChecker(problem, restored)
        effects = (edit_checker.evaluate_edit(add, remove) for add, remove in edits)
        restored = next((effect.schedule for effect in effects if effect.is_clean), restored)
    return (
        None if restored is schedule else EditChecker(problem, schedule).evaluate_schedule(restored)
    )


def _generate_restoring_edits(
    problem: Problem, schedule: Schedule, duties: Assignments, before: Schedule
) -> Iterator[tuple[Assignments, Assignments]]:
    """Yield `(add, remove)` edits that restore `duties`, the most thorough first.

    They reverse the chain of moves on those days, or on any day, or only remove the substitutes.
    """
    removed, added = (
        frozenset(a for a in source - other if not problem.cutoff.is_frozen(a.day, a.duty))
        for source, other in [
            (before.assignments, schedule.assignments),
            (schedule.assignments, before.assignments),
        ]
    )
    days = {assignment.day for assignment in duties}
    yield _reverse_chain(
        duties, removed, frozenset(a for a in added if a.day in days), any_day=False
    )
    yield _reverse_chain(duties, removed, added, any_day=True)
    yield _reverse_chain(duties, frozenset(), added, any_day=False)
    yield duties, frozenset()


def _reverse_chain(
    duties: Assignments, removed: Assignments, added: Assignments, any_day: bool
) -> tuple[Assignments, Assignments]:
    """Return the `(add, remove)` edit that restores `duties` and reverses their chain.

    Each restored duty frees a substitute from `added`, who regains their duties in `removed`.
    """
    add, remove, pending = set(duties), set[Assignment](), sorted(duties)
    while pending:
        day, duty, _ = pending.pop()
        if substitutes := [a for a in added - remove if (a.day, a.duty) == (day, duty)]:
            substitute = min(substitutes)
            remove.add(substitute)
            previous = [
                a for a in removed - add if a.name == substitute.name and (any_day or a.day == day)
            ]
            add.update(previous)
            pending += sorted(previous)
    return frozenset(add), frozenset(remove)
