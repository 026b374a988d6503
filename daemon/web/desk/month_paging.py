"""Parses the `month` query parameter of the calendar pages."""

from datetime import date
from typing import NamedTuple

from flask import abort, request

from radshift.model.department.calendar import DAY


class Month(NamedTuple):
    """A calendar month, by its first and last day."""

    first: date
    last: date

    @staticmethod
    def from_day(day: date) -> "Month":
        first = day.replace(day=1)
        return Month(first, (first + 31 * DAY).replace(day=1) - DAY)

    @property
    def key(self) -> str:
        """The month as it is written in a URL."""
        return f"{self.first:%Y-%m}"

    @property
    def previous(self) -> "Month":
        return Month.from_day(self.first - DAY)

    @property
    def following(self) -> "Month":
        return Month.from_day(self.last + DAY)


def get_requested_month(today: date) -> Month:
    """Return the month that `?month=2027-01` names, or else this one."""
    try:
        day = date.fromisoformat(f"{request.args.get('month') or Month.from_day(today).key}-01")
    except ValueError:
        abort(400, "That is no month. Write it as 2027-01.")
    if not 1970 <= day.year < 2200:
        abort(400, "That month is too far off. Check the year.")
    return Month.from_day(day)
