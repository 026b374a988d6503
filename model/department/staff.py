"""The people of a department, their groups, requests and absences."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date, datetime, time
from functools import lru_cache
from typing import Literal

from radshift.model.department.calendar import list_days
from radshift.model.department.settings import Names, Settings
from radshift.model.department.versions import Versioned


@dataclass(frozen=True)
class Person:
    """One row of the staff table."""

    name: str
    email: str = ""
    role: Literal["", "chief", "deputy"] = ""
    fte: float = 1.0
    groups: frozenset[str] = frozenset()
    skills: frozenset[str] = frozenset()
    start: date | None = None
    end: date | None = None
    aliases: tuple[str, ...] = ()
    # The staff table's other filled cells by header, for rules that name a column.
    columns: Mapping[str, str] = field(default_factory=dict, hash=False)
    # FTE, and those of the other cells that hold a number.
    numbers: Mapping[str, float] = field(default_factory=dict, hash=False)
    phone: str = ""  # as written, for whoever has to call them
    # `fte`, `groups`, `skills`, `columns` and `numbers` by day. None: they never change.
    versions: "Versioned[Person] | None" = field(default=None, hash=False, repr=False)
    is_retired: bool = False  # listed only in past revisions of the staff table
    # The first and last day of each employment before `start`, from past revisions.
    past_employment: tuple[tuple[date, date], ...] = ()
    # The day on which they were removed from the staff table, if they were employed until then.
    removal_day: date | None = None

    def is_employed(self, day: date) -> bool:
        """Return whether `day` lies between `start` and `end`, or in `past_employment`."""
        if self.start and day < self.start:
            return any(first <= day <= last for first, last in self.past_employment)
        return day <= (self.end or day)

    def with_skill(self, skill: str) -> "Person":
        return self.map_versions(lambda person: replace(person, skills=person.skills | {skill}))

    def with_column(self, column: str, text: str) -> "Person":
        """Return a copy whose staff `column` holds `text` on every day."""
        return self.map_versions(lambda p: replace(p, columns={**p.columns, column: text}))

    def get_versions(self) -> "Versioned[Person]":
        """Return the person's values on every day, as people that have no dated values."""
        return self.versions or Versioned((), (self,))

    def get_version(self, day: date) -> "Person":
        """Return the person with the FTE, groups, skills and columns in force on `day`."""
        return self.versions.get_value(day) if self.versions else self

    def with_versions(self, changes: Iterable[tuple[date, "Person"]]) -> "Person":
        """Return a copy whose dated fields follow `changes`, which are `(first day, values)`."""
        versions = Versioned.from_changes(
            (
                day,
                replace(
                    self, versions=None, **{key: getattr(values, key) for key in _VERSIONED_FIELDS}
                ),
            )
            for day, values in changes
        )
        return replace(self, versions=versions) if versions.boundaries else versions.values[0]

    def map_versions(self, transform: Callable[["Person"], "Person"]) -> "Person":
        """Return `transform(self)`, with `transform` also applied to the values of every day."""
        if not self.versions:
            return transform(self)
        changes = ((day, transform(person)) for day, person in self.versions.list_changes())
        return transform(self).with_versions(changes)


_VERSIONED_FIELDS = ("fte", "groups", "skills", "columns", "numbers")


@lru_cache(maxsize=1024)
def parse_duty_mix(cell: str) -> Mapping[str, float]:
    """Parse a cell such as "Neuro: 2.5; Call: 0.4" as days a week by duty.

    Raise ValueError if it has another form.
    """
    mix = {}
    for part in filter(None, map(str.strip, re.split("[;\n]", cell))):
        match = re.fullmatch(r"(.+?) *: *([0-7]?[.,]\d+|[0-7])", part)
        if not match:
            raise ValueError(f'"{part}" is no duty with its days a week: write it as "Neuro: 2.5"')
        mix[match[1]] = float(match[2].replace(",", "."))
    return mix


class Group(Settings):
    """A [[group]]: a named set of people, which may be empty or chosen by staff columns."""

    name: str
    where: Mapping[str, float | str] = {}
    except_people: Names = ()

    def includes_person(self, person: Person) -> bool:
        if {person.name, *person.groups} & set(self.except_people):
            return False
        numbers = {**person.numbers, "FTE": person.fte}
        matches = [
            person.columns.get(column, "").casefold() == expected.casefold()
            if isinstance(expected, str)
            else numbers.get(column) == expected
            for column, expected in self.where.items()
        ]
        return self.name in person.groups or (bool(matches or self.except_people) and all(matches))


@dataclass(frozen=True)
class StaffRequest:
    """A person's request for each day from `first` to `last`.

    `leave`, `pin` and `never` are hard. `want` and `avoid` cost `weight` for each unmet day.
    """

    name: str
    first: date
    last: date
    kind: Literal["leave", "pin", "never", "want", "avoid"]
    duty: str = ""  # `want` and `avoid` may also name a tag, or nothing for any work
    weight: float = 1.0
    hours: tuple[time, time] | None = None  # it applies only to duties that overlap these
    weekdays: frozenset[int] = frozenset()  # it recurs on these, with Monday as 0; empty is all

    def list_days(self, first: date, last: date) -> list[date]:
        """Return the days from `first` to `last` to which the request applies."""
        days = list_days(max(self.first, first), min(self.last, last))
        return [day for day in days if not self.weekdays or day.weekday() in self.weekdays]


@dataclass(frozen=True)
class Absence:
    """An unplanned absence. Nobody pays it back, and no reason is ever recorded."""

    name: str
    first: date
    last: date
    hours: tuple[time, time] | None = None  # on each of those days; None is the whole day
    # When it became known. What was worked until then stands. None: before any of its duties.
    reported: datetime | None = field(default=None, compare=False)
    returned: datetime | None = field(default=None, compare=False)  # when a return ended it early
