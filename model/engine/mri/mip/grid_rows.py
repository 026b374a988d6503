"""Adds the appointment grid of some scanner-days to a MIP that says who is at them."""

from typing import NamedTuple

import numpy as np

from radshift.model.engine.mip.model import MipModel
from radshift.model.engine.mri.scanner_arrays import ScannerArrays
from radshift.model.engine.mri.slot_tables import EMPTY
from radshift.model.rules.formulation.linear import Bools, Ints
from radshift.model.rules.grid.rules import get_demand_level
from radshift.model.score import Level


class ScannerDays(NamedTuple):
    """The scanner-days of a MIP. For a bound, one stands for all the `copies` that are alike."""

    offered: Bools  # scanner-days by slots by categories
    period: Ints
    copies: Ints
    capacity: Ints  # scanner-days by slots: how many may be there
    fixed_present: Ints  # and how many are fixed there
    fixed_skilled: Ints  # of those, how many count for each category


class StaffingVariables(NamedTuple):
    """Variables that each put people with some skills on an option at a scanner-day."""

    scanner_day: Ints  # a position in the ScannerDays
    option: Ints
    skilled: Bools  # variables by categories
    variable: Ints


class GridConstraints:
    """A variable for each way to fill a slot, with its value and the staff that it requires.

    `scanner_day`, `slot` and `category` say what each of `variable` fills. `scanner_day` is an
    index into `days`.
    """

    def __init__(
        self,
        model: MipModel,
        scanners: ScannerArrays,
        days: ScannerDays,
        staffing: StaffingVariables,
        by_staff_count: bool = True,
    ):
        """Without `by_staff_count`, a slot's value ignores its staff: a much smaller MIP."""
        self._model, self._scanners, self._days, self._staffing = model, scanners, days, staffing
        extra = np.arange(scanners.max_staff + 1) - scanners.required_staff[:, None]
        sizes = extra >= 0 if by_staff_count else extra == 0
        scanner_day, slot, category, staff_count = np.nonzero(days.offered[..., None] & sizes)
        # One category for one person comes out whole by itself.
        integer = (
            by_staff_count | (staff_count > 1) | (days.offered.sum(axis=2)[scanner_day, slot] > 1)
        )
        variable = model.add_variables(len(scanner_day), days.copies[scanner_day], integer)
        self.scanner_day, self.slot, self.category, self.variable = (
            scanner_day,
            slot,
            category,
            variable,
        )
        model.add_costs(Level.COST, variable, -scanners.slot_values[category, staff_count])
        shape = days.fixed_present.shape
        single_fill_rows = model.add_rows(shape, high=days.copies[:, None])
        model.add_entries(single_fill_rows[scanner_day, slot], variable)

        present = model.add_variables(shape, days.capacity)
        counted = model.add_rows(shape, -days.fixed_present, -days.fixed_present)
        model.add_entries(counted, present, -1)
        self._add_attendance(counted, staffing)
        staffed = model.add_rows(shape, low=0)
        model.add_entries(staffed, present)
        model.add_entries(staffed[scanner_day, slot], variable, -staff_count)

        for kind in np.flatnonzero(scanners.needs_skill):
            offered, in_category = days.offered[..., kind], category == kind
            rows = np.full(shape, -1)
            rows[offered] = model.add_rows(
                offered.sum(), low=-days.fixed_skilled[..., kind][offered]
            )
            model.add_entries(
                rows[scanner_day[in_category], slot[in_category]],
                variable[in_category],
                -scanners.required_staff[kind],
            )
            useful = staffing.skilled[:, kind] & offered[staffing.scanner_day].any(axis=1)
            self._add_attendance(rows, StaffingVariables._make(part[useful] for part in staffing))

    def add_demand(self, required: Ints) -> None:
        """Charge for each slot short of `required`, which is by period and category."""
        model = self._model
        rows, shortfall = (
            model.add_rows(required.shape, low=required),
            model.add_variables(required.shape),
        )
        model.add_entries(rows[self._days.period[self.scanner_day], self.category], self.variable)
        model.add_entries(rows, shortfall)
        model.add_costs(get_demand_level(self._scanners.problem), shortfall, 1)

    def add_category_changes(self, fixed: Ints) -> None:
        """Charge for changes of category, with a row for each against all others in the next slot.

        `fixed` has the slots that may not change. Beside one, a change is a plain cost.
        """
        model, offered, cost = self._model, self._days.offered, self._scanners.change_cost
        scanner_day, slot, category, variable = (
            self.scanner_day,
            self.slot,
            self.category,
            self.variable,
        )
        padded = np.pad(fixed, ((0, 0), (1, 1)), constant_values=EMPTY)
        for adjacent in (padded[scanner_day, slot], padded[scanner_day, slot + 2]):
            model.add_costs(
                Level.COST, variable[(adjacent != EMPTY) & (adjacent != category)], cost
            )
        other_category_counts = offered[:, 1:].sum(axis=2, keepdims=True) - offered[:, 1:]
        can_change = np.pad(offered[:, :-1] & (other_category_counts > 0), ((0, 0), (0, 1), (0, 0)))
        rows = np.full(offered.shape, -1)
        rows[can_change] = model.add_rows(can_change.sum(), high=1)
        model.add_entries(rows[scanner_day, slot, category], variable)
        is_other_category = np.arange(offered.shape[2]) != category[:, None]
        # The last slot has no rows, so the first slot's look back finds none.
        model.add_entries(
            np.where(is_other_category, rows[scanner_day, slot - 1], -1), variable[:, None]
        )
        boundary_rows = rows[can_change.any(axis=2)]
        changes = model.add_variables(len(boundary_rows), 1)
        model.add_entries(boundary_rows, changes[:, None], -1)
        model.add_costs(Level.COST, changes, cost)

    def add_long_slots(self, joined: Bools) -> None:
        """Give each `joined` slot, by scanner-day and slot, the category of the previous slot."""
        model, rows = self._model, np.full(self._days.offered.shape, -1)
        rows[joined] = model.add_rows(rows[joined].shape, 0, 0)
        model.add_entries(rows[self.scanner_day, self.slot, self.category], self.variable)
        next_rows = np.roll(rows, -1, axis=1)  # the first slot is joined to none
        model.add_entries(next_rows[self.scanner_day, self.slot, self.category], self.variable, -1)

    def limit_running(self, is_limited: Bools, max_running: int) -> None:
        """Allow a filled slot on at most `max_running` of the scanner-days `is_limited`, with
        copies.
        """
        model = self._model
        runs = model.add_variables(int(is_limited.sum()), self._days.copies[is_limited], True)
        model.add_entries(model.add_rows(1, high=max_running), runs)
        linking_rows = np.full(self._days.fixed_present.shape, -1)
        linking_rows[is_limited] = model.add_rows(linking_rows[is_limited].shape, high=0)
        model.add_entries(linking_rows[self.scanner_day, self.slot], self.variable)
        model.add_entries(linking_rows[is_limited], runs[:, None], -1)

    def add_rounding_cuts(self) -> None:
        """Tighten the relaxation with a mixed-integer rounding cut for each scanner-day.

        Where two people fill 26 of 33 slots, a third adds 7, and half a third only half of that.
        """
        model, days, staffing = self._model, self._days, self._staffing
        max_shift_slots = max(int(self._scanners.covers.sum(axis=1).max()), 1)
        full, rest = np.divmod(days.offered.any(axis=2).sum(axis=1), max_shift_slots)
        upper_bounds = days.copies * full * (max_shift_slots - rest) + days.fixed_present.sum(
            axis=1
        )
        rows = model.add_rows(len(upper_bounds), high=upper_bounds)
        model.add_entries(rows[self.scanner_day], self.variable)
        model.add_entries(
            rows[staffing.scanner_day], staffing.variable, -rest[staffing.scanner_day]
        )

    def _add_attendance(self, rows: Ints, staffing: StaffingVariables) -> None:
        """Add `staffing` to the row of each scanner-day and slot, via a total per option."""
        model, covers = self._model, self._scanners.covers
        keys, key = np.unique(
            staffing.scanner_day * len(covers) + staffing.option, return_inverse=True
        )
        scanner_day, option = np.divmod(keys, len(covers))
        totals, sums = model.add_variables(len(keys)), model.add_rows(len(keys), 0, 0)
        model.add_entries(sums, totals, -1)
        model.add_entries(sums[key], staffing.variable)
        total, slot = np.nonzero(covers[option])
        model.add_entries(rows[scanner_day[total], slot], totals[total])
