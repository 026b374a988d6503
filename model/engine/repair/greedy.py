"""The fallback of a repair whose MIP times out: one substitute for each open position.

The work is limited by a count of checks and not only by the deadline, so a repair has this result
even on a machine that is too busy to run the solver.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from radshift.model.checker import Checker
from radshift.model.engine.deadline import Deadline
from radshift.model.rules.gaps import count_required_positions
from radshift.model.schedule import Assignment, Change, Schedule
from radshift.model.score import Gap, Score


@dataclass(frozen=True)
class GreedyRepairParams:
    """Limits on the calls to the checker."""

    max_candidates_per_position: int = 8
    min_check_count: int = 60  # whole-schedule checks that run even after the deadline


PARAMS = GreedyRepairParams()


def fill_gaps_greedily(
    checker: Checker, schedule: Schedule, score: Score, deadline: Deadline
) -> tuple[Schedule, Score]:
    """Return `schedule` with a substitute in each open position that has one, and its score.

    `score` is the result of `checker` for `schedule`. Each substitute is one change, and is kept
    only if it improves the score. Required positions come first.
    """
    problem, check_count = checker.problem, 0
    for gap in sorted(score.gaps, key=lambda gap: not gap.is_required):
        for _ in range(count_required_positions(problem, gap)):
            if check_count >= PARAMS.min_check_count and deadline.is_expired():
                return schedule, score
            changes = find_substitutions(checker, schedule, gap)
            for change in islice(changes, PARAMS.max_candidates_per_position):
                candidate = schedule.with_changes([change])
                candidate_score = checker.check(candidate)
                check_count += 1
                if candidate_score.levels < score.levels:
                    schedule, score = candidate, candidate_score
                    break
            else:
                check_count += 1
                break
    return schedule, score


def find_substitutions(checker: Checker, schedule: Schedule, gap: Gap) -> Iterator[Change]:
    """Yield the changes that fill `gap`, open no other position and keep the personal hard rules.

    People with fewer duties on that day come first, then those with fewer recent moves.
    """
    problem, day, duty = checker.problem, gap.day, gap.duty

    def is_surplus(assigned_duty: str) -> bool:
        requirement = problem.coverage.requirements.get(assigned_duty, {}).get(day)
        return (
            requirement is not None
            and len(schedule.people_on(assigned_duty, day)) > requirement.min_count
        )

    def get_priority(name: str) -> tuple[float, ...]:
        return len(schedule.duties_of(name, day)), problem.times_moved.get(name, 0)

    for name in sorted(problem.department.people_by_name, key=get_priority):
        before = schedule.duties_of(name, day)
        dropped = before - problem.department.compatible_duties[duty]
        if duty in before or not all(map(is_surplus, dropped)):
            continue
        if not problem.availability.can_work(problem.department.people_by_name[name], day, duty):
            continue
        assignments = schedule.get_assignments(name).difference(
            Assignment(day, dropped_duty, name) for dropped_duty in dropped
        )
        if not checker.check_roster_line(name, {*assignments, Assignment(day, duty, name)}, True):
            yield Change(day, name, tuple(sorted(before)), tuple(sorted(before - dropped | {duty})))
