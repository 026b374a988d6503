"""Finds other repairs, and plans that clearly differ."""

from collections.abc import Sequence
from dataclasses import replace
from math import ceil

from radshift.model.alternatives.parameters import PARAMS
from radshift.model.checker import check
from radshift.model.department.staff import StaffRequest
from radshift.model.engine.deadline import Deadline
from radshift.model.problem import Exclusion, Problem
from radshift.model.schedule import Assignment, Change, Schedule, diff_schedules
from radshift.model.score import Score
from radshift.model.solution import Budget, Solution, Status
from radshift.model.solve import solve


def compute_distance(first: Schedule, second: Schedule) -> int:
    """Return the number of person-days on which `first` and `second` differ."""
    return len(diff_schedules(first, second))


def find_other_solution(
    problem: Problem, seen: Sequence[Schedule], budget: Budget
) -> Solution | None:
    """Return the best solution that repeats none of `seen` and covers as much, if any.

    A repair covers as much if it only moves its open positions to other duties.
    """
    deadline = Deadline.from_budget(budget)
    choices = [_get_decided_assignments(problem, schedule) for schedule in seen]
    if not all(choices):
        return None  # one of them chose nothing, so there was nothing to choose
    scores = [check(problem, schedule) for schedule in seen]
    for fraction in (0,) if problem.is_repair or not seen else PARAMS.plan_difference_fractions:
        exclusions = (
            Exclusion(decided, len(decided) - max(ceil(fraction * len(decided)), 1))
            for decided in choices
        )
        narrowed = replace(problem, exclusions=(*problem.exclusions, *exclusions))
        solution = solve(narrowed, deadline.to_budget(seed_offset=len(seen)))
        if (score := solution.score) and all(_covers_as_much(problem, score, s) for s in scores):
            if seen:  # what the solver proved holds only among the options that were left
                return replace(solution, status=Status.FEASIBLE, bound=None, proven_smallest=False)
            return solution
        if deadline.is_expired():
            break
    return None


def _covers_as_much(problem: Problem, score: Score, other: Score) -> bool:
    has_moved_gaps = (
        problem.is_repair and 0 < score.newly_uncovered_count <= other.newly_uncovered_count
    )
    return has_moved_gaps or score.shortfall <= other.shortfall


def find_distinct_plans(
    problem: Problem, count: int, budget: Budget, seen: Sequence[Schedule] = ()
) -> list[Solution]:
    """Return up to `count` plans, each clearly different from the others and from `seen`."""
    deadline, schedules, plans = Deadline.from_budget(budget), list(seen), []
    for remaining_count in range(count, 0, -1):
        solution = find_other_solution(problem, schedules, deadline.to_budget(remaining_count))
        if solution is None or solution.schedule is None:
            break
        plans.append(solution)
        schedules.append(solution.schedule)
    return plans


def forbid_change(problem: Problem, change: Change) -> Problem:
    """Return `problem` with the new duties of `change` excluded, or else its old ones pinned."""
    day, name = change.day, change.name
    if new := frozenset(Assignment(day, d, name) for d in change.after if d not in change.before):
        return replace(problem, exclusions=(*problem.exclusions, Exclusion(new)))
    return problem.with_requests(*(StaffRequest(name, day, day, "pin", d) for d in change.before))


def _get_decided_assignments(problem: Problem, schedule: Schedule) -> frozenset[Assignment]:
    """Return the assignments that the solver decided: in a repair, only those it added."""
    fixed_assignments = (
        problem.repair.baseline.assignments
        if problem.is_repair
        else problem.cutoff.frozen_assignments
    )
    return schedule.assignments - fixed_assignments - problem.requests.pins
