"""The page that sets two schedules side by side, as in Tables 1 and 2 of Baum et al. (2014)."""

from radshift.model.department import Department
from radshift.model.reporting.comparison import Comparison
from radshift.templates.html.pages.render import render_page


def render_comparison_page(
    department: Department, comparison: Comparison, labels: tuple[str, str] = ("Before", "After")
) -> str:
    """Return the page's HTML. It contains everyone's revenue, so it is for chiefs only."""
    return render_page("compare.html", department=department, comparison=comparison, labels=labels)
