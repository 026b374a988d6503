"""Checks that what was read looks like a roster, whatever its layout. A doubt is a question."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from datetime import date

from radshift.config.errors import quote_text
from radshift.config.importers.cell_roles import SheetRoles
from radshift.config.importers.column_roles import IGNORED_BY_MAPPING, get_column_key
from radshift.config.importers.day_labels import LabelPrecision, parse_day_label
from radshift.config.importers.duplicate_names import find_similar_names
from radshift.config.importers.entries import ImportContext
from radshift.config.importers.evidence import has_duty_word, is_duty_phrase
from radshift.config.importers.mapping import TaskKind, build_sheet_patch
from radshift.config.importers.questions import Option, Question, format_examples
from radshift.config.inference.history import History
from radshift.config.io.markers import is_leave
from radshift.config.io.names import build_name_key
from radshift.config.io.settings import FileSettings
from radshift.config.io.sheet import Sheet, format_column_letters
from radshift.config.io.words import build_key_set, normalize_key, split_words
from radshift.model.department.calendar import DAY

_NON_NAMES = build_key_set("yes,no,y,n,true,false,x,ja,nein,oui,non,nan,null,total,name,date")
_NON_NAME_PATTERN = re.compile(
    r"(?i)[\W\d_]+|.*\d[:.]\d\d.*|.*\d{4}.*|.*\d ?[ap]m?\b.*|.*(://|[:=#!]).*|(\S+ ){7,}.*"
)
_DATA_PATTERN = re.compile(r"(?i)yes|no|true|false|\d\d?:\d\d|\D{0,4}[\d -]{3,}\d{4}")
# Codes and words that mean leave or a day off in some rosters, and work in others.
_ABSENCE_CODES = build_key_set("al,sl,v,u,k,bh,ph,ml,toil")
_DAY_OFF_CODES = build_key_set("x,o,0,/,do,rd,wo,z,zero")
_ABSENCE_WORDS = build_key_set("off,vac,vacation,leave,sick,pto,absent,free,rest,recovery,request")
_WORK_PHRASE = re.compile(r"(?i)off.?site|sign.?off|cover|relief|backup|call|float|sick kids")
_NIGHT_WORDS = build_key_set("night,nights,overnight,noc,call,oncall,nacht,nuit,noche,garde")
_UNIT_HEADERS = build_key_set("unit,site,location,ward,department,hospital,facility,campus,area")
_TASK_LABELS: Mapping[TaskKind, str] = {
    "duty": "Work",
    "ignored": "A day off, or not part of the schedule",
    "leave": "Leave",
    "rest": "Rest after a duty",
    "restriction": "A restriction",
}
_MIN_PATTERN_COUNT = 5  # occurrences, below which a pattern may be chance
_PATTERN_SHARE = 0.9
_WEEKEND_SHARE = 0.6
_MAX_TEAM_RUN_DAYS = 28  # without a day off, for most of the people
_MAX_CODED_RUN_DAYS = 7  # the same, where the cells hold unknown codes
_MAX_PERSON_RUN_DAYS = 180  # without a day off, for anyone
_MAX_NAME_MENTIONS = 2  # of one person in unread cells, as in a tally and a phone list


def find_content_questions(
    history: History, roles: Mapping[str, SheetRoles], context: ImportContext
) -> list[Question]:
    """Return the open questions about the people in `history`, or else about its other content."""
    return list(_check_people(history, context)) or [
        *_check_similar_names(history, context),
        *_check_tasks(history, context),
        *(q for s in context.sheets for q in _check_unread(s, roles[s.title], history, context)),
    ]


def _is_unlike_name(name: str) -> bool:
    if "@" in name:
        return False
    label = parse_day_label(name)
    return bool(
        normalize_key(name) in _NON_NAMES
        or _NON_NAME_PATTERN.fullmatch(name.partition(" (")[0])
        or (label and label.precision is LabelPrecision.DATE)
        or sum(word.islower() for word in name.split()) > 3
        or is_leave(name, FileSettings())
        or is_duty_phrase(name)
    )


def _check_people(history: History, context: ImportContext) -> Iterator[Question]:
    """Ask about names that look like other data, or like lists of other names."""
    mapping = context.mapping
    decided = {build_name_key(name) for names in mapping.names.values() for name in names}
    names = [
        name
        for name in history.name_cells
        if build_name_key(name) not in decided and not context.is_person(name)
        if name not in history.outside_help
    ]
    duty_keys = set(map(normalize_key, history.duties))
    value_columns = {  # a grid's column of phone numbers or times, headed like a person
        name
        for name, duties in history.skills.items()
        if duties and all(map(_DATA_PATTERN.fullmatch, duties))
    }
    if len(value_columns) > len(history.people) / 2:
        value_columns = set()
    if invalid := [
        n
        for n in names
        if _is_unlike_name(n) or normalize_key(n) in duty_keys or n in value_columns
    ]:
        yield _build_non_name_question(invalid, history, context)
    for name in names:
        parts = re.split(r"[ -]+", name)
        if len(set(parts)) > 1 and history.people.issuperset(parts):
            options = (
                Option(f"Several: {format_examples(parts)}", {"names": {name: parts}}),
                Option("One person", {"names": {name: [name]}}),
            )
            text = f"is {quote_text(name)} one person, or several?"
            yield Question(history.name_cells[name].location, text, options)
    day_counts = Counter(name for name, _ in history.duties_by_person_day)
    single_use = [name for name in names if day_counts[name] == 1]
    if (
        len(single_use) > max(20, 0.7 * len(history.people))
        and "single_use" not in mapping.confirmed
    ):
        yield Question(
            history.file,
            f"{len(single_use)} names have one assignment each, such as "
            f"{format_examples(single_use)}. If they are not people, correct the mapping.",
            (Option("They are people", {"confirmed": {"single_use": True}}),),
        )


def _build_non_name_question(
    names: list[str], history: History, context: ImportContext
) -> Question:
    cell = history.name_cells[names[0]]
    options = [
        Option("Not people: ignore these texts", {"names": {name: [] for name in names}}),
        Option("They are people", {"names": {name: [name] for name in names}}),
    ]
    if len(names) == len(history.people):
        options = [*context.alternative_layouts, options[1]]
    elif cell.row is not None and cell.column is not None and not cell.sheet.origins:
        below = {
            cells[cell.column] for cells in cell.sheet.rows[cell.row :] if cells[cell.column :]
        }
        if len(below) > 2 and all(map(_is_unlike_name, below - {""})):
            key = get_column_key(cell.sheet, cell.column)
            patch = build_sheet_patch(cell.sheet.title, columns={key: "ignored"})
            options.insert(0, Option(f"Not people: ignore the column {quote_text(key)}", patch))
    if len(history.duties) == 1 and cell.column is not None and not cell.sheet.origins:
        columns = {get_column_key(cell.sheet, cell.column): "duty"}
        patch = build_sheet_patch(cell.sheet.title, layout="one-person", columns=columns)
        options.append(Option("Not people: the column lists one person's duties", patch))
    text = f"{format_examples(names)} would be read as people. Is that right?"
    return Question(cell.location, text, tuple(options))


def _check_similar_names(history: History, context: ImportContext) -> Iterator[Question]:
    """Ask about a probable typo or short form. Other similar names get a note."""
    days: dict[str, set[date]] = {name: set() for name in history.people}
    for name, day in (*history.duties_by_person_day, *history.leave):
        days[name].add(day)
    for name, similar_name, is_likely in find_similar_names(days, context.listed_names):
        if context.mapping.find_people(name) is not None:
            continue
        location = history.name_cells[name].location
        if is_likely:
            options = (
                Option("Two people", {"names": {name: [name]}}),
                Option(
                    f"One person, {quote_text(similar_name)}", {"names": {name: [similar_name]}}
                ),
            )
            is_rare = 3 * len(days[name]) <= len(days.get(similar_name, ()))
            options = options[::-1] if is_rare else options
            text = f"are {quote_text(name)} and {quote_text(similar_name)} two people, or one?"
            yield Question(location, text, options)
        else:
            text = (
                f"{quote_text(name)} is kept apart from {quote_text(similar_name)}. If they are "
                "one person, say so under [names] in the mapping"
            )
            context.issues.add_note(location, text)


def _check_tasks(history: History, context: ImportContext) -> Iterator[Question]:
    """Ask about each duty whose name or pattern suggests that it is not work."""
    decided = set(map(normalize_key, context.mapping.tasks))
    doubts: dict[tuple[str, TaskKind, str], list[str]] = defaultdict(list)
    for duty, kind, reason in _find_doubtful_duties(history):
        if normalize_key(duty) not in decided and duty in history.task_counts:
            doubts[duty.rstrip("0123456789 "), kind, reason].append(duty)  # "AL 1" with "AL 2"
    for (_, proposed, reason), duties in doubts.items():
        options = tuple(
            Option(_TASK_LABELS[kind], {"tasks": dict.fromkeys(duties, kind)})
            for kind in dict.fromkeys([proposed, *_TASK_LABELS])
        )
        yield Question(history.file, f"{format_examples(duties)} {reason}. What is it?", options)
    if not doubts and "no_days_off" not in context.mapping.confirmed:
        yield from _check_days_off(history, context)


def _check_days_off(history: History, context: ImportContext) -> Iterator[Question]:
    """Ask if people work on every day, which suggests that a task marks the days off."""
    day_counts = Counter(name for name, _ in history.duties_by_person_day)
    busy = sorted(name for name, count in day_counts.items() if count == len(history.days))
    is_team = len(busy) > max(len(day_counts) / 2, 2)
    counts = Counter(duty for _, duty, _ in history.assignments if not has_duty_word(duty))
    layouts = {context.mapping.get_sheet_mapping(sheet.title).layout for sheet in context.sheets}
    # In a grid with a line for each named person, an unknown code may stand for an empty cell.
    has_codes = (
        counts
        and layouts & {"person-rows", "person-columns"}
        and not re.search(r"\d", "".join(busy))
    )
    team_days = _MAX_CODED_RUN_DAYS if has_codes else _MAX_TEAM_RUN_DAYS
    if busy and len(history.days) >= (team_days if is_team else _MAX_PERSON_RUN_DAYS):
        options = (
            Option("That is right", {"confirmed": {"no_days_off": True}}),
            *(
                Option(f"{quote_text(duty)} is a day off", {"tasks": {duty: "ignored"}})
                for duty, _ in counts.most_common(6)
            ),
        )
        text = f"{format_examples(busy)} would work on all {len(history.days)} days. Is that right?"
        yield Question(history.file, text, options)


def _find_doubtful_duties(history: History) -> Iterator[tuple[str, TaskKind, str]]:
    """Yield `(duty, proposed kind, reason)` for the duties that may not be work."""
    worked = history.duties_by_person_day
    nights = {duty for duty in history.duties if not _NIGHT_WORDS.isdisjoint(split_words(duty))}
    totals, after_night, weekend_counts = Counter[str](), Counter[str](), Counter[str]()
    for day, duty, name in history.assignments:
        totals[duty] += 1
        weekend_counts[duty] += day.weekday() > 4
        after_night[duty] += not nights.isdisjoint(worked.get((name, day - DAY), ()))
    is_full = len(worked) + len(history.leave) >= 0.95 * len(history.people) * len(history.days)
    for duty, total in sorted(totals.items()):
        key, words = normalize_key(duty), split_words(duty)
        is_unknown = total >= _MIN_PATTERN_COUNT and not has_duty_word(duty)
        if key in _DAY_OFF_CODES and len(totals) > 1:
            yield duty, "ignored", "often marks a day off"
        elif key in _ABSENCE_CODES or (len(words) == 2 and words[0] in ("al", "sl")):
            yield duty, "leave", "often marks leave"
        elif not _ABSENCE_WORDS.isdisjoint(words) and not _WORK_PHRASE.search(duty):
            yield duty, "leave", "is named like time off"
        elif is_unknown and after_night[duty] >= _PATTERN_SHARE * total and not is_full:
            yield duty, "rest", f"follows a night or a call {after_night[duty]} times in {total}"
        elif (
            is_unknown
            and is_full
            and len(totals) > 1
            and weekend_counts[duty] > _WEEKEND_SHARE * total
        ):
            yield duty, "ignored", "is most common at weekends, and nobody has a day off"


def _check_unread(
    sheet: Sheet, roles: SheetRoles, history: History, context: ImportContext
) -> Iterator[Question]:
    """Ask about skipped cells that keep naming people, and note all other unread cells."""
    people = set(map(build_name_key, history.people))
    mentions: dict[str, list[tuple[int, int]]] = defaultdict(list)
    unread: dict[int, list[int]] = defaultdict(list)
    if sheet.title in context.ignored_sheets:
        return
    for (row, column), (kind, reason) in roles.items():
        if kind == "unread":
            unread[column].append(row)
        is_skipped = kind in ("unread", "ignored", "heading") and reason not in (
            "",
            IGNORED_BY_MAPPING,
        )
        if is_skipped and (key := build_name_key(sheet.get_cell(row, column))) in people:
            mentions[key].append((row, column))
    if unread:
        cells = sorted((row, column) for column, rows in unread.items() for row in rows)
        examples = format_examples(dict.fromkeys(sheet.get_cell(*cell) for cell in cells))
        columns = ", ".join(map(format_column_letters, sorted(unread)))
        text = (
            f"cells outside any assignment are not read ({len(cells):,} in {columns}): {examples}"
        )
        context.issues.add_note(sheet.format_location(*cells[0]), text)
    for column, rows in unread.items():
        yield from _check_unit_column(sheet, column, rows, roles, context)
    positions = max(mentions.values(), key=len, default=[])
    if len(positions) > _MAX_NAME_MENTIONS and "unread_names" not in context.mapping.confirmed:
        yield Question(
            sheet.format_location(*positions[0]),
            f"{sum(map(len, mentions.values())):,} cells that name people are not read, such as "
            f"{quote_text(sheet.get_cell(*positions[0]))} here. If they are assignments, correct "
            "`layout` or `columns`, or move them to a sheet of their own.",
            (Option("They are not assignments", {"confirmed": {"unread_names": True}}),),
        )


def _check_unit_column(
    sheet: Sheet, column: int, rows: list[int], roles: SheetRoles, context: ImportContext
) -> Iterator[Question]:
    """Ask about an unread column such as "Site", if it would divide a duty into several."""
    key = get_column_key(sheet, column)
    if normalize_key(key) not in _UNIT_HEADERS:
        return
    duty_columns = Counter(n for (_, n), role in roles.items() if role.kind == "duty")
    duty_column = max(duty_columns, key=duty_columns.__getitem__, default=column)
    pairs = {(sheet.get_cell(row, duty_column), sheet.get_cell(row, column)) for row in rows}
    if len(pairs) > len(dict(pairs)):
        joined = {key: "duty", get_column_key(sheet, duty_column): "duty"}
        options = (
            Option(
                "Yes: add it to each duty's name", build_sheet_patch(sheet.title, columns=joined)
            ),
            Option("No: ignore it", build_sheet_patch(sheet.title, columns={key: "ignored"})),
        )
        units = format_examples(sorted({unit for _, unit in pairs}))
        text = f"does the column {quote_text(key)}, with {units}, distinguish duties?"
        yield Question(sheet.format_location(rows[0], column), text, options)
