"""The Socket Mode connection, which feeds Bolt.

Slack does not redeliver a slash command, so one that is not read at once is lost. slack_sdk's
clients close the old socket even if its replacement does not open (see test_socket_mode.py). This
one reads the old socket until the new one is open, and reconnects as soon as a socket drops.
"""

import asyncio
import json
import logging
import threading
import time
from collections.abc import Callable, Coroutine
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any

import aiohttp
from slack_bolt import BoltRequest, BoltResponse

from radshift.bot.backoff import ExponentialBackoff
from radshift.bot.slack.connection.network import NetworkSettings
from radshift.bot.slack.connection.webclient import (
    APP_TOKEN_HINT,
    INVALID_TOKEN_CODES,
    SlackClient,
    SlackRejectedError,
    SlackUnavailableError,
)

log = logging.getLogger(__name__)

HEARTBEAT_SECONDS = 10.0  # a ping after this much silence, and half as long for its pong
MAX_RECONNECT_DELAY_SECONDS = 15.0
HANDOVER_SECONDS = 15.0  # for which a socket is still read after Slack has asked to replace it
LISTENER_THREAD_COUNT = 32
CONNECT_TIMEOUT_SECONDS = 10.0


class SocketOpenError(Exception):
    """Slack returned a WebSocket URL, but it could not be opened. The message says why."""


class SocketModeConnection:
    """Keeps a WebSocket open in a background thread, and hands each request to `dispatch`."""

    def __init__(
        self, client: SlackClient, app_token: str, dispatch: Callable[[BoltRequest], BoltResponse]
    ) -> None:
        self._client = client
        self._app_token = app_token
        self._dispatch = dispatch
        self._listeners = ThreadPoolExecutor(LISTENER_THREAD_COUNT, "listener")
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._run_event_loop, name="socket", daemon=True)
        self._stopping = asyncio.Event()
        self._sockets: list[aiohttp.ClientWebSocketResponse] = []
        self._readers: set[asyncio.Task[None]] = set()
        self._request_tasks: set[asyncio.Task[None]] = set()
        self._last_failure = "not connected yet"
        self.connection_count = 0

    @property
    def health_error(self) -> str | None:
        """Why no socket is open, or None if one is."""
        return None if self._sockets else self._last_failure

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        if self._thread.is_alive():
            self._loop.call_soon_threadsafe(self._stopping.set)
            self._thread.join(3)
        self._listeners.shutdown(wait=False, cancel_futures=True)

    def _run_event_loop(self) -> None:
        self._loop.run_until_complete(self._serve_until_stopped())
        self._loop.close()

    async def _serve_until_stopped(self) -> None:
        """Stay connected until stopped, then give the requests in progress two seconds to end."""
        async with aiohttp.ClientSession() as session:
            connecting = asyncio.create_task(self._maintain_connection(session))
            await self._stopping.wait()
            connecting.cancel()
            if self._request_tasks:
                await asyncio.wait(self._request_tasks, timeout=2)
            tasks = [connecting, *self._readers, *self._request_tasks]
            for task in tasks:
                task.cancel()
            await asyncio.gather(*tasks, return_exceptions=True)

    async def _maintain_connection(self, session: aiohttp.ClientSession) -> None:
        """Open a socket whenever the last one needs replacing, with exponential backoff."""
        backoff = ExponentialBackoff(0.1, MAX_RECONNECT_DELAY_SECONDS)
        while True:
            started_at, retry_after = time.monotonic(), 0.0
            try:
                needs_replacement = asyncio.Event()
                _spawn_task(
                    self._read_socket(await self._open_connection(session), needs_replacement),
                    self._readers,
                )
                await needs_replacement.wait()
            except SlackUnavailableError as error:
                retry_after = error.retry_after
                self._record_failure(f"can't reach Slack ({error})")
            except SlackRejectedError as rejection:
                hint = get_socket_hint(rejection)
                self._record_failure(
                    f"Slack refuses the link ({rejection.code}): {hint}", logging.ERROR
                )
            except SocketOpenError as error:
                self._record_failure(f"can't open Slack's socket ({error})")
            except Exception as error:  # its message would contain the secret WebSocket URL
                self._record_failure(f"can't open Slack's socket ({type(error).__name__})")
            if time.monotonic() - started_at > MAX_RECONNECT_DELAY_SECONDS:
                backoff.reset()  # a long-lived socket is replaced without delay
                await asyncio.sleep(retry_after)
            else:
                await asyncio.sleep(backoff.take_delay(retry_after))

    async def _open_connection(
        self, session: aiohttp.ClientSession
    ) -> aiohttp.ClientWebSocketResponse:
        response = await self._loop.run_in_executor(
            self._listeners, lambda: self._client.apps_connections_open(app_token=self._app_token)
        )
        return await _open_socket(session, self._client.network, response["url"])

    def _record_failure(self, reason: str, level: int = logging.WARNING) -> None:
        if reason != self._last_failure:
            log.log(level, reason)
        self._last_failure = reason

    async def _read_socket(
        self, socket: aiohttp.ClientWebSocketResponse, needs_replacement: asyncio.Event
    ) -> None:
        """Read `socket` until it closes. Set `needs_replacement` once a new one is due."""
        self._sockets.append(socket)
        try:
            async with asyncio.timeout(None) as lifetime:
                async for frame in socket:
                    message = frame.json() if frame.type is aiohttp.WSMsgType.TEXT else {}
                    if "envelope_id" in message and not self._stopping.is_set():
                        _spawn_task(self._handle_envelope(socket, message), self._request_tasks)
                    elif message.get("type") == "hello":
                        self._on_hello(message.get("num_connections", 1))
                    elif message.get("type") == "disconnect":
                        needs_replacement.set()
                        lifetime.reschedule(self._loop.time() + HANDOVER_SECONDS)
        except (TimeoutError, ValueError, aiohttp.ClientError):
            pass  # the next socket takes over
        finally:
            self._sockets.remove(socket)
            if not needs_replacement.is_set() and not self._stopping.is_set():
                self._record_failure("the link to Slack dropped; reconnecting")
            needs_replacement.set()
            with suppress(TimeoutError):
                await asyncio.wait_for(socket.close(), 0.5)

    def _on_hello(self, connection_count: int) -> None:
        self.connection_count += 1
        self._last_failure = "reconnecting"
        log.info("connected to Slack")
        if connection_count > len(self._sockets):
            log.warning(
                "Slack counts %d connections for this app. If another daemon uses its token, "
                "stop that one: it takes a share of the sick calls.",
                connection_count,
            )

    async def _handle_envelope(
        self, socket: aiohttp.ClientWebSocketResponse, envelope: dict[str, Any]
    ) -> None:
        """Run the listener for `envelope` in a thread, and acknowledge it if that succeeded."""
        request = BoltRequest(mode="socket_mode", body=envelope.get("payload", {}))
        response = await self._loop.run_in_executor(self._listeners, self._dispatch, request)
        if response.status != 200:
            return
        ack = {"envelope_id": envelope["envelope_id"]}
        if payload := get_ack_payload(response):
            ack["payload"] = payload
        if socket.closed and self._sockets:
            socket = self._sockets[-1]
        try:
            await socket.send_json(ack)
        except (ConnectionError, aiohttp.ClientError):
            log.warning("the link dropped before a request could be acknowledged")


def get_socket_hint(rejection: SlackRejectedError) -> str:
    """Return the suggested fix for `rejection` from `apps.connections.open`."""
    return rejection.get_hint(
        APP_TOKEN_HINT if rejection.code in INVALID_TOKEN_CODES else "turn Socket Mode on"
    )


def probe_socket(network: NetworkSettings, url: str) -> int:
    """Open a socket at `url` and close it after Slack's hello, acknowledging nothing.

    Return the number of other connections that the app has, or raise `SocketOpenError`.
    """

    async def read_hello() -> int:
        async with (
            aiohttp.ClientSession() as session,
            await _open_socket(session, network, url) as socket,
        ):
            try:
                hello = await socket.receive_json(timeout=CONNECT_TIMEOUT_SECONDS)
            except (TimeoutError, TypeError, ValueError):
                raise SocketOpenError("it opened, but a proxy or firewall let nothing in") from None
            return int(hello.get("num_connections", 1)) - 1

    return asyncio.run(read_hello())


async def _open_socket(
    session: aiohttp.ClientSession, network: NetworkSettings, url: str
) -> aiohttp.ClientWebSocketResponse:
    try:
        async with asyncio.timeout(CONNECT_TIMEOUT_SECONDS):
            return await session.ws_connect(
                url,
                heartbeat=HEARTBEAT_SECONDS,
                proxy=network.get_proxy(url),
                ssl=network.ssl_context,
            )
    except (OSError, aiohttp.ClientError) as error:
        raise SocketOpenError(network.describe_error(error, url)) from None


def get_ack_payload(response: BoltResponse) -> dict[str, Any]:
    """Return what a listener passed to `ack`, as the JSON that Slack expects."""
    if response.body and "json" in response.first_headers().get("content-type", ""):
        return dict(json.loads(response.body))
    return {"text": response.body} if response.body else {}


def _spawn_task(coroutine: Coroutine[None, None, None], tasks: set[asyncio.Task[None]]) -> None:
    """Start a task, and keep it in `tasks` while it runs: asyncio holds only weak references."""
    task = asyncio.create_task(coroutine)
    tasks.add(task)
    task.add_done_callback(tasks.discard)
