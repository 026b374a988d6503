"""Formats a report as lines for the terminal."""

import shlex
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

from radshift.daemon.cli.output.mri import format_indicators
from radshift.model.department.calendar import format_day
from radshift.model.mri.differences import count_displaced_patients
from radshift.model.problem import Problem
from radshift.model.reporting.partial_shifts import list_partial_shifts
from radshift.model.rules.grid.metrics import compute_grid_metrics
from radshift.model.schedule import Change
from radshift.model.score import Gap, Violation
from radshift.templates.formatting.phrases import format_duties, format_handovers
from radshift.templates.formatting.sentences import (
    format_outlook,
    format_verdict,
    format_violation,
)
from radshift.templates.formatting.values import format_quantity
from radshift.templates.report import Report

if TYPE_CHECKING:  # it loads the solver, which `check` does without
    from radshift.model.alternatives.repair_alternatives import RepairAlternative

_MAX_SECTION_LINES = 20


def format_headline(report: Report) -> str:
    """Return the first line of the output, which is also `summary` in report.json."""
    score = report.score
    label = "Objective" if report.problem.department.is_maximization else "Cost"
    totals = f"{label} {format_decimal(score.objective)}. {report.coverage_text}"
    if report.solution is None:
        broken = f"Hard rules are broken in {format_quantity(len(score.broken), 'place')}."
        return f"{'Every hard rule is kept.' if score.valid else broken} {totals}"
    changes = f"{format_quantity(len(score.changes), 'change')}. " if report.is_change else ""
    return f"{changes}{totals} {format_verdict(report.solution, is_change=report.is_change)}"


def format_details(
    report: Report,
    alternatives: Iterable["RepairAlternative"] = (),
    max_lines: int | None = _MAX_SECTION_LINES,
) -> Iterator[str]:
    """Yield the lines under the headline, with at most `max_lines` in each section."""
    problem, score = report.problem, report.score
    if report.solution and report.solution.outlook:
        yield format_outlook(report.solution)
    if problem.department.mri:
        yield format_indicators(compute_grid_metrics(problem, report.schedule))
        patients = format_quantity(count_displaced_patients(report.grid_changes), "patient")
        title = f"Slots ({patients} to phone)"
        yield from format_section(title, [change.text for change in report.grid_changes], max_lines)
    # A check is about the whole schedule, a search about the days that it could change.
    is_check = report.solution is None
    sections = {
        "Changes": [format_change(change) for change in score.changes],
        "Hand-overs": format_handovers(list_partial_shifts(problem, report.schedule)),
        "Uncovered": [
            _format_gap(report, gap) for gap in (score.gaps if is_check else report.gaps)
        ],
        "Older gaps that could not be filled": [
            _format_gap(report, gap) for gap in report.unfilled_gaps
        ],
        "Hard rules broken": [*map(format_violation, score.broken)],
        "Hard rules that were broken already": [
            format_violation(violation) for violation in score.inherited if not report.is_change
        ],
        "Rules that gave way": [*map(format_violation, report.relaxed_violations)],
        "Soft rules not kept": [
            *map(
                _format_soft_violation,
                score.soft_violations if is_check else report.soft_violations,
            )
        ],
        "Ways out": [_format_alternative(problem, alternative) for alternative in alternatives],
    }
    for title, lines in sections.items():
        yield from format_section(title, lines, max_lines)
    if older := report.older.text:
        hint = "Add --fill-gaps to fill them too." if report.older.places else "See report.json."
        yield f"\n{older} {hint}"


def format_section(title: str, lines: Sequence[str], max_lines: int | None = None) -> Iterator[str]:
    """Yield a title and its indented lines, or nothing if there are none."""
    if lines:
        yield f"\n{title}"
        yield from (f"  {line}" for line in lines[:max_lines])
        if max_lines and len(lines) > max_lines:
            yield f"  and {len(lines) - max_lines:,} more in report.json"


def format_decimal(number: float, digits: int = 2) -> str:
    return f"{number:,.{digits}f}".rstrip("0").rstrip(".")


def format_change(change: Change) -> str:
    before, after = format_duties(change.before), format_duties(change.after)
    return f"{format_day(change.day)}  {change.name}: {before} -> {after}"


def _format_alternative(problem: Problem, alternative: "RepairAlternative") -> str:
    flags = [
        f"--bend {shlex.quote(rule)}" for rule in sorted(alternative.problem.bend - problem.bend)
    ]
    flags += ["--hand-over"] * (alternative.problem.hand_over and not problem.hand_over)
    return alternative.text + "".join(f" ({flag})" for flag in flags)


def _format_gap(report: Report, gap: Gap) -> str:
    count_suffix = f" ({gap.position_count} places)" if gap.position_count > 1 else ""
    names = ", ".join(candidate.name for candidate in report.double_ups.get(gap.key, ()))
    double_up_suffix = f"; could double up: {names}" if names else ""
    return f"{format_day(gap.day)}  {gap.label}{count_suffix}{double_up_suffix}"


def _format_soft_violation(violation: Violation) -> str:
    return f"{format_violation(violation)} Cost {format_decimal(violation.cost)}."
