"""Loads each chief's drafts, rebased on the current schedule, and stores their revisions."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import reduce

from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.drafts.jobs import CompleteDraft
from radshift.daemon.features.drafts.subjects import (
    DraftSubject,
    list_draft_rows,
    load_subject,
    locate_draft,
)
from radshift.model.editing.completion import build_solver_edit
from radshift.model.editing.draft import ScheduleDraft
from radshift.model.editing.merge import rebase_draft, rebase_on_plan
from radshift.model.messages.base import CommandRejectedError
from radshift.storage.content import VersionContent, pack_content, unpack_content
from radshift.storage.drafts import pack_edits, unpack_edits
from radshift.storage.tables import DraftRow, JobRow, PersonRow


@dataclass(frozen=True)
class OpenDraft:
    """A chief's draft, rebased on the current state of its subject."""

    owner: PersonRow
    key: str
    subject: DraftSubject
    draft: ScheduleDraft
    rows: list[DraftRow]  # empty until the first edit; the next revision replaces them by one
    is_rebased: bool  # its base is not the stored one

    @property
    def revision(self) -> int:
        return sum(row.revision for row in self.rows)

    @property
    def job(self) -> CompleteDraft:
        return CompleteDraft(asker=self.owner.id, draft=self.key)

    @property
    def stamp(self) -> str:
        """A token that changes whenever the effect of publishing the draft does."""
        row_id = self.rows[0].id if self.rows else 0
        return f"{self.subject.stamp}-{row_id}-{self.revision}-{len(self.draft.conflicts)}"


def find_draft_row(uow: UnitOfWork, owner: PersonRow, key: str) -> DraftRow | None:
    return next((row for row in list_draft_rows(uow, owner) if row.subject == key), None)


def open_draft(uow: UnitOfWork, owner: PersonRow, key: str) -> OpenDraft:
    """Return the draft that `owner` has of the subject `key`, or an unedited one."""
    key, rows = locate_draft(uow, owner, key)
    subject = load_subject(uow, key)
    if not rows:
        return OpenDraft(owner, key, subject, _build_unedited_draft(subject), rows, True)
    stored = {row.subject: _load_stored_draft(uow, row) for row in rows}
    rebased = (
        _carry_over_to_replan(draft, subject)
        if subject.replan and stored_key != key
        else (rebase_on_plan if subject.plan_problem else rebase_draft)(draft, subject.problem)
        for stored_key, draft in stored.items()
    )
    is_rebased = (
        list(stored) != [key] or stored[key].base.assignments != subject.baseline.assignments
    )
    return OpenDraft(owner, key, subject, reduce(ScheduleDraft.combine, rebased), rows, is_rebased)


def _load_stored_draft(uow: UnitOfWork, row: DraftRow) -> ScheduleDraft:
    names = uow.people.names, uow.records.duty_index.names
    base = uow.cache.get_or_compute(
        f"draft base {row.person_id}",
        (row.base, *names),
        lambda: unpack_content(row.base, *names).schedule,
    )
    return unpack_edits(row.edits, base, *names)


def _build_unedited_draft(subject: DraftSubject) -> ScheduleDraft:
    draft = ScheduleDraft(subject.baseline)
    return draft.apply_edit(build_solver_edit(draft, subject.replan)) if subject.replan else draft


def _carry_over_to_replan(draft: ScheduleDraft, subject: DraftSubject) -> ScheduleDraft:
    """Return the replan of `subject` with the manual edits of `draft`, made on an older one."""
    unedited, edit = _build_unedited_draft(subject), draft.manual_edit
    manual = ScheduleDraft(draft.schedule.edited(edit.remove, edit.add), (edit,))
    return unedited.combine(
        rebase_on_plan(manual, subject.problem.with_published(unedited.schedule))
    )


def is_solving(uow: UnitOfWork, rows: Iterable[DraftRow]) -> bool:
    subjects = [_build_job(row).subject for row in rows]
    return bool(uow.records.find_rows(JobRow, JobRow.subject.in_(subjects)))


def _build_job(row: DraftRow) -> CompleteDraft:
    return CompleteDraft(asker=row.person_id, draft=row.subject)


def require_unchanged(uow: UnitOfWork, owner: PersonRow, key: str, revision: int) -> list[DraftRow]:
    """Return the draft's rows. Reject the command if it is being solved or is not at `revision`."""
    _, rows = locate_draft(uow, owner, key)
    if sum(row.revision for row in rows) != revision:
        raise CommandRejectedError(
            "This draft was changed in another window. Here it is as it is now."
        )
    if is_solving(uow, rows):
        raise CommandRejectedError("The solver is working on this draft. Wait for it, or stop it.")
    return rows


@dataclass(frozen=True)
class NextRevision:
    """A serialized draft that follows `revision`. Calling it stores the draft."""

    key: str
    revision: int
    base: bytes | None  # None: the one that is stored
    edits: bytes
    job: CompleteDraft | None = None

    def __call__(self, uow: UnitOfWork, owner: PersonRow) -> None:
        rows = require_unchanged(uow, owner, self.key, self.revision)
        row, *combined_rows = rows or [DraftRow(person_id=owner.id)]
        _delete_rows(uow, combined_rows)
        row.subject = self.key
        if self.base:
            row.base = self.base
        row.edits, row.note, row.revision = self.edits, "", self.revision + 1
        uow.records.add(row)
        if self.job:
            uow.enqueue_job(self.job)


def build_next_revision(uow: UnitOfWork, opened: OpenDraft, draft: ScheduleDraft) -> NextRevision:
    ids, duty_keys = uow.people.ids, uow.records.duty_index.keys
    base = pack_content(VersionContent(draft.base), ids, duty_keys) if opened.is_rebased else None
    return NextRevision(opened.key, opened.revision, base, pack_edits(draft, ids, duty_keys))


def discard_draft(uow: UnitOfWork, owner: PersonRow, key: str, revision: int) -> None:
    _delete_rows(uow, require_unchanged(uow, owner, key, revision))


def _delete_rows(uow: UnitOfWork, rows: Iterable[DraftRow]) -> None:
    uow.records.delete(DraftRow, DraftRow.id.in_([row.id for row in rows]))


def stop_solving(uow: UnitOfWork, owner: PersonRow, key: str) -> None:
    for row in locate_draft(uow, owner, key)[1]:
        uow.cancel_job(_build_job(row))
