"""Form fields and validation errors for one configuration entry."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

# A "picker" selects list items from its choices. "pairs" edits a mapping, as "key = value" lines.
Control = Literal["text", "lines", "choice", "tick", "date", "time", "picker", "pairs", "priority"]
_VALUE_PATTERNS = {"date": r"\d{4}-\d\d-\d\d", "time": r"\d\d:\d\d"}
OTHER_SETTINGS = "Other settings"  # the heading of the fields that are collapsed by default


@dataclass(frozen=True)
class FormField:
    """One value of an entry. Empty means the default, and a checkbox is "yes" or "no"."""

    name: str
    label: str
    value: str
    control: Control = "text"
    hint: str = ""
    default: str = ""
    choices: Sequence[str] = ()  # for a text field, suggestions
    heading: str = ""  # of the fields that belong together
    is_collapsed: bool = False  # the group under its heading is initially closed
    choice_labels: Mapping[str, str] = field(default_factory=dict)  # where not the choice itself
    # What a picker accepts as an item, or pairs as a key, besides the choices.
    custom_item: Literal["", "text", "date", "range"] = ""
    is_ordered: bool = False  # a picker's items are kept in the order in which they are ticked

    def select_control(self, text: str) -> Control:
        """Return a control that can display `text`. A browser blanks a malformed date or time."""
        if self.control in ("picker", "pairs"):
            return self.control
        if "\n" in text:
            return "lines"
        is_displayable = not text or re.fullmatch(_VALUE_PATTERNS.get(self.control, ".*"), text)
        return self.control if is_displayable else "text"

    def get_choice_label(self, choice: str) -> str:
        return self.choice_labels.get(choice) or (
            choice.replace("..", " to ") if self.custom_item == "range" else choice
        )

    def list_item_labels(self, text: str) -> list[str]:
        """Return the items of `text` as they are shown to the user."""
        if self.control == "pairs":
            return [f"{self.get_choice_label(k)}: {v}" for k, v in parse_pairs(text).items()]
        return [self.get_choice_label(item) for item in text.splitlines()]

    def list_choices(self, text: str) -> list[str]:
        """Return the items of `text` in their order, followed by the other choices."""
        return list(dict.fromkeys([*text.splitlines(), *self.choices]))


def parse_pairs(text: str) -> dict[str, str]:
    """Return the mapping in the `text` of a "pairs" field."""
    parts = (line.rpartition("=") for line in text.splitlines())
    return {key.strip(): value.strip() for key, _, value in parts}


def format_pairs(pairs: Mapping[str, object]) -> str:
    return "\n".join(f"{key} = {value}".strip() for key, value in pairs.items())


class FormValidationError(Exception):
    """Raised when a form cannot be saved, with errors by field name and for the whole form."""

    def __init__(self, field_errors: Mapping[str, str], form_errors: Sequence[str] = ()) -> None:
        super().__init__(" ".join([*field_errors.values(), *form_errors]))
        self.field_errors, self.form_errors = field_errors, form_errors
