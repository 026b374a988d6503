"""Column generation: solve each person's pricing problem, and add the result to the master."""

import numpy as np

from radshift.model.engine.column_generation.beam import (
    BEAM_WIDTH,
    Beam,
    run_beam_search,
    update_multipliers,
)
from radshift.model.engine.column_generation.master import (
    RestrictedMaster,
    add_share,
    rank_pool,
    set_prices,
    take_frank_wolfe_step,
)
from radshift.model.engine.column_generation.pricing import (
    PricingProblem,
    compute_row_cost,
    fill_cost_to_go,
    relax_totals,
)
from radshift.model.engine.search.jit import kernel
from radshift.model.rules.formulation.linear import Ints


@kernel
def solve_pricing(pricing: PricingProblem, beam: Beam, person: int) -> tuple[float, float]:
    """Find the cheapest column of `person` at the current prices, and store it in `beam`.

    Return that column's cost, and a lower bound on the priced cost of any column.
    """
    domains, automaton, totals, _, weights, tables = pricing
    relax_totals(pricing, person)
    fill_cost_to_go(pricing, person)
    bound = 0.0
    for beam_width in (1, BEAM_WIDTH):
        if not run_beam_search(pricing, beam, person, beam_width):
            return np.inf, -np.inf
        if beam_width == 1:
            is_optimal, bound = update_multipliers(pricing, beam, person)
            if is_optimal:
                break
    cost = 0.0
    for day in range(len(beam.column)):
        cost += domains.cost[person, day, beam.column[day]] + automaton.cost[beam.arcs[day]]
    for row in range(totals.personal_starts[person], totals.personal_starts[person + 1]):
        value = beam.final_values[row - totals.personal_starts[person]]
        cost += compute_row_cost(totals, weights, row, value, value)
    return cost, bound + tables.cost_to_go[0, 0, 0, 0]


@kernel
def store_column(
    master: RestrictedMaster, beam: Beam, person: int, pool_index: int, cost: float
) -> None:
    """Copy the column in `beam` to `pool_index` in the pool of `person`."""
    master.cost[person, pool_index] = cost
    for day in range(len(beam.column)):
        master.columns[person, pool_index, day] = beam.column[day]
        master.flags[person, pool_index, day] = beam.flags[day]


@kernel
def add_columns(
    master: RestrictedMaster,
    pricing: PricingProblem,
    beam: Beam,
    order: Ints,
    penalty: float,
    pull: float,
) -> None:
    """For each person, add the best column at the present prices if the pool has none as good."""
    for person in order:
        set_prices(master, person, penalty, pull, 0.0)
        cost = reduced_cost = solve_pricing(pricing, beam, person)[0]
        for day in range(len(beam.column)):
            reduced_cost += master.price[day, beam.column[day]]
        cheapest, costliest, unused = rank_pool(master, person)
        if reduced_cost < master.reduced_costs[cheapest] - 1e-6 * penalty:
            if unused < 0:
                unused = master.share[person].argmin()
                unused = costliest if unused == cheapest else unused
                share = master.share[person, unused]
                add_share(master, person, unused, -share)
                add_share(master, person, cheapest, share)
            store_column(master, beam, person, unused, cost)
        take_frank_wolfe_step(master, person, penalty, pull)
