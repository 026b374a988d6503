"""The schedule page. It may be shared with everyone, so it never contains revenue."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import date
from functools import cache
from typing import NamedTuple

from radshift.model.problem import Problem
from radshift.model.rules.built_in.stability import find_changes
from radshift.model.schedule import Change, Schedule
from radshift.templates.cells import ScheduleGrid, get_collation_key
from radshift.templates.formatting.sentences import format_unplanned
from radshift.templates.formatting.values import format_time_range
from radshift.templates.html.pages.explanation import build_quality_summary
from radshift.templates.html.pages.render import render_page
from radshift.templates.html.pages.scanners import ScannerTimelines
from radshift.templates.html.pages.weeks import split_into_weeks
from radshift.templates.report import Report, find_double_ups_on_day


class AbsenceLine(NamedTuple):
    """One person's consecutive days out, as the page lists them."""

    first: date
    last: date
    name: str
    hours: str


class PageNavigation(NamedTuple):
    """The day on which a served page opens, and the first and last days of adjacent periods."""

    opened_day: date | None = None
    previous_period: tuple[date, date] | None = None
    next_period: tuple[date, date] | None = None


def render_schedule_page(
    problem: Problem,
    schedule: Schedule,
    *,
    edition: str = "",
    today: date | None = None,
    changes: Sequence[Change] | None = None,
    report: Report | None = None,
    navigation: PageNavigation | None = None,
) -> str:
    """Return a schedule as one self-contained HTML page.

    `changes` are highlighted, by default those from the published schedule.
    """
    changes = find_changes(problem, schedule) if changes is None else changes
    grid, department = ScheduleGrid(problem, schedule, changes), problem.department
    today, navigation = today or problem.today, navigation or PageNavigation()
    now = today or schedule.start
    if not report and (unplanned := problem.coverage.list_unplanned_duties(now, schedule.end)):
        edition = f"{edition} {format_unplanned(unplanned)}".strip()
    listed_gaps = (
        (*report.gaps, *report.unfilled_gaps) if report and report.is_change else grid.gaps
    )
    gaps = sorted(listed_gaps, key=lambda gap: (gap.day < now, gap.day))
    upcoming_gaps = [gap for gap in gaps if gap.day >= now]
    staffed_days = {day for _, day in grid.by_duty}
    gap_counts: Counter[date] = Counter()
    for gap in gaps:
        gap_counts[gap.day] += gap.position_count
    return render_page(
        "schedule.html",
        department=department,
        schedule=grid.schedule,
        grid=grid,
        edition=edition,
        weeks=split_into_weeks(
            schedule.days, staffed_days, department.calendar, today, navigation.opened_day
        ),
        navigation=navigation,
        gaps=gaps,
        gap_counts_by_day=gap_counts,
        double_ups=report.double_ups
        if report
        else find_double_ups_on_day(problem, grid.schedule, upcoming_gaps),
        report=report,
        absences=sorted(_build_absence_lines(grid), key=lambda line: (line.last < now, line)),
        changes=sorted(grid.changes, key=lambda change: (change.day < now, change)),
        change_counts_by_day=Counter(change.day for change in grid.changes),
        change_counts_by_name=Counter(change.name for change in grid.changes),
        initials=_group_by_initial(grid.names),
        hours={
            duty.name: format_time_range(duty.start, duty.end)
            for duty in department.duties
            if duty.start and duty.end
        },
        quality=build_quality_summary(report) if report else None,
        scanners=ScannerTimelines(grid, problem.published or schedule) if department.mri else None,
        cache=cache,
    )


def render_report_page(
    report: Report,
    *,
    edition: str = "",
    today: date | None = None,
    changes: Sequence[Change] | None = None,
) -> str:
    """Return the schedule page with its violations. Pre-existing ones are collapsed."""
    highlighted = report.score.changes if changes is None else changes
    return render_schedule_page(
        report.problem,
        report.schedule,
        edition=edition,
        today=today,
        changes=highlighted,
        report=report,
    )


def _build_absence_lines(grid: ScheduleGrid) -> list[AbsenceLine]:
    """Join each person's consecutive days out into one line."""
    absence_lines: list[AbsenceLine] = []
    for (name, day), hours in sorted(grid.absence_hours.items()):
        if absence_lines and (
            absence_lines[-1].name,
            absence_lines[-1].hours,
            (day - absence_lines[-1].last).days,
        ) == (name, hours, 1):
            absence_lines[-1] = absence_lines[-1]._replace(last=day)
        else:
            absence_lines.append(AbsenceLine(day, day, name, hours))
    return absence_lines


def _group_by_initial(names: list[str]) -> dict[str, list[str]]:
    initials = defaultdict(list)
    for name in names:
        letter = get_collation_key(name)[:1].upper()
        initials[letter if letter.isalpha() else "#"].append(name)
    return initials
