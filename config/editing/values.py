"""Converts between a setting's value and the text of its form field."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, time
from typing import Literal, Self, get_args, get_origin

from pydantic import BaseModel

from radshift.config.editing.form import Control
from radshift.config.errors import quote_text
from radshift.config.schema.syntax import iterate_nested_types


@dataclass(frozen=True)
class ValueType:
    """The types that a setting accepts."""

    types: tuple[object, ...]  # its annotation, and all that is nested in it

    @classmethod
    def from_annotation(cls, annotation: object) -> Self:
        return cls(tuple(iterate_nested_types(annotation)))

    @property
    def is_list(self) -> bool:
        return any(get_origin(member) in (tuple, list, frozenset) for member in self.types)

    @property
    def is_mapping(self) -> bool:
        return any(get_origin(member) in (Mapping, dict) for member in self.types)

    @property
    def is_days(self) -> bool:
        return date in self.types and str in self.types

    @property
    def model(self) -> type[BaseModel] | None:
        """The model of a setting that is a section, or a list of them."""
        classes = (member for member in self.types if isinstance(member, type))
        return next((member for member in classes if issubclass(member, BaseModel)), None)

    @property
    def literals(self) -> list[object]:
        return [
            v for member in self.types if get_origin(member) is Literal for v in get_args(member)
        ]

    @property
    def control(self) -> Control:
        if self.is_list or self.is_mapping:
            return "lines"
        if str in self.types or int in self.types or float in self.types:
            return "text"
        if bool in self.types:
            return "tick"
        if self.literals:
            return "choice"
        return "date" if date in self.types else "time" if time in self.types else "text"

    def parse_text(self, text: str) -> object:
        """Return the value for `text`, or None for the default.

        Text of the wrong type is returned unchanged, so that the loader reports the error.
        """
        separator_pattern = "[\n,]" if self.is_days or str not in self.types else "\n"
        items = [item.strip() for item in re.split(separator_pattern, text) if item.strip()]
        if self.is_mapping:
            return dict(map(self._parse_pair, items)) or None
        if self.is_list:
            return [self._parse_scalar(item) for item in items] or None
        return self._parse_scalar(text) if text else None

    def _parse_pair(self, line: str) -> tuple[str, object]:
        name, _, value = (part.strip() for part in line.rpartition("="))
        if not name:
            raise ValueError(f"{quote_text(value)} has no name: choose one, or clear the value")
        return name, self._parse_scalar(value)

    def _parse_scalar(self, text: str) -> object:
        if bool in self.types and text in ("yes", "no"):
            return text == "yes"
        kinds = (*self.types, *map(type, self.literals))
        if (int in kinds or float in kinds) and re.fullmatch(r"-?[0-9]{1,15}(\.[0-9]+)?", text):
            return float(text) if "." in text else int(text)
        if date in self.types:
            with suppress(ValueError):
                return date.fromisoformat(text)
        return text


def format_field_value(value: object) -> str:
    """Return the form text for `value`. A list has one item per line."""
    match value:
        case None:
            return ""
        case bool():
            return "yes" if value else "no"
        case time():
            return f"{value:%H:%M}"
        case Mapping():
            return "\n".join(
                f"{name} = {format_field_value(member)}" for name, member in value.items()
            )
        case list() | tuple():
            return "\n".join(format_field_value(member).replace("\n", "..") for member in value)
    return str(value)
