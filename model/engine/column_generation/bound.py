"""The Lagrangian bound: what duals of the shared rows prove about the cost of any roster."""

from dataclasses import dataclass
from itertools import takewhile
from math import ceil

import numpy as np

from radshift.model.engine.column_generation.beam import Beam, create_beam
from radshift.model.engine.column_generation.counters import choose_counters
from radshift.model.engine.column_generation.equalization import project_duals
from radshift.model.engine.column_generation.loop import solve_pricing
from radshift.model.engine.column_generation.master import RestrictedMaster, set_prices
from radshift.model.engine.column_generation.pricing import PricingProblem, create_pricing_problem
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.search.search_model import SearchModel
from radshift.model.rules.formulation.linear import Floats
from radshift.model.score import Level


@dataclass(frozen=True)
class BoundParams:
    """How closely each person's cheapest column is bounded."""

    rounding_tolerance: float = 1e-5  # relative: the backward pass adds in single precision
    gap_tolerance: float = 0.1  # to a known column, in fine costs, at which the search stops


PARAMS = BoundParams()


def compute_lagrangian_bound(
    model: SearchModel,
    master: RestrictedMaster,
    multipliers: Floats,
    step_count: int,
    deadline: Deadline,
) -> float:
    """Return a lower bound on the cost of the rosters with no violation above the COST level.

    It holds for any duals, and for any `multipliers` of the personal rows. Those are improved by
    `step_count` subgradient steps; with more than one, each choice of counted totals is tried too.
    """
    # A maximin term may be a gain, and so can't be left out.
    if (model.groups.spread < 0).any():
        return -np.inf
    totals, beam = model.totals, create_beam(model)
    duals, constant = project_duals(model, master.duals)
    master = master._replace(duals=duals, price=master.price.copy())
    is_bounded = np.isfinite(totals.bounds) & (duals[:, None] * [-1, 1] > 0)
    limits = np.where(is_bounded, totals.bounds, 0).sum(axis=1)
    column_bounds = np.full(len(model.domains.option_counts), -np.inf)
    unconverged = list(range(len(column_bounds)))
    for skipped_rank in (
        (None, 1, 0) if step_count > 1 and np.diff(totals.personal_starts).max() > 2 else (None,)
    ):
        counters = choose_counters(model, is_exact=True, skipped_rank=skipped_rank)
        pricing = create_pricing_problem(model, counters, master.weights, master.price)
        pricing.tables.multiplier[:] = multipliers
        pricing.tables.multiplier[counters.row[counters.row >= 0]] = 0
        for person in takewhile(lambda _: not deadline.is_expired(), list(unconverged)):
            set_prices(master, person, 1e-12, 0.0, 0.0)
            column_bound, has_gap = _bound_cheapest_column(
                pricing, beam, person, step_count, PARAMS.gap_tolerance * model.fine_cost
            )
            column_bounds[person] = max(column_bounds[person], column_bound)
            if not has_gap:
                unconverged.remove(person)
        if not unconverged or deadline.is_expired():
            break
    bound = float(constant + duals @ (totals.base - limits) + column_bounds.sum())
    bound = max(bound, model.domains.cost.min(axis=2).sum())  # no row or arc charges less than 0
    costs = model.domains.cost, model.automaton.cost, totals.amount, totals.weights
    groups = model.groups.weights, model.groups.spread
    is_integral = all((a == a.round()).all() for a in (*costs, *groups, totals.bounds, totals.base))
    if is_integral and bound > -np.inf:
        bound = ceil(bound)
    return float(bound + model.options.program.offsets[Level.COST])


def _bound_cheapest_column(
    pricing: PricingProblem, beam: Beam, person: int, step_count: int, gap_tolerance: float
) -> tuple[float, bool]:
    """Return a lower bound on the cheapest column of `person`, and whether a gap remains."""
    price, best = pricing.tables.price, -np.inf
    for _ in range(step_count):
        cost, lower_bound = solve_pricing(pricing, beam, person)
        best = max(
            best,
            lower_bound
            - PARAMS.rounding_tolerance * (np.abs(price).max(axis=1).sum() + abs(lower_bound)),
        )
        if lower_bound + gap_tolerance >= cost + price[np.arange(len(price)), beam.column].sum():
            return best, False
    return best, True
