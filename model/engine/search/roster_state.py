"""A roster in the search's encoding, and its evaluation from scratch."""

from typing import NamedTuple

import numpy as np

from radshift.model.engine.search.annealing_loop import Candidate
from radshift.model.engine.search.automaton import Automaton, Int32s
from radshift.model.engine.search.jit import inlined, kernel
from radshift.model.engine.search.search_model import Domains, SearchModel, compute_level_weights
from radshift.model.engine.search.totals import Totals
from radshift.model.rules.formulation.linear import Floats
from radshift.model.score import Level


class RosterState(NamedTuple):
    """A roster with its paths through the automaton and the values of its rows."""

    roster: Int32s  # the option by person and day
    nodes: Int32s  # the automaton's node before each day, and after the last
    arcs: np.typing.NDArray[np.int64]  # the arc taken on each day
    values: Floats  # by row


class Penalties(NamedTuple):
    """The charge for each unit of violation. Annealing adapts those above the COST level."""

    rows: Floats  # by row and side
    groups: Floats


def evaluate_roster(model: SearchModel, roster: Int32s) -> Candidate[Int32s]:
    """Compute the levels of `roster` from scratch."""
    state, folded_cost = create_roster_state(model, roster)
    return Candidate(
        compute_levels(model, compute_excess(model, state.values), folded_cost), roster
    )


def create_roster_state(model: SearchModel, roster: Int32s) -> tuple[RosterState, float]:
    """Return a roster's state, and its folded cost: that of its options and automaton arcs.

    The cost is infinite if a hard rule forbids one of them.
    """
    people, days = roster.shape
    nodes, arcs = np.zeros((people, days + 1), np.int32), np.zeros((people, days), np.int64)
    state = RosterState(roster.copy(), nodes, arcs, model.totals.base.copy())
    return state, _trace_roster(model.domains, model.automaton, model.totals, state)


def build_initial_penalties(model: SearchModel) -> Penalties:
    """Price soft rows at their own weights, and the others by the urgency of their level."""
    totals, groups = model.totals, model.groups
    level_weights = compute_level_weights(model.coarse_cost)
    rows = level_weights[totals.levels] / totals.unit[:, None]
    units = np.array(
        [totals.unit[group_rows].max(initial=1e-9) for group_rows in groups.list_row_slices()]
    )
    return Penalties(
        np.where(totals.levels == Level.COST, totals.weights, rows),
        np.where(groups.levels == Level.COST, groups.weights, level_weights[groups.levels] / units),
    )


def compute_excess(model: SearchModel, values: Floats) -> tuple[Floats, Floats]:
    """Return by how much each side of each row, and each group, is violated."""
    rows = np.maximum((values[:, None] - model.totals.bounds) * [-1, 1], 0)
    rows[rows < 1e-6] = 0
    groups = np.zeros(len(model.groups.spread))
    for index, group_rows in enumerate(model.groups.list_row_slices()):
        members, spread = values[group_rows], model.groups.spread[index]
        if spread < 0:
            groups[index] = members.max()
        elif np.ptp(members) > spread + 1e-6:
            groups[index] = np.maximum(members[:, None] - members - spread, 0).sum()
    return rows, groups


def compute_levels(
    model: SearchModel, excess: tuple[Floats, Floats], folded_cost: float
) -> tuple[float, ...]:
    """Add up the levels as the checker does, except that folded violations count as COST."""
    totals, groups = model.totals, model.groups
    by_row, by_group = excess
    levels = model.options.program.offsets.copy()
    levels += np.bincount(totals.levels.ravel(), (by_row * totals.weights).ravel(), len(Level))
    levels += np.bincount(groups.levels, by_group * groups.weights, len(Level))
    levels[Level.COST] += folded_cost
    return tuple(levels.round(4).tolist())


@inlined
def get_next_item(item: int, flags: int, width: int) -> int:
    """Step through a day's items: its option, then each flag that is set, and then -1."""
    bit = max(item + 1 - width, 0)
    if not flags >> bit:
        return -1
    while not flags >> bit & 1:
        bit += 1
    return width + bit


@inlined
def add_day(
    totals: Totals, values: Floats, cell: int, option: int, flags: int, width: int, share: float
) -> None:
    """Add a share of what one person's day contributes to the rows."""
    item = option + 0  # widened, so that the loop has one integer type
    while item >= 0:
        offset = cell * totals.item_count + item
        for entry in range(totals.starts[offset], totals.starts[offset + 1]):
            values[totals.row[entry]] += share * totals.amount[entry]
        item = get_next_item(item, flags, width)


@kernel
def _trace_roster(
    domains: Domains, automaton: Automaton, totals: Totals, state: RosterState
) -> float:
    """Walk each person's days through the automaton, fill in the state and return the cost."""
    people, days, width = domains.cost.shape
    cost = 0.0
    for person in range(people):
        for day in range(days):
            option = state.roster[person, day]
            arc = automaton.layer[person, day] + automaton.letter[person, option]
            arc += state.nodes[person, day] * automaton.letter_counts[person]
            if automaton.target[arc] < 0:
                return np.inf
            state.arcs[person, day], state.nodes[person, day + 1] = arc, automaton.target[arc]
            cost += domains.cost[person, day, option] + automaton.cost[arc]
            cell = person * days + day
            add_day(totals, state.values, cell, option, automaton.flags[arc], width, 1.0)
    return cost
