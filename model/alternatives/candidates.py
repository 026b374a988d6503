"""Ranks the people who could take a position, and says why the others cannot."""

from collections import Counter
from typing import NamedTuple

from radshift.model.alternatives.edit_checker import EditChecker, format_gap
from radshift.model.alternatives.linked_transfer import (
    Assignments,
    find_displaced,
    find_linked_days,
)
from radshift.model.alternatives.parameters import PARAMS
from radshift.model.alternatives.rejection_reasons import get_ineligibility_reason
from radshift.model.checker import Checker
from radshift.model.department import RuleSettings
from radshift.model.mri.differences import count_displaced_patients, list_grid_changes
from radshift.model.rules.base import Rule
from radshift.model.rules.grid.presence import remove_blocked_slots
from radshift.model.rules.support.roster import Roster
from radshift.model.schedule import Assignment
from radshift.model.score import Level, Violation


class RankedCandidate(NamedTuple):
    """The edit that gives one person a position, with its objections and cost."""

    name: str
    add: Assignments
    remove: Assignments
    objections: tuple[str, ...] = ()  # why they can't; none if they can
    drawbacks: tuple[str, ...] = ()  # the soft rules that it violates
    cost: float = 0
    is_eligible: bool = True  # present and qualified, so other moves could free them
    is_fully_checked: bool = True  # False if only the per-person rules were checked
    patient_count: int = 0  # booked patients to phone on the days of the edit, after it


def rank_candidates(edit_checker: EditChecker, position: Assignment) -> list[RankedCandidate]:
    """Return everyone who is not yet on the duty of `position`, best candidate first.

    `position.name` is the person to replace, or empty. Everyone is checked against the per-person
    rules, which is quick. The best are then checked against all rules, unless the schedule is very
    large and has neither scanner slots nor a hard rule on the whole staff.
    """
    problem, schedule = edit_checker.checker.problem, edit_checker.schedule
    assignees = schedule.people_on(position.duty, position.day)
    loads = _compute_loads(edit_checker, position.duty)
    ranked = [
        _check_booked_slots(edit_checker, _check_personal_rules(edit_checker, position, n))
        for n in problem.department.people_by_name
        if n not in assignees
    ]

    def get_sort_key(candidate: RankedCandidate) -> tuple[object, ...]:
        move_count = sum(removed.name == candidate.name for removed in candidate.remove)
        obstacles = (
            not candidate.is_eligible,
            len(candidate.objections),
            not candidate.is_fully_checked,
        )
        return (
            *obstacles,
            candidate.patient_count,
            move_count,
            candidate.cost,
            loads[candidate.name],
        )

    ranked.sort(key=get_sort_key)
    max_full_checks = PARAMS.max_interactive_assignments // (
        len(schedule.assignments) + len(schedule.grid) + 1
    )
    needs_full_check = schedule.grid or any(map(_is_hard_staff_rule, problem.department.rules))
    if max_full_checks < PARAMS.min_trade_count and not needs_full_check:
        return [candidate._replace(is_fully_checked=True) for candidate in ranked]
    for index, candidate in enumerate(ranked[: max(max_full_checks, PARAMS.min_trade_count)]):
        if not candidate.objections:
            ranked[index] = _check_all_rules(edit_checker, candidate)
    return sorted(ranked, key=get_sort_key)


def _is_hard_staff_rule(rule: RuleSettings) -> bool:
    return not rule.is_per_person and rule.penalty is None and not rule.is_objective


def _check_personal_rules(
    edit_checker: EditChecker, position: Assignment, name: str
) -> RankedCandidate:
    checker, schedule = edit_checker.checker, edit_checker.schedule
    requested = position._replace(name=name)
    ineligibility = get_ineligibility_reason(checker.problem, schedule, requested)
    days = [position.day] if ineligibility else find_linked_days(checker.context, requested)
    add = frozenset(requested._replace(day=day) for day in days) - schedule.assignments
    displaced = find_displaced(checker.problem, schedule, add)
    remove = displaced | (
        {position._replace(day=added.day) for added in add} & schedule.assignments
    )
    if ineligibility:
        reason = f"{ineligibility[0].upper()}{ineligibility[1:]}."
        return RankedCandidate(name, add, remove, (reason,), is_eligible=False)
    after = edit_checker.find_personal_violations(add, displaced)
    objections = [
        *(_format_violation(violation) for violation in after if violation.level != Level.COST),
        *(f"Is needed on {a.duty}." for a in sorted(displaced) if _is_needed(edit_checker, a)),
    ]
    if objections:
        return RankedCandidate(name, add, remove, tuple(dict.fromkeys(objections)))
    before = checker.check_roster_line(name, schedule.get_assignments(name))
    cost = sum(v.cost for v in after) - sum(v.cost for v in before)
    cost += _compute_preference_cost(checker, name, add)
    cost -= _compute_preference_cost(checker, name, displaced)
    old_costs = {(v.rule, v.first): v.cost for v in before}
    drawbacks = tuple(
        _format_violation(v) for v in after if v.cost > old_costs.get((v.rule, v.first), 0)
    )
    return RankedCandidate(name, add, remove, (), drawbacks, round(cost, 6), is_fully_checked=False)


def _check_booked_slots(edit_checker: EditChecker, candidate: RankedCandidate) -> RankedCandidate:
    """Return `candidate` with its patient count, and an objection if its edit raises that."""
    problem, schedule = edit_checker.problem, edit_checker.schedule
    if candidate.objections or not schedule.grid:
        return candidate
    days = min(candidate.add).day, max(candidate.add).day
    booked, unedited = (problem.published or schedule).slice_days(*days), schedule.slice_days(*days)
    old_count, new_count = (
        count_displaced_patients(
            list_grid_changes(problem.department, booked, remove_blocked_slots(problem, staffed))
        )
        for staffed in (unedited, unedited.edited(candidate.add, candidate.remove))
    )
    objection = f"About {new_count} patients lose their slot that day, instead of {old_count}."
    return candidate._replace(
        patient_count=new_count, objections=(objection,) if new_count > old_count else ()
    )


def _compute_preference_cost(checker: Checker, name: str, assignments: Assignments) -> float:
    """Return the cost of the `preference` rules if `name` works `assignments`."""
    roster = Roster.from_assignments(checker.context, name, assignments)
    return sum(rule.cost(roster) for rule in roster.department.get_rules(Rule) if rule.ranks_duties)


def _check_all_rules(edit_checker: EditChecker, candidate: RankedCandidate) -> RankedCandidate:
    effect = edit_checker.evaluate_edit(candidate.add, candidate.remove)
    required, optional = (
        [
            f"Leaves {format_gap(gap)} uncovered."
            for gap in effect.opened_gaps
            if gap.is_required == is_required
        ]
        for is_required in (True, False)
    )
    soft_violations = (v for v in effect.soft_violations if candidate.name in v.people)
    return candidate._replace(
        objections=(*map(_format_violation, effect.hard_violations), *required),
        drawbacks=(*optional, *map(_format_violation, soft_violations)),
        cost=round(effect.score.levels[Level.COST], 6),
        is_fully_checked=True,
    )


def _is_needed(edit_checker: EditChecker, assignment: Assignment) -> bool:
    """Return whether removing `assignment` would leave a required position open."""
    requirements = edit_checker.problem.coverage.requirements.get(assignment.duty, {})
    requirement = requirements.get(assignment.day)
    assignees = edit_checker.schedule.people_on(assignment.duty, assignment.day)
    return (
        requirement is not None
        and requirement.gap_penalty is None
        and len(assignees) <= requirement.min_count
    )


def _compute_loads(edit_checker: EditChecker, duty: str) -> dict[str, tuple[float, float]]:
    """Return by name the number of all assignments and of those to `duty`, per FTE."""
    total_counts = Counter(name for _, _, name in edit_checker.schedule.assignments)
    duty_counts = Counter(
        name
        for _, assigned_duty, name in edit_checker.schedule.assignments
        if assigned_duty == duty
    )
    return {
        p.name: (total_counts[p.name] / (p.fte or 1), duty_counts[p.name] / (p.fte or 1))
        for p in edit_checker.problem.department.people
    }


def _format_violation(violation: Violation) -> str:
    return f"{violation.rule}: {violation.text}"
