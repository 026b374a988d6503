"""Each person's workload against their fair share, and the audit trail: page, CSV and xlsx."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from typing import NamedTuple

from radshift.model.department import Department
from radshift.model.reporting.workload import PersonWorkload, Workload
from radshift.model.rules.support.ledger import Balance
from radshift.templates.cells import get_collation_key
from radshift.templates.formatting import phrases
from radshift.templates.html.pages.render import render_page
from radshift.templates.spreadsheets.formats import CellValue, ExcelWorkbook, encode_csv


class HistoryEntry(NamedTuple):
    """One line of the audit trail."""

    at: datetime  # in the department's zone
    actor: str
    description: str
    approved_by: str = ""  # whoever decided, also on declined leave

    @property
    def decision_text(self) -> str:
        verb = "declined" if self.description.startswith("Declined") else "approved"
        return self.approved_by and f"{verb} by {self.approved_by}"


def render_workload_page(
    department: Department,
    workload: Workload,
    history: Sequence[HistoryEntry] = (),
    *,
    downloads: Mapping[str, str] = {},
) -> str:
    """Return the page's HTML, with any history. `downloads` are links, by their label."""
    return render_page(
        "workload.html",
        department=department,
        workload=workload,
        people=_sort_people(workload),
        bar_scales={
            heading: _get_bar_scale(person.counts[heading] for person in workload.people)
            for heading in workload.headings
        },
        rule_tables=[
            (rule, sorted(balances.items(), key=lambda item: get_collation_key(item[0])), scale)
            for rule, balances in workload.rules.items()
            if (scale := _get_bar_scale(balances.values()))
        ],
        handovers=phrases.format_handovers(workload.handovers)[::-1],
        history=_sort_newest_first(history),
        downloads=downloads,
    )


def build_workload_csv(workload: Workload) -> bytes:
    return encode_csv(_build_workload_rows(workload))


def build_history_csv(history: Sequence[HistoryEntry]) -> bytes:
    return encode_csv(_build_history_rows(history))


def build_workload_workbook(workload: Workload, history: Sequence[HistoryEntry]) -> bytes:
    workbook = ExcelWorkbook()
    workbook.add_table("Tallies", _build_workload_rows(workload))
    if workload.handovers:
        workbook.add_table("Hand-overs", _build_handover_rows(workload))
    if history:
        workbook.add_table("Audit trail", _build_history_rows(history))
    return workbook.close()


def _build_workload_rows(workload: Workload) -> list[Sequence[CellValue]]:
    labels = *workload.headings, *(f"Rule: {rule.name}" for rule in workload.rules)
    headings = (f"{label}{suffix}" for label in labels for suffix in ("", " fair share"))
    rows: list[Sequence[CellValue]] = [["Name", "FTE", *headings, "From", "To"]]
    for person in workload.people:  # in the order of the staff table, to be pasted beside it
        balances = [person.counts[heading] for heading in workload.headings]
        balances += [by_name.get(person.name, Balance()) for by_name in workload.rules.values()]
        values = (
            round(value, 2) for balance in balances for value in (balance.count, balance.fair)
        )
        rows.append([person.name, person.fte, *values, workload.first, workload.last])
    return rows


def _build_handover_rows(workload: Workload) -> list[Sequence[CellValue]]:
    rows = ((*part.assignment, phrases.format_part_hours(part)) for part in workload.handovers)
    return [["Date", "Duty", "Name", "Hours"], *rows]


def _build_history_rows(history: Iterable[HistoryEntry]) -> list[Sequence[CellValue]]:
    return [["When", "Who", "What", "Approved by"], *_sort_newest_first(history)]


def _sort_people(workload: Workload) -> list[PersonWorkload]:
    return sorted(workload.people, key=lambda person: get_collation_key(person.name))


def _sort_newest_first(history: Iterable[HistoryEntry]) -> list[HistoryEntry]:
    # By timestamp, since the wall clock repeats an hour each autumn.
    return sorted(history, key=lambda entry: entry.at.timestamp())[::-1]


def _get_bar_scale(balances: Iterable[Balance]) -> float:
    """Return the value of a full-length bar in a chart of `balances`."""
    return max((max(balance.count, balance.fair) for balance in balances), default=0)
