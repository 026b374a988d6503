"""A release opens the data of earlier releases, and does not modify that of later ones."""

import shutil
import sqlite3
import tomllib
from contextlib import closing

import pytest

from radshift.config.folder import load_folder
from radshift.storage import database, schema
from radshift.storage.backup import get_backup_directory
from radshift.storage.database import Database, DatabaseUnavailableError
from radshift.storage.schema import list_schema_revisions, read_schema_revision
from radshift.storage.tables import LinkRow, VersionRow
from tests.support.database import get_duties_by_day, list_rows
from tests.support.desk import GridClient, sign_in
from tests.support.releases import RELEASES, execute_sql


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_directories_of_earlier_releases_keep_every_rule(release):
    for file in release.glob("*/department.toml"):
        expected_names = [rule["name"] for rule in tomllib.loads(file.read_text("utf-8"))["rule"]]
        assert [rule.name for rule in load_folder(file.parent).department.rules] == expected_names


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_daemon_resumes_the_database_of_an_earlier_release(create_harness, release):
    harness = create_harness(release / "ward", start=False)
    execute_sql(harness.database, (release / "radshift.sql").read_text(encoding="utf-8"))
    harness.start()
    next_version = f"Version {len(list_rows(harness, VersionRow)) + 1}"
    assert get_duties_by_day(harness, "Eli Fox") == {11: "Neuro"}
    # That release wrote this message and its buttons, but had not sent it.
    chief = harness.get_user("chief")
    chief.click_button("Approve", chief.expect_message("Cara Lind is out", "Approve"))
    harness.channel.expect_message("Cara Lind is out", next_version)
    assert harness.get_user("Ben").open_home().contains_text("Jan 26", "Eli Fox")
    (link,) = [
        link
        for link in list_rows(harness, LinkRow)
        if link.kind == "schedule" and not link.person_id
    ]
    assert next_version.encode() in harness.get(f"/schedule/{link.token}")[1]
    harness.set_clock("2027-01-15 12:00")
    chief.expect_message("Proposed schedule")


@pytest.mark.parametrize("release", RELEASES[1:], ids=lambda release: release.name)
def test_draft_and_open_form_survive_an_upgrade(create_harness, release):
    harness = create_harness(release / "ward", start=False)
    execute_sql(harness.database, (release / "radshift.sql").read_text(encoding="utf-8"))
    harness.start()
    assert GridClient(sign_in(harness, "Hana")).list_assignees("2027-01-14", "Neuro") == ["Eli Fox"]
    harness.set_clock("2027-01-11 07:00")
    harness.get_user("chief").expect_message("Ana Ruiz may be out")


def test_repair_queued_by_the_first_release_is_run(create_harness):
    """The job is for Ben's leave, and has neither a scope nor repair targets."""
    release = RELEASES[0]
    harness = create_harness(release / "ward", start=False)
    payload = '{"kind": "repair", "start": "2027-01-11", "end": "2027-01-15", "reason": "Leave."}'
    execute_sql(harness.database, (release / "radshift.sql").read_text(encoding="utf-8"))
    execute_sql(
        harness.database,
        f"""
        INSERT INTO requests (department, person_id, kind, first, last, duty, state)
        SELECT 'ward', id, 'leave', '2027-01-14', '2027-01-14', '', 'granted'
        FROM people WHERE name = 'Ben Ode';
        INSERT INTO jobs (department, lane, kind, subject, payload, attempts, stop, created_at)
        VALUES ('ward', 'repair', 'Ask', 'repair 2027-01-11 None', '{payload}', 0, 0,
                '2027-01-11 12:00:00.000000');
        """,
    )
    harness.start()
    chief = harness.get_user("chief")
    chief.click_button("Approve", chief.expect_message("Cara Lind is out", "off → Body", "Approve"))
    harness.channel.expect_message("Version 3")
    assert 14 not in get_duties_by_day(harness, "Ben Ode")


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_an_upgrade_keeps_every_row_and_reference(tmp_path, release):
    path = tmp_path / "radshift.db"
    execute_sql(path, (release / "radshift.sql").read_text(encoding="utf-8"))

    with closing(sqlite3.connect(path)) as connection:
        columns = connection.execute(
            "SELECT t.name, group_concat('[' || c.name || ']') "
            "FROM sqlite_master t, pragma_table_info(t.name) c "
            "WHERE t.type = 'table' AND t.name != 'alembic_version' GROUP BY t.name"
        ).fetchall()

    def dump_rows():
        """The columns that the release had: a migration may add others."""
        with closing(sqlite3.connect(path)) as connection:
            assert not connection.execute("PRAGMA foreign_key_check").fetchall()
            return {t: set(connection.execute(f"SELECT {names} FROM {t}")) for t, names in columns}

    before = dump_rows()
    with closing(Database(path)) as upgraded, upgraded.engine.connect() as connection:
        assert connection.exec_driver_sql("PRAGMA foreign_keys").scalar() == 1
    assert (read_schema_revision(path), dump_rows()) == (list_schema_revisions()[-1], before)


@pytest.fixture
def install_next_release(tmp_path, monkeypatch):
    """Return a function that installs a release with one more migration."""

    def install(statements):
        migrations = shutil.copytree(schema.MIGRATIONS_DIRECTORY, tmp_path / "migrations")
        (migrations / "versions" / "9999_more.py").write_text(
            f"from alembic import op\nrevision = '9999'\n"
            f"down_revision = '{list_schema_revisions()[-1]}'\n"
            f"def upgrade():\n    for statement in {statements}:\n        op.execute(statement)\n"
        )
        for module in (schema, database):
            monkeypatch.setattr(module, "MIGRATIONS_DIRECTORY", migrations)

    return install


def test_an_upgrade_backs_up_first_and_the_old_release_then_refuses(
    tmp_path, install_next_release, monkeypatch
):
    path, before = tmp_path / "radshift.db", list_schema_revisions()[-1]
    Database(path).close()
    assert not get_backup_directory(path).exists()
    install_next_release(["CREATE TABLE more (id)"])
    Database(path).close()
    (backup,) = get_backup_directory(path).iterdir()
    assert (read_schema_revision(backup), read_schema_revision(path)) == (before, "9999")

    monkeypatch.undo()
    snapshot = path.read_bytes(), path.stat().st_mtime_ns, sorted(tmp_path.iterdir())
    with pytest.raises(DatabaseUnavailableError, match="newer release"):
        Database(path)
    assert (path.read_bytes(), path.stat().st_mtime_ns, sorted(tmp_path.iterdir())) == snapshot


def test_a_failed_upgrade_changes_nothing(tmp_path, install_next_release):
    path = tmp_path / "radshift.db"
    Database(path).close()
    before = path.read_bytes()
    install_next_release(["DROP TABLE audit", "DROP TABLE nothing_of_the_kind"])
    with pytest.raises(DatabaseUnavailableError):
        Database(path)
    with closing(sqlite3.connect(path)) as connection:
        assert connection.execute("SELECT count(*) FROM audit").fetchone() == (0,)
    assert path.read_bytes() == before


def test_database_of_another_program_is_rejected(tmp_path):
    execute_sql(tmp_path / "other.db", "CREATE TABLE patients (name)")
    with pytest.raises(DatabaseUnavailableError, match="another program"):
        Database(tmp_path / "other.db")
