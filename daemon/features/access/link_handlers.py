"""The commands that list, issue and revoke links."""

from radshift.daemon.core.feature import Handlers
from radshift.daemon.core.links import (
    get_link_url,
    has_holder_left,
    is_switchboard_link,
    issue_links,
)
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.proposals.approvers import has_revenue
from radshift.daemon.features.reports.hours import has_limits_on_hours
from radshift.model.messages.access import (
    BoardLinkExposed,
    IssueSwitchboardLink,
    LinksRevoked,
    PersonalLinks,
    RevokeBoardLink,
    RevokeLinks,
    ShowLinks,
    SwitchboardLink,
)
from radshift.model.messages.base import Answer, CommandRejectedError
from radshift.storage.states import LinkKind
from radshift.storage.tables import AnswerLinkRow, LinkRow, PersonRow


def show_links(command: ShowLinks, uow: UnitOfWork, actor: PersonRow) -> Answer:
    personal, is_chief = get_link_url(uow, LinkKind.PERSONAL, actor), actor.role == "chief"
    return PersonalLinks(
        schedule=get_link_url(uow, LinkKind.SCHEDULE, actor),
        workload=f"{personal}/tallies",
        revenue=f"{personal}/revenue" if is_chief and has_revenue(uow) else None,
        personal_calendar=f"{get_link_url(uow, LinkKind.CALENDAR, actor)}.ics",
        department_calendar=f"{get_link_url(uow, LinkKind.DEPARTMENT_CALENDAR, actor)}.ics",
        board=get_link_url(uow, LinkKind.BOARD, actor),
        may_revoke_shared=is_chief,
        hours=f"{personal}/hours" if is_chief and has_limits_on_hours(uow) else None,
    )


def issue_switchboard_link(
    command: IssueSwitchboardLink, uow: UnitOfWork, actor: PersonRow
) -> Answer:
    uow.add_audit_entry(actor, "Issued a board link for the switchboard")
    return SwitchboardLink(get_link_url(uow, LinkKind.SWITCHBOARD, actor))


def revoke_links(command: RevokeLinks, uow: UnitOfWork, actor: PersonRow) -> Answer:
    """Replace the actor's links or, with `shared`, everyone's links to the department's pages."""
    if not command.shared:
        is_own = LinkRow.person_id == actor.id
        uow.records.delete(LinkRow, is_own, LinkRow.kind != LinkKind.SWITCHBOARD)
        uow.records.delete(AnswerLinkRow, AnswerLinkRow.person_id == actor.id)
    elif actor.role == "chief":
        is_department_wide = LinkRow.kind.not_in((LinkKind.PERSONAL, LinkKind.CALENDAR))
        uow.records.delete(LinkRow, is_department_wide | LinkRow.person_id.is_(None))
    else:
        raise CommandRejectedError("Only a chief can revoke the shared links.")
    issue_links(uow)
    uow.add_audit_entry(actor, f"Revoked {'the shared' if command.shared else 'their'} links")
    return LinksRevoked()


def revoke_board_links(command: RevokeBoardLink, uow: UnitOfWork, actor: PersonRow) -> Answer:
    uow.records.delete(LinkRow, LinkRow.kind.in_((LinkKind.BOARD, LinkKind.SWITCHBOARD)))
    issue_links(uow)
    uow.add_audit_entry(actor, "Revoked the board's links")
    return LinksRevoked()


def report_exposed_links(uow: UnitOfWork) -> None:
    """Notify the chiefs, once per link, that a switchboard link has lost its phone numbers."""
    candidates = (LinkRow.kind == LinkKind.SWITCHBOARD) | LinkRow.person_id.is_(None)
    for link in filter(is_switchboard_link, uow.records.find_rows(LinkRow, candidates)):
        if has_holder_left(uow, link) and uow.records.claim_idempotency_key(
            f"exposed link {link.id}"
        ):
            uow.notifier.notify_chiefs(BoardLinkExposed())


HANDLERS = Handlers(commands=(show_links, issue_switchboard_link, revoke_links, revoke_board_links))
