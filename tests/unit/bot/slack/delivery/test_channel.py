"""Each message arrives once and in order, whatever Slack does."""

import math
import time
from dataclasses import replace

import pytest

from radshift.bot.notifications.channel import Notification
from radshift.bot.notifications.outbox import PendingMessage
from radshift.bot.notifications.relay import OutboxRelay, RelayParams
from radshift.bot.slack.blocks import build_section
from radshift.bot.slack.delivery.channel import SlackChannel
from radshift.model.messages.base import Attachment, PrerenderedMessage
from radshift.storage.database import DatabaseUnavailableError
from tests.support.harness import wait_until

PAGE = Attachment("schedule.html", b"<p>week</p>")
HOME_PAGE = PrerenderedMessage([{"type": "divider"}])


class MemoryOutbox:
    """An outbox in memory."""

    def __init__(self):
        self.messages, self.attempted_ids, self.outcomes, self.alerts = [], set(), {}, []
        self.failing_write_count, self.rejections = 0, []

    def add_message(self, address, notice, **fields):
        id = len(self.messages)
        self.messages.append(Notification(id, f"key-{id}", "ward", address, notice, **fields))

    def list_pending(self, channel_name=None):
        ids = {receipt: id for id, receipt in sorted(self.outcomes.items())[::-1] if receipt}
        return [
            PendingMessage(
                m.id, m.address, m.id in self.attempted_ids, ids.get(m.replaces), m.is_home
            )
            for m in self.messages
            if m.id not in self.outcomes
        ]

    def begin_attempt(self, id):
        was_attempted = id in self.attempted_ids
        self.attempted_ids.add(id)
        if self.messages[id].notice == "unwritable":
            raise KeyError(id)
        return replace(self.messages[id], was_attempted=was_attempted)

    def mark_sent(self, id, receipt):
        if self.failing_write_count:
            self.failing_write_count -= 1
            raise DatabaseUnavailableError("database is locked")
        self.outcomes[id] = receipt

    mark_failed = mark_sent

    def mark_blocked(self, id, reason):
        self.rejections.append(reason)

    def escalate_message(self, id):
        return False

    def alert_chiefs(self, id, text):
        self.alerts.append(text)


@pytest.fixture
def outbox():
    return MemoryOutbox()


@pytest.fixture
def channel(workspace):
    return workspace.add_channel("radiology")


@pytest.fixture
def deliver(slack, outbox):
    relay = OutboxRelay(
        SlackChannel(slack),
        outbox,
        RelayParams(initial_backoff_seconds=0.01, max_backoff_seconds=0.1),
    )
    relay.start()

    def run(until=lambda: not outbox.list_pending()):
        relay.wake()
        wait_until(until)

    yield run
    relay.stop()


def get_texts(channel):
    return [message.text for message in channel.messages if not message.thread_ts]


@pytest.mark.parametrize("error", ["500", "503", "internal_error", "fatal_error", "lost_reply"])
def test_once_and_in_order(workspace, channel, outbox, deliver, error):
    workspace.faults.inject_error("chat.postMessage", error, times=2, containing="second")
    for text in ("first", "second", "third"):
        outbox.add_message("#radiology", text)
    deliver()
    assert get_texts(channel) == ["first", "second", "third"]


def test_earlier_copy_is_found_behind_other_messages(workspace, channel, outbox, deliver, ana):
    earlier_copy = workspace.state.post_message(channel.id, {"text": "news"})
    earlier_copy.metadata = {"event_payload": {"key": "key-0"}}
    for _ in range(60):
        ana.send_message("chatter", channel=channel.id)
    outbox.attempted_ids.add(0)
    outbox.add_message(channel.id, "news")
    deliver()
    assert (get_texts(channel).count("news"), outbox.outcomes[0].message_id) == (1, earlier_copy.ts)


def test_a_receipt_that_could_not_be_stored_causes_no_second_post(channel, outbox, deliver):
    outbox.failing_write_count = 1
    outbox.add_message("#radiology", "news", files=[PAGE])
    deliver()
    assert get_texts(channel) == ["news"]
    assert [file.data for file in channel.messages[0].files] == [PAGE.data]


def test_retry_after_is_respected(workspace, channel, outbox, deliver):
    workspace.faults.inject_error("chat.postMessage", "ratelimited", retry_after=1)
    started_at = time.monotonic()
    outbox.add_message("#radiology", "news")
    deliver()
    assert channel.messages[0].posted_at >= started_at + 1
    assert workspace.faults.call_counts["chat.postMessage"] == 2


def test_missing_scopes_for_reading_stop_no_post(workspace, channel, outbox, deliver):
    workspace.scopes -= {"channels:read", "channels:history"}
    workspace.faults.inject_error("chat.postMessage", "503", containing="second")
    outbox.add_message("#radiology", "first")
    outbox.add_message("#radiology", "second")
    deliver()
    assert get_texts(channel) == ["first", "second"]


def test_an_outage_loses_nothing(workspace, channel, outbox, deliver):
    workspace.faults.is_down = True
    outbox.add_message("#radiology", "first")
    outbox.add_message("#radiology", "second")
    deliver(until=lambda: outbox.attempted_ids)
    workspace.faults.clear()
    deliver()
    assert get_texts(channel) == ["first", "second"]


def test_no_bad_message_blocks_the_rest(workspace, channel, outbox, deliver):
    workspace.faults.inject_error("chat.postMessage", "500", times=math.inf, containing="cursed")
    outbox.add_message("#radiology", "cursed")
    outbox.add_message("#radiology", "unwritable")
    outbox.add_message(
        "#radiology", PrerenderedMessage([build_section("in plain words"), {"type": "actions"}])
    )
    outbox.add_message("#radiology", "last")
    deliver(until=lambda: "last" in get_texts(channel))
    assert get_texts(channel) == ["in plain words", "last"]
    assert "could not be sent" in outbox.alerts[0]
    workspace.faults.clear()
    deliver()
    assert get_texts(channel)[-1] == "cursed"


def test_messages_wait_for_an_invitation_and_hold_up_nobody_else(channel, outbox, deliver, ana):
    channel.has_bot = False
    outbox.add_message("#radiology", "news")
    outbox.add_message("ana@example.org", "for you")
    deliver(until=lambda: outbox.alerts and ana.unread)
    channel.has_bot = True
    deliver()
    assert get_texts(channel) == ["news"]
    assert ["/invite" in alert for alert in outbox.alerts] == [True]


def test_messages_wait_for_a_good_token(workspace, channel, outbox, deliver, caplog):
    workspace.faults.inject_error("*", "token_revoked", times=3)
    outbox.add_message("#radiology", "news")
    deliver()
    assert (get_texts(channel), outbox.alerts) == (["news"], [])
    assert caplog.text.count("SLACK_BOT_TOKEN") == 1


def test_someone_without_an_account_is_named_once(workspace, outbox, deliver, ana):
    workspace.deactivate_user(ana.id)
    for to in ("ana@example.org", "ana@example.org", "nobody@example.org"):
        outbox.add_message(to, "for you")
    deliver()
    assert sorted(a.split()[0] for a in outbox.alerts) == ["ana@example.org", "nobody@example.org"]


@pytest.mark.parametrize(
    ("method", "error"),
    [("files.getUploadURLExternal", "file_uploads_disabled"), ("upload", "403")],
)
def test_the_message_goes_even_if_uploads_do_not(
    workspace, channel, outbox, deliver, method, error
):
    workspace.faults.inject_error(method, error, times=math.inf)
    outbox.add_message("#radiology", "news", files=[PAGE])
    deliver()
    assert (get_texts(channel), channel.messages[0].files) == (["news"], [])
    assert "can't upload" in outbox.alerts[0]


def test_a_file_whose_reply_was_lost_is_not_shared_twice(workspace, channel, outbox, deliver):
    workspace.faults.inject_error("files.completeUploadExternal", "lost_reply")
    outbox.add_message("#radiology", "news", files=[PAGE])
    deliver()
    assert len(channel.messages[0].files) == 1


def test_updates_and_home(outbox, deliver, ana, workspace):
    outbox.add_message("ana@example.org", "open")
    deliver()
    outbox.add_message("ana@example.org", "approved", replaces=outbox.outcomes[0])
    outbox.add_message("ana@example.org", HOME_PAGE, is_home=True)
    deliver()
    assert [message.text for message in ana.messages] == ["approved"]
    assert workspace.state.homes[ana.id].blocks[0]["type"] == "divider"


def test_an_upload_that_slack_is_slow_to_share_appears_once(workspace, channel, outbox, deliver):
    workspace.state.sharing_seconds = math.inf
    workspace.faults.inject_error("files.completeUploadExternal", "lost_reply")
    workspace.faults.inject_error("files.getUploadURLExternal", "503", containing="next.html")
    outbox.add_message("#radiology", "news", files=[PAGE, PAGE._replace(name="next.html")])
    deliver()
    assert [file.name for file in channel.messages[0].files] == ["schedule.html", "next.html"]
    assert not outbox.alerts


@pytest.mark.parametrize(
    ("method", "error"),
    [
        ("chat.postMessage", "team_added_to_org"),
        ("chat.postMessage", "restricted_action_read_only_channel"),
        ("chat.postMessage", "restricted_action_thread_only_channel"),
        ("files.getUploadURLExternal", "accesslimited"),
        ("files.completeUploadExternal", "org_login_required"),
    ],
)
def test_temporary_rejection_loses_no_message(workspace, channel, outbox, deliver, method, error):
    workspace.faults.inject_error(method, error, times=2)
    outbox.add_message("#radiology", "news", files=[PAGE])
    deliver()
    assert (get_texts(channel), len(channel.messages[0].files)) == (["news"], 1)
    assert outbox.rejections == [error]


def test_channel_search_resumes_at_its_cursor(workspace, outbox, deliver):
    *_, last = [workspace.add_channel(f"room-{n}") for n in range(60)]
    workspace.faults.inject_error(
        "users.conversations", "ratelimited", containing="'50'", retry_after=0
    )
    outbox.add_message("#room-59", "news")
    deliver()
    assert (get_texts(last), workspace.faults.call_counts["users.conversations"]) == (["news"], 4)


def add_channel_messages(workspace, channel, count, age_seconds=0):
    for _ in range(count):
        message = workspace.state.post_message(channel.id, {"text": "chatter"})
        message.ts = f"{float(message.ts) - age_seconds:.6f}"


def test_duplicate_search_resumes_after_a_rate_limit(workspace, channel, outbox, deliver):
    workspace.state.page_size = 15
    workspace.faults.rate_overrides["conversations.history"] = (1, 0.5)
    workspace.state.post_message(channel.id, {"text": "news"}).metadata = {
        "event_payload": {"key": "key-0"}
    }
    add_channel_messages(workspace, channel, 20)
    outbox.attempted_ids.add(0)
    outbox.add_message(channel.id, "news")
    deliver()
    assert get_texts(channel).count("news") == 1
    assert workspace.faults.call_counts["conversations.history"] <= 3


def test_duplicate_search_skips_older_messages(workspace, channel, outbox, deliver):
    add_channel_messages(workspace, channel, 200, age_seconds=3600)
    outbox.attempted_ids.add(0)
    outbox.add_message(channel.id, "news")
    deliver()
    assert (get_texts(channel)[-1], workspace.faults.call_counts["conversations.history"]) == (
        "news",
        1,
    )


def test_message_is_sent_when_the_duplicate_search_times_out(workspace, channel, outbox, deliver):
    workspace.faults.inject_error(
        "conversations.history", "ratelimited", times=math.inf, retry_after=60
    )
    outbox.attempted_ids.add(0)
    outbox.add_message(channel.id, "news")
    deliver()
    assert get_texts(channel) == ["news"]


def test_rate_limited_post_needs_no_duplicate_search(workspace, channel, outbox, deliver):
    workspace.faults.inject_error("chat.postMessage", "ratelimited", retry_after=0)
    outbox.add_message(channel.id, "news")
    deliver()
    assert (get_texts(channel), workspace.faults.call_counts["conversations.history"]) == (
        ["news"],
        0,
    )


def test_stalled_post_fails_the_health_check(workspace, slack, channel, outbox):
    workspace.faults.inject_error("chat.postMessage", "503", times=math.inf)
    outbox.add_message(channel.id, "news")
    relay = OutboxRelay(
        SlackChannel(slack), outbox, RelayParams(initial_backoff_seconds=0.01, stall_seconds=0.05)
    )
    relay.start()
    try:
        assert "has failed for over 0.05 seconds" in wait_until(lambda: relay.health_error)
        workspace.faults.clear()
        wait_until(lambda: relay.health_error is None)
    finally:
        relay.stop()


def test_rate_limited_updates_block_no_post(workspace, outbox, deliver, ana):
    outbox.add_message(ana.id, "planning")
    deliver()
    for method in ("chat.update", "views.publish"):
        workspace.faults.inject_error(method, "ratelimited", times=math.inf, retry_after=600)
    outbox.add_message(ana.id, "50%", replaces=outbox.outcomes[0])
    outbox.add_message(ana.id, HOME_PAGE, is_home=True)
    outbox.add_message(ana.id, "Ben is out")
    deliver(until=lambda: len(ana.messages) == 2)
    assert [message.text for message in ana.messages] == ["planning", "Ben is out"]


def test_edits_of_one_message_coalesce(workspace, outbox, deliver, ana):
    outbox.add_message(ana.id, "planning")
    deliver()
    edits = [
        Notification(n + 1, f"edit-{n}", "ward", ana.id, f"{n}%", replaces=outbox.outcomes[0])
        for n in range(100)
    ]
    outbox.messages += edits
    deliver()
    assert (ana.messages[0].text, workspace.faults.call_counts["chat.update"]) == ("99%", 1)


def test_edit_is_limited_in_bytes(workspace, outbox, deliver, ana):
    outbox.add_message(ana.id, "planning")
    deliver()
    outbox.add_message(ana.id, "→" * 3000, replaces=outbox.outcomes[0])
    deliver()
    assert (ana.messages[0].fallback, workspace.state.protocol_violations) == ("→" * 1333, [])


@pytest.mark.parametrize(
    ("error", "expected_text"),
    [("update_failed", "done"), ("external_channel_migrating", "done"), ("is_inactive", "open")],
)
def test_failed_edit_is_retried_unless_the_channel_is_archived(
    workspace, outbox, deliver, ana, error, expected_text
):
    outbox.add_message(ana.id, "open")
    deliver()
    workspace.faults.inject_error("chat.update", error)
    outbox.add_message(ana.id, "done", replaces=outbox.outcomes[0])
    deliver()
    assert ana.messages[0].text == expected_text
    assert not any("could not be sent" in alert for alert in outbox.alerts)


def test_home_tab_waits_until_it_is_enabled(workspace, outbox, deliver, ana):
    workspace.faults.inject_error("views.publish", "not_enabled")
    outbox.add_message(ana.id, HOME_PAGE, is_home=True)
    deliver()
    assert ana.id in workspace.state.homes
    assert outbox.alerts == ["Turn on the Home tab under App Home in the app's settings."]
