"""Reminders, confirmations, the morning post, /rota, the Home tab, and links."""

import csv
import io

import vobject

from radshift.storage.tables import VersionRow
from tests.support.database import get_duties_by_day, list_rows
from tests.support.harness import WARD, WARD_WEEK, copy_department


def repair_monday(harness):
    harness.get_user("Ana").send_command("/sick")
    harness.get_user("Hana").click_button(
        "Approve", harness.get_user("Hana").expect_message("Approve")
    )
    harness.channel.expect_message("has changed")


def test_pending_proposal_has_a_reminder_and_escalates_to_deputies(create_harness):
    harness = create_harness()
    hana, dev = harness.get_user("Hana"), harness.get_user("Dev")
    harness.get_user("Ana").send_command("/sick")  # Neuro starts in two hours
    card = hana.expect_message("Approve")
    harness.advance_clock(minutes=29)
    harness.assert_no_messages(hana, dev)
    harness.advance_clock(minutes=1)
    hana.expect_message("Still undecided", "30 minutes")
    harness.assert_no_messages(dev)
    harness.advance_clock(minutes=23)
    dev.click_button("Another option", dev.expect_message("Eli Fox: off → Neuro"))
    dev.click_button("Approve", dev.expect_message("option 2"))
    harness.channel.expect_message("Approved by Dev Rao")
    assert card.wait_for_text("Replaced").buttons == []


def test_reminder_is_later_for_a_distant_duty(create_harness):
    harness = create_harness()
    hana = harness.get_user("Hana")
    harness.get_user("Ana").send_command("/sick fri")
    hana.expect_message("Approve")
    harness.advance_clock(minutes=119)
    harness.assert_no_messages(hana)
    harness.advance_clock(minutes=1)
    hana.click_button("Show it", hana.expect_message("Still undecided"))
    hana.click_button("Approve", hana.expect_message("Fri Jan 15 · Eli Fox"))
    harness.channel.expect_message("has changed")


def test_chiefs_see_who_has_not_confirmed(create_harness):
    harness = create_harness()
    ana, eli, hana = map(harness.get_user, ("Ana", "Eli", "Hana"))
    harness.get_user("Cara").send_command("/sick")
    hana.click_button("Approve", hana.expect_message("Approve"))
    elis = eli.expect_message("Got it")
    ana.click_button("Got it", ana.expect_message("Got it"))
    ana.expect_message("Thank you")
    ana.click_button("Got it", elis.copy())
    harness.advance_clock(hours=1)
    assert "Ana" not in hana.expect_message("not confirmed yet", "Eli Fox").text
    eli.click_button("Got it", eli.expect_message("Have you seen"))
    eli.expect_message("Thank you")
    assert not hana.open_home().contains_text("not confirmed")


def test_the_morning_post_comes_once_on_working_days(create_harness):
    harness = create_harness(toml='[slack]\nmorning_post = "7:00"\n[planning]\nremind_hours = 0')
    harness.assert_no_messages(harness.channel)
    harness.advance_clock(hours=1)
    harness.channel.expect_message("Mon Jan 11", "Neuro: Ana Ruiz")
    harness.restart()
    harness.set_clock("2027-01-16 07:00")
    harness.assert_no_messages(harness.channel)


def test_rota_subcommands(create_harness):
    ben = create_harness().get_user("Ben")
    for command_line, fragments in [
        ("/rota", ["Your week", "Mon Jan 11: Body", "Sat Jan 16: not published yet"]),
        ("/rota @Cara", ["Cara Lind's week", "Fri Jan 15: Mammo"]),
        ("/rota today", ["Mon Jan 11", "Neuro: Ana Ruiz"]),
        ("/rota Thu", ["Thu Jan 14", "Body: Ben Ode"]),
        ("/rota week", ["Mon Jan 11", "Fri Jan 15", "Mammo: Cara Lind"]),
        ("/rota help", ["/sick", "/rota today"]),
        ("/rota wibble", ["I don't know that one", "/rota today"]),
    ]:
        assert ben.send_command(command_line).contains_text(*fragments), command_line


def test_home_tab_reports_an_absence_and_approves_its_repair(create_harness):
    harness = create_harness()
    ana, hana = harness.get_user("Ana"), harness.get_user("Hana")
    home = ana.open_home()
    assert home.contains_text("Mon Jan 11: Neuro", "My tallies", "Swap or give away")
    assert not home.contains_text("Waiting for a decision")
    ana.click_button("I am out", home)
    assert ana.submit_form() == {}
    harness.wait_until_idle()
    assert ana.open_home().contains_text("Out Mon Jan 11", "Take it back")

    home = hana.open_home()
    assert home.contains_text("Proposed repair, Mon Jan 11", "Mon Jan 11 · Neuro", "Offer it")
    hana.click_button("Show it", home)
    hana.click_button("Approve", hana.form)
    harness.channel.expect_message("has changed")
    hana.form.wait_for_text("Done")
    assert harness.add_unknown_user().open_home().contains_text("Please ask Hana Ito or Omar Reyes")


def test_a_plain_message_is_not_taken_for_a_sick_call(create_harness):
    ana = create_harness().get_user("Ana")
    ana.send_message("I have the flu")
    assert "flu" not in ana.expect_message("nothing was recorded", "I am out").text


def test_calendars_follow_the_schedule_and_can_be_revoked(create_harness):
    harness = create_harness()
    ana, hana = harness.get_user("Ana"), harness.get_user("Hana")
    links = ana.send_command("/rota calendar")
    schedule, _, personal_feed, shared_feed = links.links[:4]

    def get_event_statuses(url):
        calendar = vobject.readOne(harness.get(url)[1].decode())
        return {event.uid.value: event.status.value for event in calendar.vevent_list}

    before = get_event_statuses(personal_feed)
    repair_monday(harness)
    assert get_event_statuses(personal_feed).keys() == before.keys()
    assert sorted(get_event_statuses(personal_feed).values()) == ["CANCELLED", *["CONFIRMED"] * 4]
    assert len(get_event_statuses(shared_feed)) == 15

    ana.click_button("Revoke my links", links)
    ana.expect_message("no longer work")
    assert {harness.get(url)[0] for url in (personal_feed, shared_feed, schedule)} == {404}
    schedule, _, personal_feed, shared_feed = ana.send_command("/rota links").links[:4]
    hana.click_button("Revoke the shared links", hana.send_command("/rota links"))
    hana.expect_message("no longer work")
    statuses = [harness.get(url)[0] for url in (personal_feed, shared_feed, schedule)]
    assert statuses == [200, 404, 404]
    assert harness.get(ana.send_command("/rota").links[0])[0] == 200


def test_workload_is_visible_to_all_and_the_audit_trail_to_chiefs(create_harness):
    harness = create_harness()
    repair_monday(harness)
    staff_url, chief_url = (
        harness.get_user(name).send_command("/rota tallies").links[1] for name in ("Ben", "Hana")
    )
    table = list(
        csv.DictReader(io.StringIO(harness.get(f"{staff_url}.csv")[1].decode("utf-8-sig")))
    )
    assert [row["Times moved"] for row in table if row["Name"] == "Eli Fox"] == ["1"]
    assert harness.get(f"{staff_url}.xlsx")[1].startswith(b"PK")
    assert b"is out" not in harness.get(staff_url)[1]
    assert b"is out" in harness.get(chief_url)[1]
    assert harness.get(staff_url.replace("tallies", "history.csv"))[0] == 404
    assert harness.get(staff_url.replace("tallies", "revenue"))[0] == 404
    history = harness.get(chief_url.replace("tallies", "history.csv"))[1].decode()
    assert any("version 2" in line and "Hana Ito" in line for line in history.splitlines())
    assert harness.get(staff_url.replace("personal", "schedule").removesuffix("/tallies"))[0] == 404
    assert harness.get("/healthz")[0] == 200


def test_shared_person_is_absent_in_both_departments_and_selects_one_otherwise(
    create_harness, tmp_path
):
    annex = copy_department(WARD, tmp_path, toml='[slack]\nchannel = "#annex"')
    annex = annex.rename(tmp_path / "annex")
    settings, staff = annex / "department.toml", annex / "staff.csv"
    settings.write_text(settings.read_text().replace('"Ward"', '"Annex"'))
    staff.write_text(staff.read_text().replace("hana@example.org,chief", "hana@example.org,"))
    harness = create_harness([WARD, annex], published=WARD_WEEK)
    ana, hana, omar = map(harness.get_user, ("Ana", "Hana", "Omar"))

    assert ana.send_command("/sick").contains_text("Ward", "Annex", "you are out")
    hana.click_button("Approve", hana.expect_message("Approve"))
    harness.channels[0].expect_message("has changed")
    harness.assert_no_messages(hana, harness.channels[1])
    assert (get_duties_by_day(harness, "Eli Fox", 0), get_duties_by_day(harness, "Eli Fox", 1)) == (
        {11: "Neuro"},
        {},
    )

    hana.click_button("Approve", omar.expect_message("Reject").copy())
    harness.wait_until_idle()
    assert len(list_rows(harness, VersionRow, 1)) == 1
    omar.click_button("Annex", omar.send_command("/rota plan"))
    omar.expect_message("Proposed schedule")
    omar.upload_file("staff.csv", staff.read_bytes())
    omar.click_button("Annex", omar.expect_message("For which department?"))
    omar.expect_message("would change nothing")
