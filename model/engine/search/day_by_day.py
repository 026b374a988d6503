"""Constructs rosters without numba, for a plan that would otherwise wait for the compiler.

Each day is a small assignment MIP. An option's cost is its own, plus the automaton's cost to go,
plus a penalty for deviating from the pro rata pace of the person's totals.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from radshift.model.engine.deadline import Deadline
from radshift.model.engine.mip.backends import Emphasis, HighsBackend, MipTask
from radshift.model.engine.mip.lexicographic import LexicographicParams, minimise_levels
from radshift.model.engine.mip.model import MipModel
from radshift.model.engine.search.automaton import Int32s
from radshift.model.engine.search.roster_state import build_initial_penalties
from radshift.model.engine.search.search_model import SearchModel
from radshift.model.rules.formulation.linear import Floats, Ints
from radshift.model.rules.formulation.program import expand_indexed_ranges
from radshift.model.score import Level


@dataclass(frozen=True)
class DayByDayParams:
    """How strongly totals are steered. Penalties are fractions of the row's weight."""

    pace_penalty: float = 0.03  # for each step by which a total is ahead or behind
    # the share of a total's error by which the next pass offsets its target
    learning_rate: float = 0.5
    max_passes: int = 5


PARAMS = DayByDayParams()


class _Entries(NamedTuple):
    """What one day's items add to the rows."""

    person: Ints
    item: Ints
    row: Ints
    amount: Floats


def construct_rosters(model: SearchModel, deadline: Deadline) -> Iterator[Int32s]:
    """Yield rosters, each steered by the totals that those before it missed. Any may be invalid."""
    construction = _Construction(model)
    for _ in range(PARAMS.max_passes):
        if (roster := construction.run(deadline)) is None:
            return
        yield roster


class _Construction:
    def __init__(self, model: SearchModel):
        self._model, totals = model, model.totals
        self._person_count, self._day_count, self._width = model.domains.cost.shape
        self._weights = build_initial_penalties(model).rows
        self._cost_to_go = [np.zeros((self._person_count, 1))]  # by day, person and node
        for day in reversed(range(self._day_count)):
            nodes = np.arange(model.automaton.node_counts[:, day].max())
            clamped_nodes = np.minimum(nodes, model.automaton.node_counts[:, day, None] - 1)
            self._cost_to_go.insert(
                0, self._evaluate_options(day, clamped_nodes, self._cost_to_go[0])[1].min(axis=2)
            )
        self._entries = [self._get_entries(day) for day in range(self._day_count)]
        self._total_range = sum(
            map(self._compute_range, self._entries), np.zeros(totals.bounds.shape)
        )
        self._target_offsets = np.zeros(len(totals.base))

    def run(self, deadline: Deadline) -> Int32s | None:
        """Make one pass over the days. Return None if the time runs out."""
        automaton, totals = self._model.automaton, self._model.totals
        roster, everyone = (
            np.zeros((self._person_count, self._day_count), np.int32),
            np.arange(self._person_count),
        )
        nodes: Ints = np.zeros((self._person_count, 1), np.int64)
        values, remaining_range = totals.base.copy(), self._total_range.copy()
        for day, entries in enumerate(self._entries):
            arcs, costs = self._evaluate_options(day, nodes, self._cost_to_go[day + 1])
            arcs, costs = arcs[:, 0], costs[:, 0]
            added = self._resolve_flags(entries, automaton.flags[arcs])
            prices = self._compute_pace_penalties(values, remaining_range)
            np.add.at(costs, (added.person, added.item), prices[added.row] * added.amount)
            remaining_range -= self._compute_range(entries)
            # What the later days could still make up for is not asked of this one.
            residual_bounds = totals.bounds - values[:, None] - remaining_range[:, ::-1]
            if (
                deadline.is_expired()
                or (choice := self._solve_assignment(costs, added, residual_bounds, deadline))
                is None
            ):
                return None
            roster[:, day], nodes[:, 0] = choice, automaton.target[arcs[everyone, choice]]
            taken = added.item == choice[added.person]
            np.add.at(values, added.row[taken], added.amount[taken])
        self._target_offsets += PARAMS.learning_rate * (values - np.clip(values, *totals.bounds.T))
        return roster

    def _evaluate_options(self, day: int, nodes: Ints, cost_to_go: Floats) -> tuple[Ints, Floats]:
        """Return, by person, node and option, the arc and the minimum cost to go."""
        automaton = self._model.automaton
        first = automaton.layer[:, day, None] + nodes * automaton.letter_counts[:, None]
        arcs = (first[:, :, None] + automaton.letter[:, None, :]).astype(np.int64)
        target, everyone = automaton.target[arcs], np.arange(self._person_count)[:, None, None]
        later = np.where(target < 0, np.inf, automaton.cost[arcs] + cost_to_go[everyone, target])
        return arcs, later + self._model.domains.cost[:, None, day]

    def _get_entries(self, day: int) -> _Entries:
        totals = self._model.totals
        cells = np.arange(self._person_count) * self._day_count + day
        offsets = (cells[:, None] * totals.item_count + np.arange(totals.item_count)).ravel()
        starts, ends = (totals.starts[offsets + step].astype(np.int64) for step in (0, 1))
        index, entry = expand_indexed_ranges(starts, ends)
        person, item = np.divmod(index, totals.item_count)
        return _Entries(person, item, totals.row[entry].astype(np.int64), totals.amount[entry])

    def _compute_range(self, entries: _Entries) -> Floats:
        """Return, by row, the minimum and maximum that one day's `entries` can add."""
        pairs, pair = np.unique(
            entries.row * self._person_count + entries.person, return_inverse=True
        )
        ranges = np.zeros(self._model.totals.bounds.shape)
        for side, extreme in enumerate((np.minimum, np.maximum)):
            extremes = np.zeros(len(pairs))
            extreme.at(extremes, pair, entries.amount)
            np.add.at(ranges[:, side], pairs // self._person_count, extremes)
        return ranges

    def _resolve_flags(self, entries: _Entries, flags: Int32s) -> _Entries:
        """Hand the entries of each flag to the options that would set it."""
        bit = entries.item - self._width
        plain, flagged = np.flatnonzero(bit < 0), np.flatnonzero(bit >= 0)
        index, option = np.nonzero(flags[entries.person[flagged]] >> bit[flagged, None] & 1)
        selected, item = np.append(plain, flagged[index]), np.append(entries.item[plain], option)
        return _Entries(
            entries.person[selected], item, entries.row[selected], entries.amount[selected]
        )

    def _compute_pace_penalties(self, values: Floats, remaining_range: Floats) -> Floats:
        """Price each row by how far it is from its pro rata share, or from its group's mean."""
        totals, groups = self._model.totals, self._model.groups
        progress = 1 - np.ptp(remaining_range, axis=1) / np.maximum(
            np.ptp(self._total_range, axis=1), 1e-9
        )
        targets = totals.bounds - (totals.base + self._target_offsets)[:, None]
        pace_bounds = totals.base[:, None] + targets * np.maximum(progress, 1e-9)[:, None]
        deviation = values - np.clip(values, *pace_bounds.T)
        weight = np.where(deviation < 0, self._weights[:, 0], self._weights[:, 1])
        for group in np.flatnonzero(groups.spread >= 0):
            rows = slice(groups.starts[group], groups.starts[group + 1])
            deviation[rows] = values[rows] - values[rows].mean()
            is_soft = groups.levels[group] == Level.COST
            weight[rows] = groups.weights[group] if is_soft else self._model.coarse_cost
        penalties: Floats = PARAMS.pace_penalty * weight * deviation / totals.unit
        return penalties

    def _solve_assignment(
        self, costs: Floats, added: _Entries, residual_bounds: Floats, deadline: Deadline
    ) -> Ints | None:
        """Choose each person's option, charging for each row outside `residual_bounds`."""
        mip, is_open = MipModel(), costs < np.inf
        choice = mip.add_variables(costs.shape, high=is_open, integer=True)
        mip.add_entries(mip.add_rows(len(costs), 1, 1)[:, None], choice)
        mip.add_costs(Level.COST, choice[is_open], costs[is_open])
        touched, row = np.unique(added.row, return_inverse=True)
        for side, sign in enumerate((-1, 1)):
            rows = mip.add_rows(len(touched), high=sign * residual_bounds[touched, side])
            excess = mip.add_variables(len(touched))
            mip.add_entries(rows[row], choice[added.person, added.item], sign * added.amount)
            mip.add_entries(rows, excess, -1)
            mip.add_costs(Level.COST, excess, self._weights[touched, side])
        mip.set_objectives()
        task = MipTask(Level.COST, {}, deadline.remaining_seconds, emphasis=Emphasis.QUICK_START)
        outcome = minimise_levels(HighsBackend(mip), task, deadline, LexicographicParams())
        return None if outcome.values is None else outcome.values[choice].argmax(axis=1)
