"""What the checker finds in a schedule, and how two schedules are ranked."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from enum import IntEnum
from typing import NamedTuple

from radshift.model.schedule import Activation, Change

TOLERANCE = 1e-6  # amounts and costs closer than this are equal


class Level(IntEnum):
    """The levels of the lexicographic objective, worst first.

    No gain on a later level makes up for a loss on an earlier one.
    """

    HARD = 0
    # A hard rule that reads frozen days, or that the event violated. It is minimized.
    UNAVOIDABLE = 1
    COVERAGE = 2  # required positions left open
    SOFT_COVERAGE = (
        3  # in a repair, the closure ranks and gap penalties of the other open positions
    )
    CHANGES = 4
    RELAXED = 5  # skipped backups, relaxed equalization, and rules that a chief relaxed
    MOVE_FAIRNESS = 6  # moving people who have been moved lately
    COST = 7  # the department's own objective


REQUIRED_GAP_PENALTY = Level.COVERAGE, 1  # the level and weight of a required position


@dataclass(frozen=True)
class Violation:
    """One violation of a rule, with its people, days, amount and cost."""

    rule: str
    text: str  # a sentence with who and when; it never holds revenue
    people: tuple[str, ...]
    first: date
    last: date
    amount: float
    level: Level
    cost: float = 0.0  # what it adds to its level


class Gap(NamedTuple):
    """Open positions on one day: of one duty, or of a hard minimum over several duties."""

    day: date
    duty: str  # of a minimum, the duty on which it is best filled
    position_count: int
    is_required: bool  # False if the duty has a gap penalty
    rule: str = ""  # the name of the minimum
    preexisting_count: int = 0  # in a repair, the positions that were open before the event
    activated_count: int = 0  # in a repair, the backup positions whose assignees it activates
    is_droppable: bool = False  # its duty is in the closure order, and no hard minimum needs it

    @property
    def label(self) -> str:
        """The duty, followed by the name of the minimum if the gap is in one."""
        return f"{self.duty} ({self.rule})" if self.rule else self.duty

    @property
    def key(self) -> tuple[date, str, str]:
        """A key that is equal for the same gap in two schedules."""
        return self.day, self.rule, "" if self.rule else self.duty


@dataclass(frozen=True)
class Score:
    """The checker's result for a schedule: its rank, violations, gaps and changes."""

    levels: tuple[float, ...]  # by Level; tuples compare as schedules rank, lower is better
    objective: float  # the COST level, negated where the department maximises
    violations: tuple[Violation, ...] = ()
    # Hard violations that the published schedule had before the event, or that the past forces.
    inherited: tuple[Violation, ...] = ()
    gaps: tuple[Gap, ...] = ()
    changes: tuple[Change, ...] = ()  # in a repair; the absent days themselves aside
    costs: Mapping[str, float] = field(default_factory=dict)  # the COST level by rule
    # The gaps still to come, split by whether they were open before the event.
    new_gaps: tuple[Gap, ...] = ()
    preexisting_gaps: tuple[Gap, ...] = ()
    activations: tuple[Activation, ...] = ()  # in a repair, the backups that it calls in
    new_soft_violations: tuple[Violation, ...] = ()  # soft violations that are new or worse

    @property
    def broken(self) -> tuple[Violation, ...]:
        """The violations of hard rules."""
        return tuple(
            violation for violation in self.violations if violation.level <= Level.UNAVOIDABLE
        )

    @property
    def relaxed_violations(self) -> tuple[Violation, ...]:
        """The violations of hard rules that were relaxed."""
        return tuple(
            violation
            for violation in self.violations
            if Level.UNAVOIDABLE < violation.level < Level.COST
        )

    @property
    def soft_violations(self) -> tuple[Violation, ...]:
        """The violations of rules that have a penalty."""
        return tuple(violation for violation in self.violations if violation.level == Level.COST)

    @property
    def valid(self) -> bool:
        """Whether no hard rule is broken. A valid schedule may still have gaps."""
        return not self.broken

    @property
    def uncovered_count(self) -> int:
        """The number of open positions, past ones included."""
        return sum(gap.position_count for gap in self.gaps)

    @property
    def newly_uncovered_count(self) -> int:
        """The number of unfrozen open positions that were not open before the event."""
        return sum(gap.position_count for gap in self.new_gaps)

    @property
    def shortfall(self) -> tuple[float, float]:
        """The missing coverage within scope: required positions, then gap penalties."""
        return self.levels[Level.COVERAGE], self.levels[Level.SOFT_COVERAGE]
