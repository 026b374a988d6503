"""The Flask app before any feature adds routes: health check, error pages and headers."""

import logging
from collections.abc import Callable, Mapping

from flask import Flask, Response, jsonify, request
from werkzeug.exceptions import HTTPException

from radshift.daemon.web.operator_access import is_operator_request
from radshift.daemon.web.responses import build_text_response
from radshift.templates.html.pages.render import CONTENT_SECURITY_POLICY

log = logging.getLogger(__name__)

HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": CONTENT_SECURITY_POLICY,
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "X-Robots-Tag": "noindex",
}
NOT_FOUND_TEXT = (
    "This link is wrong or has been revoked. The current ones are under Messages on the desk, "
    "and in Slack under /rota links."
)

HealthCheck = Callable[[], Mapping[str, str | None]]  # by component: its error, or None


def create_base_app(check_health: HealthCheck) -> Flask:
    app = Flask(__name__, static_folder=None)

    @app.get("/healthz")
    def show_health() -> tuple[Response, int]:
        health_errors, show_details = check_health(), is_operator_request()
        states = {
            part: (health_error if show_details else "failing") if health_error else "ok"
            for part, health_error in health_errors.items()
        }
        return jsonify(states), 503 if any(health_errors.values()) else 200

    @app.errorhandler(404)
    def handle_not_found(_: Exception) -> Response:
        return build_text_response(NOT_FOUND_TEXT, 404)

    @app.errorhandler(Exception)
    def handle_error(error: Exception) -> Response | HTTPException:
        if isinstance(error, HTTPException):
            return error
        # Flask's own report would log the path, which holds the link's secret.
        log.error("the page %s failed", request.endpoint, exc_info=error)
        return build_text_response(
            "This page can't be made just now. The daemon's log says why.", 500
        )

    @app.after_request
    def add_security_headers(response: Response) -> Response:
        for name, value in HEADERS.items():
            response.headers.setdefault(name, value)
        return response

    return app
