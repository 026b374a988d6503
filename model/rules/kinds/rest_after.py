"""`rest_after`: hours of rest or days off after every one of some duties, whatever comes next."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from math import ceil
from operator import itemgetter
from typing import Self

from pydantic import Field, model_validator

from radshift.model.department import Department
from radshift.model.department.calendar import (
    DAY,
    Days,
    format_day,
    format_day_range,
    list_days,
)
from radshift.model.department.duty import MINUTES_PER_DAY
from radshift.model.department.formatting import (
    format_count,
    format_day_selector,
    format_list,
)
from radshift.model.department.settings import Names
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
from radshift.model.rules.formulation.program import Measure, Term
from radshift.model.rules.support.context import RuleContext
from radshift.model.rules.support.selection import (
    check_untimed_duties,
)
from radshift.model.rules.support.usage import LimitUsage, WorkedShift, select_work


class RestAfter(Rule):
    """Gives hours of rest, the next days off, or a floating day off after a duty."""

    is_local = True
    reads_adjacent_days = True
    duty_keys = ("ignore",)
    is_clock_based = True
    key_examples = (
        'hours = 11, ignore = "Backup"',
        'days_off = 1, within = 7, off_on = "weekdays"',
    )

    hours: float | None = Field(
        default=None, gt=0, le=336, description="Hours from its end to a duty of a later day."
    )
    days_off: int | None = Field(
        default=None, ge=1, le=31, description="Days without a duty after the day it starts."
    )
    within: int | None = Field(
        default=None, ge=1, le=62, description="The days off may be any within so many days."
    )
    off_on: Days = Field(default=("all",), description="The days that can serve as days off.")
    ignore: Names = Field(
        default=(), description="Duties or tags that neither need rest nor interrupt it."
    )

    @model_validator(mode="after")
    def _validate_rest(self) -> Self:
        if self.hours is None and self.days_off is None:
            raise ValueError("give hours, days_off or both")
        if self.days_off is None and (self.within or self.off_on != ("all",)):
            raise ValueError("within and off_on place the days off: add days_off = 1")
        if self.within and self.within < (self.days_off or 0):
            raise ValueError(
                f"{self.days_off} days off don't fit within {self.within}: raise within"
            )
        return self

    def requirement(self) -> str:
        rests = [f"at least {format_count(self.hours, 'hour')} of rest"] if self.hours else []
        if self.days_off:
            day_clause = (
                "" if self.off_on == ("all",) else f" on {format_day_selector(self.off_on)}"
            )
            within = f" within {format_count(self.within, 'day')}" if self.within else ""
            rests.append(f"{format_count(self.days_off, 'day')} off{day_clause}{within}")
        ignore_clause = f", not counting {format_list(self.ignore, 99)}" if self.ignore else ""
        return (
            f"Each day of {self.duties_text} is followed by {' and '.join(rests)}{ignore_clause}."
        )

    def reach(self, department: Department) -> int:
        return max(self._lookahead_day_count, self.within or self.days_off or 0)

    def find_rest_end(
        self, department: Department, name: str, day: date, duty: str | None, end: datetime
    ) -> datetime | None:
        trigger_duties = self._select_trigger_and_work_duties(department)[0]
        calendar, people = (
            department.calendar,
            department.get_version(day).select_people(self.people, self.except_people),
        )
        if (
            self.penalty is not None
            or (duty not in trigger_duties if duty else self.duties)
            or name not in people
            or not calendar.matches_day(self.days, day, day)
            or calendar.matches_day(self.except_days, day, day)
        ):
            return None
        rest_end = end + timedelta(hours=self.hours or 0)
        if self.days_off and self.within in (None, self.days_off):
            first_work_day = day + (self.days_off + 1) * DAY
            return max(rest_end, datetime.combine(first_work_day, time(), department.zone))
        return rest_end

    def add_rows(self, builder: ConstraintBuilder) -> None:
        problem, people = builder.problem, self.select_people(builder.department)
        trigger_duties, work = self._select_trigger_and_work_duties(builder.department)
        days = sorted(self.select_scheduled_days(problem))
        if self.hours:
            pairs = [
                pair
                for day in days
                for pair in self._build_conflicting_pairs(builder, day, trigger_duties, work)
            ]
            builder.add_constraints(self, builder.build_sums(people, pairs), high=1)
        if self.days_off:
            triggered, at_work = Measure.from_duties(trigger_duties), Measure.from_duties(work)
            spans = {
                day: later for day in days if (later := self._list_candidate_days_off(problem, day))
            }
            sums = [
                [
                    Term(triggered, day, min(self.days_off, len(later))),
                    *(Term(at_work, d) for d in later),
                ]
                for day, later in spans.items()
            ]
            builder.add_constraints(
                self, builder.build_sums(people, sums), high=[len(s) for s in spans.values()]
            )

    def _build_conflicting_pairs(
        self,
        builder: ConstraintBuilder,
        day: date,
        trigger_duties: frozenset[str],
        work: frozenset[str],
    ) -> Iterator[list[Term]]:
        """Yield pairs of exclusive terms: duties of `day` that end together, and those too soon."""
        timetable, ending = builder.context.timetable, defaultdict(set)
        for duty, shift in timetable.get_shifts(day).items():
            if duty in trigger_duties:
                ending[shift.end].add(duty)
        for later in list_days(day + DAY, day + self._lookahead_day_count * DAY):
            shifts = (
                timetable.get_shifts(later) if later in builder.problem.horizon.known_days else {}
            )
            for end, duties in ending.items():
                rest_end = end + (self.hours or 0) * 60
                if early_duties := [
                    d for d, shift in shifts.items() if d in work and shift.start < rest_end
                ]:
                    yield [
                        Term(Measure.from_duties(duties), day),
                        Term(Measure.from_duties(early_duties), later),
                    ]

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        selected = self.select_scheduled_days(roster.problem)
        for person in roster.select_people(self):
            if self.hours:
                yield from self._check_rest_hours(roster, person.name, selected, self.hours)
            if self.days_off:
                yield from self._check_days_off(roster, person.name, selected, self.days_off)

    def _check_rest_hours(
        self, roster: Roster, name: str, selected: frozenset[date], minimum: float
    ) -> Iterator[RawViolation]:
        trigger_duties, work = self._select_trigger_and_work_duties(roster.department)
        start_by_day: dict[date, int] = {}
        for day, shift in roster.list_shifts(name, work):
            start_by_day[day] = min(shift.start, start_by_day.get(day, shift.start))
        steps = [offset * DAY for offset in range(1, self._lookahead_day_count + 1)]
        for day, end in {
            (day, shift.end) for day, shift in roster.list_shifts(name, trigger_duties)
        }:
            for later in (day + step for step in steps if day in selected):
                if later in start_by_day and start_by_day[later] < end + minimum * 60:
                    rest = format_count(max(start_by_day[later] - end, 0) / 60, "hour")
                    assigned = " and ".join(sorted(roster.get_line(name)[day] & trigger_duties))
                    text = (
                        f"{name} has {rest} between {assigned} on {format_day(day)} and work on "
                        f"{format_day(later)}; the least is {minimum:g}."
                    )
                    yield RawViolation(text, (name,), (day, later), subject=str(end))

    def _check_days_off(
        self, roster: Roster, name: str, selected: frozenset[date], minimum: int
    ) -> Iterator[RawViolation]:
        trigger_duties, work = self._select_trigger_and_work_duties(roster.department)
        at_work = roster.find_days_on(name, work)
        for day in roster.find_days_on(name, trigger_duties) & selected:
            later = self._list_candidate_days_off(roster.problem, day)
            off, required_count = len(set(later) - at_work), min(minimum, len(later))
            if off < required_count:
                assigned = " and ".join(sorted(roster.get_line(name)[day] & trigger_duties))
                text = (
                    f"{name} has {assigned} on {format_day(day)}, then "
                    f"{format_count(off, 'day')} off on "
                    f"{format_day_range(later[0], later[-1])}; the least is {required_count}."
                )
                yield RawViolation(text, (name,), (day, *later), required_count - off)

    def _list_candidate_days_off(self, problem: Problem, day: date) -> list[date]:
        """Return the known days after `day` that can be its days off; none if unknown days can."""
        following = list_days(day + DAY, day + (self.within or self.days_off or 0) * DAY)
        possible = problem.horizon.select_days(self.off_on, (), following)
        scheduled_days = [later for later in possible if later in problem.horizon.known_days]
        return (
            scheduled_days
            if self.within in (None, self.days_off) or scheduled_days == possible
            else []
        )

    def _select_trigger_and_work_duties(
        self, department: Department
    ) -> tuple[frozenset[str], frozenset[str]]:
        """Return the duties that require rest, and those that interrupt it."""
        work = department.select_duties((), self.ignore)
        return self.select_duties(department) & work, work

    @property
    def _lookahead_day_count(self) -> int:
        """How many days later a duty may still start too soon. The first may end a day late."""
        return ceil((self.hours + 1) / 24) + 1 if self.hours else 0

    def find_warnings(self, selection: RuleSelection) -> Iterator[RuleWarning]:
        ignored = selection.department.find_duties(self.ignore)
        if all(duty.name in ignored for duty in selection.duties):
            yield RuleWarning(
                "ignore", "can never bind, since it ignores all its duties: take them out"
            )
            return
        calendar = selection.department.calendar
        if self.off_on == ("holidays",) and not (calendar.holidays or calendar.extra_holidays):
            yield RuleWarning(
                "off_on", "gives no day off, since the calendar has no holidays: mend off_on"
            )
        if self.hours:
            yield from check_untimed_duties(selection)
            work = [duty for duty in selection.department.duties if duty.name not in ignored]
            ends = max(duty.span[1] for duty in selection.duties if duty.name not in ignored)
            rest = (min(duty.span[0] for duty in work) + MINUTES_PER_DAY - ends) / 60
            # A change of the clocks can take an hour of it.
            if (
                rest - 1 >= self.hours
                and not self.days_off
                and all(d.start for d in selection.duties)
            ):
                hint = "raise hours, or write days_off = 1 to keep the next day free"
                yield RuleWarning(
                    "hours", f"can never bind, since {rest:g} hours always follow: {hint}"
                )

    @property
    def usage_label(self) -> str | None:
        return None if self.hours is None else "shortest rest in hours"

    def measure_usage(
        self, context: RuleContext, person: Person, work: list[WorkedShift]
    ) -> LimitUsage | None:
        selected = select_work(context.problem, self, work)
        rest = _get_min_rest_hours(context.problem, self, selected, work)
        return None if rest is None else LimitUsage(rest, self.hours or 0, is_maximum=False)


def _get_min_rest_hours(
    problem: Problem, rule: RestAfter, triggers: list[WorkedShift], work: list[WorkedShift]
) -> float | None:
    """Return the shortest rest between one of `triggers` and `work` on a later day, if any."""
    duties = problem.department.select_duties((), rule.ignore)
    followers = sorted(
        (entry.day, entry.shift.start)
        for entry in work
        if entry.day >= problem.start and entry.duty in duties
    )
    rest_hours = (
        max(followers[index][1] - trigger.shift.end, 0) / 60
        for trigger in triggers
        if trigger.duty in duties and trigger.day <= problem.end
        if (index := bisect_right(followers, trigger.day, key=itemgetter(0))) < len(followers)
    )
    return min(rest_hours, default=None)
