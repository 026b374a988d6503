"""The fake Slack's side of Socket Mode. All of it runs on the server's event loop."""

import asyncio
import uuid

from aiohttp import WSMsgType, web

from radshift.daemon.demo.slack.limits import Json
from radshift.daemon.demo.slack.state import WorkspaceState

MAX_FRAME_BYTES = 20_480  # bytes; Slack closes the socket on a larger one


class FrameTooLargeError(Exception):
    """The ack was over the limit, so its request is delivered again on the next connection."""


class DeliveryError(Exception):
    """The app did not acknowledge. Slack shows the person an error and does not try again."""


class SocketModeServer:
    """The app's WebSocket connections, and the envelopes that await its acks."""

    def __init__(self, state: WorkspaceState) -> None:
        self._state = state
        self._connections: dict[web.WebSocketResponse, web.Request] = {}
        self._unresponsive: set[web.WebSocketResponse] = set()
        self._pending_acks: dict[str, tuple[web.WebSocketResponse, asyncio.Future[Json]]] = {}
        self.opened_count = 0

    @property
    def live_connections(self) -> list[web.WebSocketResponse]:
        """The open connections that still answer."""
        return [socket for socket in list(self._connections) if socket not in self._unresponsive]

    async def handle_connection(self, request: web.Request) -> web.WebSocketResponse:
        socket = web.WebSocketResponse(autoping=False)
        await socket.prepare(request)
        await socket.send_json({"type": "hello", "num_connections": len(self.live_connections) + 1})
        with self._state.begin_write():
            self._connections[socket] = request
            self.opened_count += 1
        try:
            async for frame in socket:
                if socket in self._unresponsive:
                    continue
                if frame.type is WSMsgType.PING:
                    await socket.pong(frame.data)
                elif frame.type is WSMsgType.TEXT and len(frame.data.encode()) > MAX_FRAME_BYTES:
                    self._state.protocol_violations.append(
                        f"a frame is over {MAX_FRAME_BYTES} bytes"
                    )
                    self._unresponsive.add(socket)
                    if pending := self._pending_acks.get(frame.json()["envelope_id"]):
                        pending[1].set_exception(FrameTooLargeError())
                    await socket.close()
                elif frame.type is WSMsgType.TEXT:
                    self._resolve_ack(frame.json())
        finally:
            with self._state.begin_write():
                del self._connections[socket]
            for sent_on, ack in self._pending_acks.values():
                if sent_on is socket and not ack.done():
                    ack.set_exception(DeliveryError("dispatch_failed"))
        return socket

    def _resolve_ack(self, frame: Json) -> None:
        _, ack = self._pending_acks.get(frame["envelope_id"], (None, None))
        if ack and not ack.done():
            ack.set_result(frame.get("payload", {}))

    async def deliver(self, kind: str, payload: Json, attempt: int) -> Json:
        """Send an envelope on the newest connection, and return the payload of its ack."""
        while True:
            try:
                return await self._deliver_once(kind, payload, attempt)
            except FrameTooLargeError:
                while not self.live_connections:
                    await asyncio.sleep(0.05)

    async def _deliver_once(self, kind: str, payload: Json, attempt: int) -> Json:
        if not self.live_connections:
            raise DeliveryError("dispatch_failed")
        socket, envelope_id = self.live_connections[-1], str(uuid.uuid4())
        envelope: Json = {"type": kind, "envelope_id": envelope_id, "payload": payload}
        envelope |= {"accepts_response_payload": kind != "events_api", "retry_attempt": attempt}
        ack: asyncio.Future[Json] = asyncio.get_running_loop().create_future()
        self._pending_acks[envelope_id] = socket, ack
        try:
            await socket.send_json(envelope)
            return await ack
        except ConnectionError:
            raise DeliveryError("dispatch_failed") from None
        finally:
            del self._pending_acks[envelope_id]

    async def request_refresh(self) -> None:
        for socket in self.live_connections:
            await socket.send_json({"type": "disconnect", "reason": "refresh_requested"})

    async def drop_connections(self) -> None:
        """Cut every connection without a close frame."""
        self._unresponsive.update(self._connections)
        for request in self._connections.values():
            if request.transport:
                request.transport.abort()

    async def stop_responding(self) -> None:
        """Leave the connections open, and answer nothing on them, not even a ping."""
        self._unresponsive.update(self._connections)
