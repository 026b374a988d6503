"""Synchronises the database with a department's directory.

An invalid edit is reported to the chiefs, and the last valid configuration stays active.
"""

import logging
import os
import time
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from sqlalchemy.orm import Session

from radshift.config.editing.propagation import complete_renames
from radshift.config.errors import InvalidInputError
from radshift.config.folder import DepartmentConfig, load_config, read_config_files
from radshift.config.tables.sources import is_config_file
from radshift.config.writing.files import write_files
from radshift.daemon.core.factory import (
    CONFIG_CACHE_KEY,
    UnitOfWorkFactory,
    hash_files,
    store_config,
)
from radshift.daemon.core.renaming import NameMapper
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.repairs.disruptions import (
    Snapshot,
    handle_input_change,
    handle_unknown_change,
)
from radshift.daemon.features.setup.department_identity import find_department
from radshift.daemon.features.setup.identity import update_identities
from radshift.daemon.features.setup.revisions import record_revision
from radshift.daemon.features.setup.validation import find_loss_of_chief, require_installed_solver
from radshift.model.department.formatting import format_list
from radshift.model.messages.setup import ConfigRejected, RuleWarningsRaised
from radshift.storage.tables import DepartmentRow

log = logging.getLogger(__name__)

REREAD_SECONDS = 60  # whatever the files' times say, which a network share may report late
CONFIG_CHANGED_REASON = "the department's folder has changed"
NO_CHIEF_TEXT = (
    "After an edit of the staff table the department has, or will have, no chief. "
    'Please put "chief" in the Role column of someone who has no End date.'
)


def replace_unreadable_config(
    uow_factory: UnitOfWorkFactory, session: Session, row: DepartmentRow, config: DepartmentConfig
) -> None:
    """Activate `config` in place of stored files that this release cannot parse."""
    store_config(row, config)
    uow = uow_factory.create_uow(session, row.key, config)
    _apply_config_edit(uow, None, "the folder")
    handle_unknown_change(uow, CONFIG_CHANGED_REASON)


def activate_config(uow: UnitOfWork, config: DepartmentConfig, actor_name: str) -> None:
    """Store and activate the edited `config`, and handle its effects on the published days."""
    before = Snapshot.capture(uow) if uow.config.department != config.department else None
    store_config(uow.row, config)
    uow.cache.get_or_compute(
        CONFIG_CACHE_KEY, uow.row.digest, lambda: config
    )  # so that it is not parsed again
    new_uow = uow.with_config(config)
    renames = _apply_config_edit(new_uow, uow.config, actor_name)
    record_revision(new_uow, renames.map_names(uow.config.department), actor_name)
    if before:
        handle_input_change(new_uow, before.apply_renames(renames), CONFIG_CHANGED_REASON)


def _apply_config_edit(
    uow: UnitOfWork, old_config: DepartmentConfig | None, actor_name: str
) -> NameMapper:
    """Audit the change from `old_config`, synchronise people and duties, and return the renames."""
    files, old_files = uow.config.files, old_config.files if old_config else {}
    changed = (name for name in {*old_files, *files} if old_files.get(name) != files.get(name))
    uow.add_audit_entry(actor_name, f"Changed {', '.join(sorted(changed))}")
    old_warnings = {warning.text for warning in old_config.warnings} if old_config else set()
    if new_warnings := [
        str(warning) for warning in uow.config.warnings if warning.text not in old_warnings
    ]:
        uow.notifier.notify_chiefs(RuleWarningsRaised(new_warnings))
    if old_config and find_loss_of_chief(old_config.department, uow.config.department, uow.today):
        # The edit stays in force: whoever can edit the files is not locked out, and a leaver is.
        uow.notifier.notify(uow.people.filter_by_role("chief", "deputy"), NO_CHIEF_TEXT)
    return update_identities(uow, old_config.department if old_config else None)


class DirectoryWatcher:
    """Polls one department's directory for edits."""

    def __init__(self, uow_factory: UnitOfWorkFactory, key: str) -> None:
        self._uow_factory, self._key = uow_factory, key
        self._last_digest = ""
        self._directory: Path | None = None
        self._file_stats: object = None  # of the files, just before they were last read
        self._trusted_until = 0.0  # on the monotonic clock; until then, equal stamps mean no edit

    def poll_directory(self, *, immediately: bool = False) -> None:
        """Activate the directory's files if they have changed, or report why they are invalid.

        A file may be partly written, so unless `immediately` is set an edit counts only when two
        consecutive calls have seen it. Files whose sizes and times are unchanged are not read.
        """
        file_stats = _read_file_stats(self._directory) if self._directory else None
        is_unchanged = file_stats is not None and file_stats == self._file_stats
        if is_unchanged and not immediately and time.monotonic() < self._trusted_until:
            return
        self._file_stats, self._trusted_until = file_stats, 0
        with self._uow_factory.database.begin_read() as session:
            row = session.get_one(DepartmentRow, self._key)
        self._directory = Path(row.directory)
        try:
            files, read_error = read_config_files(self._directory), None
        except InvalidInputError as error:
            files, read_error = {"": str(error).encode()}, error
        digest, last_digest = hash_files(files), self._last_digest
        self._last_digest = digest
        is_stable = immediately or digest == last_digest
        is_handled = digest == (row.refused_digest or row.digest)
        if is_unchanged and is_handled:
            self._trusted_until = time.monotonic() + REREAD_SECONDS
        if is_handled or not is_stable:
            return
        try:
            if read_error:
                raise read_error
            config = self._load_with_renames(self._directory, files)
            self._validate_edit(self._directory, config)
        except InvalidInputError as error:
            with self._uow_factory.begin_write(self._key) as uow:
                _reject_edit(uow, digest, error)
            return
        with self._uow_factory.begin_write(self._key) as uow:
            if uow.row.digest != row.digest:  # another process was quicker
                return
            if uow.row.refused_digest:
                uow.notifier.notify_chiefs(
                    "The department's folder is in order again, and in force."
                )
            uow.row.refused_digest = None
            if updated := sorted(name for name in files if files[name] != config.files[name]):
                uow.notifier.notify_chiefs(
                    f"After a rename, I have updated the names in {format_list(updated)}."
                )
            if digest != row.digest:
                activate_config(uow, config, "the folder")

    def _validate_edit(self, directory: Path, config: DepartmentConfig) -> None:
        """Raise `InvalidInputError` if `config` is another department's or selects a missing
        solver.
        """
        with self._uow_factory.begin_read(self._key) as uow:
            database = self._uow_factory.database.path
            if find_department(uow.records.session, database, directory, config) is not uow.row:
                raise InvalidInputError.from_issue(
                    directory, "now holds another department's files"
                )
            require_installed_solver(uow.config.department, config.department)

    def _load_with_renames(self, directory: Path, files: Mapping[str, bytes]) -> DepartmentConfig:
        """Load `files`. If they rename a duty or person, first update its references on disk.

        Files that the update does not make valid, or that cannot be written, are loaded as they
        are.
        """
        with suppress(InvalidInputError):
            with self._uow_factory.begin_read(self._key) as uow:
                old = uow.config
            updated = complete_renames(old, files)
            if changed := {name: data for name, data in updated.items() if data != files[name]}:
                config = load_config(updated)
                if read_config_files(directory) == files:
                    write_files(directory, changed)
                    return config
        return load_config(files)


def _read_file_stats(directory: Path) -> dict[str, tuple[int, ...]] | None:
    """Return the inode, size and times of each file in `directory`, or None if it is unreadable."""
    try:
        with os.scandir(directory) as files:
            stats = {file.name: file.stat() for file in files if is_config_file(file.name)}
    except OSError:
        return None
    return {n: (s.st_ino, s.st_size, s.st_mtime_ns, s.st_ctime_ns) for n, s in stats.items()}


def _reject_edit(uow: UnitOfWork, digest: str, error: InvalidInputError) -> None:
    """Notify the chiefs of an invalid edit, and store its `digest` so that this happens once."""
    log.warning(
        "%s: %d issues in the folder, so the last good one stays", uow.row.key, len(error.issues)
    )
    uow.row.refused_digest = digest
    uow.notifier.notify_chiefs(ConfigRejected(uow.row.name, [str(issue) for issue in error.issues]))
