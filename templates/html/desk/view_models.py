"""What the desk's inbox, calendar of leave and own month show."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime
from enum import StrEnum
from typing import NamedTuple

from radshift.model.messages.home import ChiefOverview
from radshift.model.messages.leave import StaffRequestView
from radshift.model.messages.proposals import OpenProposal
from radshift.model.messages.swaps import OpenSwap


class AssessedLeave(NamedTuple):
    """A request for leave, with what granting it would do to cover."""

    request: StaffRequestView
    effects: Sequence[str] | None  # None until they are worked out for things as they are now
    past_correction: str | None  # what granting it would do to work already done
    warnings_checksum: str = ""  # empty unless it exceeds a limit or leaves something uncovered


class Inbox(NamedTuple):
    """All that waits for a chief or a deputy."""

    proposals: Sequence[OpenProposal]  # the most urgent first
    leave: Sequence[AssessedLeave]
    swaps: Sequence[OpenSwap]  # that the colleague has yet to answer
    solving: Sequence[str]  # titles of the proposals that are being worked out
    overview: ChiefOverview | None  # None for a deputy while a chief is present


class AwayKind(StrEnum):
    """Why someone is, or would be, away on a day."""

    ASKED = "asked"
    LEAVE = "leave"
    PART = "part"  # leave for a part of the day
    OUT = "out"


class CalendarDay(NamedTuple):
    """A day as a calendar marks it."""

    day: date
    is_weekend: bool
    holiday: str | None


class LeaveCalendar(NamedTuple):
    """Who is away on each day of a month."""

    days: Sequence[CalendarDay]
    away: Mapping[str, Mapping[date, AwayKind]]  # by name, of those who ever are

    def count_away(self, day: date, kinds: Sequence[str]) -> int:
        """Return how many people are away on `day` for one of `kinds`."""
        return sum(days.get(day) in kinds for days in self.away.values())


class PersonalDuty(NamedTuple):
    """One of a person's published duties."""

    duty: str
    hours: str  # empty for a duty that has none
    duty_day_id: str | None  # what `FindSwaps` calls it, if it is still to come


class PersonalDay(NamedTuple):
    """One day of a person's month."""

    date: CalendarDay
    is_published: bool
    duties: Sequence[PersonalDuty]
    away: AwayKind | None
    shift_requests: Sequence[str]


class SwapChoice(NamedTuple):
    """A colleague who could take a duty."""

    swap_id: int
    colleague: str
    takes: str  # the duties that would go to them, in words
    returns: str  # those of theirs that would go to the asker; empty if none
    drops: str  # those that they would only come off


class OpenSession(NamedTuple):
    """A browser that is signed in. Times are on the department's clock."""

    id: int
    name: str
    browser: str
    started_at: datetime
    expires_at: datetime
