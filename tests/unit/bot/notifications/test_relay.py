"""A second channel gets typed results from the same outbox, independently of Slack."""

from collections import defaultdict

import pytest

from radshift.bot.notifications.channel import (
    DeliveryOutcome,
    NotificationChannel,
    RejectedDeliveryError,
)
from radshift.bot.notifications.relay import OutboxRelay, RelayParams
from radshift.daemon.core.routing import Router
from radshift.model.messages.proposals import OpenProposal
from radshift.model.messages.repairs import PersonMoved
from radshift.model.messages.routes import Route
from tests.support.harness import wait_until


class RecordingChannel(NotificationChannel):
    """Records notices by address. It returns no receipt, so it gets no revisions."""

    name = "recording"
    label = "the recorder"

    def __init__(self):
        self.notices = defaultdict(list)
        self.is_blocked = False

    def deliver_notification(self, notification):
        if self.is_blocked:
            raise RejectedDeliveryError("quota", is_permanent=False)
        self.notices[notification.address].append(notification.notice)
        return DeliveryOutcome()


@pytest.fixture
def harness(create_harness, monkeypatch):
    def list_extra_routes(_, person):
        return [Route(RecordingChannel.name, person.name)]

    monkeypatch.setattr(Router, "list_desk_routes", list_extra_routes)
    return create_harness()


def test_blocked_channel_delays_no_other_and_then_receives_typed_results(harness, request):
    channel = RecordingChannel()
    channel.is_blocked = True
    parameters = RelayParams(initial_backoff_seconds=0.01, max_backoff_seconds=0.05)
    relay = OutboxRelay(channel, harness.daemon.outbox, parameters)
    relay.start()
    request.addfinalizer(relay.stop)

    harness.get_user("Ana").send_command("/sick")
    chief = harness.get_user("Hana")
    card = chief.expect_message("Ana Ruiz is out", "Approve")
    health_error = wait_until(lambda: relay.health_error)
    assert health_error == "messages wait, as the recorder refuses them (quota)"

    channel.is_blocked = False
    harness.wait_until_idle()
    chief.click_button("Approve", card)
    harness.wait_until_idle()
    assert card.contains_text("Approved by Hana Ito")
    [proposal] = channel.notices["Hana Ito"]
    assert isinstance(proposal, OpenProposal)
    [change] = proposal.summary.changes
    [moved] = channel.notices[change.name]
    assert isinstance(moved, PersonMoved)
    assert moved.changes == {0: change}
