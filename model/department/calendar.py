"""Day selectors, holidays, weekends and the repeating cycle."""

from collections.abc import Callable
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from itertools import groupby
from typing import Annotated

from pydantic import BeforeValidator, Field, field_validator

from radshift.model.department.settings import Names, Settings, wrap_single_value
from radshift.model.spelling import find_closest_match

DAY = timedelta(days=1)
UNBOUNDED_RANGE = date(1900, 1, 1), date(2999, 12, 31)  # the values of a range's open ends
WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
FULL_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_KEYWORDS = ("all", "weekdays", "workdays", "weekend", "holidays", *WEEKDAYS)
_SYNONYMS = {"weekends": "weekend", "holiday": "holidays"} | dict(
    zip(FULL_WEEKDAYS, WEEKDAYS, strict=True)
)

# A word, a day of the cycle, a date, or a first and last date.
DayToken = str | int | date | tuple[date, date]


def list_days(first: date, last: date) -> list[date]:
    """Return every date from `first` to `last`, inclusive."""
    return [date.fromordinal(n) for n in range(first.toordinal(), last.toordinal() + 1)]


def split_into_weeks(first: date, last: date) -> list[list[date]]:
    """Return the days from `first` to `last`, grouped into weeks that start on Monday."""
    weeks = groupby(list_days(first, last), key=lambda day: day - day.weekday() * DAY)
    return [list(days) for _, days in weeks]


def format_day(day: date) -> str:
    """Format `day` as "Mon Jan 4"."""
    return f"{day:%a %b} {day.day}"


def format_day_range(first: date, last: date) -> str:
    """Format a range as "Mon Jan 4 to Fri Jan 8", or as a single day."""
    return format_day(first) if first == last else f"{format_day(first)} to {format_day(last)}"


def _parse_day_token(value: object) -> object:
    """Normalize one entry of a day selector, or raise a ValueError with a hint."""
    if isinstance(value, bool | float | datetime):
        raise ValueError(f"{value} is no day: write a word, a date or a day of the cycle")
    if not isinstance(value, str):
        return value
    word = value.strip().lower()
    word = _SYNONYMS.get(word, word)
    if word in _KEYWORDS:
        return word
    if word[:1].isdigit() or (word.startswith("..") and word != ".."):
        first, separator, last = (part.strip() for part in word.partition(".."))
        try:
            start = date.fromisoformat(first) if first else UNBOUNDED_RANGE[0]
            span = (
                start,
                date.fromisoformat(last) if last else UNBOUNDED_RANGE[1] if separator else start,
            )
        except ValueError:
            raise ValueError(
                f'"{value}" is no date: write 2027-01-31, or "2027-01-01..2027-01-31"'
            ) from None
        if span[1] < span[0]:
            raise ValueError(f'"{value}" ends before it starts: swap the two dates')
        return span
    closest = find_closest_match(word, [*_KEYWORDS, *FULL_WEEKDAYS])
    hint = f'did you mean "{closest}"?' if closest else f"use one of {', '.join(_KEYWORDS)}"
    raise ValueError(f'"{value}" is no day: {hint}')


Days = Annotated[
    tuple[Annotated[DayToken, BeforeValidator(_parse_day_token)], ...],
    BeforeValidator(wrap_single_value),
]


@lru_cache(maxsize=256)
def _load_public_holidays(region: str, year: int, language: str = "en_US") -> dict[date, str]:
    """Return holiday names by date. Without a `language`, the library would read LANG."""
    import holidays

    country, _, subdivision = region.partition("-")
    return dict(holidays.country_holidays(country, subdivision or None, year, language=language))


@lru_cache(maxsize=64)
def _get_supported_languages(region: str) -> tuple[str, ...]:
    import holidays

    return tuple(holidays.country_holidays(region.partition("-")[0]).supported_languages)


class Calendar(Settings):
    """The [calendar] section: a department's holidays, weekend and repeating cycle."""

    holidays: str | None = None  # a country, or a part of one: "US", "CA-QC"
    extra_holidays: tuple[date, ...] = ()
    not_holidays: tuple[date, ...] = ()
    worked_holidays: Names = ()  # the starts of the English names of those that never count
    weekend: Names = ("sat", "sun")
    # On the day before the weekend, duties that start from this time on count as weekend,
    weekend_starts: time | None = None
    weekend_duties: Names = ()  # and so do these duties or tags
    cycle_start: date | None = None  # without one, each period starts a cycle
    cycle_days: int = Field(default=14, ge=1, le=366)

    @field_validator("holidays")
    @classmethod
    def _validate_region(cls, region: str | None) -> str | None:
        try:
            if region:
                country, separator, subdivision = region.strip().partition("-")
                is_code = len(subdivision) <= 3  # a longer one is a name, such as "Augsburg"
                region = country.upper() if len(country) <= 3 else country
                region += separator + (subdivision.upper() if is_code else subdivision)
                _load_public_holidays(region, 2000)
        except NotImplementedError:
            raise ValueError(
                f'no holidays are known for "{region}": write a code such as "US" or "CA-QC"'
            ) from None
        return region

    @field_validator("weekend")
    @classmethod
    def _validate_weekend(cls, words: tuple[str, ...]) -> tuple[str, ...]:
        days = tuple(str(_parse_day_token(word)) for word in words)
        if not 0 < len(days) < 7 or " ".join(days) not in " ".join(WEEKDAYS * 2):
            raise ValueError('list the weekend\'s days in order, such as ["sat", "sun"]')
        return days

    def get_holiday(self, day: date) -> str | None:
        """Return the name of the holiday on `day`, if there is one."""
        if day in self.not_holidays:
            return None
        public = _load_public_holidays(self.holidays, day.year).get(day) if self.holidays else None
        worked_names = tuple(name.casefold() for name in self.worked_holidays)
        if public and all(name.startswith(worked_names) for name in public.casefold().split("; ")):
            public = None
        return public or ("Holiday" if day in self.extra_holidays else None)

    def get_holiday_names(self, day: date) -> list[str]:
        """Return the name of the holiday on `day` in English and in the country's languages."""
        name = self.get_holiday(day)
        if not name or not self.holidays:
            return [name] if name else []
        languages = _get_supported_languages(self.holidays)
        translations = (_load_public_holidays(self.holidays, day.year, code) for code in languages)
        return [name, *(names[day] for names in translations if day in names)]

    def is_weekend(self, day: date) -> bool:
        return WEEKDAYS[day.weekday()] in self.weekend

    def is_weekend_eve(self, day: date) -> bool:
        """Return whether `day` is the day before a weekend, usually a Friday."""
        return WEEKDAYS[(day.weekday() + 1) % 7] == self.weekend[0]

    def get_cycle_day(self, day: date, period_start: date) -> int:
        """Return the day of the cycle, from 1. `period_start` is the default `cycle_start`."""
        return (day - (self.cycle_start or period_start)).days % self.cycle_days + 1

    def matches_day(self, tokens: tuple[DayToken, ...], day: date, period_start: date) -> bool:
        """Return whether any of the day selector `tokens` matches `day`."""
        return any(self._matches_token(token, day, period_start) for token in tokens)

    def select_days(
        self, token: DayToken, days: list[date], get_period_start: Callable[[date], date]
    ) -> list[date]:
        """Return the `days` that `token` matches."""
        if isinstance(token, date | tuple):
            first, last = token if isinstance(token, tuple) else (token, token)
            return [day for day in days if first <= day <= last]
        return [day for day in days if self._matches_token(token, day, get_period_start(day))]

    def _matches_token(self, token: DayToken, day: date, period_start: date) -> bool:
        match token:
            case "all":
                return True
            case "weekend":
                return self.is_weekend(day)
            case "weekdays":
                return not self.is_weekend(day)
            case "workdays":
                return not self.is_weekend(day) and not self.get_holiday(day)
            case "holidays":
                return self.get_holiday(day) is not None
            case str():
                return WEEKDAYS[day.weekday()] == token
            case int():
                return self.get_cycle_day(day, period_start) == token
            case date():
                return day == token
            case _:
                return token[0] <= day <= token[1]
