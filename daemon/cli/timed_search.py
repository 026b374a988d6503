"""Runs a search within the command's time limit, with a progress bar and Ctrl-C handling."""

import os
import signal
import sys
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import closing
from dataclasses import dataclass
from threading import Event
from time import monotonic
from typing import TypeVar

from radshift.daemon.cli.output.progress_bar import ProgressBar
from radshift.daemon.jit_warmup import compile_in_background
from radshift.model.engine.search.compilations import is_compiling
from radshift.model.problem import Problem
from radshift.model.solution import Budget, Status

T = TypeVar("T")

_REFRESH_SECONDS = 0.25
_COMPILING_NOTICE = (
    "The search for long rosters is compiled on its first use, which took longer than this run "
    "had. That finishes in the background: run this again in half a minute for a better plan."
)


@dataclass(frozen=True)
class TimeReserve:
    """The part of --seconds that is reserved to check and write the result, and to exit."""

    fixed_seconds: float = 0.3
    seconds_per_cell: float = 6e-5  # of the schedule's page, by person and by duty
    overrun_share: float = 0.02  # of the total time, for a solver that stops late
    max_overrun_seconds: float = 3
    min_search_seconds: float = 0.25  # lower bound, whatever is reserved

    def compute_seconds(self, total_seconds: float, cell_count: int) -> float:
        overrun_seconds = min(self.overrun_share * total_seconds, self.max_overrun_seconds)
        return self.fixed_seconds + self.seconds_per_cell * cell_count + overrun_seconds


_RESERVE = TimeReserve()


@dataclass(frozen=True)
class TimedSearch:
    """The time, seed and work that a command's options give its search."""

    started_at: float  # of the process, on the monotonic clock
    seconds: float
    seed: int = 0
    work: int | None = None

    @property
    def elapsed_seconds(self) -> float:
        return monotonic() - self.started_at

    def get_remaining_seconds(self, problem: Problem, result_count: int = 1) -> float:
        """Return the search time left, less a reserve for writing `result_count` results."""
        department = problem.department
        cell_count = (
            result_count * (len(department.people) + len(department.duties)) * len(problem.days)
        )
        reserve_seconds = _RESERVE.compute_seconds(self.seconds, cell_count)
        return max(
            self.seconds - reserve_seconds - self.elapsed_seconds, _RESERVE.min_search_seconds
        )

    def run(self, label: str, problem: Problem, task: Callable[[Budget], T]) -> T:
        """Run `task` with a budget and a progress bar, and return its result.

        It runs in a thread, because native solver code would block SIGINT handling in the main
        thread.
        """
        stop_event = Event()
        bar = ProgressBar(label, None if self.work else self.seconds)
        budget = Budget(
            self.get_remaining_seconds(problem),
            self.seed,
            self.work,
            bar.record_best,
            stop_event.is_set,
        )

        def handle_interrupt(*_: object) -> None:
            if stop_event.is_set():
                bar.close()
                os._exit(130)  # an orderly exit would wait for the solver
            stop_event.set()

        previous_handler = signal.signal(signal.SIGINT, handle_interrupt)
        try:
            with closing(bar), ThreadPoolExecutor(1) as pool:
                future = pool.submit(task, budget)
                while not wait([future], timeout=_REFRESH_SECONDS).done:
                    bar.refresh(self.elapsed_seconds, is_stopping=stop_event.is_set())
        finally:
            signal.signal(signal.SIGINT, previous_handler)
        if is_compiling():
            compile_in_background()  # otherwise short runs would never finish compiling
        return future.result()


def warn_if_compiling(statuses: Iterable[Status]) -> None:
    """Warn that the compiled search was unavailable, unless all `statuses` are proven."""
    if is_compiling() and not set(statuses) <= {Status.OPTIMAL, Status.INFEASIBLE}:
        print(_COMPILING_NOTICE, file=sys.stderr)
