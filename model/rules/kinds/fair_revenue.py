"""`fair_revenue`: maximin revenue and maximin preferences (Baum et al., 2014).

    min R(s) + e1 sum R(s) - lambda / B * sum over blocks of (max P(b, s) + e2 sum P(b, s))

R is a person's mean revenue a day. P is the wishes of their ideal block that a block leaves unmet,
over the days of a block. Each duty of an ideal day is one wish, and leave misses none.
"""

from collections import Counter, defaultdict
from datetime import date

import numpy as np
from pydantic import Field

from radshift.model.department.formatting import format_list
from radshift.model.department.settings import Amount, Names
from radshift.model.department.staff import Person
from radshift.model.problem import Problem
from radshift.model.rules.base import ConstraintBuilder, Roster, Rule
from radshift.model.rules.formulation.linear import LinearExpression
from radshift.model.rules.support.windows import build_windows


class FairRevenue(Rule):
    """Maximises the lowest revenue, traded against the most unmet preferences in each block."""

    is_objective = True
    is_maximization = True
    uses_revenue = True
    key_examples = (
        'exchange_rate = 2000, outside_minimum = "fellow"',
        "revenue_epsilon = 0.01, preference_epsilon = 0.01",
    )

    exchange_rate: Amount = Field(default=2000, description="What unmet wishes weigh, in revenue.")
    revenue_epsilon: Amount = Field(default=0.01, description="The weight of everyone's revenue.")
    preference_epsilon: Amount = Field(default=0.01, description="The weight of everyone's wishes.")
    outside_minimum: Names = Field(
        default=(), description="People or groups whose revenue may be the lowest."
    )

    def requirement(self) -> str:
        exclusion = format_list(self.outside_minimum, 99)
        return (
            f"Plans raise the lowest revenue from {self.duties_text}"
            f"{exclusion and f' (apart from {exclusion})'}, and lower the most unmet preferences "
            f"in each block, which weigh {self.exchange_rate:g} in revenue. Everyone's revenue "
            f"counts {self.revenue_epsilon:g} times, and everyone's preferences "
            f"{self.preference_epsilon:g} times."
        )

    def add_rows(self, builder: ConstraintBuilder) -> None:
        problem, department = builder.problem, builder.department
        people = self.select_people(department)
        if not people:
            return
        days = self.select_period_days(problem)
        revenues = LinearExpression.stack(
            [self._build_revenue(builder, person, days) for person in people]
        )[0]
        revenues *= 1 / len(problem.days)
        maximin_people = self.select_maximin_people(problem)
        builder.add_cost(revenues * -self.revenue_epsilon)
        builder.add_max_cost(-revenues[np.array([p in maximin_people for p in people])], 1)

        blocks = build_windows(problem, "block")
        rate = self.exchange_rate / len(blocks) / department.calendar.cycle_days
        ideal_masks: dict[str, np.typing.NDArray[np.float64]] = defaultdict(
            lambda: np.zeros((len(people), len(problem.horizon.days)))
        )
        for row, person in enumerate(people):
            for day, duty in self._list_ideal_assignments(problem, person):
                ideal_masks[duty][row, builder.get_day_columns([day])] = 1
        unmet = [
            (1 - builder.build_works(people, [d], credited=True)) * ideal_masks[d]
            for d in sorted(ideal_masks)
        ]
        for block in blocks if unmet else ():
            columns = builder.get_day_columns(
                day for day in block if problem.start <= day <= problem.end
            )
            totals = (
                LinearExpression.stack([part[:, columns] for part in unmet]).sum(axis=2).sum(axis=1)
            )
            builder.add_cost(totals * (rate * self.preference_epsilon))
            builder.add_max_cost(totals, rate)

    def cost(self, roster: Roster) -> float:
        problem, department = roster.problem, roster.department
        days = set(self.select_period_days(problem))
        duties, blocks = self.select_duties(department), build_windows(problem, "block")
        revenue, unmet = {}, []
        for person in self.select_people(department):
            roster_line = roster.get_credited_line(person.name)
            revenue[person.name] = sum(
                department.get_expected_revenue(person.name, duty, day)
                for day in days.intersection(roster_line)
                for duty in roster_line[day] & duties
            ) / len(problem.days)
            ideal_assignments = self._list_ideal_assignments(problem, person)
            missed = Counter(
                day for day, duty in ideal_assignments if duty not in roster_line.get(day, ())
            )
            unmet.append([sum(missed[day] for day in block) for block in blocks])
        lowest = min(
            (revenue[person.name] for person in self.select_maximin_people(problem)), default=0
        )
        regret = sum(max(b) + self.preference_epsilon * sum(b) for b in zip(*unmet, strict=True))
        regret /= len(blocks) * department.calendar.cycle_days
        return self.exchange_rate * regret - lowest - self.revenue_epsilon * sum(revenue.values())

    def _build_revenue(
        self, builder: ConstraintBuilder, person: Person, days: list[date]
    ) -> LinearExpression:
        department, duties = builder.department, self.select_duties(builder.department)
        total = builder.build_weighted_sum([person], {})[:, :0].sum(axis=1)
        for weekday in range(7):
            if matching_days := [day for day in days if day.weekday() == weekday]:
                rates = {
                    d: department.get_expected_revenue(person.name, d, matching_days[0])
                    for d in duties
                }
                daily = builder.build_weighted_sum([person], rates, credited=True)
                total += daily[:, builder.get_day_columns(matching_days)].sum(axis=1)
        return total

    def _list_ideal_assignments(self, problem: Problem, person: Person) -> list[tuple[date, str]]:
        ideal = problem.requests.ideal_days[person.name]
        days = self.select_period_days(problem)
        return [(day, duty) for day in days for duty in ideal.get(day, ())]

    def select_maximin_people(self, problem: Problem) -> list[Person]:
        """Return the people over whom the lowest revenue is taken.

        Someone employed for only part of the period is excluded, or they would always be the
        lowest.
        """
        excluded = problem.department.find_people(self.outside_minimum)
        return [
            person
            for person in self.select_people(problem.department)
            if person not in excluded
            and person.is_employed(problem.start)
            and person.is_employed(problem.end)
        ]
