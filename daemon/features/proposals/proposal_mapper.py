"""Deserializes the parts of a proposal's row, and closes the row."""

from dataclasses import replace
from datetime import date, datetime, time

from sqlalchemy.orm import object_session

from radshift.daemon.core.declined_moves import load_declined_moves
from radshift.daemon.core.problem_loader import apply_spec, load_spec_problem, to_absence
from radshift.daemon.core.proposal_specs import ProposalSpec, RepairSpec, load_spec
from radshift.daemon.core.renaming import decode_names, encode_names
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.model.messages.base import CommandRejectedError
from radshift.model.messages.proposals import ProposalClosed
from radshift.model.messages.summary import ProposalSummary
from radshift.model.problem import Problem
from radshift.model.schedule import Change
from radshift.storage.content import VersionContent, unpack_content
from radshift.storage.records import Repository
from radshift.storage.states import ProposalState
from radshift.storage.tables import AbsenceRow, ProposalRow, Record

ESCALATION_REMINDER_COUNT = 2  # from this reminder on, the deputies may decide a proposal too
DEFAULT_START_TIME = time(7)  # for a duty that has no hours


def get_topic(row: Record) -> str:
    """Return the outbox topic of the messages about `row`, by which they are updated together."""
    return f"{row.__tablename__} {row.id}"


def get_channel_topic(proposal: ProposalRow) -> str:
    """Return the topic of the channel's message on `proposal`, which has fewer details."""
    return f"{get_topic(proposal)} in the channel"


def load_proposal_spec(proposal: ProposalRow) -> ProposalSpec:
    spec = load_spec(proposal.spec, is_published=proposal.base_id is not None)
    return decode_names(_get_records(proposal), spec)


def build_renewed_spec(proposal: ProposalRow) -> ProposalSpec:
    """Return the spec for a replacement of `proposal`, which keeps its escalation."""
    spec = load_proposal_spec(proposal).with_fields(escalated=is_escalated(proposal))
    return spec.to_solver_spec() if isinstance(spec, RepairSpec) else spec


def load_summary(proposal: ProposalRow) -> ProposalSummary:
    return decode_names(_get_records(proposal), ProposalSummary.model_validate(proposal.summary))


def update_summary(proposal: ProposalRow, **changes: object) -> None:
    """Store the summary of `proposal` with the fields in `changes` replaced."""
    summary = load_summary(proposal).model_copy(update=changes)
    proposal.summary = encode_names(_get_records(proposal), summary).to_payload()


def _get_records(proposal: ProposalRow) -> Repository:
    session = object_session(proposal)
    assert session, f"proposal {proposal.id} is detached from its transaction"
    return Repository(session, proposal.department)


def get_proposal_move(proposal: ProposalRow, index: int) -> Change:
    """Return the move of `proposal` at `index`, or reject an index that is out of range."""
    changes = load_summary(proposal).changes
    if index not in range(len(changes)):
        raise CommandRejectedError("That proposal has no such move.")
    return changes[index]


def load_proposal_content(uow: UnitOfWork, proposal: ProposalRow) -> VersionContent:
    """Return the schedule that `proposal` would publish."""
    return unpack_content(proposal.content, uow.people.names, uow.records.duty_index.names)


def load_proposal_problem(
    uow: UnitOfWork, proposal: ProposalRow, as_of: datetime | None = None
) -> Problem:
    """Return the problem that `proposal` solves, as of now or of the instant `as_of`."""
    problem = load_spec_problem(uow, load_proposal_spec(proposal), proposal.base_id)
    if as_of and problem.is_repair:
        local_time = as_of.astimezone(uow.zone)
        rows = uow.records.find_overlapping(
            AbsenceRow, proposal.start, proposal.end + uow.overnight_margin
        )
        known_rows = (
            r
            for r in rows
            if r.reported_at <= as_of and not (r.withdrawn_at and r.withdrawn_at <= as_of)
        )
        absences = tuple(to_absence(uow, row) for row in known_rows)
        problem = replace(
            problem, declined_moves=load_declined_moves(uow, proposal.start, proposal.end, as_of)
        )
        problem = replace(
            problem, absences=absences, today=local_time.date(), now=local_time.time()
        )
    return apply_spec(problem, load_proposal_spec(proposal))


def get_duty_start(uow: UnitOfWork, day: date, duty: str) -> datetime:
    """Return the start of `duty` on `day` in UTC, which is the deadline for covering it."""
    definition = uow.config.department.duties_by_name.get(duty)
    return uow.to_utc(
        day, definition.start if definition and definition.start is not None else DEFAULT_START_TIME
    )


def is_escalated(proposal: ProposalRow) -> bool:
    """Return whether `proposal` has waited long enough for the deputies to decide it."""
    return proposal.reminder_count >= ESCALATION_REMINDER_COUNT


def close_proposal(
    uow: UnitOfWork, proposal: ProposalRow, state: ProposalState, outcome: str
) -> None:
    """Set the final `state` of `proposal`, and update its messages to show `outcome`."""
    proposal.state, proposal.outcome = state, outcome
    result = build_closed_view(uow, proposal)
    uow.notifier.update_messages(get_topic(proposal), result)
    uow.notifier.update_messages(get_channel_topic(proposal), replace(result, phones={}))


def build_closed_view(uow: UnitOfWork, proposal: ProposalRow) -> ProposalClosed:
    """Return the outcome of `proposal` and, if approved, the phone numbers of those moved."""
    summary, is_approved = load_summary(proposal), proposal.state == ProposalState.APPROVED
    phones = uow.get_phone_numbers(summary.names_to_phone if is_approved else ())
    return ProposalClosed(summary, proposal.outcome, is_approved, phones)
