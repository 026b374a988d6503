"""Delivers one outbox message to Slack, at most once where Slack lets that be checked."""

import logging
from collections.abc import Iterable, Sequence
from functools import partial
from http.client import HTTPException
from urllib.request import Request

from radshift.bot.notifications.channel import Notification, Receipt
from radshift.bot.slack.blocks import Block, Message, build_message
from radshift.bot.slack.connection.slack import SlackConnection
from radshift.bot.slack.connection.webclient import (
    PagedList,
    SlackRateLimitedError,
    SlackRejectedError,
    SlackUnavailableError,
)
from radshift.bot.slack.delivery.duplicates import DuplicateSearch, read_messages
from radshift.model.messages.base import Attachment

log = logging.getLogger(__name__)

EVENT_TYPE = "radshift_notice"
MAX_TEXT_BYTES = 4000  # chat.update counts UTF-8 bytes, though its reference says characters
INVALID_BLOCKS_CODES = {
    "invalid_blocks",
    "invalid_blocks_format",
    "msg_blocks_too_long",
    "msg_too_long",
}
NOT_EDITABLE_CODES = {
    "message_not_found",
    "cant_update_message",
    "edit_window_closed",
    "is_inactive",
}


def post_message(
    slack: SlackConnection, notification: Notification, message: Message, search: DuplicateSearch
) -> Receipt | None:
    """Post `message`, the rendered `notification`, or use it for a revision or a Home tab.

    A copy that `search` finds is not posted again. Returns the message's receipt, or None for a
    Home tab and for a revision that Slack no longer allows.
    """
    address = notification.address
    if notification.is_home:
        if user_id := slack.directory.resolve_user(address):
            view = {"type": "home", "blocks": message.blocks}
            slack.client.views_publish(user_id=user_id, view=view)
        return None
    send = partial(_send_with_fallback, slack, notification, message.text, message.blocks, search)
    if notification.replaces:
        return send(notification.replaces.conversation_id)
    try:
        channel = slack.directory.resolve_channel(address)
    except SlackRejectedError as rejection:
        if rejection.is_temporary or not address.startswith("#"):
            raise
        # The app may not be allowed to list channels. Slack takes a name, and answers with the id.
        if receipt := send(address):
            slack.directory.cache_channel(address, receipt.conversation_id)
        return receipt
    return search.find_copy(channel, notification) or send(channel)


def post_directly(slack: SlackConnection, addresses: Sequence[str], message: Message | str) -> bool:
    """Post `message` once to `addresses`, bypassing the outbox. Return whether any received it."""
    message, is_delivered = build_message(message) if isinstance(message, str) else message, False
    for address in filter(None, addresses):
        try:
            slack.client.chat_postMessage(
                channel=slack.directory.resolve_channel(address),
                text=message.text,
                blocks=message.blocks,
                unfurl_links=False,
            )
            is_delivered = True
        except (SlackUnavailableError, SlackRejectedError) as error:
            log.warning("a message past the outbox could not be sent: %s", error)
    return is_delivered


class FileUploader:
    """Uploads one message's files into its thread, each once.

    Slack shows a file only some time after its upload is completed, and completes it only once.
    So a retry completes the same upload again. If `may_be_uploaded` by an earlier process, files
    are recognised by name.
    """

    def __init__(self, slack: SlackConnection, *, may_be_uploaded: bool) -> None:
        self._slack = slack
        self._uploaded_names: set[str] | None = None if may_be_uploaded else set()
        self._file_ids: dict[str, str] = {}  # by file name
        self._unconfirmed: set[str] = set()  # the ids of uploads that may have been completed

    def attach_files(self, parent: Receipt, files: Iterable[Attachment]) -> None:
        if self._uploaded_names is None:
            self._uploaded_names = self._fetch_file_names(parent)
        for file in files:
            if file.name not in self._uploaded_names:
                if file.name not in self._file_ids:
                    self._file_ids[file.name] = self._upload_content(file)
                self._complete_upload(parent, self._file_ids[file.name], file.title or file.name)

    def _fetch_file_names(self, parent: Receipt) -> set[str]:
        arguments = {"channel": parent.conversation_id, "ts": parent.message_id}
        pages = PagedList(self._slack.client, "conversations.replies", "messages", **arguments)
        return {
            file.get("name") for reply in read_messages(pages) for file in reply.get("files", ())
        }

    def _upload_content(self, file: Attachment) -> str:
        """Upload the bytes of `file`, which nobody sees yet, and return its id."""
        client = self._slack.client
        upload = client.files_getUploadURLExternal(filename=file.name, length=len(file.data))
        request = Request(upload["upload_url"], file.data)
        try:
            client.network.build_url_opener().open(request, timeout=client.timeout).close()
        except (OSError, HTTPException) as error:
            reason = client.network.describe_error(error, upload["upload_url"])
            raise SlackUnavailableError(f"upload: {reason}", is_server_error=True) from None
        return str(upload["file_id"])

    def _complete_upload(self, parent: Receipt, file_id: str, title: str) -> None:
        is_repeat = file_id in self._unconfirmed
        self._unconfirmed.add(file_id)
        try:
            self._slack.client.files_completeUploadExternal(
                files=[{"id": file_id, "title": title}],
                channel_id=parent.conversation_id,
                thread_ts=parent.message_id,
            )
        except SlackRejectedError as rejection:
            if not is_repeat:
                self._unconfirmed.discard(file_id)
            if rejection.is_temporary or not is_repeat:
                raise


def _send_with_fallback(
    slack: SlackConnection,
    notification: Notification,
    text: str,
    blocks: Sequence[Block],
    search: DuplicateSearch,
    channel: str,
) -> Receipt | None:
    """Send `blocks` to `channel`, or only the plain `text` if Slack rejects them."""
    try:
        return _post_or_update(slack, notification, text, blocks, channel)
    except SlackUnavailableError as error:
        search.is_required |= not isinstance(error, SlackRateLimitedError)
        raise
    except SlackRejectedError as rejection:
        if rejection.code in NOT_EDITABLE_CODES:
            return None
        if rejection.code not in INVALID_BLOCKS_CODES or not blocks:
            raise
        log.error("Slack refused the layout of a message (%s); it goes as plain text", rejection)
        return _send_with_fallback(slack, notification, text, (), search, channel)


def _post_or_update(
    slack: SlackConnection,
    notification: Notification,
    text: str,
    blocks: Sequence[Block],
    channel: str,
) -> Receipt:
    text = text.encode()[:MAX_TEXT_BYTES].decode(errors="ignore")
    if original := notification.replaces:
        slack.client.chat_update(
            channel=channel, ts=original.message_id, text=text, blocks=list(blocks)
        )
        return original
    posted = slack.client.chat_postMessage(
        channel=channel,
        text=text,
        blocks=list(blocks) or None,
        metadata={"event_type": EVENT_TYPE, "event_payload": {"key": notification.key}},
        # A preview would have Slack fetch and keep a copy of the page behind a secret link.
        unfurl_links=False,
        unfurl_media=False,
    )
    return Receipt(posted["channel"], posted["ts"])
