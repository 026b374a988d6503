"""A cache for values that are slow to compute, such as statistics and calendar feeds."""

from collections.abc import Callable
from typing import TypeVar, cast

T = TypeVar("T")


class StampedCache:
    """A cache with one value per key, stamped with the state that it was computed from."""

    def __init__(self) -> None:
        self._entries: dict[str, tuple[object, object]] = {}

    def get_or_compute(self, key: str, stamp: object, compute: Callable[[], T]) -> T:
        """Return the value of `key`, or call `compute` unless it is cached with this `stamp`."""
        entry = self._entries.get(key)
        if entry is None or entry[0] != stamp:
            entry = self._entries[key] = stamp, compute()
        return cast(T, entry[1])
