"""Files sent to the bot. Each is previewed, and applied only when its sender confirms."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from pathlib import Path

from radshift.config.actuals.revenue import RevenueRecord
from radshift.config.errors import InvalidInputError
from radshift.config.folder import load_config, read_config_files
from radshift.config.io.limits import MAX_FILE_BYTES
from radshift.config.uploads.inspection import InspectedUpload, inspect_upload
from radshift.config.writing.files import write_files
from radshift.daemon.core.factory import hash_files
from radshift.daemon.core.feature import Handlers
from radshift.daemon.core.job_attempt import JobAttempt
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.planning.imports import (
    build_import_specs,
    describe_unplanned,
    import_schedule,
    list_new_spans,
)
from radshift.daemon.features.proposals import lifecycle
from radshift.daemon.features.proposals.proposal_mapper import get_topic
from radshift.daemon.features.setup.directory_sync import activate_config
from radshift.daemon.features.setup.jobs import ApplyUploadJob, InspectUpload
from radshift.daemon.features.setup.validation import find_loss_of_chief, require_installed_solver
from radshift.model.department.calendar import format_day_range
from radshift.model.department.formatting import format_count
from radshift.model.messages.base import CommandRejectedError, Notice
from radshift.model.messages.setup import (
    ApplyUpload,
    DiscardUpload,
    UploadFile,
    UploadPreview,
    UploadRejected,
)
from radshift.storage.tables import PersonRow, UploadRow


def import_revenue(uow: UnitOfWork, actuals: Iterable[RevenueRecord], actor_name: str) -> str:
    """Store `actuals`, summed by day, person and duty, and return a confirmation."""
    amounts: dict[tuple[date, int, str], float] = defaultdict(float)
    for day, name, duty, amount in actuals:
        amounts[day, uow.people.ids[name], duty] += amount
    uow.records.import_actuals(amounts)
    message = f"Imported {format_count(len(amounts), 'revenue figure')}"
    uow.add_audit_entry(actor_name, message)
    lifecycle.regenerate_pending(
        uow, date.min, date.max, "there are new revenue figures", only_plans=True
    )
    return f"{message}. The next plan will use them."


def receive_upload(command: UploadFile, uow: UnitOfWork, actor: PersonRow) -> None:
    """Queue a file for inspection once, however often Slack announces it."""
    if uow.records.claim_idempotency_key(f"file {command.file_id}"):
        uow.enqueue_job(InspectUpload(asker=actor.id, filename=command.filename, url=command.url))


def preview_upload(job: InspectUpload, attempt: JobAttempt) -> None:
    """Download and validate a file, and notify its sender of what it would change.

    Edits of days that are already published become proposals at once.
    """
    with attempt.begin_read() as uow:
        config, today = uow.config, uow.today
    try:
        content = attempt.download(job.url, MAX_FILE_BYTES)
        upload = inspect_upload(config, job.filename, content)
        if upload.files != config.files:
            department = load_config(upload.files).department
            require_installed_solver(config.department, department)
            if message := find_loss_of_chief(config.department, department, today):
                raise InvalidInputError.from_issue(job.filename, message)
    except InvalidInputError as error:
        with attempt.begin_final_write() as uow:
            uow.notifier.notify(uow.people.by_id[job.asker], _build_rejection(job.filename, error))
        return
    with attempt.begin_final_write() as uow:
        sender = uow.people.by_id[job.asker]
        changes, has_proposals = list(upload.changes), False
        if upload.schedule:
            edits = build_import_specs(uow, upload.schedule, sender)
            has_proposals = bool([lifecycle.propose_manual_change(uow, spec) for spec in edits])
            new_spans = list_new_spans(uow, upload.schedule)
            changes = [
                f"{format_day_range(*days)} would be published as it is." for days in new_spans
            ]
        if not changes:
            if not has_proposals:
                uow.notifier.notify(sender, f"{job.filename} would change nothing.")
            return
        row = UploadRow(filename=job.filename, content=content, digest=hash_files(config.files))
        row.created_at = uow.now
        uow.records.add(row)
        uow.notifier.notify(sender, UploadPreview(row.id, job.filename, changes), get_topic(row))


def confirm_upload(command: ApplyUpload, uow: UnitOfWork, actor: PersonRow) -> None:
    uow.enqueue_job(
        ApplyUploadJob(asker=actor.id, upload=_get_pending_upload(uow, command.upload).id)
    )


def discard_upload(command: DiscardUpload, uow: UnitOfWork, actor: PersonRow) -> None:
    row = _get_pending_upload(uow, command.upload)
    uow.cancel_job(ApplyUploadJob(asker=actor.id, upload=row.id))
    _close_upload(uow, row, f"{row.filename} was discarded. Nothing has changed.")


def apply_upload(job: ApplyUploadJob, attempt: JobAttempt) -> None:
    """Apply a confirmed file, unless the directory has changed since its preview."""
    with attempt.begin_read() as uow:
        row, config = uow.records.get_required(UploadRow, job.upload), uow.config
        directory, content = Path(uow.row.directory), row.content
    try:
        upload = inspect_upload(config, row.filename, content)
        edited = load_config(upload.files)
        with attempt.begin_final_write() as uow:
            sender = uow.people.by_id[job.asker]
            # The second hash matches if the daemon was killed during an earlier attempt.
            if hash_files(read_config_files(directory)) not in (
                row.digest,
                hash_files(upload.files),
            ):
                raise InvalidInputError.from_issue(
                    "the folder", "it has changed since; send the file again"
                )
            message = _apply_content(uow, upload, directory, sender)
            if hash_files(edited.files) != uow.row.digest:
                activate_config(uow, edited, sender.name)
            _close_upload(uow, row, f"{row.filename} has been applied. {message}")
    except InvalidInputError as error:
        with attempt.begin_final_write() as uow:
            _close_upload(uow, row, _build_rejection(row.filename, error))


def _apply_content(
    uow: UnitOfWork, upload: InspectedUpload, directory: Path, sender: PersonRow
) -> str:
    """Publish a schedule, import revenue or write tables. Return any remark for `sender`."""
    if upload.schedule:
        loaded = import_schedule(uow, upload.schedule, actor_name=sender.name)
        broken = [text for summary in loaded for text in summary.broken]
        remark = describe_unplanned(uow, loaded)
        if not broken:
            return remark
        rules_text = format_count(len(broken), "hard rule")
        return f"It breaks {rules_text}. {' '.join(broken[:3])} {remark}".strip()
    if upload.actuals:
        return import_revenue(uow, upload.actuals, sender.name)
    old = uow.config.files
    changed = {name: data for name, data in upload.files.items() if old.get(name) != data}
    write_files(directory, changed, remove=old.keys() - upload.files.keys())
    return ""


def _get_pending_upload(uow: UnitOfWork, upload_id: int) -> UploadRow:
    row = uow.records.get(UploadRow, upload_id)
    if row is None:
        raise CommandRejectedError(
            "That file has been applied, discarded or forgotten. Please send it again."
        )
    return row


def _close_upload(uow: UnitOfWork, row: UploadRow, outcome: Notice) -> None:
    """Replace the preview message by `outcome`, and delete the stored file."""
    uow.notifier.update_messages(get_topic(row), outcome)
    uow.records.delete(UploadRow, UploadRow.id == row.id)


def _build_rejection(filename: str, error: InvalidInputError) -> UploadRejected:
    return UploadRejected(filename, [str(issue) for issue in error.issues])


HANDLERS = Handlers(
    commands=(receive_upload, confirm_upload, discard_upload), jobs=(preview_upload, apply_upload)
)
