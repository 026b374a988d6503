"""Detects a list with a row per assignment, under a header, a legend, or neither."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, time, timedelta
from functools import lru_cache, partial

from radshift.config.errors import quote_text
from radshift.config.importers import pairs
from radshift.config.importers.day_labels import parse_day_label, parse_month_label
from radshift.config.importers.days import EMPTY_DATE_MESSAGE, DayCell, find_titles, read_days
from radshift.config.importers.entries import (
    Hours,
    ImportContext,
    LayoutCandidate,
    ScheduleEntry,
    SourceCell,
)
from radshift.config.importers.evidence import WEIGHTS, score_as_people
from radshift.config.importers.sheet_annotations import is_note_heading, is_numeric, parse_half_day
from radshift.config.io import limits
from radshift.config.io.calendar_words import match_weekdays, parse_weekday
from radshift.config.io.headers import has_header, is_header
from radshift.config.io.sheet import Sheet
from radshift.config.io.table import MAX_HEADER_SEARCH_ROWS, Column, Row, Table, find_header_row
from radshift.config.io.values import parse_time
from radshift.config.io.words import build_key_set, normalize_key
from radshift.model.department.calendar import list_days

COLUMNS = ("Date", "Duty", "Name")
# These may also head a duty in a grid, so they count only if the cells below bear them out.
_AMBIGUOUS_HEADERS = {
    "Date": build_key_set("start date,start,from,day,work date,datum,fecha,data,dato"),
    "Duty": build_key_set(
        "assignment name,task abbreviation,shift type,service,rotation,role,position,activity,job,"
        "location,site,subject,dienst,schicht,garde,poste,turno,guardia,tarefa"
    ),
    "Name": build_key_set(
        "resident,attending,consultant,clinician,assignee,assigned to,who,user,worker,nom,nombre,"
        "nome,naam,navn,namn,mitarbeiter,arzt,medecin,medico"
    ),
}
_EVENT_HEADERS = build_key_set("event,subject,summary,title")
_EVENT_DETAILS = build_key_set(
    "all day,all day event,start,end,start time,end time,end date,time,hours,duration,uid,id,"
    "description,location,private,status,notes,note,categories,reminder"
)
_LEGEND = re.compile(r"(?i)fields? (\d{1,3})(?: ?- ?\d+)? ?: ?(.*)")


def detect_layouts(sheet: Sheet, context: ImportContext) -> list[LayoutCandidate]:
    """Return the long list as the only candidate layout, if `sheet` is one."""
    if table := _find_table_by_header(sheet, context):
        return [LayoutCandidate("list", "a long list", partial(_read_entries, table, context))]
    if table := _find_table_by_legend(sheet, context):
        return [
            LayoutCandidate(
                "list", "a long list under a legend", partial(_read_entries, table, context)
            )
        ]
    return _detect_event_list(sheet, context) or _detect_name_list(sheet, context)


def _detect_name_list(sheet: Sheet, context: ImportContext) -> list[LayoutCandidate]:
    """Return the layout of a list with a date and a name, whose one duty is the `subject`."""
    header_index = find_header_row(sheet, ("Date", "Name"))
    cells = sheet.rows[header_index]
    text_columns = [
        n
        for n, text in enumerate(cells)
        if not (is_header(text, "Date") or is_header(text, "Day") or is_header(text, "Email"))
        if not is_note_heading(text)
        and not is_numeric(_sample_column(sheet, header_index, n) or ["0"])
    ]
    has_only_names = len(text_columns) == 1 and is_header(cells[text_columns[0]], "Name")
    if not (has_only_names and has_header(cells, "Date")):
        return []
    if not (duty := context.mapping.get_sheet_mapping(sheet.title).subject):
        question = 'the column "Duty" is missing. Which duty do these people have?'
        raise pairs.build_subject_error(sheet, question, example="Call")
    table = Table(sheet, header_index, context.settings, context.issues)
    read = partial(_read_entries, table, context, SourceCell(duty, sheet))
    return [LayoutCandidate("one-duty", "a list of names for one duty", read)]


def _find_event_columns(header: list[str]) -> tuple[list[int], list[int]]:
    """Return the date columns in `header`, and the column of event titles if there is only one."""
    keys = list(enumerate(map(normalize_key, header)))
    dated = [n for n, key in keys if is_header(header[n], "Date") or key == "startdate"]
    titled = [n for n, key in keys if is_header(header[n], "Duty") or key in _EVENT_HEADERS]
    return dated, titled if len(titled) == 1 else []


def _detect_event_list(sheet: Sheet, context: ImportContext) -> list[LayoutCandidate]:
    """Return the candidate layouts of a list with a date and an event, and no column of names."""
    rows = enumerate(sheet.rows[:MAX_HEADER_SEARCH_ROWS])
    header_index = next((n for n, cells in rows if all(_find_event_columns(cells))), None)
    if header_index is None:
        return []
    cells = sheet.rows[header_index]
    keys, (dated, titled) = list(map(normalize_key, cells)), _find_event_columns(cells)
    is_chosen = context.settings.layout == "one-person"
    has_other_texts = any(
        key not in _EVENT_DETAILS and not is_header(cells[n], "Day") and not is_numeric(texts)
        for n, key in enumerate(keys)
        if n not in (*dated, *titled) and (texts := _sample_column(sheet, header_index, n))
    )
    is_calendar_export = keys[titled[0]] in _EVENT_HEADERS and len(_EVENT_DETAILS & set(keys)) > 1
    if has_header(cells, "Name") or (has_other_texts and not (is_chosen or is_calendar_export)):
        return []
    header = [
        "Date" if n == dated[0] else "Duty" if n in titled else t for n, t in enumerate(cells)
    ]
    table = _build_table(sheet, header_index, header, context)
    titles = dict.fromkeys(row.get_raw_text("Duty") for row in table.rows)

    def iterate_cells() -> Iterator[pairs.DatedCell]:
        return (pairs.DatedCell(e.day, e.duties, e.hours) for e in _read_entries(table, context))

    subject = pairs.find_calendar_subject(sheet, header_index)
    candidates = pairs.detect_layouts("a list of events", titles, iterate_cells, subject, context)
    is_named = context.mapping.get_sheet_mapping(sheet.title).subject or (
        is_chosen and score_as_people([subject.text], context) >= 0
    )
    if is_named or any(score_as_people(c.people, context) > WEIGHTS.min_score for c in candidates):
        return candidates
    raise pairs.build_subject_error(sheet, 'the column "Name" is missing. Whose schedule is it?')


def _build_table(
    sheet: Sheet, header_index: int, header: list[str], context: ImportContext
) -> Table:
    """Return the table that the sheet would be with this header in row `header_index`."""
    rows = [*sheet.rows[:header_index], header, *sheet.rows[header_index + 1 :]]
    return Table(replace(sheet, rows=rows), header_index, context.settings, context.issues)


def _sample_column(sheet: Sheet, header_index: int, column: int) -> set[str]:
    """Return the distinct texts of `column` in the 199 rows after `header_index`."""
    return {sheet.get_cell(row, column) for row in range(header_index + 1, header_index + 200)} - {
        ""
    }


def _find_table_by_header(sheet: Sheet, context: ImportContext) -> Table | None:
    """Return the table of `sheet` with Date, Duty and Name headers or synonyms, or None."""
    header_index = find_header_row(sheet, COLUMNS)
    if all(has_header(sheet.rows[header_index], column) for column in COLUMNS):
        return Table(sheet, header_index, context.settings, context.issues)
    for header_index, cells in enumerate(sheet.rows[:MAX_HEADER_SEARCH_ROWS]):
        header = list(cells)
        for column in (column for column in COLUMNS if not has_header(cells, column)):
            positions = (
                n
                for n, text in enumerate(cells)
                if normalize_key(text) in _AMBIGUOUS_HEADERS[column]
            )
            matches = [
                n
                for n in positions
                if _matches_column(column, _sample_column(sheet, header_index, n), context)
            ]
            if len(matches) == 1 or (matches and column == "Date"):
                header[matches[0]] = column
        if all(has_header(header, column) for column in COLUMNS):
            table = _build_table(sheet, header_index, header, context)
            duty, name = (table.find_columns(column) for column in COLUMNS[1:])
            if not name or _sample_column(sheet, header_index, duty[0]).isdisjoint(
                _sample_column(sheet, header_index, name[0])
            ):
                return table
    return None


def _matches_column(column: str, texts: set[str], context: ImportContext) -> bool:
    """Return whether `texts` are plausible values of `column`: "Date", "Duty" or "Name"."""
    if column == "Date":
        return (
            sum(bool((label := parse_day_label(text)) and label.first) for text in texts)
            > len(texts) / 2
        )
    likeness = score_as_people(texts, context)
    return likeness >= 0 if column == "Name" else likeness < 0.4


def _find_table_by_legend(sheet: Sheet, context: ImportContext) -> Table | None:
    """Return the table under an Amion legend ("Field 1 - 3: Staff name, unique ID"), or None."""
    fields, header_index = {}, 0
    for number, cells in enumerate(sheet.rows[:MAX_HEADER_SEARCH_ROWS]):
        if match := _LEGEND.fullmatch(", ".join(filter(None, cells))):
            header_index, first = number, int(match[1]) - 1
            names = re.sub(r" ?\([^()]*\)", "", match[2]).split(", ")
            if re.match("(?i)date and time", names[0]):
                names = ["Date", "Start", "End"]
            elif re.match("(?i)date", names[0]):
                names[0] = "Date"
            for n, name in enumerate(names):
                fields[first + n] = "Duty" if normalize_key(name) == "assignmentname" else name
    # Remarks may follow the legend. They have no cell for the date.
    dated = next((n for n, name in fields.items() if name == "Date"), None)
    if dated is None or not all(has_header(list(fields.values()), column) for column in COLUMNS):
        return None
    while header_index + 1 < len(sheet.rows) and not any(sheet.rows[header_index + 1][2:]):
        header_index += 1
    firsts = {min(n for n in fields if is_header(fields[n], c)) for c in ("Date", "Duty")}
    width = max(map(len, sheet.rows))
    header = [fields.get(n, "") for n in range(width)]
    duplicates = [
        n for n, text in enumerate(header) if n not in firsts and text in ("Date", "Duty")
    ]
    return _build_table(
        sheet, header_index, ["" if n in duplicates else t for n, t in enumerate(header)], context
    )


def detect_layouts_by_content(
    sheet: Sheet, context: ImportContext, header: int | None = None
) -> list[LayoutCandidate]:
    """Return both candidate layouts for rows of a date and two texts, without known headers."""
    start = 0 if header is None else header + 1
    header_index = next(n for n in range(start, len(sheet.rows)) if any(sheet.rows[n]))
    columns = [
        _sample_column(sheet, header_index - 1, n) for n in range(len(sheet.rows[header_index]))
    ]
    dated = [
        n for n, texts in enumerate(columns) if texts and _matches_column("Date", texts, context)
    ]
    text_columns = [
        n
        for n, texts in enumerate(columns)
        if n not in dated and not is_numeric(texts) and not all(map(match_weekdays, texts))
    ]
    if (
        len(dated) != 1
        or len(text_columns) != 2
        or not parse_day_label(sheet.get_cell(header_index, dated[0]))
    ):
        return []
    if not columns[text_columns[0]].isdisjoint(columns[text_columns[1]]):
        return []

    scores = sorted(score_as_people(columns[n], context) for n in text_columns)
    if header is not None and not scores[0] < -WEIGHTS.min_score < WEIGHTS.min_score < scores[1]:
        return []  # two duties with people of their own
    if header is not None and not any(map(any, sheet.rows[header_index + 1 :])):
        return []  # one row is too little to go by

    def read(name: int, duty: int) -> Iterator[ScheduleEntry]:
        rows = [row for row in range(header_index, len(sheet.rows)) if any(sheet.rows[row])]
        cells = [DayCell(SourceCell.from_sheet(sheet, row, dated[0])) for row in rows]
        for row, days in zip(rows, read_days(cells, context, is_ordered=False), strict=True):
            duties, people = (SourceCell.from_sheet(sheet, row, n) for n in (duty, name))
            yield from (ScheduleEntry(day, duties, people, is_list_item=True) for day in days)

    a, b = text_columns
    description = "a long list without known headers"
    return [
        LayoutCandidate("name-then-duty", description, partial(read, a, b), columns[a], columns[b]),
        LayoutCandidate("duty-then-name", description, partial(read, b, a), columns[b], columns[a]),
    ]


def _get_source_cell(row: Row, column: str) -> SourceCell:
    return SourceCell(
        row.get_raw_text(column), row.table.sheet, row.row_index, row.find_column(column)
    )


def _iterate_assignment_rows(table: Table) -> Iterator[Row]:
    """Yield the rows of `table`, skipping month titles."""
    for row in table.rows:
        text, *other_texts = set(table.sheet.rows[row.row_index]) - {""}
        if other_texts or parse_day_label(text) or not parse_month_label(text):
            yield row


def _read_column_days(table: Table, column: str, context: ImportContext) -> dict[str, list[date]]:
    """Return the days that each distinct text in `column` of `table` denotes."""
    cells: dict[str, DayCell] = {}
    titles = find_titles(table.sheet.rows[: table.header_index])
    for row in _iterate_assignment_rows(table):
        if (text := row.get_raw_text(column)) and text not in cells:
            cells[text] = DayCell(
                _get_source_cell(row, column), match_weekdays(row.get_text("Day")), titles
            )
            titles = ()
    return dict(zip(cells, read_days(list(cells.values()), context, is_ordered=False), strict=True))


def _read_entries(
    table: Table, context: ImportContext, duty: SourceCell | None = None
) -> Iterator[ScheduleEntry]:
    """Yield each row's entries, all with `duty` if given. An empty date repeats the one above."""
    firsts = _read_column_days(table, "Date", context)
    ends = [
        n
        for n, text in enumerate(table.headers)
        if is_header(text, "To") or normalize_key(text) == "end"
    ]
    ranged = len(ends) == 1 and _matches_column(
        "Date", _sample_column(table.sheet, table.header_index, ends[0]), context
    )
    lasts = _read_column_days(table, "To", context) if ranged else {}
    halves = [n for n in range(len(table.headers)) if _is_half_day_column(table, n)]
    grouped = next((c for c in COLUMNS[1:] if _is_grouped_by(table, c, context)), "")
    start_columns: list[Column] = [*table.find_columns("Start"), "Date"]
    end_columns = table.find_columns("End")
    cell: dict[str, SourceCell] = {}
    days = None
    for row in _iterate_assignment_rows(table):
        cell |= {
            c: _get_source_cell(row, c) for c in COLUMNS[1:] if c != grouped or row.get_raw_text(c)
        }
        cell["Duty"] = duty or cell["Duty"]
        if grouped and sum(bool(row.get_raw_text(column)) for column in COLUMNS) == bool(
            row.get_raw_text(grouped)
        ):
            continue  # the group's heading
        days = firsts.get(row.get_raw_text("Date"), days)
        if days is None:
            row.add_issue("Date", EMPTY_DATE_MESSAGE)
        if not days:
            continue
        if parse_weekday(row.get_text("Day")) not in (None, days[0].weekday()):
            message = f"{days[0]} is a {days[0]:%A}, not {row.get_text('Day')}: mend one of them"
            row.add_issue("Day", message)
        if cell["Name"].text and not cell["Duty"].text:
            row.add_issue("Duty", "Duty is empty: fill it in, or delete the row")
        start, end = _find_first_time(row, start_columns), _find_first_time(row, end_columns)
        hours = None if start is None or end is None else (start, end)
        half = row.get_text(halves[0]) if halves else ""
        cells, email = (cell["Duty"], cell["Name"]), row.get_text("Email")
        last = lasts.get(row.get_raw_text("To")) if lasts else None
        for day in _expand_date_range(row, days[0], last[0], hours) if last else days:
            yield ScheduleEntry(day, *cells, True, half, hours, email)


def _is_grouped_by(table: Table, column: str, context: ImportContext) -> bool:
    """Return whether `column` precedes the dates and has each value once, above its rows."""
    cells = (_get_source_cell(row, column) for row in table.rows)
    first = next(cells, None)
    if not (first and first.text and (first.column or 0) < (table.find_column("Date") or 0)):
        return False
    texts = [first.text, *(cell.text for cell in cells if cell.text)]
    if is_grouped := len(set(texts)) == len(texts) <= len(table.rows) / 2:
        context.issues.add_note(first.location, f"an empty {column} is read as the one above it")
    return is_grouped


def _is_half_day_column(table: Table, column: int) -> bool:
    texts = _sample_column(table.sheet, table.header_index, column)
    return (
        len(texts) > 1 and all(map(parse_half_day, texts)) and column != table.find_column("Duty")
    )


def _expand_date_range(row: Row, first: date, last: date, hours: Hours | None) -> list[date]:
    """Return the days from `first` to `last`, without `last` if `hours` only end on it."""
    if hours and hours[1] <= hours[0] and last > first:
        last -= timedelta(1)
    if 0 <= (last - first).days < limits.MAX_RANGE_DAYS:
        return list_days(first, last)
    row.add_issue(
        "To", f"{quote_text(row.get_text('To'))} is before its start or far after it: mend it"
    )
    return []


def _find_first_time(row: Row, columns: Sequence[Column]) -> time | None:
    return next(
        (
            parsed_time
            for column in columns
            if (parsed_time := _parse_cell_time(row.get_text(column))) is not None
        ),
        None,
    )


@lru_cache(maxsize=10_000)
def _parse_cell_time(text: str) -> time | None:
    """Return the time of day in a cell that holds one, alone or after a date."""
    after_date = re.search(r"(?i)\d[ t](\d\d?:\d\d)(?::\d\d)?( ?[ap]m)?$", text)
    try:
        return parse_time(after_date[1] + (after_date[2] or "") if after_date else text)
    except ValueError:
        return None
