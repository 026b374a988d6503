"""Distinguishes violations caused by fixed days alone from those that a schedule adds."""

from collections.abc import Iterator
from datetime import date

from radshift.model.rules.base import RawViolation, Rule
from radshift.model.rules.support.roster import Roster
from radshift.model.schedule import Assignment
from radshift.model.score import TOLERANCE


def is_unavoidable(roster: Roster, rule: Rule, violation: RawViolation) -> bool:
    """Return whether no tried change to the person's mutable days reduces `violation`."""
    if not rule.is_per_person:
        return False
    problem, (name,) = roster.problem, violation.people
    days = {
        day
        for day in violation.dependency_days
        if problem.cutoff.first_mutable_day <= day <= problem.end
    }
    for variant in _generate_line_variants(roster, name, days):
        violations = rule.check(Roster.from_assignments(roster.context, name, variant))
        amount = sum(
            f.amount
            for f in violations
            if rule.get_violation_key(f) == rule.get_violation_key(violation)
        )
        if amount < violation.amount - TOLERANCE:
            return False
    return True


def _generate_line_variants(
    roster: Roster, name: str, days: set[date]
) -> Iterator[frozenset[Assignment]]:
    """Yield variants of the assignments of `name`: all `days` off, then single-day edits."""
    problem, assignments = roster.problem, roster.schedule.get_assignments(name)
    person = problem.department.people_by_name[name]
    yield frozenset(a for a in assignments if a.day not in days)
    for day in sorted(days):
        day_off = frozenset(a for a in assignments if a.day != day)
        yield day_off
        assigned = [
            problem.department.duties_by_name.get(duty)
            for duty in roster.schedule.duties_of(name, day)
        ]
        for duty in problem.department.duties:
            if problem.availability.can_work(person, day, duty.name):
                is_compatible = assigned and all(
                    other_duty and duty.is_compatible(other_duty) for other_duty in assigned
                )
                yield (assignments if is_compatible else day_off) | {
                    Assignment(day, duty.name, name)
                }
