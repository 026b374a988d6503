"""Sorts a program's rows by shape, into the arrays that the compiled search reads.

A row on one cell is folded into the costs of its options. A short row on one person joins that
person's automaton. The rest stay rows: a person's own totals, and those that people share.
"""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from radshift.model.engine.search.automaton import Automaton, Int32s, LocalRows, compile_automaton
from radshift.model.engine.search.options import DayOptions, UnsupportedProblemError
from radshift.model.engine.search.resolved_rows import ResolvedRows
from radshift.model.engine.search.totals import Groups, Totals, build_totals
from radshift.model.rules.formulation.linear import Bools, Floats
from radshift.model.rules.formulation.program import (
    Constraints,
    LinearProgram,
    expand_indexed_ranges,
)
from radshift.model.score import Level


@dataclass(frozen=True)
class SearchModelParams:
    """Which rows an automaton takes, and what violations weigh, in coarse costs."""

    # In days: the longest clause, and the longest row of any sort. The first that fits is used.
    max_spans: tuple[tuple[int, int], ...] = (16, 7), (16, 2), (8, 2), (2, 2), (1, 1)
    level_weights: tuple[float, ...] = 64.0, 32, 8, 6, 4, 3, 2, 1  # of one violation, by level
    folded_past_weight: float = 4096  # of one folded into costs at PAST, which no cover may buy


PARAMS = SearchModelParams()
_FOLDABLE = Level.HARD, Level.UNAVOIDABLE, Level.COST


class Domains(NamedTuple):
    """The options that each person's days can take, and what each costs by itself."""

    pattern: Int32s  # by person and option
    option: Int32s  # by person and pattern; -1 where it is not theirs
    option_counts: Int32s  # how many each person has
    cost: Floats  # by person, day and option; infinite where it is not allowed


@dataclass(frozen=True)
class SearchModel:
    """A program as annealing and column generation read it. It is never written to."""

    options: DayOptions
    domains: Domains
    automaton: Automaton
    totals: Totals
    groups: Groups
    coarse_cost: float  # a large cost, as this problem's costs go
    fine_cost: float  # and a small one


def build_search_model(program: LinearProgram) -> SearchModel:
    """Build the search model, or raise UnsuitableError if the program does not fit one."""
    options = DayOptions.from_program(program)
    limits, spans = program.constraints, program.spans
    table = ResolvedRows.from_sums(limits.sums, options)
    first, last = table.compute_extent(table.day)
    personal = np.equal(*table.compute_extent(table.person))
    # What is folded into costs can't be told from them again, so cover and the like stay rows.
    foldable = np.isin(limits.levels, _FOLDABLE) | np.isinf(limits.bounds)
    plain = personal & foldable.all(axis=1) & (table.reduce(np.maximum, spans[table.measure]) <= 1)
    single = plain & (first == last)

    by_level = _tabulate_linear_costs(program, options)
    coarse, fine = _estimate_cost_scales(program, by_level[Level.COST], options)
    level_weights = compute_level_weights(coarse)
    level_weights[[Level.HARD, Level.UNAVOIDABLE]] = np.inf, PARAMS.folded_past_weight * coarse
    weights = limits.weights * level_weights[limits.levels]
    cost = np.where(options.allowed, 0.0, np.inf)
    for level, costs in by_level.items():
        cost += costs * level_weights[level]
    _add_single_cells(cost, table[single], limits.bounds[single], weights[single], options)
    if np.isinf(cost).all(axis=2).any():
        raise UnsupportedProblemError

    clause = _is_clause(table, limits, options)
    for max_clause_span, max_row_span in PARAMS.max_spans:
        local = plain & ~single & (last - first < np.where(clause, max_clause_span, max_row_span))
        totals, groups, flagged = build_totals(options, table, ~single & ~local, np.isfinite(cost))
        rows = _convert_to_upper_bounds(table[local], limits.bounds[local], weights[local], flagged)
        with suppress(UnsupportedProblemError):
            automaton = compile_automaton(rows, options)
            return SearchModel(
                options, _build_domains(options, cost), automaton, totals, groups, coarse, fine
            )
    raise UnsupportedProblemError


def compute_level_weights(coarse_cost: float) -> Floats:
    """Return what one violation on each level weighs, as a cost."""
    is_cost = np.arange(len(Level)) == Level.COST
    return np.where(is_cost, 1, np.array(PARAMS.level_weights) * coarse_cost)


def _build_domains(options: DayOptions, cost: Floats) -> Domains:
    counts = (options.pattern > 0).sum(axis=1) + 1
    person, option_index = expand_indexed_ranges(np.zeros_like(counts), counts)
    option = np.full((len(counts), len(options.patterns)), -1, dtype=np.int32)
    option[person, options.pattern[person, option_index]] = option_index
    return Domains(options.pattern.astype(np.int32), option, counts.astype(np.int32), cost)


def _tabulate_linear_costs(program: LinearProgram, options: DayOptions) -> dict[Level, Floats]:
    """Return the program's linear costs for each level, by person, day and option."""
    table, costs = ResolvedRows.from_sums(program.costs, options), {}
    if (program.spans[table.measure] > 1).any():
        raise UnsupportedProblemError
    for level in Level:
        terms = table[np.array([level])]
        if len(terms.day) or level == Level.COST:
            index, option, value = options.expand_terms(terms.measure, terms.person, terms.day)
            costs[level] = np.zeros(options.allowed.shape)
            where = terms.person[index], terms.day[index], option
            np.add.at(costs[level], where, value * terms.coef[index])
    return costs


def _estimate_cost_scales(
    program: LinearProgram, plain: Floats, options: DayOptions
) -> tuple[float, float]:
    """Estimate a large and a small cost of this problem, to scale temperatures and penalties."""
    limits, cells, peak = program.constraints, program.cells.free.size, options.values.max(axis=1)
    is_soft = (limits.levels == Level.COST) & np.isfinite(limits.bounds)
    # A weight is for one unit, such as an hour, and one duty may add many.
    sums, step = limits.sums, np.ones(limits.sums.size)
    np.maximum.at(step, sums.row_indices, np.abs(sums.coefs * peak[sums.terms // cells]))
    penalties = (limits.weights * step[:, None])[is_soft]
    compared = [
        np.abs(comparison.sums.coefs * peak[comparison.sums.terms // cells]).mean()
        * comparison.weight
        for comparison in program.balance_terms
        if comparison.level == Level.COST and len(comparison.sums.coefs)
    ]
    kinds = [
        np.abs(c[c != 0])
        for c in (penalties, np.array(compared), plain[options.allowed])
        if c.any()
    ]
    if not kinds:
        return 1.0, 1.0  # an int would make numba compile the kernels a second time
    coarse = max(np.quantile(kind, 0.9) for kind in kinds)
    return float(coarse), float(min(np.quantile(kind, 0.05) for kind in kinds))


def _add_single_cells(
    cost: Floats, table: ResolvedRows, bounds: Floats, weights: Floats, options: DayOptions
) -> None:
    """Fold rows that read one cell into the costs of its options."""
    values = options.values[table.measure[:, None], options.pattern[table.person]]
    activity = table.reduce(np.add, values * table.coef[:, None])
    for side, sign in enumerate((-1, 1)):
        excess = sign * (activity - bounds[:, side, None])
        row, option = np.nonzero(excess > 1e-6)
        term = table.starts[row]
        charge = excess[row, option] * weights[row, side]
        np.add.at(cost, (table.person[term], table.day[term], option), charge)


def _is_clause(table: ResolvedRows, limits: Constraints, options: DayOptions) -> Bools:
    """Find the rows that any one term can satisfy, whose slack is therefore one bit of a node."""
    peak = table.coef * options.values.max(axis=1)[table.measure]
    step = table.reduce(np.minimum, np.abs(table.coef))
    over = table.reduce(np.add, np.maximum(peak, 0)) - limits.bounds[:, 1]
    under = limits.bounds[:, 0] - table.reduce(np.add, np.minimum(peak, 0))
    return np.asarray(np.maximum(over, under) <= step + 1e-6)


def _convert_to_upper_bounds(
    table: ResolvedRows, bounds: Floats, weights: Floats, flagged: LocalRows
) -> LocalRows:
    """Write each finite side of these rows as an upper bound, and append the flag rows."""
    row, side = np.nonzero(np.isfinite(bounds))
    sign, rows = side * 2.0 - 1, table[row]
    signed = replace(rows, coef=rows.coef * sign[rows.row])
    return LocalRows(
        ResolvedRows.concatenate([signed, flagged.table]),
        np.concatenate([bounds[row, side] * sign, flagged.bound]),
        np.concatenate([weights[row, side], flagged.weight]),
        np.concatenate([np.zeros_like(row), flagged.flag]),
    )
