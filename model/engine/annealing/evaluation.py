"""The inner loop of annealing on a roster, with delta evaluation of each move."""

from typing import NamedTuple

import numpy as np

from radshift.model.engine.annealing.move_generator import MoveGenerator
from radshift.model.engine.annealing.moves import propose_compensated_exchange, propose_move
from radshift.model.engine.search.automaton import Automaton, Int32s
from radshift.model.engine.search.jit import inlined, kernel
from radshift.model.engine.search.metropolis import MAX_THRESHOLD, should_accept
from radshift.model.engine.search.roster_state import Penalties, RosterState, get_next_item
from radshift.model.engine.search.search_model import Domains, SearchModel
from radshift.model.engine.search.totals import Groups, Totals
from radshift.model.rules.formulation.linear import Bools, Floats, Ints


class MoveBuffers(NamedTuple):
    """Preallocated buffers for evaluating one move."""

    steps: Ints  # rows of person, day, option, arc: the days whose arc may differ
    row_deltas: Floats  # by row
    is_touched: Bools
    touched_rows: Int32s


def create_move_buffers(model: SearchModel) -> MoveBuffers:
    row_count, day_count = len(model.totals.base), model.domains.cost.shape[1]
    return MoveBuffers(
        np.zeros((2 * day_count, 4), np.int64),
        np.zeros(row_count),
        np.zeros(row_count, bool),
        np.zeros(row_count + 1, np.int32),
    )


@kernel
def try_moves(
    domains: Domains,
    automaton: Automaton,
    totals: Totals,
    groups: Groups,
    penalties: Penalties,
    state: RosterState,
    generator: MoveGenerator,
    buffers: MoveBuffers,
    sites: Ints,
    temperature: float,
    path_cost: float,
    row_cost: float,
    max_retries: int,
) -> float:
    """Try a move at each site, keep those accepted, and return the change in the folded cost.

    `path_cost` and `row_cost` are the most that the folded cost and the penalties can fall. A move
    that could not be accepted even then is rejected before it is evaluated in full.

    An exchange that only the rows reject is retried with a second block, in place of the next
    `max_retries` sites.
    """
    folded_cost, retries = 0.0, 0
    for site in range(len(sites)):
        is_retry = retries > 0
        if is_retry:
            edit_count, retries = propose_compensated_exchange(generator), retries - 1
        else:
            edit_count = propose_move(generator, sites[site, 0], sites[site, 1], sites[site, 2])
        max_rise = temperature * MAX_THRESHOLD + row_cost
        cutoff = max_rise + path_cost + folded_cost
        step_count, path_delta = _trace_edits(
            domains, automaton, state, generator.edits, edit_count, buffers.steps, cutoff
        )
        if not step_count or path_delta > max_rise:
            continue
        touched_count = _accumulate_row_deltas(
            domains, automaton, totals, state, buffers, step_count
        )
        row_delta = 0.0
        for row in buffers.touched_rows[:touched_count]:
            row_delta += _apply_row_delta(
                totals, groups, penalties, state.values, row, buffers.row_deltas[row]
            )
        is_accepted = should_accept(generator.random, path_delta + row_delta, temperature)
        for row in buffers.touched_rows[:touched_count]:
            if not is_accepted:
                state.values[row] -= buffers.row_deltas[row]
            buffers.row_deltas[row], buffers.is_touched[row] = 0, False
        if (
            not (is_accepted or is_retry)
            and generator.exchange[0] >= 0
            and path_delta < temperature
        ):
            retries = max_retries
        if is_accepted:
            retries = 0
            folded_cost += path_delta
            row_cost += row_delta
            for step in range(step_count):
                person, day = buffers.steps[step, 0], buffers.steps[step, 1]
                state.roster[person, day] = buffers.steps[step, 2]
                state.arcs[person, day] = buffers.steps[step, 3]
                state.nodes[person, day + 1] = automaton.target[buffers.steps[step, 3]]
    return folded_cost


@inlined
def _trace_edits(
    domains: Domains,
    automaton: Automaton,
    state: RosterState,
    edits: Int32s,
    edit_count: int,
    steps: Ints,
    cutoff: float,
) -> tuple[int, float]:
    """Follow each edited person through the automaton until they rejoin their old path.

    Returns how many steps differ, and the change in cost. No steps means that the move is
    forbidden, or that the change passed `cutoff` on the way.
    """
    cost, edit, step, day_count = 0.0, 0, 0, state.roster.shape[1]
    while edit < edit_count:
        person, day = edits[edit, 0], edits[edit, 1]
        node = state.nodes[person, day]
        while True:
            option = state.roster[person, day]
            if edit < edit_count and edits[edit, 0] == person and edits[edit, 1] == day:
                cost += (
                    domains.cost[person, day, edits[edit, 2]] - domains.cost[person, day, option]
                )
                option = edits[edit, 2]
                edit += 1
            arc = automaton.layer[person, day] + automaton.letter[person, option]
            arc += node * automaton.letter_counts[person]
            node = automaton.target[arc]
            if node < 0 or cost >= cutoff:
                return 0, 0.0
            cost += automaton.cost[arc] - automaton.cost[state.arcs[person, day]]
            steps[step, 0], steps[step, 1] = person, day
            steps[step, 2], steps[step, 3] = option, arc
            step, day = step + 1, day + 1
            if day == day_count or node == state.nodes[person, day]:
                break
    return step, cost


@inlined
def _accumulate_row_deltas(
    domains: Domains,
    automaton: Automaton,
    totals: Totals,
    state: RosterState,
    buffers: MoveBuffers,
    step_count: int,
) -> int:
    """Sum the change of each row over `step_count` steps, and return the number of rows touched."""
    _, day_count, width = domains.cost.shape
    touched_count = 0
    for step in range(step_count):
        person, day = buffers.steps[step, 0], buffers.steps[step, 1]
        old = state.roster[person, day] + 0, automaton.flags[state.arcs[person, day]], -1.0
        new = buffers.steps[step, 2], automaton.flags[buffers.steps[step, 3]], 1.0
        if old[0] == new[0] and old[1] == new[1]:
            continue
        for item, flags, sign in (old, new):
            while item >= 0:
                offset = (person * day_count + day) * totals.item_count + item
                for entry in range(totals.starts[offset], totals.starts[offset + 1]):
                    row = totals.row[entry]
                    buffers.row_deltas[row] += sign * totals.amount[entry]
                    buffers.touched_rows[touched_count] = row
                    touched_count += not buffers.is_touched[row]
                    buffers.is_touched[row] = True
                item = get_next_item(item, flags, width)
    return touched_count


@inlined
def _apply_row_delta(
    totals: Totals, groups: Groups, penalties: Penalties, values: Floats, row: int, delta: float
) -> float:
    """Add `delta` to `values[row]`, and return the resulting change in penalty."""
    if not delta:
        return 0.0
    old: float = values[row]
    new = values[row] = old + delta
    group = groups.row_group[row]
    if group < 0:
        low, high = totals.bounds[row, 0], totals.bounds[row, 1]
        under = max(low - new, 0.0) - max(low - old, 0.0)
        over = max(new - high, 0.0) - max(old - high, 0.0)
        return float(under * penalties.rows[row, 0] + over * penalties.rows[row, 1])
    spread, excess, max_other_value = groups.spread[group], 0.0, -np.inf
    for member in range(groups.starts[group], groups.starts[group + 1]):
        if member != row:
            member_value = values[member]
            max_other_value = max(max_other_value, member_value)
            excess += max(abs(new - member_value), spread) - max(abs(old - member_value), spread)
    if spread < 0:
        excess = max(new, max_other_value) - max(old, max_other_value)
    return float(excess * penalties.groups[group])
