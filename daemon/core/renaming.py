"""Maps the names of people and duties in a value, such as a request, a summary or a department.

This converts between names and stored keys, and compares values from before and after a rename.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, fields, is_dataclass, replace
from functools import cached_property
from typing import Any, TypeVar, cast

from pydantic import BaseModel

from radshift.config.renames import needs_name_as_tag, rename_duties_in_cell
from radshift.model.department import RuleSettings
from radshift.model.department.duty import Duty, VersionedDuty, build_versioned_duty
from radshift.model.department.staff import Group, Person
from radshift.model.department.versions import Versioned
from radshift.storage.records import Repository

T = TypeVar("T")

# The fields, of any class, whose strings name people, duties, or either.
_PERSON_FIELDS = frozenset(
    {"name", "volunteers", "could_double", "times_moved", "unavailable"}
    | {"people", "except_people", "supervisors", "outside_minimum"}
)
_DUTY_FIELDS = frozenset(
    {"duty", "duties", "except_duties", "before", "after", "backup", "vacated"}
    | {"alongside", "backup_for", "weekend_duties", "order", "double_up"}
)
_MIXED_FIELDS = frozenset({"subject", "revenue", "revenue_versions", "ideal"})


@dataclass(frozen=True)
class NameMapper:
    """Replaces each name in `people` and `duties` by its value there, all at once."""

    people: Mapping[str, str]
    duties: Mapping[str, str]

    @cached_property
    def is_identity(self) -> bool:
        return all(old == new for old, new in (*self.people.items(), *self.duties.items()))

    def map_names(self, value: T) -> T:
        """Return a deep copy of `value` with the names replaced."""
        return value if self.is_identity else cast(T, self._map_value(value, {}))

    def _map_value(self, value: Any, names: Mapping[str, str]) -> Any:
        """Map `value`, in which `names` applies to the strings outside any nested record."""
        if isinstance(value, str):
            return names.get(value, value)
        if isinstance(value, Versioned):
            return value.map_values(lambda version: self._map_value(version, names))
        if isinstance(value, VersionedDuty):
            default = Duty.model_construct(**self._map_fields(value, *Duty.model_fields))
            return build_versioned_duty(default, self._map_value(value.versions, {}), value.retired)
        if isinstance(value, BaseModel):
            mapped = self._map_fields(value, *type(value).model_fields)
            return value.model_copy(update={k: mapped[k] for k, old in value if mapped[k] != old})
        if is_dataclass(value) and not isinstance(value, type):
            init_fields = (field.name for field in fields(value) if field.init)
            return replace(value, **self._map_fields(value, *init_fields))
        if hasattr(value, "_replace"):  # a named tuple
            return value._replace(**self._map_fields(value, *value._fields))
        if isinstance(value, Mapping):
            return dict(self._map_value(item, names) for item in value.items())
        if isinstance(value, tuple | list | frozenset):
            return type(value)(self._map_value(item, names) for item in value)
        return value

    def _map_fields(self, record: object, *field_names: str) -> dict[str, Any]:
        return {name: self._map_field(record, name) for name in field_names}

    def _map_field(self, record: object, field_name: str) -> Any:
        value = getattr(record, field_name)
        if field_name == "tags" and isinstance(record, Duty):
            new_name = self.duties.get(record.name, record.name)
            return (*value, record.name) if needs_name_as_tag(record, new_name) else value
        if field_name == "reason" and isinstance(value, str):
            return self._map_sentence(value)
        if field_name == "columns" and isinstance(record, Person):
            return {key: rename_duties_in_cell(text, self.duties) for key, text in value.items()}
        return self._map_value(value, self._select_names(record, field_name))

    def _select_names(self, record: object, field_name: str) -> Mapping[str, str]:
        """Return the mapping that applies to the field `field_name` of `record`."""
        if field_name == "name" and isinstance(record, Duty | Group | RuleSettings):
            return self.duties if isinstance(record, Duty) else {}
        if field_name in _PERSON_FIELDS:
            return self.people
        if isinstance(record, RuleSettings):
            return self.duties if field_name in record.get_duty_references() else {}
        if field_name in _MIXED_FIELDS:
            return {**self.duties, **self.people}
        return self.duties if field_name in _DUTY_FIELDS else {}

    def _map_sentence(self, text: str) -> str:
        """Replace people's names in `text`. The longest match wins: "Ann Lee Park", "Ann Lee"."""
        names = sorted((name for name in self.people if name in text), key=len, reverse=True)
        pattern = rf"(?<!\w)(?:{'|'.join(map(re.escape, names))})(?!\w)"
        return re.sub(pattern, lambda match: self.people[match[0]], text) if names else text


def encode_names(records: Repository, value: T) -> T:
    """Return `value` with stable keys in place of names, to be stored."""
    return NameMapper(records.person_index.keys, records.duty_index.keys).map_names(value)


def decode_names(records: Repository, value: T) -> T:
    """Return the stored `value` with current names in place of keys."""
    return NameMapper(records.person_index.names, records.duty_index.names).map_names(value)
