"""Commands and results for repairs and the moves that they cause."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, time
from typing import NamedTuple, Self

from pydantic import Field

from radshift.model.department.duty import Duty
from radshift.model.department.staff import Absence
from radshift.model.messages.base import Command, CoverageCommand, Day, Result
from radshift.model.messages.summary import ProposalSummary
from radshift.model.reporting.partial_shifts import PartialShift
from radshift.model.schedule import Change
from radshift.model.score import Gap, Violation


class ConfirmMove(Command, sent_as="Confirm"):
    """Says that the person who was moved knows of it."""

    move: int


class DeclineMove(Command, sent_as="Decline"):
    """Says that the person who was moved can't make the move, or one day of it."""

    move: int
    day: Day | None = None


class AcceptDeclinedMove(Command, sent_as="AcceptAfterAll"):
    """Takes back a `DeclineMove`."""

    move: int


class RequestRepair(CoverageCommand, sent_as="Repair"):
    """Asks again for a repair of the day's period."""

    day: Day
    proposal: int | None = None  # the rejected or failed one; None is the latest of that period


class FillGaps(CoverageCommand, sent_as="FillGaps"):
    """Asks for a repair that fills the older gaps too, in the periods that hold these days."""

    day: Day
    last: Day | None = None


class SendChatText(Command, sent_as="Chat"):
    """A direct message that holds no file."""

    text: str = Field(default="", repr=False)  # only what can't be about anyone's health


class ScheduleDisrupted(Result, stored_as="ScheduleDisrupted"):
    """Tells the chiefs what the change has broken in the published schedule."""

    cause: str  # a sentence
    violations: Sequence[Violation]
    gaps: Sequence[Gap]


class DutyHoursChange(NamedTuple):
    """A duty whose hours have changed, and the days ahead on which one person has it."""

    duty: str
    old_hours: tuple[time | None, time | None]  # start and end; None for an all-day duty
    new_hours: tuple[time | None, time | None]
    days: Sequence[date]

    @classmethod
    def from_duties(cls, old: Duty, new: Duty, days: Sequence[date]) -> Self:
        return cls(new.name, (old.start, old.end), (new.start, new.end), days)


class HoursChanged(Result, stored_as="HoursChanged"):
    """Tells a person that duties of theirs now start or end at another time."""

    changes: Sequence[DutyHoursChange]
    old_zone: str
    new_zone: str


class PersonMoved(Result, stored_as="PersonMoved"):
    """An approved proposal has changed this person's duties."""

    proposal_id: int
    changes: Mapping[int, Change]  # this person's, by index in the proposal
    absences: Sequence[Absence]  # of the others, which caused the changes
    handovers: Sequence[PartialShift]
    is_activated: bool  # called in from backup
    is_explainable: bool  # the solver made the changes
    unconfirmed_move_id: int | None  # None if they had agreed to the move

    @classmethod
    def from_summary(
        cls, proposal_id: int, summary: ProposalSummary, name: str, unconfirmed_move_id: int | None
    ) -> Self:
        """Return the part of `summary` that concerns the person `name`."""
        return cls(
            proposal_id,
            {index: change for index, change in enumerate(summary.changes) if change.name == name},
            [absence for absence in summary.out if absence.name != name],
            summary.get_handovers(name),
            is_activated=any(activation.name == name for activation in summary.activations),
            is_explainable=summary.status is not None,
            unconfirmed_move_id=unconfirmed_move_id,
        )


class MoveUnconfirmed(Result, stored_as="MoveUnconfirmed"):
    """A change to someone's days that they have not confirmed. Sent to them, it is a reminder."""

    id: int
    name: str
    first: date
    last: date
    phone: str = ""

    @property
    def without_phone(self) -> "MoveUnconfirmed":
        """The same without the phone number, for the channel."""
        return replace(self, phone="")


class MovesUnconfirmed(Result, stored_as="MovesUnconfirmed"):
    """Tells the chiefs who has not confirmed a change."""

    moves: Sequence[MoveUnconfirmed]


class MoveDeclined(Result, stored_as="MoveDeclined"):
    """Confirms that a person declined a move, which they may still accept."""

    move_id: int
    text: str


class SubstituteReplied(Result, stored_as="SubstituteReplied"):
    """Tells whoever is in charge that someone who was moved has typed a reply."""

    move: MoveUnconfirmed
    text: str  # the part of it that may be passed on, if any


class ReplyForwarded(Result, stored_as="ReplyForwarded"):
    """Shows a person which part of their reply was forwarded, and to whom."""

    move_id: int
    text: str
    recipient_names: Sequence[str]  # names; none if the channel was told instead


class ChatIgnored(Result, stored_as="ChatIgnored"):
    """Answers a free-text message, which is never read or recorded."""
