"""A plan answers for the days that follow it."""

from dataclasses import replace
from random import Random

import pytest

from radshift.model.checker import check
from radshift.model.department.duty import Duty
from radshift.model.engine.look_ahead.extension import extend_problem
from radshift.model.engine.roster import look_ahead as planner
from radshift.model.problem import Problem
from radshift.model.score import Level
from radshift.model.solution import Budget, Outlook, Solution, Status
from radshift.model.solve import solve
from tests.support.builders import (
    PERIODS,
    build_department,
    build_optional_duty,
    build_request,
    build_rule,
    build_schedule,
    compute_forced_levels,
    format_roster_line,
    get_day,
    load_example_problem,
)
from tests.support.random_problems import generate_plan, generate_schedule


def build_week_problem(staff, first=0, **more):
    return Problem(staff, get_day(first), get_day(first + 6), look_ahead=True, **more)


def solve_problem(problem):
    return solve(problem, Budget(600))


def test_a_quota_is_saved_for_a_colleagues_leave():
    quota = build_rule("count", per="month", max=14)
    requests = [build_request("Ben", "leave", 14, 27), build_request("Ana", "want", 0, 6)]
    problem = build_week_problem(build_department(rules=[quota], requests=requests))
    blind, with_look_ahead = (
        solve_problem(replace(problem, look_ahead=False)),
        solve_problem(problem),
    )
    assert (format_roster_line(blind.schedule, "Ana"), blind.outlook) == ("DDDDDDD", None)
    assert format_roster_line(with_look_ahead.schedule, "Ana") == "......."
    assert (with_look_ahead.score.objective, with_look_ahead.bound, with_look_ahead.status) == (
        7,
        0,
        Status.FEASIBLE,
    )
    assert with_look_ahead.outlook == Outlook(get_day(27), given_up=7)


def test_no_required_position_is_left_open_to_save_a_quota():
    solution = solve_problem(
        build_week_problem(build_department("Ana", rules=[build_rule("count", per="month", max=7)]))
    )
    assert format_roster_line(solution.schedule, "Ana") == "DDDDDDD"
    assert (solution.status, solution.outlook.given_up) == (Status.OPTIMAL, 0)


def test_no_priced_position_is_left_open_for_a_dearer_one_later():
    now = Duty(name="Day", days=((get_day(0), get_day(6)),), gap_penalty=1)
    later = Duty(name="Night", days=((get_day(7), get_day(13)),), gap_penalty=1000)
    staff = build_department("Ana", [now, later], [build_rule("count", per="month", max=7)])
    solution = solve_problem(build_week_problem(staff))
    assert (format_roster_line(solution.schedule, "Ana"), solution.outlook.given_up) == (
        "DDDDDDD",
        0,
    )


def test_an_ending_leaves_next_mondays_pin_workable():
    requests = [
        build_request("Ana", "pin", 7, duty="Day"),
        build_request("Ana", "want", 0, 6, duty="Night"),
    ]
    rest = build_rule("conditional", duties="Night", then_not="Day")
    solution = solve_problem(
        build_week_problem(build_department("Ana Ben Cy", ("Day", "Night"), [rest], requests))
    )
    assert format_roster_line(solution.schedule, "Ana")[:6] == "NNNNNN"
    assert format_roster_line(solution.schedule, "Ana")[6] != "N"


def test_cover_now_comes_before_a_hard_rule_later():
    requests = [build_request("Ana", "pin", 7, duty="Day")]
    duties = build_optional_duty("Day"), Duty(name="Night", days=("sun",))
    rest = build_rule("conditional", duties="Night", then_not="Day")
    solution = solve_problem(build_week_problem(build_department("Ana", duties, [rest], requests)))
    assert (solution.score.uncovered_count, solution.status) == (0, Status.OPTIMAL)


def test_a_conflict_in_a_later_week_does_not_stop_this_one():
    requests = [build_request(name, "pin", 9, duty="Day") for name in ("Ana", "Ben")]
    solution = solve_problem(
        build_week_problem(build_department(rules=[build_rule("run", max=3)], requests=requests))
    )
    assert (solution.status, solution.score.uncovered_count) == (Status.OPTIMAL, 0)


@pytest.mark.parametrize("penalty", [None, 50])
def test_a_quota_that_ends_out_of_sight_is_spent_pro_rata(penalty):
    quota = build_rule("count", per="year", max=26, penalty=penalty)
    staff = build_department(
        "Ana", [build_optional_duty("Day")], [quota], [build_request("Ana", "want", 0, 6)]
    )
    assert (
        format_roster_line(solve_problem(build_week_problem(staff)).schedule, "Ana").count("D") == 2
    )  # in 28 days of 365


def test_a_narrow_quota_leaves_room_for_a_run_ahead_of_its_pace():
    quota, runs = (
        build_rule("count", per="year", min=13, max=13, penalty=50),
        build_rule("run", min=3),
    )
    staff = build_department(
        "Ana", [build_optional_duty("Day")], [quota, runs], [build_request("Ana", "want", 1, 3)]
    )
    assert (
        format_roster_line(solve_problem(build_week_problem(staff)).schedule, "Ana") == ".DDD..."
    )  # its pace is 1 in 28 days


def test_a_fair_share_is_worked_ahead_of_leave():
    share = build_rule("equalize", spread=1, penalty=10)
    requests = [build_request("Ana", "leave", 7, 13), build_request("Ben", "want", 0, 6)]
    solution = solve_problem(build_week_problem(build_department(rules=[share], requests=requests)))
    assert format_roster_line(solution.schedule, "Ana").count("D") == 4


def test_it_still_looks_ahead_if_the_first_share_of_time_finds_nothing(monkeypatch):
    monkeypatch.setattr(planner, "plan_standalone", lambda *_: Solution(Status.OUT_OF_TIME))
    solution = solve_problem(build_week_problem(build_department(rules=[build_rule("run", max=2)])))
    assert (solution.score.uncovered_count, solution.outlook.until) == (0, get_day(13))


def test_a_replan_keeps_its_past():
    retained = build_schedule(Ana="DD.DD.D", Ben="..D..D.")
    problem = build_week_problem(build_department(rules=[build_rule("run", max=2)])).as_replan(
        retained, get_day(3)
    )
    solution = solve_problem(problem)
    assert solution.outlook
    assert format_roster_line(solution.schedule, "Ana")[:3] == "DD."


def test_it_looks_no_further_where_nothing_is_left_to_decide():
    runs = [build_rule("run", max=3)]
    assert extend_problem(build_week_problem(build_department(rules=runs))).end == get_day(13)
    assert not any(extend_problem(load_example_problem(name)) for name in PERIODS)
    assert (
        extend_problem(
            build_week_problem(build_department(rules=[build_rule("count", per="week", max=4)]))
        )
        is None
    )
    assert (
        extend_problem(
            build_week_problem(
                build_department(rules=runs), neighbours=(build_schedule(7, Ana="D"),)
            )
        )
        is None
    )
    ends = Duty(name="Day", days=((get_day(0), get_day(6)),))
    assert extend_problem(build_week_problem(build_department(duties=[ends], rules=runs))) is None


def test_the_longer_problems_rows_agree_with_its_check():
    compared = 0
    for seed in range(25):
        if longer := extend_problem(generate_plan(seed, people=3, days=5, soft=1)):
            schedule, levels = compute_forced_levels(
                longer, generate_schedule(Random(seed), longer)
            )
            score = check(longer, schedule)
            assert bool(levels) != bool(score.levels[Level.HARD])
            if levels:
                assert levels == pytest.approx(score.levels, abs=1e-3)
                compared += 1
    assert compared > 3


def test_pro_rata_quota_counts_only_the_days_without_leave():
    quota = build_rule("count", per="year", max=73, penalty=50)
    problem = build_week_problem(
        build_department(rules=[quota], requests=[build_request("Ana", "leave", 100, 318)])
    )
    limits = {
        entry.people: entry.max
        for entry in extend_problem(problem).department.rules
        if entry.people
    }
    seen_day_count = sum(get_day(index).year == get_day(0).year for index in range(28))
    assert limits[("Ben",)] == pytest.approx(73 * seen_day_count / 365)
    assert limits[("Ana",)] == pytest.approx(73 * seen_day_count / (365 - 219))


def test_spread_is_charged_at_the_end_of_each_later_period():
    rules = [build_rule("equalize", spread=1, penalty=10), build_rule("count", per="month", max=20)]
    longer = extend_problem(build_week_problem(build_department(rules=rules)))
    score = check(
        longer,
        build_schedule(Ana="DDD....DDDDDDD.......DDD....", Ben="...DDDD.......DDDDDDD...DDDD"),
    )
    costs = {name.partition(", ")[2]: cost for name, cost in score.costs.items() if cost}
    assert costs == {f"up to {get_day(13)}": 5 * 5, f"up to {get_day(27)}": 5 * 1}
