"""Determines who is present now: employed, and not absent or on leave."""

from datetime import datetime, time

from radshift.model.department import Department
from radshift.storage.records import Repository
from radshift.storage.states import RequestState
from radshift.storage.tables import PersonRow


def filter_present(
    people: list[PersonRow], records: Repository, department: Department, local_now: datetime
) -> list[PersonRow]:
    """Return those of `people` who are present at the local time `local_now`."""
    today, now = local_now.date(), local_now.time()
    granted_requests = records.list_requests(today, today, RequestState.GRANTED)
    away_ids = {
        row.person_id
        for row in granted_requests
        if row.kind == "leave" and _contains_time(row.hours, now)
    }
    away_ids.update(
        r.person_id for r in records.list_absences(today, today) if _contains_time(r.hours, now)
    )
    # A person who was absent at midnight stays absent until the overnight duties end.
    if (previous_day := department.find_first_unfinished_day(local_now)) < today:
        away_ids.update(
            r.person_id
            for r in records.list_absences(previous_day, previous_day)
            if _contains_time(r.hours, time.max)
        )
    names_on_leave = {
        request.name
        for request in department.requests
        if request.kind == "leave"
        and request.list_days(today, today)
        and _contains_time(request.hours, now)
    }
    return [
        row
        for row in people
        if row.active and row.id not in away_ids and row.name not in names_on_leave
        if (row.name, today) not in department.unavailable
        if (person := department.people_by_name.get(row.name)) and person.is_employed(today)
    ]


def _contains_time(hours: tuple[time, time] | None, now: time) -> bool:
    """Return whether `hours` include `now`. None is all day; `end <= start` runs overnight."""
    if hours is None:
        return True
    start, end = hours
    return start <= now and (end <= start or now < end)
