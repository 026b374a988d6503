"""What a restore keeps, discards and revokes."""

import os
import shutil
from pathlib import Path

import pytest

from radshift.storage.tables import AbsenceRow, PersonRow, RequestRow, SessionRow, VersionRow
from tests.support.cli import run_radshift
from tests.support.conversations import get_link, replace_in_file
from tests.support.database import get_duties_by_day, list_rows
from tests.support.desk import sign_in
from tests.support.releases import RELEASES, execute_sql


@pytest.fixture
def backup(tmp_path):
    return tmp_path / "backup.db"


def create_backup(harness, backup):
    harness.wait_until_idle()
    assert run_radshift("backup", "--db", harness.database, "--out", backup).status == 0


def restore_backup(harness, backup):
    """Restore `backup`, restart the daemon, and return the lines that the command printed."""
    harness.stop()
    run = run_radshift("restore", backup, "--db", harness.database)
    assert run.status == 0, run.err
    harness.start()
    return [line.strip() for line in run.out.splitlines()]


def get_path(harness, actor, fragment):
    return get_link(actor, fragment).removeprefix(harness.daemon.url)


def get_absent_names(harness):
    names = {person.id: person.name for person in list_rows(harness, PersonRow) if person.active}
    return sorted(
        names[row.person_id] for row in list_rows(harness, AbsenceRow) if not row.withdrawn_at
    )


def test_revocations_survive_and_other_links_keep_working(create_harness, backup):
    harness = create_harness()
    chief, desk = harness.get_user("chief"), sign_in(harness)
    revoked = get_path(harness, chief, "/tallies")
    earlier = get_path(harness, harness.get_user("Ana"), "/calendar/")
    (session,) = list_rows(harness, SessionRow)
    create_backup(harness, backup)
    later = get_path(harness, harness.get_user("Ben"), "/calendar/")
    chief.click_button("Revoke my links", chief.send_command("/rota links"))
    sign_in(harness).post("/desk/do/EndSession", {"session": session.id})
    harness.wait_until_idle()
    restore_backup(harness, backup)
    assert [harness.get(path)[0] for path in (revoked, earlier, later)] == [404, 200, 200]
    assert desk.get("/desk").status == 401


def test_absences_and_leave_survive_and_are_repaired_again(create_harness, backup):
    harness = create_harness()
    chief, ben = harness.get_user("chief"), harness.get_user("Ben")
    ben.send_command("/rota leave")
    ben.submit_form({"First day": "2027-01-14"})
    create_backup(harness, backup)
    harness.get_user("Ana").send_command("/sick tomorrow")
    chief.click_button("Approve", chief.expect_message("Proposed repair"))
    chief.click_button("Grant", chief.expect_message("Ben Ode", "Grant"))
    harness.wait_until_idle()
    chief.read_messages()

    expected = [
        "Kept: Ana Ruiz is out Tue Jan 12.",
        "Kept: Ben Ode's leave for Thu Jan 14 is granted.",
        "Discarded: version 2 of Mon Jan 11 to Fri Jan 15.",
        "Discarded: 2 proposals.",
    ]
    assert restore_backup(harness, backup)[1:-1] == expected
    assert len(list_rows(harness, VersionRow)) == 1
    chief.expect_message("A backup was restored", *expected)
    harness.channel.expect_message("restored from a backup")
    chief.click_button("Approve", chief.expect_message("Ana Ruiz is out", "Approve"))
    harness.wait_until_idle()
    assert get_duties_by_day(harness, "Eli Fox") == {12: "Neuro", 14: "Body"}


def test_declined_move_survives_a_restore(create_harness, backup):
    harness = create_harness()
    chief, eli = harness.get_user("chief"), harness.get_user("Eli")
    harness.get_user("Ana").send_command("/sick tomorrow")
    chief.click_button("Approve", chief.expect_message("Proposed repair"))
    create_backup(harness, backup)
    eli.click_button("I can't", eli.expect_message("→ Neuro"))
    harness.wait_until_idle()
    chief.read_messages()
    restore_backup(harness, backup)
    chief.click_button("Approve", chief.expect_message("Proposed repair"))
    harness.wait_until_idle()
    assert get_duties_by_day(harness, "Eli Fox") == {}


def test_unreadable_database_revokes_all_access(create_harness, backup):
    harness = create_harness()
    path, desk = get_path(harness, harness.get_user("chief"), "/tallies"), sign_in(harness)
    create_backup(harness, backup)
    harness.stop()
    harness.database.write_bytes(os.urandom(9000))
    restore_backup(harness, backup)
    assert (harness.get(path)[0], desk.get("/desk").status) == (404, 401)
    harness.get_user("chief").expect_message("could not be read", "is revoked")
    assert harness.get(get_link(harness.get_user("Ana"), "/board/"))[0] == 200


def test_events_of_a_new_database_go_to_the_same_people(create_harness, backup):
    """The daemon started without its database, so that ids mean other people and absences."""
    harness = create_harness()
    harness.get_user("Cara").send_command("/sick fri")
    create_backup(harness, backup)
    harness.stop()
    harness.database.unlink()
    header = "Preference 3\n"
    replace_in_file(harness, "staff.csv", header, f"{header}Zoe Park,zoe@example.org,,0,,,\n")
    harness.start()
    harness.get_user("Ana").send_command("/sick tomorrow")
    harness.slack.add_user("Zoe Park", "zoe@example.org").send_command("/sick tomorrow")
    harness.wait_until_idle()
    restore_backup(harness, backup)
    assert get_absent_names(harness) == ["Ana Ruiz", "Cara Lind", "Zoe Park"]
    harness.get_user("chief").expect_message("Ana Ruiz is out", "Approve")


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_backup_with_an_older_schema(create_harness, backup, release):
    harness = create_harness(release / "ward", start=False)
    for path in harness.database, backup:
        execute_sql(path, (release / "radshift.sql").read_text(encoding="utf-8"))
    harness.start()
    harness.get_user("Ben").send_command("/sick fri")
    harness.wait_until_idle()
    expected = get_absent_names(harness), len(list_rows(harness, RequestRow))
    assert restore_backup(harness, backup)[1] == "Kept: Ben Ode is out Fri Jan 15."
    assert (get_absent_names(harness), len(list_rows(harness, RequestRow))) == expected


def test_backup_alone_restores_the_directory(create_harness, backup, tmp_path):
    harness = create_harness(start=False)
    harness.database = harness.directory / "radshift.db"
    harness.start()
    create_backup(harness, backup)
    harness.stop()
    expected = {name: (harness.directory / name).read_bytes() for name in harness.configs[0].files}
    shutil.rmtree(harness.directory)

    elsewhere = tmp_path / "new machine"
    run_radshift("restore", backup, "--db", elsewhere / "radshift.db", "--parent", elsewhere)
    assert run_radshift("proposals", elsewhere / "ward").out == "Nothing waits for a decision.\n"
    restore_backup(harness, backup)
    for directory in harness.directory, elsewhere / "ward":
        assert {name: Path(directory, name).read_bytes() for name in expected} == expected
    assert get_duties_by_day(harness, "Ana Ruiz")[11] == "Neuro"
