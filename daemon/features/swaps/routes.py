"""The desk's swap search and its results."""

from flask import redirect, render_template, request, url_for
from werkzeug import Response

from radshift.daemon.features.swaps.queries import get_latest_suggestion_id, list_swap_choices
from radshift.daemon.web.desk.blueprint import (
    STAFF_ROLES,
    Route,
    begin_visitor_read,
    dispatch_command,
)
from radshift.daemon.web.desk.month_paging import Month
from radshift.model.messages.base import decode_duty_day
from radshift.model.messages.swaps import FindSwaps


def find_swaps() -> Response:
    command = FindSwaps(give=request.form.get("give", ""))
    with begin_visitor_read() as (uow, actor):
        after = get_latest_suggestion_id(uow, actor)
    dispatch_command(command)
    return redirect(url_for("desk.show_swaps", give=command.give, after=after), 303)


def show_swaps() -> str:
    give = FindSwaps(give=request.args.get("give", "")).give
    after = min(max(request.args.get("after", 0, type=int), 0), 2**62)
    with begin_visitor_read() as (uow, actor):
        day, duty = decode_duty_day(give, uow.config.department.duties_by_name)
        choices = list_swap_choices(uow, actor, day, duty, after)
    return render_template(
        "swaps.html", day=day, duty=duty, choices=choices, month=Month.from_day(day)
    )


DESK_ROUTES = (
    Route("/month/swap", find_swaps, STAFF_ROLES, methods=("POST",)),
    Route("/month/swap", show_swaps, STAFF_ROLES),
)
