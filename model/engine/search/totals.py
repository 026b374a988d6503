"""The rows that stay rows in the search, stored by column: what each option adds to which."""

from itertools import pairwise, starmap
from typing import NamedTuple

import numpy as np

from radshift.model.engine.search.automaton import Int32s, LocalRows
from radshift.model.engine.search.options import DayOptions, UnsupportedProblemError
from radshift.model.engine.search.resolved_rows import ResolvedRows, hash_columns
from radshift.model.rules.formulation.linear import Bools, Floats, Ints
from radshift.model.rules.formulation.program import Constraints, expand_indexed_ranges
from radshift.model.score import Level


class Totals(NamedTuple):
    """A sparse matrix of rows: each person's own, then the shared, then the members of groups.

    An item is an option or, after the options, a flag of the automaton. Its entries run from
    starts[(person * days + day) * items + item] to the next.
    """

    item_count: int
    starts: Int32s
    row: Int32s
    amount: Floats
    base: Floats  # by row: its value with everyone off and no flag set
    bounds: Floats  # by row and side, as are the next two
    levels: Ints
    weights: Floats
    unit: Floats  # the largest amount that one item adds
    personal_starts: Ints  # where each person's rows begin, and last where the shared ones do


class Groups(NamedTuple):
    """The program's balance terms, each over a range of rows of the totals."""

    row_group: Int32s  # -1 for a row that is in none
    starts: Ints
    spread: Floats  # -1 where the largest member is charged
    levels: Ints
    weights: Floats

    def list_row_slices(self) -> list[slice]:
        """Return each group's range of rows."""
        return list(starmap(slice, pairwise(self.starts.tolist())))


def build_totals(
    options: DayOptions, table: ResolvedRows, is_selected: Bools, allowed: Bools
) -> tuple[Totals, Groups, LocalRows]:
    """Build the chosen rows and the groups, and the rows that flag terms which span days."""
    program, (people, days, width) = options.program, allowed.shape
    table, bounds, levels, weights = _merge_bounds(
        table[is_selected], program.constraints, is_selected
    )
    min_person, max_person = table.compute_extent(table.person)
    owner = np.where(
        (min_person == max_person) & np.less(*table.compute_extent(table.day)), min_person, people
    )
    order = np.argsort(owner, kind="stable")
    comparisons = program.balance_terms
    members = [ResolvedRows.from_sums(comparison.sums, options) for comparison in comparisons]
    starts = np.cumsum([len(order), *map(len, members)])
    table = ResolvedRows.concatenate([table[order], *members])
    base = np.concatenate([np.zeros(len(order)), *(c.constants for c in comparisons)])

    spans = program.spans[table.measure]
    plain, long = np.flatnonzero(spans <= 1), np.flatnonzero(spans > 1)
    index, item, value = options.expand_terms(
        table.measure[plain], table.person[plain], table.day[plain]
    )
    term = plain[index]
    usable = allowed[table.person[term], table.day[term], item]
    term, item, value = term[usable], item[usable], value[usable]

    # "Any in these days" is 1, less a flag that the automaton sets on the last day if none was.
    flagged, bit, last_day = _build_flag_rows(
        table, long, spans[long], days, program.daily_measures
    )
    np.add.at(base, table.row[long], table.coef[long])
    items = width + int(bit.max(initial=-1)) + 1
    cell = np.concatenate([table.day[term], last_day])
    term = np.concatenate([term, long])
    key = (table.person[term] * days + cell) * items + np.concatenate([item, width + bit])
    amount = table.coef[term] * np.concatenate([value, -np.ones(len(long))])
    by_item = np.argsort(key, kind="stable")
    counts = np.bincount(key, minlength=people * days * items)
    unit = np.full(len(table), 1e-9)
    np.maximum.at(unit, table.row[term], np.abs(amount))

    unbounded = np.tile([-np.inf, np.inf], (len(table) - len(order), 1))
    totals = Totals(
        items,
        np.concatenate([[0], np.cumsum(counts)]).astype(np.int32),
        table.row[term][by_item].astype(np.int32),
        amount[by_item],
        base,
        np.concatenate([bounds[order], unbounded]),
        np.concatenate([levels[order], np.full(unbounded.shape, Level.COST)]),
        np.concatenate([weights[order], np.zeros(unbounded.shape)]),
        unit,
        np.searchsorted(owner[order], np.arange(people + 1)),
    )
    groups = Groups(
        (np.searchsorted(starts, np.arange(len(table)), "right") - 1).astype(np.int32),
        starts,
        np.array([-1 if c.spread is None else c.spread for c in comparisons], dtype=float),
        np.array([c.level for c in comparisons], dtype=np.int64),
        np.array([c.weight for c in comparisons], dtype=float),
    )
    return totals, groups, flagged


def _merge_bounds(
    table: ResolvedRows, limits: Constraints, is_selected: Bools
) -> tuple[ResolvedRows, Floats, Ints, Floats]:
    """Make one row of a lower and an upper bound on the same sum."""
    bounds, levels, weights = (
        limits.bounds[is_selected],
        limits.levels[is_selected],
        limits.weights[is_selected],
    )
    hashes = table.reduce(np.add, hash_columns(table.measure, table.person, table.day, table.coef))
    has_bound = np.isfinite(bounds)
    floors, ceilings = np.flatnonzero(~has_bound[:, 1]), np.flatnonzero(~has_bound[:, 0])
    _, low, high = np.intersect1d(hashes[floors], hashes[ceilings], return_indices=True)
    for column in (bounds, levels, weights):
        column[floors[low], 1] = column[ceilings[high], 1]
    remaining = np.delete(np.arange(len(table)), ceilings[high])
    return table[remaining], bounds[remaining], levels[remaining], weights[remaining]


def _build_flag_rows(
    table: ResolvedRows, terms: Ints, spans: Ints, days: int, daily: Ints
) -> tuple[LocalRows, Ints, Ints]:
    """Return a row "at least one" for each distinct term and, by term, its flag's bit and day."""
    measure, person, day = table.measure[terms], table.person[terms], table.day[terms]
    first, end = np.maximum(day, 0), np.minimum(day + spans, days)
    # Only the terms that end on the same day need different bits.
    kinds, kind = np.unique(np.column_stack([end, measure, day]), axis=0, return_inverse=True)
    bit = kind.ravel() - np.searchsorted(kinds[:, 0], end)
    if bit.max(initial=0) > 30:
        raise UnsupportedProblemError
    _, distinct = np.unique(hash_columns(measure, person, day), return_index=True)
    row, on = expand_indexed_ranges(first[distinct], end[distinct])
    starts = np.searchsorted(row, np.arange(len(distinct) + 1))
    counted = daily[measure[distinct][row], on - day[distinct][row]]
    rows = ResolvedRows(starts, counted, person[distinct][row], on, -np.ones(len(on)))
    ones = np.ones(len(distinct))
    return LocalRows(rows, -ones, 0 * ones, 1 << bit[distinct]), bit, end - 1
