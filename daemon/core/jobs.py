"""Background jobs: work that is too slow for a request, and is queued in the database.

Queued rows hold each type's `stored_as` name and its field names, so those never change. The jobs
that create proposals are the `SolverSpec` classes.
"""

import math
import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from typing import Any, ClassVar, NamedTuple, Self

from pydantic import BaseModel, ConfigDict

from radshift.storage.tables import JobRow


class JobQueue(StrEnum):
    """Each queue has its own worker processes, so a sick call never waits for a plan."""

    REPAIR = "repair"
    PLAN = "plan"
    ADVICE = "advice"


class QueuedJob(NamedTuple):
    """A job in a queue, without its payload."""

    id: int
    department: str
    subject: str


@dataclass
class JobRun:
    """The time limit and state of one job while it occupies a worker."""

    job: QueuedJob
    max_seconds: float = math.inf  # caps the job's own time limit
    started_at: float = field(default_factory=time.monotonic)
    stop_requested: bool = False  # the job is to return its best result so far


class StoredModel(BaseModel):
    """An immutable value that the database keeps as JSON."""

    model_config = ConfigDict(frozen=True, populate_by_name=True)

    def to_payload(self) -> dict[str, Any]:
        """Return the JSON to store, without the fields that have their default values."""
        return self.model_dump(mode="json", by_alias=True, exclude_defaults=True)

    def with_fields(self, **changes: Any) -> Self:
        """Return a copy with the fields in `changes` replaced."""
        return self.model_copy(update=changes)


class Job(StoredModel):
    """A unit of background work. The feature that owns a job type provides its handler."""

    stored_as: ClassVar[str]
    queue: ClassVar[JobQueue] = JobQueue.ADVICE

    def __init_subclass__(cls, stored_as: str = "") -> None:
        super().__init_subclass__()
        if stored_as:
            cls.stored_as = stored_as

    @classmethod
    def from_payload(cls, payload: Mapping[str, Any]) -> "Job":
        return cls.model_validate(payload)

    @property
    def subject(self) -> str:
        """The deduplication key. Queuing a job replaces any unfinished one with this subject."""
        return f"{self.stored_as}({', '.join(f'{name}={value!r}' for name, value in self)})"

    def build_row(self, created_at: datetime) -> JobRow:
        """Return the row that queues this job."""
        return JobRow(
            queue_name=self.queue,
            kind=self.stored_as,
            subject=self.subject,
            payload=self.to_payload(),
            created_at=created_at,
        )


class QuestionJob(Job):
    """A job whose answer goes to the one person who asked."""

    asker: int
