"""The inner loop of annealing with a grid."""

from typing import NamedTuple

from radshift.model.engine.mri.search.evaluation import (
    count_excess_slots,
    evaluate_rows,
    evaluate_scanner_day,
)
from radshift.model.engine.mri.search.moves import (
    exchange_days,
    mark_scanner_day,
    reassign_post,
    relocate_day,
    reorder_categories,
)
from radshift.model.engine.mri.search.tables import (
    CELLS,
    ROWS,
    SCANNER_DAYS,
    TERMS,
    GridMove,
    GridPenalties,
    GridState,
    GridTables,
    RuleTables,
)
from radshift.model.engine.search.jit import inlined, kernel
from radshift.model.engine.search.metropolis import draw_acceptance_threshold, draw_below


class GridMoveThresholds(NamedTuple):
    """Which move a draw from 0 to 99 picks. The higher draws relocate a day."""

    reorder_below: int = 12
    reassign_below: int = 55
    exchange_below: int = 85
    targeting_interval: int = 4  # one in this many moves starts at a violated cell, if there is one


THRESHOLDS = GridMoveThresholds()


@kernel
def try_moves(
    rules: RuleTables,
    grid: GridTables,
    state: GridState,
    penalties: GridPenalties,
    move: GridMove,
    move_count: int,
    temperature: float,
    max_row_gain: float,
) -> None:
    """Try `move_count` moves under the Metropolis criterion, and keep those accepted.

    The grid is evaluated first. A move that would need the rules' rows to gain more than
    `max_row_gain` is rejected without evaluating them.
    """
    for step in range(-1, move_count):
        if step < 0:  # evaluates the scanner-days of a new state
            for day in range(len(move.is_marked)):
                for scanner in range(move.is_marked.shape[1]):
                    mark_scanner_day(state, move, day, scanner)
        is_accepted = step < 0 or _propose_move(rules, grid, state, penalties, move)
        if is_accepted:
            allowed_rise = draw_acceptance_threshold(state.random, temperature)
            allowed_rise -= _evaluate_grid(grid, state, penalties, move)
            is_accepted = step < 0 or (
                allowed_rise > -max_row_gain
                and evaluate_rows(rules, state, penalties, move) <= allowed_rise
            )
        _commit_or_undo(state, move, is_accepted)


@inlined
def _propose_move(
    rules: RuleTables, grid: GridTables, state: GridState, penalties: GridPenalties, move: GridMove
) -> bool:
    """Make a random move, and return whether it is allowed and changes anything."""
    draw = draw_below(state.random, 100)
    person = draw_below(state.random, len(state.choice))
    day = grid.first_day + draw_below(state.random, grid.last_day - grid.first_day + 1)
    if (
        penalties.violated_cells[0] >= 0
        and draw_below(state.random, THRESHOLDS.targeting_interval) == 0
    ):
        cell = penalties.violated_cells[draw_below(state.random, len(penalties.violated_cells))]
        person, day = cell // state.choice.shape[1], cell % state.choice.shape[1]
    if draw < THRESHOLDS.reorder_below or grid.roster_is_fixed:
        reorder_categories(grid, state, move, day)
        return True
    if draw < THRESHOLDS.reassign_below:
        is_allowed = reassign_post(rules, grid, state, move, person, day)
    elif draw < THRESHOLDS.exchange_below:
        is_allowed = exchange_days(rules, grid, state, move, person, day)
    else:
        is_allowed = relocate_day(rules, grid, state, move, person, day)
    return is_allowed and move.sizes[CELLS] > 0


@inlined
def _evaluate_grid(
    grid: GridTables, state: GridState, penalties: GridPenalties, move: GridMove
) -> float:
    """Evaluate the scanner-days that the move touches, and return what they add to the cost."""
    for change in range(2 * move.sizes[CELLS]):
        option = move.cells[change >> 1, 2 + (change & 1)]
        mark_scanner_day(state, move, move.cells[change >> 1, 1], grid.scanner[option])
    for category in range(len(state.totals)):
        move.totals[category] = state.totals[category]
    cost = 0.0
    for move_index in range(move.sizes[SCANNER_DAYS]):
        evaluate_scanner_day(grid, state, move, move_index)
        day, scanner = move.scanner_days[move_index, 0], move.scanner_days[move_index, 1]
        cost += state.value[day, scanner, 0] - move.value[move_index, 0]
        cost += penalties.crowding[0] * (move.value[move_index, 1] - state.value[day, scanner, 1])
        if grid.max_running[day] < state.filled_slots.shape[1]:
            excess = count_excess_slots(grid, state, move, day, move_index + 1)
            cost += penalties.crowding[0] * (
                excess - count_excess_slots(grid, state, move, day, move_index)
            )
    for category, min_slots in enumerate(grid.min_slots):
        shortfall_delta = max(min_slots - move.totals[category], 0) - max(
            min_slots - state.totals[category], 0
        )
        cost += penalties.shortfall[category] * shortfall_delta
    return cost


@inlined
def _commit_or_undo(state: GridState, move: GridMove, is_accepted: bool) -> None:
    """Commit the move or undo it, and empty its lists."""
    for index in range(move.sizes[TERMS]):
        term = move.terms[index]
        if is_accepted:
            state.counts[term] += move.term_steps[term]
        move.term_steps[term], move.term_listed[term] = 0, False
    for index in range(move.sizes[ROWS]):
        row = move.rows[index]
        if is_accepted:
            state.sums[row] += move.row_steps[row]
        move.row_steps[row], move.row_listed[row] = 0, False
    for move_index in range(move.sizes[SCANNER_DAYS]):
        day, scanner = move.scanner_days[move_index, 0], move.scanner_days[move_index, 1]
        move.is_marked[day, scanner] = False
        for index in range(len(state.totals)):
            if is_accepted:
                state.filled_slots[day, scanner, index] = move.filled_slots[move_index, index]
                state.totals[index] = move.totals[index]
            else:
                state.order[day, scanner, index] = move.order[move_index, index]
        for index in range(2):
            if is_accepted:
                state.value[day, scanner, index] = move.value[move_index, index]
            else:
                state.preferred[day, scanner, index] = move.preferred[move_index, index]
    for move_index in range(-1 if is_accepted else move.sizes[CELLS] - 1, -1, -1):
        state.choice[move.cells[move_index, 0], move.cells[move_index, 1]] = move.cells[
            move_index, 2
        ]
    for index in range(len(move.sizes)):
        move.sizes[index] = 0
