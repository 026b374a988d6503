from radshift.model.solution import Budget, Status
from radshift.model.solve import solve
from tests.support.builders import (
    build_department,
    build_problem,
    build_request,
    build_schedule,
    get_day,
)


def build_replan(schedule, *requests):
    return build_problem(build_department(requests=requests), schedule).as_replan(
        schedule, get_day(2)
    )


def test_the_days_left_are_planned_afresh_and_the_past_stays():
    wish = build_request("Ana", "avoid", 0, 3)
    solution = solve(build_replan(build_schedule(Ana="DDDD"), wish), Budget(120))
    assert (solution.status, solution.schedule) == (
        Status.OPTIMAL,
        build_schedule(Ana="DD..", Ben="..DD"),
    )


def test_with_no_time_a_replan_keeps_what_is_there_and_claims_no_proof():
    retained, wish = build_schedule(Ana="DDDD"), build_request("Ana", "avoid", 0, 3)
    solution = solve(build_replan(retained, wish), Budget(should_stop=lambda: True))
    assert (solution.status, solution.schedule) == (Status.FEASIBLE, retained)
