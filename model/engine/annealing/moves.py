"""The moves of annealing on a roster. Each writes its edits in order of person and day."""

from typing import NamedTuple

import numpy as np

from radshift.model.engine.annealing.move_generator import MAX_BLOCK_DAYS, MoveGenerator, draw_entry
from radshift.model.engine.search.jit import inlined
from radshift.model.engine.search.metropolis import draw_below


class MoveThresholds(NamedTuple):
    """Which move a draw from 0 to 99 picks. The lower draws exchange days between two people."""

    min_overwrite_draw: int = 65
    min_shift_draw: int = 90


THRESHOLDS = MoveThresholds()


@inlined
def propose_move(generator: MoveGenerator, person: int, day: int, requested_duty: int) -> int:
    """Write a move for `person` and `day` into `generator.edits`, and return the edit count.

    The move adds `requested_duty` or, if that is -1, is drawn at random.
    """
    generator.exchange[0] = -1
    if requested_duty >= 0:
        pattern = (
            generator.pattern_with_duty[_get_pattern(generator, person, day), requested_duty] + 0
        )
        can_take = _can_take(generator, person, day, pattern)
        return _assign_pattern(generator, 0, person, day, pattern) if can_take else 0
    draw = draw_below(generator.random, 100)
    first, end = _draw_block(generator, person, day, 8 if draw % 16 else MAX_BLOCK_DAYS)
    if draw >= THRESHOLDS.min_shift_draw:
        return _swap_blocks(generator, person, first, min(end, first + 1 + draw % 4))
    if draw >= THRESHOLDS.min_overwrite_draw:
        return _overwrite_block(generator, person, first, end)
    current_pattern = _get_pattern(generator, person, first)
    duty = (
        draw_entry(generator, generator.duties_by_pattern, current_pattern)
        if current_pattern
        else draw_entry(generator, generator.duties_by_person, person)
    )
    partner = draw_entry(generator, generator.people_by_duty, duty)
    if partner == person:
        return 0
    partner_pattern = _get_pattern(generator, partner, first)
    has_multiple_duties = (
        generator.duties_by_pattern[current_pattern, 0] > 1
        or generator.duties_by_pattern[partner_pattern, 0] > 1
    )
    if has_multiple_duties and draw % 4:
        return _transfer_duty(generator, person, partner, duty, first, end)
    exchange, day_count = generator.exchange, generator.roster.shape[1]
    exchange[0], exchange[1], exchange[2], exchange[3] = person, partner, first, end
    return _write_exchange(generator, day_count, day_count)


@inlined
def propose_compensated_exchange(generator: MoveGenerator) -> int:
    """Repeat the last exchange with a second, random block, which may restore both totals."""
    person = generator.exchange[draw_below(generator.random, 2)]
    first, end = _draw_block(
        generator, person, draw_below(generator.random, generator.roster.shape[1]), 8
    )
    return _write_exchange(generator, first, end)


@inlined
def _write_exchange(generator: MoveGenerator, first: int, end: int) -> int:
    """Write the edits of `generator.exchange`, and of the same exchange from `first` to `end`."""
    person, partner = generator.exchange[0], generator.exchange[1]
    blocks = (generator.exchange[2], generator.exchange[3]), (first, end)
    if blocks[1][1] <= blocks[0][0]:
        blocks = blocks[1], blocks[0]
    if blocks[1][0] < blocks[0][1]:
        return 0
    edit_count = 0
    for taker, giver in ((person, partner), (partner, person)):
        for start, stop in blocks:
            for day in range(start, stop):
                pattern = _get_pattern(generator, giver, day)
                edit_count = _assign_pattern(generator, edit_count, taker, day, pattern)
    return edit_count


@inlined
def _draw_block(
    generator: MoveGenerator, person: int, first: int, max_length: int
) -> tuple[int, int]:
    """Draw a range of days from about `first`, whose ends often lie where the option changes."""
    sequence, snap = generator.roster[person], draw_below(generator.random, 4)
    limit = max(first - 7, 0)
    while snap & 1 and first > limit and sequence[first - 1] == sequence[first]:
        first -= 1
    end = min(
        first + 1 + draw_below(generator.random, 1 + draw_below(generator.random, max_length)),
        len(sequence),
    )
    limit = min(first + MAX_BLOCK_DAYS, end + 7, len(sequence))
    while snap == 3 and end < limit and sequence[end] == sequence[end - 1]:
        end += 1
    return first, end


@inlined
def _get_pattern(generator: MoveGenerator, person: int, day: int) -> int:
    return int(np.int64(generator.domains.pattern[person, generator.roster[person, day]]))


@inlined
def _append_edit(
    generator: MoveGenerator, edit_count: int, person: int, day: int, option: int
) -> int:
    """Append an edit unless it changes nothing, and return the new number of edits."""
    edits = generator.edits
    edits[edit_count, 0], edits[edit_count, 1], edits[edit_count, 2] = person, day, option
    return edit_count + int(generator.roster[person, day] != option)


@inlined
def _can_take(generator: MoveGenerator, person: int, day: int, pattern: int) -> bool:
    option = generator.domains.option[person, pattern]
    return bool(option >= 0 and generator.domains.cost[person, day, option] < np.inf)


@inlined
def _assign_pattern(
    generator: MoveGenerator, edit_count: int, person: int, day: int, pattern: int
) -> int:
    """Append an edit that gives the person this pattern, or a day off if they can't take it."""
    option = generator.domains.option[person, pattern] * _can_take(generator, person, day, pattern)
    return _append_edit(generator, edit_count, person, day, option)


@inlined
def _transfer_duty(
    generator: MoveGenerator, giver: int, taker: int, duty: int, first: int, end: int
) -> int:
    """Move `duty` from `giver` to `taker`. `giver` gets the duties that it displaces."""
    edit_count = 0
    for person in (giver, taker):
        for day in range(first, end):
            giver_pattern, taker_pattern = (
                _get_pattern(generator, giver, day),
                _get_pattern(generator, taker, day),
            )
            new_giver_pattern, new_taker_pattern = (
                generator.pattern_without_duty[giver_pattern, duty],
                generator.pattern_with_duty[taker_pattern, duty],
            )
            if new_giver_pattern == giver_pattern or not _can_take(
                generator, taker, day, new_taker_pattern
            ):
                continue
            for displaced in generator.duties_by_pattern[
                taker_pattern, 1 : 1 + generator.duties_by_pattern[taker_pattern, 0]
            ]:
                swapped_pattern = generator.pattern_with_duty[new_giver_pattern, displaced]
                if generator.pattern_without_duty[
                    new_taker_pattern, displaced
                ] == new_taker_pattern and _can_take(generator, giver, day, swapped_pattern):
                    new_giver_pattern = swapped_pattern
            pattern = new_giver_pattern if person == giver else new_taker_pattern
            edit_count = _assign_pattern(generator, edit_count, person, day, pattern + 0)
    return edit_count


@inlined
def _overwrite_block(generator: MoveGenerator, person: int, first: int, end: int) -> int:
    """Add or drop a duty, on all of some days or those worked; or extend a neighbouring day."""
    variant, duty, edit_count = (
        draw_below(generator.random, 8),
        draw_entry(generator, generator.duties_by_person, person),
        0,
    )
    adjacent_day = min(max(first - 1 if variant == 0 else end, 0), generator.roster.shape[1] - 1)
    for day in range(first, end if variant > 2 else min(end, first + 2)):
        current_pattern = _get_pattern(generator, person, day)
        if variant < 2:
            pattern = _get_pattern(generator, person, adjacent_day)
        elif variant < 4:
            pattern = generator.pattern_without_duty[
                current_pattern, draw_entry(generator, generator.duties_by_pattern, current_pattern)
            ] * (variant == 2)
        else:
            pattern = (
                generator.pattern_with_duty[current_pattern, duty]
                if current_pattern or variant > 5
                else 0
            )
        if _can_take(generator, person, day, pattern):
            edit_count = _assign_pattern(generator, edit_count, person, day, pattern)
    return edit_count


@inlined
def _swap_blocks(generator: MoveGenerator, person: int, first: int, end: int) -> int:
    """Exchange two equally long ranges of one person's days."""
    length, day_count = end - first, generator.roster.shape[1]
    gap = length + draw_below(generator.random, 7 if draw_below(generator.random, 2) else day_count)
    if first + gap + length > day_count:
        first -= gap
    edit_count = 0
    for start, source in ((first, gap), (first + gap, -gap)):
        for day in range(start, start + length if first >= 0 else start):
            edit_count = _append_edit(
                generator, edit_count, person, day, generator.roster[person, day + source] + 0
            )
    return edit_count
