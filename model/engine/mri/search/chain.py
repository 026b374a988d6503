"""The annealing chain of a roster with a grid, for the common annealing loop."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from radshift.model.engine.arrays import expand_groups, get_group_starts
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.mri.roster_options import RosterOptions
from radshift.model.engine.mri.scanner_arrays import GridSolution, ScannerArrays
from radshift.model.engine.mri.search.sweep import try_moves
from radshift.model.engine.mri.search.tables import (
    GridPenalties,
    build_grid_tables,
    build_rule_tables,
    create_grid_move,
    create_grid_state,
)
from radshift.model.engine.mri.slot_tables import EMPTY
from radshift.model.engine.search.annealing_loop import Candidate, PenaltyParams, run_annealing
from radshift.model.rules.formulation.linear import Ints
from radshift.model.score import Level

PenaltyRange = tuple[float, float]  # a penalty's initial (and minimum) value, and its maximum


@dataclass(frozen=True)
class GridChainParams:
    """Temperatures and penalties, in units of one slot's value, so that they fit any weights."""

    sweep_moves: int = 20_000  # in a sweep, which is one unit of a work limit
    max_temperature: float = 0.7
    min_temperature: float = 0.03
    max_row_gain: float = 3  # the largest expected gain of a move in the working rules
    restart_share: float = 0.3  # of the time, after which a chain that is never valid restarts
    sampled_cell_count: int = 512  # of those that violate a hard rule, for moves to aim at
    penalty: PenaltyParams = field(default=PenaltyParams(growth=1.15, decay=0.97))
    shortfall: PenaltyRange = 1, 40  # for a slot short of the minimum hours
    crowding: PenaltyRange = 1, 1e7  # for a slot with too many people
    violation: tuple[PenaltyRange, ...] = (40, 1e7), (40, 1e4), (30, 600)  # at HARD, PAST and COVER
    lesser_violation: PenaltyRange = 15, 30  # at the levels between those and COST
    # A factor for each row on top of its level's, so that a persistent violation becomes more
    # expensive than the others and can be traded for them.
    row_growth: float = 1.6
    max_row_factor: float = 30


PARAMS = GridChainParams()


class GridChain:
    """An annealing chain over roster and grid or, given a roster, over the grid alone."""

    def __init__(
        self, options: RosterOptions, scanners: ScannerArrays, roster: Ints | None, seed: int
    ):
        self._options, self._scanners = options, scanners
        self._rules, self._grid = (
            build_rule_tables(options),
            build_grid_tables(scanners, roster is not None),
        )
        start = scanners.create_empty_solution().choice if roster is None else roster
        self._state = create_grid_state(options, scanners, start, seed)
        self._move = create_grid_move(self._state, scanners)
        self._row_starts = get_group_starts(options.entries.row, len(options.bounds))
        self._has_been_valid = False

        self._unit = unit = float(scanners.slot_values[:, 1].max()) or 1.0
        self._max_penalty = max(
            options.penalties[options.levels == Level.COST].max(initial=0), unit
        )
        self._max_row_gain = np.inf
        lesser = [PARAMS.lesser_violation] * (len(Level) - len(PARAMS.violation))
        self._level_range = np.array([*PARAMS.violation, *lesser]).T * [[unit], [self._max_penalty]]
        self._level_range[:, Level.COST] = 1
        self._level_factors = self._level_range[0].copy()
        self._row_factors = np.ones(len(options.bounds))
        self._crowding_range = np.array(PARAMS.crowding) * unit
        self._penalties = GridPenalties(
            options.penalties * self._level_factors[options.levels],
            np.full(scanners.category_count, PARAMS.shortfall[0] * unit),
            self._crowding_range[:1].copy(),
            np.full(PARAMS.sampled_cell_count, -1),
        )
        self.sweep(0.0, move_count=0)  # this may compile, which must not use up the cooling's time

    def cool(
        self, deadline: Deadline, valid_solutions: Sequence[GridSolution] = ()
    ) -> Iterator[Candidate[GridSolution]]:
        """Anneal until `deadline`, yielding the solution after each sweep.

        A chain that stays invalid for too long restarts from one of `valid_solutions`. Another
        thread may add one while it runs.
        """

        def iterate_progress() -> Iterator[float]:
            for share in deadline.iterate_progress():
                if valid_solutions and not self._has_been_valid and share > PARAMS.restart_share:
                    self._restart(valid_solutions[0].choice)
                yield share

        cooling = (0, PARAMS.max_temperature * self._unit), (1, PARAMS.min_temperature * self._unit)
        return run_annealing(self, cooling, iterate_progress())

    def sweep(
        self, temperature: float, move_count: int = PARAMS.sweep_moves
    ) -> Candidate[GridSolution]:
        tables = self._rules, self._grid, self._state, self._penalties, self._move
        try_moves(*tables, move_count, temperature, float(self._max_row_gain))
        sums, bounds = self._state.sums, self._options.bounds
        self._violated = (sums < bounds[:, 0]) | (sums > bounds[:, 1])
        self._row_levels = self._options.compute_levels(sums, np.flatnonzero(self._violated)).round(
            6
        )
        self._shortfall = np.maximum(self._grid.min_slots - self._state.totals, 0)
        gain, self._overcrowding = self._state.value.sum(axis=(0, 1))
        running = (self._state.filled_slots.any(axis=2) | self._grid.has_run).sum(axis=1)
        self._overcrowding += np.maximum(running - self._grid.max_running, 0).sum()
        levels = self._row_levels.copy()
        levels[Level.HARD] += self._overcrowding
        levels[Level.COVERAGE] += self._shortfall.sum()
        levels[Level.COST] -= gain + self._scanners.past_value
        self._has_been_valid |= bool(move_count and not levels[Level.HARD])
        return Candidate(tuple(levels.round(6).tolist()), self._decode_solution())

    def adapt_penalties(self) -> None:
        options, adapt = self._options, PARAMS.penalty.adapt
        rows, shortfall, crowding, violated_cells = self._penalties
        violated_levels = self._row_levels > options.offsets
        self._level_factors = adapt(self._level_factors, violated_levels, *self._level_range)
        decayed = np.maximum(self._row_factors * PARAMS.penalty.decay, 1)
        grown = np.minimum(decayed * PARAMS.row_growth, PARAMS.max_row_factor)
        self._row_factors = np.where(self._violated, grown, decayed)
        rows[:] = options.penalties * self._level_factors[options.levels]
        rows *= np.where(options.levels == Level.COST, 1, self._row_factors[:, None])
        shortfall[:] = adapt(shortfall, self._shortfall, *np.multiply(PARAMS.shortfall, self._unit))
        crowding[:] = adapt(crowding, self._overcrowding, *self._crowding_range)
        violated_cells[:] = self._sample_cells(np.flatnonzero(self._violated))
        is_feasible = not self._row_levels[: Level.COST].any()
        self._max_row_gain = PARAMS.max_row_gain * self._max_penalty if is_feasible else np.inf

    def _restart(self, choice: Ints) -> None:
        """Continue from a valid roster, with the hard rules at their highest penalty for good."""
        seed = int(self._state.random[0])
        self._state = create_grid_state(self._options, self._scanners, choice, seed)
        self._level_range[0, Level.HARD] = self._level_range[1, Level.HARD]
        self._crowding_range[0] = self._crowding_range[1]
        self.sweep(0.0, move_count=0)
        self.adapt_penalties()

    def _sample_cells(self, violated_rows: Ints) -> Ints:
        """Sample evenly from the cells that violate a hard row or crowd a scanner. -1 for none."""
        options, choice = self._options, self._state.choice
        hard = violated_rows[(options.levels[violated_rows] == Level.HARD).any(axis=1)]
        cells = options.cell[options.entries.term[expand_groups(self._row_starts, hard)[1]]]
        scanner = self._scanners.scanner[choice]
        crowded = self._state.value[np.arange(choice.shape[1]), scanner, 1] > 0
        cells = np.append(cells, np.flatnonzero(crowded & (scanner >= 0)))
        if not len(cells):
            return np.array([-1])
        return cells[np.arange(PARAMS.sampled_cell_count) * len(cells) // PARAMS.sampled_cell_count]

    def _decode_solution(self) -> GridSolution:
        """Decode the state's bit masks into a grid of categories."""
        taken = (
            self._state.filled_slots[:, :, None, :] >> np.arange(self._grid.slot_count)[:, None] & 1
        )
        categories = np.where(taken.any(axis=3), taken.argmax(axis=3), EMPTY)
        return GridSolution(self._state.choice.copy(), categories)
