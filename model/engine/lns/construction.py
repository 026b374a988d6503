"""Constructs a solution with a rolling horizon: one small MIP for each window of days."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from radshift.model.engine.arrays import sum_by_group
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.lns.index import ProgramIndex
from radshift.model.engine.lns.piecewise import TOLERANCE
from radshift.model.engine.lns.solver import solve_subproblem
from radshift.model.engine.lns.state import SolutionState
from radshift.model.engine.lns.subproblem import RemainingCapacity, build_subproblem
from radshift.model.rules.formulation.linear import Bools, Floats, Ints
from radshift.model.score import Level


@dataclass(frozen=True)
class ConstructionParams:
    """How days are grouped into windows, and how totals over many days are kept on pace."""

    max_window_size: int = 450  # choices
    light_day_share: float = 0.7  # of the mean number of choices, below which a day is light
    min_paced_days: int = 5  # that a limit must span to get pro rata bounds
    # For each number of duties that a total may be off its pace, the share of the limit's penalty
    # that a further one costs.
    pace_steps: tuple[tuple[int, float], ...] = (0, 0.04), (1, 0.05), (3, 0.3)
    hard_pace_penalty: float = 0.3  # in cost scales: stands for the penalty of a hard limit
    max_loss: float = 15  # in cost scales: above it, rounding has lost a position or a hard limit


PARAMS = ConstructionParams()


def construct_solution(state: SolutionState, deadline: Deadline) -> bool:
    """Assign the choices of the empty `state` window by window. Return False on a timeout."""
    index = state.index
    remaining_capacity = _RollingCapacity(index)
    previous_day = 0
    for days in _split_into_windows(index):
        remaining_capacity.advance(days[-1] + 1)
        is_reached = index.choice_days <= days[-1]
        if not _assign_choices(
            state, is_reached & (index.choice_days >= days[0]), remaining_capacity, deadline
        ):
            return False
        # Backtrack by one window, for the duties of the hard limits that have just become violated.
        duties = remaining_capacity.pop_violated_duties(state)
        is_free = is_reached & (index.choice_days >= previous_day) & duties[index.choice_duties]
        if is_free.any() and not _assign_choices(state, is_free, remaining_capacity, deadline):
            return False
        previous_day = days[0]
    return True


def _assign_choices(
    state: SolutionState, is_free: Bools, remaining_capacity: RemainingCapacity, deadline: Deadline
) -> bool:
    """Solve for the choices in the mask `is_free`. Return False on a timeout."""
    choices = np.flatnonzero(is_free)
    model = build_subproblem(state, choices, remaining_capacity)
    max_loss = PARAMS.max_loss * state.index.cost_scale
    values = solve_subproblem(model, state.is_assigned[choices], deadline, max_loss)
    if values is None or deadline.is_expired():
        return False
    state.assign(choices, values)
    return True


def _split_into_windows(index: ProgramIndex) -> list[list[int]]:
    """Return single days, but keep consecutive light days, such as a weekend, together."""
    counts = np.bincount(index.choice_days)
    days = np.flatnonzero(counts)
    is_light = counts * len(days) < PARAMS.light_day_share * index.choice_count
    windows: list[list[int]] = []
    for day in days.tolist():
        window = windows[-1] if windows else []
        are_light = bool(window) and is_light[[*window, day]].all()
        if are_light and counts[[*window, day]].sum() <= PARAMS.max_window_size:
            window.append(day)
        else:
            windows.append([day])
    return windows


class _RollingCapacity:
    """For each limit, the minimum and maximum that the days after the current window can add."""

    def __init__(self, index: ProgramIndex):
        self._index, self._end_day = index, 0
        limits, weights = index.program.constraints, index.weights
        self._peaks = weights.max(axis=1, initial=0)[index.term_measures]
        self._remaining = self._sum_ranges(np.arange(len(self._peaks)))
        self._total = self._remaining.copy()
        sums = limits.sums
        days = sums.terms % index.day_count
        self._last_days = np.maximum.reduceat(days, sums.starts[:-1])
        spans = self._last_days - np.minimum.reduceat(days, sums.starts[:-1]) + 1
        self._units = units = np.maximum(self._total[:, 1] / np.diff(sums.starts), 1e-9)
        is_paced = (spans >= PARAMS.min_paced_days) & (self._total[:, 0] == 0)
        hard_weights = PARAMS.hard_pace_penalty * index.cost_scale / units[:, None]
        weights = np.where(limits.levels == Level.COST, limits.weights, hard_weights)
        self._pace_weights = weights * is_paced[:, None]
        self._is_watched = (limits.levels == Level.HARD).all(axis=1) & (spans > 1)

    def advance(self, end_day: int) -> None:
        """Remove the days before `end_day` from the remaining capacity."""
        last_days = self._index.term_last_days
        terms = np.flatnonzero((last_days >= self._end_day) & (last_days < end_day))
        self._remaining = (self._remaining - self._sum_ranges(terms)).round(7)
        self._end_day = end_day

    def pop_violated_duties(self, state: SolutionState) -> Bools:
        """Return a mask of the duties in violated hard limits that ended since the last call."""
        index = self._index
        rows = np.flatnonzero(self._is_watched & (self._last_days < self._end_day))
        self._is_watched[rows] = False
        excess = (state.activities[rows, None] - self.relax_bounds(rows)) * [-1, 1]
        terms = index.sums.select_rows(rows[(excess > TOLERANCE).any(axis=1)]).terms
        measures = np.unique(terms // index.program.cells.free.size)
        return np.asarray(index.weights[measures].any(axis=0))

    def relax_bounds(self, rows: Ints) -> Floats:
        return self._index.program.constraints.bounds[rows] - self._remaining[rows, ::-1]

    def get_pace_limits(self, rows: Ints) -> Iterator[tuple[Floats, Floats]]:
        shares = 1 - self._remaining[rows, 1] / np.maximum(self._total[rows, 1], 1e-9)
        bounds = self._index.program.constraints.bounds[rows] * np.maximum(shares, 1e-9)[:, None]
        weights = self._pace_weights[rows] * (shares < 1)[:, None]
        for duty_count, factor in PARAMS.pace_steps:
            yield bounds + duty_count * self._units[rows, None] * [-1, 1], factor * weights

    def _sum_ranges(self, terms: Ints) -> Floats:
        index = self._index
        rows, entries = index.get_row_entries(terms)
        values, rows = entries.values * self._peaks[terms][entries.columns], rows[entries.rows]
        return np.column_stack(
            [
                sum_by_group(rows, extreme(values, 0), index.sums.size)[: index.limit_count]
                for extreme in (np.minimum, np.maximum)
            ]
        )
