"""Linear rows with their terms resolved to people and days, ready to be sorted by shape."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from radshift.model.engine.search.options import DayOptions
from radshift.model.rules.formulation.linear import Bools, Floats, Ints
from radshift.model.rules.formulation.program import SparseSums, expand_indexed_ranges

Hashes = NDArray[np.uint64]


@dataclass(frozen=True)
class ResolvedRows:
    """Rows in compressed sparse row form: row i has the terms from starts[i] to starts[i + 1]."""

    starts: Ints
    measure: Ints
    person: Ints
    day: Ints
    coef: Floats

    @staticmethod
    def from_sums(sums: SparseSums, options: DayOptions) -> ResolvedRows:
        return ResolvedRows(sums.starts, *options.locate_terms(sums.terms), sums.coefs)

    @staticmethod
    def concatenate(tables: Sequence[ResolvedRows]) -> ResolvedRows:
        starts = np.cumsum(np.concatenate([[0], *(np.diff(table.starts) for table in tables)]))
        columns = zip(*(table._get_columns() for table in tables), strict=True)
        return ResolvedRows(starts, *(np.concatenate(column) for column in columns))

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __getitem__(self, rows: Ints | Bools) -> ResolvedRows:
        firsts, ends = self.starts[:-1][rows], self.starts[1:][rows]
        _, terms = expand_indexed_ranges(firsts, ends)
        starts = np.concatenate([[0], np.cumsum(ends - firsts)])
        return ResolvedRows(starts, *(column[terms] for column in self._get_columns()))

    @cached_property
    def row(self) -> Ints:
        """The row of each term."""
        return np.repeat(np.arange(len(self)), np.diff(self.starts))

    def reduce(self, function: np.ufunc, by_term: NDArray[Any]) -> NDArray[Any]:
        """Reduce each row's values with this function. A row without terms gets 0."""
        result = np.zeros((len(self), *by_term.shape[1:]), dtype=by_term.dtype)
        filled = np.diff(self.starts) > 0
        if filled.any():
            result[filled] = function.reduceat(by_term, self.starts[:-1][filled])
        return result

    def compute_extent(self, by_term: Ints) -> tuple[Ints, Ints]:
        """Return the minimum and maximum of `by_term` in each row."""
        return self.reduce(np.minimum, by_term), self.reduce(np.maximum, by_term)

    def _get_columns(self) -> tuple[NDArray[Any], ...]:
        return self.measure, self.person, self.day, self.coef


def hash_columns(*columns: NDArray[Any]) -> Hashes:
    """Hash each position's values to 64 bits, as SplitMix64 does. A sum of hashes names a set."""
    mixed = np.zeros(len(columns[0]), dtype=np.uint64)
    for column in columns:
        bits = (column + 0.0).view(np.uint64) if column.dtype.kind == "f" else column
        mixed += bits.astype(np.uint64) + np.uint64(0x9E3779B97F4A7C15)
        for multiplier in (0xBF58476D1CE4E5B9, 0x94D049BB133111EB):
            mixed ^= mixed >> np.uint64(32)
            mixed *= np.uint64(multiplier)
        mixed ^= mixed >> np.uint64(31)
    return mixed
