"""The composition root: the one place where the daemon's parts are put together."""

import gc
import logging
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Self

from sqlalchemy import select

from radshift.bot.apprise.channel import AppriseChannel
from radshift.bot.notifications.channel import NotificationChannel
from radshift.bot.notifications.desk import DeskChannel
from radshift.bot.notifications.direct import DirectSender
from radshift.bot.notifications.relay import OutboxRelay
from radshift.bot.slack import listeners
from radshift.bot.slack.connection.slack import SlackConnection
from radshift.bot.slack.connection.webclient import Credentials
from radshift.bot.slack.delivery.channel import SlackChannel
from radshift.config.errors import InvalidInputError
from radshift.daemon.core.dispatcher import CommandDispatcher
from radshift.daemon.core.factory import UnitOfWorkFactory, read_system_clock
from radshift.daemon.core.jobs import JobQueue
from radshift.daemon.core.unit_of_work import Clock
from radshift.daemon.features.setup.departments import open_department
from radshift.daemon.jobs.outbox import StoredOutbox
from radshift.daemon.jobs.runner import JobRunner
from radshift.daemon.jobs.storage_monitor import StorageMonitor
from radshift.daemon.jobs.timers import Timers
from radshift.daemon.jobs.workers import WorkerPool
from radshift.daemon.web.command_names import rename_commands_in_responses
from radshift.daemon.web.metrics import add_metrics_route
from radshift.daemon.web.prefix import PathPrefixMiddleware
from radshift.daemon.web.server import WebServer
from radshift.daemon.wiring.handlers import REGISTRY
from radshift.daemon.wiring.routes import create_web_app
from radshift.storage.database import Database
from radshift.storage.tables import DepartmentRow, JobRow, OutboxRow

log = logging.getLogger(__name__)

# After each query, a thread waits this long for one that is checking a draft. A sick call makes
# dozens of queries, so Python's usual 5 ms would add up.
THREAD_SWITCH_INTERVAL_SECONDS = 0.0005
# A large feed makes many tuples and no cycles. At Python's usual 700 new objects, the collector
# takes a third of its time, and stops every other thread meanwhile.
GC_ALLOCATION_THRESHOLD = 20_000


def tune_interpreter() -> None:
    sys.setswitchinterval(THREAD_SWITCH_INTERVAL_SECONDS)
    gc.set_threshold(GC_ALLOCATION_THRESHOLD)


class Daemon:
    """Serves departments from one database: Slack, job queues, timers and the web server.

    Without `credentials` it runs without Slack, and people read their messages on the desk.
    A department that was last served with Slack then needs `can_remove_slack`, because its pending
    Slack messages are discarded.
    `channel_urls` holds the Apprise URL of each further notification channel, by name.
    """

    def __init__(
        self,
        directories: Sequence[Path],
        database: Path,
        credentials: Credentials | None,
        *,
        clock: Clock = read_system_clock,
        host: str = "127.0.0.1",
        port: int = 0,
        workers: WorkerPool | None = None,
        channel_urls: Mapping[str, str] | None = None,
        can_remove_slack: bool = False,
    ) -> None:
        self.database = Database(database)
        self.uow_factory = UnitOfWorkFactory(self.database, clock)
        self.keys = [open_department(self.uow_factory, directory) for directory in directories]
        for directory, key in zip(directories, self.keys, strict=True):
            if self.keys.count(key) > 1:
                raise InvalidInputError.from_issue(
                    directory, "another folder given has the same name: rename one"
                )
        if credentials is None and not can_remove_slack:
            self._reject_slack_departments()

        self.slack = SlackConnection(credentials) if credentials else None
        self.dispatcher = CommandDispatcher(self.uow_factory, self.keys, REGISTRY)
        self.outbox = StoredOutbox(self.uow_factory, self.dispatcher)
        channel_urls = channel_urls or {}
        channels: list[NotificationChannel] = [
            DeskChannel(),
            # Without Slack its messages are drained too, so connecting it later sends no backlog.
            SlackChannel(self.slack) if self.slack else DeskChannel(SlackChannel.name),
            *(AppriseChannel(name, url) for name, url in channel_urls.items()),
        ]
        self._channel_names = [channel.name for channel in channels]
        direct_sender = DirectSender(channels)
        self.relays = [OutboxRelay(channel, self.outbox) for channel in channels]
        self.database.add_insert_listener(OutboxRow, self._wake_relays)
        self.storage_monitor = StorageMonitor(self.uow_factory, self.keys, direct_sender)

        self._owns_workers = workers is None
        self.workers = workers or WorkerPool()
        self._runners = [
            JobRunner(queue, self.uow_factory, self.keys, pool, self._download_file, REGISTRY)
            for queue, pool in self.workers.items()
        ]
        self.timers = Timers(self.uow_factory, self.keys, REGISTRY.periodic_actions)

        self.web = create_web_app(self.uow_factory, self.keys, self.check_health, self.workers.desk)
        if self.slack:
            listeners.register_listeners(self.slack, self.dispatcher, direct_sender)
            self.slack.register_route(self.web)
            rename_commands_in_responses(self.web, self.slack.client.command_names)
        add_metrics_route(self.web, self.uow_factory, self.keys, self.slack, self.check_health)
        self._server = WebServer(
            PathPrefixMiddleware(self.web, self.uow_factory, self.keys), host, port
        )
        self.url = self._server.url
        with self.database.begin_write() as session:
            for key in self.keys:
                row = session.get_one(DepartmentRow, key)
                row.address, row.has_slack = self.url, self.slack is not None
                row.channel_names = list(channel_urls)

    def _reject_slack_departments(self) -> None:
        """Raise InvalidInputError if a department was last served with Slack."""
        # `has_slack` is also true before the first start, so require a message that Slack accepted.
        receipts = select(OutboxRow.id).where(
            OutboxRow.channel_name == SlackChannel.name, OutboxRow.message_id.is_not(None)
        )
        with self.database.begin_read() as session:
            for key in self.keys:
                row = session.get_one(DepartmentRow, key)
                if row.has_slack and session.scalar(receipts.filter_by(department=key).limit(1)):
                    raise InvalidInputError.from_issue(
                        Path(row.directory),
                        "it was last served with Slack: set SLACK_BOT_TOKEN and SLACK_APP_TOKEN, "
                        "or pass --remove-slack to serve it without Slack",
                    )

    def start(self) -> None:
        """Start every part, and return once they run, whether or not Slack can be reached."""
        tune_interpreter()
        self.run_timers_now()
        for runner in self._runners:
            runner.thread.start()
        self._server.start()
        self.timers.scheduler.start()
        for relay in self.relays:
            relay.start()
        if self.slack:
            self.slack.start()
        self.storage_monitor.scheduler.start()
        log.info("serving %s at %s", ", ".join(self.keys), self.url)

    def stop(self) -> None:
        """Stop every component. Interrupted work stays in the database for the next start."""
        self.storage_monitor.scheduler.stop()
        for runner in self._runners:
            runner.stop()
        if self.slack:
            self.slack.stop()
        self.timers.scheduler.stop()
        for relay in self.relays:
            relay.stop()
        self._server.stop()
        for runner in self._runners:
            if runner.thread.is_alive():
                runner.thread.join(2)
        if self._owns_workers:
            self.workers.close()
        self.database.close()

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def run_timers_now(self) -> None:
        """Run the timers' periodic tasks immediately."""
        self.timers.poll_directories(skip_debounce=True)
        self.timers.run_due_actions()

    @property
    def is_idle(self) -> bool:
        """Whether no job is queued and no message waits to be sent."""
        # A job fills the outbox as its last step, so the jobs are queried first.
        with self.database.begin_read() as session:
            job = session.scalar(select(JobRow.id).where(JobRow.department.in_(self.keys)).limit(1))
        return job is None and not self.outbox.list_pending()

    def check_health(self) -> dict[str, str | None]:
        """Return the error of each component, or None for a component that works."""
        alive = all(runner.thread.is_alive() for runner in self._runners)
        worker = None if alive and self.workers[JobQueue.REPAIR][0].pid else "not running"
        outbox_errors = [relay.health_error for relay in self.relays]
        outbox_errors.append(self.outbox.find_unserved_error(self._channel_names))
        return {
            "database": self.database.probe_write_error(),
            "worker": worker,
            **({"slack": self.slack.health_error} if self.slack else {}),
            "outbox": "; ".join(filter(None, outbox_errors)) or None,
        }

    def _download_file(self, url: str, max_bytes: int) -> bytes:
        if self.slack is None:
            raise InvalidInputError.from_issue("Slack", "is not connected, so it sends no file")
        return self.slack.download_file(url, max_bytes)

    def _wake_relays(self, _: OutboxRow) -> None:
        for relay in self.relays:
            relay.wake()
