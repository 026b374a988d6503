"""Compares leave with the department's caps and allowances."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from radshift.model.department import Department
from radshift.model.department.calendar import list_days
from radshift.model.department.formatting import format_count, format_dates, format_list
from radshift.model.department.staff import Person, StaffRequest
from radshift.model.rules.kinds.leave import Leave, LeaveLedger


class LimitStatus(NamedTuple):
    """A sentence on how leave compares with one cap or allowance."""

    text: str
    is_exceeded: bool


def check_leave_limits(department: Department, request: StaffRequest) -> list[LimitStatus]:
    """Return the status of each cap and allowance that applies to the leave `request`.

    `department` holds the other leave of the years concerned, and may hold this one too.
    """
    lines: list[LimitStatus] = []
    for rule in department.get_rules(Leave):
        ledger = LeaveLedger(department, rule, (*department.requests, request))
        if person := ledger.people.get(request.name):
            days = [day for day in list_days(request.first, request.last) if ledger.applies_on(day)]
            days = list(filter(person.is_employed, days))
            lines += _check_cap(ledger, person, days)
            lines += _check_allowance(ledger, person, days)
    return lines


def _check_cap(ledger: LeaveLedger, person: Person, days: list[date]) -> Iterator[LimitStatus]:
    rule = ledger.rule
    if rule.at_once is None or not days:
        return
    if days_over_cap := [
        day
        for day in ledger.list_days_over_cap()
        if day in days and person.name in ledger.by_day[day]
    ]:
        others = sorted(
            {name for day in days_over_cap for name in ledger.by_day[day]} - {person.name}
        )
        others_text = f", with {format_list(others, 6)} on leave too" if others else ""
        yield LimitStatus(
            f'Over "{rule.name}" on {format_dates(days_over_cap)}{others_text}; '
            f"the most is {rule.at_once}.",
            is_exceeded=True,
        )
    else:
        max_count = max(len(ledger.by_day[day]) for day in days)
        yield LimitStatus(
            f'Within "{rule.name}": {max_count} on leave at once, of at most {rule.at_once}.',
            is_exceeded=False,
        )


def _check_allowance(
    ledger: LeaveLedger, person: Person, days: list[date]
) -> Iterator[LimitStatus]:
    rule = ledger.rule
    for year in dict.fromkeys(map(rule.get_leave_year, days)):
        if (allowed := ledger.compute_allowance(person, year)) is None:
            continue
        used = ledger.count_used_days(person.name, year)
        year_text = year[0].year if rule.year_starts == "01-01" else f"the year from {year[0]}"
        yield LimitStatus(
            f'{"Over" if used > allowed else "Within"} "{rule.name}": with this, {person.name} has '
            f"{used:g} of {format_count(allowed, 'day')} in {year_text}, "
            f"{round(abs(allowed - used), 2):g} {'too many' if used > allowed else 'left'}.",
            is_exceeded=used > allowed,
        )
