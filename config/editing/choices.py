"""The people, duties, days, columns and holidays that form fields offer."""

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from zoneinfo import available_timezones

from pydantic import BaseModel

from radshift.config.editing.form import Control, FormField
from radshift.config.editing.labels import format_label
from radshift.config.editing.tables import open_staff_table
from radshift.config.editing.values import ValueType
from radshift.config.folder import DepartmentConfig
from radshift.config.io.dates import parse_date_parts
from radshift.config.io.words import normalize_key
from radshift.config.tables.staff import PHONE_HEADERS
from radshift.model.department.calendar import WEEKDAYS, Calendar, list_days
from radshift.model.department.formatting import format_day_selector
from radshift.model.rules.base import Rule

_DAY_GROUP_LABELS = {
    "weekdays": "weekdays",
    "workdays": "weekdays that are not holidays",
    "weekend": "weekends",
    "holidays": "holidays",
}
_LITERAL_LABELS = {"period": "planning period", "block": "rotation block"}
_PEOPLE_KEYS = ("people", "supervisors", "outside_minimum")
_DUTY_KEYS = ("duties", "alongside", "backup_for", "ignore", "order", "weights")
_CONSEQUENCE_KEYS = ("then", "then_not", "otherwise", "otherwise_not")
_COLUMN_KEYS = ("column", "columns", "site", "where")
_ORDERED_KEYS = ("order", "columns")
_IDENTITY_COLUMNS = (
    *("name", "firstname", "lastname", "email", "slackid", "role", "aliases", "start", "end"),
    *("groups", "skills", *PHONE_HEADERS),
)
_SAMPLE_YEAR = date(2027, 1, 1), date(2027, 12, 31)  # any year lists the recurring holidays


@dataclass(frozen=True)
class FieldChoices:
    """Gives a setting's field the control and the choices that fit its key and type."""

    config: DepartmentConfig

    def add_choices(
        self, field: FormField, model: type[BaseModel], key: str, type: ValueType
    ) -> FormField:
        """Return `field`, which is for `key` of `model`, with its choices."""
        is_rule = issubclass(model, Rule)
        field = replace(field, is_ordered=key in _ORDERED_KEYS)
        if field.control == "choice":
            labels = {c: _LITERAL_LABELS.get(c, c.replace("_", " ")) for c in field.choices}
            return replace(field, choice_labels=labels)
        if model is Calendar and key == "holidays":
            regions = self._list_holiday_regions()
            return replace(field, control="choice", choices=[*regions], choice_labels=regions)
        if key == "timezone":
            return replace(field, choices=sorted(available_timezones()))
        if key in getattr(model, "number_keys", ()) or (is_rule and key in _COLUMN_KEYS):
            is_column_only = int not in type.types and float not in type.types
            control: Control = "picker" if type.is_list else "choice" if is_column_only else "text"
            if str not in type.types:
                return field
            return replace(field, control=control, choices=self.staff_columns)
        if not (type.is_list or type.is_mapping):
            return field
        field = replace(field, control="pairs" if type.is_mapping else "picker")
        if type.is_days or key == "day_weights":
            return self._add_days(field)
        if date in type.types:
            return replace(field, custom_item="date")
        if key.endswith("holidays"):
            return replace(field, choices=self._list_holiday_names(), custom_item="text")
        if key.endswith(_PEOPLE_KEYS):
            names = sorted(self.config.department.people_by_name)
            labels = self._describe_labels()
            return replace(
                field,
                choices=[*self._groups, *names, *self._skills],
                choice_labels=labels,
                default="everyone" if key == "people" else "",
            )
        if key in ("tags", "by"):
            return replace(field, choices=self._tags, custom_item="text" if key == "tags" else "")
        if key == "requires":
            return replace(field, choices=[*self._skills, *self._groups], custom_item="text")
        if key in _COLUMN_KEYS:
            return replace(field, choices=self.staff_columns)
        if key.endswith(_DUTY_KEYS) or key in (
            *_CONSEQUENCE_KEYS,
            *getattr(model, "duty_keys", ()),
        ):
            return self._add_duties(field, is_rule and key == "duties", key in _CONSEQUENCE_KEYS)
        return field if type.is_mapping else replace(field, control="lines")

    @cached_property
    def staff_columns(self) -> list[str]:
        """The headers of the staff columns that a rule or group may read."""
        return [
            header
            for header in open_staff_table(self.config).headers
            if header
            and normalize_key(header) not in _IDENTITY_COLUMNS
            and not parse_date_parts(header)
        ]

    @cached_property
    def _groups(self) -> list[str]:
        department = self.config.department
        groups = {group.name for group in department.groups} - set(self._skills)
        return sorted(groups.union(*(person.groups for person in department.people)))

    @cached_property
    def _skills(self) -> list[str]:
        people = self.config.department.people
        skills = frozenset[str]().union(*(person.skills for person in people))
        return sorted(skills.difference(*(person.groups for person in people)))

    @cached_property
    def _tags(self) -> list[str]:
        return sorted({tag for duty in self.config.department.duties for tag in duty.tags})

    def _describe_labels(self) -> dict[str, str]:
        return {skill: f"anyone with the skill {skill}" for skill in self._skills}

    def _add_duties(self, field: FormField, defaults_to_any: bool, accepts_any: bool) -> FormField:
        duties = self.config.department.duties_by_name
        labels = {tag: f"duties tagged {tag}" for tag in self._tags if tag not in duties}
        labels |= {"any": "any duty"} if accepts_any else {}
        default = "any duty" if defaults_to_any else field.default
        return replace(field, choices=[*labels, *duties], choice_labels=labels, default=default)

    def _add_days(self, field: FormField) -> FormField:
        calendar = self.config.department.calendar
        labels = _DAY_GROUP_LABELS | {day: format_day_selector([day]) for day in WEEKDAYS}
        cycle_labels = {
            str(number): format_day_selector([number], calendar)
            for number in range(1, calendar.cycle_days + 1)
        }
        offers_cycle = calendar.cycle_start and field.control == "picker"
        return replace(
            field,
            choices=[*labels, *(cycle_labels if offers_cycle else ())],
            choice_labels={"all": "all days", **labels, **cycle_labels},
            custom_item="range" if field.control == "picker" else "",
        )

    def _list_holiday_regions(self) -> dict[str, str]:
        """Return names by code: of all countries, and of the regions of the current country."""
        import holidays
        from holidays.registry import COUNTRIES

        current_country = (self.config.department.calendar.holidays or "").partition("-")[0]
        regions = {}
        for module_name, (_, code, *_) in sorted(COUNTRIES.items()):
            regions[code] = country = format_label(module_name).title()
            if code == current_country:
                calendar = holidays.country_holidays(code)
                names = {
                    part: name for name, part in reversed(calendar.subdivisions_aliases.items())
                }
                regions |= {
                    f"{code}-{part}": f"{country}: {names.get(part, part)}"
                    for part in calendar.subdivisions
                }
        return regions

    def _list_holiday_names(self) -> list[str]:
        calendar = Calendar(holidays=self.config.department.calendar.holidays)
        names = filter(None, map(calendar.get_holiday, list_days(*_SAMPLE_YEAR)))
        parts = (part for name in names for part in name.split("; "))
        return list(dict.fromkeys(part.removesuffix(" (observed)") for part in parts))
