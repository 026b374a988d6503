"""The actions that the grid's scripts can apply to a chief's draft.

An action is prepared in a read transaction, which does all the computing. The returned `Commit`
then runs under the write lock, and only verifies that nothing has changed, and stores.
"""

from dataclasses import replace
from datetime import date
from functools import partial
from typing import Literal

from pydantic import BaseModel, ConfigDict

from radshift.daemon.core.handlers import Commit
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.drafts import drafts, publishing
from radshift.daemon.features.drafts.drafts import OpenDraft
from radshift.model.editing.draft import CellLock, DraftEdit
from radshift.model.editing.merge import get_edit_error
from radshift.model.messages.base import CommandRejectedError
from radshift.model.schedule import Assignment
from radshift.storage.tables import PersonRow


class DraftAction(BaseModel):
    """An action on the chief's own draft, as it was at `revision`."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    revision: int

    def prepare_commit(self, uow: UnitOfWork, opened: OpenDraft) -> Commit:
        drafts.require_unchanged(uow, opened.owner, opened.key, self.revision)
        return self._build_commit(uow, opened)

    def _build_commit(self, uow: UnitOfWork, opened: OpenDraft) -> Commit:
        raise NotImplementedError


class EditCells(DraftAction):
    """Makes one step of edits. A lock is a day with either a duty or a name, the other empty."""

    add: frozenset[Assignment] = frozenset()
    remove: frozenset[Assignment] = frozenset()
    lock: frozenset[tuple[date, str, str]] = frozenset()
    unlock: frozenset[tuple[date, str, str]] = frozenset()
    days_off: frozenset[tuple[date, Literal[""], str]] = frozenset()

    def _build_commit(self, uow: UnitOfWork, opened: OpenDraft) -> Commit:
        problem, assignments = opened.subject.problem, opened.draft.schedule.assignments
        lock, unlock, days_off = (
            frozenset(CellLock(*c) for c in cells)
            for cells in (self.lock, self.unlock, self.days_off)
        )
        if reason := get_edit_error(problem, self.add, self.remove):
            raise CommandRejectedError(reason)
        if not (self.remove <= assignments and self.add.isdisjoint(assignments)):
            raise CommandRejectedError("The schedule has changed there. Here it is as it is now.")
        for day, duty, name in lock | days_off:
            is_cell = (
                duty in problem.department.duties_by_name if not name else name in uow.people.ids
            )
            if not is_cell or (duty and name) or not problem.start <= day <= problem.end:
                raise CommandRejectedError("The grid has no such cell.")
        step = DraftEdit(self.add, self.remove, lock, unlock, days_off=days_off)
        return drafts.build_next_revision(uow, opened, opened.draft.apply_edit(step))


class UndoStep(DraftAction):
    """Undoes the draft's last step or, with `redo`, reapplies it."""

    redo: bool = False

    def _build_commit(self, uow: UnitOfWork, opened: OpenDraft) -> Commit:
        draft = opened.draft.redo() if self.redo else opened.draft.undo()
        return drafts.build_next_revision(uow, opened, draft)


class ResolveConflicts(DraftAction):
    """Drops or reapplies the edits that conflict with a newer schedule: one conflict's, or all."""

    conflict: Assignment | None = None
    reapply: bool = False
    seen: str | None = None  # the stamp of the state that listed the conflicts

    def _build_commit(self, uow: UnitOfWork, opened: OpenDraft) -> Commit:
        if self.seen not in (None, opened.stamp):
            raise CommandRejectedError("The schedule has changed again. Please choose once more.")
        selected = [
            conflict for conflict in opened.draft.conflicts if self.conflict in (None, conflict.key)
        ]
        for conflict in selected if self.reapply else ():
            if reason := get_edit_error(
                opened.subject.problem, conflict.add, conflict.remove | conflict.competing
            ):
                raise CommandRejectedError(reason)
        return drafts.build_next_revision(
            uow, opened, opened.draft.resolve_conflicts(selected, reapply=self.reapply)
        )


class DiscardDraft(DraftAction):
    """Deletes the draft."""

    def _build_commit(self, uow: UnitOfWork, opened: OpenDraft) -> Commit:
        return partial(drafts.discard_draft, key=opened.key, revision=self.revision)


class SolveDraft(DraftAction):
    """Has the solver repair the draft or, with `afresh`, replan everything that is not locked."""

    afresh: bool = False

    def _build_commit(self, uow: UnitOfWork, opened: OpenDraft) -> Commit:
        if opened.subject.problem.end < uow.today:
            raise CommandRejectedError("This period is over.")
        if self.afresh and uow.config.department.mri:
            raise CommandRejectedError(
                "Scanners are planned from scratch with their slots, by /rota plan in Slack."
            )
        revision = drafts.build_next_revision(uow, opened, opened.draft)
        return replace(revision, job=opened.job.with_fields(afresh=self.afresh))


class StopSolving(DraftAction):
    """Cancels `SolveDraft`, leaving the draft unchanged."""

    def prepare_commit(self, uow: UnitOfWork, opened: OpenDraft) -> Commit:
        return partial(drafts.stop_solving, key=opened.key)


class PublishDraft(DraftAction):
    """Publishes the draft, if nothing has changed since the preview with the stamp `seen`."""

    seen: str

    def prepare_commit(self, uow: UnitOfWork, opened: OpenDraft) -> Commit:
        # A retry after a restart, which the desk's response cache does not survive.
        key = publishing.format_idempotency_key(opened.owner, self.seen)
        is_duplicate = uow.records.has_idempotency_key(key)
        return _commit_nothing if is_duplicate else super().prepare_commit(uow, opened)

    def _build_commit(self, uow: UnitOfWork, opened: OpenDraft) -> Commit:
        if self.seen != opened.stamp:
            raise CommandRejectedError(publishing.STALE_PREVIEW_TEXT)
        return publishing.prepare_publication(uow, opened)


def _commit_nothing(uow: UnitOfWork, owner: PersonRow) -> None:
    """The `Commit` of a duplicate action."""


ACTIONS: dict[str, type[DraftAction]] = {  # by the name that the grid sends
    "edit": EditCells,
    "undo": UndoStep,
    "settle": ResolveConflicts,
    "discard": DiscardDraft,
    "solve": SolveDraft,
    "stop": StopSolving,
    "publish": PublishDraft,
}
