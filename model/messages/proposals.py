"""Commands and results for deciding, explaining and publishing proposals."""

from collections.abc import Mapping, Sequence
from datetime import date, timedelta

from pydantic import Field

from radshift.model.messages.base import Command, Result
from radshift.model.messages.summary import ProposalKind, ProposalSummary
from radshift.model.schedule import Assignment, Change
from radshift.model.solution import Conflict


class ProposalDecision(Command):
    """A command on an open proposal. A deputy may give one once the proposal is escalated."""

    roles = ("chief", "deputy")
    proposal: int


class ApproveProposal(ProposalDecision, sent_as="Approve"):
    """Publishes a proposal."""


class ApproveAsStaff(Command, sent_as="StepIn"):
    """Approves a repair from the channel, while no chief or deputy is present."""

    proposal: int


class RejectProposal(ProposalDecision, sent_as="Reject"):
    """Closes a proposal without publishing it."""


class RequestAnotherOption(ProposalDecision, sent_as="AnotherOption"):
    """Asks for a proposal that differs from those shown so far."""


class RestartProposal(ProposalDecision, sent_as="StartOver"):
    """Asks for the best proposal again, without the excluded moves and relaxed rules."""


class ExcludeMove(ProposalDecision, sent_as="RuleOut"):
    """Asks for a proposal without the move at this index."""

    move: int


class ChooseAlternative(ProposalDecision, sent_as="TakeWayOut"):
    """Chooses the repair alternative at index `way`."""

    way: int


class ShowCoverChoices(ProposalDecision, sent_as="ShowCoverChoices"):
    """Asks who could cover each vacated position, with the consequences."""


class ApproveCoverChoice(ProposalDecision, sent_as="ApproveCoverChoice"):
    """Publishes the choice at this index in place of the proposal."""

    choice: int


class ShowDetails(ProposalDecision, sent_as="ShowDetails"):
    """Shows all that a proposal's card leaves out."""

    writes = False


class ShowMoves(ProposalDecision, sent_as="ShowMoves"):
    """Shows a proposal's moves, from this index on."""

    writes = False
    first: int = Field(default=0, ge=0)


class ShowProposal(ProposalDecision, sent_as="ShowProposal"):
    """Shows a proposal again."""


class AskWhyMoved(Command, sent_as="WhyMoved"):
    """Asks why a proposal makes the move at this index."""

    proposal: int
    move: int


class OpenProposal(Result, stored_as="OpenProposal"):
    """A proposal that awaits a decision, with the address of its review page."""

    id: int
    summary: ProposalSummary
    url: str
    phones: Mapping[str, str]  # by name


class ProposalDetails(Result, stored_as="ProposalDetails"):
    """An open proposal, to be shown without a word limit."""

    proposal: OpenProposal


class CoverChoices(Result, stored_as="CoverChoices"):
    """An open proposal, of which only the choices of who covers are to be shown."""

    id: int
    summary: ProposalSummary


class PublicProposal(Result, stored_as="PublicProposal"):
    """A proposal that is put to the channel, because no chief or deputy is present."""

    id: int
    summary: ProposalSummary
    anyone_may_approve: bool


class ProposalMoves(Result, stored_as="ProposalMoves"):
    """A proposal's moves, from the one at index `first` on."""

    id: int
    summary: ProposalSummary
    first: int


class ProposalClosed(Result, stored_as="ProposalClosed"):
    """A proposal that can no longer be decided. `outcome` says why, in a sentence."""

    summary: ProposalSummary
    outcome: str
    is_approved: bool
    phones: Mapping[str, str]  # by name


class ProposalRejected(Result, stored_as="ProposalRejected"):
    """A rejection that leaves the chief days to plan or a schedule to repair."""

    id: int
    summary: ProposalSummary


class ProposalOverdue(Result, stored_as="ProposalOverdue"):
    """A proposal that is still undecided."""

    id: int
    summary: ProposalSummary
    waited: timedelta
    is_public: bool = False  # it goes to the channel, which has the proposal already


class PlanRevenue(Result, stored_as="PlanRevenue"):
    """The address of a chief's own page on the revenue and preferences in a proposed plan."""

    url: str


class NoSchedule(Result, stored_as="NoSchedule"):
    """The solver has found nothing to propose."""

    kind: ProposalKind
    start: date
    end: date
    failure_reason: str
    conflicts: Sequence[Conflict]
    vacated: frozenset[Assignment]  # the published duties of people who are out
    failed_proposal_id: int | None  # records the request for a retry; a plan needs none


class DecisionExplanation(Result, stored_as="DecisionExplanation"):
    """Why a proposal makes a move, or why the schedule does not meet a shift request."""

    about: Change | date
    headline: str
    reasons: Sequence[str]


class SchedulePublished(Result, stored_as="SchedulePublished"):
    """One approval's new versions, for the whole department."""

    summary: ProposalSummary
    versions: Sequence[tuple[date, int]]  # each period's first day and new version number
    approval: str  # who approved or loaded it, in a sentence
    url: str
