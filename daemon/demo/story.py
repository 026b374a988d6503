"""Runs one week's scenario with the real daemon and Bolt app against a fake Slack."""

import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Self
from zoneinfo import ZoneInfo

from rich.console import Console
from rich.panel import Panel
from rich.text import Text

from radshift.config.examples import read_example_files
from radshift.config.folder import DepartmentConfig, load_config
from radshift.config.writing.files import create_directory
from radshift.daemon.app import Daemon
from radshift.daemon.demo.night_team import (
    BACKUP_ASSIGNEE,
    NIGHT_ASSIGNEE,
    add_night_team,
    build_night_assignments,
)
from radshift.daemon.demo.slack.actor import Actor, MessageReader
from radshift.daemon.demo.slack.state import PostedMessage
from radshift.daemon.demo.slack.workspace import Workspace
from radshift.daemon.features.access.sessions import create_sign_in_link
from radshift.daemon.features.planning.imports import import_schedule
from radshift.model.department.calendar import DAY, format_day
from radshift.model.schedule import Schedule

EXAMPLE_NAME = "weekly"
MAX_CONSOLE_WIDTH = 88
ACK_TIMEOUT_SECONDS = 60  # generous, since the machine may be busy compiling


class DemoClock:
    """A settable clock that keeps running, so the demo is the same on any date."""

    def __init__(self, zone: ZoneInfo) -> None:
        self._zone = zone

    def set_time(self, day: date, hour: int, minute: int = 0) -> None:
        moment = datetime(day.year, day.month, day.day, hour, minute, tzinfo=self._zone)
        self._origin = moment - timedelta(seconds=time.monotonic())

    def __call__(self) -> datetime:
        return self._origin + timedelta(seconds=time.monotonic())


@dataclass
class Demo:
    """The scenario: a week is planned and approved, and people call in sick by night and by day."""

    config: DepartmentConfig
    workspace: Workspace
    daemon: Daemon
    clock: DemoClock
    monday: date
    console: Console

    @classmethod
    @contextmanager
    def start(
        cls,
        config: DepartmentConfig,
        published: Schedule,
        monday: date,
        start_time: tuple[date, int],
        port: int,
    ) -> Iterator[Self]:
        """Start a fake Slack, and a daemon on a copy of `config`, at `start_time` (day, hour)."""
        clock = DemoClock(ZoneInfo(config.department.timezone))
        clock.set_time(*start_time)
        workspace = Workspace(port=port, ack_timeout_seconds=ACK_TIMEOUT_SECONDS)
        with TemporaryDirectory(prefix="radshift-") as temporary_directory, workspace as slack:
            slack.add_staff(config.department.people)
            slack.add_channel(config.settings.slack.channel)
            directory = Path(temporary_directory, "practice")
            create_directory(directory, config.files)
            daemon = Daemon(
                [directory],
                Path(temporary_directory, "radshift.db"),
                slack.credentials,
                clock=clock,
            )
            with daemon.uow_factory.begin_write(daemon.keys[0]) as uow:
                import_schedule(uow, published, should_announce=False, is_complete=True)
            with daemon:
                slack.wait_for_app()
                console = Console(width=min(MAX_CONSOLE_WIDTH, Console().width), highlight=False)
                yield cls(config, slack, daemon, clock, monday, console)

    @property
    def chief(self) -> Actor:
        return next(
            actor for actor in self.workspace.actors.values() if actor.user.title == "chief"
        )

    def create_desk_link(self) -> str:
        """Return a link that signs the chief in to the desk."""
        with self.daemon.uow_factory.begin_write(self.daemon.keys[0]) as uow:
            return create_sign_in_link(uow, uow.people.get_by_name(self.chief.name))

    def run_scenario(self) -> bytes:
        """Run the scenario in the terminal, and return the last page posted to the channel."""
        name = self.config.settings.slack.channel
        slack_channel = self.workspace.add_channel(name)
        channel, chief = (
            MessageReader(self.workspace.state, lambda: slack_channel.messages),
            self.chief,
        )

        self._start_step(self.monday - 3 * DAY, 12, "Next week is planned, unasked.")
        self._approve_proposal(chief.expect_message("Proposed schedule", "Approve"))
        self._print_message(name, channel.expect_message())

        self._run_night_sick_call()
        channel.read_messages()

        self._start_step(self.monday + DAY, 6, "Someone wakes up ill.")
        absentee, started_at = self._select_absentee(self.monday + DAY), time.monotonic()
        self._report_sick(absentee)
        repair = chief.expect_message("Proposed repair", "Approve")
        self._print_narration(
            f"{repair.posted_at - started_at:.2f} s later the chiefs have the smallest repair."
        )
        self._approve_proposal(repair)
        self._print_message(name, diff := channel.expect_message())
        for actor in self.workspace.actors.values():
            for message in actor.unread:
                if "Got it" in message.buttons:
                    self._print_message(f"to {actor.name}", message)
        return diff.files[0].data

    def _run_night_sick_call(self) -> None:
        """Simulate a sick call at 01:00, which the backup covers without a chief's approval."""
        self._start_step(self.monday, 1, "Whoever is on the night falls ill.")
        absentee, backup = self._get_actor(NIGHT_ASSIGNEE), self._get_actor(BACKUP_ASSIGNEE)
        self._report_sick(absentee)
        self._print_narration("This department lets the backup be called without a chief.")
        self._print_message(
            f"to {self.chief.name}, a chief", self.chief.expect_message("Approved automatically")
        )
        self._print_message(
            f"to {backup.name}", call := backup.expect_message("called in from backup")
        )
        self._print_narration(f"{backup.name} presses Got it")
        backup.click_button("Got it", call)
        backup.expect_message("Thank you")
        self._wait_until_idle()

    def _report_sick(self, absentee: Actor) -> None:
        self._print_narration(f"{absentee.name} types /sick")
        absentee.send_command("/sick")
        self._print_message(f"only for {absentee.name}", absentee.messages[-1])

    def _get_actor(self, name: str) -> Actor:
        return next(actor for actor in self.workspace.actors.values() if actor.name == name)

    def _start_step(self, day: date, hour: int, description: str) -> None:
        self.clock.set_time(day, hour)
        self.console.print()
        self.console.rule(f"[bold]{format_day(day)}, {hour:02}:00. {description}", align="left")
        self.daemon.run_timers_now()

    def _approve_proposal(self, proposal: PostedMessage) -> None:
        self._print_message(f"to {self.chief.name}, a chief", proposal)
        self._print_narration(f"{self.chief.name} presses Approve")
        self.chief.click_button("Approve", proposal)
        self._wait_until_idle()

    def _wait_until_idle(self) -> None:
        deadline = time.monotonic() + 30
        while not self.daemon.is_idle and time.monotonic() < deadline:
            time.sleep(0.02)

    def _select_absentee(self, day: date) -> Actor:
        """Return, of those who work most, the person whose duty on `day` the fewest can do."""
        department = self.config.department
        with self.daemon.uow_factory.begin_read(self.daemon.keys[0]) as uow:
            schedule = uow.load_version(uow.get_published_period(day).version_id).schedule
        *_, name = min(
            (
                -len(schedule.roster_lines[name]),
                sum(map(duty.is_qualified, department.people)),
                name,
            )
            for duty in department.duties
            for name in schedule.people_on(duty.name, day)
            if not duty.pinned_only and not department.people_by_name[name].role
        )
        return self._get_actor(name)

    def _print_narration(self, line: str) -> None:
        self.console.print(Text(f"> {line}", "bold cyan"))

    def _print_message(self, location: str, message: PostedMessage) -> None:
        body = Text(message.text)
        if extras := [f"[{label}]" for label in dict.fromkeys(message.buttons)]:
            body.append("\n" + " ".join(extras), "green")
        for file in message.files:
            body.append(f"\nAttached: {file.name}", "dim")
        self.console.print(Panel(body, title=Text(f"radshift, {location}"), title_align="left"))


def start_example_demo(port: int) -> AbstractContextManager[Demo]:
    """Start a fake Slack, and a daemon on the weekly example in a temporary directory."""
    config = load_config(add_night_team(read_example_files(EXAMPLE_NAME)))
    first = min(day for _, day in config.department.unavailable)  # the week its tables are for
    monday = first - first.weekday() * DAY
    # Without it, the last hours of the week before the story would be planned too.
    before = Schedule(monday - 7 * DAY, monday - DAY, build_night_assignments(monday - DAY))
    return Demo.start(config, before, monday, (monday - 3 * DAY, 12), port)
