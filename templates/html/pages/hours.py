"""Each person's hours against the limits, as a page and as CSV."""

from collections.abc import Mapping

from radshift.model.department import Department
from radshift.model.reporting.duty_hours import DutyHours
from radshift.templates.html.pages.render import render_page
from radshift.templates.spreadsheets.formats import CellValue, encode_csv


def render_hours_page(department: Department, hours: DutyHours, links: Mapping[str, str]) -> str:
    """Return the page, with anyone who is beyond a limit first. `links` are by label."""
    people = sorted(hours.people, key=lambda person: not person.violated_rules)
    return render_page("hours.html", department=department, hours=hours, people=people, links=links)


def build_hours_csv(hours: DutyHours) -> bytes:
    """Return a row for each person: each reading beside its limit, and then the weeks."""
    header: list[CellValue] = ["Name", "Hours", "Within limits"]
    for rule, measure in hours.metric_labels.items():
        header += [f"{rule}: {measure}", f"{rule}: limit"]
    rows = [[*header, *(f"Week of {monday}" for monday in hours.weeks)]]
    for person in hours.people:
        row: list[CellValue] = [
            person.name,
            round(person.total, 2),
            "no" if person.violated_rules else "yes",
        ]
        for reading in map(person.usage_by_rule.get, hours.metric_labels):
            row += [round(reading.value, 2), reading.limit] if reading else [None, None]
        rows.append([*row, *(round(person.weeks[monday], 2) for monday in hours.weeks)])
    return encode_csv(rows)
