"""The daemon in a separate process that a test can kill, with a clock that the test sets."""

import json
import multiprocessing
import os
import sqlite3
from contextlib import closing, suppress
from datetime import UTC, datetime

from radshift.daemon.app import Daemon
from radshift.daemon.core.jobs import JobQueue
from radshift.daemon.jobs import logs
from radshift.daemon.jobs.lock import lock_database
from radshift.model.solution import Budget
from tests.support.harness import wait_until


class InlineWorker:
    """Runs tasks on the calling thread. A real worker is stateless and slow to start."""

    pid = property(lambda _: os.getpid())

    def run_task(self, task, arguments, seconds, should_stop):
        return task(*arguments, Budget(seconds))

    def handle_idle(self):
        pass


class InlineWorkers(dict):
    """Two inline workers per queue. With no desk worker, the daemon renders desk pages."""

    desk = None

    def __init__(self):
        super().__init__({queue: [InlineWorker(), InlineWorker()] for queue in JobQueue})


class DaemonProcess:
    """A daemon subprocess.

    With `quick`, it forks from preloaded modules and uses inline workers, so that a test can
    restart it often.
    """

    def __init__(self, directories, database, credentials, now, *, quick=False):
        self._context = multiprocessing.get_context("forkserver" if quick else "spawn")
        if quick:
            self._context.set_forkserver_preload(PRELOADED_MODULES)
        self.database = database
        self.log = database.with_name("daemon.log")
        self._timestamp = self._context.Value("d", now.timestamp(), lock=False)
        self._arguments = directories, database, credentials, self._timestamp, self.log, quick

    @property
    def now(self):
        return datetime.fromtimestamp(self._timestamp.value, UTC)

    def start(self):
        self._connection, child_connection = self._context.Pipe()
        self._process = self._context.Process(
            target=_run_daemon, args=(child_connection, *self._arguments)
        )
        with child_connection:
            self._process.start()
        self.pid = self._process.pid

    def set_clock(self, moment):
        """Set the clock to `moment` and wait until the timers have run.

        Raise EOFError or OSError if the process is killed meanwhile.
        """
        self._timestamp.value = moment.timestamp()
        try:
            self._connection.send("tick")
            self.url = self._connection.recv()
        except (EOFError, OSError) as error:
            error.add_note(
                self.log.read_text()[-3000:] if self.log.exists() else "No log file exists."
            )
            raise

    def kill(self):
        self._process.kill()

    def stop(self):
        self._connection.close()
        self._process.join()

    def run_query(self, sql):
        with closing(sqlite3.connect(self.database, timeout=30)) as connection:
            return connection.execute(sql).fetchall()

    def wait_until_idle(self):
        pending_work_query = (
            "SELECT 1 FROM jobs UNION ALL SELECT 1 FROM outbox WHERE state = 'waiting' LIMIT 1"
        )
        wait_until(
            lambda: not self.run_query(pending_work_query), "the jobs and the outbox to be done"
        )

    def list_errors(self):
        lines = self.log.read_text().splitlines()
        return [
            line
            for line in lines
            if not line.startswith("{") or json.loads(line)["level"] == "error"
        ]


PRELOADED_MODULES = [
    "tests.support.daemon_process",
    "radshift.daemon.app",
    "radshift.model.solve",
    "pulp",
]


def _run_daemon(connection, directories, database, credentials, timestamp, log_path, quick):
    os.dup2(os.open(log_path, os.O_WRONLY | os.O_APPEND | os.O_CREAT), 2)
    logs.configure_logging()
    options = {
        "clock": lambda: datetime.fromtimestamp(timestamp.value, UTC),
        "workers": InlineWorkers() if quick else None,
    }
    with (
        lock_database(database),
        Daemon(directories, database, credentials, **options) as daemon,
        suppress(EOFError),
    ):
        while connection.recv():
            daemon.run_timers_now()
            connection.send(daemon.url)
