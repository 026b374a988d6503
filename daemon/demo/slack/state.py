"""The fake Slack's state: users, channels, messages, views and files."""

import copy
import itertools
import re
import secrets
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field
from typing import Self, TypeVar

from radshift.config.deployment.manifest import get_slash_commands
from radshift.daemon.demo.slack import markup
from radshift.daemon.demo.slack.limits import (
    Json,
    iterate_text_objects,
    list_controls,
    validate_message,
)

T = TypeVar("T")

TEAM_ID = "T0PRACTICE"
BOT_USER_ID = "U0RADSHIFT"
BOT_ID = "B0RADSHIFT"
WAIT_TIMEOUT_SECONDS = 120.0


@dataclass
class User:
    """A member's account."""

    id: str
    name: str
    email: str
    title: str = ""
    team_id: str = TEAM_ID
    deleted: bool = False
    zone: str | None = None
    is_in_do_not_disturb: bool = False

    @property
    def dm_channel_id(self) -> str:
        """The id of their conversation with the bot."""
        return "D" + self.id[1:]


@dataclass
class Channel:
    """A channel, or one person's conversation with the bot."""

    id: str
    name: str
    has_bot: bool = True
    messages: list["PostedMessage"] = field(default_factory=list)
    is_private: bool = False


@dataclass
class File:
    """An uploaded file."""

    id: str
    name: str
    data: bytes = field(default=b"", repr=False)
    is_completed: bool = False  # an upload can be completed once


@dataclass(eq=False, repr=False)
class Surface:
    """Something made of blocks: a message, a modal or a Home tab."""

    state: "WorkspaceState"
    blocks: list[Json]

    @property
    def text(self) -> str:
        """The visible text, without buttons and menus."""
        parts = ("text", "fields", "elements", "label", "hint")
        shown = [
            block.get(part) for block in self.blocks if block["type"] != "actions" for part in parts
        ]
        return "\n".join(self.state.to_plain_text(text) for text in iterate_text_objects(shown))

    @property
    def controls(self) -> list[tuple[Json, Json]]:
        return [(block, control) for block in self.blocks for control in list_controls(block)]

    @property
    def buttons(self) -> list[str]:
        return [
            self.state.to_plain_text(c["text"]) for _, c in self.controls if c["type"] == "button"
        ]

    @property
    def links(self) -> list[str]:
        source_text = " ".join(text["text"] for text in iterate_text_objects(self.blocks))
        on_buttons = [control["url"] for _, control in self.controls if "url" in control]
        return re.findall(r"<(\w+://[^|>]+)", source_text) + on_buttons

    def copy(self) -> Self:
        """Return a snapshot that later updates leave alone, as a stale client would show it."""
        return copy.copy(self)

    def wait_for_text(self, *words: str) -> Self:
        """Wait until its text or buttons contain all of `words`."""
        self.state.wait_until(lambda: self.contains_text(*words), lambda: f"{words} in {self!r}")
        return self

    def contains_text(self, *words: str) -> bool:
        """Whether all of `words` are in its text or on its buttons."""
        content = "\n".join([self.text, *self.buttons])
        return all(word in content for word in words)

    def __repr__(self) -> str:
        return f"<{self.text!r} {self.buttons}>"


@dataclass(eq=False, repr=False)
class PostedMessage(Surface):
    """A message in a channel, from the bot or a member."""

    channel: str
    ts: str
    fallback: str  # Slack's `text`: the notification, or all there is if there are no blocks
    user: str = BOT_USER_ID
    ephemeral_user_id: str | None = None
    thread_ts: str | None = None
    metadata: Json | None = None
    attachments: list[File] = field(default_factory=list)
    posted_at: float = field(default_factory=time.monotonic)

    @property
    def text(self) -> str:
        return super().text if self.blocks else self.state.to_plain_text(self.notification)

    @property
    def notification(self) -> Json:
        return {"type": "mrkdwn", "text": self.fallback}

    @property
    def replies(self) -> list["PostedMessage"]:
        return [m for m in self.state.channels[self.channel].messages if m.thread_ts == self.ts]

    @property
    def files(self) -> list[File]:
        """Its own files, and those in its thread."""
        return [file for message in (self, *self.replies) for file in message.attachments]

    def replace_content(self, text: str, blocks: Sequence[Json]) -> None:
        """Replace its content, after checking that against Slack's limits."""
        validate_message(text, blocks)
        if markup.pings_everyone(text, blocks):
            self.state.protocol_violations.append(f"a message pings a whole channel: {text!r}")
        self.fallback, self.blocks = text, add_missing_ids(blocks)

    def to_json(self) -> Json:
        fields = {
            "bot_id": BOT_ID if self.user == BOT_USER_ID else None,
            "blocks": self.blocks,
            "thread_ts": self.thread_ts,
            "files": [self.state.encode_file(file) for file in self.attachments],
        }
        always = {"type": "message", "user": self.user, "ts": self.ts, "text": self.fallback}
        return always | {name: value for name, value in fields.items() if value}


@dataclass(eq=False, repr=False)
class View(Surface):
    """A modal or a Home tab, with what has been entered in it."""

    id: str
    user: str
    payload: Json  # as the app gave it
    hash: str = field(default_factory=lambda: secrets.token_hex(6))
    # What has been entered, by block and action id: a date, a text, or the values of options.
    entered_values: dict[tuple[str, str], list[str]] = field(default_factory=dict)
    errors: dict[str, str] = field(default_factory=dict)

    @property
    def title(self) -> str:
        return (
            self.state.to_plain_text(self.payload["title"]) if "title" in self.payload else "Home"
        )

    def get_value(self, block: Json, control: Json) -> list[str]:
        """Return what has been entered in a field, or else its initial value."""
        selected = control.get("initial_option", {}).get("value")
        initial = selected or control.get("initial_date") or control.get("initial_time")
        default = [initial] if initial else []
        return self.entered_values.get((block["block_id"], control["action_id"]), default)


def add_missing_ids(blocks: Sequence[Json]) -> list[Json]:
    """Return a copy of `blocks` with generated block and action ids, as Slack does."""
    copies = copy.deepcopy(list(blocks))
    for block in copies:
        block.setdefault("block_id", secrets.token_hex(3))
        for control in list_controls(block):
            control.setdefault("action_id", secrets.token_hex(3))
    return copies


@dataclass
class ResponseUrl:
    """Where a response_url posts, and how much it has been used."""

    user: User
    channel: str
    message: PostedMessage | None  # the one whose button was pressed
    created_at: float = field(default_factory=time.monotonic)
    use_count: int = 0


class WorkspaceState:
    """The workspace's data. It is modified only inside `begin_write`, which wakes waiters."""

    def __init__(self, ack_timeout_seconds: float) -> None:
        self.url = ""
        self.ack_timeout_seconds = ack_timeout_seconds  # also the lifetime of a trigger id
        self.page_size = 25  # Slack may send fewer items than were asked for
        self.files_origin: str | None = None  # where downloads are redirected, as on Grid
        self.sharing_seconds = 0.0  # before a completed upload shows in the API's lists
        # Those that reach this app. Of two apps with one name, the last installed gets it.
        self.slash_commands = get_slash_commands()
        self.users: dict[str, User] = {}
        self.channels: dict[str, Channel] = {}
        self.files: dict[str, File] = {}
        self.forms: dict[str, View] = {}  # by person: the bot never stacks one modal on another
        self.homes: dict[str, View] = {}
        self.triggers: dict[str, tuple[str, float] | None] = {}  # whose and when; None once used
        self.response_urls: dict[str, ResponseUrl] = {}
        # by the app: exceeded limits, missed acks, channel pings
        self.protocol_violations: list[str] = []
        self.version = 0
        self._changed = threading.Condition()
        self._id_counter = itertools.count(1)

    @property
    def public_channels(self) -> list[Channel]:
        return [channel for channel in self.channels.values() if channel.id.startswith("C")]

    @contextmanager
    def begin_write(self) -> Iterator[None]:
        with self._changed:
            try:
                yield
            finally:
                self.version += 1
                self._changed.notify_all()

    def begin_read(self) -> AbstractContextManager[object]:
        return self._changed

    def wait_until(self, find: Callable[[], T | None], describe_expected: Callable[[], str]) -> T:
        """Return the first truthy result of `find`, or raise `TimeoutError`."""
        with self._changed:
            if result := self._changed.wait_for(find, WAIT_TIMEOUT_SECONDS):
                return result
            raise TimeoutError(f"timed out waiting for {describe_expected()}")

    def generate_id(self, kind: str) -> str:
        return f"{kind}{next(self._id_counter):08d}"

    def add_message(self, channel: str, user: str = BOT_USER_ID) -> PostedMessage:
        ts = f"{int(time.time())}.{next(self._id_counter):06d}"
        message = PostedMessage(self, [], channel, ts, "", user)
        self.channels[channel].messages.append(message)
        return message

    def post_message(
        self, channel: str, content: Json, ephemeral_user_id: str | None = None
    ) -> PostedMessage:
        """Add a message from the app. With `ephemeral_user_id`, only that user sees it."""
        text, blocks = content.get("text") or "", content.get("blocks") or []
        validate_message(text, blocks)
        message = self.add_message(channel)
        message.ephemeral_user_id, message.thread_ts = ephemeral_user_id, content.get("thread_ts")
        message.replace_content(text, blocks)
        return message

    def get_name(self, id: str) -> str:
        entity = self.users.get(id) or self.channels.get(id)
        return entity.name if entity else "radshift" if id == BOT_USER_ID else id

    def to_plain_text(self, text: Json) -> str:
        return markup.to_plain_text(text, self.get_name)

    def encode_file(self, file: File) -> Json:
        url = f"{self.url}/files/{file.id}"
        return {
            "id": file.id,
            "name": file.name,
            "size": len(file.data),
            "url_private": url,
            "url_private_download": url,
        }
