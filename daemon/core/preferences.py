"""The preferences that people edit themselves, which override the configuration files.

An edit applies until a chief changes the same cell in the files: the last write wins.
"""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from radshift.model.department import Department
from radshift.model.rules.kinds.fair_revenue import FairRevenue
from radshift.model.rules.kinds.preference import Preference
from radshift.storage.keys import KeyIndex, NameMap
from radshift.storage.tables import PersonRow

MAX_CYCLE_DAYS = 56  # a longer cycle would not fit in a form


class EditablePreference(NamedTuple):
    """One editable preference: a ranked column of the staff table, or a day of the ideal cycle."""

    cell: str | int
    options: tuple[str, ...]

    @property
    def key(self) -> str:
        """Its label in the form, and its key in a person's stored edits."""
        return self.cell if isinstance(self.cell, str) else f"Day {self.cell} of the cycle"

    def get_value(self, department: Department, name: str) -> str:
        """Return the value that `department` has in this cell for the person `name`."""
        if isinstance(self.cell, str):
            return department.people_by_name[name].columns.get(self.cell, "")
        return _format_label(department.get_ideal_duties(name, self.cell))


def list_editable_preferences(department: Department) -> list[EditablePreference]:
    """Return the preferences that the rules of `department` read, each with its options.

    Sites are omitted, because people do not choose their site.
    """
    duties = [duty for duty in department.duties if not duty.pinned_only]
    duty_names = tuple(duty.name for duty in duties)
    options_by_cell: dict[str | int, tuple[str, ...]] = {}
    for rule in department.rules:
        if isinstance(rule, Preference):
            sites = {person.columns.get(rule.site or "") for person in department.people}
            tags = {tag for duty in duties for tag in duty.tags} - sites
            options_by_cell |= dict.fromkeys(rule.columns, (*sorted(tags), *duty_names))
        if isinstance(rule, FairRevenue) and department.calendar.cycle_days <= MAX_CYCLE_DAYS:
            configured_days = {day for _, day in department.ideal}
            days = sorted(configured_days) or range(1, department.calendar.cycle_days + 1)
            options_by_cell |= dict.fromkeys(
                days, (*duty_names, *_get_duty_combinations(department))
            )
    return [EditablePreference(cell, options) for cell, options in options_by_cell.items()]


def with_preferences(
    department: Department, rows: Iterable[PersonRow], duty_index: KeyIndex
) -> Department:
    """Return `department` with the preference edits in `rows` applied.

    An edit is ignored if its cell in the configuration files has changed since.
    """
    edited_rows = [row for row in rows if row.preferences and row.name in department.people_by_name]
    if not edited_rows:
        return department
    people, ideal = dict(department.people_by_name), dict(department.ideal)
    for preference in list_editable_preferences(department):
        for row in edited_rows:
            if preference.key not in row.preferences:
                continue
            configured, selected = (
                map_label(x, duty_index.names) for x in row.preferences[preference.key]
            )
            if configured != preference.get_value(department, row.name):
                continue
            if isinstance(preference.cell, str):
                people[row.name] = people[row.name].with_column(preference.cell, selected)
            elif selected in preference.options:
                ideal[row.name, preference.cell] = _get_duty_combinations(department).get(
                    selected, (selected,)
                )
            else:
                ideal.pop((row.name, preference.cell), None)
    return replace(department, people=tuple(people.values()), ideal=ideal)


def _get_duty_combinations(department: Department) -> dict[str, tuple[str, ...]]:
    """Return, by label, each combination of several duties that is someone's ideal day."""
    days = (department.get_ideal_duties(*cell) for cell in department.ideal)
    return {_format_label(duties): duties for duties in days if len(duties) > 1}


def map_label(label: str, names: NameMap) -> str:
    """Return `label` with each duty mapped by `names`: to stored keys, or back."""
    return names.get(label) or _format_label(tuple(names[duty] for duty in label.split(" + ")))


def _format_label(duties: tuple[str, ...]) -> str:
    return " + ".join(duties)
