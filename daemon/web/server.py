"""Serves a WSGI app on a thread that can be stopped."""

import socket
import threading
from wsgiref.types import WSGIApplication

import waitress
from waitress import wasyncore

from radshift.config.errors import InvalidInputError

MAX_REQUEST_BYTES = 2**20  # of any request; the desk has a lower limit, and explains it
THREAD_COUNT = 16  # so that Slack's requests find one free while ten people wait for pages
MAX_CONNECTIONS = 800  # leaves room within the usual limit of 1,024 open files
IDLE_TIMEOUT_SECONDS = 15  # shorter than the pages' polling intervals, or a tab never disconnects


class WebServer:
    """A Waitress server that listens from the moment it is made, and serves once started."""

    def __init__(self, app: WSGIApplication, host: str, port: int) -> None:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        try:
            listener = socket.create_server((host, port), family=family)
        except OSError as error:
            hint = f"can't be listened on ({error.strerror}): choose another with --host or --port"
            raise InvalidInputError.from_issue(f"{host}:{port}", hint) from None
        self._sockets: dict[int, object] = {}
        self._server = waitress.create_server(
            app,
            self._sockets,
            sockets=[listener],
            threads=THREAD_COUNT,
            connection_limit=MAX_CONNECTIONS,
            channel_timeout=IDLE_TIMEOUT_SECONDS,
            cleanup_interval=2,
            ident="radshift",
            max_request_body_size=MAX_REQUEST_BYTES,
            asyncore_use_poll=True,
            clear_untrusted_proxy_headers=False,  # /metrics refuses a request that has them
        )
        self._thread = threading.Thread(target=self._server.run, name="web", daemon=True)
        name = socket.gethostname() if host in ("", "0.0.0.0", "::") else host
        self.port: int = listener.getsockname()[1]
        self.url = f"http://{f'[{name}]' if ':' in name else name}:{self.port}"

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        self._server.task_dispatcher.shutdown(timeout=2)
        if self._thread.is_alive():
            # Its loop owns the sockets, and ends when it has none left.
            self._server.trigger.pull_trigger(lambda: wasyncore.close_all(self._sockets))
            self._thread.join(2)
        else:
            wasyncore.close_all(self._sockets)
