"""Block Kit builders. Each takes plain text, escapes it and enforces Slack's size limits."""

import html
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from radshift.model.messages.base import Command, hash_name

Block = dict[str, Any]

MAX_SECTION_LENGTH = 3000
MAX_MESSAGE_LENGTH = 8000  # of all sections; Slack states none, but has refused 11,341 characters
MAX_LABEL_LENGTH = 75
OPTIONAL_LINK_PREFIX = "/page/"  # block id prefix of a link that may be omitted
SLACK_ONLY_BLOCK_ID = "/slack-only"  # of a block that other channels omit
# Slack has no escape for its emphasis marks, so they become characters that look the same.
_ESCAPE_TABLE = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", "*": "∗", "`": "ˋ", "~": "∼"}
)


class Button(NamedTuple):
    """A button that runs a command when it is pressed."""

    label: str
    command: Command
    style: str | None = None  # "primary" or "danger"


class Menu(NamedTuple):
    """A choice among commands of one kind, each at most 150 characters of JSON."""

    label: str
    choices: Sequence[tuple[str, Command]]


MessagePart = str | Block | Button | Menu | None


@dataclass(frozen=True)
class Message:
    """The blocks of one Slack message, or of a Home tab."""

    blocks: tuple[Block, ...]

    @property
    def text(self) -> str:
        """The plain-text version, for push notifications and clients that show no blocks."""
        lines = [block["text"]["text"] for block in self.blocks if block["type"] == "section"]
        return _truncate_escaped("\n".join(lines), MAX_SECTION_LENGTH)

    def bind_to_department(self, department: str) -> "Message":
        """Return a copy that fits Slack's size limit and is bound to `department`.

        The department key goes into each unset block id. Slack returns that id with a click, which
        routes the click to its department.
        """
        ids = ({"block_id": f"{department}/{index}"} for index in range(len(self.blocks)))
        return Message(
            _shrink_sections([id | block for block, id in zip(self.blocks, ids, strict=True)])
        )


def build_message(*parts: MessagePart) -> Message:
    """Build a message: text becomes a section, adjacent controls one row, and None is skipped."""
    blocks: list[Block] = []
    for part in parts:
        if isinstance(part, Button | Menu):
            if not blocks or blocks[-1]["type"] != "actions":
                blocks.append({"type": "actions", "elements": []})
            row = blocks[-1]["elements"]
            row.append(_build_control(part, len(row)))
        elif part:
            blocks.append(build_section(part) if isinstance(part, str) else part)
    return Message(tuple(blocks))


def build_section(text: str = "", *, title: str = "", button: Button | None = None) -> Block:
    """Return a section of `text`, with an optional bold `title` and a `button` beside it."""
    block = _build_raw_section("\n".join(filter(None, [_format_bold(title), escape_mrkdwn(text)])))
    return block | {"accessory": _build_control(button, 0)} if button else block


def build_list(title: str, items: Iterable[str], *, max_length: int = 900) -> Block | None:
    """Return a bulleted list, or None if `items` is empty.

    Items beyond `max_length` characters are replaced by their count.
    """
    items = list(items)
    lines = [_format_bold(title)] if title else []
    for index, item in enumerate(items):
        line = "• " + _truncate_escaped(escape_mrkdwn(item), 400)
        max_length -= len(line) + 1
        if max_length < 0 and index:
            lines.append(f"…and {len(items) - index} more")
            break
        lines.append(line)
    return _build_raw_section("\n".join(lines)) if items else None


def build_footnote(text: str) -> Block | None:
    """Return a context block in small print, or None if `text` is empty."""
    element = _build_mrkdwn(_truncate_escaped(escape_mrkdwn(text), 1000))
    return {"type": "context", "elements": [element]} if text else None


def build_slack_footnote(text: str) -> Block:
    """Return a footnote that is true only in Slack, so that other channels omit it."""
    return (build_footnote(text) or {}) | {"block_id": SLACK_ONLY_BLOCK_ID}


def build_links(urls: Mapping[str, str]) -> Block:
    """Return one line of links. `urls` maps each label to its URL."""
    return _build_raw_section(
        "  ·  ".join(f"<{url}|{escape_mrkdwn(label)}>" for label, url in urls.items())
    )


def build_optional_link(label: str, url: str) -> Block:
    """Return a link that is omitted if the recipient could not open `url`."""
    return build_links({label: url}) | {"block_id": OPTIONAL_LINK_PREFIX + hash_name(url)}


def build_header(text: str) -> Block:
    return {"type": "header", "text": build_plain_text(text, 150)}


def build_plain_text(text: str, max_length: int = MAX_LABEL_LENGTH) -> Block:
    """Return a single-line plain-text object of at most `max_length` characters."""
    return {
        "type": "plain_text",
        "text": truncate_text(" ".join(text.split()), max_length),
        "emoji": False,
    }


def build_option(label: str, value: str) -> Block:
    return {"text": build_plain_text(label), "value": value}


def truncate_text(text: str, max_length: int) -> str:
    return text if len(text) <= max_length else text[: max_length - 1] + "…"


def escape_mrkdwn(text: str) -> str:
    """Escape `text` so that it can neither format, link nor mention."""
    return re.sub(r"(?<![^\W_])_|_(?![^\W_])", "ˍ", text.translate(_ESCAPE_TABLE))


def unescape_mrkdwn(text: str) -> str:
    """Return the text for which `escape_mrkdwn` returned `text`."""
    return html.unescape(text.translate(str.maketrans("∗ˋ∼ˍ", "*`~_")))


def add_mentions(message: Message, user_ids: Sequence[str]) -> Message:
    """Return `message` below a line that notifies the Slack users `user_ids`."""
    line = " ".join(f"<@{user_id}>" for user_id in user_ids)
    return build_message(_build_raw_section(line) if line else None, *message.blocks)


def _shrink_sections(blocks: list[Block]) -> tuple[Block, ...]:
    """Shorten the longest sections until their total fits `MAX_MESSAGE_LENGTH`."""
    texts = {n: b["text"]["text"] for n, b in enumerate(blocks) if b["type"] == "section"}
    while sum(map(len, texts.values())) > MAX_MESSAGE_LENGTH:
        longest = max(texts, key=lambda n: len(texts[n]))
        texts[longest] = _truncate_escaped(texts[longest], len(texts[longest]) * 9 // 10)
        blocks[longest] = blocks[longest] | {"text": _build_mrkdwn(texts[longest])}
    return tuple(blocks)


def _truncate_escaped(text: str, max_length: int) -> str:
    """Truncate escaped `text` without leaving a partial entity or link at its end."""
    return re.sub(r"(&\w{0,3}|<[^>]*)…$", "…", truncate_text(text, max_length))


def _format_bold(text: str) -> str:
    return f"*{_truncate_escaped(escape_mrkdwn(' '.join(text.split())), 300)}*" if text else ""


def _build_mrkdwn(text: str) -> Block:
    # Verbatim, or Slack would turn a bare @channel into a ping.
    return {"type": "mrkdwn", "text": text, "verbatim": True}


def _build_raw_section(text: str) -> Block:
    return {"type": "section", "text": _build_mrkdwn(_truncate_escaped(text, MAX_SECTION_LENGTH))}


def _build_control(part: Button | Menu, index: int) -> Block:
    """Return a control whose action id names its command, and whose value holds the fields."""
    if isinstance(part, Menu):
        return {
            "type": "static_select",
            "action_id": f"{part.choices[0][1].sent_as}/{index}",
            "placeholder": build_plain_text(part.label),
            "options": [
                build_option(label, _serialize_command(command)) for label, command in part.choices
            ],
        }
    return {
        "type": "button",
        "action_id": f"{part.command.sent_as}/{index}",
        "text": build_plain_text(part.label),
        "value": _serialize_command(part.command),
    } | ({"style": part.style} if part.style else {})


def _serialize_command(command: Command) -> str:
    return command.model_dump_json(exclude_defaults=True)
