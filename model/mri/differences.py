"""The effect of a new schedule on the slots that patients have booked."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, time
from typing import Literal

from radshift.model.department import Department
from radshift.model.department.formatting import format_count
from radshift.model.rules.grid.presence import SlotKey, build_slot_staffing, count_slot_patients
from radshift.model.rules.grid.slot_ranges import (
    format_time_range,
    get_next_slot,
    group_adjacent_slots,
)
from radshift.model.schedule import Schedule


@dataclass(frozen=True)
class GridChange:
    """Adjacent slots of one scanner to which the same thing happens."""

    day: date
    scanner: str
    start: time
    end: time
    before: str | None
    after: str | None
    patient_count: float  # booked patients who lose their appointment

    @property
    def kind(self) -> Literal["closed", "changed", "slower", "opened"]:
        if self.before is None or self.after is None:
            return "opened" if self.before is None else "closed"
        return "slower" if self.before == self.after else "changed"

    @property
    def text(self) -> str:
        effect = {
            "closed": f"{self.before} closes",
            "changed": f"{self.before} becomes {self.after}",
            "slower": f"{self.before} runs with fewer technologists",
            "opened": f"{self.after} opens",
        }[self.kind]
        rounded_count = round(self.patient_count)
        count = (
            f"about {format_count(rounded_count, 'patient')}"
            if rounded_count
            else "under 1 patient"
        )
        location = format_time_range(self.day, self.scanner, self.start, self.end)
        return f"{location}: {effect} ({count})" if self.before else f"{location}: {effect}"


def list_grid_changes(
    department: Department, before: Schedule, after: Schedule
) -> list[GridChange]:
    """List the slots that close, open, change category or lose technologists, in order of time."""
    if (mri := department.mri) is None:
        return []
    old, new = ({slot[:3]: slot for slot in schedule.grid} for schedule in (before, after))
    old_staffing, new_staffing = build_slot_staffing(mri, before), build_slot_staffing(mri, after)
    transitions: dict[SlotKey, tuple[str | None, str | None]] = {}
    displaced: dict[SlotKey, float] = {}
    for key in old.keys() | new.keys():
        old_slot, new_slot = old.get(key), new.get(key)
        booked = count_slot_patients(mri, old_slot, old_staffing) if old_slot else 0
        retained = (
            count_slot_patients(mri, new_slot, new_staffing)
            if new_slot and new_slot == old_slot
            else 0
        )
        if old_slot != new_slot or retained < booked:
            transitions[key] = (
                old_slot.category if old_slot else None,
                new_slot.category if new_slot else None,
            )
            displaced[key] = (booked - retained) * (1 - mri.reserve)
    return [
        GridChange(
            *run[0],
            get_next_slot(mri, run[-1])[2],
            *transition,
            sum(map(displaced.__getitem__, run)),
        )
        for run, transition in group_adjacent_slots(mri, transitions)
    ]


def count_displaced_patients(changes: Iterable[GridChange]) -> int:
    """Estimate how many booked patients lose their appointment."""
    return round(sum(change.patient_count for change in changes))
