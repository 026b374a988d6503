"""The base classes of commands and results, a command's sender and errors, and name hashes."""

import zlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Annotated, Any, ClassVar, Literal, NamedTuple, dataclass_transform

from pydantic import BaseModel, ConfigDict, Field, field_validator

from radshift.model.messages.routes import Route

DutyDayId = Annotated[str, Field(pattern=r"^\d{4}-\d\d-\d\d/\w+$")]
Day = Annotated[date, Field(ge=date(2000, 1, 1), le=date(2200, 1, 1))]
DayPart = Literal["all", "morning", "afternoon", "evening"]


class Command(BaseModel):
    """A user's request. A button carries one as JSON, and a form fills in its fields."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    sent_as: ClassVar[str]  # its name in buttons and forms
    roles: ClassVar[tuple[str, ...]] = ()  # the permitted roles; empty permits all staff
    is_delegable: ClassVar[bool] = False  # deputies may also send it while no chief is present
    writes: ClassVar[bool] = True
    runs_in_all_departments: ClassVar[bool] = False  # if the caller belongs to several

    def __init_subclass__(cls, sent_as: str = "") -> None:
        super().__init_subclass__()
        if sent_as:
            cls.sent_as = sent_as

    @field_validator("*")
    @classmethod
    def _require_64_bit_integers(cls, value: object) -> object:
        """Rejects an integer that the database can neither store nor look up."""
        items = value if isinstance(value, tuple) else (value,)
        if any(isinstance(item, int) and item.bit_length() > 63 for item in items):
            raise ValueError("an integer must fit in 64 bits")
        return value


class CommandRejectedError(Exception):
    """A command can't be carried out. `text` says why, and nothing has changed."""

    def __init__(self, text: str, field: str | None = None) -> None:
        super().__init__(text)
        self.text = text
        self.field = field  # of a form, where the text is shown


class StaleCommandError(CommandRejectedError):
    """The command's target has been decided, withdrawn or replaced since its button was shown."""


class UnsavedSickCallError(Exception):
    """A sick call could not be stored, so the caller must notify the chiefs directly."""

    def __init__(self, alerts: list[tuple[list[Route], str]]) -> None:
        super().__init__("a sick call could not be stored")
        self.alerts = alerts  # for each department, the routes to its chiefs and what to say


class Account(NamedTuple):
    """A user as Slack knows them. Either field may match a row of the staff table."""

    user_id: str
    email: str | None


@dataclass(frozen=True)
class Caller:
    """Who sent a command, from where, and how they are to be answered."""

    account: Account
    department: str | None = None  # the one whose button or form this was
    channels: tuple[str, ...] = ()  # where a command was typed: its id and its #name
    via_outbox: bool = False  # the answer is queued as a direct message, and not returned
    refresh_home: bool = False  # their home page is sent anew if the command writes
    request_id: str | None = None  # the same if the request is delivered again, which acts once


def hash_name(name: str) -> str:
    """Return a short id for `name`, since a Slack menu value allows only 150 characters."""
    return f"{zlib.crc32(name.encode()):08x}"


def resolve_name_hash(name_hash: str, names: Iterable[str], field: str | None = None) -> str:
    """Return the one of `names` with `name_hash`, or raise `CommandRejectedError` for `field`."""
    for name in names:
        if hash_name(name) == name_hash:
            return name
    raise CommandRejectedError("That no longer exists in the department's settings.", field)


def encode_duty_day(day: date, duty: str) -> str:
    """Return the id of `duty` on `day`, for a button or a menu."""
    return f"{day}/{hash_name(duty)}"


def decode_duty_day(duty_day_id: str, duties: Iterable[str]) -> tuple[date, str]:
    """Return the day and the one of `duties` that `duty_day_id` refers to."""
    day, _, duty = duty_day_id.partition("/")
    try:
        return date.fromisoformat(day), resolve_name_hash(duty, duties)
    except ValueError:
        raise CommandRejectedError("That is no day of the calendar.") from None


class Query(Command):
    """A command that changes nothing."""

    writes = False


class ChiefCommand(Command):
    """A command that only a chief may give."""

    roles = ("chief",)


class ChiefQuery(ChiefCommand):
    """A query that only a chief may make."""

    writes = False


class CoverageCommand(ChiefCommand):
    """A chief's command that coverage depends on, so a deputy may send it while no chief is in."""

    is_delegable = True


@dataclass_transform(frozen_default=True)
class Result:
    """The facts of one kind of message. Every subclass is made a frozen dataclass."""

    stored_as: ClassVar[str]  # its name in the outbox; unset if it is never queued

    def __init_subclass__(cls, stored_as: str = "") -> None:
        if stored_as:
            cls.stored_as = stored_as
        dataclass(frozen=True)(cls)


class Prompt(Result):
    """A result that asks the user for input, which a front shows as a form."""


class PrerenderedMessage(Result, stored_as="Prerendered"):
    """A message that an earlier release queued, already rendered for Slack."""

    blocks: Sequence[dict[str, Any]]


Notice = Result | str  # a string is a short plain text that offers no action
Answer = Notice | None  # None if the command has nothing to add to the messages that it sent


class Attachment(NamedTuple):
    """A file that goes with a message."""

    name: str
    data: bytes
    title: str = ""
