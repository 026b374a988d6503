"""The worker tasks that solve plans and repairs. Only a worker imports the solvers."""

from dataclasses import dataclass, replace

from radshift.daemon.core.proposal_specs import PlanSpec, ProposalSpec, ReplanSpec, SolverSpec
from radshift.daemon.tasks.proposal_candidates import ProposalCandidate, build_candidate
from radshift.model.problem import Problem
from radshift.model.schedule import Schedule
from radshift.model.solution import Budget, Conflict, Solution, Status

MAX_RISK_SECONDS = 10


@dataclass(frozen=True)
class SolveResult:
    """The proposal candidates that a solve has found, or why there are none."""

    candidates: tuple[ProposalCandidate, ...] = ()
    status: Status = Status.INFEASIBLE  # why there are none
    conflict: tuple[Conflict, ...] = ()
    needs_alternatives: bool = False
    needs_more_time: bool = False  # the time limit ended the search before it had a usable result


def warm_up_solvers() -> None:
    """Import and initialize the solvers, so that the first repair does not wait for that."""
    from radshift.model import solve
    from radshift.model.alternatives import other_solutions, repair_alternatives  # noqa: F401

    solve.warm_up()


def solve_plan(
    spec: PlanSpec, problem: Problem, excluded: list[Schedule], budget: Budget
) -> SolveResult:
    """Solve for plans that differ from the `excluded` schedules, with their coverage risks."""
    from radshift.model.analysis.risk import assess_coverage_risk

    plan_problem = problem
    if isinstance(spec, ReplanSpec):
        assert problem.published and problem.today
        plan_problem = problem.as_replan(problem.published, problem.today, problem.now)
        if spec.except_duties:
            replanned = problem.department.duties_by_name.keys() - spec.except_duties
            plan_problem = plan_problem.as_layer(
                replanned, problem.published.without_duties(replanned)
            )
    plan_problem = replace(forbid_excluded_moves(plan_problem, spec), look_ahead=True)
    result = _build_result(
        spec, problem, _find_solutions(plan_problem, spec.count, excluded, budget)
    )
    for candidate in result.candidates:
        risk_budget = Budget(min(budget.seconds / 4, MAX_RISK_SECONDS) / len(result.candidates))
        risk = assess_coverage_risk(
            plan_problem, candidate.content.schedule, risk_budget, weak_points_only=True
        )
        candidate.summary.weak_points = tuple(risk.lines)
    return result


def solve_repair(
    spec: SolverSpec,
    problem: Problem,
    excluded: list[Schedule],
    move_threshold: int,
    budget: Budget,
) -> SolveResult:
    """Solve for the smallest repair that differs from the `excluded` schedules."""
    from radshift.model.alternatives.repair_alternatives import may_have_alternatives

    # The total cost of a repair is never displayed, so relative costs suffice.
    restricted = replace(forbid_excluded_moves(problem, spec), relative_costs=True)
    solutions = _find_solutions(restricted, 1, excluded, budget)
    needs_alternatives = any(
        may_have_alternatives(problem, s.score, move_threshold) for s in solutions if s.score
    )
    return replace(_build_result(spec, problem, solutions), needs_alternatives=needs_alternatives)


def _find_solutions(
    problem: Problem, count: int, excluded: list[Schedule], budget: Budget
) -> list[Solution]:
    from radshift.model.alternatives.other_solutions import find_distinct_plans, find_other_solution
    from radshift.model.solve import solve

    if excluded:
        return [solution] if (solution := find_other_solution(problem, excluded, budget)) else []
    # Where there are no plans at all, a plain solve says why.
    return (count > 1 and find_distinct_plans(problem, count, budget)) or [solve(problem, budget)]


def _build_result(spec: SolverSpec, problem: Problem, solutions: list[Solution]) -> SolveResult:
    if not solutions:
        return SolveResult()
    best = solutions[0]
    if best.status == Status.OUT_OF_TIME or (best.timed_out and best.schedule == problem.published):
        return SolveResult(status=Status.OUT_OF_TIME, needs_more_time=True)
    candidates = tuple(
        build_candidate(spec, problem, s.schedule, s) for s in solutions if s.schedule
    )
    # A plan has a bound only if its number of required open positions is proven minimal.
    needs_more_time = best.bound is None and any(
        candidate.summary.is_mostly_open for candidate in candidates
    )
    return SolveResult(candidates, best.status, best.conflict, needs_more_time=needs_more_time)


def forbid_excluded_moves(problem: Problem, spec: ProposalSpec) -> Problem:
    from radshift.model.alternatives.other_solutions import forbid_change

    for change in spec.ruled_out if isinstance(spec, SolverSpec) else ():
        if change.name in problem.department.people_by_name:
            problem = forbid_change(problem, change)
    return problem
