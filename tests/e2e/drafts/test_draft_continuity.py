"""A draft keeps its edits when the schedule, the plan or the view under it changes."""

import re

from tests.support.desk import GridClient, sign_in
from tests.support.harness import WARD_WEEK

MON, TUE, WED, THU, NEXT_MON = (f"2027-01-{day}" for day in (11, 12, 13, 14, 18))
ANA, BEN, CARA, DEV, ELI = "Ana Ruiz", "Ben Ode", "Cara Lind", "Dev Rao", "Eli Fox"


def list_menu_entries(page):
    return re.findall(r'<li><a href="[^"]*/grid/[^>]*>([^<]*)', page.html)


def edit_proposed_plan(harness):
    """Return a grid in which Dev replaces Ben on Wednesday, and the plan's card."""
    card = harness.get_user("Hana").expect_message("Proposed schedule")
    chief = sign_in(harness, "Hana")
    grid = GridClient(chief, chief.get("/desk/grid").url)
    grid.reassign(WED, "Body", BEN, DEV)
    return grid, card


def test_swap_and_approved_substitute_on_the_same_duty_both_survive(create_harness, tmp_path):
    second_duty = '[[duty]]\nname = "Chest"\ndays = ["tue"]\nneed = 2'
    week = tmp_path / "week.csv"
    week.write_text(f"{WARD_WEEK.read_text()}{TUE},Chest,{DEV}\n{TUE},Chest,{ELI}\n")
    harness = create_harness(published=week, toml=second_duty)
    grid = GridClient(sign_in(harness, "Hana"))
    before, after = ([[TUE, "Chest", a], [TUE, "Body", b]] for a, b in ((DEV, BEN), (BEN, DEV)))
    assert not grid.send("edit", remove=before, add=after)
    harness.get_user("Eli").send_command(f"/sick {TUE}")
    hana = harness.get_user("Hana")
    hana.click_button("Approve", hana.expect_message("Proposed repair"))
    harness.wait_until_idle()
    (substitute,) = set(GridClient(sign_in(harness, "Omar")).list_assignees(TUE, "Chest")) - {DEV}

    assert grid.load()["conflicts"] == [] and not grid.publish()
    assert grid.list_assignees(TUE, "Chest") == sorted([BEN, substitute])
    assert grid.list_assignees(TUE, "Body") == [DEV]


def test_conflict_choice_is_rejected_if_the_schedule_has_changed_again(create_harness):
    harness = create_harness()
    hana, omar = GridClient(sign_in(harness, "Hana")), GridClient(sign_in(harness, "Omar"))
    hana.reassign(TUE, "Neuro", ANA, ELI)
    omar.reassign(TUE, "Neuro", ANA, DEV)
    assert not omar.publish()
    seen = hana.load()["stamp"]
    omar.reassign(TUE, "Neuro", DEV, "Omar Reyes")
    assert not omar.publish()
    assert "changed again" in hana.send("settle", reapply=True, seen=seen)
    assert hana.load()["conflicts"][0]["theirs"] == ["Omar Reyes on Neuro"]


def test_edits_carry_over_to_the_plan_that_replaces_theirs(create_harness):
    harness = create_harness(published=None)
    old_grid, _ = edit_proposed_plan(harness)
    harness.get_user("Ben").send_command(f"/sick {WED}")
    harness.wait_until_idle()

    page = old_grid.client.get(old_grid.address)
    assert page.url != old_grid.address
    assert list_menu_entries(page) == ["Mon Jan 11 to Sun Jan 17, proposed plan"]
    grid = GridClient(old_grid.client, page.url)
    assert (grid.list_assignees(WED, "Body"), grid.state["conflicts"]) == ([DEV], [])
    assert not grid.publish()
    assert list_menu_entries(grid.client.get(old_grid.address)) == [
        "Mon Jan 11 to Sun Jan 17, published"
    ]


def test_approving_an_edited_plan_warns_and_keeps_the_edits(create_harness):
    harness = create_harness(published=None)
    grid, card = edit_proposed_plan(harness)
    plan = {"proposal": grid.address.rpartition("-")[2]}
    assert "Hana Ito edited this plan" in grid.client.post("/desk/do/Approve", plan).text
    hana = harness.get_user("Hana")
    hana.click_button("Approve", card)
    warning = hana.expect_message("Hana Ito edited this plan")
    assert not grid.load()["isPublished"]

    hana.click_button("Approve without the edits", warning)
    harness.channel.expect_message("Approved by Hana Ito")
    assert GridClient(sign_in(harness, "Omar")).list_assignees(WED, "Body") == [BEN]
    assert GridClient(grid.client).list_assignees(WED, "Body") == [DEV]
    assert list_menu_entries(grid.client.get(grid.address)) == [
        "Mon Jan 11 to Sun Jan 17, published"
    ]


def test_week_and_two_week_views_share_one_draft(create_harness, tmp_path):
    head, *rows = WARD_WEEK.read_text().splitlines()
    later = [re.sub(r"(?<=2027-01-)\d\d", lambda day: str(int(day[0]) + 7), row) for row in rows]
    (tmp_path / "weeks.csv").write_text("\n".join([head, *rows, *later]))
    chief = sign_in(create_harness(published=tmp_path / "weeks.csv"))
    first_week, second_week = GridClient(chief), GridClient(chief, f"/desk/grid/{NEXT_MON}")
    first_week.reassign(THU, "Body", BEN, ELI)
    second_week.reassign(NEXT_MON, "Body", BEN, DEV)

    both = GridClient(
        chief, re.search(rf"/desk/grid/{MON}_[\d-]+", chief.get(first_week.address).html)[0]
    )
    assert [both.list_assignees(day, "Body") for day in (THU, NEXT_MON)] == [[ELI], [DEV]]
    both.reassign(TUE, "Body", BEN, ELI)
    assert "another window" in first_week.send("undo")
    first_week.load()
    assert first_week.list_assignees(TUE, "Body") == [ELI] and not first_week.publish()
    assert second_week.load()["add"] == [] and second_week.list_assignees(NEXT_MON, "Body") == [DEV]


def test_repeated_publish_succeeds_and_publishes_once_even_after_a_restart(create_harness):
    harness = create_harness()
    grid = GridClient(sign_in(harness))
    grid.reassign(TUE, "Neuro", ANA, ELI)
    fields = {"seen": grid.get_diff()["seen"], "revision": 1}
    assert not grid.send("publish", **fields) and not grid.send("publish", **fields)
    harness.get_user("Eli").expect_message("Tue Jan 12")
    harness.restart()
    assert not grid.send("publish", **fields)
    harness.assert_no_messages(harness.get_user("Eli"))
