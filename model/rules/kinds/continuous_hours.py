"""`continuous_hours`: the maximum length of work without a break, across adjoining duties."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from datetime import date
from functools import cache
from itertools import pairwise
from math import ceil

from pydantic import Field

from radshift.model.department import Department
from radshift.model.department.calendar import DAY, Calendar
from radshift.model.department.formatting import format_count, format_list
from radshift.model.department.staff import Person
from radshift.model.rules.base import (
    ConstraintBuilder,
    RawViolation,
    Roster,
    Rule,
    RuleSelection,
    RuleWarning,
)
from radshift.model.rules.formulation.program import Term
from radshift.model.rules.support.context import RuleContext
from radshift.model.rules.support.selection import (
    check_untimed_duties,
)
from radshift.model.rules.support.timetable import ClockWindow, TimedDuty
from radshift.model.rules.support.usage import LimitUsage, WorkedShift, select_work


class ContinuousHours(Rule):
    """Limits the hours of work without a break, where one duty starts as another ends."""

    is_local = True
    has_overlapping_windows = True
    reads_adjacent_days = True
    is_clock_based = True
    key_examples = ("max = 28",)

    max: float = Field(ge=1, le=168, description="The most hours of work without a break.")

    def requirement(self) -> str:
        return f"Continuous {self.duties_text} lasts at most {format_count(self.max, 'hour')}."

    def reach(self, department: Department) -> int:
        return ceil(self.max / 24) + 2

    def add_rows(self, builder: ConstraintBuilder) -> None:
        """In each window, at least one interval between shift boundaries must be free."""
        shifts = self._collect_shifts(builder.context)
        boundaries = sorted(
            {instant for day in shifts.values() for shift in day.values() for instant in shift[:2]}
        )

        @cache
        def build_busy_term(start: int, end: int) -> Term | None:
            return Term.from_duties_by_day(
                {
                    day: [d for d, s in shifts[day].items() if s.start < end and start < s.end]
                    for day in builder.context.timetable.find_days_near(start, end)
                    if day in shifts
                }
            )

        sums = []
        for start, end, _ in self._build_windows(builder.context):
            inner = boundaries[bisect_right(boundaries, start) : bisect_left(boundaries, end)]
            terms = {build_busy_term(*interval) for interval in pairwise([start, *inner, end])}
            if None not in terms:
                sums.append(sorted(filter(None, terms), key=repr))
        totals = builder.build_sums(self.select_people(builder.department), sums)
        builder.add_constraints(self, totals, high=[len(terms) - 1 for terms in sums])

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        duties, days = (
            self.select_duties(roster.department),
            self.select_scheduled_days(roster.problem),
        )
        for person in roster.select_people(self):
            shifts = (
                shift for day, shift in roster.list_shifts(person.name, duties) if day in days
            )
            for start, end in merge_shifts(shifts):
                if end - start > round(self.max * 60):
                    yield from self._report_run(roster.context, person.name, start, end)

    def _report_run(
        self, context: RuleContext, name: str, start: int, end: int
    ) -> Iterator[RawViolation]:
        """Yield a violation for each window inside the continuous work from `start` to `end`."""
        text = (
            f"{name} has {format_count((end - start) / 60, 'hour')} "
            f"of continuous {self.duties_text} from "
            f"{context.timetable.format_instant(start)}; the most is {self.max:g}."
        )
        for window in self._build_windows(context):
            if start <= window.start and window.end <= end:
                yield RawViolation(text, (name,), window.days, subject=str(window.start))

    def _collect_shifts(self, context: RuleContext) -> dict[date, dict[str, TimedDuty]]:
        duties = self.select_duties(context.problem.department)
        return {
            day: {
                duty: shift
                for duty, shift in context.timetable.get_shifts(day).items()
                if duty in duties
            }
            for day in self.select_scheduled_days(context.problem)
        }

    def _build_windows(self, context: RuleContext) -> Iterator[ClockWindow]:
        """Yield the windows of `max` hours and one minute that open when a shift starts."""
        shifts, problem = self._collect_shifts(context), context.problem
        for start in sorted({shift.start for day in shifts.values() for shift in day.values()}):
            end = start + round(self.max * 60) + 1
            days = tuple(
                day
                for day in context.timetable.find_days_near(start, end)
                if any(s.start < end and start < s.end for s in shifts.get(day, {}).values())
            )
            if days[0] <= problem.end and problem.start <= days[-1]:
                yield ClockWindow(start, end, days)

    def find_warnings(self, selection: RuleSelection) -> Iterator[RuleWarning]:
        yield from check_untimed_duties(selection)
        if names := [
            d.name for d in selection.duties if d.start and d.span[1] - d.span[0] > self.max * 60
        ]:
            hint = "raise max, or put it in except_duties"
            yield RuleWarning(
                "max", f"can never hold for {format_list(names)}, which alone is longer: {hint}"
            )

    @property
    def usage_label(self) -> str | None:
        return "longest continuous work in hours"

    def measure_usage(
        self, context: RuleContext, person: Person, work: list[WorkedShift]
    ) -> LimitUsage | None:
        selected = select_work(context.problem, self, work)
        return LimitUsage(_get_max_continuous_hours(context, selected), self.max, is_maximum=True)

    def find_grid_conflict(self, calendar: Calendar) -> RuleWarning | None:
        hint = 'write kind = "run" with a max, or kind = "count" with unit = "days"'
        return RuleWarning("kind", f"can't plan with continuous_hours: {hint}")


def merge_shifts(shifts: Iterable[TimedDuty]) -> list[tuple[int, int]]:
    """Return the start and end of each run of `shifts` that adjoin or overlap, in order."""
    runs: list[tuple[int, int]] = []
    for start, end, _ in sorted(shifts):
        if runs and start <= runs[-1][1]:
            runs[-1] = runs[-1][0], max(end, runs[-1][1])
        else:
            runs.append((start, end))
    return runs


def _get_max_continuous_hours(context: RuleContext, work: list[WorkedShift]) -> float:
    """Return the longest run of adjoining shifts in `work` that overlaps the period."""
    period_start = context.timetable.get_instant(context.problem.start)
    period_end = context.timetable.get_instant(context.problem.end + DAY)
    runs = merge_shifts(entry.shift for entry in work)
    minutes = (end - start for start, end in runs if start < period_end and period_start < end)
    return max(minutes, default=0) / 60
