"""The /metrics route for Prometheus. Queues are counted in the database at each scrape."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass

import flask
from prometheus_client import (
    CONTENT_TYPE_LATEST,
    CollectorRegistry,
    ProcessCollector,
    generate_latest,
)
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector
from sqlalchemy import ColumnElement, func, select, true

from radshift.bot.slack.connection.slack import SlackConnection
from radshift.daemon.core.factory import UnitOfWorkFactory
from radshift.daemon.web.operator_access import TOKEN_VARIABLE, is_operator_request
from radshift.storage.backup import list_daily_backups
from radshift.storage.database import DatabaseUnavailableError
from radshift.storage.states import OutboxState, ProposalState
from radshift.storage.tables import JobRow, OutboxRow, ProposalRow

HealthCheck = Callable[[], Mapping[str, str | None]]
QueueTable = type[JobRow | OutboxRow | ProposalRow]

FORBIDDEN_MESSAGE = (
    "/metrics answers direct requests from the daemon's own machine. From elsewhere, send "
    f"the daemon's {TOKEN_VARIABLE} as a bearer token.\n"
)

# The keys are the released names of metrics, which dashboards and alerts depend on.
QUEUES: dict[str, tuple[QueueTable, ColumnElement[bool], str]] = {
    "radshift_jobs": (JobRow, true(), "Jobs queued or running"),
    "radshift_letters_waiting": (
        OutboxRow,
        OutboxRow.state == OutboxState.WAITING,
        "Messages not yet in Slack",
    ),
    "radshift_letters_failed": (
        OutboxRow,
        OutboxRow.state == OutboxState.FAILED,
        "Messages given up on",
    ),
    "radshift_proposals_open": (
        ProposalRow,
        ProposalRow.state == ProposalState.OPEN,
        "Proposals undecided",
    ),
}


def add_metrics_route(
    app: flask.Flask,
    uow_factory: UnitOfWorkFactory,
    keys: list[str],
    slack: SlackConnection | None,
    health: HealthCheck,
) -> None:
    """Add the /metrics route to the app."""
    registry = CollectorRegistry()
    ProcessCollector(registry=registry)
    if slack:
        registry.register(slack.ack_seconds)
    registry.register(_DaemonCollector(uow_factory, keys, slack, health))

    @app.get("/metrics")
    def get_metrics() -> flask.Response:
        if not is_operator_request():
            return flask.Response(FORBIDDEN_MESSAGE, 403, mimetype="text/plain")
        return flask.Response(generate_latest(registry), content_type=CONTENT_TYPE_LATEST)


@dataclass(frozen=True, eq=False)
class _DaemonCollector(Collector):
    """Reads the daemon's health, backups and queues at each scrape."""

    uow_factory: UnitOfWorkFactory
    keys: list[str]
    slack: SlackConnection | None
    check_health: HealthCheck

    def collect(self) -> Iterator[Metric]:
        healthy = GaugeMetricFamily("radshift_healthy", "1 if this part is well", labels=["part"])
        for part, health_error in self.check_health().items():
            healthy.add_metric([part], health_error is None)
        yield healthy
        if self.slack and (socket := self.slack.socket):
            yield CounterMetricFamily(
                "radshift_slack_connections", "Sockets opened", socket.connection_count
            )
        backups = list_daily_backups(self.uow_factory.database.path)
        yield GaugeMetricFamily(
            "radshift_last_backup_timestamp_seconds",
            "When the last daily backup was taken, or 0",
            backups[-1].stat().st_mtime if backups else 0,
        )
        with suppress(DatabaseUnavailableError):  # already reported by radshift_healthy
            yield from self._collect_queue_metrics()

    def _collect_queue_metrics(self) -> Iterator[Metric]:
        now = self.uow_factory.clock()
        for name, (table, condition, description) in QUEUES.items():
            query = select(table.department, func.count(), func.min(table.created_at))
            with self.uow_factory.database.begin_read() as session:
                rows = session.execute(query.where(condition).group_by(table.department))
                statistics = {key: (count, oldest) for key, count, oldest in rows}
            sizes = GaugeMetricFamily(name, description, labels=["department"])
            ages = GaugeMetricFamily(
                f"{name}_oldest_seconds", "The age of the oldest", labels=["department"]
            )
            for key in self.keys:
                count, oldest = statistics.get(key, (0, now))
                sizes.add_metric([key], count)
                ages.add_metric([key], (now - oldest).total_seconds())
            yield from (sizes, ages)
