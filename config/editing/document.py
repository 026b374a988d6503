"""A duty, rule, group or section of department.toml as a form."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from pydantic import BaseModel

from radshift.config.editing.choices import FieldChoices
from radshift.config.editing.fields import Setting, iterate_settings
from radshift.config.editing.form import OTHER_SETTINGS, FormField, FormValidationError
from radshift.config.editing.propagation import Files, propagate_renames, record_former_names
from radshift.config.editing.toml_text import parse_settings_file, set_toml_values
from radshift.config.errors import InvalidInputError, ValidationIssue, quote_text
from radshift.config.folder import DepartmentConfig, load_config
from radshift.config.schema.syntax import KeyPath, TomlFile
from radshift.config.tables.sources import match_table_title, strip_suffixes
from radshift.model.department.duty import Duty
from radshift.model.rules.base import Rule

_MAIN_DUTY_KEYS = ("name", "need", "days", "start", "end", "first_day", "tags", "alongside")


def build_form_error(
    error: InvalidInputError, toml: TomlFile, find_field: Callable[[ValidationIssue], str | None]
) -> FormValidationError:
    """Convert `error` to a form error, assigning each issue to a field with `find_field`.

    If no issue belongs to a field, report the first issue of each entry or table.
    """
    if field_errors := {name: i.text for i in reversed(error.issues) if (name := find_field(i))}:
        return FormValidationError(field_errors)  # the other issues may only follow from these
    entries = {
        toml.format_location(
            (key, index, entry_key)
        ): f"The {key} {quote_text(entry.get('name', ''))}"
        for key in ("rule", "duty", "group")
        for index, entry in enumerate(toml.data.get(key, ()))
        for entry_key in entry
    }
    by_source: dict[str, list[ValidationIssue]] = defaultdict(list)
    for issue in error.issues:
        by_source[entries.get(issue.location) or issue.location.partition(",")[0]].append(issue)
    form_errors = []
    for first, *rest in by_source.values():
        text = first.text.partition(": did you mean")[0].partition(": use one")[0]  # not misspelt
        suffix = f" (and {len(rest)} more there)" if rest else ""
        table = match_table_title(strip_suffixes(first.location.partition(",")[0]))
        source = entries.get(first.location) or (f"The {table} table" if table else "A setting")
        form_errors.append(f"{source} would be wrong: {text}{suffix}.")
    return FormValidationError({}, form_errors)


class DocumentEntry:
    """The form for the section of department.toml at `path`.

    `initial_values` are also written when the section is new.
    """

    def __init__(
        self,
        config: DepartmentConfig,
        model: type[BaseModel],
        path: KeyPath,
        values_in_file: Mapping[str, Any],
        initial_values: Mapping[str, str] | None = None,
    ) -> None:
        self._config, self._path, self._initial_values = config, path, initial_values or {}
        self._duty_name = values_in_file.get("name") if model is Duty else None
        self._settings = list(iterate_settings(model, values_in_file, FieldChoices(config)))
        self.fields = [setting.field for setting in self._settings]
        if issubclass(model, Rule):
            self.fields = _arrange_rule_fields(model, self.fields)
        elif model is Duty:
            self.fields = _arrange_duty_fields(self.fields)

    def apply_edits(self, submitted: Mapping[str, str]) -> DepartmentConfig:
        """Return the configuration with the `submitted` fields, or raise `FormValidationError`."""
        values: dict[KeyPath, object] = {(key,): text for key, text in self._initial_values.items()}
        parse_errors = {}
        for path, type, field in self._settings:
            try:
                if field.name in submitted:
                    values[path] = type.parse_text(submitted[field.name])
            except ValueError as error:
                parse_errors[field.name] = str(error)
        if parse_errors:
            raise FormValidationError(parse_errors)
        ordered = sorted(values.items(), key=lambda item: item[0] != ("name",))
        return self._apply_values(
            [*ordered, *((path, None) for path in self._find_cleared_sections(submitted))]
        )

    def remove_entry(self) -> DepartmentConfig:
        """Return the configuration without this unused entry, or raise `FormValidationError`."""
        return self._apply_values([((), None)], is_removed=True)

    def _find_cleared_sections(self, submitted: Mapping[str, str]) -> list[KeyPath]:
        """Return the paths of the subsections whose fields are all cleared, in reverse order."""
        touched = [s.path[:-1] for s in self._settings if s.path[:-1] and s.field.name in submitted]
        filled = {
            path[:length]
            for path, _, field in self._settings
            if submitted.get(field.name, field.value)
            for length in range(len(path))
        }
        return [path for path in reversed(dict.fromkeys(touched)) if path not in filled]

    def _apply_values(
        self, values: list[tuple[KeyPath, object]], is_removed: bool = False
    ) -> DepartmentConfig:
        files: Files = set_toml_values(
            self._config.files, [((*self._path, *p), value) for p, value in values]
        )
        files = self._propagate_name(files, is_removed)
        toml = parse_settings_file(files)
        try:
            return load_config(files)
        except InvalidInputError as error:
            candidates = [] if is_removed else self._settings
            raise build_form_error(
                error, toml, lambda issue: self._find_issue_field(issue, toml, candidates)
            ) from None

    def _propagate_name(self, files: Files, is_removed: bool) -> Files:
        """Return `files` with the references to this duty updated, if it is renamed or removed."""
        old_name, department = self._duty_name, self._config.department
        if not old_name:
            return files
        if is_removed:
            return propagate_renames(self._config, files, {old_name: None}, {})
        name = parse_settings_file(files).data["duty"][self._path[1]].get("name")
        if (
            not name or name in department.duties_by_name
        ):  # unchanged, or an error that loading reports
            return files
        if any(duty.name != old_name and name in duty.tags for duty in department.duties):
            raise FormValidationError(
                {"name": f"{quote_text(name)} is a tag of other duties: choose another."}
            )
        files = propagate_renames(self._config, files, {old_name: name}, {})
        return record_former_names(self._config, files, {old_name: name})

    def _find_issue_field(
        self, issue: ValidationIssue, toml: TomlFile, candidates: list[Setting]
    ) -> str | None:
        """Return the field on the line of `issue`, or else the first field that its text names."""
        matches = [
            s for s in candidates if toml.format_location((*self._path, *s.path)) == issue.location
        ]
        if issue.location == toml.format_location(self._path):
            matches = candidates
        elif len(matches) == 1:
            return matches[0].field.name
        words = re.findall(r"\w+", issue.text)
        return next((s.field.name for word in words for s in matches if s.path[-1] == word), None)


def _arrange_rule_fields(model: type[Rule], fields: list[FormField]) -> list[FormField]:
    """Return `fields` with the kind's own first, and `penalty` as a priority if it takes one."""
    return [
        replace(field, control="priority") if field.name == "penalty" else field
        for field in sorted(fields, key=lambda field: field.name in Rule.model_fields)
        if not (field.name == "penalty" and model.is_objective)
    ]


def _arrange_duty_fields(fields: list[FormField]) -> list[FormField]:
    """Return `fields` with `_MAIN_DUTY_KEYS` first, and the other plain keys collapsed."""
    by_name = {field.name: field for field in fields}
    main_fields = [by_name.pop(key) for key in _MAIN_DUTY_KEYS]
    return [
        *main_fields,
        *(field for field in by_name.values() if field.heading),
        *(
            replace(field, heading=OTHER_SETTINGS, is_collapsed=True)
            for field in by_name.values()
            if not field.heading
        ),
    ]
