"""Merges adjacent slots into ranges, so that one message can describe them all."""

from collections.abc import Iterator, Mapping
from datetime import date, time
from typing import TypeVar

from radshift.model.department.calendar import format_day
from radshift.model.department.scanners import MriSettings
from radshift.model.department.shift_patterns import to_time
from radshift.model.rules.grid.presence import SlotKey

T = TypeVar("T")


def group_adjacent_slots(
    mri: MriSettings, values: Mapping[SlotKey, T]
) -> Iterator[tuple[list[SlotKey], T]]:
    """Yield each run of adjacent slots that have equal `values`, with that value."""
    run: list[SlotKey] = []
    for slot_key in sorted(values):
        if run and (slot_key != get_next_slot(mri, run[-1]) or values[slot_key] != values[run[0]]):
            yield run, values[run[0]]
            run = []
        run.append(slot_key)
    if run:
        yield run, values[run[0]]


def get_next_slot(mri: MriSettings, slot_key: SlotKey) -> SlotKey:
    """Return the slot after `slot_key` on the same scanner and day."""
    day, scanner, slot_time = slot_key
    return day, scanner, to_time(mri.get_slot_span(slot_time)[1])


def format_time_range(day: date, scanner: str, start: time, end: time) -> str:
    return f"{format_day(day)}, scanner {scanner}, {start:%H:%M} to {end:%H:%M}"


def format_slot_range(mri: MriSettings, run: list[SlotKey]) -> str:
    return format_time_range(*run[0], get_next_slot(mri, run[-1])[2])
