"""The part of a report that only a department with an appointment grid has."""

from dataclasses import asdict
from typing import Any

from radshift.model.mri.differences import count_displaced_patients
from radshift.model.rules.grid.metrics import GridMetrics, compute_grid_metrics, find_unmet_demand
from radshift.templates.report import Report


def build_mri_entries(report: Report) -> dict[str, Any]:
    """Return the keys that report.json has only for a department with scanners."""
    problem, schedule, changes = report.problem, report.schedule, report.grid_changes
    if problem.department.mri is None:
        return {}
    return {
        "indicators": asdict(compute_grid_metrics(problem, schedule)),
        "unmet_demand": [asdict(unmet) for unmet in find_unmet_demand(problem, schedule)],
        "patients_to_phone": count_displaced_patients(changes),
        "grid_changes": [
            {
                "date": change.day,
                "scanner": change.scanner,
                "from": f"{change.start:%H:%M}",
                "to": f"{change.end:%H:%M}",
                "kind": change.kind,
                "before": change.before,
                "after": change.after,
                "patients": round(change.patient_count, 2),
                "text": change.text,
            }
            for change in changes
        ],
    }


def format_indicators(metrics: GridMetrics) -> str:
    reserve = f", with {metrics.reserved:,.0f} of those places in reserve"
    return (
        f"{metrics.patients:,.0f} patients{reserve if metrics.reserved else ''}. Scanners are in "
        f"use {metrics.weekday_use:.1%} of weekdays and {metrics.weekend_use:.1%} of weekends.\n"
        f"Changes: {metrics.category_changes} of category, {metrics.scanner_changes} of scanner, "
        f"{metrics.planning_changes} of planning."
    )
