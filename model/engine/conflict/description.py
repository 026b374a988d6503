"""Describes an infeasible core as the conflicts that users see."""

from collections import defaultdict
from dataclasses import replace

from radshift.model.department.formatting import format_count, format_dates, format_list
from radshift.model.engine.mip.conditions import ConstraintSource
from radshift.model.engine.mip.iis import HardConstraint
from radshift.model.problem import Problem
from radshift.model.rules.base import Rule
from radshift.model.rules.built_in.coverage import Coverage
from radshift.model.rules.built_in.qualifications import Qualifications
from radshift.model.rules.registry import list_hard_rules, list_rules
from radshift.model.solution import Conflict


def describe_unknown_conflict(problem: Problem) -> Conflict:
    """Return a conflict that names every hard rule, for a search that found no core."""
    rules = [rule.name for rule in list_hard_rules(problem)]
    names = format_list([*(f'"{name}"' for name in rules), "the leave and pins"], len(rules) + 1)
    return Conflict("Not narrowed down", f"Some of {names}. More time may tell which.")


def describe_core(problem: Problem, core: list[HardConstraint]) -> tuple[Conflict, ...]:
    """Return one `Conflict` for each rule or request in `core`."""
    by_source: dict[ConstraintSource, list[HardConstraint]] = defaultdict(list)
    for constraint in core:
        by_source[constraint.source].append(constraint)
    rules = {rule.name: rule for rule in list_rules(problem.department)}
    individuals = {c.people[0] for c in core if len(c.people) == 1}
    conflicts = []
    for (name, fact), constraints in by_source.items():
        mentioned = {person for constraint in constraints for person in constraint.people}
        people = tuple(sorted(mentioned & individuals or mentioned))
        days = tuple(sorted({day for constraint in constraints for day in constraint.days}))
        conflict = Conflict(
            name, f"{fact} on {format_dates(days)}.", people, days, is_request=bool(fact)
        )
        if not fact:
            conflict = replace(
                conflict,
                text=_format_rule_conflict(problem, rules[name], conflict, constraints, core),
            )
        conflicts.append(conflict)
    return tuple(
        sorted(conflicts, key=lambda entry: (not entry.is_request, entry.days, entry.text))
    )


def _format_rule_conflict(
    problem: Problem,
    rule: Rule,
    conflict: Conflict,
    constraints: list[HardConstraint],
    core: list[HardConstraint],
) -> str:
    """Return a sentence on the part that `rule`, with its `constraints`, has in `core`."""
    department, days_text = problem.department, format_dates(conflict.days, max_ranges=2)
    duties = sorted({duty for constraint in constraints for duty in constraint.duties})
    if isinstance(rule, Qualifications):
        required_duties = {
            duty
            for constraint in core
            if constraint not in constraints
            for duty in constraint.duties
        }
        relevant_duties = [duty for duty in duties if duty in required_duties]
        lacking = format_list(relevant_duties or duties)
        verb = "is" if len(conflict.people) == 1 else "are"
        return f"{format_list(conflict.people)} {verb} not qualified for {lacking}."
    if isinstance(rule, Coverage):
        requirements = (
            problem.coverage.requirements[duty].get(c.days[0])
            for c in constraints
            for duty in c.duties
        )
        position_count = sum(r.max_count or 0 for r in requirements if r)
        count = f"only {format_count(position_count, 'place')}" if position_count else "no place"
        return (
            f"{format_list(duties)} {'has' if len(duties) == 1 else 'have'} {count} on {days_text}."
        )
    if len(conflict.people) == 1:  # quote this person's limits instead of the column names
        numbers = department.people_by_name[conflict.people[0]].numbers
        limits = {key: numbers.get(column) for key, column in rule.get_number_columns().items()}
        rule = rule.model_copy(update=limits)
    requirement = rule.requirement() or rule.format_description()
    return f'"{rule.name}", for {format_list(conflict.people)} on {days_text}. {requirement}'
