"""Checks that each duty, tag, group, person or column named in department.toml exists."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from radshift.config.errors import quote_text, suggest_correction
from radshift.config.io.words import Vocabulary
from radshift.config.schema.sections import Document
from radshift.config.schema.syntax import KeyPath
from radshift.model.department.staff import Person
from radshift.model.rules.base import Rule


class NameUse(NamedTuple):
    """A name in department.toml, and the path of the key that uses it."""

    path: KeyPath
    name: str


def _iterate_uses(path: KeyPath, source: object, *keys: str) -> Iterator[NameUse]:
    return (NameUse((*path, key), name) for key in keys for name in getattr(source, key, ()))


def collect_names(uses: Iterable[NameUse]) -> set[str]:
    return {use.name for use in uses}


@dataclass(frozen=True)
class References:
    """The names that department.toml declares and uses, by what they refer to."""

    document: Document

    @cached_property
    def duties(self) -> Vocabulary:
        return Vocabulary.from_duties(list(self.document.duties.values()))

    @cached_property
    def duties_and_tags(self) -> Vocabulary:
        tags = (tag for duty in self.document.duties.values() for tag in duty.tags)
        return Vocabulary("duty or tag", [*self.duties.words, *tags], self.duties.aliases)

    @cached_property
    def declared_groups(self) -> set[str]:
        """The names of the [[group]] sections."""
        return {group.name for group in self.document.groups.values()}

    @cached_property
    def required_skills(self) -> list[NameUse]:
        """The skills that duties require."""
        duties = self.document.duties.items()
        uses = [use for path, duty in duties for use in _iterate_uses(path, duty, "requires")]
        return uses + [
            NameUse((*path, "change", index, "requires"), skill)
            for path, duty in duties
            for index, change in enumerate(duty.change)
            for skill in change.requires or ()
        ]

    @cached_property
    def selected_people(self) -> list[NameUse]:
        """The people and groups that rules, groups and [compensation] select."""
        keys = "people", "except_people", "outside_minimum", "supervisors"
        document = self.document
        sources = {**document.groups, **document.rules, ("compensation",): document.compensation}
        return [
            use for path, source in sources.items() for use in _iterate_uses(path, source, *keys)
        ]

    @cached_property
    def labels(self) -> Vocabulary:
        """The groups and skills that the staff table may give someone."""
        return Vocabulary(
            "group or skill",
            self.declared_groups | collect_names(self.required_skills + self.selected_people),
        )

    @cached_property
    def number_columns(self) -> list[NameUse]:
        """The staff columns that must hold numbers."""
        return self._collect_where_columns(as_text=False) + self._collect_rule_uses(
            lambda rule: rule.get_number_columns()
        )

    @cached_property
    def duty_columns(self) -> list[NameUse]:
        """The staff columns whose cells name a duty or tag."""
        return self._collect_rule_uses(lambda rule: rule.get_text_columns())

    @cached_property
    def mix_columns(self) -> list[NameUse]:
        """The staff columns whose cells give days a week by duty."""
        return self._collect_rule_uses(lambda rule: rule.get_mix_columns())

    @cached_property
    def columns(self) -> list[NameUse]:
        """Every staff column that a rule or group reads."""
        return (
            self.number_columns
            + self.duty_columns
            + self.mix_columns
            + self._collect_where_columns(as_text=True)
        )

    def _collect_rule_uses(
        self, get_names: Callable[[Rule], Mapping[str, str | Iterable[str]]]
    ) -> list[NameUse]:
        """Return the names that `get_names` finds in the rules: one or several under each key."""
        return [
            NameUse((*path, key), name)
            for path, rule in self.document.rules.items()
            for key, referenced in get_names(rule).items()
            for name in ([referenced] if isinstance(referenced, str) else referenced)
        ]

    def _collect_where_columns(self, as_text: bool) -> list[NameUse]:
        """Return the columns that groups compare with text if `as_text`, or else with a number."""
        return [
            NameUse((*path, "where"), column)
            for path, group in self.document.groups.items()
            for column, expected in group.where.items()
            if isinstance(expected, str) == as_text
        ]

    @cached_property
    def duty_uses(self) -> list[NameUse]:
        """The duties and tags that rules, other duties, layers, [calendar] and [closure] name."""
        uses = self._collect_rule_uses(lambda rule: rule.get_duty_references())
        for path, duty in self.document.duties.items():
            uses.extend(_iterate_uses(path, duty, "alongside", "backup_for"))
        uses.extend(_iterate_uses(("calendar",), self.document.calendar, "weekend_duties"))
        uses.extend(_iterate_uses(("closure",), self.document.closure, "order", "double_up"))
        for index, layer in enumerate(self.document.settings.planning.layers):
            uses.extend(_iterate_uses(("planning", "layer", index), layer, "duties"))
        return uses

    def check_duties(self) -> None:
        """Record an issue for each duty or tag that is named but does not exist."""
        self._check_uses(self.duty_uses, set(self.duties_and_tags.words), "is no duty or tag")

    def check_staff(self, people: Iterable[Person], columns: set[str], file: str) -> None:
        """Record an error for each referenced name that is not among `people` or `columns`.

        The names are skills, groups, people and columns. `file` names the staff table in errors.
        """
        labels = self.declared_groups | (columns & self.labels.words.keys())
        person_names = set()
        for person in (version for p in people for version in p.get_versions().values):
            labels |= person.groups | person.skills
            person_names.add(person.name)
        declare_hint = (
            "give it to someone there, or declare it with [[group]] so that it may be empty"
        )
        skill_message = f"is no skill, group or column in {file}"
        self._check_uses(
            self.required_skills, labels, skill_message, declare_hint, extra_candidates=columns
        )
        self._check_uses(
            self.selected_people,
            labels | person_names,
            f"is no group or person in {file}",
            declare_hint,
        )
        self._check_uses(self.columns, columns, f"is no column of {file}", "add it there")

    def _check_uses(
        self,
        uses: list[NameUse],
        known_names: set[str],
        message: str,
        hint: str = "",
        extra_candidates: Iterable[str] = (),
    ) -> None:
        """Record an error for each of `uses` that is not in `known_names`.

        The error suggests the closest of `known_names` and `extra_candidates`, or else `hint`.
        """
        # A column that something else reads is no candidate for a misspelt one.
        used_names = collect_names(uses) if uses is self.columns else set()
        for path, name in uses:
            if name not in known_names:
                suggestion = suggest_correction(
                    name, known_names.union(extra_candidates) - used_names, hint
                )
                self.document.toml.add_issue(path, f"{quote_text(name)} {message}: {suggestion}")
