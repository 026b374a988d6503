"""Records each accepted edit of the configuration as a revision, which applies from then on."""

import re
from collections.abc import Iterable
from datetime import date

from radshift.daemon.core.config_history import store_revision
from radshift.daemon.core.config_values import ValueChange, diff_departments
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.model.department import Department
from radshift.model.department.calendar import DAY, format_day

_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")


def record_revision(uow: UnitOfWork, previous: Department, author: str) -> None:
    """Store how `uow.config` differs from `previous`, which must use the same names.

    The chiefs are notified if the edit names published days before today, which it does not change.
    """
    changes = list_changes(previous, uow.config.department, uow.today)
    store_revision(uow.records, changes, author, uow.now)
    if first_day := find_first_past_day(uow, changes):
        uow.notifier.notify_chiefs(
            f"This edit names days from {format_day(first_day)}, but applies from today: what was "
            "worked and paid stays as it was. To apply it to earlier days, open Corrections at "
            "the desk."
        )


def list_changes(previous: Department, current: Department, today: date) -> list[ValueChange]:
    """Return the changes to store. Time off that starts after `today` has no past to keep."""
    return [
        change
        for change in diff_departments(previous, current)
        if change.section not in ("leave", "unavailable")
        or min(_ISO_DATE.findall(change.field)) <= str(today)
    ]


def find_first_past_day(uow: UnitOfWork, changes: Iterable[ValueChange]) -> date | None:
    """Return the first date before today that `changes` add, if it precedes a published day."""
    days = {
        date.fromisoformat(day)
        for change in changes
        if change.new is not None
        for day in _ISO_DATE.findall(f"{change.field} {change.new}")
        if day not in str(change.old) and "1970" < day < str(uow.today)
    }
    return min(days) if days and uow.records.list_periods(min(days), uow.today - DAY) else None
