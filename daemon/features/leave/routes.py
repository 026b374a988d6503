"""The desk's leave calendar and leave form."""

from collections.abc import Sequence

from flask import render_template
from werkzeug import Response

from radshift.daemon.features.leave.impact import request_reassessment
from radshift.daemon.features.leave.queries import (
    build_leave_calendar,
    list_assessed_leave,
    list_granted_leave,
    list_waitlisted_leave,
)
from radshift.daemon.features.month.routes import submit_request_form
from radshift.daemon.web.desk.blueprint import (
    APPROVER_ROLES,
    STAFF_ROLES,
    Route,
    begin_visitor_read,
    get_services,
    get_visitor,
)
from radshift.daemon.web.desk.month_paging import get_requested_month
from radshift.daemon.web.desk.worker import run_in_worker
from radshift.model.messages.leave import RequestLeave
from radshift.templates.html.desk.view_models import AssessedLeave


def request_leave() -> Response:
    return submit_request_form("leave", RequestLeave, "The chiefs are being asked for your leave.")


def show_leave_calendar() -> str:
    return queue_reassessments(*_render_leave_page())


@run_in_worker
def _render_leave_page() -> tuple[str, Sequence[AssessedLeave]]:
    with begin_visitor_read() as (uow, actor):
        month = get_requested_month(uow.today)
        calendar, undecided = build_leave_calendar(uow, *month), list_assessed_leave(uow, actor)
        granted = list_granted_leave(uow, *month) if actor.role == "chief" else []
        waitlisted = list_waitlisted_leave(uow, actor, *month)
    requested = [
        leave
        for leave in undecided
        if leave.request.first <= month.last and month.first <= leave.request.last
    ] + waitlisted
    context = {
        "month": month,
        "today": uow.today,
        "calendar": calendar,
        "requested_leave": requested,
    }
    return render_template("leave.html", granted=granted, **context), requested


def queue_reassessments(page: str, shown: Sequence[AssessedLeave]) -> str:
    """Queue a reassessment of each of `shown` whose impact is stale, and return `page`."""
    if stale_ids := [leave.request.id for leave in shown if leave.effects is None]:
        with get_services().uow_factory.begin_write(get_visitor().department) as uow:
            for request_id in stale_ids:
                request_reassessment(uow, request_id)
    return page


DESK_ROUTES = (
    Route("/month/leave", request_leave, STAFF_ROLES, methods=("POST",)),
    Route("/leave", show_leave_calendar, APPROVER_ROLES),
)
