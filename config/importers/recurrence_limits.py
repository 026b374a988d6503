"""Bounds the time and memory that a calendar file's recurrences take, before they are expanded."""

from collections.abc import Iterator
from datetime import MAXYEAR, date, datetime, time, timedelta
from functools import lru_cache
from typing import Any, NamedTuple

from radshift.config.errors import InvalidInputError, quote_text
from radshift.config.io import limits

_FREQUENCIES = ("DAILY", "WEEKLY", "MONTHLY", "YEARLY")
_MAX_SET_POSITIONS = 10  # each BYSETPOS value is one more pass over every period
_FIRST_PROBE_YEAR = 9930
_PREFETCH_COUNT = 10  # occurrences that dateutil computes beyond those requested
_MAX_GAP_DAYS = 40 * 366  # between two 29ths of February on the same weekday


class _ExpansionCost(NamedTuple):
    occurrence_count: int
    scanned_day_count: int


def get_day(moment: date) -> date:
    return moment.date() if isinstance(moment, datetime) else moment


def get_property_values(component: Any, name: str) -> list[Any]:
    """Return the values of a property that may be absent, single or repeated."""
    value = component.get(name)
    return value if isinstance(value, list) else [value] if value else []


def require_event_count(filename: str, event_count: int) -> None:
    limits.check_limit(filename, event_count, limits.MAX_EVENTS, "events", "export a shorter time")


def validate_rules(filename: str, calendar: Any) -> None:
    """Raise `InvalidInputError` if an RRULE in `calendar` cannot be expanded."""
    for component in calendar.walk():
        if component.name not in ("VEVENT", "STANDARD", "DAYLIGHT"):
            continue
        for rule in get_property_values(component, "RRULE"):
            if problem := _find_rule_error(rule, get_day(component["DTSTART"].dt)):
                title = quote_text(component.get("SUMMARY", component.name))
                raise InvalidInputError.from_issue(
                    filename, f"the event {title} {problem}: correct or delete it"
                )


def require_bounded_expansion(filename: str, events: list[Any], last_day: date) -> None:
    """Raise `InvalidInputError` if expanding `events` up to `last_day` would exceed a limit."""
    event_count = day_count = 0
    for event in events:
        start = get_day(event["DTSTART"].dt)
        costs = []
        for rule in get_property_values(event, "RRULE"):
            until = get_day(rule.get("UNTIL", [date.max])[0])
            max_count = min([limits.MAX_EVENTS, *rule.get("COUNT", ())])
            costs.append(_measure_cost(_format_pattern(rule), start, last_day, until, max_count))
        occurrence_count = max(sum(cost.occurrence_count for cost in costs), 1)
        occurrence_count += sum(len(dates.dts) for dates in get_property_values(event, "RDATE"))
        event_count += occurrence_count
        day_count += occurrence_count * min(_get_duration(event).days, limits.MAX_RANGE_DAYS)
        day_count += sum(cost.scanned_day_count for cost in costs)
        require_event_count(filename, event_count)
        limits.check_limit(
            filename, day_count, limits.MAX_EVENT_DAYS, "days of events", "export a shorter time"
        )


def _get_duration(event: Any) -> timedelta:
    if "DTEND" in event:
        return abs(get_day(event["DTEND"].dt) - get_day(event["DTSTART"].dt))
    return abs(event["DURATION"].dt) if "DURATION" in event else timedelta(0)


def _find_rule_error(rule: Any, start: date) -> str | None:
    has_several_times = any(len(rule.get(by, ())) > 1 for by in ("BYHOUR", "BYMINUTE", "BYSECOND"))
    if rule["FREQ"][0] not in _FREQUENCIES or has_several_times:
        return "repeats within a day"
    if (interval := rule.get("INTERVAL", [1])[0]) < 1:
        return f"repeats with INTERVAL={interval}, which must be at least 1"
    if len(rule.get("BYSETPOS", ())) > _MAX_SET_POSITIONS:
        return f"has more than {_MAX_SET_POSITIONS} BYSETPOS values"
    if next(_iterate_offsets(_format_pattern(rule), start), None) is None:
        return "has an RRULE that matches no day"
    return None


def _format_pattern(rule: Any) -> str:
    """Return the text of `rule` without its COUNT and UNTIL parts."""
    parts = rule.to_ical().decode().split(";")
    return ";".join(part for part in parts if part.startswith(("FREQ", "INTERVAL", "BY", "WKST")))


@lru_cache(maxsize=1024)
def _measure_cost(
    pattern: str, start: date, last_day: date, until: date, max_count: int
) -> _ExpansionCost:
    """Return the cost of expanding a rule up to `last_day`, given its UNTIL and its COUNT."""
    count = 0
    for index, offset in enumerate(_iterate_offsets(pattern, start)):
        if offset.days > (until - start).days or index in (max_count, count + _PREFETCH_COUNT):
            return _ExpansionCost(count, offset.days)
        count += offset.days <= (last_day - start).days
    return _ExpansionCost(count, _PREFETCH_COUNT * _MAX_GAP_DAYS)


def _iterate_offsets(pattern: str, start: date) -> Iterator[timedelta]:
    """Yield the time from `start` to each occurrence, for at least 40 years.

    dateutil stops searching for the next occurrence only at the year 9999. So the rule is evaluated
    from a year shortly before that, which has the same weekdays and leap days.
    """
    from dateutil.rrule import rrulestr

    weekday = date(start.year, 1, 1).weekday()
    year = next(
        year
        for year in range(_FIRST_PROBE_YEAR, MAXYEAR)
        if year % 4 == start.year % 4 and date(year, 1, 1).weekday() == weekday
    )
    shifted_start = datetime.combine(start.replace(year=year), time())
    try:
        for occurrence in rrulestr(pattern, dtstart=shifted_start):
            yield occurrence - shifted_start
    except ValueError as error:  # a weekly rule's last week reaches into the year 10000
        if "year" not in str(error):
            raise
