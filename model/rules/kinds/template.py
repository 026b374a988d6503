"""`template`: people follow a repeating pattern of days, each from their own offset.

It does not apply on a person's days of leave, or on a day on which anyone is absent.
"""

from collections.abc import Iterator, Mapping
from datetime import date
from typing import Annotated

from pydantic import BeforeValidator, Field

from radshift.model.department.calendar import format_day
from radshift.model.department.formatting import format_count
from radshift.model.department.settings import wrap_single_value
from radshift.model.department.staff import Person
from radshift.model.problem import Problem
from radshift.model.rules.base import ConstraintBuilder, RawViolation, Roster, Rule
from radshift.model.rules.formulation.program import Measure, Term

OFF, ANY_WORK, OPEN = "off", "any", "?"


def _parse_pattern(value: object) -> object:
    """Split each text in `value` at commas, so that one text can hold a whole week."""
    lines = wrap_single_value(value)
    if not isinstance(lines, list | tuple) or not all(isinstance(text, str) for text in lines):
        return lines
    entries = (entry.strip() or OPEN for text in lines for entry in text.split(","))
    return [entry.lower() if entry.lower() in (OFF, ANY_WORK) else entry for entry in entries]


class Template(Rule):
    """Has people follow a rotating pattern of duties and days off."""

    requires_assignments = True
    is_local = True
    number_keys = ("position",)
    is_suspended_by_absence = True
    constrains_days_off = True
    key_examples = (
        'pattern = "Day, Day, Night, off", starts = 2027-01-04, stagger = 1',
        'pattern = "Day, Day, Night, off", starts = 2027-01-04, position = "Line"',
    )

    pattern: Annotated[tuple[str, ...], BeforeValidator(_parse_pattern)] = Field(
        min_length=1,
        max_length=732,
        description='For each day a duty, a tag, "any" for any work, "off", or "?" for either.',
    )
    starts: date = Field(description="A day on which the first person starts the pattern.")
    stagger: int = Field(
        default=0, ge=0, le=732, description="How many days further on each next person is."
    )
    position: str | None = Field(
        default=None, description="A staff column with how many days further on each person is."
    )

    def requirement(self) -> str:
        offset_clause = (
            f", each {format_count(self.stagger, 'day')} further on" if self.stagger else ""
        )
        offset_clause = (
            f', each as far on as "{self.position}" says' if self.position else offset_clause
        )
        length = format_count(len(self.pattern), "day")
        return (
            f"Their {self.duties_text} follows a pattern of {length} from {self.starts}"
            f"{offset_clause}: {', '.join(self.pattern)}."
        )

    def get_duty_references(self) -> Mapping[str, tuple[str, ...]]:
        selectors = (
            entry for entry in dict.fromkeys(self.pattern) if entry not in (OFF, ANY_WORK, OPEN)
        )
        return {**super().get_duty_references(), "pattern": tuple(selectors)}

    def add_rows(self, builder: ConstraintBuilder) -> None:
        for person in self.select_people(builder.department):
            requirements = list(self._list_requirements(builder.problem, person))
            assigned = builder.build_sums(
                [person], [[Term(Measure.from_duties(duties), d)] for d, _, duties in requirements]
            )
            expected = [entry != OFF for _, entry, _ in requirements]
            builder.add_constraints(self, assigned, low=expected, high=expected)

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        for person in roster.select_people(self):
            roster_line = roster.get_line(person.name)
            for day, entry, duties in self._list_requirements(roster.problem, person):
                if duties.isdisjoint(assigned := roster_line.get(day, ())) != (entry == OFF):
                    text = (
                        f"{person.name} has {' and '.join(sorted(assigned)) or 'no duty'} on "
                        f"{format_day(day)}, where the pattern says {entry}."
                    )
                    yield RawViolation(text, (person.name,), (day,))

    def _list_requirements(
        self, problem: Problem, person: Person
    ) -> Iterator[tuple[date, str, frozenset[str]]]:
        """Yield each day that constrains `person`, with the pattern entry and its duties."""
        department = problem.department
        offset = self.stagger * self.select_people(department).index(person)
        offset = int(person.numbers.get(self.position or "", offset))
        rule_duties = self.select_duties(department)
        days = self.select_period_days(problem)
        for day in problem.credit.filter_present_days(person.name, days):
            entry = self.pattern[((day - self.starts).days + offset) % len(self.pattern)]
            duties = rule_duties if entry in (OFF, ANY_WORK) else department.find_duties((entry,))
            is_applicable = entry == OFF or any(
                day in problem.coverage.requirements[duty]
                and not problem.time_off.is_barred(person.name, day, duty)
                for duty in duties
            )
            if is_applicable and day not in problem.credit.by_day:
                yield day, entry, duties
