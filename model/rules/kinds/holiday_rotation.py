"""`holiday_rotation`: whoever worked a holiday is exempt from it in the following years."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from datetime import date
from itertools import combinations

from pydantic import Field

from radshift.model.department import Department
from radshift.model.department.calendar import Calendar, format_day, list_days
from radshift.model.department.formatting import format_list
from radshift.model.department.settings import Names
from radshift.model.problem import Problem
from radshift.model.rules.base import (
    ConstraintBuilder,
    RawViolation,
    Roster,
    Rule,
    RuleSelection,
    RuleWarning,
)

_DAYS_PER_YEAR = 365.25  # days
_MAX_DRIFT_DAYS = 45  # days by which a holiday such as Easter moves from year to year
_SAMPLE_YEAR = date(2027, 1, 1), date(2027, 12, 31)  # in which to look up holiday names


class HolidayRotation(Rule):
    """Keeps people from having the same holiday in years that follow each other."""

    number_keys = ("last_worked",)
    key_examples = ('holidays = "Christmas", years = 2, last_worked = "Last Christmas"',)

    holidays: Names = Field(
        default=(),
        description='Words from their names, or days as "12-24"; by default every holiday.',
    )
    years: int = Field(default=1, ge=1, le=10, description="For how many years one is spared.")
    last_worked: str | None = Field(
        default=None, description="A staff column with the year in which each last had it."
    )

    def requirement(self) -> str:
        holiday = format_list(self.holidays, 99, "or") or "a holiday"
        years = "year" if self.years == 1 else f"{self.years} years"
        source = f', going by "{self.last_worked}" for earlier years' if self.last_worked else ""
        return (
            f"Whoever has {self.duties_text} on {holiday} does "
            f"not have it then in the next {years}{source}."
        )

    def get_history_day_count(self, department: Department) -> int:
        return round(self.years * _DAYS_PER_YEAR) + _MAX_DRIFT_DAYS

    def get_holiday_key(self, calendar: Calendar, day: date) -> str | None:
        """Return a year-independent name for the rule's holiday on `day`, or None."""
        name, month_day = calendar.get_holiday(day), f"{day:%m-%d}"
        if self.holidays:
            folded = "\n".join(calendar.get_holiday_names(day)).casefold()
            return next(
                (h for h in self.holidays if h == month_day or h.casefold() in folded), None
            )
        if name and day in calendar.extra_holidays:
            return month_day
        return name and name.partition(" (")[0]  # the day on which it is observed counts too

    def add_rows(self, builder: ConstraintBuilder) -> None:
        duties, holidays = (
            self.select_duties(builder.department),
            self._find_holidays(builder.problem),
        )
        exemptions = self._find_exemptions(builder.problem, holidays)
        pairs = self._find_repeated_holidays(holidays)
        first, second = (builder.get_day_columns(pair[side] for pair in pairs) for side in (0, 1))
        for person in self.select_people(builder.department) if holidays else ():
            works = builder.build_works([person], duties)
            builder.add_constraints(
                self, works[:, builder.get_day_columns(exemptions[person.name])], high=0
            )
            builder.add_constraints(self, works[:, first] + works[:, second], high=1)

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        duties, holidays = (
            self.select_duties(roster.department),
            self._find_holidays(roster.problem),
        )
        exemptions = self._find_exemptions(roster.problem, holidays)
        for person in roster.select_people(self) if holidays else ():
            name, worked_days = person.name, roster.find_days_on(person.name, duties)
            repeated = [
                ((day,), year) for day, year in exemptions[name].items() if day in worked_days
            ]
            pairs = [
                (pair, pair[0].year)
                for pair in self._find_repeated_holidays(holidays)
                if worked_days >= set(pair)
            ]
            for days, year in (*repeated, *pairs):
                text = f"{name} works {holidays[days[-1]]}, {format_day(days[-1])}, as in {year}."
                yield RawViolation(text, (name,), days)

    def _find_holidays(self, problem: Problem) -> dict[date, str]:
        """Return the keys of the rule's holidays in the period, by day."""
        calendar = problem.department.calendar
        days = self.select_period_days(problem)
        return {day: holiday for day in days if (holiday := self.get_holiday_key(calendar, day))}

    def _find_repeated_holidays(self, holidays: Mapping[date, str]) -> list[tuple[date, date]]:
        """Return the pairs of days on which a very long period has the same holiday twice."""
        pairs = combinations(holidays, 2)
        return [
            (a, b)
            for a, b in pairs
            if holidays[a] == holidays[b] and self._is_within_exemption(a, b)
        ]

    def _find_exemptions(
        self, problem: Problem, holidays: Mapping[date, str]
    ) -> dict[str, dict[date, int]]:
        """Return by name the `holidays` that a person is exempt from, with the year worked."""
        department, duties = problem.department, self.select_duties(problem.department)
        exemptions: dict[str, dict[date, int]] = defaultdict(dict)
        if not holidays:
            return exemptions
        for person in department.people:
            if year := int(person.numbers.get(self.last_worked or "", 0)):
                exemptions[person.name] = {
                    d: year for d in holidays if 0 < d.year - year <= self.years
                }
        for schedule in problem.neighbours:
            for other_day in schedule.days:
                holiday = self.get_holiday_key(department.calendar, other_day)
                days = [d for d, holiday_key in holidays.items() if holiday_key == holiday]
                for day in (day for day in days if self._is_within_exemption(other_day, day)):
                    for name in (n for duty in duties for n in schedule.people_on(duty, other_day)):
                        exemptions[name][day] = other_day.year
        return exemptions

    def _is_within_exemption(self, day: date, other_day: date) -> bool:
        return 0 < round(abs((other_day - day).days) / _DAYS_PER_YEAR) <= self.years

    def find_warnings(self, selection: RuleSelection) -> Iterator[RuleWarning]:
        calendar = selection.department.calendar
        days = [*list_days(*_SAMPLE_YEAR), *calendar.extra_holidays]
        holiday_keys = {self.get_holiday_key(calendar, day) for day in days} - {None}
        unknown = [word for word in self.holidays if word not in holiday_keys]
        if unknown or not holiday_keys:
            names = dict.fromkeys(
                re.sub(r" \(.*", "", n) for d in days if (n := calendar.get_holiday(d))
            )
            hint = (
                f"use one of {format_list(names, 20, 'or')}"
                if names
                else "add holidays to [calendar]"
            )
            holiday_clause = f'no holiday "{unknown[0]}"' if unknown else "no holiday"
            yield RuleWarning(
                "holidays", f'finds {holiday_clause}: {hint}, or write a day such as "12-25"'
            )
