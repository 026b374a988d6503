"""The client for Slack's Web API, its credentials and its errors."""

import logging
import os
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from http.client import HTTPException
from typing import Any

from slack_sdk import WebClient
from slack_sdk.errors import SlackApiError
from slack_sdk.web import SlackResponse
from slack_sdk.webhook import WebhookClient

from radshift.bot.slack.connection.network import NetworkSettings, is_loopback
from radshift.config.deployment.command_names import CommandNames
from radshift.config.errors import ValidationIssues

# The libraries log whole payloads, which may say why someone is ill. We log their errors ourselves.
SDK_LOGGER = logging.getLogger("radshift.slack_sdk")
SDK_LOGGER.setLevel(logging.CRITICAL)

TRANSIENT_ERROR_CODES = {
    *("internal_error", "fatal_error", "service_unavailable", "request_timeout", "update_failed"),
}
INVALID_TOKEN_CODES = {
    "invalid_auth",
    "not_authed",
    "token_revoked",
    "token_expired",
    "account_inactive",
}
# Rejections that are not caused by the call itself: they end with time or by a Slack admin's
# action.
TEMPORARY_REJECTION_CODES = {
    *("team_added_to_org", "org_login_required", "migration_in_progress", "accesslimited"),
    *("ekm_access_denied", "team_access_not_granted", "two_factor_setup_required"),
    *("message_limit_exceeded", "restricted_action_read_only_channel"),
    "external_channel_migrating",
}
TEMPORARY_REJECTION_HINT = "it may pass by itself; if it lasts, ask a Slack admin"
BOT_TOKEN_HINT = "reinstall the app, put its xoxb- token in SLACK_BOT_TOKEN and restart"
APP_TOKEN_HINT = "make an app-level xapp- token with connections:write, put it in SLACK_APP_TOKEN"


@dataclass(frozen=True)
class Credentials:
    """The tokens of one Slack app, the address of the API, the network and the command names."""

    bot_token: str = field(repr=False)
    app_token: str = field(default="", repr=False)  # Socket Mode
    signing_secret: str = field(default="", repr=False)  # HTTP mode, if there is no app token
    api_url: str = WebClient.BASE_URL
    network: NetworkSettings = field(default_factory=NetworkSettings.from_environment)
    command_names: CommandNames = field(default_factory=CommandNames.from_environment)

    @property
    def is_local(self) -> bool:
        """Whether Slack is a practice workspace, whose members are at this very machine."""
        return is_loopback(self.api_url)

    @classmethod
    def from_environment(cls) -> "Credentials":
        """Reads the SLACK_* variables. Raises `BadInput` if one is missing or misplaced."""
        bot_token, app_token, secret, url = (
            os.environ.get(f"SLACK_{name}", "").strip()
            for name in ("BOT_TOKEN", "APP_TOKEN", "SIGNING_SECRET", "API_URL")
        )
        issues = ValidationIssues()
        if not bot_token or bot_token.startswith("xapp-"):
            issues.add_error(
                "SLACK_BOT_TOKEN", "set it to the xoxb- token under OAuth & Permissions"
            )
        if not (app_token or secret) or app_token.startswith("xoxb-"):
            issues.add_error("SLACK_APP_TOKEN", "set it to an xapp- token from Basic Information")
        if url and not url.startswith(("https://", "http://")):
            issues.add_error(
                "SLACK_API_URL", "give a whole address, like https://slack-gov.com/api/"
            )
        issues.raise_errors()
        return cls(bot_token, app_token, secret, (url or cls.api_url).rstrip("/") + "/")


def has_slack_secrets() -> bool:
    """Return whether the environment sets any of Slack's tokens, or its signing secret."""
    names = ("BOT_TOKEN", "APP_TOKEN", "SIGNING_SECRET")
    return any(os.environ.get(f"SLACK_{name}", "").strip() for name in names)


class SlackUnavailableError(Exception):
    """Slack did not carry out a call, or did not say that it had. Trying again may work."""

    def __init__(
        self, reason: str, *, retry_after: float = 0, is_server_error: bool = False
    ) -> None:
        super().__init__(reason)
        self.retry_after = retry_after
        # Slack returned an error, which this call may have caused
        self.is_server_error = is_server_error


class SlackRateLimitedError(SlackUnavailableError):
    """Slack certainly did not carry out a call, and accepts it after `retry_after` seconds."""

    def __init__(self, method: str, retry_after: float) -> None:
        super().__init__(f"{method}: rate limited", retry_after=retry_after)


class SlackRejectedError(Exception):
    """Slack rejected a call, and will reject it again until something changes."""

    def __init__(self, method: str, code: str) -> None:
        super().__init__(f"{method}: {code}")
        self.code = code

    @property
    def is_temporary(self) -> bool:
        """Whether the same call will work later, after a wait or with a new token."""
        return self.code in TEMPORARY_REJECTION_CODES or self.code in INVALID_TOKEN_CODES

    def get_hint(self, default_hint: str) -> str:
        """Return the suggested fix: `default_hint`, unless the rejection is temporary."""
        return TEMPORARY_REJECTION_HINT if self.code in TEMPORARY_REJECTION_CODES else default_hint


class SlackClient(WebClient):
    """A Web API client that honours Retry-After, and never repeats a call on its own.

    A failed call raises either `SlackUnavailableError` or `SlackRejectedError`.
    """

    def __init__(self, credentials: Credentials, timeout: int = 10) -> None:
        super().__init__(
            token=credentials.bot_token,
            base_url=credentials.api_url,
            timeout=timeout,
            retry_handlers=[],  # the default one can post twice
            logger=SDK_LOGGER,
            proxy=credentials.network.proxy,
            ssl=credentials.network.ssl_context,
        )
        self.network = credentials.network
        self.command_names = credentials.command_names
        self._not_before: dict[str, float] = {}

    def api_call(self, api_method: str, **arguments: Any) -> SlackResponse:
        if (wait_seconds := self._not_before.get(api_method, 0) - time.monotonic()) > 0:
            raise SlackRateLimitedError(api_method, wait_seconds)
        arguments = self.command_names.rename_in_payload(arguments)
        try:
            return super().api_call(api_method, **arguments)
        except SlackApiError as error:
            raise self._classify_error(api_method, error.response) from None
        except (OSError, HTTPException) as error:
            reason = self.network.describe_error(error, self.base_url)
            raise SlackUnavailableError(f"{api_method}: {reason}") from None

    def send_response(self, response_url: str, content: dict[str, Any]) -> bool:
        """Post `content` privately to `response_url`. Return whether Slack accepted it."""
        webhook = WebhookClient(
            response_url, self.timeout, self.ssl, self.proxy, logger=SDK_LOGGER, retry_handlers=[]
        )
        # Without replace_original=False the answer would overwrite the message clicked.
        private = {"response_type": "ephemeral", "replace_original": False}
        content = self.command_names.rename_in_payload(content)
        try:
            return webhook.send_dict(content | private).status_code == 200
        except (OSError, HTTPException):
            return False

    def _classify_error(self, method: str, response: Any) -> Exception:
        """Return the exception for a failed response, and record any rate limit."""
        if not isinstance(response, SlackResponse) or not isinstance(response.data, dict):
            return SlackUnavailableError(f"{method}: the answer is not Slack's")
        code = response.data.get("error", "")
        if response.status_code == 429 or code in ("ratelimited", "rate_limited"):
            headers = {name.lower(): value for name, value in response.headers.items()}
            wait_seconds = (
                int(header_value)
                if (header_value := str(headers.get("retry-after"))).isdigit()
                else 1
            )
            self._not_before[method] = time.monotonic() + wait_seconds
            return SlackRateLimitedError(method, wait_seconds)
        if response.status_code != 200 or code in TRANSIENT_ERROR_CODES or not code.isidentifier():
            reason = code if code in TRANSIENT_ERROR_CODES else f"HTTP {response.status_code}"
            return SlackUnavailableError(f"{method}: {reason}", is_server_error=True)
        return SlackRejectedError(method, code)


class PagedList:
    """A paginated list that resumes at its cursor after a rate limit or an outage."""

    def __init__(self, client: SlackClient, method: str, key: str, **arguments: Any) -> None:
        self._client, self._method, self._key, self._arguments = client, method, key, arguments
        self._cursor: str | None = None

    def __iter__(self) -> Iterator[dict[str, Any]]:
        """Yields the items from the page that was reached. Only an empty cursor ends the list."""
        try:
            while self._cursor != "":
                params = {"limit": 200, **self._arguments, "cursor": self._cursor}
                page = self._client.api_call(self._method, params=params)
                yield from page.get(self._key) or ()
                self._cursor = (page["response_metadata"] or {}).get("next_cursor", "")
        except SlackRejectedError:
            self._cursor = None  # it may have expired
            raise
        self._cursor = None
