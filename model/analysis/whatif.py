"""Plans one period for several versions of a department, and compares the results."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from threading import Event

from radshift.model.department import Department
from radshift.model.engine.deadline import Deadline
from radshift.model.problem import Problem
from radshift.model.rules.grid.metrics import compute_grid_metrics
from radshift.model.score import Level
from radshift.model.solution import Budget, Solution, Status


@dataclass(frozen=True)
class Scenario:
    """A named version of a department."""

    name: str
    department: Department
    description: str = ""
    effort: float | None = None  # how hard it would be to bring in, as the user scores it


@dataclass(frozen=True)
class ScenarioResult:
    """The metrics of a scenario's plan, and its gain. The fields are keys of the JSON report."""

    name: str
    description: str
    status: Status
    figures: Mapping[str, float]  # by label; none without a schedule
    gain: float | None  # percent over the baseline; higher is better
    gain_in: str  # "patients" or "objective"
    effort: float | None
    notes: tuple[str, ...]


def solve_scenarios(
    period: Problem, scenarios: Sequence[Scenario], budget: Budget
) -> Iterator[ScenarioResult]:
    """Plan each scenario, in equal shares of the budget. The first is the baseline."""
    # Late, so that a page can name a ScenarioResult without loading the solvers.
    from radshift.model.solve import solve

    deadline = Deadline.from_budget(budget)
    problems = [replace(period, department=scenario.department) for scenario in scenarios]
    # A first search may have to be compiled, which must not count against the baseline.
    ready = Event()
    warm_up_budget = deadline.with_stop_condition(ready.is_set).to_budget(3)
    solve(problems[-1], replace(warm_up_budget, on_progress=lambda _: ready.set()))

    gain_in = "patients" if all(problem.department.mri for problem in problems) else "objective"
    baseline = None
    for index, (scenario, problem) in enumerate(zip(scenarios, problems, strict=True)):
        solution = Solution(Status.OUT_OF_TIME)
        if not deadline.is_expired():
            solution = solve(problem, deadline.to_budget(len(problems) - index))
        metrics = _compute_metrics(problem, solution)
        metric = metrics.get(gain_in.capitalize())
        baseline = baseline if index else metric
        gain = None
        if baseline and metric is not None:
            sign = 1 if problem.department.is_maximization else -1
            gain = round(100 * sign * (metric - baseline) / abs(baseline), 2) + 0.0
        name, description, effort = scenario.name, scenario.description, scenario.effort
        yield ScenarioResult(
            name,
            description,
            solution.status,
            metrics,
            gain,
            gain_in,
            effort,
            _list_notes(solution),
        )


def _compute_metrics(problem: Problem, solution: Solution) -> dict[str, float]:
    schedule, score = solution.schedule, solution.score
    if schedule is None or score is None:
        return {}
    objective = {"Objective": round(score.objective, 2)}
    if problem.department.mri:
        return compute_grid_metrics(problem, schedule).to_labelled_dict() | objective
    return {
        "Uncovered": score.uncovered_count,
        "Soft rules not kept": len(score.soft_violations),
    } | objective


def _list_notes(solution: Solution) -> tuple[str, ...]:
    violations = solution.score.violations if solution.score else ()
    violation_texts = (violation.text for violation in violations if violation.level < Level.COST)
    return (*(conflict.text for conflict in solution.conflict), *violation_texts)
