"""Finds the people who could fill a gap in addition to their duties of that day."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from radshift.model.alternatives.edit_checker import EditChecker
from radshift.model.alternatives.parameters import PARAMS
from radshift.model.department import Department
from radshift.model.department.formatting import format_list
from radshift.model.department.staff import Person
from radshift.model.problem import Problem
from radshift.model.rules.base import Rule
from radshift.model.rules.built_in.one_at_a_time import ONE_AT_A_TIME
from radshift.model.rules.built_in.restrictions import RESTRICTIONS
from radshift.model.rules.kinds.never import find_external_staff
from radshift.model.schedule import Assignment, Schedule
from radshift.model.score import Gap, Level


@dataclass(frozen=True)
class DoubleUp:
    """A person who could take an open position in addition to `current_duties`."""

    assignment: Assignment
    current_duties: tuple[str, ...]
    violated_rules: tuple[str, ...] = ()  # the names of the other hard rules that it violates

    @property
    def name(self) -> str:
        return self.assignment.name

    @property
    def text(self) -> str:
        rules = format_list(f'"{rule}"' for rule in self.violated_rules)
        warning = f"; breaks {rules}" if rules else ""
        return f"{self.name} (also on {format_list(self.current_duties)}{warning})"


def find_double_ups(edit_checker: EditChecker, gap: Gap, limit: int) -> list[DoubleUp]:
    """Return up to `limit` people who could double up on `gap`, best first.

    People who would violate another rule are returned only if there are no others.
    """
    valid_options, violating_options = [], []
    for option in islice(_generate_options(edit_checker, gap), PARAMS.max_double_ups):
        if option.violated_rules:
            violating_options.append(option)
        else:
            valid_options.append(option)
        if len(valid_options) == limit:
            break
    return (
        valid_options
        or sorted(violating_options, key=lambda option: len(option.violated_rules))[:limit]
    )


def explain_double_up_refusal(problem: Problem, schedule: Schedule, gap: Gap) -> str:
    """Return why nobody at work may double up on `gap`, if sites and hours are the only cause."""
    conflicts = {
        _find_conflict(problem.department, gap, schedule.duties_of(person.name, gap.day))
        for person in _list_qualified_at_work(problem, schedule, gap)
    }
    if not conflicts or "" in conflicts:
        return ""
    return f"no double-up: {format_list(sorted(conflicts), conjunction='or')}"


def _find_conflict(department: Department, gap: Gap, current_duties: frozenset[str]) -> str:
    """Return what keeps an assignee of `current_duties` from adding `gap`, or "" if nothing does.

    Two duties that both lack `site` and `remote` never conflict: the chief judges them.
    """
    duty = department.get_duty(gap.day, gap.duty)
    if duty.has_label(department.closure.double_up):
        return ""
    for name in sorted(current_duties & department.duties_by_name.keys()):
        other = department.get_duty(gap.day, name)
        if duty.is_compatible(other):
            continue
        minutes_between = max(duty.span[0] - other.span[1], other.span[0] - duty.span[1])
        if duty.site and other.site and duty.site.casefold() != other.site.casefold():
            if minutes_between < department.handover.notice_minutes:
                return "different sites"
        elif (
            any(d.site or d.remote for d in (duty, other))
            and None not in (duty.start, other.start)
            and minutes_between < 0
        ):
            return "overlapping hours"
    return ""


def _list_qualified_at_work(problem: Problem, schedule: Schedule, gap: Gap) -> list[Person]:
    """Return the staff who have another duty on the day of `gap`, and would count towards it."""
    department = problem.department
    external_names = find_external_staff(department)
    return [
        person
        for person in department.people
        if (current_duties := schedule.duties_of(person.name, gap.day))
        and gap.duty not in current_duties
        if problem.availability.can_work(person, gap.day, gap.duty)
        and person.name not in external_names
        if _adds_to_minimum(department, gap, person, current_duties)
    ]


def _generate_options(edit_checker: EditChecker, gap: Gap) -> Iterator[DoubleUp]:
    """Yield everyone at work who is qualified for `gap` and not barred from it, best first."""
    problem = edit_checker.checker.problem
    schedule, department = problem.repair.baseline, problem.department
    blocking_rules = {
        rule.name for rule in department.get_rules(Rule) if rule.only_forbids_assignments
    } | {RESTRICTIONS}
    at_work = [
        person
        for person in _list_qualified_at_work(problem, schedule, gap)
        if not _find_conflict(department, gap, schedule.duties_of(person.name, gap.day))
    ]
    for person in sorted(at_work, key=lambda person: _get_sort_key(problem, schedule, person, gap)):
        assignment = Assignment(gap.day, gap.duty, person.name)
        violated_rules = {
            violation.rule
            for violation in edit_checker.find_personal_violations([assignment])
            if violation.level < Level.COST
        }
        if blocking_rules.isdisjoint(violated_rules):
            duty_names = tuple(sorted(schedule.duties_of(person.name, gap.day)))
            yield DoubleUp(assignment, duty_names, tuple(sorted(violated_rules - {ONE_AT_A_TIME})))


def _adds_to_minimum(
    department: Department, gap: Gap, person: Person, current_duties: frozenset[str]
) -> bool:
    """Return whether `person` would newly count towards the minimum of `gap`, if it has one."""
    return all(
        person in rule.select_people(department)
        and current_duties.isdisjoint(rule.select_duties(department))
        for rule in department.rules
        if rule.name == gap.rule
    )


def _get_sort_key(
    problem: Problem, schedule: Schedule, person: Person, gap: Gap
) -> tuple[float, ...]:
    """Return a sort key that is lowest for the best person to double up on `gap`.

    It prefers, in order: no pinned-only duty, fewer duties, shared tags, a lower preference
    penalty, more colleagues and fewer recent moves.
    """
    department = problem.department
    duty = department.duties_by_name[gap.duty]
    current_duties = [
        d for d in department.duties if d.name in schedule.duties_of(person.name, gap.day)
    ]
    return (
        any(other_duty.pinned_only for other_duty in current_duties),
        len(current_duties),
        -len(
            {tag for other_duty in current_duties for tag in other_duty.tags}.intersection(
                duty.tags
            )
        ),
        sum(rule.get_preference_cost(person, duty) for rule in department.get_rules(Rule)),
        -sum(len(schedule.people_on(other_duty.name, gap.day)) for other_duty in current_duties),
        problem.times_moved.get(person.name, 0),
    )
