"""Rewrites an error or warning about the department's files for someone who uses the forms."""

import re
from collections.abc import Mapping

from radshift.config.editing.labels import format_label

_QUOTED = r'"[^"]*"'
_VALUE = rf"{_QUOTED}|-?[\w.]*\w"
# Quoted text is matched first, so that a user's own words are never rewritten.
_TOKEN = re.compile(
    rf"{_QUOTED}|(?:(?P<verb>write|add) )?\b(?P<key>[a-z_]+) = (?P<value>{_VALUE})"
    r"|\b(?P<table>staff|requests|demand|availability|revenue|ideal)\.(?:csv|xlsx)\b"
    r"|\b(?P<bare_key>[a-z]+(?:_[a-z]+)+|min|max|rolling)\b"
)
_FILE_ONLY_HINT = re.compile(r"\bkind = |\[|\{")
_VALUE_LABELS = {"true": "yes", "false": "no"}


def format_plain_text(text: str, labels: Mapping[str, str]) -> str:
    """Return `text` with form `labels` for its keys, and without a hint that only suits a file."""
    cause, separator, hint = text.rpartition(": ")
    if separator and _FILE_ONLY_HINT.search(hint):
        text = cause

    def replace_token(match: re.Match[str]) -> str:
        if match["table"]:
            return f"the {match['table']} table"
        if not (key := match["key"] or match["bare_key"]):
            return match[0]
        label = f'"{labels.get(key) or format_label(key)}"'
        if not match["key"]:
            return label
        value = _VALUE_LABELS.get(match["value"], match["value"])
        return f"set {label} to {value}" if match["verb"] else f"{label} set to {value}"

    return _TOKEN.sub(replace_token, text)
