"""A person who is on the staff of two departments of one daemon."""

import pytest

from radshift.config.schedules import read_schedule
from radshift.daemon.features.planning.imports import import_schedule
from tests.support.conversations import submit_edit_form, write_schedule_csv
from tests.support.database import get_duties_by_day
from tests.support.harness import WARD

CLINIC = """
format = 1
name = "Clinic"
timezone = "America/Chicago"

[slack]
channel = "#clinic"

[[duty]]
name = "Secret"
days = ["tue"]
start = {start}
end = {end}

[[rule]]
name = "Rest"
kind = "rest_after"
hours = 11
"""
CLINIC_STAFF = "Name,Email,Role\nIda Wu,ida@example.org,chief\nB. Ode,ben@example.org,\n"
MAX_HOURS = '[[rule]]\nname = "Hours"\nkind = "hours"\nmax = 30'
NEXT_WEEK = "Proposed schedule, Mon Jan 18 to Sun Jan 24"


def start_departments(create_harness, tmp_path, start, end, toml=""):
    clinic = tmp_path / "clinic"
    clinic.mkdir()
    (clinic / "department.toml").write_text(CLINIC.format(start=start, end=end))
    (clinic / "staff.csv").write_text(CLINIC_STAFF)
    return create_harness([WARD, clinic], now="2027-01-15 08:00", published=None, toml=toml)


def book_ben_in_clinic(harness, tmp_path):
    path = write_schedule_csv(tmp_path / "clinic.csv", "2027-01-19", 1, {"Secret": "B. Ode"})
    with harness.daemon.uow_factory.begin_write(harness.daemon.keys[1]) as uow:
        import_schedule(uow, read_schedule(path, uow.config))


@pytest.mark.parametrize(
    ("start", "end", "expected_days"),
    [
        ("09:00:00", "11:00:00", [18, 20, 21, 22]),
        ("18:00:00", "20:00:00", [18, 19, 20, 21, 22]),
        ("18:00:00", "23:00:00", [18, 19, 21, 22]),
    ],
    ids=["overlap", "no conflict", "rest"],
)
def test_a_plan_avoids_the_other_department(create_harness, tmp_path, start, end, expected_days):
    harness = start_departments(create_harness, tmp_path, start, end)
    book_ben_in_clinic(harness, tmp_path)
    hana = harness.get_user("Hana")
    harness.set_clock("2027-01-15 12:00")
    hana.click_button("Approve", hana.expect_message(NEXT_WEEK, "Everything is covered"))
    harness.wait_until_idle()
    assert sorted(get_duties_by_day(harness, "Ben Ode")) == expected_days


def test_hours_count_both_departments(create_harness, tmp_path):
    harness = start_departments(create_harness, tmp_path, "17:00:00", "21:00:00", MAX_HOURS)
    book_ben_in_clinic(harness, tmp_path)
    hana = harness.get_user("Hana")
    harness.set_clock("2027-01-15 12:00")
    hana.click_button("Approve", hana.expect_message(NEXT_WEEK))
    harness.wait_until_idle()
    assert len(get_duties_by_day(harness, "Ben Ode")) == 2  # a third 9 hours would make 31


def test_approval_checks_again_and_a_chief_sees_only_busy_elsewhere(create_harness, tmp_path):
    harness = start_departments(create_harness, tmp_path, "09:00:00", "11:00:00")
    hana = harness.get_user("Hana")
    harness.set_clock("2027-01-15 12:00")
    card = hana.expect_message(NEXT_WEEK)
    book_ben_in_clinic(harness, tmp_path)
    hana.click_button("Approve", card)
    hana.click_button("Approve", hana.expect_message(NEXT_WEEK, "Approve"))
    harness.wait_until_idle()
    assert 19 not in get_duties_by_day(harness, "Ben Ode")

    submit_edit_form(hana, "Assign, and move nobody else", "Ben Ode", "Body", "2027-01-19")
    text = hana.expect_message("Ben Ode has Body on Tue Jan 19, but is busy elsewhere").text
    assert "Secret" not in text and "Clinic" not in text
