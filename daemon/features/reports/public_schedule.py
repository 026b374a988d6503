"""The schedule page behind the channel's link, which people outside the staff may hold."""

from dataclasses import replace

from radshift.daemon.core.problem_loader import load_isolated_problem
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.reports.documents import format_edition
from radshift.model.problem import Problem
from radshift.storage.tables import VersionRow
from radshift.templates.cells import ScheduleGrid
from radshift.templates.html.pages.schedule import PageNavigation, render_schedule_page


def render_public_page(uow: UnitOfWork, version: VersionRow, navigation: PageNavigation) -> str:
    """Return the HTML of `version`, with who works and what is uncovered.

    The page is rendered from a problem without absences, leave, declined moves or changes, so no
    template can show them.
    """
    problem = load_isolated_problem(uow, version.start, version.end, version.id)
    schedule = ScheduleGrid(problem, uow.load_version(version.id).schedule, ()).schedule
    schedule = schedule.edited(remove=problem.availability.filter_unworkable(schedule.assignments))
    department = replace(problem.department, requests=(), unavailable=frozenset())
    public_problem = Problem(
        department,
        problem.start,
        problem.end,
        published=schedule,
        today=problem.today,
        now=problem.now,
        period_starts=problem.period_starts,
    )
    edition = f"{format_edition(uow, version)}. For absences, use your own link: /rota links"
    return render_schedule_page(
        public_problem, schedule, edition=edition, today=uow.today, navigation=navigation
    )
