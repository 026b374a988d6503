"""Copies into a restored database the rows that a restore must not roll back.

A restore rolls back schedules and proposals. It must not roll back facts about people, such as an
absence or a decision on leave, nor a revocation of access.
"""

from collections.abc import Mapping
from typing import Any

from sqlalchemy import ColumnElement, delete, insert, select, text
from sqlalchemy.orm import Session, undefer

from radshift.storage.keys import allocate_key
from radshift.storage.records import Repository
from radshift.storage.states import UNDECIDED_STATES, RequestState
from radshift.storage.tables import (
    AbsenceRow,
    ActualRow,
    AnswerLinkRow,
    AuditRow,
    Base,
    ClosureRow,
    ConfigRevisionRow,
    DeclinedMoveRow,
    DepartmentRow,
    DutyRow,
    EventRevisionRow,
    LeaveBidRow,
    LeaveRoundRow,
    LinkRow,
    MoveRow,
    PersonRow,
    RequestRow,
    SessionRow,
)

EventRow = AbsenceRow | ClosureRow | RequestRow
# The columns that identify an event in a database whose ids differ.
NATURAL_KEYS: Mapping[type[EventRow], tuple[str, ...]] = {
    AbsenceRow: ("person_id", "first", "from_time", "reported_at"),
    ClosureRow: ("scanner", "first", "last", "from_time"),
    RequestRow: ("person_id", "kind", "first", "last", "from_time", "duty"),
}
CARRIED_TABLES: tuple[type[Base], ...] = (
    *NATURAL_KEYS,
    PersonRow,
    DutyRow,
    ConfigRevisionRow,
    LeaveRoundRow,
    LeaveBidRow,
    LinkRow,
    SessionRow,
    AnswerLinkRow,
    ActualRow,
    EventRevisionRow,
    AuditRow,
)


def is_continuation(replaced: Repository, restored: Repository) -> bool:
    """Whether `replaced` is a later state of `restored`, so that equal ids mean the same row."""
    if replaced.department != restored.department:
        return False
    if entries := restored.list_audit_entries(1):
        entry, counterpart = entries[0], replaced.get(AuditRow, entries[0].id)
        return counterpart is not None and _get_values(counterpart) == _get_values(entry)
    tokens = {link.token for link in restored.find_rows(LinkRow)}
    return any(link.token in tokens for link in replaced.find_rows(LinkRow))


def carry_over_by_id(replaced: Repository, restored: Repository) -> None:
    """Replaces the `CARRIED_TABLES` of `restored` with those of its continuation, ids included."""
    source, target, key = replaced.session, restored.session, restored.department
    target.execute(text("PRAGMA defer_foreign_keys = ON"))

    def replace_rows(table: type[Base], condition: ColumnElement[bool]) -> None:
        core_table = Base.metadata.tables[table.__tablename__]
        rows = source.execute(select(core_table).where(condition)).mappings().all()
        target.execute(delete(core_table).where(condition))
        if rows:
            target.execute(insert(core_table), [dict(row) for row in rows])

    replace_rows(DepartmentRow, DepartmentRow.key == key)
    for table in CARRIED_TABLES:
        replace_rows(table, table.__table__.c.department == key)
    # Confirmations and refusals stand for as long as the version that moved the person does.
    query = select(MoveRow.id).where(MoveRow.department == key)
    shared_move_ids = set(source.scalars(query)) & set(target.scalars(query))
    replace_rows(MoveRow, MoveRow.id.in_(shared_move_ids))
    replace_rows(DeclinedMoveRow, DeclinedMoveRow.move_id.in_(shared_move_ids))
    target.expunge_all()


def carry_over_by_value(replaced: Repository, restored: Repository) -> None:
    """Adds the absences, closures and requests of `replaced`, whose ids mean nothing in `restored`.

    An event that both hold takes the decision or withdrawal that only `replaced` has.
    """
    person_ids: dict[int, int] = {}
    for table, key_columns in NATURAL_KEYS.items():
        stored = {tuple(getattr(r, c) for c in key_columns): r for r in restored.find_rows(table)}
        query = select(table).where(table.department == replaced.department).options(undefer("*"))
        for row in replaced.session.scalars(query):
            values = _get_values(row)
            if (person_id := values.get("person_id")) is not None:
                if person_id not in person_ids:
                    person = replaced.get_required(PersonRow, person_id)
                    person_ids[person_id] = _find_or_add_person(restored, person).id
                values["person_id"] = person_ids[person_id]
            match stored.get(tuple(values[column] for column in key_columns)):
                case None:
                    restored.add(table(**values))
                case RequestRow(state=state) as request:
                    if state in UNDECIDED_STATES or values["state"] == RequestState.WITHDRAWN:
                        request.state = values["state"]
                case outage:
                    for column in values.keys() & {"withdrawn_at", "returned_at"}:
                        setattr(outage, column, getattr(outage, column) or values[column])


def revoke_access(records: Repository) -> None:
    """Deletes every link and session of the department."""
    records.delete(LinkRow)
    records.delete(SessionRow)
    records.delete(AnswerLinkRow)


def find_counterpart(session: Session, department: DepartmentRow) -> DepartmentRow | None:
    """Return the row in `session` with the uuid of `department`, or else with its key."""
    rows = session.scalars(select(DepartmentRow)).all()
    by_uuid = (row for row in rows if row.uuid and row.uuid == department.uuid)
    return next(by_uuid, session.get(DepartmentRow, department.key))


def _find_or_add_person(restored: Repository, person: PersonRow) -> PersonRow:
    """Return the row in `restored` with the same account, or else name, as `person`.

    Someone new is added as inactive, and becomes active when the staff table is next loaded.
    """
    people = sorted(restored.find_rows(PersonRow), key=lambda row: not row.active)
    for column in ("slack_id", "email", "name"):
        for row in people:
            if getattr(person, column) and getattr(row, column) == getattr(person, column):
                return row
    key = allocate_key(person.name, {row.key for row in people})
    return restored.add(PersonRow(**_get_values(person) | {"active": False, "key": key}))


def _get_values(row: Base) -> dict[str, Any]:
    """Return the values of `row` by column name, without its id."""
    return {c.name: getattr(row, c.name) for c in row.__table__.columns if c.name != "id"}
