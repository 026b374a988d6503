"""A sparse mixed-integer program with one objective for each level, independent of any solver."""

from array import array
from collections.abc import Iterable, Mapping, Sequence
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from radshift.model.rules.formulation.linear import Bools, Floats, Ints
from radshift.model.score import Level

Pairs = list[tuple[int, float]]  # (variable, coefficient)
Shape = int | tuple[int, ...]
WeightedLevels = Mapping[Level, float]  # minimised as one objective, named for its first level
SEPARATE_LEVELS: Sequence[WeightedLevels] = [{level: 1} for level in Level]


class SparseRows(NamedTuple):
    """Constraints in compressed sparse row form: row i has entries starts[i] to starts[i + 1]."""

    low: Floats
    high: Floats
    starts: Ints
    variables: Ints
    coefs: Floats

    def iterate_rows(self) -> Iterable[tuple[Pairs, float, float]]:
        """Yield each row's entries and its two bounds."""
        pairs = list(zip(self.variables.tolist(), self.coefs.tolist(), strict=True))
        for row, (low, high) in enumerate(zip(self.low.tolist(), self.high.tolist(), strict=True)):
            yield pairs[self.starts[row] : self.starts[row + 1]], low, high


class MipModel:
    """Variables, rows and costs, added one at a time or as whole arrays.

    Variables and rows are numbered in the order in which they are added. Call `set_objectives`
    once every variable and cost is in. Rows may still be added after that, as cuts are.
    """

    def __init__(self) -> None:
        self.offsets = np.zeros(len(Level))  # the constant part of each level
        self.objectives: dict[Level, Floats] = {}  # the cost of each variable, most urgent first
        # For each objective but COST, a variable above it. Bounding that holds the objective down.
        self.caps: dict[Level, int] = {}
        self._variables = _Table(3)  # low, high, whether integer
        self._rows = _Table(2)  # low, high
        self._entries = _Table(3)  # row, variable, coefficient
        self._costs = _Table(3)  # level, variable, cost

    @property
    def variable_count(self) -> int:
        return len(self._variables)

    @property
    def row_count(self) -> int:
        return len(self._rows)

    def add_variable(self, low: float = 0, high: float = inf, integer: bool = False) -> int:
        self._variables.numbers.extend((low, high, integer))
        return len(self._variables) - 1

    def add_variables(
        self, shape: Shape, high: ArrayLike = inf, integer: ArrayLike = False
    ) -> Ints:
        """Add an array of non-negative variables, and return their numbers."""
        return self._variables.extend(np.zeros(shape), high, integer).reshape(shape)

    def add_row(self, pairs: Pairs, low: float = -inf, high: float = inf) -> None:
        """Keep a weighted sum within bounds. A range becomes one row for each side."""
        for bounds in split_range(low, high):
            row = len(self._rows)
            self._rows.numbers.extend(bounds)
            self._entries.numbers.extend([number for pair in pairs for number in (row, *pair)])

    def add_rows(self, shape: Shape, low: ArrayLike = -inf, high: ArrayLike = inf) -> Ints:
        """Add an array of empty rows for `add_entries` to fill, and return their numbers."""
        return self._rows.extend(np.broadcast_to(low, shape), high).reshape(shape)

    def add_entries(self, rows: ArrayLike, variables: ArrayLike, coefs: ArrayLike = 1) -> None:
        """Add coefficients. Duplicate entries are summed, and those in row -1 are dropped."""
        self._entries.extend(rows, variables, coefs)

    def add_costs(self, levels: ArrayLike, variables: ArrayLike, costs: ArrayLike) -> None:
        self._costs.extend(levels, variables, costs)

    def set_objectives(self, objectives: Sequence[WeightedLevels] = SEPARATE_LEVELS) -> None:
        """Turn the costs into `objectives` and `caps`. Levels without any cost get neither."""
        level, variable, cost = self._costs.get_columns()
        charged = set(np.unique(level).tolist())
        used = {min(weights): weights for weights in objectives if charged & weights.keys()}
        self.caps = {first: self.add_variable(-inf) for first in used if first < Level.COST}
        table = np.zeros((len(Level), self.variable_count))
        np.add.at(table, (level.astype(int), variable.astype(int)), cost)
        for first, weights in used.items():
            factors = np.array([weights.get(member, 0) for member in Level])
            self.objectives[first], self.offsets[first] = factors @ table, factors @ self.offsets
        for first, cap in self.caps.items():
            self.add_row([*list_nonzero_pairs(self.objectives[first]), (cap, -1)], high=0)

    def limit_objective(self, level: Level, upper_bound: float) -> None:
        """Add a row that keeps the objective of `level`, with its offset, at most `upper_bound`."""
        self.add_row(
            list_nonzero_pairs(self.objectives[level]), high=upper_bound - self.offsets[level]
        )

    def get_variables(self) -> tuple[Floats, Floats, Bools]:
        """Return each variable's lower bound, its upper bound, and whether it is integer."""
        low, high, integer = self._variables.get_columns()
        return low, high, integer > 0

    def get_rows(self, first: int = 0) -> SparseRows:
        """Return the rows from number `first` on."""
        low, high = self._rows.get_columns()[:, first:]
        entries, width = self._entries.get_columns(), max(self.variable_count, 1)
        row, variable, coef = entries[:, entries[0] >= first]
        keys, key = np.unique((row * width + variable).astype(np.int64), return_inverse=True)
        coefs = np.bincount(key, coef, len(keys)).astype(float)
        keys, coefs = keys[coefs != 0], coefs[coefs != 0]
        starts = np.searchsorted(keys // width, np.arange(first, self.row_count + 1))
        return SparseRows(low, high, starts, keys % width, coefs)


def split_range(low: float, high: float) -> list[tuple[float, float]]:
    """Split a range into an equation, or into the inequalities of its finite sides."""
    if low == high:
        return [(low, high)]
    return [side for side in ((low, inf), (-inf, high)) if side != (-inf, inf)]


def list_nonzero_pairs(coefs: Floats) -> Pairs:
    """List the entries of a dense vector that are not 0."""
    variables = np.flatnonzero(coefs)
    return list(zip(variables.tolist(), coefs[variables].tolist(), strict=True))


def stack_columns(*columns: ArrayLike) -> Floats:
    """Broadcast `columns` against each other, and return each one flattened as a row."""
    table = np.empty((len(columns), *np.broadcast(*columns).shape))
    for index, column in enumerate(columns):
        table[index] = column
    return table.reshape(len(columns), -1)


class _Table:
    """A growing table of numbers that is quick to extend both from Python and from numpy."""

    def __init__(self, width: int):
        self.numbers = array("d")
        self._width = width

    def __len__(self) -> int:
        return len(self.numbers) // self._width

    def extend(self, *columns: ArrayLike) -> Ints:
        """Append columns that broadcast against each other, and return the new rows' numbers."""
        first = len(self)
        self.numbers.frombytes(stack_columns(*columns).T.tobytes())
        return np.arange(first, len(self))

    def get_columns(self) -> Floats:
        return np.frombuffer(self.numbers).reshape(-1, self._width).T.copy()
