"""The stored form of a schedule: compressed JSON that names people by id and duties by key."""

import json
import zlib
from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import date, datetime, time
from typing import NamedTuple

from radshift.model.schedule import Assignment, Schedule, ShiftSegment, Slot

# characters; above this, default compression would delay a sick call
_FAST_COMPRESSION_MIN_LENGTH = 100_000


class VersionContent(NamedTuple):
    """What a version or a proposal stores."""

    schedule: Schedule
    missed: frozenset[Assignment] = frozenset()  # duties that absences have taken away


def pack_content(
    content: VersionContent, ids: Mapping[str, int], duty_keys: Mapping[str, str]
) -> bytes:
    """Return the stored form of a schedule. `ids` and `duty_keys` are by current name."""
    schedule = content.schedule

    def encode_assignments(assignments: Iterable[Assignment]) -> list[tuple[int, str, int]]:
        by_day, first = defaultdict(list), schedule.start.toordinal()
        for day, duty, person in assignments:
            by_day[day].append((day.toordinal() - first, duty_keys[duty], ids[person]))
        return [entry for day in sorted(by_day) for entry in sorted(by_day[day])]

    document: dict[str, object] = {
        "start": schedule.start.isoformat(),
        "end": schedule.end.isoformat(),
        "assignments": encode_assignments(schedule.assignments),
        "missed": encode_assignments(content.missed),
        "grid": sorted(
            ((day - schedule.start).days, scanner, f"{slot_time:%H:%M}", category)
            for day, scanner, slot_time, category in schedule.grid
        ),
    }
    if schedule.stints:
        document["stints"] = sorted(
            (
                (day - schedule.start).days,
                duty_keys[duty],
                ids[person],
                start.isoformat(),
                end.isoformat(),
            )
            for day, duty, person, start, end in schedule.stints
        )
    if schedule.unplanned:
        # The complement is stored, so that a duty that is added later is unplanned too.
        document["planned"] = [
            (
                (day - schedule.start).days,
                sorted(k for duty, k in duty_keys.items() if (day, duty) not in schedule.unplanned),
            )
            for day in sorted({day for day, _ in schedule.unplanned})
        ]
    text = json.dumps(document, separators=(",", ":"), check_circular=False)
    level = (
        zlib.Z_BEST_SPEED
        if len(text) > _FAST_COMPRESSION_MIN_LENGTH
        else zlib.Z_DEFAULT_COMPRESSION
    )
    return zlib.compress(text.encode(), level)


def unpack_content(
    data: bytes, names: Mapping[int, str], duty_names: Mapping[str, str]
) -> VersionContent:
    """Reads the stored form of a schedule, under the names that its people and duties have now."""
    document = json.loads(zlib.decompress(data))
    empty = Schedule(date.fromisoformat(document["start"]), date.fromisoformat(document["end"]))
    days = empty.days

    def decode_assignments(key: str) -> frozenset[Assignment]:
        return frozenset(
            Assignment(days[n], duty_names[duty], names[person])
            for n, duty, person in document[key]
        )

    grid = frozenset(
        Slot(days[n], scanner, time.fromisoformat(slot_time), category)
        for n, scanner, slot_time, category in document["grid"]
    )
    segments = frozenset(
        ShiftSegment(days[n], duty_names[duty], names[person], *map(datetime.fromisoformat, bounds))
        for n, duty, person, *bounds in document.get("stints", ())
    )
    unplanned = frozenset(
        (days[n], duty_names[key])
        for n, planned_keys in document.get("planned", ())
        for key in duty_names.keys() - planned_keys
    )
    assignments = decode_assignments("assignments")
    schedule = Schedule(empty.start, empty.end, assignments, grid, segments, unplanned)
    return VersionContent(schedule, decode_assignments("missed"))
