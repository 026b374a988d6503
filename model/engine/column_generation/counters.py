"""Chooses which of a person's own totals the pricing problem counts exactly.

Up to two become axes (resources) of its dynamic program. The others are priced by Lagrange
multipliers, and checked on the way by the beam search.
"""

from dataclasses import dataclass
from math import ceil, floor
from typing import NamedTuple

import numpy as np

from radshift.model.engine.search.search_model import SearchModel
from radshift.model.rules.formulation.linear import Bools, Floats, Ints
from radshift.model.score import Level


@dataclass(frozen=True)
class CounterParams:
    """Limits on the size of the pricing problem's table."""

    max_work: int = 12_000_000  # table updates for one column
    hard_factor: int = 16  # times that for a hard total, which multipliers alone seldom meet
    max_axis_width: int = 144  # a wider one is kept near its even pace,
    max_days_off_pace: int = 5  # within what so many days can add
    soft_margin: int = 2  # steps beyond a soft limit that are still looked at,
    max_soft_cost: float = 6  # or more, until they cost so many coarse costs


PARAMS = CounterParams()


class Counters(NamedTuple):
    """The totals counted exactly, by person and axis: the major (vectorised), then the minor."""

    row: Ints  # -1 for none
    step: Floats  # what one step on the axis adds to the row
    band: Ints  # by day: the minimum and maximum steps before it
    can_bind: Bools  # by row


class _Axis(NamedTuple):
    row: int
    step: float
    band: Ints
    is_hard: bool
    saturates: bool  # steps beyond its minimum have no effect

    @property
    def width(self) -> int:
        return int((self.band[:, 1] - self.band[:, 0]).max()) + 1


def choose_counters(
    model: SearchModel, *, is_exact: bool = False, skipped_rank: int | None = None
) -> Counters:
    """Choose up to two totals of each person that pricing counts exactly.

    With `is_exact`, as a bound requires, the bands exclude no solution and cost more work.
    `skipped_rank` leaves the total of that rank to a multiplier, so that the third is counted.
    """
    totals, automaton = model.totals, model.automaton
    person_count, day_count, _ = model.domains.cost.shape
    rows, steps = np.full((person_count, 2), -1), np.ones((person_count, 2))
    bands = np.zeros((person_count, 2, day_count + 1, 2), dtype=np.int64)
    can_bind = np.zeros(len(totals.base), dtype=bool)
    for person in range(person_count):
        axes = [
            a
            for rank, a in enumerate(_list_axes(model, person, can_bind, is_exact))
            if rank != skipped_rank
        ]
        work = int(automaton.node_counts[person].sum()) * int(model.domains.option_counts[person])
        for axis_index, axis in enumerate(axes[:2]):
            if axis_index and axis.saturates:
                axis = axis._replace(band=np.minimum(axis.band, axis.band[-1, 0]))
            factor = PARAMS.hard_factor if is_exact or (axis.is_hard and not axis_index) else 1
            if (work := work * axis.width) > PARAMS.max_work * factor:
                break
            rows[person, axis_index], steps[person, axis_index], bands[person, axis_index] = axis[
                :3
            ]
    return Counters(rows, steps, bands, can_bind)


def _list_axes(model: SearchModel, person: int, can_bind: Bools, is_exact: bool) -> list[_Axis]:
    """List the rows of `person` that count in integer steps, the most restrictive first."""
    totals, (_, day_count, width) = model.totals, model.domains.cost.shape
    starts = totals.starts[
        person * day_count * totals.item_count : (person + 1) * day_count * totals.item_count + 1
    ]
    day, item = np.divmod(np.repeat(np.arange(len(starts) - 1), np.diff(starts)), totals.item_count)
    rows, amounts = (column[starts[0] : starts[-1]] for column in (totals.row, totals.amount))
    ranked = []
    for row in range(totals.personal_starts[person], totals.personal_starts[person + 1]):
        in_row = rows == row
        amount, daily = amounts[in_row], np.zeros(day_count)
        if not in_row.any():
            continue
        low, high = totals.bounds[row] - totals.base[row]
        np.maximum.at(daily, day[in_row], np.abs(amount))
        can_bind[row] = low > -daily.sum() * (amount.min() < 0) or high < daily.sum() * (
            amount.max() > 0
        )
        thousandths = (amount * 1000).round()
        if (
            can_bind[row]
            and amount.min() * amount.max() > 0
            and np.allclose(thousandths, amount * 1000)
        ):
            step = np.gcd.reduce(thousandths.astype(int)) / 1000 * np.sign(amount[0])
            axis = _build_axis(model, row, step, (daily / abs(step)).round().astype(int), is_exact)
            is_two_sided = low > 0 and high < np.inf
            # A band may exclude only expensive solutions: exceeding a cheap limit by far can be
            # optimal.
            is_cheap = (totals.levels[row] == Level.COST) & np.isfinite(totals.bounds[row])
            is_cheap &= totals.weights[row] * abs(step) * PARAMS.soft_margin < model.coarse_cost
            if not is_cheap.any() and (axis.band[:, 0] <= axis.band[:, 1]).all():
                ranked.append(((is_two_sided, item[in_row].max() >= width, len(amount)), axis))
    return [axis for _, axis in sorted(ranked, key=lambda pair: pair[0], reverse=True)]


def _build_axis(model: SearchModel, row: int, step: float, daily: Ints, is_exact: bool) -> _Axis:
    """Compute the band of step counts, by day, from which `row` can still end within its bounds."""
    totals = model.totals
    sides = [0, 1] if step > 0 else [1, 0]
    low, high = ((totals.bounds[row] - totals.base[row]) / step)[sides]
    is_soft = (totals.levels[row, sides] != Level.HARD) & np.isfinite([low, high])
    cumulative = np.concatenate([[0], np.cumsum(daily)])
    step_penalty = np.maximum(totals.weights[row, sides] * abs(step), 1e-9)
    affordable = (
        PARAMS.max_soft_cost
        * model.coarse_cost
        / step_penalty
        * (totals.levels[row, sides] == Level.COST)
    )
    allowed_excess = np.where(
        is_soft, np.inf if is_exact else np.maximum(affordable, PARAMS.soft_margin), 0
    )
    min_steps = ceil(max(low - allowed_excess[0], 0) - 1e-6)
    max_steps = floor(min(high + allowed_excess[1], cumulative[-1]) + 1e-6)
    band = np.column_stack(
        [
            np.maximum(min_steps - (cumulative[-1] - cumulative), 0),
            np.minimum(cumulative, max_steps),
        ]
    )
    if not is_exact and min_steps > 0 and np.ptp(band, axis=1).max() > PARAMS.max_axis_width:
        pace, margin = cumulative / cumulative[-1], PARAMS.max_days_off_pace * daily.max()
        band[:, 0] = np.maximum(band[:, 0], (pace * min_steps).astype(int) - margin)
        band[:, 1] = np.minimum(band[:, 1], (pace * max_steps).astype(int) + margin)
    return _Axis(row, step, band, not is_soft.any(), high == np.inf and not is_soft[0])
