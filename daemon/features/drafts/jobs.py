"""The job types of drafts."""

from radshift.daemon.core.jobs import JobQueue, QuestionJob


class CompleteDraft(QuestionJob, stored_as="CompleteDraft"):
    """Solves the rest of the asker's draft in the grid."""

    queue = JobQueue.PLAN

    draft: str  # its subject
    afresh: bool = False

    @property
    def subject(self) -> str:
        return f"draft {self.draft} of {self.asker}"
