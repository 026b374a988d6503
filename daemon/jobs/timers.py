"""The daemon's periodic work: planning days, reminders, configuration polling and backups.

APScheduler only wakes the daemon. What is due is read from the database and the clock, so downtime,
daylight saving and clock jumps can neither skip nor repeat anything.
"""

import logging
import threading
from collections.abc import Callable, Iterable, Sequence
from functools import partial

from radshift.daemon.core.factory import UnitOfWorkFactory
from radshift.daemon.core.feature import PeriodicAction
from radshift.daemon.features.reports.documents import get_workload
from radshift.daemon.features.setup.directory_sync import DirectoryWatcher
from radshift.daemon.jobs.scheduler import IntervalScheduler
from radshift.storage.backup import create_daily_backup
from radshift.storage.database import DatabaseUnavailableError, WriteAttemptedError
from radshift.storage.schema import UnusableDatabaseError

log = logging.getLogger(__name__)

CONFIG_POLL_INTERVAL_SECONDS = 2
ACTION_INTERVAL_SECONDS = 20
PAUSE_SECONDS = 0.02  # between departments, in which sick calls have the interpreter to themselves
BACKUP_CHECK_INTERVAL_SECONDS = 300


class Timers:
    """Runs the periodic work of every department, one action at a time."""

    def __init__(
        self,
        uow_factory: UnitOfWorkFactory,
        department_keys: Iterable[str],
        actions: Sequence[PeriodicAction],
    ) -> None:
        self._actions = actions
        self._uow_factory = uow_factory
        self._watchers = {key: DirectoryWatcher(uow_factory, key) for key in department_keys}
        self._lock = threading.RLock()
        self.scheduler = IntervalScheduler(
            {
                self.poll_directories: CONFIG_POLL_INTERVAL_SECONDS,
                self._run_scheduled_round: ACTION_INTERVAL_SECONDS,
                self.create_backup: BACKUP_CHECK_INTERVAL_SECONDS,
            }
        )

    def create_backup(self) -> None:
        try:
            create_daily_backup(self._uow_factory.database.path, self._uow_factory.clock().date())
        except (UnusableDatabaseError, OSError) as error:
            log.error("today's backup failed: %s", error)

    def poll_directories(self, *, skip_debounce: bool = False) -> None:
        """Load edited configurations. `skip_debounce` does not wait for edits to settle."""
        for key, watcher in self._watchers.items():
            self._run_and_log_errors(
                key, partial(watcher.poll_directory, immediately=skip_debounce)
            )

    def run_due_actions(self, pause_seconds: float = 0) -> None:
        """Run each periodic action in each department, sleeping `pause_seconds` after each."""
        for key in self._watchers:
            self._uow_factory.database.write_lock.yield_to_priority()
            self._run_and_log_errors(key, partial(self._run_department_actions, key))
            self._run_and_log_errors(key, partial(self._warm_workload_cache, key))
            self.scheduler.stopping.wait(pause_seconds)

    def _run_scheduled_round(self) -> None:
        self.run_due_actions(min(PAUSE_SECONDS, ACTION_INTERVAL_SECONDS / 4 / len(self._watchers)))

    def _run_department_actions(self, key: str) -> None:
        """Tries the actions read-only, and repeats one that would write in a write transaction."""
        actions = list(self._actions)
        while actions and not self.scheduler.stopping.is_set():
            try:
                with self._uow_factory.database.begin_read() as session:
                    uow = self._uow_factory.create_uow(session, key)
                    while actions:
                        actions[0](uow)
                        session.flush()
                        del actions[0]
            except WriteAttemptedError:
                self._run_and_log_errors(key, partial(self._run_write_action, key, actions.pop(0)))
            except DatabaseUnavailableError:
                raise
            except Exception:
                log.exception("%s: a timer failed", key)
                del actions[:1]

    def _warm_workload_cache(self, key: str) -> None:
        """Compute the workload statistics now, so that no Home tab waits for them."""
        with self._uow_factory.begin_read(key) as uow:
            get_workload(uow)

    def _run_write_action(self, key: str, action: PeriodicAction) -> None:
        with self._uow_factory.begin_write(key) as uow:
            action(uow)

    def _run_and_log_errors(self, key: str, action: Callable[[], None]) -> None:
        """Run `action` and log its failure, so that it blocks no other action."""
        if self.scheduler.stopping.is_set():  # or each in turn could wait for a locked database
            return
        try:
            with self._lock:
                action()
        except DatabaseUnavailableError as error:
            log.warning("%s: timers wait for the database: %s", key, error)
        except Exception:
            log.exception("%s: a timer failed", key)
