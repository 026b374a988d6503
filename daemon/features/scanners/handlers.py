"""Commands for scanner closures. A closure is stored at once and then repaired."""

from datetime import time

from radshift.daemon.core.feature import Handlers
from radshift.daemon.core.handlers import validate_day_range
from radshift.daemon.core.proposal_specs import ReopenSpec
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.proposals import lifecycle
from radshift.daemon.features.repairs.disruptions import Snapshot, handle_input_change
from radshift.model.messages.base import Answer, CommandRejectedError, resolve_name_hash
from radshift.model.messages.scanners import (
    ClosurePrompt,
    OpenClosureForm,
    RecordedClosure,
    ReportClosure,
    WithdrawClosure,
)
from radshift.storage.tables import ClosureRow, PeriodRow, PersonRow


def build_closure_view(row: ClosureRow) -> RecordedClosure:
    """Convert a stored closure to the form that results carry."""
    return RecordedClosure(row.id, row.scanner, row.first, row.last, row.hours)


def open_closure_form(command: OpenClosureForm, uow: UnitOfWork, actor: PersonRow) -> Answer:
    return ClosurePrompt(uow.today, _list_scanner_names(uow))


def report_closure(command: ReportClosure, uow: UnitOfWork, actor: PersonRow) -> Answer:
    first, last = validate_day_range(uow, command.first, command.last)
    scanner = resolve_name_hash(command.scanner, _list_scanner_names(uow), "scanner")
    row = ClosureRow(scanner=scanner, first=first, last=last)
    if command.since or command.until:
        row.from_time, row.to_time = command.since or time(0), command.until or time(0)
        if command.until and command.until <= row.from_time:
            raise CommandRejectedError("That is not after the start.", "until")
    message = build_closure_view(row).text
    if any(
        build_closure_view(closure).text == message
        for closure in uow.records.list_closures(first, last)
    ):
        raise CommandRejectedError("That has been reported already.", "scanner")
    before = Snapshot.capture(uow, first, last)
    uow.records.add(row)
    uow.report_action(actor, message)
    handle_input_change(uow, before, message, actor)
    return build_closure_view(row)


def reopen_scanner(command: WithdrawClosure, uow: UnitOfWork, actor: PersonRow) -> Answer:
    """Withdraw a closure, and propose to restore the slots that it had closed."""
    row = uow.records.get(ClosureRow, command.closure)
    if row is None or row.withdrawn_at:
        raise CommandRejectedError("That has already been taken back.")
    before = Snapshot.capture(uow, row.first, row.last)
    row.withdrawn_at = uow.now
    message = f"Scanner {row.scanner} is running again"
    uow.report_action(actor, message)
    handle_input_change(uow, before, message, actor)
    periods = uow.records.list_periods(max(row.first, uow.today), row.last)
    proposed = [_propose_slot_restoration(uow, actor, row, period, message) for period in periods]
    return f"{message}." + " Opening its closed slots again is a proposal now." * any(proposed)


def _propose_slot_restoration(
    uow: UnitOfWork, actor: PersonRow, row: ClosureRow, period: PeriodRow, message: str
) -> bool:
    """Propose the slots that earlier versions had during the closure `row`, each as it last was.

    Returns whether a proposal was created.
    """
    booked = {
        slot[:3]: slot
        for version in uow.records.list_versions(period.start)
        for slot in uow.load_version(version.id).schedule.grid
        if slot.scanner == row.scanner and row.first <= slot.day <= row.last
    }
    closed = tuple(sorted(set(booked.values()) - uow.load_version(period.version_id).schedule.grid))
    if not closed:
        return False
    spec = ReopenSpec(start=period.start, end=period.end, reason=f"{message}.", slots=closed)
    try:
        lifecycle.propose_manual_change(uow, spec.with_fields(author=actor.id))
    except CommandRejectedError:
        return False
    return True


def _list_scanner_names(uow: UnitOfWork) -> list[str]:
    mri = uow.config.department.mri
    if mri is None:
        raise CommandRejectedError("This department has no scanners.")
    return [scanner.name for scanner in mri.scanners]


HANDLERS = Handlers(commands=(open_closure_form, report_closure, reopen_scanner))
