"""Merges past revisions of a department into the dated values of the current one."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime, tzinfo
from itertools import dropwhile, groupby
from typing import NamedTuple

from radshift.model.department.calendar import DAY, Calendar, list_days
from radshift.model.department.department import Department, RuleSettings
from radshift.model.department.duty import Duty, build_versioned_duty
from radshift.model.department.interval import Interval
from radshift.model.department.staff import Person, StaffRequest
from radshift.model.department.versions import Versioned

# A department, and the day or aware instant from which it applied.
_Revision = tuple[date, Department]

_MAX_HOLIDAY_YEARS = 20  # before the first revision, for which another region's holidays are kept


class _Span(NamedTuple):
    """A department and the days on which it applied. There are none if `last` precedes `first`."""

    first: date
    last: date
    department: Department


def merge_history(current: Department, past: Sequence[tuple[date, Department]]) -> Department:
    """Return `current` with the duties, staff, leave, holidays, revenue and rules of earlier days.

    `past` lists `(until, department)` oldest first, under the names that `current` uses. Each
    department was in force until that day or aware instant. A duty or person that `current` lacks
    is kept as retired.
    """
    if not past:
        return current
    starts = [date.min, *(until for until, _ in past)]
    revisions = list(zip(starts, [*(department for _, department in past), current], strict=True))
    zone, newest_first = current.zone, [department for _, department in reversed(revisions)]
    duty_names = dict.fromkeys(
        name for department in newest_first for name in department.duties_by_name
    )
    names = dict.fromkeys(name for department in newest_first for name in department.people_by_name)
    revenue = Versioned.from_changes(
        (_get_local_day(start, zone), department.revenue) for start, department in revisions
    )
    first_days = [_get_local_day(start, zone) for start in starts]
    last_days = [*(day - DAY for day in first_days[1:]), date.max]
    spans = list(map(_Span, first_days, last_days, reversed(newest_first)))
    calendars = _merge_calendars(spans)
    # The first [compensation] section also holds on earlier days, which had no compensation.
    compensations = [(span.first, span.department.compensation) for span in spans]
    compensations = list(dropwhile(lambda entry: entry[1].personal_share is None, compensations))
    return replace(
        current,
        duties=tuple(_merge_duty(name, revisions, zone) for name in duty_names),
        people=tuple(_merge_person(name, spans) for name in names),
        revenue_versions=revenue if revenue.boundaries else None,
        rule_versions=_merge_rules(spans),
        requests=(*(r for r in current.requests if r.kind != "leave"), *_merge_leave(spans)),
        unavailable=_merge_unavailable(spans),
        calendar=calendars.values[-1],
        calendar_versions=calendars if calendars.boundaries else None,
        compensation_versions=Versioned.from_changes(compensations) if compensations else None,
    )


def _merge_duty(name: str, revisions: list[_Revision], zone: tzinfo) -> Duty:
    """Return the duty `name` with its definition in each of `revisions` as dated values."""
    changes: list[tuple[date, Duty]] = []
    previous = None
    for start, department in revisions:
        duty = department.duties_by_name.get(name)
        if duty is previous or duty == previous:
            continue
        day = _get_local_day(start, zone)
        if changes and _has_been_worked(
            Versioned.from_changes(changes).get_value(day), duty, start, zone
        ):
            day += DAY
        if duty is None:
            last_day = min(changes[-1][1].last_day or date.max, day - DAY)
            changes.append((day, changes[-1][1].model_copy(update={"last_day": last_day})))
        else:
            if not changes and day > date.min:
                first_day = duty.first_day or day
                inactive = duty.get_version(day).model_copy(update={"first_day": first_day})
                changes.append((date.min, inactive))
            changes.extend(duty.get_versions().list_changes(day))
        previous = duty
    versions = Versioned.from_changes(changes)
    return build_versioned_duty(previous or versions.values[-1], versions, previous is None)


def _has_been_worked(old: Duty, new: Duty | None, edited_at: date, zone: tzinfo) -> bool:
    """Whether `old` stays in force on the day of `edited_at`.

    It does if it has ended by then, or if it has started and `new` would alter its hours.
    """
    if not isinstance(edited_at, datetime):
        return False
    day = _get_local_day(edited_at, zone)
    start, end = Interval.from_wall_clock(day, old.span, zone)
    is_moved = new is None or new.get_version(day).span != old.span
    return edited_at >= end or (is_moved and old.start is not None and edited_at > start)


def _merge_person(name: str, spans: list[_Span]) -> Person:
    changes: list[tuple[date, Person]] = []
    employment = []
    person = None
    for first, last, department in _join_spans(spans, lambda d: d.people_by_name.get(name)):
        if name in department.people_by_name:
            person = department.people_by_name[name]
            changes.extend(person.get_versions().list_changes(first if changes else date.min))
            employment.append((max(first, person.start or first), min(last, person.end or last)))
            listed_until = last
    assert person is not None
    # Someone who was never employed while listed has no days: their `end` precedes their `start`.
    *past_employment, (start, end) = _join_days(employment) or [employment[-1]]
    merged = replace(
        person,
        start=start if start > date.min else None,
        end=end if end < date.max else None,
        past_employment=tuple(past_employment),
        is_retired=listed_until < date.max,
        removal_day=listed_until + DAY if listed_until < (person.end or date.max) else None,
    )
    return merged.with_versions(changes)


def _merge_rules(spans: list[_Span]) -> dict[str, Versioned[RuleSettings | None]]:
    """Return by name the versions of each current rule that has not always been the same."""
    rules_by_day = [
        (first, {rule.name: rule for rule in department.rules})
        for first, _, department in _join_spans(spans, lambda d: d.rules)
    ]
    versions = {
        name: Versioned.from_changes((day, rules.get(name)) for day, rules in rules_by_day)
        for name in rules_by_day[-1][1]
    }
    return {name: versioned for name, versioned in versions.items() if versioned.boundaries}


def _merge_leave(spans: list[_Span]) -> Iterator[StaffRequest]:
    """Yield each request for leave, cut to the days on which a revision in force listed it."""
    listed_days = defaultdict(list)
    for first, last, department in _join_spans(spans, lambda d: d.requests):
        for request in department.requests:
            if request.kind == "leave" and request.first <= last and first <= request.last:
                listed_days[request].append((max(first, request.first), min(last, request.last)))
    for request, days in listed_days.items():
        yield from (replace(request, first=first, last=last) for first, last in _join_days(days))


def _merge_unavailable(spans: list[_Span]) -> frozenset[tuple[str, date]]:
    return frozenset(
        (name, day)
        for first, last, department in _join_spans(spans, lambda d: d.unavailable)
        for name, day in department.unavailable
        if first <= day <= last
    )


def _merge_calendars(spans: list[_Span]) -> Versioned[Calendar]:
    """Return the calendar by day. The versions differ only in their weekend."""
    merged, keys = _merge_holidays(spans), ("weekend", "weekend_starts", "weekend_duties")
    return Versioned.from_changes(
        (first, merged.model_copy(update={key: getattr(department.calendar, key) for key in keys}))
        for first, _, department in _join_spans(spans, lambda d: d.calendar)
    )


def _merge_holidays(spans: list[_Span]) -> Calendar:
    """Return the current calendar, with each past day a holiday if it was one at the time."""
    current = spans[-1].department.calendar
    extra_holidays, not_holidays = set(current.extra_holidays), set(current.not_holidays)
    for first, last, department in _join_spans(spans, lambda d: d.calendar)[:-1]:
        past = department.calendar
        days = {*past.extra_holidays, *past.not_holidays, *extra_holidays, *not_holidays}
        if (past.holidays, past.worked_holidays) != (current.holidays, current.worked_holidays):
            days.update(list_days(max(first, last - _MAX_HOLIDAY_YEARS * 366 * DAY), last))
        for day in days:
            if first <= day <= last and bool(past.get_holiday(day)) != bool(
                current.get_holiday(day)
            ):
                if past.get_holiday(day):
                    extra_holidays.add(day)
                    not_holidays.discard(day)
                else:
                    not_holidays.add(day)
    update = {"extra_holidays": extra_holidays, "not_holidays": not_holidays}
    return current.model_copy(update={key: tuple(sorted(days)) for key, days in update.items()})


def _join_spans(spans: list[_Span], get_value: Callable[[Department], object]) -> list[_Span]:
    """Join the adjacent `spans` for whose departments `get_value` returns the same object."""
    runs = (list(run) for _, run in groupby(spans, lambda span: id(get_value(span.department))))
    return [run[0]._replace(last=run[-1].last) for run in runs]


def _join_days(ranges: Iterable[tuple[date, date]]) -> list[tuple[date, date]]:
    """Join the sorted `ranges` of (first day, last day) that touch, and drop the empty ones."""
    joined: list[tuple[date, date]] = []
    for first, last in ranges:
        if first <= last:
            is_adjacent = joined and (first - joined[-1][1]).days <= 1
            joined.append((joined.pop()[0] if is_adjacent else first, last))
    return joined


def _get_local_day(moment: date, zone: tzinfo) -> date:
    return moment.astimezone(zone).date() if isinstance(moment, datetime) else moment
