"""Fields of a person's or duty's form whose values are stored outside that entry."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from radshift.config.editing.document import DocumentEntry, build_form_error
from radshift.config.editing.form import FormField, FormValidationError, format_pairs, parse_pairs
from radshift.config.editing.qualifications import QualificationEditor
from radshift.config.editing.staff import EFFECTIVE_DATE, StaffEntry, get_read_only_reason
from radshift.config.editing.tables import TableEditor, open_text_table
from radshift.config.editing.toml_text import parse_settings_file
from radshift.config.errors import InvalidInputError
from radshift.config.folder import DepartmentConfig, load_config
from radshift.config.io.table import Row, Table
from radshift.config.io.token_values import PARTS_OF_DAY
from radshift.config.io.words import Vocabulary
from radshift.config.tables import demand, requests
from radshift.model.department.calendar import FULL_WEEKDAYS, UNBOUNDED_RANGE
from radshift.model.department.staff import StaffRequest

_REQUESTS_HEADER = ("Name", "From", "To", "Kind")
_PARTS_OF_DAY = ("", "morning", "afternoon")


class LinkedField(NamedTuple):
    """A field, and the function that returns the files with the field's new text.

    `build_files` takes the configuration, the entry's name in it, and the old and the new text.
    """

    field: FormField
    build_files: Callable[[DepartmentConfig, str, str, str], Mapping[str, bytes]]


class LinkedEntry:
    """The form of a person or duty, with its linked fields after its own first group of fields."""

    def __init__(
        self, config: DepartmentConfig, entry: StaffEntry | DocumentEntry, name: str
    ) -> None:
        self._config, self._entry, self._name = config, entry, name
        is_person = isinstance(entry, StaffEntry)
        linked_fields = (_iterate_person_fields if is_person else _iterate_duty_fields)(
            config, name
        )
        self._linked_fields = {linked.field.name: linked for linked in linked_fields}
        fields = [linked.field for linked in self._linked_fields.values()]
        self.fields = [
            *(field for field in entry.fields if not field.heading),
            *fields,
            *(field for field in entry.fields if field.heading),
        ]

    def apply_edits(self, submitted: Mapping[str, str]) -> DepartmentConfig:
        """Return the configuration with the `submitted` fields, or raise `FormValidationError`."""
        own_texts = {key: text for key, text in submitted.items() if key not in self._linked_fields}
        linked_keys = [key for key in submitted if key in self._linked_fields]
        if linked_keys and submitted.get(EFFECTIVE_DATE):
            message = "This cannot be dated: save it without a day to apply from."
            raise FormValidationError(dict.fromkeys(linked_keys, message))
        config = self._entry.apply_edits(own_texts) if own_texts or not self._name else self._config
        name = self._find_name(config)
        for key in linked_keys:
            field, build_files = self._linked_fields[key]
            try:
                config = load_config(build_files(config, name, field.value, submitted[key]))
            except InvalidInputError as error:
                toml = parse_settings_file(config.files)
                message = str(build_form_error(error, toml, lambda _: "field"))
                raise FormValidationError({key: message}) from None
        return config

    def remove_entry(self) -> DepartmentConfig:
        return self._entry.remove_entry()

    def _find_name(self, config: DepartmentConfig) -> str:
        """Return the entry's name in the edited `config`, in which it may be new or renamed."""
        old, new = self._config.department, config.department
        names = new.people_by_name.keys() - old.people_by_name.keys()
        names |= new.duties_by_name.keys() - old.duties_by_name.keys()
        return next(iter(names), self._name)


def _iterate_person_fields(config: DepartmentConfig, name: str) -> Iterator[LinkedField]:
    department = config.department
    qualified = department.qualified_duties.get(name)
    duties = [
        duty.name
        for duty in department.duties
        if (not duty.requires if qualified is None else duty.name in qualified)
    ]
    field = FormField(
        "can_do",
        "Can do",
        "\n".join(duties),
        "picker",
        "They are planned only on these duties.",
        "no duty",
    )
    yield LinkedField(replace(field, choices=[*department.duties_by_name]), _set_duties_of_person)
    if open_text_table(config, "requests", _REQUESTS_HEADER):
        days_off = [day for request in department.requests for day in _list_days_off(request, name)]
        choices = [_format_day_off(weekday, part) for part in _PARTS_OF_DAY for weekday in range(7)]
        value = "\n".join(dict.fromkeys(days_off))
        field = FormField(
            "days_off", "Standing days off", value, "picker", "Every week.", choices=choices
        )
        yield LinkedField(field, _set_days_off)


def _iterate_duty_fields(config: DepartmentConfig, name: str) -> Iterator[LinkedField]:
    department = config.department
    if not get_read_only_reason(config):
        is_restricted = name and department.duties_by_name[name].requires
        names = [
            p
            for p, duties in department.qualified_duties.items()
            if is_restricted and name in duties
        ]
        field = FormField(
            "qualified_people",
            "Who can do it",
            "\n".join(names),
            "picker",
            choices=sorted(department.people_by_name),
        )
        default = "nobody" if is_restricted and not names else "everyone"
        yield LinkedField(replace(field, default=default), _set_people_of_duty)
    if table := open_text_table(config, "demand", demand.COLUMNS):
        rows = _find_demand_rows(config, table, name)
        needs = {day: rows[day].get_text("Need") for day in sorted(rows, reverse=True)}
        hint = "The number for a date replaces every other need on that date."
        field = FormField("demand", "Dates and people needed", format_pairs(needs), "pairs", hint)
        yield LinkedField(
            replace(field, heading="Need on single dates", is_collapsed=True, custom_item="date"),
            _set_demand,
        )


def _set_duties_of_person(
    config: DepartmentConfig, name: str, old_text: str, new_text: str
) -> dict[str, bytes]:
    old, new = old_text.splitlines(), new_text.splitlines()
    changes = {(name, duty): duty in new for duty in [*old, *new] if (duty in old) != (duty in new)}
    return QualificationEditor(config).build_files(changes)


def _set_people_of_duty(
    config: DepartmentConfig, duty: str, _: str, new_text: str
) -> dict[str, bytes]:
    qualified_duties = config.department.qualified_duties
    selected = new_text.splitlines() or list(qualified_duties)
    changes = {
        (name, duty): name in selected
        for name in [*qualified_duties, *selected]
        if (name in selected) != (duty in qualified_duties.get(name, ()))
    }
    return QualificationEditor(config).build_files(changes)


def _format_day_off(weekday: int, part_of_day: str) -> str:
    return f"{FULL_WEEKDAYS[weekday].title()} {part_of_day}".strip()


def _list_days_off(request: StaffRequest, name: str) -> list[str]:
    """Return the choices that `request` stands for, if it is undated weekly leave of `name`."""
    if (request.name, request.kind, request.first, request.last) != (
        name,
        "leave",
        *UNBOUNDED_RANGE,
    ):
        return []
    parts = [part for part in _PARTS_OF_DAY if PARTS_OF_DAY.get(part) == request.hours]
    return [
        _format_day_off(weekday, part) for part in parts for weekday in sorted(request.weekdays)
    ]


def _set_days_off(config: DepartmentConfig, name: str, _: str, new_text: str) -> dict[str, bytes]:
    """Return the files with one row of weekly leave for each part of the day in `new_text`."""
    table = open_text_table(config, "requests", _REQUESTS_HEADER)
    assert table  # or the form would not have the field
    editor = TableEditor(config, table)
    for row, request in zip(table.rows, config.department.requests, strict=True):
        if _list_days_off(request, name):
            editor.delete_row(row.row_index)
    weekdays_by_part: dict[str, list[str]] = {}
    for weekday, _, part in (line.partition(" ") for line in new_text.splitlines()):
        weekdays_by_part.setdefault(part, []).append(weekday)
    for part, weekdays in weekdays_by_part.items():
        cells = {"Name": name, "Kind": "leave", requests.EVERY: ", ".join(weekdays)}
        editor.append_row(cells | ({requests.TIME_OF_DAY: part} if part else {}))
    return editor.build_files()


def _find_demand_rows(config: DepartmentConfig, table: Table, duty: str) -> dict[str, Row]:
    """Return by ISO date the rows of `table` that set the need of `duty` on a single date."""
    duties, dates = (
        Vocabulary.from_duties(list(config.department.duties)),
        table.create_date_reader("Date"),
    )
    rows = (row for row in table.rows if duties.find_word(row.get_text("Duty")) == duty)
    spans = ((dates.parse_range(row.get_text("Date")), row) for row in rows)
    return {first.isoformat(): row for (first, last), row in spans if first == last}


def _set_demand(config: DepartmentConfig, duty: str, _: str, new_text: str) -> dict[str, bytes]:
    table = open_text_table(config, "demand", demand.COLUMNS)
    assert table  # or the form would not have the field
    editor, rows = TableEditor(config, table), _find_demand_rows(config, table, duty)
    needs = parse_pairs(new_text)
    for day in rows.keys() - needs.keys():
        editor.delete_row(rows[day].row_index)
    for day, need in needs.items():
        if day not in rows:
            editor.append_row({"Date": day, "Duty": duty, "Need": need})
        elif need != rows[day].get_text("Need"):
            editor.set_cell(rows[day].row_index, "Need", need)
    return editor.build_files()
