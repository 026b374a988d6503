"""Why the bot has its own Socket Mode client: slack_sdk's lose commands if a refresh fails.

Slack regularly asks an app to replace its socket, and does not redeliver a slash command. If the
tests of slack_sdk fail after an upgrade, consider replacing `SocketModeConnection` with its client.
"""

import os
from contextlib import closing, contextmanager

import pytest
from slack_sdk import WebClient
from slack_sdk.socket_mode import aiohttp, builtin
from slack_sdk.socket_mode.response import SocketModeResponse
from slack_sdk.web.async_client import AsyncWebClient

from radshift.daemon.demo.slack.sockets import DeliveryError
from tests.support.harness import wait_until


def build_ack(request):
    return SocketModeResponse(request.envelope_id, {"text": f"heard {request.payload['text']}"})


@contextmanager
def connect_builtin_client(workspace):
    credentials = workspace.credentials
    web_client = WebClient(base_url=credentials.api_url)
    with closing(builtin.SocketModeClient(credentials.app_token, web_client=web_client)) as client:
        client.socket_mode_request_listeners.append(
            lambda client, request: client.send_socket_mode_response(build_ack(request))
        )
        client.connect()
        yield


@contextmanager
def connect_aiohttp_client(workspace):
    async def connect():
        credentials = workspace.credentials
        web_client = AsyncWebClient(base_url=credentials.api_url)
        client = aiohttp.SocketModeClient(credentials.app_token, web_client=web_client)
        client.socket_mode_request_listeners.append(
            lambda client, request: client.send_socket_mode_response(build_ack(request))
        )
        await client.connect()
        return client

    client = workspace.run_coroutine(connect())
    try:
        yield
    finally:
        workspace.run_coroutine(client.close())


def request_failing_refresh(workspace, user):
    """Ask the connected app to replace its socket, and issue it URLs that cannot be opened."""
    workspace.wait_for_app()
    assert user.send_command("/rota before").text == "heard before"
    workspace.state.url += "/missing"
    workspace.run_coroutine(workspace.sockets.request_refresh())


def test_old_socket_serves_commands_until_a_new_one_opens(workspace, slack, ana):
    valid_url = workspace.url
    slack.start()
    request_failing_refresh(workspace, ana)
    wait_until(lambda: workspace.faults.call_counts["apps.connections.open"] > 2, "a retry")
    assert ana.send_command("/rota during").text == "heard during"
    workspace.state.url = valid_url
    wait_until(lambda: workspace.sockets.opened_count == 2, "a new socket")


@pytest.mark.parametrize("connect_client", [connect_builtin_client, connect_aiohttp_client])
def test_slack_sdk_closes_the_old_socket_although_no_new_one_opened(
    workspace, ana, monkeypatch, connect_client
):
    # These clients ignore NO_PROXY, so they would use a configured proxy even for loopback.
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    with connect_client(workspace):
        request_failing_refresh(workspace, ana)
        wait_until(lambda: not workspace.sockets.live_connections, "the old socket to close")
        with pytest.raises(DeliveryError, match="dispatch_failed"):
            ana.send_command("/rota during")
