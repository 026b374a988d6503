"""The hours of a published period against the limits, for chiefs."""

from datetime import date

from radshift.daemon.core.problem_loader import load_change_problem
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.model.department.calendar import DAY
from radshift.model.reporting.duty_hours import DutyHours, compute_duty_hours
from radshift.model.rules.base import Rule
from radshift.storage.tables import PeriodRow
from radshift.templates.html.pages.hours import render_hours_page


def has_limits_on_hours(uow: UnitOfWork) -> bool:
    """Return whether the department has a rule on working hours or rest time."""
    return any(rule.is_clock_based for rule in uow.config.department.get_rules(Rule))


def compute_period_hours(uow: UnitOfWork, period: PeriodRow) -> DutyHours:
    """Return the current duty hours of `period`, taking its adjacent periods into account."""
    problem = load_change_problem(uow, period.start, period.end)
    return compute_duty_hours(problem, problem.repair.published)


def render_period_hours_page(uow: UnitOfWork, period: PeriodRow) -> str:
    """Return the HTML of the hours of `period`, with links to its CSV and adjacent periods."""
    links = {"CSV": f"hours.csv?day={period.start}"}
    if earlier := uow.records.list_periods(date.min, period.start - DAY):
        links["Earlier"] = f"hours?day={earlier[-1].start}"
    if later := uow.records.list_periods(period.end + DAY):
        links["Later"] = f"hours?day={later[0].start}"
    return render_hours_page(uow.department, compute_period_hours(uow, period), links)
