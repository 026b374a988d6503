"""A chief can read a repair and approve it without scrolling."""

from datetime import date

from radshift.model.department.staff import Absence
from radshift.model.messages.proposals import OpenProposal
from radshift.model.messages.summary import ProposalSummary
from radshift.model.schedule import Assignment, Change
from radshift.model.solution import Status
from tests.support.harness import WARD

DAY = date(2027, 1, 12)
DUTIES = [f"Thoracic Oncology Conference, Room {n} (Chest 1230-1330)" for n in range(4)]
NAMES = [f"Alexandra Moor{letter}" for letter in "aeio"]


def test_card_with_three_long_moves_shows_approve_without_scrolling(create_harness, browser):
    summary = ProposalSummary(
        kind="repair",
        start=DAY,
        end=DAY,
        out=[Absence(NAMES[0], DAY, DAY)],
        lost=[Assignment(DAY, DUTIES[0], NAMES[0])],
        changes=[Change(DAY, NAMES[n], (DUTIES[n],), (DUTIES[n - 1],)) for n in (1, 2, 3)],
        cautions=[f"{NAMES[3]} is called in on the eve of leave, which starts Wed Jan 13."],
        cover="Everything is covered.",
        soft=[f"{name} asked to avoid {DUTIES[0]} on Tue Jan 12. Cost 1." for name in NAMES],
        verdict="Proven the smallest repair.",
        status=Status.OPTIMAL,
    )
    harness = create_harness()
    hana = harness.get_user("Hana")
    with harness.daemon.uow_factory.begin_write(WARD.name) as uow:
        uow.notifier.notify(
            uow.people.get_by_name(hana.name), OpenProposal(1, summary, uow.base_url, {})
        )
    harness.tick()
    with browser.new_context(viewport={"width": 390, "height": 844}) as context:
        page = context.new_page()
        page.goto(f"{harness.slack.url}/?as={hana.id}")
        card = page.locator("article", has_text="Proposed repair")
        approve = card.get_by_role("button", name="Approve").bounding_box()
        required_height = approve["y"] + approve["height"] - card.bounding_box()["y"]
        assert required_height <= page.locator("main").bounding_box()["height"]
