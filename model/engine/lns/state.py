"""A current solution, whose row activities and objective are updated incrementally."""

import numpy as np

from radshift.model.engine.arrays import sum_by_group
from radshift.model.engine.lns.index import ProgramIndex
from radshift.model.rules.formulation.linear import Bools, Floats, Ints
from radshift.model.rules.formulation.program import BalanceTerm
from radshift.model.score import Level

_DECIMALS = 6


class SolutionState:
    """The value of every choice, term and row. It starts with no choice assigned."""

    def __init__(self, index: ProgramIndex):
        self.index = index
        self.is_assigned = np.zeros(index.choice_count, dtype=bool)
        # A disjunction's total counts its assigned choices; its value is whether there are any.
        self.term_totals = np.zeros(len(index.is_disjunction))
        self.activities = np.zeros(index.sums.size)
        self._limit_levels = self._sum_limit_penalties(np.arange(index.limit_count))

    def get_levels(self) -> tuple[float, ...]:
        """Return the objective of each level, as the checker would score it."""
        program, first = self.index.program, self.index.limit_count
        levels = program.offsets + self._limit_levels + self.activities[first : first + len(Level)]
        for number, comparison in enumerate(program.balance_terms):
            penalty = _compute_imbalance(comparison, self.get_totals(number))
            levels[comparison.level] += comparison.weight * penalty
        return tuple((levels.round(_DECIMALS) + 0.0).tolist())

    def get_totals(self, comparison: int) -> Floats:
        """Return the totals that the comparison with this number compares."""
        first, end = self.index.comparison_starts[comparison : comparison + 2]
        return self.activities[first:end] + self.index.program.balance_terms[comparison].constants

    def get_excess(self, rows: Ints | slice) -> Floats:
        """Return how far each limit in `rows` is below its low and above its high bound."""
        bounds = self.index.program.constraints.bounds[rows]
        return np.maximum((self.activities[rows, None] - bounds) * [-1, 1], 0).round(_DECIMALS + 1)

    def assign(self, choices: Ints, values: Bools) -> Ints:
        """Set `choices` to `values`, and return those that changed."""
        changed: Ints = choices[self.is_assigned[choices] != values]
        self.flip(changed)
        return changed

    def flip(self, choices: Ints) -> None:
        """Invert each of `choices`."""
        index = self.index
        terms, weights = index.get_term_entries(choices)
        before = self.term_totals[terms]
        after = before + weights.multiply(1.0 - 2 * self.is_assigned[choices], len(terms))
        deltas = np.where(
            index.is_disjunction[terms], 1.0 * (after > 0) - (before > 0), after - before
        )
        self.is_assigned[choices] ^= True
        self.term_totals[terms] = after
        rows, coefs = index.get_row_entries(terms)
        limit_rows = rows[rows < index.limit_count]
        penalties_before = self._sum_limit_penalties(limit_rows)
        self.activities[rows] += coefs.multiply(deltas, len(rows))
        self._limit_levels += self._sum_limit_penalties(limit_rows) - penalties_before

    def _sum_limit_penalties(self, rows: Ints) -> Floats:
        limits = self.index.program.constraints
        penalties = self.get_excess(rows) * limits.weights[rows]
        return sum_by_group(limits.levels[rows].ravel(), penalties.ravel(), len(Level))


def _compute_imbalance(comparison: BalanceTerm, totals: Floats) -> float:
    """Return the maximum of `totals` or, with a spread, the excess of all pairs in O(n log n)."""
    if comparison.spread is None:
        return float(totals.max())
    totals = np.sort(totals)
    thresholds = totals - comparison.spread
    counts = np.searchsorted(totals, thresholds - 1e-9)
    return float((counts * thresholds - np.append(0, np.cumsum(totals))[counts]).sum())
