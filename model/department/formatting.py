"""Formats lists, dates and numbers for use in a sentence."""

from collections.abc import Iterable
from datetime import date, time
from itertools import groupby

from radshift.model.department.calendar import (
    DAY,
    FULL_WEEKDAYS,
    UNBOUNDED_RANGE,
    WEEKDAYS,
    Calendar,
    DayToken,
    format_day_range,
)

_DAY_LABELS = {"all": "all days", "weekend": "weekends"} | {
    short: f"{full.title()}s" for short, full in zip(WEEKDAYS, FULL_WEEKDAYS, strict=True)
}


def format_list(items: Iterable[str], max_items: int = 4, conjunction: str = "and") -> str:
    """Format `items` as "A, B and C" or, above `max_items`, as "A, B, C and 5 more"."""
    shown = list(items)
    if len(shown) > max_items:
        shown[max_items - 1 :] = [f"{len(shown) - max_items + 1} more"]
    return f" {conjunction} ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def format_dates(days: Iterable[date], max_ranges: int = 4) -> str:
    """Format `days` as a list of ranges or, above `max_ranges`, as a count."""
    numbered = enumerate(sorted(set(days)))
    runs = [list(run) for _, run in groupby(numbered, lambda n: n[1].toordinal() - n[0])]
    if len(runs) > max_ranges:
        return f"{sum(map(len, runs))} days from {format_day_range(runs[0][0][1], runs[-1][-1][1])}"
    return format_list((format_day_range(run[0][1], run[-1][1]) for run in runs), max_ranges)


def format_day_selector(tokens: Iterable[DayToken], calendar: Calendar | None = None) -> str:
    """Format a day selector as "Fridays, weekends and holidays".

    With a `calendar`, a day of the cycle is formatted by when it recurs instead of by its number.
    """
    return format_list((_format_day_token(token, calendar) for token in tokens), 12)


def _format_cycle_day(number: int, calendar: Calendar) -> str:
    """Format day `number` of the cycle, as in "every other Thursday from Jun 19, 2031"."""
    week_count, extra_day_count = divmod(calendar.cycle_days, 7)
    if not calendar.cycle_start or not 1 <= number <= calendar.cycle_days:
        return f"day {number} of every {calendar.cycle_days}"
    first = calendar.cycle_start + (number - 1) * DAY
    interval = (
        f"{calendar.cycle_days} days"
        if extra_day_count
        else {1: f"{first:%A}", 2: f"other {first:%A}"}.get(week_count, f"{week_count} weeks")
    )
    weekday = "" if interval.endswith("day") else f"{first:%a} "
    return f"every {interval} from {weekday}{first:%b} {first.day}, {first.year}"


def _format_day_token(token: DayToken, calendar: Calendar | None) -> str:
    match token:
        case int() if calendar:
            return _format_cycle_day(token, calendar)
        case str():
            return _DAY_LABELS.get(token, token)
        case int():
            return f"day {token} of the cycle"
        case date():
            return token.isoformat()
        case (first, last) if last == UNBOUNDED_RANGE[1]:
            return f"{first} and later days"
        case (first, last) if first == UNBOUNDED_RANGE[0]:
            return f"{last} and earlier days"
        case _:
            return " to ".join(day.isoformat() for day in dict.fromkeys(token))


def format_part_of_day(hours: tuple[time, time]) -> str:
    """Format `hours` as "until 12:00", "from 17:00" or "from 12:00 to 17:00"."""
    start, end = hours
    if start == time(0):
        return f"until {end:%H:%M}"
    return f"from {start:%H:%M}" + ("" if end == time(0) else f" to {end:%H:%M}")


def format_count(number: float, noun: str) -> str:
    """Format `number` with its `noun`, as "1 day" or "2.5 days"."""
    return f"{round(number, 2):g} {noun}{'' if number == 1 else 's'}"


def format_range(minimum: float | str | None, maximum: float | str | None, noun: str = "") -> str:
    """Format limits as "at least 2", "exactly 3 days" or "2 to 4". Quote a column name."""
    if noun:
        last = minimum if maximum is None else maximum
        return f"{format_range(minimum, maximum)} {noun}{'' if last == 1 else 's'}"
    low, high = (f'"{n}"' if isinstance(n, str) else f"{n or 0:g}" for n in (minimum, maximum))
    if minimum is None or maximum is None:
        return f"at most {high}" if minimum is None else f"at least {low}"
    return f"exactly {low}" if minimum == maximum else f"{low} to {high}"


def format_days_and_hours(first: date, last: date, hours: tuple[time, time] | None = None) -> str:
    """Format the days `first` to `last`, with `hours` if only part of each day is meant."""
    days = format_day_range(first, last)
    return days if hours is None else f"{days}, {format_part_of_day(hours)}"
