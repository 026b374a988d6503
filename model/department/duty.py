"""A duty: when it runs, how many people it needs, and who may do it."""

import re
from collections.abc import Mapping
from datetime import date, time
from typing import Any, Literal, NamedTuple, Self

from pydantic import Field, InstanceOf, model_validator

from radshift.model.department.calendar import Days
from radshift.model.department.settings import MAX_AMOUNT, Amount, Headcount, Names, Settings
from radshift.model.department.staff import Person
from radshift.model.department.versions import Versioned

MINUTES_PER_DAY = 24 * 60
# "Post-call admin" and "Non-call weekend" are no call.
_CALL_PATTERN = re.compile(
    r"(?<!post.)(?<!pre.)(?<!non.)(?<!no.)(?<!after.)\b(on)?call\b", re.IGNORECASE
)
_NIGHT_TAGS = frozenset({"night", "nights", "any night"})


def get_minute_span(start: time, end: time) -> tuple[int, int]:
    """Return `start` and `end` in minutes since midnight.

    An `end` that is not after `start` is on the next day.
    """
    first, last = start.hour * 60 + start.minute, end.hour * 60 + end.minute
    return first, last if last > first else last + MINUTES_PER_DAY


class CoverageRequirement(NamedTuple):
    """The assignee count that one duty requires on one day, with its penalties."""

    min_count: int
    max_count: int | None  # None: unlimited
    gap_penalty: float | None
    extra_penalty: float
    required_count: int = 0  # the part of `min_count` that is hard despite `gap_penalty`


class CoverageOverride(Settings):
    """A [[duty.on]]: overrides a duty's coverage on `days`. The last match applies."""

    days: Days
    need: Headcount
    min: Headcount | None = None
    max: Headcount | Literal["any"] | None = None
    gap_penalty: Amount | None = None
    extra_penalty: Amount | None = None


class DutyChange(Settings):
    """A [[duty.change]]: the keys that it sets replace the duty's from `first_day` on."""

    first_day: date = Field(alias="from")
    need: Headcount | None = None
    min: Headcount | None = None
    max: Headcount | Literal["any"] | None = None
    days: Days | None = None
    start: time | None = None
    end: time | None = None
    hours: float | None = Field(default=None, ge=0, le=744)
    requires: Names | None = None

    @model_validator(mode="after")
    def _require_value(self) -> Self:
        if not self.get_values():
            raise ValueError("this change sets nothing: add a key such as need, start or end")
        return self

    def get_values(self) -> dict[str, Any]:
        """Return the duty keys that this change sets, with their new values."""
        return {key: value for key, value in self if key != "first_day" and value is not None}


class Duty(Settings):
    """A [[duty]]: work that requires `need` people on each day on which it runs."""

    name: str = Field(min_length=1)
    short_name: str = ""  # replaces `name` on proposal cards
    site: str = ""  # where its assignee must be; empty if remote or unknown
    remote: bool = False
    need: Headcount = 1
    min: Headcount = 0  # positions that are hard, though `gap_penalty` applies to the rest
    max: Headcount | Literal["any"] | None = None  # None: no more than are needed
    days: Days = ("all",)
    except_days: Days = ()
    on: tuple[CoverageOverride, ...] = ()
    tags: Names = ()
    aliases: Names = ()  # former names, which tables and imported schedules may still use
    requires: Names = ()  # skills, groups or yes/no columns; a person needs all of them
    alongside: Names = ()  # duties or tags that one person may work on the same day
    pinned_only: bool = False
    effort: float = Field(default=1, ge=-MAX_AMOUNT, le=MAX_AMOUNT)  # below 0 for a restful duty
    start: time | None = None
    end: time | None = None
    hours: float | None = Field(default=None, ge=0, le=744)  # overrides the time from start to end
    gap_penalty: Amount | None = None  # None: coverage outranks every cost
    extra_penalty: Amount = 0  # for each person above the need
    backup_for: Names = ()  # duties or tags for which its assignee is called first
    backup_order: int = Field(default=1, ge=1, le=100)  # 2 is called after 1
    replace_extra: bool = False  # whether a repair also replaces assignees above `need`
    first_day: date | None = None
    last_day: date | None = None
    change: tuple[DutyChange, ...] = ()

    @model_validator(mode="after")
    def _validate_versions(self) -> Self:
        if self.first_day and self.last_day and self.last_day < self.first_day:
            raise ValueError(f"last_day {self.last_day} is before first_day {self.first_day}")
        for day, version in self.get_versions().list_changes():
            try:
                version._validate_values()
            except ValueError as error:
                raise ValueError(f"from {day}, {error}" if day > date.min else error) from None
        return self

    def _validate_values(self) -> None:
        if (self.start is None) != (self.end is None):
            raise ValueError("give both start and end, or neither")
        if self.site and self.remote:
            raise ValueError("a remote duty has no site: remove site or remote")
        if self.backup_order > 1 and not self.backup_for:
            raise ValueError("backup_order needs backup_for: name the duties that this one backs")
        if self.backup_for == (self.name,):
            raise ValueError("a duty can't be its own backup: name the duties that it backs")
        if self.min > max([self.need, *(override.need for override in self.on)]):
            raise ValueError(f"min {self.min} is above need {self.need}: raise need")
        for need, max_count in [
            (self.need, self.max),
            *((override.need, override.max) for override in self.on),
        ]:
            if isinstance(max_count, int) and max_count < need:
                raise ValueError(f"max {max_count} is below need {need}: raise max")

    def get_versions(self) -> Versioned["Duty"]:
        """Return the duty's definition on every day, as duties that have no dated values."""
        if not self.change:
            return Versioned((), (self,))
        changes: list[tuple[date, Duty]] = [(date.min, self.model_copy(update={"change": ()}))]
        for change in sorted(self.change, key=lambda change: change.first_day):
            changes.append(
                (change.first_day, changes[-1][1].model_copy(update=change.get_values()))
            )
        return Versioned.from_changes(changes)

    def get_version(self, day: date) -> "Duty":
        """Return the definition in force on `day`."""
        return self.get_versions().get_value(day) if self.change else self

    def is_active(self, day: date) -> bool:
        """Whether `day` lies between the duty's `first_day` and `last_day`."""
        version = self.get_version(day)
        return (version.first_day or day) <= day <= (version.last_day or day)

    @property
    def is_retired(self) -> bool:
        """Whether the duty exists only in past revisions of the configuration."""
        return False

    @property
    def span(self) -> tuple[int, int]:
        """Start and end, in minutes since the midnight that starts its day; by default all day."""
        if self.start is None or self.end is None:
            return 0, MINUTES_PER_DAY
        return get_minute_span(self.start, self.end)

    @property
    def counted_hours(self) -> float:
        """The hours that count: `hours`, else the time from `start` to `end`, else 8."""
        if self.hours is not None:
            return self.hours
        return 8 if self.start is None else (self.span[1] - self.span[0]) / 60

    @property
    def is_overnight(self) -> bool:
        """Whether the duty runs past midnight, into the day after its start."""
        return self.span[1] > MINUTES_PER_DAY

    @property
    def is_night(self) -> bool:
        """Whether it runs past midnight or, without hours, has "night" as a tag or whole name."""
        if self.start is not None:
            return self.is_overnight
        return any(tag.casefold() in _NIGHT_TAGS for tag in (self.name, *self.tags))

    @property
    def is_call(self) -> bool:
        """Whether it is a night, or its name or a tag has the word "call"."""
        return self.is_night or any(map(_CALL_PATTERN.search, (self.name, *self.tags)))

    def is_qualified(self, person: Person) -> bool:
        """Return whether `person` has every skill or group in `requires`."""
        return all(label in person.skills or label in person.groups for label in self.requires)

    def has_label(self, labels: tuple[str, ...]) -> bool:
        """Return whether the duty's name or one of its tags is in `labels`."""
        return self.name in labels or any(tag in labels for tag in self.tags)

    def is_compatible(self, other: "Duty") -> bool:
        """Return whether one person may work this duty and `other` on the same day."""
        return other.has_label(self.alongside) or self.has_label(other.alongside)


class VersionedDuty(Duty):
    """A duty whose definition differs by day. Its own fields repeat one of its `versions`."""

    versions: InstanceOf[Versioned[Duty]] = Field(exclude=True, repr=False)
    retired: bool = Field(exclude=True)

    def get_versions(self) -> Versioned[Duty]:
        """Return the stored versions."""
        return self.versions

    def get_version(self, day: date) -> Duty:
        """Return the definition in force on `day`."""
        return self.versions.get_value(day)

    @property
    def is_retired(self) -> bool:
        """Whether the duty exists only in past revisions of the configuration."""
        return self.retired

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        """Return a copy in which `update` applies to every version."""
        versions = self.versions.map_values(lambda duty: duty.model_copy(update=update))
        return super().model_copy(update={**(update or {}), "versions": versions}, deep=deep)


def build_versioned_duty(default: Duty, versions: Versioned[Duty], retired: bool = False) -> Duty:
    """Return a duty with these `versions`, whose own fields are those of `default`."""
    if not versions.boundaries and not retired:
        return versions.values[0]
    fields = {key: getattr(default, key) for key in Duty.model_fields}
    return VersionedDuty.model_construct(**fields, versions=versions, retired=retired)
