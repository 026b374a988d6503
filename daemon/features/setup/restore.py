"""Restores a backup, with what has happened to people since, and any lost department directory."""

from collections.abc import Iterator
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TypeVar

from sqlalchemy import select

from radshift.config.directory_marker import DirectoryMarker, write_marker
from radshift.config.writing.files import write_files
from radshift.daemon.core.factory import read_system_clock, unpack_files
from radshift.daemon.core.feature import Handlers
from radshift.daemon.core.job_attempt import JobAttempt
from radshift.daemon.core.problem_loader import load_period_problems
from radshift.daemon.features.leave.jobs import AssessLeave
from radshift.daemon.features.proposals.proposal_mapper import get_topic
from radshift.daemon.features.repairs.disruptions import handle_unknown_change
from radshift.daemon.features.repairs.requests import request_repairs
from radshift.daemon.features.setup.department_identity import has_config
from radshift.daemon.features.setup.jobs import ReconcileRestore
from radshift.model.analysis.disruption import find_disruption
from radshift.model.department.calendar import format_day_range
from radshift.model.department.formatting import format_count
from radshift.model.messages.setup import BackupRestored
from radshift.model.problem import RepairTarget
from radshift.model.rules.gaps import build_repair_target
from radshift.storage import carry_over
from radshift.storage.backup import prepare_restore, replace_database
from radshift.storage.database import DatabaseUnavailableError, open_snapshot
from radshift.storage.records import Repository
from radshift.storage.states import RequestState
from radshift.storage.tables import (
    AbsenceRow,
    ClosureRow,
    DeclinedMoveRow,
    DepartmentRow,
    DraftRow,
    OfferRow,
    PersonRow,
    ProposalRow,
    Record,
    RequestRow,
    SwapRow,
    VersionRow,
)

R = TypeVar("R", bound=Record)

DISCARDED_NOUNS: dict[type[Record], str] = {
    ProposalRow: "proposal",
    SwapRow: "swap",
    OfferRow: "open shift",
    DeclinedMoveRow: "refused move",
    DraftRow: "draft",
}
ACCESS_REVOKED_TEXT = (
    "Every link and desk session is revoked, since later revocations are unknown. "
    "/rota links has the new links."
)
EVENTS_LOST_TEXT = (
    "The replaced database could not be read, so sick calls, leave and changes since the backup "
    "are missing. Please enter them again from the channel and your messages."
)


@dataclass
class RestoreReport:
    """What a restore did: lines by department name, and where the replaced database is kept."""

    lines: dict[str, list[str]] = field(default_factory=dict)
    replaced_path: Path | None = None


def restore_backup(backup: Path, database: Path, parent: Path | None) -> RestoreReport:
    """Replace `database`, which no daemon may have open, with `backup`.

    A lost department directory is written again, at its old path or else under `parent`.
    """
    report = RestoreReport()
    with open_snapshot(backup) as restored, ExitStack() as stack:
        source = None
        with suppress(DatabaseUnavailableError):
            source = stack.enter_context(stack.enter_context(open_snapshot(database)).begin_read())
        prepare_restore(restored.path, database)
        with restored.begin_write() as session:
            unmatched = set(source.scalars(select(DepartmentRow))) if source else set()
            for key in session.scalars(select(DepartmentRow.key)).all():
                row = session.get_one(DepartmentRow, key)
                counterpart = source and carry_over.find_counterpart(source, row)
                unmatched.discard(counterpart)
                if counterpart and counterpart.uuid == row.uuid:
                    row.directory = counterpart.directory
                replaced = Repository(source, counterpart.key) if source and counterpart else None
                lines = _merge_department(replaced, Repository(session, key))
                _enqueue_reconciliation(Repository(session, key), lines)
                row = session.get_one(DepartmentRow, key)
                report.lines[row.name] = [*lines, *_restore_directory(row, database, parent)]
            for row in unmatched:
                report.lines[row.name] = [
                    "Discarded: the whole department, which the backup lacks."
                ]
        report.replaced_path = replace_database(database, restored.path)
    return report


def reconcile_restore(job: ReconcileRestore, attempt: JobAttempt) -> None:
    """Report a restore, and queue repairs for the events that its schedules do not reflect."""
    with attempt.begin_final_write() as uow:
        uow.add_audit_entry("the command line", " ".join(("Restored a backup.", *job.lines)))
        uow.notifier.notify_chiefs(BackupRestored(job.lines))
        uow.notifier.post_to_channel(
            "The schedule was restored from a backup. Please check your days with /rota."
        )
        cause = "the schedule was restored from a backup"
        handle_unknown_change(uow, cause)
        targets: set[RepairTarget] = set()
        for problem in load_period_problems(uow, uow.first_mutable_day):
            without_events = replace(
                problem, department=uow.department, absences=(), declined_moves=()
            )
            new_damage = find_disruption(without_events, problem)
            targets.update(new_damage.repair_targets, map(build_repair_target, new_damage.gaps))
        if days := [target.day for target in targets]:
            request_repairs(uow, min(days), max(days), repair_targets=frozenset(targets))
        for request in uow.records.find_rows(RequestRow, RequestRow.state == RequestState.ASKED):
            if request.last >= uow.today and not uow.notifier.has_message(get_topic(request)):
                uow.enqueue_job(AssessLeave(request=request.id))


def _merge_department(replaced: Repository | None, restored: Repository) -> list[str]:
    """Copy rows from `replaced` to `restored`, and return lines on what was kept and discarded."""
    if replaced is None:
        carry_over.revoke_access(restored)
        return [EVENTS_LOST_TEXT, ACCESS_REVOKED_TEXT]
    previous_events = set(_format_events(restored))
    if is_continuation := carry_over.is_continuation(replaced, restored):
        carry_over.carry_over_by_id(replaced, restored)
    else:
        carry_over.carry_over_by_value(replaced, restored)
        carry_over.revoke_access(restored)

    def find_discarded(table: type[R]) -> list[R]:
        restored_ids = {row.id for row in restored.find_rows(table)} if is_continuation else set()
        return [row for row in replaced.find_rows(table) if row.id not in restored_ids]

    lines = [f"Kept: {line}." for line in _format_events(restored) if line not in previous_events]
    lines += [
        f"Discarded: version {version.number} of {format_day_range(version.start, version.end)}."
        for version in find_discarded(VersionRow)
    ]
    counts = {noun: len(find_discarded(table)) for table, noun in DISCARDED_NOUNS.items()}
    lines += [f"Discarded: {format_count(count, noun)}." for noun, count in counts.items() if count]
    return lines if is_continuation else [*lines, ACCESS_REVOKED_TEXT]


def _format_events(records: Repository) -> Iterator[str]:
    """Yield a clause for each absence, closure and request, which changes with its state."""
    names = {person.id: person.name for person in records.find_rows(PersonRow)}
    for absence in records.find_rows(AbsenceRow):
        state = "is no longer out" if absence.withdrawn_at else "is out"
        yield f"{names[absence.person_id]} {state} {format_day_range(absence.first, absence.last)}"
    for closure in records.find_rows(ClosureRow):
        state = "is no longer down" if closure.withdrawn_at else "is down"
        yield f"{closure.scanner} {state} {format_day_range(closure.first, closure.last)}"
    for request in records.find_rows(RequestRow):
        noun = request.kind if request.kind in ("leave", "pin") else "wish"
        days = format_day_range(request.first, request.last)
        yield f"{names[request.person_id]}'s {noun} for {days} is {request.state}"


def _enqueue_reconciliation(records: Repository, lines: list[str]) -> None:
    """Queue the job without a unit of work, since the stored files may not load."""
    records.add(ReconcileRestore(lines=tuple(lines)).build_row(read_system_clock()))


def _restore_directory(row: DepartmentRow, database: Path, parent: Path | None) -> Iterator[str]:
    """Write the stored files of `row` if its directory is lost, and yield a line if so."""
    directory = (parent / Path(row.directory).name).resolve() if parent else Path(row.directory)
    if has_config(directory):
        return
    files = unpack_files(row.files)
    write_files(directory, {name: files[name] for name in files if not (directory / name).exists()})
    row.directory = str(directory)
    if row.uuid:
        write_marker(directory, DirectoryMarker(row.uuid, row.directory, str(database.resolve())))
    yield f"Wrote its files to {directory}."


HANDLERS = Handlers(jobs=(reconcile_restore,))
