"""Transactions on one SQLite file, shared by the daemon's threads and the command line."""

import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeVar

from sqlalchemy import URL, Connection, create_engine, event
from sqlalchemy.exc import DatabaseError, OperationalError
from sqlalchemy.orm import ORMExecuteState, Session

from radshift.storage.backup import build_backup_path, create_backup
from radshift.storage.schema import (
    MIGRATIONS_DIRECTORY,
    UnusableDatabaseError,
    list_schema_revisions,
    read_schema_revision,
)
from radshift.storage.write_lock import WriteLock

T = TypeVar("T")

# Slack waits three seconds for an answer, and "not saved" has to reach it in time.
WRITE_TIMEOUT_SECONDS = 2.0


class DatabaseUnavailableError(Exception):
    """The database is locked, full or unreadable. Nothing of the transaction was kept."""


class WriteAttemptedError(Exception):
    """Code in `Database.begin_read` tried to write, so it needs a write transaction."""


class _ReadOnlySession(Session):
    """A session that raises `WriteAttemptedError` in place of changing anything."""


@event.listens_for(_ReadOnlySession, "before_flush")
def _reject_changed_rows(session: Session, *_: object) -> None:
    if session.new or session.deleted or any(map(session.is_modified, session.dirty)):
        raise WriteAttemptedError


@event.listens_for(_ReadOnlySession, "do_orm_execute")
def _reject_write_statements(state: ORMExecuteState) -> None:
    if not state.is_select:
        raise WriteAttemptedError


class _WriteSession(Session):
    """A session that notes in `info` the rows that are added, by table."""


@event.listens_for(_WriteSession, "transient_to_pending")
def _record_insert(session: Session, row: object) -> None:
    session.info.setdefault(type(row), []).append(row)


class Database:
    """An open database. Opening creates it, or backs it up and migrates it if it is older."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.engine = create_engine(
            URL.create("sqlite", database=str(path)),
            connect_args={"timeout": WRITE_TIMEOUT_SECONDS, "isolation_level": None},
            max_overflow=-1,
            hide_parameters=True,  # errors are logged, and parameters hold links and revenue
        )
        event.listen(self.engine, "connect", _configure_connection)
        # SQLite makes a second writer poll. Threads that queue here start the moment they can.
        self.write_lock = WriteLock()
        self._listeners: list[tuple[type, Callable[[Any], None]]] = []
        try:
            if (revision := read_schema_revision(path)) != list_schema_revisions()[-1]:
                if revision:
                    create_backup(path, build_backup_path(path, f"before-upgrade-from-{revision}"))
                path.touch(mode=0o600)
                self._run_migrations()
        except (OSError, DatabaseError, UnusableDatabaseError) as error:
            raise DatabaseUnavailableError(str(getattr(error, "orig", error))) from error

    @contextmanager
    def begin_read(self) -> Iterator[Session]:
        """Opens a read transaction, which sees one consistent state and waits for no writer.

        Raises `WriteAttemptedError` if the block changes a row, which would otherwise be lost.
        """
        with (
            self._begin_transaction("BEGIN") as connection,
            _ReadOnlySession(connection) as session,
        ):
            yield session
            session.flush()

    @contextmanager
    def begin_write(self, timeout_seconds: float = WRITE_TIMEOUT_SECONDS) -> Iterator[Session]:
        """Open the single write transaction, so that what it reads can't change meanwhile.

        It commits if the block ends normally. Raises `DatabaseUnavailableError` if the writers
        ahead of it commit nothing for `timeout_seconds`.
        """
        if not self.write_lock.acquire(timeout_seconds):
            raise DatabaseUnavailableError("database is busy")
        committed = False
        try:
            with (
                self._begin_transaction("BEGIN IMMEDIATE") as connection,
                _WriteSession(connection, expire_on_commit=False) as session,
            ):
                yield session
                session.commit()
                connection.commit()
                committed = True
        finally:
            self.write_lock.release(committed=committed)
        for table, listener in self._listeners:
            for row in session.info.get(table, ()):
                listener(row)

    def probe_write_error(self) -> str | None:
        """Tries a write. Returns why nothing could be stored just now, or None if it could."""
        try:
            with self.begin_write() as session:
                # It changes nothing, yet has to reach the disk, which may be full.
                session.connection().exec_driver_sql("PRAGMA user_version = 0")
        except DatabaseUnavailableError as error:
            return str(error)
        return None

    def add_insert_listener(self, table: type[T], listener: Callable[[T], None]) -> None:
        """Call `listener` with each new row of `table` that this process commits."""
        self._listeners.append((table, listener))

    def close(self) -> None:
        self.engine.dispose()

    @contextmanager
    def _begin_transaction(self, begin_statement: str) -> Iterator[Connection]:
        try:
            with self.engine.connect() as connection:
                connection.exec_driver_sql(begin_statement)
                yield connection
        except OperationalError as error:
            raise DatabaseUnavailableError(str(error.orig)) from error

    def _run_migrations(self) -> None:
        from alembic import command
        from alembic.config import Config

        config = Config()
        config.set_main_option("script_location", str(MIGRATIONS_DIRECTORY).replace("%", "%%"))
        # SQLite alters a table by copying and dropping it, which enforced foreign keys forbid.
        with self._begin_transaction("PRAGMA foreign_keys = OFF") as connection:
            connection.exec_driver_sql("BEGIN IMMEDIATE")
            config.attributes["connection"] = connection
            command.upgrade(config, "head")
            connection.commit()
        self.engine.dispose()  # new connections enforce them again


@contextmanager
def open_snapshot(path: Path) -> Iterator[Database]:
    """Opens a temporary copy of the database at `path`, migrated to the current schema.

    Raises DatabaseUnavailable if `path` is missing, damaged or from a newer release.
    """
    with TemporaryDirectory(prefix="radshift-") as directory:
        try:
            copy = create_backup(path, Path(directory, "snapshot.db"))
        except UnusableDatabaseError as error:
            raise DatabaseUnavailableError(str(error)) from error
        with closing(Database(copy)) as snapshot:
            yield snapshot


def _configure_connection(connection: sqlite3.Connection, _: object) -> None:
    connection.execute("PRAGMA journal_mode = WAL")
    # An acknowledged absence has to outlive a power cut, not only a crash.
    connection.execute("PRAGMA synchronous = FULL")
    connection.execute("PRAGMA foreign_keys = ON")
