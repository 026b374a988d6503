"""Which directory is which department, and which commands read or write the database."""

import shlex
import shutil
import sqlite3
from contextlib import closing

import pytest

from radshift.config.directory_marker import MARKER_FILE
from radshift.storage.schema import read_schema_revision
from radshift.storage.tables import AbsenceRow
from tests.support.cli import read_report, run_radshift
from tests.support.database import list_rows
from tests.support.harness import WARD, WARD_WEEK
from tests.support.releases import RELEASES, execute_sql

ELI_LINE = "Eli Fox,eli@example.org,,0,,Neuro,Body\n"


def dump_database(path):
    with closing(sqlite3.connect(path)) as connection:
        return list(connection.iterdump())


def remove_eli(directory):
    staff = directory / "staff.csv"
    staff.write_text(staff.read_text().replace(ELI_LINE, ""))


def get_directories(path):
    with closing(sqlite3.connect(path)) as connection:
        return dict(connection.execute("SELECT key, directory FROM departments"))


@pytest.fixture
def published_department(tmp_path):
    """Return a department's directory, and the database that holds its schedule."""
    directory, database = shutil.copytree(WARD, tmp_path / "ward"), tmp_path / "live.db"
    assert run_radshift("publish", directory, WARD_WEEK, "--db", database).status == 0
    return directory, database


@pytest.mark.parametrize("copy_name", ["ward", "ward-copy"])
def test_copy_is_refused_until_it_is_confirmed(published_department, tmp_path, copy_name):
    directory, database = published_department
    copy = shutil.copytree(directory, tmp_path / "new site" / copy_name)
    remove_eli(copy)
    before = dump_database(database)
    result = run_radshift("publish", copy, WARD_WEEK, "--db", database)
    assert (result.status, dump_database(database)) == (2, before)

    assert run_radshift(*shlex.split(result.err.partition("run: radshift")[2])).status == 0
    assert run_radshift("publish", copy, WARD_WEEK, "--db", database).status == 0
    assert get_directories(database) == {"ward": str(copy)}
    assert run_radshift("publish", directory, WARD_WEEK, "--db", database).status == 2


@pytest.mark.parametrize(
    ("keeps_marker", "is_edited", "expected_status"),
    [(True, True, 0), (False, False, 0), (False, True, 2)],
)
def test_move_needs_the_marker_or_unchanged_files(
    published_department, tmp_path, keeps_marker, is_edited, expected_status
):
    directory, database = published_department
    moved = directory.rename(tmp_path / "renamed")
    if not keeps_marker:
        (moved / MARKER_FILE).unlink()
    if is_edited:
        remove_eli(moved)
    assert run_radshift("publish", moved, WARD_WEEK, "--db", database).status == expected_status
    assert get_directories(database) == {"ward": str(directory if expected_status else moved)}


@pytest.mark.parametrize("parent", [".", "other_site"])
def test_other_department_does_not_inherit_by_name_or_path(published_department, tmp_path, parent):
    directory, database = published_department
    directory.rename(tmp_path / "archived")
    other = tmp_path / parent / "ward"
    assert run_radshift("init", other, "--example", "weekly").status == 0
    before = dump_database(database)
    for command in ("proposals", other), ("absence", other, "Ana"):
        result = run_radshift(*command, "--db", database)
        assert (result.status, "radshift relocate" in result.err) == (2, True)
    assert dump_database(database) == before


def test_renamed_copy_becomes_a_second_department(published_department, tmp_path):
    directory, database = published_department
    annex = shutil.copytree(directory, tmp_path / "annex")
    settings = annex / "department.toml"
    settings.write_text(settings.read_text().replace('"Ward"', '"Annex"'))
    for source in annex, directory, annex:
        assert run_radshift("publish", source, WARD_WEEK, "--db", database).status == 0
    assert get_directories(database) == {"ward": str(directory), "annex": str(annex)}


def test_read_only_commands_neither_migrate_nor_load_edits(tmp_path):
    directory, database = (
        shutil.copytree(RELEASES[0] / "ward", tmp_path / "ward"),
        tmp_path / "a.db",
    )
    execute_sql(database, (RELEASES[0] / "radshift.sql").read_text(encoding="utf-8"))
    (directory / "requests.csv").write_text("Name,From,To,Kind\nBen Ode,2027-01-14,,leave\n")
    before = database.read_bytes(), sorted(tmp_path.rglob("*"))
    assert "Cara Lind is out" in run_radshift("proposals", directory, "--db", database).out
    assert run_radshift("check", directory, WARD_WEEK, "--db", database).status == 1
    assert (database.read_bytes(), sorted(tmp_path.rglob("*"))) == before
    assert read_schema_revision(database) == "0001"


def test_offline_commands_use_the_served_database(create_harness, tmp_path):
    harness = create_harness()
    eli, chief = harness.get_user("Eli"), harness.get_user("chief")
    eli.send_command("/rota leave")
    eli.submit_form({"First day": "2027-01-13"})
    chief.click_button("Grant", chief.expect_message("Eli Fox", "Grant"))
    harness.get_user("Ben").send_command("/sick fri")
    harness.wait_until_idle()

    def run_repair(*options):
        absence = "--absent", "Ana Ruiz", "--from", "2027-01-13"
        run = run_radshift(
            "repair", harness.directory, WARD_WEEK, *absence, "--out", tmp_path, *options
        )
        changes = {
            (change["date"][-2:], change["name"]) for change in read_report(tmp_path)["changes"]
        }
        return changes, str(harness.database) in run.err

    assert run_repair("--no-db") == ({("13", "Eli Fox")}, False)
    changes, names_database = run_repair()
    assert names_database and ("13", "Eli Fox") not in changes and ("15", "Eli Fox") in changes
    assert run_radshift("check", harness.directory, WARD_WEEK, "--no-db").status == 0
    assert "uncovered" in run_radshift("check", harness.directory, WARD_WEEK).out
    assert (
        run_radshift("check", harness.directory, WARD_WEEK, "--db", tmp_path / "none.db").status
        == 2
    )
    assert len(list_rows(harness, AbsenceRow)) == 1
