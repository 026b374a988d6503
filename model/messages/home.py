"""Commands and results of the home page and the pending decisions."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import NamedTuple

from radshift.model.department.staff import Absence
from radshift.model.messages.base import Query, Result
from radshift.model.messages.leave import StaffRequestView
from radshift.model.messages.repairs import MoveUnconfirmed
from radshift.model.messages.scanners import RecordedClosure
from radshift.model.messages.summary import ProposalSummary
from radshift.model.messages.swaps import OpenSwap
from radshift.model.schedule import Assignment
from radshift.model.score import Gap


class ShowHome(Query, sent_as="ShowHome"):
    """Shows the caller's duties, and all that waits for them."""

    runs_in_all_departments = True


class ShowPending(Query, sent_as="ShowPending"):
    """Shows all that awaits a decision, and the open gaps."""

    roles = ("chief", "deputy")


class ChiefOverview(NamedTuple):
    """What only a chief sees of the days ahead."""

    first: date
    last: date
    gaps: Sequence[Gap]  # from `first` to `last`, the required ones first
    offers: Mapping[tuple[date, str], int]  # the ids of open offers, by day and duty
    moves: Sequence[MoveUnconfirmed]
    closures: Sequence[RecordedClosure]
    pins: Sequence[StaffRequestView]
    has_scanners: bool
    locums: Mapping[int, str]  # the names of outside help, by person id


class PendingDecisions(Result):
    """The proposals and the leave that a chief or a deputy may decide now."""

    proposals: Mapping[int, ProposalSummary]  # by id
    leave: Sequence[StaffRequestView]
    overview: ChiefOverview | None  # None for a deputy while a chief is present


class Home(Result):
    """One person's next duties, open requests and workload."""

    person_id: int
    name: str
    today: date
    duties: Sequence[Assignment]
    moves: Sequence[MoveUnconfirmed]
    absences: Mapping[int, Absence]  # by id
    swaps: Sequence[OpenSwap]
    requests: Sequence[StaffRequestView]
    workload_text: str  # a sentence, or empty if nothing is published
    pending: PendingDecisions | None  # only for a chief or a deputy
