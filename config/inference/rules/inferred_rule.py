"""An inferred rule, and helpers that test and format its evidence.

Evidence is a list of `outcomes`: for each case in the schedule, whether it matched the pattern.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from radshift.config.inference.parameters import THRESHOLDS
from radshift.config.tables.requests import merge_day_ranges
from radshift.model.department.formatting import format_list

DEFAULT_EVIDENCE = "A default: the schedule is too short to show it."


@dataclass(frozen=True)
class InferredRule:
    """A [[rule]], and what it needs in the staff table. It names no person itself."""

    name: str
    kind: str
    evidence: str
    settings: Mapping[str, Any]
    groups: Mapping[str, Collection[str]] = field(default_factory=dict)  # the names in each
    columns: Mapping[str, Mapping[str, str]] = field(default_factory=dict)  # by header and name


def format_outcomes(outcomes: Sequence[bool], case_noun: str) -> str:
    return f"Held on {sum(outcomes):,} of {len(outcomes):,} {case_noun}."


def has_support(outcomes: Sequence[bool], min_share: float, min_count: int = 0) -> bool:
    """Return whether at least `min_share` of `outcomes`, and at least `min_count`, are true."""
    return sum(outcomes) >= max(min_share * len(outcomes), min_count)


def supports_hard_rule(outcomes: Sequence[bool]) -> bool:
    """Return whether `outcomes` has at least `min_hard_count` cases and no exception."""
    return all(outcomes) and len(outcomes) >= THRESHOLDS.min_hard_count


def format_duty_names(duties: Collection[str]) -> str:
    """Format `duties` for a rule name, abbreviating a list of three or more."""
    names = sorted(duties)
    return format_list(names) if len(names) < 3 else f"{names[0]} and {len(names) - 1} others"


def format_day_ranges(days: Iterable[date]) -> list[date | str]:
    """Return `days` as day selectors, with consecutive days merged into ranges."""
    runs = merge_day_ranges(("", day) for day in set(days))
    return [first if first == last else f"{first}..{last}" for _, first, last in runs]
