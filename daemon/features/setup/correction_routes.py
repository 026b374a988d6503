"""The list of the configuration's revisions, and the form that corrects when one applies."""

from datetime import date

from flask import abort, make_response, render_template, request, url_for
from werkzeug import Response

from radshift.daemon.features.setup.corrections import (
    Correction,
    list_revisions,
    preview_correction,
)
from radshift.daemon.web.desk.blueprint import (
    Route,
    begin_visitor_read,
    commit_prepared,
    redirect_with_notice,
)
from radshift.daemon.web.desk.worker import run_in_worker
from radshift.model.messages.base import CommandRejectedError


@run_in_worker
def show_revisions() -> str:
    with begin_visitor_read() as (uow, _):
        return render_template("corrections.html", revisions=list_revisions(uow))


def correct_revision(revision_id: int) -> Response:
    """Show the form and preview a correction, or store one whose preview is still valid."""
    result = _prepare_correction(revision_id)
    if not isinstance(result, Correction):
        return result
    commit_prepared(result)
    return redirect_with_notice(
        "Corrected, and recorded in the audit trail.", url_for("desk.show_revisions")
    )


@run_in_worker
def _prepare_correction(revision_id: int) -> Correction | Response:
    """Return the correction to store if it is confirmed as previewed, or else the form."""
    first_day, correction, error = request.form.get("from", ""), None, None
    with begin_visitor_read() as (uow, _):
        revision = next((r for r in list_revisions(uow) if r.id == revision_id), None)
        if revision is None:
            abort(404)
        try:
            if request.method == "POST":
                correction = preview_correction(uow, revision, _parse_day(first_day))
        except CommandRejectedError as rejection:
            error = rejection.text
    is_confirmed = "save" in request.form
    if correction and is_confirmed and request.form.get("seal") == correction.checksum:
        return correction
    page = render_template(
        "correction.html",
        revision=revision,
        first_day=first_day,
        correction=correction,
        error=error,
        is_stale=is_confirmed,
    )
    return make_response(page, 422 if error or is_confirmed else 200)


def _parse_day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise CommandRejectedError("Write the day as 2027-01-31.") from None


DESK_ROUTES = (
    Route("/corrections", show_revisions),
    Route("/corrections/<int:revision_id>", correct_revision, methods=("GET", "POST")),
)
