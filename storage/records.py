"""The queries. Each is limited to one department, so that none can see another's rows."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import TypeVar

from sqlalchemy import ColumnElement, delete, func, insert, select
from sqlalchemy.orm import Session

from radshift.model.department.calendar import DAY
from radshift.storage.keys import KeyIndex, get_key_index
from radshift.storage.states import RequestState
from radshift.storage.tables import (
    AbsenceRow,
    ActualRow,
    AuditRow,
    ClosureRow,
    DutyDayRecord,
    DutyRow,
    EventRevisionRow,
    IdempotencyKeyRow,
    MoveRow,
    PeriodRow,
    PersonRow,
    Record,
    RequestRow,
    VersionRow,
)

R = TypeVar("R", bound=Record)
Dated = TypeVar("Dated", AbsenceRow, ClosureRow, MoveRow, RequestRow)
PersonDuty = tuple[date, int, str]  # a day, a person's id and a duty


@dataclass(frozen=True)
class Repository:
    """Access to one department's rows within one transaction."""

    session: Session
    department: str

    @property
    def duty_index(self) -> KeyIndex:
        return get_key_index(self.session, self.department, DutyRow)

    @property
    def person_index(self) -> KeyIndex:
        return get_key_index(self.session, self.department, PersonRow)

    def add(self, row: R) -> R:
        """Stores a row in this department, and returns it with its id set."""
        row.department = self.department
        self.session.add(row)
        self.session.flush()
        return row

    def get(self, table: type[R], id: int | None) -> R | None:
        """Return the row with this id, or None if there is none in this department."""
        row = None if id is None else self.session.get(table, id)
        return row if row and row.department == self.department else None

    def get_required(self, table: type[R], id: int) -> R:
        """Return a row that must exist, because another row refers to it."""
        return self.session.get_one(table, id)

    def find_rows(self, table: type[R], *conditions: ColumnElement[bool]) -> list[R]:
        """Return the matching rows, oldest first.

        Sorting in Python leaves SQLite no reason to prefer a scan to the index.
        """
        query = select(table).where(table.department == self.department, *conditions)
        return sorted(self.session.scalars(query), key=lambda row: row.id)

    def delete(self, table: type[Record], *conditions: ColumnElement[bool]) -> None:
        self.session.execute(delete(table).where(table.department == self.department, *conditions))

    def find_overlapping(
        self, table: type[Dated], first: date, last: date, *conditions: ColumnElement[bool]
    ) -> list[Dated]:
        """Return the matching rows whose days overlap `first` to `last`."""
        return self.find_rows(table, table.last >= first, table.first <= last, *conditions)

    def list_absences(self, first: date, last: date = date.max) -> list[AbsenceRow]:
        """Return the absences that overlap these days and were not withdrawn."""
        return self.find_overlapping(AbsenceRow, first, last, AbsenceRow.withdrawn_at.is_(None))

    def list_closures(self, first: date, last: date = date.max) -> list[ClosureRow]:
        """Return the scanner closures that overlap these days and were not withdrawn."""
        return self.find_overlapping(ClosureRow, first, last, ClosureRow.withdrawn_at.is_(None))

    def list_requests(self, first: date, last: date, *states: RequestState) -> list[RequestRow]:
        """Return the requests in any of these states that overlap these days."""
        return self.find_overlapping(RequestRow, first, last, RequestRow.state.in_(states))

    def list_periods(self, first: date, last: date = date.max) -> list[PeriodRow]:
        """Return the published periods that overlap these days, in order."""
        periods = self.find_rows(PeriodRow, PeriodRow.end >= first, PeriodRow.start <= last)
        return sorted(periods, key=lambda period: period.start)

    def find_period(self, day: date) -> PeriodRow | None:
        return next(iter(self.list_periods(day, day)), None)

    def find_last_period(self) -> PeriodRow | None:
        query = select(PeriodRow).where(PeriodRow.department == self.department)
        return self.session.scalar(query.order_by(PeriodRow.end.desc()).limit(1))

    def list_versions(self, start: date) -> list[VersionRow]:
        """Return every version of the period that starts on this day, oldest first."""
        return self.find_rows(VersionRow, VersionRow.start == start)

    def list_versions_as_of(self, first: date, last: date, version_id: int) -> list[VersionRow]:
        """Return the version of each period in these days that was current as of `version_id`."""
        is_not_later, starts = (
            VersionRow.id <= version_id,
            [p.start for p in self.list_periods(first, last)],
        )
        return [
            version
            for start in starts
            for version in self.find_rows(VersionRow, VersionRow.start == start, is_not_later)[-1:]
        ]

    def find_previous_version(self, version: VersionRow) -> VersionRow | None:
        """Return the previous version of the same period, if there is one."""
        previous = VersionRow.start == version.start, VersionRow.number == version.number - 1
        return next(iter(self.find_rows(VersionRow, *previous)), None)

    def list_actuals(self, first: date, last: date) -> list[tuple[date, int, str, float]]:
        """Return the revenue earned on these days, as (day, person id, duty, amount)."""
        query = select(ActualRow.day, ActualRow.person_id, ActualRow.duty, ActualRow.amount).where(
            ActualRow.department == self.department, ActualRow.day.between(first, last)
        )
        rows, names = self.session.execute(query), self.duty_index.names
        return [(day, id, names[key], amount) for day, id, key, amount in rows]

    def import_actuals(self, amounts: Mapping[tuple[date, int, str], float]) -> None:
        """Stores revenue by day, person id and duty, in place of any earlier figure."""
        self._upsert_values(ActualRow, "amount", amounts)

    def count_event_revisions(self, first: date) -> Counter[PersonDuty]:
        """Return how often each calendar event from this day on was revised without a version."""
        conditions = EventRevisionRow.department == self.department, EventRevisionRow.day >= first
        rows = self.session.execute(select(EventRevisionRow.__table__).where(*conditions))
        names = self.duty_index.names
        return Counter({(day, id, names[key]): count for _, day, id, key, count in rows})

    def add_event_revisions(self, increments: Mapping[PersonDuty, int]) -> None:
        counts = self.count_event_revisions(min(increments)[0])
        self._upsert_values(
            EventRevisionRow, "count", {key: counts[key] + increments[key] for key in increments}
        )

    def _upsert_values(
        self, table: type[DutyDayRecord], column: str, values: Mapping[PersonDuty, float]
    ) -> None:
        department, keys = self.department, self.duty_index.keys
        rows = [
            {"department": department, "day": day, "person_id": id, "duty": keys[duty], column: n}
            for (day, id, duty), n in values.items()
        ]
        if rows:
            self.session.execute(insert(table).prefix_with("OR REPLACE"), rows)

    def list_audit_entries(self, max_count: int | None) -> list[AuditRow]:
        """Return the latest entries of the audit trail, newest first."""
        query = select(AuditRow).where(AuditRow.department == self.department)
        return list(self.session.scalars(query.order_by(AuditRow.id.desc()).limit(max_count)))

    def has_idempotency_key(self, name: str) -> bool:
        """Whether this idempotency key is recorded."""
        return self.session.get(IdempotencyKeyRow, (self.department, name)) is not None

    def claim_idempotency_key(self, name: str) -> bool:
        """Records an idempotency key, and returns True only if it was not yet recorded."""
        if self.has_idempotency_key(name):
            return False
        self.session.add(IdempotencyKeyRow(department=self.department, name=name))
        self.session.flush()
        return True

    def has_idempotency_key_after(self, prefix: str, day: date) -> bool:
        """Return whether a key "<prefix> <date>" is recorded for a date after `day`."""
        name, in_department = (
            IdempotencyKeyRow.name,
            IdempotencyKeyRow.department == self.department,
        )
        query = select(name).where(
            in_department, name > f"{prefix} {day}", name <= f"{prefix} {date.max}"
        )
        return self.session.scalar(query.limit(1)) is not None

    def delete_idempotency_keys_after(self, day: date) -> None:
        """Deletes the idempotency keys that end in a date after `day`."""
        date_suffix = func.substr(IdempotencyKeyRow.name, -len(str(day)))
        in_department = IdempotencyKeyRow.department == self.department
        is_later = date_suffix.between(str(day + DAY), str(date.max))
        self.session.execute(delete(IdempotencyKeyRow).where(in_department, is_later))
