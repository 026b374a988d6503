"""Friday's plan, and plans that a chief asks for."""

from datetime import date

import pytest

from radshift.model.checker import check
from radshift.model.problem import Problem
from radshift.model.schedule import diff_schedules
from radshift.storage.tables import ProposalRow
from tests.support.database import get_duties_by_day, list_published_schedules, list_rows
from tests.support.harness import wait_until

NEXT_WEEK = "Proposed schedule, Mon Jan 18 to Sun Jan 24"


def test_the_weekly_example_is_planned_on_friday_and_repaired_on_monday(create_harness):
    harness = create_harness("weekly", now="2027-01-09 08:00")
    chief = harness.get_user("chief")
    card = chief.expect_message(
        "Mon Jan 11 to Sun Jan 17", "Everything is covered", "Proven optimal"
    )
    assert wait_until(lambda: card.files)[0].name.endswith(".html")
    assert harness.get(card.links[0])[0] == 200
    chief.click_button("Approve", card)
    harness.channel.expect_message("is published")
    (week,) = list_published_schedules(harness)
    assert (
        check(Problem(harness.configs[0].department, week.start, week.end), week).objective == 259
    )

    harness.set_clock("2027-01-11 06:00")
    name = week.people_on("Neuro Main", date(2027, 1, 11))[0]
    harness.get_user(name).send_command("/sick")
    chief.click_button("Approve", chief.expect_message(f"{name} is out"))
    harness.channel.expect_message(f"{name} is out")
    assert 11 not in get_duties_by_day(harness, name)


def test_scheduled_plan_runs_once_across_restarts(create_harness):
    harness = create_harness(now="2027-01-14 11:59")
    hana = harness.get_user("Hana")
    harness.assert_no_messages(hana, harness.channel)
    harness.set_clock("2027-01-14 12:00")
    harness.channel.expect_message(
        "I plan Mon Jan 18 to Sun Jan 24 on Fri Jan 15 at 12:00", "Ask for leave"
    )
    harness.set_clock("2027-01-15 11:59")
    harness.assert_no_messages(hana, harness.channel)

    harness.set_clock("2027-01-15 12:00")
    hana.click_button("Reject", hana.expect_message(NEXT_WEEK))
    hana.expect_message("will not plan these days again")
    harness.restart()
    harness.set_clock("2027-01-15 11:00")  # the clock jumps back
    harness.set_clock("2027-01-16 09:00")
    harness.assert_no_messages(hana, harness.channel)
    assert len(list_rows(harness, ProposalRow)) == 1


def test_missed_planning_day_is_caught_up_across_new_year(create_harness):
    harness = create_harness(now="2026-12-21 09:00", published=None)
    hana = harness.get_user("Hana")
    hana.click_button("Approve", hana.expect_message("Mon Dec 21 to Sun Dec 27"))  # a first start
    harness.channel.expect_message("is published")
    harness.stop()
    harness.set_clock("2026-12-26 20:00")
    harness.start()
    hana.click_button("Approve", hana.expect_message("Mon Dec 28 to Sun Jan 3"))
    harness.channel.expect_message("is published")
    harness.set_clock("2027-01-01 12:00")
    hana.expect_message("Mon Jan 4 to Sun Jan 10")
    harness.assert_no_messages(hana)


def test_an_absence_in_an_unplanned_week_is_honoured_and_replaces_a_waiting_plan(create_harness):
    harness = create_harness()
    hana = harness.get_user("Hana")
    assert (
        harness.get_user("Ana")
        .send_command("/sick 1/18")
        .contains_text("will be planned around it")
    )
    hana.send_command("/rota plan")
    first = hana.expect_message(NEXT_WEEK)
    harness.get_user("Ben").send_command("/sick 1/19")
    first.wait_for_text("Out of date")
    hana.click_button("Approve", hana.expect_message(NEXT_WEEK, "Approve"))
    harness.channel.expect_message("is published")
    assert 18 not in get_duties_by_day(harness, "Ana Ruiz")
    assert 19 not in get_duties_by_day(harness, "Ben Ode")


def test_a_chief_chooses_among_different_plans(create_harness):
    harness = create_harness()
    hana = harness.get_user("Hana")
    assert harness.get_user("Ben").send_command("/rota plan").contains_text("Only a chief")
    hana.send_command("/rota plans")
    assert hana.submit_form({"Plans": "2 clearly"}) == {}
    first, second = hana.expect_message("option 1"), hana.expect_message("option 2")
    hana.click_button("Another option", first)
    hana.expect_message("option 3")
    stale = first.copy()
    hana.click_button("Approve", second)
    harness.channel.expect_message("is published")
    first.wait_for_text("Another option was chosen")
    hana.click_button("Approve", stale)
    hana.expect_message("already closed")
    assert get_duties_by_day(harness, "Ana Ruiz")[11] == "Neuro"


def test_planning_a_week_again_keeps_its_past(create_harness, tmp_path):
    swapped = "Date,Duty,Name\n" + "".join(
        f"2027-01-{day},Body,Ana Ruiz\n2027-01-{day},Neuro,Ben Ode\n2027-01-{day},Mammo,Cara Lind\n"
        for day in range(11, 16)
    )
    (tmp_path / "week.csv").write_text(swapped)
    harness = create_harness(now="2027-01-13 06:00", published=tmp_path / "week.csv")
    (before,) = list_published_schedules(harness)
    hana = harness.get_user("Hana")
    hana.send_command("/rota plans")
    hana.submit_form({"Period": "again"})
    hana.click_button("Approve", hana.expect_message("6 moves"))
    harness.channel.expect_message("has changed")
    assert {
        change.day.day for change in diff_schedules(before, list_published_schedules(harness)[0])
    } == {13, 14, 15}


def test_fridays_plan_names_its_weak_points(create_harness):
    staff = "Name,Email,Role,Mammography,Preference 1,Preference 2,Preference 3\n" + "".join(
        f"{name} Ito,{name}@example.org,{'chief' * (name == 'Hana')},{int(name == 'Cara')},,,\n"
        for name in ("Hana", "Ana", "Ben", "Cara")
    )
    harness = create_harness(published=None, files={"staff.csv": staff})
    assert (
        "Mammo" in harness.get_user("Hana").expect_message("Weak points", "nobody can replace").text
    )


def test_conflicting_rules_are_named(create_harness):
    requests = "Name,From,To,Kind,Duty,Weight\nBen Ode,2027-01-12,2027-01-12,pin,Neuro,\n"
    never = (
        '[[rule]]\nname = "No neuro for Ben"\nkind = "never"\npeople = "Ben Ode"\nduties = "Neuro"'
    )
    harness = create_harness(published=None, files={"requests.csv": requests}, toml=never)
    message = harness.get_user("Hana").expect_message("No plan for Mon Jan 11", "can't all hold")
    assert message.contains_text("No neuro for Ben", "Tue Jan 12", "Plan again")


@pytest.mark.parametrize(
    ("planning", "period"),
    [
        ('every = "month"', "Mon Feb 1 to Sun Feb 28"),
        ('every = "block"\n[calendar]\ncycle_start = 2027-01-18', "Mon Feb 1 to Sun Feb 14"),
    ],
)
def test_other_cadences(create_harness, planning, period):
    harness = create_harness(now="2027-01-30 09:00", published=None, toml=f"[planning]\n{planning}")
    harness.get_user("Hana").expect_message(period)
    harness.assert_no_messages(harness.get_user("Hana"))


def test_rules_include_the_previous_week(create_harness):
    rule = '[[rule]]\nname = "Rest"\nkind = "count"\nper = "day"\nrolling = 8\nmax = 5'
    harness = create_harness(now="2027-01-15 12:00", toml=rule)
    hana = harness.get_user("Hana")
    hana.click_button("Approve", hana.expect_message(NEXT_WEEK))
    harness.channel.expect_message("is published")
    assert get_duties_by_day(harness, "Ben Ode").get(18) != "Body"


def test_plan_reports_its_look_ahead(create_harness):
    rule = '[[rule]]\nname = "Quota"\nkind = "count"\nper = "month"\nmax = 12'
    harness = create_harness(now="2027-01-15 12:00", toml=rule)
    harness.get_user("Hana").expect_message(
        NEXT_WEEK, "Everything is covered", "It looked ahead to Sun Jan 31"
    )


def test_a_first_start_in_mid_week_plans_only_the_days_to_come(create_harness):
    harness = create_harness("weekly", now="2027-01-13 06:00")  # some must work five days a week
    chief = harness.get_user("Priya Jensen")  # the other chief is away on the 14th
    first = chief.expect_message("Wed Jan 13 to Sun Jan 17", "Everything is covered")
    harness.set_clock("2027-01-14 06:00")
    chief.send_command("/rota plan")
    first.wait_for_text("Replaced")
    chief.click_button("Approve", chief.expect_message("Wed Jan 13 to Sun Jan 17", "Approve"))
    harness.channel.expect_message("is published")
    assert min(day for day, _, _ in list_published_schedules(harness)[0].assignments) == date(
        2027, 1, 13
    )


def test_the_rest_of_a_period_keeps_its_days_of_the_cycle(create_harness):
    harness = create_harness(
        now="2027-01-13 06:00", published=None, toml='[[duty]]\nname = "Clinic"\ndays = [4]'
    )
    harness.get_user("Hana").click_button(
        "Approve", harness.get_user("Hana").expect_message("Wed Jan 13 to Sun Jan 17")
    )
    harness.channel.expect_message("is published")
    assert [
        day.day
        for day, duty, _ in list_published_schedules(harness)[0].assignments
        if duty == "Clinic"
    ] == [14]


def test_first_start_plans_no_past_days_under_a_period_minimum(create_harness):
    rule = '[[rule]]\nname = "Full week"\nkind = "count"\npeople = "Ana Ruiz"\nmin = 5'
    harness = create_harness(now="2027-01-13 06:00", published=None, toml=rule)
    chief = harness.get_user("chief")
    chief.click_button("Approve", chief.expect_message("Proposed schedule", "Wed Jan 13 to"))
    harness.wait_until_idle()
    assert sorted(get_duties_by_day(harness, "Ana Ruiz")) == [13, 14, 15]
