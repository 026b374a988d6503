"""Leave, shift requests, preferences, a chief's edits, and explanations."""

from datetime import date

from radshift.storage.tables import RequestRow, VersionRow
from tests.support.config_files import make_january_date
from tests.support.conversations import plan_next_week, submit_edit_form, submit_leave_form
from tests.support.database import NO_SPARES, get_duties_by_day, list_published_schedules, list_rows


def test_leave_in_a_published_week_is_assessed_granted_and_repaired(create_harness):
    harness = create_harness()
    ben, hana, omar = map(harness.get_user, ("Ben", "Hana", "Omar"))
    assert "past" in submit_leave_form(ben, make_january_date(4))["First day"]
    assert submit_leave_form(ben, make_january_date(14)) == {}
    assert (
        "overlaps"
        in submit_leave_form(ben, make_january_date(13), make_january_date(15))["First day"]
    )
    request = hana.expect_message("Ben Ode asks for leave, Thu Jan 14", "1 move")
    stale = omar.expect_message("asks for leave").copy()
    ben.click_button("Grant", stale)
    harness.wait_until_idle()
    assert [row.state for row in list_rows(harness, RequestRow)] == ["asked"]

    hana.click_button("Grant", request)
    ben.expect_message("was granted by Hana Ito")
    omar.click_button("Decline", stale)
    omar.expect_message("already been decided")
    hana.click_button("Approve", hana.expect_message("Ben Ode has leave", "Eli Fox: off → Body"))
    harness.channel.expect_message("has changed")
    assert ben.send_command("/rota").contains_text("Thu Jan 14: leave")


def test_the_chief_sees_the_gap_that_leave_would_open_in_an_unplanned_week(create_harness):
    harness = create_harness(toml=NO_SPARES)
    ana, hana = harness.get_user("Ana"), harness.get_user("Hana")
    submit_leave_form(ana, make_january_date(19))
    hana.click_button("Decline", hana.expect_message("asks for leave", "uncovered"))
    ana.expect_message("was declined")
    submit_leave_form(ana, make_january_date(20))
    request = hana.expect_message("Wed Jan 20", "Grant")
    ana.click_button("Withdraw", ana.expect_message("I have asked", "Wed Jan 20"))
    assert request.wait_for_text("Withdrawn").buttons == []
    plan_next_week(harness)
    assert {19, 20} <= set(get_duties_by_day(harness, "Ana Ruiz"))


def test_caps_and_allowances_are_shown_when_leave_is_asked_for_and_decided(create_harness):
    harness = create_harness(
        toml='[[rule]]\nname = "Leave"\nkind = "leave"\nat_once = 1\ndays_a_year = 3\n'
    )
    ana, ben, hana = map(harness.get_user, ("Ana", "Ben", "Hana"))
    submit_leave_form(ana, make_january_date(19), make_january_date(20))
    ana.expect_message("I have asked", "2 of 3 days in 2027, 1 left")
    hana.click_button(
        "Grant", hana.expect_message("Ana Ruiz asks", 'Within "Leave": 1 on leave at once')
    )
    submit_leave_form(ben, make_january_date(20), make_january_date(25))
    hana.click_button(
        "Grant", hana.expect_message("Ben Ode asks", "Wed Jan 20, with Ana Ruiz on leave too")
    )
    ben.expect_message("was granted", "4 of 3 days in 2027, 1 too many")


def test_half_a_day_of_leave_is_asked_for_granted_and_repaired(create_harness):
    harness = create_harness(toml='[[rule]]\nname = "Leave"\nkind = "leave"\ndays_a_year = 3\n')
    ben, hana = map(harness.get_user, ("Ben", "Hana"))
    ben.send_command("/rota leave")
    assert (
        ben.submit_form(
            {"First day": make_january_date(14), "Half day": "The morning, until 12:00"}
        )
        == {}
    )
    hana.click_button(
        "Grant", hana.expect_message("asks for leave, Thu Jan 14, until 12:00", "0.5 of 3 days")
    )
    hana.click_button("Approve", hana.expect_message("Ben Ode has leave", "Eli Fox: off → Body"))
    harness.channel.expect_message("has changed")
    assert 14 not in get_duties_by_day(harness, "Ben Ode")


def test_unmet_shift_request_is_explained(create_harness):
    harness = create_harness(toml=NO_SPARES)
    ben = harness.get_user("Ben")
    ben.send_command("/rota wish")
    assert "already published" in ben.submit_form({"First day": make_january_date(12)})["First day"]
    assert ben.submit_form({"First day": make_january_date(19)}) == {}
    harness.get_user("Hana").send_command("/rota plan")
    harness.get_user("Hana").click_button(
        "Approve", harness.get_user("Hana").expect_message("Soft rules not kept", "Ben Ode")
    )
    ben.click_button("Why not?", ben.expect_message("asked to avoid work on Tue Jan 19"))
    assert "Offices" in ben.expect_message("Your wish for Tue Jan 19").text


def test_people_edit_their_own_preferences_until_a_chief_edits_the_same_cell(create_harness):
    harness = create_harness()
    ben = harness.get_user("Ben")
    ben.send_command("/rota preferences")
    assert ben.submit_form({"Preference 1": None, "Preference 3": "Neuro"}) == {}
    ben.expect_message("Preference 3: Neuro")
    plan_next_week(harness)
    assert get_duties_by_day(harness, "Ben Ode").get(18) != "Body"
    assert 18 in get_duties_by_day(harness, "Eli Fox")

    staff = harness.directory / "staff.csv"
    staff.write_text(staff.read_text().replace(",0,Body,,", ",0,Neuro,,"))
    harness.tick()
    ben.send_command("/rota preferences")
    first = ben.form.controls[0][1]
    assert first["initial_option"]["text"]["text"] == "Neuro"


def test_an_edit_shows_what_it_breaks_first(create_harness):
    harness = create_harness()
    hana = harness.get_user("Hana")
    assert harness.get_user("Ana").send_command("/rota edit").contains_text("Only a chief")
    assert "past" in submit_edit_form(hana, "Assign", "Eli", "Mammo", make_january_date(8))["Day"]
    assert (
        "No schedule"
        in submit_edit_form(hana, "Assign", "Eli", "Mammo", make_january_date(25))["Day"]
    )
    assert (
        "does not have"
        in submit_edit_form(hana, "Unassign", "Eli", "Mammo", make_january_date(12))["Duty"]
    )

    assert submit_edit_form(hana, "Assign", "Eli", "Mammo", make_january_date(12), "Cara") == {}
    card = hana.expect_message("This breaks", "Eli Fox", "Cara Lind: Mammo → off", "Approve anyway")
    assert len(list_rows(harness, VersionRow)) == 1
    hana.click_button("Reject", card)

    submit_edit_form(hana, "Unassign", "Ben", "Body", make_january_date(12))
    hana.click_button("Approve", hana.expect_message("Uncovered", "Tue Jan 12 · Body"))
    harness.channel.expect_message("Ben Ode: Body → off", "Uncovered")


def test_assigning_someone_who_is_out_covers_nothing(create_harness):
    harness = create_harness()
    hana = harness.get_user("Hana")
    harness.get_user("Eli").send_command("/sick tue")
    assert submit_edit_form(hana, "Assign", "Eli", "Body", make_january_date(12), "Ben") == {}
    card = hana.expect_message("This breaks", "is out", "Uncovered", "Tue Jan 12 · Body")
    assert "Everything is covered" not in card.text


def test_undo_makes_a_new_version(create_harness):
    harness = create_harness()
    hana = harness.get_user("Hana")
    (original,) = list_published_schedules(harness)
    assert hana.send_command("/rota undo").contains_text("nothing to undo")
    submit_edit_form(hana, "Assign", "Eli", "Body", make_january_date(12), "Ben")
    hana.click_button("Approve", hana.expect_message("Proposed edit"))
    harness.channel.expect_message("Version 2")
    hana.send_command("/rota undo")
    hana.click_button("Approve", hana.expect_message("Proposed undo", "Eli Fox: Body → off"))
    harness.channel.expect_message("Version 3")
    assert list_published_schedules(harness) == [original]


def test_a_pin_is_solved_around_and_binds_only_once_approved(create_harness):
    harness = create_harness()
    hana = harness.get_user("Hana")
    assert (
        "not qualified"
        in submit_edit_form(hana, "Pin", "Eli", "Mammo", make_january_date(12))["Who"]
    )
    submit_edit_form(hana, "Pin", "Ana", "Mammo", make_january_date(12))
    card = hana.expect_message(
        "Proposed pin", "Ana Ruiz: Neuro → Mammo", "Cara Lind: Mammo → Neuro"
    )
    assert list_rows(harness, RequestRow) == []
    hana.click_button("Why them?", card, beside="Ana Ruiz")
    hana.expect_message("Ana Ruiz is pinned to Mammo on Tue Jan 12.")
    hana.click_button("Approve", card)
    harness.channel.expect_message("has changed")
    assert hana.open_home().contains_text("Ana Ruiz has a pin to Mammo, Tue Jan 12")

    submit_edit_form(hana, "Pin", "Dev", "Body", make_january_date(20))
    plan_next_week(harness)
    assert get_duties_by_day(harness, "Dev Rao") == {20: "Body"}


def test_why_me_names_what_ruled_the_others_out(create_harness):
    harness = create_harness()
    ana, hana = harness.get_user("Ana"), harness.get_user("Hana")
    harness.get_user("Cara").send_command("/sick")
    card = hana.expect_message("Ana Ruiz: Neuro → Mammo")
    hana.click_button("Why them?", card, beside="Eli Fox")
    hana.expect_message("Eli Fox: off → Neuro", "Dev Rao")
    hana.click_button("Approve", card)
    moved = ana.expect_message("Neuro → Mammo")
    harness.set_clock("2027-01-12 06:00")  # the explanation uses the state at the time of the move
    ana.click_button("Why me?", moved)
    assert "ualif" in ana.expect_message("Ana Ruiz: Neuro → Mammo", "Ben Ode").text


def test_pending_leave_has_a_reminder_before_its_week_is_planned(create_harness):
    harness = create_harness()
    hana = harness.get_user("Hana")
    submit_leave_form(harness.get_user("Ben"), make_january_date(19))
    hana.expect_message("Grant")
    harness.set_clock("2027-01-14 12:00")
    hana.click_button("Show them", hana.expect_message("1 request for leave"))
    hana.click_button("Show it", hana.expect_message("Waiting for a decision", "Ben Ode"))
    hana.click_button("Grant", hana.expect_message("Cover does not suffer"))
    plan_next_week(harness)
    assert 19 not in get_duties_by_day(harness, "Ben Ode")


def test_pending_leave_has_daily_reminders_and_escalates_to_deputies(create_harness):
    harness = create_harness()
    ben, dev, hana = map(harness.get_user, ("Ben", "Dev", "Hana"))
    submit_leave_form(ben, make_january_date(15))
    submit_leave_form(dev, make_january_date(14))
    submit_leave_form(harness.get_user("Ana"), date(2027, 6, 1))
    dev.click_button("Grant", hana.expect_message("Ben Ode asks", "Grant").copy())
    harness.set_clock("2027-01-11 08:00")
    assert "Ana" not in hana.expect_message("Still undecided: 2 requests").text
    assert dev.open_home().contains_text("Nothing has come to the deputies")
    assert {row.state for row in list_rows(harness, RequestRow)} == {"asked"}

    harness.set_clock("2027-01-12 08:00")
    dev.click_button("Show it", dev.expect_message("Still undecided: 1 request", "Ben Ode"))
    dev.click_button("Grant", dev.expect_message("Ben Ode asks", "1 move"))
    ben.expect_message("was granted by Dev Rao")


def test_unrepaired_leave_is_marked_in_the_schedule(create_harness):
    harness = create_harness()
    ana, ben, hana = map(harness.get_user, ("Ana", "Ben", "Hana"))
    for person, day in (ben, 14), (ana, 15):
        submit_leave_form(person, make_january_date(day))
        hana.click_button("Grant", hana.expect_message(f"{person.name} asks", "Grant"))
    hana.click_button(
        "Reject", hana.expect_message("Ben Ode has leave", "Ana Ruiz has leave", "Approve")
    )
    hana.expect_message("even where it has someone on leave", "Repair again")
    assert hana.send_command("/rota thu").contains_text("Body: Ben Ode (but on leave)")
    assert ben.send_command("/rota").contains_text("Thu Jan 14: Body (but on leave)")
