"""Commands and results of leave rounds, in which everyone ranks their choices of leave."""

from collections.abc import Sequence
from datetime import date
from typing import Annotated

from pydantic import Field

from radshift.model.analysis.leave.bids import MAX_BIDS_PER_PERSON, BidOutcome
from radshift.model.messages.base import ChiefCommand, Command, Day, Result

Rank = Annotated[int, Field(ge=1, le=MAX_BIDS_PER_PERSON)]


class OpenRound(ChiefCommand, sent_as="OpenRound"):
    """Invites bids for leave from `first` to `last`, until the end of the day `deadline`."""

    first: Day
    last: Day
    deadline: Day


class SubmitBids(Command, sent_as="SubmitBids"):
    """Replaces the sender's bids in an open round. Each is a rank, a first day and a last day."""

    round: int
    bids: tuple[tuple[Rank, Day, Day], ...] = Field(max_length=MAX_BIDS_PER_PERSON)


class AllocateRound(ChiefCommand, sent_as="AllocateRound"):
    """Closes the bidding and allocates the round, which discards any adjustments."""

    round: int


class AdjustRound(ChiefCommand, sent_as="AdjustRound"):
    """Sets the ids of the bids to grant and, with `publish`, grants them if they all fit."""

    round: int
    granted: tuple[int, ...] = ()
    publish: bool = False


class CancelRound(ChiefCommand, sent_as="CancelRound"):
    """Ends an unpublished round without granting anything."""

    round: int


class RoundInvitation(Result, stored_as="RoundInvitation"):
    """Invites a person to bid, or reminds them to."""

    first: date
    last: date
    deadline: date
    is_reminder: bool = False


class RoundToReview(Result, stored_as="RoundToReview"):
    """Tells the chiefs that an allocation awaits their review."""

    first: date
    last: date
    summary: str


class RoundPublished(Result, stored_as="RoundPublished"):
    """Tells a person the outcome of each of their bids."""

    first: date
    last: date
    outcomes: Sequence[BidOutcome]
