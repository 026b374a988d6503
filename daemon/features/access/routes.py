"""Signing in by a single-use link, signing out, and the list of sessions."""

from flask import abort, g, make_response, redirect, render_template, request, url_for
from werkzeug import Response

from radshift.daemon.features.access import sessions
from radshift.daemon.features.access.sessions import list_open_sessions
from radshift.daemon.web.desk import cookies
from radshift.daemon.web.desk.blueprint import (
    STAFF_ROLES,
    Route,
    begin_visitor_read,
    dispatch_command,
    get_services,
    get_visitor,
)
from radshift.daemon.web.desk.guard import authenticate_token, format_sign_in_hint
from radshift.model.messages.access import EndSession, IssueSignInLink

# Edge's user agent also names Chrome, and Chrome's names Safari, so the first match counts.
BROWSERS = {"Edg": "Edge", "Firefox": "Firefox", "Chrome": "Chrome", "Safari": "Safari"}
SYSTEMS = ("iPhone", "iPad", "Android", "Windows", "Mac", "Linux")


def sign_in(token: str) -> str | Response:
    """On GET, show a button, so that link previews do not use `token`. On POST, sign in."""
    database = get_services().uow_factory.database
    with database.begin_read() as session:
        uow, link = authenticate_token(session, token, is_link=True)
        if request.method != "POST":
            name = uow.people.by_id[link.person_id].name
            return render_template("sign_in.html", name=name, department=uow.row.name)
    if request.headers.get("Sec-Fetch-Site") == "cross-site":
        abort(403, "Another site tried to sign you in. Please open the link yourself.")
    with database.begin_write() as session:
        uow, link = authenticate_token(session, token, is_link=True)
        secret, g.address = sessions.start_session(uow, link, describe_browser()), uow.base_url
    response = redirect(url_for("desk.show_home"), 303)
    cookies.set_session_cookie(response, secret, sessions.SESSION_LIFETIME)
    return response


def sign_out() -> Response:
    dispatch_command(EndSession(session=get_visitor().session_id))
    del g.visitor
    text = f"To sign in again, {format_sign_in_hint()}."
    response = make_response(render_template("message.html", title="Signed out", text=text))
    response.delete_cookie(cookies.SESSION_COOKIE)
    return response


def describe_browser() -> str:
    """Return a short name for the request's user agent, such as "Safari on iPhone"."""
    agent = request.user_agent.string
    name = next((name for marker, name in BROWSERS.items() if marker in agent), "A browser")
    return next((f"{name} on {system}" for system in SYSTEMS if system in agent), name)


def show_sessions() -> str:
    with begin_visitor_read() as (uow, actor):
        people = sorted(uow.people.active, key=lambda person: person.name)
        return render_template(
            "sessions.html", sessions=list_open_sessions(uow, actor), people=people
        )


def show_sign_in_link() -> str:
    command = IssueSignInLink.model_validate({"person": request.form.get("person")})
    link = dispatch_command(command)
    with begin_visitor_read() as (uow, _):
        name = uow.people.names[command.person]
    return render_template("sign_in_link.html", link=link, name=name)


DESK_ROUTES = (
    Route("/login/<token>", sign_in, methods=("GET", "POST")),
    Route("/logout", sign_out, STAFF_ROLES, methods=("POST",)),
    Route("/sessions", show_sessions, STAFF_ROLES),
    Route("/sessions/link", show_sign_in_link, methods=("POST",)),
)
