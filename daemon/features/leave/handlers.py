"""Commands that request and decide leave. The approver is shown its impact on coverage."""

from typing import Any

from radshift.config.io.token_values import PARTS_OF_DAY
from radshift.daemon.core.feature import Handlers
from radshift.daemon.core.handlers import ANSWER_PENDING_TEXT, validate_day_range
from radshift.daemon.core.job_attempt import JobAttempt
from radshift.daemon.core.staff_requests import add_request, build_request_view
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.leave import impact
from radshift.daemon.features.leave.approvers import list_leave_approvers, list_leave_recipients
from radshift.daemon.features.leave.jobs import AssessLeave, ReassessLeave, RecheckLeave
from radshift.daemon.features.leave.queries import is_from_current_staff
from radshift.daemon.features.proposals.proposal_mapper import get_topic
from radshift.daemon.features.repairs.disruptions import Snapshot, handle_input_change
from radshift.model.department.calendar import format_day
from radshift.model.messages.base import Answer, CommandRejectedError, StaleCommandError, hash_name
from radshift.model.messages.leave import (
    DecideLeave,
    LeaveGranted,
    LeaveHasRoom,
    LeavePrompt,
    LeaveToDecide,
    OpenLeaveForm,
    RequestLeave,
    RequestRecorded,
    ShowLeave,
    WaitlistLeave,
)
from radshift.storage.states import UNDECIDED_STATES, RequestState
from radshift.storage.tables import PersonRow, RequestRow

RECHECK_TEXT = "I am checking coverage again, and will grant it unless there is a new warning."


def open_leave_form(command: OpenLeaveForm, uow: UnitOfWork, actor: PersonRow) -> Answer:
    return LeavePrompt()


def request_leave(command: RequestLeave, uow: UnitOfWork, actor: PersonRow) -> Answer:
    first, last = validate_day_range(uow, command.first, command.last)
    if (end := uow.config.department.people_by_name[actor.name].end) and first > end:
        raise CommandRejectedError(f"Your last day on the staff is {format_day(end)}.", "first")
    row = add_request(uow, actor, "leave", first, last, hours=PARTS_OF_DAY.get(command.half or ""))
    uow.enqueue_job(AssessLeave(request=row.id))
    impact.reassess_related_leave(uow, row)
    return RequestRecorded(build_request_view(uow, row), impact.describe_leave_limits(uow, row))


def show_leave(command: ShowLeave, uow: UnitOfWork, actor: PersonRow) -> Answer:
    """Send a leave request again with its impact recomputed, since the inputs may have changed."""
    uow.enqueue_job(AssessLeave(request=_get_undecided_request(uow, command.request, actor).id))
    return ANSWER_PENDING_TEXT


def assess_leave(job: AssessLeave | ReassessLeave | RecheckLeave, attempt: JobAttempt) -> None:
    """Compute and store the impact of a leave request on coverage."""
    effects = impact.compute_impact(attempt, job.request)
    with attempt.begin_final_write() as uow:
        _store_effects(uow, job, effects)


def store_unknown_impact(job: AssessLeave | ReassessLeave | RecheckLeave, uow: UnitOfWork) -> None:
    """Continue with a leave request whose impact could not be computed."""
    row = uow.records.get_required(RequestRow, job.request)
    _store_effects(uow, job, impact.build_unknown_impact(uow, row))


def decide_leave(command: DecideLeave, uow: UnitOfWork, actor: PersonRow) -> Answer:
    """Grant or decline leave. A grant is checked against the present inputs first."""
    row = _get_undecided_request(uow, command.request, actor)
    if not command.grant:
        _record_decision(uow, row, actor, is_granted=False)
        return None
    checksum = command.warnings_checksum
    grant = RecheckLeave(
        request=row.id,
        approver=actor.id,
        warnings_checksum=(
            impact.build_assessment(uow, row).warnings_checksum if checksum is None else checksum
        ),
        corrects_past=command.corrects_past,
    )
    return _attempt_grant(uow, row, grant)


def waitlist_leave(command: WaitlistLeave, uow: UnitOfWork, actor: PersonRow) -> Answer:
    row = _get_undecided_request(uow, command.request, actor)
    person, request = uow.people.by_id[row.person_id], build_request_view(uow, row)
    if row.state != RequestState.WAITLISTED:
        row.state = RequestState.WAITLISTED
        uow.add_audit_entry(person, f"Added to the waiting list: {request.text}", actor.name)
        uow.notifier.notify(
            person,
            f"There is no room for your {request.text}, so {actor.name} has added it to the "
            "waiting list. I will tell you if room appears.",
        )
        impact.request_reassessment(uow, row.id)
        impact.reassess_related_leave(uow, row)
        _update_cards(uow, row)
    return f"{person.name}'s {request.text}, is on the waiting list."


def _attempt_grant(uow: UnitOfWork, row: RequestRow, grant: RecheckLeave) -> str | None:
    """Grant `row` and return None, or return why the grant is deferred or must be confirmed."""
    correction = impact.describe_past_correction(uow, row)
    if correction and not grant.corrects_past:
        _update_cards(uow, row)
        return f"Not granted yet. {correction} The request now has a button that confirms this."
    if not impact.is_impact_current(uow, row):
        uow.enqueue_job(grant)
        return RECHECK_TEXT
    assessment = impact.build_assessment(uow, row)
    if assessment.warnings_checksum not in ("", grant.warnings_checksum):
        _update_cards(uow, row)
        request = build_request_view(uow, row)
        return (
            f"Not granted yet: the effect of {request.name}'s {request.text}, has changed. "
            f"{' '.join(assessment.lines)} Press Grant again to accept that."
        )
    _record_decision(uow, row, uow.people.by_id[grant.approver], True, correction)
    return None


def _record_decision(
    uow: UnitOfWork,
    row: RequestRow,
    actor: PersonRow,
    is_granted: bool,
    correction: str | None = None,
) -> None:
    snapshot = Snapshot.capture(uow, row.first, row.last) if is_granted else None
    row.state = RequestState.GRANTED if is_granted else RequestState.DECLINED
    person, request = uow.people.by_id[row.person_id], build_request_view(uow, row)
    message = f"{person.name}'s {request.text}, was {row.state} by {actor.name}."
    if snapshot:
        message = " ".join([message, *impact.describe_leave_limits(uow, row)])
        uow.notifier.update_messages(get_topic(row), LeaveGranted(request, message), final=False)
    else:
        uow.notifier.update_messages(get_topic(row), message)
    uow.notifier.notify(person, message)
    entry = f"{row.state.capitalize()}: {request.text}"
    uow.add_audit_entry(person, f"{entry}. {correction}" if correction else entry, actor.name)
    if snapshot:
        handle_input_change(uow, snapshot, f"{person.name} has {request.text}", actor)
    impact.reassess_related_leave(uow, row)


def _get_undecided_request(uow: UnitOfWork, request_id: int, actor: PersonRow) -> RequestRow:
    """Return the request `request_id`, if it is undecided and `actor` may decide it."""
    row = uow.records.get(RequestRow, request_id)
    if row is None or row.state not in UNDECIDED_STATES:
        error_type = StaleCommandError if row else CommandRejectedError
        raise error_type("That request has already been decided or withdrawn.")
    if not is_from_current_staff(uow, row):
        raise CommandRejectedError("The person who asked is no longer on the staff on those days.")
    if actor not in list_leave_approvers(uow, row):
        raise CommandRejectedError(
            "Another chief decides your own leave."
            if actor.role == "chief"
            else "Only a chief can decide this. It comes to the deputies if it has to wait."
        )
    return row


def _store_effects(
    uow: UnitOfWork, job: AssessLeave | ReassessLeave | RecheckLeave, effects: dict[str, Any]
) -> None:
    """Store a request's `effects` and, if it is undecided, do what `job` was queued for."""
    row = uow.records.get_required(RequestRow, job.request)
    row.effects = effects | {"card": (row.effects or {}).get("card")}
    if row.state not in UNDECIDED_STATES or not is_from_current_staff(uow, row):
        return
    if isinstance(job, RecheckLeave):
        if (answer := _attempt_grant(uow, row, job)) and answer != RECHECK_TEXT:
            uow.notifier.notify(uow.people.by_id[job.approver], answer)
    elif isinstance(job, AssessLeave):
        _send_cards(uow, row)
    elif not impact.is_impact_current(uow, row):  # the inputs changed during the solve
        impact.request_reassessment(uow, row.id)
    elif row.state == RequestState.WAITLISTED and _has_room(uow, row):
        _offer_room(uow, row)
    else:
        _update_cards(uow, row)


def _has_room(uow: UnitOfWork, row: RequestRow) -> bool:
    return row.first >= uow.today and not impact.build_assessment(uow, row).warnings_checksum


def _offer_room(uow: UnitOfWork, row: RequestRow) -> None:
    """Take `row` off the waiting list, and notify its author and its approvers."""
    row.state = RequestState.ASKED
    person, request = uow.people.by_id[row.person_id], build_request_view(uow, row)
    uow.add_audit_entry(None, f"There is now room for {person.name}'s {request.text}")
    uow.notifier.update_messages(
        get_topic(row), f"There is now room for {person.name}'s {request.text}."
    )
    uow.notifier.notify(person, LeaveHasRoom(request))
    _send_cards(uow, row)
    impact.reassess_related_leave(uow, row)


def _send_cards(uow: UnitOfWork, row: RequestRow) -> None:
    card = _build_decision_card(uow, row)
    _store_card_checksum(row, card)
    uow.notifier.notify(list_leave_recipients(uow, row), card, get_topic(row))


def _update_cards(uow: UnitOfWork, row: RequestRow) -> None:
    if _store_card_checksum(row, card := _build_decision_card(uow, row)):
        uow.notifier.update_messages(get_topic(row), card, final=False)


def _store_card_checksum(row: RequestRow, card: LeaveToDecide) -> bool:
    """Store the checksum of `card`, and return whether it differs from the last one sent."""
    effects, checksum = row.effects or {}, hash_name(repr(card))
    row.effects = effects | {"card": checksum}
    return effects.get("card") != checksum


def _build_decision_card(uow: UnitOfWork, row: RequestRow) -> LeaveToDecide:
    lines, checksum = impact.build_assessment(uow, row)
    correction = impact.describe_past_correction(uow, row)
    return LeaveToDecide(build_request_view(uow, row), lines, correction, checksum)


HANDLERS = Handlers(
    commands=(open_leave_form, request_leave, show_leave, decide_leave, waitlist_leave),
    jobs=(assess_leave,),
    job_failures=(store_unknown_impact,),
)
