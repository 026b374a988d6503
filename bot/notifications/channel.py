"""The interface of a notification channel, such as Slack, and the errors that it raises."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from radshift.model.messages.base import Attachment, Notice


class Receipt(NamedTuple):
    """Identifies a delivered message within its channel, so that it can be revised."""

    conversation_id: str
    message_id: str


@dataclass(frozen=True)
class Notification:
    """One outbox message, not yet rendered."""

    id: int
    key: str  # globally unique and not secret, for use as an idempotency key
    department: str  # the key of the department in which its buttons run
    address: str  # in the channel's own format
    notice: Notice
    files: Sequence[Attachment] = ()
    replaces: Receipt | None = None  # revise that message instead of sending a new one
    is_home: bool = False  # publish `notice` as the recipient's home page instead
    was_attempted: bool = False  # so it may have been delivered already
    age_seconds: float = 0  # since it was queued
    is_urgent: bool = False  # so the channel reports whether the recipient has muted it
    mentions: Sequence[str] = ()  # the addresses of the people whom a shared post alerts
    answer_url: str = ""  # the page with its buttons, for a channel that can show none


class DeliveryOutcome(NamedTuple):
    """The result of a successful delivery."""

    receipt: Receipt | None = None  # without one, the message is never revised
    alert: str = ""  # tells the chiefs of a partial failure, such as a missing attachment
    is_muted: bool = False  # the recipient gets no alert, as in Do Not Disturb


class TransientDeliveryError(Exception):
    """The attempt failed or its outcome is unknown. The relay retries with backoff."""

    def __init__(
        self, reason: str, *, retry_after_seconds: float = 0, is_server_error: bool = False
    ) -> None:
        super().__init__(reason)
        self.retry_after_seconds = retry_after_seconds
        self.is_server_error = is_server_error  # so the message itself may be the cause


class RejectedDeliveryError(Exception):
    """The service rejected the message with `code`. A non-empty `alert` is sent to the chiefs.

    If `is_permanent`, the message fails. Otherwise it waits, and fails the health check meanwhile.
    """

    def __init__(self, code: str, alert: str = "", *, is_permanent: bool) -> None:
        super().__init__(code)
        self.code = code
        self.alert = alert
        self.is_permanent = is_permanent


class NotificationChannel(Protocol):
    """Renders and delivers notifications through one service.

    It is called from several threads, but never concurrently for one address.
    """

    name: str  # stored in the outbox, so it never changes
    label: str  # for health checks and logs

    def deliver_notification(self, notification: Notification) -> DeliveryOutcome:
        """Render and send `notification`.

        Raises `TransientDeliveryError` or `RejectedDeliveryError`. Any other exception fails the
        message permanently.
        """

    def send_directly(self, address: str, text: str) -> bool:
        """Try once to send `text`, which is not in the outbox. Return whether it was accepted."""
        return False

    def discard_state(self, notification_id: int) -> None:
        """Drop any state kept between the attempts at a message that will not be tried again."""
