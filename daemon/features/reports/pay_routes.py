"""The pay export: what each person worked on a range of days, as a page, CSV and xlsx."""

from datetime import date

from flask import abort, render_template, request
from werkzeug import Response

from radshift.daemon.features.reports.link_routes import XLSX_MIME_TYPE
from radshift.daemon.features.reports.pay import compute_pay
from radshift.daemon.web.desk.blueprint import Route, begin_visitor_read
from radshift.daemon.web.desk.month_paging import Month
from radshift.daemon.web.desk.worker import run_in_worker
from radshift.model.reporting.pay import PayReport
from radshift.templates.spreadsheets import pay as sheets


@run_in_worker
def show_pay() -> str:
    pay = _load_requested_pay()
    rows, compensation = sheets.build_total_rows(pay), sheets.build_compensation_rows(pay)
    return render_template("pay.html", pay=pay, rows=rows, compensation=compensation)


@run_in_worker
def download_pay(suffix: str) -> Response:
    pay = _load_requested_pay()
    if suffix == "csv":
        response = Response(sheets.build_pay_csv(pay), mimetype="text/csv")
    else:
        response = Response(sheets.build_pay_workbook(pay), mimetype=XLSX_MIME_TYPE)
    name = f"pay-{pay.first}-to-{pay.last}.{suffix}"
    response.headers.set("Content-Disposition", "attachment", filename=name)
    return response


def _load_requested_pay() -> PayReport:
    """Return the pay for the query parameters `from` and `to`, by default for this month."""
    with begin_visitor_read() as (uow, _):
        first = _parse_day_parameter("from", Month.from_day(uow.today).first)
        last = _parse_day_parameter("to", Month.from_day(first).last)
        if last < first:
            abort(400, "The last day is before the first.")
        return compute_pay(uow, first, last)


def _parse_day_parameter(name: str, default: date) -> date:
    try:
        day = date.fromisoformat(request.args.get(name) or str(default))
    except ValueError:
        abort(400, f'"{name}" is no date. Write it as 2027-01-31.')
    if not 1970 <= day.year < 2200:
        abort(400, f'"{name}" is too far off. Check the year.')
    return day


DESK_ROUTES = (
    Route("/pay", show_pay),
    Route("/pay.<any(csv, xlsx):suffix>", download_pay),
)
