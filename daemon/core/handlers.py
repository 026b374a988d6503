"""Input checks and replies that the command handlers of all features share."""

from collections.abc import Callable
from datetime import date, timedelta

from radshift.daemon.core.jobs import QuestionJob
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.model.department.calendar import format_day
from radshift.model.messages.base import Account, CommandRejectedError
from radshift.storage.people import find_memberships
from radshift.storage.tables import PersonRow

ANSWER_PENDING_TEXT = "I am working that out. The answer will come as a direct message."
MAX_RANGE_LENGTH = timedelta(days=366)  # of a range of days that someone enters
MAX_LEAD_TIME = timedelta(days=2 * 366)

# The last step of a change that was computed in a read transaction. It runs under the write lock,
# and raises `CommandRejectedError` if what the change was computed from has changed.
Commit = Callable[[UnitOfWork, PersonRow], None]


def get_person_by_account(uow: UnitOfWork, account: Account) -> PersonRow:
    """Return the staff member who has the Slack `account`, or reject the command."""
    for row in find_memberships(uow.records.session, *account):
        if row.department == uow.row.key:
            return row
    raise CommandRejectedError(
        f"That person is not on the staff of {uow.row.name}, or their Slack account has another "
        "email than the staff table. Nothing has changed."
    )


def validate_day_range(
    uow: UnitOfWork, first: date, last: date | None, earliest: date | None = None
) -> tuple[date, date]:
    """Return `(first, last)`, or reject a range that is reversed, past, too long or too far off.

    `last` defaults to `first`, and `earliest` to today.
    """
    last = last or first
    if last < first:
        raise CommandRejectedError("The last day is before the first.", "last")
    if first < (earliest or uow.today):
        raise CommandRejectedError(
            f"{format_day(first)}, {first.year} is in the past. Nothing was recorded.", "first"
        )
    if last - first >= MAX_RANGE_LENGTH or last - uow.today > MAX_LEAD_TIME:
        raise CommandRejectedError(
            "That is more than a year long, or over two years ahead.", "last"
        )
    return first, last


def notify_question_failed(job: QuestionJob, uow: UnitOfWork) -> None:
    """Notify the person who asked that `job` has failed."""
    asker = uow.people.by_id[job.asker]
    uow.notifier.notify(
        asker, "I could not work that out, and nothing has changed. Please try again."
    )
