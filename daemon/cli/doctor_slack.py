"""The checks of `radshift doctor` on Slack and the network connection to it."""

import json
import time
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from functools import partial
from http.client import HTTPException
from typing import TypeVar
from urllib.error import HTTPError
from urllib.request import ProxyHandler, build_opener

from radshift.bot.slack.connection.directory import MemberDirectory
from radshift.bot.slack.connection.socket_mode import SocketOpenError, get_socket_hint, probe_socket
from radshift.bot.slack.connection.webclient import (
    BOT_TOKEN_HINT,
    Credentials,
    SlackClient,
    SlackRejectedError,
    SlackUnavailableError,
)
from radshift.bot.slack.delivery.do_not_disturb import DND_SCOPE
from radshift.config.deployment.manifest import get_bot_scopes
from radshift.config.folder import DepartmentConfig
from radshift.daemon.cli.diagnosis import Diagnosis
from radshift.daemon.core.routing import get_address
from radshift.model.department import Department
from radshift.model.department.formatting import format_list
from radshift.model.department.staff import Person
from radshift.storage.people import get_slack_id

T = TypeVar("T")

MAX_RATE_LIMIT_RETRIES = 3  # for one call


def check_slack(
    credentials: Credentials,
    configs: Sequence[DepartmentConfig],
    daemon_url: str | None,
    channel_names: Collection[str] = (),
) -> Iterator[Diagnosis]:
    """Check the socket, the tokens, the channels and the people.

    `daemon_url` is where a daemon on the same database last listened. `channel_names` are the
    other channels, which reach people who have no account.
    """
    client = SlackClient(credentials)
    try:
        if credentials.app_token:
            yield _check_socket(client, credentials.app_token, daemon_url)
        yield from _check_workspace(client, configs, channel_names)
    except SlackUnavailableError as error:
        hint = "check the network, HTTPS_PROXY and SLACK_API_URL"
        yield Diagnosis("MEND", "Slack", f"no answer ({error}): {hint}")
    except SlackRejectedError as api_error:
        hint = api_error.get_hint("mend the above, and run this again")
        yield Diagnosis("MEND", "Slack", f"refused ({api_error}): {hint}")


def _check_socket(client: SlackClient, app_token: str, daemon_url: str | None) -> Diagnosis:
    """Open a socket, unless the daemon has one: Slack would split its events between both."""
    try:
        url = client.apps_connections_open(app_token=app_token)["url"]
        if daemon_url and _is_daemon_connected(daemon_url):
            return Diagnosis("ok", "socket", "the running daemon has one open")
        if probe_socket(client.network, url):
            hint = "if that is your daemon, give doctor its --db; if not, stop it"
            return Diagnosis("note", "socket", f"it opens, and the app has another: {hint}")
    except SlackRejectedError as api_error:
        return Diagnosis("MEND", "app token", f"{api_error.code}: {get_socket_hint(api_error)}")
    except SocketOpenError as error:
        return Diagnosis("MEND", "socket", str(error))
    return Diagnosis("ok", "socket", "one was opened, and Slack answered on it")


def _is_daemon_connected(daemon_url: str) -> bool:
    """Whether a daemon responds at `daemon_url` and reports a working Slack connection."""
    with suppress(OSError, HTTPException, ValueError, LookupError, TypeError):
        try:
            response = build_opener(ProxyHandler({})).open(f"{daemon_url}/healthz", timeout=10)
        except HTTPError as http_error:
            response = http_error
        with response:
            return bool(json.load(response)["slack"] == "ok")
    return False


def _retry_on_rate_limit(call: Callable[[], T]) -> T:
    """Return `call()`, sleeping and retrying when Slack responds with a rate limit."""
    for _ in range(MAX_RATE_LIMIT_RETRIES):
        try:
            return call()
        except SlackUnavailableError as error:
            if not error.retry_after:
                raise
            time.sleep(error.retry_after)
    return call()


def _check_workspace(
    client: SlackClient, configs: Sequence[DepartmentConfig], channel_names: Collection[str]
) -> Iterator[Diagnosis]:
    try:
        identity = client.auth_test()
    except SlackRejectedError as api_error:
        yield Diagnosis(
            "MEND", "bot token", f"{api_error.code}: {api_error.get_hint(BOT_TOKEN_HINT)}"
        )
        return
    yield Diagnosis("ok", "bot token", f"it belongs to the workspace {identity['team']}")
    granted = {name.lower(): value for name, value in identity.headers.items()}.get(
        "x-oauth-scopes", ""
    )
    missing = sorted(get_bot_scopes() - {scope.strip() for scope in granted.split(",")})
    hint = "under OAuth & Permissions, and reinstall the app"
    if missing == [DND_SCOPE]:
        effect = "Do Not Disturb goes unnoticed, so urgent messages escalate only at a reminder"
        yield Diagnosis("note", "scopes", f"{effect}: add {DND_SCOPE} {hint}")
    elif missing:
        yield Diagnosis("MEND", "scopes", f"add {', '.join(missing)} {hint}")
    else:
        yield Diagnosis("ok", "scopes", "all are granted")
    directory = MemberDirectory(client)
    # A long user list can hit the rate limit. The remaining users are looked up one by one.
    with suppress(SlackUnavailableError):
        directory.refresh_cache()
    for config in configs:
        yield _retry_on_rate_limit(
            partial(_check_channel, client, directory, config.settings.slack.channel)
        )
        yield _check_accounts(directory, config.department, channel_names)


def _check_channel(client: SlackClient, directory: MemberDirectory, name: str) -> Diagnosis:
    try:
        channel = client.conversations_info(channel=directory.resolve_channel(name))["channel"]
    except SlackRejectedError as api_error:
        hint = "check channel under [slack], and type /invite @radshift there"
        return Diagnosis("MEND", "channel", f"can't see {name} ({api_error.code}): {hint}")
    if not channel.get("is_member"):
        return Diagnosis(
            "MEND", "channel", f"the bot is not in {name}: type /invite @radshift there"
        )
    return Diagnosis("ok", "channel", f"the bot is in {name}")


def _check_accounts(
    directory: MemberDirectory, department: Department, channel_names: Collection[str]
) -> Diagnosis:
    def is_matched(person: Person) -> bool:
        if slack_id := get_slack_id(person):
            return directory.is_member(slack_id)
        return bool(person.email and directory.find_user_id(person.email))

    people = department.people
    if unmatched := [
        person.name for person in people if not _retry_on_rate_limit(partial(is_matched, person))
    ]:
        hint = "put the email of their account, or a Slack ID column, in the staff table"
        names = format_list(unmatched, max_items=len(unmatched))
        if all(
            any(get_address(department.people_by_name[name], c) for c in channel_names)
            for name in unmatched
        ):
            text = f"no Slack account for {names}, who get messages on another channel"
            return Diagnosis("note", "people", f"{department.name}: {text}")
        return Diagnosis(
            "MEND", "people", f"{department.name}: no Slack account for {names}: {hint}"
        )
    return Diagnosis("ok", "people", f"{department.name}: everyone has a Slack account")
