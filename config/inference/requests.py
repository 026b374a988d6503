"""Turns a schedule's leave, restrictions and bookings of outside help into requests."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from datetime import date, time

from radshift.config.inference.history import History
from radshift.config.io.markers import Marker, find_restriction
from radshift.config.io.words import split_words
from radshift.config.tables.requests import build_leave_rows, merge_day_ranges
from radshift.model.department.calendar import DAY

RequestRows = list[tuple[object, ...]]


def infer_request_rows(history: History, hours: Mapping[str, tuple[time, time]]) -> RequestRows:
    """Return the rows of requests.csv. Outside help is pinned, so that no repair moves it."""
    booked = sorted(
        assignment for assignment in history.assignments if assignment.name in history.outside_help
    )
    pins = [(name, day, day, "pin", duty, "") for day, duty, name in booked]
    # Leave begins at midnight, so on the morning after an overnight duty it only forbids new ones.
    overnight = {duty for duty, (start, end) in hours.items() if time(0) < end <= start}
    mornings = {(name, day + DAY) for day, duty, name in history.assignments if duty in overnight}
    leave = history.leave - history.duties_by_person_day.keys()
    forbidden = defaultdict(list, {"": list(leave & mornings)})
    for name, day, duty in _iterate_restrictions(history):
        forbidden[duty].append((name, day))
    never_rows = [
        (*day_range, "never", duty, "")
        for duty, days in forbidden.items()
        for day_range in merge_day_ranges(days)
    ]
    return [
        *build_leave_rows(leave - mornings),
        *sorted(never_rows),
        *pins,
    ]


def _iterate_restrictions(history: History) -> Iterator[tuple[str, date, str]]:
    """Yield each forbidden `(name, day, duty)`. An empty duty means all duties."""
    for name, day in history.restrictions.keys() | (
        history.leave & history.duties_by_person_day.keys()
    ):
        assigned, forbidden = (
            history.duties_by_person_day.get((name, day), frozenset()),
            _find_forbidden_duties(history, name, day),
        )
        if forbidden is not None or assigned:
            # What the schedule gives someone in spite of a restriction was agreed.
            yield from (
                (name, day, duty) for duty in (forbidden or history.skills[name]) - assigned
            )
        elif (name, day) not in history.leave:
            yield name, day, ""
    # One rule opens the days on which any outside help is booked, so bar the others on them.
    for day in {day for name, day in history.duties_by_person_day if name in history.outside_help}:
        yield from (
            (n, day, "")
            for n in history.outside_help
            if (n, day) not in history.duties_by_person_day
        )


def _find_forbidden_duties(history: History, name: str, day: date) -> set[str] | None:
    """Return the duties that restrictions forbid for `name` on `day`, or None for all duties."""
    if (name, day) in history.leave:
        return None
    forbidden: set[str] = set()
    for task in history.restrictions[name, day]:
        words = _stem_words(find_restriction(task))
        if not words or history.markers.get(task) is Marker.REST:
            return None
        matching_duties = {
            duty for duty in history.duties if words <= _stem_words(split_words(duty))
        }
        # Whatever someone is called in for on a free day is call.
        if not matching_duties or (
            words <= {"call", "weekend"} and (name, day) not in history.duties_by_person_day
        ):
            return None
        forbidden |= matching_duties
    return forbidden


def _stem_words(words: Iterable[str]) -> set[str]:
    return {word.removesuffix("s") for word in words}
