"""The grid's drafts, through the requests that its scripts make."""

import re
from datetime import timedelta

import psutil
import pytest

from radshift.daemon.features.drafts.actions import PublishDraft, UndoStep
from radshift.daemon.features.drafts.drafts import open_draft
from radshift.model.checker import Checker
from radshift.model.messages.base import CommandRejectedError
from tests.support.desk import Client, GridClient, sign_in
from tests.support.harness import WARD, WARD_WEEK, copy_department, wait_until

WEEK = "/desk/grid/2027-01-11"
MON, TUE, WED, THU = (f"2027-01-{day}" for day in (11, 12, 13, 14))
ANA, BEN, CARA, ELI = "Ana Ruiz", "Ben Ode", "Cara Lind", "Eli Fox"


def count_versions(harness):
    with harness.daemon.uow_factory.begin_read(harness.daemon.keys[0]) as uow:
        return len(uow.records.list_versions(uow.get_published_period(uow.today).start))


def test_draft_survives_a_restart_and_is_published_as_one_version(create_harness):
    harness = create_harness()
    grid = GridClient(chief := sign_in(harness, "Hana"))
    other_window = GridClient(chief)
    grid.reassign(TUE, "Neuro", ANA, ELI)
    grid.reassign(WED, "Neuro", ANA, ELI)
    grid.reassign(THU, "Mammo", CARA, BEN)
    assert {v["rule"] for v in grid.state["violations"]} == {"Qualifications", "One duty at a time"}
    assert "another window" in other_window.send("edit", remove=[[MON, "Body", BEN]])
    assert GridClient(sign_in(harness, "Omar")).state["add"] == []

    harness.restart()
    assert not grid.send("undo")
    assert (grid.list_assignees(THU, "Mammo"), grid.state["violations"]) == ([CARA], [])
    harness.assert_no_messages(harness.get_user("Eli"), harness.get_user("Ana"), harness.channel)
    assert [moved["name"] for moved in grid.get_diff()["moves"]] == [ANA, ELI]
    assert not grid.publish()

    harness.get_user("Eli").expect_message("Tue Jan 12", "Wed Jan 13", "Neuro")
    harness.get_user("Ana").expect_message("Tue Jan 12", "Wed Jan 13")
    harness.channel.expect_message("has changed", "Approved by Hana Ito")
    harness.assert_no_messages(
        *map(harness.get_user, ("Eli", "Ana", "Ben", "Cara", "Omar")), harness.channel
    )
    assert (count_versions(harness), grid.state["add"], grid.list_assignees(WED, "Neuro")) == (
        2,
        [],
        [ELI],
    )
    with harness.daemon.uow_factory.begin_read("ward") as uow:
        (entry,) = uow.records.list_audit_entries(1)
    assert (entry.who, entry.approved_by) == ("Hana Ito", "Hana Ito")
    assert "became version 2" in entry.what


def test_concurrent_publication_is_merged_without_losing_edits(create_harness):
    harness = create_harness()
    hana, omar = GridClient(sign_in(harness, "Hana")), GridClient(sign_in(harness, "Omar"))
    hana.reassign(TUE, "Neuro", ANA, ELI)
    hana.reassign(WED, "Body", BEN, ELI)
    hana.reassign(THU, "Body", BEN, "Dev Rao")
    seen = hana.get_diff()["seen"]
    omar.reassign(TUE, "Neuro", ANA, "Dev Rao")
    omar.reassign(MON, "Body", BEN, ELI)
    assert not omar.publish()
    harness.get_user("Dev").send_command(f"/sick {THU}")

    assert "nothing was published" in hana.send("publish", seen=seen)
    contested, impossible = hana.load()["conflicts"]
    assert contested["theirs"] == ["Dev Rao on Neuro"] and "is out" in impossible["invalidReason"]
    assert [hana.list_assignees(MON, "Body"), hana.list_assignees(WED, "Body")] == [[ELI], [ELI]]
    assert [hana.list_assignees(TUE, "Neuro"), hana.list_assignees(THU, "Body")] == [
        ["Dev Rao"],
        [BEN],
    ]
    assert "set aside" in hana.get_diff()["error"]

    assert "is out" in hana.send("settle", conflict=impossible["key"], reapply=True)
    assert not hana.send("settle", conflict=contested["key"], reapply=True)
    assert not hana.send("settle") and not hana.publish()
    assert [
        hana.list_assignees(MON, "Body"),
        hana.list_assignees(TUE, "Neuro"),
        hana.list_assignees(WED, "Body"),
    ] == [[ELI]] * 3
    assert count_versions(harness) == 3


def test_the_solver_finishes_a_draft_and_leaves_locks_and_edits_alone(create_harness):
    harness = create_harness()
    grid = GridClient(sign_in(harness))
    assert not grid.send("edit", remove=[[TUE, "Mammo", CARA]], lock=[[TUE, "", ELI]])
    assert not grid.send("solve") and grid.state["isSolving"]
    assert "solver is working" in grid.send("undo")
    harness.wait_until_idle()
    assert "The solver made 2 changes" in grid.load()["note"]
    assert grid.list_assignees(TUE, "Mammo") == [ANA] and grid.list_assignees(TUE, "Neuro") not in (
        [ELI],
        [CARA],
        [],
    )

    assert not grid.send("edit", lock=[[TUE, "Mammo", ""]]) and not grid.send("solve", afresh=True)
    harness.wait_until_idle()
    assert grid.load()["gaps"] == [] and grid.list_assignees(TUE, "Mammo") == [ANA]
    assert ELI not in grid.list_assignees(TUE, "Neuro") + grid.list_assignees(TUE, "Body")
    assert count_versions(harness) == 1


def test_edited_plan_is_published_and_replaces_its_proposal(create_harness):
    harness = create_harness(published=None)
    harness.get_user("Hana").expect_message("Proposed schedule")
    chief = sign_in(harness, "Hana")
    grid = GridClient(chief, chief.get("/desk/grid").url)
    assert "/plan-" in grid.address
    assert grid.address.removeprefix(harness.daemon.url) in chief.get("/desk/inbox").html
    grid.reassign(WED, "Body", *grid.list_assignees(WED, "Body"), "Dev Rao")
    assert not grid.publish()
    harness.channel.expect_message("Approved by Hana Ito")
    assert (count_versions(harness), GridClient(chief).list_assignees(WED, "Body")) == (
        1,
        ["Dev Rao"],
    )
    with harness.daemon.uow_factory.begin_read("ward") as uow:
        assert not uow.list_open_proposals(uow.today, uow.today)


def test_the_grid_checks_a_proposed_plan_as_its_card_and_its_publication_do(create_harness):
    rule = f"""[[rule]]
        name = "Even Neuro"
        kind = "equalize"
        people = ["{ANA}", "{ELI}"]
        duties = "Neuro"
        spread = 1"""
    harness = create_harness(published=None, toml=rule)
    harness.get_user("Hana").expect_message("Proposed schedule")
    chief = sign_in(harness, "Hana")
    grid = GridClient(chief, chief.get("/desk/grid").url)
    elis_day = next(
        day for day in (MON, TUE, WED, THU) if grid.list_assignees(day, "Neuro") == [ELI]
    )
    grid.reassign(elis_day, "Neuro", ELI, ANA)
    # In a repair the rule would be relaxed. In a plan that starts balanced it is hard.
    (violation,) = grid.state["violations"]
    assert violation["severity"] == "broken"
    assert grid.get_diff()["broken"] == [f"Even Neuro: {violation['text']}"]


def test_short_periods_are_edited_together(create_harness, tmp_path):
    head, *rows = WARD_WEEK.read_text().splitlines()
    later = [re.sub(r"(?<=2027-01-)\d\d", lambda day: str(int(day[0]) + 7), row) for row in rows]
    (tmp_path / "weeks.csv").write_text("\n".join([head, *rows, *later]))
    harness = create_harness(published=tmp_path / "weeks.csv")
    chief = sign_in(harness)
    grid = GridClient(chief, re.search(rf"{WEEK}_[\d-]+", chief.get(WEEK).html)[0])
    grid.reassign(THU, "Body", BEN, ELI)
    grid.reassign("2027-01-18", "Body", BEN, ELI)
    assert not grid.publish()
    harness.get_user("Eli").expect_message("Thu Jan 14", "Mon Jan 18")
    assert GridClient(chief, "/desk/grid/2027-01-18").list_assignees("2027-01-18", "Body") == [ELI]


def test_only_the_departments_chiefs_reach_a_draft_and_bad_edits_are_refused(
    create_harness, tmp_path
):
    annex = copy_department(WARD, tmp_path).rename(tmp_path / "annex")
    harness = create_harness([WARD, annex], published=None, now="2027-01-11 18:00")
    chief = sign_in(harness, "Hana")
    plan = chief.get("/desk/grid").url
    visitors = {
        401: Client(harness),
        403: sign_in(harness, "Ben"),
        404: sign_in(harness, "chief", 1),
    }
    for status, client in visitors.items():
        for path in ("", "/state", "/progress", "/diff", f"/candidates?day={TUE}&duty=Body"):
            assert client.get(plan + path).status == status
        for action in ("edit", "undo", "settle", "discard", "solve", "stop"):
            assert client.post(f"{plan}/{action}", json_body={"revision": 0}).status == status
    assert chief.post(f"{plan}/undo", json_body={"revision": 0}, csrf=False).status == 403
    assert not GridClient(chief, plan).publish()

    grid = GridClient(chief)
    for edit, expected_error in [
        ({"add": [[MON, "Body", ELI]]}, "is over"),
        ({"add": [["2031-01-01", "Body", ELI]]}, "not in this period"),
        ({"add": [[TUE, "Knees", ELI]]}, "no duty called Knees"),
        ({"add": [[TUE, "Body", "Nobody"]]}, "not on the staff"),
        ({"remove": [[TUE, "Mammo", ELI]]}, "has changed"),
        ({"lock": [[TUE, "", ""]]}, "no such cell"),
        ({"add": "everything"}, "can't be right"),
    ]:
        assert expected_error in grid.send("edit", **edit)
    assert grid.load()["revision"] == 0
    for path in ("plan-x", "2027-01-12", "2027-13-45", "2027-01-11/candidates"):
        assert chief.get(f"/desk/grid/{path}").status in (400, 404)


def test_drafts_are_checked_in_a_low_priority_process_that_may_die(create_harness, monkeypatch):
    harness = create_harness()
    grid, worker = GridClient(chief := sign_in(harness)), harness.daemon.workers.desk
    wait_until(lambda: worker.is_ready)
    assert psutil.Process(worker.pid).nice() > psutil.Process().nice()
    with monkeypatch.context() as patch:
        patch.delattr(Checker, "check")
        grid.reassign(TUE, "Mammo", CARA, ELI)
        assert [violation["rule"] for violation in grid.state["violations"]] == ["Qualifications"]
        harness.now += timedelta(days=2)  # the worker uses the daemon's clock
        assert "is over" in grid.send("edit", remove=[[TUE, "Body", BEN]])
    assert "no longer works" in chief.post("/desk/do/RevokeBoardLink").text
    assert "no longer works" not in chief.get("/desk").text

    psutil.Process(worker.pid).kill()
    wait_until(lambda: not worker.is_ready)
    grid.reassign(THU, "Body", BEN, ELI)
    wait_until(lambda: worker.is_ready)


def test_stale_prepared_change_is_rejected(create_harness):
    harness = create_harness()
    (grid := GridClient(sign_in(harness, "Hana"))).reassign(TUE, "Neuro", ANA, ELI)
    with harness.daemon.uow_factory.begin_read("ward") as uow:
        draft = open_draft(uow, uow.people.get_by_name("Hana Ito"), MON)
        undo = UndoStep(revision=1).prepare_commit(uow, draft)
        publish = PublishDraft(revision=1, seen=draft.stamp).prepare_commit(uow, draft)

    def assert_rejected(prepared, expected_error):
        with (
            pytest.raises(CommandRejectedError, match=expected_error),
            harness.daemon.uow_factory.begin_write("ward") as uow,
        ):
            prepared(uow, uow.people.get_by_name("Hana Ito"))

    harness.get_user("Dev").send_command(f"/sick {THU}")
    assert_rejected(publish, "nothing was published")
    grid.reassign(WED, "Neuro", ANA, ELI)
    assert_rejected(undo, "another window")
    assert (count_versions(harness), len(grid.load()["add"])) == (1, 2)
