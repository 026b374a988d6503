"""Who staffs each scanner in each slot, and therefore which slots can run."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import replace
from datetime import date, time

from radshift.model.department.scanners import Category, MriSettings
from radshift.model.department.shift_patterns import to_minutes
from radshift.model.problem import Problem, RepairScope, RepairTarget, get_mri_settings
from radshift.model.schedule import Schedule, Slot

SlotKey = tuple[date, str, time]  # a slot of a scanner, filled or not
# The rules whose repair targets name a scanner. Queued repairs store these names.
GRID, CROWDING = "Appointment grid", "People at a scanner"


def build_slot_staffing(mri: MriSettings, schedule: Schedule) -> Mapping[SlotKey, list[str]]:
    """Return the names of the people at each staffed slot of each scanner."""
    staffing = defaultdict(list)
    for day, duty, name in schedule.assignments:
        if post := mri.posts.get(duty):
            for slot_time in mri.slots_by_post[post]:
                staffing[day, post.scanner, slot_time].append(name)
    return dict(staffing)


def remove_unworkable_assignments(problem: Problem, schedule: Schedule) -> Schedule:
    """Return `schedule` without people who are absent, on leave or no longer employed."""
    unworkable = problem.availability.filter_unworkable(schedule.assignments)
    return schedule.edited(remove=unworkable) if unworkable else schedule


def count_slot_patients(
    mri: MriSettings, slot: Slot, staffing: Mapping[SlotKey, list[str]]
) -> float:
    """Return the number of patients that the filled `slot` serves, given `staffing`."""
    category = mri.categories_by_name.get(slot.category)
    return category.get_rate(len(staffing.get(slot[:3], ()))) * mri.slot_hours if category else 0


def is_slot_frozen(problem: Problem, day: date, slot: time) -> bool:
    """Return whether `slot` on `day` has ended, so that it can no longer change."""
    if day != problem.today or problem.now is None:
        return day < max(problem.start, problem.today or problem.start)
    return get_mri_settings(problem).get_slot_span(slot)[1] <= to_minutes(problem.now)


def get_skilled_names(problem: Problem, category: Category) -> Set[str]:
    """Return the names of those who count towards the staff that `category` requires."""
    return problem.department.select_people((category.skill,) if category.skill else ()).keys()


def get_blocking_reason(problem: Problem, slot: Slot, assignees: Sequence[str]) -> str:
    """Return why `slot` cannot run with `assignees`, or an empty string if it can."""
    mri = get_mri_settings(problem)
    day, scanner, slot_time, name = slot
    if (category := mri.categories_by_name.get(name)) is None:
        return "there is no such category"
    if scanner not in category.scanners:
        return "that scanner does not do it"
    if slot_time not in mri.slot_times or not problem.start <= day <= problem.end:
        return "the grid has no such slot"
    if mri.is_closed(problem.horizon, scanner, day, slot_time):
        return "the scanner is closed"
    if not mri.is_offered(problem.horizon, category, day, scanner, slot_time):
        return "it is not offered at that time"
    if not assignees:
        return "nobody is there"
    if len(get_skilled_names(problem, category) & set(assignees)) < category.people:
        skill_clause = f" with the skill {category.skill}" if category.skill else ""
        return f"it needs {category.people} present{skill_clause}"
    return ""


def find_blocked_slots(problem: Problem, schedule: Schedule) -> dict[Slot, str]:
    """Return the upcoming slots that cannot run, each with the reason."""
    return _find_blocked_slots(problem, remove_unworkable_assignments(problem, schedule))


def find_stale_slots(problem: Problem) -> frozenset[Slot]:
    """Return the published slots that could not run before the event. A repair keeps them."""
    if not problem.is_repair or problem.repair_scope != RepairScope.EVENT:
        return frozenset()
    blocked = _find_blocked_slots(problem, problem.repair.published.edited(remove=problem.stale))
    return frozenset(
        s for s in blocked if RepairTarget(GRID, s.scanner, s.day) not in problem.repair_targets
    )


def _find_blocked_slots(problem: Problem, schedule: Schedule) -> dict[Slot, str]:
    staffing = build_slot_staffing(get_mri_settings(problem), schedule)
    reasons = {
        slot: get_blocking_reason(problem, slot, staffing.get(slot[:3], ()))
        or _get_half_slot_reason(problem, schedule, slot)
        for slot in schedule.grid
        if not is_slot_frozen(problem, slot.day, slot.time)
    }
    return {slot: reason for slot, reason in reasons.items() if reason}


def _get_half_slot_reason(problem: Problem, schedule: Schedule, slot: Slot) -> str:
    """Return a reason if `slot` is half of a long slot whose upcoming other half differs."""
    other_half = get_mri_settings(problem).get_paired_slot(slot.scanner, slot.time)
    if other_half is None or slot._replace(time=other_half) in schedule.grid:
        return ""
    return (
        ""
        if is_slot_frozen(problem, slot.day, other_half)
        else "it fills only half of the scanner's slot"
    )


def group_scanners_by_day(grid: Iterable[Slot]) -> Mapping[date, set[str]]:
    """Return by day the scanners that have a filled slot."""
    scanners = defaultdict(set)
    for slot in grid:
        scanners[slot.day].add(slot.scanner)
    return scanners


def compute_scanner_limits(problem: Problem, fixed: Iterable[Slot]) -> dict[date, int]:
    """Return the maximum number of running scanners on each day that has a limit.

    The limit never closes a `fixed` slot, or a published one, which has patients booked.
    """
    if (maximum := get_mri_settings(problem).weekend_scanners) is None:
        return {}
    committed = group_scanners_by_day(
        [*fixed, *(problem.repair.published.grid if problem.is_repair else ())]
    )
    weekend = filter(problem.department.calendar.is_weekend, problem.days)
    return {day: max(maximum, len(committed.get(day, ()))) for day in weekend}


def remove_blocked_slots(problem: Problem, schedule: Schedule) -> Schedule:
    """Return `schedule` without the slots that can no longer run."""
    if problem.department.mri is None:
        return schedule
    return replace(schedule, grid=schedule.grid.difference(find_blocked_slots(problem, schedule)))
