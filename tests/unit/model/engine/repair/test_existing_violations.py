"""Repairs of schedules that already have gaps and breaches."""

from dataclasses import replace
from random import Random

import pytest

from radshift.model.alternatives.repair_alternatives import find_repair_alternatives
from radshift.model.analysis.disruption import find_disruption
from radshift.model.checker import check
from radshift.model.department import StabilitySettings
from radshift.model.department.calendar import DAY, Calendar
from radshift.model.department.duty import Duty
from radshift.model.department.staff import Absence, Person
from radshift.model.problem import RepairScope
from radshift.model.rules.gaps import find_gaps
from radshift.model.solution import Budget, Status
from radshift.model.solve import solve
from tests.support.builders import (
    build_absence,
    build_department,
    build_optional_duty,
    build_problem,
    build_request,
    build_rule,
    build_schedule,
    format_roster_line,
    get_day,
)
from tests.support.random_problems import enumerate_schedules, find_best_levels, generate_repair

BLOCK = build_rule("link", "Block", duties="Day")


def build_repair_problem(small_department, schedule, *absences, **more):
    more = {"today": get_day(0), "scope": RepairScope.EVENT} | more
    return build_problem(small_department, schedule, published=schedule, absences=absences, **more)


def solve_roster_lines(problem):
    schedule = solve(problem).schedule
    return {name: format_roster_line(schedule, name) for name in problem.department.people_by_name}


def list_open_positions(gaps):
    return [((gap.day - get_day(0)).days, gap.label, gap.position_count) for gap in gaps]


def test_older_gaps_are_left_alone_and_told_apart():
    problem = build_repair_problem(
        build_department("Ana Ben"), build_schedule(Ana="D.D."), build_absence("Ana", 0)
    )
    solution = solve(problem)
    assert (format_roster_line(solution.schedule, "Ben"), solution.proven_smallest) == (
        "D...",
        True,
    )
    assert (solution.score.uncovered_count, solution.score.newly_uncovered_count) == (2, 0)
    assert list_open_positions(solution.score.preexisting_gaps) == [(1, "Day", 1), (3, "Day", 1)]


@pytest.mark.parametrize(
    ("scope", "open_positions"),
    [(RepairScope.EVENT, 2), (RepairScope.REQUIRED, 1), (RepairScope.EVERYTHING, 0)],
)
def test_a_wider_scope_fills_required_and_then_priced_gaps(scope, open_positions):
    small_department = build_department("Ana Ben Cy", ["Day", Duty(name="Night", gap_penalty=1)])
    problem = build_repair_problem(
        small_department,
        build_schedule(Ana="D.", Cy="..", Ben="N."),
        build_absence("Ana", 0),
        scope=scope,
    )
    assert solve(problem).score.uncovered_count == open_positions


def test_a_price_on_changes_does_not_buy_the_filling_of_older_gaps():
    small_department = build_department(
        "Ana Ben",
        [Duty(name="Day", gap_penalty=100)],
        stability=StabilitySettings(change_penalty=1),
    )
    assert solve_roster_lines(
        build_repair_problem(small_department, build_schedule(Ana="D.D"), build_absence("Ana", 0))
    ) == {"Ana": "..D", "Ben": "D.."}


def test_a_duty_on_older_leave_stays_but_covers_nothing():
    small_department = build_department(
        "Ana Ben",
        requests=[build_request("Ana", "leave", 1), build_request("Ben", "pin", 2, duty="Day")],
    )
    problem = build_repair_problem(
        small_department, build_schedule(Ana="DDD"), build_absence("Ana", 0)
    )
    solution = solve(problem)
    assert solve_roster_lines(problem) == {"Ana": ".DD", "Ben": "D.."}
    assert solution.score.valid and len(solution.score.inherited) == 2
    assert list_open_positions(solution.score.preexisting_gaps) == [(1, "Day", 1)]
    assert solve_roster_lines(replace(problem, scope=RepairScope.REQUIRED)) == {
        "Ana": "...",
        "Ben": "DDD",
    }


def test_being_out_on_a_day_of_leave_opens_no_new_position():
    small_department = build_department("Ana Ben", requests=[build_request("Ana", "leave", 0)])
    score = solve(
        build_repair_problem(small_department, build_schedule(Ana="D"), build_absence("Ana", 0))
    ).score
    assert (score.changes, score.uncovered_count, score.newly_uncovered_count) == ((), 1, 0)


@pytest.mark.parametrize(
    ("prices", "uncovered"),
    [((None, 1, 5), "Evening"), ((None, 5, 1), "Night"), ((1, 5, 3), "Day")],
)
def test_the_gap_goes_where_it_costs_least(prices, uncovered):
    names = "Day", "Evening", "Night"
    duties = [Duty(name=name, gap_penalty=price) for name, price in zip(names, prices, strict=True)]
    small_department = build_department("Ana Ben Cy", duties)
    solution = solve(
        build_repair_problem(
            small_department, build_schedule(Ana="D", Ben="E", Cy="N"), build_absence("Ana", 0)
        )
    )
    assert list_open_positions(solution.score.new_gaps) == [(0, uncovered, 1)]
    assert (len(solution.score.changes), solution.proven_smallest) == (uncovered != "Day", True)


def test_the_assignee_of_a_block_resumes_after_a_sick_day():
    small_department = build_department("Ana Ben", rules=[BLOCK])
    problem = build_repair_problem(
        small_department, build_schedule(Ana="D" * 14), build_absence("Ana", 3), today=get_day(3)
    )
    solution = solve(problem)
    assert solve_roster_lines(problem) == {"Ana": "DDD." + "D" * 10, "Ben": "...D" + "." * 10}
    assert solution.score.violations == solution.score.inherited == ()
    afterwards = build_problem(
        small_department,
        solution.schedule,
        absences=problem.absences,
        missed=problem.credit.assignments,
    )
    assert check(afterwards, solution.schedule).violations == ()


def test_handing_over_the_rest_is_a_repair_alternative_and_a_setting():
    problem = build_repair_problem(
        build_department("Ana Ben", rules=[BLOCK]),
        build_schedule(Ana="DDDD"),
        build_absence("Ana", 1),
    )
    (alternative,) = find_repair_alternatives(problem, solve(problem), Budget(60))
    assert (
        alternative.text
        == "Hand over the rest of the block from Ana (5 moves, everything covered)."
    )
    small_department = build_department(
        "Ana Ben", rules=[BLOCK.model_copy(update={"on_absence": "hand_over"})]
    )
    assert solve_roster_lines(replace(problem, department=small_department)) == {
        "Ana": "D...",
        "Ben": ".DDD",
    }
    assert (
        solve(replace(problem, department=small_department)).schedule
        == alternative.solution.schedule
    )


def test_a_duty_of_negative_effort_does_not_take_a_substitute_below_their_minimum():
    duties = [Duty(name="Day", effort=-1), build_optional_duty("Float")]
    small_department = build_department(
        "Ana Ben Cy", duties, [build_rule("count", people="Ben", unit="effort", min=1)]
    )
    problem = build_repair_problem(
        small_department, build_schedule(Ana="..DD", Ben="FF.."), build_absence("Ana", 2, 3)
    )
    actual = solve_roster_lines(replace(problem, today=get_day(2), times_moved={"Cy": 1}))
    assert (actual["Ben"].count("D"), actual["Cy"].count("D")) == (1, 1)


def test_one_substitute_takes_all_the_days_out_where_one_can():
    wishes = [build_request("Ben", "want", 1), build_request("Cy", "want", 2)]
    small_department = build_department("Ana Ben Cy", rules=[BLOCK], requests=wishes)
    problem = build_repair_problem(
        small_department, build_schedule(Ana="DDDD"), build_absence("Ana", 1, 2)
    )
    assert sorted(solve_roster_lines(problem).values()) == ["....", ".DD.", "D..D"]
    shared = problem.with_requests(
        build_request("Ben", "leave", 2), build_request("Cy", "leave", 1)
    )
    assert solve_roster_lines(shared) == {"Ana": "D..D", "Ben": ".D..", "Cy": "..D."}


@pytest.mark.parametrize(
    "assignee",
    [
        build_rule("link"),
        build_rule("same"),
        build_rule("run", min=3),
        build_rule("run", duties="Float", min=3),
    ],
)
def test_a_substitute_may_leave_a_block_of_their_own_for_the_day(assignee):
    small_department = build_department(
        "Ana Ben", ["Day", build_optional_duty("Float")], [assignee]
    )
    problem = build_repair_problem(
        small_department, build_schedule(Ana="DDD", Ben="FFF"), build_absence("Ana", 1)
    )
    assert solve_roster_lines(problem) == {"Ana": "D.D", "Ben": "FDF"}


@pytest.mark.parametrize(
    "limit", [build_rule("run", people="Ben", max=2), build_rule("rest", people="Ben", min=2)]
)
def test_no_maximum_and_no_rest_is_excused_for_a_substitute(limit):
    small_department = build_department("Ana Ben", ["Day", build_optional_duty("Night")], [limit])
    assigned = build_schedule(Ana="DDDD", Ben="NN.." if limit.max else "N...")
    problem = build_repair_problem(
        small_department, assigned, build_absence("Ana", 2), today=get_day(2)
    )
    assert list_open_positions(solve(problem).score.new_gaps) == [(2, "Day", 1)]


def test_a_violation_that_the_absence_makes_is_repaired():
    small_department = build_department("Ana Ben", rules=[build_rule("rest", min=2)])
    problem = build_repair_problem(
        small_department, build_schedule(Ana="DDDDD"), build_absence("Ana", 2), today=get_day(2)
    )
    assert solve_roster_lines(problem) == {"Ana": "DD..D", "Ben": "..DD."}


def test_one_that_no_move_can_repair_gives_way_and_is_not_inherited():
    small_department = build_department(
        "Ana Ben", rules=[build_rule("conditional", days="mon", then="Day")]
    )
    score = solve(
        build_repair_problem(
            small_department, build_schedule(Ana="DD"), build_absence("Ana", 1), today=get_day(1)
        )
    ).score
    assert [violation.text for violation in score.relaxed_violations] == [
        "Ana has work on Mon Jan 4 and no Day on Tue Jan 5."
    ]
    assert (score.valid, score.inherited, len(score.changes)) == (True, (), 1)


def test_nobody_pays_back_the_effort_of_a_sick_day():
    small_department = build_department(
        "Ana Ben", rules=[build_rule("count", people="Ana", unit="effort", min=2)]
    )
    problem = build_repair_problem(
        small_department, build_schedule(Ana="DD.", Ben="..D"), build_absence("Ana", 0)
    )
    assert solve_roster_lines(problem) == {"Ana": ".D.", "Ben": "D.D"}


def test_an_unmet_minimum_is_an_open_position():
    small_department = build_department(
        "Ana",
        [build_optional_duty("Day"), build_optional_duty("Night")],
        [build_rule("demand", "Any", min=1)],
    )
    score = solve(
        build_repair_problem(small_department, build_schedule(Ana="N."), build_absence("Ana", 0))
    ).score
    assert list_open_positions(score.new_gaps) == [(0, "Night (Any)", 1)]
    assert list_open_positions(score.preexisting_gaps) == [(1, "Day (Any)", 1)]
    assert (score.uncovered_count, score.violations) == (2, ())


def test_a_position_missing_from_a_duty_and_from_a_minimum_counts_once():
    small_department = build_department(
        "Ana", ["Day", build_optional_duty("Night")], [build_rule("demand", "Two", min=2)]
    )
    schedule = build_schedule(Ana="N.")
    assert list_open_positions(find_gaps(build_problem(small_department, schedule), schedule)) == [
        (0, "Day", 1),
        (1, "Day", 1),
        (1, "Day (Two)", 1),
    ]


def test_a_minimum_that_the_event_breaks_is_not_hidden_by_an_older_gap():
    small_department = build_department(
        "Ana", ["Day", build_optional_duty("Night")], [build_rule("demand", "Any", min=1)]
    )
    small_department = replace(
        small_department, duties=(Duty(name="Day", gap_penalty=1), small_department.duties[1])
    )
    score = solve(
        build_repair_problem(small_department, build_schedule(Ana="N"), build_absence("Ana", 0))
    ).score
    assert (score.uncovered_count, score.newly_uncovered_count, score.gaps[0].is_required) == (
        1,
        1,
        True,
    )


SKILLED = Person("Ana", skills=frozenset(["x"]))
BEFORE = build_department(
    [SKILLED, "Ben"], [Duty(name="Day", days="workdays"), build_optional_duty("Night")]
)
EDITS = {
    "qualification": (
        {"duties": (Duty(name="Day", requires="y"), build_optional_duty("Night"))},
        {"Ana": "...", "Ben": "..."},
    ),
    "rule": (
        {"rules": (build_rule("never", people="Ana", days="mon"),)},
        {"Ana": "..D", "Ben": "D.."},
    ),
    "holiday": ({"calendar": Calendar(extra_holidays=(get_day(0),))}, {"Ana": "..D", "Ben": "..."}),
    "leave": ({"requests": (build_request("Ana", "leave", 2),)}, {"Ana": "D..", "Ben": "..D"}),
    "pin": (
        {"requests": (build_request("Ben", "pin", 0, duty="Day"),)},
        {"Ana": "..D", "Ben": "D.."},
    ),
    "leaver": ({"people": (Person("Ben"),)}, {"Ben": "D.D"}),
    "need": (
        {"duties": (BEFORE.duties[0], Duty(name="Night", days="wed"))},
        {"Ana": "D.D", "Ben": "..N"},
    ),
    "minimum": (
        {"rules": (build_rule("demand", duties="Night", days="mon", min=1),)},
        {"Ana": "D.D", "Ben": "N.."},
    ),
}


@pytest.mark.parametrize("edit", EDITS)
def test_a_change_of_inputs_is_repaired_and_tuesdays_older_gap_is_not(edit):
    changes, expected = EDITS[edit]
    before = build_repair_problem(BEFORE, build_schedule(Ana="D.D"))
    after = replace(before, department=replace(BEFORE, **changes))
    actual = find_disruption(before, after)
    assert actual.violations or actual.gaps
    assert solve_roster_lines(after).get("Ben") == "..."
    assert solve_roster_lines(replace(after, repair_targets=actual.repair_targets)) == expected


def test_renaming_a_rule_that_was_broken_already_breaks_nothing():
    before = build_repair_problem(
        build_department(rules=[build_rule("run", "Short", max=1)]), build_schedule(Ana="DD")
    )
    renamed = build_department(rules=[build_rule("run", "Brief", max=1)])
    assert not find_disruption(before, replace(before, department=renamed))


def test_a_quota_for_each_period_holds_in_each_period_of_a_span():
    small_department = build_department("Ana Ben Cy", rules=[build_rule("count", max=1)])
    schedule = build_schedule(Ana="D..D", Ben=".D..", Cy="..D.")
    problem = build_repair_problem(
        small_department, schedule, build_absence("Ben", 1), period_starts=(get_day(2),)
    )
    assert solve_roster_lines(problem) == {"Ana": "D..D", "Ben": "....", "Cy": ".DD."}


def test_a_replan_keeps_the_past_and_owes_the_rest_nothing():
    small_department = build_department("Ana Ben", rules=[build_rule("count", max=2, penalty=10)])
    schedule = build_schedule(Ana="DDDD")
    solution = solve(build_problem(small_department, schedule).as_replan(schedule, get_day(2)))
    assert (format_roster_line(solution.schedule, "Ben"), solution.status) == (
        "..DD",
        Status.OPTIMAL,
    )
    assert format_roster_line(solution.schedule, "Ana") == "DD.."


@pytest.mark.parametrize("seed", range(40))
def test_a_repair_worsens_nothing_old(seed):
    problem = replace(generate_repair(seed, days=6, soft=0.3), bend=frozenset())
    score, unmoved = (
        solve(problem, Budget(60)).score,
        check(problem, problem.repair.unrepaired_schedule),
    )
    if score is None or not unmoved.valid:
        assert unmoved.broken  # only new leave or a new pin, or what the absence itself broke
        return
    assert score.valid and score.shortfall <= unmoved.shortfall
    assert sum(b.amount for b in score.inherited) <= sum(b.amount for b in unmoved.inherited)


@pytest.mark.parametrize("seed", range(40))
def test_someone_who_had_no_duty_changes_nothing_by_being_out(seed):
    problem = replace(generate_repair(seed, days=6), repair_targets=frozenset(), scope=None)
    published, names = problem.published, problem.department.people_by_name
    idle = [(n, d) for n in names for d in problem.days if not published.duties_of(n, d)]
    nights = problem.department.overnight_duties
    idle = [(n, d) for n, d in idle if nights.isdisjoint(published.duties_of(n, d - DAY))]
    name, when = Random(seed).choice(idle)
    solution = solve(replace(problem, absences=(Absence(name, when, when),)), Budget(60))
    assert (solution.schedule, solution.score.newly_uncovered_count) == (published, 0)


@pytest.mark.parametrize("seed", range(24))
def test_a_repair_after_new_rules_equals_brute_force(seed):
    for attempt in range(seed * 100, seed * 100 + 100):
        size = {"people": 3, "duties": 2, "days": 4, "soft": 0.2}
        after = replace(generate_repair(attempt, free_days=2, **size), scope=RepairScope.EVENT)
        older = replace(after.department, rules=after.department.rules[2:], requests=())
        problem = replace(
            after,
            repair_targets=find_disruption(replace(after, department=older), after).repair_targets,
        )
        if problem.repair_targets and (schedules := enumerate_schedules(problem, 300)):
            break
    solution, best = solve(problem, Budget(60)), find_best_levels(problem, schedules)
    assert (solution.score and solution.score.levels) == (best and pytest.approx(best, abs=1e-4))
