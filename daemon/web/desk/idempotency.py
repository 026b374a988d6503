"""Makes every POST idempotent: a duplicate gets the first response, and its view does not run.

Each rendered form carries a random `request_id`, and a script sends an `Idempotency-Key` header, so
a deliberate repeat differs from a double click or a retry. Responses are kept in memory. After a
restart, a duplicate runs again, and its command is rejected as stale.
"""

import hashlib
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import lru_cache, wraps
from http import HTTPStatus
from threading import Lock
from typing import Any, NamedTuple

from flask import g, make_response, request, session
from flask.typing import ResponseReturnValue
from werkzeug import Response

from radshift.daemon.web.desk.blueprint import get_services

View = Callable[..., ResponseReturnValue]

REPLAY_WINDOW = timedelta(minutes=5)
MAX_CACHED_CLIENTS = 256


class _StoredResponse(NamedTuple):
    fingerprint: bytes
    expires_at: datetime
    body: bytes
    status: int
    headers: list[tuple[str, str]]
    notices: dict[str, Any]  # Flask's session


@dataclass
class _ClientState:
    """The response to a client's last request. `lock` serializes concurrent duplicates."""

    lock: Lock = field(default_factory=Lock)
    response: _StoredResponse | None = None


class ResponseCache:
    """The last successful response of each form, and of each session's scripts."""

    def __init__(self) -> None:
        self._lock = Lock()
        self._get_state = lru_cache(MAX_CACHED_CLIENTS)(lambda client_key: _ClientState())

    def wrap_view(self, view: View) -> View:
        """Return `view`, wrapped so that it runs once for consecutive identical POST requests."""

        @wraps(view)
        def run_once(**arguments: str) -> ResponseReturnValue:
            if request.method != "POST" or not (client_key := _get_client_key()):
                return view(**arguments)
            with self._lock:
                state = self._get_state(client_key)
            with state.lock:
                return _replay_or_run(state, lambda: make_response(view(**arguments)))

        return run_once


def _get_client_key() -> Hashable:
    """Return what identifies the sender, or None for an anonymous one without a `request_id`."""
    session_id = g.visitor.session_id if "visitor" in g else None
    request_id = request.form.get("request_id", "")[:64]
    return (session_id, request_id) if session_id or request_id else None


def _replay_or_run(state: _ClientState, run_view: Callable[[], Response]) -> Response:
    now = get_services().uow_factory.clock()
    header_values = [request.headers.get(name) for name in ("Idempotency-Key", "X-CSRF-Token")]
    request_head = repr((request.full_path, header_values)).encode()
    fingerprint = hashlib.sha256(request_head + request.get_data()).digest()
    stored = state.response
    if stored and stored.fingerprint == fingerprint and now < stored.expires_at:
        session.update(stored.notices)
        return Response(stored.body, stored.status, stored.headers)
    state.response = None
    response = run_view()
    # A page, such as a preview or a rejected form, has changed nothing and is rendered again.
    status = response.status_code
    if status == HTTPStatus.SEE_OTHER or (status == HTTPStatus.OK and response.is_json):
        body, headers = response.get_data(), list(response.headers)
        state.response = _StoredResponse(
            fingerprint, now + REPLAY_WINDOW, body, status, headers, dict(session)
        )
    return response
