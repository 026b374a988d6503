"""Shows the bot's messages and forms on the desk, so that nothing needs Slack."""

from flask import abort, render_template, request, url_for
from werkzeug import Response

from radshift.bot.slack.forms import Form
from radshift.bot.slack.render import render_notice
from radshift.daemon.web.desk.blueprint import (
    STAFF_ROLES,
    Route,
    begin_visitor_read,
    dispatch_command,
    redirect_with_notice,
)
from radshift.daemon.web.desk.messages import list_messages
from radshift.daemon.web.desk.worker import run_in_worker
from radshift.model.messages.absences import AbsenceRecorded, OpenAbsenceForm, ReportAbsenceText
from radshift.model.messages.base import Command
from radshift.model.messages.registry import COMMAND_TYPES
from radshift.model.messages.repairs import SendChatText
from radshift.model.messages.setup import ChangeConfig, UploadFile
from radshift.templates.html.desk.message_markup import DeskMessage

MAX_MESSAGE_COUNT = 30
# No button or form carries these, and their fields are trusted to come from the daemon's own code.
INTERNAL_COMMANDS = (ChangeConfig, ReportAbsenceText, SendChatText, UploadFile)
PROTOCOL_FIELDS = ("csrf_token", "request_id")


@run_in_worker
def show_messages() -> str:
    with begin_visitor_read() as (uow, person):
        return render_template(
            "messages.html",
            messages=list_messages(uow, person, MAX_MESSAGE_COUNT),
            has_scanners=bool(uow.config.department.mri),
        )


def list_latest_messages() -> list[DeskMessage]:
    """Return the visitor's newest messages for the home page, or none if Slack delivers them."""
    with begin_visitor_read() as (uow, person):
        return [] if uow.row.has_slack else list_messages(uow, person, max_count=3)


def show_absence_form() -> str | Response:
    return _render_answer(OpenAbsenceForm())


def run_message_command(name: str) -> str | Response:
    """Run the command `name` of a message's button, whose fields are JSON, or of a form."""
    command_type = COMMAND_TYPES.get(name)
    if command_type is None or command_type in INTERNAL_COMMANDS:
        abort(404)
    if "json" in request.form:
        return _render_answer(command_type.model_validate_json(request.form["json"]))
    fields = {k: v for k, v in request.form.items() if v and k not in PROTOCOL_FIELDS}
    return _render_answer(command_type.model_validate(fields))


def _render_answer(command: Command) -> str | Response:
    answer = dispatch_command(command)
    if answer is None or isinstance(answer, str):
        return redirect_with_notice(answer or "Done.", url_for("desk.show_messages"))
    rendered = render_notice(answer)
    form = rendered if isinstance(rendered, Form) else None
    return render_template(
        "answer.html",
        form=form,
        blocks=list(filter(None, rendered.blocks)),
        chiefs_to_phone=_format_unalerted_chiefs() if isinstance(answer, AbsenceRecorded) else "",
    )


def _format_unalerted_chiefs() -> str:
    """Return the chiefs' names, or "" if one in charge is the visitor or is alerted."""
    with begin_visitor_read() as (uow, visitor):
        contacts = uow.authorization.contacts
        if any(person is visitor or uow.router.is_reachable(person) for person in contacts):
            return ""
        return uow.authorization.format_chief_names()


DESK_ROUTES = (
    Route("/out", show_absence_form, STAFF_ROLES),
    Route("/messages", show_messages, STAFF_ROLES),
    Route("/messages/<name>", run_message_command, STAFF_ROLES, methods=("POST",)),
)
