"""Looks up and validates the tokens of sign-in links and desk sessions."""

import hashlib

from sqlalchemy import select
from sqlalchemy.orm import Session

from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.storage.tables import PersonRow, SessionRow


def find_session(session: Session, token: str) -> SessionRow | None:
    """Return the sign-in link or session that has `token`, in any department."""
    return session.scalar(select(SessionRow).where(SessionRow.token_hash == hash_token(token)))


def is_session_valid(uow: UnitOfWork, row: SessionRow) -> bool:
    """Return whether the link or session `row` is unexpired and its owner is still employed."""
    return uow.now < row.expires_at and not uow.authorization.has_left(
        uow.records.get_required(PersonRow, row.person_id)
    )


def hash_token(token: str) -> str:
    # Tokens are long and random, so a fast hash without salt leaves nothing to guess.
    return hashlib.sha256(token.encode()).hexdigest()
