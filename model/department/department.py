"""`Department` and `RuleSettings`, which refer to each other."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from datetime import date, datetime
from functools import cached_property
from itertools import combinations
from typing import ClassVar, Self, TypeVar
from zoneinfo import ZoneInfo

from pydantic import Field, model_validator

from radshift.model.department.backups import resolve_versions
from radshift.model.department.calendar import DAY, Calendar, Days
from radshift.model.department.compatibility import compute_clique_cover
from radshift.model.department.compensation import CompensationSettings
from radshift.model.department.duty import Duty, build_versioned_duty
from radshift.model.department.formatting import format_day_selector, format_list
from radshift.model.department.interval import Interval
from radshift.model.department.scanners import MriSettings
from radshift.model.department.sections import (
    ClosureSettings,
    HandoverSettings,
    SolverSettings,
    StabilitySettings,
)
from radshift.model.department.settings import Amount, Names, Settings
from radshift.model.department.staff import Group, Person, StaffRequest
from radshift.model.department.versions import Versioned, split_at_boundaries

R = TypeVar("R", bound="RuleSettings")
_Labels = tuple[str, ...]
# Expected dollars a day by (name, duty), or by (name, duty, weekday) with Monday as 0.
Revenue = Mapping[tuple[str, str] | tuple[str, str, int], float]


@dataclass(frozen=True)
class Department:
    """Everything about a department that does not depend on the period being scheduled."""

    name: str
    people: tuple[Person, ...]
    duties: tuple[Duty, ...]
    rules: tuple[RuleSettings, ...] = ()
    groups: tuple[Group, ...] = ()
    timezone: str = "UTC"
    calendar: Calendar = field(default_factory=Calendar)
    stability: StabilitySettings = field(default_factory=StabilitySettings)
    solver: SolverSettings = field(default_factory=SolverSettings)
    requests: tuple[StaffRequest, ...] = ()
    # (name, date) for each 0 in the availability table.
    unavailable: frozenset[tuple[str, date]] = frozenset()
    revenue: Revenue = field(default_factory=dict)
    # The duties that a person prefers, by (name, day of the cycle).
    ideal: Mapping[tuple[str, int], tuple[str, ...]] = field(default_factory=dict)
    mri: MriSettings | None = None  # scanners and their appointment grid
    handover: HandoverSettings = field(default_factory=HandoverSettings)
    # The revenue table by day, if it has changed. `revenue` overrides the last version.
    revenue_versions: Versioned[Revenue] | None = None
    # By name, the rules that past revisions set differently. None: the rule did not exist yet.
    rule_versions: Mapping[str, Versioned[RuleSettings | None]] = field(default_factory=dict)
    # The calendar by day, if past revisions defined the weekend differently.
    calendar_versions: Versioned[Calendar] | None = None
    compensation: CompensationSettings = field(default_factory=CompensationSettings)
    # The [compensation] section by day, if past revisions set it differently.
    compensation_versions: Versioned[CompensationSettings] | None = None
    closure: ClosureSettings = field(default_factory=ClosureSettings)

    def __post_init__(self) -> None:
        duties = tuple(resolve_versions(duty, self.duties) for duty in self.duties)
        object.__setattr__(self, "duties", duties)

    def __getstate__(self) -> dict[str, object]:
        """Pickle only the fields, without the cached versions and indexes."""
        return {attribute.name: getattr(self, attribute.name) for attribute in fields(self)}

    @cached_property
    def boundaries(self) -> tuple[date, ...]:
        """The sorted days from which a duty, a person or the weekend has new values."""
        duty_days = (duty.get_versions().boundaries for duty in self.duties)
        staff_days = (person.versions.boundaries for person in self.people if person.versions)
        calendar_days = self.calendar_versions.boundaries if self.calendar_versions else ()
        return tuple(sorted(set(calendar_days).union(*duty_days, *staff_days)))

    def get_version(self, day: date) -> Department:
        """Return the department whose people and duties show the values in force on `day`.

        They keep their other versions, so every lookup by day has the same result as on `self`.
        """
        if not self.boundaries:
            return self
        index = bisect_right(self.boundaries, day)
        if index not in self._versions:
            people = tuple(
                replace(person.get_version(day), versions=person.versions)
                if person.versions
                else person
                for person in self.people
            )
            duties = tuple(
                build_versioned_duty(duty.get_version(day), duty.get_versions(), duty.is_retired)
                for duty in self.duties
            )
            calendars = self.calendar_versions
            calendar = calendars.get_value(day) if calendars else self.calendar
            version = replace(self, people=people, duties=duties, calendar=calendar)
            vars(version).update(_versions=self._versions, boundaries=self.boundaries)
            self._versions[index] = version
        return self._versions[index]

    @cached_property
    def _versions(self) -> dict[int, Department]:
        """The results of `get_version` by index in `boundaries`. All versions share it."""
        return {}

    def split_days(self, days: Sequence[date]) -> list[tuple[Department, list[date]]]:
        """Return each version in force on the sorted `days`, with the days on which it is."""
        runs = split_at_boundaries(days, self.boundaries)
        return [(self.get_version(run[0]), run) for run in runs]

    def get_duty(self, day: date, duty: str) -> Duty:
        """Return the definition of the duty named `duty` that is in force on `day`."""
        return self.duties_by_name[duty].get_version(day)

    def get_compensation(self, day: date) -> CompensationSettings:
        """Return the [compensation] section in force on `day`."""
        versions = self.compensation_versions
        return versions.get_value(day) if versions else self.compensation

    def is_qualified(self, name: str, day: date, duty: str) -> bool:
        """Whether on `day` the person `name` has every skill or group that `duty` requires."""
        return self.get_duty(day, duty).is_qualified(self.people_by_name[name].get_version(day))

    def is_overnight(self, day: date, duty: str) -> bool:
        """Whether the `duty` that starts on `day` runs past midnight. An unknown one does not."""
        return duty in self.overnight_duties and self.get_duty(day, duty).is_overnight

    @cached_property
    def people_by_name(self) -> Mapping[str, Person]:
        """The people by name."""
        return {person.name: person for person in self.people}

    @cached_property
    def person_indices(self) -> Mapping[str, int]:
        """By name, each person's index in `people`, and so in every array of people."""
        return {person.name: index for index, person in enumerate(self.people)}

    @cached_property
    def duties_by_name(self) -> Mapping[str, Duty]:
        """The duties by name."""
        return {duty.name: duty for duty in self.duties}

    @cached_property
    def closure_ranks(self) -> Mapping[str, int]:
        """By duty in the closure order, its rank from 1. Duties listed by one tag share a rank.

        A duty's own name takes precedence over its tags.
        """
        ranks = {label: rank for rank, label in enumerate(dict.fromkeys(self.closure.order), 1)}
        return {
            duty.name: ranks.get(duty.name) or min(ranks[tag] for tag in duty.tags if tag in ranks)
            for duty in self.duties
            if duty.has_label(self.closure.order)
        }

    @cached_property
    def gap_penalty_scale(self) -> float:
        """The factor that lifts every positive gap penalty above the last of `closure_ranks`."""
        penalties = [duty.gap_penalty for duty in self.duties]
        penalties += [override.gap_penalty for duty in self.duties for override in duty.on]
        return (len(self.closure.order) + 1) / min([1, *filter(None, penalties)])

    @cached_property
    def qualified_duties(self) -> Mapping[str, frozenset[str]]:
        """By name, the duties for which a person has every required skill or group."""
        requirements = [(duty.name, frozenset(duty.requires)) for duty in self.duties]
        return {
            person.name: frozenset([name for name, required in requirements if required <= labels])
            for person in self.people
            for labels in [person.skills | person.groups]
        }

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.timezone)

    def get_interval(self, day: date, duty: str) -> Interval:
        """Return the interval of the `duty` that starts on `day`: all day if it has no hours."""
        return Interval.from_wall_clock(day, self.get_duty(day, duty).span, self.zone)

    @cached_property
    def overnight_duties(self) -> frozenset[str]:
        """The names of the duties that run past midnight on any day. See `is_overnight`."""
        versions = (version for duty in self.duties for version in duty.get_versions().values)
        return frozenset(duty.name for duty in versions if duty.is_overnight)

    def find_first_unfinished_day(self, instant: datetime) -> date:
        """Return the first day with a duty that has not ended at `instant`.

        That is yesterday while an overnight duty is in progress, and otherwise today.
        """
        today = instant.astimezone(self.zone).date()
        nights = (
            night
            for night in self.overnight_duties
            if self.duties_by_name[night].is_active(today - DAY)
        )
        is_running = any(self.get_interval(today - DAY, night).end > instant for night in nights)
        return today - DAY if is_running else today

    @property
    def is_maximization(self) -> bool:
        """Whether the department's objective is a gain, so that higher is better."""
        return self.mri is not None or any(rule.is_maximization for rule in self.rules)

    def get_rules(self, kind: type[R], *, hard_only: bool = False) -> list[R]:
        """Return the configured rules of class `kind`. `hard_only` omits those with a penalty."""
        return [
            rule
            for rule in self.rules
            if isinstance(rule, kind) and (rule.penalty is None or not hard_only)
        ]

    def select_people(self, names: _Labels, except_names: _Labels = ()) -> Mapping[str, Person]:
        """Return by name the people who match `names` and not `except_names`.

        Empty `names` match everyone.
        """
        key = names, except_names
        if key not in self._selected_people:
            included = self.find_people(names) if names else self.people
            excluded_names = {person.name for person in self.find_people(except_names)}
            self._selected_people[key] = {
                p.name: p for p in included if p.name not in excluded_names
            }
        return self._selected_people[key]

    @cached_property
    def _selected_people(self) -> dict[tuple[_Labels, _Labels], Mapping[str, Person]]:
        """The cache of `select_people`, which every check of every rule calls."""
        return {}

    def select_duties(self, names: _Labels, except_names: _Labels = ()) -> frozenset[str]:
        """Return the duties that match `names` and not `except_names`.

        Empty `names` match all duties.
        """
        included = self.find_duties(names) if names else frozenset(self.duties_by_name)
        return included - self.find_duties(except_names)

    def find_people(self, labels: tuple[str, ...]) -> list[Person]:
        """Return the people whose name, group or skill is in `labels`."""
        return [p for p in self.people if not self._labels_by_person[p.name].isdisjoint(labels)]

    @cached_property
    def _labels_by_person(self) -> Mapping[str, set[str]]:
        return {
            p.name: {
                p.name,
                *p.groups,
                *p.skills,
                *(g.name for g in self.groups if g.includes_person(p)),
            }
            for p in self.people
        }

    def get_labels(self, person: Person) -> set[str]:
        """Return the name, groups and skills by which a selector picks this version of a person.

        A dated version lists its derived groups itself, as they were defined on its days.
        """
        if self.people_by_name.get(person.name) is person:
            return self._labels_by_person[person.name]
        return {person.name, *person.groups, *person.skills}

    def find_duties(self, labels: tuple[str, ...]) -> frozenset[str]:
        """Return the names of the duties whose name or tag is in `labels`."""
        return frozenset(duty for label in labels for duty in self._duties_by_label.get(label, ()))

    @cached_property
    def _duties_by_label(self) -> Mapping[str, list[str]]:
        index: dict[str, list[str]] = {}
        for duty in self.duties:
            for label in (duty.name, *duty.tags):
                index.setdefault(label, []).append(duty.name)
        return index

    @cached_property
    def weekend_eve_duties(self) -> frozenset[str]:
        """The duties that count as weekend on the day before it, such as Friday night."""
        start_time = self.calendar.weekend_starts
        late_duties = (
            d.name for d in self.duties if start_time and d.start and d.start >= start_time
        )
        return self.find_duties(self.calendar.weekend_duties).union(late_duties)

    def get_weekend_start(self, day: date, duty: str) -> date | None:
        """Return the first whole day of the weekend in which `duty` on `day` counts, if any."""
        calendar = (
            self.calendar_versions.get_value(day) if self.calendar_versions else self.calendar
        )
        if calendar.is_weekend_eve(day) and duty in self.get_version(day).weekend_eve_duties:
            return day + DAY
        if not calendar.is_weekend(day):
            return None
        while calendar.is_weekend(day - DAY):
            day -= DAY
        return day

    @cached_property
    def compatible_duties(self) -> Mapping[str, frozenset[str]]:
        """For each duty, the other duties that one person may work on the same day."""
        compatible: dict[str, set[str]] = {name: set() for name in self.duties_by_name}
        for duty in self.duties:
            for other_duty in self.find_duties(duty.alongside):
                compatible[duty.name].add(other_duty)
                compatible[other_duty].add(duty.name)
        return {name: frozenset(others - {name}) for name, others in compatible.items()}

    def are_compatible(self, duties: frozenset[str]) -> bool:
        """Return whether one person may work all of `duties` on the same day."""
        return all(b in self.compatible_duties.get(a, ()) for a, b in combinations(duties, 2))

    @cached_property
    def duties_by_backup(self) -> Mapping[str, frozenset[str]]:
        """For each backup duty, in call order, the non-backup duties that it backs."""
        backups = sorted((d for d in self.duties if d.backup_for), key=lambda d: d.backup_order)
        names = {duty.name for duty in backups}
        return {duty.name: self.find_duties(duty.backup_for) - names for duty in backups}

    @cached_property
    def backups_by_duty(self) -> Mapping[str, tuple[str, ...]]:
        """For each duty that has any, its backup duties in call order."""
        return {
            duty: backups
            for duty in self.duties_by_name
            if (
                backups := tuple(
                    name for name, duties in self.duties_by_backup.items() if duty in duties
                )
            )
        }

    @cached_property
    def exclusive_duty_sets(self) -> list[frozenset[str]]:
        """Sets of duties from each of which a person works at most one a day."""
        return compute_clique_cover(self.compatible_duties)

    def get_ideal_duties(self, name: str, cycle_day: int) -> tuple[str, ...]:
        """Return the duties that `name` prefers on `cycle_day`, which counts from 1."""
        ideal = self.ideal.get((name, cycle_day), ())
        return tuple(duty for duty in ideal if duty in self.duties_by_name)

    def get_expected_revenue(self, name: str, duty: str, day: date) -> float:
        """Return the dollars that `name` earns on `duty` on `day`.

        An entry for that weekday overrides the general entry.
        """
        versions, revenue = self.revenue_versions, self.revenue
        if versions and day < versions.boundaries[-1]:
            revenue = versions.get_value(day)
        return revenue.get((name, duty, day.weekday()), revenue.get((name, duty), 0.0))


class RuleSettings(Settings):
    """The settings that rules of every kind share. `rules.base.Rule` adds the behaviour.

    Empty `people` or `duties` select all of them. A rule is hard unless it has a `penalty`.
    """

    # The kind defines its own costs instead of a penalty, and cannot be violated.
    is_objective: ClassVar[bool] = False
    is_maximization: ClassVar[bool] = False
    # Its check reads one person at a time, so a repair re-checks only the people who moved.
    is_per_person: ClassVar[bool] = True
    # A repair may keep the published schedule's violations of it, but not increase them.
    is_inheritable: ClassVar[bool] = True
    # A chief may relax it to gain coverage.
    is_relaxable: ClassVar[bool] = True
    # It constrains who works with whom on one day, so that one absence can violate it.
    is_between_people: ClassVar[bool] = False
    # It links a day to the adjacent days, so that a repair may need the next period.
    reads_adjacent_days: ClassVar[bool] = False
    # One cause violates it in many overlapping windows, of which only the worst is listed.
    has_overlapping_windows: ClassVar[bool] = False
    # The keys that name duties or tags, and those that may name a numeric staff column.
    duty_keys: ClassVar[tuple[str, ...]] = ()
    number_keys: ClassVar[tuple[str, ...]] = ("min", "max")

    name: str = Field(min_length=1, description="What every report and message calls the rule.")
    people: Names = Field(default=(), description="Names, groups or skills; by default everyone.")
    except_people: Names = Field(default=(), description="Names, groups or skills to leave out.")
    duties: Names = Field(default=(), description="Duties or tags; by default any work.")
    except_duties: Names = Field(default=(), description="Duties or tags to leave out.")
    days: Days = Field(
        default=("all",), description="Weekdays, holidays, dates, spans or days of the cycle."
    )
    except_days: Days = Field(default=(), description="Days to leave out.")
    penalty: Amount | None = Field(
        default=None, description="The cost of each violation. Without one the rule is hard."
    )
    offer_to_bend: bool = Field(
        default=True, description="Whether a repair that leaves a gap may suggest relaxing it."
    )

    @model_validator(mode="after")
    def _validate_penalty(self) -> Self:
        if self.is_objective and self.penalty is not None:
            raise ValueError("this kind has costs of its own and no penalty: remove penalty")
        return self

    def __hash__(self) -> int:
        return hash(self.name)  # some kinds hold mappings, which have no hash

    def find_rest_end(
        self, department: Department, name: str, day: date, duty: str | None, end: datetime
    ) -> datetime | None:
        """Return until when the rule keeps `name` off after `duty` on `day`, which ends at `end`.

        A `duty` of None is work in another department. Return None if the rule requires no rest.
        """
        return None

    def format_description(self) -> str:
        """Return the rule as a sentence, including the people and days that it selects."""
        return self.format_sentence(None)

    def format_sentence(self, calendar: Calendar | None) -> str:
        """Return the description. With a `calendar`, days of the cycle are named by weekday."""
        if not (text := self.requirement()):
            return self.name
        days = "" if self.days == ("all",) else f" on {format_day_selector(self.days, calendar)}"
        if self.except_days:
            excluded = format_day_selector(self.except_days, calendar)
            days = f"{days or ' on all days'} except {excluded}"
        return f"For {self.people_text},{days and f'{days},'} {text[0].lower()}{text[1:]}"

    def requirement(self) -> str:
        """Return what the rule requires, as a sentence without its people and days."""
        return ""

    @property
    def applies_on_all_days(self) -> bool:
        """Whether the rule selects every day."""
        return self.days == ("all",) and not self.except_days

    @property
    def people_text(self) -> str:
        """The rule's people selector as a phrase, such as "everyone except Ana"."""
        included = format_list(self.people, 12) or "everyone"
        return (
            f"{included} except {format_list(self.except_people, 12)}"
            if self.except_people
            else included
        )

    @property
    def duties_text(self) -> str:
        """The rule's duty selector as a phrase, such as "work other than Call"."""
        included = " or ".join(self.duties) or "work"
        return (
            f"{included} other than {' or '.join(self.except_duties)}"
            if self.except_duties
            else included
        )

    def select_people(self, department: Department) -> list[Person]:
        """Return the people of `department` to whom the rule applies."""
        return list(department.select_people(self.people, self.except_people).values())

    def selects_person(self, department: Department, person: Person) -> bool:
        """Whether the rule applies to `person`, who may be the version of any day."""
        if not (self.people or self.except_people):
            return True
        labels = department.get_labels(person)
        is_named = not self.people or not labels.isdisjoint(self.people)
        return is_named and labels.isdisjoint(self.except_people)

    def select_duties(self, department: Department) -> frozenset[str]:
        """Return the names of the duties of `department` to which the rule applies."""
        return department.select_duties(self.duties, self.except_duties)

    def group_duties(self, department: Department, tags: _Labels) -> dict[str, frozenset[str]]:
        """Return the rule's duties by each of `tags` or, without tags, each by its own name."""
        duties = self.select_duties(department)
        if tags:
            return {tag: department.find_duties((tag,)) & duties for tag in tags}
        return {duty: frozenset([duty]) for duty in sorted(duties)}

    def reach(self, department: Department) -> int:
        """Return how many days before and after a period the rule may read."""
        return 1

    def get_history_day_count(self, department: Department) -> int:
        """Return how many days of earlier schedules a problem needs for this rule."""
        return self.reach(department)

    def get_duty_references(self) -> Mapping[str, tuple[str, ...]]:
        """Return by key the duties and tags that the settings name, for validation."""
        keys = "duties", "except_duties", *self.duty_keys
        return {key: tuple(getattr(self, key)) for key in keys}

    def get_text_columns(self) -> Mapping[str, tuple[str, ...]]:
        """Return by key the staff columns that the settings read as text."""
        return {}

    def get_mix_columns(self) -> Mapping[str, str]:
        """Return by key the staff column that a setting reads as days a week by duty."""
        return {}

    def get_number_columns(self) -> Mapping[str, str]:
        """Return by key the staff column that a setting reads as a number."""
        values = {key: getattr(self, key, None) for key in self.number_keys}
        return {key: value for key, value in values.items() if isinstance(value, str) and value}
