"""Ambiguous texts after /sick."""

from datetime import date

from tests.support.rosters import read_unread_text


def test_ambiguous_text_opens_a_prefilled_form_and_triggers_a_reminder(create_harness):
    harness = create_harness(now="2027-01-12 06:00")
    ana, ben, hana = harness.get_user("Ana"), harness.get_user("Ben"), harness.get_user("Hana")
    assert ana.send_command("/sick mon-wed, migraine") is None
    assert ben.send_command("/sick until 9.30") is None
    assert ben.submit_form({}) == {}
    ben.expect_message("Recorded: you are out Tue Jan 12", "until 09:30")
    harness.restart()
    harness.advance_clock(minutes=4)
    assert "Ana" not in read_unread_text(harness, "Hana")

    harness.advance_clock(minutes=1)
    warning = hana.expect_message(
        "Ana Ruiz may be out", "begun at 06:00", "Tue Jan 12 to Wed Jan 13"
    )
    ana.expect_message("You may be out", "nothing is recorded")
    hana.click_button("Record Tue Jan 12 to Wed Jan 13", warning)
    ana.expect_message("Recorded: you are out Tue Jan 12 to Wed Jan 13.")
    harness.advance_clock(minutes=1)
    assert "may be out" not in read_unread_text(harness, "Hana")
    assert not any(
        b"migraine" in file.read_bytes()
        for file in harness.database.parent.glob("*.db*")
        if file.is_file()
    )


def test_back_monday_on_a_monday_cancels_nothing_and_one_more_day_adds_one(create_harness):
    harness = create_harness(now="2027-01-11 16:00")
    ana = harness.get_user("Ana")
    ana.send_command("/sick sorry, am out today")
    assert ana.send_command("/sick back monday") is None
    assert "Mon Jan 11: out" in ana.send_command("/rota").text
    assert "Recorded: you are out Tue Jan 12." in ana.send_command("/sick one more day").text
    harness.get_user("Ben").send_command("/sick back thu")
    assert harness.get_user("Ben").submit_form({"First day": date(2027, 1, 12)}) == {}
    harness.get_user("Ben").expect_message("Recorded: you are out Tue Jan 12 to Wed Jan 13.")


def test_tomorrow_after_midnight_or_from_another_zone_offers_the_other_day(create_harness):
    harness = create_harness(now="2027-01-12 00:30", start=False)
    ana, ben = harness.get_user("Ana"), harness.get_user("Ben")
    ben.user.zone = "Asia/Tokyo"
    harness.start()
    reply = ana.send_command("/sick tomorrow")
    assert "I am finding cover for Neuro on Wed Jan 13." in reply.text
    assert "Or did you mean Tue Jan 12?\nThat would touch Neuro on Tue Jan 12." in reply.text
    ana.click_button("I meant Tue Jan 12", reply)
    week = ana.send_command("/rota").text
    assert "Tue Jan 12: out" in week and "Wed Jan 13: Neuro" in week

    harness.set_clock("2027-01-12 10:00")  # 01:00 on Wednesday in Tokyo
    assert ben.send_command("/sick today").buttons == ["Take it back", "I meant Wed Jan 13"]
    assert ana.send_command("/sick fri").buttons == ["Take it back"]
