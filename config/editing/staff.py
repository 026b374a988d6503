"""A person's row of the staff table as a form."""

from collections.abc import Iterator, Mapping
from datetime import date
from itertools import chain
from string import digits

from radshift.config.editing.csv_text import CsvText
from radshift.config.editing.document import build_form_error
from radshift.config.editing.form import (
    OTHER_SETTINGS,
    Control,
    FormField,
    FormValidationError,
    format_pairs,
    parse_pairs,
)
from radshift.config.editing.propagation import Renames, propagate_renames
from radshift.config.editing.tables import find_column_index, open_staff_table
from radshift.config.editing.toml_text import parse_settings_file
from radshift.config.errors import InvalidInputError, quote_text
from radshift.config.folder import DepartmentConfig, load_config
from radshift.config.io.dates import parse_date_parts
from radshift.config.io.headers import NAME_PARTS
from radshift.config.io.names import normalize_name
from radshift.config.io.sheet import Sheet, format_column_letters
from radshift.config.io.words import normalize_key, split_items
from radshift.config.schema.references import References
from radshift.config.schema.sections import Document
from radshift.config.tables.dated_cells import build_dated_cell
from radshift.config.tables.staff import PHONE_HEADERS, StaffReader
from radshift.model.department.formatting import format_list
from radshift.model.department.staff import parse_duty_mix

_STANDARD_COLUMNS: dict[str, tuple[Control, str]] = {
    "Email": ("text", "That of their Slack account."),
    "Phone": ("text", "Shown on the board."),
    "Role": ("choice", ""),
    "FTE": ("text", "Such as 0.8 or 80%. By default 1."),
    "Groups": ("picker", "Rules can name a group, such as seniors."),
    "Skills": (
        "picker",
        'Duties and rules refer to these. One may expire: "MRI until 2027-06-30".',
    ),
    "Aliases": ("lines", "Initials and other spellings. A former name is added here."),
    "Start": ("date", "Their first day."),
    "End": ("date", "Their last day."),
}
_COLLAPSED_COLUMNS = ("Skills", "Aliases")
_LIST_COLUMNS = ("Groups", "Skills", "Aliases")
EFFECTIVE_DATE = "effective_date"  # the one field that is no column


def get_read_only_reason(config: DepartmentConfig) -> str:
    """Return why a form cannot edit the staff table, or "" if it can."""
    sheet = open_staff_table(config).sheet
    if sheet.separator:
        return ""
    return (
        f"The staff table is in the workbook {sheet.file}, whose formulas and formatting a form "
        "could lose. Edit it in Excel, or move that sheet to staff.csv to edit it here."
    )


class StaffEntry:
    """The row of the person with this name, or a new row if the name is empty."""

    def __init__(self, config: DepartmentConfig, name: str) -> None:
        if reason := get_read_only_reason(config):
            raise FormValidationError({}, [reason])
        self._config, self._name = config, name
        self._table = open_staff_table(config)
        rules = config.department.rules
        self._mix_columns = {
            find_column_index(self._table, column)
            for rule in rules
            for column in rule.get_mix_columns().values()
        }
        rows = self._table.rows
        index = list(config.department.people_by_name).index(name) if name else len(rows)
        self._row_index = rows[index].row_index if name else rows[-1].row_index + 1
        self._columns = self._find_columns()
        self.fields = sorted(self._iterate_fields(), key=lambda field: field.is_collapsed)

    def apply_edits(self, submitted: Mapping[str, str]) -> DepartmentConfig:
        """Return the configuration with the `submitted` cells, or raise `FormValidationError`."""
        submitted = self._apply_effective_date(submitted)
        cells = {field.name: submitted.get(field.name, field.value) for field in self.fields}
        names = [column for column in ("Name", *NAME_PARTS) if column in cells]
        if not any(cells[column] for column in names):
            raise FormValidationError({names[0]: "The name is empty: fill it in."})
        is_renamed = self._name and submitted.keys() & names
        if is_renamed and self._name not in split_items(cells["Aliases"]):
            # The alias keeps imported schedules and workbooks resolvable.
            submitted = {**submitted, "Aliases": f"{cells['Aliases']}\n{self._name}"}
        text = self._open_csv_text(self._table.sheet)
        columns = self._add_missing_columns(text, submitted)
        if not self._name:
            text.insert_row(
                self._row_index, max(len(self._table.headers), max(columns.values()) + 1)
            )
        for column in submitted.keys() & columns.keys():
            cell = (
                "; ".join(split_items(submitted[column]))
                if column in _LIST_COLUMNS
                else submitted[column]
            )
            if columns[column] in self._mix_columns:
                cell = "; ".join(f"{duty}: {days}" for duty, days in parse_pairs(cell).items())
            text.set_cell(self._row_index, columns[column], cell)
        new_name = normalize_name(" ".join(filter(None, map(cells.get, names))))
        config = self._load_edited_config(
            text, {self._name: new_name} if is_renamed else {}, columns
        )
        if len(config.department.people) != len(self._table.rows) + (not self._name):
            name = quote_text(cells[names[0]])
            raise FormValidationError({names[0]: f"{name} would be read as a total or a heading."})
        return config

    def _apply_effective_date(self, submitted: Mapping[str, str]) -> dict[str, str]:
        """Return the cells in `submitted`, dated from its `EFFECTIVE_DATE` if it has one."""
        cells = dict(submitted)
        if not (text := cells.pop(EFFECTIVE_DATE, "")):
            return cells
        try:
            first_day = date.fromisoformat(text)
        except ValueError:
            message = f"{quote_text(text)} is no date: write it as 2027-01-31."
            raise FormValidationError({EFFECTIVE_DATE: message}) from None
        if not cells:
            raise FormValidationError(
                {EFFECTIVE_DATE: "Also change a value that is to apply from this day."}
            )
        references = References(Document(parse_settings_file(self._config.files)))
        positions = StaffReader(self._table, references).datable_positions
        old_cells = {field.name: field.value for field in self.fields}
        for column, new_cell in cells.items():
            is_list = column in ("Groups", "Skills")
            if not (is_list or column == "FTE" or self._columns.get(column) in positions):
                message = f"{column} cannot be dated: save it without a day to apply from."
                raise FormValidationError({column: message})
            labels = references.labels if is_list else None
            old_cell = old_cells[column] or ("1" if column == "FTE" else "")
            try:
                cells[column] = build_dated_cell(old_cell, new_cell, first_day, labels)
            except ValueError as error:
                raise FormValidationError({column: str(error)}) from None
        return cells

    def remove_entry(self) -> DepartmentConfig:
        """Return the configuration without this person's rows, or raise `FormValidationError`."""
        text = self._open_csv_text(self._table.sheet)
        del text.rows[self._row_index]
        return self._load_edited_config(text, {self._name: None}, {})

    def _find_columns(self) -> dict[str, int]:
        """Return the index of each non-date column. Standard columns use their canonical name."""
        table = self._table
        positions = {column: table.find_column(column) for column in ("Name", *NAME_PARTS)}
        positions |= {
            column: table.find_column(column) for column in _STANDARD_COLUMNS if column != "Phone"
        }
        positions["Phone"] = next(
            (n for n, h in enumerate(table.headers) if normalize_key(h) in PHONE_HEADERS), None
        )
        columns = {column: n for column, n in positions.items() if n is not None}
        for position, header in enumerate(table.headers):
            if header and position not in columns.values() and not parse_date_parts(header):
                columns.setdefault(header, position)
        return columns

    def _iterate_fields(self) -> Iterator[FormField]:
        names = [column for column in ("Name", *NAME_PARTS) if column in self._columns]
        for column in dict.fromkeys((*names, *_STANDARD_COLUMNS, *self._columns)):
            position = self._columns.get(column, -1)
            value = self._table.sheet.get_cell(self._row_index, position) if self._name else ""
            control, hint = _STANDARD_COLUMNS.get(column, ("text", ""))
            if column in _STANDARD_COLUMNS or column in names:
                value = "\n".join(split_items(value)) if column in _LIST_COLUMNS else value
                is_collapsed = column in _COLLAPSED_COLUMNS
                yield FormField(
                    column,
                    column,
                    value,
                    control,
                    hint,
                    choices=self._list_choices(column),
                    heading=OTHER_SETTINGS if is_collapsed else "",
                    is_collapsed=is_collapsed,
                    custom_item="text",
                )
            else:
                yield self._build_custom_field(column, position, value)
        if self._name:
            hint = "For a new FTE, share, group or skill. Leave it empty to apply them now."
            yield FormField(EFFECTIVE_DATE, "Apply from", "", "date", hint, heading="Date ahead")

    def _build_custom_field(self, column: str, position: int, value: str) -> FormField:
        """Return the field of a department's own column, with the rules that read it as a hint."""
        department = self._config.department
        duties = [*department.duties_by_name]
        if position in self._mix_columns:
            days_by_duty = {duty: f"{days:g}" for duty, days in parse_duty_mix(value).items()}
            text, hint = format_pairs(days_by_duty), "Days a week on each duty."
            heading = f"{column}: days a week by duty"
            return FormField(column, column, text, "pairs", hint, "", duties, heading, True)
        rule_names = [
            quote_text(rule.name)
            for rule in department.rules
            if column
            in chain(rule.get_number_columns().values(), *rule.get_text_columns().values())
        ]
        hint = f"Read by {format_list(rule_names, 2)}." if rule_names else ""
        values = sorted({row.get_text(position) for row in self._table.rows} - {""})
        return FormField(
            column, column, value, hint=hint, choices=values, heading="Workload and other columns"
        )

    def _list_choices(self, column: str) -> list[str]:
        department = self._config.department
        groups = {group.name for group in department.groups}
        groups.update(*(person.groups for person in department.people))
        skills = {skill for duty in department.duties for skill in duty.requires} - groups
        skills.update(*(person.skills for person in department.people))
        choices = {"Role": {"chief", "deputy"}, "Groups": groups, "Skills": skills}
        return sorted(choices.get(column, ()))

    def _open_csv_text(self, sheet: Sheet) -> CsvText:
        return CsvText(sheet, self._config.files[sheet.file], self._config.file_settings.encoding)

    def _add_missing_columns(self, text: CsvText, submitted: Mapping[str, str]) -> dict[str, int]:
        """Append to `text` the standard columns that `submitted` needs. Return all indexes."""
        missing_columns = [
            column
            for column in _STANDARD_COLUMNS
            if submitted.get(column) and column not in self._columns
        ]
        added = {column: n for n, column in enumerate(missing_columns, len(self._table.headers))}
        for column, position in added.items():
            text.set_cell(self._table.header_index, position, column)
            for row in self._table.rows:
                text.set_cell(row.row_index, position, "")
        return self._columns | added

    def _load_edited_config(
        self, text: CsvText, renames: Renames, columns: Mapping[str, int]
    ) -> DepartmentConfig:
        files = {**self._config.files, self._table.sheet.file: text.to_bytes()}
        try:
            return load_config(propagate_renames(self._config, files, {}, renames))
        except InvalidInputError as error:
            # By column alone, since a repeated name or email is reported in the later row.
            file, toml = self._table.sheet.file, parse_settings_file(self._config.files)
            fields = {
                f"{file}, cell {format_column_letters(n)}": name for name, n in columns.items()
            }
            raise build_form_error(
                error, toml, lambda issue: fields.get(issue.location.rstrip(digits))
            ) from None
