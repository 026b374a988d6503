"""An upper bound on a plan's objective, from a linear relaxation that solves in about a second.

People are assigned a scanner and a shift for each day, under every rule that does not distinguish
the patterns of a shift. Patterns and categories are then distributed over all equivalent days at
once. Changes of category and pattern are not charged, which is most of the remaining gap.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from radshift.model.engine.arrays import expand_groups, get_group_starts
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.mip.backends import Emphasis, MipTask, create_mip_backend
from radshift.model.engine.mip.lexicographic import (
    LevelsOutcome,
    LexicographicParams,
    minimise_levels,
)
from radshift.model.engine.mip.model import MipModel
from radshift.model.engine.mri.mip.grid_rows import GridConstraints, ScannerDays, StaffingVariables
from radshift.model.engine.mri.mip.roster_rows import OptionVariables, add_roster_constraints
from radshift.model.engine.mri.roster_options import RosterOptions
from radshift.model.engine.mri.scanner_arrays import ScannerArrays
from radshift.model.rules.formulation.linear import Ints
from radshift.model.score import Level
from radshift.model.solution import Status


class AggregatedRelaxation:
    """The aggregated linear relaxation of a plan."""

    def __init__(self, options: RosterOptions, scanners: ScannerArrays):
        model = MipModel()
        self._is_complete = options.is_complete
        representative = scanners.shift_representative
        is_open = np.zeros_like(options.allowed)
        for option in np.unique(representative):
            is_open[..., option] = options.allowed[..., representative == option].any(axis=2)
        distinguishes_patterns = np.asarray(
            (options.weights != options.weights[:, representative]).any(axis=1)
        )
        all_off = scanners.create_empty_solution().choice
        option_variables = add_roster_constraints(
            model, options.drop_measures(distinguishes_patterns), all_off, is_open
        )
        scanner_day, aggregated = _aggregate_scanner_days(scanners, all_off)
        staffing = _distribute_over_patterns(
            model, scanners, option_variables, representative, scanner_day
        )
        grid = GridConstraints(model, scanners, aggregated, staffing)
        grid.add_rounding_cuts()
        for equivalent in np.unique(scanner_day, axis=0):
            max_running = scanners.max_running[scanner_day[:, 0] == equivalent[0]].sum()
            if max_running < aggregated.copies[equivalent].sum():
                grid.limit_running(
                    np.isin(np.arange(len(aggregated.copies)), equivalent), max_running
                )
        grid.add_demand(scanners.min_slots)
        model.offsets[Level.COST] -= scanners.past_value
        model.set_objectives()
        self._backend = create_mip_backend(model, scanners.problem.department.solver.name)

    def is_infeasible(self, deadline: Deadline) -> bool:
        """Return whether the relaxation proves that no schedule satisfies the hard rules."""
        return (
            self._is_complete and self._solve({}, deadline, Level.HARD).status == Status.INFEASIBLE
        )

    def compute_bound(self, levels: Sequence[float], deadline: Deadline) -> float | None:
        """Bound the objective of the schedules that do at least this well on the earlier levels."""
        model = self._backend.model
        caps = {level: levels[level] - model.offsets[level] for level in model.caps}
        outcome = self._solve(caps, deadline, Level.COST)
        is_proven = self._is_complete and outcome.status == Status.OPTIMAL
        return round(-outcome.bounds[Level.COST], 4) if is_proven else None

    def _solve(
        self, caps: Mapping[Level, float], deadline: Deadline, last_level: Level
    ) -> LevelsOutcome:
        # With so many ties, an interior-point method is many times quicker than the simplex method.
        task = MipTask(None, caps, 0, deadline.seed, relax=True, emphasis=Emphasis.BOUND_ONLY)
        params = LexicographicParams(relaxation_seconds=0)
        return minimise_levels(self._backend, task, deadline, params, last_level)


def _aggregate_scanner_days(scanners: ScannerArrays, all_off: Ints) -> tuple[Ints, ScannerDays]:
    """Merge equivalent scanner-days. Return the merged index of each, and the merged ones."""
    calendar = scanners.problem.department.calendar
    day_count, scanner_count, slot_count, _ = scanners.offered.shape
    first_columns: dict[object, int] = {}
    kinds = [
        first_columns.setdefault((calendar.is_weekend(day), period, offered.tobytes()), column)
        for column, (day, period, offered) in enumerate(
            zip(scanners.problem.horizon.days, scanners.period, scanners.offered, strict=True)
        )
    ]
    representatives, kind = np.unique(kinds, return_inverse=True)
    scanner_day = kind[:, None] * scanner_count + np.arange(scanner_count)
    copies = np.bincount(scanner_day.ravel())
    totals = []
    for table in (scanners.capacity, *scanners.count_attendance(all_off)):
        totals.append(np.zeros((len(copies), *table.shape[2:]), dtype=np.int64))
        np.add.at(
            totals[-1],
            scanner_day.ravel(),
            table.reshape(day_count * scanner_count, *table.shape[2:]),
        )
    offered = scanners.offered[representatives].reshape(len(copies), slot_count, -1)
    return scanner_day, ScannerDays(
        offered, scanners.period[representatives].repeat(scanner_count), copies, *totals
    )


def _distribute_over_patterns(
    model: MipModel,
    scanners: ScannerArrays,
    option_variables: OptionVariables,
    representative: Ints,
    scanner_day: Ints,
) -> StaffingVariables:
    """Distribute the people with the same scanner-day, shift and skills over its patterns."""
    cell, option, variable = (
        part[scanners.scanner[option_variables.option] >= 0] for part in option_variables
    )
    person, day = np.divmod(cell, len(scanner_day))
    skills, profile = np.unique(scanners.skilled, axis=0, return_inverse=True)
    keys = np.column_stack(
        [scanner_day[day, scanners.scanner[option]], option, profile.ravel()[person]]
    )
    pools, pool = np.unique(keys, axis=0, return_inverse=True)
    rows = model.add_rows(len(pools), 0, 0)
    model.add_entries(rows[pool.ravel()], variable)
    members = np.argsort(representative, kind="stable")
    owner, scanner_day = expand_groups(
        get_group_starts(representative[members], len(representative)), pools[:, 1]
    )
    shares = model.add_variables(len(owner))
    model.add_entries(rows[owner], shares, -1)
    return StaffingVariables(pools[owner, 0], members[scanner_day], skills[pools[owner, 2]], shares)
