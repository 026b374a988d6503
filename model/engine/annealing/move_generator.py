"""The look-up tables from which annealing draws its moves on a roster."""

from typing import NamedTuple

import numpy as np

from radshift.model.engine.search.automaton import Int32s
from radshift.model.engine.search.jit import inlined
from radshift.model.engine.search.metropolis import RandomState, create_random_state, draw_below
from radshift.model.engine.search.search_model import Domains, SearchModel
from radshift.model.rules.formulation.linear import Bools, Ints

MAX_BLOCK_DAYS = 28  # consecutive days that one move may change


class MoveGenerator(NamedTuple):
    """The move being proposed, and the look-up tables from which it is drawn.

    In the three `*_by_*` tables, a row holds its entry count followed by the entries.
    """

    domains: Domains
    roster: Int32s  # the current one, which moves only read
    edits: Int32s  # rows of person, day, option
    exchange: Ints  # the last move's two people, first day and end; -1 first for any other move
    random: RandomState
    people_by_duty: Int32s  # the people who are eligible for it
    duties_by_person: Int32s  # the duties for which they are eligible
    duties_by_pattern: Int32s
    pattern_with_duty: Int32s  # by pattern and duty; conflicting duties are dropped
    pattern_without_duty: Int32s  # by pattern and duty


def create_move_generator(model: SearchModel, roster: Int32s, seed: int) -> MoveGenerator:
    cells, patterns = model.options.program.cells, model.options.patterns
    companions = cells.problem.department.compatible_duties
    pattern_ids = {duties: pattern_id for pattern_id, duties in enumerate(patterns)}
    duty_names = list(cells.sets.column)
    single_patterns = np.array([pattern_ids.get(frozenset([name]), 0) for name in duty_names])
    with_duty = np.tile(single_patterns, (len(patterns), 1))
    without_duty = np.repeat(np.arange(len(patterns)), len(duty_names)).reshape(with_duty.shape)
    members = np.zeros(with_duty.shape, dtype=bool)
    for pattern_id, duties in enumerate(patterns):
        for name in duties:
            column = cells.sets.column[name]
            members[pattern_id, column], without_duty[pattern_id, column] = (
                True,
                pattern_ids[duties - {name}],
            )
    # Every pattern is a smaller pattern plus one duty, which yields all compatible additions.
    larger, added = np.nonzero(members)
    compatible_additions = np.full(with_duty.shape, -1)
    compatible_additions[without_duty[larger, added], added] = larger
    for column, name in enumerate(duty_names):
        compatible_patterns = np.arange(len(patterns))
        for other_duty in duty_names if companions[name] else ():
            compatible_patterns = (
                compatible_patterns
                if other_duty in companions[name]
                else without_duty[compatible_patterns, cells.sets.column[other_duty]]
            )
        joined = compatible_additions[compatible_patterns, column] if companions[name] else -1
        with_duty[:, column] = np.where(joined < 0, single_patterns[column], joined)
    is_eligible = (model.domains.option[:, single_patterns] >= 0) & (single_patterns > 0)
    return MoveGenerator(
        model.domains,
        roster,
        np.zeros((4 * MAX_BLOCK_DAYS + 1, 3), np.int32),
        np.full(4, -1),
        create_random_state(seed),
        _build_counted_lists(is_eligible.T),
        _build_counted_lists(is_eligible),
        _build_counted_lists(members),
        with_duty.astype(np.int32),
        without_duty.astype(np.int32),
    )


def _build_counted_lists(mask: Bools) -> Int32s:
    """Turn each row of a mask into a count followed by the indexes that are set."""
    counts = mask.sum(axis=1)
    entries = np.argsort(~mask, axis=1, kind="stable")[:, : max(counts.max(), 1)]
    return np.column_stack([counts, entries]).astype(np.int32, order="C")


@inlined
def draw_entry(generator: MoveGenerator, lists: Int32s, row: int) -> int:
    """Draw a random entry from row `row` of the counted lists `lists`."""
    return int(np.int64(lists[row, 1 + draw_below(generator.random, lists[row, 0])]))
