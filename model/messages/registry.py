"""The command and result types of every feature, by the names under which they are stored."""

from collections.abc import Mapping
from typing import TypeVar

from radshift.model.messages import (
    absences,
    access,
    base,
    departments,
    drafts,
    home,
    leave,
    leave_rounds,
    locums,
    open_shifts,
    planning,
    proposals,
    repairs,
    reports,
    rota,
    scanners,
    setup,
    shift_requests,
    swaps,
)
from radshift.model.messages.base import Command, Result

T = TypeVar("T")

MODULES = (
    absences,
    access,
    base,
    departments,
    drafts,
    home,
    leave,
    leave_rounds,
    locums,
    open_shifts,
    planning,
    proposals,
    repairs,
    reports,
    rota,
    scanners,
    setup,
    shift_requests,
    swaps,
)


def _index_types(base_type: type[T], name_attribute: str) -> dict[str, type[T]]:
    """Return the subclasses of `base_type` in `MODULES` that set `name_attribute`, by its value."""
    types: dict[str, type[T]] = {}
    for module in MODULES:
        for member in vars(module).values():
            if isinstance(member, type) and base_type in member.__mro__:
                name = vars(member).get(name_attribute)
                if name and types.setdefault(name, member) is not member:
                    raise TypeError(f"two types have {name_attribute}={name!r}")
    return types


COMMAND_TYPES: Mapping[str, type[Command]] = _index_types(Command, "sent_as")
RESULT_TYPES: Mapping[str, type[Result]] = _index_types(Result, "stored_as")
