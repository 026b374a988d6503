"""`together`: where one of these people works, the others do too, unless they are unavailable."""

from collections.abc import Iterator
from datetime import date
from itertools import permutations

from radshift.model.department.calendar import format_day
from radshift.model.department.staff import Person
from radshift.model.problem import Problem
from radshift.model.rules.base import (
    ConstraintBuilder,
    RawViolation,
    Roster,
    RuleSelection,
    RuleWarning,
)
from radshift.model.rules.kinds.between_people import ColocationRule
from radshift.model.rules.support.selection import (
    get_max_headcount,
)


class Together(ColocationRule):
    """Has people work together or not at all."""

    requires_assignments = True
    key_examples = ('people = ["Ana", "Ben"], same_duty = false, by = ["Main", "Annex"]',)

    def requirement(self) -> str:
        return f"When one of them has {self.duties_text}, the others work {self.location_phrase}."

    def add_rows(self, builder: ConstraintBuilder) -> None:
        for person, partner in permutations(self.select_people(builder.department), 2):
            days = builder.get_day_columns(self._list_required_days(builder.problem, partner))
            for location, duties in self.get_locations(builder.department).items():
                works = builder.build_works([person, partner], duties)[:, days]
                builder.add_constraints(
                    self,
                    works[0] - works[1],
                    high=0,
                    subject=_format_subject(location, person, partner),
                )

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        for person, partner in permutations(roster.select_people(self), 2):
            days = set(self._list_required_days(roster.problem, partner))
            for location, duties in self.get_locations(roster.department).items():
                alone = roster.find_days_on(person.name, duties) - roster.find_days_on(
                    partner.name, duties
                )
                for day in alone & days:
                    text = (
                        f"{person.name} has {location} on {format_day(day)} without {partner.name}."
                    )
                    subject = _format_subject(location, person, partner)
                    yield RawViolation(text, (person.name, partner.name), (day,), subject=subject)

    def _list_required_days(self, problem: Problem, person: Person) -> list[date]:
        """Return the days on which `person` must work with the others."""
        duties = self.select_duties(problem.department)
        return problem.credit.filter_present_days(
            person.name, self.select_period_days(problem), duties
        )

    def find_warnings(self, selection: RuleSelection) -> Iterator[RuleWarning]:
        count = len(selection.people)
        if count == 1:
            yield RuleWarning("people", "can never bind: name at least two in people")
        elif (
            self.same_duty and not self.by and max(map(get_max_headcount, selection.duties)) < count
        ):
            reason = f"no duty takes {count} people"
            yield RuleWarning(
                "kind", f"keeps them off {self.duties_text}, since {reason}: add same_duty = false"
            )


def _format_subject(location: str, person: Person, partner: Person) -> str:
    return f"{location}: {person.name}, {partner.name}"
