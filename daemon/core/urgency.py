"""Decides what is urgent, and whom to involve when an urgent message is not received."""

from datetime import datetime, timedelta

from radshift.daemon.core.problem_loader import list_on_duty
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.model.messages.summary import ProposalSummary
from radshift.storage.tables import PersonRow

CALLER_TIMEOUT = timedelta(hours=1)  # after a sick call, until its caller is no longer asked
MAX_MENTION_COUNT = 10


def is_urgent(uow: UnitOfWork, duty_start: datetime) -> bool:
    """Return whether a duty that starts at `duty_start` is under way or near."""
    return duty_start - uow.now <= timedelta(hours=uow.settings.approval.urgent_hours)


def list_callers(uow: UnitOfWork, summary: ProposalSummary) -> list[PersonRow]:
    """Return the people whose absence `summary` covers, and who have only just reported it."""
    absent_names = {absence.name for absence in summary.out}
    ids = {
        row.person_id
        for row in uow.records.list_absences(summary.start, summary.end)
        if uow.now - row.reported_at <= CALLER_TIMEOUT
    }
    return [uow.people.by_id[id] for id in sorted(ids) if uow.people.names[id] in absent_names]


def list_people_to_mention(uow: UnitOfWork) -> list[PersonRow]:
    """Return whom a last-resort post alerts: the present staff on duty now, or else any."""
    running = [status.now for status in list_on_duty(uow, uow.now) if status.now]
    on_duty = {interval.name for duty in running for interval in duty.work_intervals}
    present = uow.authorization.list_present("")
    return ([person for person in present if person.name in on_duty] or present)[:MAX_MENTION_COUNT]
