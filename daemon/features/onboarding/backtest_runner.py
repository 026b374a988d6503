"""Runs the set-up's backtest in the background, and reports its progress."""

import logging
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from radshift.config.errors import InvalidInputError
from radshift.config.folder import DepartmentConfig
from radshift.config.inference.backtest import Backtest, build_backtest
from radshift.config.inference.history import History
from radshift.model.analysis.similarity import Similarity, compute_similarity
from radshift.model.solution import Progress
from radshift.model.solve import solve

log = logging.getLogger(__name__)

BACKTEST_SECONDS = 20

# Runs a task with its arguments and time limit in a worker process, and reports progress.
RunTask = Callable[
    [Callable[..., Any], tuple[Any, ...], float, Callable[[Progress | None], bool]], Any
]


class _CancelledError(Exception):
    """Ends the solve of a backtest that is no longer needed."""


@dataclass
class BacktestRun:
    """One backtest of `history`, which has ended once it has a `similarity` or an `error`."""

    history: History
    backtest: Backtest | None = None
    similarity: Similarity | None = None
    error: str = ""
    is_cancelled: bool = False
    started_at: float = field(default_factory=time.monotonic)

    @property
    def percent_done(self) -> int:
        return min(round(100 * (time.monotonic() - self.started_at) / BACKTEST_SECONDS), 99)


class BacktestRunner:
    """Keeps at most one backtest, whose solve is given to `run_task`."""

    def __init__(self, run_task: RunTask) -> None:
        self._run_task = run_task
        self._run: BacktestRun | None = None

    def ensure_started(self, config: DepartmentConfig, history: History) -> BacktestRun:
        """Return the backtest of `history`, and start it in place of any other."""
        if self._run is None or self._run.history is not history:
            self.cancel_run()
            self._run = BacktestRun(history)
            threading.Thread(
                target=self._execute_run, args=(self._run, config), name="backtest", daemon=True
            ).start()
        return self._run

    def cancel_run(self) -> None:
        if self._run:
            self._run.is_cancelled = True
        self._run = None

    def _execute_run(self, run: BacktestRun, config: DepartmentConfig) -> None:
        def raise_if_cancelled(_: Progress | None) -> bool:
            if run.is_cancelled:
                raise _CancelledError
            return False

        try:
            backtest = run.backtest = build_backtest(config, run.history, None, True)
            raise_if_cancelled(None)
            problem = backtest.problem
            plan = self._run_task(solve, (problem,), BACKTEST_SECONDS, raise_if_cancelled).schedule
            if plan is None:
                run.error = f"No plan was found in {BACKTEST_SECONDS} s."
                return
            run.similarity = compute_similarity(
                plan,
                backtest.actual_schedule,
                backtest.training_schedule,
                backtest.staff,
                problem.department.calendar,
            )
        except InvalidInputError as error:
            run.error = str(error)
        except Exception:
            if not run.is_cancelled:
                log.exception("the backtest failed")
            run.error = "The backtest failed. The daemon's log says why."
