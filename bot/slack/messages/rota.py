"""Slack messages for queries on the published schedule, the Home tab and help."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, datetime

from radshift.bot.slack.blocks import (
    Block,
    Button,
    Message,
    MessagePart,
    build_footnote,
    build_links,
    build_list,
    build_message,
    build_optional_link,
    build_section,
)
from radshift.bot.slack.messages.absences import SICK_HELP_LINES
from radshift.bot.slack.messages.base import Renderers
from radshift.bot.slack.messages.leave import build_pending_leave_row, build_withdraw_button
from radshift.bot.slack.messages.repairs import build_unconfirmed_list
from radshift.model.department.calendar import format_day, format_day_range
from radshift.model.department.duty import Duty
from radshift.model.department.formatting import format_days_and_hours
from radshift.model.messages.absences import EndAbsenceEarly, OpenAbsenceForm, WithdrawAbsences
from radshift.model.messages.access import ShowLinks
from radshift.model.messages.base import encode_duty_day
from radshift.model.messages.home import ChiefOverview, Home, PendingDecisions
from radshift.model.messages.leave import OpenEndLeaveForm, OpenLeaveForm
from radshift.model.messages.locums import OpenLocumForm
from radshift.model.messages.open_shifts import OfferShift, WithdrawOffer
from radshift.model.messages.planning import OpenEditForm, OpenPlanForm, UndoLastChange
from radshift.model.messages.proposals import ShowProposal
from radshift.model.messages.repairs import ConfirmMove, FillGaps
from radshift.model.messages.rota import (
    AssignmentView,
    DepartmentDay,
    DepartmentDays,
    DutyStaffing,
    OnNow,
    PersonDay,
    PersonWeek,
    ShowDay,
    Usage,
)
from radshift.model.messages.scanners import OpenClosureForm, WithdrawClosure
from radshift.model.messages.shift_requests import OpenPreferencesForm, OpenShiftRequestForm
from radshift.model.messages.swaps import AcceptSwap, OpenSwapForm, WithdrawSwap
from radshift.model.problem.work_timeline import WorkInterval
from radshift.model.reporting.on_duty import StaffedDuty
from radshift.templates.formatting import phrases
from radshift.templates.formatting.sentences import format_unplanned

MAX_DAYS_TEXT_LENGTH = 7000  # characters for all the days of one message
STAFF_HELP_LINES = (
    "/rota: your week",
    "/rota now, /rota now neuro: who is on, and who is next",
    "/rota today, /rota thu, /rota week: who is where",
    "/rota @someone: their week",
    "/rota swap, leave, wish, preferences: each opens a form",
    "/rota desk: sign in to the desk, in your browser",
    "/rota links: calendars, tallies and the schedule's page",
    "/rota excel: the schedule as a workbook",
)
CHIEF_HELP_LINES = (
    "/sick @someone tomorrow: report for someone else",
    "/rota pending: what waits for a decision, and the gaps",
    "/rota plan: plan the next period now; /rota plans: choose the period and how many plans",
    "/rota edit: assign, unassign or pin; /rota undo",
    "/rota down: a scanner is down",
    "Send me a table or an edited schedule, and I will say what it would change",
)


def _render_usage(usage: Usage) -> Message:
    return build_message(
        "I don't know that one." if usage.is_unknown_command else None,
        build_list("If you are out", SICK_HELP_LINES),
        build_list("The schedule", STAFF_HELP_LINES),
        build_list("For chiefs", CHIEF_HELP_LINES) if usage.is_chief else None,
        "My Home tab has buttons for all of this.",
    )


def _render_person_week(week: PersonWeek) -> Message:
    title = "Your week" if week.is_about_recipient else f"{week.name}'s week"
    lines = (
        f"{format_day(day)}: {_format_person_day(person_day)}"
        for day, person_day in week.days.items()
    )
    return build_message(
        build_list(title, lines, max_length=2900),
        build_optional_link("Open the schedule", week.url),
    )


def _render_department_days(rota: DepartmentDays) -> Message:
    max_length = min(2900, MAX_DAYS_TEXT_LENGTH // len(rota.days))
    days = (
        _build_daily_staffing(day, published, max_length) for day, published in rota.days.items()
    )
    return build_message(*days, build_optional_link("Open the schedule", rota.url))


def _format_person_day(day: PersonDay | None) -> str:
    if day is None:
        return "not published yet"
    if not day.entries:
        free_text = "not planned yet" if day.is_partial else "off"
        return "out" if day.is_out else "leave" if day.on_leave else free_text
    duties = phrases.format_duties(
        entry.assignment.duty + _format_assignment_note(entry) for entry in day.entries
    )
    if day.is_partial and not day.is_out:
        return f"{duties} (other duties are not planned yet)"
    if day.is_out and all(entry.reported_out for entry in day.entries):
        return f"out, after {duties}"
    return f"{duties}, and out for part of the day" if day.is_out else duties


def _build_daily_staffing(day: date, published: DepartmentDay | None, max_length: int) -> Block:
    """Lists uncovered duties first, so that a list that is cut short still shows them."""
    title = format_day(day)
    if published is None:
        return build_section("Not published yet.", title=title)
    lines = [f"Out: {', '.join(published.absent_names)}"] if published.absent_names else []
    lines += map(
        _format_staffing,
        sorted(
            published.staffings, key=lambda staffing: all(gap.is_droppable for gap in staffing.gaps)
        ),
    )
    lines += [format_unplanned(published.unplanned_duties)] if published.unplanned_duties else []
    return build_list(title, lines, max_length=max_length) or build_section(
        "No duties.", title=title
    )


def _format_staffing(staffing: DutyStaffing) -> str:
    labels = [entry.assignment.name + _format_assignment_note(entry) for entry in staffing.entries]
    labels += [
        f"{g.position_count} dropped"
        if g.is_droppable
        else f"{g.position_count} UNCOVERED" + (f" ({g.rule})" if g.rule else "")
        for g in staffing.gaps
    ]
    return f"{staffing.duty}: {', '.join(labels)}"


def _format_assignment_note(entry: AssignmentView) -> str:
    hours = f" ({', '.join(map(phrases.format_part_hours, entry.parts))})" if entry.parts else ""
    if entry.on_leave:
        return f"{hours} (but on leave)"
    return hours or (" (reported out)" if entry.reported_out else "")


MAX_DUTY_COUNT = 8
MAX_ROW_COUNT = 8  # in each list; two departments' tabs must fit into Slack's hundred blocks


def _render_home(home: Home) -> Message:
    duties = (f"{format_day(day)}: {duty}" for day, duty, _ in home.duties[:MAX_DUTY_COUNT])
    return build_message(
        Button("I am out", OpenAbsenceForm(), "danger"),
        Button("Swap or give away", OpenSwapForm()),
        Button("Ask for leave", OpenLeaveForm()),
        Button("Make a wish", OpenShiftRequestForm()),
        Button("My preferences", OpenPreferencesForm()),
        Button("Who is where", ShowDay()),
        Button("Calendars and tallies", ShowLinks()),
        build_list("My next duties", duties)
        or build_section("None is published.", title="My next duties"),
        *_build_titled_rows("My open requests", list(_build_open_request_rows(home))),
        build_section(home.workload_text, title="My tallies, over the past year")
        if home.workload_text
        else None,
        *(_render_pending_decisions(home.pending).blocks if home.pending else ()),
    )


def _render_pending_decisions(pending: PendingDecisions) -> Message:
    rows = [
        build_section(summary.title, button=Button("Show it", ShowProposal(proposal=id), "primary"))
        for id, summary in pending.proposals.items()
    ]
    rows += map(build_pending_leave_row, pending.leave)
    empty_text = "Nothing." if pending.overview else "Nothing has come to the deputies."
    return build_message(
        *_build_titled_rows("Waiting for a decision", rows, empty_text),
        *(_build_chief_overview(pending.overview) if pending.overview else ()),
    )


def _build_open_request_rows(home: Home) -> Iterator[Block]:
    for move in home.moves:
        text = f"Your {format_day_range(move.first, move.last)} has changed."
        yield build_section(text, button=Button("Got it", ConfirmMove(move=move.id)))
    for id, absence in home.absences.items():
        button = Button("Take it back", WithdrawAbsences(absences=(id,)))
        if absence.first < home.today:
            button = Button("I am back", EndAbsenceEarly(person=home.person_id))
        when = format_days_and_hours(absence.first, absence.last, absence.hours)
        yield build_section(f"Out {when}", button=button)
    for swap in home.swaps:
        if swap.colleague == home.name and not swap.is_accepted:
            button = Button("Accept", AcceptSwap(swap=swap.id), "primary")
            yield build_section(swap.terms, button=button)
        else:
            text = f"{swap.terms} It is {'accepted' if swap.is_accepted else 'asked'}."
            yield build_section(text, button=Button("Withdraw", WithdrawSwap(swap=swap.id)))
    for request in home.requests:
        state = " (granted)" if request.is_granted else " (asked)"
        text = f"You have {request.text}{state if request.kind == 'leave' else ''}"
        yield build_section(text, button=build_withdraw_button(request))


def _build_chief_overview(overview: ChiefOverview) -> Iterator[MessagePart]:
    yield from _build_titled_rows(
        "Gaps, today and in the days ahead", list(_build_gap_rows(overview)), "None."
    )
    if overview.gaps:
        yield Button("Fill the gaps", FillGaps(day=overview.first, last=overview.last))
        if overview.locums:
            yield Button("Book a locum", OpenLocumForm())
    yield build_unconfirmed_list(overview.moves)
    closures = [
        build_section(
            closure.text,
            button=Button("It runs again", WithdrawClosure(closure=closure.id)),
        )
        for closure in overview.closures
    ]
    pins = [
        build_section(f"{pin.name} has {pin.text}", button=build_withdraw_button(pin))
        for pin in overview.pins
    ]
    yield from _build_titled_rows("Set by a chief", closures + pins)
    yield Button("Plan", OpenPlanForm())
    yield Button("Edit the schedule", OpenEditForm())
    yield Button("Revoke or shorten leave", OpenEndLeaveForm())
    yield Button("Undo the last change", UndoLastChange())
    if overview.has_scanners:
        yield Button("Scanner down", OpenClosureForm())


def _build_gap_rows(overview: ChiefOverview) -> Iterator[Block]:
    for gap in overview.gaps:
        button = Button("Offer it", OfferShift(gap=encode_duty_day(gap.day, gap.duty)))
        if offer := overview.offers.get((gap.day, gap.duty)):
            button = Button("Withdraw the offer", WithdrawOffer(offer=offer))
        yield build_section(
            phrases.format_open_position(gap.day, gap.label, gap.position_count), button=button
        )


def _build_titled_rows(
    title: str, rows: Sequence[Block], empty_text: str = ""
) -> Iterator[MessagePart]:
    """Yield `title` and the first `rows`. Without rows, yield `empty_text` or else nothing."""
    if rows or empty_text:
        yield build_section("" if rows else empty_text, title=title)
    yield from rows[:MAX_ROW_COUNT]
    if len(rows) > MAX_ROW_COUNT:
        yield build_footnote(f"…and {len(rows) - MAX_ROW_COUNT} more")


def _render_on_now(rota: OnNow) -> Message:
    """List uncovered duties first and then the soonest, so that a truncated list shows them."""
    now = rota.at
    running = [
        (entry.duty, _end_gaps_at_handover(entry.now, entry.next), entry.backups)
        for entry in rota.duties
        if entry.now
    ]
    coming = [(entry.duty, entry.next) for entry in rota.duties if entry.next]
    running.sort(key=lambda entry: not entry[1].open_position_count)
    coming.sort(
        key=lambda entry: min(
            [s.start for s in entry[1].work_intervals] or [entry[1].interval.start]
        )
    )
    title = f"On now, {format_day(now.date())} {now:%H:%M}"
    running_lines = (
        _format_shift(duty, shift, now, "until") + _format_backups(backups)
        for duty, shift, backups in running
    )
    return build_message(
        build_list(title, running_lines, max_length=2900)
        or build_section("No published duty is running.", title=title),
        build_list(
            "Next", (_format_shift(*entry, now, "from") for entry in coming), max_length=2900
        ),
        build_links({"Open the schedule": rota.url}),
    )


def _end_gaps_at_handover(current: StaffedDuty, following: StaffedDuty | None) -> StaffedDuty:
    """End the open positions of `current` when the substitutes arrive, if all have one."""
    coming = following.work_intervals if following and following.day == current.day else ()
    if not 0 < current.open_position_count <= len(coming):
        return current
    return current._replace(
        interval=current.interval._replace(end=max(entry.start for entry in coming))
    )


def _format_backups(segments: Sequence[WorkInterval]) -> str:
    return f". Backup: {', then '.join(segment.name for segment in segments)}" if segments else ""


def _format_shift(duty: Duty, shift: StaffedDuty, now: datetime, preposition: str) -> str:
    """Format `shift` as "Night: Fay Wong until 07:00". `preposition` is "until" or "from"."""
    names_by_time: dict[datetime, list[str]] = defaultdict(list)
    for segment in shift.work_intervals:
        names_by_time[segment.end if preposition == "until" else segment.start].append(segment.name)
    if shift.open_position_count:
        start, end = shift.interval
        names_by_time[end if preposition == "until" else start].append(
            f"{shift.open_position_count} UNCOVERED"
        )

    def format_instant(instant: datetime) -> str:
        if duty.start is None:
            return "today" if shift.day == now.date() else f"on {format_day(shift.day)}"
        local_time = instant.astimezone(now.tzinfo)
        day_text = "" if local_time.date() == now.date() else f"{format_day(local_time.date())} "
        return f"{preposition} {day_text}{local_time:%H:%M}"

    people = (
        f"{', '.join(names)} {format_instant(instant)}"
        for instant, names in sorted(names_by_time.items())
    )
    return f"{duty.name}: {'; '.join(people)}"


RENDERERS: Renderers = {
    Home: _render_home,
    PendingDecisions: _render_pending_decisions,
    OnNow: _render_on_now,
    Usage: _render_usage,
    PersonWeek: _render_person_week,
    DepartmentDays: _render_department_days,
}
