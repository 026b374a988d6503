"""`mix`: each person keeps near their usual number of days a week on each duty."""

from collections import Counter
from collections.abc import Mapping
from datetime import date

import numpy as np
from pydantic import Field

from radshift.model.department import Department
from radshift.model.department.calendar import DAY, list_days
from radshift.model.department.settings import Amount
from radshift.model.department.staff import Person, parse_duty_mix
from radshift.model.problem import Problem
from radshift.model.rules.base import ConstraintBuilder, Roster, Rule
from radshift.model.score import Level

# Each day further than this from the usual number costs `weight` once more.
_TOLERANCES = 0.0, 1.0

# A shorter period is evaluated with the days before it, or a monthly duty would have no target.
WINDOW_DAYS = 28


class Mix(Rule):
    """Penalizes the difference between each person's days on a duty and their usual number."""

    is_objective = True
    depends_on_period_length = True
    key_examples = ('column = "Usual mix", weight = 2',)

    column: str = Field(description='The staff column with cells such as "Neuro: 2.5; Call: 0.4".')
    weight: Amount = Field(default=1, description="The price of each day over or under.")

    def requirement(self) -> str:
        return (
            f"Each day of {self.duties_text} above or below a person's "
            f'"{self.column}" costs {self.weight:g}.'
        )

    def get_mix_columns(self) -> Mapping[str, str]:
        return {"column": self.column}

    def reach(self, department: Department) -> int:
        return WINDOW_DAYS

    def add_rows(self, builder: ConstraintBuilder) -> None:
        problem, department = builder.problem, builder.department
        days = self._list_window_days(problem)
        target_counts, columns = (
            builder.context.compute_once(_compute_target_day_counts, self),
            builder.get_day_columns(days),
        )
        penalty = Level.COST, self.weight
        duties, duty_column = self.select_duties(department), builder.cells.sets.column
        targets = [
            (department.person_indices[person.name], duty_column[duty], day_count)
            for person, day_counts in target_counts.items()
            for duty, day_count in sorted(day_counts.items())
            if duty in duties
        ]
        if not days or not targets:
            return
        person_rows, duty_columns, target = map(np.array, zip(*targets, strict=True))
        totals = builder.build_indicators(
            person_rows[:, None], duty_columns[:, None], columns, credited=True
        ).sum(axis=1)
        for slack in _TOLERANCES:
            builder.add_constraints(self, totals, target - slack, target + slack, penalty, penalty)

    def cost(self, roster: Roster) -> float:
        days, total = self._list_window_days(roster.problem), 0.0
        for person, target_counts in (
            roster.context.compute_once(_compute_target_day_counts, self).items() if days else ()
        ):
            roster_line = roster.get_credited_line(person.name)
            day_counts = Counter(duty for day in days for duty in roster_line.get(day, ()))
            distances = [
                abs(day_counts.get(duty, 0) - target) for duty, target in target_counts.items()
            ]
            total += sum(
                [
                    distance - slack
                    for distance in distances
                    for slack in _TOLERANCES
                    if distance > slack
                ]
            )
        return self.weight * total

    def _list_window_days(self, problem: Problem) -> list[date]:
        """Return the selected, known days of the mix window; empty if none is in the period."""
        selected = problem.horizon.select_days(
            self.days, self.except_days, _list_mix_window_days(problem)
        )
        days = [day for day in selected if day in problem.horizon.known_days]
        return days if days and days[-1] >= problem.start else []


def _list_mix_window_days(problem: Problem) -> list[date]:
    """Return the period's days, extended backwards to at least `WINDOW_DAYS`."""
    return list_days(min(problem.start, problem.end - (WINDOW_DAYS - 1) * DAY), problem.end)


def _compute_target_day_counts(problem: Problem, rule: Mix) -> dict[Person, dict[str, float]]:
    """Return by person and duty the target number of days, prorated by workdays present."""
    department = problem.department
    workdays = problem.horizon.known_days.intersection(
        problem.horizon.select_days(("workdays",), (), _list_mix_window_days(problem))
    )
    # A duty that is left to a later layer has no target yet.
    later_duties = {
        duty for duty in problem.coverage.unplanned_days if not problem.coverage.requirements[duty]
    }.intersection(duty for _, duty in problem.unplanned)
    targets = {}
    for person in rule.select_people(department):
        if mix := parse_duty_mix(person.columns.get(rule.column, "")):
            present_day_count = sum(
                not problem.time_off.is_away(person.name, day) for day in workdays
            )
            week_count = present_day_count / (7 - len(department.calendar.weekend))
            duties = sorted(
                (rule.select_duties(department) - later_duties)
                & department.qualified_duties[person.name]
            )
            targets[person] = {duty: round(mix.get(duty, 0) * week_count, 1) for duty in duties}
    return targets
