"""Infers a planning layer from duties that are scheduled further ahead than the others."""

from datetime import date
from typing import Any, NamedTuple

from radshift.config.inference.parameters import THRESHOLDS
from radshift.config.inference.sample import Sample

_PERIOD_DAYS = {"month": 31, "quarter": 92, "half-year": 184, "year": 366}


class InferredLayer(NamedTuple):
    """The keys of a [[planning.layer]], and the evidence for it."""

    settings: dict[str, Any]
    evidence: str


def infer_call_layer(sample: Sample) -> InferredLayer | None:
    """Return a layer of the duties that continue at least `layer_lead_days` after all others end.

    Its period is the shortest that spans that lead.
    """
    last_full_day = sample.days[-1]
    later_days: dict[str, set[date]] = {}
    for day, duty, _ in sample.history.assignments:
        if day > last_full_day:
            later_days.setdefault(duty, set()).add(day)
    lead_days = {
        duty: (max(days) - last_full_day).days
        for duty, days in later_days.items()
        if len(days) >= THRESHOLDS.min_habit_count
    }
    duties = sorted(duty for duty, lead in lead_days.items() if lead >= THRESHOLDS.layer_lead_days)
    if not duties or len(duties) == len(sample.history.duties):
        return None
    lead = max(lead_days.values())
    period = next((name for name, days in _PERIOD_DAYS.items() if lead <= days), "year")
    return InferredLayer(
        {"name": "Call", "duties": duties, "every": period},
        f"These duties are scheduled {lead} days further ahead than the others.",
    )
