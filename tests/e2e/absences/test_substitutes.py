"""A substitute can decline by button or reply, and is reminded if they do not respond."""

from tests.support.harness import WARD

STAFF = (WARD / "staff.csv").read_text()
PHONES = {"staff.csv": STAFF.replace("nce 3", "nce 3,Phone").replace("o,Body", "o,Body,555-0107")}


def approve_substitution(harness, text="/sick", name="Ana"):
    """Report `name` sick, approve the repair, and return Eli's notification of his move."""
    hana = harness.get_user("Hana")
    harness.get_user(name).send_command(text)
    hana.click_button("Approve", hana.expect_message("Eli Fox: off → Neuro", "Approve"))
    return harness.get_user("Eli").expect_message("Your schedule has changed")


def test_declined_move_opens_the_position_and_is_excluded_from_later_repairs(create_harness):
    harness = create_harness()
    eli, hana, ben = map(harness.get_user, ("Eli", "Hana", "Ben"))
    move = approve_substitution(harness)
    assert move.buttons == ["Why me?", "Got it", "I can't"]
    eli.click_button("I can't", move)
    answer = eli.expect_message("Recorded: you can't take Neuro on Mon Jan 11.")
    card = hana.expect_message(
        "Eli Fox can't take Neuro on Mon Jan 11.", "1 move", "off → Neuro", "Approve"
    )
    assert "Neuro: 1 UNCOVERED" in ben.send_command("/rota today").text
    assert "Neuro" not in eli.send_command("/rota").text
    harness.restart()
    hana.click_button("Approve", card)
    harness.channel.expect_message("Version 3.")
    eli.click_button("I can after all", answer)
    eli.expect_message("has been taken off you by now")

    ben.send_command("/sick")  # Eli is free and likes Body, but can't come in
    card = hana.expect_message("off → Body", "Approve")
    assert "Eli" not in card.text
    hana.click_button("Reject", card)
    hana.send_command("/rota edit")  # He has phoned to say that he can.
    hana.submit_form({"What": "Assign", "Who": "Eli", "Day": "2027-01-11", "Duty": "Body"})
    card = hana.expect_message("Proposed edit")
    assert card.buttons == ["Approve", "Reject"]
    hana.click_button("Approve", card)
    harness.channel.expect_message("Version 4.")
    assert "Body: Eli Fox" in hana.send_command("/rota today").text


def test_declining_a_move_keeps_the_previous_duty(create_harness):
    harness = create_harness()
    ana, hana = harness.get_user("Ana"), harness.get_user("Hana")
    approve_substitution(harness, name="Cara")
    ana.click_button("I can't", ana.expect_message("Neuro → Mammo"))
    card = hana.expect_message("Ana Ruiz can't take Mammo on Mon Jan 11.", "Approve")
    assert card.contains_text("Eli Fox: Neuro → off", "Uncovered\n• Mon Jan 11 · Mammo")
    hana.click_button("Approve", card)
    harness.channel.expect_message("Version 3.")
    assert "Neuro: Ana Ruiz" in hana.send_command("/rota today").text


def test_one_day_can_be_declined_and_accepted_again(create_harness):
    harness = create_harness()
    eli, hana = harness.get_user("Eli"), harness.get_user("Hana")
    eli.select_option("Tue Jan 12", approve_substitution(harness, "/sick 2 days"))
    assert hana.expect_message("can't take").text == "Eli Fox can't take Neuro on Tue Jan 12."
    card = hana.expect_message(
        "Proposed repair, Tue Jan 12\nEli Fox can't take Neuro on Tue Jan 12."
    )
    eli.click_button("I can after all", eli.expect_message("Recorded"))
    hana.expect_message("Eli Fox can take Neuro on Tue Jan 12 after all.")
    harness.assert_no_messages(hana)
    assert card.buttons == []
    assert "Neuro: Eli Fox" in hana.send_command("/rota tomorrow").text


def test_reply_is_forwarded_to_chiefs_with_health_details_redacted(create_harness, caplog):
    caplog.set_level("DEBUG", "radshift")
    harness = create_harness(now="2027-01-11 07:30", files=PHONES)
    eli, hana = harness.get_user("Eli"), harness.get_user("Hana")
    assert approve_substitution(harness).contains_text(
        "A reply here reaches the chiefs. You need give no reason"
    )
    eli.send_message("I can't come, I am out of town")
    hana.expect_message(
        'Eli Fox has replied about the change to Mon Jan 11: "I can\'t come, I am out of town"'
    )
    eli.send_message("Sorry, I have a migraine")
    hana.expect_message('"Sorry, […]"', "Phone: Eli Fox 555-0107")
    answer = eli.expect_message('I have told Hana Ito and Omar Reyes: "Sorry, […]"')
    assert answer.buttons == ["Got it", "I can't"]
    harness.set_clock("2027-01-11 07:45")
    late = hana.expect_message("not confirmed")
    assert late.text == "Moved, and not confirmed yet\n• Eli Fox (Mon Jan 11), 555-0107"
    harness.stop()
    assert "migraine" not in caplog.text and b"migraine" not in harness.database.read_bytes()


def test_distant_move_has_reminders_after_half_a_day_and_before_its_start(create_harness):
    leave = "Name,From,To,Kind\nEli Fox,2027-01-15,,leave\n"
    harness = create_harness(toml="[approval]\nautomatic_moves = 1", files={"requests.csv": leave})
    eli, hana = harness.get_user("Eli"), harness.get_user("Hana")
    harness.get_user("Ana").send_command("/sick thu")
    card = hana.expect_message("Eli Fox is called in on the eve of leave, which starts Fri Jan 15.")
    hana.click_button("Approve", card)  # a warning is for a chief to read, so it was not automatic
    eli.expect_message("I can't")
    for quiet, due in (("11 17:59", "11 18:00"), ("14 05:59", "14 06:00")):
        harness.set_clock(f"2027-01-{quiet}")
        harness.assert_no_messages(eli, hana)
        harness.set_clock(f"2027-01-{due}")
        hana.expect_message("not confirmed yet", "Eli Fox")
        assert eli.expect_message("Have you seen").buttons == ["Got it", "I can't", "Show my week"]
