"""Drives the set-up of a new department, and its first sick call, in a browser."""

from contextlib import ExitStack
from datetime import UTC, datetime, timedelta

from radshift.config.inference.reading import read_export
from radshift.daemon.app import Daemon
from radshift.daemon.features.onboarding.setup_state import SetupStore
from radshift.daemon.wiring.setup_server import SetupServer
from tests.support.harness import wait_until

MONDAY = datetime(2027, 1, 11, 6, tzinfo=UTC)


class Installation:
    """Does what `radshift serve` does on a new directory, at a fixed time `now`."""

    def __init__(self, directory, workers):
        self.directory, self.database = directory, directory / "radshift.db"
        self.now, self.daemon, self.port = MONDAY, None, 0
        self._workers, self._cleanup = workers, ExitStack()

    def start_setup(self):
        """Start or restart the set-up's server, and return its link."""
        self.close()
        store = SetupStore(self.directory)
        assert store.needs_setup(self.database)
        self._server = SetupServer(store, self.database, clock=lambda: self.now, port=self.port)
        self.port = self._cleanup.enter_context(self._server).port
        return self._server.link

    def go_live(self, page):
        page.get_by_role("button", name="Go live").click()
        wait_until(self._server.finished.is_set, "the department to be published")
        self.close()
        options = {"clock": lambda: self.now, "port": self.port, "workers": self._workers}
        daemon = Daemon([self.directory], self.database, None, **options)
        self.daemon = self._cleanup.enter_context(daemon)
        page.wait_for_url("**/desk")

    def close(self):
        self._cleanup.close()


def click(page, name):
    page.get_by_role("button", name=name, exact=True).or_(
        page.get_by_role("link", name=name, exact=True)
    ).first.click()


def upload_export(page, path):
    page.get_by_label("Export:").set_input_files(path)
    page.wait_for_url("**/sheet")


def iterate_sick_call_steps(page, installation, name, day):
    """Report that `name` is out on `day`, and approve the repair. Yield after each page load."""
    click(page, "I am out")
    yield "I am out"
    page.get_by_label("First day").fill(str(day))
    page.get_by_label("Who").select_option(label=name)
    click(page, "Report")
    assert f"Recorded: {name} is out" in page.inner_text("main")
    yield "Report"
    wait_until(lambda: installation.daemon.is_idle, "the repair")
    click(page, "Open the inbox")
    yield "Open the inbox"
    page.get_by_role("button", name="Approve").first.click()
    assert "Approved and published" in page.inner_text("main")
    yield "Approve"


def iterate_journey_steps(page, installation, export):
    """Go from the file `export` to an approved sick call. Yield the name of each click."""
    history = read_export(export.name, export.read_bytes()).history
    day = history.last - timedelta(21 + history.last.weekday() - 1)  # a Tuesday
    installation.now = datetime.combine(day - timedelta(1), MONDAY.timetz())
    page.goto(installation.start_setup())
    yield "Open the link"
    click(page, "Start")
    yield "Start"
    upload_export(page, export)
    yield "Choose the file"
    click(page, "Continue")
    yield "Confirm the sheet"
    click(page, "Continue")
    yield "Confirm the tasks"
    page.get_by_label("Your name").fill("Hana Ito")
    click(page, "Continue")
    yield "Confirm the people"
    installation.go_live(page)
    yield "Go live"
    assignees = {a.name for a in history.assignments if a.day == day} - history.outside_help
    yield from iterate_sick_call_steps(page, installation, min(assignees), day)
