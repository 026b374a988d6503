"""The work that people do in another department, and the assignments that it rules out."""

from collections.abc import Iterable
from datetime import date, datetime
from typing import NamedTuple

from radshift.model.department import Department
from radshift.model.department.calendar import DAY, list_days
from radshift.model.department.interval import Interval
from radshift.model.schedule import Assignment


class ExternalShift(NamedTuple):
    """A person's shift in another department. It names neither that department nor the duty."""

    name: str
    day: date
    interval: Interval
    hours: float  # that count as worked
    rest_end: datetime  # of the rest that the other department's hard rules give after it


def get_rest_end(department: Department, assignment: Assignment) -> datetime:
    """Return the instant until which the hard rules keep the person off after `assignment`."""
    day, duty, name = assignment
    end = department.get_interval(day, duty).end
    rest_ends = (rule.find_rest_end(department, name, day, duty, end) for rule in department.rules)
    return max([end, *filter(None, rest_ends)])


def find_conflicting_assignments(
    department: Department, shifts: Iterable[ExternalShift], first: date, last: date
) -> frozenset[Assignment]:
    """Return the assignments from `first` to `last` that overlap `shifts` or cut a rest short."""
    shifts = [shift for shift in shifts if shift.name in department.people_by_name]
    if not shifts:
        return frozenset()
    rest_rules = [rule for rule in department.rules if rule.reads_adjacent_days]
    reach = max([1, *(rule.reach(department) for rule in rest_rules)]) * DAY
    conflicts = set()
    for name, shift_day, interval, _, external_rest_end in shifts:
        own_rest_ends = (
            rule.find_rest_end(department, name, shift_day, None, interval.end)
            for rule in rest_rules
        )
        rest_end = max([external_rest_end, *filter(None, own_rest_ends)])
        for day in list_days(max(first, shift_day - reach), min(last, rest_end.date() + DAY)):
            for duty in department.duties_by_name:
                assignment, own = Assignment(day, duty, name), department.get_interval(day, duty)
                if (
                    own.overlaps(interval)
                    or (day > shift_day and own.start < rest_end)
                    or (day < shift_day and interval.start < get_rest_end(department, assignment))
                ):
                    conflicts.add(assignment)
    return frozenset(conflicts)
