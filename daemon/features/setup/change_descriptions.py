"""Describes the stored changes of a revision in phrases, for the desk and the audit trail."""

import json
from collections.abc import Sequence
from datetime import date
from typing import Any

from radshift.config.editing.labels import format_label, get_label_and_hint
from radshift.daemon.core.config_values import LISTED, ValueChange
from radshift.model.department.duty import Duty

_MAX_VALUE_LENGTH = 80


def describe_changes(changes: Sequence[ValueChange]) -> list[str]:
    """Return phrases such as "Night, End: from 08:00 to 07:00". None holds a revenue figure."""
    added_or_removed = {change[:2] for change in changes if change.field == LISTED}
    phrases = (
        _describe_change(change)
        for change in changes
        if change.field == LISTED or change[:2] not in added_or_removed
        if not change.field.startswith("number:")  # it repeats a column
    )
    return list(dict.fromkeys(phrases))


def _describe_change(change: ValueChange) -> str:
    section, entry, field, old, new = change
    verb = "added" if new else "removed"
    if field == LISTED:
        return f"{entry} {verb}"
    if section == "revenue":
        return f"{entry}: expected revenue changed"
    if section == "unavailable":
        return f"{entry}: unavailability on {field} {verb}"
    if section == "leave":
        first, last, _, weekdays = json.loads(field)
        return f"{entry}: {'weekly leave' if weekdays else f'leave from {first} to {last}'} {verb}"
    if section == "people":
        label = field.removeprefix("column:") if ":" in field else format_label(field)
        label = "FTE" if field == "fte" else label
        old, new = (_format_steps(v) if isinstance(v, list) else v for v in (old, new))
    else:
        label = get_label_and_hint(Duty, field)[0]
    values = [_format_value(old), _format_value(new)]
    is_short = max(map(len, values)) <= _MAX_VALUE_LENGTH and field not in ("on", "change")
    outcome = f"from {values[0]} to {values[1]}" if is_short else "changed"
    return f"{entry or section.capitalize()}, {label}: {outcome}"


def _format_steps(steps: list[list[Any]]) -> str:
    """Format a dated value, which is a list of [first day, value]."""
    return ", then ".join(
        _format_value(value) + ("" if day == str(date.min) else f" from {day}")
        for day, value in steps
    )


def _format_value(value: object) -> str:
    if isinstance(value, list):
        return ", ".join(map(_format_value, value)) or "none"
    if isinstance(value, dict):
        return _format_value([f"{key} = {_format_value(item)}" for key, item in value.items()])
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:g}"
    text = "none" if value is None else str(value)
    return text.removesuffix(":00") if text.count(":") == 2 else text
