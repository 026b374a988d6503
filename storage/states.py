"""The states and kinds that the tables keep. The values are stored, so they never change."""

from enum import StrEnum


class ProposalState(StrEnum):
    """A proposal is open until it is decided or goes out of date."""

    OPEN = "open"
    APPROVED = "approved"
    REJECTED = "rejected"
    REPLACED = "replaced"  # by a newer proposal, or because its inputs changed
    FAILED = "failed"  # records that no repair was found


class SwapState(StrEnum):
    """The stages of a swap between two colleagues, in order."""

    SUGGESTED = "suggested"  # listed to the person who wants to swap
    ASKED = "asked"  # put to the colleague
    ACCEPTED = "accepted"  # waiting for approval
    CLOSED = "closed"


class OfferState(StrEnum):
    """Whether an open position can still be claimed."""

    OPEN = "open"
    CLOSED = "closed"


class RequestState(StrEnum):
    """Leave starts as asked. Pins and shift requests need no decision, and start as granted."""

    ASKED = "asked"
    WAITLISTED = "waitlisted"  # leave that does not fit; it is asked again when it does
    GRANTED = "granted"
    DECLINED = "declined"
    WITHDRAWN = "withdrawn"


UNDECIDED_STATES = RequestState.ASKED, RequestState.WAITLISTED


class RoundState(StrEnum):
    """The stages of a leave round. A failed publication returns it to review."""

    OPEN = "open"
    ALLOCATING = "allocating"
    REVIEW = "review"
    PUBLISHING = "publishing"
    PUBLISHED = "published"
    CANCELLED = "cancelled"


class OutboxState(StrEnum):
    """Whether an outbox message has been delivered."""

    WAITING = "waiting"
    SENT = "sent"
    FAILED = "failed"  # refused for good, so it is not tried again


class LinkKind(StrEnum):
    """What a secret URL opens."""

    SCHEDULE = "schedule"
    REVIEW = "review"
    PERSONAL = "personal"
    CALENDAR = "calendar"
    BOARD = "board"
    DEPARTMENT_CALENDAR = "department calendar"  # a CALENDAR without an owner is one too
    SWITCHBOARD = "switchboard"  # the board, for people outside the staff; its owner issued it

    @property
    def route(self) -> str:
        """The first segment of the link's URL path."""
        aliases = {self.DEPARTMENT_CALENDAR: self.CALENDAR, self.SWITCHBOARD: self.BOARD}
        return aliases.get(self, self)
