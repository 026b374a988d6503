"""The intervals of the timeline that are shorter than their duty, as wall-clock times."""

from collections.abc import Iterable
from datetime import date, datetime, time
from typing import NamedTuple

from radshift.model.department import Department
from radshift.model.problem import Problem
from radshift.model.problem.work_timeline import WorkInterval, build_timeline
from radshift.model.schedule import Assignment, Schedule, ShiftSegment


class PartialShift(NamedTuple):
    """A segment that is shorter than its duty, in the department's wall-clock time."""

    assignment: Assignment
    since: time | None  # None: from the duty's start
    until: time | None  # None: to its end


def list_partial_shifts(
    problem: Problem, schedule: Schedule, first: date = date.min, last: date = date.max
) -> list[PartialShift]:
    """Return the intervals from `first` to `last` that a handover or time off has shortened."""
    timeline = build_timeline(problem, schedule, first, last)
    return to_partial_shifts(problem.department, (work for work in timeline if not work.is_whole))


def to_partial_shifts(
    department: Department, segments: Iterable[ShiftSegment | WorkInterval]
) -> list[PartialShift]:
    """Return the `segments` that are shorter than their duty, in order of time."""

    def to_local_time(instant: datetime, duty_boundary: datetime) -> time | None:
        return None if instant == duty_boundary else instant.astimezone(department.zone).time()

    return [
        PartialShift(
            segment.assignment,
            to_local_time(segment.start, whole.start),
            to_local_time(segment.end, whole.end),
        )
        for segment in sorted(segments, key=lambda segment: (segment.start, segment))
        if segment.duty in department.duties_by_name
        if (whole := department.get_interval(segment.day, segment.duty)) != segment.interval
    ]
