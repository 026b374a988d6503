"""Builds the board, which shows who is on each duty at an instant."""

from collections.abc import Mapping
from datetime import datetime

from radshift.daemon.core.problem_loader import list_on_duty
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.model.department import Department
from radshift.model.problem.work_timeline import WorkInterval
from radshift.model.reporting.on_duty import StaffedDuty
from radshift.templates.board import Board, BoardRow, BoardShift, Contact


def build_board(uow: UnitOfWork, at: datetime, *, hide_phones: bool = False) -> Board:
    """Return who is on each duty at the instant `at`, by the current schedule."""
    department, local = uow.department, at.astimezone(uow.zone)
    phones = {} if hide_phones else uow.get_phone_numbers(department.people_by_name)
    rows = [
        BoardRow(
            duty=entry.duty.name,
            tags=entry.duty.tags,
            has_hours=entry.duty.start is not None,
            now=entry.now and _build_shift(department, phones, entry.now),
            next=entry.next and _build_shift(department, phones, entry.next),
            backup=[_build_contact(department, phones, segment) for segment in entry.backups],
        )
        for entry in list_on_duty(uow, at)
    ]
    is_published = uow.records.find_period(local.date()) is not None
    return Board(department.name, local, is_published, rows, hide_phones)


def _build_shift(
    department: Department, phones: Mapping[str, str], shift: StaffedDuty
) -> BoardShift:
    start, end = (instant.astimezone(department.zone) for instant in shift.interval)
    people = [_build_contact(department, phones, segment) for segment in shift.work_intervals]
    return BoardShift(start, end, people, shift.open_position_count)


def _build_contact(
    department: Department, phones: Mapping[str, str], segment: WorkInterval
) -> Contact:
    start, end = (instant.astimezone(department.zone) for instant in segment.interval)
    return Contact(segment.name, phones.get(segment.name, ""), start, end)
