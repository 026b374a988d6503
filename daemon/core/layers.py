"""What is published and what is unplanned, by day and duty."""

from collections.abc import Collection
from dataclasses import replace
from datetime import date
from itertools import product

from radshift.daemon.core.cadence import Period
from radshift.daemon.core.spans import merge_spans
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.model.department.calendar import list_days
from radshift.model.problem import Problem
from radshift.model.schedule import DutyDays, Schedule
from radshift.storage.content import VersionContent, pack_content
from radshift.storage.duties import synchronise_duties


def load_published_content(
    uow: UnitOfWork, start: date, end: date, version_id: int | None = None
) -> VersionContent:
    """Return what is published from `start` to `end`, now or as of `version_id`.

    The range may cut periods. On days without a version, every duty is unplanned.
    """
    version_ids = (
        [period.version_id for period in uow.records.list_periods(start, end)]
        if version_id is None
        else [row.id for row in uow.records.list_versions_as_of(start, end, version_id)]
    )
    parts = [uow.load_version(part_id) for part_id in version_ids]
    days = set(list_days(start, end)).difference(*(part.schedule.days for part in parts))
    empty = Schedule(start, end, unplanned=frozenset(product(days, uow.department.duties_by_name)))
    schedule = Schedule.concatenate([empty, *(part.schedule for part in parts)])
    missed = frozenset(a for part in parts for a in part.missed if start <= a.day <= end)
    return VersionContent(schedule.slice_days(start, end), missed)


def find_unplanned_work(uow: UnitOfWork, days: Period, duties: Collection[str]) -> DutyDays:
    """Return each unplanned (day, duty) of `days` and `duties` that a plan could still assign."""
    department = uow.config.department
    unplanned = load_published_content(uow, *days).schedule.unplanned
    requirements = Problem(department, *days).coverage.requirements if unplanned else {}
    return frozenset(
        (day, duty)
        for day, duty in unplanned
        if day >= uow.today and duty in duties and day in requirements.get(duty, ())
        if not department.duties_by_name[duty].pinned_only
    )


def list_incomplete_spans(uow: UnitOfWork, first: date, last: date) -> list[Period]:
    """Return the spans within `first` to `last` that are unpublished or have unplanned duties."""
    partial_days = {
        day
        for period in uow.records.list_periods(first, last)
        for day, _ in uow.load_version(period.version_id).schedule.unplanned
        if first <= day <= last
    }
    spans = *uow.list_unpublished_spans(first, last), *(Period(day, day) for day in partial_days)
    return merge_spans(spans, merge_adjacent=True)


def split_into_periods(uow: UnitOfWork, start: date, end: date) -> list[Period]:
    """Return the published periods that overlap `start` to `end`, and periods for the other days.

    The new ones follow the regular cadence, so that a repair never loads a layer's whole period.
    """
    new_periods = (
        Period(max(first, period.start), min(last, period.end))
        for first, last in uow.list_unpublished_spans(start, end)
        for period in uow.cadence.iterate_periods(first, last)
    )
    published = (Period(row.start, row.end) for row in uow.records.list_periods(start, end))
    return sorted((*published, *new_periods))


def merge_layer(uow: UnitOfWork, layer: Schedule) -> list[VersionContent]:
    """Return the next content of each period in which `layer` plans something that is unplanned."""
    contents = []
    for period in split_into_periods(uow, layer.start, layer.end):
        old, missed = load_published_content(uow, *period)
        part = layer.slice_days(max(period.start, layer.start), min(period.end, layer.end))
        filled = {
            key
            for key in old.unplanned - part.unplanned
            if part.start <= key[0] <= part.end and key[1] in uow.department.duties_by_name
        }
        if filled:
            merged = old.edited(add=(a for a in part.assignments if a[:2] in filled))
            unplanned = frozenset(
                key for key in old.unplanned - filled if key[1] in uow.department.duties_by_name
            )
            merged = replace(merged, grid=old.grid | part.grid, unplanned=unplanned)
            contents.append(VersionContent(merged, missed))
    return contents


def serialize_content(uow: UnitOfWork, content: VersionContent) -> bytes:
    """Return the stored form of `content`. A partial schedule needs a stored key for every duty."""
    if content.schedule.unplanned and not uow.records.duty_index.keys:
        synchronise_duties(uow.records, uow.config.department.duties_by_name, {})
    return pack_content(content, uow.people.ids, uow.records.duty_index.keys)
