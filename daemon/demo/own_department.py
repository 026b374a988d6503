"""A demo on a copy of the user's own department, which simulates one sick call."""

from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from datetime import date
from zoneinfo import ZoneInfo

from radshift.config.errors import InvalidInputError
from radshift.config.folder import DepartmentConfig, load_config
from radshift.config.inference.staff_lists import read_staff_list
from radshift.config.io.words import normalize_key
from radshift.config.tables.requests import serialize_requests
from radshift.daemon.core.cadence import Cadence, Period
from radshift.daemon.core.problem_loader import load_period_problem
from radshift.daemon.demo.story import Demo
from radshift.model.department.calendar import DAY, format_day_range, list_days
from radshift.model.department.staff import Person
from radshift.model.schedule import Schedule
from radshift.templates.html.pages.schedule import render_report_page
from radshift.templates.report import Report

_CONTACT_COLUMNS = normalize_key("Slack ID"), normalize_key("Phone")


@dataclass
class DepartmentDemo(Demo):
    """A department with a published schedule. `monday` is the day on which someone falls ill."""

    def run_scenario(self) -> bytes:
        """Play a sick call up to the chief's decision, and return the published page."""
        self._start_step(self.monday, 6, "Someone wakes up ill.")
        with self.daemon.uow_factory.begin_read(self.daemon.keys[0]) as uow:
            problem = load_period_problem(uow, uow.get_published_period(self.monday))
        schedule = problem.repair.published
        at_work = [
            actor
            for actor in self.workspace.actors.values()
            if schedule.duties_of(actor.name, self.monday)
        ]
        absentee = max(
            at_work,
            key=lambda actor: (actor is not self.chief, len(schedule.roster_lines[actor.name])),
        )
        self._report_sick(absentee)
        self._wait_until_idle()
        for message in self.chief.unread:
            self._print_message(f"to {self.chief.name}, a chief", message)
        return render_report_page(
            Report.from_schedule(replace(problem, published=None), schedule)
        ).encode()


def select_demo_period(config: DepartmentConfig, today: date) -> Period:
    """Return the next planning period or, if the tables end before it, their last period."""
    department = config.department
    cadence = Cadence(config.settings.planning, department.calendar, ZoneInfo(department.timezone))
    next_period = cadence.get_period(cadence.get_period(today).end + DAY)
    dated = {day for _, day in department.unavailable} | {r.first for r in department.requests}
    if not dated or min(dated) <= next_period.start <= max(dated):
        return next_period
    return cadence.get_period(max(dated))


def start_department_demo(
    config: DepartmentConfig, schedule: Schedule, today: date, port: int
) -> AbstractContextManager[DepartmentDemo]:
    """Start a fake Slack, and a daemon on a temporary copy with `schedule` published."""
    day = _find_busiest_day(schedule, today)
    return DepartmentDemo.start(
        load_config(_build_demo_files(config)), schedule, day, (day, 6), port
    )


def _find_busiest_day(schedule: Schedule, today: date) -> date:
    """Return the busiest of three days from today, or else from the start of the last week."""
    first = max(schedule.start, min(today, schedule.end - 6 * DAY))
    days = list_days(first, min(first + 2 * DAY, schedule.end))
    worked = [assignment.day for assignment in schedule.assignments]
    if not worked:
        raise InvalidInputError.from_issue(
            "demo",
            f"nobody works {format_day_range(schedule.start, schedule.end)}: give a --schedule",
        )
    return max(days if set(days) & set(worked) else sorted(set(worked)), key=worked.count)


def _build_demo_files(config: DepartmentConfig) -> dict[str, bytes]:
    """Return the files of `config` with fake emails, no real contacts, and a chief."""
    source, people = config.sources["staff"], config.department.people
    staff = read_staff_list(source, config.files[source], config.file_settings)
    chief = next((person for person in people if person.role == "chief"), None) or _select_chief(
        people
    )
    cells = {
        name: {
            header: text
            for header, text in row.items()
            if normalize_key(header) not in _CONTACT_COLUMNS
        }
        | {"Email": f"person{number}@example.org"}
        | ({"Role": "chief"} if name == chief.name else {})
        for number, (name, row) in enumerate(staff.cells.items(), 1)
    }
    files = {name: data for name, data in config.files.items() if name != source}
    files |= {"requests.csv": serialize_requests(staff.requests)} if staff.requests else {}
    return (
        files
        | dict(staff.other_tables)
        | {"staff.csv": replace(staff, cells=cells).serialize_merged({})}
    )


def _select_chief(people: tuple[Person, ...]) -> Person:
    """Return someone to play the chief: of those who stay, the one with the most skills."""
    return max(
        people, key=lambda person: (person.end is None, person.start is None, len(person.skills))
    )
