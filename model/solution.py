"""The limits that a solve is given, and the result that it returns."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, timedelta
from enum import StrEnum
from math import inf

from radshift.model.schedule import Schedule
from radshift.model.score import Score

MAX_LOOK_AHEAD = timedelta(days=21)  # beyond the period


class Status(StrEnum):
    """How a solve ended."""

    OPTIMAL = "optimal"
    FEASIBLE = "feasible"  # the best found in the time
    INFEASIBLE = "infeasible"  # proven: the hard rules conflict
    OUT_OF_TIME = "out of time"  # no schedule found, and no proof that there is none


@dataclass(frozen=True)
class Conflict:
    """One member of a minimal set of rules and requests that cannot all be satisfied."""

    name: str
    text: str
    people: tuple[str, ...] = ()
    days: tuple[date, ...] = ()
    is_request: bool = False  # leave, a pin or an absence, and not a rule


@dataclass(frozen=True)
class Outlook:
    """How far a plan looked beyond its period, and what that cost the period."""

    until: date
    given_up: float  # against the best plan that was found for the period alone


@dataclass(frozen=True)
class Solution:
    """The result of a solve: a schedule with its score, or the reason that there is none."""

    status: Status
    schedule: Schedule | None = None
    score: Score | None = None  # always the checker's
    bound: float | None = None  # on score.objective; None where none is known
    proven_smallest: bool = False  # of a repair: none has fewer gaps, or as few and fewer changes
    conflict: tuple[Conflict, ...] = ()
    outlook: Outlook | None = None  # of a plan that looked ahead
    # Of a repair: the time limit ended the search, so fewer gaps or changes may be possible.
    timed_out: bool = False


@dataclass(frozen=True)
class Progress:
    """A report, during a solve, on the best valid schedule so far."""

    seconds: float
    objective: float
    uncovered_count: int


@dataclass(frozen=True)
class Budget:
    """How long a solve may take, and how its caller watches or stops it."""

    seconds: float = 60
    seed: int = 0
    # Search steps in place of the clock: with the same seed it gives the same schedule.
    work: int | None = None
    # Both may be called from any thread.
    on_progress: Callable[[Progress], None] = lambda _: None
    should_stop: Callable[[], bool] = lambda: False  # True keeps the best so far
    # The time for choosing among a whole period's repairs, once their minimum size is proven.
    tie_seconds: float = inf
