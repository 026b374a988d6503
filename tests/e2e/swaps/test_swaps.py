"""Swaps, giving a duty away, and open shifts."""

from concurrent.futures import ThreadPoolExecutor

from radshift.storage.tables import SwapRow, VersionRow
from tests.support.conversations import offer_swap, request_swap_choices
from tests.support.database import get_duties_by_day, list_rows


def list_option_labels(message):
    return [o["text"]["text"] for _, menu in message.controls for o in menu["options"]]


def test_only_eligible_colleagues_are_offered(create_harness):
    harness = create_harness()
    offered = list_option_labels(
        request_swap_choices(harness.get_user("Cara"), "Mammo on Tue Jan 12")
    )
    assert offered == ["Ana Ruiz: Neuro on Tue Jan 12"]
    assert harness.get_user("Eli").send_command("/rota swap").contains_text("no published duty")


def test_the_colleague_accepts_and_then_a_chief(create_harness):
    harness = create_harness()
    ben, hana = harness.get_user("Ben"), harness.get_user("Hana")
    _, request = offer_swap(harness, choice="Ben Ode: Body on Tue Jan 12")
    harness.get_user("Cara").click_button("Accept", request.copy())
    harness.assert_no_messages(hana)

    ben.click_button("Accept", request)
    harness.get_user("Ana").expect_message("has accepted")
    assert get_duties_by_day(harness, "Ben Ode")[12] == "Body"
    hana.click_button("Approve", hana.expect_message("Proposed swap", "Ana Ruiz: Neuro → Body"))
    harness.channel.expect_message("Ben Ode: Body → Neuro")
    request.wait_for_text("is done")
    assert ben.expect_message("Body → Neuro").buttons == []


def test_valid_swap_is_approved_automatically_when_configured(create_harness):
    harness = create_harness(toml="[approval]\nclean_swaps = true")
    harness.get_user("Eli").click_button("Accept", offer_swap(harness)[1])
    harness.channel.expect_message("Eli Fox: off → Neuro", "Approved automatically")


def test_declined_rejected_and_withdrawn_swaps_change_nothing(create_harness):
    harness = create_harness()
    ana, eli, hana = map(harness.get_user, ("Ana", "Eli", "Hana"))
    eli.click_button("Decline", offer_swap(harness)[1])
    ana.expect_message("was declined by Eli Fox")

    eli.click_button("Accept", offer_swap(harness, duty="Neuro on Wed Jan 13")[1])
    hana.click_button("Reject", hana.expect_message("Proposed swap"))
    ana.expect_message("was not approved by Hana Ito")

    confirmation, request = offer_swap(harness, duty="Neuro on Thu Jan 14")
    stale = request.copy()
    eli.click_button("Accept", request)
    card = hana.expect_message("Proposed swap", "Approve")
    ana.click_button("Withdraw", confirmation)
    assert card.wait_for_text("withdrawn by Ana Ruiz").buttons == []
    eli.click_button("Accept", stale)
    eli.expect_message("no longer open")
    assert len(list_rows(harness, VersionRow)) == 1


def test_swaps_cannot_overlap(create_harness):
    harness = create_harness()
    offer_swap(harness)
    ben = harness.get_user("Ben")
    ben.select_option("Eli Fox", request_swap_choices(ben, "Body on Tue Jan 12"))
    ben.expect_message("overlaps a swap")
    assert [swap.state for swap in list_rows(harness, SwapRow)].count("asked") == 1


def test_a_swap_lapses_when_its_duty_changes_or_passes(create_harness):
    harness = create_harness()
    _, changed = offer_swap(harness)
    _, passed = offer_swap(harness, "Ben", "Body on Mon Jan 11", "Dev Rao")
    harness.get_user("Ana").send_command("/sick tomorrow")
    assert changed.wait_for_text("has lapsed").buttons == []
    assert "Accept" in passed.buttons
    harness.set_clock("2027-01-11 17:00")
    passed.wait_for_text("has lapsed")


def test_an_accepted_swap_survives_another_change_to_the_week(create_harness):
    harness = create_harness()
    hana = harness.get_user("Hana")
    harness.get_user("Eli").click_button(
        "Accept", offer_swap(harness, duty="Neuro on Fri Jan 15")[1]
    )
    first = hana.expect_message("Proposed swap")
    harness.get_user("Ben").send_command("/sick")
    hana.click_button("Approve", hana.expect_message("Proposed repair", "Approve"))
    harness.channel.expect_message("Ben Ode is out")
    first.wait_for_text("Out of date")
    harness.wait_until_idle()
    hana.click_button("Approve", hana.expect_message("Proposed swap", "Approve"))
    harness.channel.expect_message("Fri Jan 15 · Eli Fox: off → Neuro")


def test_a_deactivated_colleague_is_reported_to_the_chiefs(create_harness):
    harness = create_harness()
    ana = harness.get_user("Ana")
    menu = request_swap_choices(ana, "Neuro on Tue Jan 12")
    harness.slack.deactivate_user(harness.get_user("Eli").id)
    ana.select_option("Eli Fox", menu)
    harness.get_user("Hana").expect_message("eli@example.org has no active Slack account")
    assert len(list_rows(harness, VersionRow)) == 1


def offer_open_shift(harness):
    hana = harness.get_user("Hana")
    harness.get_user("Ana").send_command("/sick")
    hana.click_button("Reject", hana.expect_message("Approve"))
    gaps = hana.send_command("/rota gaps")
    hana.click_button("Offer it", gaps, beside="Mon Jan 11 · Neuro")
    return gaps, hana.expect_message("I have offered Neuro on Mon Jan 11")


def test_first_of_two_concurrent_claims_gets_the_shift(create_harness):
    harness = create_harness()
    gaps, _ = offer_open_shift(harness)
    harness.get_user("Hana").click_button("Offer it", gaps)
    harness.get_user("Hana").expect_message("on offer already")
    claims = [
        (claimant, claimant.expect_message("Open shift").copy())
        for claimant in map(harness.get_user, ("Eli", "Dev"))
    ]
    harness.get_user("Ben").click_button("Claim it", claims[0][1])
    harness.assert_no_messages(harness.channel, harness.get_user("Cara"))

    with ThreadPoolExecutor(2) as pool:
        list(pool.map(lambda claim: claim[0].click_button("Claim it", claim[1]), claims))
    harness.channel.expect_message("has claimed Neuro on Mon Jan 11")
    won = [bool(get_duties_by_day(harness, person.name)) for person, _ in claims]
    assert sorted(won) == [False, True]
    claims[won.index(False)][0].expect_message("has been taken")
    assert len(list_rows(harness, VersionRow)) == 2


def test_a_claim_is_checked_when_it_is_made_and_an_offer_can_be_withdrawn(create_harness):
    harness = create_harness()
    eli = harness.get_user("Eli")
    _, offered = offer_open_shift(harness)
    shift = eli.expect_message("Open shift")
    eli.send_command("/sick")
    eli.click_button("Claim it", shift)
    eli.expect_message("no longer possible")
    harness.get_user("Hana").click_button("Withdraw the offer", offered)
    assert shift.wait_for_text("no longer on offer").buttons == []
    assert len(list_rows(harness, VersionRow)) == 1
