"""The decision space: for each person and day, the fixed duties and the solver's choices."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from radshift.model.problem import Problem
from radshift.model.rules.formulation.linear import Bools, DayFlag, Ints
from radshift.model.rules.support.context import RuleContext
from radshift.model.rules.support.repair_targets import RepairTargetsByRule, collect_repair_targets
from radshift.model.schedule import NO_DUTIES, Assignment, Schedule


class DutySets:
    """Assigns an id to each set of duties, so that a table of sets is an array. 0 is empty."""

    def __init__(self, duties: Iterable[str]):
        self.column = {name: index for index, name in enumerate(duties)}
        self.sets: list[frozenset[str]] = [NO_DUTIES]
        self._ids = {NO_DUTIES: 0}

    def get_id(self, duties: frozenset[str]) -> int:
        """Return the id of `duties`, assigning one if the set is new."""
        if duties not in self._ids:
            self._ids[duties] = len(self.sets)
            self.sets.append(duties)
        return self._ids[duties]

    def build_membership_mask(self) -> Bools:
        """Return a sets-by-duties mask. A duty that the department no longer has is in no set."""
        members = np.zeros((len(self.sets), len(self.column)), dtype=bool)
        for row, duties in enumerate(self.sets):
            members[row, [self.column[name] for name in duties if name in self.column]] = True
        return members


@dataclass(frozen=True)
class Cells:
    """The decision space of a problem. A cell is one person on one day.

    Each table is people by horizon days and contains ids of duty sets: `fixed` the constant duties,
    `free` those that the solver may add, `baseline` those assigned if nobody moves, and `missed`
    those lost to absence.
    """

    problem: Problem
    context: RuleContext
    repair_targets: RepairTargetsByRule
    sets: DutySets
    members: Bools
    fixed: Ints
    free: Ints
    baseline: Ints
    missed: Ints
    day_flags: NDArray[np.uint8]  # by day

    @staticmethod
    def from_problem(problem: Problem, context: RuleContext | None = None) -> Cells:
        """Build the cells of `problem`. Pass a checker's `context` to reuse its caches."""
        return _CellsBuilder(problem).build_cells(context or RuleContext(problem))

    def build_subproblem(self, focus: Bools, incumbent: Schedule) -> Cells:
        """Return a subproblem in which cells outside `focus` are fixed as in `incumbent`."""
        assigned = self.encode_schedule(incumbent)
        is_frozen = ~focus & (self.free != 0)
        return replace(
            self,
            members=self.sets.build_membership_mask(),
            fixed=np.where(is_frozen, assigned, self.fixed),
            free=np.where(is_frozen, 0, self.free),
        )

    def encode_schedule(self, schedule: Schedule) -> Ints:
        """Return the duty set id of each cell, given `schedule` for the period."""
        if not self.problem.is_repair:
            return _CellsBuilder(self.problem, self.sets).encode_schedules(schedule)
        baseline = self.problem.repair.baseline
        table, first = self.baseline.copy(), self.problem.horizon.days[0]
        rows = self.problem.department.person_indices
        for day, _, name in baseline.assignments ^ schedule.assignments:
            if name in rows:
                table[rows[name], (day - first).days] = self.sets.get_id(
                    schedule.duties_of(name, day)
                )
        return table

    def encode_choices(self, schedule: Schedule) -> Ints:
        """Return by cell the set id of the free duties that `schedule` assigns."""
        assigned, choices = self.encode_schedule(schedule), np.zeros_like(self.free)
        sets, has_choice = self.sets.sets, (assigned != 0) & (self.free != 0)
        pairs = zip(assigned[has_choice].tolist(), self.free[has_choice].tolist(), strict=True)
        choices[has_choice] = [
            self.sets.get_id(sets[assigned_id] & sets[free_id]) for assigned_id, free_id in pairs
        ]
        return choices

    def build_relaxation(self, days: Bools) -> Cells:
        """Return a relaxation without the constraints that read a mutable day outside `days`."""
        is_dropped = ~days & (self.day_flags & DayFlag.MUTABLE > 0)
        return replace(
            self, day_flags=np.where(is_dropped, np.uint8(DayFlag.UNKNOWN), self.day_flags)
        )

    def with_unknown_days(self, days: frozenset[date]) -> Cells:
        """Return the cells without the constraints that read any of `days`."""
        if not days:
            return self
        is_unknown = np.array([day in days for day in self.problem.horizon.days], dtype=np.uint8)
        return replace(self, day_flags=self.day_flags | is_unknown * np.uint8(DayFlag.UNKNOWN))

    @cached_property
    def choice_counts(self) -> Ints:
        """The number of duties that the solver may choose from in each cell."""
        counts: Ints = self.members.sum(axis=1)[self.free]
        return counts

    def build_schedule(self, choices: Iterable[tuple[int, str]]) -> Schedule:
        """Return the schedule of the fixed duties plus the `(cell, duty)` pairs in `choices`."""
        problem, width = self.problem, self.fixed.shape[1]
        days, people = problem.horizon.days, problem.department.people
        live = self.day_flags & DayFlag.MUTABLE > 0

        def build_assignment(cell: int, duty: str) -> Assignment:
            return Assignment(days[cell % width], duty, people[cell // width].name)

        def decode_assignments(table: Ints, mask: Bools) -> set[Assignment]:
            cells, ids = np.flatnonzero(mask).tolist(), table[mask].tolist()
            pairs = zip(cells, ids, strict=True)
            return {
                build_assignment(cell, duty)
                for cell, set_id in pairs
                for duty in self.sets.sets[set_id]
            }

        added = {*problem.stale, *(build_assignment(*choice) for choice in choices)}
        if not problem.is_repair:
            added |= problem.cutoff.frozen_assignments | decode_assignments(
                self.fixed, live & (self.fixed != 0)
            )
            return Schedule(
                problem.start, problem.end, frozenset(added), unplanned=problem.unplanned
            )
        # A repair is written as an edit, which keeps the indexes of all that has not changed.
        before = self.encode_schedule(problem.repair.unrepaired_schedule)
        differs = live & (self.fixed != before)
        removed = {
            assignment
            for assignment in decode_assignments(before, differs)
            if not problem.cutoff.is_frozen(*assignment[:2])
        }
        return problem.repair.unrepaired_schedule.edited(
            added | decode_assignments(self.fixed, differs), removed
        )


class _CellsBuilder:
    """Builds the tables of `Cells`."""

    def __init__(self, problem: Problem, sets: DutySets | None = None):
        self.problem = problem
        self.department = problem.department
        self.sets = sets or DutySets(self.department.duties_by_name)
        self.row = self.department.person_indices
        self.column = {day: index for index, day in enumerate(problem.horizon.days)}
        self.shape = len(self.row), len(self.column)

    def encode_schedules(self, *schedules: Schedule) -> Ints:
        """Return a people-by-days table of the duty set ids in `schedules`."""
        table, first = (
            np.zeros(self.shape, dtype=np.int64),
            self.problem.horizon.days[0].toordinal(),
        )
        for schedule in schedules:
            for name in self.row:
                if roster_line := schedule.roster_lines.get(name):
                    # Sorted, since the order of the ids decides among equally good schedules.
                    ids = {
                        duties: self.sets.get_id(duties)
                        for duties in sorted(set(roster_line.values()), key=sorted)
                    }
                    columns = np.fromiter(map(date.toordinal, roster_line), int) - first
                    set_ids = np.fromiter(map(ids.__getitem__, roster_line.values()), int)
                    inside = (columns >= 0) & (columns < self.shape[1])
                    table[self.row[name], columns[inside]] = set_ids[inside]
        return table

    def build_cells(self, context: RuleContext) -> Cells:
        """Return, for each person and day, the fixed duties and those left to the solver."""
        problem, repair_targets = self.problem, collect_repair_targets(context)
        target_cells = set().union(*repair_targets.values())
        day_flags = np.array(
            [self._get_day_flags(day) for day in problem.horizon.days], dtype=np.uint8
        )
        live = day_flags & DayFlag.MUTABLE > 0
        published = self.encode_schedules(
            problem.repair.baseline
            if problem.is_repair
            else Schedule(problem.start, problem.end, problem.cutoff.frozen_assignments)
        )
        baseline = np.where(
            day_flags & DayFlag.PERIOD > 0, published, self.encode_schedules(*problem.neighbours)
        )
        missed = self.encode_schedules(
            Schedule(problem.start, problem.end, problem.credit.assignments)
        )
        fixed = np.where(live, 0, baseline)
        free = np.where(live, self._build_default_choices(), 0)

        pins = self.encode_schedules(Schedule(problem.start, problem.end, problem.requests.pins))
        # Most cells have the default choices. The rest are resolved individually.
        special = (
            (pins != 0)
            | (missed != 0)
            | self._find_irregular_cells(baseline, free)
            | self._find_restricted_cells()
        )
        sets = self.sets.sets
        for row, column in np.argwhere(special & live).tolist():
            cell = row, column
            fixed_duties, free_duties = self._resolve_cell(
                self.department.people[row].name,
                problem.horizon.days[column],
                assigned=sets[baseline[cell]],
                pins=sets[pins[cell]],
                default_choices=sets[free[cell]] - sets[missed[cell]],
                target_cells=target_cells,
            )
            fixed[cell], free[cell] = self.sets.get_id(fixed_duties), self.sets.get_id(free_duties)
        members = self.sets.build_membership_mask()
        return Cells(
            problem,
            context,
            repair_targets,
            self.sets,
            members,
            fixed,
            free,
            baseline,
            missed,
            day_flags,
        )

    def _find_restricted_cells(self) -> Bools:
        """Return a mask of the cells with leave, absence, no employment or a finished duty."""
        problem, restricted = self.problem, np.zeros(self.shape, dtype=bool)
        for name, day in problem.availability.restricted_days:
            if name in self.row and day in self.column:
                restricted[self.row[name], self.column[day]] = True
        for row, person in enumerate(self.department.people):
            if person.start or person.end:
                restricted[row] |= [not person.is_employed(day) for day in problem.horizon.days]
        return restricted

    def _get_day_flags(self, day: date) -> DayFlag:
        problem = self.problem
        if problem.start <= day <= problem.end:
            return DayFlag.PERIOD | (
                DayFlag.MUTABLE if day >= problem.cutoff.first_mutable_day else DayFlag.FIXED
            )
        return DayFlag.FIXED if day in problem.horizon.known_days else DayFlag.UNKNOWN

    def _build_default_choices(self) -> Ints:
        """Return by cell the set id of the running duties that the person is qualified for."""
        duties = [duty for duty in self.department.duties if not duty.pinned_only]
        coverage = self.problem.coverage.requirements
        by_duty = [(duty.name, coverage[duty.name]) for duty in duties]
        running = [
            frozenset([duty for duty, days in by_duty if day in days])
            for day in self.problem.horizon.days
        ]
        index_by_set = {
            running_set: index for index, running_set in enumerate(dict.fromkeys(running))
        }
        table = np.zeros(self.shape, dtype=np.int64)
        for version, days in self.department.split_days(self.problem.days):
            qualified = [version.qualified_duties[person.name] for person in version.people]
            ids = [
                [self.sets.get_id(running_set & qualified_duties) for running_set in index_by_set]
                for qualified_duties in qualified
            ]
            ids_by_set = np.array(ids, dtype=np.int64).reshape(len(qualified), len(index_by_set))
            columns = slice(self.column[days[0]], self.column[days[-1]] + 1)
            table[:, columns] = ids_by_set[
                :, [index_by_set[running_set] for running_set in running[columns]]
            ]
        return table

    def _find_irregular_cells(self, assigned: Ints, default_choices: Ints) -> Bools:
        """Return a mask of the cells whose `assigned` duties the solver could not have chosen."""
        sets, size = self.sets.sets, len(self.sets.sets)
        keys = assigned * size + default_choices
        pairs = np.unique(keys[assigned != 0])
        set_pairs = ((sets[pair // size], sets[pair % size]) for pair in pairs.tolist())
        is_irregular = [
            not (duties <= offered and self.department.are_compatible(duties))
            for duties, offered in set_pairs
        ]
        return np.isin(keys, pairs[np.array(is_irregular, dtype=bool)])

    def _resolve_cell(
        self,
        name: str,
        day: date,
        assigned: frozenset[str],
        pins: frozenset[str],
        default_choices: frozenset[str],
        target_cells: set[tuple[str, date]],
    ) -> tuple[frozenset[str], frozenset[str]]:
        """Return the fixed duties of one cell, and the free duties that can be added to them."""
        problem, duties_by_name = self.problem, self.department.duties_by_name
        assigned = assigned.intersection(duties_by_name)
        fixed_duties = pins.union(duty for duty in assigned if problem.cutoff.is_frozen(day, duty))
        fixed_duties = fixed_duties.union(
            duty for duty in assigned if (day, duty, name) in problem.stale
        )
        if problem.time_off.is_away(name, day):
            return fixed_duties, NO_DUTIES
        compatible = problem.department.compatible_duties
        if target_cells.isdisjoint((subject, day) for subject in (name, *assigned)):
            if not pins and not self.department.are_compatible(assigned):
                return assigned, NO_DUTIES  # a chief double-booked this person
            fixed_duties |= {
                d for d in assigned if duties_by_name[d].pinned_only and pins <= compatible[d]
            }
        free_duties = frozenset(
            duty
            for duty in (default_choices | assigned) - fixed_duties
            if fixed_duties <= compatible[duty]
            and not problem.cutoff.is_frozen(day, duty)
            and not problem.time_off.is_barred(name, day, duty)
            and not problem.availability.is_too_late(name, day, duty)
        )
        return fixed_duties, free_duties
