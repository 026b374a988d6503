"""Finds the cells that a minimal repair can change: those linked by rows to a repair target.

A group of changes that shares no row with the other changes or with a repair target could be
reverted. So in a minimal repair of n changes, each is within n - 1 rows of a target.
"""

import numpy as np

from radshift.model.rules.formulation.linear import Bools
from radshift.model.rules.formulation.program import LinearProgram
from radshift.model.rules.formulation.values import ProgramEvaluator
from radshift.model.schedule import Schedule
from radshift.model.score import Level


class ConstraintGraph:
    """The graph of a whole repair's cells, and of the rows that decide its size."""

    def __init__(self, program: LinearProgram, unchanged: Schedule):
        cells, limits = program.cells, program.constraints
        affects_size = (limits.levels <= Level.CHANGES) & np.isfinite(limits.bounds)
        rows = np.flatnonzero(affects_size.any(axis=1))
        sums = limits.sums.select_rows(rows)
        term, self._edge_cells, _ = program.expand_terms(sums.terms)
        self._edge_rows, self._row_count = sums.row_indices[term], sums.size
        self._is_open = cells.free != 0
        is_violated = (ProgramEvaluator(program, unchanged).compute_excess() * affects_size)[
            rows
        ].sum(axis=1) > 0
        # Where leave or a pin has changed a day already, a further change of it is free.
        self._is_changed = cells.encode_schedule(unchanged) != cells.baseline
        self._is_target = self._find_row_cells(is_violated)

    def find_cells_within(self, radius: int) -> Bools:
        """Return a mask of the open cells that are at most `radius` rows from a repair target."""
        reached: Bools = self._is_target | (self._is_changed & self._is_open)
        for _ in range(radius):
            rows = (
                np.bincount(self._edge_rows, reached.ravel()[self._edge_cells], self._row_count) > 0
            )
            if (reached == (expanded := reached | self._find_row_cells(rows))).all():
                break
            reached = expanded
        return reached

    def _find_row_cells(self, rows: Bools) -> Bools:
        read = np.zeros(self._is_open.size, dtype=bool)
        read[self._edge_cells[rows[self._edge_rows]]] = True
        return np.asarray(read.reshape(self._is_open.shape) & self._is_open)
