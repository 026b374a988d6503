"""Advice on leave and on risk counts booked slots."""

from dataclasses import replace

from radshift.daemon.features.leave.simulation import evaluate_leave_impact
from radshift.model.analysis.risk import assess_coverage_risk
from radshift.model.department.staff import StaffRequest
from radshift.model.solution import Budget
from tests.support.mri.clinic import (
    AMPLE_BUDGET,
    DAYS_ONLY,
    FRI,
    PUBLISHED,
    STAFF,
    build_clinic_problem,
)

ONLY_ANA_AT_Y = STAFF.replace("Ben,3,day,X; Y", "Ben,3,day,X")


def estimate_friday_leave(name, problem):
    return evaluate_leave_impact(problem, StaffRequest(name, FRI, FRI, "leave"), AMPLE_BUDGET)


def test_leave_that_closes_booked_slots_says_so():
    effect = estimate_friday_leave(
        "Ana", build_clinic_problem(DAYS_ONLY, ONLY_ANA_AT_Y).as_repair(PUBLISHED, FRI)
    )
    assert effect.lost_slot_count == 3 and effect.text == (
        "Nobody has to move. "
        "It would close 3 booked slots on Fri Feb 5, with about 3 patients to phone."
    )


def test_leave_whose_slots_a_colleague_takes_over_costs_none():
    effect = estimate_friday_leave("Ana", build_clinic_problem(DAYS_ONLY).as_repair(PUBLISHED, FRI))
    assert (effect.text, effect.lost_slot_count) == ("It takes 1 move. Cover does not suffer.", 0)


def test_leave_that_only_slows_a_scanner_names_the_patients():
    """Head takes 3 patients an hour with two technologists, and 2 with one."""
    heads = frozenset(slot._replace(category="Head") for slot in PUBLISHED.grid)
    problem = build_clinic_problem(DAYS_ONLY).as_repair(replace(PUBLISHED, grid=heads), FRI)
    assert estimate_friday_leave("Cy", problem).text == (
        "Nobody has to move. It would slow the scanners, with about 2 patients to phone."
    )


def test_slots_that_other_leave_has_stopped_are_not_held_against_it():
    problem = build_clinic_problem(DAYS_ONLY, requests=f"Ana,{FRI},{FRI},leave,,").as_repair(
        PUBLISHED, FRI
    )
    assert estimate_friday_leave("Cy", problem).text == (
        "Nobody has to move. Cover does not suffer. Also away then: Ana."
    )


def test_before_there_is_a_plan_leave_is_weighed_by_the_least_hours():
    assert (
        estimate_friday_leave("Ben", build_clinic_problem()).text
        == "It would leave Needle 1 hour short."
    )
    assert estimate_friday_leave("Cy", build_clinic_problem()).text == "Cover does not suffer."


def test_risk_counts_the_slots_that_would_close_and_names_the_training():
    risk = assess_coverage_risk(
        build_clinic_problem(DAYS_ONLY, ONLY_ANA_AT_Y), PUBLISHED, AMPLE_BUDGET
    )
    assert {call.name: call.uncovered_count for call in risk.simulations} == {
        "Ana": 3,
        "Ben": 0,
        "Cy": 0,
    }
    assert risk.lines == [
        "Fri Feb 5: nobody can replace Y 08:00/09:00 (3 booked slots would close).",
        "If Ben were qualified for Y, 1 more sick call could be covered.",
    ]


def test_without_time_for_repairs_risk_says_what_is_at_stake():
    risk = assess_coverage_risk(
        build_clinic_problem(DAYS_ONLY), PUBLISHED, Budget(should_stop=lambda: True)
    )
    assert risk.lines == [
        "There was no time to look at 3 possible sick calls.",
        "With nobody moved, the worst of those would close 3 booked slots.",
    ]
