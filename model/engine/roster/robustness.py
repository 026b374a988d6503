"""Among plans of equal cost, prefers one with fewer uncoverable sick calls.

Each round asks the solver for a plan that is as good on every level, in which the possible
substitutes work other days: someone who works late in a week still has days available. Full repairs
would be too slow, so the uncoverable calls are bracketed by two estimates, and neither may rise.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from datetime import date
from random import Random
from typing import NamedTuple

import numpy as np

from radshift.model.checker import Checker, check
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.mip.backends import HighsBackend, MipTask
from radshift.model.engine.mip.build import build_program
from radshift.model.engine.mip.formulation import Formulation
from radshift.model.engine.repair.substitutes import Duties, SubstituteSearch, find_vacancies
from radshift.model.problem import Problem
from radshift.model.rules.formulation.cells import Cells
from radshift.model.schedule import Schedule
from radshift.model.score import Score
from radshift.model.solution import Solution, Status


@dataclass(frozen=True)
class RobustnessParams:
    """Which plans are made more robust, and with how much effort."""

    max_choices: int = 8_000  # open choices in the plan
    max_days: int = 31  # in the period
    timeout_seconds: float = 1.0  # for all rounds together
    max_rounds: int = 4  # other plans that are tried
    inertia: float = 0.001  # reward for each duty kept, so that the rest of the plan stays


PARAMS = RobustnessParams()


class _CoverageRisk(NamedTuple):
    """Counts of the sick calls, by day and vacancies, that no chain of substitutes can cover."""

    likely: Counter[tuple[date, Duties]]
    certain: Counter[tuple[date, Duties]]  # even if the substitutes could drop their later duties

    def is_below(self, other: "_CoverageRisk") -> bool:
        """Return whether one estimate is lower than in `other`, and neither is higher."""
        changes = [
            counts.total() - other_counts.total()
            for counts, other_counts in zip(self, other, strict=True)
        ]
        return max(changes) <= 0 < -min(changes)


def improve_robustness(problem: Problem, solution: Solution, deadline: Deadline) -> Solution:
    """Replace a small, proven optimal `solution` by an equally good one with less coverage risk.

    Any other solution is returned unchanged.
    """
    schedule, score = solution.schedule, solution.score
    if solution.status != Status.OPTIMAL or schedule is None or score is None:
        return solution
    is_small = (
        len(problem.days) <= PARAMS.max_days
        and Cells.from_problem(problem).choice_counts.sum() <= PARAMS.max_choices
    )
    if not is_small or deadline.is_expired():
        return solution

    deadline, random = deadline.with_timeout(PARAMS.timeout_seconds), Random(deadline.seed)
    risk, equal_plans = _estimate_risk(problem, schedule), None
    for _ in range(PARAMS.max_rounds):
        reserves = _find_reserves(problem, schedule, risk)
        if not reserves or deadline.is_expired():
            break
        equal_plans = equal_plans or _EqualCostMip(problem, score)
        candidate = equal_plans.find_variant(reserves, schedule, random, deadline)
        if (
            candidate
            and candidate != schedule
            and (candidate_risk := _estimate_risk(problem, candidate)).is_below(risk)
        ):
            candidate_score = check(problem, candidate)
            if candidate_score.levels == score.levels:
                schedule, risk = candidate, candidate_risk
                solution = replace(solution, schedule=candidate, score=candidate_score)
    return solution


def _estimate_risk(problem: Problem, schedule: Schedule) -> _CoverageRisk:
    risk = _CoverageRisk(Counter(), Counter())
    for day in sorted(
        {day for day, _, _ in schedule.assignments if day >= problem.cutoff.first_mutable_day}
    ):
        day_problem = replace(problem, published=schedule, today=day, now=None, exclusions=())
        later = [assignment for assignment in schedule.assignments if assignment.day > day]
        constrained = SubstituteSearch(Checker(day_problem), day)
        unconstrained = SubstituteSearch(
            Checker(replace(day_problem, published=schedule.edited(remove=later))), day
        )
        names_by_vacancies = defaultdict(list)
        for name in sorted(schedule.roster_lines):
            names_by_vacancies[find_vacancies(day_problem, name, day)].append(name)
        for vacancies, names in names_by_vacancies.items():
            if constrained.is_likely_uncoverable(names[0]):
                risk.likely[day, vacancies] = len(names)
                if unconstrained.is_likely_uncoverable(names[0]):
                    risk.certain[day, vacancies] = len(names)
    return risk


def _find_reserves(problem: Problem, schedule: Schedule, risk: _CoverageRisk) -> set[str]:
    """Return the people eligible for an at-risk duty on a day when not all of them work it."""
    reserves = set()
    for day, vacancies in risk.likely:
        eligible = [
            person.name
            for person in problem.department.people
            if any(problem.availability.can_work(person, day, duty) for duty in vacancies)
        ]
        if any(vacancies.isdisjoint(schedule.duties_of(name, day)) for name in eligible):
            reserves.update(eligible)
    return reserves


class _EqualCostMip:
    """A MIP whose solutions are the plans as good as a given score on every level."""

    def __init__(self, problem: Problem, score: Score):
        self._problem, self._formulation = (
            problem,
            Formulation(build_program(Cells.from_problem(problem))),
        )
        model = self._formulation.model
        for level in model.objectives:
            model.limit_objective(level, score.levels[level] + 1e-6)
        self._solver = HighsBackend(model)

    def find_variant(
        self, names: set[str], reference: Schedule, random: Random, deadline: Deadline
    ) -> Schedule | None:
        """Return a plan near `reference` in which `names` work other days, preferably late ones."""
        problem, formulation = self._problem, self._formulation
        people, width = problem.department.people, len(problem.horizon.days)
        costs = {
            variable: -PARAMS.inertia * is_assigned
            for variable, is_assigned in formulation.encode_schedule(reference).items()
        }
        for cell, duties in formulation.choices.items():
            row, column = divmod(cell, width)
            if people[row].name in names:
                lateness = (problem.horizon.days[column] - problem.start).days / len(problem.days)
                costs.update(dict.fromkeys(duties.values(), random.uniform(-0.5, 1.5) - lateness))
        task = MipTask(
            costs, {}, deadline.remaining_seconds, relax=True, should_stop=deadline.is_expired
        )
        values = self._solver.solve(task).values
        if values is not None and not np.allclose(values, values.round(), atol=1e-3):
            integer_task = replace(
                task,
                relax=False,
                timeout_seconds=deadline.remaining_seconds,
                max_nodes=deadline.work_limit,
            )
            values = self._solver.solve(integer_task).values
        return None if values is None else formulation.decode_schedule(values)
