"""Call that is planned months ahead, and day duties that are planned around it."""

from datetime import date

from radshift.config.schedules import read_schedule
from radshift.daemon.features.planning.imports import build_import_specs, import_schedule
from tests.support.cli import read_csv_rows, read_report, run_radshift
from tests.support.conversations import (
    get_feed_events,
    get_link,
    submit_edit_form,
    write_schedule_csv,
)
from tests.support.database import list_published_schedules
from tests.support.harness import WARD, copy_department

CALL = """
[[duty]]
name = "Night"
tags = ["call"]
days = ["all"]
start = 20:00:00
end = 06:00:00

[[rule]]
name = "Rest after a night"
kind = "rest_after"
duties = ["Night"]
hours = 12
"""
LAYER = """
[planning]
seconds = 2

[[planning.layer]]
name = "Call"
duties = ["call"]
every = "month"
days_ahead = 14
"""
NIGHT_LIMIT = """
[[rule]]
name = "Few nights"
kind = "count"
duties = ["Night"]
per = "week"
max = 3
"""
FEBRUARY = "Proposed schedule for Call, Mon Feb 1 to Sun Feb 28"


def get_assignments(harness, duty):
    schedules = list_published_schedules(harness)
    return {a for schedule in schedules for a in schedule.assignments if a.duty == duty}


def publish_nights(harness, tmp_path, first, day_count, name="Eli Fox"):
    """Publish a file with only `name` on Night. Return the proposed edits and the summaries."""
    path = write_schedule_csv(tmp_path / "call.csv", first, day_count, {"Night": name})
    with harness.daemon.uow_factory.begin_write(harness.daemon.keys[0]) as uow:
        schedule = read_schedule(path, uow.config)
        result = build_import_specs(uow, schedule, None), import_schedule(uow, schedule)
    harness.tick()
    return result


def start_with_january(create_harness, tmp_path, now="2027-01-14 08:00"):
    """Return a harness with a call layer, in which January's call and one week are published."""
    harness = create_harness(toml=CALL + LAYER, now=now)
    publish_nights(harness, tmp_path, "2027-01-11", 21, "Dev Rao")
    harness.channel.read_messages()
    harness.get_user("Hana").read_messages()
    return harness


def test_a_layer_is_proposed_when_due_and_the_friday_plan_keeps_it(create_harness, tmp_path):
    harness = start_with_january(create_harness, tmp_path)
    hana = harness.get_user("Hana")
    harness.set_clock("2027-01-14 12:00")
    harness.channel.expect_message("I plan Call for Mon Feb 1 to Sun Feb 28 on Fri Jan 15")
    harness.set_clock("2027-01-15 12:00")
    week = hana.expect_message("Proposed schedule, Mon Jan 18 to Sun Jan 24", "Everything is")
    call = hana.expect_message(FEBRUARY, "Not planned yet: Neuro, Body and Mammo")
    assert harness.get(call.links[0])[0] == 200
    hana.click_button("Approve", call)
    harness.channel.expect_message("The Call schedule for Mon Feb 1 to Sun Feb 28 is published")
    hana.click_button("Approve", week)
    harness.channel.expect_message("The schedule for Mon Jan 18 to Sun Jan 24 is published")

    schedules = list_published_schedules(harness)
    assert [len(schedule.days) for schedule in schedules] == [5, 2] + [7] * 6
    assert [len(schedule.assignments) for schedule in schedules] == [20, 2, 22, 7, 7, 7, 7, 7]
    nights = get_assignments(harness, "Night")
    assert {a.name for a in nights if a.day.month == 1} == {"Dev Rao"}
    assert "nothing to undo" in hana.send_command("/rota undo").text

    harness.set_clock("2027-01-29 12:00")
    hana.click_button("Approve", hana.expect_message("Proposed schedule, Mon Feb 1 to Sun Feb 7"))
    harness.channel.expect_message("Mon Feb 1 to Sun Feb 7 is published")
    assert get_assignments(harness, "Night") == nights


def test_a_replan_keeps_the_layer(create_harness, tmp_path):
    harness = start_with_january(create_harness, tmp_path, now="2027-01-12 07:00")
    hana, nights = harness.get_user("Hana"), get_assignments(harness, "Night")
    hana.send_command("/rota plans")
    assert hana.submit_form({"Period": "Mon Jan 11 to Fri Jan 15, again"}) == {}
    hana.click_button("Approve", hana.expect_message("Proposed schedule, Mon Jan 11", "Approve"))
    harness.wait_until_idle()
    assert get_assignments(harness, "Night") == nights


def test_a_chief_plans_a_layer_early(create_harness, tmp_path):
    harness = start_with_january(create_harness, tmp_path)
    hana = harness.get_user("Hana")
    hana.send_command("/rota plans")
    assert hana.submit_form({"Or a layer instead": "Call, Mon Feb 1 to Sun Feb 28"}) == {}
    hana.expect_message(FEBRUARY)


def test_a_file_of_call_is_real_everywhere_and_the_rest_is_unplanned(create_harness, tmp_path):
    harness = create_harness(toml=CALL, published=None, now="2027-01-15 08:00")
    hana, eli = harness.get_user("Hana"), harness.get_user("Eli")
    publish_nights(harness, tmp_path, "2027-01-18", 24)

    day = hana.send_command("/rota jan 19").text
    assert "Night: Eli Fox" in day and "Not planned yet: Neuro" in day and "UNCOVERED" not in day
    assert "Mon Jan 18: Night (other duties are not planned yet)" in eli.send_command("/rota").text
    assert "Mon Jan 18: not planned yet" in hana.send_command("/rota").text
    assert len(get_feed_events(harness, get_link(eli, ".ics"))) == 24

    eli.send_command("/sick jan 26")
    hana.click_button("Approve", hana.expect_message("Eli Fox is out", "Everything is covered"))
    harness.wait_until_idle()
    nights = get_assignments(harness, "Night")
    assert len(nights) == 24 and sum(a.name != "Eli Fox" for a in nights) == 2
    assert not get_assignments(harness, "Neuro")

    # The file ends on a Wednesday, so this plan spans a published and an unpublished part.
    harness.set_clock("2027-02-05 12:00")
    hana.click_button("Approve", hana.expect_message("Proposed schedule, Mon Feb 8 to Sun Feb 14"))
    harness.wait_until_idle()
    *_, first, second = list_published_schedules(harness)
    assert (first.end, second.end) == (date(2027, 2, 10), date(2027, 2, 14))
    assert (len(first.assignments), len(second.assignments)) == (12, 10)
    assert not first.unplanned and nights <= get_assignments(harness, "Night")


def test_a_file_of_call_replaces_an_open_plan_with_one_of_the_rest(create_harness, tmp_path):
    harness = create_harness(toml=CALL, published=None, now="2027-01-15 12:00")
    hana = harness.get_user("Hana")
    hana.expect_message("Proposed schedule, Mon Jan 18 to Sun Jan 24")
    publish_nights(harness, tmp_path, "2027-01-18", 14, "Ana Ruiz")
    hana.click_button("Approve", hana.expect_message("Proposed schedule, Mon Jan 18", "Approve"))
    harness.wait_until_idle()
    assert {a.name for a in get_assignments(harness, "Night") if a.day.day > 17} == {"Ana Ruiz"}
    assert len(get_assignments(harness, "Mammo")) == 5

    # The same file again does not propose to remove the day duties.
    assert publish_nights(harness, tmp_path, "2027-01-18", 14, "Ana Ruiz") == ([], [])


def test_a_violation_and_an_absence_in_the_layer_do_not_block_the_plan(create_harness, tmp_path):
    harness = create_harness(toml=CALL + NIGHT_LIMIT, published=None, now="2027-01-15 08:00")
    hana = harness.get_user("Hana")
    publish_nights(harness, tmp_path, "2027-01-18", 7)
    harness.get_user("Eli").send_command("/sick jan 20")
    hana.expect_message("Eli Fox is out")
    submit_edit_form(hana, "Pin, and re-solve around it", "Ben Ode", "Neuro", "2027-01-19")
    harness.set_clock("2027-01-15 12:00")
    card = hana.expect_message("Proposed schedule, Mon Jan 18 to Sun Jan 24", "Few nights")
    hana.click_button("Approve anyway", card)
    hana.click_button("Approve", hana.expect_message("Eli Fox is out", "Approve"))
    harness.wait_until_idle()
    assert (date(2027, 1, 19), "Neuro", "Ben Ode") in get_assignments(harness, "Neuro")
    assert len(get_assignments(harness, "Night")) == 7


def test_plan_of_some_duties_counts_only_their_positions(tmp_path):
    directory, out = copy_department(WARD, tmp_path, CALL), tmp_path / "out"
    days = "--from", "2027-01-11", "--to", "2027-01-17", "--out", out, "--seconds", 2
    assert run_radshift("plan", directory, *days, "--duties", "CALL", "--duties", "Body")[0] == 0
    duties = [row["Duty"] for row in read_csv_rows(out / "schedule.csv")]
    assert sorted(duties) == ["Body"] * 5 + ["Night"] * 7
    assert read_report(out)["uncovered"] == 0

    status, *output = run_radshift("plan", directory, *days, "--duties", "Nigt")
    assert status == 2 and '"Nigt" is no duty or tag' in "".join(output)


def test_publish_names_the_duties_that_a_file_lacks(tmp_path):
    directory = copy_department(WARD, tmp_path, CALL)
    path = write_schedule_csv(tmp_path / "call.csv", "2099-01-05", 7, {"Night": "Eli Fox"})
    status, output = run_radshift("publish", directory, path)[:2]
    assert status == 0
    assert "Not planned yet: Neuro, Body and Mammo." in output and "uncovered" not in output

    out = tmp_path / "out"
    days = "--from", "2099-01-05", "--to", "2099-01-11", "--out", out
    assert run_radshift("plan", directory, *days)[0] == 0
    rows = read_csv_rows(out / "schedule.csv")
    assert len(rows) == 22 and {r["Name"] for r in rows if r["Duty"] == "Night"} == {"Eli Fox"}
