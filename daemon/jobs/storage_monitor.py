"""Alerts the chiefs when an unwritable database blocks repairs and messages."""

import logging
from collections.abc import Sequence

from sqlalchemy import select

from radshift.bot.notifications.direct import DirectSender
from radshift.daemon.core.factory import UnitOfWorkFactory
from radshift.daemon.features.absences.outage_fallback import format_outage_notice
from radshift.daemon.jobs.scheduler import IntervalScheduler
from radshift.storage.database import DatabaseUnavailableError
from radshift.storage.states import OutboxState
from radshift.storage.tables import JobRow, OutboxRow

log = logging.getLogger(__name__)

CHECK_INTERVAL_SECONDS = 15
FAILURES_BEFORE_ALARM = 2  # one may be a busy moment


class StorageMonitor:
    """Warns each department whose work waits, once for each outage, without using the outbox."""

    def __init__(
        self,
        uow_factory: UnitOfWorkFactory,
        department_keys: Sequence[str],
        direct_sender: DirectSender,
    ) -> None:
        self._uow_factory = uow_factory
        self._department_keys = department_keys
        self._direct_sender = direct_sender
        self._failure_count = 0
        self._alerted_keys: set[str] = set()
        self.scheduler = IntervalScheduler({self.check_storage: CHECK_INTERVAL_SECONDS})

    def check_storage(self) -> None:
        try:
            waiting = self._find_waiting_departments()
            if not (reason := self._uow_factory.database.probe_write_error() if waiting else None):
                self._failure_count, self._alerted_keys = 0, set()
                return
            self._failure_count += 1
            if self._failure_count >= FAILURES_BEFORE_ALARM:
                for key in waiting - self._alerted_keys:
                    self._alert_chiefs(key, reason)
        except DatabaseUnavailableError as error:
            log.warning("the chiefs can't be looked up: %s", error)

    def _find_waiting_departments(self) -> set[str]:
        unsent = select(OutboxRow.department).where(OutboxRow.state == OutboxState.WAITING)
        with self._uow_factory.database.begin_read() as session:
            return set(session.scalars(unsent.union(select(JobRow.department)))) & set(
                self._department_keys
            )

    def _alert_chiefs(self, key: str, reason: str) -> None:
        with self._uow_factory.begin_read(key) as uow:
            chiefs, message = uow.authorization.contacts, format_outage_notice(uow, reason)
            routes = [route for chief in chiefs for route in uow.router.list_routes(chief)]
        if not routes:
            log.error(message)
        if not routes or self._direct_sender.send_text(routes, message):
            self._alerted_keys.add(key)
