"""Fixtures that more than one part of the suite uses."""

import os
import shutil
from contextlib import ExitStack

import pytest

from tests.support.browser import BROWSER_EXECUTABLES, CHROMIUM_FLAGS
from tests.support.harness import WARD, WARD_WEEK, DaemonHarness

# Typer otherwise sets and deletes this variable for each command. Tests run commands beside daemon
# threads, in which urllib fails if the environment changes while it reads it.
os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")


@pytest.fixture(scope="session")
def browser():
    """The system's Chromium, started once."""
    from playwright.sync_api import sync_playwright

    executable = next(filter(None, map(shutil.which, BROWSER_EXECUTABLES)), None)
    if executable is None:
        pytest.skip("pages are tested in a real browser: put chromium on PATH")
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=executable, args=CHROMIUM_FLAGS)
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def workers():
    """Worker processes shared by all daemons, which saves starting them for each test."""
    from radshift.daemon.jobs.workers import WorkerPool

    shared = WorkerPool(idle_timeout_seconds=600)
    yield shared
    shared.close()


@pytest.fixture
def create_harness(tmp_path_factory, workers):
    """Return a factory of running harnesses. By default the ward's week is published."""
    with ExitStack() as cleanup:

        def create(source=WARD, *, now="2027-01-11 06:00", start=True, **options):
            defaults = {"published": WARD_WEEK if source == WARD else None, "toml": "", "files": {}}
            sources = source if isinstance(source, list) else [source]
            root = tmp_path_factory.mktemp("harness")
            harness = DaemonHarness(root, workers, sources, now=now, **defaults | options)
            cleanup.callback(harness.close)
            if start:
                harness.start()
            return harness

        yield create
