"""Queues repairs. Repairs of overlapping days are merged, so that two never race."""

from dataclasses import replace
from datetime import date, timedelta
from functools import reduce

from radshift.daemon.core.cadence import Period
from radshift.daemon.core.feature import Handlers
from radshift.daemon.core.problem_loader import load_period_problem, load_span_problem
from radshift.daemon.core.proposal_specs import RepairSpec
from radshift.daemon.core.spans import get_span, join_periods, list_change_spans, merge_spans
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.proposals.open_trades import list_open_gaps
from radshift.daemon.features.proposals.proposal_mapper import build_renewed_spec, close_proposal
from radshift.model.department.calendar import DAY, format_day_range
from radshift.model.messages.base import Answer, CommandRejectedError
from radshift.model.messages.repairs import FillGaps, RequestRepair
from radshift.model.messages.summary import ProposalKind
from radshift.model.problem import RepairScope, RepairTarget
from radshift.model.rules.gaps import build_repair_target, find_gaps, subtract_gaps
from radshift.model.score import Gap
from radshift.storage.states import ProposalState
from radshift.storage.tables import PeriodRow, PersonRow, ProposalRow

# An event up to this long gets one proposal. A longer one is repaired period by period.
MAX_SINGLE_REPAIR_LENGTH = timedelta(days=14)
SCOPES_BY_WIDTH = (RepairScope.EVENT, RepairScope.REQUIRED, RepairScope.EVERYTHING)


def request_repairs(
    uow: UnitOfWork,
    first: date,
    last: date,
    reason: str = "",
    repair_targets: frozenset[RepairTarget] = frozenset(),
) -> None:
    """Queue a repair, from `first` to `last`, of vacated positions and `repair_targets`."""
    first = max(first, uow.first_mutable_day)
    periods = uow.records.list_periods(first, last)
    own_spans = [Period(period.start, period.end) for period in periods]
    vacated = {duty[:2] for period in periods for duty in load_period_problem(uow, period).vacated}
    days = {day for day, _ in vacated if first <= day <= last} | {
        target.day for target in repair_targets
    }
    is_short = last - first < MAX_SINGLE_REPAIR_LENGTH
    spans = merge_spans(
        [*(join_periods(periods) if is_short else own_spans), *list_change_spans(uow, days)]
    )
    for span in spans:
        other_spans = [other_span for other_span in spans if other_span != span]
        spec = RepairSpec(
            start=span.start,
            end=span.end,
            reason=reason,
            scope=RepairScope.EVENT,
            repair_targets=frozenset(
                f for f in repair_targets if not any(a <= f.day <= b for a, b in other_spans)
            ),
            vacated=frozenset(
                position for position in vacated if span.start <= position[0] <= span.end
            ),
        )
        _enqueue_merged_repair(uow, spec)


def request_gap_repairs(uow: UnitOfWork, first: date, last: date, reason: str) -> None:
    """Queue a repair of the gaps from `first` to `last`, after someone has become available."""
    targets = frozenset(
        build_repair_target(gap)
        for period in uow.records.list_periods(max(first, uow.first_mutable_day), last)
        for gap in _list_shortage_gaps(uow, period)
        if first <= gap.day <= last
    )
    if days := [target.day for target in targets]:
        request_repairs(uow, min(days), max(days), reason, targets)


def request_lapsed_repairs(uow: UnitOfWork) -> None:
    """Queue again the repairs that expired because the clock showed too late a day."""
    lapsed = _list_closed_repairs(uow, uow.first_mutable_day, date.max, ProposalState.REPLACED)
    targets = frozenset(
        target for proposal in lapsed for target in _load_repair_spec(proposal).repair_targets
    )
    request_repairs(uow, uow.first_mutable_day, date.max, repair_targets=targets)


def retry_repair(command: RequestRepair, uow: UnitOfWork, actor: PersonRow) -> Answer:
    """Queue a rejected or failed repair again, or else a repair of the day's period."""
    start, end = get_span(uow, [command.day])
    spec = RepairSpec(start=start, end=end)
    closed_proposals = _list_closed_repairs(
        uow, start, end, ProposalState.REJECTED, ProposalState.FAILED
    )
    if matches := [
        proposal for proposal in closed_proposals if command.proposal in (None, proposal.id)
    ]:
        spec = _load_repair_spec(matches[-1]).without_overrides().with_fields(escalated=False)
    spec = _enqueue_merged_repair(uow, spec.with_fields(author=actor.id))
    return f"Looking for the smallest repair of {format_day_range(spec.start, spec.end)}."


def fill_gaps(command: FillGaps, uow: UnitOfWork, actor: PersonRow) -> Answer:
    periods = uow.records.list_periods(command.day, command.last or command.day)
    own_spans = join_periods(period for period in periods if period.end >= uow.first_mutable_day)
    if not own_spans:
        raise CommandRejectedError("Those days are over, or have no schedule yet.")
    days = {gap.day for span in own_spans for gap in list_open_gaps(load_span_problem(uow, *span))}
    for start, end in merge_spans([*own_spans, *list_change_spans(uow, days)]):
        spec = RepairSpec(start=start, end=end, scope=RepairScope.EVERYTHING, author=actor.id)
        _enqueue_merged_repair(uow, spec)
    day_range = format_day_range(own_spans[0].start, own_spans[-1].end)
    return f"Looking for a way to fill the gaps of {day_range}."


def _enqueue_merged_repair(uow: UnitOfWork, requested: RepairSpec) -> RepairSpec:
    """Queue `requested` merged with the pending repairs of its days, unless one covers it."""
    days = requested.start, requested.end
    queued = [entry for entry in uow.list_queued_specs(*days) if isinstance(entry, RepairSpec)]
    open_repairs = [
        entry for entry in uow.list_open_proposals(*days) if entry.kind == ProposalKind.REPAIR
    ]
    # A queued spec, such as a chief's "Another option", supersedes its open proposal.
    subjects = {entry.subject for entry in queued}
    pending = queued + [
        entry for entry in map(_load_repair_spec, open_repairs) if entry.subject not in subjects
    ]
    # Coverage must not wait for a backup refill, which is queued again afterwards.
    spec = reduce(_merge_specs, [*(entry for entry in pending if not entry.is_refill), requested])
    if pending == [spec] and requested.author is None:
        return spec
    for proposal in open_repairs:
        close_proposal(uow, proposal, ProposalState.REPLACED, "A newer proposal is on its way.")
    for old_spec in queued:
        uow.cancel_job(old_spec)
    uow.enqueue_job(spec.with_fields(other_than=()))
    return spec


def _load_repair_spec(proposal: ProposalRow) -> RepairSpec:
    spec = build_renewed_spec(proposal)
    assert isinstance(spec, RepairSpec)
    return spec


def _merge_specs(older: RepairSpec, newer: RepairSpec) -> RepairSpec:
    """Return a spec that repairs everything that `older` or `newer` does."""
    reason = older.reason
    if not reason.endswith(newer.reason):
        reason = f"{reason.replace(newer.reason, '')} {newer.reason}".strip()
    return older.with_fields(
        start=min(older.start, newer.start),
        end=max(older.end, newer.end),
        reason=reason,
        author=newer.author or older.author,
        escalated=older.escalated or newer.escalated,
        scope=max(older.scope, newer.scope, key=SCOPES_BY_WIDTH.index),
        repair_targets=older.repair_targets | newer.repair_targets,
        vacated=older.vacated | newer.vacated,
        relaxed_rules=tuple(dict.fromkeys(older.relaxed_rules + newer.relaxed_rules)),
        ruled_out=tuple(dict.fromkeys(older.ruled_out + newer.ruled_out)),
        hand_over=older.hand_over or newer.hand_over,
    )


def _list_closed_repairs(
    uow: UnitOfWork, first: date, last: date, *states: ProposalState
) -> list[ProposalRow]:
    overlaps = ProposalRow.end >= first, ProposalRow.start <= last
    kind = ProposalRow.kind == ProposalKind.REPAIR
    return uow.records.find_rows(ProposalRow, ProposalRow.state.in_(states), kind, *overlaps)


def _list_shortage_gaps(uow: UnitOfWork, period: PeriodRow) -> tuple[Gap, ...]:
    """Return the gaps of `period` that are caused by a lack of staff.

    That excludes gaps that were imported, opened manually, or left by a plan at a penalty.
    """
    problem = load_period_problem(uow, period)
    if not (gaps := tuple(list_open_gaps(problem))):
        return ()
    # With `today` after the period, every scheduled person counts as coverage.
    as_written = replace(problem, today=period.end + DAY)
    deliberate: dict[object, Gap] = {}
    before: tuple[Gap, ...] = ()
    for version in uow.records.list_versions(period.start):
        schedule, missed = uow.load_version(version.id)
        after = find_gaps(as_written, schedule.edited(add=missed))
        proposal = uow.records.get(ProposalRow, version.proposal_id)
        if proposal and proposal.kind == ProposalKind.PLAN:
            deliberate = {gap.key: gap for gap in after if not gap.is_required}
        elif not proposal or proposal.kind in (ProposalKind.EDIT, ProposalKind.IMPORT):
            deliberate |= {gap.key: gap for gap in subtract_gaps(after, before)}
        before = after
    return subtract_gaps(gaps, deliberate.values())


HANDLERS = Handlers(commands=(retry_repair, fill_gaps))
