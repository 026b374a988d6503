"""Actions and queries that several end-to-end tests perform on a running daemon."""

import csv
import io
import re
import subprocess
import sys
from datetime import date, timedelta

from icalendar import Calendar

from tests.support.desk import sign_in


def get_pay_totals(harness, first, last, user="chief"):
    """Return {name: {column: value}} from /desk/pay.csv for the inclusive date range."""
    response = sign_in(harness, user).get(f"/desk/pay.csv?from={first}&to={last}")
    assert response.status == 200, response.text
    return {row["Name"]: row for row in parse_csv(response.body)}


def parse_csv(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def get_link(actor, fragment, index=0):
    """Return the link at `index` among those of `/rota links` that contain `fragment`."""
    return [link for link in actor.send_command("/rota links").links if fragment in link][index]


def get_feed_events(harness, url):
    status, body = harness.get(url)
    assert status == 200
    return list(Calendar.from_ical(body).walk("VEVENT"))


def replace_in_file(harness, filename, old, new):
    """Replace `old` by `new` in a department file and wait until the daemon loads it."""
    path = harness.directory / filename
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))
    harness.tick()


def save_form(client, path, fields):
    """Preview and save a set-up form. Return the preview and the final response."""
    preview = client.post(path, fields)
    checksum = re.search(r'name="seal" value="(\w+)"', preview.html)
    return preview, checksum and client.post(path, fields | {"save": "", "seal": checksum[1]})


def write_schedule_csv(path, first, day_count, assignees):
    """Write a schedule in which each duty of `assignees` has one person on every day."""
    days = [date.fromisoformat(first) + timedelta(offset) for offset in range(day_count)]
    with path.open("w", newline="", encoding="utf-8") as file:
        rows = [(day, duty, name) for day in days for duty, name in assignees.items()]
        csv.writer(file).writerows([("Date", "Duty", "Name"), *rows])
    return path


def run_cli(*arguments, timeout=120):
    command = [sys.executable, "-c", "from radshift.daemon.cli import main; main()"]
    return subprocess.run(
        [*command, *map(str, arguments)], capture_output=True, text=True, timeout=timeout
    )


def submit_leave_form(person, first, last=None):
    person.send_command("/rota leave")
    return person.submit_form({"First day": first, "Last day": last})


def submit_edit_form(chief, action, name, duty, day, instead_of=None):
    chief.send_command("/rota edit")
    fields = {"What": action, "Who": name, "Duty": duty, "Day": day, "In place of": instead_of}
    return chief.submit_form(fields)


def plan_next_week(harness):
    hana = harness.get_user("Hana")
    hana.send_command("/rota plan")
    hana.click_button("Approve", hana.expect_message("Proposed schedule", "Approve"))
    harness.channel.expect_message("is published")


def request_swap_choices(person, duty):
    person.send_command("/rota swap")
    assert person.submit_form({"My duty": duty}) == {}
    return person.expect_message(duty)


def offer_swap(harness, name="Ana", duty="Neuro on Tue Jan 12", choice="Eli Fox"):
    """Offer `duty` of `name` to `choice`. Return the requester's and the colleague's messages."""
    requester = harness.get_user(name)
    requester.select_option(choice, request_swap_choices(requester, duty))
    return requester.expect_message("I have asked"), harness.get_user(
        choice.split(":")[0]
    ).expect_message("asks you for a swap")
