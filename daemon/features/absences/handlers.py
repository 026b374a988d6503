"""Commands that record, withdraw and end absences.

An absence is effective once it is stored, whatever the outcome of its repair.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta

from radshift.config.io import absence_text_parser
from radshift.config.io.token_values import EVENING, PARTS_OF_DAY
from radshift.daemon.core.feature import Handlers
from radshift.daemon.core.handlers import validate_day_range
from radshift.daemon.core.problem_loader import MAX_REPORT_DELAY, load_period_problems, to_absence
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.absences.effects import apply_absence
from radshift.daemon.features.proposals import lifecycle
from radshift.daemon.features.repairs.early_returns import list_regainable_assignments
from radshift.daemon.features.repairs.requests import request_gap_repairs
from radshift.model.analysis.absence_impact import find_missed_partial_shifts
from radshift.model.department.calendar import DAY, format_day
from radshift.model.department.formatting import format_list
from radshift.model.department.staff import Absence
from radshift.model.messages.absences import (
    AbsencePrompt,
    AbsenceRecorded,
    AbsencesEnded,
    CorrectReturn,
    EndAbsenceEarly,
    OpenAbsenceForm,
    ReportAbsence,
    ReturnToWork,
    WithdrawAbsences,
)
from radshift.model.messages.base import Answer, CommandRejectedError
from radshift.model.reporting.partial_shifts import PartialShift
from radshift.storage.tables import AbsenceRow, PersonRow, UnfinishedReportRow
from radshift.templates.formatting.phrases import format_duty_on_day, format_part_hours

# a report from before midnight can be fully withdrawn this long
SAME_NIGHT_WINDOW = timedelta(hours=6)
MISTAKE_TIMEOUT = timedelta(minutes=15)  # a report withdrawn sooner costs no working time


def open_absence_form(command: OpenAbsenceForm, uow: UnitOfWork, actor: PersonRow) -> Answer:
    return build_absence_prompt(uow, actor, actor, "")


def report_absence(command: ReportAbsence, uow: UnitOfWork, actor: PersonRow) -> Answer:
    person = uow.get_active_person(command.person or actor.id, "person")
    return record_absences(
        uow, actor, require_self_or_chief(actor, person), [get_reported_span(command)]
    )


def get_reported_span(command: ReportAbsence) -> absence_text_parser.Span:
    """Return the days and hours that were entered in the absence form."""
    hours = PARTS_OF_DAY.get(command.part)
    if command.since or command.until:
        hours = command.since or time(0), command.until or time(0)
    return absence_text_parser.Span(command.first, command.last or command.first, hours)


def withdraw_absences(command: WithdrawAbsences, uow: UnitOfWork, actor: PersonRow) -> Answer:
    """Withdraw absences: entirely on the day of their report, and later only from today on."""
    end_days_by_person: dict[PersonRow, dict[AbsenceRow, date]] = defaultdict(dict)
    for row in filter(
        None, (uow.records.get(AbsenceRow, absence_id) for absence_id in command.absences)
    ):
        person = require_self_or_chief(actor, uow.people.by_id[row.person_id])
        if row.withdrawn_at is None:
            # On a later day the button ends the absence; it does not deny the days already missed.
            end_days_by_person[person][row] = (
                date.min if _is_recent(uow, row.reported_at) else uow.today
            )
    if not end_days_by_person:
        raise CommandRejectedError("That absence has already been taken back.")
    returns = [
        result
        for person, end_days in end_days_by_person.items()
        for is_mistake in [all(uow.now - row.reported_at <= MISTAKE_TIMEOUT for row in end_days)]
        if (result := end_absences(uow, actor, person, end_days, is_mistake=is_mistake))
    ]
    if not returns:
        raise CommandRejectedError("That absence is already over.")
    return AbsencesEnded(returns)


def correct_return(command: CorrectReturn, uow: UnitOfWork, actor: PersonRow) -> Answer:
    """Count the time before a return as worked. After that day, only a chief may do so."""
    corrected = []
    for row in filter(
        None, (uow.records.get(AbsenceRow, absence_id) for absence_id in command.absences)
    ):
        person = require_self_or_chief(actor, uow.people.by_id[row.person_id])
        if row.returned_at is None:
            continue
        if not _is_recent(uow, row.returned_at) and actor.role != "chief":
            raise CommandRejectedError("That day is over, so only a chief can correct its hours.")
        for part in _find_missed_parts(uow, to_absence(uow, row)):
            day, duty, _ = part.assignment
            uow.records.add_event_revisions({(day, person.id, duty): 1})
            corrected.append(
                f"{person.name} worked {format_duty_on_day(day, duty)} {format_part_hours(part)}"
            )
        row.returned_at = None
    if not corrected:
        raise CommandRejectedError("That time already counts as worked.")
    uow.report_action(actor, format_list(corrected))
    return f"Corrected: {format_list(corrected)}."


def _is_recent(uow: UnitOfWork, instant: datetime) -> bool:
    """Return whether `instant` is on today's date, or less than `SAME_NIGHT_WINDOW` ago."""
    return instant.astimezone(uow.zone).date() == uow.today or uow.now - instant < SAME_NIGHT_WINDOW


def _find_missed_parts(uow: UnitOfWork, absence: Absence) -> list[PartialShift]:
    """Return the parts of published duties that were missed until `absence.returned`."""
    problems = load_period_problems(uow, absence.first - DAY, min(absence.last + DAY, uow.today))
    return [part for problem in problems for part in find_missed_partial_shifts(problem, absence)]


def report_return(command: EndAbsenceEarly, uow: UnitOfWork, actor: PersonRow) -> Answer:
    person = require_self_or_chief(actor, uow.get_active_person(command.person))
    return end_absences_on(uow, actor, person, uow.today) or "No absence is recorded for today."


def record_absences(
    uow: UnitOfWork, actor: PersonRow, person: PersonRow, spans: Sequence[absence_text_parser.Span]
) -> AbsenceRecorded:
    """Store an absence of `person` for each of `spans` that is new, and queue the repairs."""
    uow.records.delete(UnfinishedReportRow, UnfinishedReportRow.person_id == person.id)
    rows, new_absences = [], []
    for span in spans:
        validate_day_range(uow, span.first, span.last, earliest=uow.today - MAX_REPORT_DELAY)
        row = _find_covering_absence(uow, person, span)
        if row is None:
            row = AbsenceRow(person_id=person.id, reported_at=uow.now, **span._asdict())
            new_absences.append(to_absence(uow, uow.records.add(row)))
        rows.append(row)
    effects = {
        e.assignment: e for absence in new_absences for e in apply_absence(uow, actor, absence)
    }
    first, last = spans[0].first, max(span.last for span in spans)
    # A report for today that arrives after working hours may be meant for tomorrow.
    is_after_hours = last == uow.today and uow.local_now.time() >= EVENING[0]

    confirmation = AbsenceRecorded(
        absences=[to_absence(uow, row) for row in rows],
        absence_ids=[row.id for row in rows],
        effects=list(effects.values()),
        is_about_recipient=person is actor,
        is_new=bool(new_absences),
        has_unplanned_days=bool(uow.list_unpublished_spans(max(first, uow.today), last)),
        suggested_day=last + DAY if person is actor and is_after_hours else None,
    )
    if new_absences and person is not actor:
        uow.notifier.notify(person, replace(confirmation, is_about_recipient=True))
    return confirmation


def _find_covering_absence(
    uow: UnitOfWork, person: PersonRow, span: absence_text_parser.Span
) -> AbsenceRow | None:
    """Return a stored absence of `person` that covers all of `span`, if there is one."""
    for row in uow.records.list_absences(span.first, span.last):
        covers = row.first <= span.first and span.last <= row.last
        if covers and row.person_id == person.id and row.hours in (None, span.hours):
            return row
    return None


def end_absences_on(
    uow: UnitOfWork, actor: PersonRow, person: PersonRow, day: date
) -> AbsencesEnded | None:
    """End the absence of `person` that covers `day`, and those that directly follow it."""
    if day < uow.today:
        raise CommandRejectedError(
            f"{format_day(day)} is in the past. If you are back, type /sick back."
        )
    result = end_absences(
        uow, actor, person, dict.fromkeys(list_contiguous_absences(uow, person, day, day), day)
    )
    return AbsencesEnded([result]) if result else None


def list_contiguous_absences(
    uow: UnitOfWork, person: PersonRow, first: date, last: date
) -> list[AbsenceRow]:
    """Return the absences of `person` from `first` to `last`, and those that directly follow."""
    rows = []
    for row in sorted(uow.records.list_absences(first), key=lambda row: row.first):
        if row.person_id == person.id and row.first <= last:
            rows.append(row)
            last = max(last, row.last + DAY)
    return rows


def end_absences(
    uow: UnitOfWork,
    actor: PersonRow,
    person: PersonRow,
    end_days: Mapping[AbsenceRow, date],
    *,
    is_mistake: bool = False,
) -> ReturnToWork | None:
    """Withdraw each absence in `end_days` from its day on, and notify those affected.

    Unless `is_mistake`, the working time that has elapsed stays missed. Returns None if every
    absence is over by its day.
    """
    rows = [_withdraw_from_day(uow, row, day) for row, day in end_days.items() if row.last >= day]
    if not rows:
        return None
    for row in () if is_mistake else rows:
        row.returned_at = uow.now
    withdrawn = [to_absence(uow, row) for row in rows]
    first = min(absence.first for absence in withdrawn) - uow.overnight_margin
    last = max(absence.last for absence in withdrawn)
    remaining = [
        to_absence(uow, row)
        for absence in withdrawn
        for row in uow.records.list_absences(absence.first, absence.last)
        if row.person_id == person.id
    ]
    result = ReturnToWork(person.id, person.name, person is actor, withdrawn, remaining)
    message = f"{person.name} is {result.status}"
    uow.report_action(actor, message)
    lifecycle.refresh_after_availability_change(uow, first, last, message)
    result = result._replace(
        restorable_assignments=list_regainable_assignments(uow, person),
        missed_parts=[part for a in withdrawn if a.returned for part in _find_missed_parts(uow, a)],
        absence_ids=[row.id for row in rows],
    )
    if not result.restorable_assignments:
        request_gap_repairs(uow, first, last, f"{message}.")
    if person is not actor:
        uow.notifier.notify(person, AbsencesEnded([result._replace(is_about_recipient=True)]))
    return result


def _withdraw_from_day(uow: UnitOfWork, row: AbsenceRow, day: date) -> AbsenceRow:
    """Withdraw `row` from `day` on, splitting off earlier days. Return the withdrawn row."""
    if row.first < day:
        remainder = AbsenceRow(person_id=row.person_id, first=day, last=row.last, hours=row.hours)
        remainder.reported_at = row.reported_at
        row.last = day - DAY
        row = uow.records.add(remainder)
    row.withdrawn_at = uow.now
    return row


def require_self_or_chief(actor: PersonRow, person: PersonRow) -> PersonRow:
    """Return `person`, or reject the command unless `actor` is that person or a chief."""
    if person is not actor and actor.role != "chief":
        raise CommandRejectedError(
            "Only a chief can do that for someone else. Nothing has changed.", "person"
        )
    return person


def build_absence_prompt(
    uow: UnitOfWork, actor: PersonRow, person: PersonRow, notice: str
) -> AbsencePrompt:
    """Return the form for an absence of `person`, with `notice` above it."""
    colleagues = {row.id: row.name for row in uow.people.active if actor.role == "chief"}
    return AbsencePrompt(uow.today, colleagues, None if person is actor else person.id, notice)


HANDLERS = Handlers(
    commands=(open_absence_form, report_absence, withdraw_absences, correct_return, report_return)
)
