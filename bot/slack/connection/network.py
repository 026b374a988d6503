"""The proxy and the certificate authorities that every request to Slack uses."""

import os
import re
import ssl
import sys
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from ipaddress import ip_address
from urllib.error import HTTPError, URLError
from urllib.parse import quote, unquote, urlsplit
from urllib.request import (
    BaseHandler,
    HTTPSHandler,
    OpenerDirector,
    ProxyHandler,
    build_opener,
    getproxies_environment,
    proxy_bypass,
)

import aiohttp
import truststore

from radshift.config.errors import InvalidInputError

# Elsewhere the system's authorities are in a keychain, which takes truststore to read. On Linux
# that would only load OpenSSL's store again for each connection.
USES_OPENSSL_TRUST_STORE = sys.platform == "linux"
PROXY_PATTERN = re.compile(
    r"(?:(?P<scheme>\w+)://)?(?:(?P<login>.*)@)?"
    r"(?P<host>[\w.-]+|\[[0-9a-fA-F:]+\])(?::(?P<port>\d{1,5}))?/?"
)


@dataclass(frozen=True)
class NetworkSettings:
    """The proxy, if any, and a file of certificate authorities to trust beside the system's."""

    proxy: str | None = field(default=None, repr=False)  # it may hold a password
    ca_file: str | None = None

    @classmethod
    def from_environment(cls) -> "NetworkSettings":
        """Read HTTPS_PROXY (or HTTP_PROXY) and SSL_CERT_FILE. May raise `InvalidInputError`."""
        proxies = getproxies_environment()
        proxy = proxies.get("https", "").strip() or proxies.get("http", "").strip()
        file = os.environ.get("SSL_CERT_FILE") or None
        try:
            _create_ssl_context(file)
        except OSError:
            hint = f"{file} can't be read as certificates: name a file in PEM format"
            raise InvalidInputError.from_issue("SSL_CERT_FILE", hint) from None
        return cls(_normalize_proxy_url(proxy) if proxy else None, file)

    @property
    def ssl_context(self) -> ssl.SSLContext:
        return _create_ssl_context(self.ca_file)

    def get_proxy(self, url: str) -> str | None:
        """Return the proxy for `url`, or None if NO_PROXY exempts its host, as in urllib."""
        return None if proxy_bypass(urlsplit(url).netloc) else self.proxy

    def build_url_opener(self, *handlers: BaseHandler) -> OpenerDirector:
        proxies = dict.fromkeys(("http", "https"), self.proxy) if self.proxy else {}
        return build_opener(
            ProxyHandler(proxies), HTTPSHandler(context=self.ssl_context), *handlers
        )

    def describe_error(self, error: BaseException, url: str) -> str:
        """Describe why a request to `url` failed. The text of `error` could contain a secret."""
        host, proxy = urlsplit(url).hostname, self.get_proxy(url)
        proxy_label = f"the proxy {urlsplit(proxy).netloc.rpartition('@')[2]}" if proxy else ""
        if isinstance(error, URLError) and isinstance(error.reason, BaseException):
            error = error.reason
        if isinstance(error, aiohttp.ClientConnectorCertificateError):
            error = error.certificate_error
        if isinstance(error, ssl.SSLCertVerificationError):
            reason = getattr(error, "verify_message", "unverified")
            return (
                f"{host}: its certificate is not trusted ({reason}). If a proxy inspects TLS, add "
                "its authority to the system's, or name that file in SSL_CERT_FILE"
            )
        if (status := _get_proxy_status(error)) == 407:
            return f"{proxy_label} wants a user and password: check those in HTTPS_PROXY"
        if status:
            return f"{proxy_label} refused {host} with HTTP {status}: have it allowed"
        if isinstance(error, aiohttp.WSServerHandshakeError):
            return (
                f"{host}: the WebSocket was refused with HTTP {error.status}. "
                f"Have {proxy_label or 'the firewall'} allow WebSockets, or use HTTP mode"
            )
        if isinstance(error, HTTPError):
            return f"{host} answered HTTP {error.code}"
        reason = getattr(error, "strerror", None) or type(error).__name__
        return f"no answer from {host}{f' through {proxy_label}' if proxy else ''}: {reason}"


def is_loopback(url: str) -> bool:
    """Return whether the host of `url` is localhost or a loopback address."""
    with suppress(ValueError):
        host = urlsplit(url).hostname or ""
        return host == "localhost" or ip_address(host).is_loopback
    return False


def _normalize_proxy_url(proxy: str) -> str:
    """Return `proxy` as a URL that urllib and aiohttp parse identically."""
    parts = PROXY_PATTERN.fullmatch(proxy)
    scheme = (parts["scheme"] or "http").lower() if parts else None
    if not parts or scheme not in ("http", "https") or int(parts["port"] or 0) > 65535:
        raise InvalidInputError.from_issue(
            "HTTPS_PROXY", "give an HTTP proxy, as [user:password@]host:port"
        )
    login = ":".join(quote(unquote(part), safe="") for part in (parts["login"] or "").split(":", 1))
    port = parts["port"] or (443 if scheme == "https" else 80)
    # urllib opens its tunnel in plain HTTP, whatever the scheme says.
    return f"http://{login and login + '@'}{parts['host']}:{port}"


@cache
def _create_ssl_context(ca_file: str | None) -> ssl.SSLContext:
    """Return a context that verifies the chain and the host name."""
    context: ssl.SSLContext
    if USES_OPENSSL_TRUST_STORE:
        context = ssl.create_default_context()
    else:
        context = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    # Python 3.13 also insists on extensions that the certificates of many proxies lack.
    context.verify_flags &= ~ssl.VERIFY_X509_STRICT
    context.verify_flags |= ssl.VERIFY_X509_PARTIAL_CHAIN  # the file may hold an intermediate
    if ca_file:
        context.load_verify_locations(ca_file)
    return context


def _get_proxy_status(error: BaseException) -> int | None:
    """Return the status with which a proxy refused a tunnel, if that is what happened."""
    if isinstance(error, aiohttp.ClientHttpProxyError):
        return error.status
    match = re.match(r"Tunnel connection failed: (\d+)", str(error))
    return int(match[1]) if match else None
