"""Describes how one version of a department differs from another."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import fields
from datetime import date

from radshift.config.tables.requests import merge_day_ranges
from radshift.model.department import Department
from radshift.model.department.calendar import (
    UNBOUNDED_RANGE,
    WEEKDAYS,
    format_day,
    format_day_range,
)
from radshift.model.department.formatting import format_day_selector, format_part_of_day
from radshift.model.department.staff import Person, StaffRequest

_ITEMIZED_FIELDS = {
    "people",
    "duties",
    "rules",
    "groups",
    "requests",
    "unavailable",
    "revenue",
    "ideal",
}


def describe_differences(old: Department, new: Department) -> Iterator[str]:
    """Yield a sentence for each difference between `old` and `new`, without revenue amounts."""
    yield from (
        f"{name} joins the staff." for name in new.people_by_name if name not in old.people_by_name
    )
    yield from (
        f"{name} leaves the staff." for name in old.people_by_name if name not in new.people_by_name
    )
    for name in filter(old.people_by_name.__contains__, new.people_by_name):
        if changed := list(
            _describe_person_changes(old.people_by_name[name], new.people_by_name[name])
        ):
            yield f"{name}: {'; '.join(changed)}."
    for prefix, source, reference in (("New", new, old), ("Removed", old, new)):
        reference_requests = set(reference.requests)
        yield from (
            f"{prefix}: {_format_request(request)}."
            for request in source.requests
            if request not in reference_requests
        )
    yield from _describe_availability("is no longer available", new.unavailable - old.unavailable)
    now_available = old.unavailable - new.unavailable
    yield from _describe_availability(
        "is now available", (pair for pair in now_available if pair[0] in new.people_by_name)
    )
    for subject, names in (
        ("Expected revenue", _format_affected_names(old.revenue.items() ^ new.revenue.items())),
        ("The ideal cycle", _format_affected_names(old.ideal.items() ^ new.ideal.items())),
    ):
        if names:
            yield f"{subject} changes for {names}."
    yield from _describe_named_changes("duty", old.duties_by_name, new.duties_by_name)
    yield from _describe_named_changes(
        "rule", *({rule.name: rule for rule in version.rules} for version in (old, new))
    )
    yield from _describe_named_changes(
        "group", *({g.name: g for g in version.groups} for version in (old, new))
    )
    for part in fields(Department):
        if part.name not in _ITEMIZED_FIELDS and getattr(old, part.name) != getattr(new, part.name):
            yield f'The setting "{part.name}" changes.'


def _format_cells(person: Person) -> dict[str, str]:
    return {
        **person.columns,
        **{column: f"{number:g}" for column, number in person.numbers.items()},
        "Email": person.email,
        "Role": person.role,
        "Groups": ", ".join(sorted(person.groups)),
        "Skills": ", ".join(sorted(person.skills - person.columns.keys())),
        "Aliases": ", ".join(person.aliases),
        "Start": str(person.start or ""),
        "End": str(person.end or ""),
    }


def _describe_person_changes(old: Person, new: Person) -> Iterator[str]:
    previous: list[str] = []
    for day in sorted({date.min, *old.get_versions().boundaries, *new.get_versions().boundaries}):
        before, after = _format_cells(old.get_version(day)), _format_cells(new.get_version(day))
        changes = [
            f"{column} from {before.get(column) or 'empty'} to {after.get(column) or 'empty'}"
            for column in before | after
            if before.get(column, "") != after.get(column, "")
        ]
        suffix = f", starting {day}" if day > date.min else ""
        yield from (change + suffix for change in changes if change not in previous)
        previous = changes


def _format_request(request: StaffRequest) -> str:
    duty, weight = request.duty or "work", f"(weight {request.weight:g})"
    subject = {
        "leave": "is on leave",
        "pin": f"is pinned to {duty}",
        "want": f"wants {duty} {weight}",
        "never": f"may not have {duty}",
        "avoid": f"would avoid {duty} {weight}",
    }[request.kind]
    qualifiers = [] if (request.first, request.last) == UNBOUNDED_RANGE else [_format_span(request)]
    if 0 < len(request.weekdays) < len(WEEKDAYS):
        qualifiers.insert(
            0, f"on {format_day_selector(WEEKDAYS[day] for day in sorted(request.weekdays))}"
        )
    if request.hours:
        qualifiers.append(format_part_of_day(request.hours))
    return f"{request.name} {subject}, {', '.join(qualifiers)}"


def _format_span(request: StaffRequest) -> str:
    if request.first == UNBOUNDED_RANGE[0]:
        return f"until {format_day(request.last)}"
    if request.last == UNBOUNDED_RANGE[1]:
        return f"from {format_day(request.first)}"
    return format_day_range(request.first, request.last)


def _describe_availability(change: str, days: Iterable[tuple[str, date]]) -> Iterator[str]:
    return (
        f"{name} {change}, {format_day_range(first, last)}."
        for name, first, last in merge_day_ranges(days)
    )


def _format_affected_names(entries: Iterable[tuple[tuple[object, ...], object]]) -> str:
    return ", ".join(sorted({str(key[0]) for key, _ in entries}))


def _describe_named_changes(
    subject: str, old: Mapping[str, object], new: Mapping[str, object]
) -> Iterator[str]:
    for name in {**old, **new}:
        if old.get(name) != new.get(name):
            predicate = "is new" if name not in old else "changes" if name in new else "is removed"
            yield f'The {subject} "{name}" {predicate}.'
