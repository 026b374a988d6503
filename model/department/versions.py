"""Effective-dated values: a step function from days to values."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import groupby
from typing import Generic, TypeVar

T = TypeVar("T")


@dataclass(frozen=True)
class Versioned(Generic[T]):
    """A value that changes on each of the sorted `boundaries`.

    `values[0]` holds before the first boundary, and `values[i + 1]` from `boundaries[i]` on.
    """

    boundaries: tuple[date, ...]
    values: tuple[T, ...]

    @staticmethod
    def from_changes(changes: Iterable[tuple[date, T]]) -> "Versioned[T]":
        """Build from `(first day, value)` pairs. The first value also holds on all earlier days.

        A pair overrides the earlier pairs from its day on. Equal adjacent values are merged.
        """
        steps: list[tuple[date, T]] = []
        for day, value in changes:
            while steps and steps[-1][0] >= day:
                steps.pop()
            if not steps or steps[-1][1] != value:
                steps.append((day, value))
        return Versioned(tuple(day for day, _ in steps[1:]), tuple(value for _, value in steps))

    def get_value(self, day: date) -> T:
        """Return the value in force on `day`."""
        return self.values[bisect_right(self.boundaries, day)]

    def list_changes(self, first_day: date = date.min) -> list[tuple[date, T]]:
        """Return the `(first day, value)` pairs from `first_day` on, starting with that day."""
        index = bisect_right(self.boundaries, first_day)
        return list(zip((first_day, *self.boundaries[index:]), self.values[index:], strict=True))

    def map_values(self, transform: Callable[[T], T]) -> "Versioned[T]":
        """Return a copy with `transform` applied to each value."""
        return Versioned.from_changes((day, transform(value)) for day, value in self.list_changes())

    def split_days(self, days: Sequence[date]) -> Iterator[tuple[T, list[date]]]:
        """Yield each value in force on the sorted `days`, with the days on which it is."""
        for run in split_at_boundaries(days, self.boundaries):
            yield self.get_value(run[0]), run


def split_at_boundaries(days: Sequence[date], boundaries: Sequence[date]) -> list[list[date]]:
    """Split the sorted `days` into runs. Each of the sorted `boundaries` starts a new run."""
    if not days or bisect_right(boundaries, days[0]) == bisect_right(boundaries, days[-1]):
        return [list(days)] if days else []
    return [list(run) for _, run in groupby(days, lambda day: bisect_right(boundaries, day))]
