import threading
import time
from contextlib import nullcontext

import pytest

from radshift.storage import write_lock
from radshift.storage.write_lock import WriteLock


class WriterQueue:
    """Writers who line up, one after another, at a lock that the test holds."""

    def __init__(self):
        self.lock, self.served, self.threads = WriteLock(), [], []
        assert self.lock.acquire(0)

    def add_writer(
        self, writer_name, *, urgent=False, timeout_seconds=60, work=lambda: None, committed=True
    ):
        def write():
            with self.lock.prioritize_thread() if urgent else nullcontext():
                if self.lock.acquire(timeout_seconds):
                    self.served.append(writer_name)
                    work()
                    self.lock.release(committed=committed)

        self.threads.append(thread := threading.Thread(target=write))
        thread.start()
        while len(self.lock._waiting) < len(self.threads):
            time.sleep(0.001)

    def run_writers(self):
        self.lock.release(committed=True)
        for thread in self.threads:
            thread.join()
        return self.served


@pytest.mark.parametrize(
    ("courtesy", "order"),
    [(30, ["call 1", "call 2", "job 1", "job 2"]), (0, ["job 1", "call 1", "job 2", "call 2"])],
)
def test_urgent_writers_go_first_until_others_have_waited_long_enough(monkeypatch, courtesy, order):
    monkeypatch.setattr(write_lock, "MAX_YIELD_SECONDS", courtesy)
    queue = WriterQueue()
    for writer_name in "job 1", "call 1", "job 2", "call 2":
        queue.add_writer(writer_name, urgent=writer_name.startswith("call"))
    assert queue.run_writers() == order


@pytest.mark.parametrize(("committed", "served"), [(True, [1, 2, 3, "last"]), (False, [1, 2, 3])])
def test_writer_times_out_only_if_the_queue_commits_nothing(monkeypatch, committed, served):
    clock = type("Clock", (), {"now": 0.0, "monotonic": lambda self: self.now})()
    monkeypatch.setattr(write_lock, "time", clock)

    def work():
        clock.now += 0.008
        time.sleep(0.02)

    queue = WriterQueue()
    for writer_name in 1, 2, 3:
        queue.add_writer(writer_name, work=work, committed=committed)
    queue.add_writer("last", timeout_seconds=0.01, work=work)
    assert queue.run_writers() == served


def test_acquire_times_out():
    lock = WriteLock()
    assert lock.acquire(0)
    assert not lock.acquire(0.01)
    lock.release(committed=True)
    assert lock.acquire(0)
