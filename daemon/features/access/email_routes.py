"""Sends a sign-in link by email, to someone who has no session."""

from flask import abort, render_template, request
from sqlalchemy import select

from radshift.daemon.features.access import sessions
from radshift.daemon.web.desk.blueprint import Route, get_services
from radshift.daemon.web.desk.guard import can_email_links
from radshift.storage.tables import PersonRow

MAX_REQUESTS_PER_MINUTE = 30  # from one address, which a whole hospital may share


def request_sign_in_email() -> str:
    """On GET, ask for an email address. The answer to a POST does not say whether it is known."""
    services = get_services()
    if not can_email_links():
        abort(404)
    if request.method == "POST":
        services.rate_limiter.record_request(
            f"email {request.remote_addr}", MAX_REQUESTS_PER_MINUTE
        )
        email = request.form.get("email", "").strip().casefold()
        query = select(PersonRow.id, PersonRow.department, PersonRow.email).where(
            PersonRow.active, PersonRow.department.in_(services.keys)
        )
        with services.uow_factory.database.begin_read() as session:
            matches = [
                row
                for row in session.execute(query)
                if email and (row.email or "").casefold() == email
            ]
        for match in matches:
            with services.uow_factory.begin_write(match.department) as uow:
                sessions.email_sign_in_link(uow, uow.people.by_id[match.id])
    return render_template("sign_in_email.html")


DESK_ROUTES = (Route("/login", request_sign_in_email, methods=("GET", "POST")),)
