"""Stores a schedule as the next version of each period that it changes, and notifies people."""

from collections import defaultdict

from radshift.daemon.core.cadence import Period
from radshift.daemon.core.declined_moves import clear_declined_assignments
from radshift.daemon.core.layers import merge_layer, serialize_content
from radshift.daemon.core.links import get_schedule_url
from radshift.daemon.core.problem_loader import load_span_problem
from radshift.daemon.core.proposal_specs import LayerSpec, PinSpec, ProposalSpec, VoluntarySpec
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.core.urgency import is_urgent, list_callers
from radshift.daemon.features.proposals.moves import get_earliest_start, get_first_reminder_time
from radshift.daemon.features.proposals.open_trades import end_swap, expire_trades, find_spec_swap
from radshift.daemon.features.proposals.proposal_mapper import (
    close_proposal,
    load_proposal_content,
    load_proposal_spec,
    load_summary,
    update_summary,
)
from radshift.model.alternatives.mid_shift_handover import list_handovers, record_handovers
from radshift.model.department.calendar import format_day_range
from radshift.model.department.formatting import format_list
from radshift.model.messages.base import CommandRejectedError
from radshift.model.messages.proposals import SchedulePublished
from radshift.model.messages.repairs import PersonMoved
from radshift.model.messages.shift_requests import ShiftRequestsUnmet
from radshift.model.messages.summary import ProposalKind, ProposalSummary
from radshift.model.schedule import Assignment, Change
from radshift.storage.content import VersionContent
from radshift.storage.states import ProposalState, RequestState
from radshift.storage.tables import (
    MoveRow,
    PeriodRow,
    PersonRow,
    ProposalRow,
    RequestRow,
    VersionRow,
)
from radshift.templates.formatting import phrases

MAX_ATTACHMENT_COUNT = 5


def add_version(
    uow: UnitOfWork, content: VersionContent, proposal_id: int | None = None
) -> VersionRow:
    """Store `content` as its period's next version, creating the period if it is new.

    Two writers cannot both add one, because a period's version numbers are unique.
    """
    start, end = content.schedule.start, content.schedule.end
    period = uow.records.find_period(start)
    version = uow.records.add(
        VersionRow(
            start=start,
            end=end,
            number=uow.records.get_required(VersionRow, period.version_id).number + 1
            if period
            else 1,
            content=serialize_content(uow, content),
            proposal_id=proposal_id,
            published_at=uow.now,
        )
    )
    if period:
        period.version_id = version.id
    else:
        uow.records.add(PeriodRow(start=start, end=end, version_id=version.id))
    return version


def add_pin(uow: UnitOfWork, pin: Assignment) -> RequestRow:
    """Store `pin` as a granted request, which binds later plans and repairs."""
    row = RequestRow(kind="pin", first=pin.day, last=pin.day, state=RequestState.GRANTED)
    row.person_id, row.duty = uow.people.ids[pin.name], uow.records.duty_index.keys[pin.duty]
    return uow.records.add(row)


def announce_versions(
    uow: UnitOfWork, versions: list[VersionRow], summary: ProposalSummary, approval: str
) -> None:
    """Post one message to the channel, with the pages of the first `versions` attached."""
    start, end = versions[0].start, versions[-1].end
    first = min((change.day for change in summary.changes), default=start)
    url = get_schedule_url(uow, max(first, uow.today), reader=None)
    summary = summary.model_copy(update={"start": start, "end": end})
    numbers = [(version.start, version.number) for version in versions[:MAX_ATTACHMENT_COUNT]]
    message = SchedulePublished(summary, numbers, approval, url)
    uow.notifier.post_to_channel(
        message,
        attachment=",".join(f"version {version.id}" for version in versions[:MAX_ATTACHMENT_COUNT]),
    )


def publish_proposal(uow: UnitOfWork, proposal: ProposalRow, approver: PersonRow | None) -> Period:
    """Publish the approved `proposal`, notify those affected, and write the audit entry.

    Returns the span of the periods that have a new version.
    """
    spec, content = load_proposal_spec(proposal), load_proposal_content(uow, proposal)
    if isinstance(spec, LayerSpec):
        parts = merge_layer(uow, content.schedule)
    else:
        parts = _split_by_changed_period(uow, _update_handover_times(uow, proposal, content))
    if not parts:
        raise CommandRejectedError("Those duties are published already.")
    versions = [add_version(uow, part, proposal.id) for part in parts]
    summary = load_summary(proposal)
    approval = f"Approved by {approver.name}." if approver else "Approved automatically."
    close_proposal(uow, proposal, ProposalState.APPROVED, approval)
    if accepted := spec.forced_assignments:
        clear_declined_assignments(uow, accepted)
    if isinstance(spec, PinSpec):
        add_pin(uow, spec.pin)
    if swap := find_spec_swap(uow, spec):
        end_swap(uow, swap, "is done", should_notify=False)
    expire_trades(uow)
    announce_versions(uow, versions, summary, approval)
    _notify_affected_people(uow, proposal, versions, spec, summary, approver)
    moves = format_list(map(phrases.format_move, summary.changes), max_items=500)
    versions_text = format_versions(versions) if versions[1:] else f"version {versions[0].number}"
    uow.add_audit_entry(
        uow.people.by_id[spec.author] if spec.author else None,
        f"{summary.title} became {versions_text}. {moves}".strip(),
        approver.name if approver else "automatic",
    )
    return Period(versions[0].start, versions[-1].end)


def _update_handover_times(
    uow: UnitOfWork, proposal: ProposalRow, content: VersionContent
) -> VersionContent:
    """Return `content` with its handovers timed from now, and update the proposal's summary."""
    if proposal.base_id is None:
        return content
    problem = load_span_problem(uow, proposal.start, proposal.end)
    schedule, summary = record_handovers(problem, content.schedule), load_summary(proposal)
    if (parts := list_handovers(problem, schedule)) != summary.handovers:
        update_summary(proposal, handovers=parts)
    return content._replace(schedule=schedule)


def format_versions(versions: list[VersionRow]) -> str:
    return format_list(
        f"version {v.number} of {format_day_range(v.start, v.end)}" for v in versions
    )


def _split_by_changed_period(uow: UnitOfWork, content: VersionContent) -> list[VersionContent]:
    """Split `content` into one part per period that it changes, and at least one part."""
    schedule, missed = content
    periods = uow.records.list_periods(schedule.start, schedule.end)
    if len(periods) < 2:
        return [content]
    changed = [
        period
        for period in periods
        if schedule.slice_days(period.start, period.end)
        != uow.load_version(period.version_id).schedule
    ]
    return [
        VersionContent(
            schedule.slice_days(period.start, period.end),
            frozenset(duty for duty in missed if period.start <= duty.day <= period.end),
        )
        for period in changed or periods[-1:]
    ]


def _notify_affected_people(
    uow: UnitOfWork,
    proposal: ProposalRow,
    versions: list[VersionRow],
    spec: ProposalSpec,
    summary: ProposalSummary,
    approver: PersonRow | None,
) -> None:
    """Store the moves, and notify people who are moved, unassigned or have unmet requests."""
    volunteers = spec.volunteers if isinstance(spec, VoluntarySpec) else ()
    changes_by_name: dict[str, list[Change]] = defaultdict(list)
    for change in summary.changes:
        changes_by_name[change.name].append(change)
    for name, changes in changes_by_name.items():
        person, is_imposed = uow.people.get_by_name(name), name not in volunteers
        moved_days = [change.day for change in changes]
        # if unreachable, alert a chief at once
        is_reachable = uow.router.is_reachable(person)
        remind_at = get_first_reminder_time(uow, changes) if is_reachable else uow.now
        move = MoveRow(
            version_id=next((v for v in versions if min(moved_days) <= v.end), versions[-1]).id,
            person_id=person.id,
            first=min(moved_days),
            last=max(moved_days),
            imposed=is_imposed,
            confirmed_at=None if is_imposed else uow.now,
            remind_at=remind_at if is_imposed else None,
        )
        move_id = uow.records.add(move).id if person.active else None
        escalation = None
        if (
            is_imposed
            and person is not approver
            and is_urgent(uow, get_earliest_start(uow, changes))
        ):
            callers = [approver] if approver else list_callers(uow, summary)
            escalation = uow.notifier.start_escalation([person], callers)
        uow.notifier.notify(
            person,
            PersonMoved.from_summary(proposal.id, summary, name, move_id if is_imposed else None),
            escalation=escalation,
        )
    for name in {duty.name for duty in summary.lost}:
        vacated_text = phrases.format_assignments(
            duty for duty in summary.lost if duty.name == name
        )
        kept_text = "".join(
            f" You keep {phrases.format_assignments([part.assignment])} until {part.until:%H:%M}."
            for part in summary.handovers
            if part.assignment.name == name and part.until
            if uow.to_utc(part.assignment.day, part.until) > uow.now
        )
        uow.notifier.notify(
            uow.people.get_by_name(name),
            f"You are taken off {vacated_text}.{kept_text} You have nothing to make up.",
        )
    if spec.kind == ProposalKind.PLAN:
        for name in {shift_request.name for shift_request in summary.wishes}:
            shift_requests = sorted(
                shift_request for shift_request in summary.wishes if shift_request.name == name
            )
            uow.notifier.notify(uow.people.get_by_name(name), ShiftRequestsUnmet(shift_requests))
