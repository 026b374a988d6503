"""Error handlers of the desk. They respond with a page, or with JSON to a script."""

import logging
from pathlib import PurePosixPath

from flask import Blueprint, current_app, jsonify, make_response, redirect, render_template, request
from pydantic import ValidationError
from werkzeug import Response
from werkzeug.exceptions import Gone, HTTPException, MethodNotAllowed, Unauthorized

from radshift.daemon.web.desk.blueprint import get_return_url, redirect_with_notice
from radshift.daemon.web.desk.guard import load_visitor
from radshift.model.messages.base import CommandRejectedError, StaleCommandError
from radshift.storage.database import DatabaseUnavailableError

log = logging.getLogger(__name__)

TITLES = {
    401: "Sign in",
    403: "Not allowed",
    404: "Not found",
    410: "This link no longer works",
    413: "Too large",
    429: "Too many requests",
}


def add_error_handlers(desk: Blueprint) -> None:
    desk.register_error_handler(CommandRejectedError, handle_rejected_command)
    desk.register_error_handler(StaleCommandError, handle_stale_command)
    desk.register_error_handler(ValidationError, handle_validation_error)
    desk.register_error_handler(DatabaseUnavailableError, handle_database_unavailable)
    desk.register_error_handler(404, handle_not_found)
    desk.register_error_handler(Gone, handle_used_link)
    desk.register_error_handler(HTTPException, handle_http_error)


def handle_rejected_command(error: CommandRejectedError) -> Response:
    return _build_error_response(422, error.text, error.field)


def handle_stale_command(error: StaleCommandError) -> Response:
    """Return to the button's page, which now shows what has replaced the command's target."""
    return redirect_with_notice(error.text, get_return_url(), is_warning=True)


def handle_used_link(error: Gone) -> Response:
    """Open the desk if the browser that repeats a sign-in link already has a session."""
    try:
        visitor = load_visitor()
    except Unauthorized:
        return handle_http_error(error)
    notice = f"This browser is already signed in as {visitor.name}."
    return redirect_with_notice(notice, get_return_url())


def handle_validation_error(error: ValidationError) -> Response:
    """Answer a request whose values make no valid command."""
    field = ".".join(map(str, error.errors()[0]["loc"]))
    text = f'The value of "{field}" can\'t be right.' if field else "That request can't be read."
    return _build_error_response(400, f"{text} Nothing has changed.", field or None)


def handle_database_unavailable(error: DatabaseUnavailableError) -> Response:
    log.warning("the page %s found the database unavailable: %s", request.endpoint, error)
    return _build_error_response(
        503, "The database is busy or full, so nothing was saved. Please try again."
    )


def redirect_to_form_page(error: MethodNotAllowed) -> Response | MethodNotAllowed:
    """Redirect a GET of a form's target, the address of a rejected form, to the page above it."""
    if request.method != "GET" or not request.path.startswith("/desk/"):
        return error
    routes = current_app.url_map.bind_to_environ(request.environ)
    path = next(p for p in map(str, PurePosixPath(request.path).parents) if routes.test(p))
    return redirect(f"{request.script_root}{path}?{request.query_string.decode()}".rstrip("?"))


def handle_not_found(_: HTTPException) -> Response:
    return _build_error_response(404, "There is no such thing in your department, or not any more.")


def handle_http_error(error: HTTPException) -> Response:
    response = _build_error_response(error.code or 500, error.description or "")
    if wait_seconds := getattr(error, "retry_after", None):
        response.headers["Retry-After"] = str(wait_seconds)
    return response


def _build_error_response(status: int, text: str, field: str | None = None) -> Response:
    if request.is_json or request.accept_mimetypes.best == "application/json":
        return make_response(jsonify(error=text, field=field), status)
    title = TITLES.get(status, "That could not be done")
    page = render_template("message.html", title=title, text=text, return_url=get_return_url())
    return make_response(page, status)
