"""The feasibility test behind the deletion filter, which finds an IIS.

An IIS (irreducible infeasible subsystem) is a set of rows that can't all hold, though any fewer of
them can.
"""

from collections.abc import Collection
from dataclasses import replace
from datetime import date
from math import inf
from typing import NamedTuple

import numpy as np

from radshift.model.engine.deadline import Deadline
from radshift.model.engine.mip.backends import HighsBackend, MipTask
from radshift.model.engine.mip.conditions import ConstraintSource, SourceTrackingBuilder
from radshift.model.engine.mip.formulation import Formulation
from radshift.model.rules.formulation.builder import ConstraintBuilder
from radshift.model.rules.formulation.linear import DayFlag, Ints
from radshift.model.rules.formulation.program import Constraints, SparseSums
from radshift.model.score import Level
from radshift.model.solution import Status

_TOLERANCE = 1e-6


class HardConstraint(NamedTuple):
    """One hard row, with its source and the people, days and duties that it reads."""

    constraint_id: int
    source: ConstraintSource
    people: tuple[str, ...]
    days: tuple[date, ...]
    duties: frozenset[str]


class IisFinder:
    """A model in which any hard row can be switched off, to test subsets for infeasibility.

    It always uses HiGHS, since PuLP gives no access to a certificate of infeasibility.
    """

    def __init__(self, builder: SourceTrackingBuilder):
        self._program = program = builder.build_program()
        self.constraints: list[HardConstraint] = []
        self._rows: list[range] = []  # of the model, by condition
        choices_only = Formulation(
            replace(ConstraintBuilder(builder.cells).build_program(), measures=program.measures)
        )
        self._add_constraints(choices_only, builder, program.constraints)
        self._highs = HighsBackend(choices_only.model)
        self._bounds = np.column_stack(choices_only.model.get_rows()[:2])
        self._enabled = set(range(len(self.constraints)))

    def find_infeasible_core(
        self, constraints: Collection[HardConstraint], deadline: Deadline
    ) -> list[HardConstraint] | None:
        """Return the subset of `constraints` that is proven infeasible, or None."""
        self._set_enabled({constraint.constraint_id for constraint in constraints})
        task = MipTask(
            None,
            {},
            deadline.remaining_seconds,
            max_nodes=deadline.work_limit,
            should_stop=deadline.is_expired,
        )
        relaxed = self._highs.solve(replace(task, relax=True))
        if relaxed.status == Status.INFEASIBLE:
            return self._filter_by_certificate(constraints, task)
        values = relaxed.values
        if values is None or np.allclose(values, values.round(), rtol=0, atol=_TOLERANCE):
            return None
        integer_outcome = self._highs.solve(
            replace(task, timeout_seconds=deadline.remaining_seconds)
        )
        return list(constraints) if integer_outcome.status == Status.INFEASIBLE else None

    def _filter_by_certificate(
        self, constraints: Collection[HardConstraint], task: MipTask
    ) -> list[HardConstraint]:
        """Keep the rows with a weight in the Farkas certificate, if those alone are infeasible."""
        in_ray = np.abs(self._highs.get_dual_ray()) > _TOLERANCE**2
        used = [c for c in constraints if in_ray[self._rows[c.constraint_id]].any()]
        if 0 < len(used) < len(constraints):
            self._set_enabled({constraint.constraint_id for constraint in used})
            if self._highs.solve(replace(task, relax=True)).status == Status.INFEASIBLE:
                return used
        return list(constraints)

    def _set_enabled(self, enabled: set[int]) -> None:
        """Enable the constraints with the indexes `enabled`, and disable all others."""
        for index in enabled ^ self._enabled:
            for row in self._rows[index]:
                low, high = self._bounds[row] if index in enabled else (-inf, inf)
                self._highs.set_row_bounds(row, low, high)
        self._enabled = enabled

    def _add_constraints(
        self, formulation: Formulation, builder: SourceTrackingBuilder, limits: Constraints
    ) -> None:
        """Add the hard side of each limit that some choice could violate."""
        model, (starts, terms, coefs) = formulation.model, limits.sums
        max_variables = {
            source: model.add_variable(-inf) for source in sorted(builder.equalization_sources)
        }
        zero = model.add_variable(0, 0)  # keeps a row that no choice can move from being empty
        bounds = np.where(limits.levels == Level.HARD, limits.bounds, [-inf, inf])
        for index in np.flatnonzero(np.isfinite(bounds).any(axis=1)).tolist():
            source, (low, high) = builder.sources[index], bounds[index].tolist()
            part = slice(starts[index], starts[index + 1])
            row = SparseSums(np.array([0, len(terms[part])]), terms[part], coefs[part])
            (pairs,) = formulation.expand_sums(row)
            min_activity = sum(value for _, value in pairs if value < 0)
            max_activity = sum(value for _, value in pairs if value > 0)
            if source in max_variables:
                pairs.append((max_variables[source], -1))
            elif low - _TOLERANCE <= min_activity and max_activity <= high + _TOLERANCE:
                continue
            first = model.row_count
            model.add_row([*pairs, (zero, 1)], low, high)
            self._rows.append(range(first, model.row_count))
            self.constraints.append(self._describe_constraint(source, terms[part]))

    def _describe_constraint(self, source: ConstraintSource, terms: Ints) -> HardConstraint:
        cells = self._program.cells
        problem = cells.problem
        measures, rows, columns = np.unravel_index(
            terms, (len(self._program.measures), *cells.free.shape)
        )
        live = columns[cells.day_flags[columns] & DayFlag.MUTABLE > 0]
        weights = (self._program.measures[index].weights for index in set(measures.tolist()))
        return HardConstraint(
            len(self.constraints),
            source,
            tuple(problem.department.people[row].name for row in sorted(set(rows.tolist()))),
            tuple(problem.horizon.days[column] for column in sorted(set(live.tolist()))),
            frozenset(duty for weighed in weights for duty, _ in weighed),
        )
