"""Edits, swaps and open shifts."""

from dataclasses import replace

from radshift.model.alternatives.edit_checker import evaluate_edit
from radshift.model.alternatives.swaps import find_claimants, find_swaps, find_takers
from radshift.model.department.duty import Duty
from radshift.model.department.staff import Person
from tests.support.builders import (
    build_absence,
    build_assignment,
    build_department,
    build_optional_duty,
    build_problem,
    build_request,
    build_rule,
    build_schedule,
    get_day,
)
from tests.support.random_problems import NAMES


def list_names(trades):
    return [trade.name for trade in trades]


def test_edit_effect_lists_only_new_violations_and_gaps():
    ward = build_department(
        rules=[build_rule("count", "Two at most", max=2)],
        requests=[build_request("Ben", "avoid", 3)],
    )
    schedule = build_schedule(Ana="DDD.D", Ben=".....")
    problem = build_problem(ward, schedule)
    effect = evaluate_edit(
        problem, schedule, [build_assignment(0, "Day", "Ben")], [build_assignment(0, "Day", "Ana")]
    )
    assert effect.is_clean and effect.text == "It breaks nothing."
    assert evaluate_edit(problem, schedule, [build_assignment(3, "Day", "Ana")]).lines == [
        'Breaks "Two at most": Ana has 5 shifts, Mon Jan 4 to Fri Jan 8; the most is 2.',
        "Covers Day on Thu Jan 7.",
    ]
    assert evaluate_edit(
        problem, schedule, [build_assignment(3, "Day", "Ben")], [build_assignment(0, "Day", "Ana")]
    ).lines[:2] == [
        "Leaves Day on Mon Jan 4 uncovered.",
        'Goes against "Wishes": Ben asked to avoid work on Thu Jan 7.',
    ]


def test_a_duty_is_offered_only_to_those_for_whom_the_rules_hold():
    qualified = [Person(n, skills=frozenset(["neuro"])) for n in NAMES[:7]]
    ward = build_department(
        [*qualified, "Hal"],
        [Duty(name="Day", requires="neuro"), "Night", build_optional_duty("Float")],
        [build_rule("conditional", duties="Night", then_not="Day")],
        [build_request("Dee", "leave", 1), build_request("Fay", "avoid", 1)],
    )
    schedule = build_schedule(Ana="DD", Ben="N.", Cy=".N", Gus=".F")
    problem = build_problem(ward, schedule, absences=(build_absence("Eli", 1),))
    assert [
        trade.text for trade in find_takers(problem, schedule, build_assignment(1, "Day", "Ana"))
    ] == [
        "Gus takes Day on Tue Jan 5, for Float on Tue Jan 5",
        "Fay takes Day on Tue Jan 5",
    ]
    assert (
        find_takers(replace(problem, today=get_day(1)), schedule, build_assignment(0, "Day", "Ana"))
        == []
    )
    with_gap = schedule.edited(remove=[build_assignment(1, "Day", "Ana")])
    assert list_names(find_claimants(problem, with_gap, get_day(1), "Day")) == ["Ana", "Gus", "Fay"]
    assert find_claimants(problem, schedule, get_day(1), "Day") == []


def test_a_call_weekend_is_swapped_whole_and_shares_stay_even():
    rules = [build_rule("link", days=["sat", "sun"]), build_rule("equalize", "Even", spread=0)]
    ward = build_department(duties=[Duty(name="Call", days="weekend")], rules=rules)
    schedule = build_schedule(Ana=".....CC.......", Ben="............CC")
    problem = build_problem(ward, schedule)
    assert find_takers(problem, schedule, build_assignment(5, "Call", "Ana")) == []
    (trade,) = find_swaps(problem, schedule, build_assignment(6, "Call", "Ana"))
    assert trade.effect.schedule == build_schedule(Ben=".....CC.......", Ana="............CC")


def test_pinned_duty_cannot_be_swapped():
    ward = build_department("Ana Ben Cy", requests=[build_request("Ben", "pin", 1, duty="Day")])
    schedule = build_schedule(Ana="D..", Ben=".D.", Cy="..D")
    assert list_names(
        find_swaps(build_problem(ward, schedule), schedule, build_assignment(0, "Day", "Ana"))
    ) == ["Cy"]
    assert (
        find_swaps(build_problem(ward, schedule), schedule, build_assignment(1, "Day", "Ben")) == []
    )
