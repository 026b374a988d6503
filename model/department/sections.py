"""The [stability], [closure], [handover] and [solver] sections of department.toml."""

from typing import Literal

from pydantic import Field

from radshift.model.department.settings import Amount, Names, Settings


class StabilitySettings(Settings):
    """The [stability] section: the cost of a change to a published schedule."""

    change_penalty: Amount | None = None  # None: fewer changes always win
    # Counted from the first day that may change.
    short_notice_days: int = Field(default=0, ge=0, le=366)
    short_notice_factor: float = Field(default=2, ge=1, le=1000)


class ClosureSettings(Settings):
    """The [closure] section: what a repair may give up when too few people are at work."""

    order: Names = ()  # duties or tags, the first to be dropped first
    double_up: Names = ()  # duties or tags that may be offered as a second duty at any site or hour


class HandoverSettings(Settings):
    """The [handover] section: when a duty in progress may still be reassigned."""

    # minimum remaining duration to reassign
    least_minutes: int = Field(default=30, ge=0, le=24 * 60)
    notice_minutes: int = Field(default=60, ge=0, le=24 * 60)  # travel time for a person at home


class SolverSettings(Settings):
    """The [solver] section: which MIP solver to use, and how to formulate for it."""

    name: Literal["highs", "scip", "cbc", "gurobi", "cplex"] = "highs"
    equalization: Literal["compact", "pairwise", "cuts"] = "compact"  # formulation of `equalize`
