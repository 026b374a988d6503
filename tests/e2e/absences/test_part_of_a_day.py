"""An afternoon away, reported before the duty starts."""

LEAVE_HEADER = "Name,From,To,Kind,Time of day\n"


def test_sick_after_two_keeps_the_morning(create_harness):
    harness = create_harness()
    ben, chief = harness.get_user("Ben"), harness.get_user("chief")
    assert (
        "Body on Tue Jan 12 is kept until 14:00"
        in ben.send_command("/sick tomorrow after 2pm").text
    )
    chief.click_button("Approve", chief.expect_message("Ben Ode", "14:00", "Approve"))
    harness.get_user("Eli").expect_message("Ben Ode until 14:00, Eli Fox from 14:00")
    ben.expect_message("You are taken off", "You keep Body on Tue Jan 12 until 14:00.")
    for instant, name in (("09:00", "Ben Ode"), ("15:00", "Eli Fox")):
        harness.set_clock(f"2027-01-12 {instant}")
        assert f"Body: {name}" in chief.send_command("/rota now body").text


def test_afternoon_leave_keeps_the_morning_until_that_is_leave_too(create_harness):
    harness = create_harness()
    chief, requests = harness.get_user("chief"), harness.directory / "requests.csv"
    requests.write_text(f"{LEAVE_HEADER}Ben Ode,2027-01-13,,leave,afternoon\n")
    harness.tick()
    chief.click_button("Approve", chief.expect_message("Eli Fox", "Approve"))
    harness.get_user("Eli").expect_message("Ben Ode until 12:00, Eli Fox from 12:00")

    requests.write_text(f"{LEAVE_HEADER}Ben Ode,2027-01-13,,leave,\n")
    harness.tick()
    chief.expect_message("Body on Wed Jan 13 is uncovered until its hand-over at 12:00")
