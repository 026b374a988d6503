"""Converts typed tokens to dates, durations and hours, and tracks ambiguity."""

from calendar import SATURDAY
from contextlib import suppress
from datetime import date, time, timedelta

from radshift.config.io.day_tokens import MONTHS, NUMBER_WORDS, Token, TokenKind, find_name_index
from radshift.model.department.calendar import DAY, FULL_WEEKDAYS

Hours = tuple[time, time]

MORNING = time(0), time(12)
AFTERNOON = time(12), time(17)
EVENING = time(17), time(0)
PARTS_OF_DAY = {
    **dict.fromkeys(("morning", "am"), MORNING),
    **dict.fromkeys(("afternoon", "pm"), AFTERNOON),
    **dict.fromkeys(("evening", "night"), EVENING),
}
_DAYS_AHEAD = {"minus1": -1, "plus1": 1, "plus2": 2}
_COUNTS = {"a": 1, "an": 1} | {word: number for number, word in enumerate(NUMBER_WORDS, 1)}
_MAX_PAST_OFFSET = 60 * DAY  # a date without a year that is no further back has just passed
_SOON, _FAR = 7 * DAY, 21 * DAY
_FIRST_WORKING_HOUR = 7  # without am or pm, an earlier hour is likelier the afternoon's


class TokenValues:
    """Works out the values in one text. Each method raises ValueError at an impossible one."""

    def __init__(self, today: date, day_first: bool) -> None:
        self.today, self._day_first = today, day_first
        self.is_certain = True
        self._has_read_a_date = False

    def mark_ambiguous_if(self, condition: object) -> None:
        """Mark the whole text as ambiguous if `condition` is truthy."""
        self.is_certain &= not condition

    def parse_day(self, tokens: list[Token], after: date) -> date:
        """Return the day that a token, or a weekday and its date, name, from `after` on."""
        token = tokens[-1]
        if token.kind == TokenKind.RELATIVE:
            return self.today + sum(_DAYS_AHEAD[key] for key in token.fields) * DAY
        if token.kind == TokenKind.WEEKDAY:
            return self._parse_weekday(token, after)
        # A bare number is a day of the month only after a date or a weekday.
        if token.kind == TokenKind.NUMBER and len(tokens) == 1 and not self._has_read_a_date:
            raise ValueError("a bare number")
        day, self._has_read_a_date = self._parse_date(token.fields, after), True
        if len(tokens) > 1:
            self.mark_ambiguous_if(
                day.weekday() != find_name_index(tokens[0].fields["name"], FULL_WEEKDAYS)
            )
        return day

    def parse_duration(self, token: Token) -> timedelta:
        count = token.fields.get("count", "one").strip()
        number = int(count) if count.isdigit() else _COUNTS[count]
        return number * DAY * (7 if token.fields["unit"] == "week" else 1)

    def parse_hours(self, tokens: list[Token]) -> Hours:
        """Return the hours of "afternoon", "after 2pm", "until noon" or "9am-1pm"."""
        first, last = tokens[0], tokens[-1]
        if first.kind == TokenKind.PART:
            return PARTS_OF_DAY[first.fields["name"]]
        clocks = [
            token.fields for token in tokens if token.kind in (TokenKind.CLOCK, TokenKind.NUMBER)
        ]
        end = self._parse_time(last.fields)
        if len(clocks) == 2:
            return self._parse_range_start(clocks[0], end), end
        self.mark_ambiguous_if(first is last)  # "2pm" may be either end
        return (
            (time(0), end) if first.kind in (TokenKind.UNTIL, TokenKind.BEFORE) else (end, time(0))
        )

    def _parse_weekday(self, token: Token, after: date) -> date:
        today, weekday = self.today, find_name_index(token.fields["name"], FULL_WEEKDAYS)
        match token.fields.get("which"):
            case "next":
                # People differ on whether that is the coming one or the one after.
                self.mark_ambiguous_if(weekday > today.weekday() or today.weekday() >= SATURDAY)
                return today + (7 - today.weekday() + weekday) * DAY
            case "this":
                self.mark_ambiguous_if(weekday < today.weekday() < SATURDAY)
        return after + (weekday - after.weekday()) % 7 * DAY

    def _parse_date(self, fields: dict[str, str], after: date) -> date:
        if "one" in fields:
            return self._parse_numeric_date(fields, after)
        day = int(fields["day"])
        if month := fields.get("month"):
            number = int(month) if month.isdigit() else find_name_index(month, MONTHS) + 1
            return _build_date(after, number, day, fields.get("year"))
        is_next_month = day < after.day
        # A day number up to three days back may mean this month as well as the next.
        self.mark_ambiguous_if(after == self.today and 0 < after.day - day <= 3)
        return (after.replace(day=1) + 31 * DAY * is_next_month).replace(day=day)

    def _parse_numeric_date(self, fields: dict[str, str], after: date) -> date:
        """Parse a date such as 1/2 in the configured order.

        It is ambiguous if the other is likelier.
        """
        numbers, year = [int(fields["one"]), int(fields["other"])], fields.get("year")
        month, day = numbers[::-1] if self._day_first else numbers
        configured = _build_date(after, month, day, year)
        with suppress(ValueError):
            swapped = _build_date(after, day, month, year)
            is_implausible = not -DAY <= configured - after <= _FAR
            self.mark_ambiguous_if(is_implausible and -DAY <= swapped - after <= _SOON)
        return configured

    def _parse_time(self, fields: dict[str, str]) -> time:
        if "noon" in fields:
            return time(12)
        hour, minute = int(fields.get("hour") or fields["day"]), int(fields.get("minute", 0))
        if half := fields.get("half"):
            self.mark_ambiguous_if(not 1 <= hour <= 12)
            return time(hour % 12 + 12 * (half == "p"), minute)
        is_24_hour = hour >= 12 or fields.get("hour", "").startswith("0")
        self.mark_ambiguous_if(not is_24_hour or "or_date" in fields)  # 9.30 is September 30 too
        return time(hour + 12 * (not is_24_hour and hour < _FIRST_WORKING_HOUR), minute)

    def _parse_range_start(self, fields: dict[str, str], end: time) -> time:
        """Return the start time in `fields`. In "9-11am", am or pm is inferred from `end`."""
        hour = int(fields.get("hour") or fields.get("day") or 0)
        if "half" in fields or "noon" in fields or not 1 <= hour <= 12:
            return self._parse_time(fields)
        starts = [time(hour % 12 + half, int(fields.get("minute", 0))) for half in (0, 12)]
        earlier = [start for start in starts if start < end]
        self.mark_ambiguous_if(not earlier or "or_date" in fields)
        is_24_hour = fields.get("hour", "").startswith("0")
        return starts[0] if is_24_hour or not earlier else earlier[-1]


def _build_date(reference_day: date, month: int, day: int, year: str | None) -> date:
    """Return the date in `year`, or else the first since `reference_day - _MAX_PAST_OFFSET`."""
    if year:
        return date(int(year) + (2000 if len(year) == 2 else 0), month, day)
    earliest = reference_day - _MAX_PAST_OFFSET
    return date(earliest.year + ((month, day) < (earliest.month, earliest.day)), month, day)
