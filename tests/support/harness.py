"""The end-to-end harness: the real daemon, a local Slack workspace and a settable clock."""

import logging
import shutil
import time
from contextlib import ExitStack
from datetime import UTC, datetime, timedelta
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.error import HTTPError
from urllib.request import urlopen
from zoneinfo import ZoneInfo

from radshift.config.examples import read_example_files
from radshift.config.folder import load_folder
from radshift.config.schedules import read_schedule
from radshift.daemon.demo.slack.actor import MessageReader
from radshift.daemon.demo.slack.state import WAIT_TIMEOUT_SECONDS
from radshift.daemon.demo.slack.workspace import Workspace
from radshift.storage.database import Database

WARD = Path(__file__).with_name("ward")
# Every day of the week of 2027-01-11: Ana on Neuro, Ben on Body, Cara on Mammo.
WARD_WEEK = Path(__file__).with_name("ward-week.csv")
# Generous, so that a busy machine fails no test. The benchmarks enforce Slack's three seconds.
SLACK_TIMEOUT_SECONDS = 30


def wait_until(condition, description="a condition"):
    """Poll `condition` and return its first truthy result. Fail on timeout."""
    deadline = time.monotonic() + WAIT_TIMEOUT_SECONDS
    while not (result := condition()):
        assert time.monotonic() < deadline, f"timed out waiting for {description}"
        time.sleep(0.02)
    return result


def fetch_url(url):
    """Return the status code and body of a GET request to `url`."""
    try:
        with urlopen(url, timeout=WAIT_TIMEOUT_SECONDS) as response:
            return response.status, response.read()
    except HTTPError as error:
        with error:
            return error.code, error.read()


def copy_department(source, parent, toml="", files=None):
    """Copy `source`, a path or an example's name, into `parent` and return the copy.

    `files` replace or add files, and `toml` is appended to department.toml.
    """
    directory = parent / Path(source).name
    if isinstance(source, Path):
        shutil.copytree(source, directory)
    else:
        directory.mkdir()
        files = read_example_files(source) | (files or {})
    for name, content in (files or {}).items():
        (directory / name).write_bytes(content.encode() if isinstance(content, str) else content)
    with (directory / "department.toml").open("a", encoding="utf-8") as settings:
        settings.write(f"\n{toml}\n")
    return directory


class ErrorLogHandler(logging.Handler):
    def __init__(self):
        super().__init__(logging.ERROR)
        self.lines = []

    def emit(self, record):
        self.lines.append(self.format(record))


@cache
def build_empty_database():
    """Return the bytes of a migrated database. Migrating is a large part of a short test."""
    with TemporaryDirectory() as directory:
        path = Path(directory, "radshift.db")
        Database(path).close()
        return path.read_bytes()


class DaemonHarness:
    """Runs the daemon against a local Slack workspace.

    Closing it fails the test on a logged error, an exceeded Slack limit or a missed
    acknowledgement, unless `expect_error` declared it.
    """

    def __init__(self, root, workers, sources, *, now, published, toml, files):
        self.directories = [copy_department(source, root, toml, files) for source in sources]
        self.directory = self.directories[0]
        self.database = root / "radshift.db"
        self.configs = [load_folder(directory) for directory in self.directories]
        self.zone = ZoneInfo(self.configs[0].department.timezone)
        self.now = self._parse_instant(now)
        self.daemon = None
        self.channel_urls = {}
        self._workers = workers
        self._initial_schedule_path = published
        self._error_log, self._expected_errors = ErrorLogHandler(), []
        self._cleanup = ExitStack()
        logging.getLogger().addHandler(self._error_log)
        self._cleanup.callback(logging.getLogger().removeHandler, self._error_log)
        self.slack = self._cleanup.enter_context(
            Workspace(ack_timeout_seconds=SLACK_TIMEOUT_SECONDS)
        )
        self._cleanup.callback(self.stop)
        self.credentials = self.slack.credentials
        self.channels = [self._populate_workspace(config) for config in self.configs]
        self.channel = self.channels[0]

    def _populate_workspace(self, config):
        self.slack.add_staff(config.department.people)
        channel = self.slack.add_channel(config.settings.slack.channel)
        return MessageReader(self.slack.state, lambda: channel.messages)

    def _parse_instant(self, text):
        instant = datetime.fromisoformat(text)
        return instant.replace(tzinfo=instant.tzinfo or self.zone).astimezone(UTC)

    def get_user(self, name):
        """Return the actor whose name uniquely contains `name`.

        "chief" and "deputy" return the first actor with that role.
        """
        actors = list(self.slack.actors.values())
        matches = [actor for actor in actors if actor.user.title == name.lower()][:1]
        matches = matches or [
            actor for actor in actors if name in (actor.name, *actor.name.split())
        ]
        (actor,) = matches or [actor for actor in actors if name in actor.name]
        return actor

    def add_unknown_user(self):
        """Add a Slack user who is not on the staff, and return the actor."""
        return self.slack.add_user("Sam Stranger", f"sam{len(self.slack.actors)}@example.org")

    def start(self, *, wait=True, can_remove_slack=False):
        from radshift.daemon.app import Daemon
        from radshift.daemon.features.planning.imports import import_schedule

        if not self.database.exists():
            self.database.touch(mode=0o600)
            self.database.write_bytes(build_empty_database())
        self.daemon = Daemon(
            self.directories,
            self.database,
            self.credentials,
            clock=lambda: self.now,
            workers=self._workers,
            channel_urls=self.channel_urls,
            can_remove_slack=can_remove_slack,
        )
        if self._initial_schedule_path:
            for key, config in zip(self.daemon.keys, self.configs, strict=True):
                with self.daemon.uow_factory.begin_write(key) as uow:
                    import_schedule(
                        uow,
                        read_schedule(self._initial_schedule_path, config),
                        should_announce=False,
                    )
            self._initial_schedule_path = None
        self.daemon.start()
        if self.credentials and not self.credentials.app_token:
            self.slack.request_url = f"{self.daemon.url}/slack/events"
        if wait and self.credentials:
            wait_until(lambda: self.daemon.slack.health_error is None, "the Slack connection")
            self.slack.wait_for_app()
        if wait:
            self.tick()

    def stop(self):
        if self.daemon:
            self.daemon.stop()
            self.daemon = None
            wait_until(
                lambda: not self.slack.sockets.live_connections, "the Slack connection to close"
            )

    def restart(self):
        self.stop()
        self.start()

    def wait_until_idle(self):
        wait_until(lambda: self.daemon.is_idle, "the jobs and the outbox to be done")

    def tick(self):
        """Run the daemon's timers once, and wait until it is idle."""
        if self.daemon:
            self.daemon.run_timers_now()
            self.wait_until_idle()

    def advance_clock(self, **duration):
        self.now += timedelta(**duration)
        self.tick()

    def set_clock(self, instant):
        self.now = self._parse_instant(instant)
        self.tick()

    def assert_no_messages(self, *readers):
        """Wait until idle, then assert that none of `readers` has unread messages."""
        self.wait_until_idle()
        unread = [message for reader in readers for message in reader.unread]
        assert not unread, f"unexpected messages: {unread}"

    def get(self, url):
        return fetch_url(self.daemon.url + url if url.startswith("/") else url)

    def expect_error(self, fragment):
        """Allow logged errors that contain `fragment`."""
        self._expected_errors.append(fragment)

    def take_screenshot(self, browser, actor, path, *, width=390, height=1200, view=""):
        """Save the view of `actor` to `path`. `view` is "home", "channel", or "" for the DM."""
        if view == "channel":
            view = self.slack.add_channel(self.configs[0].settings.slack.channel).id
        with browser.new_context(viewport={"width": width, "height": height}) as context:
            page = context.new_page()
            page.goto(f"{self.slack.url}/?as={actor.id}&in={view}")
            page.wait_for_selector("#room > *")
            page.screenshot(path=path)

    def close(self):
        self._cleanup.close()
        problems = [*self._error_log.lines, *self.slack.state.protocol_violations]
        unexpected = [
            line
            for line in problems
            if not any(fragment in line for fragment in self._expected_errors)
        ]
        assert not unexpected, "\n\n".join(unexpected)
