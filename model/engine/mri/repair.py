"""Repairs a published roster and grid by large neighbourhood search, with a MIP for each step.

Booked slots and required positions come first, and then the fewest people changed. The affected
days are solved one by one, first with the staff of the affected scanners and then with all staff.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from radshift.model.checker import Checker
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.mip.model import SEPARATE_LEVELS, WeightedLevels
from radshift.model.engine.mri.mip.neighbourhood import NeighbourhoodMip
from radshift.model.engine.mri.roster_options import RosterOptions
from radshift.model.engine.mri.scanner_arrays import GridSolution, ScannerArrays
from radshift.model.engine.mri.slot_tables import EMPTY
from radshift.model.mri.in_progress_shifts import mask_possible_options
from radshift.model.problem import Problem
from radshift.model.rules.formulation.linear import Bools, DayFlag
from radshift.model.rules.gaps import count_required_positions
from radshift.model.rules.grid.presence import remove_blocked_slots
from radshift.model.rules.support.context import RuleContext
from radshift.model.schedule import Schedule
from radshift.model.score import Level, Score
from radshift.model.solution import Solution, Status


@dataclass(frozen=True)
class GridRepairParams:
    """Time limits of a repair. After them, a valid repair is better than waiting."""

    target_seconds: float = 2.1  # from the start of the solve
    min_search_seconds: float = 1.0  # for the search itself, however slow the machine
    pass_seconds: float = 0.7  # for one day with all staff free
    included_day_count: int = 7  # each affected day beyond this many adds the time of a pass
    finish_seconds: float = 0.4  # for the grid of the scanner-days that it touched


PARAMS = GridRepairParams()


def repair_grid(problem: Problem, deadline: Deadline) -> Solution:
    """Return the best repair found in a few seconds. It never ranks below changing nothing."""
    checker, trimmed_schedule = (
        Checker(problem),
        remove_blocked_slots(problem, problem.repair.unrepaired_schedule),
    )
    unchanged = replace(trimmed_schedule, grid=trimmed_schedule.grid | checker.context.stale_slots)
    score = checker.check(unchanged)
    if score.valid and not any(score.shortfall) and unchanged.grid:
        return Solution(Status.OPTIMAL, unchanged, score, score.objective, proven_smallest=True)

    search = _NeighbourhoodSearch(checker.context, unchanged)
    day_groups = search.list_day_groups(score)
    seconds = max(PARAMS.target_seconds - deadline.elapsed_seconds, PARAMS.min_search_seconds)
    seconds += PARAMS.pass_seconds * max(len(day_groups) - PARAMS.included_day_count, 0)
    search_deadline = deadline.with_timeout(
        min(seconds, deadline.remaining_seconds - PARAMS.finish_seconds)
    )
    status = search.solve_full_problem(search_deadline if score.valid else deadline)
    if status == Status.INFEASIBLE:
        return Solution(status)
    if status != Status.OPTIMAL:
        if not score.valid:
            search.restore_hard_rules(score, deadline)
        search.restaff_booked_slots(day_groups, search_deadline)
        search.refill_grid(deadline.with_timeout(PARAMS.finish_seconds))
    repaired = search.decode_schedule()
    if (repaired_score := checker.check(repaired)).levels > score.levels:
        repaired, repaired_score, status = unchanged, score, Status.FEASIBLE
    if repaired_score.levels[Level.HARD]:
        return Solution(Status.OUT_OF_TIME)
    if status == Status.OPTIMAL:
        return Solution(
            status, repaired, repaired_score, repaired_score.objective, proven_smallest=True
        )
    return Solution(Status.FEASIBLE, repaired, repaired_score)


def _build_objectives(problem: Problem) -> Sequence[WeightedLevels]:
    """Combine the integer levels into weighted objectives. Levels with penalties stay separate."""
    size: list[WeightedLevels] = [{Level.COVERAGE: 100, Level.CHANGES: 1}]
    requirements = (
        requirement
        for by_day in problem.coverage.requirements.values()
        for requirement in by_day.values()
    )
    if any(
        requirement.min_count and requirement.gap_penalty is not None
        for requirement in requirements
    ):
        size = [{Level.COVERAGE: 1}, {Level.SOFT_COVERAGE: 1}, {Level.CHANGES: 1}]
    objectives: list[WeightedLevels] = [
        {Level.UNAVOIDABLE: 1},
        *size,
        {Level.RELAXED: 100, Level.MOVE_FAIRNESS: 1},
    ]
    counts_changes = problem.department.stability.change_penalty is None
    return objectives if counts_changes else [*objectives, {Level.COST: 1}]


class _NeighbourhoodSearch:
    """The current solution of a repair, and the neighbourhoods in which it is improved."""

    def __init__(self, context: RuleContext, unchanged: Schedule):
        problem = context.problem
        options = RosterOptions.from_problem(problem, context)
        self._problem = problem
        self._scanners = scanners = ScannerArrays.from_problem(problem, options.cells)
        self._solution = self._initial_solution = scanners.encode(unchanged)
        possible = mask_possible_options(problem, self._initial_solution.choice)
        self._options = replace(options, allowed=options.allowed & possible)
        self._booked = scanners.encode(problem.repair.published).grid
        self._booked_offers = scanners.offered & (
            self._booked[..., None] == np.arange(scanners.category_count)
        )
        # The scanner-days with a booked slot that would close for lack of staff.
        self._loses_booking = (
            self._booked_offers.any(axis=3) & (self._initial_solution.grid != self._booked)
        ).any(axis=2)
        self._option_ids = np.arange(options.off_option + 1)
        self._objectives = _build_objectives(problem)

    def decode_schedule(self) -> Schedule:
        return self._scanners.decode(self._solution)

    def solve_full_problem(self, deadline: Deadline) -> Status:
        """Solve a small problem as one MIP, which proves its answer."""
        if not (self._options.is_small and self._options.is_complete):
            return Status.OUT_OF_TIME
        live = self._options.allowed & self._options.allowed[..., :-1].any(axis=2, keepdims=True)
        return self._improve(
            live,
            deadline.with_time_share(1 / 2),
            extra_scanner_days=self._scanners.is_usable,
        )

    def restore_hard_rules(self, score: Score, deadline: Deadline) -> None:
        """Restore the hard rules after new leave or pins: by those concerned, then by anyone."""
        names = {name for violation in score.broken for name in violation.people}
        concerned = np.array([name in names for name in self._problem.department.people_by_name])
        in_use = np.isin(self._option_ids, self._solution.choice)
        is_affected = concerned[:, None, None]
        for scope in (is_affected & in_use, is_affected, is_affected | in_use):
            is_open = self._options.allowed & scope
            status = self._improve(is_open, deadline.with_time_share(1 / 2), always_accept=True)
            if status in (Status.OPTIMAL, Status.FEASIBLE):
                break
        if (
            self._compute_levels(self._solution)[Level.UNAVOIDABLE]
            > self._options.offsets[Level.UNAVOIDABLE]
        ):
            self._improve(
                self._options.allowed & is_affected,
                deadline.with_timeout(PARAMS.min_search_seconds),
            )

    def restaff_booked_slots(self, day_groups: list[Bools], deadline: Deadline) -> None:
        """Restaff the booked slots and open positions of each of `day_groups`."""
        self._options = self._options.harden_satisfied_rows(self._solution.choice)
        for get_open_options in (self._open_affected_staff, self._open_all_staff):
            for index, days in enumerate(day_groups):
                if not deadline.is_expired():
                    seconds = max(
                        deadline.remaining_seconds / (len(day_groups) - index), PARAMS.pass_seconds
                    )
                    self._improve(get_open_options(days), deadline.with_timeout(seconds))

    def refill_grid(self, deadline: Deadline) -> None:
        """Give each moved person the best pattern at their scanner, and fill the freed slots."""
        scanners, (choice, grid) = self._scanners, self._solution
        if (self._booked == EMPTY).all() and (scanners.fixed == EMPTY).all():  # it had no grid
            self._solution = scanners.fill_grid(self._solution)
            return
        moved = choice != self._initial_solution.choice
        extra_scanner_days = (grid != self._booked).any(axis=2)
        extra_scanner_days |= scanners.find_staffed(
            np.where(moved, choice, self._options.off_option)
        )
        self._solution = scanners.fill_grid(self._solution, extra_scanner_days)
        self._improve(
            self._open_same_scanner(moved), deadline, extra_scanner_days=extra_scanner_days
        )

    def list_day_groups(self, score: Score) -> list[Bools]:
        """Return the affected days as masks: a weekday by itself, or a weekend together."""
        problem = self._problem
        affected = self._loses_booking.any(axis=1)
        gap_days = {gap.day for gap in score.gaps if count_required_positions(problem, gap)}
        affected |= [day in gap_days for day in problem.horizon.days]
        live = self._options.cells.day_flags & DayFlag.MUTABLE > 0
        weekend = np.array(
            [problem.department.calendar.is_weekend(d) for d in problem.horizon.days]
        )
        group = np.append(0, ~(weekend[1:] & weekend[:-1])).cumsum()
        day_groups = ((group == number) & live for number in np.unique(group))
        return [days for days in day_groups if (days & affected).any()]

    def _open_affected_staff(self, days: Bools) -> Bools:
        """Return the options on `days` of the staff at a scanner that would lose a booking."""
        scanner = self._scanners.scanner[self._solution.choice]
        losing = self._loses_booking[np.arange(len(days)), scanner] & (scanner >= 0)
        return self._open_same_scanner(losing & days)

    def _open_same_scanner(self, cells: Bools) -> Bools:
        """Open, in these cells, the options at the scanner that the person is at."""
        scanner = self._scanners.scanner
        same = scanner == scanner[self._solution.choice][..., None]
        return np.asarray(self._options.allowed & same & cells[..., None])

    def _open_all_staff(self, days: Bools) -> Bools:
        """Return options for anyone to change pattern or scanner on `days`, or trade days."""
        choice, allowed, off = (
            self._solution.choice,
            self._options.allowed,
            self._options.off_option,
        )
        losing = self._loses_booking[days].any(axis=0)
        needed = np.append(losing if losing.any() else ~losing, True)[self._scanners.scanner]
        idle = ((choice == off) & allowed[..., :-1].any(axis=2))[:, days].any(axis=1)
        stay_or_go = (self._option_ids == choice[..., None]) | (self._option_ids == off)
        trading = stay_or_go & (idle[:, None] & (choice != off))[..., None]
        here = self._open_same_scanner(np.broadcast_to(days, choice.shape))
        return np.asarray(here | allowed & (trading | days[:, None] & needed))

    def _improve(
        self,
        is_open: Bools,
        deadline: Deadline,
        extra_scanner_days: Bools | None = None,
        always_accept: bool = False,
    ) -> Status:
        """Solve one neighbourhood, and accept its solution if it is better or `always_accept` is
        set.

        With `extra_scanner_days` the full objective applies. Without, only booked slots may be
        filled.
        """
        has_full_objective = extra_scanner_days is not None
        neighbourhood = NeighbourhoodMip(
            self._options,
            self._scanners,
            self._solution,
            is_open,
            self._scanners.offered if has_full_objective else self._booked_offers,
            extra_scanner_days,
            booked=self._booked,
            has_full_objective=has_full_objective,
            objectives=SEPARATE_LEVELS if has_full_objective else self._objectives,
        )
        status, solution = neighbourhood.solve(deadline, warm_start=not always_accept)
        is_accepted = always_accept or (has_full_objective and status == Status.OPTIMAL)
        if solution and (
            is_accepted or self._compute_levels(solution) < self._compute_levels(self._solution)
        ):
            self._solution = solution
        return status

    def _compute_levels(self, solution: GridSolution) -> tuple[float, ...]:
        """Return a solution's levels above COST, with lost bookings counted as COVER."""
        options = self._options
        levels = options.compute_levels(
            options.compute_row_sums(options.compute_term_values(solution.choice))
        )
        levels[Level.COVERAGE] += ((self._booked != EMPTY) & (solution.grid != self._booked)).sum()
        return tuple(levels[: Level.COST].round(6))
