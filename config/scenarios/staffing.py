"""A scenario's staff changes: hires, removals, and changes of skills, groups or FTE."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any, Self

from pydantic import NonNegativeFloat, model_validator

from radshift.config.errors import quote_text
from radshift.config.io.names import NameMatcher
from radshift.config.io.words import Vocabulary
from radshift.model.department import Department
from radshift.model.department.settings import Names, Settings
from radshift.model.department.staff import Person


class StaffChange(Settings):
    """One change to the staff. Without `hire` or `people` it applies to everyone."""

    hire: str | None = None  # the name of someone new
    like: str | None = None  # whose row they start from
    people: Names = ()
    remove: bool = False
    skills: Names = ()  # these two are added to those they have
    groups: Names = ()
    drop: Names = ()  # skills and groups taken away
    fte: NonNegativeFloat | None = None
    columns: Mapping[str, float | str] = {}

    @model_validator(mode="after")
    def _validate_selection(self) -> Self:
        if self.hire and (self.people or self.remove):
            raise ValueError("hire can't go with people or remove: give each its own entry")
        if self.like and not self.hire:
            raise ValueError('like needs someone new: add hire = "a name"')
        if self.remove and not self.people:
            raise ValueError('say who goes: add people = ["a name or group"]')
        return self

    def apply_to(self, department: Department) -> Department:
        """Return `department` with this change, or raise ValueError if the change is invalid."""
        if self.hire:
            department = self._add_hire(department, self.hire)
        selected_names = {self.hire} if self.hire else self._select_names(department)
        if self.remove:
            return replace(
                department,
                people=tuple(p for p in department.people if p.name not in selected_names),
                requests=tuple(r for r in department.requests if r.name not in selected_names),
            )
        people = (
            p.map_versions(partial(self._update_person, department))
            if p.name in selected_names
            else p
            for p in department.people
        )
        return replace(department, people=tuple(people))

    def _add_hire(self, department: Department, name: str) -> Department:
        """Return `department` with the new person `name`, a copy of `self.like` if that is set."""
        if name in department.people_by_name:
            raise ValueError(f"{quote_text(name)} is on the staff already: choose another name")
        template = (
            department.people_by_name[NameMatcher(department.people).resolve_name(self.like)]
            if self.like
            else None
        )
        row = template or Person(name, numbers={"FTE": 1})
        hired = replace(row, name=name, email="", role="", aliases=(), start=None, end=None)
        revenue: dict[Any, float]
        revenue = {(name, *k[1:]): v for k, v in department.revenue.items() if k[0] == row.name}
        ideal = {
            (name, day): v
            for (person_name, day), v in department.ideal.items()
            if person_name == row.name
        }
        return replace(
            department,
            people=(*department.people, hired),
            revenue={**department.revenue, **revenue},
            ideal={**department.ideal, **ideal},
        )

    def _select_names(self, department: Department) -> set[str]:
        words = Vocabulary(
            "person or group", [*department.people_by_name, *_list_labels(department)]
        )
        selectors = tuple(map(words.resolve_word, self.people))
        return {
            p.name for p in (department.find_people(selectors) if selectors else department.people)
        }

    def _update_person(self, department: Department, person: Person) -> Person:
        labels = Vocabulary("skill or group", _list_labels(department))
        headers = Vocabulary("staff column", (c for p in department.people for c in p.columns))
        dropped = set(map(labels.resolve_word, self.drop))
        cells = {headers.resolve_word(column): cell for column, cell in self.columns.items()}
        fte = person.fte if self.fte is None else self.fte
        numbers = {column: n for column, n in person.numbers.items() if column not in cells}
        numbers |= {column: cell for column, cell in cells.items() if not isinstance(cell, str)}
        texts = {c: cell if isinstance(cell, str) else f"{cell:g}" for c, cell in cells.items()}
        return replace(
            person,
            skills=person.skills.union(map(labels.resolve_word, self.skills)) - dropped,
            groups=person.groups.union(map(labels.resolve_word, self.groups)) - dropped,
            fte=fte,
            columns={**person.columns, **texts},
            numbers=numbers | {"FTE": fte},
        )


def _list_labels(department: Department) -> list[str]:
    staff_labels = (
        label for person in department.people for label in (*person.skills, *person.groups)
    )
    required = (label for duty in department.duties for label in duty.requires)
    return sorted({*staff_labels, *required, *(group.name for group in department.groups)})
