"""The fairness ledger as the workload report and the planner read it, computed by hand."""

from collections import Counter
from dataclasses import replace
from datetime import date

from radshift.model.checker import check
from radshift.model.department.calendar import Calendar
from radshift.model.department.history import merge_history
from radshift.model.department.staff import Person
from radshift.model.problem import Problem
from radshift.model.reporting.workload import build_workload, compute_work_totals
from radshift.model.rules.support.carry_over import compute_carried_balances
from radshift.model.rules.support.ledger import Balance
from radshift.model.solve import solve
from tests.support.builders import (
    build_assignment,
    build_department,
    build_optional_duty,
    build_problem,
    build_request,
    build_rule,
    build_schedule,
    get_day,
)


def change_person(person, day_number, **values):
    return person.with_versions(
        [(date.min, person), (get_day(day_number), replace(person, **values))]
    )


def compute_workload(ward, *schedules, **arguments):
    return build_workload(ward, compute_work_totals(ward, schedules, **arguments))


def get_balances(workload, heading):
    return [person.counts[heading] for person in workload.people]


def test_share_accrues_by_day_at_that_days_fte_and_employment():
    people = [
        "Ana",
        Person("Ben", fte=0.5),
        Person("Cy", start=get_day(7)),
        Person("Dee", end=get_day(-1)),
    ]
    calendar = Calendar(extra_holidays=(get_day(0),))
    ward = build_department(
        people, [build_optional_duty("Day"), build_optional_duty("Call")], calendar=calendar
    )
    weeks = [
        build_schedule(Ana="DD...CC", Ben=".D....."),
        build_schedule(7, Ana="D.....D", Cy="CDD...."),
    ]
    workload = compute_workload(
        ward, *weeks, missed=[build_assignment(2, "Call", "Ben")], moves=[("Ben", get_day(8))]
    )
    assert get_balances(workload, "Duties") == [Balance(6, 6), Balance(2, 3), Balance(3, 2)]
    assert workload.format_summary("Ben") == (
        "2 duties, fair share 3; 1 call, fair share 1.2; 0 weekends, fair share 0.5; "
        "0 holidays, fair share 0.3; 1 move, fair share 0.2"
    )
    assert get_balances(compute_workload(ward), "Duties") == [Balance()] * 4


def test_weekend_split_between_two_counts_is_counted_once():
    ward = build_department("Ana Ben", [build_optional_duty("Day")])
    first, second = build_schedule(Ana="D....D"), build_schedule(6, Ana="DD")
    workload = build_workload(
        ward, compute_work_totals(ward, [first]) + compute_work_totals(ward, [second])
    )
    assert workload == compute_workload(ward, first, second)
    assert get_balances(workload, "Weekends") == [Balance(1, 0.5), Balance(0, 0.5)]


def test_outside_help_has_no_share_and_adds_to_nobody_elses():
    booked = build_rule("never", people="Locum", except_days=(get_day(3),), offer_to_bend=False)
    ward = build_department("Ana Ben Locum", [build_optional_duty("Day")], [booked])
    workload = compute_workload(ward, build_schedule(Ana="DDD.", Ben="D...", Locum="...D"))
    assert get_balances(workload, "Duties") == [Balance(3, 2), Balance(1, 2), Balance(1, 0, 1)]


def test_call_without_a_rule_is_shared_among_those_who_may_hold_it():
    people = [Person(name, skills=frozenset({"IR"})) for name in ("Ana", "Ben", "Cy")]
    exempt = build_rule("never", people="Cy", duties="Call")
    ward = build_department(
        [*people, "Dee"], [build_optional_duty("Call", requires="IR")], [exempt]
    )
    workload = compute_workload(ward, build_schedule(Ana="CCC.", Ben="...C"))
    assert [balance.fair for balance in get_balances(workload, "Call")] == [2, 2, 0, 0]


def test_workload_and_planner_follow_the_pool_shares_and_weights_of_a_rule():
    equalize = build_rule(
        "equalize", duties="Call", except_people="Cy", shares="S", spread=1, day_weights={"sun": 3}
    )
    people = ["Ana", Person("Ben", numbers={"S": 0.5}), "Cy", Person("Dee", numbers={"S": 0})]
    ward = build_department(people, [build_optional_duty("Call")], [equalize])
    week = build_schedule(Ana="CCCC...", Ben=".....CC", Cy="....C..")
    workload = compute_workload(ward, week)
    assert get_balances(workload, "Call") == [
        Balance(4, 4),
        Balance(2, 2),
        Balance(1, 0, 1),
        Balance(),
    ]
    expected = {"Ana": Balance(4, 16 / 3), "Ben": Balance(4, 8 / 3), "Cy": Balance(1, 0, 1)}
    assert workload.rules[equalize] == expected
    next_week = Problem(ward, get_day(7), get_day(13), neighbours=(week,))
    assert compute_carried_balances(next_week, equalize) == expected
    assert workload.format_summary("Ben").endswith("The rule: 4 points, fair share 2.7")


def test_rule_for_one_group_leaves_the_others_a_share_by_fte():
    equalize = build_rule("equalize", people=("Ana", "Ben"), spread=1)
    ward = build_department("Ana Ben Cy Dee", [build_optional_duty("Day")], [equalize])
    workload = compute_workload(ward, build_schedule(Ana="DDDD", Cy="DD.."))
    assert [balance.fair for balance in get_balances(workload, "Duties")] == [2, 2, 1, 1]


def test_fte_increase_or_joining_the_pool_creates_no_deficit():
    equalize = build_rule("equalize", people="pool", scale_by_fte=True, spread=0)
    pool = frozenset({"pool"})
    people = [
        Person("Ana", groups=pool),
        change_person(Person("Ben", fte=0.5, groups=pool), 0, fte=1),
        change_person(Person("Cy"), 0, groups=pool),
    ]
    history = build_schedule(-6, Ana="DD.DD.", Ben="..D..D")
    problem = Problem(
        build_department(people, rules=[equalize]), get_day(0), get_day(5), neighbours=(history,)
    )
    counts = Counter(assignment.name for assignment in solve(problem).schedule.assignments)
    assert counts == {"Ana": 2, "Ben": 2, "Cy": 2}


def test_share_that_changes_within_a_period_is_averaged():
    equalize = build_rule("equalize", scale_by_fte=True, spread=0)
    people = ["Ana", change_person(Person("Ben"), 7, fte=0.5)]
    schedule = solve(
        Problem(build_department(people, rules=[equalize]), get_day(0), get_day(13))
    ).schedule
    assert Counter(assignment.name for assignment in schedule.assignments) == {"Ana": 8, "Ben": 6}


def test_duty_that_fell_on_leave_is_not_carried():
    equalize = build_rule("equalize", spread=1)
    ward = build_department(rules=[equalize], requests=[build_request("Ana", "leave", -1)])
    problem = Problem(
        ward, get_day(0), get_day(0), neighbours=(build_schedule(-3, Ana="D.D", Ben=".D."),)
    )
    assert compute_carried_balances(problem, equalize) == dict.fromkeys(
        ("Ana", "Ben"), Balance(1, 1)
    )


def test_violation_states_counts_and_fair_shares_with_the_past_year():
    ward = build_department(rules=[build_rule("equalize", duties="Day", spread=1, penalty=1)])
    schedule = build_schedule(Ana="D.", Ben=".D")
    problem = build_problem(ward, schedule, neighbours=(build_schedule(-7, Ana="DDDDDDD"),))
    assert [violation.text for violation in check(problem, schedule).violations] == [
        "Ana has 8 of Day (fair share 4.5) and Ben has 1 of Day (fair share 4.5), "
        "counting the past year; the allowed spread is 1."
    ]


def test_person_added_to_a_rule_owes_nothing_for_earlier_days():
    old_rule = build_rule("equalize", people=("Ana", "Ben"), spread=1)
    new_rule = build_rule("equalize", spread=1, weights={"Day": 2})
    old, new = (
        build_department("Ana Ben Cy", rules=[equalize]) for equalize in (old_rule, new_rule)
    )
    history = build_schedule(-5, Ana="DD.DD", Ben="..D..")
    problem = Problem(
        merge_history(new, [(get_day(-1), old)]), get_day(0), get_day(6), neighbours=(history,)
    )
    balances = compute_carried_balances(problem, new_rule)
    fair_shares = {name: balance.fair for name, balance in balances.items()}
    assert fair_shares == {"Ana": 2 + 2 / 3, "Ben": 2 + 2 / 3, "Cy": 2 / 3}


def test_new_rule_reads_earlier_days_with_its_first_members():
    equalize = build_rule("equalize", duties="Day", people="pool", spread=1)
    members = [Person(name, groups=frozenset({"pool"})) for name in ("Ana", "Ben")]
    current = build_department([*members, "Cy"], rules=[equalize])
    ward = merge_history(current, [(get_day(7), build_department("Ana Ben Cy"))])
    workload = compute_workload(ward, build_schedule(Ana="DDD.", Ben="...D"))
    assert [balance.fair for balance in get_balances(workload, "Duties")] == [2, 2, 0]


def test_rehired_person_owes_a_share_only_while_employed():
    ben = Person("Ben", start=get_day(4), past_employment=((date.min, get_day(1)),))
    workload = compute_workload(build_department(["Ana", ben]), build_schedule(Ana="DDDDDD"))
    assert get_balances(workload, "Duties") == [Balance(6, 4), Balance(0, 2)]


def test_standby_counts_as_a_duty_only():
    ward = build_department(
        duties=[build_optional_duty("Day"), build_optional_duty("Call", backup_for="Day")]
    )
    workload = compute_workload(ward, build_schedule(5, Ana="C", Ben="D"))
    assert workload.format_summary("Ana") == "1 duty, fair share 1; 0 weekends, fair share 0.5"


def test_overlapping_rules_give_each_heading_its_own_pool():
    people = [Person(name, skills=frozenset({"IR"})) for name in ("Ana", "Ben")]
    duties = [build_optional_duty("Call", requires="IR"), build_optional_duty("Day")]
    weekends = build_rule("equalize", "Weekends", days="weekend", spread=1)
    calls = build_rule("equalize", "Calls", people="IR", duties="Call", spread=1)
    for rules in [weekends], [weekends, calls]:
        ward = build_department([*people, "Cy", "Dee"], duties, rules)
        workload = compute_workload(ward, build_schedule(5, Ana="CC", Cy="DD"))
        assert [balance.fair for balance in get_balances(workload, "Call")] == [1, 1, 0, 0]
        assert [balance.fair for balance in get_balances(workload, "Weekends")] == [0.5] * 4
