"""Parses TOML, and turns pydantic's errors into plain sentences with line numbers."""

import re
import tomllib
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from datetime import time
from functools import cache, cached_property
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError
from pydantic.fields import FieldInfo
from pydantic_core import ErrorDetails

from radshift.config.errors import (
    InvalidInputError,
    ValidationIssues,
    quote_text,
    suggest_correction,
)
from radshift.config.io import limits
from radshift.config.io.encodings import decode_text
from radshift.config.io.files import check_file_size
from radshift.config.io.settings import FileSettings
from radshift.config.io.values import parse_time
from radshift.config.io.words import Vocabulary, normalize_whitespace

MAPPING_FILE = "mapping.toml"
SETTINGS_FILE = "department.toml"
KeyPath = tuple[str | int, ...]
Model = TypeVar("Model", bound=BaseModel)

_HEADING = re.compile(r"\s*(\[\[?)\s*([\w.\-\" ]+?)\s*\]\]?\s*(#.*)?$")
_KEY = re.compile(r'\s*"?([\w\- ]+?)"?\s*=')
_TYPOGRAPHY = str.maketrans({"“": '"', "”": '"', "„": '"', "\xa0": " ", "\u3000": " "})
_EXPECTED = {
    "bool": "true or false",
    "date": "a date such as 2027-01-31",
    "dict": "a table such as { name = 1 }",
    "float": "a number",
    "finite": "a number",
    "int": "a whole number",
    "list": "a list in [brackets]",
    "model": "a section",
    "string": 'text in "quotes"',
    "time": 'a time such as "07:30"',
    "tuple": "a list",
}


class TomlFile:
    """A parsed TOML file, with the line number of each key."""

    def __init__(
        self,
        data: bytes,
        issues: ValidationIssues,
        file: str = SETTINGS_FILE,
        encoding: str | None = None,
    ) -> None:
        check_file_size(file, len(data), limits.MAX_SETTINGS_BYTES)
        self.issues, self.file = issues, file
        self.text = re.sub(
            r"\r+\n|\r", "\n", decode_text(file, data, _find_declared_encoding(data) or encoding)
        )
        self.data: dict[str, Any] = _normalize_strings(_parse_toml(file, self.text))

    def format_location(self, path: KeyPath) -> str:
        """Return the file and line of the key at `path`, or of its nearest enclosing section."""
        prefixes = (path[:length] for length in range(len(path), 0, -1))
        line = next((self._lines[start] for start in prefixes if start in self._lines), None)
        return f"{self.file}, line {line}" if line else self.file

    def find_headings(self) -> dict[int, KeyPath]:
        """Return the path of each [section] and [[section]], by the number of its line."""
        lines = self.text.split("\n")
        by_depth = sorted(self._lines.items(), key=lambda item: len(item[0]))
        return {
            line_number: path
            for path, line_number in by_depth
            if _HEADING.match(lines[line_number - 1])
        }

    def add_issue(self, path: KeyPath, text: str) -> None:
        self.issues.add_error(self.format_location(path), text)

    def validate(self, model: type[Model], data: object, path: KeyPath) -> Model | None:
        """Return `data` as the model, or None after recording what is wrong with it."""
        try:
            return model.model_validate(_coerce_section(model, data))
        except ValidationError as failure:
            errors_by_path: dict[KeyPath, list[ErrorDetails]] = {}
            for error in failure.errors():
                errors_by_path.setdefault(_trim_error_path(data, error), []).append(error)
            for inner, errors in errors_by_path.items():
                if text := _format_validation_error(model, (*path, *inner), inner, errors):
                    self.add_issue((*path, *inner), text)
            return None

    @cached_property
    def _lines(self) -> dict[KeyPath, int]:
        lines: dict[KeyPath, int] = {}
        entries: Counter[KeyPath] = Counter()
        section: KeyPath = ()
        for line_number, line in enumerate(self.text.split("\n"), 1):
            if heading := _HEADING.match(line):
                section = ()
                names = [name.strip('" ') for name in heading[2].split(".")]
                for depth, name in enumerate(names, 1):
                    section = (*section, name)
                    lines.setdefault(section, line_number)
                    if heading[1] == "[[" and depth == len(names):
                        entries[section] += 1
                    if entries[section]:
                        section = (*section, entries[section] - 1)
                lines[section] = line_number
            elif key := _KEY.match(line):
                lines.setdefault((*section, key[1]), line_number)
        return lines


def _find_declared_encoding(data: bytes) -> str | None:
    """Return the encoding that the file declares for itself, before it can be decoded."""
    setting = re.search(rb"""(?m)^\s*encoding\s*=\s*["']([\w-]+)""", data.replace(b"\0", b""))
    try:
        return FileSettings(encoding=setting[1].decode()).encoding if setting else None
    except ValidationError:
        return None


def _parse_toml(file: str, text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        # Word processors and web pages put in curly quotes and no-break spaces.
        with suppress(ValueError, RecursionError):
            return tomllib.loads(re.sub(r"(?m)^```\w*$", "", text.translate(_TYPOGRAPHY)))
        position_match = re.search(r" \(at (?:line (\d+)|end).*", str(error))
        lines = text.rstrip().split("\n")
        line_number = (
            min(int(position_match[1]), len(lines))
            if position_match and position_match[1]
            else len(lines)
        )
        reason = (
            str(error)[: position_match.start()].lower()
            if position_match
            else "too deep or too long"
        )
        hint = (
            "a key or [section] may stand only once"
            if reason.startswith("cannot")
            else 'write key = value, with text and times in "quotes" and dates as 2027-01-31'
        )
        raise InvalidInputError.from_issue(
            f"{file}, line {line_number}",
            f"can't read {quote_text(lines[line_number - 1])} ({reason}): {hint}",
        ) from None


def _normalize_strings(value: Any) -> Any:
    """Normalise the spaces and accents of every string in a parsed value."""
    match value:
        case dict():
            return {
                _normalize_strings(key): _normalize_strings(inner) for key, inner in value.items()
            }
        case list():
            return [_normalize_strings(inner) for inner in value]
    return " ".join(normalize_whitespace(value).split()) if isinstance(value, str) else value


def iterate_nested_types(annotation: object) -> Iterator[object]:
    """Yield a type annotation and all the types nested in it."""
    yield annotation
    for inner in get_args(annotation):
        yield from iterate_nested_types(inner)


@cache
def _get_fields(model: type[BaseModel]) -> dict[str, FieldInfo]:
    """Return a model's fields by the key that the file uses."""
    return {field.alias or name: field for name, field in model.model_fields.items()}


@cache
def _find_section_model(model: type[BaseModel], key: str | int) -> type[BaseModel] | None:
    field = _get_fields(model).get(str(key))
    kinds = iterate_nested_types(field.annotation) if field else ()
    return next((k for k in kinds if isinstance(k, type) and issubclass(k, BaseModel)), None)


def _coerce_section(model: type[BaseModel], data: object) -> object:
    """Coerce `data` to the types of `model`: 700 to a time, "41" to a number, "Week" to "week"."""
    if isinstance(data, list):
        return [_coerce_section(model, entry) for entry in data]
    if not isinstance(data, dict):
        return data
    coerced = dict(data)
    for key in data.keys() & _get_fields(model).keys():
        if inner := _find_section_model(model, key):
            coerced[key] = _coerce_section(inner, data[key])
        else:
            coerced[key] = _coerce_value(
                data[key], list(iterate_nested_types(_get_fields(model)[key].annotation))
            )
    return coerced


def _coerce_value(value: object, types: list[object]) -> object:
    if isinstance(value, list):
        return [_coerce_value(inner, types) for inner in value]
    if isinstance(value, dict):
        return {key: _coerce_value(inner, types) for key, inner in value.items()}
    if time in types:  # left to pydantic, 700 would be 700 seconds
        try:
            return parse_time(str(value))
        except ValueError:
            return str(value)
    if not isinstance(value, str):
        return value
    if float in types and re.fullmatch(r"[0-9][0-9_]*(?<!_)(\.[0-9]+)?", value):
        return float(value.replace("_", ""))
    return (
        Vocabulary("", (word for word in types if isinstance(word, str))).find_word(value) or value
    )


def _trim_error_path(data: Any, error: ErrorDetails) -> KeyPath:
    """Return the prefix of the path of `error` that is in `data`, without pydantic's own steps."""
    path: list[str | int] = []
    for step in error["loc"]:
        if isinstance(data, dict) and (step in data or error["type"] == "missing"):
            data = data.get(step)
        elif isinstance(data, list) and isinstance(step, int) and step < len(data):
            data = data[step]
        else:
            break
        path.append(step)
    return tuple(path)


def _format_validation_error(
    model: type[BaseModel], path: KeyPath, inner: KeyPath, errors: list[ErrorDetails]
) -> str:
    """Return one message, with a suggested fix, for pydantic's `errors` at `path`."""
    key = next((step for step in reversed(path) if isinstance(step, str)), "")
    error = next((error for error in errors if error["type"] == "value_error"), errors[0])
    match error["type"]:
        case "value_error":
            return error["msg"].removeprefix("Value error, ")
        case "string_too_short":
            return f"{key} is empty: fill it in"
        case "missing":
            return f'"{key}" is missing: add it'
        case "extra_forbidden":
            for step in inner[:-1]:
                model = _find_section_model(model, step) or model
            known_keys = list(_get_fields(model))
            return f"{quote_text(key)} is no key here: {suggest_correction(key, known_keys)}"
        case "literal_error" if len(errors) == 1:
            choices = re.findall("'(.*?)'", error.get("ctx", {}).get("expected", ""))
            hint = suggest_correction(str(error["input"]), choices) if choices else error["msg"]
            return f"{key} can't be {quote_text(error['input'])}: {hint}"
    expected = dict.fromkeys(
        _EXPECTED.get(details["type"].partition("_")[0])
        or re.sub("^(Input|String|Tuple) should (be|have) ", "", details["msg"])
        for details in errors
        if details["type"] != "too_short"
        or len(errors) == 1  # else the list only lost its bad item
    )
    return f"{key} can't be {quote_text(error['input'])}: it must be {' or '.join(expected)}"
