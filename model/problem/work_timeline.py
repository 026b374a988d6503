"""The timeline: the intervals in which each person works or stands by.

The board, feeds, pay, workload, hours, pages and repairs all read it. An assignment has the same
intervals before and after its day, so a metric does not change when the day ends.
"""

from collections.abc import Iterable, Iterator
from datetime import date, datetime
from functools import cache
from typing import NamedTuple, Protocol

from radshift.model.department import Department
from radshift.model.department.absence_overlap import find_elapsed_interval, find_lost_interval
from radshift.model.department.calendar import DAY
from radshift.model.department.duty import MINUTES_PER_DAY, Duty, get_minute_span
from radshift.model.department.interval import Interval
from radshift.model.problem.cutoff import Cutoff
from radshift.model.problem.time_off import TimeOff
from radshift.model.schedule import Assignment, Schedule, ShiftSegment

# The minutes of a day over which the hours of a duty without `start` and `end` are spread.
ASSUMED_SPAN = 8 * 60, 16 * 60


class TimelineSource(Protocol):
    """The components of a `Problem` from which the timeline is built."""

    @property
    def department(self) -> Department: ...

    @property
    def cutoff(self) -> Cutoff: ...

    @property
    def time_off(self) -> TimeOff: ...


class WorkInterval(NamedTuple):
    """An unbroken time that one person spends on the duty that starts on `day`."""

    day: date
    duty: str
    name: str
    start: datetime  # in UTC
    end: datetime
    hours: float  # elapsed, or the interval's share of the duty's stated or assumed hours
    is_standby: bool  # the duty is a backup
    is_whole: bool  # the interval is all of its duty

    @property
    def assignment(self) -> Assignment:
        return Assignment(self.day, self.duty, self.name)

    @property
    def interval(self) -> Interval:
        return Interval(self.start, self.end)


def build_timeline(
    problem: TimelineSource, schedule: Schedule, first: date = date.min, last: date = date.max
) -> list[WorkInterval]:
    """Return the sorted intervals of the duties of `schedule` that start from `first` to `last`."""
    assignments = schedule.assignments.union(schedule.segments_by_assignment)
    return build_intervals(problem, schedule, (a for a in assignments if first <= a.day <= last))


def build_intervals(
    problem: TimelineSource, schedule: Schedule, assignments: Iterable[Assignment]
) -> list[WorkInterval]:
    """Return the part of the timeline that belongs to `assignments`, sorted.

    Each starts as its whole duty, or as the segments that handovers recorded in `schedule`. The
    time in which its person is absent, on leave or not employed is then subtracted.
    """
    department, zone = problem.department, problem.department.zone

    @cache
    def resolve_duty(day: date, name: str) -> tuple[Duty, Interval] | None:
        if name in department.duties_by_name:
            duty = department.get_duty(day, name)
            return (duty, department.get_interval(day, name)) if duty.is_active(day) else None
        # No revision defines the duty. What was worked on it remains, without hours.
        duty = Duty(name=name, hours=0)
        return (
            (duty, Interval.from_wall_clock(day, duty.span, zone))
            if problem.cutoff.is_frozen(day, name)
            else None
        )

    timeline = []
    for assignment in assignments:
        if not (resolved := resolve_duty(assignment.day, assignment.duty)):
            continue
        duty, whole = resolved
        intervals = _get_scheduled_intervals(problem, schedule, assignment, whole)
        for unavailable in find_unavailable_intervals(problem, assignment, duty, whole):
            intervals = [rest for interval in intervals for rest in interval.subtract(unavailable)]
        for interval in intervals:
            hours = _count_hours(problem, assignment.day, duty, whole, interval)
            is_standby, is_whole = bool(duty.backup_for), interval == whole
            timeline.append(WorkInterval(*assignment, *interval, hours, is_standby, is_whole))
    return sorted(timeline)


def find_unworked_assignments(problem: TimelineSource, schedule: Schedule) -> frozenset[Assignment]:
    """Return the assignments of `schedule` that are over and have no interval in the timeline."""
    last = problem.cutoff.today or date.min
    past = {
        a for a in schedule.assignments if a.day <= last and problem.cutoff.is_frozen(a.day, a.duty)
    }
    return frozenset(past - {work.assignment for work in build_intervals(problem, schedule, past)})


def find_unavailable_intervals(
    problem: TimelineSource, assignment: Assignment, duty: Duty, whole: Interval
) -> Iterator[Interval]:
    """Yield the times in which the person of `assignment` cannot work `duty`, which runs `whole`.

    The intervals may overlap, and may reach beyond `whole`.
    """
    day, _, name = assignment
    zone = problem.department.zone
    if departure := problem.time_off.departures.get(name):
        if (
            duty.start is None
            and departure <= Interval.from_wall_clock(day, ASSUMED_SPAN, zone).start
        ):
            yield whole
        elif departure < whole.end:
            yield Interval(departure, whole.end)
    elif name not in problem.department.people_by_name and not problem.cutoff.is_frozen(
        day, duty.name
    ):
        yield whole
    person = problem.department.people_by_name.get(name)
    is_employed = not person or person.is_employed(day) or (departure and day == person.removal_day)
    if (name, day) in problem.time_off.leave_days or not is_employed:
        yield whole
    if duty.is_overnight and (name, day + DAY) in problem.time_off.leave_days:
        yield Interval.from_wall_clock(day + DAY, (0, MINUTES_PER_DAY), zone)
    if problem.time_off.leave_hours:
        for leave_day in (day,) if duty.start is None else (day - DAY, day, day + DAY):
            for hours in problem.time_off.leave_hours.get((name, leave_day), ()):
                yield Interval.from_wall_clock(leave_day, get_minute_span(*hours), zone)
    for absence in problem.time_off.absences_by_day.get((name, day), ()):
        if lost := find_lost_interval(absence, duty, day, zone):
            yield lost
    for absence in problem.time_off.ended_absences:
        if absence.name == name and (lost := find_elapsed_interval(absence, duty, day, zone)):
            yield lost


def get_segments_before_decline(
    problem: TimelineSource, schedule: Schedule, declined: Assignment
) -> list[ShiftSegment]:
    """Return the segments of `declined` from before the move that its person declined.

    If the person had not left yet, `schedule` has one segment for both the old and the new time,
    and only the declined move records where the old one ended.
    """
    recorded = (segment for move in problem.time_off.declined_moves for segment in move.segments)
    own_segments = (segment for segment in recorded if segment.assignment == declined)
    return sorted({*schedule.segments_by_assignment.get(declined, [])[:-1], *own_segments})


def _get_scheduled_intervals(
    problem: TimelineSource, schedule: Schedule, assignment: Assignment, whole: Interval
) -> list[Interval]:
    """Return the time that `schedule` gives to `assignment`, less a move that was declined."""
    segments = schedule.segments_by_assignment.get(assignment, [])
    if assignment in schedule.assignments:
        if assignment in problem.time_off.declined_additions:
            segments = get_segments_before_decline(problem, schedule, assignment)
        elif not segments and assignment not in problem.time_off.declined:
            return [whole]
    return [segment.interval for segment in segments]


def _count_hours(
    problem: TimelineSource, day: date, duty: Duty, whole: Interval, part: Interval
) -> float:
    """Return the hours that `part` counts for, where `duty` runs `whole` on `day`."""
    if duty.start is not None and duty.hours is None:
        return part.hours
    if part == whole:
        return duty.counted_hours
    if duty.start is None:
        whole = Interval.from_wall_clock(day, ASSUMED_SPAN, problem.department.zone)
    return duty.counted_hours * whole.count_shared_hours(part) / whole.hours
