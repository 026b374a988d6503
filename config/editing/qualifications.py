"""Edits who can do which duty, through people's skills and the skills that duties require."""

from collections import Counter
from collections.abc import Mapping

from radshift.config.editing.form import FormValidationError
from radshift.config.editing.tables import TableEditor, find_column_index, open_staff_table
from radshift.config.editing.toml_text import parse_settings_file, set_toml_values
from radshift.config.folder import DepartmentConfig
from radshift.config.io.headers import SPELLINGS
from radshift.config.schema.references import References, collect_names
from radshift.config.schema.sections import Document
from radshift.config.schema.syntax import KeyPath
from radshift.config.tables.dated_cells import DatedEntry, parse_entries
from radshift.model.department.duty import Duty
from radshift.model.department.staff import Person

QualificationChanges = Mapping[tuple[str, str], bool]  # by person and duty: whether qualified


class QualificationEditor:
    """Applies changes of single cells of the matrix of people by duties.

    Qualifying a person gives them each skill that the duty requires. Disqualifying them removes a
    skill that only this duty uses, so that no other duty or rule is affected. A duty without such
    a skill gets a new one, which everyone else receives.
    """

    def __init__(self, config: DepartmentConfig) -> None:
        self._config, self._department = config, config.department
        self._toml = parse_settings_file(config.files)
        self._references = References(Document(self._toml))
        self._table = open_staff_table(config)
        self._skill_use_counts = Counter(
            use.name for use in self._references.required_skills + self._references.selected_people
        )
        self._skill_changes: dict[str, dict[str, bool]] = {
            p.name: {} for p in config.department.people
        }
        self._toml_values: list[tuple[KeyPath, object]] = []

    def build_files(self, changes: QualificationChanges) -> dict[str, bytes]:
        """Return the department's files with `changes`, or raise `FormValidationError`."""
        people, duties = self._department.people_by_name, self._department.duties_by_name
        for name, duty in changes:
            if name not in people or duty not in duties:
                missing = duty if name in people else name
                raise FormValidationError({}, [f"{missing} was renamed or removed meanwhile."])
        for (name, duty), is_qualified in changes.items():
            if is_qualified:
                self._add_required_skills(people[name], duties[duty])
        removals = [cell for cell, is_qualified in changes.items() if not is_qualified]
        skills = {duty: "" for _, duty in removals}
        for duty in skills:
            skills[duty] = self._find_exclusive_skill(duties[duty]) or self._add_skill(duties[duty])
        for name, duty in removals:
            self._skill_changes[name][skills[duty]] = False
        self._declare_unheld_skills(list(skills.values()))
        return set_toml_values(self._write_skills(), self._toml_values)

    def _add_required_skills(self, person: Person, duty: Duty) -> None:
        derived_groups = {g.name for g in self._department.groups if g.where or g.except_people}
        for skill in duty.requires:
            if all(skill in v.skills | v.groups for v in person.get_versions().values):
                continue
            if skill in derived_groups:
                message = (
                    f'{duty.name} is for the group "{skill}", whose members follow from the staff '
                    f"table. To add {person.name}, edit that group or person under Staff."
                )
                raise FormValidationError({}, [message])
            self._skill_changes[person.name][skill] = True

    def _find_exclusive_skill(self, duty: Duty) -> str | None:
        """Return a skill that `duty` requires, and that no other duty, rule or group uses."""
        groups = {g.name for g in self._department.groups if g.where or g.except_people}
        skills = (s for s in duty.requires if self._skill_use_counts[s] == 1 and s not in groups)
        return next(skills, None)

    def _add_skill(self, duty: Duty) -> str:
        """Make `duty` require a new skill that everyone has, and return that skill."""
        names = [entry["name"] for entry in self._toml.data.get("duty", ())]
        if duty.name not in names:
            message = f"Who can do {duty.name} is set under Settings, Scanners."
            raise FormValidationError({}, [message])
        used_labels = {*self._references.labels.words, *self._table.headers}.union(
            *(person.skills | person.groups for person in self._department.people)
        )
        skill = duty.name.replace(";", ",")
        while skill.casefold() in map(str.casefold, used_labels):
            skill = f"Can do {skill}"
        path = "duty", names.index(duty.name)
        self._toml_values.append(((*path, "requires"), [*duty.requires, skill]))
        for index, change in enumerate(duty.change):
            if change.requires is not None:
                self._toml_values.append(
                    ((*path, "change", index, "requires"), [*change.requires, skill])
                )
        for skill_changes in self._skill_changes.values():
            skill_changes[skill] = True
        return skill

    def _declare_unheld_skills(self, skills: list[str]) -> None:
        """Declare as a group each of `skills` that nobody has, since it is otherwise an error."""
        index = len(self._toml.data.get("group", ()))
        for skill in skills:
            is_held = any(
                self._skill_changes[person.name].get(skill, skill in person.skills | person.groups)
                for person in self._department.people
            )
            if not (is_held or skill in self._references.declared_groups):
                self._toml_values.append((("group", index, "name"), skill))
                index += 1

    def _write_skills(self) -> dict[str, bytes]:
        editor, labels = TableEditor(self._config, self._table), self._references.labels
        flag_columns = {
            skill
            for skill in collect_names(self._references.required_skills) - SPELLINGS.keys()
            if find_column_index(self._table, skill) is not None
        }
        for row, changes in zip(self._table.rows, self._skill_changes.values(), strict=True):
            flags = flag_columns.intersection(changes)
            for skill in flags:
                editor.set_cell(row.row_index, skill, "1" if changes[skill] else "0")
            for column in ("Groups", "Skills") if changes else ():
                entries = parse_entries(row.get_raw_text(column), labels)
                edited = [e for e in entries if (labels.find_word(e.text) or e.text) not in changes]
                if column == "Skills":
                    edited += [DatedEntry(s) for s in changes if changes[s] and s not in flags]
                if edited != entries:
                    editor.set_cell(row.row_index, column, "; ".join(map(str, edited)))
        return editor.build_files()
