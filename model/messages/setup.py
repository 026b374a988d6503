"""Commands and results for configuration changes, uploads and restores."""

from collections.abc import Sequence
from typing import Literal

from pydantic import Field

from radshift.model.messages.base import ChiefCommand, Result


class UploadFile(ChiefCommand, sent_as="Upload"):
    """Hands over a file that a chief has sent to the bot."""

    file_id: str
    filename: str
    url: str


class ApplyUpload(ChiefCommand, sent_as="ApplyUpload"):
    """Puts an uploaded table in force."""

    upload: int


class DiscardUpload(ChiefCommand, sent_as="DiscardUpload"):
    """Drops an uploaded table."""

    upload: int


class ChangeConfig(ChiefCommand, sent_as="ChangeFolder"):
    """Adds, changes or removes one configuration entry, as previewed in a form at the desk."""

    part: Literal["staff", "duties", "rules", "groups", "settings", "qualifications"] = "settings"
    name: str = ""  # empty for a new entry
    kind: str = ""  # of a new rule
    changes: dict[str, tuple[str, str]] = Field(default_factory=dict)  # by field: shown, typed
    remove: bool = False
    seal: str = ""  # the checksum of the preview


class BackupRestored(Result, stored_as="BackupRestored"):
    """Tells the chiefs what a restore has kept and discarded."""

    lines: Sequence[str]


class UploadPreview(Result, stored_as="UploadPreview"):
    """Says what an uploaded file would change, and asks whether to apply it."""

    upload_id: int
    filename: str
    changes: Sequence[str]


class UploadRejected(Result, stored_as="UploadRejected"):
    """An uploaded file is invalid, and nothing has changed."""

    filename: str
    issues: Sequence[str]


class ConfigRejected(Result, stored_as="ConfigRejected"):
    """A configuration edit is invalid, so the last valid version stays in force."""

    department: str
    issues: Sequence[str]


class RuleWarningsRaised(Result, stored_as="RuleWarningsRaised"):
    """A configuration edit is in force, and has rules that can never bind or never hold."""

    warnings: Sequence[str]
