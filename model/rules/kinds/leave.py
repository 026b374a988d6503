"""`leave`: how many people may be on leave at once, and each person's annual allowance.

It applies to staff requests, not to the schedule, so it has no constraints and no check.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from typing import Self

from pydantic import Field, field_validator, model_validator

from radshift.model.department import Department
from radshift.model.department.calendar import list_days
from radshift.model.department.formatting import (
    format_dates,
    format_list,
    format_range,
)
from radshift.model.department.settings import Headcount
from radshift.model.department.staff import Person, StaffRequest
from radshift.model.rules.base import ConstraintBuilder, Rule, RuleSelection, RuleWarning
from radshift.model.rules.support.limits import DayCount, resolve_limit


class Leave(Rule):
    """Caps how many are on leave at once, and gives each person an allowance for the year."""

    is_objective = True  # so that it is neither hard nor soft: a chief decides each request
    number_keys = ("days_a_year",)
    constrains_days_off = True
    applies_to_schedule = False
    key_examples = ("at_once = 2", 'days_a_year = 30, year_starts = "07-01", scale_by_fte = true')

    at_once: Headcount | None = Field(default=None, description="The most on leave on one day.")
    days_a_year: DayCount | None = Field(
        default=None, description="Each person's allowance, or a staff column that has it."
    )
    year_starts: str = Field(default="01-01", description="The month and day that start its year.")
    scale_by_fte: bool = Field(default=False, description="Multiply the allowance by FTE.")

    @field_validator("year_starts", mode="before")
    @classmethod
    def _parse_year_start(cls, value: object) -> str:
        try:
            day = value if isinstance(value, date) else date.fromisoformat(f"2001-{value}")
        except ValueError:
            raise ValueError(f'"{value}" is no day of every year: write it like "07-01"') from None
        return f"{day:%m-%d}"

    @model_validator(mode="before")
    @classmethod
    def _reject_schedule_keys(cls, settings: object) -> object:
        keys = ("penalty", "duties", "except_duties")
        if isinstance(settings, Mapping) and (
            present_keys := [key for key in keys if settings.get(key)]
        ):
            raise ValueError(
                f"a chief decides leave, which is from all duties: remove {present_keys[0]}"
            )
        return settings

    @model_validator(mode="after")
    def _validate_limits(self) -> Self:
        if self.at_once is None and self.days_a_year is None:
            raise ValueError("give at_once, days_a_year or both")
        if self.year_starts == "02-29":
            raise ValueError('most years have no "02-29": write "03-01"')
        return self

    def requirement(self) -> str:
        parts = [] if self.at_once is None else [f"at most {self.at_once} may be on leave at once"]
        if self.days_a_year is not None:
            fte = ", in proportion to FTE" if self.scale_by_fte else ""
            start = "" if self.year_starts == "01-01" else f" from {self.year_starts}"
            days = format_range(None, self.days_a_year, "day")
            parts.append(f"each has {days} of leave a year{start}{fte}")
        text = ", and ".join(parts)
        return f"{text[0].upper()}{text[1:]}."

    def add_rows(self, builder: ConstraintBuilder) -> None:
        """Add nothing: granted leave is fixed for the solvers, even if it exceeds a limit."""

    def get_leave_year(self, day: date) -> tuple[date, date]:
        """Return the first and last day of the leave year that contains `day`."""
        year = day.year - (f"{day:%m-%d}" < self.year_starts)
        first, next_first = (
            date.fromisoformat(f"{y:04}-{self.year_starts}") for y in (year, year + 1)
        )
        return first, date.fromordinal(next_first.toordinal() - 1)

    def find_warnings(self, selection: RuleSelection) -> Iterator[RuleWarning]:
        ledger = LeaveLedger(selection.department, self, selection.department.requests)
        if self.at_once and self.at_once >= (count := len(selection.people)):
            yield RuleWarning(
                "at_once", f"can never bind, since it selects only {count}: lower at_once"
            )
        hint = "correct the requests table, unless that was agreed"
        if crowded := ledger.list_days_over_cap():
            yield RuleWarning("at_once", f"is exceeded on {format_dates(crowded)}: {hint}")
        for year in sorted(set(map(self.get_leave_year, ledger.by_day))):
            allowed = (
                (person.name, ledger.compute_allowance(person, year)) for person in selection.people
            )
            if over := [
                n
                for n, days in allowed
                if days is not None and ledger.count_used_days(n, year) > days
            ]:
                year_clause = f"in the year from {year[0]}"
                yield RuleWarning(
                    "days_a_year", f"is exceeded by {format_list(over)} {year_clause}: {hint}"
                )


class LeaveLedger:
    """The leave of one rule's people on its days.

    A recurring weekly request is a day off here. Leave on such a day off, or outside the person's
    employment, is not counted.
    """

    def __init__(self, department: Department, rule: Leave, requests: Iterable[StaffRequest]):
        self.rule, self._calendar = rule, department.calendar
        self.people = department.select_people(rule.people, rule.except_people)
        self.by_day: dict[date, dict[str, float]] = defaultdict(dict)  # the share of the day
        leave = [r for r in dict.fromkeys(requests) if r.kind == "leave" and r.name in self.people]
        days_off = defaultdict(list)
        for request in leave:
            if request.weekdays:
                days_off[request.name].append(request)
        for request in leave:
            days = [] if request.weekdays else list_days(request.first, request.last)
            for day in filter(self.people[request.name].is_employed, filter(self.applies_on, days)):
                recurring = (other for other in days_off[request.name] if other.list_days(day, day))
                if share := _compute_deducted_share(request, recurring):
                    total = self.by_day[day].get(request.name, 0) + share
                    self.by_day[day][request.name] = min(total, 1)

    def applies_on(self, day: date) -> bool:
        matches, rule = self._calendar.matches_day, self.rule
        return matches(rule.days, day, day) and not matches(rule.except_days, day, day)

    def list_days_over_cap(self) -> list[date]:
        """Return the days on which more people are on leave than the cap allows."""
        max_count = self.rule.at_once
        return sorted(
            d
            for d, shares in self.by_day.items()
            if max_count is not None and len(shares) > max_count
        )

    def compute_allowance(self, person: Person, year: tuple[date, date]) -> float | None:
        """Return the days that `person` has in a leave `year`, or None if there is no limit.

        It accrues on each day of employment, at that day's allowance and FTE, and is rounded to
        two decimals.
        """
        days, total = list_days(*year), 0.0
        for version, run in person.get_versions().split_days(
            list(filter(person.is_employed, days))
        ):
            if (full_year := resolve_limit(self.rule.days_a_year, version)) is None:
                return None
            total += full_year * (version.fte if self.rule.scale_by_fte else 1) * len(run)
        return round(total / len(days), 2) if self.rule.days_a_year is not None else None

    def count_used_days(self, name: str, year: tuple[date, date]) -> float:
        """Return the days that `name` took in `year`: workdays, unless the rule has days."""
        return sum(
            shares[name]
            for day, shares in self.by_day.items()
            if name in shares and year[0] <= day <= year[1] and self.is_deducted(day)
        )

    def is_deducted(self, day: date) -> bool:
        """Return whether leave on `day`, one of the rule's days, counts against the allowance."""
        return self.rule.days != ("all",) or self._calendar.matches_day(("workdays",), day, day)


def _compute_deducted_share(leave: StaffRequest, days_off: Iterable[StaffRequest]) -> float:
    """Return the share of a day that `leave` takes, less that day's standing `days_off`."""
    share = 0.5 if leave.hours else 1.0
    for day_off in days_off:
        if not day_off.hours:
            return 0
        if not leave.hours or (
            leave.hours[0] < day_off.hours[1] and day_off.hours[0] < leave.hours[1]
        ):
            share -= 0.5
    return max(share, 0)
