"""The pay export as CSV and xlsx."""

from collections.abc import Sequence

from radshift.model.reporting.compensation import Compensation
from radshift.model.reporting.pay import PayLine, PayReport
from radshift.templates.cells import get_collation_key
from radshift.templates.spreadsheets.formats import CellValue, ExcelWorkbook, encode_csv

TOTAL_COLUMNS = (
    "Duties",
    "Hours",
    "Nights",
    "Weekends",
    "Weekend days",
    "Holidays",
    "Backup activations",
    "Extra duties",
    "Calls",
    "Standby duties",
    "Standby hours",
    "Assumed hours",
)
COMPENSATION_COLUMNS = (
    "Revenue",
    "Estimated revenue",
    "Personal share",
    "Pool share",
    "Compensation",
)
LINE_COLUMNS = (
    *("Date", "Name", "Duty", "Start", "End", "Hours"),
    *("Night", "Weekend", "Holiday", "Backup activation", "Extra", "Status"),
    *("Call", "Standby hours", "Assumed"),
)
# Payroll imports read the columns by index, so From and To keep theirs and new columns follow.
_DATES_INDEX = 9


def build_total_rows(pay: PayReport) -> list[Sequence[CellValue]]:
    """Return a header, and a row of sums for each person."""
    totals = pay.compute_totals()
    rows: list[Sequence[CellValue]] = [["Name", *TOTAL_COLUMNS]]
    for name in sorted(totals, key=get_collation_key):
        rows.append([name, *_round_values(totals[name])])
    return rows


def build_compensation_rows(pay: PayReport) -> list[Sequence[CellValue]]:
    """Return a header and the people of `build_total_rows`, or nothing without compensation."""
    if pay.compensation is None:
        return []
    rows: list[Sequence[CellValue]] = [["Name", *COMPENSATION_COLUMNS]]
    for name in sorted(pay.compute_totals(), key=get_collation_key):
        compensation = pay.compensation.get(name, Compensation())
        amounts = (
            compensation.revenue,
            compensation.estimated_revenue,
            compensation.personal,
            compensation.pooled,
            compensation.total,
        )
        rows.append([name, *_round_values(amounts)])
    return rows


def build_pay_csv(pay: PayReport) -> bytes:
    return encode_csv(_build_export_rows(pay))


def build_pay_workbook(pay: PayReport) -> bytes:
    """Return the sums, and on a second sheet each duty that went into them."""
    workbook = ExcelWorkbook()
    workbook.add_table("Pay", _build_export_rows(pay))
    workbook.add_table(
        "Duties", [LINE_COLUMNS, *(_build_line_row(pay, line) for line in pay.lines)]
    )
    return workbook.close()


def _round_values(values: Sequence[float]) -> list[float]:
    return [round(value, 2) for value in values]


def _build_export_rows(pay: PayReport) -> list[Sequence[CellValue]]:
    rows, compensation = [list(row) for row in build_total_rows(pay)], build_compensation_rows(pay)
    for index, row in enumerate(rows):
        row[_DATES_INDEX:_DATES_INDEX] = (pay.first, pay.last) if index else ("From", "To")
        row += compensation[index][1:] if compensation else ()
    return list(rows)


def _build_line_row(pay: PayReport, line: PayLine) -> Sequence[CellValue]:
    day, duty, name = line.assignment
    times: list[CellValue] = [at.astimezone(pay.department.zone) for at in line.interval or ()]
    flags = line.is_night, bool(line.weekend), line.is_holiday, line.is_activation, line.is_extra
    hours = None if line.hours is None else round(line.hours, 2)
    work_hours, standby_hours = (0, hours) if line.is_standby else (hours, 0)
    status = "worked" if line.is_final else "to come"
    return [
        *(day, name, duty, *(times or (None, None)), work_hours, *map(int, flags), status),
        *(int(line.is_call), standby_hours, int(line.is_assumed)),
    ]
