"""The rules that apply in every department with an appointment grid."""

from collections import Counter
from collections.abc import Iterator
from datetime import date

import numpy as np

from radshift.model.department.calendar import format_day
from radshift.model.problem import Problem, RepairScope, RepairTarget, get_mri_settings
from radshift.model.rules.base import ConstraintBuilder, RawViolation, Roster, Rule
from radshift.model.rules.grid.metrics import (
    UnmetDemand,
    compute_grid_value,
    find_unmet_demand_in_period,
)
from radshift.model.rules.grid.presence import (
    CROWDING,
    GRID,
    SlotKey,
    build_slot_staffing,
    compute_scanner_limits,
    find_blocked_slots,
    group_scanners_by_day,
    remove_unworkable_assignments,
)
from radshift.model.rules.grid.slot_ranges import format_slot_range, group_adjacent_slots
from radshift.model.schedule import Assignment, Schedule
from radshift.model.score import Level


class _ScannerRule(Rule):
    """A rule whose violations have a scanner and a time as subject; see `_format_subject`."""

    is_per_person = False
    is_relaxable = False

    def get_violation_subjects(self, violation: RawViolation) -> tuple[str, ...]:
        return (violation.subject.rpartition(" ")[0],)


class Crowding(_ScannerRule):
    """Allows no more than `most_at_scanner` people at a scanner in any slot."""

    def add_rows(self, builder: ConstraintBuilder) -> None:
        mri, people = get_mri_settings(builder.problem), builder.department.people
        for scanner in mri.scanners:
            times_by_duty = {
                n: mri.slots_by_post[p] for n, p in mri.posts.items() if p[0] == scanner.name
            }
            for slot_time in mri.slot_times:
                works = builder.build_works(
                    people, [name for name, times in times_by_duty.items() if slot_time in times]
                )
                builder.add_constraints(self, works.sum(axis=0), high=mri.most_at_scanner)

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        mri = get_mri_settings(roster.problem)
        staffing, maximum = (
            build_slot_staffing(
                mri, remove_unworkable_assignments(roster.problem, roster.schedule)
            ),
            mri.most_at_scanner,
        )
        overstaffed = {
            slot_key: tuple(sorted(assignees))
            for slot_key, assignees in staffing.items()
            if len(assignees) > maximum
        }
        for run, names in group_adjacent_slots(mri, overstaffed):
            text = f"{format_slot_range(mri, run)} has {', '.join(names)}; the most is {maximum}."
            excess = (len(names) - maximum) * len(run)
            yield RawViolation(text, names, (run[0][0],), excess, _format_subject(run[0]))


class ClosedScanners(Rule):
    """Penalizes each person whose scanner is closed for their whole duty.

    It ranks below coverage, because the staff of a closed scanner may have nowhere else to work.
    """

    def add_rows(self, builder: ConstraintBuilder) -> None:
        for day, duties in _find_idle_duties(builder.problem).items():
            idle = builder.build_works(builder.department.people, duties)
            builder.add_cost(idle[:, builder.get_day_columns([day])], Level.RELAXED)

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        problem, penalty = roster.problem, (Level.RELAXED, 1)
        for day, duties in _find_idle_duties(problem).items():
            for name in (person.name for person in roster.select_people(self)):
                for duty in duties & roster.schedule.duties_of(name, day):
                    text = f"{name} has {duty} on {format_day(day)}, but the scanner is closed."
                    is_preexisting = _is_preexisting_idle_duty(problem, Assignment(day, duty, name))
                    yield RawViolation(
                        text, (name,), (day,), penalty=penalty, predates_event=is_preexisting
                    )


class WeekendsOff(Rule):
    """Rewards each weekend day on which someone is off."""

    def add_rows(self, builder: ConstraintBuilder) -> None:
        """Reward each weekend day off by `weights.weekend_day_off`. Add no constraints."""
        problem, department = builder.problem, builder.department
        off = 1 - builder.build_works(department.people, department.duties_by_name)
        days = _list_weekend_days(problem)
        employed = np.array(
            [[p.is_employed(day) for day in days] for p in department.people], float
        )
        reward = get_mri_settings(problem).weights.weekend_day_off
        builder.add_cost(off[:, builder.get_day_columns(days)] * (-reward * employed))

    def cost(self, roster: Roster) -> float:
        off = sum(
            person.is_employed(day) and not roster.schedule.duties_of(person.name, day)
            for day in _list_weekend_days(roster.problem)
            for person in roster.department.people
        )
        return -get_mri_settings(roster.problem).weights.weekend_day_off * off


class _SlotRule(_ScannerRule):
    """A rule about filled slots, which the MRI solver backend formulates itself."""

    is_inheritable = False

    def add_rows(self, builder: ConstraintBuilder) -> None:
        """Add nothing: `builder` has no slot variables."""


class SlotValidity(_SlotRule):
    """Requires that each filled slot can run and has one category, and rewards the grid."""

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        mri, schedule = get_mri_settings(roster.problem), roster.schedule
        stale = roster.context.stale_slots
        reasons = {
            slot[:3]: (f"has {slot.category}, but {reason}", slot in stale)
            for slot, reason in find_blocked_slots(roster.problem, schedule).items()
        }
        for slot_key, count in Counter(slot[:3] for slot in schedule.grid).items():
            if count > 1:
                reasons[slot_key] = "has more than one category", False
        for run, (reason, is_preexisting) in group_adjacent_slots(mri, reasons):
            text, day, subject = (
                f"{format_slot_range(mri, run)} {reason}.",
                run[0][0],
                _format_subject(run[0]),
            )
            penalty = Level.HARD, 1
            yield RawViolation(
                text, (), (day,), len(run), subject, penalty=penalty, predates_event=is_preexisting
            )

    def cost(self, roster: Roster) -> float:
        return -compute_grid_value(
            get_mri_settings(roster.problem),
            remove_unworkable_assignments(roster.problem, roster.schedule),
        )


class WeekendScanners(_SlotRule):
    """Allows no more than `weekend_scanners` to run on a day of the weekend."""

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        maximum = get_mri_settings(roster.problem).weekend_scanners or 0
        allowed = compute_scanner_limits(roster.problem, roster.context.fixed_slots)
        in_use = group_scanners_by_day(roster.schedule.grid) if allowed else {}
        for day, scanners in sorted(in_use.items()):
            if day in allowed and (excess := len(scanners) - maximum) > 0:
                text = (
                    f"{format_day(day)} runs {', '.join(sorted(scanners))}; the most is {maximum}."
                )
                is_preexisting = len(scanners) <= allowed[day]
                yield RawViolation(
                    text, (), (day,), excess, penalty=(Level.HARD, 1), predates_event=is_preexisting
                )


class MinimumHours(_SlotRule):
    """Penalizes each slot by which a category is below its minimum hours in a period."""

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        problem = roster.problem
        penalty = get_demand_level(problem), 1
        for period in problem.horizon.periods:
            days = period[0], period[-1]
            for unmet in find_unmet_demand_in_period(problem, roster.schedule, period):
                slots = (unmet.required_hours - unmet.planned_hours) / get_mri_settings(
                    problem
                ).slot_hours
                is_preexisting = _is_preexisting_shortfall(problem, period, unmet)
                yield RawViolation(
                    unmet.text, (), days, slots, penalty=penalty, predates_event=is_preexisting
                )


class BookedSlots(_SlotRule):
    """In a repair, counts each published slot that is closed as an open position."""

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        if published := roster.problem.published:
            closed = published.grid - roster.schedule.grid - roster.context.stale_slots
            for day, closed_count in Counter(slot.day for slot in closed).items():
                # No text: these are listed with the grid changes.
                yield RawViolation("", (), (day,), closed_count, penalty=(Level.COVERAGE, 1))


GRID_RULES: tuple[Rule, ...] = (
    Crowding(name=CROWDING),
    ClosedScanners(name="Closed scanners"),
    WeekendsOff(name="Weekend days off"),
    SlotValidity(name=GRID),
    WeekendScanners(name="Scanners at the weekend"),
    MinimumHours(name="Least hours"),
    BookedSlots(name="Booked slots"),
)


def get_demand_level(problem: Problem) -> Level:
    """Return the level of unmet minimum hours. A repair moves nobody for them."""
    return Level.RELAXED if problem.is_repair else Level.COVERAGE


def _format_subject(slot_key: SlotKey) -> str:
    _, scanner, slot_time = slot_key
    return f"{scanner} {slot_time}"


def _get_pre_event_schedule(problem: Problem) -> Schedule | None:
    """Return the published schedule if the repair's scope is its event, else None."""
    return problem.published if problem.repair_scope == RepairScope.EVENT else None


def _is_preexisting_idle_duty(problem: Problem, idle: Assignment) -> bool:
    """Return whether the `idle` assignment was at a closed scanner before the event."""
    before, scanner = (
        _get_pre_event_schedule(problem),
        get_mri_settings(problem).posts[idle.duty].scanner,
    )
    has_just_closed = RepairTarget(GRID, scanner, idle.day) in problem.repair_targets
    return before is not None and idle in before.assignments and not has_just_closed


def _is_preexisting_shortfall(problem: Problem, period: list[date], unmet: UnmetDemand) -> bool:
    """Return whether the category of `unmet` had no more hours in `period` before the event."""
    if (before := _get_pre_event_schedule(problem)) is None:
        return False
    slots = sum(s.category == unmet.category for s in before.slice_days(period[0], period[-1]).grid)
    return slots * get_mri_settings(problem).slot_hours <= unmet.planned_hours


def _list_weekend_days(problem: Problem) -> list[date]:
    return problem.horizon.select_days(("weekend",), (), problem.days)


def _find_idle_duties(problem: Problem) -> dict[date, frozenset[str]]:
    """By day to come, the duties whose scanner is closed from their start to their end."""
    mri, idle = get_mri_settings(problem), {}
    for day in (
        day for day in problem.days if mri.closures and day >= problem.cutoff.first_mutable_day
    ):
        closed_times = {
            scanner: {
                slot_time
                for slot_time in mri.slot_times
                if mri.is_closed(problem.horizon, scanner, day, slot_time)
            }
            for scanner in {closure.scanner for closure in mri.closures}
        }
        idle[day] = frozenset(
            name
            for name, post in mri.posts.items()
            if closed_times.get(post.scanner)
            and closed_times[post.scanner].issuperset(mri.slots_by_post[post])
        )
    return {day: duties for day, duties in idle.items() if duties}
