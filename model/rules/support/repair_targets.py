"""Which violations of hard rules a repair must fix, as opposed to those that it inherits."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from datetime import date

from radshift.model.problem import RepairTarget
from radshift.model.rules.checks import CheckedRule, RawViolation
from radshift.model.rules.support.context import RuleContext
from radshift.model.rules.support.roster import Roster

RepairTargetsByRule = Mapping[
    str, set[tuple[str, date]]
]  # subjects and days, by the name of the rule


def collect_repair_targets(context: RuleContext) -> RepairTargetsByRule:
    """Return what the event, including absences, has violated on the mutable days."""
    problem = context.problem
    if not problem.is_repair:
        return {}
    by_rule = defaultdict(set)
    for rule, subject, day in (*problem.repair_targets, *_find_absence_targets(context)):
        if problem.cutoff.first_mutable_day <= day <= problem.end:
            by_rule[rule].add((subject, day))
    return dict(by_rule)


def is_repair_target(
    repair_targets: RepairTargetsByRule, rule: CheckedRule, violation: RawViolation
) -> bool:
    """Return whether `violation` depends on a day that `repair_targets` has for its subject."""
    rule_targets = repair_targets.get(rule.name, ())
    return any(
        (s, day) in rule_targets
        for s in rule.get_violation_subjects(violation)
        for day in violation.dependency_days
    )


def find_worsened_violations(
    rule: CheckedRule, before: Iterable[RawViolation], after: Iterable[RawViolation]
) -> list[RawViolation]:
    """Return the violations in `after` that are new, or larger than in `before`."""
    amounts = {
        rule.get_violation_key(violation): round(violation.amount, 6) for violation in before
    }
    return [f for f in after if round(f.amount, 6) > amounts.get(rule.get_violation_key(f), 0)]


def build_repair_targets(
    rule: CheckedRule, violations: Iterable[RawViolation]
) -> Iterator[RepairTarget]:
    """Yield a `RepairTarget` for each subject and day of `violations`."""
    for violation in violations:
        for subject in rule.get_violation_subjects(violation):
            yield from (RepairTarget(rule.name, subject, day) for day in violation.dependency_days)


def _find_absence_targets(context: RuleContext) -> Iterator[RepairTarget]:
    """Yield the targets that absences cause, such as a one-day rest that splits a run."""
    problem = context.problem
    hard_rules = problem.department.get_rules(CheckedRule, hard_only=True)
    for rule in (rule for rule in hard_rules if rule.is_between_people and problem.vacated):
        old, new = (
            rule.check(Roster(context, s))
            for s in (problem.repair.published, problem.repair.baseline)
        )
        yield from build_repair_targets(rule, find_worsened_violations(rule, old, new))
    rules = [rule for rule in hard_rules if rule.is_per_person]
    for name in {assignment.name for assignment in problem.vacated} if rules else ():
        before, after = (
            Roster.from_assignments(context, name, schedule.get_assignments(name))
            for schedule in (problem.repair.published, problem.repair.baseline)
        )
        for rule in rules:
            if violations := [
                violation for violation in rule.check(after) if not violation.penalty
            ]:
                yield from build_repair_targets(
                    rule, find_worsened_violations(rule, rule.check(before), violations)
                )
