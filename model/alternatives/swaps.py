"""Finds who could take a duty, swap for it or claim an open position within the rules."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from itertools import islice

from radshift.model.alternatives.edit_checker import EditChecker, EditEffect
from radshift.model.alternatives.linked_transfer import (
    Assignments,
    find_displaced,
    find_linked_assignments,
    find_linked_days,
    reassign_to,
)
from radshift.model.alternatives.parameters import PARAMS
from radshift.model.department import Department
from radshift.model.department.calendar import WEEKDAYS
from radshift.model.department.formatting import format_dates, format_list
from radshift.model.problem import Problem
from radshift.model.rules.support.context import RuleContext
from radshift.model.schedule import Assignment, Schedule
from radshift.model.score import Level

_Offer = tuple[str, Assignments, Assignments]  # the colleague, what is added, what is removed


@dataclass(frozen=True)
class Trade:
    """An exchange with a colleague that satisfies every hard rule and opens no gap."""

    name: str  # the colleague
    add: Assignments
    remove: Assignments
    effect: EditEffect

    @property
    def text(self) -> str:
        takes, gives = ([a for a in s if a.name == self.name] for s in (self.add, self.remove))
        return f"{self.name} takes {_format_assignments(takes)}" + (
            f", for {_format_assignments(gives)}" if gives else ""
        )


def find_takers(problem: Problem, schedule: Schedule, assignment: Assignment) -> list[Trade]:
    """Return the colleagues who could take `assignment`, best first.

    They may give up a duty that stays covered without them.
    """
    if not _is_tradable(problem, schedule, assignment):
        return []
    given = find_linked_assignments(RuleContext(problem), schedule, assignment)
    offers = (
        (name, taken, given | find_displaced(problem, schedule, taken))
        for name in problem.department.people_by_name
        if name not in schedule.people_on(assignment.duty, assignment.day)
        for taken in [reassign_to(given, name)]
    )
    return _rank_trades(problem, schedule, offers)


def find_claimants(problem: Problem, schedule: Schedule, day: date, duty: str) -> list[Trade]:
    """Return the people who could take an open position of `duty` on `day`, best first."""
    if duty not in problem.department.duties_by_name:
        return []
    current = problem.with_published(schedule)
    context = RuleContext(current)
    offers = (
        (name, taken, find_displaced(problem, schedule, taken))
        for name in problem.department.people_by_name
        if name not in schedule.people_on(duty, day)
        for days in [find_linked_days(context, Assignment(day, duty, name))]
        for taken in [frozenset(Assignment(linked, duty, name) for linked in days)]
    )
    return _rank_trades(problem, current.repair.baseline, offers)


def find_swaps(
    problem: Problem,
    schedule: Schedule,
    assignment: Assignment,
    limit: int = 30,
    colleague: str | None = None,
) -> list[Trade]:
    """Return up to `limit` swaps for `assignment`, best first.

    They are for any duty of `colleague`, or else for a comparable duty of anyone.
    """
    if not _is_tradable(problem, schedule, assignment):
        return []
    context = RuleContext(problem)
    own_block = find_linked_assignments(context, schedule, assignment)
    assignees = schedule.people_on(assignment.duty, assignment.day)
    others = [
        other
        for other in schedule.assignments
        if other.name not in assignees and colleague in (None, other.name)
        if assignment.name not in schedule.people_on(other.duty, other.day)
        if _is_tradable(problem, schedule, other)
        if colleague or _is_comparable(problem.department, assignment, other)
    ]
    others.sort(key=lambda other: (abs(other.day - assignment.day), other))
    blocks = {
        find_linked_assignments(context, schedule, other): other.name
        for other in others[: PARAMS.max_swaps]
    }
    offers = (
        (
            name,
            reassign_to(own_block, name) | reassign_to(other_block, assignment.name),
            own_block | other_block,
        )
        for other_block, name in blocks.items()
    )
    return _rank_trades(problem, schedule, offers, limit)


def _generate_valid_trades(
    problem: Problem, schedule: Schedule, offers: Iterable[_Offer]
) -> Iterator[Trade]:
    """Yield the `offers` that pass increasingly expensive checks, ending with the full one."""
    edit_checker, staff = EditChecker(problem, schedule), problem.department.people_by_name
    compatible = problem.department.compatible_duties
    for name, add, remove in offers:
        if (
            all(
                a.name in staff and problem.availability.can_work(staff[a.name], a.day, a.duty)
                for a in add
            )
            and all(
                current_duty in compatible[a.duty] or a._replace(duty=current_duty) in remove
                for a in add
                for current_duty in schedule.duties_of(a.name, a.day) - {a.duty}
            )
            and all(
                violation.level == Level.COST
                for violation in edit_checker.find_personal_violations(add, remove)
            )
            and (effect := edit_checker.evaluate_edit(add, remove)).is_clean
        ):
            yield Trade(name, add, remove, effect)


def _rank_trades(
    problem: Problem, schedule: Schedule, offers: Iterable[_Offer], limit: int | None = None
) -> list[Trade]:
    """Return the first valid `offers`, sorted by soft violation count and then by score."""
    max_count = max(
        PARAMS.max_checked_assignments // (len(schedule.assignments) + 1), PARAMS.min_trade_count
    )
    trades = islice(
        _generate_valid_trades(problem, schedule, offers), min(max_count, limit or max_count)
    )
    return sorted(trades, key=lambda t: (len(t.effect.soft_violations), t.effect.score.levels))


def _is_comparable(department: Department, own: Assignment, other: Assignment) -> bool:
    """Return whether two assignments are the same duty, or of the same kind and similar length."""
    if own.duty == other.duty:
        return True
    duties = [department.get_duty(day, duty) for day, duty, _ in (own, other)]
    if any(duty.is_call for duty in duties):
        return all(duty.is_call for duty in duties)
    is_add_on = {
        2 * len(department.compatible_duties[d.name] - {d.name}) > len(department.duties)
        for d in duties
    }
    is_weekend = {WEEKDAYS[a.day.weekday()] in department.calendar.weekend for a in (own, other)}
    shorter, longer = sorted(duty.counted_hours for duty in duties)
    return (
        len(is_add_on) == len(is_weekend) == 1 and shorter >= PARAMS.min_swap_hours_ratio * longer
    )


def _is_tradable(problem: Problem, schedule: Schedule, assignment: Assignment) -> bool:
    day, duty, _ = assignment
    is_assigned = assignment in schedule.assignments and duty in problem.department.duties_by_name
    return (
        is_assigned
        and not problem.cutoff.is_frozen(day, duty)
        and assignment not in problem.requests.pins
    )


def _format_assignments(assignments: list[Assignment]) -> str:
    duties = format_list(sorted({assignment.duty for assignment in assignments}))
    return f"{duties} on {format_dates(assignment.day for assignment in assignments)}"
