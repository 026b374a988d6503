"""The lock at which this process's writers queue. A user's command has priority."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

MAX_YIELD_SECONDS = 1.0  # a flood of priority work slows other writers but never starves them


class WriteLock:
    """A FIFO lock at which threads in a `prioritize_thread` block get a head start."""

    def __init__(self) -> None:
        self._condition = threading.Condition()
        self._is_held = False
        # with each waiter's effective arrival time
        self._waiting: dict[threading.Event, float] = {}
        self._priority_threads: list[int] = []  # the threads' identities
        self._last_commit_at = 0.0

    @contextmanager
    def prioritize_thread(self) -> Iterator[None]:
        """Give the current thread priority over other writers until the block ends."""
        with self._condition:
            self._priority_threads.append(threading.get_ident())
        try:
            yield
        finally:
            with self._condition:
                self._priority_threads.remove(threading.get_ident())
                if not self._priority_threads:
                    self._condition.notify_all()

    def yield_to_priority(self) -> None:
        """Block until no high-priority writer is active, for at most `MAX_YIELD_SECONDS`."""
        with self._condition:
            self._condition.wait_for(lambda: not self._priority_threads, MAX_YIELD_SECONDS)

    def acquire(self, timeout_seconds: float) -> bool:
        """Take the lock, or return False once no writer has committed for `timeout_seconds`.

        A queue that makes progress therefore never times out, however long it is.
        """
        queued_at, granted = time.monotonic(), threading.Event()
        with self._condition:
            if not self._is_held:
                self._is_held = True
                return True
            has_priority = threading.get_ident() in self._priority_threads
            self._waiting[granted] = queued_at if has_priority else queued_at + MAX_YIELD_SECONDS
        while (
            remaining_seconds := max(queued_at, self._last_commit_at)
            + timeout_seconds
            - time.monotonic()
        ) > 0:
            if granted.wait(remaining_seconds):
                return True
        with self._condition:
            return self._waiting.pop(granted, None) is None  # it may have been granted just now

    def release(self, *, committed: bool) -> None:
        """Hands the lock to whoever is next."""
        with self._condition:
            if committed:
                self._last_commit_at = time.monotonic()
            if self._waiting:
                granted = min(self._waiting, key=self._waiting.__getitem__)
                del self._waiting[granted]
                granted.set()
            else:
                self._is_held = False
