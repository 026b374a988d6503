"""The pages and feeds behind unguessable links. Every wrong link gets the same 404."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from datetime import date
from typing import NoReturn

from flask import Flask, Response, abort, request

from radshift.daemon.core.factory import UnitOfWorkFactory
from radshift.daemon.core.links import find_link, has_holder_left
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.reports import documents, hours
from radshift.daemon.features.reports.public_schedule import render_public_page
from radshift.daemon.web.responses import build_text_response
from radshift.model.messages.proposals import ProposalDecision
from radshift.storage.states import LinkKind
from radshift.storage.tables import LinkRow, PersonRow, ProposalRow, VersionRow
from radshift.templates.html.pages import workload
from radshift.templates.html.pages.hours import build_hours_csv

MAX_PAGE_AUDIT_ENTRIES = 200
XLSX_MIME_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def add_link_routes(app: Flask, uow_factory: UnitOfWorkFactory, keys: Collection[str]) -> None:
    """Add to `app` the pages and feeds of the departments `keys`."""

    @contextmanager
    def open_link(route: str, token: str) -> Iterator[tuple[UnitOfWork, LinkRow]]:
        """Open the department of a link. Answers 404 if it is unknown or its owner has left."""
        with uow_factory.database.begin_read() as session:
            link = find_link(session, route, token)
            if link is None or link.department not in keys:
                abort(404)
            uow = uow_factory.create_uow(session, link.department)
            # Release 0.2.0 gave one review link, with no owner, to all chiefs and deputies.
            is_public = link.person_id is None and link.kind != LinkKind.REVIEW
            if not is_public and has_holder_left(uow, link):
                abort(404)
            yield uow, link

    @contextmanager
    def open_link_as_owner(route: str, token: str) -> Iterator[tuple[UnitOfWork, PersonRow | None]]:
        """Open the department of a link, with the link's owner as they are now, if it has one."""
        with open_link(route, token) as (uow, link):
            yield uow, uow.records.get(PersonRow, link.person_id)

    @app.get("/schedule/<token>")
    def show_schedule(token: str) -> str:
        day = request.args.get("day", type=date.fromisoformat)
        with open_link_as_owner(LinkKind.SCHEDULE, token) as (uow, person):
            period = documents.find_display_period(uow, day or uow.today) or _abort_unpublished()
            render_page = documents.render_version_page if person else render_public_page
            version = uow.records.get_required(VersionRow, period.version_id)
            return render_page(uow, version, documents.build_navigation(uow, period, day))

    @app.get("/review/<token>/<int(max=999999999):id>")
    def show_review(token: str, id: int) -> str:
        with open_link_as_owner(LinkKind.REVIEW, token) as (uow, person):
            if person and person.role not in ProposalDecision.roles:
                abort(404)
            return documents.render_proposal_page(
                uow, uow.records.get(ProposalRow, id) or abort(404)
            )

    @app.get("/calendar/<token>.ics")
    def show_calendar(token: str) -> Response:
        with open_link(LinkKind.CALENDAR, token) as (uow, link):
            person_id = link.person_id if link.kind == LinkKind.CALENDAR else None
            feed, digest = documents.get_calendar_feed(uow, uow.records.get(PersonRow, person_id))
        response = Response(feed, mimetype="text/calendar")
        response.headers["Cache-Control"] = "private, no-cache"  # kept, but checked each time
        response.set_etag(digest, weak=True)  # weak, since the events' DTSTAMP may differ
        response.make_conditional(request)
        return response

    @app.get("/personal/<token>/revenue")
    @app.get("/personal/<token>/revenue/<int(max=999999999):id>")
    def show_revenue(token: str, id: int | None = None) -> str:
        with open_link_as_owner(LinkKind.PERSONAL, token) as (uow, person):
            proposal = uow.records.get(ProposalRow, id)
            if not _is_chief(person) or (id is not None and proposal is None):
                abort(404)
            return documents.render_revenue_page(uow, proposal) or _abort_unpublished()

    @app.get("/personal/<token>/<any(tallies, 'tallies.csv', 'tallies.xlsx', 'history.csv'):name>")
    def show_workload(token: str, name: str) -> str | Response:
        with open_link_as_owner(LinkKind.PERSONAL, token) as (uow, person):
            return _render_workload(uow, name, is_chief=_is_chief(person))

    @app.get("/personal/<token>/<any(hours, 'hours.csv'):name>")
    def show_duty_hours(token: str, name: str) -> str | Response:
        day = request.args.get("day", type=date.fromisoformat)
        with open_link_as_owner(LinkKind.PERSONAL, token) as (uow, person):
            if not _is_chief(person):
                abort(404)
            period = documents.find_display_period(uow, day or uow.today) or _abort_unpublished()
            if name == "hours":
                return hours.render_period_hours_page(uow, period)
            return Response(
                build_hours_csv(hours.compute_period_hours(uow, period)), mimetype="text/csv"
            )


def _render_workload(uow: UnitOfWork, name: str, *, is_chief: bool) -> str | Response:
    """Return the workload file `name`. The audit trail names absences, so only chiefs get it."""
    if name == "history.csv":
        if not is_chief:
            abort(404)
        return Response(
            workload.build_history_csv(documents.list_audit_entries(uow, None)), mimetype="text/csv"
        )
    statistics = documents.get_workload(uow) or _abort_unpublished()
    if name == "tallies.csv":
        return Response(workload.build_workload_csv(statistics), mimetype="text/csv")
    max_count = MAX_PAGE_AUDIT_ENTRIES if name == "tallies" else None
    history = documents.list_audit_entries(uow, max_count) if is_chief else []
    if name == "tallies.xlsx":
        return Response(
            workload.build_workload_workbook(statistics, history), mimetype=XLSX_MIME_TYPE
        )
    downloads = {"Excel": "tallies.xlsx", "CSV": "tallies.csv"}
    downloads |= {"The whole history": "history.csv"} if is_chief else {}
    return workload.render_workload_page(uow.department, statistics, history, downloads=downloads)


def _is_chief(person: PersonRow | None) -> bool:
    return person is not None and person.role == "chief"


def _abort_unpublished() -> NoReturn:
    """End the request with a plain-text notice that no schedule is published."""
    abort(build_text_response("No schedule is published yet."))
