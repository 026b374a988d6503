"""Tabulates a problem's MRI settings by day, scanner and slot."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from radshift.model.problem import Problem, RepairTarget, get_mri_settings
from radshift.model.rules.formulation.linear import Bools, Ints
from radshift.model.rules.grid.presence import (
    CROWDING,
    build_slot_staffing,
    is_slot_frozen,
    remove_unworkable_assignments,
)
from radshift.model.schedule import Slot

EMPTY = -1


def tabulate_grid(problem: Problem, filled: Iterable[Slot]) -> Ints:
    """Tabulate categories by day, scanner and slot, dropping what the settings do not know."""
    mri = get_mri_settings(problem)
    days = {day: column for column, day in enumerate(problem.horizon.days)}
    scanners = {scanner.name: index for index, scanner in enumerate(mri.scanners)}
    slots = {slot_time: index for index, slot_time in enumerate(mri.slot_times)}
    kinds = {name: index for index, name in enumerate(mri.categories_by_name)}
    grid = np.full((len(days), len(scanners), len(slots)), EMPTY)
    for day, scanner, slot_time, kind in filled:
        if day in days and scanner in scanners and slot_time in slots:
            grid[days[day], scanners[scanner], slots[slot_time]] = kinds.get(kind, EMPTY)
    return grid


def count_filled_slots(grid: Ints, period: Ints, template: Ints) -> Ints:
    """Count the filled slots by period and category."""
    counts, filled = np.zeros_like(template), grid != EMPTY
    np.add.at(counts, (period[np.nonzero(filled)[0]], grid[filled]), 1)
    return counts


def find_unworkable_cells(problem: Problem) -> Bools:
    """Return, by person and day, whether they keep a duty that they can't work."""
    stale = {(name, day) for day, _, name in problem.stale}
    people = problem.department.people_by_name
    return np.array([[(name, day) in stale for day in problem.horizon.days] for name in people])


def compute_capacity(problem: Problem) -> Ints:
    """Return each slot's maximum staff. A repair may keep an excess that predates its event."""
    mri = get_mri_settings(problem)
    scanners = [scanner.name for scanner in mri.scanners]
    capacity = np.full(
        (len(problem.horizon.days), len(scanners), len(mri.slot_times)), mri.most_at_scanner
    )
    staff_by_slot = (
        build_slot_staffing(mri, remove_unworkable_assignments(problem, problem.repair.baseline))
        if problem.is_repair
        else {}
    )
    for (day, scanner, slot_time), staff in staff_by_slot.items():
        is_preexisting = (
            is_slot_frozen(problem, day, slot_time)
            or RepairTarget(CROWDING, scanner, day) not in problem.repair_targets
        )
        if len(staff) > mri.most_at_scanner and is_preexisting:
            index = (
                problem.horizon.days.index(day),
                scanners.index(scanner),
                mri.slot_times.index(slot_time),
            )
            capacity[index] = len(staff)
    return capacity


def find_open_slots(problem: Problem) -> Bools:
    """Return, by day, scanner and slot, whether it is neither closed nor over."""
    mri = get_mri_settings(problem)
    closed = np.ones(
        (len(problem.horizon.days), len(mri.scanners), len(mri.slot_times)), dtype=bool
    )
    for column, day in enumerate(problem.days, problem.horizon.days.index(problem.start)):
        for row, scanner in enumerate(mri.scanners):
            closed[column, row] = [
                mri.is_closed(problem.horizon, scanner.name, day, t) for t in mri.slot_times
            ]
        closed[column] |= [is_slot_frozen(problem, day, slot_time) for slot_time in mri.slot_times]
    return ~closed


def find_joined_slots(problem: Problem) -> Bools:
    """Return, by day, scanner and slot, whether it ends a long slot of which nothing is over."""
    mri = get_mri_settings(problem)
    is_continuation = [
        [mri.get_scanner_slot_span(s.name, t)[0] < mri.get_slot_span(t)[0] for t in mri.slot_times]
        for s in mri.scanners
    ]
    is_future = [
        [not is_slot_frozen(problem, day, slot_time) for slot_time in mri.slot_times]
        for day in problem.horizon.days
    ]
    joined: Bools = np.array(is_continuation) & np.roll(is_future, 1, axis=1)[:, None]
    return joined


def find_offered_slots(problem: Problem) -> Bools:
    """Return, by day, scanner, slot and category, whether that category may run there."""
    mri = get_mri_settings(problem)
    is_supported = np.array([[s.name in c.scanners for c in mri.categories] for s in mri.scanners])
    by_length = {scanner.slot_minutes: scanner.name for scanner in mri.scanners}
    selectors = {window.days for category in mri.categories for window in category.when}
    kinds = [
        tuple(problem.horizon.matches_day(days, day) for days in selectors)
        for day in problem.horizon.days
    ]
    # One day stands for all of its kind.
    example_days = dict(zip(kinds, problem.horizon.days, strict=True))

    def tabulate_by_day(scanner: str) -> list[list[list[bool]]]:
        tables = {
            kind: [
                [
                    mri.is_offered(problem.horizon, c, day, scanner, slot_time)
                    for c in mri.categories
                ]
                for slot_time in mri.slot_times
            ]
            for kind, day in example_days.items()
        }
        return [tables[kind] for kind in kinds]

    tables_by_length = {length: tabulate_by_day(name) for length, name in by_length.items()}
    in_time = np.stack([tables_by_length[scanner.slot_minutes] for scanner in mri.scanners], axis=1)
    offered: Bools = find_open_slots(problem)[..., None] & is_supported[:, None, :] & in_time
    return offered
