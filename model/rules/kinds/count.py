"""`count`: how many shifts, days, hours, effort or weekends each person works in a window."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from functools import cached_property
from itertools import repeat
from math import ceil, floor, inf
from statistics import median_low
from typing import Literal, NamedTuple, Self

import numpy as np
from pydantic import Field, model_validator

from radshift.model.department import Department
from radshift.model.department.calendar import DAY, WEEKDAYS, Calendar, format_day_range, list_days
from radshift.model.department.duty import Duty
from radshift.model.department.formatting import (
    format_count,
    format_range,
)
from radshift.model.department.settings import MAX_AMOUNT, Amount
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
from radshift.model.rules.formulation.linear import LinearExpression
from radshift.model.rules.support.context import RosterLine, RuleContext
from radshift.model.rules.support.limits import Limit, RangeSettings, resolve_limit
from radshift.model.rules.support.usage import LimitUsage, WorkedShift, select_work
from radshift.model.rules.support.windows import WindowUnit, build_windows, get_max_unit_days
from radshift.model.score import TOLERANCE

DayGroup = tuple[date, ...]  # what counts once: a day, or a weekend
Range = tuple[float, float]  # minimum and maximum
DailyAmounts = Mapping[date, float]

_DAYS_PER_UNIT = {"week": 7, "block": 7, "month": 30, "quarter": 91}
_DEFAULT_WORKDAY_HOURS, _MAX_WORKDAY_HOURS = 8, 12


class Count(RangeSettings, Rule):
    """Keeps each person's total in each window between `min` and `max`."""

    is_duty_symmetric = True
    supports_weekend_eve = True
    key_examples = (
        'unit = "hours", per = "week", rolling = 4, min = 100, max = 160',
        'min = 10, scale_by_fte = true, on_leave = "deduct", leave_day = 1',
        'unit = "effort", per = "day", rolling = 2, max = 4, day_off_effort = -1',
    )

    unit: Literal["shifts", "days", "hours", "effort", "weekends"] = Field(
        default="shifts", description="What is counted."
    )
    per: WindowUnit = Field(default="period", description="The window in which it is counted.")
    rolling: int = Field(default=1, ge=1, le=366, description="Any so many windows in a row.")
    min: Limit | None = Field(default=None, description="The least, or a staff column.")
    max: Limit | None = Field(default=None, description="The most, or a staff column.")
    scale_by_fte: bool = Field(default=False, description="Multiply both limits by FTE.")
    on_leave: Literal["keep", "cap", "deduct"] = Field(
        default="keep",
        description="Keep the limits, cap the minimum at what can be worked, or deduct workdays.",
    )
    leave_day: Amount | None = Field(
        default=None, description="What a day of leave deducts, if not a working day."
    )
    day_off_effort: float = Field(
        default=0,
        ge=-MAX_AMOUNT,
        le=0,
        description="The effort of a day without any duty: 0 or less.",
    )

    @model_validator(mode="after")
    def _validate_settings(self) -> Self:
        if self.day_off_effort and self.unit != "effort":
            raise ValueError(f'day_off_effort needs unit = "effort", not "{self.unit}"')
        if self.rolling > 1 and self.per in ("period", "year"):
            raise ValueError('rolling needs a shorter window, such as per = "day" or "week"')
        if self.rolling * _DAYS_PER_UNIT.get(self.per, 1) > 2 * 366:
            raise ValueError(f"{self.rolling} {self.per}s are more than two years: lower rolling")
        if self.leave_day is not None and self.on_leave != "deduct":
            raise ValueError('leave_day is what leave deducts: add on_leave = "deduct"')
        return self

    def get_duty_weights(self, department: Department) -> dict[str, float]:
        """Return how much each of the rule's duties adds to the count."""
        duties = (department.duties_by_name[name] for name in self.select_duties(department))
        return {duty.name: self.get_weight(duty) for duty in duties}

    def get_weight(self, duty: Duty) -> float:
        """Return how much this version of `duty` adds to the count."""
        return {"hours": duty.counted_hours, "effort": duty.effort}.get(self.unit, 1)

    def split_lower_bound(self) -> tuple[Self | None, Self | None]:
        return self.split_range()

    def requirement(self) -> str:
        window = f"In any {self.rolling} {self.per}s" if self.rolling > 1 else f"Each {self.per}"
        notes = ", in proportion to FTE" if self.scale_by_fte else ""
        notes += {"keep": "", "cap": ", as leave allows", "deduct": ", less leave"}[self.on_leave]
        if self.leave_day is not None:
            notes += f" at {self.leave_day:g} a day"
        if self.day_off_effort:
            notes += f", and a day off counts {self.day_off_effort:g}"
        limits = format_range(self.min, self.max, self.unit_label)
        return f"{window}, they have {limits} of {self.duties_text}{notes}."

    def reach(self, department: Department) -> int:
        overhang = len(department.calendar.weekend) if self.unit == "weekends" else 0
        return get_max_unit_days(self.per, department) * self.rolling + overhang

    @property
    def is_local(self) -> bool:  # type: ignore[override]
        return self.per != "period"

    def add_rows(self, builder: ConstraintBuilder) -> None:
        department, quota = builder.department, builder.context.compute_once(Quota, self)
        people, windows = self.select_people(department), quota.windows
        if not people or not windows:
            return
        worked = self._build_daily_amounts(builder, people, credited=True)
        # Windows differ in length: pad them with columns that count for nothing.
        lengths = np.array([len(window.groups) for window in windows])
        counts = np.arange(lengths.max()) < lengths[:, None]
        columns = np.zeros(counts.shape, dtype=np.int64)
        columns[counts] = builder.get_day_columns(
            group[0] for window in windows for group in window.groups
        )
        limits = np.array([quota.get_limits(person) for person in people])
        totals = (worked[:, columns] * counts).sum(axis=2)
        low, high = limits[..., 0], limits[..., 1]
        if self._is_credit_for_minimum_only(builder.problem):
            uncredited = (
                self._build_daily_amounts(builder, people, credited=False)[:, columns] * counts
            ).sum(axis=2)
            builder.add_constraints(self, uncredited, high=high)
            high = np.full(high.shape, np.inf)
        builder.add_constraints(self, totals, low, high)

    def _build_daily_amounts(
        self, builder: ConstraintBuilder, people: list[Person], credited: bool
    ) -> LinearExpression:
        """Return `people` by days: the amount of each day, or of the weekend that starts on it."""
        quota = builder.context.compute_once(Quota, self)
        if self.unit == "weekends":
            return builder.build_works_within(people, quota.weekend_duties, credited)

        def build_amounts(weights: Mapping[str, float]) -> LinearExpression:
            if self.unit == "days":
                return builder.build_works(people, weights, credited)
            return builder.build_weighted_sum(people, weights, credited)

        daily, by_day = build_amounts(quota.weights), quota.weights_by_day
        for items in dict.fromkeys(tuple(weights.items()) for weights in by_day.values()):
            weights = dict(items)
            days = np.array([by_day.get(day) == weights for day in builder.problem.horizon.days])
            daily = daily.replace_days(days, build_amounts(weights))
        if self.day_off_effort:
            daily += (
                1 - builder.build_works(people, builder.department.duties_by_name, credited)
            ) * self.day_off_effort
        return daily

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        quota = roster.context.compute_once(Quota, self)
        for person in roster.select_people(self):
            credited = uncredited = self._compute_totals(
                quota, roster.get_credited_line(person.name)
            )
            if self._is_credit_for_minimum_only(roster.problem):
                uncredited = self._compute_totals(quota, roster.get_line(person.name))
            entries = zip(
                quota.windows, quota.get_limits(person), credited, uncredited, strict=True
            )
            for window, (low, high), with_credit, total in entries:
                if with_credit < low - TOLERANCE:
                    yield self._build_violation(person, window, with_credit, low)
                elif total > high + TOLERANCE:
                    yield self._build_violation(person, window, total, high)

    def _is_credit_for_minimum_only(self, problem: Problem) -> bool:
        """Return whether missed duties count only towards the minimum: absence is no effort."""
        return self.unit == "effort" and bool(problem.credit.assignments)

    def _compute_totals(self, quota: Quota, roster_line: RosterLine) -> list[float]:
        """Return the total of one person's duties in each window of `quota`."""
        set_weights = {
            assigned: sum(quota.weights.get(d, 0) for d in assigned)
            for assigned in set(roster_line.values())
        }
        daily = {
            day: set_weights[assigned]
            for day, assigned in roster_line.items()
            if set_weights[assigned]
        }
        for day in quota.weights_by_day.keys() & roster_line.keys():
            daily[day] = sum(quota.weights_by_day[day].get(duty, 0) for duty in roster_line[day])
            if not daily[day]:
                del daily[day]
        if self.unit in ("days", "weekends"):
            is_free = daily.keys().isdisjoint
            return [len(w.groups) - sum(map(is_free, w.groups)) for w in quota.windows]
        if self.day_off_effort:
            daily = {day: daily.get(day, 0.0) for day, duties in roster_line.items() if duties}
        day_off = repeat(self.day_off_effort)
        return [sum(map(daily.get, window.scheduled_days, day_off)) for window in quota.windows]

    @property
    def unit_label(self) -> str:
        """The singular name of the counted unit."""
        return "effort point" if self.unit == "effort" else self.unit[:-1]

    def _build_violation(
        self, person: Person, window: QuotaWindow, total: float, limit: float
    ) -> RawViolation:
        side = "least" if total < limit else "most"
        duty_clause = f" of {self.duties_text}" if self.duties or self.except_duties else ""
        text = (
            f"{person.name} has {format_count(total, self.unit_label)}{duty_clause}, "
            f"{format_day_range(window.scheduled_days[0], window.scheduled_days[-1])}; "
            f"the {side} is {round(limit, 2):g}."
        )
        subject = f"{side} {window.first}"
        return RawViolation(
            text, (person.name,), window.scheduled_days, abs(total - limit), subject
        )

    @property
    def distributes_duties(self) -> bool:  # type: ignore[override]
        return self.min is not None

    def find_warnings(self, selection: RuleSelection) -> Iterator[RuleWarning]:
        department = selection.department
        if self.min == 0 and self.max is None:
            yield RuleWarning(
                "min", 'can never bind at min = 0: raise it, or write kind = "never" for none'
            )
        weekend = map(WEEKDAYS.index, department.calendar.weekend)
        has_weekends = selection.has_weekend_eve_duty or not selection.running_weekdays.isdisjoint(
            weekend
        )
        if self.unit == "weekends" and not has_weekends:
            yield RuleWarning(
                "unit", f"counts nothing, since {self.duties_text} runs on no weekend: mend duties"
            )
            return
        names = {duty.name for duty in selection.duties}
        can_overlap = self.unit not in ("days", "weekends") and any(
            department.compatible_duties[name] & names for name in names
        )
        days = get_max_unit_days(self.per, department) * self.rolling
        if not days or self.scale_by_fte or can_overlap:
            return
        if (
            days % 7 == 0
            and self.per in ("day", "week", "block")
            and not selection.has_weekend_eve_duty
        ):
            days = days if self.unit == "weekends" else days // 7 * len(selection.working_weekdays)
        maximum = (
            -(-days // 7)
            if self.unit == "weekends"
            else days * max(0, *self.get_duty_weights(department).values())
        )
        capacity_clause = f"its window holds at most {format_count(maximum, self.unit_label)}"
        hint = "or lengthen the window with per and rolling"
        if isinstance(self.min, float) and self.min > maximum and self.on_leave == "keep":
            yield RuleWarning("min", f"can never hold, since {capacity_clause}: lower min, {hint}")
        elif (
            isinstance(self.max, float)
            and self.max >= maximum
            and not self.min
            and self.on_leave != "deduct"
        ):
            yield RuleWarning("max", f"can never bind, since {capacity_clause}: lower max, {hint}")

    @property
    def usage_label(self) -> str | None:
        """A label only for a fixed cap that spaces duties, such as call every third night."""
        spaces_duties = self.per == "day" and self.rolling > 1 and self.unit in ("shifts", "days")
        has_fixed_cap = self.max and not self.scale_by_fte and self.on_leave != "deduct"
        return f"most in {self.rolling} days" if spaces_duties and has_fixed_cap else None

    def measure_usage(
        self, context: RuleContext, person: Person, work: list[WorkedShift]
    ) -> LimitUsage | None:
        if (maximum := resolve_limit(self.max, person)) is None:
            return None
        selected = select_work(context.problem, self, work)
        return LimitUsage(
            _get_peak_count(context.problem, self, selected), maximum, is_maximum=True
        )

    def find_grid_conflict(self, calendar: Calendar) -> RuleWarning | None:
        if self.unit != "weekends" or not (calendar.weekend_starts or calendar.weekend_duties):
            return None
        hint = 'write unit = "shifts" with days = "weekend"'
        return RuleWarning("unit", f"counts only whole weekend days: {hint}")


def _get_peak_count(problem: Problem, rule: Count, work: list[WorkedShift]) -> int:
    """Return the most shifts or days of `work` in any `rule.rolling` consecutive days."""
    work_days = [entry.day for entry in work]
    days = sorted(set(work_days) if rule.unit == "days" else work_days)
    span = (rule.rolling - 1) * DAY
    counts = (
        bisect_right(days, first + span) - bisect_left(days, first)
        for first in days
        if problem.start - span <= first <= problem.end
    )
    return max(counts, default=0)


class QuotaWindow(NamedTuple):
    """A window over which a total is limited, split into groups of days that count once."""

    first: date
    groups: tuple[DayGroup, ...]  # those with a known day
    unscheduled_groups: tuple[DayGroup, ...]
    scheduled_days: tuple[date, ...]


class Quota:
    """The weights, windows and limits of one `count` rule in one problem."""

    def __init__(self, problem: Problem, rule: Count):
        self._problem, self._rule = problem, rule
        self.weights = rule.get_duty_weights(problem.department)
        self._duties = frozenset(self.weights)
        self._eve_duties = self._duties & problem.department.weekend_eve_duties
        # The days before a weekend that starts early, on which only some of the duties count.
        self.partial_days: dict[date, frozenset[str]] = {}
        self.windows = [window for window in self._build_windows() if window.scheduled_days]
        self._undated_limits: dict[tuple[float | None, ...], Range] = {}  # by min, max and FTE
        self._limits: dict[str, list[Range]] = {}
        self._max_weights: dict[tuple[str, ...], DailyAmounts] = {}

    @property
    def weekend_duties(self) -> list[frozenset[str]]:
        """The duties that count on each day of a weekend."""
        days = [self._duties] * len(self._problem.department.calendar.weekend)
        return [self._eve_duties, *days] if self._eve_duties else days

    @cached_property
    def weights_by_day(self) -> Mapping[date, Mapping[str, float]]:
        """The weights on each day that is one of `partial_days` or has other hours or effort."""
        problem, by_day = self._problem, defaultdict[date, dict[str, float]](self.weights.copy)
        for name, default_weight in self.weights.items():
            versions = problem.department.duties_by_name[name].get_versions()
            for duty, days in (
                versions.split_days(problem.horizon.days) if versions.boundaries else ()
            ):
                weight = self._rule.get_weight(duty)
                for day in days if weight != default_weight else ():
                    by_day[day][name] = weight
        for day, duties in self.partial_days.items():
            by_day[day] = {duty: by_day[day][duty] for duty in sorted(duties)}
        return dict(by_day)

    def get_limits(self, person: Person) -> list[Range]:
        """Return the range of `person` in each window, after leave, absence and unknown days."""
        if person.name not in self._limits:
            self._limits[person.name] = list(self._compute_adjusted_limits(person))
        return self._limits[person.name]

    def _build_windows(self) -> Iterator[QuotaWindow]:
        problem, rule = self._problem, self._rule
        day_windows = build_windows(problem, rule.per, rule.rolling)
        groups = self._build_day_groups(day_windows[0][0], day_windows[-1][-1])
        for days in day_windows:
            # A weekend belongs to the window of its first day, but no day of a period is lost.
            period_groups = (
                self._build_day_groups(days[0], days[-1]) if rule.per == "period" else None
            )
            window_groups = (
                map(groups.get, days) if period_groups is None else period_groups.values()
            )
            scheduled_groups: list[DayGroup] = []
            unscheduled_groups: list[DayGroup] = []
            for group in filter(None, window_groups):
                (
                    unscheduled_groups
                    if problem.horizon.known_days.isdisjoint(group)
                    else scheduled_groups
                ).append(group)
            scheduled_days = tuple(
                day
                for group in scheduled_groups
                for day in group
                if day in problem.horizon.known_days
            )
            yield QuotaWindow(
                days[0], tuple(scheduled_groups), tuple(unscheduled_groups), scheduled_days
            )

    def _build_day_groups(self, first: date, last: date) -> dict[date, DayGroup]:
        """Return the counted days or weekends that overlap `first`..`last`, by their first day."""
        problem, rule = self._problem, self._rule
        if rule.unit != "weekends":
            work = problem.horizon.select_duties_by_day(
                rule.days, rule.except_days, list_days(first, last), self._duties
            )
            self.partial_days.update(item for item in work.items() if item[1] != self._duties)
            return {day: (day,) for day in work}
        first_weekday = problem.department.calendar.weekend[0]
        eve, span = bool(self._eve_duties) * DAY, (len(self.weekend_duties) - 1) * DAY
        candidates = list_days(first - span + eve, last + eve)
        first_days = [
            day - eve
            for day in problem.horizon.select_days(rule.days, rule.except_days, candidates)
            if WEEKDAYS[day.weekday()] == first_weekday
        ]
        self.partial_days.update(
            dict.fromkeys(first_days if self._eve_duties else (), self._eve_duties)
        )
        return {day: tuple(list_days(day, day + span)) for day in first_days}

    def _compute_limits(self, person: Person, days: Sequence[date]) -> Range:
        """Return the configured limits of `person`, averaged over their versions on `days`.

        FTE scaling and averaging round outwards, so that a whole number fits.
        """
        rule, day_counts = self._rule, Counter[Range]()
        for version, run in person.get_versions().split_days(days):
            low, high = resolve_limit(rule.min, version), resolve_limit(rule.max, version)
            scale = version.fte if rule.scale_by_fte else 1
            day_counts[(low or 0) * scale, inf if high is None else high * scale] += len(run)
        low = sum(limits[0] * (count / len(days)) for limits, count in day_counts.items())
        high = sum(limits[1] * (count / len(days)) for limits, count in day_counts.items())
        if rule.scale_by_fte or len(day_counts) > 1:
            low, high = floor(low + TOLERANCE), ceil(high - TOLERANCE) if high < inf else inf
        return low or -inf, high

    def _compute_adjusted_limits(self, person: Person) -> Iterator[Range]:
        """Yield the range of `person` in each window, lowered for the days they cannot work."""
        on_leave = self._rule.on_leave
        if person.versions:
            limits = [
                self._compute_limits(person, window.scheduled_days) for window in self.windows
            ]
        else:
            rule = self._rule
            key = resolve_limit(rule.min, person), resolve_limit(rule.max, person), person.fte
            if key not in self._undated_limits:
                self._undated_limits[key] = self._compute_limits(person, [self._problem.start])
            limits = [self._undated_limits[key]] * len(self.windows)
        if on_leave != "deduct" and all(low <= 0 for low, _ in set(limits)):
            yield from limits
            return
        excused = self._find_excused_days(person)
        unavailable_days = excused | self._problem.time_off.leave_by_name.get(person.name, set())
        default_capacity: DailyAmounts = {}
        capacity: DailyAmounts = {}
        if on_leave != "keep" or any(window.unscheduled_groups for window in self.windows):
            default_capacity = self._get_max_daily_weights(self._list_qualified_duties(person))
            capacity = self._compute_daily_capacity(person, default_capacity, unavailable_days)
        if on_leave == "deduct":
            deductions = dict.fromkeys(
                unavailable_days & self._workdays,
                self._get_leave_day_deduction(person, default_capacity),
            )
            deductions = (
                self._compute_partial_leave_deductions(person, default_capacity, capacity)
                | deductions
            )
        for window, (low, high) in zip(self.windows, limits, strict=True):
            minimum, maximum = low, high
            if on_leave == "deduct":
                deducted = sum(deductions.get(day, 0) for day in window.scheduled_days)
                minimum, maximum = minimum - deducted, max(maximum - deducted, 0)
            elif (
                on_leave == "keep"
                and excused
                and (excused_in_window := excused.intersection(window.scheduled_days))
            ):
                minimum = floor(
                    minimum * (1 - len(excused_in_window) / len(window.scheduled_days)) + TOLERANCE
                )
            minimum -= _sum_capacity(window.unscheduled_groups, capacity)  # assume the best case
            if on_leave != "keep":
                minimum = min(minimum, _sum_capacity(window.groups, capacity))
            yield minimum, maximum

    def _get_leave_day_deduction(self, person: Person, default_capacity: DailyAmounts) -> float:
        """Return what a day of leave deducts. In hours this is a workday, never a long call."""
        if self._rule.leave_day is not None:
            return self._rule.leave_day
        if self._rule.unit != "hours" or not default_capacity:
            return max(default_capacity.values(), default=0)
        lengths = [self.weights[duty] for duty in self._list_qualified_duties(person)]
        return median_low(
            [n for n in lengths if 0 < n <= _MAX_WORKDAY_HOURS] or [_DEFAULT_WORKDAY_HOURS]
        )

    def _compute_partial_leave_deductions(
        self, person: Person, default_capacity: DailyAmounts, capacity: DailyAmounts
    ) -> dict[date, float]:
        """Return by day what part-day leave deducts: half a day's hours, or all if no duty fits."""
        full_day = self._get_leave_day_deduction(person, default_capacity)
        return {
            day: full_day / 2 if self._rule.unit == "hours" else full_day * (not capacity.get(day))
            for name, day in self._problem.time_off.leave_hours
            if name == person.name and day in self._workdays
        }

    def _compute_capacity_near_leave(self, person: Person) -> dict[date, float]:
        """Return the largest possible amount on each day when leave forbids only some duties."""
        problem, name, duties = self._problem, person.name, self._list_qualified_duties(person)
        leave_days = (
            problem.time_off.leave_by_name.get(name, ())
            if problem.department.overnight_duties
            else ()
        )
        partial_days = (
            day for person_name, day in problem.time_off.leave_hours if person_name == name
        )
        affected_days = {day - DAY for day in leave_days}.union(
            *((day - DAY, day, day + DAY) for day in partial_days)
        )
        return {
            day: max(
                (
                    self.weights[duty]
                    for duty in duties
                    if day in self._running_days[duty]
                    and not problem.time_off.overlaps_leave(name, day, duty)
                ),
                default=0,
            )
            for day in affected_days
        }

    def _list_qualified_duties(self, person: Person) -> tuple[str, ...]:
        department = self._problem.department
        qualified = department.qualified_duties[person.name].intersection(self.weights)
        return tuple(
            sorted(duty for duty in qualified if not department.duties_by_name[duty].pinned_only)
        )

    def _find_excused_days(self, person: Person) -> set[date]:
        """Return the days on which `person` is absent or not employed. They lower every minimum."""
        excused = {
            day
            for day, capacity in self._compute_capacity_on_absences(person).items()
            if not capacity
        }
        if person.start or person.end:
            excused.update(day for day in self._days if not person.is_employed(day))
        return excused

    def _compute_capacity_on_absences(self, person: Person) -> dict[date, float]:
        """Return the largest possible amount on each day of absence without a credited duty."""
        problem, name = self._problem, person.name
        absence_days = (
            []
            if problem.is_repair
            else [day for person_name, day in problem.time_off.absence_hours if person_name == name]
        )
        credited = (
            {day for day, _, person_name in problem.missed if person_name == name}
            if absence_days
            else set()
        )
        return {
            day: max(
                (
                    w
                    for d, w in self.weights.items()
                    if w > 0 and problem.availability.can_work(person, day, d)
                ),
                default=0,
            )
            for day in absence_days
            if day not in credited
        }

    def _compute_daily_capacity(
        self, person: Person, default_capacity: DailyAmounts, unavailable_days: set[date]
    ) -> DailyAmounts:
        """Return by day the largest amount that one duty of `person` can add."""
        capacity = {
            **default_capacity,
            **self._compute_capacity_near_leave(person),
            **self._compute_capacity_on_absences(person),
        }
        capacity.update(dict.fromkeys(unavailable_days, 0.0))
        for day, weight in self._pinned_weights[person.name]:
            capacity[day] = max(capacity.get(day, 0), weight)
        return capacity

    def _get_max_daily_weights(self, duties: tuple[str, ...]) -> DailyAmounts:
        """Return by day the largest weight among the running `duties`. The result is cached."""
        if duties not in self._max_weights:
            max_weights: dict[date, float] = {}
            for duty in sorted(duties, key=self.weights.__getitem__):
                max_weights.update(
                    dict.fromkeys(self._running_days[duty], max(self.weights[duty], 0))
                )
            self._max_weights[duties] = max_weights
        return self._max_weights[duties]

    @cached_property
    def _days(self) -> list[date]:
        edges = [*self.windows[:1], *self.windows[-1:]]
        days = [
            day
            for window in edges
            for group in window.groups + window.unscheduled_groups
            for day in group
        ]
        return list_days(min([self._problem.start, *days]), max([self._problem.end, *days]))

    @cached_property
    def _workdays(self) -> set[date]:
        return set(self._problem.horizon.select_days(("workdays",), (), self._days))

    @cached_property
    def _running_days(self) -> Mapping[str, set[date]]:
        problem, duty = self._problem, self._problem.department.duties_by_name
        return {
            name: set(problem.coverage.compute_requirements(duty[name], self._days))
            for name in self.weights
        }

    @cached_property
    def _pinned_weights(self) -> Mapping[str, list[tuple[date, float]]]:
        pinned = defaultdict(list)
        for day, duty, name in self._problem.requests.pins:
            pinned[name].append((day, self.weights.get(duty, 0)))
        return pinned


def _sum_capacity(groups: tuple[DayGroup, ...], capacity: DailyAmounts) -> float:
    """Return the largest total that `groups` can add, given the daily `capacity`."""
    return sum(max([capacity.get(day, 0) for day in group]) for group in groups)
