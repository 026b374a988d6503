"""The value types that restrict or direct a repair."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from typing import NamedTuple

from radshift.model.schedule import Assignment, ShiftSegment

# The names of the built-in rules in repair targets. Queued jobs store these strings.
COVERAGE_RULE, LEAVE_AND_PINS_RULE = "Cover", "Leave and pins"


class RepairScope(StrEnum):
    """What a repair must fix. Earlier violations of the configured rules always stay."""

    EVENT = "event"  # what the absences and `repair_targets` have violated
    REQUIRED = "required"  # also every required position, and all leave and pins
    EVERYTHING = "everything"  # also the positions that have a gap penalty


class RepairTarget(NamedTuple):
    """A rule, subject and day that an event has violated in the published schedule."""

    rule: str
    subject: str  # a person; a duty for coverage; empty for a rule on the whole staff
    day: date


class DeclinedMove(NamedTuple):
    """The duties on one day that a person declined after a repair assigned them."""

    day: date
    name: str
    duties: tuple[str, ...]
    before: tuple[str, ...] = ()  # what they had that day before the move
    segments: tuple[
        ShiftSegment, ...
    ] = ()  # of `duties`, which they had been relieved of before the move

    @property
    def assignments(self) -> frozenset[Assignment]:
        return frozenset(Assignment(self.day, duty, self.name) for duty in self.duties)

    def remove_accepted(self, accepted: Collection[Assignment]) -> "DeclinedMove":
        """Return a copy without the duties that the person has `accepted` since."""
        remaining = tuple(
            duty for duty in self.duties if (self.day, duty, self.name) not in accepted
        )
        return self._replace(duties=remaining)


@dataclass(frozen=True)
class Exclusion:
    """A no-good cut: a schedule may contain at most `max_count` of `assignments`."""

    assignments: frozenset[Assignment]
    max_count: int = 0
