"""People are identified by id and not by name, and commands check record ownership."""

from datetime import date

import pytest

from radshift.daemon.core.proposal_specs import PinSpec
from radshift.daemon.features.proposals.proposal_mapper import load_proposal_spec
from radshift.daemon.features.setup.departments import open_department
from radshift.daemon.wiring.handlers import REGISTRY
from radshift.model.messages.absences import WithdrawAbsences
from radshift.model.messages.base import CommandRejectedError
from radshift.model.schedule import Assignment
from radshift.storage.tables import AbsenceRow
from tests.support.conversations import replace_in_file
from tests.support.database import get_duties_by_day, list_rows
from tests.support.rosters import STAFF, approve_all_proposals, list_open_cards, read_unread_text

BEN = "Ben Ode,ben@example.org,,0,Body,,\n"
NAMESAKE = "Ben Ode,ben2@example.org,,0,,,\n"
BOTH_BENS = NAMESAKE + BEN.replace("Ben Ode", "Ben A. Ode")
BODY_WEEK = dict.fromkeys(range(11, 16), "Body")


def get_feed(harness, person):
    return harness.get(person.send_command("/rota links").links[2])[1].decode()


def exchange_names(first_name, second_name):
    return STAFF.replace(first_name, "?").replace(second_name, first_name).replace("?", second_name)


def test_a_newcomer_with_a_colleagues_former_name_inherits_nothing(create_harness):
    harness = create_harness(now="2027-01-13 06:00")
    ben, newcomer = (
        harness.get_user("Ben"),
        harness.slack.add_user("Benjamin Ode", "ben2@example.org"),
    )
    links = ben.send_command("/rota links").links
    replace_in_file(harness, "staff.csv", BEN, BOTH_BENS)
    harness.assert_no_messages(harness.get_user("Hana"))
    assert (get_duties_by_day(harness, "Ben A. Ode"), get_duties_by_day(harness, "Ben Ode")) == (
        BODY_WEEK,
        {},
    )
    assert "Wed Jan 13: Body" in ben.send_command("/rota").text
    assert "Body" not in newcomer.send_command("/rota").text
    assert ben.send_command("/rota links").links == links
    assert [get_feed(harness, user).count("BEGIN:VEVENT") for user in (ben, newcomer)] == [5, 0]
    assert ben.open_home().contains_text("5 duties, fair share")
    assert newcomer.open_home().contains_text("0 duties, fair share")


def test_a_newcomer_with_a_leavers_name_inherits_nothing_and_the_leaver_can_return(create_harness):
    harness = create_harness(now="2027-01-13 06:00")
    ben, newcomer = (
        harness.get_user("Ben"),
        harness.slack.add_user("Benjamin Ode", "ben2@example.org"),
    )
    link = ben.send_command("/rota links").links[2]
    replace_in_file(harness, "staff.csv", BEN, "")
    replace_in_file(harness, "staff.csv", "Cara Lind", NAMESAKE + "Cara Lind")
    assert (
        get_duties_by_day(harness, "Ben Ode (left)"),
        get_duties_by_day(harness, "Ben Ode"),
    ) == (BODY_WEEK, {})
    assert (harness.get(link)[0], "BEGIN:VEVENT" in get_feed(harness, newcomer)) == (404, False)

    approve_all_proposals(harness)
    assert get_duties_by_day(harness, "Ben Ode (left)") == {11: "Body", 12: "Body"}
    assert get_duties_by_day(harness, "Eli Fox") == {13: "Body", 14: "Body", 15: "Body"}

    replace_in_file(harness, "staff.csv", NAMESAKE, BOTH_BENS)
    assert get_duties_by_day(harness, "Ben A. Ode") == {11: "Body", 12: "Body"}
    assert harness.get(link)[0] == 200


def test_future_start_date_distinguishes_a_successor_from_a_new_email(create_harness):
    dated = STAFF.replace("\n", ",\n").replace("3,\n", "3,Start\n")
    harness = create_harness(files={"staff.csv": dated})
    replace_in_file(
        harness, "staff.csv", "ben@example.org,,0,Body,,,", "ben2@example.org,,0,Body,,,2027-02-01"
    )
    assert (
        get_duties_by_day(harness, "Ben Ode (left)"),
        get_duties_by_day(harness, "Ben Ode"),
    ) == (BODY_WEEK, {})


def test_a_new_email_keeps_duties_and_links(create_harness):
    harness = create_harness()
    old, new = harness.get_user("Ben"), harness.slack.add_user("Benjamin Ode", "ben2@example.org")
    links = old.send_command("/rota links").links
    replace_in_file(harness, "staff.csv", "ben@", "ben2@")
    harness.assert_no_messages(harness.get_user("Hana"))
    assert new.send_command("/rota").contains_text("Mon Jan 11: Body")
    assert new.send_command("/rota links").links == links
    assert old.send_command("/rota").contains_text("don't find you on the staff")


def test_two_who_exchange_names_keep_duties_and_roles(create_harness):
    harness = create_harness()
    ben, omar = harness.get_user("Ben"), harness.get_user("Omar")
    workload_url = ben.send_command("/rota links").links[1]
    replace_in_file(harness, "staff.csv", STAFF, exchange_names("Ben Ode", "Omar Reyes"))
    harness.assert_no_messages(harness.get_user("Hana"))
    assert (get_duties_by_day(harness, "Omar Reyes"), get_duties_by_day(harness, "Ben Ode")) == (
        BODY_WEEK,
        {},
    )
    assert ben.send_command("/rota pending").contains_text("Only a chief")
    assert omar.send_command("/rota pending").contains_text("Waiting for a decision")
    assert harness.get(workload_url.replace("tallies", "history.csv"))[0] == 404


def test_a_waiting_swap_follows_the_people_and_not_their_names(create_harness):
    harness = create_harness()
    ben, eli = harness.get_user("Ben"), harness.get_user("Eli")
    ben.send_command("/rota swap")
    ben.submit_form({"My duty": "Body on Tue"})
    ben.select_option("Eli Fox", ben.expect_message("Choose whom"))
    eli.click_button("Accept", eli.expect_message("asks you for a swap"))
    harness.get_user("Hana").expect_message("Proposed swap")
    replace_in_file(harness, "staff.csv", STAFF, exchange_names("Ben Ode", "Eli Fox"))
    (card,) = list_open_cards(harness)
    assert card.contains_text("Eli Fox gives Body on Tue Jan 12 to Ben Ode")
    approve_all_proposals(harness)
    assert "Tue Jan 12: Body" in eli.send_command("/rota").text
    assert "Tue Jan 12: Body" not in ben.send_command("/rota").text


def test_a_waiting_edit_and_a_queued_pin_do_not_pass_to_a_namesake(create_harness):
    harness = create_harness()
    hana, (key,), uow_factory = (
        harness.get_user("Hana"),
        harness.daemon.keys,
        harness.daemon.uow_factory,
    )
    hana.send_command("/rota edit")
    hana.submit_form({"What": "Assign", "Who": "Ben", "Duty": "Neuro", "In place of": "Ana"})
    hana.expect_message("Proposed edit")
    harness.stop()
    pin = Assignment(date(2027, 1, 14), "Neuro", "Ben Ode")
    with uow_factory.begin_write(key) as uow:
        period = uow.get_published_period(pin.day)
        uow.enqueue_job(PinSpec(start=period.start, end=period.end, pin=pin))
    (harness.directory / "staff.csv").write_text(STAFF.replace(BEN, BOTH_BENS))
    open_department(uow_factory, harness.directory)
    with uow_factory.begin_read(key) as uow:
        assert [spec.pin.name for spec in uow.list_queued_specs() if spec.kind == "pin"] == [
            "Ben A. Ode"
        ]
        assert [
            assignment.name
            for p in uow.list_open_proposals()
            for assignment in load_proposal_spec(p).add
        ] == ["Ben A. Ode"]
    uow_factory.database.close()


def test_why_me_is_answered_about_the_person_who_was_moved(create_harness):
    harness = create_harness()
    eli = harness.get_user("Eli")
    harness.get_user("Ben").send_command("/sick")
    approve_all_proposals(harness)
    moved = eli.expect_message("Your schedule has changed")
    replace_in_file(harness, "staff.csv", "Eli Fox", "Eli Wolf")
    replace_in_file(harness, "staff.csv", "Cara Lind", "Eli Fox,eli2@example.org,,0,,,\nCara Lind")
    eli.click_button("Why me?", moved)
    eli.expect_message("Eli Wolf: off → Body")


def test_withdrawal_checks_authorization_for_every_absence(create_harness):
    harness = create_harness()
    for name in "Ana", "Ben":
        harness.get_user(name).send_command("/sick")
    both = WithdrawAbsences(absences=tuple(row.id for row in list_rows(harness, AbsenceRow)))

    def take_back_as(name):
        with harness.daemon.uow_factory.begin_write(harness.daemon.keys[0]) as uow:
            return REGISTRY.execute_command(uow, uow.people.get_by_name(name), both)

    with pytest.raises(CommandRejectedError, match="Only a chief"):
        take_back_as("Ana Ruiz")
    assert [row.withdrawn_at for row in list_rows(harness, AbsenceRow)] == [None, None]
    take_back_as("Hana Ito")
    assert [row.withdrawn_at for row in list_rows(harness, AbsenceRow)] == [
        harness.now,
        harness.now,
    ]
    assert [
        "You are no longer out" in read_unread_text(harness, name) for name in ("Ana", "Ben")
    ] == [True, True]


def test_taking_back_a_second_report_keeps_the_days_missed_under_the_first(create_harness):
    harness = create_harness()
    ana = harness.get_user("Ana")
    ana.send_command("/sick until thursday")
    harness.set_clock("2027-01-12 06:00")
    ana.send_command("/sick friday")
    with harness.daemon.uow_factory.begin_write(harness.daemon.keys[0]) as uow:
        REGISTRY.execute_command(
            uow, uow.people.get_by_name("Ana Ruiz"), WithdrawAbsences(absences=(2, 1))
        )
    active_spans = [
        (row.first.day, row.last.day)
        for row in list_rows(harness, AbsenceRow)
        if not row.withdrawn_at
    ]
    assert active_spans == [(11, 11)]
