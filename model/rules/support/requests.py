"""The duties that a staff request refers to."""

from collections import defaultdict
from datetime import date

from radshift.model.department.duty import get_minute_span
from radshift.model.department.staff import StaffRequest
from radshift.model.problem import Problem


def select_requested_duties(
    problem: Problem, shift_request: StaffRequest, day: date
) -> frozenset[str]:
    """Return the duties that `shift_request` names (all, if none) and that overlap its hours."""
    department = problem.department
    duties = department.select_duties((shift_request.duty,) if shift_request.duty else ())
    if shift_request.hours is None:
        return duties
    first, last = get_minute_span(*shift_request.hours)
    spans = ((name, department.get_duty(day, name).span) for name in duties)
    return frozenset(name for name, (start, end) in spans if start < last and first < end)


def find_restricted_duties(problem: Problem) -> dict[tuple[str, date], frozenset[str]]:
    """Return the duties that `never` requests forbid in the period, by name and day."""
    forbidden: dict[tuple[str, date], frozenset[str]] = defaultdict(frozenset)
    for request in problem.department.requests:
        if request.kind == "never" and request.name in problem.department.people_by_name:
            for day in request.list_days(problem.start, problem.end):
                forbidden[request.name, day] |= select_requested_duties(problem, request, day)
    return forbidden
