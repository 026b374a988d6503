"""Explanations that need a solve: why someone is moved, and the repair alternatives."""

from radshift.daemon.core.feature import Handlers
from radshift.daemon.core.handlers import ANSWER_PENDING_TEXT
from radshift.daemon.core.job_attempt import JobAttempt
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.proposals import approvers, tasks
from radshift.daemon.features.proposals.jobs import ExplainMove, FindRepairAlternatives
from radshift.daemon.features.proposals.proposal_mapper import (
    get_proposal_move,
    get_topic,
    load_proposal_content,
    load_proposal_problem,
    load_proposal_spec,
    load_summary,
    update_summary,
)
from radshift.model.messages.base import Answer, CommandRejectedError
from radshift.model.messages.proposals import AskWhyMoved
from radshift.storage.states import ProposalState
from radshift.storage.tables import PersonRow, ProposalRow


def request_move_explanation(command: AskWhyMoved, uow: UnitOfWork, actor: PersonRow) -> Answer:
    proposal = uow.records.get(ProposalRow, command.proposal)
    if proposal is None or (proposal.state != ProposalState.APPROVED and not actor.role):
        raise CommandRejectedError("That proposal was not published.")
    if get_proposal_move(proposal, command.move).name not in uow.people.ids:
        raise CommandRejectedError("That name has changed since, so I can no longer work it out.")
    uow.enqueue_job(ExplainMove(asker=actor.id, proposal=proposal.id, move=command.move))
    return ANSWER_PENDING_TEXT


def explain_move(job: ExplainMove, attempt: JobAttempt) -> None:
    """Explain a move from the absences that were known when its proposal was created."""
    with attempt.begin_read() as uow:
        proposal = uow.records.get_required(ProposalRow, job.proposal)
        spec, change = load_proposal_spec(proposal), get_proposal_move(proposal, job.move)
        problem = load_proposal_problem(uow, proposal, as_of=proposal.created_at)
        schedule = load_proposal_content(uow, proposal).schedule
    explanation = attempt.run_in_worker(tasks.explain_move, spec, problem, schedule, change)
    with attempt.begin_final_write() as uow:
        uow.notifier.notify(uow.people.by_id[job.asker], explanation)


def add_repair_alternatives(job: FindRepairAlternatives, attempt: JobAttempt) -> None:
    """Add alternatives and choices to a proposal after it is sent, so that they never delay it."""
    with attempt.begin_read() as uow:
        proposal = uow.records.get_required(ProposalRow, job.proposal)
        spec_and_problem = load_proposal_spec(proposal), load_proposal_problem(uow, proposal)
        schedule = load_proposal_content(uow, proposal).schedule
        summary, move_threshold = load_summary(proposal), uow.settings.approval.many_moves
    alternatives, choices = [], summary.choices
    if proposal.state == ProposalState.OPEN:
        if summary.can_choose_cover and summary.is_one_day and summary.work_gaps:
            choices = attempt.run_in_worker(tasks.find_cover_choices, *spec_and_problem, schedule)
        alternatives = attempt.run_in_worker(
            tasks.find_repair_alternatives, *spec_and_problem, schedule, move_threshold
        )
    with attempt.begin_final_write() as uow:
        proposal = uow.records.get_required(ProposalRow, job.proposal)
        choices = load_summary(proposal).choices or choices
        update_summary(proposal, ways_out=tuple(alternatives), choices=choices)
        has_additions = alternatives or load_summary(proposal).other_outcomes
        if has_additions and proposal.state == ProposalState.OPEN:
            for reader in uow.people.filter_by_role("chief", "deputy"):
                card = approvers.build_proposal_view(uow, proposal, reader)
                uow.notifier.update_messages(
                    get_topic(proposal), card, final=False, recipient=reader
                )


HANDLERS = Handlers(
    commands=(request_move_explanation,), jobs=(explain_move, add_repair_alternatives)
)
