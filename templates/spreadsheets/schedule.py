"""The schedule as a workbook whose first sheet a chief can edit and load again."""

from collections.abc import Mapping
from typing import Any

from radshift.model.problem import Problem
from radshift.model.schedule import Schedule
from radshift.templates.cells import Cell, Highlight, ScheduleGrid
from radshift.templates.formatting.values import format_period
from radshift.templates.spreadsheets.appointments import add_appointment_grid
from radshift.templates.spreadsheets.formats import (
    HEADER_ROW,
    CellStyle,
    ExcelWorkbook,
    compute_column_width,
)

_CELL_STYLE = {"text_wrap": True, "valign": "top", "border": 1, "border_color": "#D9D9D9"}
_HIGHLIGHT_STYLES: dict[str, CellStyle] = {
    "gap": {"bg_color": "#FDEBE8", "font_color": "#B0261E", "bold": True},
    "out": {"bg_color": "#FCEFD2", "font_color": "#80500A"},
    "unable": {"bg_color": "#FCEFD2", "font_color": "#80500A", "font_strikeout": True},
    "away": {"bg_color": "#F2F2F2", "font_color": "#5D6672", "italic": True},
}


def build_schedule_workbook(problem: Problem, schedule: Schedule, *, edition: str = "") -> bytes:
    """Return an xlsx file with an editable sheet by person, and locked ones to read."""
    grid = ScheduleGrid(problem, schedule, changes=())
    workbook, days = ExcelWorkbook(), schedule.days
    period = format_period(schedule.start, schedule.end)
    title = ", ".join(filter(None, [problem.department.name, period, edition]))

    # Every date has a column, so that the period reads back whole.
    people = workbook.add_titled_sheet("Schedule", title, ["Name", *days], locked=False)
    lines = {name: grid.get_person_row(name, days) for name in grid.names}
    _write_rows(
        workbook, people, lines, len(days), excluded_highlight="part"
    )  # hours would read back as duties

    duties = workbook.add_titled_sheet("By duty", title, ["Duty", *days], locked=True)
    lines = {duty: grid.get_duty_row(duty, days) for duty in grid.duties}
    _write_rows(workbook, duties, lines, len(days), excluded_highlight="unable")

    if problem.department.mri and schedule.grid:
        add_appointment_grid(workbook, problem, schedule, title)

    choices = workbook.add_table(
        "Choices", [["Duty"], *([duty] for duty in problem.department.duties_by_name)]
    )
    choices.hide()
    if grid.names and problem.department.duties:
        source = f"=Choices!$A$2:$A${len(problem.department.duties) + 1}"
        cells = HEADER_ROW + 1, 1, HEADER_ROW + len(grid.names), len(days)
        # A list to pick from, which still lets two duties be typed.
        people.data_validation(*cells, {"validate": "list", "source": source, "show_error": False})
    return workbook.close()


def _write_rows(
    workbook: ExcelWorkbook,
    sheet: Any,
    lines: Mapping[str, list[Cell]],
    day_count: int,
    excluded_highlight: Highlight,
) -> None:
    """Write a row for each of `lines`, omitting the entries with `excluded_highlight`."""
    written: set[str] = set()
    for row, (label, line) in enumerate(lines.items(), HEADER_ROW + 1):
        workbook.write_cell(sheet, row, 0, label, _CELL_STYLE | {"bold": True})
        for column, cell in enumerate(line, 1):
            texts, style = _format_cell(
                tuple(entry for entry in cell if entry.highlight != excluded_highlight)
            )
            written.update(texts)
            workbook.write_cell(sheet, row, column, "\n".join(texts), style)
    sheet.set_column(0, 0, compute_column_width(lines, 40))
    sheet.set_column(1, day_count, compute_column_width(written, 30))
    sheet.freeze_panes(HEADER_ROW + 1, 1)
    sheet.repeat_columns(0)
    sheet.fit_to_pages(-(-day_count // 7), 0)


def _format_cell(cell: Cell) -> tuple[list[str], CellStyle]:
    """Return a cell's lines and style. Duties taken away are left out, or they would read back."""
    texts = [text for text, highlight in cell if highlight in ("", "unable", "gap", "part")]
    highlights = {highlight for _, highlight in cell}
    highlight = next((highlight for highlight in _HIGHLIGHT_STYLES if highlight in highlights), "")
    if not texts and highlight in ("out", "away"):
        texts = [highlight.title()]
    return texts, {**_CELL_STYLE, **_HIGHLIGHT_STYLES.get(highlight, {})}
