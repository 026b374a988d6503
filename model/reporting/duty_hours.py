"""Compares people's hours and rest with the department's limits on them.

Duties count as they were worked so far, handovers included, and then as they are planned.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date

from radshift.model.department.calendar import DAY
from radshift.model.problem import Problem
from radshift.model.problem.work_timeline import build_timeline
from radshift.model.rules.base import Rule
from radshift.model.rules.support.context import RuleContext
from radshift.model.rules.support.timetable import TimedDuty
from radshift.model.rules.support.usage import LimitUsage, WorkedShift
from radshift.model.schedule import Schedule


@dataclass(frozen=True)
class PersonHours:
    """One person's hours in each week, and their usage of each limit."""

    name: str
    weeks: Mapping[date, float]  # by Monday; a duty counts in the week in which it starts
    usage_by_rule: Mapping[str, LimitUsage]  # by rule, where it has anything to measure

    @property
    def total(self) -> float:
        return sum(self.weeks.values())

    @property
    def violated_rules(self) -> list[str]:
        return [rule for rule, usage in self.usage_by_rule.items() if not usage.is_satisfied]


@dataclass(frozen=True)
class DutyHours:
    """The hours of a period against the limits."""

    first: date
    last: date
    weeks: tuple[date, ...]
    metric_labels: Mapping[str, str]  # by rule, what its usage measures
    people: tuple[PersonHours, ...]


def compute_duty_hours(problem: Problem, schedule: Schedule) -> DutyHours:
    """Return the hours of those under an `hours` rule, or of everyone if there is none."""
    department, context = problem.department, RuleContext(problem)
    limits = list(_list_limit_rules(problem))
    weeks = tuple(sorted(set(map(_get_week_start, problem.days))))
    work = _collect_work_by_name(context, schedule)
    people = []
    for person in department.people:
        person_rules = [rule for rule in limits if person in rule.select_people(department)]
        hours_rules = [rule for rule in person_rules if rule.caps_hours]
        if not hours_rules and any(rule.caps_hours for rule in limits):
            continue
        counted = {duty for rule in hours_rules for duty in rule.select_duties(department)} or {
            duty.name for duty in department.duties if not duty.backup_for
        }
        hours = dict.fromkeys(weeks, 0.0)
        for day, duty, shift in work[person.name]:
            if duty in counted and problem.start <= day <= problem.end:
                hours[_get_week_start(day)] += shift.hours
        usages = (
            (rule.name, rule.measure_usage(context, person, work[person.name]))
            for rule in person_rules
        )
        people.append(PersonHours(person.name, hours, {k: v for k, v in usages if v}))
    metric_labels = {rule.name: label for rule in limits if (label := rule.usage_label)}
    return DutyHours(problem.start, problem.end, weeks, metric_labels, tuple(people))


def _list_limit_rules(problem: Problem) -> Iterator[Rule]:
    """Yield the rules on hours and rest, and those that space a duty, such as call.

    A rule on backup duties alone limits no work.
    """
    department = problem.department
    for rule in department.get_rules(Rule):
        duties = (department.duties_by_name[name] for name in rule.select_duties(department))
        if rule.usage_label and not all(duty.backup_for for duty in duties):
            yield rule


def _collect_work_by_name(context: RuleContext, schedule: Schedule) -> dict[str, list[WorkedShift]]:
    """Return everyone's work in the period, and around it as far as any limit reads."""
    problem, department = context.problem, context.problem.department
    lookaround = (
        max((rule.reach(department) for rule in _list_limit_rules(problem)), default=0) * DAY
    )
    work: dict[str, list[WorkedShift]] = {name: [] for name in department.people_by_name}
    for part in (schedule, *problem.neighbours):
        for segment in build_timeline(
            problem, part, problem.start - lookaround, problem.end + lookaround
        ):
            if segment.duty not in department.duties_by_name:
                continue
            if department.get_duty(segment.day, segment.duty).start is None:
                shift = context.timetable.get_shifts(segment.day).get(segment.duty)
            else:
                start, end = (round(instant.timestamp() / 60) for instant in segment.interval)
                shift = TimedDuty(start, end, segment.hours)
            if shift and segment.name in work:
                work[segment.name].append(WorkedShift(segment.day, segment.duty, shift))
    return work


def _get_week_start(day: date) -> date:
    return day - day.weekday() * DAY
