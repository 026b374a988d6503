"""Admits only the holder of the one-time link to the set-up's pages, and reports their errors."""

import hmac

from flask import (
    Blueprint,
    abort,
    g,
    jsonify,
    make_response,
    redirect,
    render_template,
    request,
    url_for,
)
from werkzeug import Response
from werkzeug.exceptions import HTTPException, UnprocessableEntity

from radshift.config.errors import InvalidInputError
from radshift.daemon.features.onboarding.setup_state import SetupStore
from radshift.daemon.web.desk.guard import add_headers

COOKIE = "radshift_setup"
COOKIE_LIFETIME_SECONDS = 7 * 24 * 3600
LINK_HINT = "Open the link that `radshift serve` printed. To get a new one, start it again."


def add_guard(blueprint: Blueprint, store: SetupStore) -> None:
    """Add the link's route to `blueprint`, and require its session and CSRF token elsewhere."""

    def has_session() -> bool:
        return store.is_session_valid(request.cookies.get(COOKIE, ""))

    @blueprint.route("/start/<token>", methods=("GET", "POST"))
    def start_setup(token: str) -> str | Response:
        """On GET, show a button, so that link previews do not use `token`."""
        response = redirect(url_for("desk.show_export_upload"), 303)
        with store.lock:
            if has_session():
                return response
            if not store.is_link_valid(token):
                abort(410, f"This link works once, and is no longer valid. {LINK_HINT}")
            if request.method != "POST":
                return render_template("onboarding/start.html")
            session_token = store.start_session()
        response.set_cookie(
            COOKIE, session_token, COOKIE_LIFETIME_SECONDS, httponly=True, samesite="Lax"
        )
        return response

    @blueprint.before_request
    def authorize_request() -> None:
        if request.endpoint in ("desk.static", "desk.start_setup"):
            return
        if not has_session():
            abort(401, f"This department is being set up. {LINK_HINT}")
        g.csrf_token = hmac.new(request.cookies[COOKIE].encode(), b"csrf", "sha256").hexdigest()
        if request.method == "POST":
            submitted = request.headers.get("X-CSRF-Token") or request.form.get("csrf_token", "")
            if not hmac.compare_digest(submitted.encode(), g.csrf_token.encode()):
                abort(403, "That form is out of date, so nothing has changed. Reload it.")
        # One request at a time, so that a double click can't publish twice.
        store.lock.acquire()
        g.holds_lock = True
        if not has_session():
            abort(409, "The department is live already. Reload this page.")

    @blueprint.teardown_request
    def release_lock(_: BaseException | None) -> None:
        if g.pop("holds_lock", False):
            store.lock.release()

    blueprint.after_request(add_headers)
    blueprint.context_processor(lambda: {"visitor": None})
    blueprint.register_error_handler(HTTPException, _handle_http_error)
    blueprint.register_error_handler(
        InvalidInputError, lambda error: _handle_http_error(UnprocessableEntity(str(error)))
    )


def _handle_http_error(error: HTTPException) -> Response:
    if request.accept_mimetypes.best == "application/json":
        return make_response(jsonify(error=error.description), error.code)
    page = render_template("message.html", title="Set-up", text=error.description)
    return make_response(page, error.code)
