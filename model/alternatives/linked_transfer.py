"""The linked and displaced assignments that move when a duty is reassigned."""

from collections.abc import Iterable
from datetime import date

from radshift.model.problem import Problem
from radshift.model.rules.base import Rule
from radshift.model.rules.support.context import RuleContext
from radshift.model.schedule import Assignment, Schedule

Assignments = frozenset[Assignment]


def find_linked_days(context: RuleContext, assignment: Assignment) -> set[date]:
    """Return the day of `assignment` and the mutable days that hard links or blocks tie to it."""
    problem = context.problem
    rules = problem.department.get_rules(Rule, hard_only=True)
    days = {assignment.day}.union(*(rule.find_tied_days(context, assignment) for rule in rules))
    return {
        day
        for day in days
        if problem.cutoff.first_mutable_day <= day <= problem.end or day == assignment.day
    }


def find_linked_assignments(
    context: RuleContext, schedule: Schedule, assignment: Assignment
) -> Assignments:
    """Return `assignment` with the rest of its linked block, such as a call weekend."""
    linked = (assignment._replace(day=day) for day in find_linked_days(context, assignment))
    return frozenset(candidate for candidate in linked if candidate in schedule.assignments)


def reassign_to(assignments: Assignments, name: str) -> Assignments:
    """Return `assignments` with the person replaced by `name`."""
    return frozenset(assignment._replace(name=name) for assignment in assignments)


def find_displaced(
    problem: Problem, schedule: Schedule, taken: Iterable[Assignment]
) -> Assignments:
    """Return the assignments of `schedule` that their people must give up to work `taken`."""
    compatible = problem.department.compatible_duties
    return frozenset(
        Assignment(day, current_duty, name)
        for day, duty, name in taken
        for current_duty in schedule.duties_of(name, day) - compatible[duty] - {duty}
        if not problem.cutoff.is_frozen(day, current_duty)
    )
