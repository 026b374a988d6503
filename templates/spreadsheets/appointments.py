"""The appointment grid as a sheet: a row for each day and scanner, and a column for each slot."""

from datetime import date, time
from itertools import cycle, product

from radshift.model.problem import Problem, get_mri_settings
from radshift.model.schedule import Schedule
from radshift.templates.spreadsheets.formats import (
    HEADER_ROW,
    CellStyle,
    ExcelWorkbook,
    compute_column_width,
)

_FILL_COLOURS = (
    "#D5E8F7",
    "#DDF0DA",
    "#FCEFD2",
    "#EBDFF5",
    "#FADDD8",
    "#D6F0EE",
    "#F7DFEC",
    "#E9E7D3",
)
_CLOSED_STYLE: CellStyle = {"bg_color": "#F2F2F2", "font_color": "#5D6672", "italic": True}


def add_appointment_grid(
    workbook: ExcelWorkbook, problem: Problem, schedule: Schedule, title: str
) -> None:
    """Add the sheet, which is locked."""
    mri = get_mri_settings(problem)
    filled = {slot[:3]: slot.category for slot in schedule.grid}
    fills = dict(zip(mri.categories_by_name, cycle(_FILL_COLOURS)))

    def format_slot(day: date, scanner: str, at: time) -> tuple[str, CellStyle]:
        if category := filled.get((day, scanner, at)):
            return category, {"bg_color": fills.get(category, "#FFFFFF")}
        return (
            ("Closed", _CLOSED_STYLE)
            if mri.is_closed(problem.horizon, scanner, day, at)
            else ("", {})
        )

    header = ["Date", "Scanner", *(f"{at:%H:%M}" for at in mri.slot_times)]
    sheet = workbook.add_titled_sheet("Appointment grid", title, header, locked=True)
    for row, (day, scanner) in enumerate(product(schedule.days, mri.scanners), HEADER_ROW + 1):
        workbook.write_cell(sheet, row, 0, day, {"num_format": "ddd mmm d"})
        workbook.write_cell(sheet, row, 1, scanner.name, {"bold": True})
        for column, at in enumerate(mri.slot_times, 2):
            workbook.write_cell(sheet, row, column, *format_slot(day, scanner.name, at))
    sheet.set_column(0, 1 + len(mri.slot_times), compute_column_width(mri.categories_by_name, 20))
    sheet.freeze_panes(HEADER_ROW + 1, 2)
    sheet.fit_to_pages(1, 0)
