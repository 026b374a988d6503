"""Converts Slack's mrkdwn to plain text or HTML."""

import re
from collections.abc import Callable, Sequence

from markupsafe import Markup, escape
from rich.emoji import Emoji

from radshift.daemon.demo.slack.limits import Json, iterate_text_objects

BRACKETED_PATTERN = re.compile(r"<([^<>|]+)(?:\|([^<>]*))?>")
TAGS_BY_MARKER = {"`": "code", "*": "b", "_": "i", "~": "s"}
STYLED_PATTERN = re.compile(r"(?<![\w`*~])([`*_~])(?=\S)([^\n]+?)(?<=\S)\1(?!\w)")
FENCED_PATTERN = re.compile(r"```\n?(.*?)```", re.DOTALL)

NameLookup = Callable[[str], str]  # the name of a user or a channel, by id


def to_plain_text(text: Json, get_name: NameLookup) -> str:
    """Return a text object's content, without styles and with names for mentions."""
    content = text["text"]
    if text["type"] == "mrkdwn":
        content = _replace_styles(FENCED_PATTERN.sub(r"\1", content), lambda _, inner: inner)
        content = BRACKETED_PATTERN.sub(lambda match: _format_label(match, get_name), content)
    return _unescape_text(content)


def to_html(text: Json, get_name: NameLookup) -> Markup:
    """Return a text object as HTML, with everything but its styles and links escaped."""
    if text["type"] != "mrkdwn":
        return escape(_unescape_text(text["text"]))
    fragments: list[str] = []

    def extract_fragment(match: re.Match[str]) -> str:
        label = _unescape_text(_format_label(match, get_name))
        is_link = match[1].startswith(("http://", "https://", "webcal://"))
        link = Markup('<a href="{}" target="_blank" rel="noreferrer">{}</a>')
        mention = Markup('<span class="mention">{}</span>')
        fragments.append(
            link.format(_unescape_text(match[1]), label) if is_link else mention.format(label)
        )
        return "\0"

    page = str(
        escape(
            _unescape_text(BRACKETED_PATTERN.sub(extract_fragment, text["text"].replace("\0", "")))
        )
    )
    page = FENCED_PATTERN.sub(r"<pre>\1</pre>", page)
    page = _replace_styles(page, lambda tag, inner: f"<{tag}>{inner}</{tag}>")
    page = re.sub(r"^&gt; ?(.*)\n?", r"<blockquote>\1</blockquote>", page, flags=re.MULTILINE)
    return Markup(re.sub("\0", lambda _: fragments.pop(0), page))


def pings_everyone(text: str, blocks: Sequence[Json]) -> bool:
    """Whether a message notifies a whole channel. Unless verbatim, even a bare @here does."""
    everyone = "(channel|here|everyone)"
    marked_up = [
        text_object
        for text_object in iterate_text_objects(blocks)
        if text_object["type"] == "mrkdwn"
    ]
    return any(
        re.search(f"<!{everyone}", text_object["text"])
        or (
            not text_object.get("verbatim")
            and re.search(rf"(?<!\w)@{everyone}\b", text_object["text"])
        )
        for text_object in [{"text": text, "verbatim": True}, *marked_up]
    )


def _replace_styles(text: str, style: Callable[[str, str], str]) -> str:
    def replace(match: re.Match[str]) -> str:
        return style(
            TAGS_BY_MARKER[match[1]],
            match[2] if match[1] == "`" else _replace_styles(match[2], style),
        )

    return STYLED_PATTERN.sub(replace, text)


def _format_label(match: re.Match[str], get_name: NameLookup) -> str:
    target = match[1]
    return target[0] + get_name(target[1:]) if target[0] in "@#" else match[2] or target


def _unescape_text(text: str) -> str:
    return Emoji.replace(text).replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&")
