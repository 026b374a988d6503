"""Merges a department's stored revisions with its current files.

A revision stores the values that it replaced. The configuration of an earlier day is therefore the
current one with the later revisions undone, and without revisions it is the current one.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from typing import Any, NamedTuple
from uuid import uuid4

from radshift.daemon.core.config_values import SECTIONS, ValueChange, map_change_names
from radshift.model.department import Department
from radshift.model.department.calendar import DAY
from radshift.model.department.history import merge_history
from radshift.storage.records import Repository
from radshift.storage.tables import ConfigRevisionRow, DepartmentRow

# By section, entry and field, the value that held before some instant.
_OldValues = dict[str, dict[str, dict[str, Any]]]


class Revision(NamedTuple):
    """An edit of the configuration, under the current names of people and duties."""

    id: int
    effective_at: datetime
    changes: Sequence[ValueChange]


class ConfigHistory:
    """The configuration on every day, from the `current` one and its `revisions`, oldest first.

    Raises ValueError if corrections combine a duty's values into an invalid duty.
    """

    def __init__(self, current: Department, revisions: Sequence[Revision]) -> None:
        self.revisions = revisions
        self._current = current
        self._past = _rebuild_past_departments(current, revisions)
        self._last_days = [until.astimezone(current.zone).date() for until, _ in self._past]
        self._merged: dict[int, Department] = {}

    def get_department(self, first_day: date = date.min) -> Department:
        """Return the department with dated values that are valid from the day before `first_day`.

        Older values are omitted, as are duties and people that were retired earlier, so that the
        size of a problem does not grow with the department's age.
        """
        index = bisect_left(self._last_days, max(first_day, date.min + DAY) - DAY)
        if index not in self._merged:
            self._merged[index] = merge_history(self._current, self._past[index:])
        return self._merged[index]


def load_revisions(records: Repository) -> list[Revision]:
    """Return the department's revisions, oldest first."""
    revisions = []
    if rows := records.find_rows(ConfigRevisionRow):
        indexes = records.person_index, records.duty_index
        people, duties = ({k: n for k, n in index.names.items() if k != n} for index in indexes)
        for row in rows:
            changes = (ValueChange(*change) for change in row.changes["values"])
            named = [map_change_names(change, people, duties) for change in changes]
            revisions.append(Revision(row.id, row.effective_at, named))
    return revisions


def store_revision(
    records: Repository, changes: Iterable[ValueChange], author: str, now: datetime
) -> None:
    """Store `changes`, if there are any, as a revision that applies from `now`."""
    people, duties = records.person_index.keys, records.duty_index.keys
    if values := [map_change_names(change, people, duties) for change in changes]:
        row = ConfigRevisionRow(created_at=now, created_by=author, effective_at=now)
        row.changes = {"values": values}
        records.add(row)
    invalidate_history(records)


def invalidate_history(records: Repository) -> None:
    """Make every process load the department's revisions again."""
    records.session.get_one(DepartmentRow, records.department).history_etag = uuid4().hex


def _rebuild_past_departments(
    current: Department, revisions: Sequence[Revision]
) -> list[tuple[datetime, Department]]:
    """Return each earlier department with the instant until which it applied, oldest first."""
    old_values = _group_old_values(revisions)
    edited_entries = defaultdict(set)
    for revision in revisions:
        for change in revision.changes:
            edited_entries[change.section].add(change.entry)
    state = {s: dict(SECTIONS[s].dump(current, names)) for s, names in edited_entries.items()}
    past, department = [], current
    for until in sorted(old_values, reverse=True):
        for section, entries in old_values[until].items():
            for entry, fields in entries.items():
                merged = state[section].get(entry, {}) | fields
                state[section][entry] = {k: v for k, v in merged.items() if v is not None}
            restored = {entry: state[section][entry] for entry in entries}
            department = SECTIONS[section].load(department, restored)
        past.append((until, department))
    return past[::-1]


def _group_old_values(revisions: Sequence[Revision]) -> dict[datetime, _OldValues]:
    """Return, by instant, the values that were replaced at it.

    A revision that a correction has moved before an older one overrides that one's values, in the
    fields that both set.
    """
    old_values: dict[datetime, _OldValues] = defaultdict(
        lambda: defaultdict(lambda: defaultdict(dict))
    )
    overridden_at: dict[tuple[str, str, str], datetime] = {}
    for _, effective_at, changes in reversed(revisions):
        for section, entry, field, old, _ in changes:
            until = min(effective_at, overridden_at.get((section, entry, field), effective_at))
            overridden_at[section, entry, field] = until
            old_values[until][section][entry][field] = old
    return old_values
