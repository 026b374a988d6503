"""The MIP over a set of free choices, with every other choice fixed at its current value."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from radshift.model.engine.arrays import expand_groups, get_group_starts, sum_by_group
from radshift.model.engine.lns.implications import add_implication_cuts
from radshift.model.engine.lns.index import SparseEntries
from radshift.model.engine.lns.piecewise import TOLERANCE, Hinges, add_penalties
from radshift.model.engine.lns.state import SolutionState
from radshift.model.engine.lns.terms import FreeTerms
from radshift.model.engine.mip.model import MipModel, stack_columns
from radshift.model.rules.formulation.linear import Floats, Ints
from radshift.model.score import Level


@dataclass(frozen=True)
class SubproblemParams:
    """How the levels are weighted, and how equalization is written."""

    level_ratio: float = 30  # between the weights of consecutive levels
    max_exact_members: int = 8  # free members of a comparison, up to which each pair gets a row


PARAMS = SubproblemParams()


class RemainingCapacity(Protocol):
    """What the choices that a construction has not reached yet can add to each limit."""

    def relax_bounds(self, rows: Ints) -> Floats:
        """Return the bounds of `rows` beyond which no later choice can satisfy them."""

    def get_pace_limits(self, rows: Ints) -> Iterator[tuple[Floats, Floats]]:
        """Yield pro rata bounds of `rows`, and the penalties for exceeding them."""


def build_subproblem(
    state: SolutionState,
    choices: Ints,
    remaining_capacity: RemainingCapacity | None = None,
    last_level: Level = Level.COST,
    is_exact: bool = False,
) -> MipModel:
    """Return a MIP whose first variables are the sorted `choices`.

    The current solution is feasible in it. Its objective is a weighted sum of the levels up to
    `last_level`, which has weight 1, less a constant. A maximin term is approximated, and so is an
    equalization with many free members unless `is_exact` is set.
    """
    return _SubproblemBuilder(state, choices, remaining_capacity).build(last_level, is_exact)


class _SubproblemBuilder:
    """Collects hinges on the free part of each row that the choices can change."""

    def __init__(
        self, state: SolutionState, choices: Ints, remaining_capacity: RemainingCapacity | None
    ):
        self._state, self._index, self._remaining_capacity = state, state.index, remaining_capacity
        self._model = MipModel()
        self._model.add_variables(len(choices), high=1, integer=True)
        self._terms = terms = FreeTerms(state, choices)
        self._rows, self._sums = self._index.get_row_entries(terms.terms)
        self._sum_count = len(self._rows)
        self._values = self._sums.multiply(terms.values, self._sum_count)
        self._constants = state.activities[self._rows] - self._values
        self._hinges: list[Floats] = []  # tables whose rows are the arguments of `_add_hinges`

    def build(self, last_level: Level, is_exact: bool) -> MipModel:
        """Return the MIP over the free choices, with objectives up to `last_level`."""
        self._add_limits()
        for comparison_index, comparison in enumerate(self._index.program.balance_terms):
            if comparison.level <= last_level:
                self._add_comparison(comparison_index, is_exact)
        ranges = self._compute_ranges()
        cost_sums = self._find_sums(self._index.limit_count, self._index.comparison_starts[0])
        cost_levels = self._rows[cost_sums] - self._index.limit_count
        self._add_hinges(cost_sums, 1, ranges[cost_sums, 0], 1, cost_levels)

        table = np.concatenate(self._hinges, axis=1)
        hinges, levels = Hinges(table[0].astype(int), *table[1:4]), table[4].astype(int)
        extremes = ranges[hinges.sums, (hinges.signs > 0).astype(int)]
        can_bind = hinges.signs * (extremes - hinges.breakpoints) > TOLERANCE
        is_kept = can_bind & (hinges.weights > 0) & (levels <= last_level)
        hinges, levels = hinges.select(is_kept), levels[is_kept]
        level_weights = self._compute_level_weights(levels[np.isfinite(hinges.weights)], last_level)
        hinges = hinges._replace(weights=hinges.weights * level_weights[levels])

        is_used = np.bincount(hinges.sums, minlength=self._sum_count) > 0
        sums = self._sums.select(is_used[self._sums.rows])
        entries = self._terms.expand(self._model, sums)
        slack_entries, hinges = add_implication_cuts(self._model, self._terms, sums, hinges)
        entries = SparseEntries.concatenate([entries, slack_entries])
        entries = entries.select(np.argsort(entries.rows, kind="stable"))
        is_used = np.bincount(entries.rows, minlength=self._sum_count) > 0
        renumbered, hinges = np.cumsum(is_used) - 1, hinges.select(is_used[hinges.sums])
        add_penalties(
            self._model,
            entries._replace(rows=renumbered[entries.rows]),
            ranges[is_used],
            hinges._replace(sums=renumbered[hinges.sums]),
        )
        self._model.add_costs(Level.COST, 0, 0)  # the objective exists even if nothing is charged
        self._model.set_objectives()
        return self._model

    def _find_sums(self, first_row: int, end_row: int) -> Ints:
        return np.arange(*np.searchsorted(self._rows, [first_row, end_row]))

    def _add_hinges(self, *columns: np.typing.ArrayLike) -> None:
        """Add hinges from sums, signs, breakpoints, weights and levels, which are broadcast."""
        self._hinges.append(stack_columns(*columns))

    def _add_limits(self) -> None:
        """Add the limits. Satisfied ones are constraints if they outrank every violated one."""
        limits, sums = self._index.program.constraints, self._find_sums(0, self._index.limit_count)
        rows, constants, signs = self._rows[sums], self._constants[sums, None], [-1, 1]
        bounds = (
            self._remaining_capacity.relax_bounds(rows)
            if self._remaining_capacity
            else limits.bounds[rows]
        )
        breakpoints, levels = bounds - constants, limits.levels[rows]
        is_violated = (self._values[sums, None] - breakpoints) * signs > TOLERANCE
        worst_level = levels[is_violated].min(initial=Level.COST)
        is_constraint = ~is_violated & (levels < max(worst_level, Level.UNAVOIDABLE))
        weights = np.where(is_constraint, np.inf, limits.weights[rows])
        self._add_hinges(sums[:, None], signs, breakpoints, weights, levels)
        for bounds, weights in (
            self._remaining_capacity.get_pace_limits(rows) if self._remaining_capacity else ()
        ):
            self._add_hinges(sums[:, None], signs, bounds - constants, weights, Level.COST)

    def _add_comparison(self, comparison_index: int, is_exact: bool) -> None:
        """Charge each free member against the current totals of the others, or each free pair."""
        comparison = self._index.program.balance_terms[comparison_index]
        first_row, end_row = self._index.comparison_starts[comparison_index : comparison_index + 2]
        sums, totals = self._find_sums(first_row, end_row), self._state.get_totals(comparison_index)
        if not len(sums):
            return
        members = self._rows[sums] - first_row
        constants = totals[members] - self._values[sums]
        weight, level, spread = comparison.weight, comparison.level, comparison.spread
        # Partial totals only have to stay close.
        if self._remaining_capacity and level != Level.COST:
            weight, level = self._index.cost_scale / len(totals), Level.COST
        if spread is None:
            # The lower breakpoint rewards progress while several members share the maximum.
            self._add_hinges(sums, 1, totals.max() - constants, weight, level)
            self._add_hinges(sums, 1, totals.mean() - constants, weight / len(totals), level)
            return
        is_exact |= len(members) <= PARAMS.max_exact_members
        others = np.delete(totals, members) if is_exact else totals
        other_totals, counts = np.unique(others.round(9), return_counts=True)
        is_own = (other_totals == totals[members, None].round(9)) & (not is_exact)
        signs = np.array([-1, 1])[:, None, None]
        breakpoints = other_totals + signs * spread - constants[:, None]
        self._add_hinges(sums[:, None], signs, breakpoints, weight * (counts - is_own), level)
        if is_exact and len(members) > 1:
            first, second = np.triu_indices(len(members), 1)
            differences = self._add_differences(sums[first], sums[second])
            breakpoints = signs * spread - constants[first] + constants[second]
            self._add_hinges(differences, signs, breakpoints, weight, level)

    def _add_differences(self, minuends: Ints, subtrahends: Ints) -> Ints:
        """Add a sum for the difference of each pair of sums, and return their numbers."""
        first, last = minuends.min(), subtrahends.max()
        source = self._sums.select((self._sums.rows >= first) & (self._sums.rows <= last))
        source = source.select(np.argsort(source.rows))
        starts = get_group_starts(source.rows - first, last - first + 1)
        differences = self._sum_count + np.arange(len(minuends))
        parts = [self._sums]
        for operands, sign in (minuends, 1), (subtrahends, -1):
            pairs, offsets = expand_groups(starts, operands - first)
            values = sign * source.values[offsets]
            parts.append(SparseEntries(differences[pairs], source.columns[offsets], values))
        self._sums = SparseEntries.concatenate(parts)
        self._sum_count += len(minuends)
        return differences

    def _compute_ranges(self) -> Floats:
        """Return the minimum and maximum of each sum."""
        sums, terms = self._sums, self._terms
        # The rows that make duties exclusive have one term, and must not assume their own effect.
        is_single = np.bincount(sums.rows, minlength=self._sum_count)[sums.rows, None] == 1
        ends = np.where(
            is_single, terms.unconstrained_ranges[sums.columns], terms.ranges[sums.columns]
        )
        first, second = ends.T * sums.values
        return np.column_stack(
            [
                sum_by_group(sums.rows, extreme(first, second), self._sum_count)
                for extreme in (np.minimum, np.maximum)
            ]
        )

    def _compute_level_weights(self, charged_levels: Ints, last_level: Level) -> Floats:
        """Return a weight for each level, such that each charged one outweighs the next."""
        is_charged = np.bincount(charged_levels, minlength=len(Level)) > 0
        is_charged[last_level:] = False
        weights: Floats = PARAMS.level_ratio ** np.cumsum(is_charged[::-1])[::-1].astype(float)
        weights[:last_level] *= self._index.cost_scale if last_level == Level.COST else 1
        return weights
