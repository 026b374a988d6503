"""Tests whether the hard rules of a department with a grid can hold, and finds conflicts."""

from collections.abc import Sequence
from dataclasses import replace

from radshift.model.engine.conflict.search import (
    ensure_min_time,
    find_subproblem_conflict,
    is_large,
)
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.mip.conditions import build_open_cells
from radshift.model.engine.mri.mip.bound import AggregatedRelaxation
from radshift.model.engine.mri.mip.first_solution import find_feasible_solution
from radshift.model.engine.mri.roster_options import RosterOptions
from radshift.model.engine.mri.scanner_arrays import ScannerArrays
from radshift.model.problem import Problem, get_mri_settings
from radshift.model.rules.base import Rule
from radshift.model.rules.grid.presence import CROWDING
from radshift.model.rules.registry import list_hard_rules
from radshift.model.solution import Conflict, Status


def check_feasibility(problem: Problem, deadline: Deadline) -> Status:
    """Return the status of the search for any roster that satisfies the hard rules."""
    options = RosterOptions.from_problem(problem)
    scanners = ScannerArrays.from_problem(problem, options.cells)
    return find_feasible_solution(options, scanners, deadline)[0]


def find_conflict(problem: Problem, deadline: Deadline) -> tuple[Conflict, ...]:
    """Return the rules and requests that can't all hold in the infeasible `problem`.

    The full MIP of a large problem would not finish, so its linear relaxation is tested instead.
    """
    deadline = ensure_min_time(deadline)
    if not is_large(build_open_cells(problem)):
        return find_subproblem_conflict(problem, deadline)
    conflicts = _find_relaxation_conflict(problem, deadline)
    return conflicts or find_subproblem_conflict(problem, deadline, include_full_problem=False)


def _find_relaxation_conflict(problem: Problem, deadline: Deadline) -> tuple[Conflict, ...]:
    """Find a minimal infeasible set of whole rules with a deletion filter.

    Return nothing if the relaxation is feasible, or if one person's own rules may be the
    cause.
    """

    def is_infeasible(rules: Sequence[Rule], ignore_capacity: bool = False) -> bool:
        if deadline.is_expired():
            return False
        reduced = replace(problem, department=replace(problem.department, rules=tuple(rules)))
        options = RosterOptions.from_problem(reduced)
        scanners = ScannerArrays.from_problem(reduced, options.cells)
        if ignore_capacity:
            scanners = replace(
                scanners, capacity=scanners.capacity + len(problem.department.people)
            )
        return AggregatedRelaxation(options, scanners).is_infeasible(deadline)

    rules = list_hard_rules(problem)
    if not is_infeasible(rules):
        return ()
    is_independent_of_capacity = is_infeasible(rules, ignore_capacity=True)
    for rule in rules[::-1]:
        other_rules = [candidate for candidate in rules if candidate is not rule]
        if is_infeasible(other_rules, ignore_capacity=is_independent_of_capacity):
            rules = other_rules
    if is_independent_of_capacity and all(rule.is_per_person for rule in rules):
        return ()
    conflicts = tuple(
        Conflict(rule.name, f'"{rule.name}". {rule.format_description()}') for rule in rules
    )
    capacity_text = (
        f"At most {get_mri_settings(problem).most_at_scanner} people are at a scanner at once."
    )
    return (
        conflicts if is_independent_of_capacity else (*conflicts, Conflict(CROWDING, capacity_text))
    )
