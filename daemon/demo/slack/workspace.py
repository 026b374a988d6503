"""The fake Slack workspace: start it, add users and channels, and point the bot at it."""

import asyncio
import json
import os
import secrets
import threading
import time
from collections.abc import Coroutine, Iterable
from typing import Self, TypeVar
from urllib.parse import urlencode

import aiohttp
from aiohttp import web
from slack_sdk.signature import SignatureVerifier

from radshift.bot.slack.connection.webclient import Credentials
from radshift.config.deployment.manifest import get_bot_scopes
from radshift.config.errors import InvalidInputError
from radshift.daemon.demo.slack.actor import Actor
from radshift.daemon.demo.slack.chat import ChatPage
from radshift.daemon.demo.slack.faults import FaultInjector
from radshift.daemon.demo.slack.limits import Json
from radshift.daemon.demo.slack.server import ApiServer, ignore_disconnects
from radshift.daemon.demo.slack.sockets import DeliveryError, SocketModeServer
from radshift.daemon.demo.slack.state import TEAM_ID, Channel, User, WorkspaceState
from radshift.model.department.staff import Person

T = TypeVar("T")

MAX_REQUEST_BYTES = 64 * 2**20


class Workspace:
    """A fake Slack, served on loopback by its own thread.

    `ack_timeout_seconds` is Slack's deadline for an ack or for opening a modal.
    """

    def __init__(self, *, port: int = 0, ack_timeout_seconds: float = 3) -> None:
        self.state = WorkspaceState(ack_timeout_seconds)
        self.faults = FaultInjector()
        self.sockets = SocketModeServer(self.state)
        self.scopes = get_bot_scopes()
        self.actors: dict[str, Actor] = {}
        self.request_url: str | None = None  # set for HTTP mode
        self.last_request: tuple[str, Json] = "", {}  # kept so that it can be delivered again
        self._port = port
        self._secrets = [f"{kind}-{secrets.token_hex(12)}" for kind in ("xoxb", "xapp", "signing")]
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._loop.run_forever, name="practice", daemon=True)

    @property
    def url(self) -> str:
        return self.state.url

    @property
    def credentials(self) -> Credentials:
        bot_token, app_token, signing_secret = self._secrets
        return Credentials(bot_token, app_token, signing_secret, f"{self.url}/api/")

    def __enter__(self) -> Self:
        # Slack's libraries would send even loopback calls to a proxy named in the environment.
        no_proxy = os.environ.get("no_proxy") or os.environ.get("NO_PROXY", "")
        if "127.0.0.1" not in no_proxy:
            os.environ["no_proxy"] = f"127.0.0.1,{no_proxy}"
        self._thread.start()
        self.run_coroutine(self._start_server())
        return self

    def __exit__(self, *_: object) -> None:
        self.run_coroutine(self.sockets.drop_connections())
        self.run_coroutine(self._runner.cleanup())
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()

    async def _start_server(self) -> None:
        app = web.Application(client_max_size=MAX_REQUEST_BYTES, middlewares=[ignore_disconnects])
        app.add_routes(
            ApiServer(self.state, self.faults, self.credentials, self.scopes).build_routes()
        )
        app.add_routes(
            [
                web.get("/link", self.sockets.handle_connection),
                *ChatPage(self.state, self.actors).build_routes(),
            ]
        )
        self._runner = web.AppRunner(app, access_log=None, shutdown_timeout=0.1)
        await self._runner.setup()
        try:
            await web.TCPSite(self._runner, "127.0.0.1", self._port).start()
        except OSError:
            raise InvalidInputError.from_issue(
                f"port {self._port}", "it is not free: choose another"
            ) from None
        self.state.url = f"http://127.0.0.1:{self._runner.addresses[0][1]}"

    def run_coroutine(self, coroutine: Coroutine[None, None, T]) -> T:
        """Run a coroutine on the server's event loop, and return its result."""
        return asyncio.run_coroutine_threadsafe(coroutine, self._loop).result()

    def add_user(self, name: str, email: str, title: str = "", team_id: str = TEAM_ID) -> Actor:
        with self.state.begin_write():
            user = User(self.state.generate_id("U"), name, email, title, team_id)
            self.state.users[user.id] = user
            self.state.channels[user.dm_channel_id] = Channel(user.dm_channel_id, "radshift")
            self.actors[user.id] = Actor(self.state, user, self.deliver)
        return self.actors[user.id]

    def add_staff(self, people: Iterable[Person]) -> None:
        """Add an account for each person who has an email and no account yet."""
        existing_emails = {"", *(user.email.casefold() for user in self.state.users.values())}
        for person in people:
            if person.email.casefold() not in existing_emails:
                self.add_user(person.name, person.email, person.role)

    def add_channel(self, name: str) -> Channel:
        """Return the channel of this name, which is made if there is none."""
        name = name.removeprefix("#")
        with self.state.begin_write():
            for channel in self.state.public_channels:
                if channel.name == name:
                    return channel
            channel = Channel(self.state.generate_id("C"), name)
            self.state.channels[channel.id] = channel
            return channel

    def add_filler_accounts(self, channel_count: int, member_count: int) -> None:
        """Add channels and users, listed before the existing ones, and enforce rate limits."""
        state = self.state
        with state.begin_write():
            new_channels = (
                Channel(state.generate_id("C"), f"room-{n}", False) for n in range(channel_count)
            )
            users = (
                User(state.generate_id("U"), f"M{n}", f"m{n}@example.com")
                for n in range(member_count)
            )
            state.channels = {channel.id: channel for channel in new_channels} | state.channels
            state.users = {user.id: user for user in users} | state.users
            state.page_size, self.faults.enforces_rate_limits = 1000, True

    def deactivate_user(self, user_id: str) -> None:
        with self.state.begin_write():
            self.state.users[user_id].deleted = True

    def wait_for_app(self) -> None:
        self.state.wait_until(
            lambda: self.request_url or self.sockets.live_connections, lambda: "the app to connect"
        )

    def deliver(self, kind: str, payload: Json, attempt: int = 0) -> Json:
        """Hand the app a command, a click or an event, and return what it acknowledged with."""
        self.last_request = kind, payload
        send = self._post_signed_request if self.request_url else self.sockets.deliver
        try:
            return self.run_coroutine(
                asyncio.wait_for(send(kind, payload, attempt), self.state.ack_timeout_seconds)
            )
        except TimeoutError:
            self.state.protocol_violations.append(f"no ack in time for a request of type {kind}")
            raise DeliveryError("operation_timeout") from None

    async def _post_signed_request(self, kind: str, payload: Json, attempt: int) -> Json:
        form = payload if kind == "slash_commands" else {"payload": json.dumps(payload)}
        is_event, now = kind == "events_api", str(int(time.time()))
        body = json.dumps(payload) if is_event else urlencode(form)
        signer = SignatureVerifier(self.credentials.signing_secret)
        headers = {
            "Content-Type": "application/" + ("json" if is_event else "x-www-form-urlencoded"),
            "X-Slack-Request-Timestamp": now,
            "X-Slack-Signature": signer.generate_signature(timestamp=now, body=body) or "",
        } | ({"X-Slack-Retry-Num": str(attempt)} if attempt else {})
        try:
            async with aiohttp.request(
                "POST", str(self.request_url), data=body, headers=headers, raise_for_status=True
            ) as response:
                if response.content_type == "application/json":
                    return dict(await response.json())
                return {"text": text} if (text := await response.text()) else {}
        except aiohttp.ClientError:
            raise DeliveryError("dispatch_failed") from None
