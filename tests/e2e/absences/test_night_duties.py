"""Duties as intervals: midnight, hand-overs, the clock changes, and who is on now."""

import io
from datetime import date, timedelta

import openpyxl
import pytest
from icalendar import Calendar

from radshift.daemon.core.problem_loader import load_period_problem
from radshift.model.problem.work_timeline import build_timeline
from radshift.templates.spreadsheets.schedule import build_schedule_workbook
from tests.support.harness import WARD

NIGHT = '[[duty]]\nname = "Night"\nstart = 19:00:00\nend = 07:00:00\n'
STAFF = (WARD / "staff.csv").read_text() + "Fay Wong,fay@example.org,,0,,,\n"
STAFF += "Gus Hale,gus@example.org,,0,,,\n"
NIGHT_STAFF_RULE = (
    '[[rule]]\nname = "Nights are for three"\nkind = "never"\nduties = "Night"\n'
    'except_people = ["Eli Fox", "Fay Wong", "Gus Hale"]\n'
)


def start_ward(
    create_harness, tmp_path, now, fay_night="2027-01-12", day_count=14, toml="", files=None
):
    """Start a ward in which Fay has `fay_night` and Gus the other nights. Eli can substitute."""
    night = date.fromisoformat(fay_night)
    lines = ["Date,Duty,Name"]
    for day in (night + timedelta(n - night.weekday()) for n in range(day_count)):
        if day.weekday() < 5:
            lines += [f"{day},Neuro,Ana Ruiz", f"{day},Body,Ben Ode", f"{day},Mammo,Cara Lind"]
        lines.append(f"{day},Night,{'Fay Wong' if day == night else 'Gus Hale'}")
    (tmp_path / "published.csv").write_text("\n".join(lines) + "\n")
    rest_rule = f'[[rule]]\nname = "Rest"\nkind = "never"\npeople = "Gus Hale"\ndays = [{night}]\n'
    return create_harness(
        now=now,
        toml=NIGHT + NIGHT_STAFF_RULE + rest_rule + toml,
        files={"staff.csv": STAFF} | (files or {}),
        published=tmp_path / "published.csv",
    )


def split_lines(message):
    return [line.removeprefix("• ") for line in message.text.splitlines()]


def list_events(harness, name, day, link_index=2):
    """Return the summary, hours, status and sequence of each feed event on `day`.

    `link_index` is 2 for the personal feed of `name` and 3 for the shared feed.
    """
    feed = harness.get(harness.get_user(name).send_command("/rota links").links[link_index])[1]
    return [
        (
            event["summary"],
            "-".join(f"{instant:%H:%M}" for instant in bounds),
            event["status"],
            event["sequence"],
        )
        for event in Calendar.from_ical(feed).events
        for bounds in [(event.start.astimezone(harness.zone), event.end.astimezone(harness.zone))]
        if str(bounds[0].date()) == day
    ]


def load_problem(harness, day):
    with harness.daemon.uow_factory.begin_read(harness.daemon.keys[0]) as uow:
        return load_period_problem(uow, uow.get_published_period(date.fromisoformat(day)))


def get_paid_hours(harness, day):
    problem, night = load_problem(harness, day), date.fromisoformat(day)
    segments = build_timeline(problem, problem.published, night, night)
    return {s.name: s.hours for s in segments if s.duty == "Night"}


def test_a_night_is_handed_over_at_one_in_the_morning(create_harness, tmp_path):
    harness = start_ward(create_harness, tmp_path, "2027-01-13 01:00")
    fay, hana, ben, eli = map(harness.get_user, ("Fay", "Hana", "Ben", "Eli"))
    assert split_lines(ben.send_command("/rota now"))[:7] == [
        "On now, Wed Jan 13 01:00",
        "Night: Fay Wong until 07:00",
        "Next",
        "Neuro: Ana Ruiz from 08:00",
        "Body: Ben Ode from 08:00",
        "Mammo: Cara Lind from 08:00",
        "Night: Gus Hale from 19:00",
    ]
    assert split_lines(fay.send_command("/rota"))[1] == "Tue Jan 12: Night"
    assert split_lines(fay.send_command("/sick")) == [
        "Recorded: you are out Wed Jan 13.",
        "I am finding cover for Night on Tue Jan 12. "
        "Night on Tue Jan 12 is under way, and counts as worked until 01:00.",
    ]
    card = hana.expect_message("Fay Wong is out Wed Jan 13 (Night)", "Eli Fox: off → Night")
    assert "Tue Jan 12 · Night: Fay Wong until 01:00, Eli Fox from 02:00" in split_lines(card)

    harness.set_clock("2027-01-13 01:15")
    hana.click_button("Approve", card)
    handover = "Tue Jan 12 · Night: Fay Wong until 01:00, Eli Fox from 02:15"
    assert handover in split_lines(eli.expect_message("Your schedule has changed"))
    assert split_lines(ben.send_command("/rota now night"))[1:4] == [
        "Night: 1 UNCOVERED until 02:15",
        "Next",
        "Night: Eli Fox from 02:15",
    ]
    assert ben.send_command("/rota now nothing").contains_text(
        "No duty is called that", "Mammo or Night"
    )

    harness.restart()
    harness.set_clock("2027-01-13 12:00")
    assignees_line = "Night: Fay Wong (until 01:00), Eli Fox (from 02:15)"
    assert assignees_line in split_lines(ben.send_command("/rota yesterday"))
    assert list_events(harness, "Fay", "2027-01-12") == [("Night", "19:00-01:00", "CONFIRMED", 2)]
    assert list_events(harness, "Eli", "2027-01-13") == [("Night", "02:15-07:00", "CONFIRMED", 0)]
    shared = ("Night: Fay Wong until 01:00, Eli Fox from 02:15", "19:00-07:00", "CONFIRMED", 2)
    assert shared in list_events(harness, "Ben", "2027-01-12", link_index=3)
    page, workload_page = (
        harness.get(url)[1].decode() for url in ben.send_command("/rota links").links[:2]
    )
    assert ("Fay Wong until 01:00" in page, "from 02:15" in page) == (True, True)
    assert handover in workload_page
    assert get_paid_hours(harness, "2027-01-12") == {"Fay Wong": 6, "Eli Fox": 4.75}
    problem = load_problem(harness, "2027-01-12")
    workbook = openpyxl.load_workbook(
        io.BytesIO(build_schedule_workbook(problem, problem.repair.baseline))
    )
    cells = {
        name: [c for row in workbook[name].values for c in row] for name in workbook.sheetnames
    }
    assert "Fay Wong until 01:00\nEli Fox\nfrom 02:15" in cells["By duty"]
    assert not any("02:15" in str(cell) for cell in cells["Schedule"])


@pytest.mark.parametrize("text", ["tonight", "yesterday"])
def test_running_night_of_the_previous_period_is_repaired(create_harness, tmp_path, text):
    harness = start_ward(create_harness, tmp_path, "2027-01-18 01:00", fay_night="2027-01-17")
    assert (
        harness.get_user("Fay")
        .send_command(f"/sick {text}")
        .contains_text("finding cover for Night on Sun Jan 17.")
    )
    hana = harness.get_user("Hana")
    hana.click_button("Approve", hana.expect_message("Sun Jan 17 · Eli Fox: off → Night"))
    harness.wait_until_idle()
    assert get_paid_hours(harness, "2027-01-17") == {"Fay Wong": 6, "Eli Fox": 5}


def test_proposal_survives_midnight_and_chiefs_are_notified_when_it_expires(
    create_harness, tmp_path
):
    harness = start_ward(create_harness, tmp_path, "2027-01-12 23:50")
    hana = harness.get_user("Hana")
    harness.get_user("Fay").send_command("/sick")
    card = hana.expect_message("Eli Fox: off → Night", "Approve")
    harness.set_clock("2027-01-13 00:01")
    assert "Approve" in card.buttons
    harness.set_clock("2027-01-13 05:31")  # an hour's notice leaves Eli less than half an hour
    assert "Approve" not in card.buttons
    assert "→" not in hana.expect_message("Uncovered", "Tue Jan 12 · Night").text
    harness.set_clock("2027-01-13 06:31")
    hana.expect_message("No cover was approved for Night on Tue Jan 12, and now it is too late.")
    assert "Night: Fay Wong (until 23:50)" in split_lines(hana.send_command("/rota yesterday"))
    assert list_events(harness, "Fay", "2027-01-12") == [("Night", "19:00-23:50", "CONFIRMED", 1)]


def test_a_night_that_nobody_took_over_shows_what_was_worked(create_harness, tmp_path):
    away = "Name,From,To,Kind,Duty,Weight\nEli Fox,2027-01-13,2027-01-17,leave,,\n"
    harness = start_ward(create_harness, tmp_path, "2027-01-12 22:00", files={"requests.csv": away})
    hana = harness.get_user("Hana")
    harness.get_user("Fay").send_command("/sick")
    card = hana.expect_message("Uncovered", "Tue Jan 12 · Night")
    assert "Eli Fox" not in card.text  # the night would run into his leave
    hana.click_button("Approve", card)
    assert "Night: Fay Wong (until 22:00), 1 UNCOVERED" in split_lines(
        hana.send_command("/rota today")
    )
    harness.set_clock("2027-01-13 07:00")
    assert "Night: Fay Wong (until 22:00)" in split_lines(hana.send_command("/rota yesterday"))
    assert b'class="gap"' not in harness.get(hana.send_command("/rota links").links[0])[1]
    assert list_events(harness, "Fay", "2027-01-12") == [("Night", "19:00-22:00", "CONFIRMED", 2)]


def test_night_that_overlaps_leave_is_not_given_to_a_substitute(create_harness, tmp_path):
    """All approvers are on leave too, and are still notified of the gap."""
    leave = "Name,From,To,Kind\nEli Fox,2027-01-13,2027-01-17,leave\n"
    leave += "".join(
        f"{name},2027-01-12,,leave\n" for name in ("Hana Ito", "Omar Reyes", "Dev Rao")
    )
    harness = start_ward(
        create_harness, tmp_path, "2027-01-12 12:00", files={"requests.csv": leave}
    )
    harness.get_user("Fay").send_command("/sick")
    card = split_lines(harness.get_user("Hana").expect_message("Proposed repair"))
    assert card[2:5] == ["Nobody is moved.", "Uncovered", "Tue Jan 12 · Night"]


def test_a_running_night_can_be_offered_claimed_and_given_away(create_harness, tmp_path):
    harness = start_ward(create_harness, tmp_path, "2027-01-18 01:00", fay_night="2027-01-17")
    fay, hana, eli = map(harness.get_user, ("Fay", "Hana", "Eli"))
    fay.send_command("/rota swap")
    assert fay.submit_form({"My duty": "Night on Sun Jan 17"}) == {}
    menus = [menu for _, menu in fay.expect_message("Night on Sun Jan 17").controls]
    assert [option["text"]["text"] for option in menus[0]["options"]] == ["Eli Fox"]
    fay.send_command("/sick")
    hana.click_button("Reject", hana.expect_message("Proposed repair"))
    hana.click_button("Offer it", hana.send_command("/rota pending"))
    offer = eli.expect_message("Night on Sun Jan 17")
    eli.click_button(offer.buttons[0], offer)
    hana.expect_message("Eli Fox has claimed Night on Sun Jan 17.")
    assert get_paid_hours(harness, "2027-01-17") == {"Fay Wong": 6, "Eli Fox": 5}


@pytest.mark.parametrize(
    ("night", "now", "parts", "hours"),
    [
        ("2027-03-13", "2027-03-14 01:30", "until 01:30, Eli Fox from 03:30", (6.5, 3.5)),
        ("2027-11-06", "2027-11-07T01:30-05:00", "until 01:30, Eli Fox from 01:30", (6.5, 5.5)),
        ("2027-11-06", "2027-11-07T01:30-06:00", "until 01:30, Eli Fox from 02:30", (7.5, 4.5)),
    ],
    ids=["spring", "autumn, the first 01:30", "autumn, the second 01:30"],
)
def test_handover_during_a_daylight_saving_change(
    create_harness, tmp_path, night, now, parts, hours
):
    harness = start_ward(
        create_harness, tmp_path, now, fay_night=night, toml="[approval]\nautomatic_moves = 1"
    )
    harness.get_user("Fay").send_command("/sick")
    harness.get_user("Eli").expect_message(f"Night: Fay Wong {parts}")
    assert get_paid_hours(harness, night) == dict(zip(("Fay Wong", "Eli Fox"), hours, strict=True))


def test_reply_states_the_effect_on_last_night_and_tonight(create_harness, tmp_path):
    harness = start_ward(create_harness, tmp_path, "2027-01-15 06:45")
    gus = harness.get_user("Gus")

    def get_effect(text):
        reply = gus.send_command(text)
        gus.click_button("Take it back", reply)
        return split_lines(reply)[1].removeprefix("I am finding cover for Night on Fri Jan 15")

    ending = "Night on Thu Jan 14 ends at 07:00, too soon to call anyone in."
    assert get_effect("/sick") == f". {ending}"
    harness.get_user("Hana").expect_message(f"Gus Hale is out Fri Jan 15. {ending}")
    harness.set_clock("2027-01-15 08:00")
    assert get_effect("/sick") == ". Night on Thu Jan 14 ended at 07:00, and stays as worked."
    assert get_effect("/sick tomorrow") == (
        " and Night on Sat Jan 16. "
        "Night on Fri Jan 15 is included, because it runs until 07:00 the next day."
    )


def test_leave_takes_the_night_that_runs_into_it(create_harness, tmp_path):
    harness = start_ward(create_harness, tmp_path, "2027-01-11 09:00", fay_night="2027-01-17")
    fay, hana = harness.get_user("Fay"), harness.get_user("Hana")
    fay.send_command("/rota leave")
    assert fay.submit_form({"First day": "2027-01-18"}) == {}
    request = hana.expect_message("Fay Wong asks for leave")
    hana.click_button(request.buttons[0], request)
    hana.expect_message(
        "Proposed repair", "Sun Jan 17 · Eli Fox: off → Night", "Fay Wong: Night → off"
    )


def test_last_minutes_of_a_duty_need_no_substitute_and_worked_time_is_kept(create_harness):
    harness = create_harness(now="2027-01-11 16:55", toml="[approval]\nautomatic_moves = 1")
    assert split_lines(harness.get_user("Ana").send_command("/sick"))[1] == (
        "Neuro on Mon Jan 11 ends at 17:00, too soon to call anyone in. The chiefs have been told."
    )
    harness.assert_no_messages(harness.get_user("Eli"))
    harness.set_clock("2027-01-11 21:00")
    assert (
        harness.get_user("Ben")
        .send_command("/sick")
        .contains_text("ended at 17:00, and stays as worked")
    )
    assert split_lines(harness.get_user("Cara").send_command("/rota today"))[1:5] == [
        "Out: Ana Ruiz, Ben Ode",
        "Neuro: Ana Ruiz (until 16:55)",
        "Body: Ben Ode",
        "Mammo: Cara Lind",
    ]
    assert list_events(harness, "Ben", "2027-01-11") == [("Body", "08:00-17:00", "CONFIRMED", 1)]


def test_handover_notice_applies_only_to_people_not_at_work(create_harness):
    harness = create_harness(now="2027-01-11 10:00", toml="[handover]\nnotice_minutes = 45")
    harness.get_user("Cara").send_command("/sick")
    card = split_lines(harness.get_user("Hana").expect_message("Proposed repair"))
    assert "Mon Jan 11 · Mammo: Cara Lind until 10:00, Ana Ruiz from 10:00" in card
    assert "Mon Jan 11 · Neuro: Ana Ruiz until 10:00, Eli Fox from 10:45" in card


def test_on_duty_list_includes_the_backup(create_harness, tmp_path):
    backup = '[[duty]]\nname = "Jeopardy"\nbackup_for = "Night"\n'
    path = tmp_path / "published.csv"
    path.write_text("Date,Duty,Name\n2027-01-12,Night,Ana Ruiz\n2027-01-12,Jeopardy,Eli Fox\n")
    harness = create_harness(now="2027-01-13 01:00", toml=NIGHT + backup, published=path)
    reply_lines = split_lines(harness.get_user("Ben").send_command("/rota now night"))
    assert reply_lines[1] == "Night: Ana Ruiz until 07:00. Backup: Eli Fox"
    assert (
        harness.get_user("Ben")
        .send_command("/rota tonight")
        .contains_text("Tue Jan 12\n• Night: Ana Ruiz")
    )
    harness.get_user("Ana").send_command("/sick")
    harness.get_user("Hana").expect_message(
        "Night: Ana Ruiz until 01:00, Eli Fox from 02:00"
    )  # he is at home


def test_the_examples_call_is_still_running_at_one_in_the_morning(create_harness, tmp_path):
    path = tmp_path / "published.csv"
    path.write_text("Date,Duty,Name\n2027-01-11,Call,Ivo Reed\n2027-01-17,Call,Emil Lee\n")
    harness = create_harness("interventional", now="2027-01-12 01:00", published=path, start=False)
    settings = harness.directory / "department.toml"
    settings.write_text(settings.read_text().replace("[planning]", "[planning]\nseconds = 2"))
    harness.start()
    assert (
        harness.get_user("Ivo")
        .send_command("/sick")
        .contains_text("I am finding cover for Call on Mon Jan 11.")
    )


def test_declined_night_is_cancelled_in_feeds_and_restored_on_acceptance(create_harness, tmp_path):
    harness = start_ward(create_harness, tmp_path, "2027-01-11 09:00")
    eli, hana = harness.get_user("Eli"), harness.get_user("Hana")
    harness.get_user("Fay").send_command("/sick tomorrow")
    hana.click_button("Approve", hana.expect_message("Eli Fox: off → Night", "Approve"))
    move = eli.expect_message("Your schedule has changed")
    assert list_events(harness, "Eli", "2027-01-12") == [("Night", "19:00-07:00", "CONFIRMED", 0)]
    eli.click_button("I can't", move)
    answer = eli.expect_message("Recorded")
    assert list_events(harness, "Eli", "2027-01-12") == [
        ("Cancelled: Night", "19:00-07:00", "CANCELLED", 1)
    ]
    assert "Eli" not in str(list_events(harness, "Eli", "2027-01-12", link_index=3))
    eli.click_button("I can after all", answer)
    eli.expect_message("Thank you")
    assert list_events(harness, "Eli", "2027-01-12") == [("Night", "19:00-07:00", "CONFIRMED", 2)]


@pytest.mark.parametrize("repaired", [True, False], ids=["repaired", "left open"])
def test_declining_a_running_night_keeps_the_hours_before_the_handover(
    create_harness, tmp_path, repaired
):
    harness = start_ward(create_harness, tmp_path, "2027-01-12 22:00")
    fay, hana = harness.get_user("Fay"), harness.get_user("Hana")
    hana.send_command("/rota edit")
    edit = {"Who": "Eli Fox", "Duty": "Night", "Day": "2027-01-12", "In place of": "Fay Wong"}
    assert hana.submit_form(edit) == {}
    hana.click_button(
        "Approve", hana.expect_message("Fay Wong until 23:00, Eli Fox from 23:00", "Approve")
    )
    fay.expect_message("Night → off")

    harness.set_clock("2027-01-12 22:20")
    hana.send_command("/rota undo")
    hana.click_button("Approve", hana.expect_message("would undo", "Approve"))
    move = fay.expect_message("off → Night")
    assert get_paid_hours(harness, "2027-01-12")["Fay Wong"] == 12
    assert not get_paid_hours(harness, "2027-01-12").get(
        "Eli Fox"
    )  # she was there, so he need not come at all

    harness.set_clock("2027-01-12 22:30")
    fay.click_button("I can't", move)
    card = hana.expect_message("Proposed repair", "Eli Fox: off → Night")
    assert get_paid_hours(harness, "2027-01-12")["Fay Wong"] == 4
    hana.click_button("Approve" if repaired else "Reject", card)
    harness.wait_until_idle()
    harness.set_clock("2027-01-13 12:00")
    assert get_paid_hours(harness, "2027-01-12")["Fay Wong"] == 4
    assert hana.send_command("/rota yesterday").contains_text("Night: Fay Wong (until 23:00)")


def test_a_night_into_leave_ends_at_midnight_before_and_after_the_day(create_harness, tmp_path):
    harness = start_ward(create_harness, tmp_path, "2027-01-11 09:00")
    fay, hana = harness.get_user("Fay"), harness.get_user("Hana")
    fay.send_command("/rota leave")
    fay.submit_form({"First day": "2027-01-13"})
    hana.click_button("Grant", hana.expect_message("Fay Wong asks for leave"))
    hana.click_button("Reject", hana.expect_message("Eli Fox: off → Night", "Approve"))
    hana.expect_message("Rejected. The schedule stands")
    expected = [("Night", "19:00-00:00", "CONFIRMED", 4)]
    assert list_events(harness, "Fay", "2027-01-12") == expected
    harness.set_clock("2027-01-13 08:00")
    assert list_events(harness, "Fay", "2027-01-12") == expected
