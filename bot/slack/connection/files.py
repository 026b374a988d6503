"""Downloads files that users send to the bot. The bot token is sent only to Slack's hosts."""

import re
from http.client import HTTPException
from urllib.parse import urlsplit
from urllib.request import BaseHandler, Request

from radshift.bot.slack.connection.webclient import SlackClient
from radshift.config.errors import InvalidInputError

SLACK_HOST_PATTERN = re.compile(r"([a-z0-9-]+\.)*slack(-gov)?\.com(:443)?")


def is_slack_url(url: str, api_url: str) -> bool:
    """Return whether `url` is an HTTPS URL of Slack, or has the same origin as `api_url`."""
    scheme, host = urlsplit(url.lower())[:2]
    is_slack_host = scheme == "https" and SLACK_HOST_PATTERN.fullmatch(host) is not None
    return is_slack_host or (scheme, host) == urlsplit(api_url.lower())[:2]


def download_file(client: SlackClient, url: str, max_bytes: int) -> bytes:
    """Return the file at `url`, of at most `max_bytes`, or raise `InvalidInputError`."""
    if not is_slack_url(url, client.base_url):
        raise InvalidInputError.from_issue(
            "the file", "it is kept outside Slack; upload the file itself"
        )
    try:
        with client.network.build_url_opener(_Authorizer(client)).open(
            url, timeout=client.timeout
        ) as response:
            data: bytes = response.read(max_bytes + 1)
            headers, missing_byte_count = response.headers, getattr(response, "length", None)
    except (OSError, HTTPException) as error:
        reason = client.network.describe_error(error, url)
        raise InvalidInputError.from_issue(
            "the file", f"Slack did not hand it over ({reason}); send it again"
        ) from None
    if headers.get_content_type() == "text/html" and not headers.get_content_disposition():
        hint = "`radshift doctor` checks the app's permissions"
        raise InvalidInputError.from_issue(
            "the file", f"a sign-in page or a proxy's came in its place; {hint}"
        )
    if len(data) > max_bytes:
        raise InvalidInputError.from_issue(
            "the file", f"it is over {max_bytes:,} bytes; send only the table"
        )
    if missing_byte_count:
        raise InvalidInputError.from_issue("the file", "only part of it arrived; send it again")
    return data


class _Authorizer(BaseHandler):
    """Adds the token only to requests for Slack's hosts, also after an Enterprise Grid redirect."""

    def __init__(self, client: SlackClient) -> None:
        self._client = client

    def http_request(self, request: Request) -> Request:
        if is_slack_url(request.full_url, self._client.base_url):
            request.add_unredirected_header("Authorization", f"Bearer {self._client.token}")
        return request

    https_request = http_request
