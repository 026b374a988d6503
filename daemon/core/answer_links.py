"""Issues and validates the links by which a message is answered outside Slack."""

import secrets
from datetime import datetime, timedelta

from sqlalchemy import select
from sqlalchemy.orm import Session

from radshift.daemon.core.authentication import hash_token
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.model.messages.base import Notice
from radshift.model.messages.routes import Route
from radshift.model.messages.serialization import encode_notice
from radshift.storage.states import OutboxState
from radshift.storage.tables import AnswerLinkRow, OutboxRow

ANSWER_LINK_LIFETIME = timedelta(days=7)
TOKEN_BYTES = 18  # short, for an SMS


def issue_answer_token(uow: UnitOfWork, row: OutboxRow, expires_at: datetime | None = None) -> str:
    """Return a new token that lets its holder read and answer `row` as its recipient."""
    token = secrets.token_urlsafe(TOKEN_BYTES)
    link = AnswerLinkRow(token_hash=hash_token(token), message_id=row.id, person_id=row.person_id)
    link.expires_at = expires_at or uow.now + ANSWER_LINK_LIFETIME
    uow.records.add(link)
    return token


def issue_reply_token(uow: UnitOfWork, link: AnswerLinkRow, reply: Notice) -> str:
    """Store `reply` to an answer given through `link`, unsent. Return the token of its page."""
    original = uow.records.get_required(OutboxRow, link.message_id)
    row = OutboxRow(key=secrets.token_hex(16), state=OutboxState.SENT, created_at=uow.now)
    row.person_id, row.channel_name = original.person_id, original.channel_name
    row.address, (row.kind, row.payload) = original.address, encode_notice(reply)
    return issue_answer_token(uow, uow.records.add(row), link.expires_at)


def find_answer_link(session: Session, token: str) -> AnswerLinkRow | None:
    """Return the link that has `token`, in any department."""
    query = select(AnswerLinkRow).where(AnswerLinkRow.token_hash == hash_token(token))
    return session.scalar(query)


def is_answer_link_valid(uow: UnitOfWork, link: AnswerLinkRow) -> bool:
    """Return whether `link` is unexpired, and went to a current address of a current employee."""
    person, row = uow.people.by_id[link.person_id], uow.records.get(OutboxRow, link.message_id)
    if row is None or uow.now >= link.expires_at or uow.authorization.has_left(person):
        return False
    return Route(row.channel_name, row.address) in uow.router.list_routes(person)
