"""The metrics of an MRI schedule, and the demand that it leaves unmet."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from radshift.model.department.calendar import DAY
from radshift.model.department.scanners import Category, MriSettings
from radshift.model.problem import Problem, get_mri_settings
from radshift.model.rules.grid.presence import (
    build_slot_staffing,
    count_slot_patients,
    get_blocking_reason,
    get_skilled_names,
    remove_unworkable_assignments,
)
from radshift.model.rules.grid.slot_ranges import get_next_slot
from radshift.model.schedule import Schedule, Slot


@dataclass(frozen=True)
class GridMetrics:
    """The metrics of an MRI schedule: patients, scanner utilization and changes."""

    patients: float
    weekday_use: float  # filled slots as a share of those in which a scanner is open
    weekend_use: float
    category_changes: int
    scanner_changes: int
    planning_changes: int
    hours: Mapping[str, float]  # by category
    reserved: float = 0  # of `patients`, those reserved for emergencies and research

    def to_labelled_dict(self) -> dict[str, float]:
        """Return the metrics by label, rounded for a report."""
        return {
            "Patients": round(self.patients),
            **({"Places in reserve": round(self.reserved)} if self.reserved else {}),
            "Weekday use %": round(self.weekday_use * 100, 1),
            "Weekend use %": round(self.weekend_use * 100, 1),
            "Category changes": self.category_changes,
            "Scanner changes": self.scanner_changes,
            "Planning changes": self.planning_changes,
        }


@dataclass(frozen=True)
class UnmetDemand:
    """A category that has fewer hours in a period than it needs, and why."""

    category: str
    required_hours: float
    planned_hours: float
    cause: str

    @property
    def text(self) -> str:
        return (
            f"{self.category} has {self.planned_hours:g} of its "
            f"{self.required_hours:g} hours: {self.cause}."
        )


def compute_grid_metrics(problem: Problem, schedule: Schedule) -> GridMetrics:
    """Return the patient count, scanner utilization and staff metrics of `schedule`."""
    mri, is_weekend = get_mri_settings(problem), problem.department.calendar.is_weekend
    slots = Counter(slot.category for slot in schedule.grid)
    moves = [
        (mri.posts[post], mri.posts[next_post])
        for day, post, name in schedule.assignments
        if post in mri.posts and not is_weekend(day) and not is_weekend(day + DAY)
        for next_post in schedule.duties_of(name, day + DAY)
        if next_post in mri.posts
    ]
    patient_count = count_patients(mri, remove_unworkable_assignments(problem, schedule))
    return GridMetrics(
        patients=patient_count,
        weekday_use=_compute_utilization(
            problem, schedule, {d for d in problem.days if not is_weekend(d)}
        ),
        weekend_use=_compute_utilization(problem, schedule, set(filter(is_weekend, problem.days))),
        category_changes=count_category_changes(mri, schedule),
        scanner_changes=sum(post.scanner != next_post.scanner for post, next_post in moves),
        planning_changes=sum(post.pattern != next_post.pattern for post, next_post in moves),
        hours={name: slots[name] * mri.slot_hours for name in mri.categories_by_name},
        reserved=round(patient_count * mri.reserve, 6),
    )


def count_patients(mri: MriSettings, schedule: Schedule) -> float:
    """Return the number of patients that the filled slots serve, given their staffing."""
    staffing = build_slot_staffing(mri, schedule)
    return round(sum(count_slot_patients(mri, slot, staffing) for slot in schedule.grid), 6)


def compute_grid_value(mri: MriSettings, schedule: Schedule) -> float:
    """Return the grid's contribution to the objective. Higher is better."""
    return (
        mri.weights.slot * len(schedule.grid)
        + mri.weights.patient * count_patients(mri, schedule)
        - mri.weights.category_change * count_category_changes(mri, schedule)
    )


def count_category_changes(mri: MriSettings, schedule: Schedule) -> int:
    """Return how often a filled slot is followed by one of another category."""
    filled = {slot[:3]: slot.category for slot in schedule.grid}
    return sum(
        filled.get(get_next_slot(mri, slot_key), name) != name for slot_key, name in filled.items()
    )


def find_unmet_demand(problem: Problem, schedule: Schedule) -> list[UnmetDemand]:
    return [
        unmet
        for period in problem.horizon.periods
        for unmet in find_unmet_demand_in_period(problem, schedule, period)
    ]


def find_unmet_demand_in_period(
    problem: Problem, schedule: Schedule, period: list[date]
) -> list[UnmetDemand]:
    """Return the categories that are below their minimum hours in `period`."""
    mri = get_mri_settings(problem)
    slots = Counter(slot.category for slot in schedule.grid if period[0] <= slot.day <= period[-1])
    return [
        UnmetDemand(
            category.name,
            required_slot_count * mri.slot_hours,
            slots[category.name] * mri.slot_hours,
            _explain_shortfall(problem, schedule, period, category),
        )
        for category in mri.categories
        if slots[category.name]
        < (required_slot_count := mri.compute_period_min_slots(period, category))
    ]


def _compute_utilization(problem: Problem, schedule: Schedule, days: set[date]) -> float:
    """Return the filled slots on `days` as a fraction of the open scanner slots."""
    mri = get_mri_settings(problem)
    capacity = sum(
        not mri.is_closed(problem.horizon, scanner.name, day, slot_time)
        for day in days
        for scanner in mri.scanners
        for slot_time in mri.slot_times
    )
    return sum(slot.day in days for slot in schedule.grid) / max(capacity, 1)


def _explain_shortfall(
    problem: Problem, schedule: Schedule, period: list[date], category: Category
) -> str:
    """Return why `category` is short: the first limit, from opening times to other categories."""
    mri = get_mri_settings(problem)
    required_slot_count = mri.compute_period_min_slots(period, category)
    offered = [
        Slot(day, scanner, slot_time, category.name)
        for day in period
        for slot_time in mri.slot_times
        for scanner in category.scanners
        if mri.is_offered(problem.horizon, category, day, scanner, slot_time)
    ]
    usable = [
        slot for slot in offered if not mri.is_closed(problem.horizon, slot[1], slot[0], slot[2])
    ]
    scanner_names = " or ".join(category.scanners)
    if len(offered) < required_slot_count:
        return (
            f"its times on scanner {scanner_names} come to only "
            f"{len(offered) * mri.slot_hours:g} hours"
        )
    if len(usable) < required_slot_count:
        return (
            f"closures of scanner {scanner_names} leave only {len(usable) * mri.slot_hours:g} hours"
        )
    department = problem.department
    duties = [
        department.duties_by_name[n] for n, p in mri.posts.items() if p.scanner in category.scanners
    ]
    qualified_count = sum(
        any(duty.is_qualified(department.people_by_name[name]) for duty in duties)
        for name in get_skilled_names(problem, category)
    )
    staff_label = (
        f"technologists with the skill {category.skill}" if category.skill else "technologists"
    )
    if qualified_count < category.people:
        return (
            f"too few {staff_label} can work scanner {scanner_names} "
            f"({qualified_count}, and it needs {category.people})"
        )
    staffing = build_slot_staffing(mri, remove_unworkable_assignments(problem, schedule))
    staffed = {
        slot[:3]
        for slot in usable
        if not get_blocking_reason(problem, slot, staffing.get(slot[:3], ()))
    }
    competing = {slot.category for slot in schedule.grid if slot[:3] in staffed} - {category.name}
    if len(staffed) < required_slot_count:
        hours = len(staffed) * mri.slot_hours
        return (
            f"enough {staff_label} are at scanner {scanner_names} "
            f"for only {hours:g} of the hours it can use"
        )
    if competing:
        return (
            f"the staffed hours of scanner {scanner_names} also "
            f"serve {', '.join(sorted(competing))}"
        )
    return f"staffed slots of scanner {scanner_names} are left empty"
