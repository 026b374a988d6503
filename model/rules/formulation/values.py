"""Evaluates a linear program's sums, constraints and objective levels on one schedule."""

import numpy as np

from radshift.model.rules.formulation.linear import Floats
from radshift.model.rules.formulation.program import BalanceTerm, LinearProgram, SparseSums
from radshift.model.schedule import Schedule


class ProgramEvaluator:
    """Evaluates `program` with its free variables set as in `schedule`."""

    def __init__(self, program: LinearProgram, schedule: Schedule):
        self._program, self._weights, self._spans = program, program.weights, program.spans
        self._set_ids = program.cells.encode_choices(schedule).ravel()
        self._members = program.cells.sets.build_membership_mask()

    def compute_excess(self) -> Floats:
        """Return by constraint how far its sum is below the lower and above the upper bound."""
        constraints = self._program.constraints
        return np.maximum(
            (self._evaluate_sums(constraints.sums)[:, None] - constraints.bounds) * [-1, 1], 0
        ).round(9)

    def compute_levels(self) -> Floats:
        """Return the objective value of each level, including its offset."""
        program, constraints = self._program, self._program.constraints
        levels = program.offsets + self._evaluate_sums(program.costs)
        np.add.at(
            levels,
            constraints.levels.ravel(),
            (self.compute_excess() * constraints.weights).ravel(),
        )
        sums = [balance_term.sums for balance_term in program.balance_terms]
        values = np.split(
            self._evaluate_sums(SparseSums.concatenate(sums)),
            np.cumsum([part.size for part in sums], dtype=int),
        )
        for balance_term, totals in zip(program.balance_terms, values, strict=False):
            cost = _compute_balance_cost(balance_term, totals + balance_term.constants)
            levels[balance_term.level] += balance_term.weight * cost
        return levels

    def _evaluate_sums(self, sums: SparseSums) -> Floats:
        cells = self._program.cells
        terms, term_indices = np.unique(sums.terms, return_inverse=True)
        term, cell, measure = self._program.expand_terms(terms)
        assigned = self._members[self._set_ids[cell]]
        totals = np.bincount(term, (self._weights[measure] * assigned).sum(axis=1), len(terms))
        values = np.where(self._spans[terms // cells.free.size] > 0, totals > 0, totals)
        return np.bincount(sums.row_indices, sums.coefs * values[term_indices], sums.size).astype(
            float
        )


def _compute_balance_cost(balance_term: BalanceTerm, totals: Floats) -> float:
    """Return the maximum of `totals`, or the sum of their pairwise differences over the spread."""
    if balance_term.spread is None:
        return float(totals.max())
    return float(np.maximum(totals[:, None] - totals - balance_term.spread, 0).sum())
