"""What a Slack client sends for one person: commands, clicks, forms and direct messages."""

import html
import re
import secrets
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from radshift.daemon.demo.slack.limits import ApiError, Json, list_options
from radshift.daemon.demo.slack.sockets import DeliveryError
from radshift.daemon.demo.slack.state import (
    BOT_USER_ID,
    TEAM_ID,
    File,
    PostedMessage,
    ResponseUrl,
    Surface,
    User,
    View,
    WorkspaceState,
)
from radshift.daemon.demo.slack.webapi import replace_view_blocks

Deliver = Callable[[str, Json], Json]
# Where a payload carries the value of each kind of control.
VALUE_FIELDS = {"datepicker": "selected_date", "timepicker": "selected_time"}


class Member:
    """A person's Slack client, which delivers to the app the payloads that Slack would."""

    def __init__(self, state: WorkspaceState, user: User, deliver: Deliver) -> None:
        self.state = state
        self.user = user
        self.id = user.id
        self.name = user.name
        self.last_event: Json = {}  # kept so that it can be delivered again
        self._deliver = deliver

    @property
    def current_form(self) -> View | None:
        return self.state.forms.get(self.id)

    def send_command(self, line: str, channel: str | None = None) -> PostedMessage | None:
        """Run a slash command, and return the reply that came with its ack."""
        command, _, text = line.strip().partition(" ")
        if command.lower() not in self.state.slash_commands:
            raise DeliveryError(f"{command} is not a valid command")
        channel = channel or self.user.dm_channel_id
        self.close_form()
        payload = {
            "command": command.lower(),
            "text": self._escape_text(text),
            "user_id": self.id,
            "team_id": self.user.team_id,
            "channel_id": channel,
            "channel_name": self._get_channel_name(channel),
            "response_url": self._create_response_url(channel, None),
            "trigger_id": self._create_trigger_id(),
            "is_enterprise_install": "false",
        }
        if not (ack := self._deliver("slash_commands", payload)):
            return None
        with self._validate_ack():
            is_public = ack.get("response_type") == "in_channel"
            if is_public:
                self.state.add_message(channel, self.id).fallback = self._escape_text(line)
            return self.state.post_message(channel, ack, None if is_public else self.id)

    def _get_channel_name(self, channel_id: str) -> str:
        channel = self.state.channels[channel_id]
        if channel_id.startswith("D"):
            return "directmessage"
        return "privategroup" if channel.is_private else channel.name

    def send_action(self, surface: Surface, block: Json, control: Json, values: list[str]) -> None:
        """Press a button, or give a menu or a field these values."""
        if isinstance(surface, View) and control["type"] != "button":
            surface.entered_values[block["block_id"], control["action_id"]] = values
        if block["type"] == "input":
            return
        action = _encode_value(control, values) | {
            "block_id": block["block_id"],
            "action_id": control["action_id"],
            "action_ts": f"{time.time():.6f}",
        }
        payload = self._build_interaction("block_actions") | {"actions": [action]}
        if isinstance(surface, View):
            payload["container"] = {"type": "view", "view_id": surface.id}
            payload["view"] = _encode_view(surface)
        elif isinstance(surface, PostedMessage):
            payload["container"] = {
                "type": "message",
                "message_ts": surface.ts,
                "channel_id": surface.channel,
                "is_ephemeral": bool(surface.ephemeral_user_id),
            }
            payload["channel"] = {"id": surface.channel}
            payload["response_url"] = self._create_response_url(surface.channel, surface)
            payload |= {} if surface.ephemeral_user_id else {"message": surface.to_json()}
        self._deliver("interactive", payload)

    def submit_view(self, form: View) -> None:
        """Submit a modal, and apply the app's answer to it."""
        form.errors = {
            block["block_id"]: "Please complete this required field."
            for block, control in form.controls
            if block["type"] == "input"
            and not (block.get("optional") or form.get_value(block, control))
        }
        ack = {"response_action": "errors", "errors": form.errors}
        if not form.errors:
            payload = self._build_interaction("view_submission") | {"view": _encode_view(form)}
            ack = self._deliver("interactive", payload)
        with self._validate_ack():
            self._apply_response_action(form, ack)

    def _apply_response_action(self, form: View, ack: Json) -> None:
        match ack.get("response_action"):
            case "errors":
                inputs = {block["block_id"] for block in form.blocks if block["type"] == "input"}
                if not inputs.issuperset(ack["errors"]):
                    raise ApiError("invalid_response", "an error names no input block")
                form.errors = ack["errors"]
            case "update":
                replace_view_blocks(form, ack["view"])
            case None:
                if self.current_form and self.current_form.id == form.id:
                    self.close_form()
            case other:
                raise ApiError("invalid_response", f"the practice workspace knows no {other}")

    def close_form(self) -> None:
        with self.state.begin_write():
            self.state.forms.pop(self.id, None)

    def send_message(self, text: str, file: File | None = None, channel: str | None = None) -> None:
        """Post a message. The bot receives an event only for a direct message."""
        with self.state.begin_write():
            message = self.state.add_message(channel or self.user.dm_channel_id, self.id)
            message.fallback, message.attachments = self._escape_text(text), [file] if file else []
        if message.channel == self.user.dm_channel_id:
            event = message.to_json() | {"channel": message.channel, "channel_type": "im"}
            self._send_event(event | ({"subtype": "file_share"} if file else {}))

    def upload_file(self, name: str, data: bytes) -> None:
        """Send the bot a file in a direct message."""
        file = File(self.state.generate_id("F"), name, data)
        self.state.files[file.id] = file
        self.send_message("", file)

    def send_home_opened_event(self) -> None:
        self._send_event(
            {
                "type": "app_home_opened",
                "user": self.id,
                "channel": self.user.dm_channel_id,
                "tab": "home",
            }
        )

    def _send_event(self, event: Json) -> None:
        self.last_event = {
            "type": "event_callback",
            "team_id": self.user.team_id,
            "event_id": self.state.generate_id("Ev"),
            "event_time": int(time.time()),
            "authorizations": [{"team_id": TEAM_ID, "user_id": BOT_USER_ID, "is_bot": True}],
            "event": event,
        }
        self._deliver("events_api", self.last_event)

    def _build_interaction(self, kind: str) -> Json:
        user = {"id": self.id, "team_id": self.user.team_id}
        return {
            "type": kind,
            "user": user,
            "team": {"id": TEAM_ID},
            "trigger_id": self._create_trigger_id(),
        }

    def _create_trigger_id(self) -> str:
        trigger_id = secrets.token_hex(8)
        self.state.triggers[trigger_id] = self.id, time.monotonic()
        return trigger_id

    def _create_response_url(self, channel: str, message: PostedMessage | None) -> str:
        token = secrets.token_hex(8)
        self.state.response_urls[token] = ResponseUrl(self.user, channel, message)
        return f"{self.state.url}/respond/{token}"

    def _escape_text(self, text: str) -> str:
        """Escape a text as Slack does, and make "@Full Name" or a unique "@First" a mention."""
        text = re.sub(r"&lt;(@\w+)&gt;", r"<\1>", html.escape(text, quote=False))
        users = list(self.state.users.values()) if "@" in text else []
        first_names = [user.name.split()[0] for user in users]
        spellings = {
            f: u.id for f, u in zip(first_names, users, strict=True) if first_names.count(f) == 1
        }
        spellings |= {html.escape(user.name, quote=False): user.id for user in users}
        for spelling in sorted(spellings, key=len, reverse=True):
            mention = rf"(?<!<)@{re.escape(spelling)}(?!\w)"
            text = re.sub(mention, f"<@{spellings[spelling]}>", text, flags=re.IGNORECASE)
        return text

    @contextmanager
    def _validate_ack(self) -> Iterator[None]:
        """Apply the limits of an API call to the payload of an ack."""
        try:
            with self.state.begin_write():
                yield
        except ApiError as error:
            self.state.protocol_violations.append(f"an ack: {error}")
            raise DeliveryError(str(error)) from None


def _encode_value(control: Json, values: list[str]) -> Json:
    kind = control["type"]
    if kind == "button":
        return {key: control[key] for key in ("type", "text", "value", "url") if key in control}
    if kind in VALUE_FIELDS:
        return {"type": kind, VALUE_FIELDS[kind]: next(iter(values), None)}
    selected = [option for option in list_options(control) if option["value"] in values]
    return {"type": kind, "selected_option": next(iter(selected), None)}


def _encode_view(view: View) -> Json:
    values: dict[str, Json] = {}
    for block, control in view.controls:
        if control["type"] != "button":
            value = _encode_value(control, view.get_value(block, control))
            values.setdefault(block["block_id"], {})[control["action_id"]] = value
    identity = {"id": view.id, "team_id": TEAM_ID, "hash": view.hash, "blocks": view.blocks}
    defaults = {"private_metadata": "", "callback_id": ""}
    return defaults | view.payload | identity | {"state": {"values": values}}
