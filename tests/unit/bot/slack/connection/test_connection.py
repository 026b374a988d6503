"""Tests of the Slack connection under each known failure mode."""

import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from radshift.bot.slack.connection import middleware, socket_mode
from radshift.bot.slack.connection import slack as slack_module
from radshift.bot.slack.connection.slack import SlackConnection
from radshift.bot.slack.connection.webclient import Credentials
from radshift.config.errors import InvalidInputError
from radshift.daemon.demo.slack.sockets import DeliveryError
from tests.support.harness import wait_until

BUTTON = {"type": "button", "action_id": "go", "text": {"type": "plain_text", "text": "Go"}}


def start_connection(slack, workspace):
    slack.start()
    wait_until(lambda: slack.health_error is None)
    workspace.wait_for_app()


def test_unreachable_at_start(workspace, slack, ana):
    workspace.faults.is_down = True
    slack.start()
    wait_until(lambda: "can't reach Slack" in slack.health_error)
    with pytest.raises(DeliveryError):
        ana.send_command("/rota")
    workspace.faults.clear()
    wait_until(lambda: slack.health_error is None)
    assert ana.send_command("/rota now").text == "heard now"


@pytest.mark.parametrize("fault_name", ["drop_connections", "request_refresh", "stop_responding"])
def test_a_lost_socket_is_replaced(workspace, slack, ana, fault_name, monkeypatch):
    if fault_name == "stop_responding":
        monkeypatch.setattr(socket_mode, "HEARTBEAT_SECONDS", 0.3)
    start_connection(slack, workspace)
    monkeypatch.undo()
    workspace.run_coroutine(getattr(workspace.sockets, fault_name)())
    wait_until(lambda: workspace.sockets.opened_count > 1 and workspace.sockets.live_connections)
    assert ana.send_command("/rota again").text == "heard again"


def test_a_command_in_flight_outlives_a_refresh(workspace, slack, ana):
    @slack.app.command("/sick")
    def handle_sick(ack):
        workspace.run_coroutine(workspace.sockets.request_refresh())
        wait_until(lambda: workspace.sockets.opened_count == 2)
        ack("saved")

    start_connection(slack, workspace)
    assert ana.send_command("/sick").text == "saved"


def test_slow_listeners_do_not_exhaust_the_thread_pool(workspace, slack):
    barrier = threading.Barrier(12, timeout=30)
    slack.app.command("/sick")(lambda ack: ack(f"place {barrier.wait()}"))
    people = [workspace.add_user(f"P{n}", f"p{n}@example.org") for n in range(12)]
    start_connection(slack, workspace)
    with ThreadPoolExecutor(12) as pool:
        assert (
            len({reply.text for reply in pool.map(lambda p: p.send_command("/sick"), people)}) == 12
        )


@pytest.mark.parametrize("token", ["bot_token", "app_token"])
def test_a_bad_token_is_named_but_not_shown(workspace, token, caplog):
    slack = SlackConnection(replace(workspace.credentials, **{token: "wrong-secret"}))
    slack.start()
    wait_until(lambda: f"SLACK_{token.upper()}" in slack.health_error)
    slack.stop()
    assert "invalid_auth" in caplog.text
    assert "wrong-secret" not in caplog.text


def test_a_token_revoked_later_is_noticed(workspace, slack, monkeypatch):
    monkeypatch.setattr(slack_module, "TOKEN_CHECK_INTERVAL_SECONDS", 0.05)
    start_connection(slack, workspace)
    workspace.faults.inject_error("auth.test", "token_revoked", times=float("inf"))
    wait_until(lambda: "token_revoked" in (slack.health_error or ""))


def test_second_daemon_on_the_same_app_is_logged(workspace, slack, caplog):
    start_connection(slack, workspace)
    second = SlackConnection(workspace.credentials)
    second.start()
    wait_until(lambda: "another daemon" in caplog.text)
    second.stop()


def test_the_member_list_is_read_to_its_last_page(workspace, slack):
    people = [workspace.add_user(f"P{n}", f"P{n}@example.org") for n in range(60)]
    guest = workspace.add_user("Guest", "guest@example.org", team_id="T0OTHER")
    workspace.deactivate_user(people[0].id)
    workspace.faults.inject_error("users.list", "503", containing="'25'")
    slack.start()
    wait_until(lambda: slack.directory.get_cached_user_id("p59@EXAMPLE.org") == people[59].id)
    assert slack.directory.get_email(people[0].id) is slack.directory.get_email(guest.id) is None
    newcomer = workspace.add_user("New", "new@example.org")
    assert slack.directory.get_email(newcomer.id) == "new@example.org"


def test_a_redelivered_event_is_handled_once(workspace, slack, ana):
    received_texts = []
    slack.app.event("message")(lambda event: received_texts.append(event["text"]))
    start_connection(slack, workspace)
    ana.send_message("hello")
    workspace.deliver("events_api", ana.last_event, attempt=1)
    # When the first delivery was lost, the retry is the only copy.
    workspace.deliver("events_api", ana.last_event | {"event_id": "Ev0LATE"}, attempt=2)
    assert received_texts == ["hello", "hello"]


def test_another_workspace_reaches_no_listener(workspace, slack):
    pressed = []
    slack.app.action("go")(lambda ack: pressed.append(ack()))
    guest = workspace.add_user("Guest", "guest@example.org", team_id="T0OTHER")
    start_connection(slack, workspace)
    assert "another" in guest.send_command("/rota").text
    workspace.state.post_message(
        guest.user.dm_channel_id, {"blocks": [{"type": "actions", "elements": [BUTTON]}]}
    )
    guest.click_button("Go")
    guest.expect_message("another")
    assert not pressed


def test_rate_limit_applies_per_user(workspace, slack, ana, monkeypatch):
    monkeypatch.setattr(middleware, "MAX_BURST_REQUESTS", 5)
    ben = workspace.add_user("Ben Ode", "ben@example.org")
    start_connection(slack, workspace)
    assert ana.send_command("/rota 1").text == "heard 1"
    wait_until(lambda: "not saved" in ana.send_command("/rota").text)
    assert ben.send_command("/rota 2").text == "heard 2"


def test_a_failing_listener_says_not_saved_and_logs_no_text(workspace, slack, ana, caplog):
    caplog.set_level("DEBUG")
    slack.app.command("/sick")(lambda: 1 / 0)
    slack.app.action("go")(lambda: 1 / 0)
    start_connection(slack, workspace)
    assert "not saved" in ana.send_command("/sick migraine").text
    message = workspace.state.post_message(
        ana.user.dm_channel_id, {"blocks": [{"type": "actions", "elements": [BUTTON]}]}
    )
    ana.click_button("Go")
    ana.expect_message("not saved")
    assert message.buttons == ["Go"]
    assert "ZeroDivisionError" in caplog.text
    assert "migraine" not in caplog.text


def test_an_answer_too_late_for_the_ack_still_arrives(workspace, slack, ana, monkeypatch):
    monkeypatch.setattr(slack_module, "ACK_TIMEOUT_SECONDS", 0)
    start_connection(slack, workspace)
    assert ana.send_command("/rota late") is None
    ana.expect_message("heard late")


def test_the_token_goes_only_to_slack(workspace, slack, ana):
    urls = []
    slack.app.event("message")(lambda event: urls.append(event["files"][0]["url_private"]))
    start_connection(slack, workspace)
    ana.upload_file("staff.csv", b"Name\n")
    assert slack.download_file(urls[0], 5) == b"Name\n"
    with pytest.raises(InvalidInputError, match="over 4 bytes"):
        slack.download_file(urls[0], 4)
    with pytest.raises(InvalidInputError, match="outside Slack"):
        slack.download_file(urls[0].replace("127.0.0.1", "localhost"), 5)


def test_swapped_tokens_are_explained(monkeypatch):
    monkeypatch.setenv("SLACK_BOT_TOKEN", "xapp-1")
    monkeypatch.setenv("SLACK_APP_TOKEN", "xoxb-1")
    with pytest.raises(
        InvalidInputError, match=r"SLACK_BOT_TOKEN: .*xoxb-.*\nSLACK_APP_TOKEN: .*xapp-"
    ):
        Credentials.from_environment()


def test_an_answer_too_large_for_the_socket_arrives_once(workspace, slack, ana):
    workspace.state.ack_timeout_seconds = 5
    start_connection(slack, workspace)
    assert ana.send_command("/rota " + "放" * 3500) is None
    assert (len(ana.read_messages()), workspace.sockets.opened_count) == (1, 1)
    workspace.faults.inject_error("response_url", "503")
    assert "too long" in ana.send_command("/rota " + "放" * 3500).text
    assert not workspace.state.protocol_violations
