"""`cost`: the cost of using someone, in objective units or in changes of a repair."""

from collections.abc import Iterator
from datetime import date
from typing import Self

import numpy as np
from pydantic import Field, model_validator

from radshift.model.department.calendar import format_day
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
from radshift.model.rules.support.limits import Limit, resolve_limit
from radshift.model.score import Level

LAST_RESORT_CHANGE_COUNT = 100  # more than in any repair that a chief would approve


class Cost(Rule):
    """Puts a price on each day that someone works, or keeps them as a last resort."""

    is_objective = True
    number_keys = ("each", "changes")
    adds_to_change_count = True
    key_examples = ("each = 400, changes = 2", "last_resort = true")

    each: Limit | None = Field(
        default=None, description="The price of each day's work, or a staff column that has it."
    )
    changes: Limit | None = Field(
        default=None,
        description="How many more changes a repair makes to spare them a day, or a staff column.",
    )
    last_resort: bool = Field(default=False, description="They work only to prevent a gap.")

    @model_validator(mode="after")
    def _validate_cost(self) -> Self:
        if self.each is None and self.changes is None and not self.last_resort:
            raise ValueError("give each, changes or last_resort = true")
        if self.last_resort and self.changes is not None:
            raise ValueError("a last resort outranks any changes: remove changes")
        return self

    def requirement(self) -> str:
        parts = [] if self.each is None else [f"costs {_format_limit(self.each)}"]
        parts += (
            []
            if self.changes is None
            else [f"weighs as much as {_format_limit(self.changes)} changes"]
        )
        parts += ["is a last resort"] if self.last_resort else []
        return f"Each day of {self.duties_text} {' and '.join(parts)}."

    def add_rows(self, builder: ConstraintBuilder) -> None:
        problem, people = builder.problem, self.select_people(builder.department)
        works = builder.build_works(people, self.select_duties(builder.department))
        daily_costs = np.array(
            [resolve_limit(self.each, person) or 0 for person in people], dtype=float
        )
        days = builder.get_day_columns(self.select_period_days(problem))
        builder.add_cost(works[:, days] * daily_costs[:, None])
        for row, person in enumerate(people):
            if changes := self._get_change_weight(person):
                days = builder.get_day_columns(self._list_unbooked_days(problem, person))
                builder.add_constraints(
                    self, works[row, days], high=0, over=(Level.CHANGES, changes)
                )

    def cost(self, roster: Roster) -> float:
        problem, duties = roster.problem, self.select_duties(roster.department)
        days = set(self.select_period_days(problem))
        return sum(
            (resolve_limit(self.each, person) or 0)
            * len(roster.find_days_on(person.name, duties) & days)
            for person in self.select_people(roster.department)
        )

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        duties = self.select_duties(roster.department)
        for person in roster.select_people(self):
            if changes := self._get_change_weight(person):
                worked_days = roster.find_days_on(person.name, duties)
                for day in worked_days.intersection(
                    self._list_unbooked_days(roster.problem, person)
                ):
                    assigned = " and ".join(sorted(roster.get_line(person.name)[day] & duties))
                    text = f"{person.name} is called on for {assigned} on {format_day(day)}."
                    yield RawViolation(
                        text, (person.name,), (day,), penalty=(Level.CHANGES, changes)
                    )

    def _get_change_weight(self, person: Person) -> float:
        return (
            LAST_RESORT_CHANGE_COUNT
            if self.last_resort
            else resolve_limit(self.changes, person) or 0
        )

    def _list_unbooked_days(self, problem: Problem, person: Person) -> list[date]:
        """Return the mutable days on which `person` is not published or, in a plan, pinned."""
        duties = self.select_duties(problem.department)
        booked = problem.repair.baseline.assignments if problem.is_repair else problem.requests.pins
        return [
            day
            for day in self.select_period_days(problem)
            if day >= problem.cutoff.first_mutable_day
            and all((day, duty, person.name) not in booked for duty in duties)
        ]

    def find_warnings(self, selection: RuleSelection) -> Iterator[RuleWarning]:
        if not (self.each or self.changes or self.last_resort):
            yield RuleWarning(
                "kind", "costs nothing: give each a price, or write last_resort = true"
            )


def _format_limit(limit: Limit) -> str:
    return f'their "{limit}"' if isinstance(limit, str) else f"{limit:g}"
