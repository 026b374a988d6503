"""From an export to an approved sick call, in a real browser and without Slack."""

from datetime import timedelta

import pytest

from radshift.config.folder import load_folder
from radshift.daemon.demo.slack.state import WAIT_TIMEOUT_SECONDS
from radshift.daemon.features.onboarding import backtest_runner
from radshift.daemon.features.onboarding.setup_state import SetupStore
from tests.support.browser_setup import (
    MONDAY,
    Installation,
    click,
    iterate_journey_steps,
    iterate_sick_call_steps,
    upload_export,
)
from tests.support.desk import assert_accessible
from tests.support.harness import fetch_url
from tests.support.paths import SHARED_DATA

NAMES = ("Ana Ruiz", "Ben Ode", "Cara Lind", "Dev Shah")
TASKS = ("Neuro", "Body", "<b>Mammo</b>", "Sabbath")


@pytest.fixture
def installation(tmp_path, workers, monkeypatch):
    monkeypatch.setattr(backtest_runner, "BACKTEST_SECONDS", 1)
    installation = Installation(tmp_path / "radiology", workers)
    yield installation
    installation.close()


@pytest.fixture
def page(browser):
    errors = []
    with browser.new_context() as context:
        page = context.new_page()
        page.set_default_timeout(WAIT_TIMEOUT_SECONDS * 1000)
        page.on("pageerror", lambda error: errors.append(str(error)))
        yield page
    assert not errors


def write_export(path, first_week, week_count):
    """Write weekdays on which the people rotate through the tasks. Week 0 starts on `MONDAY`."""
    lines = ["Date,Name,Task"]
    for offset in range(7 * first_week, 7 * (first_week + week_count)):
        day = MONDAY.date() + timedelta(offset)
        if day.weekday() < 5:
            lines += [f"{day},{name},{TASKS[(n + offset) % 4]}" for n, name in enumerate(NAMES)]
    path.write_text("\n".join(lines), encoding="utf-8")
    return path


def test_setup_survives_a_restart_and_later_exports_use_the_same_pages(
    installation, page, tmp_path
):
    link = installation.start_setup()
    assert fetch_url(link.partition("/start")[0])[0] == 401
    page.goto(link)
    click(page, "Start")
    assert fetch_url(link)[0] == 410
    upload_export(page, write_export(tmp_path / "first.csv", -7, 8))
    assert page.locator("td.read-duty a", has_text="<b>Mammo</b>").count()
    click(page, "Sabbath")
    click(page, "Rest or a day off")
    assert_accessible(page)

    installation.start_setup()
    page.reload()
    assert page.locator("td.read-rest", has_text="Sabbath").count()
    click(page, "Continue")
    page.get_by_label("Hours of Neuro").fill("08:00-16:00")
    page.get_by_label("Hours of Body").fill("late")
    click(page, "Continue")
    assert "write a start and an end" in page.inner_text(".notice")
    click(page, "Continue")
    page.get_by_label("Your name").fill("Hana Ito")
    page.get_by_label("Email of Ben Ode").fill("ben at example.org")
    click(page, "Continue")
    assert "ben at example.org" in page.get_by_role("alert").inner_text()
    page.get_by_label("Email of Ben Ode").fill("ben@example.org")
    click(page, "Continue")
    page.get_by_text("Same duties on the same dates").wait_for()
    assert_accessible(page)
    installation.go_live(page)

    department = load_folder(installation.directory).department
    assert set(department.duties_by_name) == set(TASKS[:3])
    assert str(department.duties_by_name["Neuro"].end) == "16:00:00"
    assert department.people_by_name["Ben Ode"].email == "ben@example.org"
    assert not SetupStore(installation.directory).directory.exists()
    assert list(iterate_sick_call_steps(page, installation, "Ana Ruiz", "2027-01-12"))

    click(page, "Import")
    upload_export(page, write_export(tmp_path / "second.csv", 1, 2))
    assert page.locator("td.read-rest", has_text="Sabbath").count()
    click(page, "Continue")
    click(page, "Continue")
    assert "is published as it is" in page.inner_text("main")
    page.get_by_role("button", name="Publish").click()
    page.wait_for_url("**/inbox")
    with installation.daemon.uow_factory.begin_read("radiology") as uow:
        assert not uow.list_unpublished_spans(uow.today + timedelta(7), uow.today + timedelta(18))


def test_an_example_can_be_picked_after_an_unreadable_file(installation, page, tmp_path):
    page.goto(installation.start_setup())
    click(page, "Start")
    (tmp_path / "scan.pdf").write_bytes(b"%PDF-1.7\n\0" * 90_000)  # three chunks
    upload_export(page, tmp_path / "scan.pdf")
    assert "scan.pdf" in page.get_by_role("alert").inner_text()
    click(page, "Upload another file")
    click(page, "weekly")
    assert page.get_by_label("Role of Chloé Tanaka").input_value() == "chief"


def test_a_real_export_reaches_an_approved_sick_call(installation, page):
    export = SHARED_DATA / "group" / "export.csv"
    if not export.exists():
        pytest.skip("../shared/group is absent")
    steps = list(iterate_journey_steps(page, installation, export))
    assert steps[-1] == "Approve"
