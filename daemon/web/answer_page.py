"""The page that an email or SMS links to. A GET shows the message, and only a POST answers it."""

from flask import abort, redirect, render_template, request, url_for
from sqlalchemy.orm import Session
from werkzeug import Response
from werkzeug.exceptions import Gone

from radshift.bot.plain_message import Action, list_actions, list_portable_blocks
from radshift.bot.slack.render import render_message
from radshift.daemon.core import answer_links
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.web.desk.blueprint import Route, get_services
from radshift.daemon.web.desk.buttons import CONFIRMATIONS
from radshift.model.messages.base import Notice, Prompt
from radshift.model.messages.registry import COMMAND_TYPES
from radshift.storage.tables import AnswerLinkRow, OutboxRow

EXPIRED_LINK_TEXT = "It has expired or been revoked. The desk shows what is waiting for you."
STALE_ACTION_TEXT = "That choice is no longer offered, so nothing changed. Open the link again."
FORM_REQUIRED_TEXT = "That needs a form, which this page can't show. Please use the desk."
DEFAULT_REPLY_TEXT = "Received. Any answer follows as a new message."


def answer_message(token: str) -> str | Response:
    """Show the message of `token`. On POST, run one of its actions and redirect to the reply."""
    services = get_services()
    with services.uow_factory.database.begin_read() as session:
        uow, link = _authenticate_link(session, token)
        notice = uow.notifier.load_current_notice(
            uow.records.get_required(OutboxRow, link.message_id)
        )
        message = render_message(notice)
        if request.method != "POST":
            name = uow.people.names[link.person_id]
            return render_template(
                "linked_message.html",
                blocks=list_portable_blocks(message),
                name=name,
                department=uow.row.name,
            )
    if request.headers.get("Sec-Fetch-Site") == "cross-site":
        abort(403, "Another site tried to answer for you. Please open the link yourself.")
    action = Action(request.form.get("command", ""), request.form.get("json", ""))
    if action not in list_actions(message):
        abort(409, STALE_ACTION_TEXT)
    reply = _run_action(link, action)
    with services.uow_factory.begin_write(link.department) as uow:
        reply_token = answer_links.issue_reply_token(uow, link, reply)
    return redirect(url_for("desk.answer_message", token=reply_token), 303)


def _authenticate_link(session: Session, token: str) -> tuple[UnitOfWork, AnswerLinkRow]:
    """Return the valid link that has `token`, or raise 410."""
    services, link = get_services(), answer_links.find_answer_link(session, token)
    limiter = services.rate_limiter
    if link and link.department in services.keys:
        uow = services.uow_factory.create_uow(session, link.department)
        if answer_links.is_answer_link_valid(uow, link):
            limiter.record_request(f"person {link.person_id}", limiter.authenticated_limit)
            return uow, link
    limiter.record_request(f"address {request.remote_addr}", limiter.anonymous_limit)
    raise Gone(EXPIRED_LINK_TEXT)


def _run_action(link: AnswerLinkRow, action: Action) -> Notice:
    """Run `action` as the owner of `link`, and return the reply."""
    command = COMMAND_TYPES[action.command_name].model_validate_json(action.fields_json)
    reply = get_services().dispatcher.dispatch_as_person(link.department, link.person_id, command)
    if isinstance(reply, Prompt):
        return FORM_REQUIRED_TEXT
    return reply or CONFIRMATIONS.get(type(command), DEFAULT_REPLY_TEXT)


ANSWER_ROUTE = Route("/answer/<token>", answer_message, methods=("GET", "POST"))
