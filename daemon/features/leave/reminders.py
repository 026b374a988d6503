"""Reminds approvers of undecided leave."""

from collections import defaultdict
from datetime import time, timedelta

from radshift.daemon.core.staff_requests import build_request_view
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.leave.approvers import get_escalation_key, list_leave_recipients
from radshift.daemon.features.leave.queries import list_undecided_leave
from radshift.daemon.features.proposals.proposal_mapper import get_topic
from radshift.model.messages.leave import LeaveReminder, StaffRequestView
from radshift.storage.tables import PersonRow

LEAVE_REMINDER_TIME = time(8)
LEAVE_REMINDER_HORIZON = timedelta(days=14)


def send_leave_reminders(uow: UnitOfWork) -> None:
    """Each morning, remind approvers of undecided leave that is near. The second escalates it."""
    if uow.local_now.time() < LEAVE_REMINDER_TIME or not uow.records.claim_idempotency_key(
        f"leave {uow.today}"
    ):
        return
    upcoming = list_undecided_leave(uow, uow.today, uow.today + LEAVE_REMINDER_HORIZON)
    requests_by_approver: dict[PersonRow, list[StaffRequestView]] = defaultdict(list)
    for row in sorted(upcoming, key=lambda row: row.first):
        if not uow.records.claim_idempotency_key(f"chased {get_topic(row)} {row.first}"):
            uow.records.claim_idempotency_key(get_escalation_key(row))
        for person in list_leave_recipients(uow, row):
            requests_by_approver[person].append(build_request_view(uow, row))
    for person, requests in requests_by_approver.items():
        uow.notifier.notify(person, LeaveReminder(requests))
