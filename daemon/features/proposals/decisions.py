"""The commands that decide a proposal, or ask the solver for a different one."""

from radshift.daemon.core.feature import Handlers
from radshift.daemon.core.proposal_specs import (
    AlternativeSpec,
    PlanSpec,
    RepairSpec,
    SolverSpec,
    VoluntarySpec,
    is_plan_of,
)
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.proposals import lifecycle
from radshift.daemon.features.proposals.approvers import (
    build_proposal_view,
    can_anyone_approve,
    can_decide,
)
from radshift.daemon.features.proposals.open_trades import end_swap, find_spec_swap
from radshift.daemon.features.proposals.plan_drafts import find_unpublished_edits
from radshift.daemon.features.proposals.proposal_mapper import (
    build_closed_view,
    build_renewed_spec,
    close_proposal,
    get_proposal_move,
    load_proposal_spec,
    load_summary,
)
from radshift.daemon.features.proposals.staleness import revalidate_proposal
from radshift.model.department.formatting import format_list
from radshift.model.messages.base import Answer, CommandRejectedError, StaleCommandError
from radshift.model.messages.drafts import ApproveWithoutEdits
from radshift.model.messages.proposals import (
    ApproveAsStaff,
    ApproveProposal,
    ChooseAlternative,
    ExcludeMove,
    ProposalDecision,
    ProposalDetails,
    ProposalMoves,
    ProposalRejected,
    RejectProposal,
    RequestAnotherOption,
    RestartProposal,
    ShowDetails,
    ShowMoves,
    ShowProposal,
)
from radshift.model.problem import RepairScope
from radshift.storage.states import ProposalState
from radshift.storage.tables import PersonRow, ProposalRow

SEARCHING_TEXT = "Looking. The proposal stands until I have another."


def get_decidable_proposal(
    uow: UnitOfWork, command: ProposalDecision, actor: PersonRow
) -> ProposalRow:
    """Return the command's proposal. Reject it if it is closed or `actor` may not decide it."""
    proposal = uow.records.get(ProposalRow, command.proposal)
    if proposal is None:
        raise CommandRejectedError("That proposal no longer exists.")
    if not can_decide(uow, proposal, actor):
        raise CommandRejectedError(
            "Only a chief can decide this. It comes to the deputies if it has to wait."
        )
    _require_open(proposal)
    return proposal


def _require_open(proposal: ProposalRow) -> None:
    if proposal.state != ProposalState.OPEN:
        raise StaleCommandError(
            f"That proposal is already closed, so nothing changed. {proposal.outcome}"
        )


def build_replacement_spec(proposal: ProposalRow, actor: PersonRow) -> SolverSpec:
    """Return the spec, authored by `actor`, that solves for one replacement of `proposal`."""
    spec = build_renewed_spec(proposal)
    if not isinstance(spec, SolverSpec):
        raise CommandRejectedError(
            "That proposal was made by hand, so there is no other option to look for."
        )
    if isinstance(spec, PlanSpec):
        spec = spec.with_fields(count=1)
    return spec.with_fields(author=actor.id)


def approve_proposal(command: ApproveProposal, uow: UnitOfWork, actor: PersonRow) -> Answer:
    proposal = get_decidable_proposal(uow, command, actor)
    return find_unpublished_edits(uow, proposal) or _publish_if_current(uow, proposal, actor)


def approve_without_edits(
    command: ApproveWithoutEdits, uow: UnitOfWork, actor: PersonRow
) -> Answer:
    return _publish_if_current(uow, get_decidable_proposal(uow, command, actor), actor)


def approve_as_staff(command: ApproveAsStaff, uow: UnitOfWork, actor: PersonRow) -> Answer:
    """Let any staff member approve a safe repair, but only while nobody is in charge."""
    proposal = uow.records.get(ProposalRow, command.proposal)
    if proposal is None:
        raise CommandRejectedError("That proposal no longer exists.")
    _require_open(proposal)
    if not can_decide(uow, proposal, actor):
        if names := format_list(
            (person.name for person in uow.authorization.people_in_charge), conjunction="or"
        ):
            raise CommandRejectedError(f"This is now for {names} to decide, so nothing changed.")
        if not can_anyone_approve(proposal):
            raise CommandRejectedError("Only a chief or a deputy can decide this.")
    if stale_text := _publish_if_current(uow, proposal, actor):
        return stale_text
    uow.notifier.notify(
        [contact for contact in uow.authorization.contacts if contact is not actor],
        build_closed_view(uow, proposal),
    )
    return build_closed_view(uow, proposal)


def _publish_if_current(uow: UnitOfWork, proposal: ProposalRow, actor: PersonRow) -> str | None:
    """Publish `proposal` and return None or, if it is stale, regenerate it and return a notice."""
    if stale_text := regenerate_if_stale(uow, proposal):
        return stale_text
    lifecycle.apply_approval(uow, proposal, actor)
    return None


def regenerate_if_stale(uow: UnitOfWork, proposal: ProposalRow) -> str | None:
    """Return None if `proposal` is current. Otherwise regenerate it and return a notice."""
    if revalidate_proposal(uow, proposal):
        return None
    lifecycle.regenerate_proposal(uow, proposal, "things have changed since it was made")
    return "That proposal is out of date, so it was not published. I am making a new one."


def reject_proposal(command: RejectProposal, uow: UnitOfWork, actor: PersonRow) -> Answer:
    proposal = get_decidable_proposal(uow, command, actor)
    spec, summary = load_proposal_spec(proposal), load_summary(proposal)
    close_proposal(uow, proposal, ProposalState.REJECTED, f"Rejected by {actor.name}.")
    uow.add_audit_entry(actor, f"Rejected: {summary.title}")
    if swap := find_spec_swap(uow, spec):
        end_swap(uow, swap, f"was not approved by {actor.name}")
    elif isinstance(spec, VoluntarySpec):
        message = f"{actor.name} did not approve this: {spec.reason}"
        uow.notifier.notify([p for p in uow.people.active if p.name in spec.volunteers], message)
    needs_follow_up = isinstance(spec, PlanSpec | RepairSpec) or summary.lost
    return ProposalRejected(proposal.id, summary) if needs_follow_up else None


def request_another_option(
    command: RequestAnotherOption, uow: UnitOfWork, actor: PersonRow
) -> Answer:
    """Queue a search for a proposal that differs from all that have been shown."""
    proposal = get_decidable_proposal(uow, command, actor)
    spec = build_replacement_spec(proposal, actor)
    if isinstance(spec, PlanSpec):
        overlapping = uow.list_open_proposals(spec.start, spec.end)
        shown_ids = [
            row.id for row in overlapping if is_plan_of(load_proposal_spec(row), spec.layer_name)
        ]
    else:
        shown_ids = [proposal.id]
    uow.enqueue_job(spec.with_fields(other_than=tuple(sorted({*spec.other_than, *shown_ids}))))
    return SEARCHING_TEXT


def restart_search(command: RestartProposal, uow: UnitOfWork, actor: PersonRow) -> Answer:
    """Queue a search for the best result again, without the chiefs' exclusions."""
    spec = build_replacement_spec(get_decidable_proposal(uow, command, actor), actor)
    if isinstance(spec, RepairSpec) and spec.scope == RepairScope.EVERYTHING:
        spec = spec.with_fields(scope=RepairScope.EVENT)
    uow.enqueue_job(spec.without_overrides())
    return SEARCHING_TEXT


def exclude_move(command: ExcludeMove, uow: UnitOfWork, actor: PersonRow) -> Answer:
    """Queue a search for a proposal without one of this proposal's moves."""
    proposal = get_decidable_proposal(uow, command, actor)
    spec, change = (
        build_replacement_spec(proposal, actor),
        get_proposal_move(proposal, command.move),
    )
    uow.enqueue_job(spec.with_fields(ruled_out=(*spec.ruled_out, change)))
    return SEARCHING_TEXT


def choose_alternative(command: ChooseAlternative, uow: UnitOfWork, actor: PersonRow) -> Answer:
    """Solve again with a rule relaxed, or replace the repair by the alternative's moves."""
    proposal = get_decidable_proposal(uow, command, actor)
    alternatives = load_summary(proposal).ways_out
    if command.way not in range(len(alternatives)):
        raise CommandRejectedError("That proposal has no such way out, so nothing changed.")
    spec, alternative = build_replacement_spec(proposal, actor), alternatives[command.way]
    if not (alternative.add or alternative.remove):
        uow.enqueue_job(spec.with_fields(relaxed_rules=alternative.relaxed_rules, other_than=()))
        return SEARCHING_TEXT
    close_proposal(uow, proposal, ProposalState.REPLACED, f"{actor.name} chose a way out.")
    alternative_spec = AlternativeSpec(**dict(spec), add=alternative.add, remove=alternative.remove)
    lifecycle.propose_manual_change(
        uow,
        alternative_spec.with_fields(hand_over=alternative_spec.hand_over or alternative.hand_over),
    )
    return None


def show_moves(command: ShowMoves, uow: UnitOfWork, actor: PersonRow) -> Answer:
    proposal = get_decidable_proposal(uow, command, actor)
    return ProposalMoves(proposal.id, load_summary(proposal), command.first)


def show_proposal(command: ShowProposal, uow: UnitOfWork, actor: PersonRow) -> Answer:
    return build_proposal_view(uow, get_decidable_proposal(uow, command, actor), actor)


def show_details(command: ShowDetails, uow: UnitOfWork, actor: PersonRow) -> Answer:
    proposal = get_decidable_proposal(uow, command, actor)
    return ProposalDetails(build_proposal_view(uow, proposal, actor))


HANDLERS = Handlers(
    commands=(
        approve_proposal,
        approve_without_edits,
        approve_as_staff,
        reject_proposal,
        request_another_option,
        restart_search,
        exclude_move,
        choose_alternative,
        show_details,
        show_moves,
        show_proposal,
    )
)
