"""A sick call at 01:00, when Slack alerts nobody."""

from radshift.storage.tables import MoveRow
from tests.support.database import list_rows
from tests.support.harness import wait_until
from tests.support.mail import click_answer_button

HANA, DEV, GUS = "+12025550101", "+12025550102", "+12025550107"
AUTOMATIC = "[approval]\nautomatic_backup = true"


def test_chief_and_backup_in_do_not_disturb_are_reached_by_sms_then_email(start_night, mail, sms):
    harness = start_night("email", "sms")
    harness.get_user("Fay").send_command("/sick")
    card = sms.expect_message(HANA, "Fay Wong", "Answer: http")
    harness.wait_until_idle()
    assert (len(sms.messages), mail.messages) == (1, [])

    assert "Approved and published" in click_answer_button(card.answer_url, "Approve").text
    call = sms.expect_message(GUS, "You are called in from backup.")
    assert "A reply here" not in call.text
    harness.set_clock("2027-01-13 01:05")
    sms.expect_message(HANA, "not confirmed yet", "Gus Hale", "+1 202 555 0107")
    reminder = mail.expect_message("gus@example.org", "Have you seen the change")

    assert "Thank you" in click_answer_button(reminder.answer_url, "Got it").text
    assert [move.confirmed_at for move in list_rows(harness, MoveRow)] == [harness.now]
    assert not any("Please phone" in message.text for message in harness.get_user("Fay").unread)


def test_unanswered_card_goes_to_other_channels_then_to_the_deputy(start_night, mail, sms):
    harness = start_night("email", "sms", is_muted=False)
    harness.get_user("Dev").user.is_in_do_not_disturb = True
    harness.get_user("Fay").send_command("/sick")
    harness.wait_until_idle()
    assert sms.messages == mail.messages == []
    harness.set_clock("2027-01-13 01:05")
    assert [message.recipient for message in sms.messages] == [HANA]
    reminder = mail.expect_message("hana@example.org", "Still undecided")
    assert "Approve" in click_answer_button(reminder.answer_url, "Show it").text
    harness.set_clock("2027-01-13 01:10")
    sms.expect_message(DEV, "Fay Wong")


def test_duty_that_is_not_near_wakes_nobody_until_it_is(start_night, mail, sms):
    harness = start_night("email", "sms")
    harness.get_user("Ben").send_command("/sick today")
    harness.get_user("Hana").expect_message("Ben Ode", "Approve")
    harness.set_clock("2027-01-13 03:00")
    assert sms.messages == mail.messages == []
    harness.set_clock("2027-01-13 05:00")
    sms.expect_message(HANA, "Still undecided")


def test_without_another_channel_the_caller_is_told_whom_to_phone(start_night):
    harness = start_night()
    fay, dev = harness.get_user("Fay"), harness.get_user("Dev")
    fay.send_command("/sick")
    fay.expect_message("Please phone Hana Ito (+1 (202) 555-0101) now.")
    dev.expect_message("I can't reach a chief")
    dev.click_button("Approve", dev.expect_message("Fay Wong", "Approve"))
    dev.expect_message("Please phone Gus Hale (+1 202 555 0107) now.")


def test_caller_is_told_to_phone_a_backup_who_is_called_in_automatically(start_night):
    fay = start_night(toml=AUTOMATIC).get_user("Fay")
    fay.send_command("/sick")
    fay.expect_message("Please phone Gus Hale (+1 202 555 0107) now.")


def test_without_the_dnd_scope_the_reminder_escalates(start_night, sms):
    harness = start_night("sms", toml=AUTOMATIC)
    harness.slack.scopes.remove("dnd:read")
    harness.get_user("Fay").send_command("/sick")
    harness.get_user("Gus").expect_message("You are called in from backup.")
    harness.set_clock("2027-01-13 01:05")
    sms.expect_message(GUS, "Have you seen the change")


def test_failing_channel_is_bypassed_and_loses_nothing_over_a_restart(start_night, mail, sms):
    harness = start_night("email", "sms", toml=AUTOMATIC)
    sms.is_down = True
    harness.get_user("Fay").send_command("/sick")
    wait_until(lambda: sms.rejection_count > 2)
    harness.now = harness.now.replace(minute=1)
    harness.daemon.run_timers_now()
    mail.expect_message("gus@example.org", "You are called in from backup.")
    wait_until(lambda: not harness.daemon.outbox.list_pending("email"))
    harness.stop()
    sms.is_down = False
    harness.start()
    assert len(sms.find_messages(GUS, "You are called in from backup.")) == 1
    assert len(mail.find_messages("gus@example.org")) == 1


def test_message_for_a_removed_channel_is_rerouted_or_fails_the_health_check(start_night, sms):
    harness = start_night("sms", "department", toml=AUTOMATIC)
    sms.is_down = True
    harness.get_user("Fay").send_command("/sick")
    gus, outbox = harness.get_user("Gus"), harness.daemon.outbox
    gus.expect_message("You are called in from backup.")
    wait_until(lambda: GUS in (message.address for message in outbox.list_pending("sms")))
    harness.stop()
    harness.channel_urls = {}
    harness.start(wait=False)
    gus.expect_message("You are called in from backup.")
    error = harness.daemon.check_health()["outbox"]
    assert error == "messages wait for a channel that is not configured (department)"


def test_last_resort_post_mentions_the_staff(start_night):
    harness = start_night()
    for name in ("Hana", "Dev"):
        harness.get_user(name).send_command("/sick today")
    harness.get_user("Fay").send_command("/sick")
    post = harness.channel.expect_message("anyone on the staff may approve")
    assert post.text.splitlines()[0] == "@Gus Hale"
