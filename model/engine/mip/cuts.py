"""Valid inequalities for equalization, and their exact separation (Damci-Kurt et al., 2018).

For people p and q, a spread e, and the positions (duty and day) split into S and the rest R, with
|S| + e odd:

    sum over S of x[p]  <=  (|S| + e - 1) / 2  +  sum over R of x[q]  +  excess[p, q]

They hold only where each position has weight 1 and at most one assignee. The paper requires R to be
non-empty, but its proof does not, and that case is the one that cuts off an odd total.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from radshift.model.engine.deadline import Deadline
from radshift.model.engine.mip.formulation import Formulation
from radshift.model.engine.mip.interface import BranchAndCutBackend, Cut, MipBackend, MipTask
from radshift.model.rules.formulation.linear import Bools, Floats, Ints
from radshift.model.score import Level


@dataclass(frozen=True)
class CutParams:
    """Limits of the separation."""

    min_violation: float = 1e-4  # for which an inequality is added
    max_rounds: int = 20  # of the root loop, for a backend without a separator callback
    max_depth: int = 20  # of the branch-and-bound nodes that are separated, as in the paper


PARAMS = CutParams()


class _Family(NamedTuple):
    """The variables of one equalization. Index -1 stands for a variable that is fixed at 0."""

    assignments: Ints  # by person and position
    excesses: Ints  # by ordered pair of people
    spreads: Floats  # by ordered pair: the spread, less the constant part of their difference


class EqualizationSeparator:
    """Separates the inequalities of every equalization of a formulation for which they hold."""

    max_depth = PARAMS.max_depth

    def __init__(self, formulation: Formulation):
        self.families = list(_find_families(formulation))

    def find_cuts(self, values: Floats) -> Iterator[Cut]:
        """Yield, for each ordered pair of people, the inequality that `values` violates most."""
        padded_values = np.append(values, 0)
        for family in self.families:
            yield from _find_family_cuts(family, padded_values)


def find_most_violated(first: Floats, second: Floats, spread: int) -> tuple[float, Bools] | None:
    """Return the largest violation before any excess, and the mask of its set S.

    `first` and `second` are the values of x[p] and x[q] by position.
    """
    gains = first + second - 0.5
    order = np.argsort(-gains, kind="stable")
    # For each size the best set is a prefix of that order, so every size can be tried.
    sizes = np.arange(1, len(gains) + 1)
    sizes = sizes[(sizes + spread) % 2 == 1]
    if not len(sizes):
        return None
    sums = np.cumsum(gains[order])[sizes - 1]
    subset = np.zeros(len(gains), dtype=bool)
    subset[order[: sizes[sums.argmax()]]] = True
    return float(sums.max() - (spread - 1) / 2 - second.sum()), subset


def add_cuts(formulation: Formulation, backend: MipBackend, deadline: Deadline) -> None:
    """Register the separator with `backend` or, if it has no callback, cut the root relaxation."""
    separator, model = EqualizationSeparator(formulation), formulation.model
    if not separator.families:
        return
    if isinstance(backend, BranchAndCutBackend):
        backend.set_separator(separator)
        return
    objective = max(model.objectives, default=None)
    caps = {level: 0.0 for level in model.caps if level <= Level.COVERAGE}
    for _ in range(PARAMS.max_rounds):
        values = backend.solve(
            MipTask(objective, caps, deadline.remaining_seconds, relax=True)
        ).values
        cuts = [] if values is None else list(separator.find_cuts(values))
        for cut in cuts:
            model.add_row(cut.pairs, high=cut.upper_bound)
        if not cuts or deadline.is_expired():
            return


def _find_family_cuts(family: _Family, values: Floats) -> Iterator[Cut]:
    """Yield the most violated inequality at the LP solution `values`, for each pair in `family`."""
    assigned, excesses, spreads = (
        values[family.assignments],
        values[family.excesses],
        family.spreads,
    )
    # Without the parity condition, S is the positions with a positive gain. That bounds the
    # violation, and rules out most pairs without a sort.
    max_gains = np.array([np.maximum(row + assigned - 0.5, 0).sum(axis=1) for row in assigned])
    max_violations = max_gains - (spreads - 1) / 2 - assigned.sum(axis=1) - excesses
    is_candidate = (max_violations > PARAMS.min_violation) & (spreads >= 0) & (spreads % 1 == 0)
    np.fill_diagonal(is_candidate, False)
    for first, second in np.argwhere(is_candidate).tolist():
        spread = int(spreads[first, second])
        result = find_most_violated(assigned[first], assigned[second], spread)
        if result and result[0] - excesses[first, second] > PARAMS.min_violation:
            subset = result[1]
            positive = family.assignments[first, subset]
            negative = np.append(
                family.assignments[second, ~subset], family.excesses[first, second]
            )
            pairs = [(index, 1.0) for index in positive.tolist() if index >= 0]
            pairs += [(index, -1.0) for index in negative.tolist() if index >= 0]
            yield Cut(pairs, float(subset.sum() + spread - 1) / 2)


def _find_families(formulation: Formulation) -> Iterator[_Family]:
    """Yield the equalizations for which the inequalities are valid."""
    program = formulation.program
    problem, days = program.cells.problem, program.cells.problem.horizon.days
    # In a repair a duty may keep more assignees than its maximum, and a relaxed one may get more.
    if problem.is_repair or problem.bend:
        return
    positions = {
        variable: (duty, day)
        for cell, duties in formulation.choices.items()
        for day in [days[cell % len(days)]]
        for duty, variable in duties.items()
        if (coverage := problem.coverage.requirements[duty].get(day)) and coverage.max_count == 1
    }
    for index, comparison in enumerate(program.balance_terms):
        if comparison.spread is None:
            continue
        totals = list(formulation.expand_sums(comparison.sums))
        terms = [term for total in totals for term in total]
        if not terms or any(weight != 1 or variable not in positions for variable, weight in terms):
            continue
        keys = dict.fromkeys(positions[variable] for variable, _ in terms)
        columns = {key: column for column, key in enumerate(keys)}
        assignments = np.full((len(totals), len(columns)), -1)
        for person, total in enumerate(totals):
            for variable, _ in total:
                assignments[person, columns[positions[variable]]] = variable
        people, constants = range(len(totals)), comparison.constants
        excesses = [[formulation.excess.get((index, p, q), -1) for q in people] for p in people]
        spreads = comparison.spread - constants[:, None] + constants
        yield _Family(assignments, np.array(excesses), spreads)
