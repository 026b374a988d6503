"""Serves the outbox table to the relays that deliver its messages."""

from collections.abc import Collection, Sequence
from contextlib import suppress

from sqlalchemy import select

from radshift.bot.dispatch import Dispatcher
from radshift.bot.notifications.channel import Notification, Receipt
from radshift.bot.notifications.outbox import Outbox, PendingMessage
from radshift.daemon.core.answer_links import issue_answer_token
from radshift.daemon.core.factory import UnitOfWorkFactory
from radshift.daemon.features.escalation.actions import escalate_message
from radshift.daemon.features.reports.documents import build_attachment
from radshift.model.messages.base import Account, Attachment, Caller, CommandRejectedError, Notice
from radshift.model.messages.home import ShowHome
from radshift.model.messages.routes import DESK, SLACK
from radshift.model.messages.serialization import decode_notice
from radshift.storage.database import DatabaseUnavailableError
from radshift.storage.states import OutboxState
from radshift.storage.tables import OutboxRow, PersonRow


class StoredOutbox(Outbox):
    """The outbox in the database. Files and home pages are built when they are sent."""

    def __init__(self, uow_factory: UnitOfWorkFactory, dispatcher: Dispatcher) -> None:
        self._uow_factory = uow_factory
        self._database = uow_factory.database
        self._dispatcher = dispatcher

    def list_pending(self, channel_name: str | None = None) -> Sequence[PendingMessage]:
        """Return the pending messages of `channel_name`, or of all channels, oldest first."""
        query = select(
            OutboxRow.id,
            OutboxRow.address,
            OutboxRow.was_attempted,
            OutboxRow.replaces_id,
            OutboxRow.home_person_id.is_not(None),
        ).where(OutboxRow.state == OutboxState.WAITING)
        if channel_name:
            query = query.where(OutboxRow.channel_name == channel_name)
        with self._database.begin_read() as session:
            return [PendingMessage(*row) for row in session.execute(query.order_by(OutboxRow.id))]

    def begin_attempt(self, id: int) -> Notification | None:
        with self._database.begin_write() as session:
            row = session.get_one(OutboxRow, id)
            was_attempted, row.was_attempted = row.was_attempted, True
            payload = row.payload
            original = session.get(OutboxRow, row.replaces_id) if row.replaces_id else None
            revised_notice, answer_url = None, ""
            if row.channel_name not in (SLACK, DESK) and not row.replaces_id:
                # These channels can't revise a message, so they send its current version.
                uow = self._uow_factory.create_uow(session, row.department)
                revised_notice = uow.notifier.load_current_notice(row)
                if row.person_id:
                    answer_url = f"{uow.base_url}/desk/answer/{issue_answer_token(uow, row)}"
            home_owner = session.get(PersonRow, row.home_person_id) if row.home_person_id else None
        replaces = _get_receipt(original) if original else None
        if row.replaces_id and not replaces:
            return None
        notice = self._load_home(home_owner) if home_owner else decode_notice(row.kind, payload)
        if notice is None:
            return None
        return Notification(
            id,
            row.key,
            row.department,
            row.address,
            revised_notice or notice,
            files=self._build_files(row),
            replaces=replaces,
            is_home=home_owner is not None,
            was_attempted=was_attempted,
            age_seconds=max((self._uow_factory.clock() - row.created_at).total_seconds(), 0),
            is_urgent=row.escalation_id is not None,
            mentions=row.mentions,
            answer_url=answer_url,
        )

    def mark_sent(self, id: int, receipt: Receipt | None) -> None:
        with self._database.begin_write() as session:
            row = session.get_one(OutboxRow, id)
            row.state, row.error = OutboxState.SENT, None
            row.conversation_id, row.message_id = receipt or (None, None)

    def mark_blocked(self, id: int, reason: str) -> None:
        with self._database.begin_write() as session:
            session.get_one(OutboxRow, id).error = reason

    def mark_failed(self, id: int, reason: str) -> None:
        with self._database.begin_write() as session:
            row = session.get_one(OutboxRow, id)
            row.state, row.error = OutboxState.FAILED, reason

    def escalate_message(self, id: int) -> bool:
        with self._database.begin_write() as session:
            row = session.get_one(OutboxRow, id)
            return escalate_message(self._uow_factory.create_uow(session, row.department), row)

    def find_unserved_error(self, channel_names: Collection[str]) -> str | None:
        """Return a health error if messages wait for a channel that is not in `channel_names`."""
        query = (
            select(OutboxRow.channel_name)
            .distinct()
            .where(
                OutboxRow.state == OutboxState.WAITING, OutboxRow.channel_name.not_in(channel_names)
            )
        )
        with suppress(DatabaseUnavailableError), self._database.begin_read() as session:
            if names := sorted(session.scalars(query)):
                return f"messages wait for a channel that is not configured ({', '.join(names)})"
        return None

    def alert_chiefs(self, id: int, text: str) -> None:
        with self._database.begin_write() as session:
            row = session.get_one(OutboxRow, id)
            uow = self._uow_factory.create_uow(session, row.department)
            recipient = uow.people.by_id[row.person_id] if row.person_id else None
            uow.notifier.notify_chiefs(text, excluding=recipient)

    def _build_files(self, row: OutboxRow) -> list[Attachment]:
        if not row.attachment:
            return []
        with self._uow_factory.begin_read(row.department) as uow:
            return [build_attachment(uow, reference) for reference in row.attachment.split(",")]

    def _load_home(self, person: PersonRow) -> Notice | None:
        """Return the home page of `person`, or None if they are no longer on any staff."""
        caller = Caller(Account(person.slack_id or "-", person.email))
        try:
            return self._dispatcher.dispatch_command(caller, ShowHome())
        except CommandRejectedError:
            return None


def _get_receipt(row: OutboxRow) -> Receipt | None:
    if row.conversation_id and row.message_id:
        return Receipt(row.conversation_id, row.message_id)
    return None
