"""A database whose stored files are not UTF-8 opens with the names that its release read."""

import io
import sqlite3
import zipfile
from contextlib import closing

import pytest

from radshift.daemon.core.factory import UnitOfWorkFactory, hash_files
from radshift.storage.database import Database
from tests.support.releases import RELEASES, execute_sql


def create_release_database(path, release, name, encoding):
    """Restore the database of `release` with Eli Fox renamed to `name`. Return its files."""
    execute_sql(path, (release / "radshift.sql").read_text(encoding="utf-8"))
    files = {
        file.name: file.read_text("utf-8").replace("Eli Fox", name).encode(encoding)
        for file in (release / "ward").iterdir()
    }
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for filename, data in files.items():
            archive.writestr(filename, data)
    with closing(sqlite3.connect(path)) as connection, connection:
        connection.execute("UPDATE people SET name = ? WHERE name = 'Eli Fox'", [name])
        connection.execute(
            "UPDATE departments SET files = ?, digest = ?", [buffer.getvalue(), hash_files(files)]
        )
    return files


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Jiří Dvořák", "cp1250"),
        ("Lucía Peña", "mac-roman"),
        ("Анна Ильичёва", "cp1251"),
        ("Søren Ødegård", "utf-16"),
        ("Søren Ødegård", "utf-16-be"),
    ],
)
def test_stored_files_keep_their_names(tmp_path, release, name, encoding):
    create_release_database(tmp_path / "radshift.db", release, name, encoding)
    with (
        closing(Database(tmp_path / "radshift.db")) as database,
        UnitOfWorkFactory(database).begin_read("ward") as uow,
    ):
        assert uow.config.department.people[-1].name == name


def test_daemon_runs_on_the_stored_copy_and_notifies_the_chiefs(create_harness):
    harness = create_harness(RELEASES[1] / "ward", start=False)
    files = create_release_database(harness.database, RELEASES[1], "Zoë Fox", "cp1252")
    for filename, data in files.items():
        (harness.directory / filename).write_bytes(data)
    execute_sql(harness.database, f"UPDATE departments SET directory = '{harness.directory}'")
    harness.start()
    harness.get_user("chief").expect_message("staff.csv, line 8", "is not valid UTF-8")
    assert harness.get_user("Ben").open_home().contains_text("Jan 26", "Zoë Fox")
