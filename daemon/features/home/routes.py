"""The desk's home page and inbox."""

from collections.abc import Sequence

from flask import redirect, render_template
from werkzeug import Response

from radshift.daemon.core.links import get_link_url
from radshift.daemon.features.home.inbox import build_inbox
from radshift.daemon.features.leave.routes import queue_reassessments
from radshift.daemon.features.month.outcomes import build_outcomes
from radshift.daemon.features.rota.board import build_board
from radshift.daemon.web.desk.blueprint import (
    APPROVER_ROLES,
    STAFF_ROLES,
    Route,
    begin_visitor_read,
    dispatch_command,
)
from radshift.daemon.web.desk.worker import run_in_worker
from radshift.model.messages.access import IssueSwitchboardLink, SwitchboardLink
from radshift.model.messages.home import ShowHome
from radshift.storage.states import LinkKind
from radshift.templates.html.desk.duty_names import ShortNames
from radshift.templates.html.desk.view_models import AssessedLeave


@run_in_worker
def show_home() -> str:
    with begin_visitor_read() as (uow, person):
        board, link = build_board(uow, uow.now), get_link_url(uow, LinkKind.BOARD, person)
        outcomes = build_outcomes(uow, person)
    home = dispatch_command(ShowHome())
    return render_template("home.html", home=home, board=board, link=link, outcomes=outcomes)


def open_switchboard_link() -> Response:
    answer = dispatch_command(IssueSwitchboardLink())
    assert isinstance(answer, SwitchboardLink)
    return redirect(answer.url, 303)


def show_inbox() -> str:
    return queue_reassessments(*_render_inbox_page())


@run_in_worker
def _render_inbox_page() -> tuple[str, Sequence[AssessedLeave]]:
    with begin_visitor_read() as (uow, actor):
        inbox, short_names = (
            build_inbox(uow, actor),
            ShortNames(uow.config.department.duties_by_name),
        )
        unreachable = {p.name for p in uow.people.active if not uow.router.is_reachable(p)}
    page = render_template(
        "inbox.html", inbox=inbox, short_names=short_names, unreachable_names=unreachable
    )
    return page, inbox.leave


DESK_ROUTES = (
    Route("", show_home, STAFF_ROLES),
    Route("/switchboard", open_switchboard_link, methods=("POST",)),
    Route("/inbox", show_inbox, APPROVER_ROLES),
)
