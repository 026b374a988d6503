"""Backs up a database while it is in use, and restores a backup."""

import os
import shutil
import sqlite3
from contextlib import closing, suppress
from datetime import UTC, date, datetime
from pathlib import Path

from radshift.storage.schema import UnusableDatabaseError, open_read_only, read_schema_revision

MAX_DAILY_BACKUPS = 14
RESTORE_ID_GAP = 100_000


def get_backup_directory(database: Path) -> Path:
    return database.with_name(f"{database.name}.backups")


def build_backup_path(database: Path, label: str) -> Path:
    """Return a new path in the backup directory of `database`, named by `label` and the time."""
    return get_backup_directory(database) / f"{label}-{datetime.now(UTC):%Y%m%dT%H%M%S.%f}.db"


def list_daily_backups(database: Path) -> list[Path]:
    """Return the daily backups, oldest first.

    They are sorted by when they were written, since a clock that once jumped ahead leaves wrong
    names.
    """
    return sorted(
        get_backup_directory(database).glob("daily-*.db"), key=lambda b: b.stat().st_mtime_ns
    )


def create_daily_backup(database: Path, today: date) -> None:
    """Create the backup for `today` unless it exists, and keep only `MAX_DAILY_BACKUPS`."""
    target = get_backup_directory(database) / f"daily-{today}.db"
    if not target.exists():
        create_backup(database, target)
        for expired_backup in list_daily_backups(database)[:-MAX_DAILY_BACKUPS]:
            expired_backup.unlink()


def prepare_restore(copy: Path, database: Path) -> None:
    """Makes `copy`, a copy of a backup, safe to put in place of `database`.

    Slack still has what was posted since the backup: messages not to be sent again, and buttons
    whose ids must not come to mean something else.
    """
    with closing(sqlite3.connect(copy)) as connection, connection:
        connection.execute("UPDATE outbox SET tried = 1 WHERE state = 'waiting'")
        _skip_ids(connection, _read_last_ids(database))


def replace_database(database: Path, source: Path) -> Path | None:
    """Replaces `database` with a copy of `source`, and returns where the replaced file is kept.

    No daemon may be running.
    """
    archive_path = build_backup_path(database, "before-restore") if database.exists() else None
    restored_path = create_backup(source, database.with_name(f"{database.name}.restored"))
    for suffix in ("-shm", "-wal", ""):
        part = database.with_name(database.name + suffix)
        if archive_path and part.exists():
            archive_path.parent.mkdir(mode=0o700, exist_ok=True)
            shutil.move(part, archive_path.with_name(archive_path.name + suffix))
        part.unlink(missing_ok=True)
    restored_path.replace(database)
    return archive_path


def create_backup(source: Path, target: Path) -> Path:
    """Writes a checked copy of the database at `source` to `target`, and returns `target`.

    The target appears only once it is whole, checked and on the disk.
    """
    if read_schema_revision(source) is None:
        raise UnusableDatabaseError("there is no database there: check the path")
    partial_path = target.with_name(f"{target.name}.{os.getpid()}.partial")
    try:
        target.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        partial_path.touch(mode=0o600)
        with open_read_only(source) as original, closing(sqlite3.connect(partial_path)) as copy:
            original.backup(copy)
            copy.execute("PRAGMA journal_mode = DELETE")  # one file, whole by itself
            if copy.execute("PRAGMA integrity_check").fetchone() != ("ok",):
                raise UnusableDatabaseError("it is damaged: restore an earlier backup")
        return partial_path.replace(target)
    except (OSError, sqlite3.Error) as error:
        raise UnusableDatabaseError(f"can't copy it to {target} ({error})") from error
    finally:
        with suppress(OSError):
            partial_path.unlink()


def _read_last_ids(database: Path) -> dict[str, int]:
    with suppress(sqlite3.Error), open_read_only(database) as connection:
        return dict(connection.execute("SELECT name, seq FROM sqlite_sequence"))
    return {}


def _skip_ids(connection: sqlite3.Connection, later_ids: dict[str, int]) -> None:
    """Advance each table's next id well past `later_ids`, those allocated since the backup."""
    last_ids = dict(connection.execute("SELECT name, seq FROM sqlite_sequence"))
    tables = connection.execute("SELECT name FROM sqlite_master WHERE sql LIKE '%AUTOINCREMENT%'")
    sequences = [
        (t, max(last_ids.get(t, 0), later_ids.get(t, 0)) + RESTORE_ID_GAP) for (t,) in tables
    ]
    connection.execute("DELETE FROM sqlite_sequence")
    connection.executemany("INSERT INTO sqlite_sequence VALUES (?, ?)", sequences)
