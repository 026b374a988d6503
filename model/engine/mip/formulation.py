"""Writes a program as a MIP: a binary for each open choice, and an objective for each level."""

from collections.abc import Iterable, Iterator
from itertools import chain, count, permutations
from math import inf

import numpy as np

from radshift.model.engine.mip.model import MipModel, Pairs
from radshift.model.rules.formulation.linear import Floats, Ints
from radshift.model.rules.formulation.program import (
    BalanceTerm,
    LinearProgram,
    Measure,
    SparseSums,
    expand_indexed_ranges,
)
from radshift.model.schedule import Schedule
from radshift.model.score import Level


class Formulation:
    """A program's `model`, with the translation between its variables and schedules."""

    def __init__(self, program: LinearProgram):
        self.program = program
        self.model = MipModel()
        self.model.offsets += program.offsets
        self.choices: dict[int, dict[str, int]] = {}  # by cell, then duty
        self.excess: dict[tuple[int, int, int], int] = {}  # by comparison and ordered pair
        self.max_variables: list[int] = []  # the whole-number maxima that the objective charges for
        self._costs: list[tuple[int, int, float]] = []  # level, variable, cost
        self._expanded: dict[int, Pairs] = {}
        self._weights = [dict(measure.weights) for measure in program.measures]
        self._exclusive_sets = program.cells.problem.department.exclusive_duty_sets
        # "Any of these duties on one day" is a plain sum if they exclude each other.
        self._is_linear = [
            not measure.span
            or (
                measure.span == 1
                and any(weights.keys() <= duties for duties in self._exclusive_sets)
            )
            for measure, weights in zip(program.measures, self._weights, strict=True)
        ]
        self._exclusive_partitions: dict[tuple[str, ...], list[list[str]]] = {}
        # Each pair's totals written out in full, as Damci-Kurt et al. do.
        self._is_pairwise = program.cells.problem.department.solver.equalization != "compact"

        self._add_choices()
        self._add_limits()
        for index, comparison in enumerate(program.balance_terms):
            self._add_comparison(index, comparison)
        self.model.add_costs(*self._expand_to_arrays(program.costs))
        self.model.add_costs(*np.reshape(self._costs, (-1, 3)).T)
        self.model.set_objectives()

    def decode_schedule(self, values: np.typing.NDArray[np.float64]) -> Schedule:
        """Read the schedule from the values of the model's variables."""
        return self.program.cells.build_schedule(
            (cell, duty)
            for cell, duties in self.choices.items()
            for duty, variable in duties.items()
            if values[variable] > 0.5
        )

    def encode_schedule(self, schedule: Schedule) -> dict[int, float]:
        """Return the value that this schedule gives each choice variable."""
        problem = self.program.cells.problem
        people, days = problem.department.people, problem.horizon.days
        return {
            variable: duty in schedule.duties_of(people[row].name, days[column])
            for cell, duties in self.choices.items()
            for row, column in [divmod(cell, len(days))]
            for duty, variable in duties.items()
        }

    def expand_sums(self, sums: SparseSums) -> Iterator[Pairs]:
        """Yield each of the program's sums in terms of the model's variables."""
        starts, terms, coefs = (part.tolist() for part in sums)
        for row in range(sums.size):
            yield [
                (variable, coefs[offset] * weight)
                for offset in range(starts[row], starts[row + 1])
                for variable, weight in self._expand_term(terms[offset])
            ]

    def _add_choices(self) -> None:
        cells = self.program.cells
        sorted_sets, variable_count = list(map(sorted, cells.sets.sets)), 0
        for cell in np.flatnonzero(cells.free).tolist():
            duties = sorted_sets[cells.free.flat[cell]]
            self.choices[cell] = dict(zip(duties, count(variable_count)))
            variable_count += len(duties)
        self.model.add_variables(variable_count, high=1, integer=True)

    def _expand_term(self, term: int) -> Pairs:
        if term not in self._expanded:
            index, cell = divmod(term, self.program.cells.free.size)
            self._expanded[term] = self._expand_measure(self.program.measures[index], index, cell)
        return self._expanded[term]

    def _expand_measure(self, measure: Measure, index: int, cell: int) -> Pairs:
        """Express one measure of one cell. "Any of these" may need a variable of its own."""
        weights = self._weights[index]
        if self._is_linear[index]:
            choices = self.choices.get(cell, {})
            fewer, more = (weights, choices) if len(weights) < len(choices) else (choices, weights)
            return [(choices[duty], weights[duty]) for duty in fewer if duty in more]
        counted = [dict(part.weights) for part in measure.daily] or [weights] * measure.span
        days = [
            {duty: var for duty, var in self.choices.get(day, {}).items() if duty in duties}
            for day, duties in enumerate(counted, cell)
        ]
        total = [(var, weights[duty]) for day in days for duty, var in day.items()]
        parts = [part for day in days for part in self._partition_exclusive(day)]
        if len(parts) <= 1:
            return total
        disjunction = self.model.add_variable(0, 1)
        self.model.add_row([*total, (disjunction, -1)], low=0)
        for part in parts:
            self.model.add_row([*((var, 1.0) for var in part), (disjunction, -1)], high=0)
        return [(disjunction, 1)]

    def _partition_exclusive(self, day: dict[str, int]) -> Iterator[list[int]]:
        """Partition a day's choices into sets of which a person can hold at most one."""
        if (key := tuple(day)) not in self._exclusive_partitions:
            remaining, parts = set(day), self._exclusive_partitions.setdefault(key, [])
            while remaining:
                overlaps = [remaining & duties for duties in self._exclusive_sets]
                largest = max(overlaps, key=len)
                parts.append(sorted(largest))
                remaining.difference_update(parts[-1])
        return ([day[duty] for duty in part] for part in self._exclusive_partitions[key])

    def _expand_to_arrays(self, sums: SparseSums) -> tuple[Ints, Ints, Floats]:
        """Return `expand_sums(sums)` as the row, variable and coefficient of each entry."""
        terms, indices = np.unique(sums.terms, return_inverse=True)
        expansions = list(map(self._expand_term, terms.tolist()))
        starts = np.cumsum([0, *map(len, expansions)])
        pairs = np.fromiter(chain.from_iterable(chain.from_iterable(expansions)), float)
        sources, offsets = expand_indexed_ranges(starts[indices], starts[indices + 1])
        variables, weights = pairs.reshape(-1, 2)[offsets].T
        return sums.row_indices[sources], variables.astype(np.int64), sums.coefs[sources] * weights

    def _add_limits(self) -> None:
        """Add a row for each side of a limit that can be violated, with a slack if it is soft."""
        limits, model = self.program.constraints, self.model
        rows, variables, coefs = self._expand_to_arrays(limits.sums)
        lowest, highest = (
            np.bincount(rows, extreme(coefs, 0), limits.sums.size)
            for extreme in (np.minimum, np.maximum)
        )
        can_bind = np.column_stack([limits.bounds[:, 0] > lowest, limits.bounds[:, 1] < highest])
        is_soft = can_bind & (limits.levels != Level.HARD)
        slacks = model.add_variables(int(is_soft.sum()))
        model.add_costs(limits.levels[is_soft], slacks, limits.weights[is_soft])
        slack_rows, slack_sides = np.nonzero(is_soft)
        rows, variables = np.append(rows, slack_rows), np.append(variables, slacks)
        coefs = np.append(coefs, 1 - 2 * slack_sides)

        # As in `MipModel.add_row`, an equation is one row, and a range is one for each side.
        is_equation = can_bind.all(axis=1) & (limits.bounds[:, 0] == limits.bounds[:, 1])
        can_bind[is_equation, 1] = False
        owners, sides = np.nonzero(can_bind)
        low = np.where(sides == 0, limits.bounds[owners, 0], -inf)
        high = np.where((sides == 1) | is_equation[owners], limits.bounds[owners, 1], inf)
        model_rows = np.full(can_bind.shape, -1)
        model_rows[can_bind] = model.add_rows(len(owners), low, high)
        for side_rows in model_rows[rows].T:
            is_kept = side_rows >= 0
            model.add_entries(side_rows[is_kept], variables[is_kept], coefs[is_kept])

    def _add_comparison(self, index: int, comparison: BalanceTerm) -> None:
        """Add a minimax term, or the rows that keep totals within a spread of each other."""
        _, _, level, weight, spread = comparison
        sums, constants = list(self.expand_sums(comparison.sums)), comparison.constants.tolist()
        if spread is None or (level == Level.HARD and not self._is_pairwise):
            numbers = [*constants, *(value for pairs in sums for _, value in pairs)]
            max_variable = self.model.add_variable(
                -inf, integer=spread is None and _are_integers(numbers)
            )
            for pairs, constant in zip(sums, constants, strict=True):
                low = -inf if spread is None else -constant - spread
                self.model.add_row([*pairs, (max_variable, -1)], low, -constant)
            if spread is None:
                self._costs.append((level, max_variable, weight))
                self.max_variables += [max_variable] if _are_integers(numbers) else []
            return
        if not self._is_pairwise:
            sums = [self._add_total_variable(pairs) for pairs in sums]
        for first, second in permutations(range(len(sums)), 2):
            pairs = [*sums[first], *((variable, -value) for variable, value in sums[second])]
            upper_bound = spread - constants[first] + constants[second]
            if level != Level.HARD:
                self.excess[index, first, second] = excess = self.model.add_variable(0)
                pairs.append((excess, -1))
                self._costs.append((level, excess, weight))
            self.model.add_row(pairs, high=upper_bound)

    def _add_total_variable(self, pairs: Pairs) -> Pairs:
        """Add a variable equal to the sum `pairs`, to keep the rows that compare sums short."""
        if not pairs:
            return pairs
        total = self.model.add_variable(0, integer=_are_integers(value for _, value in pairs))
        self.model.add_row([*pairs, (total, -1)], 0, 0)
        return [(total, 1)]


def _are_integers(numbers: Iterable[float]) -> bool:
    return all(number == round(number) for number in numbers)
