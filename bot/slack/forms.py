"""Modal forms. Each input is named after the field of the command that it fills in."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, time
from typing import Any

from radshift.bot.slack.blocks import Block, build_option, build_plain_text, truncate_text
from radshift.model.messages.base import Command

MAX_OPTION_COUNT = 100
MAX_TITLE_LENGTH = 24


@dataclass(frozen=True)
class Form:
    """A modal whose submission runs `command`. Blocks that are None are left out."""

    title: str
    command: type[Command]
    submit_label: str
    blocks: Sequence[Block | None]
    department: str = ""

    def bind_to_department(self, department: str) -> "Form":
        """Return a copy whose submission runs in `department`."""
        return replace(self, department=department)

    @property
    def view(self) -> Block:
        """The payload for `views.open`."""
        return build_modal(self.title, [block for block in self.blocks if block]) | {
            "callback_id": self.command.sent_as,
            "private_metadata": self.department,
            "submit": build_plain_text(self.submit_label, MAX_TITLE_LENGTH),
        }


def build_modal(title: str, blocks: Sequence[Block]) -> Block:
    return {
        "type": "modal",
        "title": build_plain_text(title, MAX_TITLE_LENGTH),
        "blocks": list(blocks),
    }


def build_date_input(
    field: str, label: str, initial: date | None = None, *, optional: bool = False, hint: str = ""
) -> Block:
    element = {"type": "datepicker"} | ({"initial_date": initial.isoformat()} if initial else {})
    return _build_input(field, label, element, optional, hint)


def build_date_range_inputs(initial: date | None, last: date | None = None) -> list[Block]:
    """Return the date inputs for the command fields `first` and `last`."""
    return [
        build_date_input("first", "First day", initial),
        build_date_input(
            "last", "Last day", last, optional=True, hint="Leave it empty for one day."
        ),
    ]


def build_time_input(field: str, label: str, hint: str, initial: time | None = None) -> Block:
    element = {"type": "timepicker"} | ({"initial_time": f"{initial:%H:%M}"} if initial else {})
    return _build_input(field, label, element, True, hint)


def build_select_input(
    field: str,
    label: str,
    choices: Mapping[Any, str],
    initial: object = None,
    *,
    optional: bool = False,
    hint: str = "",
) -> Block:
    """Return a select menu for `field`. `choices` maps each value to its label.

    More than `MAX_OPTION_COUNT` options are split into groups.
    """
    options = [build_option(text, str(value)) for value, text in choices.items()]
    element: Block = {"type": "static_select"}
    if len(options) <= MAX_OPTION_COUNT:
        element["options"] = options
    else:
        groups = [
            options[n : n + MAX_OPTION_COUNT] for n in range(0, len(options), MAX_OPTION_COUNT)
        ]
        element["option_groups"] = [
            {
                "label": build_plain_text(f"From {truncate_text(group[0]['text']['text'], 30)}"),
                "options": group,
            }
            for group in groups
        ]
    if initial in choices:
        element["initial_option"] = build_option(choices[initial], str(initial))
    return _build_input(field, label, element, optional, hint)


def read_form_values(view: Mapping[str, Any]) -> dict[str, str]:
    """Return the values of the submitted form `view` by field, without empty inputs."""
    values = {}
    for field, inputs in view["state"]["values"].items():
        state = inputs.get(field, {})
        selected = (state.get("selected_option") or {}).get("value")
        if value := selected or state.get("selected_date") or state.get("selected_time"):
            values[field] = value
    return values


def _build_input(field: str, label: str, element: Block, optional: bool, hint: str) -> Block:
    return {
        "type": "input",
        "block_id": field,
        "label": build_plain_text(label, 150),
        "element": element | {"action_id": field},
        "optional": optional,
    } | ({"hint": build_plain_text(hint, 500)} if hint else {})
