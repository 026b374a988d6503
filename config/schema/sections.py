"""Reads department.toml into typed settings, section by section."""

from collections.abc import Iterator
from typing import Any, Literal, TypeVar
from zoneinfo import ZoneInfo, available_timezones

from pydantic import Field, field_validator

from radshift.config.errors import quote_text, suggest_correction
from radshift.config.io import limits
from radshift.config.io.settings import FileSettings
from radshift.config.schema.misplaced_keys import describe_misplaced_key
from radshift.config.schema.syntax import KeyPath, Model, TomlFile
from radshift.config.settings import DaemonSettings
from radshift.model.department import HandoverSettings, SolverSettings, StabilitySettings
from radshift.model.department.calendar import Calendar
from radshift.model.department.compensation import CompensationSettings
from radshift.model.department.duty import Duty
from radshift.model.department.scanners import MriSettings
from radshift.model.department.sections import ClosureSettings
from radshift.model.department.settings import Settings
from radshift.model.department.staff import Group
from radshift.model.mri.settings_adapter import build_mri_duties, build_mri_groups, expand_mri_tags
from radshift.model.rules import KINDS
from radshift.model.rules.base import Rule

Named = TypeVar("Named", Group, Duty)
_SECTIONS = (
    "calendar",
    "stability",
    "closure",
    "handover",
    "solver",
    "files",
    "group",
    "duty",
    "rule",
    "mri",
    "compensation",
)


class Heading(Settings):
    """The keys at the top of department.toml, before any section."""

    format: Literal[1] = 1
    name: str = Field(min_length=1)
    timezone: str

    @field_validator("format", mode="before")
    @classmethod
    def _validate_format(cls, number: object) -> int:
        if str(number) != "1":
            raise ValueError(
                f"this radshift reads format = 1, not {quote_text(number)}: upgrade it"
            )
        return 1

    @field_validator("timezone")
    @classmethod
    def _validate_timezone(cls, zone: str) -> str:
        try:
            return ZoneInfo(zone).key
        except (KeyError, ValueError, OSError):
            hint = suggest_correction(
                zone, available_timezones(), 'write one such as "America/Chicago"'
            )
            raise ValueError(f"{quote_text(zone)} is no time zone: {hint}") from None


class Document:
    """The validated sections of department.toml. Issues are recorded in `toml`, not raised.

    An invalid section holds its defaults, so that reading can go on to find the other issues.
    """

    def __init__(self, toml: TomlFile) -> None:
        known_keys = [*Heading.model_fields, *_SECTIONS, *DaemonSettings.model_fields]
        for key in toml.data:
            if key not in known_keys:
                toml.add_issue(
                    (key,),
                    f"{quote_text(key)} is no key or section: "
                    f"{suggest_correction(key, known_keys)}",
                )
        self.toml = toml
        self.heading = _parse_top_level(toml, Heading)
        self.calendar = _parse_section(toml, "calendar", Calendar)
        self.stability = _parse_section(toml, "stability", StabilitySettings)
        self.closure = _parse_section(toml, "closure", ClosureSettings)
        self.handover = _parse_section(toml, "handover", HandoverSettings)
        self.compensation = _parse_section(toml, "compensation", CompensationSettings)
        self.solver = _parse_section(toml, "solver", SolverSettings)
        self.file_settings = _parse_section(toml, "files", FileSettings)
        self.settings = _parse_top_level(toml, DaemonSettings) or DaemonSettings()
        self.groups: dict[KeyPath, Group] = _parse_named_entries(toml, "group", Group)
        self.duties: dict[KeyPath, Duty] = _parse_named_entries(toml, "duty", Duty)
        self.rules: dict[KeyPath, Rule] = _parse_rules(toml)
        self.mri = (
            toml.validate(MriSettings, toml.data["mri"], ("mri",)) if "mri" in toml.data else None
        )
        if self.mri:
            self._add_mri(self.mri)
        elif "mri" in toml.data:  # without its duties, every rule that names one would be blamed
            self.rules = {}
        if not self.duties and not toml.issues.errors:
            toml.add_issue((), 'has no duties: add a [[duty]] section with a name = "..."')

    def _add_mri(self, mri: MriSettings) -> None:
        """Add the groups and duties that the [mri] section implies."""
        if self.settings.planning.layers:
            self.toml.add_issue(
                ("planning", "layer"), "[mri] plans all duties with the grid: remove the layers"
            )
        for path, duty in self.duties.items():
            if duty.name in mri.posts:
                self.toml.add_issue(
                    (*path, "name"), f"[mri] makes {quote_text(duty.name)}: rename this"
                )
        for path, rule in self.rules.items():
            if conflict := rule.find_grid_conflict(self.calendar):
                self.toml.add_issue((*path, conflict.key), f"[mri] {conflict.text}")
        self.groups |= {("mri", group.name): group for group in build_mri_groups(mri)}
        self.duties |= {("mri", duty.name): duty for duty in build_mri_duties(mri)}
        self.rules = {path: expand_mri_tags(mri, rule) for path, rule in self.rules.items()}


def _parse_top_level(toml: TomlFile, model: type[Model]) -> Model | None:
    values = {key: value for key, value in toml.data.items() if key in model.model_fields}
    return toml.validate(model, values, ())


def _parse_section(toml: TomlFile, key: str, model: type[Model]) -> Model:
    return toml.validate(model, toml.data.get(key, {}), (key,)) or model()


def _iterate_entries(toml: TomlFile, key: str) -> Iterator[tuple[KeyPath, dict[str, Any]]]:
    """Yield each [[key]] section with its path, and record repeated names."""
    entries = toml.data.get(key, [])
    if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        toml.add_issue((key,), f"start each {key} with [[{key}]], in double brackets")
        return
    if len(entries) > limits.MAX_DUTIES:
        toml.add_issue(
            (key,), f"has more than the limit of {limits.MAX_DUTIES:,} [[{key}]] sections"
        )
        return
    names = set()
    for index, entry in enumerate(entries):
        if (name := str(entry.get("name"))) in names and "name" in entry:
            toml.add_issue(
                (key, index, "name"), f"another {key} is named {quote_text(name)}: rename one"
            )
        names.add(name)
        yield (key, index), entry


def _parse_named_entries(toml: TomlFile, key: str, model: type[Named]) -> dict[KeyPath, Named]:
    entries = {}
    for path, entry in _iterate_entries(toml, key):
        if valid := toml.validate(model, entry, path) or _build_placeholder(model, entry):
            entries[path] = valid
    return entries


def _build_placeholder(model: type[Named], entry: dict[str, Any]) -> Named | None:
    """Return a `model` with the name and tags of the invalid `entry`, to avoid follow-on errors."""
    values = {key: entry[key] for key in ("name", "tags") if key in entry}
    try:
        return model.model_validate(values)
    except ValueError:
        return None


def _parse_rules(toml: TomlFile) -> dict[KeyPath, Rule]:
    rules = {}
    for path, entry in _iterate_entries(toml, "rule"):
        settings = {key: value for key, value in entry.items() if key != "kind"}
        if "kind" not in entry:
            toml.add_issue(path, f'this rule has no "kind": {suggest_correction("", KINDS)}')
        elif (kind := str(entry["kind"])) not in KINDS:
            toml.add_issue(
                (*path, "kind"),
                f"{quote_text(kind)} is no kind of rule: {suggest_correction(kind, KINDS)}",
            )
        elif misplaced_keys := {
            k: text for k in settings if (text := describe_misplaced_key(k, kind, settings))
        }:
            for key, text in misplaced_keys.items():
                toml.add_issue((*path, key), text)
        elif rule := toml.validate(KINDS[kind], settings, path):
            rules[path] = rule
    return rules
