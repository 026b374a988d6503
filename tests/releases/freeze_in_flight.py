"""Save unfinished work of every kind, as a fixture for the compatibility tests of later releases.

    python -message tests.releases.freeze_in_flight tests/releases/VERSION-in-flight

The fixture's report-keys.json is the result of `report_keys.collect_report_keys`.
"""

import json
import re
import shutil
import sqlite3
import sys
from contextlib import closing, contextmanager
from datetime import date, time
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.support.config_files import make_january_date
from tests.support.conversations import (
    offer_swap,
    plan_next_week,
    request_swap_choices,
    submit_edit_form,
    submit_leave_form,
)
from tests.support.database import NO_SPARES
from tests.support.harness import WARD, WARD_WEEK, DaemonHarness, wait_until
from tests.support.mri.two_scanners import create_scanner_department

TARGET = Path(sys.argv[-1])
STAFF_WITH_NEW_HIRE = (WARD / "staff.csv").read_bytes() + b"Fay Wong,fay@example.org,,1,,,\n"


@contextmanager
def freeze_harness(name, source=WARD, published=WARD_WEEK, toml=""):
    """Yield a harness, then save its directory, its database and Slack's messages."""
    with TemporaryDirectory() as root:
        options = {"now": "2027-01-11 06:00", "published": published, "toml": toml, "files": {}}
        with closing(DaemonHarness(Path(root), None, [source], **options)) as harness:
            harness.start()
            harness.forms = []
            yield harness
            wait_until(lambda: not harness.daemon.outbox.list_pending())
            harness.stop()
        shutil.copytree(harness.directory, TARGET / name / source.name)
        with closing(sqlite3.connect(harness.database)) as database:
            database.execute(
                f"UPDATE departments SET directory = '/var/lib/radshift/{source.name}'"
            )
            dump = "\n".join(database.iterdump())
    state = harness.slack.state
    slack = {
        "url": state.url,
        "files": {
            file.id: file.data.decode() for file in state.files.values() if file.name == "staff.csv"
        },
        "messages": [
            {
                "channel": message.channel,
                "ts": message.ts,
                "text": message.fallback,
                "blocks": message.blocks,
            }
            for channel in state.channels.values()
            for message in channel.messages
            if message.controls
        ],
        "homes": {user: view.payload for user, view in state.homes.items()},
        "forms": dict(harness.forms),
    }
    (TARGET / name / "radshift.sql").write_text(dump + "\n", encoding="utf-8")
    (TARGET / name / "slack.json").write_text(json.dumps(slack) + "\n", encoding="utf-8")


def stop_queues(harness, *names):
    for runner in harness.daemon._runners:
        if runner.thread.name.split()[0] in names:
            runner.stop()
            runner.thread.join()


def save_open_form(harness, person, command):
    person.send_command(command)
    harness.forms.append((command, person.form.payload))
    person.close_form()


def freeze_proposals():
    with freeze_harness("proposals") as harness:
        ben, eli, hana = map(harness.get_user, ("Ben", "Eli", "Hana"))
        ben.send_command("/sick until tuesday")
        hana.click_button("Approve", hana.expect_message("Proposed repair", "Approve"))
        harness.wait_until_idle()
        ben.click_button("Take the duties back", ben.send_command("/sick back"))
        harness.wait_until_idle()
        hana.send_command("/rota undo")
        submit_edit_form(hana, "Assign", "Omar", "Body", make_january_date(15), "Ben")
        submit_edit_form(hana, "Pin", "Ana", "Mammo", make_january_date(13))
        harness.wait_until_idle()
        eli.click_button("Accept", offer_swap(harness, duty="Neuro on Fri Jan 15")[1])
        week = WARD_WEEK.read_text().replace(
            "2027-01-14,Neuro,Ana Ruiz", "2027-01-14,Neuro,Dev Rao"
        )
        hana.upload_file("week.csv", week.encode())
        hana.send_command("/rota plan")
        harness.wait_until_idle()
    with freeze_harness("repair") as harness:
        harness.get_user("Cara").send_command("/sick")
        harness.wait_until_idle()


def freeze_buttons():
    with freeze_harness("buttons") as harness:
        ana, ben, cara, hana = map(harness.get_user, ("Ana", "Ben", "Cara", "Hana"))
        ben.send_command("/sick tue")
        hana.click_button("Approve", hana.expect_message("Approve"))
        harness.wait_until_idle()
        ana.send_command("/sick mon")
        ana.send_command("/sick wed")
        harness.wait_until_idle()
        hana.click_button("Reject")
        hana.click_button("Offer it", hana.send_command("/rota gaps"), beside="Mon Jan 11 · Neuro")
        submit_leave_form(cara, make_january_date(26))
        offer_swap(harness, duty="Neuro on Fri Jan 15")
        request_swap_choices(ben, "Body on Thu Jan 14")
        hana.upload_file("staff.csv", STAFF_WITH_NEW_HIRE)
        harness.wait_until_idle()
        for command in "/rota pending", "/rota links", "/rota help":
            hana.send_command(command)
        for command in "leave", "wish", "swap", "preferences":
            save_open_form(harness, cara, f"/rota {command}")
        for command in "edit", "plans":
            save_open_form(harness, hana, f"/rota {command}")
        cara.click_button("I am out", cara.open_home())
        harness.forms.append(("absence", cara.form.payload))
        for person in ben, cara, hana:
            person.open_home()
        metrics = re.findall(r"^# TYPE (radshift.*)", harness.get("/metrics")[1].decode(), re.M)
    (TARGET / "metrics.txt").write_text("\n".join(sorted(metrics)) + "\n")


def freeze_jobs():
    with freeze_harness("jobs") as harness:
        ana, ben, cara, hana = map(harness.get_user, ("Ana", "Ben", "Cara", "Hana"))
        hana.upload_file("staff.csv", STAFF_WITH_NEW_HIRE)
        upload = hana.expect_message("would change")
        ana.send_command("/sick")
        card = hana.expect_message("Approve")
        harness.wait_until_idle()
        stop_queues(harness, "repair", "plan", "advice")
        hana.click_button("Why them?", card)
        hana.click_button("Reject", card)
        hana.click_button("Offer it", hana.send_command("/rota gaps"), beside="Mon Jan 11 · Neuro")
        submit_leave_form(ben, make_january_date(14))
        ben.send_command("/rota swap")
        ben.submit_form({"My duty": "Jan 15"})
        hana.upload_file("staff.csv", STAFF_WITH_NEW_HIRE.replace(b"Fay Wong,fay", b"Gus Hale,gus"))
        hana.click_button("Apply", upload)
        cara.send_command("/sick tue")
        submit_edit_form(hana, "Pin", "Ana", "Mammo", make_january_date(13))
        hana.send_command("/rota plan")
    with freeze_harness("no-spares", toml=NO_SPARES) as harness:
        ana, ben, hana = map(harness.get_user, ("Ana", "Ben", "Hana"))
        ben.send_command("/rota wish")
        ben.submit_form({"First day": make_january_date(19)})
        plan_next_week(harness)
        ana.send_command("/sick tue")
        harness.wait_until_idle()
        stop_queues(harness, "advice")
        ben.click_button("Why not?")
        ben.send_command("/sick 2027-01-20")
        hana.expect_message("Ben Ode is out", "Approve")


def freeze_scanners(root):
    directory = create_scanner_department(root)
    with freeze_harness("scanners", directory, root / "schedule.csv") as harness:
        hana = harness.get_user("Hana")
        save_open_form(harness, hana, "/rota down")
        hana.send_command("/rota down")
        hana.submit_form({"Scanner": "A", "First day": date(2027, 1, 12), "From": time(9)})
        harness.wait_until_idle()
    for name in "schedule.csv", "grid.csv":
        shutil.copy(root / name, TARGET / "scanners")


if __name__ == "__main__":
    freeze_proposals()
    freeze_buttons()
    freeze_jobs()
    with TemporaryDirectory() as root:
        freeze_scanners(Path(root))
