"""The terms that a set of free choices can change, as expressions over a MIP's variables."""

import numpy as np

from radshift.model.engine.arrays import expand_groups, get_group_starts, sum_by_group
from radshift.model.engine.lns.index import SparseEntries
from radshift.model.engine.lns.state import SolutionState
from radshift.model.engine.mip.model import MipModel
from radshift.model.engine.search.resolved_rows import hash_columns
from radshift.model.rules.formulation.linear import Bools, Floats, Ints

_MASK_BITS = 62


class FreeTerms:
    """The part of each term that depends on `choices`. Variable i of the MIP is `choices[i]`."""

    def __init__(self, state: SolutionState, choices: Ints):
        index = state.index
        terms, entries = index.get_term_entries(choices)
        totals = entries.multiply(state.is_assigned[choices], len(terms))
        # A disjunction that a fixed choice satisfies is a constant.
        is_free = ~index.is_disjunction[terms] | (state.term_totals[terms] - totals < 0.5)
        entries = entries.select(is_free[entries.rows])
        self._entries = entries = entries._replace(rows=(np.cumsum(is_free) - 1)[entries.rows])
        self.terms, totals = terms[is_free], totals[is_free]
        self._starts = get_group_starts(entries.rows, len(self.terms))
        is_disjunction = index.is_disjunction[self.terms]
        self.values: Floats = np.where(is_disjunction, totals > 0, totals)

        self._parts, self._part_terms = _partition_into_cliques(
            entries,
            index.choice_cells[choices][entries.columns],
            index.in_clique[index.choice_duties[choices][entries.columns]],
        )
        part_counts = np.bincount(self._part_terms, minlength=len(self.terms))
        self._needs_variable = is_disjunction & (part_counts > 1)
        # By term, minimum and maximum: with at most one duty of each clique, and with any duties.
        self.ranges, self.unconstrained_ranges = np.zeros((2, len(self.terms), 2))
        for side, extreme in enumerate((np.minimum, np.maximum)):
            by_part = np.zeros(len(self._part_terms))
            extreme.at(by_part, self._parts, entries.values)
            self.ranges[:, side] = sum_by_group(self._part_terms, by_part, len(self.terms))
            self.unconstrained_ranges[:, side] = sum_by_group(
                entries.rows, extreme(entries.values, 0), len(self.terms)
            )
        self.ranges[is_disjunction, 1] = self.unconstrained_ranges[is_disjunction, 1] = 1

        # A disjunction within one cell has that cell and a bit mask of its choices. Others have -1.
        choice_cells = index.choice_cells[choices]
        positions = np.arange(len(choices)) - np.searchsorted(choice_cells, choice_cells)
        self.choice_bits: Ints = 1 << np.minimum(positions, _MASK_BITS)
        self.masks = np.zeros(len(self.terms), dtype=np.int64)
        np.bitwise_or.at(self.masks, entries.rows, self.choice_bits[entries.columns])
        first, last = choice_cells[entries.columns[[self._starts[:-1], self._starts[1:] - 1]]]
        has_mask = is_disjunction & (first == last) & (self.masks >> _MASK_BITS == 0)
        self.cells: Ints = np.where(has_mask, first, -1)
        self.variables = np.full(len(self.terms), -1)  # of the disjunctions that `expand` added

    def get_choices(self, terms: Ints) -> tuple[Ints, Ints]:
        """Return, for each choice of `terms`, the index into `terms` and the choice's variable."""
        owners, offsets = expand_groups(self._starts, terms)
        return owners, self._entries.columns[offsets]

    def expand(self, model: MipModel, sums: SparseEntries) -> SparseEntries:
        """Rewrite sums of terms as sorted sums of variables, adding those of disjunctions."""
        is_used = np.bincount(sums.columns, minlength=len(self.terms)) > 0
        self._add_disjunctions(model, np.flatnonzero(is_used & self._needs_variable))
        variables = self.variables
        direct = sums.select(variables[sums.columns] >= 0)
        linear = sums.select(variables[sums.columns] < 0)
        sources, offsets = expand_groups(self._starts, linear.columns)
        rows = np.append(direct.rows, linear.rows[sources])
        columns = np.append(variables[direct.columns], self._entries.columns[offsets])
        values = np.append(direct.values, linear.values[sources] * self._entries.values[offsets])
        keys, merged = np.unique(rows * model.variable_count + columns, return_inverse=True)
        values = sum_by_group(merged, values, len(keys))
        rows, columns = np.divmod(keys, model.variable_count)
        return SparseEntries(rows, columns, values).select(np.abs(values) > 1e-9)

    def _add_disjunctions(self, model: MipModel, terms: Ints) -> None:
        """Add a variable for each distinct disjunction among `terms`."""
        if not len(terms):
            return
        variables = self.variables
        keys = np.add.reduceat(hash_columns(self._entries.columns), self._starts[:-1])[terms]
        _, originals, merged = np.unique(keys, return_index=True, return_inverse=True)
        added = model.add_variables(len(originals), high=1)
        variables[terms] = added[merged]
        sources, offsets = expand_groups(self._starts, terms[originals])
        choices = self._entries.columns[offsets]
        upper_rows = model.add_rows(len(added), low=0)
        model.add_entries(upper_rows[sources], choices)
        model.add_entries(upper_rows, added, -1)
        parts, part_indexes = np.unique(self._parts[offsets], return_inverse=True)
        lower_rows = model.add_rows(len(parts), high=0)
        model.add_entries(lower_rows[part_indexes], choices)
        model.add_entries(lower_rows, variables[self._part_terms[parts]], -1)


def _partition_into_cliques(
    entries: SparseEntries, cells: Ints, in_clique: Bools
) -> tuple[Ints, Ints]:
    """Group each term's entries into mutually exclusive parts, preferring large cliques.

    Return the part of each entry and the term of each part.
    """
    if not len(cells):
        return cells, cells
    is_first = (np.diff(entries.rows, prepend=-1) != 0) | (np.diff(cells, prepend=-1) != 0)
    groups, (entry_count, clique_count) = np.cumsum(is_first) - 1, in_clique.shape
    # An entry in no clique is a part by itself.
    keys = np.arange(entry_count) - entry_count
    if clique_count:
        sizes = np.add.reduceat(in_clique, np.flatnonzero(is_first), dtype=np.int16)
        cliques = (sizes[groups] * in_clique).argmax(axis=1)
        keys = np.where(
            in_clique[np.arange(entry_count), cliques], groups * clique_count + cliques, keys
        )
    _, examples, parts = np.unique(keys, return_index=True, return_inverse=True)
    return parts, entries.rows[examples]
