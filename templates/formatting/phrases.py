"""Phrases about duties, absences and moves that messages and the audit trail share."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import date

from radshift.model.department.calendar import format_day
from radshift.model.department.formatting import (
    format_days_and_hours,
    format_list,
)
from radshift.model.department.staff import Absence
from radshift.model.messages.summary import GapSummary
from radshift.model.reporting.partial_shifts import PartialShift
from radshift.model.schedule import Assignment, Change


def format_duties(names: Iterable[str]) -> str:
    """Format one person's duties on a day, as "Body + Call", or "off" if there are none."""
    return " + ".join(sorted(names)) or "off"


def format_duty_on_day(day: date, duty: str) -> str:
    return f"{duty} on {format_day(day)}"


def format_assignments(assignments: Iterable[Assignment]) -> str:
    """List the duties with their days, in order, and only counts those beyond the fourteenth."""
    return format_list(
        (format_duty_on_day(day, duty) for day, duty, _ in sorted(assignments)), max_items=14
    )


def format_gains_and_losses(
    name: str, added: Iterable[Assignment], removed: Iterable[Assignment]
) -> str:
    """Format a trade for the person `name`, as "Ana gains Neuro on … and loses no duty."."""
    gained, lost = (
        format_assignments(a for a in assignments if a.name == name) or "no duty"
        for assignments in (added, removed)
    )
    return f"{name} gains {gained} and loses {lost}."


def format_part_hours(part: PartialShift) -> str:
    """Format the hours of part of a duty, as "until 01:00", "from 02:00" or both."""
    ends = {"from": part.since, "until": part.until}
    return " ".join(
        f"{preposition} {at:%H:%M}" for preposition, at in ends.items() if at is not None
    )


def format_handovers(parts: Iterable[PartialShift]) -> list[str]:
    """Format each duty's parts, as "Tue Jan 12 · Night: Fay until 01:00, Eli from 02:00"."""
    people = defaultdict(list)
    for part in parts:
        people[part.assignment[:2]].append(f"{part.assignment.name} {format_part_hours(part)}")
    return [
        f"{format_day(day)} · {duty}: {', '.join(descriptions)}"
        for (day, duty), descriptions in people.items()
    ]


def format_absence(absence: Absence) -> str:
    return (
        f"{absence.name} is out {format_days_and_hours(absence.first, absence.last, absence.hours)}"
    )


def format_phone_numbers(numbers: Mapping[str, str]) -> str:
    """Format `numbers`, keyed by name, as one line, which is empty if there are none."""
    return f"Phone: {', '.join(map(' '.join, numbers.items()))}" if numbers else ""


def format_pin(pin: Assignment) -> str:
    return f"{pin.name} is pinned to {format_duty_on_day(pin.day, pin.duty)}"


def format_duty_change(change: Change) -> str:
    return f"{format_duties(change.before)} → {format_duties(change.after)}"


def format_move(change: Change) -> str:
    """Format a move, as in "Mon Jan 11 · Ana Ruiz: Body → Neuro"."""
    return f"{format_day(change.day)} · {change.name}: {format_duty_change(change)}"


def format_open_position(day: date, duty: str, position_count: int) -> str:
    """Format an uncovered duty, with `position_count` if it is above 1."""
    return f"{format_day(day)} · {duty}" + (
        f" ({position_count} places)" if position_count > 1 else ""
    )


def format_gap(position: GapSummary) -> str:
    """Format a summary's open position, by its label if several duties could fill it."""
    return format_open_position(
        position.day, position.label or position.duty, position.position_count
    )
