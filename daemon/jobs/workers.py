"""Child processes for the solver, so that its crashes and its memory are never the daemon's."""

import math
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from operator import attrgetter
from typing import Any, TypeVar

from radshift.daemon.core.jobs import JobQueue
from radshift.daemon.jobs import serialization
from radshift.model.solution import Progress

T = TypeVar("T")

GRACE_SECONDS = 20.0  # past its budget, after which a solve counts as hung
POLL_INTERVAL_SECONDS = 0.2
# Every solver yields the cores to the daemon, which must acknowledge a call before it is repaired.
NICENESS = {JobQueue.REPAIR: 6, JobQueue.ADVICE: 12, JobQueue.PLAN: 16}
DESK_NICENESS = NICENESS[JobQueue.ADVICE]  # a page waits for a sick call, and not for a plan
DESK_IDLE_TIMEOUT_SECONDS = 3600  # seconds
MAX_WORKERS_PER_QUEUE = (
    8  # of a queue: the daemon's one interpreter could not keep more of them busy
)


class WorkerFailedError(Exception):
    """The process crashed or hung, or its task raised."""


class Worker:
    """One child process that runs tasks, started on demand and again after a crash."""

    loads_solvers = True  # at startup

    def __init__(self, idle_timeout_seconds: float, niceness: int = 0) -> None:
        # after which the process exits to free its memory
        self._idle_timeout_seconds = idle_timeout_seconds
        self._niceness = niceness
        self._lock = threading.RLock()
        self._child: tuple[subprocess.Popen[bytes], Connection] | None = None
        self._last_used_at = time.monotonic()

    @property
    def pid(self) -> int | None:
        """The process's id, or None if it is not running."""
        child = self._child
        return child[0].pid if child and child[0].poll() is None else None

    def run_task(
        self,
        task: Callable[..., T],
        arguments: tuple[Any, ...],
        seconds: float,
        should_stop: Callable[[Progress | None], bool],
    ) -> T:
        """Run `task(*arguments, budget)` in the child process, with a budget of `seconds`.

        `on_progress` receives the best solution so far a few times a second. It returns True to
        stop with that solution, or raises to cancel the solve.
        """
        with self._lock:
            try:
                connection = self._ensure_connection()
                connection.send_bytes(serialization.serialize_value((task, arguments, seconds)))
                result: T = self._wait_for_result(
                    connection, 1.5 * seconds + GRACE_SECONDS, should_stop
                )
                return result
            except (EOFError, OSError) as error:
                self.close()
                raise WorkerFailedError("the solver's process died") from error
            except BaseException:
                self.close()
                raise
            finally:
                self._last_used_at = time.monotonic()

    def start(self, on_progress: Callable[[Progress | None], bool]) -> None:
        """Starts the process, and returns once it is ready for a task."""
        self.run_task(attrgetter("seconds"), (), GRACE_SECONDS, on_progress)

    def handle_idle(self) -> None:
        """Between jobs, keeps the process warm, or ends it if it has been idle for long enough."""
        with self._lock:
            if self._idle_timeout_seconds == math.inf:
                self._ensure_connection()
            elif (
                self._child and time.monotonic() - self._last_used_at >= self._idle_timeout_seconds
            ):
                self.close()

    def close(self) -> None:
        """Kills the process and any solver that it has started."""
        child, self._child = self._child, None
        if child:
            process, connection = child
            if process.poll() is None:
                with suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGKILL)
            process.wait()
            connection.close()

    def _wait_for_result(
        self,
        connection: Connection,
        timeout_seconds: float,
        on_progress: Callable[[Progress | None], bool],
    ) -> Any:
        polled_at = started_at = time.monotonic()
        best = None
        while time.monotonic() - started_at < timeout_seconds:
            if connection.poll(POLL_INTERVAL_SECONDS):
                kind, value = connection.recv()
                if kind == "done":
                    return value
                if kind == "failed":
                    raise WorkerFailedError(value)
                best = value
            if time.monotonic() - polled_at >= POLL_INTERVAL_SECONDS:
                polled_at = time.monotonic()
                if on_progress(best):
                    connection.send_bytes(b"")
        raise WorkerFailedError(f"the solver did not answer within {timeout_seconds:.0f} s")

    def _ensure_connection(self) -> Connection:
        if self._child is None or self.pid is None:
            self.close()
            parent_end, child_end = Pipe()
            with child_end:
                arguments = [
                    "radshift.daemon.jobs.worker_main",
                    str(child_end.fileno()),
                    str(self._niceness),
                    "solves" if self.loads_solvers else "",
                ]
                process = subprocess.Popen(
                    [sys.executable, "-P", "-m", *arguments],
                    stdin=subprocess.DEVNULL,
                    pass_fds=[child_end.fileno()],
                    env={k: v for k, v in os.environ.items() if not k.startswith("SLACK_")},
                    # Its own group, but not its own session, within which niceness counts.
                    process_group=0,
                )
            self._child = process, parent_end
        return self._child[1]


class StandbyWorker(Worker):
    """A worker whose callers do the task themselves until it has started. It ends when idle."""

    loads_solvers = False

    def __init__(self, idle_timeout_seconds: float, niceness: int) -> None:
        super().__init__(idle_timeout_seconds, niceness)
        self._start_lock = threading.Lock()
        self._ready_pid: int | None = None  # the id of the process that has answered once

    @property
    def is_ready(self) -> bool:
        return self._ready_pid is not None and self._ready_pid == self.pid

    def run_task_if_ready(
        self, task: Callable[..., T], arguments: tuple[Any, ...], seconds: float
    ) -> T | None:
        """Runs a task that changes nothing, or returns None and starts the process with it."""
        run = partial(self.run_task, task, arguments, seconds, lambda _: False)
        if self.is_ready:
            return run()
        if self._start_lock.acquire(blocking=False):
            threading.Thread(
                target=self._run_until_idle, args=[run], name="standby", daemon=True
            ).start()
        return None

    def _run_until_idle(self, first_task: Callable[[], object]) -> None:
        with suppress(
            WorkerFailedError
        ):  # whoever asked runs the task too, and meets any error in it
            first_task()
        pid = self._ready_pid = self.pid
        self._start_lock.release()
        while pid and pid == self.pid:
            time.sleep(self._idle_timeout_seconds / 4)
            self.handle_idle()


class WorkerPool(dict[JobQueue, list[Worker]]):
    """The workers of each queue, as many as suit the machine's cores.

    Only the first one for repairs stays running. Plans compile and load far more, so theirs end as
    soon as they are idle. Repairs have more workers than cores, so that a quick one shares a core
    with a slow one and need not wait for its end. A plan searches on two cores.
    """

    def __init__(self, idle_timeout_seconds: float = 0, core_count: int | None = None) -> None:
        core_count = core_count or _count_usable_cores()
        repair_worker_count, other_worker_count = (
            min(core_count + 2, MAX_WORKERS_PER_QUEUE),
            min(max(core_count // 2, 2), MAX_WORKERS_PER_QUEUE),
        )
        default_timeout = max(idle_timeout_seconds, 30)
        idle_timeouts = {
            JobQueue.REPAIR: [math.inf, *[default_timeout] * (repair_worker_count - 1)],
            JobQueue.ADVICE: [default_timeout] * other_worker_count,
            JobQueue.PLAN: [idle_timeout_seconds] * other_worker_count,
        }
        for queue, seconds in idle_timeouts.items():
            self[queue] = [Worker(timeout, NICENESS[queue]) for timeout in seconds]
        self.desk = StandbyWorker(DESK_IDLE_TIMEOUT_SECONDS, DESK_NICENESS)

    def close(self) -> None:
        self.desk.close()
        for workers in self.values():
            for worker in workers:
                worker.close()


def _count_usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
