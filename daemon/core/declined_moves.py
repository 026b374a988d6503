"""Loads and updates declined moves: reassignments that people have said they cannot work."""

from collections.abc import Collection
from datetime import date, datetime

from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.model.problem.repair_inputs import DeclinedMove
from radshift.model.schedule import Assignment
from radshift.storage.tables import DeclinedMoveRow, MoveRow


def load_declined_moves(
    uow: UnitOfWork, first: date, last: date, as_of: datetime | None = None
) -> tuple[DeclinedMove, ...]:
    """Return the declined moves from `first` to `last`: all, or those declined by `as_of`."""
    return tuple(
        _to_declined_move(uow, row)
        for row in uow.records.find_rows(DeclinedMoveRow, DeclinedMoveRow.day.between(first, last))
        if as_of is None or row.refused_at <= as_of
    )


def _to_declined_move(uow: UnitOfWork, row: DeclinedMoveRow) -> DeclinedMove:
    """Convert `row` to the model's type.

    If the duty had started, the result has the shift segments from before the move.
    """
    name, department = uow.people.names[row.person_id], uow.department
    duty_names = uow.records.duty_index.names
    duties, before = (tuple(duty_names[key] for key in keys) for keys in (row.duties, row.before))
    declined = DeclinedMove(row.day, name, duties, before)
    timed_duties = (
        d
        for d in duties
        if d in department.duties_by_name and department.duties_by_name[d].start is not None
    )
    if all(row.refused_at <= department.get_interval(row.day, duty).start for duty in timed_duties):
        return declined
    move = uow.records.get_required(MoveRow, row.move_id)
    (previous_version,) = uow.records.list_versions_as_of(row.day, row.day, move.version_id - 1)
    segments = sorted(uow.load_version(previous_version.id).schedule.stints)
    return declined._replace(
        segments=tuple(s for s in segments if s.assignment in declined.assignments)
    )


def clear_declined_assignments(uow: UnitOfWork, accepted: Collection[Assignment]) -> None:
    """Remove the `accepted` assignments from the stored declined moves."""
    for row in uow.records.find_rows(
        DeclinedMoveRow, DeclinedMoveRow.day.in_({duty.day for duty in accepted})
    ):
        name, duty_names = uow.people.names[row.person_id], uow.records.duty_index.names
        if cleared_duties := [
            duty_names[key] for key in row.duties if (row.day, duty_names[key], name) in accepted
        ]:
            row.duties = [key for key in row.duties if duty_names[key] not in cleared_duties]
            # A feed counted the decline as one revision of the event, and this is a second.
            uow.records.add_event_revisions(
                {(row.day, row.person_id, duty): 2 for duty in cleared_duties}
            )
