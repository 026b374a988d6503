"""Reads scenarios.toml, and makes a department for each scenario."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any

import tomlkit
from pydantic import Field

from radshift.config.errors import (
    InvalidInputError,
    ValidationIssue,
    ValidationIssues,
    quote_text,
    suggest_correction,
)
from radshift.config.folder import DepartmentConfig, load_config
from radshift.config.scenarios.overrides import apply_override
from radshift.config.scenarios.staffing import StaffChange
from radshift.config.schema.syntax import KeyPath, TomlFile
from radshift.config.tables.sources import is_settings_file
from radshift.model.analysis.whatif import Scenario
from radshift.model.department import Department
from radshift.model.department.settings import Names, Settings

SCENARIOS_FILE = "scenarios.toml"
DEFAULT_BASELINE_NAME = "As it stands"
_MAX_SCENARIO_COUNT = 200


class ScenarioFile(Settings):
    """The top-level keys of scenarios.toml."""

    baseline: str | None = None  # None: the unmodified department
    cross: tuple[Names, ...] = ()  # one scenario for each way to take a name from every list
    effort: Mapping[str, float] = {}  # by name, in place of the sum of the parts' efforts
    scenario: tuple[Mapping[str, Any], ...] = Field(min_length=1)


class ScenarioHeading(Settings):
    """A [[scenario]] section's own keys. Its other keys override those of department.toml."""

    name: str = Field(min_length=1)
    description: str = ""
    effort: float | None = None
    includes: Names = ()  # earlier scenarios, applied first
    staff: tuple[StaffChange, ...] = ()


@dataclass(frozen=True)
class _Entry:
    """One [[scenario]] section."""

    path: KeyPath
    heading: ScenarioHeading
    override: Mapping[str, Any]
    included: list["_Entry"]  # directly or through others, in the order in which they apply


def read_scenarios(file: str, data: bytes, config: DepartmentConfig) -> list[Scenario]:
    """Return the scenarios in `data` applied to `config`, baseline first.

    Raise `InvalidInputError` with all issues, in which `file` names the file.
    """
    issues = ValidationIssues()
    toml = TomlFile(data, issues, file, config.file_settings.encoding)
    contents = toml.validate(ScenarioFile, toml.data, ())
    issues.raise_errors()
    assert contents is not None
    entries = _parse_entries(toml, contents)
    references = [("cross", name) for names in contents.cross for name in names]
    for key, name in references + ([("baseline", contents.baseline)] if contents.baseline else []):
        if name not in entries:
            toml.add_issue(
                (key,), f"{quote_text(name)} is no scenario: {suggest_correction(name, entries)}"
            )
    issues.raise_errors()

    scenarios: list[Scenario] = []
    for names in _iterate_combinations(contents, entries):
        if len(scenarios) > _MAX_SCENARIO_COUNT:
            raise InvalidInputError.from_issue(
                file, f"makes more than {_MAX_SCENARIO_COUNT} scenarios: cross fewer"
            )
        with issues.collect_errors():
            scenarios.append(
                _build_scenario(toml, contents, config, [entries[name] for name in names])
            )
    issues.raise_errors()
    scenario_names = [scenario.name for scenario in scenarios]
    for name in contents.effort.keys() - set(scenario_names):
        toml.add_issue(
            ("effort", name),
            f"{quote_text(name)} is no scenario: {suggest_correction(name, scenario_names)}",
        )
    issues.raise_errors()
    return scenarios


def _parse_entries(toml: TomlFile, contents: ScenarioFile) -> dict[str, _Entry]:
    entries: dict[str, _Entry] = {}
    for index, keys in enumerate(contents.scenario):
        path = "scenario", index
        heading_keys = {
            key: value for key, value in keys.items() if key in ScenarioHeading.model_fields
        }
        if (heading := toml.validate(ScenarioHeading, heading_keys, path)) is None:
            continue
        if heading.name in entries:
            toml.add_issue(
                (*path, "name"), f"another scenario is {quote_text(heading.name)}: rename one"
            )
        for name in set(heading.includes) - entries.keys():
            hint = suggest_correction(name, entries, "put that one first")
            toml.add_issue(
                (*path, "includes"), f"{quote_text(name)} is no earlier scenario: {hint}"
            )
        included = _expand_includes(entries[name] for name in heading.includes if name in entries)
        override = {key: value for key, value in keys.items() if key not in heading_keys}
        entries[heading.name] = _Entry(path, heading, override, included)
    return entries


def _iterate_combinations(
    contents: ScenarioFile, entries: Mapping[str, _Entry]
) -> Iterator[tuple[str, ...]]:
    """Yield the names of the entries that make up each scenario, the baseline's first."""
    yield (contents.baseline,) if contents.baseline else ()
    if contents.cross:
        yield from product(*contents.cross)
    used = {contents.baseline, *(name for names in contents.cross for name in names)}
    yield from ((name,) for name in entries if name not in used)


def _build_scenario(
    toml: TomlFile, contents: ScenarioFile, config: DepartmentConfig, parts: list[_Entry]
) -> Scenario:
    headings = [part.heading for part in parts]
    has_short_names = all(len(heading.name) <= 3 for heading in headings)
    name = ("" if has_short_names else " + ").join(
        heading.name for heading in headings
    ) or DEFAULT_BASELINE_NAME
    efforts = [heading.effort for heading in headings if heading.effort is not None]
    return Scenario(
        name,
        _build_department(toml, config, _expand_includes(parts)),
        "; ".join(filter(None, (heading.description for heading in headings))),
        contents.effort.get(name, sum(efforts) if efforts else None),
    )


def _expand_includes(entries: Iterable[_Entry]) -> list[_Entry]:
    """Return `entries`, each preceded by those that it includes, without duplicates."""
    by_name = {step.heading.name: step for entry in entries for step in (*entry.included, entry)}
    return list(by_name.values())


def _build_department(toml: TomlFile, config: DepartmentConfig, steps: list[_Entry]) -> Department:
    """Apply the overrides of `steps` to `config`, and then their staff changes."""
    file = next(filter(is_settings_file, config.files))
    settings, department = TomlFile(config.files[file], ValidationIssues()).data, config.department
    try:
        for step in steps:
            if step.override:  # loaded at each step, so an issue names the right scenario
                settings = apply_override(settings, step.override)
                department = load_config(
                    {**config.files, file: tomlkit.dumps(settings).encode()}
                ).department
        for step in steps:
            for change in step.heading.staff:
                department = change.apply_to(department)
    except (ValueError, InvalidInputError) as error:
        texts = (
            [issue.text for issue in error.issues]
            if isinstance(error, InvalidInputError)
            else [error]
        )
        location = f"{toml.format_location(step.path)}, scenario {quote_text(step.heading.name)}"
        raise InvalidInputError(*(ValidationIssue(location, str(text)) for text in texts)) from None
    return department
