"""Runs several methods on one problem at the same time: a parallel algorithm portfolio."""

from collections.abc import Callable
from threading import Thread
from time import monotonic

from radshift.model.engine.deadline import Deadline

_POLL_SECONDS = 0.05


class Portfolio:
    """Worker threads that stop together. HiGHS and the compiled searches both release the GIL.

    Workers watch `deadline`, which is also over once one of them fails or `stop` is called.
    """

    def __init__(self, deadline: Deadline):
        self.deadline = deadline.with_stop_condition(lambda: self._is_stopped)
        self._is_stopped = False
        self._workers: list[Thread] = []
        self._failures: list[Exception] = []

    def start_worker(self, task: Callable[[], object]) -> None:
        """Run `task` in a new thread. `finish` re-raises any exception from it."""

        def run_task() -> None:
            try:
                task()
            except Exception as failure:
                self._failures.append(failure)
                self.stop()

        self._workers.append(Thread(target=run_task, daemon=True))
        self._workers[-1].start()

    def stop(self) -> None:
        self._is_stopped = True

    def wait(self, deadline: Deadline) -> None:
        """Block until every worker has returned, or until this deadline."""
        for worker in self._workers:
            while worker.is_alive() and not deadline.is_expired():
                worker.join(min(_POLL_SECONDS, deadline.remaining_seconds))

    def finish(self, grace_seconds: float = 0, worker_count: int = 1) -> None:
        """Wait for the deadline, then up to `grace_seconds` for the first `worker_count` workers.

        A worker that is still compiling, or deep in a relaxation, is left behind.
        """
        self.wait(self.deadline)
        self.stop()
        end = monotonic() + grace_seconds
        for worker in self._workers[:worker_count]:
            worker.join(max(end - monotonic(), 0))
        if self._failures:
            raise self._failures[0]
