"""The notification channel of a daemon without Slack."""

from dataclasses import dataclass

from radshift.bot.notifications.channel import DeliveryOutcome, Notification, NotificationChannel
from radshift.model.messages.routes import DESK


@dataclass
class DeskChannel(NotificationChannel):
    """Marks each message of the channel `name` as sent, since the desk reads the outbox itself.

    It returns no receipt, so no other service is ever asked to revise one of these messages.
    """

    name: str = DESK
    label: str = "the desk"

    def deliver_notification(self, notification: Notification) -> DeliveryOutcome:
        return DeliveryOutcome()

    def discard_state(self, notification_id: int) -> None:
        """Do nothing: no state is kept between attempts."""
