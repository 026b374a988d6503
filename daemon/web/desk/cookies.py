"""The desk's two cookies: the session's token, and the notice to show after a redirect."""

from datetime import timedelta

from flask import Flask, g, request
from flask.sessions import SecureCookieSessionInterface
from werkzeug import Response

SESSION_COOKIE = "radshift_session"


def set_session_cookie(response: Response, token: str, lifetime: timedelta) -> None:
    # Lax, not Strict: a link in Slack has to open the desk signed in.
    response.set_cookie(
        SESSION_COOKIE, token, lifetime, httponly=True, samesite="Lax", secure=_is_https()
    )


class NoticeCookie(SecureCookieSessionInterface):
    """Flask's signed cookie, which carries only what `flask.flash` was given."""

    def get_cookie_secure(self, app: Flask) -> bool:
        return _is_https()


def _is_https() -> bool:
    """Whether the browser uses HTTPS. TLS ends at a proxy, so `[web] url` is consulted too."""
    return request.is_secure or str(g.get("address", "")).startswith("https://")
