"""The base class of `supervision`, `apart` and `together`, which defines shared locations."""

from collections.abc import Iterable
from datetime import date
from typing import ClassVar

from pydantic import Field

from radshift.model.department import Department
from radshift.model.department.formatting import format_list
from radshift.model.department.settings import Names
from radshift.model.department.staff import Person
from radshift.model.rules.base import RawViolation, Roster, Rule


class ColocationRule(Rule):
    """A rule on who works at one location on one day. A violation's subject is the location."""

    is_local = True
    is_per_person = False
    is_between_people = True
    duty_keys: ClassVar[tuple[str, ...]] = ("by",)

    same_duty: bool = Field(
        default=True, description="People meet only on the same duty; if not, on any of the duties."
    )
    by: Names = Field(default=(), description="Tags, such as sites, within which people meet.")

    def get_violation_subjects(self, violation: RawViolation) -> tuple[str, ...]:
        return (violation.subject,)

    def get_locations(self, department: Department) -> dict[str, frozenset[str]]:
        """Return the duties of each location, by its name."""
        if self.by or self.same_duty:
            return self.group_duties(department, self.by)
        return {self.duties_text: self.select_duties(department)}

    @property
    def location_phrase(self) -> str:
        """What counts as one location, as the end of a sentence."""
        if self.by:
            return f"within the same one of {format_list(self.by, 99)}"
        return "on the same duty" if self.same_duty else "on the same day"


def group_assignees_by_day(
    roster: Roster, people: Iterable[Person], duties: frozenset[str]
) -> dict[date, list[str]]:
    """Return by day the names of the `people` who have any of `duties`."""
    names_by_day: dict[date, list[str]] = {}
    for person in people:
        for day, assigned in roster.schedule.roster_lines.get(person.name, {}).items():
            if not assigned.isdisjoint(duties):
                names_by_day.setdefault(day, []).append(person.name)
    return names_by_day
