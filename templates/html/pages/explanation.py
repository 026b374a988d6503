"""The quality summary of a schedule page: violated rules and the optimality gap."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from radshift.model.score import Score, Violation
from radshift.templates.formatting.values import format_number
from radshift.templates.report import Report


@dataclass(frozen=True)
class QualitySummary:
    """A sentence on a schedule's quality, and its violations grouped by rule."""

    verdict: str
    # Each is keyed by rule name, in descending order of total penalty.
    broken: dict[str, list[Violation]]
    relaxed: dict[str, list[Violation]]
    soft: dict[str, list[Violation]]

    @property
    def has_violations(self) -> bool:
        return bool(self.broken or self.relaxed or self.soft)


def build_quality_summary(report: Report) -> QualitySummary:
    """Explain a report. For a change, it lists only the rules that the change itself breaks."""
    department, score = report.problem.department, report.score
    word = "score" if department.is_maximization else "cost"
    # An objective made of revenue would give the revenue away.
    total = "" if department.revenue else f"Total {word} {format_number(score.objective)}."
    return QualitySummary(
        " ".join(filter(None, [_format_compliance(score), total, report.verdict])),
        _group_by_rule(score.broken if report.is_change else (*score.broken, *score.inherited)),
        _group_by_rule(report.relaxed_violations),
        _group_by_rule(report.soft_violations if report.is_change else score.soft_violations),
    )


def _format_compliance(score: Score) -> str:
    if score.broken or score.inherited or score.relaxed_violations:
        return ""
    return "Every hard rule is kept." if score.soft_violations else "Every rule is kept."


def _group_by_rule(violations: Iterable[Violation]) -> dict[str, list[Violation]]:
    rules = defaultdict(list)
    for violation in sorted(violations, key=lambda violation: violation.first):
        rules[violation.rule].append(violation)
    return dict(
        sorted(rules.items(), key=lambda rule: -sum(violation.cost for violation in rule[1]))
    )
