"""The effective-dated parts of a department as JSON values: what a stored revision is made of.

Each section has entries, one for each duty or person, and each entry has fields. The section and
field names are stored, so they never change.
"""

import json
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from datetime import date, time
from typing import Any, NamedTuple

from radshift.config.renames import rename_duties_in_cell
from radshift.model.department import Department
from radshift.model.department.calendar import Calendar
from radshift.model.department.compensation import CompensationSettings
from radshift.model.department.duty import Duty
from radshift.model.department.staff import Person, StaffRequest
from radshift.model.department.versions import Versioned
from radshift.model.rules.kinds.equalize import Equalize

Fields = dict[str, Any]  # a field whose value is None is left out
Entries = Mapping[str, Fields]  # by the name of a duty, person or rule, or "" for the calendar

LISTED = "listed"  # the field that is true while a duty or person is in the files
_DUTY_REFERENCES = ("alongside", "backup_for")
_CALENDAR_FIELDS = {
    *("holidays", "extra_holidays", "not_holidays", "worked_holidays"),
    *("weekend", "weekend_starts", "weekend_duties"),
}
# The keys of an `equalize` rule that determine its pool and the weight of past work.
_LEDGER_FIELDS = {
    *("people", "except_people", "shares", "scale_by_fte"),
    *("duties", "except_duties", "days", "except_days", "weights", "day_weights"),
}


class ValueChange(NamedTuple):
    """One field that a revision changes. None is a value that is not set."""

    section: str
    entry: str
    field: str
    old: Any
    new: Any


class Section(NamedTuple):
    """The conversions of one part of a department."""

    dump: Callable[[Department, Iterable[str] | None], Entries]  # the named entries, or all
    load: Callable[[Department, Entries], Department]  # replaces the given entries only


def diff_departments(old: Department, new: Department) -> list[ValueChange]:
    """Return the fields that differ between two departments that use the same names."""
    changes = []
    for section, (dump, _) in SECTIONS.items():
        old_entries, new_entries = dump(old, None), dump(new, None)
        for entry in {**old_entries, **new_entries}:
            before, after = old_entries.get(entry, {}), new_entries.get(entry, {})
            changes += [
                ValueChange(section, entry, field, before.get(field), after.get(field))
                for field in {**before, **after}
                if before.get(field) != after.get(field)
            ]
    return changes


def map_change_names(
    change: ValueChange, people: Mapping[str, str], duties: Mapping[str, str]
) -> ValueChange:
    """Return `change` with names replaced by stored keys, or keys by names."""
    section, entry, field, old, new = change

    def map_value(value: Any) -> Any:
        if value and section != "people" and field in (*_DUTY_REFERENCES, "weekend_duties"):
            return [duties.get(name, name) for name in value]
        if value and section == "equalize" and field == "weights":
            return {duties.get(name, name): weight for name, weight in value.items()}
        if (
            value
            and section in ("equalize", "compensation")
            and field.endswith(("duties", "people"))
        ):
            return [(duties if field.endswith("duties") else people).get(n, n) for n in value]
        if value and section == "people" and field.startswith("column:"):
            return [[day, text and rename_duties_in_cell(text, duties)] for day, text in value]
        return value

    if section == "revenue":
        duty, *weekday = json.loads(field)
        field = json.dumps([duties.get(duty, duty), *weekday])
    if section != "equalize":
        entry = (duties if section == "duties" else people).get(entry, entry)
    return ValueChange(section, entry, field, map_value(old), map_value(new))


def _dump_duties(department: Department, names: Iterable[str] | None) -> Entries:
    duties = department.duties_by_name
    return {
        name: duties[name].model_dump(
            mode="json", by_alias=True, exclude={"name", "aliases"}, exclude_none=True
        )
        | {LISTED: True}
        for name in (duties if names is None else duties.keys() & names)
    }


def _load_duties(department: Department, entries: Entries) -> Department:
    duties = dict(department.duties_by_name)
    for name, fields in entries.items():
        if LISTED in fields:
            settings = {key: value for key, value in fields.items() if key != LISTED}
            duties[name] = Duty.model_validate({"name": name, **_parse_days(settings)})
        else:
            duties.pop(name, None)
    return replace(department, duties=tuple(duties.values()))


def _parse_days(settings: Fields) -> Fields:
    """Return `settings` with the dates in day selectors parsed. As text they would be ranges."""
    parsed = dict(settings)
    for key in settings.keys() & {"days", "except_days"}:
        parsed[key] = [
            date.fromisoformat(day) if isinstance(day, str) and day[0].isdigit() else day
            for day in settings[key]
        ]
    for key in settings.keys() & {"on", "change"}:
        parsed[key] = [_parse_days(section) for section in settings[key]]
    return parsed


def _dump_people(department: Department, names: Iterable[str] | None) -> Entries:
    people = department.people_by_name
    return {
        n: _dump_person(people[n]) for n in (people if names is None else people.keys() & names)
    }


def _dump_person(person: Person) -> Fields:
    """Return the fields of `person`. A dated one is a list of [first day, value]."""
    versions = [
        (
            day,
            {"fte": version.fte, "groups": sorted(version.groups), "skills": sorted(version.skills)}
            | {f"column:{header}": text for header, text in version.columns.items()}
            | {f"number:{header}": number for header, number in version.numbers.items()},
        )
        for day, version in person.get_versions().list_changes()
    ]
    fields: Fields = {LISTED: True}
    fields |= {key: str(day) for key, day in (("start", person.start), ("end", person.end)) if day}
    for field in dict.fromkeys(field for _, values in versions for field in values):
        steps = Versioned.from_changes((day, values.get(field)) for day, values in versions)
        fields[field] = [[str(day), value] for day, value in steps.list_changes()]
    return fields


def _load_people(department: Department, entries: Entries) -> Department:
    people = dict(department.people_by_name)
    for name, fields in entries.items():
        if LISTED in fields:
            people[name] = _load_person(name, fields)
        else:
            people.pop(name, None)
    return replace(department, people=tuple(people.values()))


def _load_person(name: str, fields: Fields) -> Person:
    """Return the person `name`, with dated values, from the `fields` of a stored revision."""
    start, end = (fields.get(key) and date.fromisoformat(fields[key]) for key in ("start", "end"))
    dated = {
        field: Versioned.from_changes((date.fromisoformat(day), value) for day, value in steps)
        for field, steps in fields.items()
        if isinstance(steps, list)
    }

    def build_version(day: date) -> Person:
        values = {field: steps.get_value(day) for field, steps in dated.items()}
        cells: dict[str, Fields] = defaultdict(dict)
        for field, value in values.items():
            if value is not None:
                kind, _, header = field.partition(":")
                cells[kind][header] = value
        return Person(
            name,
            fte=values["fte"],
            groups=frozenset(values["groups"]),
            skills=frozenset(values["skills"]),
            start=start,
            end=end,
            columns=cells["column"],
            numbers=cells["number"],
        )

    days = sorted({date.min}.union(*(steps.boundaries for steps in dated.values())))
    return build_version(date.min).with_versions((day, build_version(day)) for day in days)


def _dump_calendar(department: Department, _: Iterable[str] | None) -> Entries:
    calendar = department.calendar
    return {"": calendar.model_dump(mode="json", include=_CALENDAR_FIELDS, exclude_none=True)}


def _load_calendar(department: Department, entries: Entries) -> Department:
    undated = department.calendar.model_dump(exclude=_CALENDAR_FIELDS)
    return replace(department, calendar=Calendar.model_validate(undated | entries[""]))


def _dump_compensation(department: Department, _: Iterable[str] | None) -> Entries:
    return {"": department.compensation.model_dump(mode="json", exclude_none=True)}


def _load_compensation(department: Department, entries: Entries) -> Department:
    return replace(department, compensation=CompensationSettings.model_validate(entries[""]))


def _dump_revenue(department: Department, _: Iterable[str] | None) -> Entries:
    amounts = department.revenue.items()
    return _group_fields((key[0], json.dumps(key[1:]), amount) for key, amount in amounts)


def _load_revenue(department: Department, entries: Entries) -> Department:
    revenue = {key: amount for key, amount in department.revenue.items() if key[0] not in entries}
    for name, fields in entries.items():
        for field, amount in fields.items():
            key: Any = name, *json.loads(field)
            revenue[key] = amount
    return replace(department, revenue=revenue)


def _dump_leave(department: Department, _: Iterable[str] | None) -> Entries:
    """Return a field for each request for leave. Its name is the request as JSON."""
    return _group_fields(
        (r.name, json.dumps([r.first, r.last, r.hours, sorted(r.weekdays)], default=str), True)
        for r in department.requests
        if r.kind == "leave"
    )


def _load_leave(department: Department, entries: Entries) -> Department:
    requests = [r for r in department.requests if r.kind != "leave" or r.name not in entries]
    for name, fields in entries.items():
        for first, last, hours, weekdays in map(json.loads, fields):
            days = date.fromisoformat(first), date.fromisoformat(last)
            times = hours and (time.fromisoformat(hours[0]), time.fromisoformat(hours[1]))
            requests.append(
                StaffRequest(name, *days, "leave", hours=times, weekdays=frozenset(weekdays))
            )
    return replace(department, requests=tuple(requests))


def _dump_unavailable(department: Department, _: Iterable[str] | None) -> Entries:
    return _group_fields((name, str(day), True) for name, day in sorted(department.unavailable))


def _load_unavailable(department: Department, entries: Entries) -> Department:
    retained = frozenset(cell for cell in department.unavailable if cell[0] not in entries)
    loaded = {(name, date.fromisoformat(day)) for name, fields in entries.items() for day in fields}
    return replace(department, unavailable=retained | loaded)


def _dump_equalize_rules(department: Department, _: Iterable[str] | None) -> Entries:
    return {
        rule.name: rule.model_dump(mode="json", include=_LEDGER_FIELDS, exclude_none=True)
        | {LISTED: True}
        for rule in department.get_rules(Equalize)
    }


def _load_equalize_rules(department: Department, entries: Entries) -> Department:
    rules = [rule for rule in department.rules if rule.name not in entries]
    for name, fields in entries.items():
        if LISTED in fields:
            settings = {key: value for key, value in fields.items() if key != LISTED}
            rules.append(Equalize.model_validate({"name": name, "spread": 0, **settings}))
    return replace(department, rules=tuple(rules))


def _group_fields(values: Iterable[tuple[str, str, Any]]) -> Entries:
    """Group `values` of (entry, field, value) by entry."""
    entries: dict[str, Fields] = defaultdict(dict)
    for entry, field, value in values:
        entries[entry][field] = value
    return dict(entries)


SECTIONS = {
    "duties": Section(_dump_duties, _load_duties),
    "people": Section(_dump_people, _load_people),
    "calendar": Section(_dump_calendar, _load_calendar),
    "revenue": Section(_dump_revenue, _load_revenue),
    "compensation": Section(_dump_compensation, _load_compensation),
    "leave": Section(_dump_leave, _load_leave),
    "unavailable": Section(_dump_unavailable, _load_unavailable),
    "equalize": Section(_dump_equalize_rules, _load_equalize_rules),
}
