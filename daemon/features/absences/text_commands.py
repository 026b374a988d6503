"""Handles the text after /sick. Only an unambiguous text is recorded.

Any other opens the form, prefilled with the best guess. If that is not submitted, the chiefs are
notified.
"""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, time, timedelta
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from radshift.config.io.absence_text_parser import ParsedSickCall, Span, parse_sick_call
from radshift.daemon.core.feature import Handlers
from radshift.daemon.core.handlers import get_person_by_account
from radshift.daemon.core.problem_loader import load_period_problems
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.absences import handlers
from radshift.model.department.calendar import DAY
from radshift.model.department.staff import Absence
from radshift.model.messages.absences import (
    AlternativeInterpretation,
    AmbiguousAbsenceRecorded,
    CorrectAbsence,
    ReportAbsenceText,
    ReportUnfinished,
    SickHelp,
)
from radshift.model.messages.base import Answer
from radshift.storage.tables import AbsenceRow, PersonRow, UnfinishedReportRow

NIGHT_END_TIME = time(4)  # until then, "tomorrow" may mean the coming morning
FORM_TIMEOUT = timedelta(minutes=5)
AMBIGUOUS_TEXT = (
    "I could not read that for certain, so nothing is recorded yet. Please check the days."
)
NOT_ABSENT_TEXT = "No absence is recorded for then. To report one, give its days."


def report_absence_by_text(command: ReportAbsenceText, uow: UnitOfWork, actor: PersonRow) -> Answer:
    person = handlers.require_self_or_chief(
        actor, get_person_by_account(uow, command.about) if command.about else actor
    )
    parsed = parse_absence_text(uow, person, command.text)
    if parsed.is_help:
        return SickHelp()
    if parsed.is_return:
        day = parsed.spans[0].first
        if not parsed.is_certain:
            return handlers.build_absence_prompt(uow, actor, person, AMBIGUOUS_TEXT)
        if ended := handlers.end_absences_on(uow, actor, person, day):
            return ended
        if day <= uow.today:
            return handlers.build_absence_prompt(uow, actor, person, NOT_ABSENT_TEXT)
        return _open_prefilled_form(uow, actor, person, Span(uow.today, day - DAY), NOT_ABSENT_TEXT)
    if not parsed.is_certain:
        return _open_prefilled_form(uow, actor, person, parsed.spans[0], AMBIGUOUS_TEXT)
    sender_day = _get_sender_day(uow, command.zone)
    alternative_spans = (
        parse_absence_text(uow, person, command.text, sender_day).spans
        if sender_day
        else parsed.spans
    )
    return _record_ambiguous_text(uow, actor, person, parsed.spans, alternative_spans)


def correct_absence(command: CorrectAbsence, uow: UnitOfWork, actor: PersonRow) -> Answer:
    """Replace the recorded interpretation of an ambiguous text by the other one."""
    person = handlers.require_self_or_chief(actor, uow.get_active_person(command.person))
    rows = (uow.records.get(AbsenceRow, absence_id) for absence_id in command.absences)
    replaced_rows = [
        row for row in rows if row and row.person_id == person.id and not row.withdrawn_at
    ]
    handlers.end_absences(uow, actor, person, dict.fromkeys(replaced_rows, date.min))
    return handlers.record_absences(uow, actor, person, [Span(*span) for span in command.spans])


def parse_absence_text(
    uow: UnitOfWork, person: PersonRow, text: str, day: date | None = None
) -> ParsedSickCall:
    """Parse the /sick `text` of `person` as of now, or as of the start of `day`."""
    current_absences = handlers.list_contiguous_absences(uow, person, uow.today - DAY, uow.today)
    out_until = max((row.last for row in current_absences), default=None)
    now = time(0) if day else uow.local_now.time()
    return parse_sick_call(
        text, day or uow.today, now=now, out_until=out_until, day_first=uow.is_day_first
    )


def send_unfinished_report_reminders(uow: UnitOfWork) -> None:
    """Notify the chiefs and the sender of each absence form that has timed out."""
    is_due = UnfinishedReportRow.opened_at <= uow.now - FORM_TIMEOUT
    for row in uow.records.find_rows(UnfinishedReportRow, is_due):
        person, sender = uow.people.by_id[row.person_id], uow.people.by_id[row.sender_id]
        guess = Absence(person.name, row.first, row.last, row.hours)
        notice = ReportUnfinished(
            person.id, guess, row.opened_at.astimezone(uow.zone), is_about_recipient=False
        )
        uow.notifier.notify(sender, replace(notice, is_about_recipient=sender is person))
        uow.notifier.notify_chiefs(notice, excluding=sender)
        uow.records.delete(UnfinishedReportRow, UnfinishedReportRow.id == row.id)


def _open_prefilled_form(
    uow: UnitOfWork, actor: PersonRow, person: PersonRow, guess: Span, notice: str
) -> Answer:
    """Return the absence form prefilled with `guess`, and store that a report was started."""
    if not uow.records.find_rows(UnfinishedReportRow, UnfinishedReportRow.person_id == person.id):
        person_ids = {"person_id": person.id, "sender_id": actor.id}
        uow.records.add(UnfinishedReportRow(opened_at=uow.now, **person_ids, **guess._asdict()))
    guessed = Absence(person.name, *guess)
    return replace(handlers.build_absence_prompt(uow, actor, person, notice), guess=guessed)


def _record_ambiguous_text(
    uow: UnitOfWork,
    actor: PersonRow,
    person: PersonRow,
    spans: Sequence[Span],
    alternative_spans: Sequence[Span],
) -> Answer:
    """Record `spans`, and offer `alternative_spans`: the same text by the sender's date."""
    if alternative_spans == spans:
        return handlers.record_absences(uow, actor, person, spans)
    literal, offered = (
        _build_interpretation(uow, person, spans),
        _build_interpretation(uow, person, alternative_spans),
    )
    if alternative_spans[-1].last < uow.today:
        if set(offered.duties) <= set(literal.duties):
            return handlers.record_absences(uow, actor, person, spans)
        spans, offered = (
            alternative_spans,
            literal,
        )  # "tonight", from someone in the middle of that night
    existing_ids = {row.id for row in uow.records.list_absences(spans[0].first)}
    recorded = handlers.record_absences(uow, actor, person, spans)
    return AmbiguousAbsenceRecorded(
        person.id,
        recorded,
        [absence_id for absence_id in recorded.absence_ids if absence_id not in existing_ids],
        offered,
    )


def _build_interpretation(
    uow: UnitOfWork, person: PersonRow, spans: Sequence[Span]
) -> AlternativeInterpretation:
    absences = tuple(Absence(person.name, *span) for span in spans)
    problems = load_period_problems(uow, spans[0].first - DAY, spans[-1].last + DAY)
    return AlternativeInterpretation(
        absences, sorted(d for p in problems for d in replace(p, absences=absences).vacated)
    )


def _get_sender_day(uow: UnitOfWork, zone: str | None) -> date | None:
    """Return the date that the sender may mean by "today", if it is not the department's."""
    try:
        sender_day = uow.now.astimezone(ZoneInfo(zone)).date() if zone else uow.today
    except (ZoneInfoNotFoundError, ValueError):
        sender_day = uow.today
    if sender_day != uow.today:
        return sender_day
    return uow.today - DAY if uow.local_now.time() < NIGHT_END_TIME else None


HANDLERS = Handlers(commands=(report_absence_by_text, correct_absence))
