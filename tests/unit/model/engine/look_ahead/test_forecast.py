"""Later coverage is forecast where its dated figures only copy the period's week."""

from dataclasses import replace

import pytest

from radshift.model.department.duty import CoverageOverride, Duty
from radshift.model.engine.look_ahead.extension import extend_with_forecast
from radshift.model.engine.look_ahead.shortfall import Shortfall
from radshift.model.problem import Problem
from radshift.model.solution import Budget
from radshift.model.solve import solve
from tests.support.builders import (
    build_department,
    build_request,
    build_rule,
    format_roster_line,
    get_day,
)

WEEK = [1, 2, 3, 2, 2, 1, 1]


def build_problem(needs, first_day=0, names="Ana Ben Cy", rules=(), requests=(), **settings):
    """Return one week of a duty whose need is listed by date, from `first_day` on."""
    on = [
        CoverageOverride(days=(get_day(index),), need=need)
        for index, need in enumerate(needs, first_day)
    ]
    duty = Duty(name="Day", need=0, on=on, gap_penalty=30, **settings)
    staff = build_department(names, [duty], [build_rule("run", max=7), *rules], requests)
    return Problem(staff, get_day(0), get_day(6), look_ahead=True)


def list_steps(longer, day_index):
    steps = (step for entry in longer.department.get_rules(Shortfall) for step in entry.steps)
    return [(step.headcount, step.penalty) for step in steps if step.day == get_day(day_index)]


def test_quantiles_shrink_toward_the_mean_with_distance():
    longer = extend_with_forecast(build_problem(WEEK * 4), get_day(27))
    assert list_steps(longer, 7) == [(1.4, 10), (2, 10), (2.6, 10)]
    assert list_steps(longer, 21) == [(2, 30)]
    assert list_steps(longer, 12) == [(1, 30)]  # a Saturday, from the weekend's sample
    assert [longer.coverage.requirements["Day"][get_day(index)].min_count for index in (2, 9)] == [
        3,
        0,
    ]


@pytest.mark.parametrize(
    "problem",
    [
        pytest.param(build_problem(WEEK * 3, first_day=-7), id="stable weekly pattern"),
        pytest.param(build_problem([*WEEK, 3, *WEEK[1:]]), id="later figures of their own"),
        pytest.param(build_problem(WEEK), id="no later dates"),
        pytest.param(
            build_problem(WEEK * 2, rules=[build_rule("equalize", spread=1)]), id="equalize"
        ),
    ],
)
def test_stated_coverage_is_not_replaced(problem):
    assert extend_with_forecast(problem, get_day(13)) is None


def test_one_repeated_week_is_not_a_stable_pattern():
    assert extend_with_forecast(build_problem([1] * 7 + WEEK * 3, first_day=-14), get_day(13))


def build_quota_problem(*rules):
    """Return a month in which each shift of Ana's above 7 costs more than an open position."""
    quota = build_rule("count", per="month", max=7, penalty=100)
    requests = [build_request("Ana", "avoid", 0, 6)]
    return build_problem([1] * 28, names="Ana", rules=[quota, *rules], requests=requests)


def test_priced_positions_stay_filled_where_the_duty_has_no_minimum():
    solution = solve(build_quota_problem(), Budget(work=100))
    assert (format_roster_line(solution.schedule, "Ana"), solution.outlook.until) == (
        "DDDDDDD",
        get_day(27),
    )


def test_positions_above_a_minimum_are_traded_at_their_penalty():
    mondays = [get_day(index) for index in range(0, 28, 7)]
    problem = build_quota_problem(build_rule("demand", duties="Day", days=mondays, min=1))
    alone = solve(replace(problem, look_ahead=False), Budget(work=100))
    solution = solve(problem, Budget(work=100))
    assert format_roster_line(alone.schedule, "Ana") == "DDDDDDD"
    assert format_roster_line(solution.schedule, "Ana") == "D......"
    assert solution.outlook.given_up == 6 * 30 - 6
