"""The grid: its page, and the JSON that its scripts read and send."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, timedelta

from flask import abort, jsonify, redirect, render_template, request, url_for
from pydantic import TypeAdapter
from werkzeug import Response

from radshift.daemon.core.handlers import Commit
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.drafts import views
from radshift.daemon.features.drafts.actions import ACTIONS, DraftAction
from radshift.daemon.features.drafts.drafts import OpenDraft, open_draft
from radshift.daemon.features.drafts.subjects import find_subject_span, list_subject_choices
from radshift.daemon.web.desk.blueprint import Route, begin_visitor_read, commit_prepared
from radshift.daemon.web.desk.worker import run_in_worker
from radshift.model.schedule import Assignment
from radshift.templates.html.desk.assets import STATIC

MENU_HISTORY = timedelta(days=35)
SCRIPTS = sorted(f"grid/{path.name}" for path in (STATIC / "grid").glob("*.js"))


@contextmanager
def _open_own_draft(subject: str) -> Iterator[tuple[UnitOfWork, OpenDraft]]:
    with begin_visitor_read() as (uow, chief):
        if find_subject_span(uow, subject) is None:
            abort(404)
        yield uow, open_draft(uow, chief, subject)


def redirect_to_grid() -> str | Response:
    """Redirect to the period or plan of `?day=` or today, preferring one with a draft."""
    with begin_visitor_read() as (uow, chief):
        day = request.args.get("day", uow.today, type=date.fromisoformat)
        choices = list_subject_choices(uow, chief, min(day, uow.today - MENU_HISTORY))
    if not choices:
        return render_template("grid_empty.html")
    containing = [choice for choice in choices if choice.start <= day <= choice.end]
    nearest = containing or [choice for choice in choices if choice.end >= day] or choices[-1:]
    selected = min(nearest, key=lambda choice: (not choice.has_draft, choice.end))
    return redirect(url_for("desk.show_grid", subject=selected.key))


@run_in_worker
def show_grid(subject: str) -> str | Response:
    with _open_own_draft(subject) as (uow, opened):
        if opened.key != subject:
            return redirect(url_for("desk.show_grid", subject=opened.key))
        problem = opened.subject.problem
        return render_template(
            "grid.html",
            subject=subject,
            problem=problem,
            choices=list_subject_choices(
                uow, opened.owner, min(problem.start, uow.today - MENU_HISTORY)
            ),
            state=views.build_state_view(uow, opened),
            scripts=SCRIPTS,
        )


@run_in_worker
def query_grid(subject: str, question: str) -> Response:
    with _open_own_draft(subject) as (uow, opened):
        match question:
            case "progress":
                return jsonify(views.build_progress_view(uow, opened))
            case "diff":
                return jsonify(views.build_diff_view(uow, opened))
            case "candidates":
                position = TypeAdapter(Assignment).validate_python({"name": "", **request.args})
                return jsonify(views.build_candidates_view(opened, position))
        return jsonify(views.build_state_view(uow, opened, request.args.get("layout", "")))


def run_grid_action(subject: str, action: str) -> Response:
    """Run one of `ACTIONS` with the JSON body as its fields, and return the checked draft."""
    if action not in ACTIONS:
        abort(404)
    commit_prepared(
        _prepare_action(subject, ACTIONS[action].model_validate_json(request.get_data()))
    )
    return query_grid(subject, "state")


@run_in_worker
def _prepare_action(subject: str, action: DraftAction) -> Commit:
    with _open_own_draft(subject) as (uow, opened):
        return action.prepare_commit(uow, opened)


DESK_ROUTES = (
    Route("/grid", redirect_to_grid),
    Route("/grid/<subject>", show_grid),
    Route("/grid/<subject>/<any(state, progress, candidates, diff):question>", query_grid),
    Route("/grid/<subject>/<action>", run_grid_action, methods=("POST",)),
)
