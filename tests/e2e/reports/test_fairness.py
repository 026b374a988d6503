"""Fair shares and dated staff values, through the daemon."""

from collections import Counter
from datetime import date, timedelta

from tests.support.conversations import (
    get_link,
    parse_csv,
    replace_in_file,
    save_form,
    write_schedule_csv,
)
from tests.support.database import list_published_schedules
from tests.support.desk import sign_in

SETTINGS = """format = 1
name = "Ward"
timezone = "America/Chicago"
[planning]
every = "month"
[[duty]]
name = "Call"
requires = "IR"
[[rule]]
name = "Fair call"
kind = "equalize"
duties = "Call"
shares = "Call share"
scale_by_fte = true
spread = 0
penalty = 1
"""
STAFF = """Name,Email,Role,FTE,Skills,Call share
Hana Ito,hana@example.org,chief,1,IR,0
Ana Ruiz,ana@example.org,,1,IR,1
Ben Ode,ben@example.org,,0.5,IR,1
"""


def start_ward(create_harness, tmp_path, staff=STAFF):
    schedule = write_schedule_csv(tmp_path / "week.csv", "2027-01-11", 6, {"Call": "Ana Ruiz"})
    return create_harness(
        published=schedule, files={"department.toml": SETTINGS, "staff.csv": staff}
    )


def get_column(harness, column):
    url = get_link(harness.get_user("chief"), "/tallies") + ".csv"
    return {row["Name"]: float(row[column]) for row in parse_csv(harness.get(url)[1])}


def test_fair_shares_follow_the_rule_and_survive_a_new_fte_pool_and_weight(
    create_harness, tmp_path
):
    harness = start_ward(create_harness, tmp_path)
    expected = {"Hana Ito": 0, "Ana Ruiz": 4, "Ben Ode": 2}
    assert [*get_column(harness, "Call fair share").items()] == [*expected.items()]
    assert harness.get_user("Ana").open_home().contains_text("6 calls, fair share 4")
    harness.set_clock("2027-01-20 09:00")
    replace_in_file(harness, "staff.csv", "0.5,IR", "1,IR")
    replace_in_file(harness, "department.toml", 'shares = "Call share"', "weights = { Call = 2 }")
    for column in "Duties fair share", "Call fair share", "Rule: Fair call fair share":
        assert get_column(harness, column) == expected


def test_fte_increase_creates_no_call_deficit_for_past_months(create_harness, tmp_path):
    days = (date(2026, 8, 17) + timedelta(offset) for offset in range(168))
    rows = (f"{day},Call,{'Ana Ruiz' if i % 3 else 'Ben Ode'}" for i, day in enumerate(days))
    (history := tmp_path / "history.csv").write_text("\n".join(["Date,Duty,Name", *rows]))
    settings = SETTINGS + '[[rule]]\nname = "No call"\nkind = "never"\npeople = "Hana Ito"\n'
    files = {"department.toml": settings, "staff.csv": STAFF}
    harness = create_harness(now="2027-01-31 09:00", files=files, published=history)
    replace_in_file(harness, "staff.csv", "0.5,IR", "1,IR")
    chief = harness.get_user("chief")
    chief.send_command("/rota plan")
    chief.click_button("Approve", chief.expect_message("Proposed schedule", "Feb", "Approve"))
    harness.wait_until_idle()
    assignments = (
        row for schedule in list_published_schedules(harness) for row in schedule.assignments
    )
    counts = Counter(row.name for row in assignments if row.day.month == 2)
    assert counts == {"Ana Ruiz": 14, "Ben Ode": 14}


def test_skill_removed_from_a_later_day_is_repaired_from_that_day(create_harness, tmp_path):
    harness = start_ward(create_harness, tmp_path)
    fields = {"was:Skills": "IR", "is:Skills": "", "was:effective_date": ""}
    fields |= {"is:effective_date": "2027-01-15"}
    save_form(sign_in(harness), "/desk/staff/edit?name=Ana+Ruiz", fields)
    chief = harness.get_user("chief")
    chief.click_button("Approve", chief.expect_message("Proposed repair"))
    harness.wait_until_idle()
    (schedule,) = list_published_schedules(harness)
    assert sorted(day.day for day in schedule.roster_lines["Ana Ruiz"]) == [11, 12, 13, 14]
    assert len(schedule.assignments) == 6
    assert "changes on 2027-01-15" in sign_in(harness).get("/desk/staff").text


def test_expiry_is_announced_once_at_each_lead_time(create_harness, tmp_path):
    harness = start_ward(
        create_harness, tmp_path, STAFF.replace("0.5,IR", "0.5,IR until 2027-03-20")
    )
    ben, reminder_counts = harness.get_user("Ben"), []
    for day in "01-18", "01-19", "01-20", "03-06":
        harness.set_clock(f"2027-{day} 09:00")
        harness.wait_until_idle()
        reminder_counts.append(sum("qualification" in message.text for message in ben.unread))
    assert reminder_counts == [0, 1, 1, 2]
    harness.get_user("chief").expect_message(
        "Ben Ode's qualification for IR ends on Sat Mar 20. After that, Call cannot be assigned."
    )


def test_workload_omits_duties_on_leave_and_survives_a_rename(create_harness, tmp_path):
    harness = start_ward(create_harness, tmp_path)
    ana, chief = harness.get_user("Ana"), harness.get_user("chief")
    ana.send_command("/rota leave")
    ana.submit_form({"First day": "2027-01-13", "Last day": "2027-01-15"})
    chief.click_button("Grant", chief.expect_message("Ana Ruiz", "Grant"))
    chief.click_button("Reject", chief.expect_message("Proposed repair"))
    harness.wait_until_idle()
    harness.set_clock("2027-01-20 09:00")
    replace_in_file(harness, "department.toml", '"Call"', '"Late call"')
    assert get_column(harness, "Call")["Ana Ruiz"] == 3
    expected = {"Ana Ruiz": 2, "Ben Ode": 1, "Hana Ito": 0}
    assert get_column(harness, "Rule: Fair call fair share") == expected


def test_duty_dated_ahead_is_repaired_on_its_later_days(create_harness, tmp_path):
    harness = start_ward(create_harness, tmp_path)
    dated = 'requires = "IR"\nlast_day = 2027-01-15\n[[duty.change]]\nfrom = 2027-01-14\nneed = 2'
    replace_in_file(harness, "department.toml", 'requires = "IR"', dated)
    chief = harness.get_user("chief")
    chief.click_button("Approve", chief.expect_message("Proposed repair"))
    harness.wait_until_idle()
    (schedule,) = list_published_schedules(harness)
    counts = Counter(assignment.day.day for assignment in schedule.assignments)
    assert counts == {11: 1, 12: 1, 13: 1, 14: 2, 15: 2}
