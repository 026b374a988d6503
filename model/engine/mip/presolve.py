"""Presolve for a program of which nearly all is fixed, before it is formulated term by term.

With a day or two open, most rows can't be broken at all, and most of the rest read a single cell.
"""

from dataclasses import dataclass, replace

import numpy as np

from radshift.model.rules.formulation.linear import Bools, Floats, Ints
from radshift.model.rules.formulation.program import (
    BalanceTerm,
    Constraints,
    LinearProgram,
    Measure,
    SparseSums,
)
from radshift.model.score import Level


@dataclass(frozen=True)
class PresolveParams:
    """What counts as small enough to rewrite."""

    # For each person, up to which an equalization is written pair by pair.
    max_pairwise_terms: int = 3


PARAMS = PresolveParams()


def presolve_program(program: LinearProgram) -> LinearProgram:
    """Return an equivalent program without redundant rows, and with one-cell rows as costs."""
    presolver = _Presolver(program)
    small_comparisons = [
        c for c in program.balance_terms if c.spread is not None and _has_few_terms(c)
    ]
    limits = Constraints.concatenate(
        [program.constraints, *map(build_pairwise_limits, small_comparisons)]
    )
    limits = presolver.fold_single_cells(presolver.remove_redundant_bounds(limits))
    return replace(
        program,
        measures=presolver.measures,
        constraints=limits,
        costs=presolver.costs,
        balance_terms=[
            c for c in program.balance_terms if not any(c is other for other in small_comparisons)
        ],
        offsets=presolver.offsets,
    )


def _has_few_terms(comparison: BalanceTerm) -> bool:
    return len(comparison.sums.terms) <= PARAMS.max_pairwise_terms * comparison.sums.size


def build_pairwise_limits(comparison: BalanceTerm) -> Constraints:
    """Rewrite an equalization as one row for each pair of its totals."""
    sums, constants, level, weight, spread = comparison
    first, second = np.triu_indices(sums.size, 1)
    operands = sums.select_rows(np.column_stack([first, second]).ravel())
    coefs = np.where(operands.row_indices % 2, -operands.coefs, operands.coefs)
    constant_differences = (constants[first] - constants[second])[:, None]
    bounds = np.array([-1, 1]) * (spread or 0) - constant_differences
    differences = SparseSums(operands.starts[::2], operands.terms, coefs)
    return Constraints(
        differences, bounds, np.full(bounds.shape, level), np.full(bounds.shape, weight)
    )


class _Presolver:
    """The reductions, and the measures, costs and offsets that they add to."""

    def __init__(self, program: LinearProgram):
        self.measures, self.costs = list(program.measures), program.costs
        self.offsets = program.offsets.copy()
        self._cells = cells = program.cells
        self._weights, self._spans = program.weights, program.spans
        sets = cells.problem.department.exclusive_duty_sets
        self._exclusive = np.array(
            [[duty in exclusive_set for duty in cells.sets.column] for exclusive_set in sets]
        )

    def remove_redundant_bounds(self, limits: Constraints) -> Constraints:
        """Remove the bounds that can't be violated, and move constant rows into the offsets."""
        sums = limits.sums
        # A weight may be negative, as the effort of a restful duty is.
        ends = [
            sums.coefs * sign * self._compute_term_maxima(sums, sign * self._weights)
            for sign in (1, -1)
        ]
        min_activity, max_activity = (
            np.bincount(sums.row_indices, extreme(*ends), sums.size)
            for extreme in (np.minimum, np.maximum)
        )
        max_excess = np.column_stack(
            [limits.bounds[:, 0] - min_activity, max_activity - limits.bounds[:, 1]]
        ).round(9)
        is_constant = np.diff(sums.starts) == 0
        charges = np.maximum(max_excess[is_constant], 0) * limits.weights[is_constant]
        np.add.at(self.offsets, limits.levels[is_constant].ravel(), charges.ravel())
        bounds = np.where(max_excess > 0, limits.bounds, [-np.inf, np.inf])
        return limits._replace(bounds=bounds).select_rows(
            ~is_constant & (max_excess > 0).any(axis=1)
        )

    def _compute_term_maxima(self, sums: SparseSums, weights: Floats) -> Floats:
        """Return the maximum value of each term of `sums` under `weights`."""
        weights = np.maximum(weights, 0)
        peak = weights.max(axis=1, initial=0)
        # Duties that go together add up, to at most the largest weight of each exclusive set.
        for index in np.flatnonzero(~self._is_exclusive(weights != 0) & (self._spans == 0)):
            columns = np.flatnonzero(weights[index])
            by_set = (weights[index, columns] * self._exclusive[:, columns]).max(axis=1)
            peak[index] = min(by_set.sum(), weights[index].sum())
        peak = np.where(self._spans > 0, peak > 0, peak)
        measure = sums.terms // self._cells.free.size
        # The rows of one term include those that make duties exclusive, so they can't assume it.
        lone_term = (np.diff(sums.starts) == 1)[sums.row_indices] & (self._spans[measure] == 0)
        return np.asarray(np.where(lone_term, weights.sum(axis=1)[measure], peak[measure]))

    def fold_single_cells(self, limits: Constraints) -> Constraints:
        """Replace each soft row on mutually exclusive duties of one cell by a cost for each."""
        sums, cells = limits.sums, self._cells
        measure, cell = np.divmod(sums.terms, cells.free.size)
        row_cells = cell[sums.starts[:-1]]
        reads_other_cell = (cell != row_cells[sums.row_indices]) | (self._spans[measure] > 1)
        is_soft = ((limits.levels == Level.COST) | np.isinf(limits.bounds)).all(axis=1)
        rows = np.flatnonzero(
            is_soft & (np.bincount(sums.row_indices, reads_other_cell, sums.size) == 0)
        )
        if not len(rows):
            return limits
        single, offered = sums.select_rows(rows), cells.members[cells.free.ravel()[row_cells[rows]]]
        weights = self._weights[single.terms // cells.free.size]
        values = np.add.reduceat(weights * single.coefs[:, None], single.starts[:-1]) * offered
        counted = np.add.reduceat(np.abs(weights), single.starts[:-1]) > 0
        exclusive = self._is_exclusive(offered & counted)
        rows, values = rows[exclusive], values[exclusive]

        def compute_cost(value: Floats) -> Floats:
            excess = np.maximum((value[..., None] - limits.bounds[rows, None]) * [-1, 1], 0)
            return np.asarray((excess * limits.weights[rows, None]).sum(axis=2))

        day_off_cost = compute_cost(np.zeros((len(rows), 1)))
        self.offsets[Level.COST] += day_off_cost.sum()
        self._add_cell_costs(row_cells[rows], compute_cost(values) - day_off_cost)
        return limits.select_rows(np.delete(np.arange(sums.size), rows))

    def _add_cell_costs(self, cell: Ints, by_duty: Floats) -> None:
        """Add to the COST level, the last of the costs, with a new measure for each cell."""
        charged, cell_indexes = np.unique(cell, return_inverse=True)
        totals = np.zeros((len(charged), by_duty.shape[1]))
        np.add.at(totals, cell_indexes, by_duty)
        terms = (len(self.measures) + np.arange(len(charged))) * self._cells.free.size + charged
        for costs in totals.tolist():
            weights = zip(self._cells.sets.column, costs, strict=True)
            self.measures.append(Measure(tuple(item for item in weights if item[1])))
        starts, old_terms, coefs = self.costs
        self.costs = SparseSums(
            np.append(starts[:-1], starts[-1] + len(terms)),
            np.append(old_terms, terms),
            np.append(coefs, np.ones(len(terms))),
        )

    def _is_exclusive(self, duties: Bools) -> Bools:
        """Return, for each set of `duties`, whether a person can hold at most one of them."""
        return np.asarray((duties.astype(np.float32) @ ~self._exclusive.T == 0).any(axis=1))
