"""The names that waiting outbox messages hold. Only add to these, and give new fields a default.

A named tuple is stored as a list, so the order of its fields matters and their names do not.
"""

from dataclasses import fields, is_dataclass
from enum import Enum
from pathlib import Path
from typing import get_args, get_type_hints

from radshift.model.messages.base import Command
from radshift.model.messages.registry import RESULT_TYPES


def list_stored_types(annotation):
    """Yield the record and enum types that `annotation` contains, at any depth."""
    for argument in get_args(annotation):
        yield from list_stored_types(argument)
    if isinstance(annotation, type) and not issubclass(annotation, Command):
        if issubclass(annotation, Enum) or list_stored_fields(annotation):
            yield annotation
        for name in list_stored_fields(annotation):
            yield from list_stored_types(get_type_hints(annotation)[name])


def list_stored_fields(record_type):
    if is_dataclass(record_type):
        return [field.name for field in fields(record_type)]
    return list(getattr(record_type, "model_fields", getattr(record_type, "_fields", ())))


def format_stored_type(stored_type):
    """Return the name and the JSON keys of `stored_type`, or the values of an enum."""
    if issubclass(stored_type, Enum):
        names = [str(member.value) for member in stored_type]
    else:
        names = list_stored_fields(stored_type)
    return f"{getattr(stored_type, 'stored_as', stored_type.__name__)}({','.join(names)})"


def list_signatures():
    stored_types = {t for result in RESULT_TYPES.values() for t in list_stored_types(result)}
    return sorted(map(format_stored_type, stored_types | set(RESULT_TYPES.values())))


def test_results_keep_their_names_and_fields():
    expected = Path(__file__).with_name("stored_results.txt").read_text().splitlines()
    assert list_signatures() == expected
