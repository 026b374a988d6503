"""The interface of the outbox from which a relay reads its channel's messages."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from radshift.bot.notifications.channel import Notification, Receipt


class PendingMessage(NamedTuple):
    """An unsent outbox message, without its content."""

    id: int
    address: str
    was_attempted: bool
    replaces_id: int | None = None  # of the outbox message that it revises
    is_home: bool = False

    @property
    def is_update(self) -> bool:
        """Whether it is a revision or a home page, neither of which alerts its recipient."""
        return self.is_home or self.replaces_id is not None


class Outbox(Protocol):
    """The relay's store. Several threads call it, but never concurrently for one address."""

    def list_pending(self, channel_name: str) -> Sequence[PendingMessage]:
        """Return the channel's messages that are neither sent nor failed, oldest first."""

    def begin_attempt(self, id: int) -> Notification | None:
        """Commit that message `id` was attempted, and return it, or None if it is obsolete."""

    def mark_sent(self, id: int, receipt: Receipt | None) -> None:
        """Record that message `id` was delivered."""

    def mark_blocked(self, id: int, reason: str) -> None:
        """Record why message `id` is rejected for now. It stays pending."""

    def mark_failed(self, id: int, reason: str) -> None:
        """Record that message `id` can never be delivered."""

    def escalate_message(self, id: int) -> bool:
        """Queue message `id` on its recipient's next channel, once. Return False without one."""
        return False

    def alert_chiefs(self, id: int, text: str) -> None:
        """Queue `text` for the chiefs of the department of message `id`, except its recipient."""
