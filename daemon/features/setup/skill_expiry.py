"""Reminds people and their chiefs of skills that are about to expire."""

from collections.abc import Iterator
from datetime import date, time
from itertools import pairwise

from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.model.department import Department
from radshift.model.department.calendar import DAY, format_day
from radshift.model.department.formatting import format_list
from radshift.model.department.staff import Person

REMINDER_TIME = time(8)
REMINDER_LEAD_DAYS = 14, 60  # in ascending order


def send_expiry_reminders(uow: UnitOfWork) -> None:
    """Notify each person and the chiefs once for each of `REMINDER_LEAD_DAYS` before an expiry."""
    if uow.local_now.time() < REMINDER_TIME:
        return
    department = uow.config.department
    for person in (person for person in department.people if person.versions):
        for last_day, skills in _find_expiries(department, person):
            days_left = (last_day - uow.today).days
            lead_days = next((days for days in REMINDER_LEAD_DAYS if 0 <= days_left <= days), None)
            person_id = uow.people.ids[person.name]
            if lead_days and uow.records.claim_idempotency_key(
                f"expiry {person_id} {lead_days} {last_day}"
            ):
                row = uow.people.by_id[person_id]
                text = _format_expiry(department, person, last_day, skills)
                uow.notifier.notify(row, f"Your {text} Tell a chief when it is renewed.")
                hint = "When it is renewed, change the date in the staff table."
                uow.notifier.notify_chiefs(f"{person.name}'s {text} {hint}", excluding=row)


def _find_expiries(department: Department, person: Person) -> Iterator[tuple[date, frozenset[str]]]:
    """Yield each last day of some of the skills of `person`, with those skills.

    A group counts as a skill if a duty requires it.
    """
    for (_, before), (day, after) in pairwise(person.get_versions().list_changes()):
        required = {label for duty in department.duties for label in duty.get_version(day).requires}
        expired = (before.skills | (before.groups & required)) - after.skills - after.groups
        if expired and person.is_employed(day):
            yield day - DAY, expired


def _format_expiry(
    department: Department, person: Person, last_day: date, skills: frozenset[str]
) -> str:
    lost_duties = [
        duty
        for duty in department.duties_by_name
        if department.is_qualified(person.name, last_day, duty)
        and not department.is_qualified(person.name, last_day + DAY, duty)
    ]
    effect = f" After that, {format_list(lost_duties)} cannot be assigned." if lost_duties else ""
    return (
        f"qualification for {format_list(sorted(skills))} ends on {format_day(last_day)}.{effect}"
    )
