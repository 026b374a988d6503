"""Builds the linear programs of one repair."""

from collections.abc import Sequence
from dataclasses import replace

from radshift.model.engine.mip.build import build_program
from radshift.model.engine.mip.crop import CroppedProgramBuilder
from radshift.model.problem import Problem
from radshift.model.rules.base import Rule
from radshift.model.rules.formulation.cells import Cells
from radshift.model.rules.formulation.program import LinearProgram
from radshift.model.rules.formulation.values import ProgramEvaluator
from radshift.model.rules.registry import list_rules
from radshift.model.schedule import Schedule
from radshift.model.score import Level, Score


class RepairProgramBuilder:
    """Builds programs on the days around their open choices while `is_cropping` is set.

    The checker supplies the constants that such a program omits. That requires the unrepaired
    schedule, whose score is `initial_score`, to satisfy the hard rules.
    """

    def __init__(self, problem: Problem, initial_score: Score):
        self._problem, self._initial_score = problem, initial_score
        self._cropped_builder = CroppedProgramBuilder(problem)
        self.is_cropping = not initial_score.levels[Level.HARD]
        self._is_relative = problem.relative_costs and self.is_cropping

    def build_program(
        self, cells: Cells, reference: tuple[Schedule, Score] | None = None
    ) -> LinearProgram:
        """Build all constraints over `cells`, with objectives that equal the checker's.

        `reference` is the scored schedule at which `cells` are fixed (default: unrepaired).
        """
        schedule, score = reference or (
            self._problem.repair.unrepaired_schedule,
            self._initial_score,
        )
        program, is_cropped = self._build_constraints(cells, list_rules(self._problem.department))
        if is_cropped or self._is_relative:
            missing = score.levels - ProgramEvaluator(program, schedule).compute_levels()
            program = replace(program, offsets=program.offsets + missing.round(6))
        return program

    def build_size_program(self, cells: Cells) -> LinearProgram:
        """Build only the constraints that determine the size of a repair over `cells`."""
        rules = [
            rule
            for rule in list_rules(self._problem.department)
            if rule.is_hard(self._problem) or rule.adds_to_change_count
        ]
        return self._build_constraints(cells, rules)[0]

    def _build_constraints(self, cells: Cells, rules: Sequence[Rule]) -> tuple[LinearProgram, bool]:
        if self.is_cropping:
            return self._cropped_builder.build(cells, rules)
        return build_program(cells, rules), False
