"""Issues the secret URLs of pages and feeds, and decides who may still open them.

A link with an owner works while its owner is employed. The only link that is issued without an
owner is the channel's schedule page, which shows no absences.
"""

import secrets
from datetime import date

from sqlalchemy import select
from sqlalchemy.orm import Session

from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.storage.states import LinkKind
from radshift.storage.tables import LinkRow, PersonRow

TOKEN_BYTES = 24
# Read-only commands and pages show these, so they must exist before their first use.
PREISSUED_KINDS = (
    LinkKind.SCHEDULE,
    LinkKind.REVIEW,
    LinkKind.BOARD,
    LinkKind.PERSONAL,
    LinkKind.CALENDAR,
)


def get_link_url(uow: UnitOfWork, kind: LinkKind, owner: PersonRow | None) -> str:
    """Return the URL of `owner`'s link of this `kind`, which is stored on first use."""
    owner_id = owner.id if owner else None
    links = uow.records.find_rows(LinkRow, LinkRow.kind == kind, LinkRow.person_id == owner_id)
    link = links[0] if links else uow.records.add(_build_link(uow, kind, owner_id))
    return f"{uow.base_url}/{kind.route}/{link.token}"


def get_schedule_url(uow: UnitOfWork, day: date, reader: PersonRow | None) -> str:
    """Return the URL of the schedule page on `day`, for `reader` or else for the channel."""
    return f"{get_link_url(uow, LinkKind.SCHEDULE, reader)}?day={day}"


def issue_links(uow: UnitOfWork) -> None:
    """Store the channel's link, and each person's `PREISSUED_KINDS`, where they are missing."""
    expected = [(kind, person.id) for person in uow.people.active for kind in PREISSUED_KINDS]
    stored = {(link.kind, link.person_id) for link in uow.records.find_rows(LinkRow)}
    uow.records.session.add_all(
        _build_link(uow, kind, owner_id)
        for kind, owner_id in [(LinkKind.SCHEDULE, None), *expected]
        if (kind, owner_id) not in stored
    )


def find_link(session: Session, route: str, token: str) -> LinkRow | None:
    """Return the link with `token`, in any department, if it is served under `route`."""
    link = session.scalar(select(LinkRow).where(LinkRow.token == token))
    return link if link and link.kind.route == route else None


def has_holder_left(uow: UnitOfWork, link: LinkRow) -> bool:
    """Return whether someone who may have been given `link` has left the staff.

    Anyone on the staff may hold a link that has no owner.
    """
    if link.person_id is None:
        return any(map(uow.authorization.has_left, uow.people.by_id.values()))
    return uow.authorization.has_left(uow.records.get_required(PersonRow, link.person_id))


def is_switchboard_link(link: LinkRow) -> bool:
    """Whether `link` is a board link that outlasts its holders. Release 0.2.0's has no owner."""
    is_unowned_board = link.kind == LinkKind.BOARD and link.person_id is None
    return link.kind == LinkKind.SWITCHBOARD or is_unowned_board


def _build_link(uow: UnitOfWork, kind: LinkKind, owner_id: int | None) -> LinkRow:
    token = secrets.token_urlsafe(TOKEN_BYTES)
    return LinkRow(department=uow.row.key, token=token, kind=kind, person_id=owner_id)
