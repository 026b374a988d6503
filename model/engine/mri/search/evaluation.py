"""Delta evaluation of a move, in the rules' rows and in the scanner-days that it touches."""

from radshift.model.engine.mri.search.tables import (
    CELLS,
    ROWS,
    TERMS,
    GridMove,
    GridPenalties,
    GridState,
    GridTables,
    RuleTables,
)
from radshift.model.engine.search.jit import inlined
from radshift.model.rules.formulation.linear import Ints


@inlined
def _count_bits(slots: int) -> int:
    """Count the bits that are set. The compiler makes one instruction of this loop."""
    count = 0
    while slots:
        slots &= slots - 1
        count += 1
    return count


@inlined
def _compute_staffing_masks(
    grid: GridTables, move: GridMove, member_count: int, row: int, category: int
) -> None:
    """For each staff count, find the slots with at least that many qualified for `category`."""
    masks = move.staffing_masks
    masks[row, 0] = -1
    for staff_count in range(1, masks.shape[1]):
        masks[row, staff_count] = 0
    for member in range(member_count):
        if category < 0 or grid.skilled[move.members[member, 0], category]:
            for staff_count in range(masks.shape[1] - 1, 0, -1):
                masks[row, staff_count] |= masks[row, staff_count - 1] & move.members[member, 1]


@inlined
def evaluate_scanner_day(
    grid: GridTables, state: GridState, move: GridMove, move_index: int
) -> None:
    """Fill one scanner-day's slots greedily, into the move's `taken` and `value`."""
    day, scanner = move.scanner_days[move_index, 0], move.scanner_days[move_index, 1]
    member_count, category_count, max_staff = (
        0,
        len(grid.required_staff),
        move.staffing_masks.shape[1] - 2,
    )
    for person in range(len(state.choice)):
        option = state.choice[person, day]
        if grid.scanner[option] < 0:
            option = grid.pinned[person, day]
        if grid.scanner[option] == scanner:
            move.members[member_count, 0], move.members[member_count, 1] = (
                person,
                grid.covers[option],
            )
            member_count += 1
    _compute_staffing_masks(grid, move, member_count, 0, -1)

    for category in range(category_count):
        move.filled_slots[move_index, category] = 0
    filled, joined = 0, grid.joined[day, scanner]
    for rank in range(-1, category_count):
        category = (
            state.order[day, scanner, rank] if rank >= 0 else state.preferred[day, scanner, 0]
        )
        slot_mask = -1 if rank >= 0 else state.preferred[day, scanner, 1]
        # A long slot is filled completely or not at all.
        slot_mask = slot_mask & ~joined | slot_mask << 1 & joined
        slots = grid.offered[day, scanner, category] & slot_mask & ~filled
        slots &= move.staffing_masks[0, grid.required_staff[category]]
        if slots and grid.needs_skill[category]:
            _compute_staffing_masks(grid, move, member_count, 1, category)
            slots &= move.staffing_masks[1, grid.required_staff[category]]
        move.filled_slots[move_index, category] |= slots
        filled |= slots

    gain, changes = 0.0, _count_bits(filled & filled >> 1)
    for category in range(category_count):
        slots = move.filled_slots[move_index, category]
        if slots:
            changes -= _count_bits(slots & slots >> 1)
            gain += grid.slot_values[category, 1] * _count_bits(slots)
            for staff_count in range(2, max_staff + 1):
                step = (
                    grid.slot_values[category, staff_count]
                    - grid.slot_values[category, staff_count - 1]
                )
                gain += step * _count_bits(slots & move.staffing_masks[0, staff_count])
        move.totals[category] += _count_bits(slots) - _count_bits(
            state.filled_slots[day, scanner, category]
        )
    move.value[move_index, 0] = gain - grid.change_cost * changes
    move.value[move_index, 1] = _count_bits(move.staffing_masks[0, max_staff + 1])


@inlined
def count_excess_slots(
    grid: GridTables, state: GridState, move: GridMove, day: int, scanner_day_count: int
) -> int:
    """Measure the excess of `day` over its scanner limit, after `scanner_day_count` of the move.

    The last excess scanner counts by its slots, so that emptying it gradually is rewarded.
    """
    excess, min_slots = -int(grid.max_running[day]), grid.slot_count
    for scanner in range(state.filled_slots.shape[1]):
        slots = _merge_masks(state.filled_slots[day, scanner])
        for move_index in range(scanner_day_count):
            if (
                move.scanner_days[move_index, 0] == day
                and move.scanner_days[move_index, 1] == scanner
            ):
                slots = _merge_masks(move.filled_slots[move_index])
        if grid.has_run[day, scanner]:
            excess += 1
        elif slots:
            excess, min_slots = excess + 1, min(min_slots, _count_bits(slots))
    return (excess - 1) * grid.slot_count + min_slots if excess > 0 else 0


@inlined
def _merge_masks(taken: Ints) -> int:
    slots = 0
    for category in range(len(taken)):
        slots |= taken[category]
    return slots


@inlined
def evaluate_rows(
    rules: RuleTables, state: GridState, penalties: GridPenalties, move: GridMove
) -> float:
    """List the move's steps in terms and rows, and return what they add to the cost."""
    term_count = row_count = 0
    for change in range(2 * move.sizes[CELLS]):
        move_index, sign = change >> 1, 2 * (change & 1) - 1
        cell = move.cells[move_index, 0] * state.choice.shape[1] + move.cells[move_index, 1]
        option = move.cells[move_index, 2 + (change & 1)]
        for index in range(rules.measure_starts[option], rules.measure_starts[option + 1]):
            measure = rules.measures[index]
            for lag in range(rules.spans[measure]):
                term = rules.term_table[cell - lag, measure]
                if term >= 0:
                    move.term_steps[term] += sign * rules.amounts[index]
                    if not move.term_listed[term]:
                        move.term_listed[term], move.terms[term_count] = True, term
                        term_count += 1
    for index in range(term_count):
        term = move.terms[index]
        step, count = move.term_steps[term], state.counts[term]
        if rules.is_capped[term]:
            step = min(count + step, 1) - min(count, 1)
        for entry in range(rules.entry_starts[term], rules.entry_starts[term + 1] if step else 0):
            row = rules.rows[entry]
            move.row_steps[row] += step * rules.coefs[entry]
            if not move.row_listed[row]:
                move.row_listed[row], move.rows[row_count] = True, row
                row_count += 1
    move.sizes[TERMS], move.sizes[ROWS] = term_count, row_count
    cost = 0.0
    for index in range(row_count):
        row = move.rows[index]
        low, high, old = rules.bounds[row, 0], rules.bounds[row, 1], state.sums[row]
        new = old + move.row_steps[row]
        if min(old, new) < low:
            cost += penalties.rows[row, 0] * (max(low - new, 0) - max(low - old, 0))
        if max(old, new) > high:
            cost += penalties.rows[row, 1] * (max(new - high, 0) - max(old - high, 0))
    return cost
