"""What each person has worked, in the terms that a payroll uses. All of it reads the timeline."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from datetime import date
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from radshift.model.department import Department
from radshift.model.department.calendar import DAY
from radshift.model.department.duty import Duty
from radshift.model.department.interval import Interval
from radshift.model.problem import Problem
from radshift.model.problem.work_timeline import ASSUMED_SPAN, WorkInterval, build_timeline
from radshift.model.reporting.compensation import Compensation
from radshift.model.schedule import Assignment

NIGHT_SPAN = 0, 5 * 60  # work in these minutes of a day is a night
DAYTIME_SPAN = ASSUMED_SPAN[0], 17 * 60  # work in these minutes replaces assumed hours


class PayLine(NamedTuple):
    """One person's time on one duty. It counts under the day on which the duty starts."""

    assignment: Assignment
    interval: Interval | None  # None for a duty without hours
    hours: float | None  # None if no revision of the configuration defines the duty
    is_standby: bool
    is_assumed: bool  # the duty has neither times nor `hours`
    is_night: bool
    is_call: bool
    weekend: date | None  # the first day of the weekend that it counts in
    is_holiday: bool
    is_activation: bool  # they were called in to it from backup
    is_extra: bool
    is_final: bool


class PayTotals(NamedTuple):
    """One person's sums. Standby counts only in `extra` and in its own fields."""

    duties: int
    hours: float
    nights: int
    weekends: int
    weekend_days: int
    holidays: int
    activations: int
    extra: int
    calls: int
    standby_duties: int
    standby_hours: float
    assumed_hours: float  # the part of `hours` and `standby_hours` that is assumed


class PayPeriod(NamedTuple):
    """A published period, with how its assignments came about."""

    problem: Problem
    planned: Set[Assignment]  # from the plan and from swaps; any more on a day are extra
    activated: Set[Assignment]  # given to someone on backup


class PayReport(NamedTuple):
    """The work of a range of days."""

    department: Department
    first: date
    last: date
    lines: Sequence[PayLine]
    unpublished: Sequence[tuple[date, date]]
    excluded: Sequence[Assignment] = ()  # published, but overlapping leave or outside employment
    compensation: Mapping[str, Compensation] | None = None  # None where none is configured

    def compute_totals(self) -> dict[str, PayTotals]:
        """Return the sums of everyone who worked or was employed in the range, leavers included."""
        lines_by_name: dict[str, list[PayLine]] = {name: [] for name in self.compensation or ()}
        for person in self.department.people:
            start = min(max(person.start or self.first, self.first), self.last)
            if person.is_employed(self.first) or person.is_employed(start):
                lines_by_name[person.name] = []
        for line in self.lines:
            lines_by_name.setdefault(line.assignment.name, []).append(line)
        return {name: _sum_lines(lines) for name, lines in lines_by_name.items()}


def build_pay_lines(periods: Iterable[PayPeriod], first: date, last: date) -> list[PayLine]:
    """Return the sorted lines of the duties that start from `first` to `last`.

    `periods` must also cover the day before and the day after, whose duties may overlap these.
    """
    timelines = []
    by_person_day: dict[tuple[str, date], list[WorkInterval]] = defaultdict(list)
    for period in periods:
        timeline = build_timeline(
            period.problem, period.problem.repair.published, first - DAY, last + DAY
        )
        timelines.append((period, [work for work in timeline if first <= work.day <= last]))
        for work in timeline:
            by_person_day[work.name, work.day].append(work)
    lines = (line for entry in timelines for line in _build_period_lines(*entry, by_person_day))
    return sorted(lines, key=attrgetter("assignment"))


def find_excluded_assignments(problem: Problem, first: date, last: date) -> list[Assignment]:
    """Return the published assignments from `first` to `last` that leave or employment cuts."""
    return sorted(
        assignment
        for assignment in problem.repair.published.assignments
        for day, duty, name in [assignment]
        if first <= day <= last and name in problem.department.people_by_name
        if problem.time_off.is_away(name, day) or problem.time_off.overlaps_leave(name, day, duty)
    )


def _build_period_lines(
    period: PayPeriod,
    timeline: list[WorkInterval],
    by_person_day: Mapping[tuple[str, date], list[WorkInterval]],
) -> Iterator[PayLine]:
    """Yield the pay lines of `timeline`. Overlapping hours in `by_person_day` count once."""
    problem, department = period.problem, period.problem.department
    extra = _find_extra_assignments(period, timeline)
    for assignment, group in groupby(timeline, attrgetter("assignment")):
        day, duty_name, name = assignment
        intervals, is_known = list(group), duty_name in department.duties_by_name
        duty, is_standby = _get_duty(department, intervals[0]), intervals[0].is_standby
        others = [
            other
            for adjacent_day in (day - DAY, day, day + DAY)
            for other in by_person_day.get((name, adjacent_day), ())
            if other[:2] != (day, duty_name)
        ]
        counted: Sequence[tuple[Interval | None, float]]
        if duty.start is None:
            counted = [(None, _count_untimed_hours(department, intervals, others))]
        else:
            counted = [(w.interval, _count_timed_hours(department, w, others)) for w in intervals]
        for interval, hours in counted:
            yield PayLine(
                assignment,
                interval,
                hours if is_known else None,
                is_standby,
                is_assumed=duty.start is None and duty.hours is None,
                is_night=not is_standby and _is_night(department, duty, day, interval),
                is_call=not is_standby and duty.is_call,
                weekend=department.get_weekend_start(day, duty_name),
                is_holiday=department.calendar.get_holiday(day) is not None,
                is_activation=assignment in period.activated,
                is_extra=assignment in extra,
                is_final=problem.cutoff.is_frozen(day, duty_name),
            )


def _find_extra_assignments(period: PayPeriod, timeline: list[WorkInterval]) -> set[Assignment]:
    """Return the assignments of `timeline` beyond the number planned for their person and day.

    A duty that someone left for another is no additional one.
    """
    current = period.problem.repair.published.assignments
    planned_counts = Counter((name, day) for day, _, name in period.planned)
    worked: dict[tuple[str, date], set[Assignment]] = defaultdict(set)
    for work in timeline:
        worked[work.name, work.day].add(work.assignment)
    extra: set[Assignment] = set()
    for person_day, assignments in worked.items():
        if len(assignments) > planned_counts[person_day]:
            retained = sorted(assignments & current) or [min(assignments)]
            retained.sort(key=lambda assignment: assignment not in period.planned)
            extra.update(retained[planned_counts[person_day] :])
    return extra


def _get_duty(department: Department, work: WorkInterval) -> Duty:
    """Return the duty of `work` on its day. One that is not defined has no hours."""
    if work.duty in department.duties_by_name:
        return department.get_duty(work.day, work.duty)
    return Duty(name=work.duty, hours=0)


def _get_precedence(work: WorkInterval) -> tuple[bool, date, float, str]:
    """Return a key by which the least of overlapping intervals counts the shared time."""
    return work.is_standby, work.day, -work.interval.hours, work.duty


def _count_timed_hours(
    department: Department, work: WorkInterval, others: list[WorkInterval]
) -> float:
    """Return the hours of `work`, less the time that is counted for one of `others`.

    Standby counts by the clock: a backup's `hours` are only what rules count for it.
    """
    remaining = [work.interval]
    for other in (other for other in others if other.start < work.end and work.start < other.end):
        takes_precedence = _get_precedence(other) < _get_precedence(work)
        if takes_precedence and _get_duty(department, other).start is not None:
            remaining = [rest for part in remaining for rest in part.subtract(other.interval)]
    elapsed = sum(part.hours for part in remaining)
    return elapsed if work.is_standby else work.hours * elapsed / work.interval.hours


def _count_untimed_hours(
    department: Department, intervals: list[WorkInterval], others: list[WorkInterval]
) -> float:
    """Return the hours of the `intervals` of one duty without times.

    Stated hours count in full. Assumed ones are none for an add-on to one of `others`, and else
    fill up the working day.
    """
    work, hours = intervals[0], sum(interval.hours for interval in intervals)
    duty = _get_duty(department, work)
    if duty.hours is not None:
        return hours
    for other in others:
        if other.day != work.day or other.is_standby > work.is_standby:
            continue
        other_duty = _get_duty(department, other)
        is_same_kind = other.is_standby == work.is_standby
        if is_same_kind and _is_add_on(duty, other_duty):
            return 0
        if other_duty.start is not None:
            daytime = Interval.from_wall_clock(work.day, DAYTIME_SPAN, department.zone)
            hours -= other.interval.count_shared_hours(daytime)
        elif other_duty.hours is not None or not is_same_kind:
            hours -= other.hours
        elif other.duty < work.duty and not _is_add_on(other_duty, duty):
            return 0
    return max(hours, 0)


def _is_add_on(duty: Duty, base: Duty) -> bool:
    """Whether `duty` names `base` in `alongside`, and `base` does not name it."""
    return base.has_label(duty.alongside) and not duty.has_label(base.alongside)


def _is_night(department: Department, duty: Duty, day: date, interval: Interval | None) -> bool:
    """Whether `interval` overlaps `NIGHT_SPAN`. Without an interval, the tags of `duty` decide."""
    if interval is None:
        return duty.is_night
    if NIGHT_SPAN[1] <= duty.span[0] and not duty.is_overnight:
        return False
    nights = (
        Interval.from_wall_clock(adjacent_day, NIGHT_SPAN, department.zone)
        for adjacent_day in (day, day + DAY)
    )
    return any(map(interval.overlaps, nights))


def _sum_lines(lines: Sequence[PayLine]) -> PayTotals:
    work = [line for line in lines if not line.is_standby]
    standby = [line for line in lines if line.is_standby]
    return PayTotals(
        duties=len({line.assignment for line in work}),
        hours=sum(line.hours or 0 for line in work),
        nights=len({line.assignment.day for line in work if line.is_night}),
        weekends=len({line.weekend for line in work if line.weekend}),
        weekend_days=len({line.assignment.day for line in work if line.weekend}),
        holidays=len({line.assignment.day for line in work if line.is_holiday}),
        activations=len({line.assignment for line in work if line.is_activation}),
        extra=len({line.assignment for line in lines if line.is_extra}),
        calls=len({line.assignment for line in work if line.is_call}),
        standby_duties=len({line.assignment for line in standby}),
        standby_hours=sum(line.hours or 0 for line in standby),
        assumed_hours=sum(line.hours or 0 for line in lines if line.is_assumed),
    )
