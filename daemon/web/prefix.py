"""Serves the desk and the board under a path prefix, as in https://example.org/rota."""

from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from urllib.parse import urlsplit
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from sqlalchemy import select

from radshift.daemon.core.cache import StampedCache
from radshift.daemon.core.factory import UnitOfWorkFactory
from radshift.storage.database import DatabaseUnavailableError
from radshift.storage.tables import DepartmentRow


@dataclass(frozen=True)
class PathPrefixMiddleware:
    """WSGI middleware that restores, for links, the path prefix that a proxy has stripped.

    The prefix is the path of `[web] url` in the first department that sets one.
    """

    app: WSGIApplication
    uow_factory: UnitOfWorkFactory
    keys: Collection[str]
    _cache: StampedCache = field(default_factory=StampedCache)

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if environ.get("PATH_INFO", "").startswith(("/desk", "/board")):
            with suppress(DatabaseUnavailableError):  # the view raises it again, and reports it
                environ["SCRIPT_NAME"] = self._get_prefix()
        return self.app(environ, start_response)

    def _get_prefix(self) -> str:
        with self.uow_factory.database.begin_read() as session:
            config_digests = session.scalars(select(DepartmentRow.digest)).all()
            urls = (self.uow_factory.create_uow(session, key).settings.web.url for key in self.keys)
            return self._cache.get_or_compute(
                "", config_digests, lambda: urlsplit(next(filter(None, urls), "")).path
            )
