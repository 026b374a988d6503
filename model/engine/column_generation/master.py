"""The restricted master problem: each person works a convex combination of columns.

A column is one person's options for the whole period. The problem is solved by an augmented
Lagrangian with pairwise Frank-Wolfe steps, which needs no factorisation and so scales to any
horizon. `penalty` is the weight of its quadratic term, and `pull` that of the dive's concave one.
"""

from typing import NamedTuple

import numpy as np

from radshift.model.engine.search.automaton import Int32s
from radshift.model.engine.search.jit import inlined, kernel
from radshift.model.engine.search.roster_state import add_day, build_initial_penalties
from radshift.model.engine.search.search_model import SearchModel
from radshift.model.engine.search.totals import Totals
from radshift.model.rules.formulation.linear import Floats, Ints

_POOL_SIZE = 40  # columns kept for each person


class RestrictedMaster(NamedTuple):
    """Each person's pool of columns, their shares, and the duals of the shared rows."""

    totals: Totals
    weights: Floats  # by row and side: the charge for each unit of violation
    price: Floats  # by day and item, for one person: what the pricing problem reads
    columns: Int32s  # by person, pool index and day
    flags: Int32s
    cost: Floats  # by person and pool index; infinite for an empty entry
    share: Floats
    option_shares: Floats  # by person, day and option: the shares added up
    values: Floats  # by row
    duals: Floats  # by row
    row_deltas: Floats  # by row: work space, left at 0
    reduced_costs: Floats  # by pool index, at the current prices, for one person
    integrality: Floats  # by day: 1 where the pull applies, and 0 where it may stay fractional


def create_master(model: SearchModel) -> RestrictedMaster:
    person_count, day_count, _ = shape = model.domains.cost.shape
    return RestrictedMaster(
        model.totals,
        build_initial_penalties(model).rows,
        np.zeros((day_count, model.totals.item_count)),
        np.zeros((person_count, _POOL_SIZE, day_count), np.int32),
        np.zeros((person_count, _POOL_SIZE, day_count), np.int32),
        np.full((person_count, _POOL_SIZE), np.inf),
        np.zeros((person_count, _POOL_SIZE)),
        np.zeros(shape),
        model.totals.base.copy(),
        np.zeros(len(model.totals.base)),
        np.zeros(len(model.totals.base)),
        np.zeros(_POOL_SIZE),
        np.ones(day_count),
    )


@inlined
def compute_row_price(master: RestrictedMaster, row: int, value: float, penalty: float) -> float:
    """Return the slope of the augmented Lagrangian in a row's value."""
    totals, weights, dual = master.totals, master.weights, master.duals[row]
    over = dual + penalty * (value - totals.bounds[row, 1])
    under = dual + penalty * (value - totals.bounds[row, 0])
    return float(min(max(over, 0.0), weights[row, 1]) + max(min(under, 0.0), -weights[row, 0]))


@kernel
def set_prices(
    master: RestrictedMaster, person: int, penalty: float, pull: float, lookahead: float
) -> None:
    """Fill in a person's prices by day and item, from the shared rows and the pull.

    With `lookahead`, a row's slope is taken that far into what the item would add to it.
    """
    _, day_count, width = master.option_shares.shape
    totals, first_shared_row = master.totals, master.totals.personal_starts[-1]
    for day in range(day_count):
        day_pull = pull * master.integrality[day]
        for item in range(totals.item_count):
            total = -day_pull * master.option_shares[person, day, item] if item < width else 0.0
            offset = (person * day_count + day) * totals.item_count + item
            for entry in range(totals.starts[offset], totals.starts[offset + 1]):
                row, amount = totals.row[entry], totals.amount[entry]
                if row >= first_shared_row:
                    value = master.values[row] + lookahead * amount
                    total += amount * compute_row_price(master, row, value, penalty)
            master.price[day, item] = total


@kernel
def add_share(master: RestrictedMaster, person: int, pool_index: int, share: float) -> None:
    """Add to the share of one column, and to the rows' values with it."""
    _, day_count, width = master.option_shares.shape
    master.share[person, pool_index] += share
    for day in range(day_count):
        option, flags = (
            master.columns[person, pool_index, day],
            master.flags[person, pool_index, day],
        )
        master.option_shares[person, day, option] += share
        add_day(master.totals, master.values, person * day_count + day, option, flags, width, share)


@kernel
def rank_pool(master: RestrictedMaster, person: int) -> tuple[int, int, int]:
    """Return the indexes of the cheapest, costliest used and costliest unused (or -1) column."""
    cheapest, costliest, unused, reduced_costs = 0, -1, -1, master.reduced_costs
    for pool_index in range(len(reduced_costs)):
        cost, column = master.cost[person, pool_index], master.columns[person, pool_index]
        for day in range(len(column) if cost < np.inf else 0):
            cost += master.price[np.uint64(day), np.uint64(column[day])]
        reduced_costs[pool_index] = cost
        if cost < reduced_costs[cheapest]:
            cheapest = pool_index
        if master.share[person, pool_index] > 1e-9:
            costliest = (
                pool_index if costliest < 0 or cost > reduced_costs[costliest] else costliest
            )
        elif unused < 0 or cost > reduced_costs[unused]:
            unused = pool_index
    return cheapest, costliest, unused


@inlined
def _compute_curvature(
    master: RestrictedMaster,
    person: int,
    first_index: int,
    second_index: int,
    penalty: float,
    pull: float,
) -> float:
    """Return an upper bound on the augmented Lagrangian's curvature between two pool columns."""
    totals, row_deltas, day_count = master.totals, master.row_deltas, master.option_shares.shape[1]
    curvature = 0.0
    for is_summed in (False, True):  # many days may add to one row before that is squared
        for day in range(day_count):
            options = (
                master.columns[person, first_index, day],
                master.columns[person, second_index, day],
            )
            for side in range(2 * (options[0] != options[1])):
                curvature -= pull * master.integrality[day] * is_summed
                offset = (person * day_count + day) * totals.item_count + options[side]
                for entry in range(totals.starts[offset], totals.starts[offset + 1]):
                    row = totals.row[entry]
                    if is_summed:
                        curvature += penalty * row_deltas[row] ** 2
                        row_deltas[row] = 0
                    elif (
                        totals.personal_starts[-1] <= row
                        and master.weights[row, 0] + master.weights[row, 1]
                    ):
                        row_deltas[row] += totals.amount[entry] * (1 - 2 * side)
    return curvature


@kernel
def take_frank_wolfe_step(
    master: RestrictedMaster, person: int, penalty: float, pull: float
) -> None:
    """Move share from the costliest column of `person` to the cheapest, by exact line search."""
    set_prices(master, person, penalty, pull, 0.0)
    cheapest, costliest, _ = rank_pool(master, person)
    gain = master.reduced_costs[costliest] - master.reduced_costs[cheapest]
    if gain < 1e-6 * penalty:
        return
    curvature = _compute_curvature(master, person, cheapest, costliest, penalty, pull)
    share = master.share[person, costliest]
    if curvature * share > gain:
        share = gain / curvature
    add_share(master, person, costliest, -share)
    add_share(master, person, cheapest, share)


@kernel
def sweep_master(
    master: RestrictedMaster, order: Ints, penalty: float, pull: float, dual_step: float
) -> None:
    """Take one step in each person's pool, and then move the duals toward the prices."""
    for person in order:
        take_frank_wolfe_step(master, person, penalty, pull)
    for row in range(master.totals.personal_starts[-1], len(master.duals)):
        slope = compute_row_price(master, row, master.values[row], penalty)
        master.duals[row] += dual_step * (slope - master.duals[row])
