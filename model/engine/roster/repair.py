"""Repairs a published schedule by fix-and-optimise over widening windows of days.

A repair is proven minimal by a bound on the whole problem: a count, a relaxation to the affected
days, the MIP over the cells linked to its targets, or the whole MIP. If a MIP times out, the repair
falls back on direct substitutes and improves them day by day.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from math import inf

import numpy as np

from radshift.model.engine.deadline import Deadline
from radshift.model.engine.mip.lexicographic import LexicographicResult, LexicographicSolver
from radshift.model.engine.mip.presolve import presolve_program
from radshift.model.engine.repair.constraint_graph import ConstraintGraph
from radshift.model.engine.repair.greedy import fill_gaps_greedily, find_substitutions
from radshift.model.engine.repair.incumbent import RepairIncumbent
from radshift.model.engine.repair.programs import RepairProgramBuilder
from radshift.model.engine.repair.size import get_size_bound
from radshift.model.engine.repair.windows import iterate_windows
from radshift.model.problem import Problem, RepairScope
from radshift.model.rules.formulation.cells import Cells
from radshift.model.rules.formulation.linear import Bools
from radshift.model.rules.formulation.program import LinearProgram
from radshift.model.rules.gaps import count_required_positions
from radshift.model.score import Level
from radshift.model.solution import Solution, Status


@dataclass(frozen=True)
class RepairParams:
    """When a repair widens its window of days."""

    max_small_choices: int = 4_000  # a problem up to this size is always solved in full
    max_window_choices: int = 12_000  # a window above this size is solved only to close a gap
    choices_per_second: int = 15_000  # that can be built and loaded, with time left to solve
    margin_days: tuple[int, ...] = (0, 2, 6, 13, 30)  # around the affected days
    max_tiny_choices: int = 1_000  # up to which the constraint graph costs more than it saves
    max_linked_share: float = 0.7  # of all choices, above which linked cells are not solved first
    initial_radius: int = 1  # in rows from a repair target, while the required radius is unknown


PARAMS = RepairParams()


def repair_roster(problem: Problem, deadline: Deadline) -> Solution:
    """Return the smallest repair of `problem.published` that is found by `deadline`."""
    incumbent = RepairIncumbent(problem)
    if incumbent.score.valid and not incumbent.open_counts:
        if incumbent.counts_changes:
            return incumbent.build_optimal_solution()
        if problem.repair_scope == RepairScope.EVENT and incumbent.schedule == problem.published:
            incumbent.is_proven = True  # the event changed nothing
            return incumbent.build_feasible_solution()
    return _WindowSearch(problem, incumbent, deadline).run()


class _WindowSearch:
    """Improves `incumbent` with one MIP for each window, until its size is proven minimal."""

    def __init__(self, problem: Problem, incumbent: RepairIncumbent, deadline: Deadline):
        self._problem, self._incumbent, self._deadline = problem, incumbent, deadline
        self._unrepaired = incumbent.schedule
        self._cells = Cells.from_problem(problem, incumbent.checker.context)
        self._builder = RepairProgramBuilder(problem, incumbent.initial_score)
        self._has_fallback_run = False

    def run(self) -> Solution:
        """Return the best repair: try direct substitutes, then MIPs on widening windows."""
        incumbent, choice_counts = self._incumbent, self._cells.choice_counts
        affected = incumbent.find_affected_days()
        if self._try_direct_substitutes(affected):
            return incumbent.build_optimal_solution()
        is_small = choice_counts.sum() <= PARAMS.max_small_choices
        margin_days = PARAMS.margin_days[:1] if is_small else PARAMS.margin_days
        for days in iterate_windows(self._cells, affected, margin_days):
            choice_count = int(choice_counts[:, days].sum())
            has_repair = incumbent.schedule is not self._unrepaired and incumbent.is_covered
            if has_repair and choice_count > PARAMS.max_window_choices:
                break
            if not self._has_time_for(choice_count):
                incumbent.has_timeout = True
                break
            if not choice_counts[:, ~days].any():
                return self._solve_full_problem()
            if self._try_window(days):
                return incumbent.build_optimal_solution()
            self._run_fallback_after_timeout()
            if incumbent.is_proven and not is_small:
                break
        self._run_fallback_after_timeout()
        return incumbent.build_feasible_solution()

    def _try_direct_substitutes(self, days: Bools) -> bool:
        """Solve with only the possible substitutes free, and return whether that is optimal.

        It applies if each affected day has one open position, so that one change a day may suffice.
        """
        incumbent, cells, score = self._incumbent, self._cells, self._incumbent.score
        has_single_gaps = set(incumbent.open_counts.values()) == {1}
        if not (has_single_gaps and incumbent.counts_changes and score.valid):
            return False
        gaps = [gap for gap in score.gaps if count_required_positions(self._problem, gap)]
        open_duties = [cells.sets.column[gap.duty] for gap in gaps]
        is_eligible = np.asarray(cells.members[:, open_duties].any(axis=1))[cells.free] & days
        if 2 * cells.choice_counts[is_eligible].sum() > cells.choice_counts[:, days].sum():
            return False  # it would save too little
        if not all(any(find_substitutions(incumbent.checker, self._unrepaired, g)) for g in gaps):
            return False
        result = self._solve_subproblem(cells.build_subproblem(is_eligible, self._unrepaired))
        return result.status == Status.OPTIMAL and incumbent.attains_lower_bound

    def _try_window(self, days: Bools) -> bool:
        """Solve with everyone free on `days`, and return whether that is optimal overall."""
        incumbent, mask = self._incumbent, np.broadcast_to(days, self._cells.free.shape)
        cells = self._cells.build_subproblem(mask, self._unrepaired)
        if self._solve_subproblem(cells).status != Status.OPTIMAL or not incumbent.counts_changes:
            return False
        if incumbent.score.valid and not incumbent.attains_lower_bound:
            self._update_lower_bound(cells.build_relaxation(days))
        # A repair that reaches other days has at least one change more than the bound.
        *coverage_bounds, min_changes = incumbent.lower_bound
        incumbent.is_proven |= incumbent.is_within((*coverage_bounds, min_changes + 1))
        return incumbent.attains_lower_bound

    def _solve_full_problem(self) -> Solution:
        """Solve the whole problem, or just as much of it as a smallest repair can reach."""
        incumbent, program = self._incumbent, self._builder.build_program(self._cells)
        if self._try_linked_cells(program):
            return incumbent.build_optimal_solution()
        result = self._minimise(program, self._deadline, incumbent.get_proven_minima())
        if result.status == Status.INFEASIBLE and incumbent.score.levels[Level.HARD]:
            return Solution(Status.INFEASIBLE)
        if result.status == Status.OPTIMAL and not incumbent.score.levels[Level.HARD]:
            return incumbent.build_optimal_solution()
        incumbent.is_proven |= incumbent.is_within(get_size_bound(result))
        self._run_fallback_after_timeout()
        return incumbent.build_feasible_solution()

    def _try_linked_cells(self, full_program: LinearProgram) -> bool:
        """Solve the cells near the repair targets, and return whether that is optimal overall."""
        incumbent, cells = self._incumbent, self._cells
        choice_count = cells.choice_counts.sum()
        is_applicable = incumbent.counts_changes and not incumbent.initial_score.levels[Level.HARD]
        if not is_applicable or choice_count <= PARAMS.max_tiny_choices:
            return False
        graph, radius = ConstraintGraph(full_program, self._unrepaired), 0
        while radius < (required := incumbent.compute_required_radius() or PARAMS.initial_radius):
            radius = required
            is_near = graph.find_cells_within(radius)
            if cells.choice_counts[is_near].sum() > PARAMS.max_linked_share * choice_count:
                break
            program = self._builder.build_program(cells.build_subproblem(is_near, self._unrepaired))
            result = self._minimise(program, self._deadline, incumbent.get_proven_minima())
            if result.status != Status.OPTIMAL:
                break
            if 0 < incumbent.compute_required_radius() <= radius:
                return True
        return False

    def _run_fallback_after_timeout(self) -> None:
        """Fill the gaps with substitutes, then re-solve each affected day with the others fixed."""
        incumbent, cells, deadline = self._incumbent, self._cells, self._deadline
        if self._has_fallback_run or not incumbent.is_timed_out:
            return
        self._has_fallback_run = True
        incumbent.offer_schedule(
            *fill_gaps_greedily(incumbent.checker, incumbent.schedule, incumbent.score, deadline)
        )
        columns = np.flatnonzero(incumbent.find_affected_days())
        for column in columns if len(columns) > 1 else ():
            if not self._has_time_for(int(cells.choice_counts[:, column].sum())):
                break
            mask = np.zeros(cells.free.shape, dtype=bool)
            mask[:, column] = True
            day_cells = cells.build_subproblem(mask, incumbent.schedule)
            program = self._builder.build_program(day_cells, (incumbent.schedule, incumbent.score))
            day_deadline = deadline.with_time_share(1 / 2)
            solver = LexicographicSolver(presolve_program(program), day_deadline)
            incumbent.offer_result(solver.solve())
        incumbent.is_proven |= incumbent.attains_lower_bound

    def _has_time_for(self, choice_count: int) -> bool:
        """Return whether a MIP with `choice_count` open choices fits into the remaining time."""
        buildable_count = PARAMS.choices_per_second * self._deadline.remaining_seconds
        max_choice_count = max(PARAMS.max_small_choices, buildable_count)
        return choice_count <= max_choice_count and not self._deadline.is_expired()

    def _solve_subproblem(self, cells: Cells) -> LexicographicResult:
        """Solve the MIP over `cells` in half of the remaining time."""
        deadline = self._deadline.with_time_share(1 / 2)
        return self._minimise(self._builder.build_program(cells), deadline)

    def _minimise(
        self,
        program: LinearProgram,
        deadline: Deadline,
        proven_minima: Mapping[Level, float] | None = None,
    ) -> LexicographicResult:
        """Solve `program`, record the result in the incumbent, and return it verified."""
        tie_seconds = inf if proven_minima is None else self._deadline.tie_seconds
        solver = LexicographicSolver(presolve_program(program), deadline, tie_seconds)
        result = solver.solve(proven_minima=proven_minima)
        if (score := self._incumbent.record_result(result)) is None:
            return result
        verified, builder = result.verify_against(score), self._builder
        if verified is not result and builder.is_cropping:
            builder.is_cropping = False  # a rule may read more days than its `reach` declares
            return self._minimise(builder.build_program(program.cells), deadline, proven_minima)
        return verified

    def _update_lower_bound(self, relaxed_cells: Cells) -> None:
        """Raise the lower bound on the repair's size by solving the MIP over `relaxed_cells`."""
        incumbent, deadline = self._incumbent, self._deadline.with_time_share(1 / 3)
        program = presolve_program(self._builder.build_size_program(relaxed_cells))
        result = LexicographicSolver(program, deadline).solve(last_level=Level.CHANGES)
        min_unavoidable = incumbent.score.levels[Level.UNAVOIDABLE] - 1e-4
        if result.status == Status.OPTIMAL and result.bounds[Level.UNAVOIDABLE] >= min_unavoidable:
            incumbent.lower_bound = max(incumbent.lower_bound, get_size_bound(result))
