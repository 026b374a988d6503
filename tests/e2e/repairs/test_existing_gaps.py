"""Repairs of a published week that already has gaps."""

from datetime import date

import pytest

from radshift.storage.tables import JobRow, VersionRow
from tests.support.conversations import replace_in_file
from tests.support.database import NO_SPARES, get_duties_by_day, list_published_schedules, list_rows
from tests.support.harness import WARD_WEEK
from tests.support.rosters import list_open_cards, read_unread_text

THURSDAY = date(2027, 1, 14)
AUTOMATIC = "[approval]\nautomatic_moves = 1\n"


@pytest.fixture
def start_ward(create_harness, tmp_path):
    """Return a function that starts the ward with Thursday's Body unassigned."""
    week = tmp_path / "week.csv"
    week.write_text(WARD_WEEK.read_text().replace("2027-01-14,Body,Ben Ode\n", ""))
    return lambda **options: create_harness(published=week, **options)


def list_assignees(harness, duty, day):
    harness.wait_until_idle()
    return list_published_schedules(harness)[0].people_on(duty, day)


def click_on_open_card(harness, button_label):
    (card,) = list_open_cards(harness)
    harness.get_user("Hana").click_button(button_label, card)
    harness.wait_until_idle()


def grant_leave(harness, name, day):
    harness.get_user(name).send_command("/rota leave")
    harness.get_user(name).submit_form({"First day": day})
    harness.get_user("Hana").click_button("Grant")


def test_an_older_gap_is_left_alone_and_does_not_stop_an_automatic_approval(start_ward):
    harness = start_ward(toml=AUTOMATIC)
    harness.get_user("Ana").send_command("/sick")
    assert "Approved automatically" in read_unread_text(harness, "Hana")
    assert (get_duties_by_day(harness, "Eli Fox"), list_assignees(harness, "Body", THURSDAY)) == (
        {11: "Neuro"},
        [],
    )


def test_repair_that_opens_a_position_is_never_automatic(start_ward):
    harness = start_ward(toml=NO_SPARES + AUTOMATIC)
    harness.get_user("Ana").send_command("/sick")
    (card,) = list_open_cards(harness)
    assert card.contains_text("Uncovered", "Neuro") and len(list_rows(harness, VersionRow)) == 1


def test_a_sick_call_without_a_duty_proposes_nothing(start_ward):
    harness = start_ward()
    harness.get_user("Eli").send_command("/sick")
    assert "touches no published duty" in read_unread_text(harness, "Hana")
    assert not list_open_cards(harness)


def test_filling_gaps_merges_with_the_open_repair_and_start_over_reverts_it(start_ward):
    harness = start_ward()
    hana = harness.get_user("Hana")
    harness.get_user("Ana").send_command("/sick")
    harness.wait_until_idle()
    hana.click_button("Fill the gaps", hana.send_command("/rota pending"))
    (card,) = list_open_cards(harness)
    assert card.contains_text("2 moves", "Eli Fox: off → Neuro", "Ben Ode: off → Body")
    click_on_open_card(harness, "Start over")
    (card,) = list_open_cards(harness)
    assert card.contains_text("1 move", "Eli Fox: off → Neuro")


def test_repair_again_covers_the_leave_that_was_rejected_and_no_more(start_ward):
    harness = start_ward()
    grant_leave(harness, "Ana", date(2027, 1, 13))
    click_on_open_card(harness, "Reject")
    harness.get_user("Hana").click_button("Repair again")
    click_on_open_card(harness, "Approve")
    assert (
        list_assignees(harness, "Neuro", date(2027, 1, 13)),
        list_assignees(harness, "Body", THURSDAY),
    ) == (["Eli Fox"], [])


def test_withdrawn_leave_fills_the_gap_that_it_left_and_no_other(start_ward):
    harness = start_ward(toml=NO_SPARES)
    grant_leave(harness, "Cara", date(2027, 1, 13))
    click_on_open_card(harness, "Approve")
    assert 13 not in get_duties_by_day(harness, "Cara Lind")
    harness.get_user("Cara").click_button("Withdraw")
    click_on_open_card(harness, "Approve")
    assert (
        list_assignees(harness, "Mammo", date(2027, 1, 13)),
        list_assignees(harness, "Body", THURSDAY),
    ) == (["Cara Lind"], [])


def test_someone_back_early_is_not_given_a_gap_that_was_never_theirs(start_ward):
    harness = start_ward()
    eli = harness.get_user("Eli")
    eli.click_button("Take it back", eli.send_command("/sick thu"))
    assert "no longer out" in read_unread_text(harness, "Hana")
    assert not list_open_cards(harness)


@pytest.mark.parametrize("cause", ["leave", "left"])
def test_position_with_an_unavailable_assignee_can_be_offered(create_harness, cause):
    harness = create_harness()
    hana, eli = harness.get_user("Hana"), harness.get_user("Eli")
    if cause == "leave":
        grant_leave(harness, "Ben", THURSDAY)
    else:
        replace_in_file(harness, "staff.csv", "Ben Ode,ben@example.org,,0,Body,,\n", "")
    click_on_open_card(harness, "Reject")
    hana.click_button("Offer it", hana.send_command("/rota pending"), beside="Thu Jan 14")
    eli.click_button("Claim it", eli.expect_message("Open shift"))
    assert list_assignees(harness, "Body", THURSDAY) == ["Eli Fox"]


def test_an_unmet_minimum_is_a_gap_that_can_be_offered(create_harness):
    harness = create_harness(
        toml='[[duty]]\nname = "CT"\nneed = 0\nmax = "any"\n[[rule]]\nname = "Someone reads CT"\n'
        'kind = "demand"\nduties = "CT"\nmin = 1\ndays = ["thu"]\n'
    )
    hana, eli = harness.get_user("Hana"), harness.get_user("Eli")
    hana.click_button(
        "Offer it", hana.send_command("/rota pending"), beside="CT (Someone reads CT)"
    )
    eli.click_button("Claim it", eli.expect_message("Open shift"))
    assert list_assignees(harness, "CT", THURSDAY) == ["Eli Fox"]
    assert "Offer it" not in hana.send_command("/rota pending").buttons


def test_the_rest_of_a_block_can_be_handed_over(create_harness):
    harness = create_harness(
        now="2027-01-12 06:00",
        toml='[[rule]]\nname = "Body week"\nkind = "link"\nduties = "Body"\ndays = "weekdays"\n',
    )
    harness.get_user("Ben").send_command("/sick")
    (card,) = list_open_cards(harness)
    assert card.contains_text("1 move", "Eli Fox: off → Body")
    click_on_open_card(harness, "Hand over")
    assert "Approve anyway" not in list_open_cards(harness)[0].buttons
    click_on_open_card(harness, "Approve")
    assert get_duties_by_day(harness, "Ben Ode") == {11: "Body"}
    assert get_duties_by_day(harness, "Eli Fox") == dict.fromkeys(range(12, 16), "Body")
    assert not list_rows(harness, JobRow)
