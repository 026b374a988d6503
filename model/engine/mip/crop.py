"""Builds a repair's rows on the days around its open choices, and not on the whole period.

Rows further away are constants, so the program differs from the whole one only in its offsets.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from radshift.model.department.calendar import DAY
from radshift.model.engine.mip.build import build_program
from radshift.model.problem import Problem
from radshift.model.rules.base import Rule
from radshift.model.rules.formulation.cells import Cells
from radshift.model.rules.formulation.linear import DayFlag, Ints
from radshift.model.rules.formulation.program import Constraints, LinearProgram, Measure, SparseSums
from radshift.model.rules.support.context import RuleContext


@dataclass(frozen=True)
class CropParams:
    """How many days are kept on each side of the open choices."""

    margin_days: tuple[int, ...] = (10, 40)  # a rule gets the first that its reach fits into
    spare_days: int = 2  # beyond a rule's reach, for a weekend or a night at the end of it
    min_saving: float = 0.4  # of the period's days, below which cropping costs more than it saves


PARAMS = CropParams()


class CroppedProgramBuilder:
    """Builds programs for one repair. Those on the same days share what they derive."""

    def __init__(self, problem: Problem):
        self._problem = problem
        self._contexts: dict[tuple[date, date], RuleContext] = {}

    def build(self, cells: Cells, rules: Iterable[Rule]) -> tuple[LinearProgram, bool]:
        """Return the program of `rules` over `cells`, and whether it omits constant rows."""
        columns = np.flatnonzero(cells.free.any(axis=0))
        by_days: dict[tuple[date, date] | None, list[Rule]] = defaultdict(list)
        for rule in rules:
            by_days[self._find_window(rule, columns) if len(columns) else None].append(rule)
        parts = [
            build_program(self._crop_cells(cells, *days) if days else cells, window_rules)
            for days, window_rules in by_days.items()
        ]
        return (_merge_programs(cells, parts), True) if any(by_days) else (parts[0], False)

    def _find_window(self, rule: Rule, columns: Ints) -> tuple[date, date] | None:
        """Return the first and last day on which to build `rule`, or None for the whole period."""
        problem = self._problem
        if not rule.is_local:
            return None
        needed = rule.reach(problem.department) + PARAMS.spare_days
        if (margin := next((days for days in PARAMS.margin_days if days >= needed), None)) is None:
            return None
        first = max(problem.horizon.days[columns[0]] - margin * DAY, problem.start)
        last = min(problem.horizon.days[columns[-1]] + margin * DAY, problem.end)
        saving = 1 - ((last - first).days + 1) / len(problem.days)
        return (first, last) if saving >= PARAMS.min_saving else None

    def _crop_cells(self, cells: Cells, first: date, last: date) -> Cells:
        """Return `cells` from `first` to `last`, with the rest of the period unknown."""
        if (first, last) not in self._contexts:
            self._contexts[first, last] = RuleContext(_crop_problem(self._problem, first, last))
        context = self._contexts[first, last]
        cropped = context.problem
        columns = (
            np.arange(len(cropped.horizon.days))
            + (cropped.horizon.days[0] - self._problem.horizon.days[0]).days
        )
        is_known = np.array([day in cropped.horizon.known_days for day in cropped.horizon.days])
        return replace(
            cells,
            problem=cropped,
            context=context,
            repair_targets={
                rule: {(subject, day) for subject, day in targets if first <= day <= last}
                for rule, targets in cells.repair_targets.items()
            },
            fixed=cells.fixed[:, columns] * is_known,
            free=cells.free[:, columns],
            baseline=cells.baseline[:, columns] * is_known,
            missed=cells.missed[:, columns] * is_known,
            day_flags=np.where(is_known, cells.day_flags[columns], np.uint8(DayFlag.UNKNOWN)),
        )


def _crop_problem(problem: Problem, first: date, last: date) -> Problem:
    """Return `problem` from `first` to `last`, with neighbours only at the period's own ends."""
    return replace(
        problem,
        start=first,
        end=last,
        published=problem.repair.published.slice_days(first, last),
        neighbours=tuple(
            neighbour
            for neighbour in problem.neighbours
            if (first == problem.start and neighbour.start < first)
            or (last == problem.end and neighbour.end > last)
        ),
        today=problem.today or problem.start,
        period_starts=tuple(
            sorted({problem.horizon.get_period_start(problem.start), *problem.period_starts})
        ),
    )


def _merge_programs(cells: Cells, parts: list[LinearProgram]) -> LinearProgram:
    """Return one program over `cells` from `parts`, each of which covers some of its days."""
    measures = list(dict.fromkeys(measure for part in parts for measure in part.measures))
    numbers = {measure: number for number, measure in enumerate(measures)}
    parts = [_renumber_terms(part, cells, numbers) for part in parts]
    return LinearProgram(
        cells,
        measures,
        Constraints.concatenate([part.constraints for part in parts]),
        SparseSums.add_elementwise([part.costs for part in parts]),
        [comparison for part in parts for comparison in part.balance_terms],
        np.sum([part.offsets for part in parts], axis=0),
    )


def _renumber_terms(
    part: LinearProgram, cells: Cells, measure_indexes: dict[Measure, int]
) -> LinearProgram:
    """Return `part` with its terms numbered for `measure_indexes` and the wider `cells`."""
    measures = np.array([measure_indexes[measure] for measure in part.measures], dtype=np.int64)
    shift = (part.cells.problem.horizon.days[0] - cells.problem.horizon.days[0]).days

    def renumber_sums(sums: SparseSums) -> SparseSums:
        measure, cell = np.divmod(sums.terms, part.cells.free.size)
        row, column = np.divmod(cell, part.cells.free.shape[1])
        cell = row * cells.free.shape[1] + column + shift
        return sums._replace(terms=measures[measure] * cells.free.size + cell)

    return replace(
        part,
        constraints=part.constraints._replace(sums=renumber_sums(part.constraints.sums)),
        costs=renumber_sums(part.costs),
        balance_terms=[
            comparison._replace(sums=renumber_sums(comparison.sums))
            for comparison in part.balance_terms
        ],
    )
