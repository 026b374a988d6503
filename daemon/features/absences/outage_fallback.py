"""The texts sent to chiefs directly, bypassing the outbox, while the database is unwritable."""

from datetime import timedelta

from radshift.daemon.core.handlers import get_person_by_account
from radshift.daemon.core.problem_loader import to_absence
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.absences.handlers import get_reported_span, require_self_or_chief
from radshift.daemon.features.absences.text_commands import parse_absence_text
from radshift.model.department.formatting import format_days_and_hours, format_list
from radshift.model.messages.absences import ReportAbsence, ReportAbsenceText
from radshift.model.messages.base import Command
from radshift.storage.tables import PersonRow
from radshift.templates.formatting import phrases

RECENT_REPORT_WINDOW = timedelta(days=1)
OUTAGE_HINT = "Please arrange cover by phone, and have IT run radshift doctor."


def format_unsaved_sick_call(
    uow: UnitOfWork, actor: PersonRow, command: Command, reason: str
) -> str | None:
    """Return the text for a sick call that was not stored, or None for any other `command`.

    Raises `CommandRejectedError` if `actor` may not report for that person.
    """
    if isinstance(command, ReportAbsenceText):
        person = get_person_by_account(uow, command.about) if command.about else actor
        parsed = parse_absence_text(uow, person, command.text)
        if parsed.is_help or parsed.is_return:
            return None
        spans = parsed.spans if parsed.is_certain else ()
    elif isinstance(command, ReportAbsence):
        person = uow.get_active_person(command.person or actor.id)
        spans = (get_reported_span(command),)
    else:
        return None
    require_self_or_chief(actor, person)
    days = format_list(format_days_and_hours(*span) for span in spans)
    predicate = f"is out {days}" if days else "tried to report an absence"
    return (
        f"{person.name} {predicate}. That could not be saved ({reason}), "
        f"so no repair follows. {OUTAGE_HINT}"
    )


def format_outage_notice(uow: UnitOfWork, reason: str) -> str:
    """Return the text that says queued work is blocked by `reason`, with the recent absences."""
    recent_rows = [
        row
        for row in uow.records.list_absences(uow.today)
        if row.reported_at > uow.now - RECENT_REPORT_WINDOW
    ]
    absences_text = "".join(
        f" {phrases.format_absence(to_absence(uow, row))}." for row in recent_rows
    )
    error_text = f"I can't save anything ({reason}), so repairs and messages wait."
    return f"{uow.row.name}: {error_text}{absences_text} {OUTAGE_HINT}"
