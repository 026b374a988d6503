"""A problem's scanners, slots and categories as arrays. Days are those of the horizon."""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from radshift.model.engine.mri.slot_tables import (
    EMPTY,
    compute_capacity,
    count_filled_slots,
    find_joined_slots,
    find_offered_slots,
    find_open_slots,
    find_unworkable_cells,
    tabulate_grid,
)
from radshift.model.problem import Problem, get_mri_settings
from radshift.model.rules.formulation.cells import Cells
from radshift.model.rules.formulation.linear import Bools, DayFlag, Floats, Ints
from radshift.model.rules.grid.metrics import compute_grid_value
from radshift.model.rules.grid.presence import (
    compute_scanner_limits,
    get_skilled_names,
)
from radshift.model.schedule import Schedule, Slot


class GridSolution(NamedTuple):
    """A roster and its grid as the solvers see them, without the fixed duties and slots."""

    choice: Ints  # people by days: an option, which is the day off wherever nothing is open
    grid: Ints  # days by scanners by slots: a category, or EMPTY


@dataclass(frozen=True)
class ScannerArrays:
    """Who can staff each slot, which categories may run in it, and its value."""

    problem: Problem
    cells: Cells
    scanner: Ints  # by option; -1 away from the scanners
    shift_representative: Ints  # by option: the first with the same scanner and shift
    covers: Bools  # options by slots
    pinned: Ints  # people by days: the option at a scanner that is certain, else the day off
    offered: Bools  # days by scanners by slots by categories, in slots that may change
    capacity: Ints  # days by scanners by slots: how many may be there
    fixed: Ints  # the grid of the slots that may not change
    joined: Bools  # days by scanners by slots: it makes one long slot with the one before
    max_running: Ints  # by day: how many scanners may have a filled slot
    skilled: Bools  # people by categories
    required_staff: Ints  # by category
    slot_values: Floats  # categories by staff count
    change_cost: float
    period: Ints  # by day
    min_slots: Ints  # periods by categories: the slots still required

    @staticmethod
    def from_problem(problem: Problem, cells: Cells) -> ScannerArrays:
        """Encode the scanners, slots and categories of `problem` over the days of `cells`."""
        mri, department = get_mri_settings(problem), problem.department
        scanners = [scanner.name for scanner in mri.scanners]
        posts = [*map(mri.posts.get, department.duties_by_name), None]
        scanner = np.array([scanners.index(post.scanner) if post else -1 for post in posts])
        covered = [set(mri.slots_by_post[post] if post else ()) for post in posts]
        first_options: dict[object, int] = {}
        kinds = [(p.scanner, p.pattern.shift) if p else option for option, p in enumerate(posts)]
        at_scanner = np.pad(
            cells.members & (scanner[:-1] >= 0), ((0, 0), (0, 1)), constant_values=1
        )
        skilled_names = [get_skilled_names(problem, category) for category in mri.categories]
        rates = [
            [c.get_rate(staff_count) for staff_count in range(mri.most_at_scanner + 1)]
            for c in mri.categories
        ]
        fixed = tabulate_grid(problem, cells.context.fixed_slots)
        at_work = (cells.day_flags & DayFlag.MUTABLE > 0) & ~find_unworkable_cells(problem)
        period_starts = [days[0] for days in problem.horizon.periods[1:]]
        period = np.array([bisect_right(period_starts, day) for day in problem.horizon.days])
        min_slots = np.array(
            [
                [mri.compute_period_min_slots(days, c) for c in mri.categories]
                for days in problem.horizon.periods
            ]
        )
        running_limits = compute_scanner_limits(problem, cells.context.fixed_slots)
        return ScannerArrays(
            problem,
            cells,
            scanner,
            shift_representative=np.array(
                [first_options.setdefault(kind, option) for option, kind in enumerate(kinds)]
            ),
            covers=np.array(
                [[slot_time in times for slot_time in mri.slot_times] for times in covered]
            ),
            pinned=at_scanner.argmax(axis=1)[cells.fixed * at_work],
            offered=find_offered_slots(problem) & (fixed == EMPTY)[..., None],
            capacity=compute_capacity(problem),
            fixed=fixed,
            joined=find_joined_slots(problem),
            max_running=np.array(
                [running_limits.get(day, len(scanners)) for day in problem.horizon.days]
            ),
            skilled=np.array(
                [[p.name in names for names in skilled_names] for p in department.people]
            ),
            required_staff=np.array([category.people for category in mri.categories]),
            slot_values=mri.weights.slot + mri.weights.patient * mri.slot_hours * np.array(rates),
            change_cost=mri.weights.category_change,
            period=period,
            min_slots=np.maximum(min_slots - count_filled_slots(fixed, period, min_slots), 0),
        )

    @property
    def max_staff(self) -> int:
        """The maximum number of people at a scanner at once."""
        return get_mri_settings(self.problem).most_at_scanner

    @property
    def category_count(self) -> int:
        return len(self.required_staff)

    @property
    def is_usable(self) -> Bools:
        """By day and scanner, whether any category is offered."""
        return np.asarray(self.offered.any(axis=(2, 3)))

    @property
    def needs_skill(self) -> Bools:
        """By category, whether someone lacks its skill."""
        return np.asarray(~self.skilled.all(axis=0))

    @cached_property
    def past_value(self) -> float:
        """The contribution of the past slots to the objective of a replan."""
        return compute_grid_value(
            get_mri_settings(self.problem), self.decode(self.create_empty_solution())
        )

    def with_uniform_values(self) -> ScannerArrays:
        """Return a copy with one more generic category, in which all staffed slots have equal
        value.
        """
        offered = np.concatenate([self.offered, find_open_slots(self.problem)[..., None]], axis=3)
        return replace(
            self,
            offered=offered,
            skilled=np.pad(self.skilled, ((0, 0), (0, 1)), constant_values=True),
            required_staff=np.append(self.required_staff, 1),
            slot_values=np.full(
                (offered.shape[3], self.max_staff + 1),
                get_mri_settings(self.problem).weights.slot,
                float,
            ),
            change_cost=0,
            min_slots=np.pad(self.min_slots, ((0, 0), (0, 1))),
        )

    def create_empty_solution(self) -> GridSolution:
        """Return the solution with everyone off and every slot empty."""
        return GridSolution(
            np.full(self.pinned.shape, len(self.scanner) - 1),
            np.full(self.offered.shape[:3], EMPTY),
        )

    def find_staffed(self, choice: Ints) -> Bools:
        """Return, by day and scanner, whether these choices put somebody there."""
        scanners = np.arange(self.offered.shape[1])
        return np.asarray((self.scanner[choice][:, :, None] == scanners).any(axis=0))

    def count_attendance(self, choice: Ints) -> tuple[Ints, Ints]:
        """Count the people in each slot, and those of them who have each category's skill."""
        present = np.zeros(self.offered.shape[:3], dtype=np.int64)
        skilled_counts = np.zeros(self.offered.shape, dtype=np.int64)
        for table in (choice, self.pinned):
            person, day = np.nonzero(self.scanner[table] >= 0)
            option = table[person, day]
            scanner_day, covers = (day, self.scanner[option]), self.covers[option]
            np.add.at(present, scanner_day, covers)
            np.add.at(
                skilled_counts, scanner_day, covers[:, :, None] & self.skilled[person, None, :]
            )
        return present, skilled_counts

    def count_shortfall(self, grid: Ints) -> Ints:
        """Count, by period and category, the slots that `grid` lacks for the minimum hours."""
        return np.asarray(
            np.maximum(self.min_slots - count_filled_slots(grid, self.period, self.min_slots), 0)
        )

    def fill_grid(self, solution: GridSolution, scanner_days: Bools | None = None) -> GridSolution:
        """Fill the empty slots of these scanner-days greedily, the scarcest demand first."""
        present, skilled_counts = self.count_attendance(solution.choice)
        possible = self.offered & (skilled_counts >= self.required_staff)
        if scanner_days is not None:
            possible &= scanner_days[:, :, None, None]
        grid = solution.grid.copy()
        possible &= self._select_running(grid, possible.any(axis=3).sum(axis=2))[:, :, None, None]
        for period, shortfall in enumerate(self.count_shortfall(grid)):
            in_period = possible & (self.period == period)[:, None, None, None]
            for category in np.argsort(in_period.sum(axis=(0, 1, 2)) - self.min_slots[period]):
                empty = np.flatnonzero(in_period[..., category] & (grid == EMPTY))
                count = shortfall[category]
                splits = count < len(empty) and count and self.joined.flat[empty[count]]
                grid.flat[empty[: count + bool(splits)]] = category
        best = np.where(
            possible, self.slot_values.T[np.minimum(present, self.max_staff)], -1
        ).argmax(axis=-1)
        return GridSolution(
            solution.choice, np.where((grid == EMPTY) & possible.any(axis=-1), best, grid)
        )

    def find_running(self, grid: Ints) -> Bools:
        """Return, by day and scanner, whether a slot is filled in `grid` or in the fixed slots."""
        return np.asarray(((grid != EMPTY) | (self.fixed != EMPTY)).any(axis=2))

    def _select_running(self, grid: Ints, staffed_slots: Ints) -> Bools:
        """Choose the scanners of each day: those that run already, and then the best staffed."""
        priority = np.where(self.find_running(grid), np.inf, staffed_slots)
        rank = np.argsort(-priority, axis=1, kind="stable").argsort(axis=1)
        return np.asarray(rank < self.max_running[:, None])

    def decode(self, solution: GridSolution) -> Schedule:
        """Decode a solution, adding the fixed duties and slots."""
        problem, mri = self.problem, get_mri_settings(self.problem)
        duties, flat = list(problem.department.duties_by_name), solution.choice.ravel().tolist()
        assignments = (
            (cell, duties[option]) for cell, option in enumerate(flat) if option < len(duties)
        )
        indexes = np.argwhere(solution.grid != EMPTY).tolist()
        categories = solution.grid[solution.grid != EMPTY].tolist()
        grid = {
            Slot(
                problem.horizon.days[d],
                mri.scanners[m].name,
                mri.slot_times[s],
                mri.categories[c].name,
            )
            for (d, m, s), c in zip(indexes, categories, strict=True)
        }
        # The fixed slots stay, even where the settings no longer know them.
        return replace(
            self.cells.build_schedule(assignments), grid=self.cells.context.fixed_slots.union(grid)
        )

    def encode(self, schedule: Schedule) -> GridSolution:
        """Return the part of a schedule that the solver could have chosen."""
        problem, cells, choice = self.problem, self.cells, self.create_empty_solution().choice
        rows = problem.department.person_indices
        days = {day: column for column, day in enumerate(problem.horizon.days)}
        for day, duty, name in schedule.assignments:
            if name in rows and duty in cells.sets.sets[cells.free[rows[name], days[day]]]:
                choice[rows[name], days[day]] = cells.sets.column[duty]
        return GridSolution(
            choice, tabulate_grid(problem, schedule.grid - self.cells.context.fixed_slots)
        )
