"""Stable keys, by which stored text and JSON refer to duties and people.

A key is the name under which its duty or person was first stored, with a suffix if that key was
taken. It never changes, so a rename updates one row and leaves all other stored data valid.
"""

from collections.abc import Collection, Iterable, Iterator
from itertools import count
from typing import NamedTuple

from sqlalchemy import select
from sqlalchemy.orm import Session

from radshift.storage.tables import DutyRow, PersonRow

_INACTIVE_SUFFIXES = {PersonRow: "left", DutyRow: "retired"}


class NameMap(dict[str, str]):
    """A mapping whose subscript returns a missing key unchanged, as it must for a tag."""

    def __missing__(self, key: str) -> str:
        return key


class KeyIndex(NamedTuple):
    """The one-to-one mapping between keys and current names, inactive rows included."""

    names: NameMap  # by key
    keys: NameMap  # by name


def get_key_index(session: Session, department: str, table: type[DutyRow | PersonRow]) -> KeyIndex:
    """Return the index of `table` in `department`, which is queried once per `session`."""
    if (table, department) not in session.info:
        query = select(table.key, table.name, table.active).where(table.department == department)
        rows = session.execute(query.order_by(table.id))
        names = NameMap(assign_labels(table, ((key, name, active) for key, name, active in rows)))
        keys = NameMap((name, key) for key, name in names.items())
        session.info[table, department] = KeyIndex(names, keys)
    index: KeyIndex = session.info[table, department]
    return index


def invalidate_key_index(
    session: Session, department: str, table: type[DutyRow | PersonRow]
) -> None:
    """Discards the cached index after rows of `table` were added, renamed or deactivated."""
    session.info.pop((table, department), None)


def assign_labels(
    table: type[DutyRow | PersonRow], rows: Iterable[tuple[str, str, bool]]
) -> dict[str, str]:
    """Return a unique name by key for `rows` of (key, name, active), given oldest first.

    An inactive row whose name is in use gets a suffix, as in "Ana Ruiz (left)".
    """
    keys: dict[str, str] = {}
    for key, name, _ in sorted(rows, key=lambda row: not row[2]):
        keys[find_unused_name(name, keys, _INACTIVE_SUFFIXES[table])] = key
    return {key: name for name, key in keys.items()}


def allocate_key(name: str, used_keys: set[str]) -> str:
    """Returns the key for a new row called `name`, and adds it to `used_keys`."""
    key = find_unused_name(name, used_keys, "new")
    used_keys.add(key)
    return key


def find_unused_name(name: str, used_names: Collection[str], suffix: str) -> str:
    """Return the first of "name", "name (suffix)", "name (suffix, 2)"... not in `used_names`."""

    def generate_candidates() -> Iterator[str]:
        yield from (name, f"{name} ({suffix})")
        yield from (f"{name} ({suffix}, {number})" for number in count(2))

    return next(candidate for candidate in generate_candidates() if candidate not in used_names)
