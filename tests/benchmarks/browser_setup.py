"""Counts the clicks and waits from each real export to an approved sick call, without Slack.

python -m tests.benchmarks.browser_setup [SCREENSHOT_DIRECTORY]
"""

import shutil
import sys
import time
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

from tests.support.browser import BROWSER_EXECUTABLES, CHROMIUM_FLAGS, DESKTOP_WIDTH, PHONE_WIDTH
from tests.support.browser_setup import Installation, iterate_journey_steps
from tests.support.paths import SHARED_DATA


def measure_journey(page, name, screenshot_directory):
    waits = {}
    with (
        TemporaryDirectory() as root,
        closing(Installation(Path(root) / name, None)) as installation,
    ):
        started_at = time.monotonic()
        for step in iterate_journey_steps(page, installation, SHARED_DATA / name / "export.csv"):
            page.wait_for_load_state()
            waits[step] = time.monotonic() - started_at
            for width in (PHONE_WIDTH, DESKTOP_WIDTH) if screenshot_directory else ():
                page.set_viewport_size({"width": width, "height": 900})
                page.screenshot(path=f"{screenshot_directory}/{name}-{len(waits):02}-{width}.png")
            started_at = time.monotonic()
    print(f"{name}: {len(waits)} clicks, 3 fields, {sum(waits.values()):.1f} s of waiting")
    for step, seconds in waits.items():
        print(f"  {seconds:5.1f} s  {step}")


if __name__ == "__main__":
    executable = next(filter(None, map(shutil.which, BROWSER_EXECUTABLES)))
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=executable, args=CHROMIUM_FLAGS)
        for name in ("group", "large-group"):
            measure_journey(browser.new_page(), name, next(iter(sys.argv[1:]), None))
