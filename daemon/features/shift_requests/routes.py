"""The desk's form for a shift request."""

from werkzeug import Response

from radshift.daemon.features.month.routes import submit_request_form
from radshift.daemon.web.desk.blueprint import STAFF_ROLES, Route
from radshift.model.messages.shift_requests import SubmitShiftRequest


def add_shift_request() -> Response:
    return submit_request_form(
        "wish", SubmitShiftRequest, "Your wish is noted. The plan will meet it if it can."
    )


DESK_ROUTES = (Route("/month/wish", add_shift_request, STAFF_ROLES, methods=("POST",)),)
