"""Lets a chief choose who covers a vacated position, in place of a repair's own choice."""

from radshift.daemon.core.feature import Handlers
from radshift.daemon.core.handlers import ANSWER_PENDING_TEXT
from radshift.daemon.core.job_attempt import JobAttempt
from radshift.daemon.core.proposal_specs import AlternativeSpec
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.proposals import lifecycle, tasks
from radshift.daemon.features.proposals.decisions import (
    build_replacement_spec,
    get_decidable_proposal,
    regenerate_if_stale,
)
from radshift.daemon.features.proposals.jobs import FindCoverChoices
from radshift.daemon.features.proposals.proposal_mapper import (
    build_closed_view,
    close_proposal,
    load_proposal_content,
    load_proposal_problem,
    load_proposal_spec,
    load_summary,
    update_summary,
)
from radshift.model.messages.base import Answer, CommandRejectedError
from radshift.model.messages.proposals import ApproveCoverChoice, CoverChoices, ShowCoverChoices
from radshift.storage.states import ProposalState
from radshift.storage.tables import PersonRow, ProposalRow


def show_cover_choices(command: ShowCoverChoices, uow: UnitOfWork, actor: PersonRow) -> Answer:
    proposal = get_decidable_proposal(uow, command, actor)
    if (summary := load_summary(proposal)).choices:
        return CoverChoices(proposal.id, summary)
    uow.enqueue_job(FindCoverChoices(asker=actor.id, proposal=proposal.id))
    return ANSWER_PENDING_TEXT


def find_cover_choices(job: FindCoverChoices, attempt: JobAttempt) -> None:
    """Store the choices of a proposal, and send them to the person who asked."""
    with attempt.begin_read() as uow:
        proposal = uow.records.get_required(ProposalRow, job.proposal)
        spec, problem = load_proposal_spec(proposal), load_proposal_problem(uow, proposal)
        schedule = load_proposal_content(uow, proposal).schedule
    choices = attempt.run_in_worker(tasks.find_cover_choices, spec, problem, schedule)
    with attempt.begin_final_write() as uow:
        proposal = uow.records.get_required(ProposalRow, job.proposal)
        # Posted buttons refer to stored choices by index, so those are never replaced.
        update_summary(proposal, choices=load_summary(proposal).choices or choices)
        uow.notifier.notify(
            uow.people.by_id[job.asker],
            CoverChoices(proposal.id, load_summary(proposal))
            if proposal.state == ProposalState.OPEN
            else build_closed_view(uow, proposal),
        )


def approve_cover_choice(command: ApproveCoverChoice, uow: UnitOfWork, actor: PersonRow) -> Answer:
    """Publish a choice in place of the proposal, if it still does what its description said."""
    proposal = get_decidable_proposal(uow, command, actor)
    choices = load_summary(proposal).choices
    if command.choice not in range(len(choices)):
        raise CommandRejectedError("That proposal has no such choice, so nothing changed.")
    if stale_text := regenerate_if_stale(uow, proposal):
        return stale_text
    choice = choices[command.choice]
    spec = AlternativeSpec(
        **dict(build_replacement_spec(proposal, actor)), add=choice.add, remove=choice.remove
    )
    candidate = lifecycle.build_manual_candidate(uow, spec)
    close_proposal(uow, proposal, ProposalState.REPLACED, f"{actor.name} chose who covers.")
    replacement = lifecycle.store_proposal(uow, spec, candidate)
    summary = candidate.summary
    if (
        summary.broken
        or summary.cautions != choice.cautions
        or summary.open_position_count > choice.open_position_count
    ):
        lifecycle.submit_proposal(uow, replacement)
        return "That choice has other consequences by now, so it is a new proposal."
    lifecycle.apply_approval(uow, replacement, actor)
    return build_closed_view(uow, replacement)


HANDLERS = Handlers(commands=(show_cover_choices, approve_cover_choice), jobs=(find_cover_choices,))
