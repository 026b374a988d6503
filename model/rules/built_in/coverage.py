"""Each duty has its required number of assignees, and no more than its maximum."""

from collections import Counter
from collections.abc import Iterator
from datetime import date

import numpy as np

from radshift.model.department import CoverageRequirement
from radshift.model.department.calendar import format_day
from radshift.model.department.formatting import format_count
from radshift.model.problem import Problem, RepairScope
from radshift.model.rules.backups import list_possible_activations
from radshift.model.rules.base import ConstraintBuilder, RawViolation, Roster, Rule
from radshift.model.rules.closure import get_shortfall_penalty
from radshift.model.rules.formulation.linear import Bools, Floats, LinearExpression
from radshift.model.rules.gaps import count_required_positions, find_duty_gaps
from radshift.model.score import Gap, Level

_MAX_BATCH_TERMS = 300_000
_PREEXISTING_GAP_FILL_PENALTY = Level.RELAXED, 1  # per position


class Coverage(Rule):
    """Penalizes open positions and extra assignees, and forbids exceeding a duty's maximum."""

    is_local = True
    is_per_person = False

    def get_violation_subjects(self, violation: RawViolation) -> tuple[str, ...]:
        return (violation.subject,)

    def get_violation_key(self, violation: RawViolation) -> tuple[object, ...]:
        return violation.days, violation.subject, violation.penalty

    def add_rows(self, builder: ConstraintBuilder) -> None:
        # Summing over only those who could hold a duty keeps wide departments small.
        assignees = builder.possible_assignees.copy()
        assignees[:1] = True  # a sum over nobody would not know which day it is about
        for duties in self._split_duties(builder, assignees):
            self._add_batch(builder, duties, assignees)

    def _split_duties(self, builder: ConstraintBuilder, assignees: Bools) -> Iterator[list[str]]:
        """Yield the duties in batches of bounded size, each of which is one array of constraints.

        A backup duty, or one that a repair target names, is a batch of its own.
        """
        department = builder.department
        separate = {
            *department.duties_by_backup,
            *(duty for duty, _ in builder.cells.repair_targets.get(self.name, ())),
        }
        yield from ([duty] for duty in department.duties_by_name if duty in separate)
        others = [duty for duty in department.duties_by_name if duty not in separate]
        term_count = int(assignees.sum(axis=0).max(initial=0)) * len(builder.problem.days)
        batch_size = max(_MAX_BATCH_TERMS // max(term_count, 1), 1)
        for start in range(0, len(others), batch_size):
            yield others[start : start + batch_size]

    def _add_batch(self, builder: ConstraintBuilder, duties: list[str], assignees: Bools) -> None:
        """Add the constraints of `duties`, as arrays of duties by days."""
        problem = builder.problem
        columns = np.array([builder.cells.sets.column[duty] for duty in duties])
        # Each duty's assignees come first. The padding after them has coefficients of 0.
        mask = assignees[:, columns].T
        person_rows = np.argsort(~mask, axis=1, kind="stable")[:, : mask.sum(axis=1).max()]
        indicators = builder.build_indicators(
            person_rows[..., None], columns[:, None, None], builder.get_day_columns(problem.days)
        )
        table = np.stack([_build_coverage_table(problem, duty) for duty in duties], axis=1)
        minimum, maximum, gap_penalty, extra_penalty, due, ignored, stale, levels, weights = table
        headcount = indicators.sum(axis=1) + -stale
        builder.add_constraints(self, headcount, high=maximum, subject=duties[0])
        if due.any():
            low = np.where(due, due, -np.inf)
            builder.add_constraints(
                self,
                _add_activated_backups(builder, duties[0], headcount),
                low,
                under=(levels.astype(int), weights),
            )
        if ignored.any():
            high = np.where(ignored, minimum - ignored, np.inf)
            builder.add_constraints(self, headcount, high=high, over=_PREEXISTING_GAP_FILL_PENALTY)
        if gap_penalty.any() or extra_penalty.any():
            low = np.where(gap_penalty, minimum, -np.inf)
            high = np.where(extra_penalty, minimum, np.inf)
            under, over = (Level.COST, gap_penalty), (Level.COST, extra_penalty)
            builder.add_constraints(self, headcount, low, high, under, over)

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        problem, schedule = roster.problem, roster.schedule
        unworkable = set(problem.availability.filter_unworkable(schedule.assignments))
        for gap in find_duty_gaps(problem, schedule, unworkable):
            yield from _report_gap(problem, gap)
        for duty, day in problem.coverage.list_mismatched_keys(schedule):
            assignees, coverage = (
                schedule.people_on(duty, day),
                problem.coverage.get_requirement(duty, day),
            )
            if len(assignees) > coverage.min_count or (duty, day) in problem.preexisting_gaps:
                available = [name for name in assignees if (day, duty, name) not in unworkable]
                yield from _report_overstaffing(problem, duty, day, coverage, available)


def _add_activated_backups(
    builder: ConstraintBuilder, duty: str, headcount: LinearExpression
) -> LinearExpression:
    """Return `headcount` plus, if `duty` is a backup duty, its assignees who were activated."""
    problem = builder.problem
    days_by_duties: dict[frozenset[str], dict[str, set[date]]] = {}
    for day, name, duties in list_possible_activations(problem, duty):
        days_by_duties.setdefault(duties, {}).setdefault(name, set()).add(day)
    for duties, days in days_by_duties.items():
        people = [builder.department.people_by_name[name] for name in days]
        is_backup = np.array(
            [[day in backup_days for day in problem.days] for backup_days in days.values()]
        )
        activated = (
            builder.build_works(people, duties)[:, builder.get_day_columns(problem.days)]
            * is_backup
        )
        headcount = headcount + activated.sum(axis=0)[None]
    return headcount


def _report_gap(problem: Problem, gap: Gap) -> Iterator[RawViolation]:
    """Yield the violations of `gap`: missing coverage, and its gap penalty if it has one."""
    day, duty, penalty = (
        gap.day,
        gap.duty,
        problem.coverage.requirements[gap.duty][gap.day].gap_penalty,
    )
    if shortfall := count_required_positions(problem, gap):  # no text: gaps are listed separately
        coverage_penalty = get_shortfall_penalty(problem, duty, penalty)
        yield RawViolation("", (), (day,), shortfall, duty, penalty=coverage_penalty)
    if penalty:
        text = f"{duty} on {format_day(day)} has {format_count(gap.position_count, 'open place')}."
        yield RawViolation(
            text, (), (day,), gap.position_count, duty, penalty=(Level.COST, penalty)
        )


def _report_overstaffing(
    problem: Problem, duty: str, day: date, coverage: CoverageRequirement, assignees: list[str]
) -> Iterator[RawViolation]:
    """Yield violations for exceeding the maximum or minimum, or filling a preexisting gap."""
    text = f"{duty} on {format_day(day)} has {', '.join(assignees)}, but"
    if coverage.max_count is not None and len(assignees) > coverage.max_count:
        reason = (
            f"takes at most {coverage.max_count}" if coverage.max_count else "does not run that day"
        )
        yield RawViolation(
            f"{text} {reason}.", tuple(assignees), (day,), len(assignees) - coverage.max_count, duty
        )
    if coverage.extra_penalty and len(assignees) > coverage.min_count:
        extra_count, penalty = (
            len(assignees) - coverage.min_count,
            (Level.COST, coverage.extra_penalty),
        )
        text = f"{text} needs only {coverage.min_count}."
        yield RawViolation(text, tuple(assignees), (day,), extra_count, duty, penalty=penalty)
    preexisting_count = _count_ignored_positions(problem, duty, day)
    if (
        preexisting_count
        and (filled_count := len(assignees) - coverage.min_count + preexisting_count) > 0
    ):
        yield RawViolation(
            "", (), (day,), filled_count, duty, penalty=_PREEXISTING_GAP_FILL_PENALTY
        )


def _count_ignored_positions(problem: Problem, duty: str, day: date) -> int:
    """Return the positions of an upcoming preexisting gap that an event's repair leaves open."""
    preexisting_count = problem.preexisting_gaps.get((duty, day), 0)
    is_ignored = (
        preexisting_count
        and problem.repair_scope == RepairScope.EVENT
        and not problem.cutoff.is_frozen(day, duty)
    )
    return preexisting_count if is_ignored else 0


def _build_coverage_table(problem: Problem, duty: str) -> Floats:
    """Return nine arrays by day of the period.

    They are the minimum, maximum, gap penalty, extra penalty, the counts of due, ignored and
    stale positions, and the level and weight of a due position that stays open.
    """
    staff = problem.department.people_by_name
    stale = Counter(a.day for a in problem.stale if a.duty == duty and a.name in staff)
    table = [
        (
            coverage.min_count,
            np.inf if coverage.max_count is None else coverage.max_count,
            coverage.gap_penalty or 0,
            coverage.extra_penalty,
            _count_due_positions(problem, duty, day, coverage),
            _count_ignored_positions(problem, duty, day),
            stale.get(day, 0),
            *get_shortfall_penalty(problem, duty, coverage.gap_penalty),
        )
        for day in problem.days
        for coverage in [problem.coverage.get_requirement(duty, day)]
    ]
    return np.array(table, dtype=float).T


def _count_due_positions(
    problem: Problem, duty: str, day: date, coverage: CoverageRequirement
) -> int:
    """Return how many positions of `duty` on `day` must be covered before any cost counts."""
    if not coverage.min_count or day < problem.cutoff.first_mutable_day:
        return 0
    preexisting_count = problem.preexisting_gaps.get((duty, day), 0)
    return count_required_positions(
        problem,
        Gap(day, duty, coverage.min_count, coverage.gap_penalty is None, "", preexisting_count),
    )
