"""The main loop: /sick, the smallest repair, a chief's decision, the diff."""

from concurrent.futures import ThreadPoolExecutor
from datetime import date

import pytest

from radshift.daemon.wiring.handlers import REGISTRY
from radshift.model.messages.base import CommandRejectedError
from radshift.model.messages.proposals import AskWhyMoved, ChooseAlternative, ExcludeMove
from radshift.storage.tables import AbsenceRow, VersionRow
from tests.support.database import NO_SPARES, get_duties_by_day, list_rows
from tests.support.harness import wait_until


def test_a_sick_call_is_repaired_approved_and_published(create_harness):
    harness = create_harness()
    ana, eli, hana, omar = map(harness.get_user, ("Ana", "Eli", "Hana", "Omar"))

    reply = ana.send_command("/sick")
    assert reply.ephemeral_user_id == ana.id
    assert reply.contains_text("you are out Mon Jan 11", "Neuro", "Take it back")
    card = hana.expect_message(
        "Ana Ruiz is out Mon Jan 11", "Eli Fox: off → Neuro", "Proven the smallest"
    )
    copy = omar.expect_message("Eli Fox: off → Neuro")
    assert get_duties_by_day(harness, "Eli Fox") == {}

    hana.click_button("Approve", card)
    post = harness.channel.expect_message(
        "Ana Ruiz is out", "Eli Fox: off → Neuro", "Approved by Hana Ito"
    )
    assert "sick" not in post.text.lower()
    assert b"Eli Fox" in wait_until(lambda: post.files)[0].data
    assert harness.get(post.links[0])[0] == 200
    eli.expect_message("Mon Jan 11: off → Neuro")
    ana.expect_message("You are taken off Neuro on Mon Jan 11")
    assert copy.wait_for_text("Approved by Hana Ito").buttons == []
    assert get_duties_by_day(harness, "Eli Fox") == {11: "Neuro"}
    harness.assert_no_messages(harness.channel, harness.get_user("Ben"), harness.get_user("Dev"))


def test_unparsable_text_opens_a_form_and_no_reason_is_stored(create_harness):
    harness = create_harness()
    ana = harness.get_user("Ana")
    assert ana.send_command("/sick with a migraine") is None
    assert ana.form.contains_text("nothing is recorded yet")
    assert "Last day" in ana.submit_form(
        {"First day": date(2027, 1, 13), "Last day": date(2027, 1, 12)}
    )
    assert "First day" in ana.submit_form({"First day": date(2026, 1, 12), "Last day": None})
    assert list_rows(harness, AbsenceRow) == []

    assert ana.submit_form({"First day": date(2027, 1, 12), "Last day": date(2027, 1, 13)}) == {}
    ana.expect_message("you are out Tue Jan 12 to Wed Jan 13", "Take it back")
    harness.get_user("Hana").expect_message("2 moves")
    harness.stop()
    assert not any(
        b"migraine" in path.read_bytes() for path in harness.database.parent.glob("*.db*")
    )


def test_several_absences_become_one_proposal_and_the_stale_button_is_refused(create_harness):
    harness = create_harness()
    hana = harness.get_user("Hana")
    harness.get_user("Ana").send_command("/sick")
    first = hana.expect_message("Ana Ruiz is out")
    stale = first.copy()
    harness.get_user("Ben").send_command("/sick tomorrow")
    second = hana.expect_message(
        "Ana Ruiz is out Mon Jan 11", "Ben Ode is out Tue Jan 12", "2 moves"
    )
    assert first.wait_for_text("Out of date").buttons == []

    hana.click_button("Approve", stale)
    hana.expect_message("already closed")
    harness.assert_no_messages(harness.channel)
    hana.click_button("Approve", second)
    harness.channel.expect_message("Ana Ruiz is out", "Ben Ode is out")


def test_two_chiefs_and_double_clicks_publish_once(create_harness):
    harness = create_harness()
    harness.get_user("Ana").send_command("/sick")
    clicks = [
        (chief, chief.expect_message("Approve").copy())
        for chief in map(harness.get_user, ("Hana", "Omar"))
    ]
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda click: click[0].click_button("Approve", click[1]), clicks * 2))
    harness.channel.expect_message("has changed")
    harness.assert_no_messages(harness.channel)
    assert [version.number for version in list_rows(harness, VersionRow)] == [1, 2]


def test_only_a_chief_decides(create_harness):
    harness = create_harness()
    harness.get_user("Ana").send_command("/sick")
    card = harness.get_user("Hana").expect_message("Approve")
    for name in ("Ben", "Dev"):
        harness.get_user(name).click_button("Approve", card.copy())
    harness.add_unknown_user().click_button("Approve", card.copy())
    harness.wait_until_idle()
    assert len(list_rows(harness, VersionRow)) == 1
    assert "Approve" in card.buttons


def test_a_proposal_whose_duty_has_ended_is_not_applied(create_harness):
    harness = create_harness()
    hana = harness.get_user("Hana")
    harness.get_user("Ana").send_command("/sick today and tomorrow")
    card = hana.expect_message("2 moves")
    harness.now = harness.now.replace(
        hour=23, minute=30
    )  # 17:30 on the ward, and no timer has run since
    hana.click_button("Approve", card)
    hana.expect_message("out of date, so it was not published")
    hana.click_button("Approve", hana.expect_message("1 move", "Tue Jan 12 · Eli Fox"))
    harness.channel.expect_message("has changed")
    assert get_duties_by_day(harness, "Eli Fox") == {12: "Neuro"}


def test_rejected_repair_shows_the_gap_on_every_page(create_harness):
    harness = create_harness()
    hana = harness.get_user("Hana")
    harness.get_user("Ana").send_command("/sick")
    hana.click_button("Reject", hana.expect_message("Approve"))
    hana.expect_message("The absence stands")
    today = harness.get_user("Ben").send_command("/rota today")
    assert today.contains_text("Out: Ana Ruiz", "Neuro: 1 UNCOVERED")
    assert b"uncovered" in harness.get(today.links[0])[1].lower()
    harness.assert_no_messages(harness.channel)
    hana.click_button("Repair again")
    hana.expect_message("Eli Fox: off → Neuro")


def test_another_option_and_back_to_the_first(create_harness):
    harness = create_harness()
    hana = harness.get_user("Hana")
    harness.get_user("Ana").send_command("/sick")
    first = hana.expect_message("Eli Fox: off → Neuro")
    hana.click_button("Another option", first)
    second = hana.expect_message("option 2", "off → Neuro")
    assert "Eli Fox" not in second.text
    first.wait_for_text("Replaced")
    hana.click_button("Start over", second)
    hana.expect_message("Eli Fox: off → Neuro", "Approve")


def test_one_move_is_ruled_out(create_harness):
    harness = create_harness()
    hana = harness.get_user("Hana")
    harness.get_user("Cara").send_command("/sick")
    card = hana.expect_message("Ana Ruiz: Neuro → Mammo", "Eli Fox: off → Neuro")
    hana.select_option("Eli Fox", card)
    again = hana.expect_message("as asked", "Ana Ruiz: Neuro → Mammo", "Everything is covered")
    assert "Eli Fox: off → Neuro" not in again.text


def test_out_of_range_move_or_alternative_index_is_rejected(create_harness):
    harness = create_harness()
    harness.get_user("Ana").send_command("/sick")
    card = harness.get_user("Hana").expect_message("Eli Fox: off → Neuro")
    for index in (-1, 1):
        for command in (
            ExcludeMove(proposal=1, move=index),
            AskWhyMoved(proposal=1, move=index),
            ChooseAlternative(proposal=1, way=index),
        ):
            with (
                pytest.raises(CommandRejectedError, match="no such"),
                harness.daemon.uow_factory.begin_write("ward") as uow,
            ):
                REGISTRY.execute_command(uow, uow.people.get_by_name("Hana Ito"), command)
    harness.get_user("Hana").click_button("Approve", card)
    harness.channel.expect_message("Eli Fox: off → Neuro")


def test_double_up_is_offered_when_no_substitute_exists(create_harness):
    harness = create_harness(toml=NO_SPARES)
    hana = harness.get_user("Hana")
    harness.get_user("Ana").send_command("/sick")
    card = hana.expect_message("Uncovered", "Mon Jan 11 · Neuro", "could double up")
    card.wait_for_text("Ways out", 'Bend "Offices"')
    hana.click_button("Double up", card)
    hana.click_button("Approve anyway", hana.expect_message("This breaks", "Everything is covered"))
    assert "Neuro" in harness.channel.expect_message("Moves", " + ").text


def test_rule_is_relaxed_only_when_a_chief_selects_it(create_harness):
    harness = create_harness(toml=NO_SPARES)
    hana = harness.get_user("Hana")
    harness.get_user("Ana").send_command("/sick")
    card = hana.expect_message("Uncovered")
    hana.click_button("Another option", card)
    hana.expect_message("no other option")
    hana.click_button('Bend "Offices"', card)
    hana.click_button(
        "Approve", hana.expect_message("Eli Fox: off → Neuro", "Rules that give way", "Offices")
    )
    harness.channel.expect_message("Eli Fox: off → Neuro")


@pytest.mark.parametrize(("name", "text"), [("Eli", "/sick"), ("Cara", "/sick this afternoon")])
def test_an_absence_that_touches_no_duty_needs_no_change(create_harness, name, text):
    harness = create_harness()
    assert harness.get_user(name).send_command(text).contains_text("no change is needed")
    assert harness.get_user("Hana").expect_message("touches no published duty").buttons == []
    harness.assert_no_messages(harness.get_user("Hana"))
    assert len(list_rows(harness, AbsenceRow)) == 1


def test_proposal_is_replaced_when_its_substitute_calls_in_sick(create_harness):
    harness = create_harness()
    hana = harness.get_user("Hana")
    harness.get_user("Ana").send_command("/sick")
    first = hana.expect_message("Eli Fox: off → Neuro")
    harness.get_user("Eli").send_command("/sick")
    first.wait_for_text("Out of date")
    assert "Eli Fox:" not in hana.expect_message("off → Neuro", "Approve").text


def test_the_same_call_twice_is_recorded_once(create_harness):
    harness = create_harness()
    ana, hana = harness.get_user("Ana"), harness.get_user("Hana")
    ana.send_command("/sick 2 days")
    hana.expect_message("Approve")
    assert ana.send_command("/sick").contains_text("Already recorded", "Mon Jan 11 to Tue Jan 12")
    harness.assert_no_messages(hana)
    assert len(list_rows(harness, AbsenceRow)) == 1


def test_withdrawing_the_absence_closes_the_proposal(create_harness):
    harness = create_harness()
    ana, hana = harness.get_user("Ana"), harness.get_user("Hana")
    reply = ana.send_command("/sick")
    card = hana.expect_message("Approve")
    ana.click_button("Take it back", reply)
    ana.expect_message("no longer out Mon Jan 11")
    hana.expect_message("Ana Ruiz is no longer out")
    assert card.wait_for_text("no longer out").buttons == []
    harness.assert_no_messages(hana, harness.channel)
    ana.click_button("Take it back", reply)
    ana.expect_message("already been taken back")


def test_someone_back_early_is_offered_their_duties_again(create_harness):
    harness = create_harness()
    cara, hana = harness.get_user("Cara"), harness.get_user("Hana")
    cara.send_command("/sick until thursday")
    hana.click_button("Approve", hana.expect_message("8 moves"))
    harness.channel.expect_message("has changed")
    harness.set_clock("2027-01-13 06:00")

    reply = cara.send_command("/sick back")
    assert reply.contains_text("no longer out Wed Jan 13 to Thu Jan 14", "Mammo on Wed Jan 13")
    cara.click_button("Take the duties back", reply)
    hana.click_button("Approve", hana.expect_message("Cara Lind is back early"))
    harness.channel.expect_message("Cara Lind: off → Mammo")
    assert get_duties_by_day(harness, "Cara Lind") == {13: "Mammo", 14: "Mammo", 15: "Mammo"}
    assert get_duties_by_day(harness, "Eli Fox") == {11: "Neuro", 12: "Neuro"}


def test_only_a_chief_reports_for_someone_else(create_harness):
    harness = create_harness()
    hana = harness.get_user("Hana")
    assert harness.get_user("Ben").send_command("/sick @Ana").contains_text("Only a chief")
    stranger = harness.add_unknown_user()
    assert hana.send_command(f"/sick <@{stranger.id}>").contains_text("not on the staff")
    assert stranger.send_command("/sick").contains_text(
        "nothing was recorded", "Hana Ito or Omar Reyes"
    )
    assert list_rows(harness, AbsenceRow) == []

    assert hana.send_command("/sick @Ana tomorrow").contains_text("Ana Ruiz is out Tue Jan 12")
    harness.get_user("Ana").expect_message("you are out Tue Jan 12", "Take it back")
    hana.expect_message("Tue Jan 12 · Eli Fox")


def test_small_repair_is_approved_automatically_when_configured(create_harness):
    harness = create_harness(toml="[approval]\nautomatic_moves = 1")
    hana = harness.get_user("Hana")
    harness.get_user("Ana").send_command("/sick")
    harness.channel.expect_message("Eli Fox: off → Neuro", "Approved automatically")
    hana.expect_message("Approved automatically")
    harness.get_user("Cara").send_command("/sick tomorrow")
    hana.expect_message("2 moves", "Approve")
    harness.assert_no_messages(harness.channel)


def test_tie_between_repairs_avoids_recently_moved_people(create_harness):
    harness = create_harness()
    hana = harness.get_user("Hana")
    harness.get_user("Ana").send_command("/sick")
    hana.click_button("Approve", hana.expect_message("Eli Fox: off → Neuro"))
    harness.channel.expect_message("has changed")
    harness.get_user("Ana").send_command("/sick tomorrow")
    assert "Eli Fox" not in hana.expect_message("1 move", "Tue Jan 12").text


def test_a_proposal_can_be_approved_after_a_restart(create_harness):
    harness = create_harness()
    hana = harness.get_user("Hana")
    harness.get_user("Ana").send_command("/sick")
    card = hana.expect_message("Approve")
    harness.restart()
    hana.click_button("Approve", card)
    harness.channel.expect_message("Eli Fox: off → Neuro")
    harness.assert_no_messages(hana)


def test_part_of_a_day_takes_off_the_duties_it_touches(create_harness):
    harness = create_harness()
    assert (
        harness.get_user("Ben")
        .send_command("/sick this afternoon")
        .contains_text("from 12:00 to 17:00", "Body")
    )
    harness.get_user("Hana").expect_message(
        "Ben Ode is out Mon Jan 11, from 12:00", "Eli Fox: off → Body"
    )


def test_repair_with_an_excluded_move_closes_with_its_absence(create_harness):
    harness = create_harness()
    ana, hana = harness.get_user("Ana"), harness.get_user("Hana")
    reply = ana.send_command("/sick")
    hana.select_option("Eli Fox", hana.expect_message("Approve"))
    hana.expect_message("as asked")
    harness.wait_until_idle()
    hana.read_messages()
    ana.click_button("Take it back", reply)
    hana.expect_message("no longer out")
    harness.assert_no_messages(hana)


def test_withdrawing_one_of_two_overlapping_absences_reports_the_other(create_harness):
    harness = create_harness()
    ana, hana = harness.get_user("Ana"), harness.get_user("Hana")
    today = ana.send_command("/sick")
    ana.send_command("/sick until wed")
    assert hana.expect_message("3 moves").text.count("Ana Ruiz is out") == 1
    ana.click_button("Take it back", today)
    ana.expect_message("You are still out Mon Jan 11 to Wed Jan 13")
    hana.expect_message("Ana Ruiz is still out")


def test_returning_substitute_is_proposed_for_the_gap(create_harness):
    harness = create_harness(toml=NO_SPARES.replace(', "Eli Fox"', ""))
    eli, hana = harness.get_user("Eli"), harness.get_user("Hana")
    eli.send_command("/sick")
    harness.get_user("Ben").send_command("/sick")
    hana.click_button("Approve", hana.expect_message("Uncovered", "Approve"))
    harness.channel.expect_message("Uncovered")
    eli.send_command("/sick back")
    hana.expect_message("Eli Fox is no longer out", "Eli Fox: off → Body", "Everything is covered")


def test_a_call_in_the_evening_offers_tomorrow(create_harness):
    harness = create_harness(now="2027-01-11 21:00")
    ana = harness.get_user("Ana")
    ana.click_button("I am out tomorrow too", ana.send_command("/sick"))
    ana.expect_message("Recorded: you are out Tue Jan 12")
    harness.get_user("Hana").expect_message("Tue Jan 12 · Eli Fox: off → Neuro")
