"""Reads a schedule as its mapping says. Layout detectors propose the keys that it leaves unset."""

from collections.abc import Iterator
from itertools import chain, islice

from radshift.config.errors import InvalidInputError, ValidationIssues
from radshift.config.importers import calendars, dates_across, dates_down, events, long_lists
from radshift.config.importers.column_roles import IGNORED_BY_MAPPING, apply_roles, get_column_key
from radshift.config.importers.day_rows import find_day_rows
from radshift.config.importers.days import UndatedSheetError
from radshift.config.importers.entries import ImportContext, LayoutCandidate, ScheduleEntry
from radshift.config.importers.evidence import WEIGHTS, score_known_names, score_layout
from radshift.config.importers.mapping import build_sheet_patch
from radshift.config.importers.questions import (
    OpenQuestionsError,
    Option,
    Question,
    format_examples,
)
from radshift.config.importers.remarks import strip_remarks
from radshift.config.importers.sheet_merging import merge_sheets
from radshift.config.importers.side_by_side import stack_months
from radshift.config.importers.tasks import TaskClassifier, split_tasks
from radshift.config.io import limits
from radshift.config.io.files import read_sheets
from radshift.config.io.headers import has_header
from radshift.config.io.settings import FileSettings
from radshift.config.io.sheet import Sheet
from radshift.config.io.table import MAX_HEADER_SEARCH_ROWS, Table, find_header_row
from radshift.config.io.words import normalize_key

_UNKNOWN_LAYOUT_MESSAGE = (
    "is in no layout that radshift reads. It looked for a long list (Date, Duty, Name), a grid "
    "with the days across or down, a week calendar with a name and a duty under each date, a wall "
    'calendar with lines such as "Call: Ann Lee" or with names under a title such as "Call 2027", '
    "and a calendar file (.ics). For a list with other headers, give --mapping a file such as "
    'columns = { A = "date", B = "name", C = "duty" }'
)


def read_entries(file: str, data: bytes, context: ImportContext) -> tuple[list[ScheduleEntry], str]:
    """Return the schedule entries in `data`, without remarks, and a description of the layout.

    Add what is detected to `context.mapping`, and what is ambiguous to `context.questions`.
    """
    context.mapping = context.mapping.restrict_to_file(data)
    settings = context.mapping.override_settings(context.settings).resolve_dates(data)
    context.settings = settings.model_copy(
        update={"layout": context.mapping.layout or settings.layout}
    )
    if events.is_calendar_file(data):
        candidates = events.detect_layouts(file, data, context)
        candidate = _select_layout(Sheet(file, "", []), candidates, context)
        entries, layout = _read_bounded(file, candidate), candidate.description
    else:
        context.sheets = read_sheets(file, data, context.settings)
        entries, layout = _read_sheets(file, context)
    return list(strip_remarks(entries, context)), layout


def _read_sheets(file: str, context: ImportContext) -> tuple[list[ScheduleEntry], str]:
    """Read all sheets in `context` that hold a schedule and are not ignored."""
    entries_by_title: dict[str, list[ScheduleEntry]] = {}
    layouts, undated, settings = [], None, context.settings
    sheets = _select_sheets(context)
    for sheet in sheets:
        layout = context.mapping.get_sheet_mapping(sheet.title).layout or settings.layout
        context.settings = settings.model_copy(update={"layout": layout})
        try:
            if candidate := _detect_sheet(sheet, context):
                entries = _add_duty_prefix(_read_bounded(file, candidate), sheet, context)
                entries_by_title[sheet.title] = entries
                context.last_day = max((entry.day for entry in entries), default=None)
                layouts.append(candidate.description)
                continue
        except (UndatedSheetError, OpenQuestionsError) as error:
            undated = undated or error
        reason = "is passed over, as no dated schedule was found on it"
        context.issues.add_note(sheet.name, reason)
        context.ignore_cells(sheet, f"the sheet {reason}", range(len(sheet.rows)))
    if not entries_by_title:
        raise undated or _build_unknown_layout_error(file, (sheets or context.sheets)[0], context)
    sheet_suffix = f", on {len(entries_by_title)} sheets" if len(entries_by_title) > 1 else ""
    description = " and ".join(dict.fromkeys(layouts)) + sheet_suffix
    return merge_sheets(file, entries_by_title, context), description


def _select_sheets(context: ImportContext) -> list[Sheet]:
    """Return the sheets to read, and record in `context` why the others are ignored."""
    ignore = {s.title: context.mapping.get_sheet_mapping(s.title).ignore for s in context.sheets}
    named = [
        sheet.title
        for sheet in context.sheets
        if normalize_key(sheet.title) == "schedule" and not (sheet.is_hidden or ignore[sheet.title])
    ]
    for sheet in context.sheets:
        if ignore[sheet.title]:
            reason = IGNORED_BY_MAPPING
        elif ignore[sheet.title] is None and sheet.is_hidden:
            reason = "it is hidden"
        elif ignore[sheet.title] is None and named and sheet.title not in named:
            reason = 'another sheet is named "Schedule"'
        else:
            continue
        context.ignored_sheets[sheet.title] = reason
        context.issues.add_note(sheet.name, f"is not read, as {reason}")
    return [sheet for sheet in context.sheets if sheet.title not in context.ignored_sheets]


def _detect_sheet(sheet: Sheet, context: ImportContext) -> LayoutCandidate | None:
    """Return the layout of `sheet` under the mapping in `context`, or None if it has none."""
    mapping = context.mapping.get_sheet_mapping(sheet.title)
    if not (candidates := _detect_layouts(apply_roles(sheet, mapping, context), context)):
        return None
    candidate = _select_layout(sheet, candidates, context)
    if not candidate.label_columns or "duty" in mapping.columns.values():
        return candidate
    columns = {get_column_key(sheet, column): "duty" for column in candidate.label_columns}
    context.mapping = context.mapping.apply_patch(build_sheet_patch(sheet.title, columns=columns))
    return _detect_sheet(sheet, context)


def _add_duty_prefix(
    entries: list[ScheduleEntry], sheet: Sheet, context: ImportContext
) -> list[ScheduleEntry]:
    """Return `entries` with the `duty_prefix` of `sheet` before each task that is a duty."""
    if not (prefix := context.mapping.get_sheet_mapping(sheet.title).duty_prefix):
        return entries
    classifier = TaskClassifier(entries, context.settings, context.mapping.tasks)
    texts = {
        text: "; ".join(
            t if classifier.classify_task(t) else f"{prefix} {t}" for t in split_tasks(entry)
        )
        for text, entry in {entry.duties.text: entry for entry in entries}.items()
    }
    return [e._replace(duties=e.duties._replace(text=texts[e.duties.text])) for e in entries]


def is_schedule(sheet: Sheet, settings: FileSettings) -> bool:
    """Return whether `sheet` has a schedule layout whose days can be dated under `settings`.

    A sheet with ambiguous or invalid dates counts. One with no date information does not.
    """
    context = ImportContext(settings.model_copy(update={"first_day": None}))
    try:
        if candidates := _detect_layouts(sheet, context):
            next(iter(candidates[0].read_entries()), None)
    except InvalidInputError as error:
        return not isinstance(error, UndatedSheetError | OpenQuestionsError)
    return bool(candidates)


def _detect_layouts(sheet: Sheet, context: ImportContext) -> list[LayoutCandidate]:
    """Return the candidate layouts of `sheet`: a long list, or by its most precise day labels."""
    if not any(map(any, sheet.rows[:MAX_HEADER_SEARCH_ROWS])):
        return []
    sheet = stack_months(sheet)
    candidate_lists = filter(None, _iterate_candidate_lists(sheet, context))
    first = next(candidate_lists, [])
    layout = context.settings.layout
    # A layout may be left from another file, so it never overrides the headers of a long list.
    if not layout or any(candidate.layout == "list" for candidate in first):
        return first
    matches = (cs for cs in chain([first], candidate_lists) if any(c.layout == layout for c in cs))
    return next(matches, first)


def _iterate_candidate_lists(
    sheet: Sheet, context: ImportContext
) -> Iterator[list[LayoutCandidate]]:
    """Yield each detector's candidates for `sheet`. The first that is not empty fits best."""
    yield long_lists.detect_layouts(sheet, context)
    across, down = find_day_rows(sheet, context), dates_down.find_day_column(sheet)
    if across and not (down and down.precision > across.precision):
        yield dates_across.detect_layouts(across, context)
        yield calendars.detect_layouts(across, context)
    elif down:
        yield long_lists.detect_layouts_by_content(sheet, context, down.header_index)
        yield dates_down.detect_layouts(down, context)
    else:
        yield long_lists.detect_layouts_by_content(sheet, context)


def _select_layout(
    sheet: Sheet, candidates: list[LayoutCandidate], context: ImportContext
) -> LayoutCandidate:
    """Return the candidate that the settings name, or else the best. Ask if that is unclear."""
    ranked = sorted(candidates, key=lambda candidate: -score_layout(candidate, context))
    options = {
        c.layout: Option(
            f"--layout {c.layout}: the people {format_examples(c.people)} and the duties "
            f"{format_examples(c.duties)}",
            build_sheet_patch(sheet.title, layout=c.layout),
        )
        for c in ranked
    }
    chosen = next(
        (
            candidate
            for candidate in ranked
            if candidate.layout == context.settings.layout
            # The setting outlives the file that it was made for, so known names overrule it.
            if score_known_names(candidate.people, context)
            >= score_known_names(candidate.duties, context)
        ),
        None,
    )
    best = chosen or ranked[0]
    if not chosen and len(ranked) > 1 and best.people and best.duties:
        margin = score_layout(best, context) - score_layout(ranked[1], context)
        if margin < WEIGHTS.clear_margin:
            text = "can be read in two ways. Which is right?"
            context.questions.append(Question(sheet.name, text, tuple(options.values())))
    context.mapping = context.mapping.apply_patch(options.pop(best.layout).patch)
    context.alternative_layouts += options.values()
    return best


def _read_bounded(file: str, candidate: LayoutCandidate) -> list[ScheduleEntry]:
    entries = list(islice(candidate.read_entries(), limits.MAX_ENTRIES + 1))
    limits.check_limit(file, len(entries), limits.MAX_ENTRIES, "entries", "split it")
    return entries


def _build_unknown_layout_error(
    file: str, sheet: Sheet, context: ImportContext
) -> InvalidInputError:
    """Return an error that lists the known layouts, and any column that a long list lacks."""
    issues = ValidationIssues()
    issues.add_error(file, _UNKNOWN_LAYOUT_MESSAGE)
    with issues.collect_errors():
        header = sheet.rows[find_header_row(sheet, long_lists.COLUMNS)]
        if sum(has_header(header, column) for column in long_lists.COLUMNS) == 2:
            Table.from_sheet(sheet, long_lists.COLUMNS, context.settings, issues)
    return InvalidInputError(*issues.errors)
