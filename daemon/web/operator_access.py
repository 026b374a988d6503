"""Distinguishes the operator's monitoring from requests that a reverse proxy has forwarded."""

import os
from hmac import compare_digest
from ipaddress import ip_address

from flask import request

from radshift.bot.slack.connection.network import is_loopback

TOKEN_VARIABLE = "RADSHIFT_METRICS_TOKEN"
PROXY_HEADER_PREFIXES = ("forwarded", "x-forwarded-", "x-real-ip", "via")


def is_operator_request() -> bool:
    """Whether the request has the bearer token or, if none is set, is direct and local."""
    if token := os.environ.get(TOKEN_VARIABLE):
        authorization = request.headers.get("Authorization", "")
        return compare_digest(authorization.encode(), f"Bearer {token}".encode())
    return (
        ip_address(request.remote_addr or "0.0.0.0").is_loopback
        and is_loopback(request.host_url)
        and not any(name.lower().startswith(PROXY_HEADER_PREFIXES) for name, _ in request.headers)
        # A bare `proxy_pass` in nginx adds no header, but forwards with HTTP/1.0.
        and request.environ["SERVER_PROTOCOL"] != "HTTP/1.0"
    )
