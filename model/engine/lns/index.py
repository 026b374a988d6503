"""Inverted indexes of a program: from choices to terms, and from terms to rows.

A choice is one duty that the solver may assign in one cell. Terms are expanded into choices on
demand, so the memory used is linear in the size of the program.
"""

from typing import NamedTuple

import numpy as np

from radshift.model.engine.arrays import expand_groups, get_group_starts, sum_by_group
from radshift.model.rules.formulation.linear import Bools, Floats, Ints
from radshift.model.rules.formulation.program import (
    LinearProgram,
    SparseSums,
)
from radshift.model.schedule import Schedule
from radshift.model.score import Level


class SparseEntries(NamedTuple):
    """A sparse matrix in coordinate form."""

    rows: Ints
    columns: Ints
    values: Floats

    def select(self, selection: Ints | Bools) -> "SparseEntries":
        return SparseEntries(self.rows[selection], self.columns[selection], self.values[selection])

    def multiply(self, vector: Floats | Bools, row_count: int) -> Floats:
        """Return the product of this matrix and `vector`."""
        return sum_by_group(self.rows, self.values * vector[self.columns], row_count)

    @staticmethod
    def concatenate(parts: "list[SparseEntries]") -> "SparseEntries":
        return SparseEntries(*map(np.concatenate, zip(*parts, strict=True)))


class ProgramIndex:
    """Numbers a program's choices, terms and rows. It is immutable.

    The rows are the limits, then one cost sum for each level, then the sums of each comparison.
    Choices are sorted by cell.
    """

    def __init__(self, program: LinearProgram):
        self.program = program
        cells = program.cells
        self.person_count, self.day_count = cells.free.shape
        set_ids, set_duties = np.nonzero(cells.members)
        set_starts = get_group_starts(set_ids, len(cells.members))
        self.choice_cells, members = expand_groups(set_starts, cells.free.ravel())
        self.choice_duties = set_duties[members]
        self.choice_people, self.choice_days = np.divmod(self.choice_cells, self.day_count)

        parts = [program.constraints.sums, program.costs, *(c.sums for c in program.balance_terms)]
        self.sums = sums = SparseSums.concatenate(parts)
        self.limit_count = program.constraints.sums.size
        # The first row of each comparison, followed by the number of rows.
        self.comparison_starts = np.cumsum([part.size for part in parts])[1:]
        order = np.argsort(sums.terms)
        sorted_terms = sums.terms[order]
        term_starts = np.flatnonzero(np.diff(sorted_terms, prepend=-1))
        terms = sorted_terms[term_starts]
        self._term_starts = np.append(term_starts, len(order))
        self._entry_rows, self._entry_coefs = sums.row_indices[order], sums.coefs[order]
        self.term_measures, term_cells = np.divmod(terms, cells.free.size)
        spans = program.spans[self.term_measures]
        self.is_disjunction = spans > 0
        self.term_last_days = term_cells % self.day_count + np.maximum(spans - 1, 0)

        read_terms, read_cells, read_measures = program.expand_terms(terms)
        order = np.argsort(read_cells)
        self._read_terms, self._read_measures = read_terms[order], read_measures[order]
        self._read_starts = get_group_starts(read_cells[order], cells.free.size)
        self.weights = program.weights
        # By duty and clique. A person holds at most one duty of a clique on a day.
        cliques = [
            duties for duties in cells.problem.department.exclusive_duty_sets if len(duties) > 1
        ]
        self.in_clique = np.zeros((len(cells.sets.column), len(cliques)), dtype=bool)
        for clique, duties in enumerate(cliques):
            self.in_clique[[cells.sets.column[duty] for duty in duties], clique] = True
        self.cost_scale = self._compute_cost_scale()

    @property
    def choice_count(self) -> int:
        return len(self.choice_cells)

    def get_term_entries(self, choices: Ints) -> tuple[Ints, SparseEntries]:
        """Return the terms that read `choices`, and the weights by term and choice.

        The entries index into those terms and into `choices`, and are sorted in that order.
        """
        columns, reads = expand_groups(self._read_starts, self.choice_cells[choices])
        weights = self.weights[self._read_measures[reads], self.choice_duties[choices][columns]]
        nonzero = np.flatnonzero(weights)
        columns, terms = columns[nonzero], self._read_terms[reads[nonzero]]
        order = np.argsort(terms * len(choices) + columns)
        terms = terms[order]
        is_first = np.diff(terms, prepend=-1) > 0
        entries = SparseEntries(np.cumsum(is_first) - 1, columns[order], weights[nonzero[order]])
        return terms[is_first], entries

    def get_row_entries(self, terms: Ints) -> tuple[Ints, SparseEntries]:
        """Return the sorted rows that contain `terms`, and the coefficients by row and term."""
        columns, entries = expand_groups(self._term_starts, terms)
        rows, local_rows = np.unique(self._entry_rows[entries], return_inverse=True)
        return rows, SparseEntries(local_rows, columns, self._entry_coefs[entries])

    def decode(self, is_assigned: Bools) -> Schedule:
        """Return the schedule that has the fixed duties and the choices in `is_assigned`."""
        cells = self.program.cells
        names = list(cells.sets.column)
        duties = [names[duty] for duty in self.choice_duties[is_assigned].tolist()]
        return cells.build_schedule(
            zip(self.choice_cells[is_assigned].tolist(), duties, strict=True)
        )

    def encode(self, schedule: Schedule) -> Bools:
        """Return the mask of the choices that `schedule` assigns."""
        cells = self.program.cells
        set_ids = cells.encode_choices(schedule).ravel()[self.choice_cells]
        return np.asarray(cells.sets.build_membership_mask()[set_ids, self.choice_duties])

    def _compute_cost_scale(self) -> float:
        """Return the largest cost that one duty can cause in one row, or 1 if nothing has any."""
        program, sums, limits = self.program, self.sums, self.program.constraints
        is_cost = (limits.levels == Level.COST) & np.isfinite(limits.bounds)
        weights = [(limits.weights * is_cost).max(axis=1), np.arange(len(Level)) == Level.COST]
        weights += [
            np.full(c.sums.size, c.weight * c.sums.size * (c.level == Level.COST))
            for c in program.balance_terms
        ]
        peaks = np.abs(self.weights).max(axis=1, initial=0)
        steps = np.abs(sums.coefs) * peaks[sums.terms // program.cells.free.size]
        costs = np.repeat(np.concatenate(weights), np.diff(sums.starts)) * steps
        return float(costs.max(initial=0)) or 1.0
