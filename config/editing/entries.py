"""Finds the configuration entry that a form edits, and applies the submitted changes."""

from collections.abc import Mapping

from pydantic import BaseModel

from radshift.config.editing.document import DocumentEntry
from radshift.config.editing.form import FormValidationError
from radshift.config.editing.linked_fields import LinkedEntry
from radshift.config.editing.staff import StaffEntry
from radshift.config.editing.toml_text import parse_settings_file
from radshift.config.errors import quote_text
from radshift.config.folder import DepartmentConfig
from radshift.config.io.settings import FileSettings
from radshift.config.schema.sections import Heading
from radshift.config.settings import (
    ApprovalSettings,
    PlanningSettings,
    RevenueSettings,
    SlackSettings,
    WebSettings,
)
from radshift.model.department import HandoverSettings, SolverSettings, StabilitySettings
from radshift.model.department.calendar import Calendar
from radshift.model.department.compensation import CompensationSettings
from radshift.model.department.duty import Duty
from radshift.model.department.scanners import MriSettings
from radshift.model.department.sections import ClosureSettings
from radshift.model.department.staff import Group
from radshift.model.rules import KINDS

ConfigEntry = DocumentEntry | LinkedEntry

ENTRY_NOUNS = {"staff": "person", "duties": "duty", "rules": "rule", "groups": "group"}
_MODELS: dict[str, type[BaseModel]] = {"duty": Duty, "group": Group}
SECTIONS: dict[str, tuple[str, type[BaseModel]]] = {
    "department": ("Department", Heading),
    "calendar": ("Calendar", Calendar),
    "planning": ("Planning", PlanningSettings),
    "approval": ("Approval", ApprovalSettings),
    "slack": ("Slack", SlackSettings),
    "web": ("Web", WebSettings),
    "stability": ("Stability", StabilitySettings),
    "closure": ("Closure order", ClosureSettings),
    "handover": ("Hand-overs", HandoverSettings),
    "revenue": ("Revenue", RevenueSettings),
    "compensation": ("Compensation", CompensationSettings),
    "files": ("Reading files", FileSettings),
    "solver": ("Solver", SolverSettings),
    "mri": ("Scanners", MriSettings),
}


def find_entry(config: DepartmentConfig, part: str, name: str, kind: str = "") -> ConfigEntry:
    """Return the entry `name` in `part` of `config`, or a new entry if `name` is empty.

    `kind` is the kind of a new rule. Raise `FormValidationError` if there is no such entry.
    """
    not_found_error = FormValidationError(
        {}, [f"The department has no {quote_text(name or kind)}, or not any more."]
    )
    if part == "staff":
        if name and name not in config.department.people_by_name:
            raise not_found_error
        return LinkedEntry(config, StaffEntry(config, name), name)
    data = parse_settings_file(config.files).data
    if part == "settings":
        if name not in SECTIONS:
            raise not_found_error
        if name == "department":
            return DocumentEntry(config, Heading, (), data)
        return DocumentEntry(config, SECTIONS[name][1], (name,), data.get(name, {}))
    key = ENTRY_NOUNS[part]
    entries = [*data.get(key, ()), {"kind": kind} if key == "rule" else {}]
    names = [entry.get("name", "") for entry in entries]
    if name not in names:
        raise not_found_error
    index = names.index(name)
    values_in_file = entries[index]
    model = KINDS.get(values_in_file["kind"]) if key == "rule" else _MODELS[key]
    if model is None:
        raise not_found_error
    entry = DocumentEntry(
        config, model, (key, index), values_in_file, None if name else values_in_file
    )
    return LinkedEntry(config, entry, name) if key == "duty" else entry


def apply_changes(entry: ConfigEntry, changes: Mapping[str, tuple[str, str]]) -> DepartmentConfig:
    """Return the configuration with `changes`, which maps fields to `(old, new)` texts.

    Raise `FormValidationError` for a field that someone else has changed since it showed `old`.
    """
    current_values = {field.name: field.value for field in entry.fields}
    if changes.keys() - current_values.keys():
        raise FormValidationError(
            {}, ["This form's fields have changed meanwhile. Look it over again."]
        )
    if conflicts := {
        name: (
            f"This was changed to {quote_text(current_values[name])} meanwhile. "
            "Check again to replace that."
        )
        for name, texts in changes.items()
        if current_values[name] not in texts
    }:
        raise FormValidationError(conflicts)
    if not changes:
        raise FormValidationError({}, ["Nothing was changed, so there is nothing to save."])
    return entry.apply_edits({name: submitted for name, (_, submitted) in changes.items()})
