"""Selects the next job of a queue that departments share, and its time limit.

Times are seconds on the monotonic clock, so downtime and a wrong clock shorten no plan.
"""

import logging
import math
import time
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import time as time_of_day
from typing import NamedTuple

from radshift.daemon.core.factory import UnitOfWorkFactory
from radshift.daemon.core.jobs import JobRun, QueuedJob
from radshift.daemon.core.proposal_specs import PlanSpec
from radshift.storage.database import DatabaseUnavailableError
from radshift.storage.tables import JobRow

log = logging.getLogger(__name__)


class RoundRobin:
    """Serves departments in rotation, and each one's jobs oldest first and one at a time."""

    def __init__(self) -> None:
        self._last_served_at: dict[str, float] = {}  # by department

    def select_next_job(
        self, queue: Sequence[QueuedJob], running: Collection[JobRun]
    ) -> QueuedJob | None:
        """Return the job that the next free worker should take. `queue` is oldest first."""
        busy = {run.job.department for run in running}
        ready = [job for job in queue if job.department not in busy]
        if not ready:
            return None
        department = min(ready, key=self._get_priority).department
        return next(job for job in ready if job.department == department)

    def start_run(
        self, job: QueuedJob, queue: Sequence[QueuedJob], running: Collection[JobRun]
    ) -> JobRun:
        """Return the run of `job`, with its time limit given `queue` and the `running` jobs."""
        run = JobRun(job)
        self._last_served_at[job.department] = run.started_at
        return run

    def observe_queue(self, queue: Sequence[QueuedJob]) -> None:
        """A hook, called with the whole queue each time that it has been read."""

    def preempt_for_job(self, job: QueuedJob, running: Collection[JobRun]) -> None:
        """A hook, called when a job is next but no worker is free."""

    def _get_priority(self, job: QueuedJob) -> float:
        return self._last_served_at.get(job.department, -math.inf)


@dataclass(frozen=True)
class DeadlineParams:
    """How long a plan may wait, and how far its search may be shortened. All in seconds."""

    scheduled_wait_seconds: float = 3600
    urgent_wait_seconds: float = 600  # where someone has asked for it, or its days have begun
    min_seconds: float = 10
    min_share: float = 0.25  # of the seconds that it asks for
    overhead_share: float = 0.25  # for finding a plan's weak points, after the search
    overhead_seconds: float = 3  # for building the problem and storing the proposal

    def get_min_time_limit(self, seconds: float) -> float:
        """Return the lowest time limit for a search that requests `seconds`."""
        return min(seconds, max(self.min_seconds, self.min_share * seconds))

    def estimate_duration(self, seconds: float) -> float:
        """Return for how many seconds a search of `seconds` occupies its worker."""
        return (1 + self.overhead_share) * seconds + self.overhead_seconds


class PlanDeadline(NamedTuple):
    """When a plan must be finished, and the search time that it requests."""

    deadline: float
    seconds: float


def compute_time_share(
    waiting: Collection[PlanDeadline],
    busy_until: Collection[float],
    worker_count: int,
    now: float,
    parameters: DeadlineParams,
) -> float:
    """Return the largest fraction (0 to 1) of its requested time that each plan can get.

    All of `waiting` must meet their deadlines on `worker_count` workers, of which some are occupied
    until the times in `busy_until`.
    """
    share, requested_seconds = 1.0, 0.0
    for count, (deadline, seconds) in enumerate(sorted(waiting), 1):
        requested_seconds += (1 + parameters.overhead_share) * seconds
        busy_seconds = sum(max(0, min(end, deadline) - now) for end in busy_until)
        free_seconds = (
            worker_count * (deadline - now) - busy_seconds - count * parameters.overhead_seconds
        )
        share = min(share, free_seconds / requested_seconds if requested_seconds else 1)
    return max(share, 0)


class EarliestDeadline(RoundRobin):
    """Takes plans in order of their deadlines, shortened where others would otherwise be late."""

    def __init__(
        self,
        uow_factory: UnitOfWorkFactory,
        worker_count: int,
        parameters: DeadlineParams | None = None,
    ) -> None:
        super().__init__()
        self._uow_factory, self._worker_count = uow_factory, worker_count
        self._parameters = parameters or DeadlineParams()
        self._demands: dict[QueuedJob, PlanDeadline] = {}

    def observe_queue(self, queue: Sequence[QueuedJob]) -> None:
        # A sick call queues a plan anew, which must not send it to the back.
        known_deadlines = {(j.department, j.subject): d.deadline for j, d in self._demands.items()}
        demands = {}
        for job in queue:
            deadline, seconds = self._demands.get(job) or self._load_deadline(job)
            known_deadline = known_deadlines.get((job.department, job.subject), math.inf)
            demands[job] = PlanDeadline(min(deadline, known_deadline), seconds)
        self._demands = demands

    def start_run(
        self, job: QueuedJob, queue: Sequence[QueuedJob], running: Collection[JobRun]
    ) -> JobRun:
        busy = {job.department, *(run.job.department for run in running)}
        others = [self._demands[queued] for queued in queue if queued.department not in busy]
        if len(others) < self._worker_count - len(running):  # nobody else waits for a worker
            return JobRun(job)
        demand, end_times = self._demands[job], [self._estimate_end_time(run) for run in running]
        share = compute_time_share(
            [demand, *others], end_times, self._worker_count, time.monotonic(), self._parameters
        )
        seconds = max(share * demand.seconds, self._parameters.get_min_time_limit(demand.seconds))
        if seconds >= demand.seconds:
            return JobRun(job)
        log.info("%s: %.0f s for its plan, as %d wait", job.department, seconds, len(others))
        return JobRun(job, seconds)

    def preempt_for_job(self, job: QueuedJob, running: Collection[JobRun]) -> None:
        """Ask the oldest solve in `running` to stop early if `job` would miss its deadline."""
        if len(running) < self._worker_count or any(run.stop_requested for run in running):
            return
        deadline, seconds = self._demands[job]
        now, parameters = time.monotonic(), self._parameters
        latest_start = deadline - parameters.estimate_duration(
            parameters.get_min_time_limit(seconds)
        )
        if now >= deadline - parameters.estimate_duration(seconds) and all(
            self._estimate_end_time(run) > latest_start for run in running
        ):
            oldest = min(running, key=lambda run: run.started_at)
            oldest.stop_requested = now - oldest.started_at >= parameters.get_min_time_limit(
                self._get_requested_seconds(oldest)
            )

    def _get_priority(self, job: QueuedJob) -> float:
        return self._demands[job].deadline

    def _get_requested_seconds(self, run: JobRun) -> float:
        demand = self._demands.get(run.job)
        return demand.seconds if demand else 0  # the job was cancelled

    def _estimate_end_time(self, run: JobRun) -> float:
        return run.started_at + self._parameters.estimate_duration(
            min(run.max_seconds, self._get_requested_seconds(run))
        )

    def _load_deadline(self, job: QueuedJob) -> PlanDeadline:
        now, parameters = time.monotonic(), self._parameters
        try:
            with self._uow_factory.begin_read(job.department) as uow:
                row = uow.records.get_required(JobRow, job.id)
                is_spec = row.kind == PlanSpec.stored_as
                spec = PlanSpec.from_payload(row.payload) if is_spec else None
        except DatabaseUnavailableError:
            raise
        except Exception:  # gone or unreadable: running it at once finds that out, and reports it
            return PlanDeadline(now + parameters.urgent_wait_seconds, 0)
        seconds, wait_seconds = float(uow.settings.planning.seconds), parameters.urgent_wait_seconds
        if isinstance(spec, PlanSpec):
            seconds = spec.get_time_limit(uow.settings.planning.get_seconds(spec.layer_name))
            if not spec.author:
                seconds_to_start = (uow.to_utc(spec.start, time_of_day()) - uow.now).total_seconds()
                wait_seconds = max(
                    wait_seconds, min(parameters.scheduled_wait_seconds, seconds_to_start)
                )
        return PlanDeadline(now + wait_seconds + parameters.estimate_duration(seconds), seconds)
