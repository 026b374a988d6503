"""The arrays that annealing with a grid reads and writes. A set of slots is a bit mask."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from radshift.model.engine.arrays import get_group_starts
from radshift.model.engine.mri.roster_options import RosterOptions
from radshift.model.engine.mri.scanner_arrays import ScannerArrays
from radshift.model.engine.search.metropolis import RandomState, create_random_state
from radshift.model.rules.formulation.linear import Bools, DayFlag, Floats, Ints

MAX_CELL_CHANGES = 256  # cells in one move


class RuleTables(NamedTuple):
    """The rules' rows, indexed from a cell's option by way of its measures and terms."""

    allowed: Bools
    measure_starts: Ints  # by option
    measures: Ints
    amounts: Floats
    spans: Ints  # by measure
    term_table: NDArray[np.int32]
    is_capped: Bools  # by term: whether it counts as 1 at most
    entry_starts: Ints  # by term
    rows: Ints
    coefs: Floats
    bounds: Floats


class GridTables(NamedTuple):
    """What the compiled search needs of `ScannerArrays`, with sets of slots as bit masks."""

    first_day: int  # the first day that may change, and the last
    last_day: int
    slot_count: int
    roster_is_fixed: bool  # only the grid may change
    is_weekend: Bools  # by day
    scanner: Ints  # by option
    covers: Ints
    option_starts: Ints  # by scanner: its options are consecutive, in the order of the day
    pinned: Ints
    offered: Ints  # days by scanners by categories
    joined: Ints  # days by scanners
    max_running: Ints
    has_run: Bools  # days by scanners: in a slot that may not change
    skilled: Bools
    needs_skill: Bools
    required_staff: Ints
    slot_values: Floats
    min_slots: Ints
    change_cost: float


class GridState(NamedTuple):
    """A roster and its grid, with the sums that delta evaluation keeps up to date.

    The grid is encoded by priority: a scanner-day's slots go first to its preferred category,
    within that one's reach, and then to the categories in order.
    """

    choice: Ints
    order: Ints  # days by scanners by priority
    preferred: Ints  # days by scanners by (category, reach)
    filled_slots: Ints  # days by scanners by categories
    value: Floats  # days by scanners by (gain, slots overcrowded)
    totals: Ints  # slots by category
    counts: Floats  # by term
    sums: Floats  # by row
    random: RandomState


class GridPenalties(NamedTuple):
    """The charge for each unit of violation, which grows while the violation lasts."""

    rows: Floats
    shortfall: Floats  # by category
    crowding: Floats  # a single value
    violated_cells: Ints  # a sample of the cells where a hard rule is broken; -1 if there are none


class GridMove(NamedTuple):
    """A move on trial, with what it takes to undo it. `sizes` has the length of each list."""

    sizes: Ints
    cells: Ints  # (person, day, the option before, the option after)
    scanner_days: Ints  # (day, scanner)
    is_marked: Bools  # days by scanners
    order: Ints  # these four are as in GridState, by index into `scanner_days`
    preferred: Ints
    filled_slots: Ints
    value: Floats
    totals: Ints
    terms: Ints
    term_steps: Floats  # by term
    rows: Ints
    row_steps: Floats  # by row
    term_listed: Bools
    row_listed: Bools
    staffing_masks: Ints  # rows of: the slots with at least so many people
    members: Ints  # (person, slots)


CELLS, SCANNER_DAYS, TERMS, ROWS = range(4)


def build_rule_tables(options: RosterOptions) -> RuleTables:
    option_ids, measures = np.nonzero(options.weights.T)
    row, term, coef = options.entries
    order = np.argsort(term, kind="stable")
    return RuleTables(
        np.ascontiguousarray(options.allowed),
        get_group_starts(option_ids, options.off_option + 1),
        measures.copy(),
        options.weights[measures, option_ids],
        np.maximum(options.spans, 1),
        options.term_table,
        options.spans[options.measure] > 0,
        get_group_starts(term[order], len(options.cell)),
        row[order],
        coef[order],
        np.ascontiguousarray(options.bounds),
    )


def build_grid_tables(scanners: ScannerArrays, roster_is_fixed: bool) -> GridTables:
    problem = scanners.problem
    live = np.flatnonzero(scanners.cells.day_flags & DayFlag.MUTABLE)
    bits = 1 << np.arange(scanners.covers.shape[1])
    at_scanners = np.flatnonzero(scanners.scanner >= 0)
    return GridTables(
        int(live[0]),
        int(live[-1]),
        len(bits),
        roster_is_fixed,
        np.array([problem.department.calendar.is_weekend(day) for day in problem.horizon.days]),
        scanners.scanner,
        scanners.covers @ bits,
        at_scanners[0] + get_group_starts(scanners.scanner[at_scanners], scanners.offered.shape[1]),
        np.ascontiguousarray(scanners.pinned),
        np.ascontiguousarray(bits @ scanners.offered),
        np.ascontiguousarray(scanners.joined @ bits),
        scanners.max_running,
        scanners.find_running(scanners.fixed),
        scanners.skilled,
        scanners.needs_skill,
        scanners.required_staff,
        scanners.slot_values,
        scanners.min_slots.sum(axis=0),
        float(scanners.change_cost),
    )


def create_grid_state(
    options: RosterOptions, scanners: ScannerArrays, choice: Ints, seed: int
) -> GridState:
    """Return the state of a roster. Its scanner-days are evaluated by the first sweep."""
    days, scanner_count, _, categories = scanners.offered.shape
    best_first = np.argsort(-scanners.slot_values[:, 1], kind="stable")
    return GridState(
        choice.copy(),
        np.tile(best_first, (days, scanner_count, 1)),
        np.zeros((days, scanner_count, 2), dtype=np.int64),
        np.zeros((days, scanner_count, categories), dtype=np.int64),
        np.zeros((days, scanner_count, 2)),
        np.zeros(categories, dtype=np.int64),
        options.compute_term_counts(choice),
        options.compute_row_sums(options.compute_term_values(choice)),
        create_random_state(seed),
    )


def create_grid_move(state: GridState, scanners: ScannerArrays) -> GridMove:
    def create_ints(*shape: int) -> Ints:
        return np.zeros(shape, dtype=np.int64)

    days, scanner_count, categories = state.order.shape
    scanner_days, terms, rows = days * scanner_count, len(state.counts), len(state.sums)
    return GridMove(
        sizes=create_ints(4),
        cells=create_ints(MAX_CELL_CHANGES, 4),
        scanner_days=create_ints(scanner_days, 2),
        is_marked=np.zeros((days, scanner_count), dtype=bool),
        order=create_ints(scanner_days, categories),
        preferred=create_ints(scanner_days, 2),
        filled_slots=create_ints(scanner_days, categories),
        value=np.zeros((scanner_days, 2)),
        totals=create_ints(categories),
        terms=create_ints(terms),
        term_steps=np.zeros(terms),
        rows=create_ints(rows),
        row_steps=np.zeros(rows),
        term_listed=np.zeros(terms, dtype=bool),
        row_listed=np.zeros(rows, dtype=bool),
        staffing_masks=create_ints(2, scanners.max_staff + 2),
        members=create_ints(len(state.choice), 2),
    )
