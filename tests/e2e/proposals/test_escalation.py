"""Approval escalates from unavailable chiefs to the deputies, and then to the channel."""

import pytest

from tests.support.harness import WARD
from tests.support.rosters import EXTENDED_STAFF, start_ward_with_nights

STAFF = (WARD / "staff.csv").read_text()
NO_CHIEF = STAFF.replace(",chief,", ",,")
PHONES = STAFF.replace("Preference 3", "Preference 3,Phone").rstrip() + ",+1 555 0107 x2\n"  # Eli's
LEAVE_HEADER = "Name,From,To,Kind\n"
EXPECTED_MOVE = "Mon Jan 11 · Eli Fox: off → Neuro"


def build_leave_csv(*names):
    return LEAVE_HEADER + "".join(f"{name},2027-01-11,,leave\n" for name in names)


def test_the_deputy_is_asked_at_once_when_the_only_chief_is_out(create_harness):
    staff = NO_CHIEF.replace(",ana@example.org,,", ",ana@example.org,chief,")
    harness = create_harness(now="2027-01-11 05:00", files={"staff.csv": staff})
    ana, dev = harness.get_user("Ana"), harness.get_user("Dev")
    ana.send_command("/sick 3 days")
    assert dev.expect_message().text == "No chief is in today, so this comes to you."
    card = dev.expect_message("Proposed repair, Mon Jan 11 to Wed Jan 13", EXPECTED_MOVE)
    harness.assert_no_messages(ana, harness.channel)
    dev.click_button("Reject", card)
    dev.click_button("Repair again", dev.expect_message("Rejected. The absence stands"))
    dev.click_button("Approve", dev.expect_message(EXPECTED_MOVE, "Approve"))
    harness.channel.expect_message(EXPECTED_MOVE, "Approved by Dev Rao.")


def test_deputy_joins_the_other_chiefs_when_one_chief_is_absent(create_harness):
    staff = STAFF.replace(",ana@example.org,,", ",ana@example.org,chief,")
    harness = create_harness(files={"staff.csv": staff})
    harness.get_user("Ana").send_command("/sick")
    harness.get_user("Hana").expect_message(EXPECTED_MOVE, "Approve")
    harness.get_user("Dev").expect_message(EXPECTED_MOVE, "Approve")
    harness.assert_no_messages(harness.get_user("Ana"))


@pytest.mark.parametrize(
    "files",
    [
        {"requests.csv": build_leave_csv("Hana Ito", "Omar Reyes")},
        {
            "staff.csv": STAFF.replace("Preference 3", "Preference 3,End").replace(
                "chief,0,,,", "chief,0,,,,2027-01-10"
            )
        },
    ],
    ids=["on leave", "gone"],
)
def test_the_deputy_gets_repairs_and_leave_while_the_chiefs_are_away(create_harness, files):
    harness = create_harness(files=files)
    ben, dev = harness.get_user("Ben"), harness.get_user("Dev")
    harness.get_user("Ana").send_command("/sick")
    dev.expect_message(EXPECTED_MOVE, "Approve")
    ben.send_command("/rota leave")
    ben.submit_form({"First day": "2027-01-25"})
    dev.click_button("Grant", dev.expect_message("Ben Ode", "Grant"))
    ben.expect_message("granted")
    harness.assert_no_messages(harness.get_user("Hana"), harness.get_user("Omar"))


def test_proposal_escalates_when_its_last_chief_becomes_absent(create_harness):
    harness = create_harness(files={"requests.csv": build_leave_csv("Omar Reyes")})
    hana, dev = harness.get_user("Hana"), harness.get_user("Dev")
    harness.get_user("Ana").send_command("/sick tomorrow")
    hana.expect_message("Approve")
    harness.assert_no_messages(dev, harness.get_user("Omar"))
    hana.send_command("/sick")
    dev.click_button("Approve", dev.expect_message("Tue Jan 12 · Eli Fox: off → Neuro", "Approve"))
    harness.channel.expect_message("Approved by Dev Rao.")


def test_without_deputies_anyone_may_approve_a_repair_until_a_chief_returns(create_harness):
    leave = build_leave_csv("Hana Ito", "Omar Reyes", "Dev Rao")
    harness = create_harness(files={"requests.csv": leave, "staff.csv": PHONES})
    ben, hana = harness.get_user("Ben"), harness.get_user("Hana")
    harness.get_user("Ana").send_command("/sick")
    card = harness.channel.expect_message(EXPECTED_MOVE, "anyone on the staff may approve")
    assert (card.buttons, card.links, card.contains_text("555")) == (["Approve"], [], False)
    harness.assert_no_messages(hana)
    harness.add_unknown_user().click_button("Approve", card)
    harness.channel.expect_message("I don't find you on the staff")
    harness.restart()
    harness.assert_no_messages(harness.channel)
    ben.click_button("Approve", card)
    harness.channel.expect_message("has changed", "Approved by Ben Ode.")
    hana.expect_message("Approved by Ben Ode.", "Phone: Eli Fox +1 555 0107 x2")
    assert (card.buttons, card.contains_text("555")) == ([], False)

    ben.send_command("/sick thu")
    card = harness.channel.expect_message("Thu Jan 14 · ", "Approve")
    harness.set_clock("2027-01-12 06:00")
    hana.expect_message("Thu Jan 14 · ", "Approve")
    harness.get_user("Cara").click_button("Approve", card)
    harness.channel.expect_message(
        "This is now for Hana Ito or Omar Reyes to decide, so nothing changed."
    )
    assert card.buttons == ["Approve"]


def test_plan_cannot_be_approved_from_the_channel(create_harness):
    leave = LEAVE_HEADER + "".join(
        f"{n},2027-01-15,,leave\n" for n in ("Hana Ito", "Omar Reyes", "Dev Rao")
    )
    harness = create_harness(now="2027-01-15 12:00", files={"requests.csv": leave})
    assert harness.channel.expect_message("Proposed schedule", "this needs one").buttons == []
    harness.get_user("Dev").expect_message("Proposed schedule", "Approve")


def test_a_chief_is_away_only_on_the_days_and_in_the_hours_of_their_leave(create_harness):
    recurring_leave = "Name,From,To,Kind,Every,Time of day\nHana Ito,,,leave,Tue,morning\n"
    harness = create_harness(files={"requests.csv": recurring_leave})
    for now, is_available in [("11 09:00", True), ("12 09:00", False), ("12 13:00", True)]:
        harness.set_clock(f"2027-01-{now}")
        with harness.daemon.uow_factory.begin_read(WARD.name) as uow:
            assert (
                "Hana Ito" in [chief.name for chief in uow.authorization.people_in_charge]
            ) == is_available


def test_a_chief_who_fell_ill_on_the_night_is_not_asked_after_midnight(create_harness, tmp_path):
    staff = EXTENDED_STAFF.replace(",chief,", ",,").replace(
        "fay@example.org,", "fay@example.org,chief"
    )
    harness = start_ward_with_nights(
        create_harness, tmp_path, "2027-01-12 23:50", files={"staff.csv": staff}
    )
    harness.get_user("Fay").send_command("/sick")
    harness.set_clock("2027-01-13 00:30")
    harness.get_user("Ana").send_command("/sick today")
    harness.get_user("Dev").expect_message("Ana Ruiz is out", "Approve")
    harness.assert_no_messages(harness.get_user("Fay"))
