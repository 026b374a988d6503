"""Completes a draft with the solver, in the plan queue, so that no repair waits for it."""

from radshift.daemon.core.feature import Handlers
from radshift.daemon.core.job_attempt import JobAttempt
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.drafts.drafts import find_draft_row, open_draft
from radshift.daemon.features.drafts.jobs import CompleteDraft
from radshift.daemon.features.drafts.tasks import complete_draft
from radshift.storage.content import VersionContent, pack_content
from radshift.storage.drafts import pack_edits

REPAIR_SECONDS = 20
MAX_PLANNING_SECONDS = 60  # a chief is watching


def solve_draft(job: CompleteDraft, attempt: JobAttempt) -> None:
    """Add the solver's result to the draft as one step. The draft is locked meanwhile."""
    with attempt.begin_read() as uow:
        opened = open_draft(uow, uow.people.by_id[job.asker], job.draft)
        problem, ids = opened.subject.problem, uow.people.ids
        duty_keys = uow.records.duty_index.keys
        seconds: float = REPAIR_SECONDS
        if job.afresh:
            seconds = min(uow.settings.planning.seconds, MAX_PLANNING_SECONDS)
    step, note = attempt.run_in_worker(
        complete_draft, problem, opened.draft, job.afresh, seconds=seconds
    )
    # With the base that was solved, so that whatever has been published since is merged in.
    base = pack_content(VersionContent(opened.draft.base), ids, duty_keys)
    edits = pack_edits(opened.draft.apply_edit(step), ids, duty_keys)
    with attempt.begin_final_write() as uow:
        if row := find_draft_row(uow, opened.owner, job.draft):
            row.base, row.edits, row.note, row.revision = base, edits, note, row.revision + 1


def record_solver_failure(job: CompleteDraft, uow: UnitOfWork) -> None:
    if row := find_draft_row(uow, uow.people.by_id[job.asker], job.draft):
        row.note = "The solver failed, and the draft is as it was. The daemon's log says why."


HANDLERS = Handlers(jobs=(solve_draft,), job_failures=(record_solver_failure,))
