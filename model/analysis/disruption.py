"""What a change of inputs, such as leave or an edited rule, violates in a schedule."""

from dataclasses import dataclass, replace

from radshift.model.checker import check
from radshift.model.problem import Problem, RepairScope, RepairTarget
from radshift.model.rules.base import RawViolation, Rule
from radshift.model.rules.gaps import build_repair_target, find_gaps, subtract_gaps
from radshift.model.rules.registry import list_rules
from radshift.model.rules.support.context import RuleContext
from radshift.model.rules.support.repair_targets import (
    build_repair_targets,
    find_worsened_violations,
)
from radshift.model.rules.support.roster import Roster
from radshift.model.score import Gap, Level, Violation


@dataclass(frozen=True)
class Disruption:
    """The new violations and gaps from a change of inputs. It is false if there are none."""

    repair_targets: frozenset[RepairTarget] = frozenset()
    violations: tuple[Violation, ...] = ()
    gaps: tuple[Gap, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.repair_targets or self.violations or self.gaps)


def find_disruption(before: Problem, after: Problem) -> Disruption:
    """Compare one published schedule under old and new inputs, on the mutable days.

    `before` and `after` are both repairs of that schedule.
    """
    before, after = (
        replace(p, scope=RepairScope.REQUIRED, repair_targets=frozenset()) for p in (before, after)
    )
    violations_by_rule = _find_new_violations(before, after)
    targets = {
        target
        for rule, raw_violations in violations_by_rule
        for target in build_repair_targets(rule, raw_violations)
    }
    mutable_gaps = [
        gap
        for gap in find_gaps(after, after.repair.baseline)
        if not after.cutoff.is_frozen(gap.day, gap.duty)
    ]
    # When leave ends, an absence on the same day takes over, and its gap has had no repair yet.
    vacated = {(day, duty) for day, duty, _ in after.vacated - before.vacated}
    known_gaps = (
        g for g in find_gaps(before, before.repair.baseline) if (g.day, g.duty) not in vacated
    )
    gaps = subtract_gaps(mutable_gaps, known_gaps)

    # A vacated position is refilled anyway. A newly required one needs a repair target.
    event = replace(after, scope=RepairScope.EVENT, repair_targets=frozenset(targets))
    refilled = check(event, event.repair.unrepaired_schedule).new_gaps if gaps else ()
    targets.update(map(build_repair_target, subtract_gaps(gaps, refilled)))
    violations = (
        Violation(
            rule.name, raw.text, raw.people, raw.days[0], raw.days[-1], raw.amount, Level.HARD
        )
        for rule, raw_violations in violations_by_rule
        for raw in raw_violations
    )
    return Disruption(
        frozenset(
            target
            for target in targets
            if after.cutoff.first_mutable_day <= target.day <= after.end
        ),
        tuple(
            sorted(
                violations, key=lambda violation: (violation.first, violation.rule, violation.text)
            )
        ),
        gaps,
    )


def _find_new_violations(before: Problem, after: Problem) -> list[tuple[Rule, list[RawViolation]]]:
    """Return each rule with its hard violations that are new or worse in `after`."""
    old = Roster(RuleContext(before), before.repair.baseline)
    new = Roster(RuleContext(after), after.repair.baseline)
    violations_by_rule = []
    for rule in list_rules(after.department):
        previous_rule = _find_previous_rule(rule, before)
        raw_violations = _list_hard_violations(rule, new)
        violations_by_rule.append(
            (
                rule,
                find_worsened_violations(
                    rule,
                    _list_hard_violations(previous_rule, old) if previous_rule else (),
                    raw_violations,
                ),
            )
        )
    return violations_by_rule


def _find_previous_rule(rule: Rule, before: Problem) -> Rule | None:
    """Return the rule of `before` with the name of `rule`, or else with its settings."""
    rules = [other for other in list_rules(before.department) if type(other) is type(rule)]
    named = (other for other in rules if other.name == rule.name)
    renamed = (other for other in rules if other.model_copy(update={"name": rule.name}) == rule)
    return next(named, None) or next(renamed, None)


def _list_hard_violations(rule: Rule, roster: Roster) -> list[RawViolation]:
    problem = roster.problem
    return [
        raw
        for raw in (rule.check(roster) if rule.penalty is None else ())
        if raw.text and (raw.penalty is None or raw.penalty[0] == Level.HARD)
        if any(
            problem.cutoff.first_mutable_day <= day <= problem.end for day in raw.dependency_days
        )
    ]
