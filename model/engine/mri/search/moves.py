"""The moves of annealing with a grid. Each changes the state at once and records what it changed.

They read no rule, and follow the structure of good rosters: people keep a post for several days,
work whole weekends, and trade one day for another. A move that returns False is not allowed, and
has to be undone.
"""

from radshift.model.engine.mri.search.tables import (
    CELLS,
    MAX_CELL_CHANGES,
    SCANNER_DAYS,
    GridMove,
    GridState,
    GridTables,
    RuleTables,
)
from radshift.model.engine.search.jit import inlined
from radshift.model.engine.search.metropolis import draw_below


@inlined
def mark_scanner_day(state: GridState, move: GridMove, day: int, scanner: int) -> None:
    """List a scanner-day for evaluation, and save its order of categories for an undo."""
    if scanner < 0 or move.is_marked[day, scanner]:
        return
    move_index = move.sizes[SCANNER_DAYS]
    move.sizes[SCANNER_DAYS] += 1
    move.is_marked[day, scanner] = True
    move.scanner_days[move_index, 0], move.scanner_days[move_index, 1] = day, scanner
    for index in range(state.order.shape[2]):
        move.order[move_index, index] = state.order[day, scanner, index]
    for index in range(2):
        move.preferred[move_index, index] = state.preferred[day, scanner, index]


@inlined
def _assign_option(
    rules: RuleTables, state: GridState, move: GridMove, person: int, day: int, option: int
) -> bool:
    """Give a cell an option and list the change. Returns whether that is allowed."""
    before, move_index = state.choice[person, day], move.sizes[CELLS]
    if before == option:
        return True
    if not rules.allowed[person, day, option] or move_index == MAX_CELL_CHANGES:
        return False
    move.cells[move_index, 0], move.cells[move_index, 1], move.cells[move_index, 2] = (
        person,
        day,
        before,
    )
    move.cells[move_index, 3] = state.choice[person, day] = option
    move.sizes[CELLS] += 1
    return True


@inlined
def _draw_day_range(grid: GridTables, state: GridState, day: int) -> tuple[int, int]:
    """Draw a range around this day: mostly its whole weekend, or some or all of its weekdays."""
    first = last = day
    while first > grid.first_day and grid.is_weekend[first - 1] == grid.is_weekend[day]:
        first -= 1
    while last < grid.last_day and grid.is_weekend[last + 1] == grid.is_weekend[day]:
        last += 1
    if draw_below(state.random, 20) < (19 if grid.is_weekend[day] else 8):
        return first, last
    if draw_below(state.random, 2):
        first = day
    if draw_below(state.random, 2):
        last = day
    return first, last


@inlined
def _draw_nearby_day(grid: GridTables, state: GridState, day: int) -> int:
    radius = 6 if draw_below(state.random, 2) else 13
    first, last = max(day - radius, grid.first_day), min(day + radius, grid.last_day)
    return first + draw_below(state.random, last - first + 1)


@inlined
def _draw_option(grid: GridTables, state: GridState, person: int, day: int, option: int) -> int:
    """Draw an option: one like this at the same scanner, one that is in use nearby, or any."""
    off, scanner, draw = len(grid.scanner) - 1, grid.scanner[option], draw_below(state.random, 20)
    if scanner >= 0 and draw < 13:
        first, end = grid.option_starts[scanner], grid.option_starts[scanner + 1]
        if draw < 7:
            return int(min(max(option + draw_below(state.random, 21) - 10, first), end - 1))
        return int(first + draw_below(state.random, end - first))
    if draw < 18:
        source_person = person if draw % 2 else draw_below(state.random, len(state.choice))
        adjacent_day = min(
            max(day + 2 * draw_below(state.random, 2) - 1, grid.first_day), grid.last_day
        )
        if state.choice[source_person, adjacent_day] != off:
            return int(state.choice[source_person, adjacent_day])
    return draw_below(state.random, off)


@inlined
def reassign_post(
    rules: RuleTables, grid: GridTables, state: GridState, move: GridMove, person: int, day: int
) -> bool:
    """Replace one post by another for some days, and now and then others at its scanner too."""
    person_count, off = len(state.choice), len(grid.scanner) - 1
    first, last = _draw_day_range(grid, state, day)
    scanner, includes_others = (
        grid.scanner[state.choice[person, day]],
        draw_below(state.random, 4) > 0,
    )
    while state.choice[person, day] != off:
        old = state.choice[person, day]
        new = _draw_option(grid, state, person, day, old)
        for range_day in range(first, last + 1):
            assignee = person
            for candidate in range(person_count if includes_others else 0):
                if state.choice[assignee, range_day] != old:
                    assignee = candidate
            is_assigned = state.choice[assignee, range_day] == old
            if is_assigned and not _assign_option(rules, state, move, assignee, range_day, new):
                return False
        if draw_below(state.random, 3):
            return True
        for _ in range(person_count):
            person = (person + 1) % person_count
            if grid.scanner[state.choice[person, day]] == scanner:
                break
    return False


@inlined
def exchange_days(
    rules: RuleTables, grid: GridTables, state: GridState, move: GridMove, person: int, day: int
) -> bool:
    """Let two people trade some days, and then others until each works as many as before."""
    off, partner = len(grid.scanner) - 1, draw_below(state.random, len(state.choice))
    first, last = _draw_day_range(grid, state, day)
    if draw_below(state.random, 4) == 0:
        last = max(last, _draw_day_range(grid, state, _draw_nearby_day(grid, state, day))[1])
    gained, range_length = 0, last - first + 1
    for step in range(range_length + 40):
        trade_day = first + step if step < range_length else _draw_nearby_day(grid, state, day)
        person_option, partner_option = (
            state.choice[person, trade_day],
            state.choice[partner, trade_day],
        )
        gain = int(person_option == off) - int(partner_option == off)
        if step >= range_length:
            if gained == 0:
                break
            if gain * gained >= 0 or first <= trade_day <= last or grid.is_weekend[trade_day]:
                continue
        gained += gain
        if not _assign_option(rules, state, move, person, trade_day, partner_option):
            return False
        if not _assign_option(rules, state, move, partner, trade_day, person_option):
            return False
    return True


@inlined
def relocate_day(
    rules: RuleTables, grid: GridTables, state: GridState, move: GridMove, person: int, day: int
) -> bool:
    """Let someone take on or give up a day or a weekend, and mostly do the opposite elsewhere."""
    off, gained = len(grid.scanner) - 1, 0
    is_adding, is_balanced = state.choice[person, day] == off, draw_below(state.random, 8) > 0
    for step in range(30):
        target_day = _draw_nearby_day(grid, state, day) if step else day
        if (state.choice[person, target_day] == off) != is_adding:
            continue
        first, last = (
            _draw_day_range(grid, state, target_day)
            if grid.is_weekend[target_day]
            else (target_day, target_day)
        )
        if step and (
            last - first >= abs(gained) or abs(target_day - day) < grid.is_weekend[day] + 1
        ):
            continue
        option = _draw_option(grid, state, person, target_day, off) if is_adding else off
        for range_day in range(first, last + 1):
            gained += int(option != off) - int(state.choice[person, range_day] != off)
            if not _assign_option(rules, state, move, person, range_day, option):
                return False
        if gained == 0 or not is_balanced:
            break
        is_adding = gained < 0
    return True


@inlined
def reorder_categories(grid: GridTables, state: GridState, move: GridMove, day: int) -> None:
    """Change which categories come first on a scanner-day, or on two."""
    random, category_count = state.random, state.order.shape[2]
    scanner = draw_below(random, state.order.shape[1])
    for _ in range(1 + draw_below(random, 2)):
        mark_scanner_day(state, move, day, scanner)
        order, preferred = state.order[day, scanner], state.preferred[day, scanner]
        first, second, draw = (
            draw_below(random, category_count),
            draw_below(random, category_count),
            draw_below(random, 8),
        )
        for _ in range(category_count):
            if not grid.offered[day, scanner, order[first]]:
                first = draw_below(random, category_count)
        if draw < 3:
            order[first], order[second] = order[second], order[first]
        elif draw < 5:
            early = (1 << draw_below(random, grid.slot_count + 1)) - 1
            preferred[0], preferred[1] = order[first], ~early if draw == 3 else early
        elif draw < 7:  # its reach is every slot before or after a cut, which moves by one
            slot_mask = preferred[1]
            preferred[1] = slot_mask >> 1 if draw == 5 else (slot_mask << 1 | slot_mask & 1)
        else:
            preferred[1] = 0
        day = grid.first_day + draw_below(random, grid.last_day - grid.first_day + 1)
        if draw_below(random, 2):
            scanner = draw_below(random, state.order.shape[1])
