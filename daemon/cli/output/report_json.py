"""A report as report.json, format 1. Keys may be added, but none is ever renamed or dropped."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from pydantic_core import to_json

from radshift.daemon.cli.output.mri import build_mri_entries
from radshift.daemon.cli.output.terminal import format_headline
from radshift.model.problem import Problem
from radshift.model.schedule import Change
from radshift.model.score import Gap, Score, Violation
from radshift.model.solution import Solution
from radshift.templates.formatting.sentences import (
    compute_optimality_gap,
    format_verdict,
    get_objective_bound,
)
from radshift.templates.report import Report, count_open_positions

if TYPE_CHECKING:  # it loads the solver, which `check` does without
    from radshift.model.alternatives.repair_alternatives import RepairAlternative

Json = dict[str, Any]


def encode_report_json(entries: Json) -> bytes:
    return to_json(entries, indent=2, ensure_ascii=True, fallback=str) + b"\n"


def build_solution_entries(
    problem: Problem,
    solution: Solution,
    report: Report | None,
    alternatives: Iterable["RepairAlternative"],
) -> Json:
    """Return all the keys of report.json. `report` is None if no schedule was found."""
    return {
        "status": solution.status.value,
        "summary": format_headline(report) if report else format_verdict(solution, is_change=False),
        "bound": get_objective_bound(solution),
        "gap": compute_optimality_gap(solution),
        "look_ahead": solution.outlook and asdict(solution.outlook),
        "proven_smallest": solution.proven_smallest if problem.is_repair else None,
        "timed_out": solution.timed_out if problem.is_repair else None,
        **build_schedule_entries(problem, report),
        "conflict": [
            {"name": part.name, "text": part.text, "people": part.people, "dates": part.days}
            for part in solution.conflict
        ],
        "ways_out": [
            {
                "kind": alternative.kind,
                "text": alternative.text,
                "bend": sorted(alternative.problem.bend - problem.bend),
                "uncovered": score.uncovered_count,
                "newly_uncovered": score.newly_uncovered_count,
                "changes": _encode_changes(score.changes),
            }
            for alternative in alternatives
            if (score := alternative.solution.score)
        ],
    }


def build_schedule_entries(problem: Problem, report: Report | None) -> Json:
    """Return the keys that describe a schedule, without those of the search."""
    score = report.score if report else Score((), 0)
    kinds = {
        "hard": score.broken,
        "inherited": score.inherited,
        "bent": score.relaxed_violations,
        "soft": score.soft_violations,
    }
    return {
        "format": 1,
        "department": problem.department.name,
        "from": problem.start,
        "to": problem.end,
        "valid": bool(report and score.valid),
        "objective": report and score.objective,
        "sense": "maximise" if problem.department.is_maximization else "minimise",
        "uncovered": report and score.uncovered_count,
        "newly_uncovered": report and count_open_positions(report.gaps),
        "costs": {rule: round(cost, 6) for rule, cost in score.costs.items()},
        "breaches": [
            _encode_violation(kind, violation)
            for kind, violations in kinds.items()
            for violation in violations
        ],
        "gaps": _encode_gaps(report) if report else [],
        "changes": _encode_changes(score.changes),
        **(build_mri_entries(report) if report else {}),
    }


def _encode_gaps(report: Report) -> list[Json]:
    new_gap_counts = {gap.key: gap.position_count for gap in report.gaps}

    def encode_gap(gap: Gap) -> Json:
        double_ups = report.double_ups.get(gap.key)
        return {
            "date": gap.day,
            "duty": gap.duty,
            "rule": gap.rule or None,
            "places": gap.position_count,
            "newly_uncovered": new_gap_counts.get(gap.key, 0),
            "required": gap.is_required,
            "could_double_up": None
            if double_ups is None
            else [candidate.name for candidate in double_ups],
        }

    return [encode_gap(gap) for gap in report.score.gaps]


def _encode_changes(changes: Iterable[Change]) -> list[Json]:
    return [{"date": c.day, "name": c.name, "before": c.before, "after": c.after} for c in changes]


def _encode_violation(kind: str, violation: Violation) -> Json:
    return {
        "kind": kind,
        "rule": violation.rule,
        "text": violation.text,
        "people": violation.people,
        "from": violation.first,
        "to": violation.last,
        "amount": violation.amount,
        "cost": violation.cost if kind == "soft" else None,
    }
