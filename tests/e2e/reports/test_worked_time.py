"""The board, feeds, pay, pages and repairs agree on who works when."""

import pytest

from tests.support.conversations import (
    get_feed_events,
    get_link,
    get_pay_totals,
    offer_swap,
    replace_in_file,
    write_schedule_csv,
)
from tests.support.database import get_duties_by_day
from tests.support.desk import Client, sign_in

MONDAY = "2027-01-11"
DAY_AND_NIGHT = """format = 1
name = "Ward"
timezone = "America/Chicago"
[[duty]]
name = "Day"
start = "08:00"
end = "17:00"
[[duty]]
name = "Night"
start = "20:00"
end = "08:00"
"""
STAFF = """Name,Email,Role,End
Hana Ito,hana@example.org,chief,
Ana Ruiz,ana@example.org,,
Ben Ode,ben@example.org,,
Eli Fox,eli@example.org,,
"""
NO_CHIEFS_ON_DUTY = """[[rule]]
name = "Offices"
kind = "never"
people = ["Hana Ito", "Omar Reyes", "Dev Rao"]
"""


@pytest.fixture
def day_and_night(create_harness, tmp_path):
    assignees = {"Day": "Ana Ruiz", "Night": "Ben Ode"}
    schedule = write_schedule_csv(tmp_path / "week.csv", MONDAY, 7, assignees)
    files = {"department.toml": DAY_AND_NIGHT, "staff.csv": STAFF}
    return create_harness(published=schedule, files=files)


def get_hours(harness, name, first, last=None):
    return float(get_pay_totals(harness, first, last or first)[name]["Hours"])


def get_board(harness, instant):
    """Return {duty: (names, open position count)} for the duties that run at `instant`."""
    url = get_link(harness.get_user("chief"), "/board/")
    return {
        row["duty"]: ([p["name"] for p in row["now"]["people"]], row["now"]["open_places"])
        for row in Client(harness).get(f"{url}.json?at={instant}").json["duties"]
        if row["now"]
    }


def grant_leave(harness, first_name, day):
    person, chief = harness.get_user(first_name), harness.get_user("chief")
    person.send_command("/rota leave")
    person.submit_form({"First day": day})
    chief.click_button("Grant", chief.expect_message(first_name, "Grant"))


def test_leave_without_repair_stays_unpaid_after_the_day(day_and_night):
    harness, chief = day_and_night, day_and_night.get_user("chief")
    grant_leave(harness, "Ana", "2027-01-14")
    chief.click_button("Reject", chief.expect_message("Proposed repair"))
    harness.wait_until_idle()
    assert get_hours(harness, "Ana Ruiz", "2027-01-14") == 0
    harness.set_clock("2027-01-16 09:00")
    assert get_hours(harness, "Ana Ruiz", "2027-01-13", "2027-01-15") == 18
    assert get_board(harness, "2027-01-14T12:00") == {"Day": ([], 1)}
    assert "Ana Ruiz, Day on Thu Jan 14" in sign_in(harness).get("/desk/pay").text
    assert "Uncovered" in Client(harness).get(get_link(chief, "/schedule/")).text


@pytest.mark.parametrize(
    ("new_row", "expected_hours"),
    [("Ana Ruiz,ana@example.org,,2027-01-12\n", 18), ("", 9 + 2)],
    ids=["end_date", "row_deleted"],
)
def test_duties_after_employment_stay_unpaid(day_and_night, new_row, expected_hours):
    harness = day_and_night
    harness.set_clock("2027-01-12 10:00")
    replace_in_file(harness, "staff.csv", "Ana Ruiz,ana@example.org,,\n", new_row)
    assert get_hours(harness, "Ana Ruiz", MONDAY, "2027-01-17") == expected_hours
    harness.set_clock("2027-01-20 09:00")
    assert get_hours(harness, "Ana Ruiz", MONDAY, "2027-01-17") == expected_hours


@pytest.mark.parametrize(
    ("name", "duty", "leave_row", "at_work", "on_leave"),
    [
        ("Ben Ode", "Night", "2027-01-14,,leave,", "2027-01-13T23:00", "2027-01-14T03:00"),
        ("Ana Ruiz", "Day", "2027-01-13,,leave,afternoon", "2027-01-13T11:00", "2027-01-13T15:00"),
    ],
    ids=["night_into_leave", "half_day_leave"],
)
def test_leave_takes_its_hours_from_a_duty(day_and_night, name, duty, leave_row, at_work, on_leave):
    harness = day_and_night
    requests = f"Name,From,To,Kind,Time of day\n{name},{leave_row}\n"
    (harness.directory / "requests.csv").write_text(requests)
    harness.tick()
    harness.get_user("chief").expect_message("no longer holds")
    assert "(but on leave), 1 UNCOVERED" in harness.get_user(name).send_command("/rota wed").text
    assert get_board(harness, at_work) == {duty: ([name], 0)}
    assert get_board(harness, on_leave) == {duty: ([], 1)}
    assert get_hours(harness, name, "2027-01-13") == 4
    harness.set_clock("2027-01-16 09:00")
    assert get_hours(harness, name, "2027-01-13") == 4


def test_later_absence_leaves_the_duty_covered_now(create_harness):
    harness = create_harness(now="2027-01-11 09:00")
    harness.get_user("Ben").send_command("/sick after 2pm")
    assert get_board(harness, "2027-01-11T09:00")["Body"] == (["Ben Ode"], 0)
    assert get_board(harness, "2027-01-11T14:00")["Body"] == ([], 1)
    assert "UNCOVERED" not in harness.get_user("Ana").send_command("/rota now").text


def test_person_awaiting_a_handover_is_not_on_a_second_duty(create_harness):
    harness = create_harness(now="2027-01-11 09:00", toml=NO_CHIEFS_ON_DUTY)
    ben, chief = harness.get_user("Ben"), harness.get_user("chief")
    reply = ben.send_command("/sick after 2pm")
    chief.click_button("Approve", chief.expect_message("Ben Ode is out", "Approve"))
    harness.wait_until_idle()
    ben.click_button("Take it back", reply)
    harness.set_clock("2027-01-11 10:00")
    chief.read_messages()
    harness.get_user("Ana").send_command("/sick")
    chief.click_button("Approve", chief.expect_message("Ana Ruiz is out", "Approve"))
    harness.wait_until_idle()
    assert get_board(harness, "2027-01-11T13:00") == {
        "Neuro": (["Eli Fox"], 0),
        "Body": (["Ben Ode"], 0),
    }
    assert get_hours(harness, "Ben Ode", MONDAY) == 9


def test_sick_call_before_a_handover_ends_the_work_and_notifies_chiefs(create_harness):
    harness = create_harness(now="2027-01-11 09:00")
    ben, chief = harness.get_user("Ben"), harness.get_user("chief")
    ben.send_command("/sick after 2pm")
    chief.click_button("Approve", chief.expect_message("Ben Ode is out", "Approve"))
    harness.set_clock("2027-01-11 10:00")
    assert (
        "Body on Mon Jan 11 is uncovered until its hand-over at 14:00"
        in ben.send_command("/sick").text
    )
    chief.expect_message("is uncovered until its hand-over at 14:00")
    assert get_board(harness, "2027-01-11T11:00")["Body"] == ([], 1)
    assert get_hours(harness, "Ben Ode", MONDAY) == 2


@pytest.mark.parametrize("uses_button", [False, True], ids=["sick_back", "take_it_back"])
def test_hours_between_a_sick_call_and_the_return_are_unpaid(create_harness, uses_button):
    harness = create_harness(now="2027-01-11 10:00")
    ana = harness.get_user("Ana")
    reply = ana.send_command("/sick")
    harness.set_clock("2027-01-11 15:00")
    assert get_hours(harness, "Ana Ruiz", MONDAY) == 2
    if uses_button:
        ana.click_button("Take it back", reply)
        confirmation = ana.expect_message("no longer out")
    else:
        confirmation = ana.send_command("/sick back")
    assert "Neuro on Mon Jan 11, from 10:00 until 15:00" in confirmation.text
    harness.set_clock("2027-01-11 18:00")
    assert get_hours(harness, "Ana Ruiz", MONDAY) == 4
    assert get_board(harness, "2027-01-11T13:00")["Neuro"] == ([], 1)

    ana.click_button("It was worked", confirmation)
    harness.wait_until_idle()
    assert get_hours(harness, "Ana Ruiz", MONDAY) == 9


def test_report_taken_back_at_once_costs_no_hours(create_harness):
    harness = create_harness(now="2027-01-11 10:00")
    ana = harness.get_user("Ana")
    reply = ana.send_command("/sick")
    harness.set_clock("2027-01-11 10:10")
    ana.click_button("Take it back", reply)
    harness.wait_until_idle()
    assert get_hours(harness, "Ana Ruiz", MONDAY) == 9


@pytest.mark.parametrize(
    ("text", "expected_hours"), [("Jan 12", 0), ("Jan 12 afternoon", 4), ("Jan 12 morning", 5)]
)
def test_backdated_absence_names_the_duty_and_takes_its_hours(create_harness, text, expected_hours):
    harness = create_harness()
    harness.set_clock("2027-01-14 18:00")
    expected = "Body on Tue Jan 12 is over, and the time out no longer counts as worked."
    assert expected in harness.get_user("Ben").send_command(f"/sick {text}").text
    harness.get_user("chief").expect_message(expected)
    assert get_hours(harness, "Ben Ode", "2027-01-12") == expected_hours


def test_undone_swap_creates_no_extra_duty(create_harness):
    harness = create_harness()
    chief = harness.get_user("chief")
    harness.get_user("Eli").click_button("Accept", offer_swap(harness)[1])
    chief.click_button("Approve", chief.expect_message("Proposed swap"))
    harness.wait_until_idle()
    chief.read_messages()
    chief.send_command("/rota undo")
    chief.click_button("Approve", chief.expect_message("Approve"))
    harness.wait_until_idle()
    assert get_duties_by_day(harness, "Ana Ruiz") == dict.fromkeys(range(11, 16), "Neuro")
    totals = get_pay_totals(harness, MONDAY, "2027-01-15")
    assert {row["Extra duties"] for row in totals.values()} == {"0"}


def test_declined_move_keeps_the_calendar_event_of_hours_already_worked(create_harness):
    harness = create_harness(now="2027-01-11 10:00")
    ana, cara, chief = harness.get_user("Ana"), harness.get_user("Cara"), harness.get_user("chief")
    cara.send_command("/sick")
    chief.click_button("Approve", chief.expect_message("Neuro → Mammo", "Approve"))
    harness.set_clock("2027-01-11 10:30")
    chief.send_command("/rota edit")
    chief.submit_form({"What": "Assign", "Who": "Ana", "Day": MONDAY, "Duty": "Neuro"})
    chief.click_button("Approve", chief.expect_message("Proposed edit"))
    harness.wait_until_idle()
    ana.click_button("I can't", ana.expect_message("→ Neuro"))
    harness.set_clock("2027-01-11 18:00")
    events = [e for e in get_feed_events(harness, get_link(ana, "/calendar/")) if e.start.day == 11]
    assert {str(e["SUMMARY"]): e.duration.seconds / 3600 for e in events} == {
        "Neuro": 2,
        "Mammo": 0.5,
    }


def test_person_both_sick_and_on_leave_is_no_cover_and_is_replaced_when_leave_ends(day_and_night):
    """Leave keeps the rejected gap as it is, and earns none of the credit that sickness would."""
    harness, chief = day_and_night, day_and_night.get_user("chief")
    requests = harness.directory / "requests.csv"
    requests.write_text("Name,From,To,Kind\nAna Ruiz,2027-01-14,,leave\n")
    harness.tick()
    chief.click_button("Reject", chief.expect_message("Proposed repair", "Reject"))
    harness.get_user("Ana").send_command("/sick thu")
    harness.get_user("Ben").send_command("/sick sat")
    chief.click_button("Approve", chief.expect_message("Ben Ode is out", "Approve"))
    harness.wait_until_idle()
    assert get_duties_by_day(harness, "Ana Ruiz")[14] == "Day"
    assert get_board(harness, "2027-01-14T12:00") == {"Day": ([], 1)}
    assert get_hours(harness, "Ana Ruiz", "2027-01-14") == 0

    chief.read_messages()
    requests.write_text("Name,From,To,Kind\n")
    harness.tick()
    chief.click_button("Approve", chief.expect_message("Thu Jan 14", "Approve"))
    harness.wait_until_idle()
    assert get_board(harness, "2027-01-14T12:00")["Day"][1] == 0


def test_compensation_keeps_the_shares_of_each_day(day_and_night):
    harness = day_and_night
    harness.set_clock("2027-01-13 06:00")
    (harness.directory / "revenue.csv").write_text("Name,Day\nAna Ruiz,1000\n")
    harness.tick()
    harness.set_clock("2027-01-14 06:00")
    section = '[compensation]\npersonal_share = 0.7\nexcept_people = "Hana Ito"\n'
    replace_in_file(harness, "department.toml", 'Chicago"\n', f'Chicago"\n{section}')
    harness.set_clock("2027-01-15 06:00")
    replace_in_file(harness, "department.toml", "personal_share = 0.7", "personal_share = 0.4")
    totals = get_pay_totals(harness, "2027-01-13", "2027-01-15")
    assert {name: float(row["Compensation"]) for name, row in totals.items()} == {
        "Ana Ruiz": 700 + 700 + 400 + 400,
        "Ben Ode": 100 + 100 + 200,
        "Eli Fox": 100 + 100 + 200,
        "Hana Ito": 0,
    }
    assert "Pool share" in sign_in(harness).get("/desk/pay").text
