"""Explanations of a move and of an unmet shift request."""

from radshift.model.alternatives.explanations import explain_move, explain_unmet_request
from radshift.model.department.duty import Duty
from radshift.model.department.staff import Person
from radshift.model.solution import Budget
from radshift.model.solve import solve
from tests.support.builders import (
    build_absence,
    build_department,
    build_problem,
    build_request,
    build_rule,
    build_schedule,
    get_day,
)
from tests.support.random_problems import NAMES

BUDGET = Budget(300)


def test_each_colleague_is_ruled_out_by_name():
    qualified = [Person(n, skills=frozenset(["neuro"])) for n in NAMES[:7]]
    ward = build_department(
        [*qualified, "Hal"],
        [Duty(name="Day", requires="neuro"), "Night"],
        [build_rule("never", "No Mondays", people="Dee", days="mon")],
        [build_request("Eli", "leave", 0), build_request("Fay", "avoid", 0)],
    )
    published = build_schedule(Ana="D", Cy="N")
    problem = build_problem(
        ward,
        published,
        published=published,
        absences=(build_absence("Ana", 0),),
        times_moved={"Gus": 2},
    )
    solution = solve(problem)
    explanation = explain_move(problem, solution.schedule, *solution.score.changes, BUDGET)
    assert explanation.headline.startswith("Day on Mon Jan 4 went to Ben.")
    assert explanation.lines == [
        'Dee: would break "No Mondays".',
        'Fay: would do worse on "Wishes".',
        "Gus: would fall on someone who has been moved more lately.",
        "Cy: needed elsewhere; working round that would take 1 more move.",
        "Ana and Eli: away that day.",
        "Hal: not qualified (it needs neuro).",
    ]


def test_a_rule_between_people_is_named():
    apart = build_rule("apart", "Not together", people=["Cy", "Dee"], same_duty=False)
    published = build_schedule(Ana="D", Dee="N")
    ward = build_department("Ana Ben Cy Dee", [Duty(name="Day"), Duty(name="Night")], [apart])
    problem = build_problem(
        ward, published, published=published, absences=(build_absence("Ana", 0),)
    )
    solution = solve(problem)
    explanation = explain_move(problem, solution.schedule, *solution.score.changes, BUDGET)
    assert 'Cy: would break "Not together"' in explanation.text


def test_someone_taken_off_a_duty_is_told_what_staying_would_break():
    linked = build_rule("link", "Two days", days=["mon", "tue"], on_absence="hand_over")
    ward = build_department("Ana Ben", rules=[linked])
    published = build_schedule(Ana="DD")
    problem = build_problem(
        ward, published, published=published, absences=(build_absence("Ana", 0),)
    )
    solution = solve(problem)
    (change,) = (change for change in solution.score.changes if change.name == "Ana")
    assert "takes at most 1" in explain_move(problem, solution.schedule, change, BUDGET).text


def explain_first_request(requests, rules=()):
    schedule = build_schedule(Ana=".", Ben="D")
    problem = build_problem(
        build_department("Ana Ben Cy", rules=rules, requests=requests), schedule
    )
    return explain_unmet_request(problem, schedule, requests[0].name, get_day(0), BUDGET)


def test_request_outweighed_by_another():
    explanation = explain_first_request(
        [build_request("Ana", "want", 0, duty="Day"), build_request("Ben", "want", 0, weight=3)]
    )
    assert explanation.text.splitlines() == [
        "Ana asked for Day on Mon Jan 4.",
        'Meeting it now takes 2 moves and would do worse on "Wishes".',
        'Ben: changing places would do worse on "Wishes".',
    ]


def test_request_forbidden_by_a_rule():
    explanation = explain_first_request(
        [build_request("Ana", "want", 0)], [build_rule("never", "No days", people="Ana")]
    )
    assert (
        explanation.lines[0].startswith("It can't be met") and '"No days"' in explanation.lines[0]
    )


def test_a_day_off_that_nobody_else_could_work():
    requests = [build_request("Ben", "avoid", 0), build_request("Cy", "leave", 0)]
    assert explain_first_request(
        requests, [build_rule("never", "No days", people="Ana")]
    ).lines == [
        "Meeting it now takes 1 move and would leave 1 more place uncovered.",
        'Ana: changing places would break "No days".',
        "Cy: away that day.",
    ]


def test_request_that_was_met():
    assert (
        explain_first_request([build_request("Ben", "want", 0)]).text
        == "Ben has no unmet wish on Mon Jan 4."
    )
