"""The effect of an absence on each duty that it overlaps."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, time
from enum import StrEnum, auto
from operator import itemgetter
from typing import NamedTuple

from radshift.model.alternatives.advance_handover import MIN_KEPT_DURATION, is_divisible
from radshift.model.department.absence_overlap import find_elapsed_interval
from radshift.model.department.calendar import DAY
from radshift.model.department.staff import Absence
from radshift.model.problem import Problem
from radshift.model.problem.work_timeline import build_intervals, build_timeline
from radshift.model.reporting.partial_shifts import PartialShift
from radshift.model.schedule import Assignment, ShiftSegment


class Outcome(StrEnum):
    """What becomes of a duty that an absence overlaps."""

    LOST = auto()  # all of it needs cover
    RUNS_INTO = auto()  # all of it needs cover, though it starts the day before the absence
    HANDED_OVER = auto()  # it is under way, and the rest needs cover
    SHORTENED = auto()  # it has not started, and only the part from the absence on needs cover
    NEARLY_OVER = auto()  # too little is left to call anyone in
    WORKED = auto()  # it ended today, before the absence was reported
    MISSED = auto()  # it is over, and the time of the absence no longer counts as worked
    BEFORE_RELIEF = auto()  # it is already reassigned, but uncovered until the substitute starts


class DutyOutcome(NamedTuple):
    """The outcome for one duty. `at` is when it is handed over, or else when it ends."""

    assignment: Assignment
    outcome: Outcome
    at: time

    @property
    def needs_coverage(self) -> bool:
        return self.outcome in (
            Outcome.LOST,
            Outcome.RUNS_INTO,
            Outcome.HANDED_OVER,
            Outcome.SHORTENED,
        )


def list_absence_outcomes(problem: Problem, absence: Absence) -> list[DutyOutcome]:
    """Return the outcome of `absence` for each published duty it overlaps, sorted by day."""
    single_absence = replace(problem, absences=(absence,))
    unreported = replace(problem, absences=(replace(absence, reported=None),))
    overlapped = sorted(
        Assignment(day, duty, name)
        for name, day in single_absence.time_off.absences_by_day
        for duty in problem.repair.published.duties_of(name, day)
        if duty in problem.department.duties_by_name
        and unreported.time_off.is_absent(name, day, duty)
    )
    outcomes = (
        _get_outcome(single_absence, assignment, absence.first) for assignment in overlapped
    )
    return sorted(
        [*filter(None, outcomes), *_find_reassigned_outcomes(single_absence, absence.name)],
        key=itemgetter(0),
    )


def _find_reassigned_outcomes(problem: Problem, name: str) -> Iterator[DutyOutcome]:
    """Yield the effects of `problem.absences` on the part of a duty that `name` has handed over."""
    schedule, present = problem.repair.published, replace(problem, absences=())
    for assignment in schedule.segments_by_assignment.keys() - schedule.assignments:
        before = build_intervals(present, schedule, [assignment]) if assignment.name == name else []
        if before and before != build_intervals(problem, schedule, [assignment]):
            end = before[-1].end
            is_ahead = problem.cutoff.instant is not None and problem.cutoff.instant < end
            outcome = Outcome.BEFORE_RELIEF if is_ahead else Outcome.MISSED
            yield DutyOutcome(assignment, outcome, end.astimezone(problem.department.zone).time())


def find_missed_partial_shifts(problem: Problem, absence: Absence) -> list[PartialShift]:
    """Return the parts of published duties that were missed until `absence.returned`."""
    schedule, department = problem.repair.published, problem.department
    present = replace(problem, ended_absences=())
    missed = [
        ShiftSegment(*work.assignment, max(work.start, elapsed.start), min(work.end, elapsed.end))
        for work in build_timeline(present, schedule, absence.first - DAY, absence.last + DAY)
        if work.name == absence.name and work.duty in department.duties_by_name
        for duty in [department.get_duty(work.day, work.duty)]
        if (elapsed := find_elapsed_interval(absence, duty, work.day, department.zone))
        if elapsed.overlaps(work.interval)
    ]
    return [
        PartialShift(
            segment.assignment,
            *(instant.astimezone(department.zone).time() for instant in segment.interval),
        )
        for segment in missed
    ]


def _get_outcome(
    problem: Problem, assignment: Assignment, first_absent_day: date
) -> DutyOutcome | None:
    zone, absence_start = problem.department.zone, problem.time_off.find_absence_start(assignment)
    start, end = problem.department.get_interval(assignment.day, assignment.duty)
    if assignment in problem.vacated and absence_start and absence_start > start:
        handover_time = absence_start.astimezone(zone).time()
        if problem.cutoff.has_started(assignment.day, assignment.duty):
            return DutyOutcome(assignment, Outcome.HANDED_OVER, handover_time)
        if is_divisible(problem, assignment) and absence_start - start >= MIN_KEPT_DURATION:
            return DutyOutcome(assignment, Outcome.SHORTENED, handover_time)
    if assignment in problem.vacated:
        outcome = Outcome.RUNS_INTO if assignment.day < first_absent_day else Outcome.LOST
    elif not (problem.cutoff.instant and problem.cutoff.is_frozen(assignment.day, assignment.duty)):
        return None  # they were on leave anyway
    elif problem.cutoff.instant < end:
        outcome = Outcome.NEARLY_OVER
    elif absence_start is None and end.astimezone(zone).date() == problem.today:
        outcome = Outcome.WORKED
    elif absence_start is not None and not problem.time_off.is_away(
        assignment.name, assignment.day
    ):
        outcome = Outcome.MISSED
    else:
        return None
    return DutyOutcome(assignment, outcome, end.astimezone(zone).time())
