"""Converts a notice to and from the type name and JSON payload that the outbox stores."""

from functools import cache
from typing import Any

from pydantic import TypeAdapter

from radshift.model.messages.base import Notice, Result
from radshift.model.messages.registry import COMMAND_TYPES, RESULT_TYPES

TEXT_KIND = "Text"  # the stored name of a plain string


def encode_notice(notice: Notice) -> tuple[str, dict[str, Any]]:
    """Return the stored name and JSON payload of `notice`, without fields at their defaults."""
    if isinstance(notice, str):
        return TEXT_KIND, {"text": notice}
    kind = notice.stored_as
    return kind, get_adapter(kind).dump_python(notice, mode="json", exclude_defaults=True)


def decode_notice(kind: str, payload: dict[str, Any]) -> Notice:
    """Return the notice for which `encode_notice` returned `kind` and `payload`."""
    if kind == TEXT_KIND:
        return str(payload["text"])
    return get_adapter(kind).validate_python(payload, context=COMMAND_TYPES)


@cache
def get_adapter(kind: str) -> TypeAdapter[Result]:
    """Return the validator and serializer of the result type that is stored as `kind`."""
    return TypeAdapter(RESULT_TYPES[kind])
