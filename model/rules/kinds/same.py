"""`same`: stay on one duty, or within one of some tags, from a selected day to the next.

A change into or out of a day on which the person is out or stands in is excused.
"""

from collections.abc import Iterator

import numpy as np
from pydantic import Field

from radshift.model.department.calendar import DAY, format_day
from radshift.model.department.formatting import format_list
from radshift.model.department.settings import Names
from radshift.model.department.staff import Person
from radshift.model.rules.base import (
    ConstraintBuilder,
    RawViolation,
    Roster,
    Rule,
    RuleSelection,
    RuleWarning,
)
from radshift.model.rules.formulation.linear import Ints, LinearExpression


class Same(Rule):
    """Forbids a change of duty, or of tag in `by`, from one day to the next."""

    is_local = True
    reads_adjacent_days = True
    duty_keys = ("by",)
    is_suspended_by_absence = True
    is_duty_symmetric = True
    key_examples = ('by = ["Main", "Annex"]',)

    by: Names = Field(default=(), description="Tags within one of which people stay.")

    def requirement(self) -> str:
        same = f"one of {format_list(self.by, 8)}" if self.by else "duty"
        return f"Two days of {self.duties_text} in a row stay on the same {same}."

    def add_rows(self, builder: ConstraintBuilder) -> None:
        people, days = self.select_people(builder.department), builder.get_rule_columns(self)
        next_day = builder.build_works(people, self.select_duties(builder.department)).shift(1)
        if excused := builder.build_excused(people):
            next_day -= excused + excused.shift(1)
        for works, person_indices in self._build_class_indicators(builder, people):
            builder.add_constraints(
                self, (works + next_day[person_indices] - works.shift(1))[:, days], high=1
            )

    def _build_class_indicators(
        self, builder: ConstraintBuilder, people: list[Person]
    ) -> Iterator[tuple[LinearExpression, Ints]]:
        """Yield by day whether a person works in a class, and the person's index in `people`."""
        department = builder.department
        classes = self.group_duties(department, self.by)
        if self.by:
            for duties in classes.values():
                yield builder.build_works(people, duties), np.arange(len(people))
            return
        person_rows = np.array(
            [department.person_indices[person.name] for person in people], dtype=np.int64
        )
        columns = np.array([builder.cells.sets.column[duty] for duty in classes], dtype=np.int64)
        duty_indices, indices = np.nonzero(builder.possible_assignees[person_rows][:, columns].T)
        pairs = person_rows[indices, None], columns[duty_indices, None]
        yield (
            builder.build_indicators(
                *pairs, builder.get_day_columns(builder.problem.horizon.days), span=1
            ),
            indices,
        )

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        duties = self.select_duties(roster.department)
        classes = self.group_duties(roster.department, self.by)
        selected, scheduled_days = (
            set(self.select_horizon_days(roster.problem)),
            roster.problem.horizon.known_days,
        )
        for person in roster.select_people(self):
            roster_line, worked_days = (
                roster.get_line(person.name),
                roster.find_days_on(person.name, duties) & scheduled_days,
            )
            worked_days -= roster.find_excused_days(person.name)
            for day in worked_days & selected:
                if day + DAY not in worked_days or roster_line[day] == roster_line[day + DAY]:
                    continue
                for name, members in classes.items():
                    if roster_line[day] & members and not roster_line[day + DAY] & members:
                        new_duties = " and ".join(sorted(roster_line[day + DAY] & duties))
                        text = (
                            f"{person.name} changes from {name} to "
                            f"{new_duties} on {format_day(day + DAY)}."
                        )
                        yield RawViolation(text, (person.name,), (day, day + DAY), subject=name)

    def find_warnings(self, selection: RuleSelection) -> Iterator[RuleWarning]:
        if len(selection.duties) == 1:
            hint = 'to keep someone on it, write kind = "run" with a min, or kind = "block"'
            yield RuleWarning(
                "duties", f"can never bind, since it has only one duty to choose from: {hint}"
            )
