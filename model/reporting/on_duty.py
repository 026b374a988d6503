"""Who is on each duty at an instant, and who is next."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import date, datetime
from typing import NamedTuple

from radshift.model.department.calendar import DAY, list_days
from radshift.model.department.duty import Duty
from radshift.model.department.interval import Interval
from radshift.model.problem import Problem
from radshift.model.problem.work_timeline import WorkInterval, build_intervals
from radshift.model.rules.closure import is_dropped
from radshift.model.rules.gaps import find_gaps

LOOK_AHEAD = 7 * DAY  # for who is next


class StaffedDuty(NamedTuple):
    """One day's run of a duty, with those who are on it."""

    day: date
    interval: Interval
    work_intervals: tuple[WorkInterval, ...]
    open_position_count: int


class DutyStatus(NamedTuple):
    """A duty at an instant. `next` is the rest of the same shift, if someone is on their way."""

    duty: Duty
    now: StaffedDuty | None  # None: it is not running
    next: StaffedDuty | None  # None: nothing is published for it within a week
    backups: tuple[WorkInterval, ...] = ()  # who is on backup for it at the instant, in call order


class _Shift(NamedTuple):
    """One day's run of a duty, with its part of the timeline."""

    day: date
    interval: Interval
    timeline: list[WorkInterval]
    position_count: int  # how many people it needs

    def build_staffing(self, instant: datetime, listed: Iterable[WorkInterval]) -> StaffedDuty:
        """Return the shift with the intervals `listed` and the positions open at `instant`."""
        present_count = sum(work.interval.contains(instant) for work in self.timeline)
        open_count = max(self.position_count - present_count, 0)
        return StaffedDuty(self.day, self.interval, tuple(listed), open_count)

    def get_staffing(self, instant: datetime) -> StaffedDuty:
        """Return the shift with the people who are present at `instant`."""
        return self.build_staffing(
            instant, (w for w in self.timeline if w.interval.contains(instant))
        )


def list_duty_statuses(problems: Iterable[Problem], instant: datetime) -> list[DutyStatus]:
    """Return each duty that runs at `instant` or within a week, in the department's order.

    `problems` are the published periods, in order, from the day before `instant` on.
    """
    running: dict[str, StaffedDuty] = {}
    upcoming: dict[str, StaffedDuty] = {}
    duties: tuple[Duty, ...] = ()
    backups: Mapping[str, tuple[str, ...]] = {}
    for problem in problems:
        today = instant.astimezone(problem.department.zone).date()
        department = problem.department.get_version(today)
        duties, backups = department.duties, department.backups_by_duty
        for duty_name, shift in _list_shifts(problem, today, skipped=upcoming):
            if shift.interval.contains(instant):
                running[duty_name] = shift.get_staffing(instant)
            if shift.interval.start > instant:
                upcoming.setdefault(duty_name, shift.get_staffing(shift.interval.start))
            elif later := [work for work in shift.timeline if work.start > instant]:
                last_arrival = max(work.start for work in later)
                upcoming.setdefault(duty_name, shift.build_staffing(last_arrival, later))
    standing_by = {
        duty: tuple(
            work for name in names if name in running for work in running[name].work_intervals
        )
        for duty, names in backups.items()
    }
    return [
        DutyStatus(
            duty, running.get(duty.name), upcoming.get(duty.name), standing_by.get(duty.name, ())
        )
        for duty in duties
        if duty.name in running or duty.name in upcoming
    ]


def _list_shifts(
    problem: Problem, today: date, skipped: Container[str]
) -> Iterator[tuple[str, _Shift]]:
    """Yield each duty's shifts that are staffed or should be, by day from the eve of `today`.

    After `today` the duties in `skipped` are left out. The caller may add to it meanwhile.
    """
    first, last = max(today - DAY, problem.start), min(today + LOOK_AHEAD, problem.end)
    if last < first:
        return
    # Requirements and gaps are derived for all days of a problem, so it is cut to those shown.
    department, schedule = problem.department, problem.repair.published.slice_days(first, last)
    period_starts = tuple(
        sorted({problem.horizon.get_period_start(problem.start), *problem.period_starts})
    )
    problem = replace(
        problem, start=first, end=last, published=schedule, period_starts=period_starts
    )
    assignments = defaultdict(list)
    for assignment in schedule.assignments.union(schedule.segments_by_assignment):
        assignments[assignment.day, assignment.duty].append(assignment)
    # A hard minimum over several duties adds positions to the duty on which its gap is shown.
    demand_gaps, dropped_counts = Counter[tuple[date, str]](), Counter[tuple[date, str]]()
    for gap in find_gaps(problem, schedule):
        if gap.rule:
            demand_gaps[gap.day, gap.duty] += gap.position_count
        elif is_dropped(problem, gap):
            dropped_counts[gap.day, gap.duty] = gap.position_count
    for day in list_days(first, last):
        for duty in department.duties_by_name:
            if day > today and duty in skipped:
                continue
            timeline = build_intervals(problem, schedule, assignments[day, duty])
            requirement = problem.coverage.requirements[duty].get(day)
            position_count = requirement.min_count - dropped_counts[day, duty] if requirement else 0
            if demand_gaps[day, duty]:
                assignees = (a for a in assignments[day, duty] if a in schedule.assignments)
                covering_count = sum(
                    not problem.availability.get_unavailability_reason(a) for a in assignees
                )
                position_count = max(position_count, covering_count) + demand_gaps[day, duty]
            if timeline or position_count:
                yield (
                    duty,
                    _Shift(day, department.get_interval(day, duty), timeline, position_count),
                )
