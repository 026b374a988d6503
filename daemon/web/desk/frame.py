"""Adds the desk to a Flask app: its routes, its templates and what those may call."""

from collections.abc import Iterable

from flask import Blueprint, Flask

from radshift.daemon.web.desk.blueprint import DeskServices, Route
from radshift.daemon.web.desk.buttons import BUTTON_ROUTE
from radshift.daemon.web.desk.errors import add_error_handlers, redirect_to_form_page
from radshift.daemon.web.desk.guard import add_headers, authorize_request, can_email_links
from radshift.daemon.web.desk.idempotency import ResponseCache
from radshift.daemon.web.desk.message_routes import list_latest_messages
from radshift.daemon.web.desk.navigation import build_navigation_context
from radshift.daemon.web.desk.rendering import configure_templates
from radshift.templates.html.desk.assets import STATIC


def add_desk(app: Flask, services: DeskServices, routes: Iterable[Route]) -> None:
    """Add the desk to `app`, with the features' `routes`."""
    app.extensions["desk"] = services
    configure_templates(app)
    app.add_template_global(can_email_links)
    app.add_template_global(list_latest_messages)

    desk = _create_blueprint()
    roles_by_endpoint = app.extensions["desk_roles"] = {}
    response_cache = ResponseCache()
    for route in (*routes, BUTTON_ROUTE):
        is_root = not route.rule  # /desk/ is served like /desk
        view = response_cache.wrap_view(route.view)
        desk.add_url_rule(
            route.rule, view_func=view, methods=route.methods, strict_slashes=not is_root
        )
        roles_by_endpoint[f"{desk.name}.{route.view.__name__}"] = route.roles
    app.register_blueprint(desk)
    app.register_error_handler(405, redirect_to_form_page)  # routing errors bypass blueprints


def _create_blueprint() -> Blueprint:
    desk = Blueprint("desk", __name__, url_prefix="/desk", static_folder=STATIC)
    desk.before_request(authorize_request)
    desk.after_request(add_headers)
    desk.context_processor(build_navigation_context)
    add_error_handlers(desk)
    return desk
