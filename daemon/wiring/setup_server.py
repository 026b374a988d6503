"""The web server that runs in place of the daemon until a new department has been set up."""

from pathlib import Path
from typing import Self

from flask import redirect

from radshift.daemon.core.factory import read_system_clock
from radshift.daemon.core.jobs import JobQueue
from radshift.daemon.core.unit_of_work import Clock
from radshift.daemon.features.onboarding.backtest_runner import BacktestRunner
from radshift.daemon.features.onboarding.setup_routes import SetupServices, create_setup_blueprint
from radshift.daemon.features.onboarding.setup_state import SetupStore
from radshift.daemon.jobs.workers import NICENESS, Worker
from radshift.daemon.web.base_app import create_base_app
from radshift.daemon.web.desk.rendering import configure_templates
from radshift.daemon.web.server import WebServer


class SetupServer:
    """Serves the set-up of `store` as a context manager. `link` opens it, once."""

    def __init__(
        self,
        store: SetupStore,
        database: Path,
        *,
        clock: Clock = read_system_clock,
        host: str = "127.0.0.1",
        port: int = 0,
    ) -> None:
        self._worker = Worker(0, NICENESS[JobQueue.PLAN])
        self._services = SetupServices(
            store, database, clock, BacktestRunner(self._worker.run_task)
        )
        self.finished = self._services.finished
        app = create_base_app(dict)
        app.extensions["setup"] = self._services
        configure_templates(app)
        app.register_blueprint(create_setup_blueprint(store))
        for rule in ("/", "/desk"):
            app.add_url_rule(rule, rule, lambda: redirect("/setup"))
        self._server = WebServer(app, host, port)
        self.port = self._server.port
        self.link = f"{self._server.url}/setup/start/{store.issue_link_token()}"

    def __enter__(self) -> Self:
        self._server.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._server.stop()
        self._services.backtests.cancel_run()
        self._worker.close()
