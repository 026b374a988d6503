"""Leave accounting: allowances, withdrawal, revocation and grants of past dates."""

import pytest

from tests.support.conversations import get_pay_totals, replace_in_file
from tests.support.database import get_duties_by_day
from tests.support.desk import sign_in
from tests.support.harness import WARD
from tests.support.leave import approve_proposal, grant_leave, make_leave_rule, request_leave

STAFF = (WARD / "staff.csv").read_text()


def add_staff_column(header, name, value):
    """Return the ward's staff.csv with the column `header`, set to `value` only for `name`."""
    header_row, *rows = STAFF.splitlines()
    rows = [f"{row},{value if row.startswith(name) else ''}" for row in rows]
    return "\n".join([f"{header_row},{header}", *rows, ""])


def get_paid_hours(harness, name, first_day, last_day):
    return float(get_pay_totals(harness, first_day, last_day)[name]["Hours"])


@pytest.mark.parametrize(("now", "used_day_count"), [("06:00", 3), ("18:00", 4)])
def test_withdrawing_leave_in_progress_keeps_the_days_taken(create_harness, now, used_day_count):
    harness = create_harness(toml=make_leave_rule("days_a_year = 10"))
    request_leave(harness, "Ben", "2027-01-12", "2027-01-15")
    grant_leave(harness, "Ben")
    approve_proposal(harness)
    harness.set_clock(f"2027-01-14 {now}")
    ben = harness.get_user("Ben")
    ben.click_button("Withdraw", ben.open_home())
    ben.expect_message("Withdrawn", "What stays is leave, Tue Jan 12 to", "Body on Fri Jan 15")
    assert f"has {used_day_count} of 10" in request_leave(harness, "Ben", "2027-02-01")


def test_withdrawing_covered_leave_offers_the_duties_back(create_harness):
    harness = create_harness()
    original_duties = get_duties_by_day(harness, "Ben Ode")
    request_leave(harness, "Ben", "2027-01-13", "2027-01-14")
    grant_leave(harness, "Ben")
    approve_proposal(harness)
    ben = harness.get_user("Ben")
    ben.click_button("Withdraw", ben.open_home())
    ben.click_button(
        "Take the duties back", ben.expect_message("Body on Wed Jan 13", "Body on Thu Jan 14")
    )
    approve_proposal(harness, "back early")
    assert get_duties_by_day(harness, "Ben Ode") == original_duties


def test_granting_past_dates_needs_a_confirmed_correction(create_harness):
    harness = create_harness()
    chief = harness.get_user("Hana")
    request_leave(harness, "Ben", "2027-01-12")
    harness.set_clock("2027-01-14 18:00")
    card = grant_leave(harness, "Ben")
    assert "Body on Tue Jan 12 would no longer count, 9 hours of Ben Ode's pay" in card.text
    assert get_paid_hours(harness, "Ben Ode", "2027-01-12", "2027-01-13") == 18
    chief.click_button("Grant and correct pay", card)
    harness.wait_until_idle()
    assert get_paid_hours(harness, "Ben Ode", "2027-01-12", "2027-01-13") == 9
    with harness.daemon.uow_factory.begin_read("ward") as uow:
        (entry,) = (
            row for row in uow.records.list_audit_entries(None) if "corrects the past" in row.what
        )
    assert (entry.who, entry.approved_by) == ("Ben Ode", "Hana Ito")


def test_chief_shortens_and_revokes_leave(create_harness):
    harness = create_harness(toml=make_leave_rule("days_a_year = 10"))
    chief, ben = harness.get_user("Hana"), harness.get_user("Ben")
    request_leave(harness, "Ben", "2027-02-01", "2027-02-05")
    chief.click_button("Revoke or shorten", grant_leave(harness, "Ben"))
    assert chief.submit_form({"New last day": "2027-02-08"})
    assert not chief.submit_form({"New last day": "2027-02-02"})
    ben.expect_message(
        "has revoked", "Wed Feb 3 to Fri Feb 5", "What stays is leave, Mon Feb 1 to Tue Feb 2"
    )
    desk = sign_in(harness)
    assert "Ben Ode has leave, Mon Feb 1 to Tue Feb 2" in desk.get("/desk/leave?month=2027-02").text
    assert sign_in(harness, "Ana").post("/desk/do/EndLeave", {"request": 1}).status == 422
    desk.post("/desk/do/EndLeave", {"request": 1})
    ben.expect_message("has revoked", "Mon Feb 1 to Tue Feb 2")
    assert "has 1 of 10" in request_leave(harness, "Ben", "2027-02-01")


def test_weekly_days_off_are_not_deducted_from_the_allowance(create_harness):
    files = {
        "staff.csv": add_staff_column("FTE", "Eli Fox", 0.4),
        "requests.csv": "Name,From,To,Kind,Duty,Weight,Every\nEli Fox,,,leave,,,Wed-Fri\n",
    }
    harness = create_harness(
        toml=make_leave_rule("days_a_year = 30\nscale_by_fte = true"), files=files
    )
    assert "has 6 of 12 days" in request_leave(harness, "Eli", "2027-02-01", "2027-02-21")


def test_leave_after_the_end_date_counts_for_neither_cap_nor_allowance(create_harness):
    harness = create_harness(toml=make_leave_rule("at_once = 1\ndays_a_year = 36.5"))
    request_leave(harness, "Eli", "2027-02-25", "2027-03-12")
    grant_leave(harness, "Eli")
    (harness.directory / "staff.csv").write_text(add_staff_column("End", "Eli Fox", "2027-02-28"))
    harness.tick()
    assert "1 on leave at once, of at most 1" in request_leave(harness, "Ana", "2027-03-08")
    assert "has 3 of 5.9 days" in request_leave(harness, "Eli", "2027-02-01")


def test_request_of_a_removed_person_is_not_pending(create_harness):
    harness = create_harness()
    request_leave(harness, "Eli", "2027-01-20")
    replace_in_file(harness, "staff.csv", "Eli Fox,eli@example.org,,0,,Neuro,Body\n", "")
    assert "asks for leave" not in harness.get_user("Hana").send_command("/rota pending").text
