"""Arrays of linear expressions, with which a rule builds many constraints at once."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntFlag
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]


class DayFlag(IntFlag):
    """The kinds of day that an expression depends on."""

    UNKNOWN = 1
    FIXED = 2  # the past, or a neighbouring period
    PERIOD = 4
    MUTABLE = 8  # the part of the period that may change


@dataclass(frozen=True)
class LinearExpression:
    """An array of linear expressions, which indexes and broadcasts like a numpy array.

    `terms` and `coefs` have one more axis than the others, the last.
    """

    terms: Ints
    coefs: Floats
    constant: Floats
    baseline: Floats  # the value if nobody is moved
    day_flags: NDArray[np.uint8]

    # Makes `array * linear` call __rmul__, where numpy would go element by element.
    __array_ufunc__ = None

    @property
    def shape(self) -> tuple[int, ...]:
        return self.constant.shape

    def __getitem__(self, index: Any) -> LinearExpression:
        return LinearExpression(*(part[index] for part in self._get_arrays()))

    def __add__(self, other: LinearExpression | ArrayLike) -> LinearExpression:
        if not isinstance(other, LinearExpression):
            number = np.asarray(other, dtype=float)
            return replace(self, constant=self.constant + number, baseline=self.baseline + number)
        return LinearExpression(
            np.concatenate([self.terms, other.terms], axis=-1),
            np.concatenate([self.coefs, other.coefs], axis=-1),
            self.constant + other.constant,
            self.baseline + other.baseline,
            self.day_flags | other.day_flags,
        )

    def __mul__(self, factor: ArrayLike) -> LinearExpression:
        """Multiply by `factor`. Where it is 0, the result depends on no day."""
        factors = np.asarray(factor, dtype=float)
        coefs = self.coefs * factors[..., None]
        terms = np.broadcast_to(self.terms, coefs.shape)
        return LinearExpression(
            terms,
            coefs,
            self.constant * factors,
            self.baseline * factors,
            self.day_flags * (factors != 0),
        )

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> LinearExpression:
        return self * -1

    def __sub__(self, other: LinearExpression | float) -> LinearExpression:
        return self + -other

    def __rsub__(self, other: float) -> LinearExpression:
        return -self + other

    def sum(self, axis: int) -> LinearExpression:
        axis %= len(self.shape)
        constant = self.constant.sum(axis)
        shape = (*constant.shape, self.shape[axis] * self.terms.shape[-1])
        terms, coefs = (np.moveaxis(p, axis, -2).reshape(shape) for p in (self.terms, self.coefs))
        reads = np.bitwise_or.reduce(self.day_flags, axis=axis)
        return LinearExpression(terms, coefs, constant, self.baseline.sum(axis), reads)

    def shift(self, offset: int) -> LinearExpression:
        """Return the people-by-days values `offset` days later, unknown past the edge."""
        source = np.arange(self.shape[1]) + offset
        inside = (source >= 0) & (source < self.shape[1])
        shifted = self[:, np.where(inside, source, 0)]
        return replace(
            shifted, day_flags=np.where(inside, shifted.day_flags, np.uint8(DayFlag.UNKNOWN))
        )

    def replace_days(self, days: Bools, other: LinearExpression) -> LinearExpression:
        """Return a people-by-days expression that is `other` on `days`, and this one elsewhere."""
        masks = (days[:, None], days[:, None], days, days, days)
        return LinearExpression(*map(np.where, masks, other._get_arrays(), self._get_arrays()))

    @staticmethod
    def stack(expressions: Sequence[LinearExpression]) -> LinearExpression:
        """Join expressions of one shape and length along a new last axis."""
        axis = len(expressions[0].shape)
        columns = zip(*(expression._get_arrays() for expression in expressions), strict=True)
        return LinearExpression(*(np.stack(column, axis=axis) for column in columns))

    def _get_arrays(self) -> tuple[NDArray[Any], ...]:
        return self.terms, self.coefs, self.constant, self.baseline, self.day_flags
