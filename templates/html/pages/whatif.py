"""The what-if page: scenarios beside a baseline, and what each gains for the effort it takes."""

from collections.abc import Sequence

from radshift.model.analysis.whatif import ScenarioResult
from radshift.model.department import Department
from radshift.model.solution import Status
from radshift.templates.html.pages.impact_chart import Axis, Point, position_labels
from radshift.templates.html.pages.render import render_page

_MAX_LABEL_LENGTH = 8  # letters; scenarios with longer names are numbered instead
_STATUS_LABELS = {
    Status.OPTIMAL: "Optimal",
    Status.FEASIBLE: "Best found",
    Status.INFEASIBLE: "Rules clash",
    Status.OUT_OF_TIME: "Out of time",
}


def render_whatif_page(department: Department, outcomes: Sequence[ScenarioResult]) -> str:
    """Return the page's HTML, with the first outcome as the baseline.

    Its figures may be made of revenue, so it is for chiefs only.
    """
    scored = [
        (number, outcome.name, outcome.effort, outcome.gain)
        for number, outcome in enumerate(outcomes)
        if number and outcome.effort is not None and outcome.gain is not None
    ]
    is_numbered = any(len(name) > _MAX_LABEL_LENGTH for _, name, _, _ in scored)
    x_axis = Axis.from_values(effort for _, _, effort, _ in scored)
    y_axis = Axis.from_values(gain for _, _, _, gain in scored)
    points = [
        Point(
            str(number) if is_numbered else name,
            x_axis.to_percent(effort),
            100 - y_axis.to_percent(gain),
        )
        for number, name, effort, gain in scored
    ]
    return render_page(
        "whatif.html",
        department=department,
        outcomes=outcomes,
        columns=list(dict.fromkeys(label for outcome in outcomes for label in outcome.figures)),
        results=_STATUS_LABELS,
        is_numbered=is_numbered,
        x_axis=x_axis,
        y_axis=y_axis,
        points=position_labels(points),
    )
