"""Lists who could cover each vacated position directly, and what each choice would leave open."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from radshift.model.alternatives.linked_transfer import find_displaced, find_linked_days
from radshift.model.alternatives.parameters import PARAMS
from radshift.model.checker import Checker
from radshift.model.problem import Problem
from radshift.model.rules.closure import get_shortfall_penalty
from radshift.model.schedule import Assignment, Schedule
from radshift.model.score import Level, Score


class CoverOption(NamedTuple):
    """A repair in which `name` covers `position`. With an empty `name`, nobody does."""

    position: Assignment
    name: str
    schedule: Schedule
    score: Score


def find_cover_options(problem: Problem, repaired: Schedule) -> list[CoverOption]:
    """Return variants of `repaired` that break no hard rule, by position and then best first.

    Each covers one of the first vacated positions in another way, and keeps the other moves.
    """
    checker, options = Checker(problem), []
    positions = (a for a in sorted(problem.vacated) if not problem.cutoff.is_frozen(a.day, a.duty))
    for position in islice(positions, PARAMS.max_cover_positions):
        uncovered = _undo_cover(checker, repaired, position)
        variants = islice(_generate_covers(checker, uncovered, position), PARAMS.max_cover_options)
        checked = (
            CoverOption(position, name, schedule, checker.check(schedule))
            for name, schedule in (*variants, ("", uncovered))
        )
        options += sorted((o for o in checked if o.score.valid), key=lambda o: o.score.levels)
    return options


def _undo_cover(checker: Checker, repaired: Schedule, position: Assignment) -> Schedule:
    """Return `repaired` without the chain of moves that covers `position` and its linked days."""
    baseline = checker.problem.repair.unrepaired_schedule.assignments
    added, removed = set(repaired.assignments - baseline), set(baseline - repaired.assignments)
    open_keys = {(day, position.duty) for day in find_linked_days(checker.context, position)}
    while substitutions := {a for a in added if a[:2] in open_keys}:
        moved = {(a.day, a.name) for a in substitutions}
        restored = {a for a in removed if (a.day, a.name) in moved}
        repaired = repaired.edited(add=restored, remove=substitutions)
        added, removed = added - substitutions, removed - restored
        open_keys = {a[:2] for a in restored}
    return repaired


def _generate_covers(
    checker: Checker, schedule: Schedule, position: Assignment
) -> Iterator[tuple[str, Schedule]]:
    """Yield those whose own rules let them take `position`, whoever gives up the least first."""
    problem, (day, duty, _) = checker.problem, position
    edits = []
    for person in problem.department.people:
        if duty in schedule.duties_of(person.name, day):
            continue
        if problem.availability.can_work(person, day, duty):
            taken = position._replace(name=person.name)
            add = {taken._replace(day=d) for d in find_linked_days(checker.context, taken)}
            edits.append((person.name, add, find_displaced(problem, schedule, add)))
    edits.sort(key=lambda edit: sorted((_get_loss(problem, a) for a in edit[2]), reverse=True))
    for name, add, remove in edits:
        violations = checker.check_roster_line(name, schedule.get_assignments(name) - remove | add)
        if all(violation.level > Level.UNAVOIDABLE for violation in violations):
            yield name, schedule.edited(add=add, remove=remove)


def _get_loss(problem: Problem, assignment: Assignment) -> tuple[int, float]:
    """Return a sort key that is higher the more it matters to leave `assignment` open."""
    requirement = problem.coverage.requirements.get(assignment.duty, {}).get(assignment.day)
    gap_penalty = requirement.gap_penalty if requirement else 0
    level, weight = get_shortfall_penalty(problem, assignment.duty, gap_penalty)
    return -level, weight
