"""Registers a department's directory in the database, and loads its edits."""

import logging
from contextlib import suppress
from pathlib import Path
from uuid import uuid4

from sqlalchemy import select
from sqlalchemy.orm import Session

from radshift.config.directory_marker import DirectoryMarker, read_marker, write_marker
from radshift.config.errors import InvalidInputError, quote_text, suggest_correction
from radshift.config.folder import DepartmentConfig, load_folder
from radshift.daemon import DEFAULT_PORT
from radshift.daemon.core.factory import UnitOfWorkFactory, hash_files, store_config
from radshift.daemon.core.links import issue_links
from radshift.daemon.features.setup.department_identity import find_department, get_default_key
from radshift.daemon.features.setup.directory_sync import activate_config, replace_unreadable_config
from radshift.daemon.features.setup.validation import find_missing_solver, require_installed_solver
from radshift.storage.people import synchronise_people
from radshift.storage.tables import DepartmentRow

log = logging.getLogger(__name__)


def open_department(
    uow_factory: UnitOfWorkFactory, directory: Path, *, is_daemon: bool = True
) -> str:
    """Register `directory` in the database, or load its edits, and return the department's key.

    With `is_daemon`, the database becomes the default for commands on `directory`. Raises
    `InvalidInputError` if the files are invalid and no valid version is stored, or if the identity
    is ambiguous.
    """
    directory, database = directory.resolve(), uow_factory.database.path.resolve()
    try:
        config = load_folder(directory)
    except InvalidInputError:
        with uow_factory.database.begin_write() as session:
            if row := find_department(session, database, directory, None):
                row.directory = str(directory)
                issue_links(uow_factory.create_uow(session, row.key))
                return row.key
        raise
    for warning in config.warnings:
        log.warning("Note: %s", warning)
    with uow_factory.database.begin_write() as session:
        row = find_department(session, database, directory, config)
        row = row or _add_department(uow_factory, session, directory, config)
        if _selects_missing_solver(uow_factory, session, row, config):
            issue_links(
                uow_factory.create_uow(session, row.key)
            )  # the watch of the directory reports the edit
        else:
            apply_config(uow_factory, session, row, config)
        _bind_directory(session, row, directory, database if is_daemon else None)
        return row.key


def relocate_department(uow_factory: UnitOfWorkFactory, key: str, directory: Path) -> None:
    """Make `directory` the directory of the department `key`, and load its files."""
    directory, config = directory.resolve(), load_folder(directory)
    with uow_factory.database.begin_write() as session:
        rows = {row.key: row for row in session.scalars(select(DepartmentRow))}
        if key not in rows:
            raise InvalidInputError.from_issue(
                "--department", f"{quote_text(key)} is not stored: {suggest_correction(key, rows)}"
            )
        row, marker = rows.pop(key), read_marker(directory)
        for other in rows.values():
            if other.directory == str(directory) and marker and marker.uuid == other.uuid:
                raise InvalidInputError.from_issue(
                    directory, f"is the directory of {quote_text(other.name)}"
                )
        apply_config(uow_factory, session, row, config)
        audit_entry = f"Moved the directory from {row.directory} to {directory}"
        uow_factory.create_uow(session, key).add_audit_entry("the command line", audit_entry)
        # A new uuid, so that the previous directory can never pass for a move back.
        marker = DirectoryMarker(
            str(uuid4()), str(directory), str(uow_factory.database.path.resolve())
        )
        row.directory = marker.directory
        row.uuid = marker.uuid if write_marker(directory, marker) else None


def apply_config(
    uow_factory: UnitOfWorkFactory, session: Session, row: DepartmentRow, config: DepartmentConfig
) -> None:
    """Activate `config` in the department of `row`, if it differs from the stored files."""
    is_edited = row.digest != hash_files(config.files)
    try:
        uow = uow_factory.create_uow(session, row.key, None if is_edited else config)
    except InvalidInputError:  # stored by a release that accepted what this one does not
        replace_unreadable_config(uow_factory, session, row, config)
        return
    issue_links(uow)
    if is_edited:
        activate_config(uow, config, "the folder")


def _selects_missing_solver(
    uow_factory: UnitOfWorkFactory, session: Session, row: DepartmentRow, config: DepartmentConfig
) -> bool:
    """Return whether `config` replaces the stored solver by one that is not installed."""
    if row.digest != hash_files(config.files):
        with suppress(InvalidInputError):
            previous = uow_factory.create_uow(session, row.key).config.department
            return bool(find_missing_solver(previous, config.department))
    return False


def _add_department(
    uow_factory: UnitOfWorkFactory, session: Session, directory: Path, config: DepartmentConfig
) -> DepartmentRow:
    require_installed_solver(None, config.department)
    row = DepartmentRow(key=get_default_key(directory), directory=str(directory))
    row.address = f"http://127.0.0.1:{DEFAULT_PORT}"  # until a daemon says otherwise
    store_config(row, config)
    session.add(row)
    synchronise_people(
        uow_factory.create_uow(session, row.key, config).records, config.department.people
    )
    return row


def _bind_directory(
    session: Session, row: DepartmentRow, directory: Path, database: Path | None
) -> None:
    """Give `row` and `directory` the same uuid, and records any `database` in the marker.

    A marker's uuid is kept unless another row has it, since another database may know it too.
    """
    marker = read_marker(directory)
    other_uuids = session.scalars(select(DepartmentRow.uuid).where(DepartmentRow.key != row.key))
    if marker is None or marker.uuid in set(other_uuids):
        marker = DirectoryMarker(row.uuid or str(uuid4()))
    if database:
        marker = DirectoryMarker(marker.uuid, str(directory), str(database))
    row.directory = str(directory)
    row.uuid = marker.uuid if write_marker(directory, marker) else row.uuid
