"""The `SolverBackend` for departments without an appointment grid.

Everything but the repair is imported on first use, so that a sick call loads only what it runs.
"""

from radshift.model.engine.backend import ProgressCallback, SolverBackend
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.roster.repair import repair_roster
from radshift.model.problem import Problem
from radshift.model.score import Score
from radshift.model.solution import Budget, Conflict, Solution, Status


class RosterBackend(SolverBackend):
    """Assigns people to duties."""

    def plan(self, problem: Problem, deadline: Deadline, on_progress: ProgressCallback) -> Solution:
        from radshift.model.engine.roster.aggregation import solve_aggregated
        from radshift.model.engine.roster.layers import plan_layer
        from radshift.model.engine.roster.look_ahead import plan_standalone, plan_with_look_ahead

        if problem.unplanned or problem.earlier_layers:
            return plan_layer(problem, deadline, on_progress)
        plan = plan_with_look_ahead if problem.look_ahead else plan_standalone
        return solve_aggregated(problem, lambda aggregated: plan(aggregated, deadline, on_progress))

    def repair(self, problem: Problem, deadline: Deadline) -> Solution:
        return repair_roster(problem, deadline)

    def has_unassigned_work(self, score: Score) -> bool:
        return bool(score.gaps)

    def check_feasibility(self, problem: Problem, deadline: Deadline) -> Status:
        from radshift.model.engine.roster.conflict import check_feasibility

        return check_feasibility(problem, deadline)

    def find_conflict(self, problem: Problem, deadline: Deadline) -> tuple[Conflict, ...]:
        from radshift.model.engine.roster.conflict import find_conflict

        return find_conflict(problem, deadline)

    def warm_up(self) -> None:
        from radshift.model.engine.roster.warm_up import build_trivial_problem

        self.plan(build_trivial_problem(), Deadline.from_budget(Budget()), lambda _: None)

    def compile_kernels(self) -> None:
        from radshift.model.engine.roster.warm_up import compile_kernels

        compile_kernels()
