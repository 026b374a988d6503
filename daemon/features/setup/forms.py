"""Configuration changes by form. Each is previewed, and saved only as it was previewed."""

from dataclasses import dataclass, replace
from pathlib import Path

from radshift.config.editing.entries import ENTRY_NOUNS, apply_changes, find_entry
from radshift.config.editing.form import FormField, FormValidationError
from radshift.config.editing.matrix import apply_matrix_changes
from radshift.config.errors import InvalidInputError, quote_text
from radshift.config.folder import DepartmentConfig, read_config_files
from radshift.config.renames import detect_duty_renames
from radshift.config.writing.files import write_files
from radshift.daemon.core.config_history import ConfigHistory, Revision
from radshift.daemon.core.factory import hash_files
from radshift.daemon.core.feature import Handlers
from radshift.daemon.core.renaming import NameMapper
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.repairs.disruptions import (
    Snapshot,
    find_disruptions,
    list_distinct_violations,
)
from radshift.daemon.features.setup.directory_sync import activate_config
from radshift.daemon.features.setup.qualification_changes import (
    describe_qualification_changes,
    list_qualification_warnings,
)
from radshift.daemon.features.setup.revisions import list_changes
from radshift.daemon.features.setup.rule_effects import RuleEffect, measure_rule_effect
from radshift.daemon.features.setup.validation import find_loss_of_chief, find_missing_solver
from radshift.model.department.formatting import format_count
from radshift.model.messages.base import Answer, CommandRejectedError
from radshift.model.messages.setup import ChangeConfig
from radshift.model.rules.base import Rule
from radshift.model.score import Gap, Violation
from radshift.storage.tables import PersonRow

_RETIREMENT_FIELDS = {"duties": "Last day", "staff": "End"}


@dataclass(frozen=True)
class ConfigPreview:
    """The effects of a change. `checksum` is a hash of the files before and after it."""

    checksum: str
    changes: list[str]
    sentences: list[str]  # of the rules that are new or different
    warnings: list[str]
    qualifications: list[str]  # who gains or loses which duties
    violations: list[Violation]  # of hard rules
    gaps: list[Gap]
    rule_effects: list[RuleEffect]  # of the rules that are new or different


def preview_change(uow: UnitOfWork, command: ChangeConfig) -> ConfigPreview:
    """Return what `command` would change and break, and write nothing. Raises on invalid input."""
    _require_files_unchanged(uow)
    old, config = uow.config, _build_edited_config(uow, command)
    before = Snapshot.capture(uow)
    preview_uow = _build_preview_uow(uow, config)
    changed_rules = [r for r in config.department.get_rules(Rule) if r not in old.department.rules]
    is_rule_edit = command.part == "rules"
    # A rule with a penalty, or a removed rule, causes no hard violation and opens no position.
    can_disrupt = not is_rule_edit or any(rule.penalty is None for rule in changed_rules)
    disruptions = find_disruptions(preview_uow, before) if can_disrupt else []
    old_warnings = {warning.text for warning in old.warnings}
    new_warnings = [warning.text for warning in config.warnings if warning.text not in old_warnings]
    effects = [measure_rule_effect(preview_uow, rule) for rule in changed_rules if is_rule_edit]
    charted_rules = {effect.rule_name for effect in effects if effect.balances}
    violations = list_distinct_violations(disruptions)
    old_department, department = (
        each_uow.config.department.get_version(uow.today) for each_uow in (uow, preview_uow)
    )
    return ConfigPreview(
        _compute_checksum(old, config),
        _describe_changes(old, config, command),
        [rule.format_sentence(department.calendar) for rule in changed_rules],
        [
            *new_warnings,
            *_list_removed_duty_warnings(uow, before, preview_uow.config),
            *list_qualification_warnings(old_department, department),
        ],
        describe_qualification_changes(old_department, department),
        [violation for violation in violations if violation.rule not in charted_rules],
        [gap for disruption in disruptions for gap in disruption.gaps],
        effects,
    )


def change_config(command: ChangeConfig, uow: UnitOfWork, actor: PersonRow) -> Answer:
    """Activate a previewed change, and write it to the department's directory."""
    try:
        old, config = uow.config, _build_edited_config(uow, command)
        if command.seal != _compute_checksum(old, config):
            raise CommandRejectedError(
                "The form or the set-up has changed since the check. Nothing was saved."
            )
        uow.add_audit_entry(
            actor.name,
            f"{_format_subject(command)}: {' '.join(_describe_changes(old, config, command))}",
        )
        activate_config(uow, config, actor.name)
        # Write last, so that a failure leaves the files unchanged and no concurrent edit is lost.
        _require_files_unchanged(uow, old)
        write_files(Path(uow.row.directory), _get_changed_files(old, config))
    except (FormValidationError, InvalidInputError) as error:
        raise CommandRejectedError(str(error)) from None
    return f"{'Removed' if command.remove else 'Saved'}, and in force."


def _build_edited_config(uow: UnitOfWork, command: ChangeConfig) -> DepartmentConfig:
    if command.part == "qualifications":
        return apply_matrix_changes(uow.config, command.changes)
    entry = find_entry(uow.config, command.part, command.name, command.kind)
    if command.remove and (command.part == "settings" or not command.name):
        raise FormValidationError({}, ["That can't be removed."])
    try:
        config = entry.remove_entry() if command.remove else apply_changes(entry, command.changes)
    except FormValidationError as error:
        if command.remove and (field := _RETIREMENT_FIELDS.get(command.part)):
            hint = f"To retire {command.name} and leave all else as it is, fill in {field} instead."
            raise FormValidationError({}, [*error.form_errors, hint]) from None
        raise
    previous, department = uow.config.department, config.department
    if message := find_loss_of_chief(previous, department, uow.today):
        fields = [name for name in ("Role", "End", "Start") if name in command.changes]
        raise (
            FormValidationError({fields[0]: message})
            if fields
            else FormValidationError({}, [message])
        )
    if message := find_missing_solver(previous, department):
        raise FormValidationError({}, [message])
    return config


def _require_files_unchanged(
    uow: UnitOfWork, active_config: DepartmentConfig | None = None
) -> None:
    if read_config_files(Path(uow.row.directory)) != (active_config or uow.config).files:
        text = (
            "The department's files have an edit that is not in force yet, and saving would "
            "overwrite it. Check again in a minute. If that edit has an error, correct it first."
        )
        raise FormValidationError({}, [text])


def _get_changed_files(old: DepartmentConfig, new: DepartmentConfig) -> dict[str, bytes]:
    """Return the files that differ, with the staff table last so that it is written last."""
    names = sorted(new.files, key=lambda name: name == new.sources["staff"])
    return {name: new.files[name] for name in names if new.files[name] != old.files.get(name)}


def _compute_checksum(old: DepartmentConfig, new: DepartmentConfig) -> str:
    return hash_files(old.files) + hash_files(new.files)


def _build_preview_uow(uow: UnitOfWork, config: DepartmentConfig) -> UnitOfWork:
    """Return a unit of work as if `config` were active. People and duties keep their old names."""
    old, new = uow.config.department.people_by_name.keys(), config.department.people_by_name.keys()
    former_names = dict(zip(new - old, old - new, strict=False))  # a form changes only one person
    renames = detect_duty_renames(uow.config.department.duties, config.department.duties)
    mapper = NameMapper(former_names, {name: old_name for old_name, name in renames.items()})
    preview_uow = uow.with_config(replace(config, department=mapper.map_names(config.department)))
    department = preview_uow.config.department
    pending = Revision(0, uow.now, list_changes(uow.config.department, department, uow.today))
    preview_uow.config_history = ConfigHistory(department, [*uow.config_history.revisions, pending])
    preview_uow.people.simulate_departures(old - new - set(former_names.values()))
    return preview_uow


def _list_removed_duty_warnings(
    uow: UnitOfWork, before: Snapshot, config: DepartmentConfig
) -> list[str]:
    """Return a warning for each duty that is published from today on but is not in `config`."""
    upcoming_duties = [
        duty
        for problem in before.problems.values()
        for day, duty, _ in problem.repair.baseline.assignments
        if day >= uow.today
    ]
    return [
        f"{duty} is published {format_count(upcoming_duties.count(duty), 'time')} from today on. "
        "Those assignments would no longer count."
        for duty in sorted(set(upcoming_duties) - config.department.duties_by_name.keys())
    ]


def _format_subject(command: ChangeConfig) -> str:
    if command.part == "qualifications":
        return "Who can do what"
    noun = ENTRY_NOUNS.get(command.part, "section")
    return f"The {noun} {quote_text(command.name)}" if command.name else f"A new {noun}"


def _describe_changes(
    old: DepartmentConfig, new: DepartmentConfig, command: ChangeConfig
) -> list[str]:
    """Return a sentence for each field that `command` changes."""
    if command.remove:
        return [f"{command.name} is removed."]
    if command.part == "qualifications":
        return describe_qualification_changes(old.department, new.department)
    sentences = []
    for field in find_entry(old, command.part, command.name, command.kind).fields:
        if field.name in command.changes:
            old_text, new_text = command.changes[field.name]
            label = ", ".join(
                filter(None, (field.heading if "." in field.name else "", field.label))
            )
            sentences.append(f"{label}: {_format_change(field, old_text, new_text)}.")
    return sentences


def _format_change(field: FormField, old_text: str, new_text: str) -> str:
    """Format a list by its added and removed items, and any other value by its old and new text."""
    old, new = field.list_item_labels(old_text), field.list_item_labels(new_text)
    default = field.get_choice_label(field.default)
    if old and new and len(old + new) > 2 and set(old) != set(new):
        parts = {
            "adds": [x for x in new if x not in old],
            "drops": [x for x in old if x not in new],
        }
        return "; ".join(f"{verb} {', '.join(items)}" for verb, items in parts.items() if items)
    after = ", ".join(new) or default or "empty"
    return f"from {', '.join(old) or default} to {after}" if old or default else after


HANDLERS = Handlers(commands=(change_config,))
