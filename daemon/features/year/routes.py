"""The desk's page of a whole year, which also prints on one sheet's width."""

from datetime import date

from flask import abort, render_template, request

from radshift.daemon.core.problem_loader import load_isolated_problem, load_period_problems
from radshift.daemon.features.reports.documents import count_work
from radshift.daemon.web.desk.blueprint import APPROVER_ROLES, Route, begin_visitor_read
from radshift.daemon.web.desk.worker import run_in_worker
from radshift.model.department.calendar import split_into_weeks
from radshift.model.reporting.workload import build_workload
from radshift.model.reporting.year import count_by_week
from radshift.templates.cells import get_collation_key

TOTAL_HEADINGS = ("Call", "Weekends", "Holidays")


def show_year() -> str:
    return _render_year_page()


@run_in_worker
def _render_year_page() -> str:
    with begin_visitor_read() as (uow, _):
        year = request.args.get("year", uow.today.year, type=int)
        if not 1970 <= year < 2200:
            abort(400, "That year is too far off.")
        first, last = date(year, 1, 1), date(year, 12, 31)
        weeks, periods = split_into_weeks(first, last), load_period_problems(uow, first, last)
        problem = load_isolated_problem(uow, first, last, None)
        workload = build_workload(
            problem.department, count_work(uow, uow.records.list_periods(first, last))
        )
    counts = count_by_week(problem, periods, weeks)
    return render_template(
        "year.html",
        year=year,
        weeks=weeks,
        published_days={day for period in periods for day in period.days},
        counts={name: counts[name] for name in sorted(counts, key=get_collation_key)},
        workload=workload,
        headings=[heading for heading in TOTAL_HEADINGS if heading in workload.headings],
    )


DESK_ROUTES = (Route("/year", show_year, APPROVER_ROLES),)
