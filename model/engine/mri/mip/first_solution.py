"""Finds any roster that keeps the hard rules, or proves that there is none."""

import numpy as np

from radshift.model.engine.deadline import Deadline
from radshift.model.engine.mri.mip.bound import AggregatedRelaxation
from radshift.model.engine.mri.mip.neighbourhood import NeighbourhoodMip
from radshift.model.engine.mri.roster_options import RosterOptions
from radshift.model.engine.mri.scanner_arrays import GridSolution, ScannerArrays
from radshift.model.rules.formulation.linear import Bools
from radshift.model.score import Level
from radshift.model.solution import Status


def find_feasible_solution(
    options: RosterOptions, scanners: ScannerArrays, deadline: Deadline
) -> tuple[Status, GridSolution | None]:
    """Solve for feasibility, first with each shift's earliest and latest pattern, then with all."""
    is_boundary_pattern = (
        np.diff(scanners.shift_representative, prepend=-1)
        | np.diff(scanners.shift_representative, append=-1)
        != 0
    )
    status, solution = _solve_feasibility(
        options,
        scanners,
        is_boundary_pattern,
        deadline.with_time_share(1 / 2),
    )
    if solution is None:
        if AggregatedRelaxation(options, scanners).is_infeasible(deadline):
            return Status.INFEASIBLE, None
        if not deadline.is_expired():
            status, solution = _solve_feasibility(options, scanners, True, deadline)
            if status == Status.INFEASIBLE and options.is_complete:
                return status, None
    return (
        (Status.FEASIBLE, scanners.fill_grid(solution)) if solution else (Status.OUT_OF_TIME, None)
    )


def _solve_feasibility(
    options: RosterOptions, scanners: ScannerArrays, is_candidate: Bools | bool, deadline: Deadline
) -> tuple[Status, GridSolution | None]:
    """Solve for the hard rules and required coverage, over `is_candidate` and no grid."""
    required = options.select_rows(np.asarray((options.levels <= Level.COVERAGE).any(axis=1)))
    is_open, no_slots = options.allowed & is_candidate, np.zeros_like(scanners.offered)
    objectives = [{Level.UNAVOIDABLE: 100, Level.COVERAGE: 1}]
    neighbourhood = NeighbourhoodMip(
        required,
        scanners,
        scanners.create_empty_solution(),
        is_open,
        no_slots,
        has_full_objective=False,
        objectives=objectives,
    )
    return neighbourhood.solve(deadline)
