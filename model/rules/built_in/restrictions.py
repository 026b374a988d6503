"""Staff requests of kind `never`, which forbid duties on some days as strictly as leave."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from radshift.model.department.calendar import format_day
from radshift.model.rules.base import ConstraintBuilder, RawViolation, Roster, Rule

RESTRICTIONS = "Restrictions"


class Restrictions(Rule):
    """Keeps people from the duties that their `never` requests name."""

    is_relaxable = False

    def format_description(self) -> str:
        return 'Nobody has a duty against a request of the kind "never".'

    def add_rows(self, builder: ConstraintBuilder) -> None:
        cells_by_duties = defaultdict(list)
        for (name, day), duties in builder.context.restricted_duties.items():
            cells_by_duties[duties].append((name, day))
        for duties, forbidden in cells_by_duties.items():
            names, days = zip(*forbidden, strict=True)
            works = builder.build_works(
                [builder.department.people_by_name[name] for name in names], duties
            )
            builder.add_constraints(
                self, works[np.arange(len(names)), builder.get_day_columns(days)], high=0
            )

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        forbidden = roster.context.restricted_duties
        names = {person.name for person in roster.select_people(self)} if forbidden else set()
        for (name, day), duties in forbidden.items():
            if name in names and (
                assigned := duties.intersection(roster.get_line(name).get(day, ()))
            ):
                text = f"{name} may not have {' or '.join(sorted(assigned))} on {format_day(day)}."
                yield RawViolation(text, (name,), (day,))
