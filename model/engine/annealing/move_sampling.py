"""Samples the sites of annealing moves: each cell in turn, and violated or costly cells more often.

A site is a person, a day, and a duty to add there, or -1 for any move.
"""

from dataclasses import dataclass

import numpy as np

from radshift.model.engine.search.roster_state import RosterState
from radshift.model.engine.search.search_model import SearchModel
from radshift.model.rules.formulation.linear import Floats, Ints
from radshift.model.rules.formulation.program import expand_indexed_ranges


@dataclass(frozen=True)
class SiteSamplingParams:
    """How many of a sweep's moves are targeted. Shares are maximum fractions of its moves."""

    moves_per_gap: int = 20  # for each row that is short of people
    max_gap_share: float = 0.2
    moves_per_costly_cell: int = 20  # for each cell that costs something
    max_costly_share: float = 0.3
    lookback_days: int = 5  # days before such a cell on which its cause may lie
    burst_length: int = 8  # moves in a row on one cell, which is then in the processor's cache


PARAMS = SiteSamplingParams()


class SiteSampler:
    """Draws the sites of one sweep after another."""

    def __init__(self, model: SearchModel, seed: int):
        self._model = model
        self._random = np.random.default_rng(seed)
        self._starts, self._covering_sites = _index_covering_sites(model)
        self._min_costs = model.domains.cost.min(axis=2)
        people, days = self._min_costs.shape
        day, person = np.divmod(np.arange(people * days).repeat(PARAMS.burst_length), people)
        self._scan_sites = np.column_stack([person, day, np.full(len(day), -1)])
        self._scan_offset = 0

    def draw_sites(self, move_count: int, state: RosterState, excess: Floats) -> Ints:
        """Return `move_count` sites for `state`, whose rows are violated by `excess`."""
        targeted = (
            self._draw_gap_sites(move_count, excess),
            self._draw_costly_sites(move_count, state),
        )
        scan_indexes = self._scan_offset + np.arange(move_count - sum(map(len, targeted)))
        self._scan_offset = (scan_indexes[-1] + 1) % len(self._scan_sites)
        return np.concatenate([self._scan_sites.take(scan_indexes, axis=0, mode="wrap"), *targeted])

    def _draw_gap_sites(self, move_count: int, excess: Floats) -> Ints:
        counts = np.diff(self._starts)
        undercovered_rows = np.flatnonzero(excess[:, 0] * counts)
        rows = self._sample_targets(
            undercovered_rows, PARAMS.moves_per_gap, PARAMS.max_gap_share * move_count
        )
        return self._covering_sites.take(
            self._starts[rows] + self._random.integers(counts[rows]), axis=0
        )

    def _draw_costly_sites(self, move_count: int, state: RosterState) -> Ints:
        model = self._model
        current_costs = np.take_along_axis(model.domains.cost, state.roster[..., None], axis=2)[
            ..., 0
        ]
        costly = np.flatnonzero(
            (current_costs + model.automaton.cost[state.arcs] > self._min_costs).T
        )
        cells = self._sample_targets(
            costly, PARAMS.moves_per_costly_cell, PARAMS.max_costly_share * move_count
        )
        day, person = np.divmod(cells, len(current_costs))
        day = np.maximum(day - self._random.integers(PARAMS.lookback_days + 1, size=len(day)), 0)
        return np.column_stack([person, day, np.full(len(day), -1)])

    def _sample_targets(self, targets: Ints, repeat_count: int, max_count: float) -> Ints:
        """Repeat each target `repeat_count` times, sampled to stay within `max_count`."""
        if len(targets) * repeat_count > max_count:
            targets = np.sort(
                self._random.choice(targets, int(max_count / repeat_count), replace=False)
            )
        return targets.repeat(repeat_count)


def _index_covering_sites(model: SearchModel) -> tuple[Ints, Ints]:
    """Return the start offset of each row, and the sites that add to each shared row."""
    options, totals = model.options, model.totals
    column, day_count = options.program.cells.sets.column, model.domains.cost.shape[1]
    single_duties = np.array([column[min(d)] if len(d) == 1 else -1 for d in options.patterns])
    duty = single_duties[options.pattern]
    person, day, option = np.nonzero((duty >= 0)[:, None] & (model.domains.cost < np.inf))
    offsets = (person * day_count + day) * totals.item_count + option
    site, entry = expand_indexed_ranges(
        *(totals.starts[offsets + end].astype(np.int64) for end in (0, 1))
    )
    row = totals.row[entry]
    is_kept = (
        (row >= totals.personal_starts[-1])
        & (totals.amount[entry] > 0)
        & (totals.bounds[row, 0] > -np.inf)
    )
    order = np.argsort(row[is_kept], kind="stable")
    site, starts = (
        site[is_kept][order],
        np.searchsorted(row[is_kept][order], range(len(totals.base) + 1)),
    )
    return starts, np.column_stack([person, day, duty[person, option]])[site]
