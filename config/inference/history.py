"""Reads an external schedule when there is no department to resolve its names against."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, time
from functools import cached_property

from radshift.config.errors import InvalidInputError, ValidationIssue, ValidationIssues, quote_text
from radshift.config.importers.detection import read_entries
from radshift.config.importers.entries import ImportContext, ScheduleEntry, SourceCell
from radshift.config.importers.mapping import ImportMapping, parse_hours
from radshift.config.importers.questions import OpenQuestionsError
from radshift.config.importers.sheet_annotations import parse_half_day
from radshift.config.importers.tasks import TaskClassifier, split_tasks
from radshift.config.io import limits
from radshift.config.io.lists import split_cell
from radshift.config.io.markers import Marker, is_gap, is_open, is_outside_help
from radshift.config.io.names import NameMatcher, build_name_key, is_credential, normalize_name
from radshift.config.io.settings import FileSettings
from radshift.config.io.words import normalize_key, split_items
from radshift.config.schedules import compute_period
from radshift.model.department.calendar import list_days
from radshift.model.schedule import Assignment


@dataclass(frozen=True)
class History:
    """The facts in a schedule, with all spellings of one name or duty taken together."""

    file: str
    first: date
    last: date
    people: frozenset[str]
    duties: tuple[str, ...]
    assignments: frozenset[Assignment]
    open_positions: Counter[tuple[str, date]]  # by duty and day
    leave: frozenset[tuple[str, date]]
    restrictions: Mapping[
        tuple[str, date], set[str]
    ]  # such as "No nights" and rest, by name and day
    markers: Mapping[str, Marker]  # the tasks that are no duties
    hours: Mapping[str, tuple[time, time]]  # for duties with mostly constant hours
    emails: Mapping[str, str]
    aliases: Mapping[str, list[str]] = field(default_factory=dict)  # typos and short forms, by name
    layout: str = ""  # a description for the user
    notes: tuple[ValidationIssue, ...] = ()  # the importer's assumptions
    task_counts: Mapping[str, int] = field(default_factory=dict)  # entries, by task text
    name_cells: Mapping[str, SourceCell] = field(default_factory=dict)  # each first mention
    stopped: Mapping[str, bool] = field(default_factory=dict)  # by duty, where the user has said

    @cached_property
    def days(self) -> list[date]:
        return list_days(self.first, self.last)

    @cached_property
    def assignee_counts(self) -> Counter[tuple[str, date]]:
        """How many people work, by duty and day."""
        return Counter((duty, day) for day, duty, _ in self.assignments)

    @cached_property
    def position_counts(self) -> Counter[tuple[str, date]]:
        """The number of positions, filled or open, by duty and day."""
        return self.assignee_counts + self.open_positions

    @cached_property
    def duties_by_person_day(self) -> Mapping[tuple[str, date], frozenset[str]]:
        """The assigned duties, by name and day."""
        assigned: dict[tuple[str, date], frozenset[str]] = {}
        for day, duty, name in self.assignments:
            assigned[name, day] = assigned.get((name, day), frozenset()) | {duty}
        return assigned

    @cached_property
    def skills(self) -> Mapping[str, set[str]]:
        """The duties that each person has done."""
        skills: dict[str, set[str]] = {name: set() for name in self.people}
        for _, duty, name in self.assignments:
            skills[name].add(duty)
        return skills

    @cached_property
    def companions(self) -> Mapping[str, set[str]]:
        """For each duty, the others that one person has worked on the same day."""
        companions: dict[str, set[str]] = defaultdict(set)
        for duties in set(self.duties_by_person_day.values()):
            for duty in duties:
                companions[duty] |= duties - {duty}
        return dict(companions)

    @cached_property
    def outside_help(self) -> frozenset[str]:
        return frozenset(filter(is_outside_help, self.people))


def read_history(
    file: str,
    data: bytes,
    file_settings: FileSettings,
    staff_matcher: NameMatcher,
    timezone: str = "UTC",
    mapping: ImportMapping | None = None,
) -> History:
    """Return the `History` in a file. Raise `OpenQuestionsError` if its layout is ambiguous."""
    context = build_context(file_settings, staff_matcher, timezone, mapping or ImportMapping())
    entries, layout = read_entries(file, data, context)
    if context.questions:
        raise OpenQuestionsError(context.questions)
    return build_history(file, entries, layout, staff_matcher, context)


def build_context(
    file_settings: FileSettings, staff_matcher: NameMatcher, timezone: str, mapping: ImportMapping
) -> ImportContext:
    """Return the context for reading a file of which at most the staff is known."""
    return ImportContext(
        file_settings,
        is_person=lambda text: bool(staff_matcher.find_matches(text)),
        timezone=timezone,
        listed_names=staff_matcher.names,
        mapping=mapping,
    )


def build_history(
    file: str,
    entries: list[ScheduleEntry],
    layout: str,
    staff_matcher: NameMatcher,
    context: ImportContext,
) -> History:
    """Return the `History` in `entries`. Names that `staff_matcher` knows take its spelling."""
    issues, mapping = context.issues, context.mapping
    classifier = TaskClassifier(entries, context.settings, mapping.tasks)
    builder = _HistoryBuilder(classifier, staff_matcher, mapping)
    builder.find_people(entries, issues)
    for entry in entries:
        builder.add_entry(entry)
    issues.raise_errors()
    first, last = compute_period(file, entries)
    if not builder.assignments:
        raise InvalidInputError.from_issue(
            file, "gives nobody a duty, so there is nothing to draft from"
        )
    people = frozenset(name for names in builder.cells.values() for name in names)
    ambiguous_names = sorted(name for name in people if normalize_key(name) in builder.duties)
    if len(ambiguous_names) > max(min(len(people), len(builder.duties)) / 2, 1):
        raise InvalidInputError.from_issue(
            file,
            f"looks like {layout}, but then {quote_text(ambiguous_names[0])} and "
            f"{len(ambiguous_names) - 1} more are both people and duties: "
            "see that each date stands over the first of its columns",
        )
    return History(
        file,
        first,
        last,
        people=people,
        duties=tuple(sorted(builder.duties.values())),
        assignments=frozenset(builder.assignments),
        open_positions=builder.open_positions,
        leave=frozenset(builder.leave),
        restrictions=dict(builder.restrictions),
        markers={task: marker for task, marker in builder.tasks.items() if marker},
        hours=_infer_half_day_hours(file, builder.assignments, issues)
        | builder.infer_typical_hours()
        | {duty: parse_hours(text) for duty, text in mapping.hours.items() if text},
        emails=builder.emails,
        aliases=builder.aliases,
        layout=layout,
        notes=tuple(issues.notes),
        task_counts=builder.task_counts,
        name_cells=builder.name_cells,
        stopped=mapping.stopped,
    )


def _infer_half_day_hours(
    file: str, assignments: set[Assignment], issues: ValidationIssues
) -> dict[str, tuple[time, time]]:
    """Return hours for duties such as "Body am", if anyone works both halves of one day."""
    halves = {
        duty: hours
        for _, duty, _ in assignments
        if (hours := parse_half_day(duty.rpartition(" ")[2]))
    }
    assigned = {(name, day, halves[duty]) for day, duty, name in assignments if duty in halves}
    if len(assigned) == len({(name, day) for name, day, _ in assigned}):
        return {}
    issues.add_note(file, "half days are read as 08:00 to 12:00 and 13:00 to 17:00")
    return halves


@dataclass
class _HistoryBuilder:
    """Gathers the facts entry by entry. Each distinct text is read once."""

    classifier: TaskClassifier
    staff_matcher: NameMatcher
    mapping: ImportMapping
    task_counts: Counter[str] = field(default_factory=Counter)
    name_cells: dict[str, SourceCell] = field(default_factory=dict)
    single_words: set[str] = field(default_factory=set)  # the keys of names that are one word
    people: dict[str, str] = field(default_factory=dict)
    cells: dict[str, list[str]] = field(default_factory=dict)  # the people that each names
    tasks: dict[str, Marker | None] = field(default_factory=dict)
    duties: dict[str, str] = field(default_factory=dict)
    assignments: set[Assignment] = field(default_factory=set)
    leave: set[tuple[str, date]] = field(default_factory=set)
    restrictions: dict[tuple[str, date], set[str]] = field(default_factory=lambda: defaultdict(set))
    open_positions: Counter[tuple[str, date]] = field(default_factory=Counter)
    hours: dict[str, Counter[tuple[time, time]]] = field(
        default_factory=lambda: defaultdict(Counter)
    )
    emails: dict[str, str] = field(default_factory=dict)
    aliases: dict[str, list[str]] = field(default_factory=dict)

    def find_people(self, entries: list[ScheduleEntry], issues: ValidationIssues) -> None:
        """Parse the people in each distinct cell of `entries`."""
        cells: dict[str, SourceCell] = {}
        for entry in entries:
            if entry.people.text not in cells:
                cells[entry.people.text] = entry.people
        parts = (part for text in cells for part in split_items(text, ";\n/&+"))
        self.single_words = {normalize_key(part) for part in parts if not re.search("[ ,]", part)}
        for text, cell in cells.items():
            try:
                self.cells[text] = self._parse_people(text)
            except ValueError as error:
                issues.add_error(cell.location, str(error))
            for name in self.cells.get(text, ()):
                self.name_cells.setdefault(name, cell)
        if len(self.name_cells) > limits.MAX_PEOPLE:
            text = f"names more than the limit of {limits.MAX_PEOPLE:,} people: split it"
            raise InvalidInputError.from_issue(entries[0].people.sheet.file, text)

    def infer_typical_hours(self) -> dict[str, tuple[time, time]]:
        """Return the hours of each duty that has the same more often than not."""
        commonest = {duty: spans.most_common(1)[0] for duty, spans in self.hours.items()}
        return {d: span for d, (span, n) in commonest.items() if 2 * n > self.hours[d].total()}

    def add_entry(self, entry: ScheduleEntry) -> None:
        names, email = self.cells.get(entry.people.text, []), entry.email
        if not names and self.mapping.find_people(entry.people.text) == ():
            return
        if len(names) == 1 and "@" in email:
            self.emails[names[0]] = email
        for task in split_tasks(entry):
            self.task_counts[task] += bool(names)
            if task not in self.tasks:
                self.tasks[task] = self.classifier.classify_task(task)
            match self.tasks[task]:
                case None:
                    is_full_name = not entry.half_day or parse_half_day(task.rpartition(" ")[2])
                    duty = task if is_full_name else f"{task} {entry.half_day}"
                    self._add_duty(entry, self.duties.setdefault(normalize_key(duty), duty), names)
                case Marker.LEAVE:
                    self.leave.update((name, entry.day) for name in names)
                case Marker.RESTRICTION | Marker.REST:
                    for name in names:
                        self.restrictions[name, entry.day].add(task)

    def _add_duty(self, entry: ScheduleEntry, duty: str, names: list[str]) -> None:
        cell = entry.people.text
        self.assignments.update(Assignment(entry.day, duty, name) for name in names)
        if not names and (is_open(cell) or (entry.is_list_item and not cell)):
            self.open_positions[duty, entry.day] += 1
        if entry.hours:
            self.hours[duty][entry.hours] += 1

    def _parse_people(self, cell: str) -> list[str]:
        parts = split_cell(cell, self._is_known)
        if not all(map(self._is_known, parts)):
            parts = [name for part in _split_names(cell) for name in self._split_word_list(part)]
        names = []
        for part in parts:
            mapped = self.mapping.find_people(part)
            resolved = [
                self._resolve_name(t)
                for t in ((part,) if mapped is None else mapped)
                if not is_gap(t) or self._is_listed(t)
            ]
            is_alias = (
                len(resolved) == 1
                and mapped
                and build_name_key(part) != build_name_key(resolved[0])
            )
            if (
                is_alias
                and not self._is_listed(part)
                and part not in self.aliases.setdefault(resolved[0], [])
            ):
                self.aliases[resolved[0]].append(part)
            names += resolved
        return names

    def _split_word_list(self, text: str) -> list[str]:
        """Split `text` such as "Lee, Park" if those are people, and not a last and a first name."""
        parts = split_items(text, ",")
        known_count = sum(normalize_key(part) in self.single_words for part in parts)
        are_initials = all(part.isupper() and len(part) <= 3 for part in parts)
        is_list = (
            known_count == len(parts)
            or (are_initials and known_count)
            or (len(parts) > 2 and not any(" " in part or is_credential(part) for part in parts))
        )
        return parts if is_list and not self._is_known(text) else [text]

    def _resolve_name(self, text: str) -> str:
        if self._is_listed(text):
            return self.staff_matcher.resolve_name(text)
        return self.people.setdefault(build_name_key(text), normalize_name(text))

    def _is_known(self, text: str) -> bool:
        return self._is_listed(text) or self.mapping.find_people(text) is not None

    def _is_listed(self, text: str) -> bool:
        return bool(self.staff_matcher.find_matches(text))


def _split_names(cell: str) -> list[str]:
    """Split `cell` into names without a staff list.

    A comma separates full names, but joins a last name to a first name.
    """

    def is_one_name(text: str) -> bool:
        if is_gap(text):  # such as "n/a"
            return True
        if len(split_items(text, ";\n/&+")) > 1 or " and " in text or is_credential(text):
            return False
        return len(normalize_name(text).split()) > 1 and _is_single_name(text)

    return [name for line in split_items(cell) for name in split_cell(line, is_one_name)]


def _is_single_name(text: str) -> bool:
    parts = [part for part in split_items(text.partition("(")[0], ",") if not is_credential(part)]
    return len(parts) == 1 or (len(parts) == 2 and any(" " not in part for part in parts))
