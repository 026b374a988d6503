"""Infers how many people a duty needs on each day of the week, or of every other week."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from math import sqrt
from typing import Any, NamedTuple

from radshift.config.inference.parameters import PENALTIES, THRESHOLDS
from radshift.config.inference.sample import Sample, get_monday
from radshift.model.department.calendar import DAY, WEEKDAYS

FORTNIGHT = 14
HOLIDAY = FORTNIGHT  # the slot after those of the fortnight's days
_WEEK = 7 * DAY

Counts = Mapping[date, int]  # in order of day


class TypicalCoverage(NamedTuple):
    """A duty's typical coverage on one type of day. No `extra_penalty` means no extra people."""

    need: int
    extra_penalty: int | None = None


_CLOSED = TypicalCoverage(0)


@dataclass(frozen=True)
class CoveragePattern:
    """A duty's typical coverage on each day of a fortnight, and on holidays."""

    sample: Sample
    slots: Mapping[int, TypicalCoverage]
    max_count: int  # the largest assignee count on any day

    def get_required_count(self, day: date) -> int:
        is_holiday = self.differs_on_holidays and self.sample.calendar.get_holiday(day)
        return self.slots[HOLIDAY if is_holiday else get_fortnight_slot(self.sample, day)].need

    @cached_property
    def differs_on_holidays(self) -> bool:
        weekdays = (self.slots[slot] for slot in range(FORTNIGHT) if slot % 7 < 5)
        return any(typical != self.slots[HOLIDAY] for typical in weekdays)

    @property
    def is_alternating(self) -> bool:
        return any(self.slots[slot] != self.slots[slot + 7] for slot in range(7))

    @property
    def allows_extra(self) -> bool:
        return any(typical.extra_penalty for typical in self.slots.values())

    def build_settings(self) -> dict[str, Any]:
        """Return the keys of a [[duty]] that state the pattern."""
        slots_by_coverage = defaultdict(list)
        for slot, typical in self.slots.items():
            if typical != _CLOSED and slot != HOLIDAY:
                slots_by_coverage[typical].append(slot)
        if not slots_by_coverage:
            slots_by_coverage[TypicalCoverage(0, PENALTIES.rare_extra)] = list(range(FORTNIGHT))
        first, *overrides = sorted(
            slots_by_coverage,
            key=lambda coverage: (
                not coverage.need,
                -len(slots_by_coverage[coverage]),
                coverage.need,
            ),
        )
        entry: dict[str, Any] = {
            "need": first.need,
            "days": _format_slots(slots_by_coverage[first]),
        }
        on = [
            {"days": _format_slots(slots_by_coverage[typical])}
            | self._build_override(typical, first)
            for typical in overrides
        ]
        holiday = self.slots[HOLIDAY]
        if self.differs_on_holidays:
            if holiday == _CLOSED and not on:
                entry["except_days"] = ["holidays"]
            else:
                on.append({"days": ["holidays"]} | self._build_override(holiday, first))
        if first.extra_penalty:
            entry |= {
                "max": max(self.max_count, first.need + 1),
                "extra_penalty": first.extra_penalty,
            }
        return entry | ({"on": on} if on else {})

    def _build_override(self, typical: TypicalCoverage, first: TypicalCoverage) -> dict[str, Any]:
        """Return the keys of a [[duty.on]] for `typical`, omitting those inherited from `first`."""
        override = {"need": typical.need}
        if bool(typical.extra_penalty) != bool(first.extra_penalty):
            override["max"] = (
                max(self.max_count, typical.need + 1) if typical.extra_penalty else typical.need
            )
        if typical.extra_penalty and typical.extra_penalty != first.extra_penalty:
            override["extra_penalty"] = typical.extra_penalty
        return override


def get_fortnight_slot(sample: Sample, day: date) -> int:
    """Return the index of `day`, 0 to 13, in a fortnight that starts in the sample's first week."""
    return (day - get_monday(sample.days[0])).days % FORTNIGHT


def infer_patterns(sample: Sample, extras: Collection[str]) -> dict[str, CoveragePattern]:
    """Return the coverage pattern of each duty in `sample`, weighting recent weeks most.

    `extras` are the add-on duties.
    """
    counts = {duty: _count_positions(sample, duty) for duty in sample.history.duties}
    margins = {duty: _compute_fortnight_margins(sample, values) for duty, values in counts.items()}
    is_globally_alternating = _is_fortnightly(
        [margin for values in margins.values() for margin in values]
    )
    return {
        duty: _infer_pattern(
            sample,
            duty,
            values,
            _is_fortnightly(margins[duty]) or (is_globally_alternating and sum(margins[duty]) >= 0),
            duty in extras,
        )
        for duty, values in counts.items()
    }


def _count_positions(sample: Sample, duty: str) -> Counts:
    """Return the position count of `duty` on each day since it opened or closed."""
    history = sample.history
    since = closed + DAY if (closed := sample.closings.get(duty)) else sample.openings.get(duty)
    filled = sum(history.assignee_counts[duty, day] for day in sample.days)
    is_staffed = 2 * filled >= sum(history.position_counts[duty, day] for day in sample.days)
    # Nobody plans what stays open.
    positions = history.position_counts if is_staffed else history.assignee_counts
    days = (day for day in sample.days if day >= (since or day) and sample.is_published(duty, day))
    return {day: positions[duty, day] for day in days}


def _compute_fortnight_margins(sample: Sample, counts: Counts) -> list[int]:
    """Return, per recent day, the error of a one-week lag forecast less that of a two-week lag."""
    regular_counts = {day: count for day, count in counts.items() if day not in sample.holidays}
    return [
        abs(regular_counts[day - _WEEK] - regular_counts[day])
        - abs(regular_counts[day - 2 * _WEEK] - regular_counts[day])
        for day in list(regular_counts)[-7 * THRESHOLDS.recent_weeks :]
        if day - _WEEK in regular_counts and day - 2 * _WEEK in regular_counts
    ]


def _is_fortnightly(margins: Sequence[int]) -> bool:
    """Return whether the sum of `margins` is at least twice its standard deviation under chance."""
    standard_deviation = sqrt(sum(margin * margin for margin in margins))
    return sum(margins) >= max(2 * standard_deviation, THRESHOLDS.fortnight_margin)


def _infer_pattern(
    sample: Sample, duty: str, counts: Counts, is_alternating: bool, is_extra: bool
) -> CoveragePattern:
    """Return the typical coverage of `duty` on each day of a fortnight, from its daily `counts`."""
    is_one_off = len(counts) > 7 and sum(map(bool, counts.values())) == 1
    is_needed = not is_one_off and duty not in sample.outsourced

    def infer_typical(days: Iterable[date], slot: int | None = None) -> TypicalCoverage:
        """Return the weighted median count on `days`, with a penalty if it was ever exceeded."""
        weights = {day: sample.coverage_weights[day] for day in days}
        for day in weights:
            weights[day] *= (
                1
                if slot in (None, get_fortnight_slot(sample, day))
                else THRESHOLDS.other_week_weight
            )
        need = compute_weighted_median(counts, weights) if is_needed else 0
        if not (above := sum(weight for day, weight in weights.items() if counts[day] > need)):
            return TypicalCoverage(need)
        # An extra duty does not fill a working day, so overstaffing it is never cheap.
        share = above / sum(weights.values()) if is_needed and not is_extra else 0
        if share < THRESHOLDS.occasional_extra_share:
            return TypicalCoverage(need, PENALTIES.rare_extra)
        is_common = share >= THRESHOLDS.common_extra_share
        return TypicalCoverage(
            need, PENALTIES.common_extra if is_common else PENALTIES.occasional_extra
        )

    slots = {}
    for weekday in range(7):
        days = [day for day in counts if day.weekday() == weekday and day not in sample.holidays]
        slots[weekday] = slots[weekday + 7] = infer_typical(days)
        halves = {
            slot: infer_typical(days, slot) for slot in (weekday, weekday + 7) if is_alternating
        }
        slots |= halves if len({half.need for half in halves.values()}) > 1 else {}
    # Until a holiday has been seen, it is taken to be like a Sunday.
    holidays = sample.holidays & counts.keys()
    slots[HOLIDAY] = infer_typical(sorted(holidays)) if holidays else slots[6]
    return CoveragePattern(sample, slots, max(counts.values()))


def compute_weighted_median(counts: Counts, weights: Mapping[date, float]) -> int:
    """Return the weighted median of `counts` over the days in `weights`, or 0 if it is empty."""
    remaining_weight = sum(weights.values()) / 2
    for day in sorted(weights, key=counts.__getitem__, reverse=True):
        if (remaining_weight := remaining_weight - weights[day]) <= 0:
            return counts[day]
    return 0


def _format_slots(slots: list[int]) -> list[str | int]:
    """Return day selectors for `slots`: weekdays where possible, or else cycle day numbers."""
    weekly = [n for n in range(7) if n in slots and n + 7 in slots]
    return [
        *format_weekday_selectors(weekly),
        *(slot + 1 for slot in sorted(slots) if slot % 7 not in weekly),
    ]


def format_weekday_selectors(weekdays: Sequence[int]) -> list[str]:
    """Return the shortest day selectors for `weekdays`, where Monday is 0."""
    for word, days in ("all", range(7)), ("weekdays", range(5)), ("weekend", range(5, 7)):
        if set(days) == set(weekdays):
            return [word]
    return [WEEKDAYS[weekday] for weekday in weekdays]
