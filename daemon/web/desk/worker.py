"""Renders the desk's pages in a worker process, so that they do not delay a sick call."""

import io
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache, wraps
from pathlib import Path
from typing import Any, ParamSpec, TypeVar, cast

from flask import Flask, current_app, g, request, session
from pydantic import ValidationError
from werkzeug.exceptions import HTTPException

from radshift.daemon.core.factory import UnitOfWorkFactory
from radshift.daemon.web.desk.blueprint import (
    PageWorker,
    Visitor,
    get_services,
    get_visitor,
)
from radshift.model.messages.base import CommandRejectedError
from radshift.model.solution import Budget
from radshift.storage.database import Database, DatabaseUnavailableError

P = ParamSpec("P")
T = TypeVar("T")

CALL_TIMEOUT_SECONDS = 60  # for one call
HANDLED_ERRORS = (
    CommandRejectedError,
    HTTPException,
    ValidationError,
    DatabaseUnavailableError,
)  # by `errors.py`


@dataclass(frozen=True)
class ForwardedRequest:
    """What the worker needs to rebuild a request's context in its own process."""

    create_app: Callable[[UnitOfWorkFactory], Flask]
    database: Path
    secret: bytes  # of the daemon's app, so that another daemon's caches are never used
    now: datetime
    visitor: Visitor
    environ: dict[str, str]
    body: bytes
    notices: dict[str, Any]  # Flask's session


def run_in_worker(function: Callable[P, T]) -> Callable[P, T]:
    """Decorate `function` to run in the desk's worker, or in-process while that is starting.

    It has the request context and the current user, and must not write. Its arguments and result
    are pickled.
    """

    @wraps(function)
    def forward(*args: P.args, **kwargs: P.kwargs) -> T:
        worker = get_services().worker
        response = worker and worker.run_task_if_ready(
            _handle_forwarded_request,
            (_build_forwarded_request(worker), forward, args, kwargs),
            CALL_TIMEOUT_SECONDS,
        )
        if not response:
            return function(*args, **kwargs)
        result, notices = response
        if session and not notices:  # the page has shown them
            session.clear()
        if isinstance(result, HANDLED_ERRORS):
            raise result
        return cast(T, result)

    return forward


def _build_forwarded_request(worker: PageWorker) -> ForwardedRequest:
    uow_factory = get_services().uow_factory
    return ForwardedRequest(
        worker.create_app,
        uow_factory.database.path,
        cast(bytes, current_app.secret_key),
        uow_factory.clock(),
        get_visitor(),
        {key: value for key, value in request.environ.items() if isinstance(value, str)},
        request.get_data(),
        dict(session),
    )


def _handle_forwarded_request(
    forwarded: ForwardedRequest,
    function: Callable[..., object],
    args: tuple[object, ...],
    kwargs: dict[str, object],
    _: Budget,
) -> tuple[object, dict[str, Any]]:
    """Call `function` in the worker. Return its result or error, and the pending notices."""
    app = _get_worker_app(forwarded.create_app, forwarded.database, forwarded.secret)
    with app.request_context({**forwarded.environ, "wsgi.input": io.BytesIO(forwarded.body)}):
        g.visitor, g.now = forwarded.visitor, forwarded.now
        session.update(forwarded.notices)
        try:
            return function(*args, **kwargs), dict(session)
        except HANDLED_ERRORS as error:
            return error, dict(session)


@lru_cache(1)
def _get_worker_app(
    create_app: Callable[[UnitOfWorkFactory], Flask], database: Path, secret: bytes
) -> Flask:
    """Return the worker's own app, which caches configurations and problems between requests."""
    uow_factory = UnitOfWorkFactory(Database(database), lambda: g.now)
    return create_app(uow_factory)
