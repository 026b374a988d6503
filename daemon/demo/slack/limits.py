"""The limits that Slack puts on messages and views, as its reference gives them."""

import json
import re
from collections.abc import Iterator, Sequence
from typing import Any

Json = dict[str, Any]

MAX_TEXT_LENGTH = 4000
# Undocumented: the smallest size at which Slack has been reported to refuse a message's blocks.
MAX_BLOCK_CHARACTERS = 11_000
MAX_VIEW_BYTES = 250_000
INPUT_TYPES = {"static_select", "datepicker", "timepicker"}
# By element type: the required fields, and the maximum size of each field.
ELEMENT_SCHEMAS: dict[str, tuple[set[str], dict[str, int]]] = {
    "header": ({"text"}, {"text": 150}),
    "section": (set(), {"text": 3000, "fields": 10}),
    "context": ({"elements"}, {"elements": 10}),
    "actions": ({"elements"}, {"elements": 25}),
    "divider": (set(), {}),
    "input": ({"label", "element"}, {"label": 2000, "hint": 2000}),
    "button": ({"text"}, {"text": 75, "value": 2000, "url": 3000}),
    "static_select": (set(), {"options": 100, "option_groups": 100}),
    "datepicker": (set(), {}),
    "timepicker": (set(), {}),
    "option": ({"text", "value"}, {"text": 75, "value": 150, "description": 75}),
    "option_group": ({"label", "options"}, {"label": 75, "options": 100}),
    "modal": (
        {"title"},
        {"title": 24, "submit": 24, "close": 24, "private_metadata": 3000, "blocks": 100},
    ),
    "home": (set(), {"private_metadata": 3000, "blocks": 100}),
}
COMMON_FIELD_LIMITS = {"action_id": 255, "block_id": 255, "callback_id": 255, "placeholder": 150}
FIELD_PATTERNS = {
    "initial_date": r"\d{4}-\d\d-\d\d",
    "initial_time": r"\d\d:\d\d",
    "style": r"primary|danger",
    "url": r"https?://\S+|webcal://\S+",
}


class ApiError(Exception):
    """Slack's `ok: false` response. One with a `detail` indicates a bug in the app."""

    def __init__(self, code: str, detail: str = "") -> None:
        super().__init__(f"{code}: {detail}" if detail else code)
        self.code = code
        self.detail = detail


def validate_message(text: str, blocks: Sequence[Json]) -> None:
    """Raise the ApiError that Slack would give for this message, if any."""
    if not text and not blocks:
        raise ApiError("no_text", "a message needs text or blocks")
    if len(text) > MAX_TEXT_LENGTH:
        raise ApiError("msg_too_long", f"the text has {len(text)} characters")
    if len(blocks) > 50:
        raise ApiError("invalid_blocks", f"{len(blocks)} blocks, of at most 50")
    _raise_first_violation("invalid_blocks", _find_block_violations(blocks))
    if (
        size := sum(len(text_object["text"]) for text_object in iterate_text_objects(blocks))
    ) > MAX_BLOCK_CHARACTERS:
        raise ApiError("msg_blocks_too_long", f"the blocks hold {size} characters")


def validate_view(view: Json) -> None:
    """Raise the ApiError that Slack would give for this modal or Home tab, if any."""
    _raise_first_violation("invalid_arguments", _find_schema_violations(view, view.get("type", "")))
    blocks = view.get("blocks", [])
    _raise_first_violation("invalid_arguments", _find_block_violations(blocks))
    has_inputs = any(block["type"] == "input" for block in blocks)
    if view["type"] == "modal" and has_inputs and "submit" not in view:
        raise ApiError("invalid_arguments", "a modal with inputs needs a submit button")
    if len(json.dumps(view)) > MAX_VIEW_BYTES:
        raise ApiError("view_too_large", "the view is over 250 kB")


def iterate_text_objects(value: Any) -> Iterator[Json]:
    """Yield every text object in some JSON, however deep."""
    if isinstance(value, dict) and value.get("type") in ("mrkdwn", "plain_text"):
        yield value
    elif isinstance(value, dict | list | tuple):
        for part in value.values() if isinstance(value, dict) else value:
            yield from iterate_text_objects(part)


def list_controls(block: Json) -> list[Json]:
    """Return the buttons, menus and fields of a block."""
    if block["type"] == "actions":
        return list(block.get("elements", ()))
    return [block[key] for key in ("accessory", "element") if key in block]


def list_options(control: Json) -> list[Json]:
    """Return a menu's options, whether or not they are in groups."""
    groups = control.get("option_groups") or [control]
    return [option for group in groups for option in group.get("options", ())]


def _raise_first_violation(code: str, violations: Iterator[str]) -> None:
    if violation := next(violations, None):
        raise ApiError(code, violation)


def _find_block_violations(blocks: Sequence[Json]) -> Iterator[str]:
    yield from _find_duplicates(blocks, "block_id")
    for block in blocks:
        yield from _find_schema_violations(block, block.get("type", ""))
        if block["type"] == "section" and not (block.get("text") or block.get("fields")):
            yield "a section needs text or fields"
        if any(len(field["text"]) > 2000 for field in block.get("fields", ())):
            yield "a section's field is over 2000 characters"
        if any(not 0 < len(text["text"]) <= 3000 for text in iterate_text_objects(block)):
            yield f"a text in a {block['type']} is empty or over 3000 characters"
        yield from _find_duplicates(list_controls(block), "action_id")
        for control in list_controls(block):
            yield from _find_control_violations(control)
            if block["type"] == "input" and control["type"] not in INPUT_TYPES:
                yield f"an input can't hold a {control['type']}"


def _find_control_violations(control: Json) -> Iterator[str]:
    yield from _find_schema_violations(control, control.get("type", ""))
    for group in control.get("option_groups", ()):
        yield from _find_schema_violations(group, "option_group")
    menu_options = list_options(control)
    if control["type"] == "static_select" and not menu_options:
        yield "a menu needs options"
    for option in menu_options:
        yield from _find_schema_violations(option, "option")
    yield from _find_duplicates(menu_options, "value")
    if "initial_option" in control and control["initial_option"] not in menu_options:
        yield "an initial option is not among the options"


def _find_schema_violations(element: Json, kind: str) -> Iterator[str]:
    if kind not in ELEMENT_SCHEMAS:
        yield f'the practice workspace knows no "{kind}"'
        return
    required, max_sizes = ELEMENT_SCHEMAS[kind]
    yield from (f"a {kind} needs {name}" for name in required if not element.get(name))
    for name, value in element.items():
        limit = max_sizes.get(name) or COMMON_FIELD_LIMITS.get(name)
        if value is None or (limit and value == "" and name != "private_metadata"):
            yield f"{name} of a {kind} is empty"
        elif limit and (size := len(value["text"] if isinstance(value, dict) else value)) > limit:
            yield f"{name} of a {kind} holds {size}, of at most {limit}"
        elif name in FIELD_PATTERNS and not re.fullmatch(FIELD_PATTERNS[name], value):
            yield f"{name} of a {kind} is malformed"
        is_markup = isinstance(value, dict) and value.get("type") == "mrkdwn"
        if is_markup and kind not in ("section", "option"):
            yield f"{name} of a {kind} must be plain text"


def _find_duplicates(elements: Sequence[Json], key: str) -> Iterator[str]:
    values = [element[key] for element in elements if key in element]
    if len(set(values)) < len(values):
        yield f"a {key} is used twice"
