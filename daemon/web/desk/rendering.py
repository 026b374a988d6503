"""Configures a Flask app to render the desk's templates."""

import secrets

from flask import Flask
from jinja2 import FileSystemLoader, StrictUndefined

from radshift.daemon.web.desk.cookies import NoticeCookie
from radshift.templates.html.desk.assets import MARKUP
from radshift.templates.html.desk.template_helpers import TEMPLATE_FILTERS, TEMPLATE_GLOBALS


def configure_templates(app: Flask) -> None:
    """Give `app` the desk's templates, their filters and globals, and the cookie for notices."""
    # It signs only the notices shown after a redirect, which need not outlast a restart.
    app.secret_key = secrets.token_bytes(32)
    app.session_interface = NoticeCookie()
    app.config.update(SESSION_COOKIE_NAME="radshift_notice", SESSION_COOKIE_SAMESITE="Lax")
    app.jinja_loader = FileSystemLoader(MARKUP)
    app.jinja_options = {"undefined": StrictUndefined, "trim_blocks": True, "lstrip_blocks": True}
    app.jinja_env.filters.update(TEMPLATE_FILTERS)
    app.jinja_env.globals.update(TEMPLATE_GLOBALS)
