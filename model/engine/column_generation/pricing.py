"""The pricing problem: a resource-constrained shortest path through one person's automaton.

This is its backward pass, a dynamic program for the cost to go from every node and counter
position. The forward pass in `beam` follows that, and keeps the totals that are only priced here.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from radshift.model.engine.column_generation.counters import Counters
from radshift.model.engine.search.automaton import Automaton
from radshift.model.engine.search.jit import inlined, kernel
from radshift.model.engine.search.roster_state import get_next_item
from radshift.model.engine.search.search_model import Domains, SearchModel
from radshift.model.engine.search.totals import Totals
from radshift.model.rules.formulation.linear import Floats, Ints

Float32s = NDArray[np.float32]


class PricingTables(NamedTuple):
    """Work space for one person at a time. Only the multipliers and their strides last."""

    price: Floats  # by day and item: the master's, for the shared rows
    relaxed_price: Floats  # the same with the option's own cost and the multipliers added
    steps: Ints  # by day, item and axis
    remaining_range: Floats  # by day, personal row and side: what the days from there can add
    cost_to_go: Float32s  # by day, node, minor and major position, the last two in the band
    multiplier: Floats  # by row
    stride: Floats  # by row: its multiplier's last change
    min_stride: float


class PricingProblem(NamedTuple):
    """What the two passes of pricing read, and the tables that they fill in."""

    domains: Domains
    automaton: Automaton
    totals: Totals
    counters: Counters
    weights: Floats  # by row and side
    tables: PricingTables


def create_pricing_problem(
    model: SearchModel, counters: Counters, weights: Floats, price: Floats
) -> PricingProblem:
    """Set up pricing on the master's weights and on its array of prices, which it keeps writing."""
    totals, day_count = model.totals, model.domains.cost.shape[1]
    major, minor = np.ptp(counters.band, axis=3).max(axis=(0, 2)) + 1
    tables = PricingTables(
        price,
        np.zeros((day_count, totals.item_count)),
        np.zeros((day_count, totals.item_count, 2), np.int64),
        np.zeros((day_count + 1, np.diff(totals.personal_starts).max(), 2)),
        np.zeros((day_count + 1, model.automaton.node_counts.max(), minor, major), np.float32),
        np.zeros(len(totals.base)),
        np.full(len(totals.base), np.sqrt(model.fine_cost * model.coarse_cost)),
        0.02 * model.fine_cost,
    )
    return PricingProblem(model.domains, model.automaton, totals, counters, weights, tables)


@inlined
def compute_row_cost(
    totals: Totals, weights: Floats, row: int, min_value: float, max_value: float
) -> float:
    """Return the minimum penalty of `row` for a final value from `min_value` to `max_value`."""
    under, over = (
        max(totals.bounds[row, 0] - max_value, 0.0),
        max(min_value - totals.bounds[row, 1], 0.0),
    )
    return float(under * weights[row, 0] + over * weights[row, 1])


@inlined
def is_saturating(totals: Totals, counters: Counters, person: int) -> bool:
    """Return whether the minor axis has no upper limit, so its last position means "or more"."""
    row, side = counters.row[person, 1], int(counters.step[person, 1] > 0)
    return bool(row >= 0 and abs(totals.bounds[row, side]) == np.inf)


@inlined
def compute_arc_effect(
    tables: PricingTables, day: int, option: int, flags: int, width: int
) -> tuple[float, int, int]:
    """Return the relaxed price of an option with its flags, and its steps on the two axes."""
    price, major, minor, item = 0.0, 0, 0, option
    while item >= 0:
        price += tables.relaxed_price[day, item]
        major += tables.steps[day, item, 0]
        minor += tables.steps[day, item, 1]
        item = get_next_item(item, flags, width)
    return price, major, minor


@kernel
def relax_totals(pricing: PricingProblem, person: int) -> None:
    """Price the personal rows by their multipliers, and fill `steps` and `remaining_range`."""
    domains, _, totals, counters, _, tables = pricing
    _, day_count, width = domains.cost.shape
    first, end = totals.personal_starts[person], totals.personal_starts[person + 1]
    for day in range(day_count - 1, -1, -1):
        for local_row in range(end - first):
            for side in range(2):
                tables.remaining_range[day, local_row, side] = tables.remaining_range[
                    day + 1, local_row, side
                ]
        for item in range(totals.item_count):
            price = tables.price[day, item] + (
                domains.cost[person, day, item] if item < width else 0
            )
            tables.steps[day, item, 0] = tables.steps[day, item, 1] = 0
            offset = (person * day_count + day) * totals.item_count + item
            for entry in range(totals.starts[offset], totals.starts[offset + 1]):
                row, amount = totals.row[entry], totals.amount[entry]
                if row >= end:
                    continue
                price += tables.multiplier[row] * amount
                for axis in range(2):
                    if row == counters.row[person, axis]:
                        tables.steps[day, item, axis] += int(
                            amount / counters.step[person, axis] + 0.5
                        )
                side = int(amount > 0)
                further = tables.remaining_range[day + 1, row - first, side] + amount
                if abs(further) > abs(tables.remaining_range[day, row - first, side]):
                    tables.remaining_range[day, row - first, side] = further
            tables.relaxed_price[day, item] = price


@kernel
def fill_cost_to_go(pricing: PricingProblem, person: int) -> None:
    """Run the dynamic program backward from the last day."""
    domains, automaton, totals, counters, weights, tables = pricing
    _, day_count, width = domains.cost.shape
    band, cost_to_go = counters.band[person], tables.cost_to_go
    for minor in range(band[1, day_count, 1] - band[1, day_count, 0] + 1):
        for major in range(band[0, day_count, 1] - band[0, day_count, 0] + 1):
            cost = 0.0
            for axis, position in ((0, major), (1, minor)):
                row, steps = counters.row[person, axis], position + band[axis, day_count, 0]
                if row >= 0:
                    value = totals.base[row] + steps * counters.step[person, axis]
                    cost += compute_row_cost(totals, weights, row, value, value)
            cost_to_go[day_count, 0, minor, major] = cost
    saturates = is_saturating(totals, counters, person)
    for day in range(day_count - 1, -1, -1):
        low, high = band[0, day, 0], band[0, day, 1]
        next_low, next_high = band[0, day + 1, 0], band[0, day + 1, 1]
        for node in range(automaton.node_counts[person, day]):
            for minor in range(band[1, day, 1] - band[1, day, 0] + 1):
                current = cost_to_go[day, node, minor]
                for major in range(high - low + 1):
                    current[np.uint64(major)] = np.inf
            arcs = automaton.layer[person, day] + node * automaton.letter_counts[person]
            for option in range(domains.option_counts[person]):
                arc = arcs + automaton.letter[person, option]
                if automaton.target[arc] < 0 or tables.relaxed_price[day, option] == np.inf:
                    continue
                price, major_step, minor_step = compute_arc_effect(
                    tables, day, option, automaton.flags[arc], width
                )
                arc_cost = np.float32(price + automaton.cost[arc])
                first, last = max(low, next_low - major_step), min(high, next_high - major_step)
                for minor in range(band[1, day, 0], band[1, day, 1] + 1):
                    after = (
                        min(minor + minor_step, band[1, day + 1, 1])
                        if saturates
                        else minor + minor_step
                    )
                    if band[1, day + 1, 0] <= after <= band[1, day + 1, 1]:
                        current = cost_to_go[day, node, minor - band[1, day, 0]]
                        successor = cost_to_go[
                            day + 1, automaton.target[arc], after - band[1, day + 1, 0]
                        ]
                        source = first + major_step - next_low
                        _relax_range(
                            current, first - low, successor, source, last - first + 1, arc_cost
                        )


@inlined
def _relax_range(
    target: Float32s,
    target_start: int,
    source: Float32s,
    source_start: int,
    count: int,
    arc_cost: np.float32,
) -> None:
    """Set `count` entries of `target` to `source` plus `arc_cost`, wherever that is less."""
    # Unsigned indexes spare the check for negative ones, which lets the loop be vectorised.
    for offset in range(count):
        index = np.uint64(target_start + offset)
        candidate = source[np.uint64(source_start + offset)] + arc_cost
        target[index] = candidate if candidate < target[index] else target[index]
