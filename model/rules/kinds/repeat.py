"""`repeat`: each person's duties repeat after `every` days, whatever they are.

Two days are not compared if the person is on leave on either, if anyone is absent on either, or for
a duty that does not run on both.
"""

from collections.abc import Iterator
from datetime import date

import numpy as np
from pydantic import Field

from radshift.model.department import Department
from radshift.model.department.calendar import DAY, format_day
from radshift.model.problem import Problem
from radshift.model.rules.base import (
    ConstraintBuilder,
    RawViolation,
    Roster,
    Rule,
    RuleSelection,
    RuleWarning,
)


class Repeat(Rule):
    """Makes the schedule repeat, and leaves the pattern to the planner."""

    requires_assignments = True
    is_local = True
    is_suspended_by_absence = True
    key_examples = ("every = 28",)

    every: int = Field(ge=1, le=366, description="The days after which the pattern comes round.")

    def requirement(self) -> str:
        return f"Each person's pattern of {self.duties_text} repeats every {self.every} days."

    def reach(self, department: Department) -> int:
        return self.every

    def add_rows(self, builder: ConstraintBuilder) -> None:
        problem, people = builder.problem, self.select_people(builder.department)
        duties = self.select_duties(builder.department)
        present = np.zeros((len(people), len(problem.horizon.days)), dtype=bool)
        for row, person in enumerate(people):
            days = problem.credit.filter_present_days(person.name, problem.horizon.days, duties)
            present[row, builder.get_day_columns(days)] = True
        for duty in sorted(duties):
            first = builder.get_day_columns(sorted(self._find_compared_days(problem, duty)))
            works, second = builder.build_works(people, [duty]), first + self.every
            slack = np.where(present[:, first] & present[:, second], 0, np.inf)
            builder.add_constraints(self, works[:, first] - works[:, second], -slack, slack)

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        problem, step = roster.problem, self.every * DAY
        for duty in (duties := self.select_duties(roster.department)):
            compared_days = self._find_compared_days(problem, duty)
            for person in roster.select_people(self):
                worked_days = roster.find_days_on(person.name, frozenset([duty]))
                for first in compared_days & (worked_days ^ {day - step for day in worked_days}):
                    pair = first, first + step
                    if len(problem.credit.filter_present_days(person.name, pair, duties)) == 2:
                        worked_day, missed = map(
                            format_day, pair if first in worked_days else pair[::-1]
                        )
                        text = f"{person.name} has {duty} on {worked_day} but not on {missed}."
                        yield RawViolation(
                            text, (person.name,), pair, subject=f"{duty} {worked_day}"
                        )

    def _find_compared_days(self, problem: Problem, duty: str) -> set[date]:
        """Return the days on which `duty` is compared with the day `every` days later."""
        running = problem.coverage.compute_requirements(
            problem.department.duties_by_name[duty], problem.horizon.days
        )
        days = problem.horizon.known_days.intersection(self.select_horizon_days(problem), running)
        days -= problem.credit.by_day.keys()
        return {day for day in days if day + self.every * DAY in days}

    def find_warnings(self, selection: RuleSelection) -> Iterator[RuleWarning]:
        days = selection.working_weekdays
        if days.isdisjoint((day + self.every) % 7 for day in days):
            reason = f"no two of its days are {self.every} apart"
            yield RuleWarning(
                "every", f"can never bind, since {reason}: write whole weeks, such as 28"
            )
