"""Tracks how configuration edits, granted leave and declined moves change calendar events.

No schedule version records these changes, yet a calendar app updates an event only when its
iCalendar SEQUENCE increases.
"""

from collections import Counter
from collections.abc import Mapping, Set
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from enum import IntEnum
from typing import NamedTuple

from radshift.daemon.core.problem_loader import load_span_problem
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.model.department.calendar import DAY
from radshift.model.department.interval import Interval
from radshift.model.problem import Problem
from radshift.model.problem.work_timeline import WorkInterval, build_intervals, build_timeline
from radshift.model.schedule import Assignment, Schedule
from radshift.storage.records import PersonDuty
from radshift.storage.tables import AbsenceRow
from radshift.templates.icalendar.feeds import get_event_times

FEED_HISTORY = timedelta(days=35)


class WorkStatus(IntEnum):
    """How much of a duty its assignee can work. The value adds to the event's SEQUENCE."""

    FULL = 0
    OFF = 1
    PARTIAL = 2


class EventState(NamedTuple):
    """The times of one person's duty in the calendars, and how much of it they still work."""

    times: tuple[date, date]  # instants, or dates for a duty without hours
    status: WorkStatus
    title: str
    remaining: tuple[Interval, ...]  # of a PARTIAL duty


def load_feed_timeline(
    uow: UnitOfWork, first: date, assignments: Set[Assignment]
) -> tuple[list[WorkInterval], dict[Assignment, WorkStatus]]:
    """Return the timeline of `assignments`, and the status of each that is not FULL.

    `assignments` come from any version of the periods from `first` on.
    """
    periods = uow.records.list_periods(first)
    if not periods:
        return [], {}
    problem = load_span_problem(uow, periods[0].start, periods[-1].end)
    timeline = build_intervals(problem, problem.repair.published, assignments)
    shortened = _find_shortened(problem, assignments)
    return timeline, {a: _get_work_status(remaining) for a, remaining in shortened.items()}


def load_all_versions(uow: UnitOfWork, first: date, last: date = date.max) -> list[Schedule]:
    """Return every version of the periods that overlap `first` to `last`, oldest first in each."""
    periods = uow.records.list_periods(first, last)
    rows = (row for period in periods for row in uow.records.list_versions(period.start))
    return [uow.load_version(row.id).schedule for row in rows]


def load_event_states(uow: UnitOfWork, first: date, last: date) -> dict[PersonDuty, EventState]:
    """Return the state of each published duty from `first` to `last`, within `FEED_HISTORY`."""
    versions = load_all_versions(uow, max(first, uow.today - FEED_HISTORY), last)
    assignments = {a for version in versions for a in version.assignments if a.day <= last}
    if not assignments:
        return {}
    problem = load_span_problem(uow, versions[0].start, versions[-1].end)
    department, shortened = uow.department, _find_shortened(problem, assignments)
    times = {event: get_event_times(department, *event) for event in {a[:2] for a in assignments}}
    return {
        (a.day, uow.people.ids[a.name], a.duty): EventState(
            times[a[:2]], _get_work_status(shortened.get(a)), a.duty, shortened.get(a, ())
        )
        for a in assignments
    }


def _get_work_status(remaining: tuple[Interval, ...] | None) -> WorkStatus:
    if remaining is None:
        return WorkStatus.FULL
    return WorkStatus.PARTIAL if remaining else WorkStatus.OFF


def _find_shortened(
    problem: Problem, assignments: Set[Assignment]
) -> dict[Assignment, tuple[Interval, ...]]:
    """Return what remains of each of `assignments` that leave, a decline or employment shortens."""
    without_absences = replace(problem, absences=(), ended_absences=())
    schedule = Schedule(
        problem.start, problem.end, frozenset(assignments) - problem.time_off.declined
    )
    shortened: dict[Assignment, tuple[Interval, ...]] = dict.fromkeys(assignments, ())
    for work in build_timeline(without_absences, schedule):
        if work.is_whole:
            del shortened[work.assignment]
        else:
            shortened[work.assignment] += (work.interval,)
    return shortened


def get_event_end(uow: UnitOfWork, times: tuple[date, date]) -> datetime:
    """Return the instant at which an event with `times` ends, even if it is an all-day event."""
    _, end = times
    return end if isinstance(end, datetime) else uow.to_utc(end, time())


def record_revisions(
    uow: UnitOfWork, before: Mapping[PersonDuty, EventState], after: Mapping[PersonDuty, EventState]
) -> None:
    """Increase the SEQUENCE of each event that differs between `before` and `after`.

    A feed also counts the event's `WorkStatus`, and up to two for each absence in the duty's hours.
    Either may no longer apply, so the increment exceeds their sum.
    """
    changed = [key for key, event in after.items() if before.get(key, event) != event]
    if not changed:
        return
    absences = uow.records.find_overlapping(AbsenceRow, min(changed)[0], max(changed)[0] + DAY)
    increments: Counter[PersonDuty] = Counter()
    for day, person_id, duty in changed:
        # New hours can end the overlap with an absence for part of the day, or for the next day.
        absence_count = sum(
            row.first == day + DAY or (bool(row.hours) and row.first <= day <= row.last)
            for row in absences
            if row.person_id == person_id
        )
        was_partial = before[day, person_id, duty].status == WorkStatus.PARTIAL
        increments[day, person_id, duty] = 2 + was_partial + 2 * absence_count
    uow.records.add_event_revisions(increments)
