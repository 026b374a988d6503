"""The effect of a leave request on coverage."""

from collections import Counter
from dataclasses import dataclass, replace

from radshift.model.alternatives.edit_checker import format_gap
from radshift.model.department.calendar import format_day, list_days
from radshift.model.department.formatting import format_count, format_list
from radshift.model.department.staff import StaffRequest
from radshift.model.engine.deadline import Deadline
from radshift.model.mri.differences import count_displaced_patients, list_grid_changes
from radshift.model.problem import Problem
from radshift.model.rules.gaps import subtract_gaps
from radshift.model.rules.grid.metrics import find_unmet_demand
from radshift.model.rules.grid.presence import remove_blocked_slots
from radshift.model.schedule import Schedule
from radshift.model.score import Gap
from radshift.model.solution import Budget, Solution, Status
from radshift.model.solve import solve

NO_IMPACT_TEXT = "Cover does not suffer."


@dataclass(frozen=True)
class LeaveImpact:
    """The effect of granting a leave request, as text and as values."""

    text: str
    solution: Solution | None = None  # the repair, where the period is published
    gaps: tuple[Gap, ...] = ()  # because of this leave
    lost_slot_count: int = 0  # booked ones, in a department with a grid
    warning: str = ""  # the part of `text` on what it would leave uncovered


def evaluate_leave_impact(problem: Problem, request: StaffRequest, budget: Budget) -> LeaveImpact:
    """Solve with `request` added, and return its effect. `problem` does not contain it yet."""
    deadline = Deadline.from_budget(budget)
    if not problem.is_repair:
        problem = _remove_costs(problem)
    else:  # the repair's scope is this leave alone
        problem = problem.with_published(problem.repair.baseline)
    solution = solve(problem.with_requests(request), deadline.to_budget(1.5))
    schedule, score = solution.schedule, solution.score
    if schedule is None or score is None:
        text = _format_failure(solution)
        warning = text if solution.status == Status.INFEASIBLE else ""
        return LeaveImpact(text, solution if problem.is_repair else None, warning=warning)

    modal_verb = "would" if solution.status == Status.OPTIMAL or solution.proven_smallest else "may"
    others_text = _format_others_away(problem, request)
    opened = score.new_gaps
    if problem.is_repair:
        booked, move_count = (
            remove_blocked_slots(problem, problem.repair.baseline),
            len(score.changes),
        )
        effort = (
            f"It takes {format_count(move_count, 'move')}." if move_count else "Nobody has to move."
        )
        effects = [*_format_gap_effects(opened), *_format_slot_effects(problem, booked, schedule)]
        coverage_text = _format_coverage(modal_verb, effects)
        lost_count = len(booked.grid - schedule.grid)
        return LeaveImpact(
            f"{effort} {coverage_text}{others_text}",
            solution,
            opened,
            lost_count,
            "; ".join(effects),
        )

    missing_minutes = _compute_missing_minutes(problem, schedule)
    without_leave = solve(problem, deadline.to_budget()) if opened or missing_minutes else None
    if without_leave and without_leave.schedule and without_leave.score:
        extra_count = score.newly_uncovered_count - without_leave.score.newly_uncovered_count
        opened = _select_likeliest_gaps(
            subtract_gaps(opened, without_leave.score.new_gaps), extra_count, request
        )
        missing_minutes -= _compute_missing_minutes(problem, without_leave.schedule)
    effects = _format_gap_effects(opened)
    effects += [
        f"leave {name} {format_count(n / 60, 'hour')} short" for name, n in missing_minutes.items()
    ]
    return LeaveImpact(
        f"{_format_coverage(modal_verb, effects)}{others_text}",
        None,
        opened,
        warning="; ".join(effects),
    )


def _remove_costs(problem: Problem) -> Problem:
    """Return `problem` without its costs, which do not affect coverage and are slow to solve."""
    department = problem.department
    rules = tuple(r for r in department.rules if r.penalty is None and not r.is_objective)
    requests = tuple(r for r in department.requests if r.kind in ("leave", "pin", "never"))
    return replace(problem, department=replace(department, rules=rules, requests=requests))


def _select_likeliest_gaps(
    gaps: tuple[Gap, ...], position_count: int, request: StaffRequest
) -> tuple[Gap, ...]:
    """Return `position_count` positions of `gaps`, those during `request` first.

    Two plans may put the same shortage on different days.
    """
    selected = []
    for gap in sorted(gaps, key=lambda gap: not request.first <= gap.day <= request.last):
        if position_count > 0:
            selected.append(gap._replace(position_count=min(gap.position_count, position_count)))
        position_count -= gap.position_count
    return tuple(sorted(selected))


def _compute_missing_minutes(problem: Problem, schedule: Schedule) -> Counter[str]:
    """Return by MRI category the minutes by which `schedule` misses its `least_hours`."""
    unmet = find_unmet_demand(problem, schedule) if problem.department.mri else []
    return Counter(
        {
            demand.category: round((demand.required_hours - demand.planned_hours) * 60)
            for demand in unmet
        }
    )


def _format_gap_effects(opened: tuple[Gap, ...]) -> list[str]:
    positions_text = format_count(sum(gap.position_count for gap in opened), "place")
    return (
        [f"leave {positions_text} uncovered: {format_list(map(format_gap, opened))}"]
        if opened
        else []
    )


def _format_slot_effects(problem: Problem, booked: Schedule, repaired: Schedule) -> list[str]:
    lost = booked.grid - repaired.grid
    patient_count = count_displaced_patients(
        list_grid_changes(problem.department, booked, repaired)
    )
    patients_text = f"about {format_count(patient_count, 'patient')} to phone"
    if not lost:
        return [f"slow the scanners, with {patients_text}"] if patient_count else []
    days = sorted({slot.day for slot in lost})
    days_text = f"on {format_day(days[0])}"
    if len(days) > 1:
        days_text = f"from {format_day(days[0])} to {format_day(days[-1])}"
    closing = f"close {format_count(len(lost), 'booked slot')} {days_text}"
    return [f"{closing}, with {patients_text}" if patient_count else closing]


def _format_coverage(modal_verb: str, effects: list[str]) -> str:
    return " ".join(f"It {modal_verb} {effect}." for effect in effects) or NO_IMPACT_TEXT


def _format_failure(solution: Solution) -> str:
    if solution.status == Status.INFEASIBLE:
        conflicts = " ".join(conflict.text for conflict in solution.conflict)
        return f"With this leave, these can't all hold: {conflicts}"
    return "There was not enough time to work out what it would do to cover."


def _format_others_away(problem: Problem, request: StaffRequest) -> str:
    days = set(list_days(max(request.first, problem.start), min(request.last, problem.end)))
    names = sorted(
        {name for name, day in problem.time_off.leave_days if day in days} - {request.name}
    )
    return f" Also away then: {format_list(names)}." if names else ""
