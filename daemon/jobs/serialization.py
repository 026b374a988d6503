"""Pickles tasks and their results, so that a long schedule is packed and indexed only once.

Both sides remember the last few. A repair then finds the published version ready in the worker, and
returns as the few edits that it makes to it.
"""

import pickle
from collections import deque
from io import BytesIO
from typing import Any

from radshift.model.schedule import Assignment, Schedule

MIN_CACHED_ASSIGNMENTS = 2000
CACHE_SIZE = 8  # a version, and the year before it in quarters, with room to spare

_schedule_cache: deque[tuple[Schedule, bytes]] = deque(maxlen=CACHE_SIZE)


def serialize_value(value: object) -> bytes:
    """Return what `pickle.loads` reads back as this value."""
    buffer = BytesIO()
    _Pickler(buffer).dump(value)
    return buffer.getvalue()


class _Pickler(pickle.Pickler):
    def reducer_override(self, value: object) -> Any:
        if not isinstance(value, Schedule) or len(value.assignments) < MIN_CACHED_ASSIGNMENTS:
            return NotImplemented
        if value.base_and_difference:
            return _apply_edits, value.base_and_difference
        return _unpack_schedule, (_pack_schedule(value),)


def _pack_schedule(schedule: Schedule) -> bytes:
    for cached, packed in tuple(_schedule_cache):
        if cached is schedule:
            return packed
    _schedule_cache.append((schedule, packed := pickle.dumps(schedule)))
    return packed


def _unpack_schedule(packed: bytes) -> Schedule:
    for cached, cached_bytes in tuple(_schedule_cache):
        if cached_bytes == packed:
            return cached
    schedule: Schedule = pickle.loads(packed)
    _schedule_cache.append((schedule, packed))
    return schedule


def _apply_edits(original: Schedule, differing: frozenset[Assignment]) -> Schedule:
    return original.edited(add=differing - original.assignments, remove=differing)
