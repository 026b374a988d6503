"""Add this release's fixture: department directories, and a database after a morning's use.

python -m tests.releases.freeze
"""

import shutil
import sqlite3
from contextlib import closing
from datetime import date
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory

from radshift.config.examples import read_example_files
from radshift.config.writing.files import create_directory
from tests.support.desk import GridClient, sign_in
from tests.support.harness import WARD, WARD_WEEK, DaemonHarness, wait_until

SETTINGS = """
[[rule]]
name = "Days a week"
kind = "count"
unit = "days"
per = "week"
max = 5

[[rule]]
name = "Short runs of Body"
kind = "run"
duties = ["Body"]
max = 5
penalty = 100

[calendar]
holidays = "US"

[stability]
short_notice_days = 1

[planning]
every = "week"
day = "fri"
at = "12:00"

[slack]
channel = "#radiology"

[approval]
chase_minutes = 60

[web]
url = "https://rota.example.org"
"""
TABLES = {
    "requests.csv": "Name,From,To,Kind,Duty,Weight\n"
    "Ben Ode,2027-01-20,2027-01-21,leave,,\nEli Fox,2027-01-19,2027-01-19,want,Body,2\n",
    "availability.csv": "Name,2027-01-14,2027-01-15\nDev Rao,0,1\n",
}


def simulate_morning(harness):
    """Use the daemon, and stop it with unfinished work of every kind for the next release."""
    ana, ben, chief = harness.get_user("Ana"), harness.get_user("Ben"), harness.get_user("chief")
    ana.send_command("/sick")
    chief.click_button("Approve")
    harness.channel.expect_message("Ana Ruiz is out")
    ana.send_command("/sick tue")
    chief.click_button("Approve", chief.expect_message("Ana Ruiz is out Tue", "Approve"))
    chief.click_button("I can't", chief.expect_message("Your schedule has changed", "Tue Jan 12"))
    chief.click_button("Approve", chief.expect_message("Hana Ito can't take", "Approve"))
    harness.channel.expect_message("Version 4")
    GridClient(sign_in(harness, "Hana")).reassign("2027-01-14", "Neuro", "Ana Ruiz", "Eli Fox")
    ana.send_command("/sick maybe friday")  # she leaves the form open
    ana.send_command("/rota links")
    ben.send_command("/rota leave")
    ben.submit_form({"First day": date(2027, 1, 26), "Half day": "The morning, until 12:00"})
    ben.send_command("/rota swap")
    ben.submit_form({"My duty": "Jan 15"})
    ben.select_option("Eli Fox")
    harness.wait_until_idle()
    for relay in harness.daemon.relays:
        relay.stop()
    harness.get_user("Cara").send_command("/sick wed")
    wait_until(harness.daemon.outbox.list_pending)
    harness.stop()


def main():
    target = Path(__file__).with_name(version("radshift"))
    if target.exists():
        raise SystemExit(f"{target} exists, and a release's fixture is never changed.")
    with TemporaryDirectory() as root:
        options = {"now": "2027-01-11 06:00", "published": WARD_WEEK, "files": TABLES}
        with closing(DaemonHarness(Path(root), None, [WARD], toml=SETTINGS, **options)) as harness:
            harness.start()
            simulate_morning(harness)
        shutil.copytree(harness.directory, target / WARD.name)
        with closing(sqlite3.connect(harness.database)) as database:
            database.execute("UPDATE departments SET directory = '/var/lib/radshift/ward'")
            dump = "\n".join(database.iterdump())
        (target / "radshift.sql").write_text(dump + "\n", encoding="utf-8")
    # It has the rules by the clock, backup call and blocks, which the ward lacks.
    create_directory(target / "residency", read_example_files("residency"))
    print(f"Wrote {target}")


if __name__ == "__main__":
    main()
