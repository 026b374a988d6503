"""The notification channel for Slack: it renders Block Kit, and classifies Slack's errors."""

import logging
from dataclasses import dataclass

from radshift.bot.notifications.channel import (
    DeliveryOutcome,
    Notification,
    NotificationChannel,
    Receipt,
    RejectedDeliveryError,
    TransientDeliveryError,
)
from radshift.bot.notifications.relay import UNDELIVERABLE_ALERT
from radshift.bot.slack.blocks import add_mentions
from radshift.bot.slack.connection.slack import SlackConnection
from radshift.bot.slack.connection.webclient import (
    BOT_TOKEN_HINT,
    INVALID_TOKEN_CODES,
    TEMPORARY_REJECTION_CODES,
    SlackRejectedError,
    SlackUnavailableError,
)
from radshift.bot.slack.delivery.do_not_disturb import is_in_do_not_disturb
from radshift.bot.slack.delivery.duplicates import DuplicateSearch
from radshift.bot.slack.delivery.posting import FileUploader, post_directly, post_message
from radshift.bot.slack.local_links import adapt_loopback_links
from radshift.bot.slack.render import render_message

log = logging.getLogger(__name__)

MAX_UPLOAD_RETRIES = 3  # after these, a message counts as sent without its files
NO_ACCOUNT_CODES = {"users_not_found", "user_not_found", "user_disabled"}

INVITE_ALERT = (
    "I can't post in {address}. Check the channel's name, then type /invite @radshift there."
)
DELAYED_ALERT = (
    "Slack has refused my messages for a while ({reason}). I keep them until it takes them."
)
# Alerts by the code of a rejection that time or an administrator can end. The message waits.
RECOVERABLE_ALERTS = {
    **dict.fromkeys(TEMPORARY_REJECTION_CODES, DELAYED_ALERT),
    "restricted_action_read_only_channel": (
        "{address} is read-only. Ask a Slack admin to let me post."
    ),
    "restricted_action_thread_only_channel": (
        "{address} allows only replies. Please ask a Slack admin."
    ),
    "not_enabled": "Turn on the Home tab under App Home in the app's settings.",
    "not_in_channel": INVITE_ALERT,
    "channel_not_found": INVITE_ALERT,
    "is_archived": "I can't post in {address}, which is archived. Please unarchive it.",
    "restricted_action": "I may not post in {address}. Ask a Slack admin to allow it.",
    "messages_tab_disabled": "Turn on the Messages tab under App Home in the app's settings.",
    "missing_scope": "The Slack app lacks a permission. `radshift doctor` names it.",
}
NO_ACCOUNT_ALERT = (
    "{address} has no active Slack account, so my messages don't reach them. Please tell them."
)
UPLOAD_FAILED_ALERT = "I can't upload files to {address} ({reason}). Messages still arrive."


@dataclass
class _DeliveryState:
    """The progress of one message, kept between attempts."""

    search: DuplicateSearch
    uploader: FileUploader
    receipt: Receipt | None = None
    upload_error_count: int = 0
    has_logged_token_error: bool = False


class SlackChannel(NotificationChannel):
    """Delivers to an email, a user id, a #channel name or a conversation id in one workspace."""

    name = "slack"
    label = "Slack"

    def __init__(self, slack: SlackConnection) -> None:
        self._slack = slack
        self._states: dict[int, _DeliveryState] = {}  # by notification id

    def deliver_notification(self, notification: Notification) -> DeliveryOutcome:
        if notification.id not in self._states:
            self._states[notification.id] = _DeliveryState(
                DuplicateSearch(self._slack, is_required=notification.was_attempted),
                FileUploader(self._slack, may_be_uploaded=notification.was_attempted),
            )
        state = self._states[notification.id]
        try:
            state.receipt = state.receipt or self._render_and_post(notification, state.search)
            alert = self._attach_files(notification, state)
            is_muted = notification.is_urgent and is_in_do_not_disturb(
                self._slack, notification.address
            )
            return DeliveryOutcome(state.receipt, alert, is_muted)
        except SlackUnavailableError as error:
            raise TransientDeliveryError(
                str(error),
                retry_after_seconds=error.retry_after,
                is_server_error=error.is_server_error,
            ) from None
        except SlackRejectedError as rejection:
            raise self._classify_rejection(rejection, notification.address, state) from None

    def send_directly(self, address: str, text: str) -> bool:
        return post_directly(self._slack, [address], text)

    def discard_state(self, notification_id: int) -> None:
        self._states.pop(notification_id, None)

    def _render_and_post(
        self, notification: Notification, search: DuplicateSearch
    ) -> Receipt | None:
        user_ids = filter(None, map(self._slack.directory.resolve_user, notification.mentions))
        message = add_mentions(render_message(notification.notice), list(user_ids))
        message = message.bind_to_department(notification.department)
        if not self._slack.is_local:
            message = adapt_loopback_links(message)
        if not message.blocks:  # it was only a loopback link
            return None
        return post_message(self._slack, notification, message, search)

    def _attach_files(self, notification: Notification, state: _DeliveryState) -> str:
        """Upload the files of `notification`. Return an alert if that has failed permanently."""
        try:
            if state.receipt and notification.files:
                state.uploader.attach_files(state.receipt, notification.files)
        except SlackRejectedError as rejection:
            if rejection.is_temporary:
                raise
            reason = rejection.code
        except SlackUnavailableError as error:
            state.upload_error_count += error.is_server_error
            if state.upload_error_count <= MAX_UPLOAD_RETRIES:
                raise
            reason = "a firewall may be in the way"
        else:
            return ""
        return UPLOAD_FAILED_ALERT.format(address=notification.address, reason=reason)

    def _classify_rejection(
        self, rejection: SlackRejectedError, address: str, state: _DeliveryState
    ) -> RejectedDeliveryError:
        """Return the relay's error for `rejection`, and drop `address` from the cache if stale."""
        code = rejection.code
        if code in INVALID_TOKEN_CODES:
            if not state.has_logged_token_error:
                log.error("Slack refuses the bot (%s): %s", code, BOT_TOKEN_HINT)
            state.has_logged_token_error = True
            return RejectedDeliveryError(code, is_permanent=False)
        if code not in TEMPORARY_REJECTION_CODES:
            self._slack.directory.invalidate_address(address)
        if code in RECOVERABLE_ALERTS:
            template = RECOVERABLE_ALERTS[code]
        elif code in NO_ACCOUNT_CODES:
            template = NO_ACCOUNT_ALERT
        else:
            log.error("Slack rejected a message: %s", rejection)
            template = UNDELIVERABLE_ALERT
        alert = template.format(address=address, reason=code)
        return RejectedDeliveryError(code, alert, is_permanent=code not in RECOVERABLE_ALERTS)
