"""Excludes options that were already proposed and moves that were ruled out."""

from collections.abc import Iterator

import numpy as np

from radshift.model.rules.base import ConstraintBuilder, RawViolation, Roster, Rule
from radshift.model.rules.formulation.linear import LinearExpression
from radshift.model.score import Level

_HARD_PENALTY = Level.HARD, 1


class Exclusions(Rule):
    """Enforces the problem's `exclusions`."""

    is_per_person = False
    is_inheritable = False

    def format_description(self) -> str:
        return "What has been ruled out is not proposed again."

    def add_rows(self, builder: ConstraintBuilder) -> None:
        people, row, problem = (
            builder.department.people,
            builder.department.person_indices,
            builder.problem,
        )
        for exclusion in problem.exclusions:
            parts: list[LinearExpression] = []
            for duty in builder.department.duties_by_name:
                listed = sorted(
                    a
                    for a in exclusion.assignments
                    if a.duty == duty and a.name in row and problem.start <= a.day <= problem.end
                )
                if listed:
                    cells = (
                        [row[a.name] for a in listed],
                        builder.get_day_columns(a.day for a in listed),
                    )
                    parts.append(builder.build_works(people, [duty])[cells][np.newaxis].sum(axis=1))
            if parts:
                builder.add_constraints(
                    self, sum(parts[1:], parts[0]), high=exclusion.max_count, over=_HARD_PENALTY
                )

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        for exclusion in roster.problem.exclusions:
            repeated = exclusion.assignments & roster.schedule.assignments
            if (excess := len(repeated) - exclusion.max_count) > 0:
                names = tuple(sorted({assignment.name for assignment in repeated}))
                days = tuple(sorted({assignment.day for assignment in repeated}))
                yield RawViolation(
                    "It repeats what was ruled out.", names, days, excess, penalty=_HARD_PENALTY
                )
