"""Email and SMS for people whom Slack does not reach, and the page on which they answer."""

import pytest
import requests

from radshift.model.messages.absences import ReportAbsenceText
from radshift.storage.database import DatabaseUnavailableError
from radshift.storage.tables import AuditRow, MoveRow, OutboxRow
from tests.support.conversations import replace_in_file
from tests.support.database import list_rows
from tests.support.mail import click_answer_button

AUTOMATIC = "[approval]\nautomatic_backup = true"


@pytest.fixture
def harness(start_night):
    """Gus has no Slack account, and has been called in."""
    harness = start_night("email", toml=AUTOMATIC, is_muted=False)
    harness.get_user("Gus").user.deleted = True
    harness.get_user("Fay").send_command("/sick")
    harness.wait_until_idle()
    return harness


def test_person_without_slack_gets_the_same_text_by_email(harness, mail):
    (message,) = mail.messages
    assert (message.recipient, message.subject) == ("gus@example.org", "Your schedule has changed")
    assert message.text.startswith("Your schedule has changed\nYou are called in from backup.\n\n")
    assert "Backup → Night" in message.text and "A reply here" not in message.text
    assert not any("no active Slack" in message.text for message in harness.get_user("Hana").unread)
    assert "Recorded: you can" in click_answer_button(message.answer_url, "I can't").text


def test_link_changes_nothing_by_itself_and_runs_only_its_own_buttons(harness, mail):
    url = mail.messages[0].answer_url
    row_counts = [len(list_rows(harness, table)) for table in (AuditRow, OutboxRow)]
    assert "called in from backup" in requests.get(url).text
    assert requests.head(url).status_code == 200
    assert requests.post(url, {"command": "Confirm", "json": '{"move":99}'}).status_code == 409
    assert requests.post(url).status_code == 409
    assert requests.get(url[:-1]).status_code == 410
    assert [len(list_rows(harness, table)) for table in (AuditRow, OutboxRow)] == row_counts
    assert [move.confirmed_at for move in list_rows(harness, MoveRow)] == [None]


def test_link_ends_with_its_address_and_after_a_week(harness, mail):
    url = mail.messages[0].answer_url
    replace_in_file(harness, "staff.csv", "gus@example.org", "hale@example.org")
    assert requests.get(url).status_code == 410
    replace_in_file(harness, "staff.csv", "hale@example.org", "gus@example.org")
    assert requests.get(url).status_code == 200
    harness.now = harness.now.replace(day=20)
    assert requests.get(url).status_code == 410


def test_page_of_a_decided_card_shows_the_outcome(start_night, sms):
    harness = start_night("sms")
    harness.get_user("Fay").send_command("/sick")
    url, hana = sms.expect_message("+12025550101").answer_url, harness.get_user("Hana")
    hana.click_button("Approve", hana.expect_message("Fay Wong", "Approve"))
    harness.wait_until_idle()
    page = requests.get(url).text
    assert "Approved by Hana Ito" in page and "<form" not in page


def test_without_slack_email_and_a_shared_webhook_carry_the_messages(start_night, mail, sms):
    harness = start_night("email", "department", has_slack=False)
    with harness.daemon.uow_factory.begin_read("ward") as uow:
        fay_id = uow.people.ids["Fay Wong"]
    harness.daemon.dispatcher.dispatch_as_person("ward", fay_id, ReportAbsenceText(text=""))
    card = mail.expect_message("hana@example.org", "Fay Wong")
    click_answer_button(card.answer_url, "Approve")
    mail.expect_message("gus@example.org", "You are called in from backup.")
    assert "/answer/" not in sms.expect_message("everyone", "has changed").text


def test_outage_alert_uses_every_channel(start_night, mail, sms, monkeypatch):
    harness = start_night("email", "sms")
    harness.expect_error("could not be stored")

    def fail_write(*_):
        raise DatabaseUnavailableError("database or disk is full")

    with monkeypatch.context() as patch:
        patch.setattr(harness.daemon.uow_factory, "begin_write", fail_write)
        assert "I have sent your chief" in harness.get_user("Fay").send_command("/sick").text
    mail.expect_message("hana@example.org", "Fay Wong")
    sms.expect_message("+12025550101", "Fay Wong")
