"""Plans a roster and its grid: exactly where the problem is small, and otherwise by annealing."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from radshift.model.checker import check
from radshift.model.engine.backend import ProgressCallback
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.mri.grid_planner import GridPlanner
from radshift.model.engine.mri.mip.bound import AggregatedRelaxation
from radshift.model.engine.mri.roster_options import RosterOptions
from radshift.model.engine.mri.scanner_arrays import GridSolution, ScannerArrays
from radshift.model.engine.mri.slot_tables import EMPTY
from radshift.model.engine.portfolio import Portfolio
from radshift.model.problem import Problem, get_mri_settings
from radshift.model.rules.grid.presence import remove_blocked_slots
from radshift.model.score import Level
from radshift.model.solution import Progress, Solution, Status


@dataclass(frozen=True)
class GridPlanParams:
    """How a plan with a grid spends its time."""

    roster_share: float = 0.8  # of the time, for the first stage of the sequential version
    reserve_seconds_per_cell: float = 4e-3  # for the bound and the checker


PARAMS = GridPlanParams()


def plan_grid(problem: Problem, deadline: Deadline, on_progress: ProgressCallback) -> Solution:
    """Return the best roster and grid found by the deadline, checked, with a bound if known."""
    options = RosterOptions.from_problem(problem)
    if options.offsets[Level.HARD] > 0:
        return Solution(Status.INFEASIBLE)
    scanners = ScannerArrays.from_problem(problem, options.cells)
    reserve = min(
        PARAMS.reserve_seconds_per_cell * options.cells.free.size, deadline.remaining_seconds / 4
    )
    search_deadline = deadline.with_timeout(deadline.remaining_seconds - reserve)
    compute_bound = _start_bound_computation(options, scanners, deadline)
    if get_mri_settings(problem).version == "sequential":
        status, solutions = _plan_sequentially(options, scanners, search_deadline, on_progress)
    else:
        status, solutions = GridPlanner(options, scanners, search_deadline, on_progress).run()
    schedules = [scanners.decode(solution) for solution in solutions]
    if problem.previous_plan:  # a short search may not reach what is already there
        schedules.append(
            remove_blocked_slots(problem, scanners.decode(scanners.encode(problem.previous_plan)))
        )
    scored = [(check(problem, schedule), schedule) for schedule in schedules]
    score, schedule = min(scored, key=lambda pair: pair[0].levels, default=(None, None))
    if score is None or score.levels[Level.HARD]:
        return Solution(status if status == Status.INFEASIBLE else Status.OUT_OF_TIME)
    on_progress(Progress(deadline.elapsed_seconds, score.objective, score.uncovered_count))
    if status == Status.OPTIMAL:
        return Solution(status, schedule, score, score.objective)
    bound = compute_bound(score.levels)
    return Solution(Status.FEASIBLE, schedule, score, bound and max(bound, score.objective))


def _start_bound_computation(
    options: RosterOptions, scanners: ScannerArrays, deadline: Deadline
) -> Callable[[Sequence[float]], float | None]:
    """Return a function that bounds the objective, given a schedule's levels.

    The bound for a schedule that leaves nothing unmet, as most do, is started at once in a thread.
    """
    early_bounds: list[float | None] = []

    def compute_bound(levels: Sequence[float]) -> float | None:
        return (
            None
            if deadline.is_expired()
            else AggregatedRelaxation(options, scanners).compute_bound(levels, deadline)
        )

    def get_final_bound(levels: Sequence[float]) -> float | None:
        portfolio.finish()
        return (
            early_bounds[0]
            if early_bounds and not any(levels[: Level.COST])
            else compute_bound(levels)
        )

    portfolio = Portfolio(deadline)
    portfolio.start_worker(lambda: early_bounds.append(compute_bound([0] * len(Level))))
    return get_final_bound


def _plan_sequentially(
    options: RosterOptions,
    scanners: ScannerArrays,
    deadline: Deadline,
    on_progress: ProgressCallback,
) -> tuple[Status, list[GridSolution]]:
    """Plan the roster for staffed slots only, reserving the minimum hours, and then its grid."""
    roster_deadline = deadline.with_time_share(PARAMS.roster_share)
    status, rosters = GridPlanner(
        options, scanners.with_uniform_values(), roster_deadline, lambda _: None
    ).run()
    if not rosters:
        return status, []
    roster, reserved = rosters[0]
    _, solutions = GridPlanner(options, scanners, deadline, on_progress, roster).run()
    reserved = np.where(reserved < scanners.category_count, reserved, EMPTY)
    return Status.FEASIBLE, solutions or [scanners.fill_grid(GridSolution(roster, reserved))]
