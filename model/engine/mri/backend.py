"""The `SolverBackend` for departments with an appointment grid.

Everything is imported on first use, so that other departments load none of it.
"""

from importlib import import_module

from radshift.model.engine.backend import ProgressCallback, SolverBackend
from radshift.model.engine.deadline import Deadline
from radshift.model.problem import Problem
from radshift.model.score import Score
from radshift.model.solution import Conflict, Solution, Status


class MriBackend(SolverBackend):
    """Assigns people to scanners and exam categories to slots."""

    def plan(self, problem: Problem, deadline: Deadline, on_progress: ProgressCallback) -> Solution:
        from radshift.model.engine.mri.plan import plan_grid

        return plan_grid(problem, deadline, on_progress)

    def repair(self, problem: Problem, deadline: Deadline) -> Solution:
        from radshift.model.engine.mri.repair import repair_grid

        return repair_grid(problem, deadline)

    def has_unassigned_work(self, score: Score) -> bool:
        return True  # an unstaffed scanner is lost work, although it is no gap

    def check_feasibility(self, problem: Problem, deadline: Deadline) -> Status:
        from radshift.model.engine.mri.conflict import check_feasibility

        return check_feasibility(problem, deadline)

    def find_conflict(self, problem: Problem, deadline: Deadline) -> tuple[Conflict, ...]:
        from radshift.model.engine.mri.conflict import find_conflict

        return find_conflict(problem, deadline)

    def warm_up(self) -> None:
        import_module("radshift.model.engine.mri.repair")

    def compile_kernels(self) -> None:
        from radshift.model.engine.mri.warm_up import compile_kernels

        compile_kernels()
