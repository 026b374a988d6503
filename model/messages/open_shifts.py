"""Commands and results for offering and claiming open shifts."""

from collections.abc import Sequence
from datetime import date

from radshift.model.messages.base import Command, CoverageCommand, DutyDayId, Result
from radshift.model.messages.swaps import TradeView


class OfferShift(CoverageCommand, sent_as="OfferShift"):
    """Offers an open position to everyone who could take it."""

    gap: DutyDayId


class ClaimShift(Command, sent_as="Claim"):
    """Takes an offered shift."""

    offer: int


class WithdrawOffer(CoverageCommand, sent_as="WithdrawOffer"):
    """Stops offering a shift."""

    offer: int


class ShiftToClaim(Result, stored_as="ShiftToClaim"):
    """Offers an open shift to one person who could take it."""

    offer_id: int
    day: date
    duty: str
    trade: TradeView  # what claiming it would change for that person


class OfferSent(Result, stored_as="OfferSent"):
    """Tells the chief to whom an open shift has been offered."""

    offer_id: int
    day: date
    duty: str
    names: Sequence[str]
