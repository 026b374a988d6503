"""The notification channel for one Apprise service."""

import logging
from collections.abc import Sequence

from radshift.bot.apprise.urls import create_service, get_variable_name
from radshift.bot.notifications.channel import (
    DeliveryOutcome,
    Notification,
    NotificationChannel,
    RejectedDeliveryError,
    TransientDeliveryError,
)
from radshift.bot.plain_message import format_paragraphs, list_actions
from radshift.bot.slack.blocks import Message, truncate_text
from radshift.bot.slack.local_links import adapt_loopback_links
from radshift.bot.slack.render import render_message
from radshift.model.messages.base import Attachment
from radshift.model.messages.routes import DEPARTMENT, EMAIL, SMS

# Below this level Apprise logs recipients and whole messages.
logging.getLogger("apprise").setLevel(logging.WARNING)

MAX_SUBJECT_LENGTH = 100
MAX_SHORT_TEXT_LENGTH = 240  # characters before the link, in an SMS or a page
# Apprise does not tell a rejected recipient from an outage, so both are retried for this long.
MAX_RETRY_SECONDS = 3 * 24 * 3600
FAILED_ALERT = "A message for {address} could not be sent by {label}. Please tell them."


class AppriseChannel(NotificationChannel):
    """Sends text through the service of `url_template`. It can't revise a message.

    Delivery is at least once: an attempt whose outcome is unknown is repeated.
    """

    def __init__(self, name: str, url_template: str) -> None:
        self.name = name
        self.label = "SMS" if name == SMS else name
        self._url_template = url_template

    def deliver_notification(self, notification: Notification) -> DeliveryOutcome:
        message = adapt_loopback_links(render_message(notification.notice))
        texts = format_paragraphs(message, include_links=True)
        if not texts:  # it was only a loopback link
            return DeliveryOutcome()
        subject = ""
        if self.name in (EMAIL, DEPARTMENT):
            subject = truncate_text(texts[0].splitlines()[0], MAX_SUBJECT_LENGTH)
            has_link = list_actions(message) and notification.answer_url
            link = [f"Answer here: {notification.answer_url}"] if has_link else []
            body = "\n\n".join([*texts, *link])
        else:
            body = _format_short_text(message, notification.answer_url)
        files = notification.files if self.name == EMAIL else ()
        if self._send_text(notification.address, subject, body, files):
            return DeliveryOutcome()
        if notification.age_seconds > MAX_RETRY_SECONDS:
            raise self._build_rejection("retry_timeout", notification.address)
        reason = f"{self.label} did not accept it: check {get_variable_name(self.name)}"
        raise TransientDeliveryError(reason, is_server_error=True)

    def send_directly(self, address: str, text: str) -> bool:
        subject = truncate_text(text.splitlines()[0], MAX_SUBJECT_LENGTH)
        try:
            return self._send_text(address, subject if self.name == EMAIL else "", text)
        except RejectedDeliveryError:
            return False

    def discard_state(self, notification_id: int) -> None:
        """Do nothing: no state is kept between attempts."""

    def _send_text(
        self, address: str, subject: str, body: str, files: Sequence[Attachment] = ()
    ) -> bool:
        """Return whether the service accepted the message. Raises if `address` is invalid."""
        from apprise import Apprise, NotifyFormat
        from apprise.attachment.memory import AttachMemory

        service = create_service(self._url_template, address)
        if service is None:
            raise self._build_rejection("invalid_address", address)
        attachments = [AttachMemory(content=file.data, name=file.name) for file in files]
        return bool(
            Apprise(service).notify(
                body, subject, body_format=NotifyFormat.TEXT, attach=attachments or None
            )
        )

    def _build_rejection(self, code: str, address: str) -> RejectedDeliveryError:
        alert = FAILED_ALERT.format(address=address, label=self.label)
        return RejectedDeliveryError(code, alert, is_permanent=True)


def _format_short_text(message: Message, answer_url: str) -> str:
    """Return the start of `message`, and the link to the page that has all of it."""
    text = "\n".join(format_paragraphs(message, include_links=False))
    label = "Answer" if list_actions(message) else "Read"
    return f"{truncate_text(text, MAX_SHORT_TEXT_LENGTH)}\n{label}: {answer_url}"
