"""The deadline of a running solve."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import count
from math import inf
from time import monotonic

from radshift.model.solution import Budget


@dataclass(frozen=True)
class Deadline:
    """The end of a solve: a monotonic time, a number of steps, or a stop request."""

    start_time: float
    end_time: float
    seed: int = 0
    work_limit: int | None = None  # steps of a search, or nodes of branch and bound
    should_stop: Callable[[], bool] = lambda: False
    tie_seconds: float = inf

    @staticmethod
    def from_budget(budget: Budget) -> Deadline:
        """Start a budget's clock."""
        now = monotonic()
        end_time = inf if budget.work else now + budget.seconds
        return Deadline(
            now, end_time, budget.seed, budget.work, budget.should_stop, budget.tie_seconds
        )

    @property
    def remaining_seconds(self) -> float:
        return max(self.end_time - monotonic(), 0)

    @property
    def elapsed_seconds(self) -> float:
        return monotonic() - self.start_time

    def is_expired(self) -> bool:
        return monotonic() >= self.end_time or self.should_stop()

    def iterate_progress(self, step_count: int | None = None) -> Iterator[float]:
        """Yield the fraction, from 0 to 1, of the time or of `step_count` used before each step."""
        step_count, start_time, seconds = (
            step_count or self.work_limit,
            monotonic(),
            self.remaining_seconds,
        )
        for step in count():
            progress = max(step / (step_count or inf), (monotonic() - start_time) / (seconds or 1))
            if progress >= 1 or self.is_expired():
                return
            yield progress

    def to_budget(self, part_count: float = 1, seed_offset: int = 0) -> Budget:
        """Return a budget of 1 / `part_count` of the remaining time, without progress reports."""
        return Budget(
            self.remaining_seconds / part_count,
            self.seed + seed_offset,
            self.work_limit,
            should_stop=self.should_stop,
        )

    def with_stop_condition(self, condition: Callable[[], bool]) -> Deadline:
        """Return a deadline that also expires as soon as `condition` returns True."""
        return replace(self, should_stop=lambda: self.should_stop() or condition())

    def with_timeout(self, seconds: float) -> Deadline:
        """Return a deadline at most `seconds` away. Under a work limit, `seconds` is ignored."""
        return (
            self
            if self.work_limit
            else replace(self, end_time=min(self.end_time, monotonic() + seconds))
        )

    def with_time_share(self, share: float) -> Deadline:
        """Return a deadline after the fraction `share`, from 0 to 1, of the remaining time."""
        return self.with_timeout(self.remaining_seconds * share)
