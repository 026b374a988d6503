"""The MIP of one step of large neighbourhood search on a roster with a grid."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from radshift.model.engine.deadline import Deadline
from radshift.model.engine.mip.backends import Emphasis, MipTask, create_mip_backend
from radshift.model.engine.mip.lexicographic import LexicographicParams, minimise_levels
from radshift.model.engine.mip.model import SEPARATE_LEVELS, MipModel, WeightedLevels
from radshift.model.engine.mri.mip.grid_rows import GridConstraints, ScannerDays, StaffingVariables
from radshift.model.engine.mri.mip.roster_rows import add_roster_constraints
from radshift.model.engine.mri.roster_options import RosterOptions
from radshift.model.engine.mri.scanner_arrays import GridSolution, ScannerArrays
from radshift.model.engine.mri.slot_tables import EMPTY
from radshift.model.rules.formulation.linear import Bools, Ints
from radshift.model.score import Level
from radshift.model.solution import Status


@dataclass(frozen=True)
class NeighbourhoodParams:
    """Limits on the MIP of one neighbourhood."""

    max_nodes: int = 200  # of branch and bound, under a work limit
    level_share: float = 0.7  # of the time left, for each objective but the last


PARAMS = NeighbourhoodParams()


class NeighbourhoodMip:
    """Frees some options of some cells, and the grid of the scanner-days that they touch."""

    def __init__(
        self,
        options: RosterOptions,
        scanners: ScannerArrays,
        solution: GridSolution,
        is_open: Bools,
        offered: Bools,
        extra_scanner_days: Bools | None = None,
        *,
        booked: Ints | None = None,
        has_full_objective: bool = True,
        objectives: Sequence[WeightedLevels] = SEPARATE_LEVELS,
    ):
        """Build the MIP around `solution`.

        `is_open` is shaped like `options.allowed`, and `offered` like `scanners.offered`.
        `extra_scanner_days` adds scanner-days that no open cell touches. `booked` is the published
        grid. Without `has_full_objective`, staff counts, category changes and minimum hours are
        omitted.
        """
        model = MipModel()
        self._fixed_choice = np.where(is_open.any(axis=2), options.off_option, solution.choice)
        self._option_variables = option_variables = add_roster_constraints(
            model, options, self._fixed_choice, is_open
        )
        self._is_current = solution.choice.ravel()[option_variables.cell] == option_variables.option

        person, day = np.divmod(option_variables.cell, solution.choice.shape[1])
        scanner = scanners.scanner[option_variables.option]
        is_at_scanner = scanner >= 0
        touched = scanners.find_staffed(
            np.where(is_open.any(axis=2), solution.choice, options.off_option)
        )
        touched[day[is_at_scanner], scanner[is_at_scanner]] = True
        if extra_scanner_days is not None:
            touched |= extra_scanner_days
        self._scanner_days = np.nonzero(touched)
        indexes = touched.cumsum().reshape(touched.shape) - 1
        self._grid = np.where(touched[:, :, None], EMPTY, solution.grid)

        present, skilled_counts = scanners.count_attendance(self._fixed_choice)
        copies = np.ones(touched.sum(), dtype=np.int64)
        period, capacity = scanners.period[self._scanner_days[0]], scanners.capacity[touched]
        days = ScannerDays(
            offered[touched], period, copies, capacity, present[touched], skilled_counts[touched]
        )
        scanner_day, skilled = (
            indexes[day[is_at_scanner], scanner[is_at_scanner]],
            scanners.skilled[person[is_at_scanner]],
        )
        staffing = StaffingVariables(
            scanner_day,
            option_variables.option[is_at_scanner],
            skilled,
            option_variables.variable[is_at_scanner],
        )
        self._grid_constraints = grid_constraints = GridConstraints(
            model, scanners, days, staffing, by_staff_count=has_full_objective
        )
        if scanners.joined.any():
            grid_constraints.add_long_slots(scanners.joined[touched])
        running = scanners.find_running(self._grid)
        remaining, may_start = scanners.max_running - running.sum(axis=1), touched & ~running
        for limited in np.flatnonzero(may_start.sum(axis=1) > remaining):
            grid_constraints.limit_running(
                may_start[touched] & (self._scanner_days[0] == limited), remaining[limited]
            )
        if booked is not None:
            keeps_booking = (
                booked[touched][grid_constraints.scanner_day, grid_constraints.slot]
                == grid_constraints.category
            )
            model.add_costs(Level.COVERAGE, grid_constraints.variable[keeps_booking], -1)
        if has_full_objective:
            grid_constraints.add_demand(scanners.count_shortfall(self._grid))
            grid_constraints.add_category_changes(scanners.fixed[touched])
        model.set_objectives(objectives)
        self._backend = create_mip_backend(model, scanners.problem.department.solver.name)

    def solve(
        self, deadline: Deadline, warm_start: bool = False
    ) -> tuple[Status, GridSolution | None]:
        """Return the best solution.

        With `warm_start`, start from the current roster and skip set-up.
        """
        max_nodes = deadline.work_limit and min(deadline.work_limit, PARAMS.max_nodes)
        task = MipTask(None, {}, 0, deadline.seed, max_nodes)
        if warm_start:
            start = dict(
                zip(
                    self._option_variables.variable.tolist(), self._is_current.tolist(), strict=True
                )
            )
            task = replace(task, start=start, emphasis=Emphasis.QUICK_START)
        params = LexicographicParams(PARAMS.level_share, relaxation_seconds=0)
        status, values, _ = minimise_levels(self._backend, task, deadline, params)
        if values is None:
            return status, None
        choice, grid = self._fixed_choice.copy(), self._grid.copy()
        option_variables, grid_constraints, (days, scanner) = (
            self._option_variables,
            self._grid_constraints,
            self._scanner_days,
        )
        picked, filled = (
            values[option_variables.variable] > 0.5,
            values[grid_constraints.variable] > 0.5,
        )
        choice.flat[option_variables.cell[picked]] = option_variables.option[picked]
        scanner_day = grid_constraints.scanner_day[filled]
        grid[days[scanner_day], scanner[scanner_day], grid_constraints.slot[filled]] = (
            grid_constraints.category[filled]
        )
        return status, GridSolution(choice, grid)
