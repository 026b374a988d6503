"""The JSON of the desk's grid, on cases computed by hand."""

from radshift.model.checker import check
from radshift.model.department.staff import StaffRequest
from radshift.model.editing.draft import ScheduleDraft
from radshift.model.reporting.workload import build_workload, compute_work_totals
from radshift.templates.html.desk.duty_names import ShortNames
from radshift.templates.html.desk.grid import GridSerializer
from tests.support.builders import (
    build_department,
    build_optional_duty,
    build_problem,
    build_schedule,
    get_day,
)


def test_fair_shares_match_workload_and_unstaffed_duties_come_last():
    subject = build_department(
        "Ana Ben Cy", [build_optional_duty("Night"), build_optional_duty("Day")]
    )
    schedule = build_schedule(Ana="DDDD", Ben="..DD")
    leave = (
        StaffRequest("Ben", get_day(0), get_day(1), "leave"),
        StaffRequest("Cy", get_day(0), get_day(3), "leave"),
    )
    problem = build_problem(subject, schedule).with_requests(*leave).with_published(schedule)
    data = GridSerializer(problem)
    state = data.encode_state(
        ScheduleDraft(schedule), schedule, check(problem, schedule), is_published=True
    )
    # Leave lowers no share, as in `equalize`.
    shares = [balances_row[0] for balances_row in state["totals"]["people"].values()]
    assert shares == [(4, 2, 2), (2, 2, 0), (0, 2, -2)]
    balances = [
        p.counts["Duties"]
        for p in build_workload(subject, compute_work_totals(subject, [schedule])).people
    ]
    assert shares == [(balance.count, balance.fair, balance.surplus) for balance in balances]
    assert [duty["name"] for duty in data.layout["duties"]] == ["Day", "Night"]


def test_long_name_drops_parenthetical_unless_ambiguous():
    chest, north, south = (
        "Chest CT x4410 (CT (on site))",
        "Ultrasound (North)",
        "Ultrasound (South)",
    )
    short = ShortNames([chest, f"Late {north}", f"Late {south}", "MR (a)"])
    assert list(short.values()) == ["Chest CT x4410", f"Late {north}", f"Late {south}", "MR (a)"]
    assert short.shorten_text(f"Has {chest} (twice).") == "Has Chest CT x4410 (twice)."
    assert ShortNames(["Day"]).shorten_text("Has Day.") == "Has Day."
