"""A large Slack workspace, with duplicate deliveries and transient errors."""

import json
import math

from radshift.bot.slack.connection.webclient import Credentials
from radshift.daemon.cli.doctor_checks import run_checks
from radshift.storage.database import DatabaseUnavailableError
from radshift.storage.tables import AbsenceRow, VersionRow
from tests.support.database import list_rows
from tests.support.harness import WARD, wait_until


def run_doctor(harness, monkeypatch):
    monkeypatch.setenv("SLACK_BOT_TOKEN", harness.credentials.bot_token)
    monkeypatch.setenv("SLACK_APP_TOKEN", harness.credentials.app_token)
    monkeypatch.setenv("SLACK_API_URL", harness.credentials.api_url)
    return "\n".join(
        " ".join(check_result) for check_result in run_checks([harness.directory], harness.database)
    )


def test_a_large_workspace_is_never_searched(create_harness):
    harness = create_harness(start=False)
    harness.slack.add_filler_accounts(channel_count=20_000, member_count=50_000)
    harness.start()
    assert "Recorded" in harness.get_user("Ana").send_command("/sick").text
    harness.get_user("chief").click_button("Approve")
    wait_until(
        lambda: harness.channel.messages or harness.slack.faults.call_counts["conversations.list"]
    )
    calls = harness.slack.faults.call_counts
    assert (calls["conversations.list"], calls["users.conversations"]) == (0, 1)
    assert calls["users.info"] + calls["users.lookupByEmail"] <= 8


def test_duplicate_delivery_is_processed_once(create_harness):
    harness = create_harness()
    ana, chief = harness.get_user("Ana"), harness.get_user("chief")
    ana.send_command("/sick")
    sick = harness.slack.last_request
    ana.click_button("Take it back")
    harness.restart()
    assert "twice" in harness.slack.deliver(*sick)["text"]
    assert [bool(row.withdrawn_at) for row in list_rows(harness, AbsenceRow)] == [True]

    ana.send_command("/sick tomorrow")
    chief.click_button("Approve", chief.expect_message("Tue Jan 12", "Approve"))
    harness.slack.deliver(*harness.slack.last_request)
    chief.expect_message("twice")
    assert len(list_rows(harness, VersionRow)) == 2


def test_failure_to_open_a_form_does_not_report_saved_data_as_lost(create_harness):
    harness = create_harness()
    ana = harness.get_user("Ana")
    ana.send_command("/sick")
    home = ana.open_home()
    harness.slack.faults.inject_error("views.open", "expired_trigger_id", times=math.inf)
    ana.click_button("Take it back", home)
    assert "not saved" not in ana.expect_message().text
    assert [bool(row.withdrawn_at) for row in list_rows(harness, AbsenceRow)] == [True]
    assert "The form did not open" in ana.send_command("/rota leave").text
    assert "Nothing is recorded" in ana.send_command("/sick whenever").text


def test_transient_api_error_is_reported_and_loses_no_message(create_harness, monkeypatch):
    staff = "\n".join(
        line + (",Slack ID" if not number else ",")
        for number, line in enumerate((WARD / "staff.csv").read_text().splitlines())
    )
    harness = create_harness(start=False)
    user_without_email = harness.slack.add_user("Ida Noemail", "")
    commas = "," * staff.splitlines()[0].count(",")
    (harness.directory / "staff.csv").write_text(
        f"{staff}\nIda Noemail{commas}{user_without_email.id}\n"
    )
    harness.start()
    harness.slack.faults.inject_error("chat.postMessage", "org_login_required", times=math.inf)
    harness.get_user("Ana").send_command("/sick")
    wait_until(lambda: harness.get("/healthz")[0] == 503)
    assert "org_login_required" in json.loads(harness.get("/healthz")[1])["outbox"]
    output = run_doctor(harness, monkeypatch)
    assert "MEND outbox" in output and "org_login_required" in output
    assert "everyone has a Slack account" in output
    assert ("ok socket the running daemon" in output, harness.slack.sockets.opened_count) == (
        True,
        1,
    )
    harness.slack.faults.clear()
    harness.get_user("chief").expect_message("Ana Ruiz is out", "Approve")
    wait_until(lambda: harness.get("/healthz")[0] == 200)


def test_loopback_links_are_omitted_for_a_remote_slack(create_harness, monkeypatch):
    monkeypatch.setattr(Credentials, "is_local", False)
    harness = create_harness()
    ana, chief = harness.get_user("Ana"), harness.get_user("chief")
    week = ana.send_command("/rota")
    ana.send_command("/sick")
    card = chief.expect_message("Approve")
    assert (week.links, card.links, "127.0.0.1" in card.fallback) == ([], [], False)
    assert ana.send_command("/rota links").contains_text("My calendar", "only on the machine")
    assert ana.send_command("/rota desk").contains_text("Open the desk", "only on the machine")
    assert "note links" in run_doctor(harness, monkeypatch)


def test_chiefs_are_notified_of_a_stored_sick_call_blocked_by_a_full_disk(
    create_harness, monkeypatch
):
    harness = create_harness()
    chief = harness.get_user("chief")
    harness.slack.faults.inject_error(
        "chat.postMessage", "503", times=math.inf, containing="Approve"
    )
    harness.get_user("Ana").send_command("/sick")

    def raise_disk_full(*_):
        raise DatabaseUnavailableError("database or disk is full")

    with monkeypatch.context() as patch:
        patch.setattr(harness.daemon.database, "begin_write", raise_disk_full)
        for _ in range(4):
            harness.daemon.storage_monitor.check_storage()
        chief.expect_message("disk is full", "Ana Ruiz is out Mon Jan 11")
        assert not chief.unread
    harness.slack.faults.clear()
    chief.expect_message("Ana Ruiz is out", "Approve")
