"""Runs the queued jobs.

A job leaves its queue in the transaction that stores its result, so a crash loses none.
"""

import logging
import threading
import time
from collections.abc import Callable, Collection, Sequence
from functools import partial

from sqlalchemy import select

from radshift.daemon.core.factory import UnitOfWorkFactory
from radshift.daemon.core.job_attempt import (
    Download,
    JobAttempt,
    JobCancelledError,
)
from radshift.daemon.core.jobs import JobQueue, JobRun, QueuedJob
from radshift.daemon.core.registry import FeatureRegistry
from radshift.daemon.jobs.scheduling_policy import EarliestDeadline, RoundRobin
from radshift.daemon.jobs.workers import Worker
from radshift.model.solution import Progress
from radshift.storage.database import DatabaseUnavailableError
from radshift.storage.tables import JobRow

log = logging.getLogger(__name__)

MAX_ATTEMPTS = 2
POLL_SECONDS = 1.0  # another process may queue a job, and can't wake this one
SCALE_UP_DELAY_SECONDS = (
    0.3  # most repairs end sooner, and a new process takes longer than that to start
)


class JobRunner:
    """The thread that assigns one queue's jobs to its workers, each on its own thread."""

    def __init__(
        self,
        queue: JobQueue,
        uow_factory: UnitOfWorkFactory,
        department_keys: Collection[str],
        workers: Sequence[Worker],
        download: Download,
        registry: FeatureRegistry,
    ) -> None:
        self._registry = registry
        self._queue, self._uow_factory, self._department_keys = (
            queue,
            uow_factory,
            frozenset(department_keys),
        )
        self._workers, self._download = workers, download
        is_plan_queue = queue == JobQueue.PLAN
        self._policy = (
            EarliestDeadline(uow_factory, len(workers)) if is_plan_queue else RoundRobin()
        )
        # The run of each busy worker, or None while its process starts.
        self._busy_workers: dict[Worker, JobRun | None] = {}
        self._worker_released = threading.Condition()
        self._saturated_since: float | None = None  # since when a job has found no free worker
        self._wakeup = threading.Event()
        self._stopping = threading.Event()
        self.thread = threading.Thread(target=self._run_loop, name=f"{queue} jobs", daemon=True)
        uow_factory.database.add_insert_listener(JobRow, self._on_new_job)

    def stop(self) -> None:
        """Cancel the running jobs. `thread` ends once they have released their workers."""
        self._stopping.set()
        self._wakeup.set()

    def _on_new_job(self, row: JobRow) -> None:
        if row.queue_name == self._queue:
            self._wakeup.set()

    def _run_loop(self) -> None:
        while not self._stopping.is_set():
            self._wakeup.clear()
            self._run_and_log_errors(self._assign_jobs)
            self._wakeup.wait(SCALE_UP_DELAY_SECONDS if self._saturated_since else POLL_SECONDS)
        with self._worker_released:
            self._worker_released.wait_for(lambda: not self._busy_workers)

    def _assign_jobs(self) -> None:
        """Gives each free worker a job, and starts another worker if jobs are left waiting."""
        # Noted before the queue is read, or a job that ended in between would run twice.
        busy = self._busy_workers.copy()
        running = [run for run in busy.values() if run]
        idle_workers = [worker for worker in self._workers if worker not in busy]
        queue = self._load_queue()
        self._policy.observe_queue(queue)
        while job := self._policy.select_next_job(queue, running):
            worker = next((w for w in idle_workers if w.pid or w is self._workers[0]), None)
            if worker is None:
                self._policy.preempt_for_job(job, running)
                self._scale_up(idle_workers, is_scaling_up=None in busy.values())
                return
            idle_workers.remove(worker)
            running.append(run := self._policy.start_run(job, queue, running))
            self._start_worker_thread(worker, run, partial(self._load_and_run_job, worker, run))
        self._saturated_since = None
        for worker in idle_workers:
            worker.handle_idle()

    def _scale_up(self, stopped_workers: Sequence[Worker], *, is_scaling_up: bool) -> None:
        """Start one more worker. It gets no job until ready, as another may be free sooner."""
        self._saturated_since = self._saturated_since or time.monotonic()
        if (
            stopped_workers
            and not is_scaling_up
            and time.monotonic() - self._saturated_since >= SCALE_UP_DELAY_SECONDS
        ):
            self._start_worker_thread(
                stopped_workers[0],
                None,
                partial(stopped_workers[0].start, self._cancel_if_stopping),
            )

    def _cancel_if_stopping(self, _: Progress | None) -> bool:
        if self._stopping.is_set():
            raise JobCancelledError
        return False

    def _start_worker_thread(
        self, worker: Worker, run: JobRun | None, action: Callable[[], None]
    ) -> None:
        """Run `action` in a new thread, and mark `worker` as busy with `run` until it ends."""

        def run_action() -> None:
            self._run_and_log_errors(action)
            with self._worker_released:
                del self._busy_workers[worker]
                self._worker_released.notify()
            self._wakeup.set()

        with self._worker_released:
            threading.Thread(target=run_action, name=f"{self._queue} job", daemon=True).start()
            self._busy_workers[worker] = run

    def _run_and_log_errors(self, action: Callable[[], None]) -> None:
        try:
            action()
        except JobCancelledError:
            pass
        except DatabaseUnavailableError as error:
            log.warning("%s jobs wait for the database: %s", self._queue, error)
            self._stopping.wait(POLL_SECONDS)
        except Exception:
            log.exception("%s jobs can't go on just now", self._queue)
            self._stopping.wait(POLL_SECONDS)

    def _load_queue(self) -> list[QueuedJob]:
        query = select(JobRow.id, JobRow.department, JobRow.subject).order_by(JobRow.id)
        with self._uow_factory.database.begin_read() as session:
            rows = session.execute(query.where(JobRow.queue_name == self._queue))
            return [QueuedJob(*row) for row in rows if row.department in self._department_keys]

    def _load_and_run_job(self, worker: Worker, run: JobRun) -> None:
        with self._uow_factory.database.begin_read() as session:
            row = session.get(JobRow, run.job.id)
        if row:
            self._run_attempt(
                JobAttempt(self._uow_factory, row, worker, run, self._stopping, self._download)
            )

    def _run_attempt(self, attempt: JobAttempt) -> None:
        """Run the job of `attempt`, or its failure handler after `MAX_ATTEMPTS`."""
        row = attempt.row
        try:
            with self._uow_factory.begin_read(row.department) as uow:
                job = self._registry.load_job(uow, row)
            if row.attempts < MAX_ATTEMPTS:
                self._registry.run_job(job, attempt)
            else:
                with attempt.begin_final_write() as uow:
                    self._registry.handle_job_failure(job, uow)
        except (JobCancelledError, DatabaseUnavailableError):
            raise
        except Exception:
            if self._stopping.is_set():  # its process was killed under it; the next start resumes
                raise JobCancelledError from None
            log.exception("job %d (%s) of %s failed", row.id, row.kind, row.department)
            with attempt.begin_write() as uow:
                if row.attempts < MAX_ATTEMPTS:
                    uow.records.get_required(JobRow, row.id).attempts += 1
                else:  # the failure handler failed too, and the job must not block its queue
                    uow.records.delete(JobRow, JobRow.id == row.id)
