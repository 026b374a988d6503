"""Handles links to the daemon's loopback address, which pages have while `[web] url` is unset."""

import re

from radshift.bot.slack.blocks import (
    OPTIONAL_LINK_PREFIX,
    Block,
    Message,
    build_footnote,
    build_message,
)
from radshift.bot.slack.connection.network import is_loopback

LINK_PATTERN = re.compile(r"<(https?://[^|>]+)")
LOOPBACK_LINK_NOTE = (
    "Links open only on the machine that runs radshift, until url is set under [web] in "
    "department.toml."
)


def adapt_loopback_links(message: Message) -> Message:
    """Drop optional loopback links from `message`, and add a note if required ones remain."""
    blocks = [
        block
        for block in message.blocks
        if not (
            block.get("block_id", "").startswith(OPTIONAL_LINK_PREFIX) and _has_local_link(block)
        )
    ]
    return build_message(
        *blocks, build_footnote(LOOPBACK_LINK_NOTE) if any(map(_has_local_link, blocks)) else None
    )


def _has_local_link(block: Block) -> bool:
    return any(map(is_loopback, LINK_PATTERN.findall(block.get("text", {}).get("text", ""))))
