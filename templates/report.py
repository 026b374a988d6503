"""The one report on a schedule. report.json, the terminal, Slack and the pages all render it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from radshift.model.alternatives.double_up import DoubleUp, find_double_ups
from radshift.model.alternatives.edit_checker import EditChecker
from radshift.model.checker import check
from radshift.model.messages.summary import PreexistingIssues
from radshift.model.mri.differences import GridChange, list_grid_changes
from radshift.model.problem import COVERAGE_RULE, Problem
from radshift.model.rules.base import Rule
from radshift.model.rules.gaps import count_required_positions, subtract_gaps
from radshift.model.rules.grid.metrics import find_unmet_demand
from radshift.model.schedule import Schedule
from radshift.model.score import Gap, Score, Violation
from radshift.model.solution import Solution
from radshift.templates.formatting.sentences import (
    ALL_COVERED,
    format_coverage,
    format_outlook,
    format_unplanned,
    format_verdict,
)

CoverageKey = tuple[date, str, str]  # as `Gap.place`

# Finding who could double up checks people's whole period, so the longer that is, the fewer gaps
# get an answer: hundreds in a week, about 20 in a quarter.
_MAX_CHECKED_DAYS, _MIN_CHECKED_GAPS = 2000, 20


@dataclass(frozen=True)
class Report:
    """What a schedule covers, changes and violates, with pre-existing problems kept apart.

    Only `score` and `solution` can hold revenue. No sentence of the report does.
    """

    problem: Problem
    schedule: Schedule
    score: Score
    solution: Solution | None  # None: it was made by hand
    is_change: bool  # of a published schedule; unlike a plan, it ignores pre-existing problems
    is_steered: bool = False  # a chief has narrowed the search

    @classmethod
    def from_schedule(
        cls,
        problem: Problem,
        schedule: Schedule,
        score: Score | None = None,
        solution: Solution | None = None,
    ) -> "Report":
        """Return the report on `schedule`, which is checked here unless `score` is given."""
        score = score or check(problem, schedule)
        return cls(problem, schedule, score, solution, is_change=problem.is_repair)

    @cached_property
    def gaps(self) -> tuple[Gap, ...]:
        """The newly open future positions. In a plan, all open future positions."""
        if self.is_change:
            return self.score.new_gaps
        return tuple(
            gap for gap in self.score.gaps if not self.problem.cutoff.is_frozen(gap.day, gap.duty)
        )

    @cached_property
    def unfilled_gaps(self) -> tuple[Gap, ...]:
        """The older gaps that a repair was asked to fill, and could not."""
        if not (self.is_change and self.solution):
            return ()
        required_gaps = (
            gap._replace(position_count=count_required_positions(self.problem, gap))
            for gap in self.score.gaps
        )
        return subtract_gaps(required_gaps, self.gaps)

    @cached_property
    def older_gaps(self) -> tuple[Gap, ...]:
        """The future positions that were already open, and that the change leaves alone."""
        return (
            subtract_gaps(self.score.preexisting_gaps, self.unfilled_gaps) if self.is_change else ()
        )

    @cached_property
    def older(self) -> PreexistingIssues:
        """The counts of pre-existing future gaps and violations that the change leaves alone."""
        next_day = min((gap.day for gap in self.older_gaps), default=None)
        violations = len(self.score.inherited) if self.is_change else 0
        return PreexistingIssues(count_open_positions(self.older_gaps), next_day, violations)

    @cached_property
    def double_ups(self) -> dict[CoverageKey, list[DoubleUp]]:
        """Who could double up on the most pressing gaps. Those left alone get no advice."""
        urgent_gaps = sorted((*self.gaps, *self.unfilled_gaps), key=lambda gap: not gap.is_required)
        return find_double_ups_on_day(self.problem, self.schedule, urgent_gaps)

    @cached_property
    def relaxed_violations(self) -> tuple[Violation, ...]:
        """The violations of relaxed hard rules that the moves or the absence itself cause."""
        problem, relaxed = self.problem, self.score.relaxed_violations
        if not (relaxed and self.is_change and problem.is_repair):
            return relaxed
        vacated_days = {(name, day) for day, _, name in problem.vacated}
        earlier = tuple(
            absence
            for absence in problem.absences
            if not any(
                n == absence.name and absence.first <= d <= absence.last for n, d in vacated_days
            )
        )
        before = replace(problem, absences=earlier, repair_targets=frozenset())
        known_violations = {
            (violation.rule, violation.text)
            for violation in check(before, problem.repair.published).violations
        }
        return tuple(
            violation
            for violation in relaxed
            if (violation.rule, violation.text) not in known_violations
        )

    @cached_property
    def soft_violations(self) -> tuple[Violation, ...]:
        """The soft violations on future days, highest cost first.

        A change shows only what its moves make worse, and only the largest violation of each
        fairness rule.
        """
        problem = self.problem
        soft = tuple(
            violation
            for violation in (
                self.score.new_soft_violations if self.is_change else self.score.soft_violations
            )
            if violation.last >= problem.cutoff.first_mutable_day
            # gap penalties are listed separately
            if violation.rule != COVERAGE_RULE or violation.people
        )
        by_cost = sorted(soft, key=lambda violation: -violation.cost)
        comparing_rules = {
            rule.name for rule in problem.department.get_rules(Rule) if rule.compares_people
        }
        widest = {
            violation.rule: violation
            for violation in reversed(by_cost)
            if violation.rule in comparing_rules
        }
        return tuple(v for v in by_cost if not self.is_change or widest.get(v.rule, v) is v)

    @cached_property
    def grid_changes(self) -> list[GridChange]:
        """What happens to the scanner time on which patients are booked."""
        department, booked = self.problem.department, self.problem.published
        return (
            list_grid_changes(department, booked, self.schedule)
            if department.mri and booked
            else []
        )

    @cached_property
    def coverage_text(self) -> str:
        """A sentence on coverage. It claims full coverage only if no position is open."""
        uncovered = count_open_positions((*self.gaps, *self.unfilled_gaps))
        has_grid = self.problem.department.mri is not None
        text = format_coverage(
            uncovered,
            preexisting_count=self.older.places,
            past_count=self.score.uncovered_count - uncovered - self.older.places,
            unmet_count=len(find_unmet_demand(self.problem, self.schedule)) if has_grid else 0,
            loses_slots=any(change.before for change in self.grid_changes),
        )
        problem = self.problem
        unplanned = problem.coverage.list_unplanned_duties(problem.start, problem.end)
        if self.is_change or not unplanned:
            return text
        text = "Every planned duty is covered." if text == ALL_COVERED else text
        return f"{text} {format_unplanned(unplanned)}"

    @property
    def verdict(self) -> str:
        """How good the solver's result is known to be. Empty for one made by hand."""
        if self.solution is None:
            return ""
        verdict = format_verdict(
            self.solution, is_change=self.is_change, is_steered=self.is_steered
        )
        return f"{verdict} {format_outlook(self.solution)}".strip()


def find_double_ups_on_day(
    problem: Problem, schedule: Schedule, gaps: Sequence[Gap]
) -> dict[CoverageKey, list[DoubleUp]]:
    """Find who could double up on each of the first `gaps`, as many as can be checked quickly."""
    max_gap_count = max(_MAX_CHECKED_DAYS // len(problem.days), _MIN_CHECKED_GAPS)
    editor = EditChecker(problem, schedule)
    return {
        gap.key: find_double_ups(editor, gap, max(3, gap.position_count))
        for gap in gaps[:max_gap_count]
    }


def count_open_positions(gaps: Iterable[Gap]) -> int:
    return sum(gap.position_count for gap in gaps)
