"""A call weekend that spans two periods is repaired, traded and undone atomically."""

from datetime import date
from typing import NamedTuple

import pytest

from radshift.storage.tables import ProposalRow, VersionRow
from tests.support import invariants
from tests.support.database import list_published_schedules, list_rows
from tests.support.rosters import (
    EXTENDED_STAFF,
    NIGHT_DUTY,
    build_call_weekend_rule,
    list_open_cards,
    list_swap_choices,
    write_ward_schedule,
)

ONLY_THREE_AT_NIGHT = """
[[rule]]
name = "Nights"
kind = "never"
duties = "Night"
except_people = ["Eli Fox", "Fay Wong", "Gus Hale"]
[[rule]]
name = "Eli's weekends"
kind = "never"
people = "Eli Fox"
days = ["fri", "sat", "sun"]
"""


class BoundaryCase(NamedTuple):
    toml: str
    first: str
    days: int
    nights: list[str]  # Fay's
    text: str


HOLIDAY = BoundaryCase(
    build_call_weekend_rule('"fri", "sat", "sun", "holidays"') + '[calendar]\nholidays = "US"\n',
    "2027-01-11",
    21,
    ["2027-01-15", "2027-01-16", "2027-01-17", "2027-01-18"],
    "fri-mon",
)
MONTH = BoundaryCase(
    build_call_weekend_rule() + '[planning]\nevery = "month"\n',
    "2027-04-26",
    14,
    ["2027-04-30", "2027-05-01", "2027-05-02"],
    "fri-sun",
)
WEEK = BoundaryCase(
    build_call_weekend_rule() + '[planning]\nweek_starts = "sun"\n',
    "2027-01-11",
    13,
    ["2027-01-15", "2027-01-16", "2027-01-17"],
    "fri-sun",
)
parametrize_boundaries = pytest.mark.parametrize(
    "edge", [HOLIDAY, MONTH, WEEK], ids=["holiday", "month", "week"]
)


@pytest.fixture
def start_ward(create_harness, tmp_path):
    """Return a function that starts a ward in which Fay has the weekend at the boundary.

    Eli has the other nights, and only Gus can substitute.
    """

    def start(case, nights=None):
        nights = dict.fromkeys(case.nights, "Fay Wong") | (nights or {})
        return create_harness(
            now=f"{case.first} 06:00",
            toml=NIGHT_DUTY + ONLY_THREE_AT_NIGHT + case.toml,
            files={"staff.csv": EXTENDED_STAFF},
            published=write_ward_schedule(tmp_path, case.first, case.days, nights, "Eli Fox"),
        )

    return start


def list_nights(harness, name):
    harness.wait_until_idle()
    assignments = (
        assignment
        for period_schedule in list_published_schedules(harness)
        for assignment in period_schedule.get_assignments(name)
    )
    return sorted(str(assignment.day) for assignment in assignments if assignment.duty == "Night")


def list_version_numbers(harness):
    """Return each period's current version number, after checking the version invariants."""
    harness.wait_until_idle()
    with harness.daemon.uow_factory.begin_read(harness.daemon.keys[0]) as uow:
        invariants.assert_versions_consistent(uow)
        periods = uow.records.list_periods(date.min)
        return [
            uow.records.get_required(VersionRow, period.version_id).number for period in periods
        ]


def list_open_proposal_spans(harness):
    """Return the first and last day of each open proposal."""
    harness.wait_until_idle()
    return [
        (f"{p.start:%b %d}", f"{p.end:%b %d}")
        for p in list_rows(harness, ProposalRow)
        if p.state == "open"
    ]


def approve_only_proposal(harness):
    (card,) = list_open_cards(harness)
    harness.get_user("Hana").click_button("Approve", card)
    harness.wait_until_idle()
    return card


def trade_with_gus(harness, duty, choice, fields=None):
    list_swap_choices(harness, "Fay", duty, fields)
    harness.get_user("Fay").select_option(choice)
    harness.get_user("Gus").click_button(
        "Accept", harness.get_user("Gus").expect_message("asks you for a swap")
    )
    approve_only_proposal(harness)


@parametrize_boundaries
def test_a_sick_call_is_one_proposal_one_post_and_one_message_each(start_ward, edge):
    harness = start_ward(edge)
    harness.get_user("Fay").send_command(f"/sick {edge.text}")
    approve_only_proposal(harness)
    assert (list_nights(harness, "Gus Hale"), list_nights(harness, "Fay Wong")) == (edge.nights, [])
    assert list_version_numbers(harness)[:2] == [2, 2]
    assert len([post for post in harness.channel.messages if "has changed" in post.text]) == 1
    (notification,) = harness.get_user("Gus").read_messages()
    assert notification.text.count("off → Night") == len(edge.nights)
    assert len([m for m in harness.get_user("Fay").read_messages() if "taken off" in m.text]) == 1
    assert "UNCOVERED" not in harness.get_user("Hana").send_command(f"/rota {edge.text}").text
    assert not list_open_cards(harness)


@parametrize_boundaries
def test_weekend_is_given_away_and_undone_atomically(start_ward, edge):
    harness = start_ward(edge)
    before = list_published_schedules(harness)
    trade_with_gus(harness, "Night on Fri", "Gus Hale")
    assert (list_nights(harness, "Gus Hale"), list_nights(harness, "Fay Wong")) == (edge.nights, [])
    harness.get_user("Hana").send_command("/rota undo")
    approve_only_proposal(harness)
    assert list_published_schedules(harness) == before
    assert list_version_numbers(harness)[:2] == [3, 3]


def test_weekend_is_swapped_for_the_next_weekend(start_ward):
    later = ["2027-01-22", "2027-01-23", "2027-01-24"]
    harness = start_ward(HOLIDAY, dict.fromkeys(later, "Gus Hale"))
    trade_with_gus(harness, "Night on Sat Jan 16", "Jan 22", {"With": "Gus"})
    assert (list_nights(harness, "Gus Hale"), list_nights(harness, "Fay Wong")) == (
        HOLIDAY.nights,
        later,
    )
    assert list_version_numbers(harness) == [2, 2, 1]


def test_weekend_is_offered_and_claimed_atomically(start_ward):
    harness = start_ward(HOLIDAY)
    hana, gus = harness.get_user("Hana"), harness.get_user("Gus")
    harness.get_user("Fay").send_command("/sick fri-mon")
    hana.click_button("Reject", *list_open_cards(harness))
    hana.click_button("Offer it", hana.send_command("/rota pending"), beside="Sat Jan 16")
    gus.click_button("Claim it", gus.expect_message("Open shift", "Mon Jan 18"))
    assert list_nights(harness, "Gus Hale") == HOLIDAY.nights
    assert list_version_numbers(harness) == [2, 2, 1]


def test_a_file_that_edits_two_periods_is_one_proposal(start_ward, tmp_path):
    harness = start_ward(HOLIDAY)
    edited = write_ward_schedule(
        tmp_path,
        day_count=21,
        nights=dict.fromkeys(HOLIDAY.nights, "Gus Hale"),
        default_assignee="Eli Fox",
    )
    harness.get_user("Hana").upload_file(edited.name, edited.read_bytes())
    harness.get_user("Hana").click_button(
        "Approve", harness.get_user("Hana").expect_message("Edited schedule", "8 moves")
    )
    assert list_nights(harness, "Gus Hale") == HOLIDAY.nights
    assert list_version_numbers(harness) == [2, 2, 1]


def test_early_return_restores_the_whole_weekend(start_ward):
    harness = start_ward(HOLIDAY)
    before, fay = list_published_schedules(harness), harness.get_user("Fay")
    recorded = fay.send_command("/sick fri-mon")
    approve_only_proposal(harness)
    fay.click_button("Take it back", recorded)
    answer = fay.expect_message("no longer out")
    fay.click_button(answer.buttons[0], answer)
    approve_only_proposal(harness)
    assert list_published_schedules(harness) == before


def test_a_repair_spans_only_the_periods_that_it_needs_and_overlaps_merge(start_ward):
    harness = start_ward(HOLIDAY)
    harness.get_user("Ana").send_command("/sick tue")
    harness.get_user("Ben").send_command("/sick jan 20")
    assert list_open_proposal_spans(harness) == [("Jan 11", "Jan 17"), ("Jan 18", "Jan 24")]
    harness.get_user("Fay").send_command("/sick fri-mon")
    assert list_open_proposal_spans(harness) == [("Jan 11", "Jan 24")]
    approve_only_proposal(harness)
    assert list_version_numbers(harness) == [2, 2, 1]
    assert "None." in harness.get_user("Hana").send_command("/rota pending").text


def test_a_period_that_is_spanned_but_not_changed_keeps_its_version(start_ward):
    harness = start_ward(HOLIDAY)
    harness.get_user("Ana").send_command("/sick fri")
    assert list_open_proposal_spans(harness) == [("Jan 11", "Jan 24")]
    approve_only_proposal(harness)
    assert list_version_numbers(harness) == [2, 1, 1]


def test_a_change_to_the_later_period_makes_the_proposal_stale(start_ward):
    harness = start_ward(HOLIDAY)
    hana = harness.get_user("Hana")
    harness.get_user("Fay").send_command("/sick fri-mon")
    (stale,) = list_open_cards(harness)
    hana.send_command("/rota edit")
    hana.submit_form(
        {"What": "Unassign", "Who": "Ben Ode", "Duty": "Body", "Day": date(2027, 1, 20)}
    )
    hana.click_button("Approve", hana.expect_message("Proposed edit"))
    assert list_version_numbers(harness) == [1, 2, 1]
    assert "Out of date" in stale.text and not stale.buttons
    # The edit took Fay off her Monday. That gap is still the repair's; the edit's own is not.
    approve_only_proposal(harness)
    assert list_nights(harness, "Gus Hale") == HOLIDAY.nights
    assert list_published_schedules(harness)[1].people_on("Body", date(2027, 1, 20)) == []


def test_proposal_survives_a_restart(start_ward):
    harness = start_ward(MONTH)
    harness.get_user("Fay").send_command("/sick fri-sun")
    (card,) = list_open_cards(harness)
    harness.restart()
    assert approve_only_proposal(harness) is card
    assert list_nights(harness, "Gus Hale") == MONTH.nights


def test_a_rest_rule_reaches_into_the_next_period(create_harness, tmp_path):
    """Only Ben can take Sunday's night, and then someone has to take his Monday."""
    rules = """
[[rule]]
name = "Nights"
kind = "never"
duties = "Night"
except_people = ["Ben Ode", "Fay Wong"]
[[rule]]
name = "A day off after a night"
kind = "conditional"
duties = "Night"
then_not = ["Neuro", "Body", "Mammo"]
offset = 1
"""
    nights = write_ward_schedule(tmp_path, day_count=14, default_assignee="Fay Wong")
    harness = create_harness(
        toml=NIGHT_DUTY + rules, files={"staff.csv": EXTENDED_STAFF}, published=nights
    )
    harness.get_user("Fay").send_command("/sick sun")
    approve_only_proposal(harness)
    assert list_nights(harness, "Ben Ode") == [
        "2027-01-16",
        "2027-01-17",
    ]  # Saturday's runs into Sunday
    assert list_published_schedules(harness)[1].people_on("Body", date(2027, 1, 18)) == ["Eli Fox"]


def test_each_spanned_period_keeps_its_own_days_of_the_cycle(create_harness, tmp_path):
    """Clinic runs on each week's first day, though the first week was loaded from a Wednesday."""
    loaded = write_ward_schedule(tmp_path, "2027-01-13", 12)
    loaded.write_text(loaded.read_text() + "2027-01-18,Clinic,Dev Rao\n")
    clinic = '[[duty]]\nname = "Clinic"\ndays = [1]\n'
    harness = create_harness(now="2027-01-13 06:00", toml=clinic, published=loaded)
    harness.get_user("Dev").send_command("/sick mon")
    harness.get_user("Ana").send_command("/sick fri-mon")
    assert list_open_proposal_spans(harness) == [("Jan 13", "Jan 22")]
    approve_only_proposal(harness)
    assert len(list_published_schedules(harness)[1].people_on("Clinic", date(2027, 1, 18))) == 1
