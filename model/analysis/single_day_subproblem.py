"""A repair problem cut down to one day, with only the hard rules that read no other.

That is a relaxation: no repair of the whole period is smaller than the smallest of this one.
"""

from dataclasses import replace
from datetime import date

from radshift.model.checker import check
from radshift.model.department import RuleSettings
from radshift.model.department.calendar import DAY
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.mip.build import build_program
from radshift.model.engine.mip.lexicographic import LexicographicSolver
from radshift.model.problem import Problem
from radshift.model.rules.base import Rule
from radshift.model.rules.formulation.cells import Cells
from radshift.model.score import Level, Score
from radshift.model.solution import Status


def build_single_day_problem(problem: Problem, day: date) -> Problem:
    """Return the relaxation of the repair `problem` to `day`."""
    department, calendar = problem.department, problem.department.calendar
    published = problem.repair.published.slice_days(day, day)
    demands = [rule for rule in department.get_rules(Rule, hard_only=True) if rule.limits_headcount]
    never_rules = [
        r
        for r in department.get_rules(Rule, hard_only=True)
        if r.only_forbids_assignments and day in r.select_horizon_days(problem)
    ]
    relevant_duties = {
        duty for duty, requirements in problem.coverage.requirements.items() if day in requirements
    }
    relevant_duties.update(duty for _, duty, _ in published.assignments | problem.requests.pins)
    relevant_duties.update(*(rule.select_duties(department) for rule in demands))
    cycle_start = calendar.cycle_start or problem.horizon.get_period_start(day)
    relaxed = replace(
        department,
        calendar=calendar.model_copy(update={"cycle_start": cycle_start}),
        duties=tuple(duty for duty in department.duties if duty.name in relevant_duties),
        rules=(*list_staffing_rules(problem), *never_rules),
        requests=tuple(
            request
            for request in department.requests
            if request.kind in ("leave", "pin", "never") and request.list_days(day, day + DAY)
        ),
        unavailable=frozenset(entry for entry in department.unavailable if entry[1] == day),
    )
    return Problem(
        relaxed,
        day,
        day,
        absences=problem.absences,
        missed=frozenset(assignment for assignment in problem.missed if assignment.day == day),
        published=published,
        today=day,
        bend=problem.bend,
        scope=problem.scope,
    )


def list_staffing_rules(problem: Problem) -> list[RuleSettings]:
    """Return the hard rules on how many work on a day, and on who works with whom."""
    hard_rules = problem.department.get_rules(Rule, hard_only=True)
    return [rule for rule in hard_rules if rule.limits_headcount or rule.is_between_people]


def find_smallest_repair(problem: Problem, deadline: Deadline) -> Score | None:
    """Return the score of a proven smallest repair, ignoring costs, or else None."""
    result = LexicographicSolver(build_program(Cells.from_problem(problem)), deadline).solve(
        last_level=Level.CHANGES
    )
    if result.schedule is None:
        return None
    score = check(problem, result.schedule)
    return score if score.valid and result.verify_against(score).status == Status.OPTIMAL else None
