"""Reads a person's messages from the outbox, for the desk."""

from datetime import timedelta

from sqlalchemy import func, select

from radshift.bot.notifications.desk import DeskChannel
from radshift.bot.slack.render import render_message
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.model.messages.routes import SLACK
from radshift.model.messages.serialization import decode_notice
from radshift.storage.tables import OutboxRow, PersonRow
from radshift.templates.html.desk.message_markup import DeskMessage

MAX_MESSAGE_AGE = timedelta(days=14)


def list_messages(uow: UnitOfWork, person: PersonRow, max_count: int) -> list[DeskMessage]:
    """Return the newest `max_count` messages to `person` or to everyone, as last revised."""
    session = uow.records.session
    originals = session.scalars(
        select(OutboxRow)
        .where(
            OutboxRow.department == uow.row.key,
            (OutboxRow.person_id == person.id) | OutboxRow.person_id.is_(None),
            # A message that an old release addressed to an unknown person has no `person_id`.
            OutboxRow.person_id.is_not(None) | (OutboxRow.channel_name == DeskChannel.name),
            OutboxRow.channel_name.in_((SLACK, DeskChannel.name)),
            OutboxRow.replaces_id.is_(None),
            OutboxRow.home_person_id.is_(None),
            OutboxRow.created_at >= uow.now - MAX_MESSAGE_AGE,
        )
        .order_by(OutboxRow.id.desc())
        .limit(max_count)
    ).all()
    latest_revision_ids = (
        select(func.max(OutboxRow.id))
        .where(OutboxRow.replaces_id.in_([row.id for row in originals]))
        .group_by(OutboxRow.replaces_id)
    )
    revisions = {
        row.replaces_id: row
        for row in uow.records.find_rows(OutboxRow, OutboxRow.id.in_(latest_revision_ids))
    }
    return [
        DeskMessage(
            original.id,
            original.created_at.astimezone(uow.zone),
            render_message(decode_notice(latest.kind, latest.payload)).blocks,
        )
        for original in originals
        for latest in [revisions.get(original.id, original)]
    ]
