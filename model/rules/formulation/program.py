"""The rules as flat arrays: the single formulation that the MIP and the local search read.

A term is a measure of one cell (a person's day), with index `measure * cells + cell`. It counts
only the solver's choices: fixed duties are folded into bounds and offsets.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import NamedTuple

import numpy as np

from radshift.model.department.calendar import list_days
from radshift.model.rules.formulation.cells import Cells
from radshift.model.rules.formulation.linear import Bools, Floats, Ints
from radshift.model.score import Level


class Measure(NamedTuple):
    """The weighted sum of a cell's duties or, with `span`, 1 if any occurs in that many days."""

    weights: tuple[tuple[str, float], ...]
    span: int = 0
    daily: tuple[Measure, ...] = ()  # what counts on each day of the span, where that differs

    @staticmethod
    def from_weights(weights: Mapping[str, float]) -> Measure:
        """Return the measure that sums `weights` over the duties assigned on a day."""
        return Measure(tuple(sorted(item for item in weights.items() if item[1])))

    @staticmethod
    def from_duties(duties: Iterable[str], span: int = 1) -> Measure:
        """Return the measure that is 1 if any of `duties` is assigned within `span` days."""
        return Measure(tuple((duty, 1.0) for duty in sorted(duties)), span)

    @staticmethod
    def from_daily_duties(days: Sequence[Iterable[str]]) -> Measure:
        """Return the measure that is 1 if a duty of `days[i]` is assigned on day i, for any i."""
        daily = tuple(Measure.from_duties(duties) for duties in days)
        union = Measure.from_duties(
            {duty for part in daily for duty, _ in part.weights}, len(daily)
        )
        return union._replace(daily=daily) if len(set(daily)) > 1 else union


class Term(NamedTuple):
    """A multiple of a measure on one day, for any person."""

    measure: Measure
    day: date
    coef: float = 1

    @staticmethod
    def from_duties_by_day(duties: Mapping[date, Iterable[str]]) -> Term | None:
        """Return the term that is 1 if any day has one of its `duties`; None if there are none."""
        sets = {day: duty_set for day, names in duties.items() if (duty_set := frozenset(names))}
        if not sets:
            return None
        days = list_days(min(sets), max(sets))
        return Term(Measure.from_daily_duties([sets.get(day, ()) for day in days]), days[0])


class SparseSums(NamedTuple):
    """Linear sums as compressed sparse rows: sum i has the terms starts[i] to starts[i + 1]."""

    starts: Ints
    terms: Ints
    coefs: Floats

    @property
    def size(self) -> int:
        return len(self.starts) - 1

    @property
    def row_indices(self) -> Ints:
        """The index of the sum that each term belongs to."""
        return np.repeat(np.arange(self.size), np.diff(self.starts))

    def select_rows(self, rows: Ints | Bools) -> SparseSums:
        starts, ends = self.starts[:-1][rows], self.starts[1:][rows]
        _, term_indices = expand_indexed_ranges(starts, ends)
        return SparseSums(
            np.cumsum(np.append(0, ends - starts)),
            self.terms[term_indices],
            self.coefs[term_indices],
        )

    @staticmethod
    def concatenate(parts: Sequence[SparseSums]) -> SparseSums:
        lengths = np.concatenate([[0], *(np.diff(part.starts) for part in parts)])
        terms = np.concatenate([np.empty(0, dtype=np.int64), *(part.terms for part in parts)])
        coefs = np.concatenate([np.empty(0), *(part.coefs for part in parts)])
        return SparseSums(np.cumsum(lengths), terms, coefs)

    @staticmethod
    def add_elementwise(parts: Sequence[SparseSums]) -> SparseSums:
        """Return the sums whose i-th element is the total of the i-th sums of all `parts`."""
        concatenated, size = SparseSums.concatenate(parts), parts[0].size
        interleaved = concatenated.select_rows(
            np.arange(concatenated.size).reshape(-1, size).T.ravel()
        )
        return interleaved._replace(starts=interleaved.starts[:: len(parts)])


class Constraints(NamedTuple):
    """Sums with a lower and an upper bound. Arrays have the shape (sums, 2): lower, upper."""

    sums: SparseSums
    bounds: Floats
    levels: Ints
    weights: Floats

    def select_rows(self, rows: Ints | Bools) -> Constraints:
        return Constraints(
            self.sums.select_rows(rows), self.bounds[rows], self.levels[rows], self.weights[rows]
        )

    @staticmethod
    def concatenate(parts: Sequence[Constraints]) -> Constraints:
        return Constraints(
            SparseSums.concatenate([part.sums for part in parts]),
            np.concatenate([np.empty((0, 2)), *(part.bounds for part in parts)]),
            np.concatenate([np.empty((0, 2), dtype=np.int64), *(part.levels for part in parts)]),
            np.concatenate([np.empty((0, 2)), *(part.weights for part in parts)]),
        )


class BalanceTerm(NamedTuple):
    """A cost on the largest of `sums` or, with `spread`, on each pair that differs by more."""

    sums: SparseSums
    constants: Floats
    level: Level
    weight: float
    spread: float | None = None


@dataclass(frozen=True)
class LinearProgram:
    """A problem's rules as constraints, costs and balance terms over its cells."""

    cells: Cells
    measures: list[Measure]
    constraints: Constraints
    costs: SparseSums  # one sum for each level
    balance_terms: list[BalanceTerm]
    offsets: Floats  # by level: the constant part of the objective

    @property
    def spans(self) -> Ints:
        """The span of each measure."""
        return np.array([measure.span for measure in self.measures], dtype=np.int64)

    @cached_property
    def daily_measures(self) -> Ints:
        """By measure and day of its span, the index of the measure that applies on that day."""
        indices = {measure: index for index, measure in enumerate(self.measures)}
        table = np.repeat(np.arange(len(self.measures))[:, None], self.spans.max(initial=1), axis=1)
        for index, measure in enumerate(self.measures):
            table[index, : len(measure.daily)] = [indices[part] for part in measure.daily]
        return table

    def expand_terms(self, terms: Ints) -> tuple[Ints, Ints, Ints]:
        """Return the term index, cell and measure for each day that each of `terms` reads."""
        width = self.cells.free.shape[1]
        measure, cell = np.divmod(terms, self.cells.free.size)
        spans = np.maximum(self.spans, 1)
        index, day = expand_indexed_ranges(
            0 * cell, np.minimum(spans[measure], width - cell % width)
        )
        return index, cell[index] + day, self.daily_measures[measure[index], day]

    @property
    def weights(self) -> Floats:
        """A table of weights, by measure and duty."""
        columns = self.cells.sets.column
        weights = np.zeros((len(self.measures), len(columns)))
        for index, measure in enumerate(self.measures):
            for duty, weight in measure.weights:
                weights[index, columns[duty]] = weight
        return weights


def expand_indexed_ranges(starts: Ints, ends: Ints) -> tuple[Ints, Ints]:
    """Concatenate the ranges `starts`..`ends`. Return each element's range index and value."""
    lengths = ends - starts
    index = np.repeat(np.arange(len(lengths)), lengths)
    return index, np.arange(len(index)) + (starts - np.cumsum(lengths) + lengths)[index]
