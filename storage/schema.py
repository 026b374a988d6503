"""Tells which schema revision a database has, without changing it or loading Alembic."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

MIGRATIONS_DIRECTORY = Path(__file__).parent / "migrations"


class UnusableDatabaseError(Exception):
    """A file that can't serve as a database or a backup. The text says what to do."""


def list_schema_revisions() -> list[str]:
    """Return the known revisions, oldest first. Each begins its migration's file name."""
    return sorted(
        file.name.partition("_")[0] for file in MIGRATIONS_DIRECTORY.glob("versions/[0-9]*.py")
    )


@contextmanager
def open_read_only(path: Path) -> Iterator[sqlite3.Connection]:
    """Opens an existing database with sqlite3, for queries only."""
    # With mode=ro SQLite could neither recover from a crash nor clear away its own side files.
    with closing(sqlite3.connect(f"{path.resolve().as_uri()}?mode=rw", uri=True)) as connection:
        connection.execute("PRAGMA query_only = ON")
        yield connection


def read_schema_revision(path: Path) -> str | None:
    """Return the database's revision, or None if there is no database yet.

    Raises UnusableDatabase for one that is damaged, another program's, or from a newer release.
    """
    if not path.exists():
        return None
    try:
        with open_read_only(path) as connection:
            tables = {name for (name,) in connection.execute("SELECT name FROM sqlite_master")}
            if not tables:
                return None
            if not {"alembic_version", "departments"} <= tables:
                raise UnusableDatabaseError(
                    "it is another program's database: name a different file"
                )
            revision: str = connection.execute("SELECT * FROM alembic_version").fetchone()[0]
    except sqlite3.Error as error:
        raise UnusableDatabaseError(f"{error}: check the path, or restore a backup") from error
    if revision not in list_schema_revisions():
        raise UnusableDatabaseError(
            f"a newer release of radshift made it (schema {revision}), so it was left untouched: "
            "upgrade radshift, or restore the backup taken before that upgrade"
        )
    return revision
