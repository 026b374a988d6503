"""The options of `init` and `import schedule` that say how to read a file."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from pydantic import ValidationError

from radshift.config.errors import InvalidInputError, ValidationIssue
from radshift.config.importers.mapping import ImportMapping, parse_mapping
from radshift.config.io.files import read_bytes
from radshift.config.io.settings import FileSettings
from radshift.model.department.calendar import Calendar


def build_file_settings(
    options: Mapping[str, object], stored: FileSettings | None = None
) -> FileSettings:
    """Return the stored settings, overridden by the options that were given."""
    overrides = {name: value for name, value in options.items() if value is not None}
    try:
        return FileSettings.model_validate((stored.model_dump() if stored else {}) | overrides)
    except ValidationError as error:
        first_error = error.errors()[0]
        text = first_error["msg"].removeprefix("Value error, ").removeprefix("Input ")
        raise InvalidInputError.from_issue(
            _format_option_name(str(first_error["loc"][0])), text
        ) from None


def load_mapping(
    path: Path | None, stored: ImportMapping, data: bytes, options: Mapping[str, object]
) -> ImportMapping:
    """Return the mapping for `data` at `path`, or else `stored`, overridden by `options`."""
    mapping = parse_mapping(path.name, read_bytes(path)) if path else stored
    mapping = mapping.restrict_to_file(data)
    patch = {k: v for k, v in options.items() if v and k in ImportMapping.model_fields}
    if "layout" in patch:
        patch["sheets"] = {title: {"layout": None} for title in mapping.sheets}
    return mapping.apply_patch(patch)


def parse_holiday_region(holidays: str | None) -> str | None:
    """Return the region code given as --holidays, or raise `InvalidInputError` if unknown."""
    try:
        return Calendar(holidays=holidays.strip().upper() if holidays else None).holidays
    except ValidationError as error:
        text = error.errors()[0]["msg"].removeprefix("Value error, ")
        raise InvalidInputError.from_issue("--holidays", text) from None


@contextmanager
def add_option_hints() -> Iterator[None]:
    """Append the equivalent command-line option to each issue that asks for a setting."""
    try:
        yield
    except InvalidInputError as error:
        raise InvalidInputError(*map(add_option_hint, error.issues)) from None


def _format_option_name(setting: str) -> str:
    return f"--{setting.replace('_', '-')}"


def add_option_hint(issue: ValidationIssue) -> ValidationIssue:
    setting = re.search(r'(dates|encoding|year|first_day) = "?([\w-]+)', issue.text)
    hint = f" (as an option: {_format_option_name(setting[1])} {setting[2]})" if setting else ""
    return issue._replace(text=issue.text + hint)
