"""Doubling up, repair alternatives, other solutions, early returns and leave impact."""

from dataclasses import replace
from itertools import combinations

from radshift.daemon.features.leave.simulation import evaluate_leave_impact
from radshift.model.alternatives.double_up import find_double_ups
from radshift.model.alternatives.early_return import restore_assignments
from radshift.model.alternatives.edit_checker import EditChecker
from radshift.model.alternatives.other_solutions import (
    compute_distance,
    find_distinct_plans,
    find_other_solution,
    forbid_change,
)
from radshift.model.alternatives.repair_alternatives import find_repair_alternatives
from radshift.model.checker import check
from radshift.model.department.duty import Duty
from radshift.model.department.staff import Person
from radshift.model.problem import Problem
from radshift.model.score import Gap
from radshift.model.solution import Budget
from radshift.model.solve import solve
from radshift.templates.report import Report
from tests.support.builders import (
    build_absence,
    build_assignment,
    build_department,
    build_optional_duty,
    build_problem,
    build_request,
    build_rule,
    build_schedule,
    format_roster_line,
    get_day,
)

BUDGET = Budget(120)
NEURO = frozenset(["neuro"])


def build_absence_problem(ward, schedule, name, first=0, last=None):
    absences = (build_absence(name, first, last),)
    return build_problem(
        ward, schedule, published=schedule, absences=absences, today=get_day(first)
    )


def test_double_ups_are_qualified_people_at_work_ranked_by_shared_tags():
    people = [Person(name, skills=NEURO) for name in ("Ana", "Ben", "Cy", "Eli")] + ["Dee"]
    duties = [
        Duty(name="Day", requires="neuro", tags="main"),
        Duty(name="Evening", need=3, tags="annex"),
        Duty(name="Night", tags="main"),
    ]
    ward = build_department(people, duties, [build_rule("never", people="Eli", duties="Day")])
    schedule = build_schedule(Ana="E", Ben="N", Cy=".", Dee="E", Eli="E")
    edit_checker = EditChecker(build_problem(ward, schedule), schedule)
    (gap,) = check(edit_checker.problem, schedule).gaps
    options = find_double_ups(edit_checker, gap, limit=3)
    assert gap == Gap(get_day(0), "Day", 1, True)
    assert [option.text for option in options] == ["Ben (also on Night)", "Ana (also on Evening)"]


def test_double_up_text_names_only_incompatible_duties():
    ward = build_department(duties=["Day", "Night", Duty(name="Call", alongside=["Day", "Night"])])
    schedule = build_schedule(Ana="D", Ben="N").edited(add=[build_assignment(0, "Call", "Ben")])
    problem = build_absence_problem(ward, schedule, "Ana")
    (double_up,) = find_repair_alternatives(problem, solve(problem), BUDGET)
    assert double_up.text.startswith("Double up: Ben takes Day as well as Night on Mon Jan 4 (")


def test_outside_help_is_not_asked_to_double_up_but_a_part_timer_is():
    rules = [
        build_rule(
            "never", "Only when booked", people="Ben", except_days=get_day(0), offer_to_bend=False
        ),
        build_rule("never", "Fridays off", people="Cy", days="fri", offer_to_bend=False),
    ]
    ward = build_department("Ben Cy", ["Day", "Evening", "Night"], rules)
    schedule = build_schedule(Ben="E", Cy="N")
    edit_checker = EditChecker(build_problem(ward, schedule), schedule)
    assert [
        option.name for option in find_double_ups(edit_checker, *edit_checker.score.gaps, limit=3)
    ] == ["Cy"]


def test_alternatives_include_only_improvements():
    rules = [
        build_rule("count", "One a week", people="Cy", max=0),
        build_rule("run", "Idle rule", max=5),
    ]
    ward = build_department("Ana Ben Cy", ["Day", "Night"], rules)
    problem = build_absence_problem(ward, build_schedule(Ana="D", Ben="N", Cy="."), "Ana")
    double_up, relaxed = find_repair_alternatives(problem, solve(problem), BUDGET)
    assert double_up.text == (
        "Double up: Ben takes Day as well as Night on Mon Jan 4 (1 move, everything covered)."
    )
    assert (relaxed.label, relaxed.problem.bend) == ('Bend "One a week"', {"One a week"})
    assert format_roster_line(relaxed.solution.schedule, "Cy") == "D"


def test_no_rule_is_relaxed_for_an_optional_position_that_doubling_up_covers():
    duties = [Duty(name="Day", gap_penalty=5), "Night"]
    ward = build_department("Ana Ben Cy", duties, [build_rule("count", people="Cy", max=0)])
    problem = build_absence_problem(ward, build_schedule(Ana="D", Ben="N", Cy="."), "Ana")
    assert [
        alternative.kind
        for alternative in find_repair_alternatives(problem, solve(problem), BUDGET)
    ] == ["double up"]


def test_alternatives_are_sought_only_from_the_move_threshold():
    linked = build_rule("link", "Three days", days=["mon", "tue", "wed"], on_absence="hand_over")
    ward = build_department("Ana Ben Cy", rules=[linked])
    problem = build_absence_problem(ward, build_schedule(Ana="DDD"), "Ana")
    solution = solve(problem)
    assert len(solution.score.changes) == 5
    assert find_repair_alternatives(problem, solution, BUDGET, move_threshold=6) == []
    (alternative,) = find_repair_alternatives(problem, solution, BUDGET)
    assert (alternative.kind, len(alternative.solution.score.changes)) == ("bend", 1)


def test_nobody_could_double_up_on_a_minimum_that_counts_them_already():
    on_site = build_rule("demand", duties=["Day", "Night"], min=2)
    ward = build_department(
        "Ana Ben Cy", map(build_optional_duty, ["Day", "Night", "Evening"]), [on_site]
    )
    schedule = build_schedule(Ben="N", Cy="E")
    edit_checker = EditChecker(build_problem(ward, schedule), schedule)
    (gap,) = check(edit_checker.problem, schedule).gaps
    assert [option.name for option in find_double_ups(edit_checker, gap, limit=3)] == ["Cy"]


def test_a_block_that_the_repair_hands_over_is_not_offered_for_handing_over():
    ward = build_department(
        "Ana Ben Cy", rules=[build_rule("link", "Block"), build_rule("rest", "Rest", min=2)]
    )
    problem = build_absence_problem(ward, build_schedule(Ana="DDDDD"), "Ana", 1)
    solution = solve(problem)
    for substitute in ("Ben", "Cy"):
        schedule = build_schedule(Ana="D....", **{substitute: ".DDDD"})
        score = check(problem, schedule)
        assert score.levels == solution.score.levels
        alternatives = find_repair_alternatives(
            problem, replace(solution, schedule=schedule, score=score), BUDGET
        )
        assert {alternative.kind for alternative in alternatives} == {"bend"}


def test_change_reports_only_the_widest_worsened_spread():
    ward = build_department("Ana Ben Cy Dee", rules=[build_rule("equalize", spread=0, penalty=1)])
    published = build_schedule(Ana="DDDD..", Ben="....D.", Cy=".....D")
    problem = build_problem(ward, published, published=published, today=get_day(0))
    evener = Report.from_schedule(
        problem,
        published.edited([build_assignment(0, "Day", "Dee")], [build_assignment(0, "Day", "Ana")]),
    )
    assert evener.score.soft_violations and not evener.soft_violations
    worse = Report.from_schedule(
        problem,
        published.edited([build_assignment(4, "Day", "Ana")], [build_assignment(4, "Day", "Ben")]),
    )
    assert [(violation.people[0], violation.amount) for violation in worse.soft_violations] == [
        ("Ana", 5)
    ]


def test_other_solutions_are_returned_until_exhausted():
    problem = build_absence_problem(build_department("Ana Ben Cy"), build_schedule(Ana="D"), "Ana")
    first = solve(problem)
    second = find_other_solution(problem, [first.schedule], BUDGET)
    assert {s.schedule.people_on("Day", get_day(0))[0] for s in (first, second)} == {"Ben", "Cy"}
    assert not second.proven_smallest
    assert find_other_solution(problem, [first.schedule, second.schedule], BUDGET) is None
    assert solve(forbid_change(problem, *first.score.changes)).schedule == second.schedule


def test_different_plans_differ_clearly_and_cover_as_much():
    problem = Problem(build_department("Ana Ben Cy", ["Day", "Night"]), get_day(0), get_day(4))
    plans = find_distinct_plans(problem, 3, BUDGET)
    assert [plan.score.uncovered_count for plan in plans] == [0, 0, 0]
    assert all(compute_distance(a.schedule, b.schedule) >= 2 for a, b in combinations(plans, 2))
    assert (
        len(
            find_distinct_plans(Problem(build_department("Ana"), get_day(0), get_day(4)), 3, BUDGET)
        )
        == 1
    )


def test_early_return_restores_assignments_and_reverses_the_chain():
    ward = build_department("Ana Ben Cy Dee", ["Day", "Night"])
    before = build_schedule(Ana="DDD", Ben="NNN")
    # Cy and Dee have since traded Wednesday's night, which is none of Ana's doing.
    now = build_schedule(Ana="..D", Ben="DD.", Cy="NN.", Dee="..N")
    missed = frozenset([build_assignment(0, "Day", "Ana")])
    problem = build_problem(
        ward, now, absences=(build_absence("Ana", 0),), missed=missed, today=get_day(1)
    )
    effect = restore_assignments(problem, now, [build_assignment(1, "Day", "Ana")], before)
    assert effect.schedule == build_schedule(Ana=".DD", Ben="DN.", Cy="N..", Dee="..N")
    assert (
        restore_assignments(
            replace(problem, today=get_day(2)), now, [build_assignment(1, "Day", "Ana")], before
        )
        is None
    )


def test_leave_impact_on_an_unplanned_period():
    ward = build_department(requests=[build_request("Ben", "leave", 1)])
    problem = Problem(ward, get_day(0), get_day(2))
    assert (
        evaluate_leave_impact(problem, build_request("Ana", "leave", 0), BUDGET).text
        == "Cover does not suffer."
    )
    assert evaluate_leave_impact(problem, build_request("Ana", "leave", 0, 1), BUDGET).text == (
        "It would leave 1 place uncovered: Day on Tue Jan 5. Also away then: Ben."
    )
    pinned = problem.with_requests(build_request("Ana", "pin", 0, duty="Day"))
    assert (
        "Ana is pinned to Day"
        in evaluate_leave_impact(pinned, build_request("Ana", "leave", 0), BUDGET).text
    )


def test_leave_in_a_published_period_comes_with_its_repair():
    schedule = build_schedule(Ana="DDD")
    problem = build_problem(build_department(), schedule, published=schedule, today=get_day(0))
    effect = evaluate_leave_impact(problem, build_request("Ana", "leave", 1), BUDGET)
    assert effect.text == "It takes 1 move. Cover does not suffer."
    assert effect.solution.schedule == build_schedule(Ana="D.D", Ben=".D.")
