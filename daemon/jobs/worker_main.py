"""The worker process's main loop. It holds only caches, so it can be killed at any moment."""

import gc
import os
import pickle
import signal
import sys
import threading
import traceback
from contextlib import suppress
from multiprocessing.connection import Connection
from queue import SimpleQueue
from typing import Any

from radshift.daemon.jobs import serialization
from radshift.daemon.tasks.solving import warm_up_solvers
from radshift.model.solution import Budget


def serve_tasks(connection: Connection, *, loads_solvers: bool) -> None:
    """Runs each task that arrives, and sends back its progress and its result or traceback.

    An empty message asks the running task to stop with the best that it has.
    """
    calls: SimpleQueue[Any] = SimpleQueue()
    stop_requested = threading.Event()
    send_lock = threading.Lock()

    def receive_calls() -> None:
        with suppress(EOFError, OSError):
            while True:
                if call := connection.recv_bytes():
                    stop_requested.clear()
                    calls.put(call)
                else:
                    stop_requested.set()
        # The daemon is gone, perhaps by SIGKILL: no solver may be left running.
        os.killpg(0, signal.SIGKILL)

    def send_message(kind: str, value: object) -> None:
        with send_lock:
            connection.send_bytes(serialization.serialize_value((kind, value)))

    threading.Thread(target=receive_calls, daemon=True).start()
    if loads_solvers:
        warm_up_solvers()
    # A solve makes many tuples and few cycles: the collector need not look so often.
    gc.freeze()
    gc.set_threshold(50_000)
    while True:
        try:
            task, arguments, seconds = pickle.loads(calls.get())
            budget = Budget(
                seconds,
                on_progress=lambda best: send_message("progress", best),
                should_stop=stop_requested.is_set,
            )
            send_message("done", task(*arguments, budget))
        except Exception:
            send_message("failed", traceback.format_exc())


if __name__ == "__main__":
    os.nice(int(sys.argv[2]))
    serve_tasks(Connection(int(sys.argv[1])), loads_solvers=bool(sys.argv[3]))
