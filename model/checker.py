"""Scores a schedule in plain Python. Every solver result is verified here."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date
from functools import cached_property
from typing import NamedTuple

from radshift.model.problem import Problem
from radshift.model.rules.backups import find_activations
from radshift.model.rules.base import RawViolation, Rule
from radshift.model.rules.built_in.stability import compute_stability_costs, find_changes
from radshift.model.rules.deferral import split_deferred_rules
from radshift.model.rules.gaps import find_gaps, split_gaps_by_origin
from radshift.model.rules.registry import list_rules
from radshift.model.rules.support.context import RuleContext
from radshift.model.rules.support.historical_violations import is_unavoidable
from radshift.model.rules.support.repair_targets import (
    RepairTargetsByRule,
    collect_repair_targets,
    is_repair_target,
)
from radshift.model.rules.support.roster import Roster
from radshift.model.schedule import Assignment, Schedule
from radshift.model.score import TOLERANCE, Level, Score, Violation


class _Evaluation(NamedTuple):
    """A raw violation with its level and cost in one problem."""

    raw_violation: RawViolation
    violation: Violation
    is_inherited: bool  # the published schedule had it before the event, and as badly


class _RuleResult(NamedTuple):
    """One rule's contribution to a score."""

    charges: list[tuple[str, Level, float]]
    violations: list[Violation]
    inherited: list[Violation]
    unchanged_keys: set[tuple[str, str]]  # (rule, text) of violations that the baseline had too


def check(problem: Problem, schedule: Schedule) -> Score:
    """Score `schedule` for `problem`: its violations, gaps, changes and cost."""
    return Checker(problem).check(schedule)


class Checker:
    """Scores any number of schedules for one problem, caching the work that they share.

    With `relative`, a repair's soft rules are counted from the baseline, and checked only for the
    people and duties that change. The ranking of schedules is the same.
    """

    def __init__(self, problem: Problem, relative: bool = False):
        self.problem = problem
        self.context = RuleContext(problem)
        self._uses_relative_costs = relative and problem.is_repair
        self._baseline_violations: dict[tuple[int, str | None], list[RawViolation]] = {}
        self._baseline_results: dict[int, _RuleResult] = {}  # by rule index
        parts = split_deferred_rules(problem, list_rules(problem.department))
        self._rules = [part.rule for part in parts]
        self._deferred_days = {rule: days for rule, days in parts if days}
        self._overlapping_rule_names = {
            rule.name for rule in self._rules if rule.has_overlapping_windows
        }
        self._baseline_by_person: dict[tuple[str, bool], list[list[RawViolation]]] = {}

    @cached_property
    def repair_targets(self) -> RepairTargetsByRule:
        """The violations that the event caused, which a repair must fix."""
        return collect_repair_targets(self.context)

    def check(self, schedule: Schedule) -> Score:
        """Score a schedule. In a repair, violations that predate the event are listed apart."""
        problem, roster = self.problem, Roster(self.context, schedule)
        charges: list[tuple[str, Level, float]] = []
        violations: list[Violation] = []
        inherited: list[Violation] = []
        unchanged_keys: set[tuple[str, str]] = set()
        for rule, result in zip(self._rules, self._evaluate_rules(roster), strict=True):
            charges.append((rule.name, Level.COST, rule.cost(roster)))
            charges += result.charges
            violations += result.violations
            inherited += result.inherited
            unchanged_keys |= result.unchanged_keys
        changes = find_changes(problem, schedule)
        charges += [
            ("Stability", level, cost) for level, cost in compute_stability_costs(problem, changes)
        ]

        violations, inherited = (
            self._merge_overlapping(violations),
            self._merge_overlapping(inherited),
        )
        levels, costs = _sum_charges(charges)
        total = levels[Level.COST]
        violations.sort(key=lambda v: (v.level, v.first, v.rule, v.people, v.text))
        gaps = find_gaps(problem, schedule)
        new_gaps, older_gaps = split_gaps_by_origin(problem, gaps)
        return Score(
            levels=levels,
            objective=(-total if problem.department.is_maximization else total) + 0.0,  # never -0.0
            violations=tuple(violations),
            inherited=tuple(inherited),
            gaps=gaps,
            changes=changes,
            costs=costs,
            new_gaps=new_gaps,
            preexisting_gaps=older_gaps,
            activations=find_activations(problem, schedule),
            new_soft_violations=tuple(
                violation
                for violation in violations
                if violation.level == Level.COST
                and (violation.rule, violation.text) not in unchanged_keys
            ),
        )

    def check_roster_line(
        self, name: str, roster_line: Iterable[Assignment], hard_only: bool = False
    ) -> list[Violation]:
        """Return the new violations of per-person rules if `name` works exactly `roster_line`.

        The time taken does not depend on the size of the department.
        """
        rules = [r for r in self._rules if r.is_per_person and (r.penalty is None or not hard_only)]

        def find(assignments: Iterable[Assignment]) -> list[list[RawViolation]]:
            roster = Roster.from_assignments(self.context, name, assignments)
            return [list(rule.check(roster)) for rule in rules]

        problem, key = self.problem, (name, hard_only)
        if key not in self._baseline_by_person:
            before = (
                find(problem.repair.baseline.get_assignments(name))
                if problem.is_repair
                else [[] for _ in rules]
            )
            self._baseline_by_person[key] = before
        return self._merge_overlapping(
            violation
            for rule, old, new in zip(
                rules, self._baseline_by_person[key], find(roster_line), strict=True
            )
            for _, violation, is_inherited in self._evaluate_violations(rule, old, new)
            if violation.text
            and not is_inherited
            and not (hard_only and violation.level == Level.COST)
        )

    def _merge_overlapping(self, violations: Iterable[Violation]) -> list[Violation]:
        """Merge a person's `violations` in overlapping windows into the worst, summing costs."""
        merged: list[Violation] = []
        windows: list[Violation] = []
        for violation in violations:
            (windows if violation.rule in self._overlapping_rule_names else merged).append(
                violation
            )
        group, last_day = None, date.min
        for candidate in sorted(
            windows, key=lambda v: (v.rule, v.people, v.level, v.first, v.text)
        ):
            if (
                group == (candidate.rule, candidate.people, candidate.level)
                and candidate.first <= last_day
            ):
                worst = max(merged[-1], candidate, key=lambda violation: round(violation.amount, 6))
                merged[-1] = replace(worst, cost=merged[-1].cost + candidate.cost)
                last_day = max(last_day, candidate.last)
            else:
                merged.append(candidate)
                group = (candidate.rule, candidate.people, candidate.level)
                last_day = candidate.last
        return merged

    def _is_relative(self, rule: Rule) -> bool:
        return self._uses_relative_costs and rule.penalty is not None

    @cached_property
    def _baseline_roster(self) -> Roster:
        return Roster(self.context, self.problem.repair.baseline)

    def _get_baseline_violations(self, index: int, name: str | None = None) -> list[RawViolation]:
        """Return the baseline's raw violations of the rule at `index`, for `name` or for all."""
        if (index, name) not in self._baseline_violations:
            roster = (
                self._baseline_roster
                if name is None
                else self._baseline_roster.restrict_people([name])
            )
            self._baseline_violations[index, name] = list(self._rules[index].check(roster))
        return self._baseline_violations[index, name]

    @cached_property
    def _relaxed_rules(self) -> set[Rule]:
        """The hard rules that are relaxed in favour of coverage in this problem."""
        return {
            rule for rule in self._rules if rule.penalty is None and rule.is_relaxed(self.problem)
        }

    def _evaluate_rules(self, roster: Roster) -> Iterator[_RuleResult]:
        """Yield each rule's result, reusing what holds for the baseline wherever it still does."""
        if not self.problem.is_repair:
            for rule in self._rules:
                yield self._build_rule_result(roster, rule, [], list(rule.check(roster)))
            return
        baseline = self.problem.repair.baseline
        difference = baseline.assignments ^ roster.schedule.assignments
        moved_names = {assignment.name for assignment in difference}
        narrowed = roster.restrict_people(moved_names)
        is_baseline = not moved_names and roster.schedule == baseline
        for index, rule in enumerate(self._rules):
            is_affected = rule.depends_on(self.problem, difference)
            if self._is_relative(rule) and (rule.is_per_person or not is_affected):
                names = sorted(moved_names) if is_affected else []
                before = [
                    old for name in names for old in self._get_baseline_violations(index, name)
                ]
                after = list(rule.check(narrowed)) if names else []
            elif not is_affected and rule.penalty is not None:
                if index not in self._baseline_results:
                    before = self._get_baseline_violations(index)
                    result = self._build_rule_result(roster, rule, before, before)
                    self._baseline_results[index] = result
                yield self._baseline_results[index]
                continue
            elif is_baseline or not is_affected:
                before = after = self._get_baseline_violations(index)
            elif rule.is_per_person:
                before = self._get_baseline_violations(index)
                unchanged = [old for old in before if old.people[0] not in moved_names]
                after = [*unchanged, *rule.check(narrowed)]
            else:
                after = list(rule.check(roster))
                before = (
                    self._get_baseline_violations(index) if after or self._is_relative(rule) else []
                )
            yield self._build_rule_result(roster, rule, before, after)

    def _build_rule_result(
        self, roster: Roster, rule: Rule, before: list[RawViolation], after: list[RawViolation]
    ) -> _RuleResult:
        """Evaluate the raw violations of `rule`: `after` in `roster`, `before` in the baseline."""
        is_plan = not self.problem.is_repair
        unchanged = after if after is before else _filter_unchanged(before, after)
        result = _RuleResult([], [], [], {(rule.name, raw.text) for raw in unchanged})
        if self._is_relative(rule):
            for _, violation, _ in self._evaluate_violations(rule, [], before):
                result.charges.append((rule.name, violation.level, -violation.cost))
        for raw, violation, is_inherited in self._evaluate_violations(rule, before, after):
            result.charges.append((rule.name, violation.level, violation.cost))
            forced = (
                violation.level == Level.UNAVOIDABLE
                and (is_plan or is_repair_target(self.repair_targets, rule, raw))
                and is_unavoidable(roster, rule, raw)
            )
            if is_inherited or (forced and is_plan):
                result.inherited.append(violation)
            elif forced:  # the event caused it, and no move could fix it
                result.violations.append(replace(violation, level=Level.RELAXED))
            elif violation.text:
                result.violations.append(violation)
        return result

    def _evaluate_violations(
        self, rule: Rule, before: list[RawViolation], after: list[RawViolation]
    ) -> Iterator[_Evaluation]:
        """Evaluate each of `after`. A hard rule is charged only for its excess over `before`."""
        is_inheritable = rule.is_inheritable and rule.penalty is None
        allowance = {rule.get_violation_key(old): old.amount for old in before if is_inheritable}
        for raw in after:
            if (penalty := self._get_penalty(rule, raw)) is None:
                continue
            level, weight = penalty
            new_amount = 0 if raw.predates_event else raw.amount
            if (
                allowance
                and not raw.penalty
                and not is_repair_target(self.repair_targets, rule, raw)
            ):
                new_amount -= allowance.get(rule.get_violation_key(raw), 0)
            first, last, cost = raw.days[0], raw.days[-1], max(new_amount, 0) * weight
            violation = Violation(
                rule.name, raw.text, raw.people, first, last, raw.amount, level, cost
            )
            yield _Evaluation(raw, violation, new_amount <= TOLERANCE)

    def _get_penalty(self, rule: Rule, raw: RawViolation) -> tuple[Level, float] | None:
        """Return the level and weight of `raw`, or None if it is deferred or outside the period."""
        problem, days = self.problem, raw.dependency_days

        def reads_from(first: date) -> bool:
            return any(first <= day <= problem.end for day in days)

        if self._deferred_days and not self._deferred_days.get(rule, frozenset()).isdisjoint(days):
            return None
        if raw.penalty:
            return raw.penalty
        if rule.penalty is not None:
            return (Level.COST, rule.penalty) if reads_from(problem.start) else None
        if not reads_from(problem.cutoff.first_mutable_day):
            return None
        if rule in self._relaxed_rules:
            return Level.RELAXED, 1
        crosses_boundary = min(days) < problem.cutoff.first_mutable_day or max(days) > problem.end
        is_target = rule.is_inheritable and is_repair_target(self.repair_targets, rule, raw)
        return Level.UNAVOIDABLE if crosses_boundary or is_target else Level.HARD, 1


def _filter_unchanged(
    before: list[RawViolation], after: list[RawViolation]
) -> Iterator[RawViolation]:
    """Yield those of `after` that `before` has with the same text, or key and no less amount."""
    texts = {old.text for old in before}
    amounts = {(old.people, old.days, old.subject): old.amount for old in before if not old.penalty}
    for new in after:
        old_amount = amounts.get((new.people, new.days, new.subject), 0)
        if new.text in texts or (not new.penalty and new.amount <= old_amount + TOLERANCE):
            yield new


def _sum_charges(
    charges: list[tuple[str, Level, float]],
) -> tuple[tuple[float, ...], dict[str, float]]:
    """Sum `charges` by level, and those of the COST level by rule."""
    levels = [0.0] * len(Level)
    costs: dict[str, float] = defaultdict(float)
    for name, level, cost in charges:
        levels[level] += cost
        if level == Level.COST and cost:
            costs[name] += cost
    return tuple(round(value, 6) for value in levels), dict(costs)
