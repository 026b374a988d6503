"""Sign-in links for the desk, and the sessions that they start."""

import secrets
from datetime import timedelta

from radshift.daemon.core.authentication import hash_token, is_session_valid
from radshift.daemon.core.feature import Handlers
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.model.messages.access import EndSession, IssueSignInLink, OpenDesk, SignInLink
from radshift.model.messages.base import Answer, CommandRejectedError
from radshift.model.messages.routes import EMAIL
from radshift.storage.tables import PersonRow, SessionRow
from radshift.templates.html.desk.view_models import OpenSession

LINK_LIFETIME = timedelta(minutes=10)
FORWARDED_LINK_LIFETIME = timedelta(hours=24)  # of a link that a chief passes on
MAX_UNUSED_LINKS = 3  # beyond these no email is sent, so that nobody can flood a mailbox
SESSION_LIFETIME = timedelta(days=7)


def open_desk(command: OpenDesk, uow: UnitOfWork, actor: PersonRow) -> Answer:
    return SignInLink(create_sign_in_link(uow, actor), LINK_LIFETIME)


def issue_sign_in_link(command: IssueSignInLink, uow: UnitOfWork, actor: PersonRow) -> Answer:
    person = uow.get_active_person(command.person, "person")
    uow.add_audit_entry(actor, f"Made a sign-in link for {person.name}")
    url = create_sign_in_link(uow, person, FORWARDED_LINK_LIFETIME)
    return SignInLink(url, FORWARDED_LINK_LIFETIME)


def end_session(command: EndSession, uow: UnitOfWork, actor: PersonRow) -> Answer:
    row = uow.records.get(SessionRow, command.session)
    if row is None or not _can_end_session(actor, row):
        raise CommandRejectedError("That session has ended already.")
    owner = uow.people.by_id[row.person_id]
    uow.records.delete(SessionRow, SessionRow.id == row.id)
    uow.add_audit_entry(actor, "Signed out" if owner is actor else f"Signed {owner.name} out")
    return "That browser is signed out."


def list_open_sessions(uow: UnitOfWork, actor: PersonRow) -> list[OpenSession]:
    """Return the sessions that `actor` may end, newest first."""
    return [
        OpenSession(
            row.id,
            uow.people.names[row.person_id],
            row.browser,
            row.started_at.astimezone(uow.zone),
            row.expires_at.astimezone(uow.zone),
        )
        for row in reversed(uow.records.find_rows(SessionRow))
        if row.started_at and is_session_valid(uow, row) and _can_end_session(actor, row)
    ]


def create_sign_in_link(
    uow: UnitOfWork, person: PersonRow, lifetime: timedelta = LINK_LIFETIME
) -> str:
    """Return a new single-use URL that signs `person` in, and expires after `lifetime`."""
    if uow.authorization.has_left(person):
        raise CommandRejectedError(f"{person.name} is no longer on the staff.")
    uow.records.delete(SessionRow, SessionRow.expires_at <= uow.now)
    token = secrets.token_urlsafe(32)
    expiry = uow.now + lifetime
    uow.records.add(
        SessionRow(person_id=person.id, token_hash=hash_token(token), expires_at=expiry)
    )
    return f"{uow.base_url}/desk/login/{token}"


def email_sign_in_link(uow: UnitOfWork, person: PersonRow) -> None:
    """Queue a sign-in link by email, unless `person` has left or has too many unused ones."""
    unused_links = uow.records.find_rows(
        SessionRow,
        SessionRow.person_id == person.id,
        SessionRow.started_at.is_(None),
        SessionRow.expires_at.between(uow.now, uow.now + LINK_LIFETIME),
    )
    if len(unused_links) < MAX_UNUSED_LINKS and not uow.authorization.has_left(person):
        link = SignInLink(create_sign_in_link(uow, person), LINK_LIFETIME)
        uow.notifier.notify_by_channel(person, EMAIL, link)


def start_session(uow: UnitOfWork, link: SessionRow, browser: str) -> str:
    """Convert `link` to a session and return its new token. The link's token stops working."""
    token = secrets.token_urlsafe(32)
    link.token_hash, link.browser = hash_token(token), browser
    link.started_at, link.expires_at = uow.now, uow.now + SESSION_LIFETIME
    uow.add_audit_entry(uow.people.by_id[link.person_id], "Signed in to the desk")
    return token


def _can_end_session(actor: PersonRow, row: SessionRow) -> bool:
    return row.person_id == actor.id or actor.role == "chief"


HANDLERS = Handlers(commands=(open_desk, issue_sign_in_link, end_session))
