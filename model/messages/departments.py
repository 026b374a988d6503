"""Commands and results for callers who belong to several departments."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any, cast

from pydantic import PlainSerializer, PlainValidator, ValidationInfo

from radshift.model.messages.base import Command, Notice, Result


def _encode_command(command: Command) -> list[Any]:
    return [command.sent_as, command.model_dump(mode="json", exclude_defaults=True)]


def _decode_command(stored: list[Any], info: ValidationInfo) -> Command:
    """Return the command for `stored`. The validation context maps `sent_as` names to types."""
    name, fields = stored
    return cast(Mapping[str, type[Command]], info.context)[name].model_validate(fields)


StoredCommand = Annotated[
    Command, PlainValidator(_decode_command), PlainSerializer(_encode_command)
]


class DepartmentAnswer(Result):
    """One department's answer to a command. Any action that it offers runs in that department."""

    key: str
    name: str
    notice: Notice


class CombinedAnswer(Result):
    """The answers to a command that ran in each of the caller's departments."""

    command: Command
    answers: Sequence[DepartmentAnswer]


class DepartmentChoice(Result, stored_as="DepartmentChoice"):
    """Nothing has run: the caller must first say which department the command is for."""

    command: StoredCommand
    names: Mapping[str, str]  # by department key
