"""Presents a rule's form as a requirement's sentence with blanks."""

from collections.abc import Mapping, Sequence
from datetime import date
from textwrap import shorten

from radshift.config.editing.form import FormField
from radshift.config.editing.requirements import Requirement, list_requirements
from radshift.config.editing.values import format_field_value
from radshift.model.department.formatting import format_list
from radshift.model.rules.base import Rule

# Names for penalties. The scale is that of the penalties of inferred rules.
PRIORITY_LEVELS = {"Very important": 100, "Important": 20, "If possible": 5}
MAX_GENERATED_NAME_LENGTH = 120


def format_priority(penalty: float | None) -> str:
    """Return "Must", or the name of the level nearest to `penalty` by ratio."""
    if penalty is None:
        return "Must"
    ratios = {name: (penalty or 1) / level for name, level in PRIORITY_LEVELS.items()}
    return min(ratios, key=lambda name: max(ratios[name], 1 / ratios[name]))


def build_initial_texts(requirement: Requirement, fields: Sequence[FormField]) -> dict[str, str]:
    """Return by field the example's values, without its dates and the names unknown here."""
    choices = {field.name: field.choices for field in fields}
    return {
        key: format_field_value(value)
        for key, value in requirement.example_values.items()
        if all(
            item in choices[key]
            for item in (value if isinstance(value, list) else [value])
            if isinstance(item, str | date)
        )
    }


def match_requirement(
    kind: str, fields: Sequence[FormField], texts: Mapping[str, str], preferred_slug: str = ""
) -> Requirement | None:
    """Return the requirement whose sentence is true of a rule with `texts` by field, if any."""
    set_keys = {f.name for f in fields if texts[f.name] not in ("", f.default)} - {
        "name",
        "penalty",
    }

    def is_true(requirement: Requirement) -> bool:
        fixed_texts = {
            key: format_field_value(value)
            for key, value in requirement.example_values.items()
            if key not in (*requirement.blanks, "penalty")
        }
        unstated_keys = set_keys - {*requirement.blanks, *fixed_texts, *Rule.model_fields}
        return not unstated_keys and all(texts[key] == text for key, text in fixed_texts.items())

    def rank_requirement(requirement: Requirement) -> tuple[bool, int, int]:
        blanks = set(requirement.blanks)
        return requirement.slug == preferred_slug, len(blanks & set_keys), -len(blanks - set_keys)

    candidates = (r for r in list_requirements() if r.kind == kind and r.sentence and is_true(r))
    return max(candidates, key=rank_requirement, default=None)


def generate_rule_name(
    requirement: Requirement, fields: Sequence[FormField], texts: Mapping[str, str]
) -> str:
    """Return the sentence of `requirement`, filled in with `texts`, as the name of a new rule."""
    phrases = {
        field.name: format_list(field.list_item_labels(texts[field.name] or field.default), 3)
        for field in fields
    }
    name = requirement.fill_sentence(phrases).rstrip(".")
    return shorten(name, MAX_GENERATED_NAME_LENGTH, placeholder="…")
