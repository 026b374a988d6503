"""A member who follows a script: finds buttons and fields by label, and waits for replies."""

from collections.abc import Callable, Mapping
from datetime import time

from radshift.daemon.demo.slack.limits import Json, list_options
from radshift.daemon.demo.slack.member import Deliver, Member
from radshift.daemon.demo.slack.state import (
    BOT_USER_ID,
    PostedMessage,
    Surface,
    User,
    View,
    WorkspaceState,
)


class MessageReader:
    """Follows the bot's messages in one conversation, and remembers which have been read."""

    def __init__(self, state: WorkspaceState, messages: Callable[[], list[PostedMessage]]) -> None:
        self._state = state
        self._messages = messages
        self._read: set[PostedMessage] = set()

    @property
    def messages(self) -> list[PostedMessage]:
        with self._state.begin_read():
            return [m for m in self._messages() if m.user == BOT_USER_ID and not m.thread_ts]

    @property
    def unread(self) -> list[PostedMessage]:
        return [message for message in self.messages if message not in self._read]

    def expect_message(self, *words: str) -> PostedMessage:
        """Wait for an unread message that contains all of `words`, and mark it as read."""
        message = self._state.wait_until(
            lambda: next(
                (message for message in self.unread if message.contains_text(*words)), None
            ),
            lambda: f"a message with {words}; unread are {self.unread}",
        )
        self._read.add(message)
        return message

    def read_messages(self) -> list[PostedMessage]:
        """Return the unread messages, which then count as read."""
        unread = self.unread
        self._read.update(unread)
        return unread


class Actor(Member, MessageReader):
    """A member driven by a test or the demo. Each method waits for what it needs to appear."""

    def __init__(self, state: WorkspaceState, user: User, deliver: Deliver) -> None:
        Member.__init__(self, state, user, deliver)
        MessageReader.__init__(self, state, lambda: state.channels[user.dm_channel_id].messages)

    @property
    def form(self) -> View:
        return self.state.wait_until(
            lambda: self.current_form, lambda: f"a form; unread are {self.unread}"
        )

    def send_command(self, line: str, channel: str | None = None) -> PostedMessage | None:
        if reply := super().send_command(line, channel):
            self._read.add(reply)
        return reply

    def open_home(self) -> View:
        with self.state.begin_write():
            self.state.homes.pop(self.id, None)
        self.close_form()
        self.send_home_opened_event()
        return self.state.wait_until(lambda: self.state.homes.get(self.id), lambda: "the Home tab")

    def click_button(self, label: str, where: Surface | None = None, *, beside: str = "") -> None:
        """Click the button whose label starts with `label`, by default on the newest surface.

        `beside` selects among equal buttons, by text in the button's block or the one above.
        """

        def is_match(surface: Surface, block: Json, control: Json) -> bool:
            is_button = control["type"] == "button"
            if not (is_button and self.state.to_plain_text(control["text"]).startswith(label)):
                return False
            index = surface.blocks.index(block)
            first = max(0, index - 1) if block["type"] == "actions" else index
            return beside in Surface(self.state, surface.blocks[first : index + 1]).text

        self.send_action(*self._wait_for_control(is_match, where, f'a button "{label}"'), [])

    def select_option(self, label: str, where: Surface | None = None) -> None:
        """Select the menu option whose label contains `label`."""
        surface, block, control = self._wait_for_control(
            lambda _, __, control: bool(self._find_option_values(control, label)),
            where,
            f'"{label}" in a menu',
        )
        self.send_action(surface, block, control, self._find_option_values(control, label)[:1])

    def fill_form(self, fields: Mapping[str, object]) -> None:
        """Give the open form's fields, by label, a date, a time or an option's label."""
        for label, value in fields.items():
            form, block, control = self._find_field(label)
            self.send_action(form, block, control, self._convert_value(control, value))

    def submit_form(self, fields: Mapping[str, object] = {}) -> dict[str, str]:
        """Fill in and submit the open form. Return its errors by label, none if accepted."""
        self.fill_form(fields)
        self.submit_view(form := self.form)
        inputs = [block for block in form.blocks if block["block_id"] in form.errors]
        return {self.state.to_plain_text(b["label"]): form.errors[b["block_id"]] for b in inputs}

    def _find_field(self, label: str) -> tuple[Surface, Json, Json]:
        def is_match(_: Surface, block: Json, __: Json) -> bool:
            return "label" in block and self.state.to_plain_text(block["label"]).startswith(label)

        return self._wait_for_control(is_match, self.form, f'a field "{label}"')

    def _convert_value(self, control: Json, value: object) -> list[str]:
        if isinstance(value, time):
            return [f"{value:%H:%M}"]
        if value is None or not list_options(control):
            return [] if value is None else [str(value)]
        if not (matches := self._find_option_values(control, str(value))):
            labels = [option["text"]["text"] for option in list_options(control)]
            raise LookupError(f'"{value}" is not among {labels}')
        return matches[:1]

    def _find_option_values(self, control: Json, label: str) -> list[str]:
        """Return the values of the options whose label contains `label`, an exact match first."""
        labelled_values = [
            (self.state.to_plain_text(option["text"]), option["value"])
            for option in list_options(control)
        ]
        return [
            value
            for name, value in sorted(labelled_values, key=lambda n: n[0] != label)
            if label in name
        ]

    def _wait_for_control(
        self,
        is_match: Callable[[Surface, Json, Json], bool],
        where: Surface | None,
        description: str,
    ) -> tuple[Surface, Json, Json]:
        def list_surfaces() -> list[Surface]:
            home = self.state.homes.get(self.id)
            visible = [where] if where else [self.current_form, *reversed(self.messages), home]
            return [surface for surface in visible if surface]

        def find_control() -> tuple[Surface, Json, Json] | None:
            matches = (
                (surface, *control) for surface in list_surfaces() for control in surface.controls
            )
            return next((candidate for candidate in matches if is_match(*candidate)), None)

        return self.state.wait_until(
            find_control, lambda: f"{description} for {self.name} in {list_surfaces()}"
        )
