"""Plans a period on two cores: a construction first, then the methods that suit the problem."""

from dataclasses import dataclass
from functools import partial
from math import inf
from threading import Event

from radshift.model.engine.backend import ProgressCallback
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.mip.lexicographic import LexicographicSolver
from radshift.model.engine.mip.rounding import iterate_roundings
from radshift.model.engine.roster.cold_start import run_while_compiling
from radshift.model.engine.roster.lns_bounds import prove_lns_bounds
from radshift.model.engine.roster.plan_context import PlanContext
from radshift.model.engine.search.compilations import is_numba_loaded
from radshift.model.engine.search.options import UnsupportedProblemError
from radshift.model.problem import Problem
from radshift.model.rules.formulation.cells import Cells
from radshift.model.schedule import Schedule
from radshift.model.score import Level
from radshift.model.solution import Solution, Status


@dataclass(frozen=True)
class PlanParams:
    """How long each method runs."""

    head_start_seconds: float = 0.6  # for the MIP alone, which spares a small plan all other set-up
    min_head_start_budget: float = 1.5  # seconds, below which the construction goes first instead
    construction_seconds: float = 2  # that the construction runs alone
    repair_seconds: float = 1  # at least, for its violations, before a compiled search takes over
    trial_share: float = 0.1  # of the time, for the MIP on a problem that suits a search better
    # For a search to find a valid solution, before the MIP tests whether one exists.
    feasibility_seconds: float = 2
    feasibility_seconds_per_choice: float = 1e-4
    rounding_share: float = 0.15  # of the time, before the search, unless the objective is maximin


PARAMS = PlanParams()


def plan_roster(
    problem: Problem,
    deadline: Deadline,
    on_progress: ProgressCallback,
    initial_schedule: Schedule | None = None,
) -> Solution:
    """Return the best schedule found by `deadline`, checked, with what is proven about it.

    LNS continues from `initial_schedule` if that is better than the constructed schedule.
    """
    initial_schedule = initial_schedule or problem.previous_plan
    context = PlanContext(Cells.from_problem(problem), deadline, on_progress, initial_schedule)
    if context.program.offsets[Level.HARD] > 0:
        return Solution(Status.INFEASIBLE)
    context.incumbent.offer_initial_schedule()
    _PlanWorkers(context).run()
    return context.build_solution()


class _PlanWorkers:
    """An exact and a heuristic worker, which improve the incumbent of `context`."""

    def __init__(self, context: PlanContext):
        self._context, self._methods = context, context.methods
        self._deadline, self._incumbent = context.deadline, context.incumbent
        self._constructed = Event()

    def run(self) -> None:
        deadline, methods, portfolio = self._deadline, self._methods, self._context.portfolio
        if deadline.work_limit:  # sequentially, so that the result does not depend on thread timing
            self._run_exact_worker()
            self._run_heuristic_worker()
            return
        has_time = deadline.remaining_seconds > PARAMS.min_head_start_budget
        has_head_start = methods.tries_mip and has_time
        portfolio.start_worker(partial(self._run_exact_worker, has_head_start))
        if has_head_start:
            portfolio.wait(deadline.with_time_share(0.1).with_timeout(PARAMS.head_start_seconds))
        portfolio.start_worker(self._run_heuristic_worker)
        if not methods.prefers_mip and not methods.prefers_lns:
            portfolio.start_worker(partial(run_while_compiling, self._context))
        self._context.wait_for_workers()

    def _run_exact_worker(self, has_head_start: bool = True) -> None:
        """Run the MIP if it is preferred, or if the search finds nothing valid. Then search."""
        deadline, methods, incumbent = self._deadline, self._methods, self._incumbent
        # Imports and model building hold the GIL, which would slow the construction several times.
        holds_gil = methods.prefers_lns or methods.tries_mip or not is_numba_loaded()
        if holds_gil and not has_head_start:
            self._constructed.wait(PARAMS.construction_seconds)
        if methods.prefers_mip:
            self._solve_mip(deadline)
            return
        if methods.tries_mip:
            # The trial continues while the search has no solution, as during its first compilation.
            trial = deadline.with_time_share(PARAMS.trial_share)
            self._solve_mip(
                deadline.with_stop_condition(lambda: trial.is_expired() and self._has_searched())
            )
        timeout_seconds = PARAMS.feasibility_seconds
        timeout_seconds += methods.choice_count * PARAMS.feasibility_seconds_per_choice
        if methods.prefers_lns:
            self._run_lns_trial(worker=1, timeout_seconds=timeout_seconds)
        else:
            self._run_compiled_search(worker=1, timeout_seconds=timeout_seconds)
            if incumbent.has_valid_solution:
                return
        if methods.can_build_mip:
            self._solve_mip(deadline.with_stop_condition(lambda: incumbent.has_valid_solution))
        if not methods.prefers_lns:
            self._run_compiled_search(worker=1)
        elif not deadline.work_limit:
            prove_lns_bounds(self._context)
            self._run_lns(deadline, worker=1)

    def _run_heuristic_worker(self) -> None:
        """Construct a solution, round the relaxation if the MIP is preferred, and then search."""
        deadline, methods, program = self._deadline, self._methods, self._context.program
        if not deadline.work_limit:
            self._construct_solution()
            self._constructed.set()
        if methods.prefers_mip and not deadline.is_expired():
            share = 1 if methods.has_maximin else PARAMS.rounding_share
            for schedule in iterate_roundings(program, deadline.with_time_share(share)):
                self._incumbent.offer_schedule(schedule)
        if not methods.prefers_lns:
            self._run_compiled_search(worker=0)
            return
        self._run_lns(deadline, worker=0)
        if deadline.work_limit:
            prove_lns_bounds(self._context)

    def _has_searched(self) -> bool:
        """Return whether the preferred search has a valid solution."""
        if self._methods.prefers_lns:
            return self._incumbent.has_valid_solution
        return self._context.has_search_candidate()

    def _construct_solution(self) -> None:
        """Construct a solution, and briefly repair it if it is invalid or leaves positions open."""
        context, deadline = self._context, self._context.portfolio.deadline
        started_seconds = deadline.elapsed_seconds
        if (lns := context.get_lns()) and not self._methods.prefers_lns:
            seconds = max(deadline.elapsed_seconds - started_seconds, PARAMS.repair_seconds)
            lns.improve(
                deadline.with_timeout(seconds).with_stop_condition(
                    lambda: context.has_search_candidate() or not any(lns.levels[: Level.COST])
                )
            )

    def _run_lns(self, deadline: Deadline, worker: int) -> None:
        if lns := self._context.get_lns():
            lns.improve(deadline, worker)

    def _run_lns_trial(self, worker: int, timeout_seconds: float) -> None:
        """Run LNS until the preferred search has a valid solution, or for `timeout_seconds`."""
        deadline = self._deadline.with_timeout(timeout_seconds)
        self._run_lns(deadline.with_stop_condition(self._has_searched), worker)

    def _solve_mip(self, deadline: Deadline) -> None:
        if not deadline.is_expired():
            solver = LexicographicSolver(self._context.program, deadline)
            result = solver.solve(on_schedule=self._incumbent.offer_schedule)
            self._incumbent.record_mip_result(result)

    def _run_compiled_search(self, worker: int, timeout_seconds: float = inf) -> None:
        """Search until the deadline, or until `timeout_seconds` pass with no valid solution."""
        deadline, incumbent, trial = self._deadline, self._incumbent, None
        if deadline.is_expired():
            return
        # Imported late: numba takes a second and 100 MB, and most solves never need it.
        from radshift.model.engine.roster.search_strategy import search_rosters

        try:
            model = self._context.get_search_model()
            for candidate in search_rosters(model, deadline, worker, incumbent.update_cost_bound):
                incumbent.offer_candidate(candidate)
                trial = trial or deadline.with_timeout(timeout_seconds)
                if trial.is_expired() and not incumbent.has_valid_solution:
                    return
        except UnsupportedProblemError:
            self._run_lns_trial(worker, timeout_seconds)
            if incumbent.has_valid_solution:
                self._run_lns(deadline, worker)
