"""How many people each duty requires on each day."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from radshift.model.department import CoverageRequirement, Department
from radshift.model.department.duty import CoverageOverride, Duty
from radshift.model.problem.horizon import Horizon
from radshift.model.schedule import Assignment, DutyDays, Schedule

_CLOSED = CoverageRequirement(0, 0, None, 0)
_UNBOUNDED = CoverageRequirement(0, None, None, 0)


@dataclass(frozen=True, eq=False)
class Coverage:
    """The coverage requirements of a problem's period."""

    department: Department
    horizon: Horizon
    published: Schedule | None
    missed: frozenset[Assignment]
    unplanned: DutyDays
    earlier_layers: Schedule | None

    @cached_property
    def requirements(self) -> Mapping[str, Mapping[date, CoverageRequirement]]:
        """By duty, its requirement on each day of the period on which it runs.

        Days on which the duty belongs to another layer are omitted.
        """
        requirements = {
            duty.name: self.compute_requirements(duty, self.horizon.period_days)
            for duty in self.department.duties
        }
        if self.unplanned or self.earlier_layers:
            requirements = {
                duty: {day: r for day, r in by_day.items() if not self.is_other_layer(day, duty)}
                for duty, by_day in requirements.items()
            }
        for (name, day), assignee_count in self._count_assignees_to_replace().items():
            duty = self.department.duties_by_name[name]
            requirement = requirements[name].get(
                day, CoverageRequirement(0, 0, duty.gap_penalty, 0)
            )
            if assignee_count > requirement.min_count:
                max_count = (
                    None
                    if requirement.max_count is None
                    else max(requirement.max_count, assignee_count)
                )
                requirements[name][day] = requirement._replace(
                    min_count=assignee_count, max_count=max_count
                )
        return requirements

    def get_requirement(self, duty: str, day: date) -> CoverageRequirement:
        """Return the requirement of `duty` on any `day`. Another layer's duty has no bounds."""
        return self.requirements[duty].get(day) or (
            _UNBOUNDED if self.is_other_layer(day, duty) else _CLOSED
        )

    def is_other_layer(self, day: date, duty: str) -> bool:
        """Return whether `duty` on `day` is left to a later layer, or fixed by an earlier one."""
        earlier = self.earlier_layers
        return (day, duty) in self.unplanned or bool(
            earlier and earlier.start <= day <= earlier.end and (day, duty) not in earlier.unplanned
        )

    @cached_property
    def unplanned_days(self) -> Mapping[str, frozenset[date]]:
        """By duty, the horizon days on which it runs and is unplanned. Empty sets are omitted."""
        unplanned = self.unplanned.union(*(s.unplanned for s in self.horizon.neighbours))
        return {
            duty.name: days
            for duty in (self.department.duties if unplanned else ())
            for running in [self.compute_requirements(duty, self.horizon.days)]
            if (days := frozenset(day for day in running if (day, duty.name) in unplanned))
        }

    def find_unplanned_days(self, duties: Collection[str]) -> frozenset[date]:
        """Return the horizon days on which any of `duties` runs and is unplanned."""
        return frozenset().union(*(v for duty, v in self.unplanned_days.items() if duty in duties))

    def list_unplanned_duties(self, first: date, last: date) -> list[str]:
        """Return the unplanned duties that require anyone on a day from `first` to `last`."""
        return list(
            dict.fromkeys(
                duty
                for day, duties in self._unplanned_required_duties.items()
                if first <= day <= last
                for duty in duties
            )
        )

    @cached_property
    def _unplanned_required_duties(self) -> Mapping[date, list[str]]:
        duties_by_day = defaultdict(list)
        for duty in self.department.duties if self.unplanned else ():
            for day, needed in self.compute_requirements(duty, self.horizon.period_days).items():
                if needed.min_count and (day, duty.name) in self.unplanned:
                    duties_by_day[day].append(duty.name)
        return duties_by_day

    def _count_assignees_to_replace(self) -> Mapping[tuple[str, date], int]:
        """Return by (duty, day) the published assignee count of duties with `replace_extra`."""
        duties = {duty.name for duty in self.department.duties if duty.replace_extra}
        if not (duties and self.published):
            return {}
        published_counts, missed_counts = (
            Counter(
                (d, day)
                for day, d, _ in assignments
                if d in duties and self.horizon.start <= day <= self.horizon.end
                if (day, d) not in self.unplanned
            )
            for assignments in (self.published.assignments, self.missed)
        )
        return published_counts | missed_counts

    def compute_requirements(self, duty: Duty, days: list[date]) -> dict[date, CoverageRequirement]:
        """Return the requirement of `duty` on each of the consecutive `days` on which it runs."""
        requirements: dict[date, CoverageRequirement] = {}
        for version, run in duty.get_versions().split_days(days):
            is_bounded = version.first_day or version.last_day
            if active_days := list(filter(version.is_active, run)) if is_bounded else run:
                requirements |= self._build_requirements(version, active_days)
        return requirements

    def _build_requirements(self, duty: Duty, days: list[date]) -> dict[date, CoverageRequirement]:
        """Return the requirements on the consecutive `days`, on all of which `duty` applies."""
        requirements = dict.fromkeys(
            self.horizon.select_days(duty.days, duty.except_days, days), _build_requirement(duty)
        )
        day_set = set(days) if duty.on else set()
        for override in duty.on:
            # A table by date makes one entry a day; matching each against all days is quadratic.
            listed_days = [token for token in override.days if isinstance(token, date)]
            override_days = (
                listed_days
                if len(listed_days) == len(override.days)
                else self.horizon.select_days(override.days, (), days)
            )
            requirements.update(
                dict.fromkeys(
                    [d for d in override_days if d in day_set], _build_requirement(duty, override)
                )
            )
        if duty.backup_for and self.published:  # a repair covers work before it covers backup
            requirements = {
                d: requirement._replace(gap_penalty=requirement.gap_penalty or 0)
                for d, requirement in requirements.items()
            }
        return {
            day: requirement
            for day, requirement in requirements.items()
            if requirement.max_count != 0
        }

    def list_mismatched_keys(
        self, schedule: Schedule, extra_keys: Iterable[tuple[str, date]] = ()
    ) -> list[tuple[str, date]]:
        """Return the sorted (duty, day) keys whose assignee count may differ from the minimum.

        The counts are those of `schedule`. `extra_keys` are included too.
        """
        if self.published is None:
            keys = self._find_mismatches(schedule)
        else:
            edits = self.published.assignments ^ schedule.assignments
            keys = self._published_mismatches.union((duty, day) for day, duty, _ in edits)
        order = {duty: rank for rank, duty in enumerate(self.requirements)}
        known_keys = (key for key in keys.union(extra_keys) if key[0] in order)
        return sorted(known_keys, key=lambda key: (order[key[0]], key[1]))

    @cached_property
    def _published_mismatches(self) -> set[tuple[str, date]]:
        return self._find_mismatches(self.published) if self.published else set()

    def _find_mismatches(self, schedule: Schedule) -> set[tuple[str, date]]:
        mismatches: set[tuple[str, date]] = set()
        for duty, requirements in self.requirements.items():
            counts = schedule.assignee_counts.get(duty, {})
            mismatches.update(
                (duty, d)
                for d, requirement in requirements.items()
                if counts.get(d, 0) != requirement.min_count
            )
            mismatches.update((duty, day) for day in counts.keys() - requirements.keys())
        return mismatches


def _build_requirement(duty: Duty, override: CoverageOverride | None = None) -> CoverageRequirement:
    """Return the default requirement of `duty`, or the one that `override` sets."""
    if override is None and duty.pinned_only:
        return CoverageRequirement(0, duty.max if isinstance(duty.max, int) else None, None, 0)
    source = override or duty
    limit = duty.max if source.max is None else source.max
    return CoverageRequirement(
        source.need,
        None if limit == "any" else max(source.need, limit or 0),
        duty.gap_penalty if source.gap_penalty is None else source.gap_penalty,
        duty.extra_penalty if source.extra_penalty is None else source.extra_penalty,
        min(source.need, duty.min if source.min is None else source.min),
    )
