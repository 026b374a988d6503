"""Pending leave is reassessed when its inputs change, and a grant is checked on the click."""

import pytest

from tests.support.desk import sign_in
from tests.support.leave import approve_proposal, grant_leave, make_leave_rule, request_leave


def read_text(harness, name):
    harness.wait_until_idle()
    return "\n".join(message.text for message in harness.get_user(name).read_messages())


@pytest.mark.parametrize(
    ("day", "first", "second", "is_repaired"),
    [
        ("2027-01-13", "Ana", "Cara", True),
        ("2027-01-13", "Cara", "Ana", False),  # Ana is the only substitute for the open Mammo.
        ("2027-12-22", "Ana", "Cara", False),
    ],
)
def test_pending_card_is_updated_when_a_competing_request_is_granted(
    create_harness, day, first, second, is_repaired
):
    harness = create_harness()
    request_leave(harness, first, day)
    request_leave(harness, second, day)
    card = harness.get_user("Omar").expect_message(second, "asks for", f"those days: {first}")
    assert "Cover does not suffer" in card.text
    assert "Granting them all would leave Mammo uncovered" in card.text

    grant_leave(harness, first)
    if is_repaired:
        approve_proposal(harness)

    assert "Cover does not suffer" not in card.text
    assert "uncovered" in card.text
    assert "Also undecided" not in card.text
    assert list(card.buttons) == ["Grant", "Decline", "Add to waiting list"]


def test_grant_from_an_outdated_page_must_be_confirmed(create_harness):
    harness = create_harness()
    request_leave(harness, "Ana", "2027-02-03")
    request_leave(harness, "Cara", "2027-02-03")
    desk, chief = sign_in(harness, "Omar"), harness.get_user("Omar")
    for request_id in (1, 2):
        fields = {"request": request_id, "grant": "true", "warnings_checksum": "none"}
        desk.post("/desk/do/DecideLeave", fields)
    assert "was granted" in read_text(harness, "Ana")
    assert "was granted" not in read_text(harness, "Cara")

    chief.click_button("Grant", chief.expect_message("Cara Lind asks", "uncovered"))
    assert "was granted by Omar Reyes" in read_text(harness, "Cara")


def test_waitlisted_leave_is_offered_when_room_appears(create_harness):
    harness = create_harness(toml=make_leave_rule("at_once = 1"))
    chief, ben, eli = map(harness.get_user, ("Hana", "Ben", "Eli"))
    request_leave(harness, "Ben", "2027-02-03")
    grant_leave(harness, "Ben")
    request_leave(harness, "Eli", "2027-02-03")
    chief.click_button("Add to waiting list", chief.expect_message("Eli Fox asks", "Over"))
    eli.expect_message("waiting list")
    harness.wait_until_idle()
    assert "Eli Fox" not in chief.send_command("/rota pending").text
    assert (
        "Eli Fox is on the waiting list" in sign_in(harness).get("/desk/leave?month=2027-02").text
    )

    ben.click_button("Withdraw", ben.open_home())

    eli.expect_message("There is now room for your leave")
    chief.click_button("Grant", chief.expect_message("Eli Fox asks", "Within"))
    eli.expect_message("was granted")


def test_leave_of_a_chief_goes_to_the_other_chief(create_harness):
    harness = create_harness()
    request_leave(harness, "Hana", "2027-02-03")
    assert "asks for leave" not in read_text(harness, "Hana")
    response = sign_in(harness, "Hana").post(
        "/desk/do/DecideLeave", {"request": 1, "grant": "true"}
    )
    assert "Another chief decides your own leave" in response.text
    harness.get_user("Omar").expect_message("Hana Ito asks for leave")
