"""`hours`: the most hours in any window of the clock, or on average over several or a block.

A duty counts for the part of it that lies inside the window. Missed duties count for nothing.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from functools import cache
from operator import itemgetter
from typing import Self

import numpy as np
from pydantic import Field, model_validator

from radshift.model.department import Department
from radshift.model.department.calendar import DAY, format_day_range
from radshift.model.department.duty import MINUTES_PER_DAY
from radshift.model.department.formatting import (
    format_count,
    format_list,
    format_range,
)
from radshift.model.department.staff import Person
from radshift.model.problem import Problem
from radshift.model.rules.base import (
    ConstraintBuilder,
    RawViolation,
    Roster,
    Rule,
    RuleSelection,
    RuleWarning,
)
from radshift.model.rules.formulation.linear import Floats
from radshift.model.rules.formulation.program import Measure, Term
from radshift.model.rules.support.averaging import AveragePer, AveragingWindow, get_max_window_days
from radshift.model.rules.support.context import RuleContext
from radshift.model.rules.support.limits import Limit, resolve_limit
from radshift.model.rules.support.selection import (
    check_untimed_duties,
)
from radshift.model.rules.support.timetable import ClockWindow, TimedDuty, Timetable
from radshift.model.rules.support.usage import LimitUsage, WorkedShift, select_work
from radshift.model.score import TOLERANCE

_ACGME_WEEKLY_LIMIT = 80, 168, 4  # max, window and average_over


class Hours(Rule):
    """Limits the hours worked in any window of the clock, such as 72 in any 168."""

    has_overlapping_windows = True
    is_clock_based = True
    caps_hours = True
    key_examples = ("max = 80, window = 168, average_over = 4", 'max = 80, average_per = "block"')

    window: int = Field(
        default=168, ge=1, le=744, description="The window's length in hours; 168 is a week."
    )
    average_over: int = Field(
        default=1, ge=1, le=26, description="So many windows in a row share their limits."
    )
    max: Limit = Field(description="The most hours in a window, or a staff column that has them.")
    average_per: AveragePer = None

    @property
    def total_minutes(self) -> int:
        """The length of the interval over which hours are summed."""
        return self.window * self.average_over * 60

    @model_validator(mode="after")
    def _validate_average(self) -> Self:
        if self.average_per and self.average_over > 1:
            raise ValueError("average_per replaces average_over: remove one of them")
        return self

    def requirement(self) -> str:
        average = f", on average over {self.average_over} in a row" if self.average_over > 1 else ""
        maximum = format_range(None, self.max, "hour")
        if self.average_per:
            return (
                f"Each {self.average_per} averages {maximum} of {self.duties_text} per "
                f"{format_count(self.window, 'hour')}, not counting days of leave."
            )
        return (
            f"Any {format_count(self.window, 'hour')} hold "
            f"{maximum} of {self.duties_text}{average}."
        )

    def reach(self, department: Department) -> int:
        if self.average_per:
            return get_max_window_days(self.average_per, department) + 1
        return self.total_minutes // MINUTES_PER_DAY + 2

    def add_rows(self, builder: ConstraintBuilder) -> None:
        people = [
            p for p in self.select_people(builder.department) if self._get_max_hours(p) is not None
        ]
        duties, timetable = self.select_duties(builder.department), builder.context.timetable

        @cache
        def build_measure(day: date, start: int, end: int) -> Measure:
            shifts = timetable.get_shifts(day)
            hours_by_duty = {
                d: shifts[d].compute_hours_between(start, end) for d in duties if d in shifts
            }
            return Measure.from_weights(hours_by_duty)

        def build_term(day: date, window: ClockWindow) -> Term:
            start, end = timetable.get_instant(day), timetable.get_instant(day + 2 * DAY)
            return Term(build_measure(day, max(start, window.start), min(end, window.end)), day)

        if self.average_per:
            days = self.select_scheduled_days(builder.problem)
            averaging = builder.context.get_averaging_windows(self.average_per)
            for window, group in averaging.group_people(people).items():
                terms = [
                    build_term(day, segment)
                    for segment in _build_segments(timetable, window, days)
                    for day in segment.days
                ]
                # Zero terms make the constraint depend on the days of leave, as its violation does.
                terms += [
                    Term(Measure.from_weights({}), day)
                    for day in window.days
                    if day in builder.problem.horizon.known_days
                ]
                segments = list(_build_segments(timetable, window, ()))
                limits = [
                    [
                        self._subtract_external_hours(
                            builder.context,
                            person,
                            self._get_window_limit(person, window),
                            segments,
                        )
                    ]
                    for person in group
                ]
                builder.add_constraints(self, builder.build_sums(group, [terms]), high=limits)
            return
        windows = builder.context.compute_once(_build_clock_windows, timetable, self)
        totals = builder.build_sums(
            people, [[build_term(day, w) for day in w.days] for w in windows]
        )
        max_hours = np.array([self._get_max_hours(p) for p in people], float)[:, None]
        high = np.repeat(max_hours, len(windows), axis=1)
        for row, person in enumerate(people):
            if self._list_external_shifts(builder.context, person):
                high[row] = [
                    self._subtract_external_hours(
                        builder.context, person, max_hours[row, 0], [window]
                    )
                    for window in windows
                ]
        builder.add_constraints(self, totals, high=high)

    def _list_external_shifts(self, context: RuleContext, person: Person) -> list[TimedDuty]:
        """Return the shifts of `person` in other departments, if the rule counts any work."""
        return [] if self.duties else context.timetable.external_shifts.get(person.name, [])

    def _subtract_external_hours(
        self, context: RuleContext, person: Person, limit: float, windows: Sequence[ClockWindow]
    ) -> float:
        """Return `limit` less the hours that `person` works elsewhere in `windows`, at least 0."""
        shifts = self._list_external_shifts(context, person)
        hours = sum(s.compute_hours_between(w.start, w.end) for s in shifts for w in windows)
        return max(limit - hours, 0)

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        if self.average_per is None:
            yield from self._check_rolling_windows(roster)
            return
        duties, days = (
            self.select_duties(roster.department),
            self.select_scheduled_days(roster.problem),
        )
        timetable = roster.context.timetable
        for person in roster.select_people(self):
            if (max_hours := self._get_max_hours(person)) is None:
                continue
            shifts = [
                shift for day, shift in roster.list_shifts(person.name, duties) if day in days
            ]
            for window in roster.context.get_averaging_windows(self.average_per).get_windows(
                person
            ):
                average = self.compute_average(timetable, window, shifts)
                if external := self._list_external_shifts(roster.context, person):
                    average += min(self.compute_average(timetable, window, external), max_hours)
                if average > max_hours + TOLERANCE:
                    text = (
                        f"{person.name} averages {format_count(round(average, 1), 'hour')} of "
                        f"{self.duties_text}, {format_day_range(window.days[0], window.days[-1])}; "
                        f"the most is {max_hours:g}."
                    )
                    segments = _build_segments(timetable, window, days)
                    read_days = tuple(day for segment in segments for day in segment.days)
                    excess = (average - max_hours) * self._count_windows(window)
                    scheduled_days = tuple(
                        filter(roster.problem.horizon.known_days.__contains__, window.days)
                    )
                    yield RawViolation(
                        text, (person.name,), scheduled_days, excess, context_days=read_days
                    )

    def compute_average(
        self, timetable: Timetable, window: AveragingWindow, shifts: Sequence[TimedDuty]
    ) -> float:
        """Return the hours of `shifts` in the segments of `window`, per `self.window` hours."""
        total = sum(
            shift.compute_hours_between(start, end)
            for start, end, _ in _build_segments(timetable, window, ())
            for shift in shifts
        )
        return total / self._count_windows(window)

    def _count_windows(self, window: AveragingWindow) -> float:
        return window.counted_day_count * 24 / self.window

    def _get_window_limit(self, person: Person, window: AveragingWindow) -> float:
        return (self._get_max_hours(person) or 0) * self._count_windows(window)

    def _check_rolling_windows(self, roster: Roster) -> Iterator[RawViolation]:
        duties, timetable = self.select_duties(roster.department), roster.context.timetable
        selected, windows = (
            set(self.select_horizon_days(roster.problem)),
            roster.context.compute_once(_build_clock_windows, timetable, self),
        )
        window_starts = np.array([window.start for window in windows])[:, None]

        def sum_hours(shifts: Sequence[TimedDuty]) -> Floats:
            start, end, hours = np.array(shifts).T
            inside = np.minimum(end, window_starts + self.total_minutes) - np.maximum(
                start, window_starts
            )
            return np.asarray(np.maximum(inside, 0) @ (hours / (end - start)))

        for person in roster.select_people(self):
            shifts = [s for day, s in roster.list_shifts(person.name, duties) if day in selected]
            if (maximum := self._get_max_hours(person)) is None or not shifts:
                continue
            totals = sum_hours(shifts)
            if external := self._list_external_shifts(roster.context, person):
                totals += np.minimum(sum_hours(external), maximum)
            for index in np.flatnonzero(totals > maximum + TOLERANCE):
                window, total = windows[index], float(totals[index])
                text = (
                    f"{person.name} has {format_count(total, 'hour')} of {self.duties_text} from "
                    f"{timetable.format_instant(window.start)} to "
                    f"{timetable.format_instant(window.end)}; "
                    f"the most is {maximum:g}."
                )
                yield RawViolation(
                    text, (person.name,), window.days, total - maximum, str(window.start)
                )

    def _get_max_hours(self, person: Person) -> float | None:
        """Return the limit of `person` over all `average_over` windows; None if unlimited."""
        maximum = resolve_limit(self.max, person)
        return maximum and maximum * self.average_over

    def find_warnings(self, selection: RuleSelection) -> Iterator[RuleWarning]:
        yield from check_untimed_duties(selection)
        if isinstance(self.max, str):
            return
        if (self.max, self.window, self.average_over) == _ACGME_WEEKLY_LIMIT:
            yield RuleWarning(
                "average_over",
                "is a rolling average that counts leave as time off, which the ACGME does not "
                'accept: for a residency write average_per = "block" instead, '
                "also in its free_time rule",
            )
        maximum = self.max * self.average_over
        if self.max >= self.window:
            hint = "give the hours of one window, as in max = 80 with average_over = 4"
            yield RuleWarning(
                "max", f"can never bind, since the window has {self.window} hours: {hint}"
            )
        elif self.average_per:
            return
        elif too_long := [
            d.name
            for d in selection.duties
            if min(d.counted_hours, self.total_minutes / 60) > maximum
        ]:
            hint = "raise max, or put it in except_duties"
            yield RuleWarning(
                "max", f"can never hold for {format_list(too_long)}, which alone is longer: {hint}"
            )

    @property
    def usage_label(self) -> str | None:
        if self.average_per:
            return f"highest average in a {self.average_per}"
        if self.average_over == 1:
            return f"most hours in {self.window}"
        return f"highest average over {self.window * self.average_over / 24:g} days"

    def measure_usage(
        self, context: RuleContext, person: Person, work: list[WorkedShift]
    ) -> LimitUsage | None:
        if (maximum := resolve_limit(self.max, person)) is None:
            return None
        selected = select_work(context.problem, self, work)
        if self.average_per:
            peak = _get_peak_average(context, self, person, selected)
        else:
            peak = _get_peak_hours(context, self, selected)
        return LimitUsage(peak, maximum, is_maximum=True)


def _build_segments(
    timetable: Timetable, window: AveragingWindow, scheduled_days: Collection[date]
) -> Iterator[ClockWindow]:
    """Yield each segment of `window`, with the `scheduled_days` whose shifts can overlap it."""
    for days in window.segments:
        yield ClockWindow(
            timetable.get_instant(days[0]),
            timetable.get_instant(days[-1] + DAY),
            tuple(day for day in (days[0] - DAY, *days) if day in scheduled_days),
        )


def _get_peak_average(
    context: RuleContext, rule: Hours, person: Person, work: list[WorkedShift]
) -> float:
    """Return the highest average of `work` in the windows of `rule.average_per`."""
    assert rule.average_per
    work = sorted(work)

    def compute_average(window: AveragingWindow) -> float:
        first_index = bisect_left(work, window.days[0] - DAY, key=itemgetter(0))
        end_index = bisect_right(work, window.days[-1], key=itemgetter(0))
        shifts = [entry.shift for entry in work[first_index:end_index]]
        return rule.compute_average(context.timetable, window, shifts)

    windows = context.get_averaging_windows(rule.average_per).get_windows(person)
    return max(map(compute_average, windows), default=0)


def _get_peak_hours(context: RuleContext, rule: Hours, work: list[WorkedShift]) -> float:
    """Return the highest average of `work` over the windows of `rule` that overlap the period.

    The maximum is at a window that starts when a shift starts, or ends when a shift ends.
    """
    shifts, window_length = sorted(entry.shift for entry in work), rule.total_minutes
    shift_starts = [shift.start for shift in shifts]
    max_duration = max((shift.end - shift.start for shift in shifts), default=0)

    def sum_hours(start: int, end: int) -> float:
        overlapping = shifts[
            bisect_left(shift_starts, start - max_duration) : bisect_left(shift_starts, end)
        ]
        return sum(shift.compute_hours_between(start, end) for shift in overlapping)

    period_start = context.timetable.get_instant(context.problem.start)
    period_end = context.timetable.get_instant(context.problem.end + DAY)
    totals = (
        sum_hours(start, start + window_length)
        for start in {*shift_starts, *(shift.end - window_length for shift in shifts)}
        if period_start - window_length < start < period_end
    )
    return max(totals, default=0) / rule.average_over


def _build_clock_windows(problem: Problem, timetable: Timetable, rule: Hours) -> list[ClockWindow]:
    """Return a set of windows that contains each person's busiest one in any schedule.

    The total of a sliding window peaks only where it starts with a shift or ends with one. The
    first case is sufficient if each hour at work counts as exactly one hour.
    """
    department, length_minutes = problem.department, rule.total_minutes
    duties = rule.select_duties(department)
    selected_days = problem.horizon.known_days.intersection(
        problem.horizon.select_days(rule.days, rule.except_days, problem.horizon.days)
    )
    shifts = {
        day: {s for d, s in timetable.get_shifts(day).items() if d in duties}
        for day in selected_days
    }
    if not (all_shifts := set().union(*shifts.values())):
        return []
    if not rule.duties:
        all_shifts.update(*timetable.external_shifts.values())
    starts = {shift.start for shift in all_shifts}
    if any(
        department.duties_by_name[d].hours is not None or department.compatible_duties[d] & duties
        for d in duties
    ):
        starts.update(shift.end - length_minutes for shift in all_shifts)
    # A window that extends past the known days contains no more than the one at their edge.
    earliest = min(shift.start for shift in all_shifts)
    latest = max(earliest, max(shift.end for shift in all_shifts) - length_minutes)
    windows = []
    for start in sorted({min(max(start, earliest), latest) for start in starts}):
        end = start + length_minutes
        days = tuple(
            day
            for day in timetable.find_days_near(start, end)
            if any(shift.start < end and start < shift.end for shift in shifts.get(day, ()))
        )
        if days and days[0] <= problem.end and days[-1] >= problem.start:
            windows.append(ClockWindow(start, end, days))
    return windows
