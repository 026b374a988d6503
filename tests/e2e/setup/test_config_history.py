"""An edit of the configuration applies from when it is made, and a rename keeps all history."""

from datetime import date

import pytest

from radshift.daemon.features.proposals.publication import add_pin
from radshift.model.schedule import Assignment
from radshift.storage.tables import AuditRow, ConfigRevisionRow
from tests.support.conversations import (
    get_feed_events,
    get_link,
    get_pay_totals,
    parse_csv,
    replace_in_file,
    save_form,
    write_schedule_csv,
)
from tests.support.database import list_rows
from tests.support.desk import sign_in

NIGHT = '[[duty]]\nname = "Night"\nstart = "20:00"\nend = "08:00"\n'
SETTINGS = f"""format = 1
name = "Ward"
timezone = "America/Chicago"
[calendar]
extra_holidays = [2027-01-13]
[[duty]]
name = "Day"
start = "08:00"
end = "17:00"
{NIGHT}"""
BEN = "Ben Ode,ben@example.org,,1,,\n"
STAFF = f"""Name,Email,Role,FTE,Start,End
Hana Ito,hana@example.org,chief,1,,
Ana Ruiz,ana@example.org,,1,,
{BEN}Eli Fox,eli@example.org,,1,,
"""
REQUESTS = "Name,From,To,Kind,Duty\n"
ANA_LEAVE = "Ana Ruiz,2027-01-15,,leave,\n"
WEEK = "2027-01-11", "2027-01-17"
NIGHT_FORM = "/desk/duties/edit?name=Night"
RENAME_FIELDS = {"was:name": "Night", "is:name": "Overnight"}


@pytest.fixture
def start_ward(create_harness, tmp_path):
    """Return a function that starts a ward in which Ana has each day and Ben each night."""

    def start(now, settings=SETTINGS, requests=REQUESTS):
        assignees = {"Day": "Ana Ruiz", "Night": "Ben Ode"}
        schedule = write_schedule_csv(tmp_path / "week.csv", WEEK[0], 7, assignees)
        files = {"department.toml": settings, "staff.csv": STAFF, "requests.csv": requests}
        harness = create_harness(published=schedule, files=files)
        harness.set_clock(now)
        return harness

    return start


def get_events(harness, url):
    events = get_feed_events(harness, url)
    return {e["UID"]: (e["SUMMARY"], e["DTSTART"].dt, e["DTEND"].dt, e["STATUS"]) for e in events}


def test_edits_keep_past_pay_workload_and_events(start_ward):
    harness = start_ward("2027-01-20 09:00", requests=REQUESTS + ANA_LEAVE)
    workload_url = get_link(harness.get_user("chief"), "/tallies") + ".csv"
    feed_url = get_link(harness.get_user("chief"), ".ics", -1)

    def get_reports():
        workload = {row["Name"]: row for row in parse_csv(harness.get(workload_url)[1])}
        counts = {name: (row["Duties"], row["Duties fair share"]) for name, row in workload.items()}
        return get_pay_totals(harness, *WEEK), counts, get_events(harness, feed_url)

    expected = get_reports()
    assert [expected[0][name]["Hours"] for name in ("Ana Ruiz", "Ben Ode")] == ["54.0", "84.0"]
    assert len(expected[2]) == 14
    save_form(sign_in(harness), NIGHT_FORM, {"was:end": "08:00", "is:end": "23:00"})
    assert get_reports() == expected
    for edit in [
        ("department.toml", "[2027-01-13]", "[2027-01-12]"),
        ("department.toml", "[calendar]", '[calendar]\nweekend = ["fri", "sat"]'),
        ("requests.csv", ANA_LEAVE, "Ana Ruiz,2027-01-12,,leave,\n"),
        ("staff.csv", "ana@example.org,,1,,", "ana@example.org,,0.5,,2027-01-12"),
        ("staff.csv", "ana@example.org,,0.5,,2027-01-12", "ana@example.org,,0.5,2027-03-01,"),
        ("staff.csv", BEN, ""),
    ]:
        replace_in_file(harness, *edit)
        assert get_reports() == expected, edit
    save_form(sign_in(harness), NIGHT_FORM, {"remove": "yes"})
    assert get_reports() == expected
    assert len(list_rows(harness, ConfigRevisionRow)) == 8
    harness.get_user("chief").expect_message("names days from Tue Jan 12", "Corrections")
    harness.restart()
    assert get_pay_totals(harness, *WEEK) == expected[0]


def test_new_hours_apply_from_the_next_duty_to_start(start_ward):
    harness = start_ward("2027-01-14 18:00")
    replace_in_file(harness, "department.toml", 'end = "17:00"', 'end = "19:00"')
    replace_in_file(harness, "department.toml", 'start = "20:00"', 'start = "22:00"')
    totals = get_pay_totals(harness, *WEEK)
    assert float(totals["Ana Ruiz"]["Hours"]) == 4 * 9 + 3 * 11
    assert float(totals["Ben Ode"]["Hours"]) == 3 * 12 + 4 * 10


def test_person_removed_after_a_duty_is_paid_for_it(start_ward):
    harness = start_ward("2027-01-14 18:00")
    replace_in_file(harness, "staff.csv", "Ana Ruiz,ana@example.org,,1,,\n", "")
    assert float(get_pay_totals(harness, *WEEK)["Ana Ruiz"]["Hours"]) == 4 * 9


def test_renamed_duty_keeps_its_assignee_pay_and_events(start_ward):
    harness = start_ward("2027-01-12 23:00")
    feed_url = get_link(harness.get_user("Ben"), ".ics")
    expected_pay, uids = get_pay_totals(harness, *WEEK), get_events(harness, feed_url).keys()
    save_form(sign_in(harness), NIGHT_FORM, RENAME_FIELDS)
    harness.wait_until_idle()
    assert harness.get_user("Ana").send_command("/rota now").contains_text("Overnight", "Ben Ode")
    assert get_pay_totals(harness, *WEEK) == expected_pay
    events = {e["UID"]: (e["SUMMARY"], e["SEQUENCE"]) for e in get_feed_events(harness, feed_url)}
    assert events == dict.fromkeys(uids, ("Overnight", 2))
    assert not list_rows(harness, ConfigRevisionRow)

    # A new duty that takes the old name has none of its history.
    replace_in_file(
        harness, "department.toml", "[calendar]", '[[duty]]\nname = "Night"\n[calendar]'
    )
    assert get_pay_totals(harness, *WEEK) == expected_pay


def test_renames_on_disk_reach_rules_tables_and_open_proposals(start_ward):
    rule = '[[rule]]\nname = "No"\nkind = "never"\npeople = "Hana Ito"\nduties = ["Night"]\n'
    shift_request = "Eli Fox,2027-01-16,,avoid,night\n"
    harness = start_ward("2027-01-12 09:00", SETTINGS + rule, REQUESTS + shift_request)
    chief, ben = harness.get_user("chief"), harness.get_user("Ben")
    ben.send_command("/sick tomorrow")
    chief.expect_message("Eli Fox: off → Night", "Approve")
    replace_in_file(harness, "department.toml", 'name = "Night"', 'name = "Overnight"')
    chief.expect_message("updated the names in department.toml and requests.csv")
    replace_in_file(harness, "staff.csv", "Eli Fox", "Eli Wolf")
    assert 'duties = ["Overnight"]' in (harness.directory / "department.toml").read_text()
    requests = (harness.directory / "requests.csv").read_text()
    assert requests == REQUESTS + "Eli Wolf,2027-01-16,,avoid,Overnight\n"
    chief.click_button("Approve", chief.expect_message("Eli Wolf: off → Overnight", "Approve"))
    harness.channel.expect_message("Eli Wolf: off → Overnight")


def test_stored_pin_on_a_removed_duty_no_longer_binds(start_ward):
    harness = start_ward("2027-01-14 18:00")
    with harness.daemon.uow_factory.begin_write("ward") as uow:
        add_pin(uow, Assignment(date(2027, 1, 16), "Night", "Ben Ode"))
    replace_in_file(harness, "department.toml", NIGHT, "")
    chief = harness.get_user("chief")
    chief.click_button("Approve", chief.expect_message("Ben Ode: Night → off", "Approve"))
    assert float(get_pay_totals(harness, *WEEK)["Ben Ode"]["Hours"]) == 3 * 12


def test_correction_is_previewed_and_audited(start_ward):
    harness = start_ward("2027-01-20 09:00")
    replace_in_file(harness, "department.toml", 'end = "08:00"', 'end = "07:00"')
    client = sign_in(harness)
    assert "Night, End: from 08:00 to 07:00" in client.get("/desk/corrections").text
    url, fields = "/desk/corrections/1", {"from": "2027-01-14"}
    assert client.post(url, {"from": "2027-01-21"}).status == 422
    assert client.post(url, fields | {"save": "", "seal": "stale"}).status == 422
    assert float(get_pay_totals(harness, *WEEK)["Ben Ode"]["Hours"]) == 7 * 12

    preview, response = save_form(client, url, fields)
    assert "Ben Ode: Hours from 48 to 44." in preview.text
    assert "Corrected to apply from 2027-01-14" in response.text
    assert float(get_pay_totals(harness, *WEEK)["Ben Ode"]["Hours"]) == 3 * 12 + 4 * 11
    assert [
        (row.who, row.what) for row in list_rows(harness, AuditRow) if "orrected" in row.what
    ] == [
        (
            "Hana Ito",
            "Hana Ito corrected the past: the edit of 2027-01-20 09:00 (Night, End: from 08:00 to "
            "07:00) applies from 2027-01-14 instead of 2027-01-20",
        ),
        ("Hana Ito", "Pay corrected: Ben Ode: Hours from 48 to 44."),
    ]
