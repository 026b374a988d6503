"""Bolt middleware that screens each request, and the handler for listeners that fail."""

import logging
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from limits import RateLimitItemPerSecond
from limits.storage import MemoryStorage
from limits.strategies import MovingWindowRateLimiter
from slack_bolt import App, BoltContext, BoltResponse
from slack_bolt.error import BoltUnhandledRequestError

from radshift.bot.slack.connection.directory import MemberDirectory
from radshift.bot.slack.connection.webclient import (
    SlackClient,
    SlackRejectedError,
    SlackUnavailableError,
)
from radshift.bot.slack.forms import build_modal

log = logging.getLogger(__name__)

MAX_BURST_REQUESTS = 60  # per user, in any window of BURST_WINDOW_SECONDS
BURST_WINDOW_SECONDS = 10
MAX_REMEMBERED_EVENTS = 10_000
NOT_SAVED_TEXT = (
    ":warning: Something went wrong here, and that was *not saved*. "
    "Please try again. If you are out today, phone your chief as well."
)
RATE_LIMITED_TEXT = (
    "That is a lot at once, so this one was *not saved*. Please try again in a few seconds."
)
OTHER_WORKSPACE_TEXT = "This bot serves one workspace, and your account belongs to another."
UNKNOWN_REQUEST_TEXT = (
    "This version of the bot doesn't know that. `/rota help` lists what it can do."
)


class RequestGuard:
    """Rejects other workspaces, repeated events and floods, and tells users what was not saved."""

    def __init__(self, app: App, client: SlackClient, directory: MemberDirectory) -> None:
        self._client = client
        self._directory = directory
        self._lock = threading.Lock()
        self._seen_event_ids: dict[str, None] = {}  # oldest first
        self._limiter = MovingWindowRateLimiter(MemoryStorage())
        app.use(self._filter_request)
        app.error(self._handle_error)

    def _filter_request(
        self, body: dict[str, Any], context: BoltContext, next: Callable[[], None]
    ) -> BoltResponse | None:
        team_id = body.get("user", {}).get("team_id") or context.actor_team_id
        if not self._directory.is_in_workspace(team_id, context.actor_enterprise_id):
            log.warning("refused a request from the workspace %s", team_id)
            return self._send_private_reply(body, context, OTHER_WORKSPACE_TEXT)
        if self._is_duplicate_event(body.get("event_id")):
            return BoltResponse(status=200)
        if context.user_id and self._is_rate_limited(context.user_id):
            return self._send_private_reply(body, context, RATE_LIMITED_TEXT)
        next()
        return None

    def _is_duplicate_event(self, event_id: str | None) -> bool:
        """Whether Slack has delivered this event before. It resends those acknowledged late."""
        with self._lock:
            if event_id is None or event_id in self._seen_event_ids:
                return event_id is not None
            self._seen_event_ids[event_id] = None
            if len(self._seen_event_ids) > MAX_REMEMBERED_EVENTS:
                del self._seen_event_ids[next(iter(self._seen_event_ids))]
            return False

    def _is_rate_limited(self, user_id: str) -> bool:
        """Count a request from `user_id`, and return whether it exceeds the rate limit."""
        limit = RateLimitItemPerSecond(MAX_BURST_REQUESTS, BURST_WINDOW_SECONDS)
        return not self._limiter.hit(limit, user_id)

    def _handle_error(
        self, error: Exception, body: dict[str, Any], context: BoltContext
    ) -> BoltResponse:
        """Answers a request that was not verified, is unknown, or made a listener raise."""
        if context.authorize_result is None:
            # It may not come from Slack at all, so no address in it is answered.
            log.warning("a request could not be verified (%s)", type(error).__name__)
            return BoltResponse(status=401)
        if not isinstance(error, BoltUnhandledRequestError):
            log.error("a request from Slack failed", exc_info=error)
            return self._send_private_reply(body, context, NOT_SAVED_TEXT)
        is_link = any("url" in action for action in body.get("actions", ()))
        if "event" in body or is_link:
            return BoltResponse(status=200)
        return self._send_private_reply(body, context, UNKNOWN_REQUEST_TEXT)

    def _send_private_reply(
        self, body: dict[str, Any], context: BoltContext, text: str
    ) -> BoltResponse:
        """Send `text` privately, by whichever mechanism the request `body` allows."""
        if "command" in body:
            return BoltResponse(status=200, body={"text": text})
        if body.get("type") == "view_submission":
            section = {"type": "section", "text": {"type": "mrkdwn", "text": text}}
            view = build_modal("Not saved", [section])
            return BoltResponse(status=200, body={"response_action": "update", "view": view})
        expects_reply = "actions" in body or body.get("event", {}).get("type") == "message"
        with suppress(SlackRejectedError, SlackUnavailableError):
            if "response_url" in body:
                self._client.send_response(body["response_url"], {"text": text})
            elif expects_reply and context.user_id and text != OTHER_WORKSPACE_TEXT:
                channel = self._directory.resolve_channel(context.user_id)
                self._client.chat_postMessage(channel=channel, text=text)
        return BoltResponse(status=200)
