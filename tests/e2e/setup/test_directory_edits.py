"""Edits to the department's directory, and tables uploaded to the bot."""

import io
import re
from datetime import date

import openpyxl
import pytest

from radshift.storage.tables import PersonRow, VersionRow
from tests.support.conversations import replace_in_file
from tests.support.database import NO_SPARES, get_duties_by_day, list_rows
from tests.support.harness import WARD, WARD_WEEK, wait_until
from tests.support.rosters import (
    REQUESTS_HEADER,
    SETTINGS,
    STAFF,
    approve_all_proposals,
    list_open_cards,
    read_unread_text,
)

LEAVE = "Name,From,To,Kind,Duty,Weight\nBen Ode,2027-01-11,2027-01-14,leave,,\n"
BEN = "Ben Ode,ben@example.org,,0,Body,,\n"
WORKDAYS = SETTINGS.replace('["mon", "tue", "wed", "thu", "fri"]', '"workdays"')
NOTICE = "The published schedule no longer holds"


def build_never_rule(name, duty):
    return f'[[rule]]\nname = "No"\nkind = "never"\npeople = "{name}"\nduties = "{duty}"\n'


def parse_moves(card):
    return re.findall(r"Jan (\d+) · (.+ → .+)", card.text)


def get_feed_starts(harness, name, day, link_index=2):
    """Return {summary: (UTC start, sequence)} of the feed events on `day` of January.

    `link_index` is 2 for the personal feed of `name` and 3 for the shared feed.
    """
    feed = harness.get(harness.get_user(name).send_command("/rota links").links[link_index])[
        1
    ].decode()
    return {
        re.search(r"SUMMARY:(.*)\r", event)[1]: (
            re.search(r"DTSTART.*:(\w+)", event)[1][9:13],
            int(re.search(r"SEQUENCE:(\d+)", event)[1]),
        )
        for event in feed.split("BEGIN:VEVENT")[1:]
        if re.search(rf"DTSTART.*:202701{day}", event)
    }


def test_invalid_edit_is_reported_once_and_the_last_valid_config_survives_a_restart(create_harness):
    harness = create_harness()
    hana = harness.get_user("Hana")
    replace_in_file(harness, "department.toml", "requires", "requirs")
    hana.expect_message("can't use the edit", "requirs", "requires")
    harness.restart()
    harness.assert_no_messages(hana)
    harness.get_user("Cara").send_command("/sick")
    hana.expect_message("Ana Ruiz: Neuro → Mammo")

    replace_in_file(harness, "department.toml", "requirs", "requires")
    hana.expect_message("in order again")
    harness.assert_no_messages(hana)


def test_timer_loads_new_leave_without_changing_past_days(create_harness):
    harness = create_harness(now="2027-01-13 06:00")
    hana = harness.get_user("Hana")
    (harness.directory / "requests.csv").write_text(LEAVE)
    hana.click_button("Approve", hana.expect_message("folder has changed", "Eli Fox: off → Body"))
    harness.channel.expect_message("has changed")
    assert sorted(get_duties_by_day(harness, "Ben Ode")) == [11, 12, 15]


def test_a_change_of_name_keeps_the_person_and_their_duties(create_harness):
    harness = create_harness()
    replace_in_file(harness, "staff.csv", "Ana Ruiz", "Ana Vega")
    harness.assert_no_messages(harness.get_user("Hana"))
    assert len(list_rows(harness, PersonRow)) == 7
    assert len(get_duties_by_day(harness, "Ana Vega")) == 5
    assert harness.get_user("Ana").send_command("/rota").contains_text("Mon Jan 11: Neuro")


def test_someone_who_has_left_is_deactivated_and_replaced(create_harness):
    harness = create_harness()
    ben, hana = harness.get_user("Ben"), harness.get_user("Hana")
    feed = ben.send_command("/rota links").links[2]
    replace_in_file(harness, "staff.csv", "Ben Ode,ben@example.org,,0,Body,,\n", "")
    hana.click_button("Approve", hana.expect_message("Eli Fox: off → Body"))
    harness.channel.expect_message("has changed")
    assert ben.send_command("/sick").contains_text("don't find you on the staff")
    assert harness.get(feed)[0] == 404
    assert [row.name for row in list_rows(harness, PersonRow) if not row.active] == ["Ben Ode"]


def test_a_chief_who_has_lost_the_role_cannot_use_an_old_button(create_harness):
    harness = create_harness()
    omar = harness.get_user("Omar")
    harness.get_user("Ana").send_command("/sick")
    stale = omar.expect_message("Approve").copy()
    replace_in_file(harness, "staff.csv", "omar@example.org,chief", "omar@example.org,")
    omar.click_button("Approve", stale)
    omar.expect_message("Only a chief")
    assert len(list_rows(harness, VersionRow)) == 1


def test_a_table_in_a_direct_message_is_applied_only_when_asked(create_harness):
    harness = create_harness()
    hana = harness.get_user("Hana")
    hired = (STAFF + "Fay Wong,fay@example.org,,1,,,\n").encode()
    harness.get_user("Ben").upload_file("staff.csv", hired)
    harness.get_user("Ben").expect_message("Only a chief")
    hana.upload_file("staff.csv", STAFF.replace("chief", "cheif").encode())
    hana.expect_message("I can't use staff.csv", "cheif")

    hana.upload_file("staff.csv", hired)
    question = hana.expect_message("would change", "Fay Wong")
    hana.click_button("Discard", question)
    question.wait_for_text("discarded")
    assert (harness.directory / "staff.csv").read_text() == STAFF

    hana.upload_file("staff.csv", hired)
    question = hana.expect_message("would change")
    stale = question.copy()
    hana.click_button("Apply", question)
    question.wait_for_text("has been applied")
    assert (harness.directory / "staff.csv").read_bytes() == hired
    assert list_rows(harness, PersonRow)[-1].name == "Fay Wong"
    hana.click_button("Apply", stale)
    hana.expect_message("Please send it again")


def test_an_upload_never_overwrites_a_later_edit(create_harness):
    harness = create_harness()
    hana = harness.get_user("Hana")
    hana.upload_file("staff.csv", (STAFF + "Fay Wong,fay@example.org,,1,,,\n").encode())
    question = hana.expect_message("would change")
    replace_in_file(harness, "staff.csv", "eli@example.org,,0", "eli@example.org,,1")
    hana.click_button("Apply", question)
    question.wait_for_text("has changed since")
    assert "Fay" not in (harness.directory / "staff.csv").read_text()


def test_a_workbook_edited_by_hand_becomes_a_proposal(create_harness):
    harness = create_harness()
    hana = harness.get_user("Hana")
    hana.send_command("/rota excel")
    message = hana.expect_message("is attached")
    (file,) = wait_until(lambda: message.files)
    hana.upload_file(file.name, file.data)
    hana.expect_message("would change nothing")

    workbook = openpyxl.load_workbook(io.BytesIO(file.data))
    lines = {row[0].value: row for row in workbook["Schedule"].iter_rows()}
    last = max(n for n, cell in enumerate(lines["Ben Ode"]) if cell.value == "Body")
    lines["Ben Ode"][last].value, lines["Eli Fox"][last].value = None, "Body"
    workbook.save(edited := io.BytesIO())
    hana.upload_file(file.name, edited.getvalue())
    hana.click_button(
        "Approve", hana.expect_message("Edited schedule", "Ben Ode: Body → off", "2 moves")
    )
    harness.channel.expect_message("Fri Jan 15 · Eli Fox: off → Body")


def test_a_schedule_for_new_days_is_published_in_place_of_a_waiting_plan(create_harness):
    harness = create_harness(published=None)
    hana = harness.get_user("Hana")
    plan = hana.expect_message("Proposed schedule")
    hana.upload_file("from elsewhere.csv", WARD.with_name("ward-week.csv").read_bytes())
    hana.click_button("Apply", hana.expect_message("Mon Jan 11 to Fri Jan 15 would be published"))
    harness.channel.expect_message("is published", "Loaded by Hana Ito")
    plan.wait_for_text("loaded instead")
    harness.assert_no_messages(hana)


@pytest.mark.parametrize("action", ["Assign", "Pin"])
def test_waiting_edit_follows_renamed_person(create_harness, action):
    harness = create_harness()
    hana = harness.get_user("Hana")
    hana.send_command("/rota edit")
    hana.submit_form({"What": action, "Who": "Eli", "Duty": "Body"})
    card = hana.expect_message("Approve")
    replace_in_file(harness, "staff.csv", "Eli Fox", "Eli Wolf")
    card.wait_for_text("Out of date")
    hana.expect_message("Eli Wolf", "Approve")
    assert hana.send_command("/rota @Eli").contains_text("Eli Wolf's week")


# The file, the text replaced in it, its replacement, words of the notice, and the repair's moves.
BREAKING_EDITS = {
    "qualification withdrawn": (
        "staff.csv",
        "cara@example.org,,1",
        "cara@example.org,,0",
        "Cara Lind has Mammo on Fri Jan 15, which needs Mammography.",
        ["Ana Ruiz: Neuro → Mammo", "Cara Lind: Mammo → Neuro"],
    ),
    "new hard rule": (
        "department.toml",
        "[[rule]]",
        build_never_rule("Ben Ode", "Body") + "[[rule]]",
        "No: Ben Ode has Body on Fri Jan 15",
        ["Ben Ode: Body → off", "Eli Fox: off → Body"],
    ),
    "new holiday": (
        "department.toml",
        "[[rule]]",
        "[calendar]\nextra_holidays = [2027-01-15]\n[[rule]]",
        "Body on Fri Jan 15 has Ben Ode, but does not run that day.",
        ["Ana Ruiz: Neuro → off", "Ben Ode: Body → off", "Cara Lind: Mammo → off"],
    ),
    "need raised": (
        "department.toml",
        'name = "Neuro"',
        'name = "Neuro"\nneed = 2',
        "Uncovered\n• Fri Jan 15 · Neuro",
        ["Eli Fox: off → Neuro"],
    ),
    "new pin": (
        "requests.csv",
        REQUESTS_HEADER,
        REQUESTS_HEADER + "Eli Fox,2027-01-15,,pin,Body,\n",
        "Eli Fox is pinned to Body on Fri Jan 15.",
        ["Ben Ode: Body → off", "Eli Fox: off → Body"],
    ),
    "leaver": (
        "staff.csv",
        BEN,
        "",
        "Ben Ode has Body on Fri Jan 15, but is not on the staff that day.",
        ["Eli Fox: off → Body"],
    ),
}


@pytest.mark.parametrize("kind", BREAKING_EDITS)
def test_chiefs_are_notified_of_new_violations_and_get_a_repair(create_harness, kind):
    name, old, new, expected_text, changes = BREAKING_EDITS[kind]
    files = {"department.toml": WORKDAYS, "requests.csv": REQUESTS_HEADER}
    harness = create_harness(now="2027-01-15 06:00", files=files)
    replace_in_file(harness, name, old, new)
    notice = harness.get_user("Omar").expect_message(NOTICE, expected_text)
    assert "Jan 14" not in notice.text
    (card,) = list_open_cards(harness)
    assert parse_moves(card) == [("15", change) for change in changes]


def start_ward_with_violations(create_harness, tmp_path):
    """Nobody has Neuro on Tuesday, Cara is on leave on Wednesday, and Ana breaks a rule."""
    path = tmp_path / "flawed.csv"
    path.write_text(WARD_WEEK.read_text().replace("2027-01-12,Neuro,Ana Ruiz\n", ""))
    files = {"requests.csv": REQUESTS_HEADER + "Cara Lind,2027-01-13,,leave,,\n"}
    return create_harness(published=path, toml=build_never_rule("Ana Ruiz", "Neuro"), files=files)


def test_repair_after_an_edit_ignores_existing_violations(create_harness, tmp_path):
    harness = start_ward_with_violations(create_harness, tmp_path)
    replace_in_file(harness, "staff.csv", "eli@example.org,,0", "eli@example.org,,1")
    path = harness.directory / "department.toml"
    path.write_text(path.read_text().replace("Ana Ruiz", "Ana Vega"))
    replace_in_file(harness, "staff.csv", "Ana Ruiz", "Ana Vega")
    harness.assert_no_messages(harness.get_user("Hana"), harness.get_user("Ana"), harness.channel)

    replace_in_file(harness, "requests.csv", "Cara", "Ben Ode,2027-01-12,,leave,,\nCara")
    notice = harness.get_user("Hana").expect_message(
        NOTICE, "Ben Ode has Body on Tue Jan 12, but is on leave"
    )
    assert not re.search("Neuro|Mammo", notice.text)
    (card,) = list_open_cards(harness)
    assert parse_moves(card) == [("12", "Eli Fox: off → Body")]


def test_taking_back_a_sick_call_does_not_fill_the_gaps_a_roster_came_with(
    create_harness, tmp_path
):
    harness = start_ward_with_violations(create_harness, tmp_path)
    eli = harness.get_user("Eli")
    eli.click_button("Take it back", eli.send_command("/sick tomorrow"))
    eli.expect_message("no longer out")
    assert list_open_cards(harness) == []


def test_unrepairable_edit_is_still_reported(create_harness):
    harness = create_harness()
    rule = (
        '[[rule]]\nname = "Many"\nkind = "count"\npeople = "Eli Fox"\nduties = "Mammo"\nmin = 2\n'
    )
    replace_in_file(harness, "department.toml", "[[rule]]", rule + "[[rule]]")
    harness.get_user("Hana").expect_message(NOTICE, "Many: Eli Fox")
    assert list_open_cards(harness) == []


def test_an_edit_made_while_the_daemon_was_down_is_reported_once(create_harness):
    harness = create_harness()
    harness.stop()
    (harness.directory / "requests.csv").write_text(LEAVE)
    harness.start()
    harness.restart()
    assert read_unread_text(harness, "Hana").count(NOTICE) == 1
    (card,) = list_open_cards(harness)
    assert card.contains_text("Mon Jan 11 · Eli Fox: off → Body")


def test_an_upload_is_checked_like_any_edit_and_undoing_it_ends_its_repair(create_harness):
    harness = create_harness()
    hana = harness.get_user("Hana")
    hana.upload_file("requests.csv", LEAVE.encode())
    hana.click_button("Apply", hana.expect_message("would change"))
    hana.expect_message(NOTICE, "Ben Ode has Body on Mon Jan 11")
    assert len(list_open_cards(harness)) == 1
    replace_in_file(harness, "requests.csv", LEAVE, REQUESTS_HEADER)
    assert list_open_cards(harness) == []


def test_assignees_are_notified_of_new_hours(create_harness):
    harness = create_harness(now="2027-01-12 18:00")
    assert get_feed_starts(harness, "Cara", 13) == {"Mammo": ("1400", 0)}
    replace_in_file(harness, "department.toml", "08:00:00\nend = 12", "06:00:00\nend = 12")
    assert read_unread_text(harness, "Cara") == (
        "Your hours have changed\n• Mammo is now 06:00 to 12:00, not 08:00 to 12:00. "
        "You have it on Wed Jan 13 to Fri Jan 15."
    )
    harness.assert_no_messages(harness.get_user("Ana"), harness.get_user("Hana"))
    assert get_feed_starts(harness, "Cara", 13) == {"Mammo": ("1200", 2)}

    replace_in_file(harness, "department.toml", "06:00:00", "08:00:00")
    harness.restart()
    assert get_feed_starts(harness, "Cara", 13, link_index=3) == {
        "Body: Ben Ode": ("1400", 0),
        "Mammo: Cara Lind": ("1400", 4),
        "Neuro: Ana Ruiz": ("1400", 0),
    }


def test_time_zone_change_notifies_assignees_or_else_the_chiefs(create_harness):
    harness = create_harness(files={"staff.csv": STAFF.replace("ben@example.org", "")})
    replace_in_file(harness, "department.toml", "America/Chicago", "America/New_York")
    harness.get_user("Ana").expect_message(
        "now America/New_York, not America/Chicago", "Neuro is 08:00 to 17:00"
    )
    harness.get_user("Hana").expect_message("Hours have changed for Ben Ode.")
    harness.assert_no_messages(harness.get_user("Eli"), harness.get_user("Hana"))
    assert get_feed_starts(harness, "Ana", 12) == {"Neuro": ("1300", 2)}


def test_the_sequence_rises_when_new_hours_free_a_duty_from_absences(create_harness):
    harness = create_harness()
    cara = harness.get_user("Cara")
    cara.click_button("Take it back", cara.send_command("/sick tomorrow morning"))
    cara.expect_message("no longer out")
    cara.send_command("/sick tomorrow morning")
    assert get_feed_starts(harness, "Cara", 12) == {"Cancelled: Mammo": ("1400", 3)}
    replace_in_file(harness, "department.toml", "08:00:00\nend = 12", "13:00:00\nend = 17")
    assert get_feed_starts(harness, "Cara", 12) == {"Mammo": ("1900", 6)}


def test_the_duties_of_someone_who_has_left_show_as_gaps(create_harness):
    harness = create_harness(now="2027-01-12 18:00")
    hana = harness.get_user("Hana")
    replace_in_file(harness, "staff.csv", BEN, "")
    hana.click_button("Reject", hana.expect_message("Approve"))
    assert "Body: Ben Ode" not in hana.send_command("/rota tomorrow").text
    assert "Offer it" in hana.send_command("/rota pending").buttons
    for now in "2027-01-12 18:01", "2027-01-14 06:00":
        harness.set_clock(now)
        assert get_feed_starts(harness, "Hana", 12, link_index=3)["Body: Ben Ode"] == ("1400", 0)
        assert get_feed_starts(harness, "Hana", 13, link_index=3)["Cancelled: Body"] == ("1400", 3)


def test_granted_leave_is_an_event_like_an_edit_and_so_is_its_withdrawal(create_harness):
    harness = create_harness(toml=NO_SPARES)
    ben, hana = harness.get_user("Ben"), harness.get_user("Hana")
    ben.send_command("/rota leave")
    ben.submit_form({"First day": date(2027, 1, 14)})
    hana.click_button("Grant", hana.expect_message("asks for leave"))
    harness.get_user("Omar").expect_message(
        NOTICE, "Ben Ode has leave, Thu Jan 14.", "Thu Jan 14 · Body"
    )
    assert get_feed_starts(harness, "Ben", 14) == {"Cancelled: Body": ("1400", 3)}
    approve_all_proposals(harness)
    assert get_feed_starts(harness, "Ben", 14) == {"Cancelled: Body": ("1400", 4)}

    ben.click_button("Withdraw", ben.expect_message("I have asked"))
    assert parse_moves(hana.expect_message("no longer has leave", "Approve")) == [
        ("14", "Ben Ode: off → Body")
    ]
    approve_all_proposals(harness)
    assert get_feed_starts(harness, "Ben", 14) == {"Body": ("1400", 6)}
