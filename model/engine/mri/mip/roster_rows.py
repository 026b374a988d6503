"""Adds the working rules for some open cells to a MIP, with all other cells as constants.

Other repairs rebuild the rules' constraints for each neighbourhood. For a sick call in the MRI
example that would take a quarter of the repair's time for each one, so the rows are built once and
sliced here.
"""

from typing import NamedTuple

import numpy as np

from radshift.model.engine.arrays import expand_groups, get_group_starts
from radshift.model.engine.mip.model import MipModel
from radshift.model.engine.mri.roster_options import Entries, RosterOptions
from radshift.model.rules.formulation.linear import Bools, Floats, Ints
from radshift.model.score import Level

_TOLERANCE = 1e-9


class OptionVariables(NamedTuple):
    """A binary for each option of each open cell."""

    cell: Ints
    option: Ints
    variable: Ints


def add_roster_constraints(
    model: MipModel, options: RosterOptions, fixed_choice: Ints, is_open: Bools
) -> OptionVariables:
    """Add a binary for each option in `is_open`, and the rows that they could violate.

    `fixed_choice` has the options of the other cells, and the day off in the open ones.
    """
    is_open = is_open.reshape(fixed_choice.size, -1)
    constant = options.compute_term_values(fixed_choice)
    sums = options.compute_row_sums(constant)
    term, _, weight = _list_term_entries(options, constant, *np.nonzero(is_open))
    largest = np.zeros(len(constant))
    np.maximum.at(largest, term, weight)
    entries = _find_violable_entries(options, sums, largest)
    is_constant = np.ones(len(sums), dtype=bool)
    is_constant[entries.row] = False
    model.offsets += options.compute_levels(sums, is_constant)

    # Most rows read only one open cell, and reduce to a cost on each of its options.
    one_cell = _is_single_cell_row(options, entries)
    penalties = _compute_option_penalties(options, sums, entries.select(one_cell), is_open)
    is_feasible = penalties[Level.HARD] <= _TOLERANCE
    cell, option = (index[is_feasible] for index in np.nonzero(is_open))
    option_variables = OptionVariables(
        cell, option, model.add_variables(len(cell), 1, integer=True)
    )
    level, pick = np.nonzero(penalties[:, is_feasible])
    model.add_costs(level, option_variables.variable[pick], penalties[:, is_feasible][level, pick])
    cells = np.flatnonzero(is_open.any(axis=1))
    model.add_entries(
        model.add_rows(len(cells), 1, 1)[np.searchsorted(cells, cell)], option_variables.variable
    )
    _add_limits(model, options, sums, entries.select(~one_cell), option_variables, constant)
    return option_variables


def _list_term_entries(
    options: RosterOptions, constant: Floats, cell: Ints, option: Ints
) -> tuple[Ints, Ints, Floats]:
    """List (term, index, weight) wherever one of these cells' options adds to a term."""
    option_ids, measures = np.nonzero(options.weights.T)
    pick, offset = expand_groups(get_group_starts(option_ids, options.off_option + 1), option)
    measure = measures[offset]
    terms, owners = [], []
    for lag in range(max(options.spans.max(initial=1), 1)):
        term = options.term_table[cell[pick] - lag, measure].astype(np.int64)
        is_read = (term >= 0) & (np.maximum(options.spans[measure], 1) > lag)
        terms.append(term[is_read])
        owners.append(pick[is_read])
    term, pick = np.concatenate(terms), np.concatenate(owners)
    is_variable = constant[term] == 0  # else a fixed day of its span has settled it
    term, pick = term[is_variable], pick[is_variable]
    return term, pick, options.weights[options.measure[term], option[pick]]


def _find_violable_entries(options: RosterOptions, sums: Floats, largest: Floats) -> Entries:
    """Return the open entries of the rows that some choice could take out of bounds."""
    entries = options.entries.select(largest[options.entries.term] > 0)
    swing = entries.coef * largest[entries.term]
    lowest = sums + np.bincount(entries.row, np.minimum(swing, 0), len(sums))
    highest = sums + np.bincount(entries.row, np.maximum(swing, 0), len(sums))
    at_risk = (lowest < options.bounds[:, 0]) | (highest > options.bounds[:, 1])
    return entries.select(at_risk[entries.row])


def _is_single_cell_row(options: RosterOptions, entries: Entries) -> Bools:
    """Tell, for each entry, whether its row reads only one open cell."""
    cell = options.cell[entries.term]
    spans = options.spans[options.measure[entries.term]]
    strays = (cell != cell[np.searchsorted(entries.row, entries.row)]) | (spans > 1)
    return np.asarray(np.bincount(entries.row, strays, len(options.bounds))[entries.row] == 0)


def _compute_option_penalties(
    options: RosterOptions, sums: Floats, entries: Entries, is_open: Bools
) -> Floats:
    """Turn rows on one cell into costs, by level and by option in the order of `is_open`."""
    order = np.argsort(options.cell[entries.term], kind="stable")
    starts = get_group_starts(options.cell[entries.term[order]], len(is_open))
    blocks = [np.zeros((len(Level), 0))]
    for cell in np.flatnonzero(is_open.any(axis=1)):
        row, term, coef = entries.select(order[starts[cell] : starts[cell + 1]])
        penalties = np.zeros((len(Level), is_open[cell].sum()))
        if len(row):
            rows, firsts = np.unique(row, return_index=True)
            added = options.weights[options.measure[term]][:, is_open[cell]] * coef[:, None]
            totals = sums[rows, None] + np.add.reduceat(added, firsts)
            for side, sign in enumerate((1, -1)):
                excess = np.maximum(sign * (options.bounds[rows, side, None] - totals), 0)
                by_level = options.levels[rows, side] == np.arange(len(Level))[:, None]
                penalties += np.einsum(
                    "lr,ro->lo", by_level * options.penalties[rows, side], excess
                )
        blocks.append(penalties)
    return np.concatenate(blocks, axis=1)


def _add_limits(
    model: MipModel,
    options: RosterOptions,
    sums: Floats,
    entries: Entries,
    option_variables: OptionVariables,
    constant: Floats,
) -> None:
    """Add the rows of these entries, with a charged slack on each soft side."""
    rows, offset = np.unique(entries.row, return_inverse=True)
    terms, term_indexes = np.unique(entries.term, return_inverse=True)
    bounds = options.bounds[rows] - sums[rows, None]
    limits = model.add_rows(len(rows), bounds[:, 0], bounds[:, 1])
    variables = _add_term_variables(model, options, terms, option_variables, constant)
    model.add_entries(limits[offset], variables[term_indexes], entries.coef)
    soft, side = np.nonzero((options.levels[rows] != Level.HARD) & np.isfinite(bounds))
    slack = model.add_variables(len(soft))
    model.add_entries(limits[soft], slack, 1 - 2 * side)
    model.add_costs(options.levels[rows[soft], side], slack, options.penalties[rows[soft], side])


def _add_term_variables(
    model: MipModel,
    options: RosterOptions,
    terms: Ints,
    option_variables: OptionVariables,
    constant: Floats,
) -> Ints:
    """Add a variable for each term, tied to the options that count towards it."""
    term, pick, weight = _list_term_entries(
        options, constant, option_variables.cell, option_variables.option
    )
    is_requested = np.isin(term, terms)
    term, pick, weight = (
        np.searchsorted(terms, term[is_requested]),
        pick[is_requested],
        weight[is_requested],
    )
    is_multi_day = options.spans[options.measure[terms]] > 1
    variables = model.add_variables(len(terms), np.where(is_multi_day, 1, np.inf))
    totals = model.add_rows(len(terms), 0, np.where(is_multi_day, np.inf, 0))
    model.add_entries(totals, variables, -1)
    model.add_entries(totals[term], option_variables.variable[pick], weight)
    # Over several days a term is 1 as soon as any of them is.
    term, pick = term[is_multi_day[term]], pick[is_multi_day[term]]
    cells = options.cells.free.size
    days, day = np.unique(term * cells + option_variables.cell[pick], return_inverse=True)
    day_rows = model.add_rows(len(days), high=0)
    model.add_entries(day_rows, variables[days // cells], -1)
    model.add_entries(day_rows[day], option_variables.variable[pick])
    return variables
