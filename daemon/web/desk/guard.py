"""Checks every desk request: size, session, rate limit, CSRF token and role."""

import hmac
from typing import TypeVar

from flask import abort, current_app, g, request
from sqlalchemy import select
from sqlalchemy.orm import InstrumentedAttribute, Session
from werkzeug import Response
from werkzeug.exceptions import Gone, Unauthorized

from radshift.daemon.core.authentication import find_session, is_session_valid
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.web.desk import cookies
from radshift.daemon.web.desk.blueprint import Visitor, get_services
from radshift.model.messages.routes import EMAIL
from radshift.storage.tables import DepartmentRow, PersonRow, SessionRow
from radshift.templates.html.desk.assets import CONTENT_SECURITY_POLICY

T = TypeVar("T")

MAX_REQUEST_BYTES = 400_000  # of a request
SESSIONLESS_ENDPOINTS = ("desk.sign_in", "desk.answer_message", "desk.request_sign_in_email")


def authorize_request() -> None:
    """Set the request's visitor, or abort the request."""
    if request.endpoint == "desk.static":
        return
    if (request.content_length or 0) > MAX_REQUEST_BYTES:
        abort(413, f"That is more than {MAX_REQUEST_BYTES // 1000} kB, so nothing was saved.")
    request.get_data()  # cached, so that the worker can parse the form again
    if request.endpoint in SESSIONLESS_ENDPOINTS:
        return
    g.visitor = visitor = load_visitor()
    rate_limiter = get_services().rate_limiter
    rate_limiter.record_request(f"person {visitor.id}", rate_limiter.authenticated_limit)
    if request.method not in ("GET", "HEAD", "OPTIONS"):
        submitted_token = request.headers.get("X-CSRF-Token") or request.form.get("csrf_token", "")
        if not hmac.compare_digest(submitted_token.encode(), visitor.csrf_token.encode()):
            abort(403, "That form is out of date, so nothing has changed. Reload it and try again.")
    if not can_access(visitor, request.endpoint or ""):
        abort(403, "Only a chief can open this page.")


def add_headers(response: Response) -> Response:
    response.headers["Content-Security-Policy"] = CONTENT_SECURITY_POLICY
    return response


def can_access(visitor: Visitor, endpoint: str) -> bool:
    return visitor.role in current_app.extensions["desk_roles"][endpoint]


def authenticate_token(
    session: Session, token: str, *, is_link: bool
) -> tuple[UnitOfWork, SessionRow]:
    """Return the valid session or unused sign-in link with `token`, or raise 401 or 410."""
    row, rate_limiter = find_session(session, token), get_services().rate_limiter
    if row and is_link == (row.started_at is None) and row.department in get_services().keys:
        uow = get_services().uow_factory.create_uow(session, row.department)
        if is_session_valid(uow, row):
            return uow, row
    rate_limiter.record_request(f"address {request.remote_addr}", rate_limiter.anonymous_limit)
    hint = format_sign_in_hint()
    if is_link:
        raise Gone(f"A sign-in link works once, and expires. For a new one, {hint}.")
    raise Unauthorized(f"You are not signed in, or your session has ended. To sign in, {hint}.")


def format_sign_in_hint() -> str:
    """Return how to get a sign-in link from this daemon, as an imperative clause."""
    if _select_daemon_setting(DepartmentRow.has_slack):
        return "type /rota desk in Slack"
    return "ask a chief for a link, or run `radshift login` on the server"


def can_email_links() -> bool:
    """Return whether this daemon has an email channel."""
    return EMAIL in (_select_daemon_setting(DepartmentRow.channel_names) or ())


def _select_daemon_setting(column: InstrumentedAttribute[T]) -> T | None:
    """Return `column`, which the daemon sets to one value in all the departments that it serves."""
    with get_services().uow_factory.database.begin_read() as session:
        is_served = DepartmentRow.key.in_(get_services().keys)
        return session.scalar(select(column).where(is_served).limit(1))


def load_visitor() -> Visitor:
    """Return the person whose session cookie the request carries, or raise 401."""
    token = request.cookies.get(cookies.SESSION_COOKIE, "")
    with get_services().uow_factory.database.begin_read() as session:
        uow, row = authenticate_token(session, token, is_link=False)
        g.address = uow.base_url
        person = uow.records.get_required(PersonRow, row.person_id)
        # Derived from the cookie, so that only this session's own pages can know it.
        csrf_token = hmac.new(token.encode(), b"csrf", "sha256").hexdigest()
        return Visitor(
            person.id, person.name, person.role, uow.row.key, uow.row.name, row.id, csrf_token
        )
