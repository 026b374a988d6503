"""Collects the constraints of a department's rules into a linear program."""

from collections.abc import Iterable

from radshift.model.rules.base import Rule
from radshift.model.rules.deferral import split_deferred_rules
from radshift.model.rules.formulation.builder import ConstraintBuilder
from radshift.model.rules.formulation.cells import Cells
from radshift.model.rules.formulation.program import LinearProgram
from radshift.model.rules.registry import list_rules


def build_program(cells: Cells, rules: Iterable[Rule] | None = None) -> LinearProgram:
    """Return the linear program of `rules`, by default all, over `cells`."""
    builder = ConstraintBuilder(cells)
    rules = list_rules(cells.problem.department) if rules is None else rules
    for rule, deferred_days in split_deferred_rules(cells.problem, rules):
        builder.cells = cells.with_unknown_days(deferred_days)
        rule.add_rows(builder)
    builder.cells = cells
    return builder.build_program()
