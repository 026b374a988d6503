"""The common program of the working rules, for solvers that pick one option for each cell.

A cell is a person's day. An option is a duty or, last of all, a day off. A `choice` is an array
that holds an option for each cell.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from radshift.model.engine.mip.presolve import build_pairwise_limits
from radshift.model.mri.in_progress_shifts import fix_started_shifts, mask_possible_options
from radshift.model.problem import Problem
from radshift.model.rules.formulation.builder import ConstraintBuilder
from radshift.model.rules.formulation.cells import Cells
from radshift.model.rules.formulation.linear import Bools, Floats, Ints
from radshift.model.rules.formulation.program import (
    Constraints,
    LinearProgram,
    SparseSums,
)
from radshift.model.rules.grid.rules import Crowding
from radshift.model.rules.registry import list_rules
from radshift.model.rules.support.context import RuleContext
from radshift.model.score import Level


@dataclass(frozen=True)
class RosterOptionsParams:
    """What counts as a small problem."""

    max_small_choices: int = 600  # open choices, up to which one MIP of the whole is tried


PARAMS = RosterOptionsParams()


class Entries(NamedTuple):
    """The rows' coefficients in coordinate form, sorted by row."""

    row: Ints
    term: Ints
    coef: Floats

    def select(self, selection: Bools | Ints) -> Entries:
        return Entries(self.row[selection], self.term[selection], self.coef[selection])


@dataclass(frozen=True)
class RosterOptions:
    """The options that each cell allows, and every rule and cost as rows over them."""

    cells: Cells
    allowed: Bools  # people by days by options
    weights: Floats  # measures by options
    spans: Ints  # by measure
    measure: Ints  # by term
    cell: Ints  # by term
    entries: Entries
    bounds: Floats  # these three are rows by (low side, high side)
    levels: Ints
    penalties: Floats
    offsets: Floats  # by level
    is_complete: (
        bool  # False where a schedule could be better than any that these options can express
    )

    @staticmethod
    def from_problem(problem: Problem, context: RuleContext | None = None) -> RosterOptions:
        cells = fix_started_shifts(Cells.from_problem(problem, context))
        builder = ConstraintBuilder(cells)
        for rule in list_rules(problem.department):
            if not isinstance(rule, Crowding):  # the grid's arrays express it more cheaply
                rule.add_rows(builder)
        options = _flatten_program(builder.build_program())
        if problem.is_repair:  # in a repair, the possible options depend on each person's duty
            return options
        idle = np.full(cells.free.shape, options.off_option)
        return replace(options, allowed=options.allowed & mask_possible_options(problem, idle))

    @property
    def off_option(self) -> int:
        """The number of the option that is a day off."""
        return int(self.allowed.shape[2]) - 1

    @property
    def is_small(self) -> bool:
        """Whether one MIP of the full problem is small enough to try."""
        return int(self.allowed[..., :-1].sum()) <= PARAMS.max_small_choices

    @cached_property
    def term_table(self) -> NDArray[np.int32]:
        """The term of each cell and measure, or -1 where no row reads it."""
        table = np.full((self.cells.free.size, len(self.spans)), -1, dtype=np.int32)
        table[self.cell, self.measure] = np.arange(len(self.cell))
        return table

    def compute_term_counts(self, choice: Ints) -> Floats:
        """Return, for each term, its measure added up over its span."""
        flat, spans = choice.ravel(), self.spans[self.measure]
        counts: Floats = self.weights[self.measure, flat[self.cell]]
        for offset in range(1, spans.max(initial=0)):
            is_in_span = spans > offset
            counts[is_in_span] += self.weights[
                self.measure[is_in_span], flat[self.cell[is_in_span] + offset]
            ]
        return counts

    def compute_term_values(self, choice: Ints) -> Floats:
        """Return the value of each term. One with a span is 1 at most."""
        counts = self.compute_term_counts(choice)
        return np.where(self.spans[self.measure] > 0, np.minimum(counts, 1), counts)

    def compute_row_sums(self, values: Floats) -> Floats:
        """Return the value of each row, given those of the terms."""
        row, term, coef = self.entries
        return np.bincount(row, coef * values[term], len(self.bounds)).astype(float)

    def compute_levels(self, sums: Floats, rows: Bools | Ints | slice = slice(None)) -> Floats:
        """Return what the violations of these rows add to each level, with the offsets."""
        excess = (
            np.maximum((self.bounds[rows] - sums[rows, None]) * [1, -1], 0) * self.penalties[rows]
        )
        return np.bincount(self.levels[rows].ravel(), excess.ravel(), len(Level)) + self.offsets

    def harden_satisfied_rows(self, choice: Ints) -> RosterOptions:
        """Raise to HARD the sides at the PAST level that this choice keeps."""
        sums = self.compute_row_sums(self.compute_term_values(choice))[:, None]
        is_satisfied = (self.bounds - sums) * [1, -1] <= 0
        is_hardened = is_satisfied & (self.levels == Level.UNAVOIDABLE)
        return replace(self, levels=np.where(is_hardened, int(Level.HARD), self.levels))

    def drop_measures(self, measures: Bools) -> RosterOptions:
        """Return a relaxation that drops the rows which read one of these measures."""
        row, term, _ = self.entries
        return self.select_rows(
            np.bincount(row, measures[self.measure[term]], len(self.bounds)) == 0
        )

    def select_rows(self, rows: Bools) -> RosterOptions:
        """Return a relaxation that keeps only these rows."""
        bounds = np.where(rows[:, None], self.bounds, [-np.inf, np.inf])
        return replace(self, entries=self.entries.select(rows[self.entries.row]), bounds=bounds)


def _flatten_program(program: LinearProgram) -> RosterOptions:
    """Turn a program's costs and equalizations into rows, and number the terms in use."""
    cells, size = program.cells, program.cells.free.size
    weights = np.pad(program.weights, ((0, 0), (0, 1)))
    charged, offsets = _convert_costs_to_rows(program, weights.max(axis=1, initial=0))
    spreads = [build_pairwise_limits(c) for c in program.balance_terms if c.spread is not None]
    limits = Constraints.concatenate([program.constraints, charged, *spreads])
    terms, term = np.unique(limits.sums.terms, return_inverse=True)
    used, measures = np.unique(terms // size, return_inverse=True)
    has_combined_duties = any(duty.alongside for duty in cells.problem.department.duties)
    return RosterOptions(
        cells,
        allowed=np.pad(cells.members, ((0, 0), (0, 1)), constant_values=True)[cells.free],
        weights=weights[used],
        spans=program.spans[used],
        measure=measures,
        cell=terms % size,
        entries=Entries(limits.sums.row_indices, term, limits.sums.coefs),
        bounds=limits.bounds,
        levels=limits.levels,
        penalties=limits.weights,
        offsets=offsets,
        is_complete=not has_combined_duties and len(spreads) == len(program.balance_terms),
    )


def _convert_costs_to_rows(
    program: LinearProgram, max_weights: Floats
) -> tuple[Constraints, Floats]:
    """Return a row for each cost term that charges its excess over its minimum, and the offsets."""
    starts, terms, coefs = program.costs
    levels = np.repeat(np.arange(len(Level)), np.diff(starts))
    minima = np.minimum(coefs, 0) * max_weights[terms // program.cells.free.size]
    rows = Constraints(
        SparseSums(np.arange(len(terms) + 1), terms, coefs),
        np.column_stack([np.full(len(terms), -np.inf), minima]),
        np.column_stack([levels, levels]),
        np.ones((len(terms), 2)),
    )
    return rows, program.offsets + np.bincount(levels, minima, len(Level))
