"""The daemon's connection to one workspace, by Socket Mode or by HTTP."""

import json
import logging
import threading
import time

import flask
from prometheus_client import Histogram
from slack_bolt import App, BoltRequest, BoltResponse
from slack_bolt.adapter.flask.handler import to_bolt_request, to_flask_response

from radshift.bot.backoff import ExponentialBackoff
from radshift.bot.slack.connection import files
from radshift.bot.slack.connection.directory import MemberDirectory
from radshift.bot.slack.connection.middleware import RequestGuard
from radshift.bot.slack.connection.socket_mode import SocketModeConnection, get_ack_payload
from radshift.bot.slack.connection.webclient import (
    BOT_TOKEN_HINT,
    SDK_LOGGER,
    Credentials,
    SlackClient,
    SlackRejectedError,
    SlackUnavailableError,
)

log = logging.getLogger(__name__)

ACK_TIMEOUT_SECONDS = 3  # Slack gives up on a request that is not acknowledged by then
TOKEN_CHECK_INTERVAL_SECONDS = 60.0
MEMBER_REFRESH_INTERVAL_SECONDS = 3600
# Slack closes the socket on a frame of over 20,480 bytes, and delivers the command again.
MAX_ACK_BYTES = 20_000
REPLY_TOO_LONG_TEXT = "That was carried out, but its answer is too long and Slack did not take it."


class SlackConnection:
    """The Bolt app, with its Web API client, its member directory and its transport.

    Register listeners on `app`, then call `start`. A listener's ack is sent when it returns.
    """

    def __init__(self, credentials: Credentials) -> None:
        self.client = SlackClient(credentials, timeout=5)
        self.is_local = credentials.is_local
        self.directory = MemberDirectory(self.client)
        self.app = App(
            name="slack_bolt.radshift",  # also the name of a logger, whose level Bolt sets
            client=self.client,
            authorize=lambda: self.directory.identity,
            signing_secret=credentials.signing_secret,
            request_verification_enabled=not credentials.app_token,
            # So nothing is acknowledged before it is stored, and no second pool can fill up.
            process_before_response=True,
            raise_error_for_unhandled_request=True,
            logger=SDK_LOGGER,
        )
        RequestGuard(self.app, self.client, self.directory)
        self.socket = (
            SocketModeConnection(self.client, credentials.app_token, self._dispatch_request)
            if credentials.app_token
            else None
        )
        self.ack_seconds = Histogram(
            "radshift_ack_seconds", "Time taken to answer a request from Slack", registry=None
        )
        self._api_error: str | None = "not connected yet"
        self._stopping = threading.Event()

    @property
    def health_error(self) -> str | None:
        """Why the bot can't work with Slack at the moment, or None if it can."""
        return self._api_error or (self.socket.health_error if self.socket else None)

    def start(self) -> None:
        for task in (self._monitor_token, self._refresh_members_periodically):
            threading.Thread(target=task, daemon=True).start()
        if self.socket:
            self.socket.start()

    def stop(self) -> None:
        self._stopping.set()
        if self.socket:
            self.socket.stop()

    def register_route(self, web: flask.Flask) -> None:
        """In HTTP mode, add Slack's route to `web`. Bolt checks request signatures and ages."""
        if self.socket is None:
            web.add_url_rule("/slack/events", view_func=self._handle_http_request, methods=["POST"])

    def download_file(self, url: str, max_bytes: int) -> bytes:
        """Return the file at `url`, of at most `max_bytes`, or raise `InvalidInputError`."""
        return files.download_file(self.client, url, max_bytes)

    def _handle_http_request(self) -> flask.Response:
        try:
            request = to_bolt_request(flask.request)
        except (ValueError, AttributeError, TypeError, RecursionError):  # parsed before verified
            flask.abort(400)
        return to_flask_response(self._dispatch_request(request))

    def _dispatch_request(self, request: BoltRequest) -> BoltResponse:
        """Run `request` through Bolt. A late or oversized reply goes to the response URL."""
        started_at = time.monotonic()
        response = self.app.dispatch(request)
        seconds = time.monotonic() - started_at
        self.ack_seconds.observe(seconds)
        if not (response.status == 200 and response.body):
            return response
        payload = get_ack_payload(response)
        if not self.client.command_names.is_default:
            response = BoltResponse(
                status=200, body=self.client.command_names.rename_in_payload(payload)
            )
        if "command" not in request.body:
            return response
        # the user must still learn whether it was saved
        is_late = seconds > ACK_TIMEOUT_SECONDS - 0.5
        is_too_large = self.socket is not None and len(json.dumps(payload)) > MAX_ACK_BYTES
        if (is_late or is_too_large) and self.client.send_response(
            request.body["response_url"], payload
        ):
            return BoltResponse(status=200)
        return (
            BoltResponse(status=200, body={"text": REPLY_TOO_LONG_TEXT})
            if is_too_large
            else response
        )

    def _monitor_token(self) -> None:
        """Validate the bot token periodically.

        A revoked token leaves the socket open, so it would go unnoticed until the next post.
        """
        backoff = ExponentialBackoff(0.1, TOKEN_CHECK_INTERVAL_SECONDS / 4)
        delay_seconds = 0.0
        while not self._stopping.wait(delay_seconds):
            try:
                self.directory.fetch_identity()
            except SlackUnavailableError as error:
                self._record_api_error(f"can't reach Slack ({error})", logging.WARNING)
            except SlackRejectedError as rejection:
                hint = rejection.get_hint(BOT_TOKEN_HINT)
                self._record_api_error(
                    f"Slack refuses the bot ({rejection.code}): {hint}", logging.ERROR
                )
            else:
                self._api_error = None
                backoff.reset()
            delay_seconds = (
                backoff.take_delay() if self._api_error else TOKEN_CHECK_INTERVAL_SECONDS
            )

    def _record_api_error(self, health_error: str, level: int) -> None:
        if health_error != self._api_error:
            log.log(level, health_error)
        self._api_error = health_error

    def _refresh_members_periodically(self) -> None:
        """Refresh the directory periodically. Members missing meanwhile are fetched singly."""
        backoff = ExponentialBackoff(0.5, 60)
        delay_seconds = 0.0
        while not self._stopping.wait(delay_seconds):
            try:
                self.directory.refresh_cache()
                backoff.reset()
                delay_seconds = MEMBER_REFRESH_INTERVAL_SECONDS
            except SlackUnavailableError as error:
                delay_seconds = error.retry_after or backoff.take_delay()
            except SlackRejectedError as rejection:
                log.warning(
                    "can't list the workspace's members (%s): run radshift doctor", rejection
                )
                delay_seconds = 600
