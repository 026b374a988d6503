"""Generates form fields from a pydantic model, so that a new setting needs no template."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from radshift.config.editing.choices import FieldChoices
from radshift.config.editing.form import FormField
from radshift.config.editing.labels import get_label_and_hint
from radshift.config.editing.values import ValueType, format_field_value
from radshift.config.schema.syntax import KeyPath


class Setting(NamedTuple):
    """A key of an entry, and its field."""

    path: KeyPath  # within the entry
    type: ValueType
    field: FormField


def iterate_settings(
    model: type[BaseModel],
    value_in_file: Mapping[str, Any],
    choices: FieldChoices,
    path: KeyPath = (),
) -> Iterator[Setting]:
    """Yield a setting for each key of `model`, followed by those of its subsections.

    A list of subsections ends with an empty one, which the user fills in to append.
    """
    keys = {info.alias or name: info for name, info in model.model_fields.items()}
    types = {key: ValueType.from_annotation(info.annotation) for key, info in keys.items()}
    for key, type in types.items():
        is_fixed = type.control == "choice" and len(type.literals) == 1
        if not type.model and not is_fixed:
            field = _build_field(model, key, keys[key], type, value_in_file.get(key))
            field = choices.add_choices(field, model, key, type)
            name = ".".join(map(str, (*path, key)))
            yield Setting((*path, key), type, replace(field, name=name))
    for key, type in types.items():
        if section_model := type.model:
            label = get_label_and_hint(model, key)[0]
            for steps, heading, section in _iterate_subsections(
                label, type, value_in_file.get(key)
            ):
                for setting in iterate_settings(
                    section_model, section, choices, (*path, key, *steps)
                ):
                    headings = ": ".join(filter(None, (heading, setting.field.heading)))
                    is_collapsed = setting.field.is_collapsed or not section
                    yield setting._replace(
                        field=replace(setting.field, heading=headings, is_collapsed=is_collapsed)
                    )


def _iterate_subsections(
    label: str, type: ValueType, value_in_file: Any
) -> Iterator[tuple[KeyPath, str, Any]]:
    if not type.is_list:
        yield (), label, value_in_file or {}
        return
    for index, section in enumerate(value_in_file or ()):
        yield (index,), f"{label} {index + 1}", section
    yield (len(value_in_file or ()),), f"{label}: add", {}


def _build_field(
    model: type[BaseModel], key: str, info: FieldInfo, type: ValueType, value_in_file: object
) -> FormField:
    label, hint = get_label_and_hint(model, key)
    default = (
        ""
        if info.is_required()
        else format_field_value(info.get_default(call_default_factory=True))
    )
    value = format_field_value(value_in_file) or (default if type.control == "tick" else "")
    hint = hint or info.description or ""
    choices = [str(item) for item in type.literals]
    default = default.replace("\n", ", ")
    return FormField(key, label, value, type.control, hint, default, choices)
