"""Infers the holidays on which a department closes its weekday duties."""

from collections import Counter
from collections.abc import Collection, Sequence
from datetime import date
from statistics import median

from radshift.config.inference.history import History
from radshift.config.inference.parameters import THRESHOLDS
from radshift.model.department.calendar import Calendar, list_days

_REGIONS = "US", "CA", "GB-ENG", "AU", "NZ", "IE", "DE", "FR", "NL", "BE", "AT", "CH", "ES", "IT"
# In these, many public holidays are those of a state or province.
_FEDERAL_COUNTRIES = "CA", "AU", "GB", "DE", "CH", "ES"
_MIN_SUBDIVISION_GAIN = 2
_UNIVERSAL_HOLIDAYS = {(12, 25), (1, 1)}  # these do not identify a country
# Hospitals that work through one of these mostly work through them all.
_MINOR_HOLIDAYS = (
    "Martin Luther King",
    "Washington",
    "Presidents",
    "Juneteenth",
    "Columbus",
    "Veterans",
)
_MIN_POSITION_COUNT = 3  # below which an empty day may as well be a gap


def infer_calendar(history: History, days: Sequence[date], region: str | None) -> Calendar:
    """Return the calendar of `region`, adjusted to the holidays that `history` observes.

    If `region` is None, it is inferred from the closed weekdays among `days`.
    """
    closed, worked = _classify_weekdays(history, days)
    public = Calendar(holidays=region or _infer_region(closed, worked))
    ordinary = {_get_holiday_name(public, day) for day in worked} - {""}
    observed = {_get_holiday_name(public, day) for day in closed}
    # Unless the region was asked for, it takes a closed one to show that they are kept.
    skips_minor = (not region or any(map(_is_minor, ordinary))) and not any(
        map(_is_minor, observed)
    )
    last_day = date(history.last.year + 1, 12, 31)
    names = dict.fromkeys(
        _get_holiday_name(public, day) for day in list_days(history.first, last_day)
    )
    worked_names = tuple(
        name for name in names if name in ordinary - observed or (skips_minor and _is_minor(name))
    )
    calendar = Calendar(holidays=public.holidays, worked_holidays=worked_names)
    return calendar.model_copy(
        update={
            "extra_holidays": tuple(day for day in closed if not calendar.get_holiday(day)),
            "not_holidays": tuple(day for day in sorted(worked) if calendar.get_holiday(day)),
        }
    )


def _classify_weekdays(history: History, days: Sequence[date]) -> tuple[list[date], set[date]]:
    """Return the weekdays among `days` on which weekday duties were closed, and those worked."""
    is_weekend = Calendar().is_weekend
    on_weekends = Counter(duty for duty, day in history.position_counts if is_weekend(day))
    weekdays = [day for day in days if not is_weekend(day)]
    duties = [duty for duty in history.duties if on_weekends[duty] <= len(days) / 28]
    positions = {
        day: sum(history.position_counts[duty, day] for duty in duties) for day in weekdays
    }
    median_positions = {
        weekday: median(count for day, count in positions.items() if day.weekday() == weekday)
        for weekday in {day.weekday() for day in weekdays}
    }
    shares = {
        day: n / median_positions[day.weekday()]
        for day, n in positions.items()
        if median_positions[day.weekday()]
    }
    closed = [
        day
        for day, share in shares.items()
        if share <= THRESHOLDS.closed_day_share
        and median_positions[day.weekday()] >= _MIN_POSITION_COUNT
    ]
    return closed, {day for day, share in shares.items() if share >= THRESHOLDS.open_day_share}


def _infer_region(closed: list[date], worked: set[date]) -> str | None:
    """Return the region whose holidays match the most `closed` days, if at least a third.

    A subdivision is chosen only if it matches at least two more than any whole country. Among
    equals, the one with the fewest holidays on `worked` days wins.
    """
    days = [day for day in closed if (day.month, day.day) not in _UNIVERSAL_HOLIDAYS]
    if not days:
        return None

    def count_holidays(region: str, among: Collection[date]) -> int:
        return sum(map(bool, map(Calendar(holidays=region).get_holiday, among)))

    best = max(_REGIONS, key=lambda region: count_holidays(region, days))
    if count_holidays(best, days) + _MIN_SUBDIVISION_GAIN <= len(days):
        from holidays import country_holidays

        subdivisions = (
            f"{country}-{code}"
            for country in _FEDERAL_COUNTRIES
            for code in country_holidays(country).subdivisions
        )
        rival = max(
            subdivisions, key=lambda r: (count_holidays(r, days), -count_holidays(r, worked))
        )
        if count_holidays(rival, days) >= count_holidays(best, days) + _MIN_SUBDIVISION_GAIN:
            best = rival
    return best if count_holidays(best, days) >= len(days) / 3 else None


def _get_holiday_name(calendar: Calendar, day: date) -> str:
    """Return the name of the holiday on `day` without "(observed)", or "" on any other day."""
    return (calendar.get_holiday(day) or "").partition(" (")[0]


def _is_minor(name: str) -> bool:
    return any(word in name for word in _MINOR_HOLIDAYS)
