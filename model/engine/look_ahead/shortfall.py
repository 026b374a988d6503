"""A rule for too few people on some duties, which only the problems of a look-ahead hold."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

import numpy as np

from radshift.model.rules.base import RawViolation, Rule
from radshift.model.rules.formulation.builder import ConstraintBuilder
from radshift.model.rules.support.roster import Roster
from radshift.model.score import Level


class ShortfallCharge(NamedTuple):
    """A penalty for each person fewer than `headcount` on `day`."""

    day: date
    headcount: float  # fractional in a forecast
    level: Level
    penalty: float


class Shortfall(Rule):
    """Charges for too few people on the chosen duties, in steps that add up."""

    is_per_person = False

    steps: tuple[ShortfallCharge, ...]

    def add_rows(self, builder: ConstraintBuilder) -> None:
        if people := self.select_people(builder.department):
            days, headcount, levels, penalties = zip(*self.steps, strict=True)
            works = builder.build_works(people, self.select_duties(builder.department))
            present = works[:, builder.get_day_columns(days)].sum(axis=0)
            builder.add_constraints(
                self, present, headcount, under=(np.array(levels), np.array(penalties))
            )

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        duties, people = self.select_duties(roster.department), roster.select_people(self)
        worked = [set(roster.find_days_on(person.name, duties)) for person in people]
        for day, headcount, level, penalty in self.steps if worked else ():
            if (shortfall := headcount - sum(day in days for days in worked)) > 0:
                yield RawViolation(
                    "", (), (day,), shortfall, str(headcount), penalty=(level, penalty)
                )
