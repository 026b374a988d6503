"""Calls functions at fixed intervals, regardless of jumps of the system clock."""

import threading
from collections.abc import Callable, Mapping
from datetime import UTC, datetime, timedelta

from apscheduler.schedulers.background import BackgroundScheduler
from apscheduler.triggers.base import BaseTrigger

CLOCK_CHECK_INTERVAL_SECONDS = 5.0


class _RelativeIntervalTrigger(BaseTrigger):  # type: ignore[misc]
    """A trigger that counts from now.

    After the clock jumps ahead, APScheduler's own "interval" would list each run that it missed.
    """

    def __init__(self, seconds: float) -> None:
        self.interval = timedelta(seconds=seconds)

    def get_next_fire_time(self, previous_fire_time: datetime | None, now: datetime) -> datetime:
        return now + self.interval


class IntervalScheduler:
    """Calls each function at its own interval, on APScheduler's background threads."""

    def __init__(self, interval_seconds: Mapping[Callable[[], None], float]) -> None:
        self.scheduler = BackgroundScheduler(
            timezone=UTC, job_defaults={"misfire_grace_time": None}
        )
        for call, seconds in interval_seconds.items():
            self.scheduler.add_job(call, _RelativeIntervalTrigger(seconds))
        self.stopping = threading.Event()

    def start(self) -> None:
        self.scheduler.start()
        threading.Thread(target=self._monitor_clock, name="alarm", daemon=True).start()

    def stop(self) -> None:
        self.stopping.set()
        if self.scheduler.running:
            self.scheduler.shutdown()

    def _monitor_clock(self) -> None:
        """Reschedules calls after the clock jumps back, or they would wait until it caught up."""
        while not self.stopping.wait(CLOCK_CHECK_INTERVAL_SECONDS):
            for job in self.scheduler.get_jobs():
                if job.next_run_time > (now := datetime.now(UTC)) + job.trigger.interval:
                    job.modify(next_run_time=now)
