"""`free_time`: a number of consecutive hours without work in every window of days, or on average.

Each break that is long enough counts once, or once for each whole calendar day in it if that is
more. Days without a schedule would count as free, so only fully known windows are checked.
"""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from functools import cache
from itertools import pairwise
from math import ceil
from operator import itemgetter
from typing import Self

from pydantic import Field, model_validator

from radshift.model.department import Department
from radshift.model.department.calendar import DAY, Calendar, format_day_range
from radshift.model.department.formatting import format_count
from radshift.model.department.staff import Person
from radshift.model.rules.base import (
    ConstraintBuilder,
    RawViolation,
    Roster,
    Rule,
    RuleSelection,
    RuleWarning,
)
from radshift.model.rules.formulation.program import Measure, Term
from radshift.model.rules.support.averaging import AveragePer, AveragingWindow, get_max_window_days
from radshift.model.rules.support.context import RuleContext
from radshift.model.rules.support.selection import (
    check_untimed_duties,
)
from radshift.model.rules.support.usage import LimitUsage, WorkedShift, select_work

MinuteRange = tuple[int, int]  # from one instant to another


class FreeTime(Rule):
    """Requires a break of `hours` in each window of `every` days, such as 24 hours in 7 days."""

    is_local = True
    has_overlapping_windows = True
    is_clock_based = True
    key_examples = ("hours = 24, every = 7, average_over = 4", 'average_per = "block"')

    hours: float = Field(default=24, ge=1, le=96, description="The unbroken hours to keep free.")
    every: int = Field(default=7, ge=1, le=62, description="In every so many days.")
    average_over: int = Field(
        default=1, ge=1, le=26, description="So many windows in a row share their free time."
    )
    average_per: AveragePer = None

    @model_validator(mode="after")
    def _validate_window(self) -> Self:
        if self.hours >= self.every * 24:
            raise ValueError(f"{self.hours:g} free hours leave no time for work: raise every")
        if self.average_per and self.average_over > 1:
            raise ValueError("average_per replaces average_over: remove one of them")
        if self._is_averaged and self.hours > 24:
            key = "average_per" if self.average_per else "average_over"
            raise ValueError(f"an average takes at most 24 hours: lower hours, or drop {key}")
        if self._window_day_count > 366:
            raise ValueError("every and average_over make more than a year: lower one")
        return self

    def requirement(self) -> str:
        average = (
            f", on average over {self._window_day_count} days" if self.average_over > 1 else ""
        )
        if self.average_per:
            average = f", on average over each {self.average_per} without its days of leave"
        return (
            f"Every {format_count(self.every, 'day')} hold "
            f"{format_count(self.hours, 'hour')} in a row "
            f"that are free of {self.duties_text}{average}."
        )

    def reach(self, department: Department) -> int:
        if self.average_per:
            return get_max_window_days(self.average_per, department) + 1
        return self._window_day_count + 1

    def add_rows(self, builder: ConstraintBuilder) -> None:
        timetable, duties = builder.context.timetable, self.select_duties(builder.department)
        selected = self.select_scheduled_days(builder.problem)
        shifts = {
            day: {
                duty: shift for duty, shift in timetable.get_shifts(day).items() if duty in duties
            }
            for day in selected
        }
        ends = sorted(
            {shift.end for day_shifts in shifts.values() for shift in day_shifts.values()}
        )

        @cache
        def build_busy_term(start: int, end: int) -> Term | None:
            """Return a term that is 1 if work overlaps the interval, or None if none can."""
            return Term.from_duties_by_day(
                {
                    day: [d for d, s in shifts[day].items() if s.start < end and start < s.end]
                    for day in timetable.find_days_near(start, end)
                    if day in selected
                }
            )

        @cache
        def build_terms(window: AveragingWindow) -> tuple[list[Term], int]:
            """Return the terms that count the busy intervals of `window`, and their maximum."""
            signs = [
                sign
                for segment in window.segments
                for sign in self._build_signed_intervals(
                    builder.context.timetable.get_midnights(segment), ends
                )
            ]
            weights: Counter[Term] = Counter()
            for interval, sign in signs:
                if term := build_busy_term(*interval):
                    weights[term] += sign
            zero_terms = [
                Term(Measure.from_weights({}), day)
                for day in self._list_dependency_days(builder.context, window.days)
            ]
            terms = [*(term._replace(coef=n) for term, n in weights.items() if n), *zero_terms]
            return terms, sum(sign for _, sign in signs) - self._count_required_breaks(window)

        groups = defaultdict(list)
        for person in self.select_people(builder.department):
            groups[self._get_windows(builder.context, person)].append(person)
        for windows, people in groups.items():
            built = list(map(build_terms, windows))
            totals = builder.build_sums(people, [terms for terms, _ in built])
            builder.add_constraints(self, totals, high=[maximum for _, maximum in built])

    def _build_signed_intervals(
        self, midnights: Sequence[int], ends: list[int]
    ) -> list[tuple[MinuteRange, int]]:
        """Return `(interval, coefficient)` pairs for the window that `midnights` delimit.

        The coefficients of the work-free intervals sum to the window's break count. A break starts
        with the window or at one of the shift `ends`. An average must not count a break twice, so
        one that was already free at the previous start is subtracted.
        """
        length = round(self.hours * 60)
        if midnights[-1] - midnights[0] < length:
            return []
        starts = [midnights[0], *(e for e in ends if midnights[0] < e <= midnights[-1] - length)]
        signs = [((start, start + length), 1) for start in starts]
        if self._is_averaged:
            signs += [((before, start + length), -1) for before, start in pairwise(starts)]
            signs += [(two_days, 1) for two_days in zip(midnights, midnights[2:], strict=False)]
        return signs

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        duties = self.select_duties(roster.department)
        selected = set(self.select_horizon_days(roster.problem))
        for person in roster.select_people(self):
            shifts = (s for day, s in roster.list_shifts(person.name, duties) if day in selected)
            work = [(shift.start, shift.end) for shift in shifts]
            for days, count, required in self.count_breaks(roster.context, person, work):
                if count < required:
                    text = (
                        f"{person.name} has {format_count(count, 'break')} of "
                        f"{format_count(self.hours, 'hour')}, "
                        f"{format_day_range(days[0], days[-1])}; "
                        f"the least is {required}."
                    )
                    dependency_days = self._list_dependency_days(roster.context, days)
                    yield RawViolation(
                        text, (person.name,), days, required - count, "", dependency_days
                    )

    def count_breaks(
        self, context: RuleContext, person: Person, work: list[MinuteRange]
    ) -> Iterator[tuple[tuple[date, ...], int, int]]:
        """Yield each window's days, the breaks that `work` leaves, and the number required."""
        breaks = list(self._find_long_breaks(sorted(work)))
        for window in self._get_windows(context, person):
            count = sum(
                self._count_breaks_between(breaks, context.timetable.get_midnights(days))
                for days in window.segments
            )
            yield window.days, count, self._count_required_breaks(window)

    def _count_required_breaks(self, window: AveragingWindow) -> int:
        return ceil(window.counted_day_count / self.every)

    def _find_long_breaks(self, work: list[MinuteRange]) -> Iterator[tuple[float, float]]:
        """Yield the intervals of at least `hours` between the sorted shifts in `work`."""
        since = -float("inf")
        for start, end in work:
            if start - since >= round(self.hours * 60):
                yield since, start
            since = max(since, end)
        yield since, float("inf")

    def _count_breaks_between(
        self, breaks: list[tuple[float, float]], midnights: Sequence[int]
    ) -> int:
        """Return how many times `breaks` count between the first and the last of `midnights`."""
        break_count = 0
        first_index = bisect_right(breaks, midnights[0], key=itemgetter(1))
        end_index = bisect_left(breaks, midnights[-1], key=itemgetter(0))
        for since, until in breaks[first_index:end_index]:
            start, end = max(since, midnights[0]), min(until, midnights[-1])
            if end - start >= round(self.hours * 60):
                break_count += max(
                    bisect_right(midnights, end) - bisect_left(midnights, start) - 1, 1
                )
        return break_count

    def _get_windows(self, context: RuleContext, person: Person) -> tuple[AveragingWindow, ...]:
        """Return the windows of `person` that have a schedule on all their days."""
        if self.average_per is None:
            return context.get_rolling_windows(self._window_day_count)
        windows = context.get_averaging_windows(self.average_per).get_windows(person)
        return tuple(
            window
            for window in windows
            if context.problem.horizon.known_days.issuperset(window.days)
        )

    def _list_dependency_days(
        self, context: RuleContext, days: tuple[date, ...]
    ) -> tuple[date, ...]:
        """Return `days`, plus the day before if an overnight duty can overlap the first one."""
        eve, window_start = days[0] - DAY, context.timetable.get_instant(days[0])
        duties, shifts = (
            self.select_duties(context.problem.department),
            context.timetable.get_shifts(eve),
        )
        overlaps = any(shift.end > window_start for duty, shift in shifts.items() if duty in duties)
        return (eve, *days) if overlaps and eve in context.problem.horizon.known_days else days

    @property
    def _is_averaged(self) -> bool:
        return self.average_over > 1 or self.average_per is not None

    @property
    def _window_day_count(self) -> int:
        return self.every * self.average_over

    def find_warnings(self, selection: RuleSelection) -> Iterator[RuleWarning]:
        return check_untimed_duties(selection)

    @property
    def usage_label(self) -> str | None:
        if self.average_per:
            return f"breaks in the tightest {self.average_per}"
        return f"fewest breaks in {self._window_day_count} days"

    def measure_usage(
        self, context: RuleContext, person: Person, work: list[WorkedShift]
    ) -> LimitUsage | None:
        selected = select_work(context.problem, self, work)
        counts = self.count_breaks(context, person, [entry.shift[:2] for entry in selected])
        usages = (LimitUsage(count, required, is_maximum=False) for _, count, required in counts)
        return min(usages, key=lambda usage: usage.value - usage.limit, default=None)

    def find_grid_conflict(self, calendar: Calendar) -> RuleWarning | None:
        hint = 'write kind = "run" with a max, or kind = "count" with unit = "days"'
        return RuleWarning("kind", f"can't plan with free_time: {hint}")
