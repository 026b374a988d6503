"""Who can do what: the matrix of people by duties."""

from functools import partial

from flask import make_response, render_template, request, url_for
from werkzeug import Response

from radshift.config.editing.form import FormValidationError
from radshift.config.editing.matrix import decode_cell, encode_cell
from radshift.config.editing.plain_text import format_plain_text
from radshift.config.editing.staff import get_read_only_reason
from radshift.daemon.features.setup.form_routes import try_preview
from radshift.daemon.web.desk.blueprint import (
    Route,
    begin_visitor_read,
    dispatch_command,
    redirect_with_notice,
)
from radshift.daemon.web.desk.worker import run_in_worker
from radshift.model.messages.base import CommandRejectedError
from radshift.model.messages.setup import ChangeConfig
from radshift.templates.html.desk.duty_names import ShortNames


def show_qualifications() -> Response:
    return _render_matrix(ChangeConfig(part="qualifications"), should_preview=False)


def submit_qualifications() -> Response:
    """Preview the changed cells, or save them once they have been previewed."""
    command = _parse_matrix()
    if "save" not in request.form:
        return _render_matrix(command, should_preview=True)
    try:
        answer = dispatch_command(command)
    except CommandRejectedError as rejection:
        return _render_matrix(command, should_preview=True, rejection=rejection.text)
    return redirect_with_notice(str(answer), url_for("desk.show_qualifications"))


def _parse_matrix() -> ChangeConfig:
    """Parse the form. Row N posts its initial ticks as 0s and 1s, and its ticked columns as N."""
    form, changes = request.form, {}
    duties = form.getlist("duty")
    for row, (name, bits) in enumerate(
        zip(form.getlist("person"), form.getlist("was"), strict=False)
    ):
        ticked_columns = set(form.getlist(str(row), int))
        for column, (duty, bit) in enumerate(zip(duties, bits, strict=False)):
            if (column in ticked_columns) != (bit == "1"):
                changes[encode_cell(name, duty)] = ("yes", "no") if bit == "1" else ("no", "yes")
    return ChangeConfig(part="qualifications", changes=changes, seal=form.get("seal", ""))


@run_in_worker
def _render_matrix(command: ChangeConfig, *, should_preview: bool, rejection: str = "") -> Response:
    preview, errors = None, FormValidationError({})
    with begin_visitor_read() as (uow, _):
        config, today = uow.config, uow.today
        if should_preview:
            preview, errors = try_preview(uow, command, rejection)
    department = config.department.get_version(today)
    ticked_duties = {name: set(duties) for name, duties in department.qualified_duties.items()}
    for field_name, (_, text) in command.changes.items():
        name, duty = decode_cell(field_name)
        duties = ticked_duties.get(name, set())
        (duties.add if text == "yes" else duties.discard)(duty)
    page = render_template(
        "setup_qualifications.html",
        command=command,
        department=department,
        ticked_duties=ticked_duties,
        read_only_reason=get_read_only_reason(config),
        preview=preview,
        errors=errors,
        return_url=url_for("desk.show_qualifications"),
        short_names=ShortNames(department.duties_by_name),
        format_plain_text=partial(format_plain_text, labels={}),
    )
    return make_response(page, 422 if errors.form_errors else 200)


DESK_ROUTES = (
    Route("/staff/qualifications", show_qualifications),
    Route("/staff/qualifications", submit_qualifications, methods=("POST",)),
)
