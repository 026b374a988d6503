"""The overlap of an absence and a duty, and the part of the duty that is lost."""

from datetime import UTC, date, datetime, tzinfo

from radshift.model.department.calendar import DAY
from radshift.model.department.duty import MINUTES_PER_DAY, Duty, get_minute_span
from radshift.model.department.interval import Interval
from radshift.model.department.staff import Absence


def overlaps_duty(absence: Absence, duty: Duty, day: date) -> bool:
    """Return whether `absence` overlaps the `duty` that starts on `day`."""
    return _find_first_overlap_day(absence, duty, day) is not None


def find_lost_interval(absence: Absence, duty: Duty, day: date, zone: tzinfo) -> Interval | None:
    """Return the part of the `duty` of `day` that `absence` takes, or None if it takes none.

    A duty that has not begun when the absence is reported is lost from the absence's start,
    or whole if it is overnight. One under way is lost from then on. One that has ended was worked,
    except in the hours of a report about the past.
    """
    if (absent_day := _find_first_overlap_day(absence, duty, day)) is None:
        return None
    start, end = whole = Interval.from_wall_clock(day, duty.span, zone)
    if duty.start is None:
        return whole
    absent_interval = Interval.from_wall_clock(absent_day, _get_span(absence), zone)
    reported = _truncate_to_minute(absence.reported) if absence.reported else start
    is_later_day = absence.first < day <= absence.last
    if reported <= start or (is_later_day and not (absence.hours and end <= reported)):
        return whole if duty.is_overnight else Interval(max(start, absent_interval.start), end)
    if reported < end:
        return Interval(max(reported, absent_interval.start), end)
    if reported < absent_interval.end or absent_day != day:
        return None
    lasts_until_midnight = _get_span(absence)[1] == MINUTES_PER_DAY
    return Interval(
        max(start, absent_interval.start),
        end if lasts_until_midnight else min(end, absent_interval.end),
    )


def find_elapsed_interval(absence: Absence, duty: Duty, day: date, zone: tzinfo) -> Interval | None:
    """Return the part of the `duty` of `day` that was missed before `absence.returned`, if any.

    A duty without hours, or one that had ended when the absence was reported, has no such part.
    """
    assert absence.reported and absence.returned
    lost = find_lost_interval(absence, duty, day, zone)
    if lost is None or duty.start is None or lost.end <= absence.reported:
        return None
    end = min(lost.end, _truncate_to_minute(absence.returned))
    return Interval(lost.start, end) if lost.start < end else None


def _truncate_to_minute(instant: datetime) -> datetime:
    return instant.astimezone(UTC).replace(second=0, microsecond=0)


def _find_first_overlap_day(absence: Absence, duty: Duty, day: date) -> date | None:
    """Return the first day of `absence` whose hours overlap the `duty` of `day`.

    A duty without hours is compared on its own day only.
    """
    (first, last), (start, end) = _get_span(absence), duty.span
    for day_offset in (0,) if duty.start is None else (-1, 0, 1):
        minute_offset, absent_day = day_offset * MINUTES_PER_DAY, day + day_offset * DAY
        is_absent = absence.first <= absent_day <= absence.last
        if is_absent and start < last + minute_offset and first + minute_offset < end:
            return absent_day
    return None


def _get_span(absence: Absence) -> tuple[int, int]:
    return get_minute_span(*absence.hours) if absence.hours else (0, MINUTES_PER_DAY)
