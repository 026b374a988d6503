"""The desk's month page, and the submission of its request forms."""

from flask import make_response, render_template, url_for
from pydantic import ValidationError
from werkzeug import Response

from radshift.daemon.core.links import get_link_url
from radshift.daemon.features.month.outcomes import build_outcomes
from radshift.daemon.features.month.queries import list_person_days
from radshift.daemon.web.desk.blueprint import (
    STAFF_ROLES,
    Route,
    begin_visitor_read,
    dispatch_command,
    redirect_with_notice,
)
from radshift.daemon.web.desk.buttons import parse_form_fields
from radshift.daemon.web.desk.month_paging import Month, get_requested_month
from radshift.daemon.web.desk.worker import run_in_worker
from radshift.model.messages.base import CommandRejectedError
from radshift.model.messages.home import ShowHome
from radshift.model.messages.leave import RequestLeave, RequestRecorded
from radshift.model.messages.shift_requests import OpenShiftRequestForm, SubmitShiftRequest
from radshift.storage.states import LinkKind
from radshift.templates.html.desk.duty_names import ShortNames


def show_month() -> str:
    return _render_month_page()


def submit_request_form(
    form_name: str,
    command_type: type[RequestLeave | SubmitShiftRequest],
    confirmation: str,
) -> Response:
    """Run a form's command. On rejection, show the form again with its input and the error."""
    try:
        command = command_type.model_validate(parse_form_fields(command_type))
        answer = dispatch_command(command)
    except ValidationError as error:
        errors = {str(detail["loc"][0]): "Please choose again." for detail in error.errors()}
    except CommandRejectedError as rejection:
        errors = {rejection.field or "first": rejection.text}
    else:
        notice = " ".join(
            [confirmation, *(answer.allowance_notes if isinstance(answer, RequestRecorded) else ())]
        )
        return redirect_with_notice(
            notice, url_for("desk.show_month", month=Month.from_day(command.first).key)
        )
    return make_response(_render_month_page(form_name, errors), 422)


@run_in_worker
def _render_month_page(form_name: str = "", errors: dict[str, str] | None = None) -> str:
    with begin_visitor_read() as (uow, actor):
        month = get_requested_month(uow.today)
        days = list_person_days(uow, actor.name, *month)
        short_names = ShortNames(uow.department.duties_by_name)
        calendar_url = f"{get_link_url(uow, LinkKind.CALENDAR, actor)}.ics"
        workload_url = f"{get_link_url(uow, LinkKind.PERSONAL, actor)}/tallies"
        outcomes = build_outcomes(uow, actor)
    return render_template(
        "month.html",
        month=month,
        days=days,
        calendar_url=calendar_url,
        workload_url=workload_url,
        outcomes=outcomes,
        short_names=short_names,
        home=dispatch_command(ShowHome()),
        shift_request_form=dispatch_command(OpenShiftRequestForm()),
        submitted_form=form_name,
        errors=errors or {},
    )


DESK_ROUTES = (Route("/month", show_month, STAFF_ROLES),)
