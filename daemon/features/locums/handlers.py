"""Books a locum in one step: the chief's booking is published without a further approval."""

from datetime import date, timedelta

from radshift.daemon.core.feature import Handlers
from radshift.daemon.core.handlers import validate_day_range
from radshift.daemon.core.problem_loader import (
    load_isolated_problem,
    load_period_problem,
    load_span_problem,
)
from radshift.daemon.core.proposal_specs import EditSpec
from radshift.daemon.core.spans import get_span
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.proposals import lifecycle
from radshift.daemon.features.proposals.open_trades import list_open_gaps
from radshift.daemon.features.proposals.publication import add_pin
from radshift.model.department.calendar import format_day, list_days
from radshift.model.department.formatting import format_list
from radshift.model.messages.base import Answer, CommandRejectedError, decode_duty_day
from radshift.model.messages.locums import BookLocum, LocumPrompt, OpenLocumForm
from radshift.model.rules.kinds.never import find_external_staff
from radshift.model.schedule import Assignment
from radshift.model.score import Gap
from radshift.storage.tables import PersonRow

FORM_HORIZON = timedelta(days=31)  # within which the form lists open positions


def list_locums(uow: UnitOfWork) -> dict[int, str]:
    """Return the names of the department's outside help, by person id."""
    names = find_external_staff(uow.config.department)
    return {person.id: person.name for person in uow.people.active if person.name in names}


def open_locum_form(command: OpenLocumForm, uow: UnitOfWork, actor: PersonRow) -> Answer:
    if not (locums := list_locums(uow)):
        raise CommandRejectedError("This department has no outside help in its staff table.")
    first = uow.first_mutable_day
    if command.gap:
        first = max(first, decode_duty_day(command.gap, uow.config.department.duties_by_name)[0])
    if not (gaps := _list_gaps(uow, first, first + FORM_HORIZON)):
        raise CommandRejectedError("No position is open in the next month.")
    return LocumPrompt(locums, gaps, command.gap)


def book_locum(command: BookLocum, uow: UnitOfWork, actor: PersonRow) -> Answer:
    """Assign the locum where the duty is open, and pin them on the days not yet published."""
    if (name := list_locums(uow).get(command.person)) is None:
        raise CommandRejectedError("That person is not outside help.", "person")
    first, duty = decode_duty_day(command.gap, uow.config.department.duties_by_name)
    first, last = validate_day_range(uow, first, command.last, earliest=uow.first_mutable_day)
    open_days = {gap.day for gap in _list_gaps(uow, first, last) if gap.duty == duty}
    if not open_days:
        raise CommandRejectedError(f"{duty} is no longer open on those days.", "gap")
    bookings = [Assignment(day, duty, name) for day in sorted(open_days)]
    later_bookings = [
        Assignment(day, duty, name) for day in _list_unplanned_days(uow, duty, first, last)
    ]
    problem = load_isolated_problem(uow, first, last, None)
    for booking in (*bookings, *later_bookings):
        if not problem.department.is_qualified(name, booking.day, duty):
            raise CommandRejectedError(f"{name} is not qualified for {duty}.", "person")
        if problem.time_off.is_barred(name, booking.day, duty):
            raise CommandRejectedError(f"{name} is away on {format_day(booking.day)}.", "person")
        add_pin(uow, booking)

    days = format_list(format_day(booking.day) for booking in (*bookings, *later_bookings))
    message = f"{name} is booked for {duty} on {days}"
    _publish_bookings(uow, actor, bookings, f"{message}.")
    if later_bookings:
        lifecycle.regenerate_pending(uow, later_bookings[0].day, last, message)
    return f"{message}."


def _publish_bookings(
    uow: UnitOfWork, actor: PersonRow, bookings: list[Assignment], reason: str
) -> None:
    """Publish `bookings` as approved by `actor`, or reject them if they violate a hard rule."""
    start, end = get_span(uow, [booking.day for booking in bookings])
    problem, positions = load_span_problem(uow, start, end), {booking[:2] for booking in bookings}
    # An assignee who is on leave or has left stays in the schedule until someone replaces them.
    replaced = sorted(assignment for assignment in problem.stale if assignment[:2] in positions)
    spec = EditSpec(
        start=start,
        end=end,
        reason=reason,
        author=actor.id,
        add=tuple(bookings),
        remove=tuple(replaced),
    )
    candidate = lifecycle.build_manual_candidate(uow, spec)
    if broken := candidate.summary.broken:
        raise CommandRejectedError(f"That would violate a hard rule: {broken[0]}", "person")
    lifecycle.apply_approval(uow, lifecycle.store_proposal(uow, spec, candidate), actor)


def _list_gaps(uow: UnitOfWork, first: date, last: date) -> list[Gap]:
    """Return the open positions of single duties from `first` to `last`."""
    return [
        gap
        for period in uow.records.list_periods(first, last)
        for gap in list_open_gaps(load_period_problem(uow, period))
        if first <= gap.day <= last and gap.duty in uow.config.department.duties_by_name
    ]


def _list_unplanned_days(uow: UnitOfWork, duty: str, first: date, last: date) -> list[date]:
    """Return the days from `first` to `last` on which `duty` runs, and that have no schedule."""
    requirements = load_isolated_problem(uow, first, last, None).coverage.requirements[duty]
    return [
        day
        for day in list_days(first, last)
        if day in requirements and requirements[day].min_count and not uow.records.find_period(day)
    ]


HANDLERS = Handlers(commands=(open_locum_form, book_locum))
