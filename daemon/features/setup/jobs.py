"""The job types of uploads and restores."""

from radshift.daemon.core.jobs import Job, QuestionJob


class ReconcileRestore(Job, stored_as="ReconcileRestore"):
    """Reports a restore to the chiefs, and repairs its schedules for the events that it kept."""

    lines: tuple[str, ...]  # what was kept and discarded


class InspectUpload(QuestionJob, stored_as="InspectUpload"):
    """Downloads a file that was sent to the bot, and computes what it would change."""

    filename: str
    url: str


class ApplyUploadJob(QuestionJob, stored_as="UseUpload"):
    """Applies an uploaded table to the department's directory."""

    upload: int
