"""Valid inequalities from soft implications within a cell, such as "call only with a rotation".

Without them, the relaxation counts half a rotation plus half a call as a whole working day.
Suppose that each implication k has a slack z[k], and that its consequent lies within a disjunction
D. Then D is at most the sum of those slacks and of its choices that are in no antecedent.
"""

from typing import NamedTuple

import numpy as np

from radshift.model.engine.arrays import get_group_starts
from radshift.model.engine.lns.index import SparseEntries
from radshift.model.engine.lns.piecewise import Hinges
from radshift.model.engine.lns.terms import FreeTerms
from radshift.model.engine.mip.model import MipModel
from radshift.model.rules.formulation.linear import Ints
from radshift.model.rules.formulation.program import expand_indexed_ranges
from radshift.model.score import Level


class _Implications(NamedTuple):
    """Hinges that charge for `antecedent > consequent`, which are terms of one cell."""

    hinges: Ints
    antecedents: Ints
    consequents: Ints


def add_implication_cuts(
    model: MipModel, terms: FreeTerms, sums: SparseEntries, hinges: Hinges
) -> tuple[SparseEntries, Hinges]:
    """Add the inequalities, after `terms.expand(model, sums)`.

    Return the slacks' entries by sum and variable, and `hinges` with the implications' penalties
    moved to those slacks.
    """
    implications = _find_implications(terms, sums, hinges)
    weights = hinges.weights[implications.hinges]
    slacks = model.add_variables(len(weights), high=np.isfinite(weights))
    model.add_costs(Level.COST, slacks, np.nan_to_num(weights, posinf=0))

    disjunctions = np.flatnonzero((terms.variables >= 0) & (terms.cells >= 0))
    _, originals = np.unique(terms.variables[disjunctions], return_index=True)
    disjunctions = disjunctions[originals]
    cells = terms.cells[implications.antecedents]
    order = np.argsort(cells, kind="stable")
    targets, offsets = expand_indexed_ranges(
        np.searchsorted(cells[order], terms.cells[disjunctions]),
        np.searchsorted(cells[order], terms.cells[disjunctions], side="right"),
    )
    sources, masks = order[offsets], terms.masks[disjunctions]
    antecedents = terms.masks[implications.antecedents[sources]] & masks[targets]
    consequents = terms.masks[implications.consequents[sources]]
    is_inside = (antecedents != 0) & (consequents & ~masks[targets] == 0)
    removed = np.zeros_like(masks)
    np.bitwise_or.at(removed, targets[is_inside], antecedents[is_inside])
    is_usable = is_inside & (consequents & removed[targets] == 0)
    removed[:] = 0
    np.bitwise_or.at(removed, targets[is_usable], antecedents[is_usable])

    rows = np.full(len(disjunctions), -1)
    rows[removed != 0] = model.add_rows(int((removed != 0).sum()), low=0)
    model.add_entries(rows, terms.variables[disjunctions], -1)
    model.add_entries(rows[targets[is_usable]], slacks[sources[is_usable]])
    owners, choices = terms.get_choices(disjunctions)
    is_kept = terms.choice_bits[choices] & removed[owners] == 0
    model.add_entries(rows[owners[is_kept]], choices[is_kept])

    hard_weights = hinges.weights.copy()
    hard_weights[implications.hinges] = np.inf
    entries = SparseEntries(
        hinges.sums[implications.hinges], slacks, -hinges.signs[implications.hinges]
    )
    return entries, hinges._replace(weights=hard_weights)


def _find_implications(terms: FreeTerms, sums: SparseEntries, hinges: Hinges) -> _Implications:
    sum_count = hinges.sums.max(initial=-1) + 1
    sums = sums.select(np.lexsort((sums.values, sums.rows)))
    starts = get_group_starts(sums.rows, sum_count)
    is_alone = np.bincount(hinges.sums, minlength=sum_count)[hinges.sums] == 1
    candidates = np.flatnonzero(
        is_alone & (np.diff(starts)[hinges.sums] == 2) & (hinges.breakpoints == 0)
    )
    first, is_upper = starts[hinges.sums[candidates]], hinges.signs[candidates] > 0
    antecedents, consequents = sums.columns[first + is_upper], sums.columns[first + ~is_upper]
    cells = terms.cells[antecedents]
    is_implication = (sums.values[first] == -1) & (sums.values[first + 1] == 1)
    is_implication &= (cells >= 0) & (cells == terms.cells[consequents])
    is_implication &= terms.masks[antecedents] & terms.masks[consequents] == 0
    return _Implications(*(part[is_implication] for part in (candidates, antecedents, consequents)))
