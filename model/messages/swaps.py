"""Commands and results for swapping a duty with a colleague."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import NamedTuple, Self

from radshift.model.alternatives.swaps import Trade
from radshift.model.messages.base import Command, DutyDayId, Prompt, Query, Result
from radshift.model.schedule import Assignment


class OpenSwapForm(Query, sent_as="AskSwap"):
    """Opens the form for `FindSwaps`."""


class FindSwaps(Command, sent_as="FindSwaps"):
    """Asks who could take one of the caller's duties, or swap for it."""

    give: DutyDayId
    colleague: int | None = None


class OfferSwap(Command, sent_as="OfferSwap"):
    """Puts one of the suggested swaps to the colleague."""

    swap: int


class AcceptSwap(Command, sent_as="AcceptSwap"):
    """Agrees to a colleague's swap."""

    swap: int


class DeclineSwap(Command, sent_as="DeclineSwap"):
    """Turns down a colleague's swap."""

    swap: int


class WithdrawSwap(Command, sent_as="WithdrawSwap"):
    """Takes back a swap that the caller asked for."""

    swap: int


class SwapPrompt(Prompt):
    """Asks which duty to swap or give away, and with whom."""

    duties: Sequence[Assignment]
    colleagues: Mapping[int, str]  # names by id


class TradeView(NamedTuple):
    """A `Trade` with the colleague `name`, without the whole schedule that results from it."""

    name: str
    add: frozenset[Assignment]
    remove: frozenset[Assignment]

    @classmethod
    def from_trade(cls, trade: Trade) -> Self:
        return cls(trade.name, frozenset(trade.add), frozenset(trade.remove))


class SwapOptions(Result, stored_as="SwapOptions"):
    """The colleagues who could take a duty within the rules. Each trade is keyed by its swap id."""

    day: date
    duty: str
    colleague: str | None  # the only one who was considered
    giveaways: Mapping[int, TradeView]
    exchanges: Mapping[int, TradeView]


class OpenSwap(NamedTuple):
    """A swap that has been put to a colleague, and is not yet published or closed."""

    id: int
    requester: str
    colleague: str
    terms: str  # a sentence on who gives what to whom
    is_accepted: bool
    effects: tuple[str, ...] = ()  # a sentence on what each person gains and loses


class SwapToAnswer(Result, stored_as="SwapToAnswer"):
    """Asks the colleague to accept or decline a swap."""

    swap: OpenSwap


class SwapSent(Result, stored_as="SwapSent"):
    """Confirms to the asker that the colleague has been asked."""

    swap: OpenSwap
