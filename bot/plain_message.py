"""Converts a rendered Slack message to text and actions, so that a result is worded only once."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from radshift.bot.slack.blocks import SLACK_ONLY_BLOCK_ID, Block, Message, unescape_mrkdwn

# User text is escaped, so these characters are always markup.
LINK_PATTERN = re.compile(r"<([^|>]+)\|([^>]*)>")
BOLD_PATTERN = re.compile(r"\*([^*\n]+)\*")


class Action(NamedTuple):
    """The command of a button, or of one option of a menu."""

    command_name: str  # its `sent_as`
    fields_json: str


def list_portable_blocks(message: Message) -> list[Block]:
    """Return the blocks of `message` that also hold outside Slack."""
    return [block for block in message.blocks if block.get("block_id") != SLACK_ONLY_BLOCK_ID]


def list_actions(message: Message) -> list[Action]:
    return [
        Action(element["action_id"].partition("/")[0], choice["value"])
        for element in _iterate_elements(message)
        if "action_id" in element
        for choice in element.get("options", [element])
    ]


def format_paragraphs(message: Message, *, include_links: bool) -> list[str]:
    """Return the plain text of each block of `message` that has any."""
    texts = []
    for element in _iterate_elements(message):
        if element["type"] == "plain_text":
            texts.append(element["text"])
        elif element["type"] == "mrkdwn":
            text = LINK_PATTERN.sub(r"\2: \1" if include_links else "", element["text"])
            texts.append(unescape_mrkdwn(BOLD_PATTERN.sub(r"\1", text)))
    return [text for text in texts if text.strip(" ·")]


def _iterate_elements(message: Message) -> Iterator[Block]:
    for block in list_portable_blocks(message):
        yield from (block[key] for key in ("text", "accessory") if key in block)
        yield from block.get("elements", ())
