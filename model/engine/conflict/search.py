"""Searches increasingly large subproblems for an irreducible infeasible subsystem (IIS).

The subproblems are the pins, then each person's own rules, then the full problem. A conflict in a
subproblem is a conflict in the full problem.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from radshift.model.engine.conflict.deletion_filter import shrink_core
from radshift.model.engine.conflict.description import describe_core, describe_unknown_conflict
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.mip.conditions import SourceTrackingBuilder, build_open_cells
from radshift.model.engine.mip.iis import IisFinder
from radshift.model.problem import Problem
from radshift.model.rules.base import Rule
from radshift.model.rules.built_in.coverage import Coverage
from radshift.model.rules.built_in.exclusions import Exclusions
from radshift.model.rules.formulation.cells import Cells
from radshift.model.rules.registry import BUILT_IN_RULES, list_rules
from radshift.model.solution import Conflict


@dataclass(frozen=True)
class ConflictParams:
    """How the search for a conflict spends its time."""

    large_choice_count: int = 20_000  # above which one person at a time is tried first
    seconds_per_choice: float = 5e-5  # to build a model, which can't be interrupted
    min_seconds: float = 0.25  # that the search gets even after the deadline


PARAMS = ConflictParams()


def ensure_min_time(deadline: Deadline) -> Deadline:
    """Return `deadline`, extended if necessary to `PARAMS.min_seconds` from now."""
    min_end_time = deadline.start_time + deadline.elapsed_seconds + PARAMS.min_seconds
    return replace(deadline, end_time=max(deadline.end_time, min_end_time))


def is_large(cells: Cells) -> bool:
    """Return whether `cells` have too many choices to test the full problem first."""
    return int(cells.choice_counts.sum()) > PARAMS.large_choice_count


def find_subproblem_conflict(
    problem: Problem, deadline: Deadline, include_full_problem: bool = True
) -> tuple[Conflict, ...]:
    """Return the conflict of the first infeasible subproblem, or else all the hard rules."""
    for builder in _iterate_subproblems(problem, deadline, include_full_problem):
        finder = IisFinder(builder)
        core = finder.constraints and finder.find_infeasible_core(finder.constraints, deadline)
        if core:
            return describe_core(problem, shrink_core(finder, core, deadline))
    return (describe_unknown_conflict(problem),)


def _iterate_subproblems(
    problem: Problem, deadline: Deadline, include_full_problem: bool
) -> Iterator[SourceTrackingBuilder]:
    rules = [
        rule
        for rule in list_rules(problem.department)
        if rule in BUILT_IN_RULES or rule.is_hard(problem)
    ]
    if problem.requests.pins:
        # No additional duty can satisfy these rules, so the other choices can be omitted.
        limiting = [
            rule for rule in rules if rule in BUILT_IN_RULES or rule.only_forbids_assignments
        ]
        yield SourceTrackingBuilder(build_open_cells(problem, only_pins=True), limiting)
    cells = build_open_cells(problem)
    if is_large(cells):
        yield from _iterate_personal_subproblems(problem, rules, deadline)
    build_seconds = cells.choice_counts.sum() * PARAMS.seconds_per_choice
    if include_full_problem and build_seconds < max(deadline.remaining_seconds, PARAMS.min_seconds):
        yield SourceTrackingBuilder(cells, rules)


def _iterate_personal_subproblems(
    problem: Problem, rules: list[Rule], deadline: Deadline
) -> Iterator[SourceTrackingBuilder]:
    """Yield for each person the subproblem of those `rules` that involve nobody else."""
    department = problem.department
    personal_rules = [
        rule
        for rule in rules
        if rule.is_per_person or (rule in BUILT_IN_RULES and not isinstance(rule, Coverage))
        if not isinstance(rule, Exclusions)
    ]
    for person in department.people:
        if deadline.is_expired():
            return
        requests = tuple(r for r in department.requests if r.name == person.name)
        one_person = replace(department, people=(person,), requests=requests)
        cells = build_open_cells(replace(problem, department=one_person))
        yield SourceTrackingBuilder(cells, personal_rules)
