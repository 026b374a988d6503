"""`JobAttempt`: the transactions and the worker process that a job handler uses."""

import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from typing import Any, Protocol, TypeVar

from radshift.daemon.core.factory import UnitOfWorkFactory
from radshift.daemon.core.jobs import JobQueue, JobRun
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.model.solution import Progress
from radshift.storage.tables import JobRow

T = TypeVar("T")

DEFAULT_SOLVE_SECONDS = 15
LOCK_TIMEOUT_SECONDS = 30.0  # long, because no user is waiting for an acknowledgement

Download = Callable[[str, int], bytes]


class TaskExecutor(Protocol):
    """Runs a task outside the daemon's process, as `jobs.workers.Worker` does."""

    def run_task(
        self,
        task: Callable[..., T],
        arguments: tuple[Any, ...],
        seconds: float,
        should_stop: Callable[[Progress | None], bool],
    ) -> T: ...


class JobCancelledError(Exception):
    """The job has been replaced by a newer one, or the daemon is stopping."""


@dataclass(frozen=True)
class JobAttempt:
    """One attempt at a job, which reads, solves with no transaction open, and then finishes."""

    uow_factory: UnitOfWorkFactory
    row: JobRow
    worker: TaskExecutor
    run: JobRun
    stop_event: threading.Event
    download: Download

    def begin_read(self) -> AbstractContextManager[UnitOfWork]:
        self.uow_factory.database.write_lock.yield_to_priority()
        return self.uow_factory.begin_read(self.row.department)

    @contextmanager
    def begin_write(self) -> Iterator[UnitOfWork]:
        """Begin a write transaction, or raise `JobCancelledError` if the job has left the queue."""
        with self.uow_factory.begin_write(self.row.department, LOCK_TIMEOUT_SECONDS) as uow:
            if uow.records.get(JobRow, self.row.id) is None:
                raise JobCancelledError
            yield uow

    @contextmanager
    def begin_final_write(self) -> Iterator[UnitOfWork]:
        """Begin the transaction that stores the job's result and removes it from the queue."""
        with self.begin_write() as uow:
            uow.records.delete(JobRow, JobRow.id == self.row.id)
            yield uow

    def is_stop_requested(self) -> bool:
        """Return whether a chief has asked this job to stop and keep its best result."""
        with self.uow_factory.database.begin_read() as session:
            row = session.get(JobRow, self.row.id)
        return row is not None and row.stop

    def run_in_worker(
        self,
        task: Callable[..., T],
        *arguments: Any,
        seconds: float = DEFAULT_SOLVE_SECONDS,
        on_progress: Callable[[Progress | None], None] = lambda _: None,
    ) -> T:
        """Run `task(*arguments, budget)` in the worker process, and return its result.

        The task stops before `seconds` if the job is cancelled, is asked for its best result so
        far, or is preempted by another job.
        """

        def should_stop(best: Progress | None) -> bool:
            with self.uow_factory.database.begin_read() as session:
                row = session.get(JobRow, self.row.id)
            # Cancelling kills the process, so any job but a plan is only asked to stop.
            if self.stop_event.is_set() or (row is None and self.row.queue_name == JobQueue.PLAN):
                raise JobCancelledError
            if row:
                on_progress(best)
            return row is None or row.stop or (self.run.stop_requested and best is not None)

        return self.worker.run_task(
            task, arguments, min(seconds, self.run.max_seconds), should_stop
        )
