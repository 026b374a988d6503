"""Identifies the stored department of a directory, and raises an error if that is ambiguous.

The identity is the uuid in the directory's marker file. A directory has no marker if it is
read-only, was last served by release 0.2.0, or was moved without its hidden files. It is then
identified by its path or name, and only if its files agree.
"""

import shlex
from pathlib import Path

from sqlalchemy import select
from sqlalchemy.orm import Session

from radshift.config.directory_marker import MARKER_FILE, read_marker
from radshift.config.errors import InvalidInputError, quote_text
from radshift.config.folder import DepartmentConfig
from radshift.config.tables.sources import is_settings_file
from radshift.daemon.core.factory import hash_files
from radshift.storage.records import Repository
from radshift.storage.tables import DepartmentRow, PersonRow

MAX_KEY_LENGTH = 100


def get_default_key(directory: Path) -> str:
    """Return the key that a new department in `directory` gets."""
    return directory.name[:MAX_KEY_LENGTH]


def has_config(directory: Path) -> bool:
    """Return whether `directory` exists and holds a department.toml."""
    return any(is_settings_file(path.name) for path in directory.glob("*"))


def find_department(
    session: Session,
    database: Path,
    directory: Path,
    config: DepartmentConfig | None,
    *,
    allow_copy: bool = False,
) -> DepartmentRow | None:
    """Return the row of the department in `directory`, or None if it is a new department.

    `directory` is absolute, and `config` is its parsed files, or None if they are invalid. With
    `allow_copy`, a copy of a department's directory resolves to that department.

    Raises `InvalidInputError`, with the command that confirms a move, if that is ambiguous.
    """
    rows, marker = session.scalars(select(DepartmentRow)).all(), read_marker(directory)
    key = get_default_key(directory)

    def build_error(row: DepartmentRow, reason: str) -> InvalidInputError:
        command = ["radshift", "relocate", directory, "--department", row.key, "--db", database]
        return InvalidInputError.from_issue(
            directory,
            f"{reason}, so nothing was changed. If it is another department, give the directory a "
            f"name of its own and delete any {MARKER_FILE} in it. To make it the directory of "
            f"{quote_text(row.name)}, run: {shlex.join(map(str, command))}",
        )

    def is_only_directory(row: DepartmentRow) -> bool:
        # A database that was copied with its directory belongs to the copy.
        return allow_copy or database.resolve().parent == directory or _is_vacated(row, directory)

    for row in rows:
        if marker and row.uuid == marker.uuid:
            if is_only_directory(row):
                return row
            if config is None or row.name == config.department.name or row.key == key:
                raise build_error(row, f"is a copy of {row.directory}, which still exists")
    for row in rows:
        if row.directory == str(directory):
            if config is None or _has_same_staff(session, row, config):
                return row
            raise build_error(row, f"holds other staff than {quote_text(row.name)}, which was here")
    if config is None:
        return None
    for row in sorted(rows, key=lambda row: row.key != key):
        if row.key != key and (
            row.name != config.department.name or not _is_vacated(row, directory)
        ):
            continue
        has_same_staff = _has_same_staff(session, row, config)
        is_unchanged = row.digest == hash_files(config.files)
        is_similar = row.uuid is None and row.name == config.department.name and has_same_staff
        if (is_unchanged or is_similar) and is_only_directory(row):
            return row
        if row.key == key or has_same_staff:
            raise build_error(row, f"has the same name as the department in {row.directory}")
    return None


def _is_vacated(row: DepartmentRow, directory: Path) -> bool:
    """Return whether no directory other than `directory` still holds the department of `row`."""
    previous = Path(row.directory)
    marker = read_marker(previous)
    is_reused = marker is not None and row.uuid not in (None, marker.uuid)
    return previous == directory or is_reused or not has_config(previous)


def _has_same_staff(session: Session, row: DepartmentRow, config: DepartmentConfig) -> bool:
    """Whether `config` lists, by name or email, at least half of the stored department's staff."""
    names = {person.name for person in config.department.people}
    emails = {person.email.casefold() for person in config.department.people if person.email}
    staff = Repository(session, row.key).find_rows(PersonRow, PersonRow.active.is_(True))
    return 2 * sum(person.name in names or person.email in emails for person in staff) >= len(staff)
