"""Prevents a retry from posting a message twice.

Slack has no idempotency key. Each message therefore carries its key in its metadata, and a retry
first searches the conversation for that key.
"""

import logging
import time
from collections.abc import Iterator
from typing import Any

from radshift.bot.notifications.channel import Notification, Receipt
from radshift.bot.slack.connection.slack import SlackConnection
from radshift.bot.slack.connection.webclient import (
    PagedList,
    SlackRateLimitedError,
    SlackRejectedError,
)

log = logging.getLogger(__name__)

MAX_CLOCK_SKEW_SECONDS = 900
# Slack may allow one history call a minute. A late sick-call card is worse than a duplicate.
SEARCH_TIMEOUT_SECONDS = 30


class DuplicateSearch:
    """One message's search for an earlier copy. After a rate limit it resumes at its cursor."""

    def __init__(self, slack: SlackConnection, *, is_required: bool) -> None:
        self.is_required = is_required  # whether an attempt with an unknown outcome was made
        self._slack = slack
        self._pages: PagedList | None = None
        self._deadline: float | None = None

    def find_copy(self, channel: str, notification: Notification) -> Receipt | None:
        """Return the receipt of the copy of `notification` in `channel`, if one is found."""
        if not self.is_required:
            return None
        self._pages = self._pages or PagedList(
            self._slack.client,
            "conversations.history",
            "messages",
            channel=channel,
            include_all_metadata=1,
            oldest=f"{time.time() - notification.age_seconds - MAX_CLOCK_SKEW_SECONDS:.6f}",
        )
        try:
            for posted in read_messages(self._pages):
                key = posted.get("metadata", {}).get("event_payload", {}).get("key")
                bot_id = self._slack.directory.identity.bot_id
                if key == notification.key and posted.get("bot_id") == bot_id:
                    return Receipt(channel, posted["ts"])
        except SlackRateLimitedError as error:
            self._deadline = self._deadline or time.monotonic() + SEARCH_TIMEOUT_SECONDS
            if time.monotonic() + error.retry_after < self._deadline:
                raise
            log.warning("the search for a duplicate timed out (%s); sending the message", error)
        self.is_required, self._pages, self._deadline = False, None, None
        return None


def read_messages(pages: PagedList) -> Iterator[dict[str, Any]]:
    """Yield a conversation's messages, or none if the app lacks permission to read them."""
    try:
        yield from pages
    except SlackRejectedError as refusal:
        if refusal.is_temporary or refusal.code in ("not_in_channel", "channel_not_found"):
            raise
        log.warning("can't search for a duplicate (%s); sending it, perhaps twice", refusal)
