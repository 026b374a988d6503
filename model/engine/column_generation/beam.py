"""The forward pass of the pricing problem: a beam search, guided by Lagrange multipliers."""

from typing import NamedTuple

import numpy as np

from radshift.model.engine.column_generation.counters import Counters
from radshift.model.engine.column_generation.pricing import (
    PricingProblem,
    compute_arc_effect,
    compute_row_cost,
    is_saturating,
)
from radshift.model.engine.search.automaton import Int32s
from radshift.model.engine.search.jit import inlined, kernel
from radshift.model.engine.search.roster_state import get_next_item
from radshift.model.engine.search.search_model import SearchModel
from radshift.model.engine.search.totals import Totals
from radshift.model.rules.formulation.linear import Floats, Ints

BEAM_WIDTH = 16  # labels kept for each day
_NODE, _MAJOR, _MINOR, _PARENT, _OPTION, _ARC = range(6)
_PATH_COST, _ESTIMATE, _KEY = range(3)


class Beam(NamedTuple):
    """The labels (partial paths) of a beam search, and the column that it found."""

    labels: Ints  # by day and label
    costs: Floats  # by day and label: relaxed cost so far, with the rest's, and a key of its totals
    values: Floats  # by the day's parity, label and own row; the last label is a candidate's
    column: Int32s  # the result: options
    flags: Int32s
    arcs: Ints
    final_values: Floats  # the final values of its personal rows


def create_beam(model: SearchModel) -> Beam:
    day_count, max_personal_rows = (
        model.domains.cost.shape[1],
        np.diff(model.totals.personal_starts).max(),
    )
    return Beam(
        np.zeros((day_count + 1, BEAM_WIDTH, 6), np.int64),
        np.zeros((day_count + 1, BEAM_WIDTH, 3)),
        np.zeros((2, BEAM_WIDTH + 1, max_personal_rows)),
        np.zeros(day_count, np.int32),
        np.zeros(day_count, np.int32),
        np.zeros(day_count, np.int64),
        np.zeros(max_personal_rows),
    )


@inlined
def has_multiplier(counters: Counters, person: int, row: int) -> bool:
    """Return whether `row` of `person` has a Lagrange multiplier instead of a table axis."""
    on_axis = row == counters.row[person, 0] or row == counters.row[person, 1]
    return bool(counters.can_bind[row]) and not on_axis


@kernel
def run_beam_search(pricing: PricingProblem, beam: Beam, person: int, beam_width: int) -> bool:
    """Store the best column of `person` in `beam`, and return whether one exists.

    With `beam_width` 1 it is the optimum of the Lagrangian relaxation.
    """
    domains, automaton, totals, counters, weights, tables = pricing
    _, day_count, width = domains.cost.shape
    band, first, end = (
        counters.band[person],
        totals.personal_starts[person],
        totals.personal_starts[person + 1],
    )
    for local_row in range(end - first):
        beam.values[0, 0, local_row] = totals.base[first + local_row]
    parent_count = 1
    for day in range(day_count):
        labels, costs = beam.labels[day + 1], beam.costs[day + 1]
        before, after = beam.values[day & 1], beam.values[1 - (day & 1)]
        label_count, worst, cutoff = 0, 0, np.inf
        for parent in range(parent_count):
            label = beam.labels[day, parent]
            arcs = automaton.layer[person, day] + label[_NODE] * automaton.letter_counts[person]
            for option in range(domains.option_counts[person]):
                arc = arcs + automaton.letter[person, option]
                node, flags = automaton.target[arc], automaton.flags[arc]
                if node < 0:
                    continue
                price, major, minor = compute_arc_effect(tables, day, option, flags, width)
                major, minor = major + label[_MAJOR], minor + label[_MINOR]
                if is_saturating(totals, counters, person):
                    minor = min(minor, band[1, day + 1, 1])
                major_index, minor_index = major - band[0, day + 1, 0], minor - band[1, day + 1, 0]
                if (
                    min(
                        major_index,
                        minor_index,
                        band[0, day + 1, 1] - major,
                        band[1, day + 1, 1] - minor,
                    )
                    < 0
                ):
                    continue
                path_cost = beam.costs[day, parent, _PATH_COST] + price + automaton.cost[arc]
                estimate = path_cost + tables.cost_to_go[day + 1, node, minor_index, major_index]
                if (estimate >= cutoff and day + 1 < day_count) or estimate == np.inf:
                    continue

                values = after[BEAM_WIDTH]
                for local_row in range(end - first):
                    values[local_row] = before[parent, local_row]
                _add_to_personal_rows(
                    totals, values, first, end, person * day_count + day, option, flags, width
                )
                key = node + 0.001 * (major + 0.001 * minor)
                for row in range(first, end if beam_width > 1 else first):
                    if has_multiplier(counters, person, row):
                        value, remaining = (
                            values[row - first],
                            tables.remaining_range[day + 1, row - first],
                        )
                        estimate += compute_row_cost(
                            totals, weights, row, value + remaining[0], value + remaining[1]
                        )
                        key = key * 1.618 + value
                        if day + 1 == day_count:  # the last day is ranked by its true cost
                            estimate -= tables.multiplier[row] * value

                slot = label_count if label_count < beam_width else worst
                for label_index in range(label_count):
                    if costs[label_index, _KEY] == key:
                        slot = label_index
                if slot < label_count and estimate >= costs[slot, _ESTIMATE]:
                    continue
                label_count = max(label_count, slot + 1)
                costs[slot, _PATH_COST], costs[slot, _ESTIMATE] = path_cost, estimate
                costs[slot, _KEY] = key
                new_label = labels[slot]
                new_label[_NODE], new_label[_MAJOR], new_label[_MINOR] = node, major, minor
                new_label[_PARENT], new_label[_OPTION], new_label[_ARC] = parent, option, arc
                for local_row in range(end - first):
                    after[slot, local_row] = values[local_row]
                if label_count == beam_width:
                    worst = _find_extreme_label(costs, label_count, 1.0)
                    cutoff = costs[worst, _ESTIMATE]
        if not label_count:
            return False
        parent_count = label_count

    best = _find_extreme_label(beam.costs[day_count], parent_count, -1.0)
    for local_row in range(end - first):
        beam.final_values[local_row] = beam.values[day_count & 1, best, local_row]
    for day in range(day_count, 0, -1):
        label = beam.labels[day, best]
        beam.column[day - 1], beam.arcs[day - 1] = label[_OPTION], label[_ARC]
        beam.flags[day - 1], best = automaton.flags[label[_ARC]], label[_PARENT]
    return True


@inlined
def _find_extreme_label(costs: Floats, label_count: int, sign: float) -> int:
    """Return the label with the highest estimate or, with a sign of -1, the lowest."""
    best_label = 0
    for label in range(label_count):
        if sign * costs[label, _ESTIMATE] > sign * costs[best_label, _ESTIMATE]:
            best_label = label
    return best_label


@inlined
def _add_to_personal_rows(
    totals: Totals,
    values: Floats,
    first: int,
    end: int,
    cell: int,
    item: int,
    flags: int,
    width: int,
) -> None:
    """Add one day's items to the values of the person's own rows."""
    while item >= 0:
        offset = cell * totals.item_count + item
        for entry in range(totals.starts[offset], totals.starts[offset + 1]):
            if totals.row[entry] < end:
                values[totals.row[entry] - first] += totals.amount[entry]
        item = get_next_item(item, flags, width)


@kernel
def update_multipliers(pricing: PricingProblem, beam: Beam, person: int) -> tuple[bool, float]:
    """Take a subgradient step on each multiplier, from the relaxation's column.

    Returns whether that column needs no wider beam, and the multipliers' part of the Lagrangian
    bound.
    """
    _, _, totals, counters, weights, tables = pricing
    is_optimal, constant = True, 0.0
    for row in range(totals.personal_starts[person], totals.personal_starts[person + 1]):
        if not has_multiplier(counters, person, row):
            continue
        value, multiplier = (
            beam.final_values[row - totals.personal_starts[person]],
            tables.multiplier[row],
        )
        low, high = totals.bounds[row, 0], totals.bounds[row, 1]
        target = high if multiplier > 0 else low if multiplier < 0 else min(max(value, low), high)
        constant += multiplier * (totals.base[row] - target)
        if abs(value - target) < 1e-6:
            continue
        is_optimal = False
        # Strides grow while they keep their direction, and shrink when they turn.
        stride, direction = tables.stride[row], 1.0 if value > target else -1.0
        length = max(abs(stride) * (1.5 if stride * direction > 0 else 0.5), tables.min_stride)
        new_multiplier = multiplier + direction * length / totals.unit[row]
        new_multiplier = (
            0.0
            if new_multiplier * multiplier < 0
            else min(max(new_multiplier, -weights[row, 0]), weights[row, 1])
        )
        tables.multiplier[row] = new_multiplier
        tables.stride[row] = direction * (length if new_multiplier != multiplier else abs(stride))
    return is_optimal, constant
