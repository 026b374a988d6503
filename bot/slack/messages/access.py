"""Slack messages for secret links and desk sessions."""

from radshift.bot.slack.blocks import (
    Button,
    Message,
    build_footnote,
    build_links,
    build_message,
    build_section,
)
from radshift.bot.slack.messages.base import Renderers
from radshift.model.messages.access import (
    BoardLinkExposed,
    IssueSwitchboardLink,
    LinksRevoked,
    PersonalLinks,
    RevokeBoardLink,
    RevokeLinks,
    ShowLinks,
    SignInLink,
    SwitchboardLink,
)


def _render_personal_links(urls: PersonalLinks) -> Message:
    pages = {"The schedule": urls.schedule, "Tallies": urls.workload}
    if urls.revenue:
        pages["Revenue"] = urls.revenue
    if urls.hours:
        pages["Hours"] = urls.hours
    calendars = {"My calendar": urls.personal_calendar}
    calendars["The department's calendar"] = urls.department_calendar
    revoke_shared = Button("Revoke the shared links", RevokeLinks(shared=True))
    revoke_board = Button("Revoke the board's link", RevokeBoardLink())
    issue_link = Button("Link for the switchboard", IssueSwitchboardLink())
    return build_message(
        build_section(title="Your links"),
        build_links(pages),
        build_links(calendars),
        build_links({"The board: who is on now": urls.board}),
        build_footnote(
            "Copy a calendar's link and subscribe to it. Anyone who has one of your links can read "
            "it, until you revoke it or leave the staff."
        ),
        issue_link if urls.may_revoke_shared else None,
        Button("Revoke my links", RevokeLinks(), "danger"),
        revoke_shared if urls.may_revoke_shared else None,
        revoke_board if urls.may_revoke_shared else None,
    )


def _render_switchboard_link(link: SwitchboardLink) -> Message:
    return build_message(
        build_links({"The board, for the switchboard": link.url}),
        build_footnote(
            "Give it to the switchboard and the emergency department. It shows phone numbers."
        ),
    )


def _render_exposed_link(_: BoardLinkExposed) -> Message:
    return build_message(
        "Someone who has left knows the switchboard's link to the board, so that link no longer "
        "shows phone numbers. Please revoke it, and give the switchboard a new one.",
        Button("Revoke the board's link", RevokeBoardLink()),
        Button("Link for the switchboard", IssueSwitchboardLink()),
    )


def _render_sign_in_link(link: SignInLink) -> Message:
    minutes = link.lifetime.seconds // 60
    return build_message(
        build_links({"Open the desk": link.url}),
        build_footnote(
            f"It signs you in, so keep it to yourself. It works once, within {minutes} minutes."
        ),
    )


def _render_links_revoked(_: LinksRevoked) -> Message:
    return build_message("Those links no longer work.", Button("Show the new ones", ShowLinks()))


RENDERERS: Renderers = {
    PersonalLinks: _render_personal_links,
    SwitchboardLink: _render_switchboard_link,
    BoardLinkExposed: _render_exposed_link,
    SignInLink: _render_sign_in_link,
    LinksRevoked: _render_links_revoked,
}
