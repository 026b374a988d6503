"""Converts the text of the bot's messages, which is Slack's mrkdwn, to HTML."""

import html
import re
from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any, NamedTuple

from markupsafe import Markup

# Users' text has these marks escaped, so each match is the bot's own.
_LINK_OR_BOLD = re.compile(r"<(https?://[^<>|]+)\|([^<>]*)>|\*([^*\n]+)\*")


class DeskMessage(NamedTuple):
    """One outbox message, as Block Kit `blocks`."""

    id: int
    sent_at: datetime
    blocks: Sequence[Mapping[str, Any]]


def convert_mrkdwn(text: str) -> Markup:
    """Return `text` as HTML, in which everything but its links and bold spans is escaped."""
    parts, end = [], 0
    for match in _LINK_OR_BOLD.finditer(text):
        url, label, bold = (html.unescape(group or "") for group in match.groups())
        element = Markup('<a href="{0}">{1}</a>' if url else "<b>{2}</b>").format(url, label, bold)
        parts += [html.unescape(text[end : match.start()]), element]
        end = match.end()
    return Markup().join([*parts, html.unescape(text[end:])])
