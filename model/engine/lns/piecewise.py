"""Writes convex piecewise-linear penalties on sums of binary variables into a MIP.

All penalties on one sum share one row, with a bounded variable for each linear segment. A sum that
takes only integer values gets the convex hull of its penalty at those values, which makes the
relaxation much tighter where a bound is fractional.
"""

from typing import NamedTuple

import numpy as np

from radshift.model.engine.arrays import get_group_starts, sum_by_group
from radshift.model.engine.lns.index import SparseEntries
from radshift.model.engine.mip.model import MipModel
from radshift.model.engine.search.resolved_rows import hash_columns
from radshift.model.rules.formulation.linear import Bools, Floats, Ints
from radshift.model.score import Level

TOLERANCE = 1e-6
_UNIT_DIVISOR = 120  # a sum's unit is a multiple of its smallest coefficient divided by this


class Hinges(NamedTuple):
    """Penalties `weight * max(0, sign * (sum - breakpoint))`. Infinite weights are constraints."""

    sums: Ints
    signs: Floats
    breakpoints: Floats
    weights: Floats

    def select(self, selection: Ints | Bools) -> "Hinges":
        return Hinges(*(column[selection] for column in self))  # type: ignore[arg-type]

    @staticmethod
    def concatenate(parts: "list[Hinges]") -> "Hinges":
        return Hinges(*map(np.concatenate, zip(*parts, strict=True)))


def add_penalties(model: MipModel, entries: SparseEntries, ranges: Floats, hinges: Hinges) -> None:
    """Add `hinges` to the COST level of `model`, up to a constant.

    `entries` has the nonzero coefficients by sum and variable, sorted in that order. `ranges` has
    the minimum and maximum of each sum. Every sum has an entry.
    """
    if not len(ranges):
        return
    starts = get_group_starts(entries.rows, len(ranges))[:-1]
    units, is_integer = _find_units(entries, starts)
    entries = entries._replace(values=(entries.values / units[entries.rows]).round(9))
    keys = np.add.reduceat(hash_columns(entries.columns, entries.values), starts)
    _, originals, merged = np.unique(keys, return_index=True, return_inverse=True)
    # Of equal sums, the widest range holds: a narrower one relies on the constraints of another.
    lows, highs = np.full(len(originals), np.inf), np.full(len(originals), -np.inf)
    np.minimum.at(lows, merged, ranges[:, 0] / units)
    np.maximum.at(highs, merged, ranges[:, 1] / units)
    entries = entries.select(originals[merged[entries.rows]] == entries.rows)
    entries = entries._replace(rows=merged[entries.rows])
    scale = units[hinges.sums]
    hinges = Hinges(
        merged[hinges.sums], hinges.signs, hinges.breakpoints / scale, hinges.weights * scale
    )
    hinges = _round_breakpoints(hinges, is_integer[originals])
    _add_segments(model, entries, lows.round(7), highs.round(7), hinges)


def _find_units(entries: SparseEntries, starts: Ints) -> tuple[Floats, Bools]:
    """Return a scale for each sum, and whether all its coefficients are multiples of that."""
    magnitudes = np.abs(entries.values)
    smallest = np.minimum.reduceat(magnitudes, starts)
    multiples = magnitudes / smallest[entries.rows] * _UNIT_DIVISOR
    is_integer = np.maximum.reduceat(np.abs(multiples - multiples.round()), starts) < TOLERANCE
    divisors = np.gcd.reduceat(multiples.round().astype(np.int64), starts)
    return np.where(is_integer, smallest * divisors / _UNIT_DIVISOR, smallest), is_integer


def _round_breakpoints(hinges: Hinges, is_integer: Bools) -> Hinges:
    """Split each hinge on an integer sum into two at the integers beside its breakpoint."""
    signed = hinges.signs * hinges.breakpoints
    inner = np.where(is_integer[hinges.sums], np.floor(signed + TOLERANCE), signed)
    fractions = np.where(np.isinf(hinges.weights), 0, signed - inner)
    is_split = fractions > TOLERANCE
    outer = hinges.select(is_split)
    inner_weights = hinges.weights * np.where(is_split, 1 - fractions, 1)
    return Hinges.concatenate(
        [
            hinges._replace(breakpoints=(hinges.signs * inner).round(7), weights=inner_weights),
            outer._replace(
                breakpoints=outer.signs * (inner[is_split] + 1),
                weights=outer.weights * fractions[is_split],
            ),
        ]
    )


def _add_segments(
    model: MipModel, entries: SparseEntries, lows: Floats, highs: Floats, hinges: Hinges
) -> None:
    """Add a row for each sum's minimum-penalty interval, and a variable for each other segment."""
    sum_count, is_hard = len(lows), np.isinf(hinges.weights)
    minima, maxima = lows.copy(), highs.copy()
    for bounds, tighten, sign in (minima, np.maximum, -1), (maxima, np.minimum, 1):
        constraints = hinges.select(is_hard & (hinges.signs == sign))
        tighten.at(bounds, constraints.sums, constraints.breakpoints)
    sums, starts, ends, slopes = _find_segments(hinges.select(~is_hard), minima, maxima)

    is_linear = (np.bincount(sums, minlength=sum_count) <= 1) & (minima == lows) & (maxima == highs)
    linear_slopes = sum_by_group(sums, slopes * is_linear[sums], sum_count)
    model.add_costs(Level.COST, entries.columns, entries.values * linear_slopes[entries.rows])

    is_charged = (slopes != 0) & ~is_linear[sums]
    sums, widths, slopes = sums[is_charged], (ends - starts)[is_charged], slopes[is_charged]
    minima = (minima + sum_by_group(sums, widths * (slopes < 0), sum_count)).round(7)
    maxima = (maxima - sum_by_group(sums, widths * (slopes > 0), sum_count)).round(7)
    maxima = np.maximum(minima, maxima)
    rows = np.full(sum_count, -1)
    rows[~is_linear] = model.add_rows(
        int((~is_linear).sum()),
        np.where(minima > lows, minima, -np.inf)[~is_linear],
        np.where(maxima < highs, maxima, np.inf)[~is_linear],
    )
    segments = model.add_variables(len(sums), high=widths)
    model.add_entries(rows[entries.rows], entries.columns, entries.values)
    model.add_entries(rows[sums], segments, -np.sign(slopes))
    model.add_costs(Level.COST, segments, np.abs(slopes))


def _find_segments(
    hinges: Hinges, minima: Floats, maxima: Floats
) -> tuple[Ints, Floats, Floats, Floats]:
    """Return the sum, start, end and slope of each linear segment between `minima` and `maxima`."""
    sum_count = len(minima)
    initial_slopes = -sum_by_group(hinges.sums, hinges.weights * (hinges.signs < 0), sum_count)
    breakpoints = np.clip(hinges.breakpoints, minima[hinges.sums], maxima[hinges.sums])
    # A sum's last point, at its maximum, resets the running slope to 0.
    final_slopes = sum_by_group(hinges.sums, hinges.weights, sum_count) + initial_slopes
    sums = np.concatenate([np.arange(sum_count), hinges.sums, np.arange(sum_count)])
    points = np.concatenate([minima, breakpoints, maxima])
    order = np.lexsort((points, sums))
    steps = np.concatenate([initial_slopes, hinges.weights, -final_slopes])[order]
    sums, points, slopes = sums[order], points[order], np.cumsum(steps)
    # Remove the accumulated rounding error.
    slopes -= (slopes - steps)[get_group_starts(sums, sum_count)[sums]]
    slopes[np.abs(slopes) < TOLERANCE] = 0
    kept = np.flatnonzero((sums[1:] == sums[:-1]) & (np.diff(points) > 0))
    return sums[kept], points[kept], points[kept + 1], slopes[kept]
