"""Long plans and revenue, through the same loop."""

from datetime import date, timedelta

from pytest import approx

from radshift.config.examples import read_example_files
from radshift.daemon.core.problem_loader import load_change_problem
from radshift.model.schedule import diff_schedules
from tests.support.database import get_duties_by_day, list_published_schedules
from tests.support.harness import wait_until

FAIR_REVENUE = '[[rule]]\nname = "Fair revenue"\nkind = "fair_revenue"'
REVENUE = "Name,Neuro,Body,Mammo\n" + "".join(
    f"{name},4321,4321,4321\n"
    for name in ("Hana Ito", "Omar Reyes", "Dev Rao", "Ana Ruiz", "Ben Ode", "Cara Lind", "Eli Fox")
)


def test_long_plan_shows_progress_and_does_not_block_a_sick_call(create_harness):
    toml = read_example_files("interventional")["department.toml"].decode()
    files = {"department.toml": toml.replace("[planning]", "[planning]\nseconds = 3600")}
    harness = create_harness("interventional", now="2027-01-04 06:00", files=files, start=False)
    harness.start(wait=False)
    chief = harness.get_user("chief")

    def poll_progress():
        harness.now += timedelta(seconds=1)
        return next((message for message in chief.messages if message.buttons), None)

    message = wait_until(poll_progress, "a message with the best so far")
    assert message.contains_text("Planning", "uncovered")
    assert "cost" not in message.text  # it would reveal revenue
    chief.click_button("Use this one", message)
    card = chief.expect_message(
        "Proposed schedule, Mon Jan 4 to Sun Apr 11", "The best found in the time"
    )
    assert message.wait_for_text("has ended").buttons == []
    chief.click_button("Approve", card)
    harness.channel.expect_message("is published")

    (quarter,) = list_published_schedules(harness)
    chief.send_command("/rota plan")
    harness.now = harness.now.replace(month=2, day=20) + timedelta(
        hours=2
    )  # Friday's call has ended
    (on_call,) = quarter.people_on("Call", date(2027, 2, 20))
    harness.get_user(on_call).send_command("/sick today and tomorrow")
    chief.click_button(
        "Approve", chief.expect_message(f"{on_call} is out", "Everything is covered")
    )
    harness.channel.expect_message("has changed")
    assert min(
        change.day for change in diff_schedules(quarter, list_published_schedules(harness)[0])
    ) == date(2027, 2, 20)
    with harness.daemon.uow_factory.begin_read(harness.daemon.keys[0]) as uow:
        assert [spec.kind for spec in uow.list_queued_specs()] == ["plan"]


def test_imported_revenue_steers_the_next_plan_and_only_chiefs_see_it(create_harness):
    harness = create_harness(toml=FAIR_REVENUE, files={"revenue.csv": REVENUE})
    hana, ben = harness.get_user("Hana"), harness.get_user("Ben")
    earned = "".join(f"2027-01-0{day},Dev Rao,Body,987654\n" for day in range(4, 9))
    hana.upload_file("actuals.csv", f"Date,Name,Duty,Revenue\n{earned}".encode())
    question = hana.expect_message("5 figures")
    hana.click_button("Apply", question)
    question.wait_for_text("Imported 5 revenue figures")

    hana.send_command("/rota plan")
    card, (revenue,) = (
        hana.expect_message("Proposed schedule"),
        hana.expect_message("chiefs only").links,
    )
    hana.click_button("Approve", card)
    post = harness.channel.expect_message("is published")
    assert "Body" in get_duties_by_day(harness, "Dev Rao").values()
    assert b"Dev Rao" in harness.get(revenue)[1]
    assert b"$" in harness.get(hana.send_command("/rota revenue").links[2])[1]

    with harness.daemon.uow_factory.begin_read(harness.daemon.keys[0]) as uow:
        period = uow.records.find_last_period()
        in_a_repair = load_change_problem(uow, period.start, period.end).department
    assert in_a_repair.get_expected_revenue("Dev Rao", "Body", period.start) == approx(987654)

    assert not ben.send_command("/rota revenue").contains_text("Revenue")
    shared = [harness.get(url)[1].decode() for url in (*card.links, *post.links)]
    for text in (*shared, card.text, post.text, question.text):
        assert not any(amount in text for amount in ("4321", "4,321", "987654", "987,654"))
    staff = harness.directory / "staff.csv"
    staff.write_text(staff.read_text().replace("hana@example.org,chief", "hana@example.org,"))
    harness.tick()
    assert harness.get(revenue)[0] == 404


def test_shift_request_explanation_uses_imported_revenue_and_hides_amounts(create_harness):
    """With only the revenue table, Ben could replace Dev at no penalty."""
    harness = create_harness(toml=FAIR_REVENUE, files={"revenue.csv": REVENUE})
    hana, ben = harness.get_user("Hana"), harness.get_user("Ben")
    hana.upload_file("actuals.csv", b"Date,Name,Duty,Revenue\n2027-01-04,Dev Rao,Body,987654\n")
    question = hana.expect_message("1 figure")
    hana.click_button("Apply", question)
    question.wait_for_text("Imported 1 revenue figure")
    ben.send_command("/rota wish")
    assert (
        ben.submit_form({"I would like": "to work", "Duty": "Body", "First day": "2027-01-19"})
        == {}
    )
    hana.send_command("/rota plan")
    hana.click_button("Approve", hana.expect_message("Proposed schedule"))

    ben.click_button("Why not?", ben.expect_message("does not meet every wish", "Tue Jan 19"))
    answer = ben.expect_message("Your wish for Tue Jan 19")
    assert answer.contains_text('Dev Rao: changing places would do worse on "Fair revenue".')
    assert not any(amount in answer.text for amount in ("4321", "4,321", "987654", "987,654"))


def test_unmet_day_of_an_ideal_week_is_explained(create_harness):
    ideal = "Name,1\nAna Ruiz,Neuro\nBen Ode,Neuro\n"
    never = '[[rule]]\nname = "Not Ben"\nkind = "never"\npeople = "Ben Ode"\nduties = "Neuro"'
    files = {"revenue.csv": REVENUE, "ideal.csv": ideal}
    harness = create_harness(published=None, toml=f"{FAIR_REVENUE}\n{never}", files=files)
    ben = harness.get_user("Ben")
    harness.get_user("Hana").click_button(
        "Approve", harness.get_user("Hana").expect_message("Proposed schedule")
    )
    ben.click_button("Why not?", ben.expect_message("Mon Jan 11", "where your ideal is Neuro"))
    ben.expect_message("Your wish for Mon Jan 11", "Not Ben")
    harness.assert_no_messages(harness.get_user("Cara"))


def test_only_chiefs_get_the_hours_against_the_limits(create_harness):
    harness = create_harness(toml='[[rule]]\nname = "Long weeks"\nkind = "hours"\nmax = 44')
    (page,) = (
        url for url in harness.get_user("Hana").send_command("/rota links").links if "/hours" in url
    )
    assert b"Hours against the limits" in harness.get(page)[1]
    assert b"Long weeks: most hours in 168" in harness.get(f"{page}.csv")[1]

    links = harness.get_user("Ben").send_command("/rota links").links
    (workload_url,) = (url for url in links if url.endswith("/tallies"))
    assert not any(url.endswith("/hours") for url in links)
    assert harness.get(workload_url.replace("/tallies", "/hours.csv"))[0] == 404
