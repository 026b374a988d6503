"""Turns Slack's payloads into commands, and their results into replies.

A button's action id and a form's callback id name their command, so a new command needs no
listener of its own.
"""

import logging
import re
from dataclasses import dataclass
from typing import Any

from pydantic import ValidationError
from slack_bolt import Ack

from radshift.bot.dispatch import Dispatcher
from radshift.bot.notifications.direct import DirectSender
from radshift.bot.slack.blocks import Message, build_message
from radshift.bot.slack.connection.slack import SlackConnection
from radshift.bot.slack.connection.webclient import SlackRejectedError, SlackUnavailableError
from radshift.bot.slack.delivery.posting import post_directly
from radshift.bot.slack.forms import Form, build_modal, read_form_values
from radshift.bot.slack.local_links import adapt_loopback_links
from radshift.bot.slack.render import render_notice
from radshift.config.io.day_tokens import find_mentioned_user, normalize_message
from radshift.config.io.reply_redaction import redact_reply
from radshift.model.messages.absences import ReportAbsenceText
from radshift.model.messages.access import OpenDesk, ShowLinks
from radshift.model.messages.base import (
    Account,
    Caller,
    Command,
    CommandRejectedError,
    Result,
    UnsavedSickCallError,
)
from radshift.model.messages.home import ShowHome, ShowPending
from radshift.model.messages.leave import OpenLeaveForm
from radshift.model.messages.planning import OpenEditForm, OpenPlanForm, RequestPlan, UndoLastChange
from radshift.model.messages.registry import COMMAND_TYPES
from radshift.model.messages.repairs import SendChatText
from radshift.model.messages.reports import SendWorkbook
from radshift.model.messages.rota import ShowDay, ShowHelp, ShowNow, ShowPerson, ShowWeek
from radshift.model.messages.scanners import OpenClosureForm
from radshift.model.messages.setup import UploadFile
from radshift.model.messages.shift_requests import OpenPreferencesForm, OpenShiftRequestForm
from radshift.model.messages.swaps import OpenSwapForm

log = logging.getLogger(__name__)

Payload = dict[str, Any]

FORM_FAILED_TEXT = "The form did not open. Please try again."
SICK_FORM_FAILED_TEXT = (
    "Nothing is recorded yet: the form did not open. Try /sick today, or phone in."
)
RENDER_FAILED_TEXT = "That was saved, but I can't show the answer."
CHIEFS_NOTIFIED_TEXT = (
    "Something went wrong here, and that was not saved. I have sent your chief a message instead. "
    "Please phone them as well, and try again later."
)

ROTA_SUBCOMMANDS: dict[tuple[str, ...], Command] = {
    ("", "me", "mine", "my week"): ShowPerson(),
    ("week", "this week"): ShowWeek(),
    ("help", "?"): ShowHelp(),
    ("swap", "give"): OpenSwapForm(),
    ("leave",): OpenLeaveForm(),
    ("wish",): OpenShiftRequestForm(),
    ("preferences",): OpenPreferencesForm(),
    ("links", "calendar", "tallies", "history", "revenue"): ShowLinks(),
    ("desk", "login"): OpenDesk(),
    ("excel",): SendWorkbook(),
    ("plan",): RequestPlan(),
    ("plans",): OpenPlanForm(),
    ("edit", "assign", "unassign", "pin"): OpenEditForm(),
    ("undo",): UndoLastChange(),
    ("pending", "gaps"): ShowPending(),
    ("down",): OpenClosureForm(),
}


def register_listeners(
    slack: SlackConnection, dispatcher: Dispatcher, direct_sender: DirectSender
) -> None:
    """Route slash commands, clicks, forms, the Home tab and direct messages to `dispatcher`."""
    listeners = _Listeners(slack, dispatcher, direct_sender)
    names = "|".join(COMMAND_TYPES)
    slack.app.command(slack.client.command_names.sick)(listeners.handle_sick_command)
    slack.app.command(slack.client.command_names.rota)(listeners.handle_rota_command)
    slack.app.action(re.compile(rf"^({names})/"))(listeners.handle_click)
    slack.app.view(re.compile(rf"^({names})$"))(listeners.handle_submission)
    slack.app.event("app_home_opened")(listeners.handle_home_opened)
    slack.app.event("message")(listeners.handle_direct_message)


@dataclass(frozen=True)
class _Listeners:
    """One Bolt listener for each kind of request. Bolt passes arguments by their names."""

    slack: SlackConnection
    dispatcher: Dispatcher
    direct_sender: DirectSender

    def handle_sick_command(self, ack: Ack, body: Payload) -> None:
        text = body.get("text", "")
        zone = self.slack.directory.get_time_zone(body["user_id"])
        self._run_slash_command(
            ack,
            body,
            ReportAbsenceText(text=text, about=self._find_mentioned_account(text), zone=zone),
        )

    def handle_rota_command(self, ack: Ack, body: Payload) -> None:
        text = body.get("text", "")
        if mentioned_account := self._find_mentioned_account(text):
            self._run_slash_command(ack, body, ShowPerson(about=mentioned_account))
        elif normalize_message(text).split()[:1] == ["now"]:
            self._run_slash_command(
                ack, body, ShowNow(duty=normalize_message(text).removeprefix("now"))
            )
        else:
            matches = (
                command
                for words, command in ROTA_SUBCOMMANDS.items()
                if normalize_message(text) in words
            )
            self._run_slash_command(ack, body, next(matches, ShowDay(when=text)))

    def handle_click(self, ack: Ack, body: Payload, action: Payload) -> None:
        """Run the command of a button or menu, and reply in a modal or an ephemeral message."""
        ack()
        view = body.get("view")
        command_type = COMMAND_TYPES[action["action_id"].partition("/")[0]]
        department = action.get("block_id", "").partition("/")[0]
        account = self._get_account(body["user"]["id"])
        caller = Caller(
            account, department, refresh_home=bool(view), request_id=_get_request_id(body)
        )
        try:
            command = command_type.model_validate_json(
                action.get("selected_option", action)["value"]
            )
        except ValidationError:
            reply: Message | Form | None = build_message(
                "That button is too old. Please start again."
            )
        else:
            reply = self._build_reply(caller, command)
        in_modal = view and view["type"] == "modal"
        if reply is None and not in_modal:
            return
        reply = reply or build_message("Done.")
        if isinstance(reply, Message) and not view:
            content = {"text": reply.text, "blocks": list(reply.blocks)}
            is_shown = self.slack.client.send_response(body["response_url"], content)
        else:
            content = (
                reply.view if isinstance(reply, Form) else build_modal("radshift", reply.blocks)
            )
            is_shown = self._show_modal(
                body, content, replaced_view_id=view["id"] if view and in_modal else None
            )
        if not is_shown:
            # The command is committed, so a failure here must not be reported as "not saved".
            post_directly(
                self.slack,
                [account.user_id],
                FORM_FAILED_TEXT if isinstance(reply, Form) else reply,
            )

    def handle_submission(self, ack: Ack, body: Payload, view: Payload) -> None:
        """Run a form's command. If it is rejected, the form stays open and shows why."""
        account, department = self._get_account(body["user"]["id"]), view["private_metadata"]
        caller = Caller(
            account,
            department,
            via_outbox=True,
            refresh_home=True,
            request_id=_get_request_id(body),
        )
        fields = list(view["state"]["values"])
        try:
            self._dispatch_command(caller, _parse_form(COMMAND_TYPES[view["callback_id"]], view))
        except CommandRejectedError as rejection:
            field = rejection.field if rejection.field and rejection.field in fields else fields[0]
            ack(response_action="errors", errors={field: rejection.text})
        else:
            ack()

    def handle_home_opened(self, event: Payload) -> None:
        if event.get("tab", "home") != "home":
            return
        page = self._build_reply(Caller(self._get_account(event["user"])), ShowHome())
        assert isinstance(page, Message)
        view = {"type": "home", "blocks": list(page.blocks)}
        self.slack.client.views_publish(user_id=event["user"], view=view)

    def handle_direct_message(self, event: Payload) -> None:
        """Dispatch each attached file as an upload, or else the redacted text as a reply."""
        from_person = "bot_id" not in event and event.get("subtype") in (None, "file_share")
        if event.get("channel_type") != "im" or not from_person:
            return
        caller = Caller(self._get_account(event["user"]), via_outbox=True)
        try:
            for file in event.get("files", ()):
                url = file.get("url_private_download") or file.get("url_private", "")
                upload = UploadFile(file_id=file["id"], filename=file.get("name", ""), url=url)
                self.dispatcher.dispatch_command(caller, upload)
            if not event.get("files"):
                text = redact_reply(event.get("text", ""))
                self.dispatcher.dispatch_command(caller, SendChatText(text=text))
        except CommandRejectedError as rejection:
            post_directly(self.slack, [event["channel"]], rejection.text)

    def _run_slash_command(self, ack: Ack, body: Payload, command: Command) -> None:
        """Run `command`, and reply with an ephemeral message or open a form."""
        channels = self.slack.directory.get_channel_addresses(body.get("channel_id", ""))
        caller = Caller(
            self._get_account(body["user_id"]), channels=channels, request_id=_get_request_id(body)
        )
        reply = self._build_reply(caller, command)
        if isinstance(reply, Form) and not self._show_modal(body, reply.view):
            reply = build_message(
                SICK_FORM_FAILED_TEXT
                if isinstance(command, ReportAbsenceText)
                else FORM_FAILED_TEXT
            )
        if isinstance(reply, Message):
            ack(reply.text, reply.blocks, response_type="ephemeral")
        else:
            ack()

    def _build_reply(self, caller: Caller, command: Command) -> Message | Form | None:
        """Run `command` and render its result, or the reason why it was rejected."""
        try:
            result = self._dispatch_command(caller, command)
        except CommandRejectedError as rejection:
            return build_message(rejection.text)
        try:
            reply = render_notice(result) if result else None
        except Exception:
            if not command.writes:
                raise
            log.exception("the answer to %s can't be built", command.sent_as)
            return build_message(RENDER_FAILED_TEXT)
        if isinstance(reply, Message) and not self.slack.is_local:
            return adapt_loopback_links(reply)
        return reply

    def _dispatch_command(self, caller: Caller, command: Command) -> Result | None:
        """Run `command`. A sick call that can't be stored is posted directly to the chiefs."""
        try:
            return self.dispatcher.dispatch_command(caller, command)
        except UnsavedSickCallError as unsaved_error:
            delivery_results = [
                self.direct_sender.send_text(routes, text) for routes, text in unsaved_error.alerts
            ]
            if not all(delivery_results):
                raise
            log.error("%s: %s", unsaved_error, unsaved_error.__cause__)
            raise CommandRejectedError(CHIEFS_NOTIFIED_TEXT) from None

    def _show_modal(
        self, body: Payload, view: Payload, replaced_view_id: str | None = None
    ) -> bool:
        """Open `view`, or replace the modal `replaced_view_id`. Return whether it is shown."""
        try:
            if replaced_view_id:
                self.slack.client.views_update(view_id=replaced_view_id, view=view)
            else:
                self.slack.client.views_open(trigger_id=body["trigger_id"], view=view)
        except (SlackRejectedError, SlackUnavailableError) as error:
            log.warning("a form did not open: %s", error)
            # An earlier delivery of the same request has opened it.
            return isinstance(error, SlackRejectedError) and "exchanged" in error.code
        return True

    def _get_account(self, user_id: str) -> Account:
        return Account(user_id, self.slack.directory.get_email(user_id))

    def _find_mentioned_account(self, text: str) -> Account | None:
        user_id = find_mentioned_user(text)
        return self._get_account(user_id) if user_id else None


def _get_request_id(body: Payload) -> str | None:
    """Return the id of a command, click or submission. Slack gives these no event id."""
    return body.get("trigger_id")


def _parse_form(command_type: type[Command], view: Payload) -> Command:
    """Build a command from `view`. Raise `CommandRejectedError` for the first invalid field."""
    try:
        return command_type.model_validate(read_form_values(view))
    except ValidationError as error:
        field = error.errors()[0]["loc"][0]
        raise CommandRejectedError(
            "That can't be right. Please choose again.", str(field)
        ) from None
