"""`beside_leave`: the weekends and holidays at either end of a long leave stay free."""

from collections.abc import Iterator
from datetime import date
from itertools import groupby

import numpy as np
from pydantic import Field

from radshift.model.department.calendar import DAY, format_day, list_days
from radshift.model.problem import Problem
from radshift.model.rules.base import ConstraintBuilder, RawViolation, Roster, Rule


class BesideLeave(Rule):
    """Forbids the duties on weekends and holidays that touch a leave of at least `length` days."""

    key_examples = ("length = 5",)

    length: int = Field(
        default=3, ge=1, le=60, description="The fewest workdays of leave that count."
    )

    def requirement(self) -> str:
        return (
            f"No {self.duties_text} falls on a weekend or holiday "
            f"beside {self.length} days of leave."
        )

    def add_rows(self, builder: ConstraintBuilder) -> None:
        people = self.select_people(builder.department)
        works = builder.build_works(people, self.select_duties(builder.department))
        maximum = np.full(works.shape, np.inf)
        for row, person in enumerate(people):
            maximum[
                row,
                builder.get_day_columns(self._find_protected_days(builder.problem, person.name)),
            ] = 0
        builder.add_constraints(self, works, high=maximum)

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        duties = self.select_duties(roster.department)
        for person in roster.select_people(self):
            worked = roster.find_days_on(person.name, duties)
            for day in worked.intersection(self._find_protected_days(roster.problem, person.name)):
                text = f"{person.name} works on {format_day(day)}, beside their leave."
                yield RawViolation(text, (person.name,), (day,))

    def _find_protected_days(self, problem: Problem, name: str) -> list[date]:
        """Return the period's weekend days and holidays that adjoin a long leave of `name`."""
        if not (leave := problem.time_off.leave_by_name.get(name)):
            return []
        margin = (2 * self.length + 7) * DAY
        days = list_days(problem.start - margin, problem.end + margin)
        workdays = set(problem.horizon.select_days(("workdays",), (), days))
        candidates = set(self.select_period_days(problem)) - workdays
        protected: list[date] = []
        for is_off, group in groupby(days, lambda day: day in leave or day not in workdays):
            run = list(group)
            if is_off and len(workdays.intersection(run)) >= self.length:
                protected += (day for day in run if day in candidates)
        return protected
