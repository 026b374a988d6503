"""Compensation (Baum et al., 2014): a personal share of revenue and an equal share of a pool."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date

from radshift.model.department import Department
from radshift.model.problem.work_timeline import WorkInterval
from radshift.model.rules.kinds.never import find_external_staff
from radshift.model.schedule import Assignment


@dataclass
class Compensation:
    """One person's revenue and compensation, in the unit of the revenue table."""

    revenue: float = 0
    estimated_revenue: float = 0  # the part of `revenue` for which no actual amount is imported
    personal: float = 0
    pooled: float = 0

    @property
    def total(self) -> float:
        """The sum of the personal and the pooled part."""
        return self.personal + self.pooled


def estimate_revenue(
    department: Department, timeline: Iterable[WorkInterval]
) -> dict[Assignment, float]:
    """Return the expected revenue of each assignment, for the part of it that `timeline` has."""
    revenue: dict[Assignment, float] = defaultdict(float)
    for work in timeline:
        if expected := department.get_expected_revenue(work.name, work.duty, work.day):
            duty = department.get_duty(work.day, work.duty)
            if work.is_whole:
                share = 1.0
            elif duty.start is None:
                share = work.hours / (duty.counted_hours or 1)
            else:
                share = work.interval.hours / department.get_interval(work.day, work.duty).hours
            revenue[work.assignment] += expected * share
    return revenue


def compute_compensation(
    department: Department,
    actual: Mapping[Assignment, float],
    estimated: Mapping[Assignment, float],
) -> dict[str, Compensation]:
    """Return each person's compensation from revenue that is `actual`, or else `estimated`.

    Each day's pool is divided among its members who are employed on that day, so that the results
    of adjacent ranges add up. On a day without members, people keep what they would contribute.
    """
    by_day: dict[date, list[tuple[Assignment, float]]] = defaultdict(list)
    for assignment, amount in sorted({**estimated, **actual}.items()):
        by_day[assignment.day].append((assignment, amount))
    result: dict[str, Compensation] = defaultdict(Compensation)
    outside_names = find_external_staff(department)
    for day, amounts in by_day.items():
        settings = department.get_compensation(day)
        if settings.personal_share is None:
            continue
        selected = department.get_version(day).select_people(
            settings.people, settings.except_people
        )
        members = [
            name
            for name, person in selected.items()
            if person.is_employed(day) and (settings.people or name not in outside_names)
        ]
        personal_share, pool = settings.personal_share if members else 1, 0.0
        for assignment, amount in amounts:
            compensation, allotted = result[assignment.name], amount * settings.allotted_share
            compensation.revenue += amount
            compensation.estimated_revenue += 0 if assignment in actual else amount
            compensation.personal += allotted * personal_share
            pool += allotted * (1 - personal_share)
        for name in members:
            result[name].pooled += pool / len(members)
    return dict(result)
