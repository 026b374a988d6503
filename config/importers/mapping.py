"""The mapping that decides how a schedule file is read, and its TOML form."""

import re
import tomllib
from collections.abc import Mapping
from datetime import date, time
from functools import lru_cache
from typing import Annotated, Any, Literal, Self
from zoneinfo import available_timezones

import tomlkit
from pydantic import AfterValidator, Field, ValidationError, field_validator

from radshift.config.errors import InvalidInputError, ValidationIssue, suggest_correction
from radshift.config.io.encodings import decode_text
from radshift.config.io.names import build_name_key
from radshift.config.io.settings import DateOrder, FileSettings, Layout, compute_checksum
from radshift.config.schema.syntax import MAPPING_FILE as MAPPING_FILE
from radshift.model.department.calendar import Calendar
from radshift.model.department.settings import Names, Settings

Patch = Mapping[str, Any]
TaskKind = Literal["duty", "rest", "leave", "restriction", "ignored"]
ColumnRole = Literal["date", "duty", "name", "included", "ignored", "auto"]

_HEADING = "# How radshift reads this schedule. The manual's page on spreadsheets lists the keys.\n"


def parse_hours(text: str) -> tuple[time, time]:
    """Return the start and end in `text`, such as "17:00-07:00", or raise ValueError."""
    if not (match := re.fullmatch(r"(\d\d?):?(\d\d) ?(?:-|–|to) ?(\d\d?):?(\d\d)", text.strip())):
        raise ValueError('write a start and an end, such as "17:00-07:00"')
    start_hour, start_minute, end_hour, end_minute = map(int, match.groups())
    return time(start_hour, start_minute), time(end_hour, end_minute)


def _normalize_hours(text: str) -> str:
    return text and "{:%H:%M}-{:%H:%M}".format(*parse_hours(text))


class SheetMapping(Settings):
    """How one sheet is read. A key that is not set is detected."""

    layout: Layout | None = None
    ignore: bool | None = None
    subject: str | None = None  # the person of "one-person", or the duty of "one-duty"
    duty_prefix: str | None = None
    columns: dict[str, ColumnRole] = Field(default_factory=dict)  # by header text or letter
    rows: dict[str, Literal["ignored", "auto"]] = Field(default_factory=dict)  # by label or number

    def drop_file_specific_keys(self) -> Self:
        """Return a copy without `subject`, and without columns and rows given by position."""
        columns = {key: role for key, role in self.columns.items() if len(key) > 2}
        rows = {key: role for key, role in self.rows.items() if not key.isdecimal()}
        return self.model_copy(update={"subject": None, "columns": columns, "rows": rows})


class ImportMapping(SheetMapping):
    """How a file is read. The inherited keys apply to every sheet, unless `sheets` sets them."""

    checksum: str | None = None  # of the file to which positions, `subject` and `year` apply
    dates: DateOrder | None = None
    encoding: str | None = None
    year: int | None = Field(default=None, ge=1970, lt=2200)
    first_day: date | None = None
    timezone: str | None = None
    holidays: str | None = None  # "": none
    add_sheets: bool | None = None  # whether sheets that differ on a day are all read
    confirmed: dict[str, bool] = Field(default_factory=dict)  # validation checks, by name
    sheets: dict[str, SheetMapping] = Field(default_factory=dict)
    tasks: dict[str, TaskKind] = Field(default_factory=dict)
    names: dict[str, Names] = Field(default_factory=dict)  # the people that a text stands for
    hours: dict[str, Annotated[str, AfterValidator(_normalize_hours)]] = Field(default_factory=dict)
    stopped: dict[str, bool] = Field(default_factory=dict)  # duties that end before the file does

    @field_validator("encoding")
    @classmethod
    def _validate_encoding(cls, name: str | None) -> str | None:
        return FileSettings.validate_encoding(name)

    @field_validator("timezone")
    @classmethod
    def _validate_timezone(cls, name: str | None) -> str | None:
        if name is not None and name not in (zones := available_timezones()):
            hint = suggest_correction(name, zones, 'write one such as "America/Chicago"')
            raise ValueError(f'"{name}" is not a time zone: {hint}')
        return name

    @field_validator("holidays")
    @classmethod
    def _validate_holidays(cls, region: str | None) -> str | None:
        try:
            return region and Calendar(holidays=region.strip().upper()).holidays
        except ValidationError as error:
            raise ValueError(error.errors()[0]["msg"].removeprefix("Value error, ")) from None

    def apply_patch(self, patch: Patch) -> "ImportMapping":
        """Return a copy with `patch` merged in. Raise `InvalidInputError` for an invalid value."""
        return _validate_mapping(MAPPING_FILE, _merge_tables(_dump_keys(self), patch))

    def get_sheet_mapping(self, title: str) -> SheetMapping:
        """Return the keys that apply to the sheet `title`."""
        shared = self.model_dump(include=set(SheetMapping.model_fields))
        return SheetMapping(
            **_merge_tables(shared, _dump_keys(self.sheets.get(title, SheetMapping())))
        )

    def restrict_to_file(self, data: bytes) -> "ImportMapping":
        """Return the keys that apply to `data`: all, unless `checksum` is another file's."""
        if self.checksum in (None, compute_checksum(data)):
            return self
        sheets = {title: sheet.drop_file_specific_keys() for title, sheet in self.sheets.items()}
        update = {"checksum": None, "year": None, "first_day": None, "sheets": sheets}
        return self.drop_file_specific_keys().model_copy(update=update)

    def override_settings(self, settings: FileSettings) -> FileSettings:
        """Return `settings` with the keys that this mapping also sets replaced."""
        keys = {"dates", "encoding", "year", "first_day"}
        return settings.model_copy(update=self.model_dump(include=keys, exclude_none=True))

    def find_people(self, text: str) -> tuple[str, ...] | None:
        """Return the people that `names` lists for any spelling of `text`, or None."""
        if not self.names:
            return None
        keys = _index_names(tuple(self.names))
        return self.names.get(text, self.names.get(keys.get(build_name_key(text), text)))


@lru_cache(maxsize=8)
def _index_names(texts: tuple[str, ...]) -> dict[str, str]:
    return {build_name_key(text): text for text in texts}


def build_sheet_patch(title: str, **keys: object) -> Patch:
    """Return the patch that sets `keys` for the sheet `title`, which is "" in a text file."""
    return {"sheets": {title: keys}} if title else keys


def parse_mapping(file: str, data: bytes) -> ImportMapping:
    """Parse the TOML in `data`, or raise `InvalidInputError`. `file` names it in errors."""
    try:
        return _validate_mapping(file, tomllib.loads(decode_text(file, data, None)))
    except tomllib.TOMLDecodeError as error:
        raise InvalidInputError.from_issue(file, f"is not valid TOML: {error}") from None


def load_stored_mapping(files: Mapping[str, bytes]) -> ImportMapping:
    """Return the mapping among a department's `files`, or an empty one."""
    return parse_mapping(MAPPING_FILE, files.get(MAPPING_FILE, b""))


def serialize_mapping(mapping: ImportMapping) -> str:
    """Return the TOML text of the keys that `mapping` sets."""
    return _HEADING + tomlkit.dumps(_dump_keys(mapping))


def _dump_keys(mapping: SheetMapping) -> dict[str, Any]:
    return mapping.model_dump(exclude_defaults=True)


def _merge_tables(table: Patch, patch: Patch) -> dict[str, Any]:
    merged = dict(table)
    for key, value in patch.items():
        is_nested = isinstance(value, Mapping) and isinstance(table.get(key), Mapping)
        merged[key] = _merge_tables(table[key], value) if is_nested else value
    return merged


def _validate_mapping(file: str, keys: Patch) -> ImportMapping:
    try:
        return ImportMapping.model_validate(keys)
    except ValidationError as error:
        issues = (
            ValidationIssue(
                f"{file}, {'.'.join(map(str, detail['loc']))}",
                "is not a key: "
                + suggest_correction(str(detail["loc"][-1]), ImportMapping.model_fields)
                if detail["type"] == "extra_forbidden"
                else detail["msg"].removeprefix("Value error, ").removeprefix("Input "),
            )
            for detail in error.errors()
        )
        raise InvalidInputError(*issues) from None
