"""Follows people and duties through edits of the configuration, so that they keep their ids."""

from radshift.config.renames import detect_duty_renames
from radshift.daemon.core.links import issue_links
from radshift.daemon.core.renaming import NameMapper
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.model.department import Department
from radshift.storage.duties import synchronise_duties
from radshift.storage.people import StaffIndex, synchronise_people
from radshift.storage.tables import JobRow, SessionRow


def update_identities(uow: UnitOfWork, previous: Department | None) -> NameMapper:
    """Synchronise the stored people and duties with `uow.config`, and return the renames.

    `previous` is the department that it replaces, or None if there is none to compare with.
    """
    renames = NameMapper(_update_staff(uow, previous), _update_duties(uow, previous))
    for source, names in (("the staff table", renames.people), ("the duties", renames.duties)):
        for old, new in names.items():
            uow.add_audit_entry(source, f"{old} is now {new}")
    if not renames.is_identity:
        _restart_jobs(uow)
    return renames


def _update_staff(uow: UnitOfWork, previous: Department | None) -> dict[str, str]:
    """Synchronise the stored people with the staff table. Returns the new names by the old."""
    staff, old_names = uow.config.department.people, uow.records.person_index.names
    starts = {person.name: person.start for person in previous.people} if previous else {}
    starting = {
        person.name
        for person in staff
        if person.start and person.start >= uow.today and person.start != starts.get(person.name)
    }
    synchronise_people(uow.records, staff, starting)
    uow.people = StaffIndex(uow.records)
    for row in uow.people.by_id.values():
        row.left_at = None if row.active else row.left_at or uow.now
    uow.records.delete(SessionRow, SessionRow.person_id.not_in(p.id for p in uow.people.active))
    issue_links(uow)
    new_names = uow.records.person_index.names
    return {old: new_names[key] for key, old in old_names.items() if old != new_names[key]}


def _update_duties(uow: UnitOfWork, previous: Department | None) -> dict[str, str]:
    """Synchronise the stored duties with department.toml. Returns the new names by the old."""
    department, renames = uow.config.department, {}
    if previous:
        synchronise_duties(
            uow.records, previous.duties_by_name, {}
        )  # rows are created at the first edit
        renames = detect_duty_renames(previous.duties, department.duties)
    old_names = uow.records.duty_index.names
    synchronise_duties(uow.records, department.duties_by_name, renames)
    new_names = uow.records.duty_index.names
    return {old: new_names[key] for key, old in old_names.items() if old != new_names[key]}


def _restart_jobs(uow: UnitOfWork) -> None:
    """Queue every job again, which cancels any attempt that has read the old names."""
    jobs = [
        JobRow(
            queue_name=row.queue_name,
            kind=row.kind,
            subject=row.subject,
            payload=row.payload,
            created_at=uow.now,
        )
        for row in uow.records.find_rows(JobRow)
    ]
    uow.records.delete(JobRow)
    for job in jobs:
        uow.records.add(job)
