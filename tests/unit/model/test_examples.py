"""What is known about the shipped examples."""

from collections import Counter
from dataclasses import replace
from itertools import combinations, groupby, pairwise
from random import Random

import pytest

from radshift.model.checker import check
from radshift.model.department.calendar import DAY
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.mip.build import build_program
from radshift.model.engine.mip.lexicographic import LexicographicSolver
from radshift.model.rules.formulation.cells import Cells
from radshift.model.schedule import Assignment, Schedule
from radshift.model.score import Level
from radshift.model.solution import Budget, Status
from radshift.model.solve import solve
from radshift.model.staff import Absence
from tests.support.builders import build_absence, get_day, load_example_problem

MILLION = 1_000_000


def test_the_weekly_tables_cost_259_with_nothing_uncovered():
    solution = solve(load_example_problem("weekly"), Budget(120))
    assert solution.status == Status.OPTIMAL
    assert (solution.score.objective, solution.score.uncovered_count) == (259, 0)


def get_duty_kind(duty):
    return duty and duty.split()[0]


def list_runs(line, holds):
    """(first index, length) of each run."""
    runs = (list(run) for on, run in groupby(range(len(line)), lambda n: holds(line[n])) if on)
    return [(run[0], len(run)) for run in runs]


def count_run_violations(line, kind, shortest, longest):
    runs = list_runs(line, lambda duty: bool(duty) and kind in (None, get_duty_kind(duty)))
    short_count = sum(n < shortest and first > 0 and first + n < len(line) for first, n in runs)
    return short_count + sum(max(n - longest, 0) for _, n in runs)


def compute_excess(count, minimum, maximum):
    return max(minimum - count, count - maximum, 0)


def compute_personal_penalty(person, line, days):
    kinds = [get_duty_kind(duty) for duty in line]
    if "nocturnist" in person.groups:
        months = Counter(d.month for d, kind in zip(days, kinds, strict=True) if kind == "Night")
        total = MILLION * sum(compute_excess(months[month], 11, 13) for month in (4, 5, 6))
    else:
        quota = {1: (41, 43), 0.8: (32, 33), 0.5: (21, 22)}[person.fte]
        total = MILLION * compute_excess(sum(map(bool, line)), *quota)
    total += MILLION * count_run_violations(line, "Day", 5 if person.fte == 1 else 3, 7)
    total += MILLION * (
        count_run_violations(line, "Night", 3, 6) + count_run_violations(line, None, 1, 7)
    )
    total += 500_000 * count_run_violations(line, "Swing", 2, 6)
    for first, length in list_runs(line, lambda duty: not duty):
        if first > 0 and first + length < len(line):
            total += 50_000 * (length < 3)
            total += MILLION * (length < 4 and kinds[:first][-6:] == ["Day"] * 6)
            total += 1_000 * (length < 5 and kinds[:first][-7:] == ["Day"] * 7)
    for entry, other in pairwise(line):
        pair = get_duty_kind(entry), get_duty_kind(other)
        after_night = pair[0] == "Night" and pair[1] in ("Day", "Admitting", "Swing")
        total += MILLION * (after_night or pair == ("Swing", "Day"))
        total += 10_000 * (pair == ("Day", "Day") and entry != other)
    return total


def compute_hospitalists_penalty(department, schedule):
    """The department's table of penalties, with none of the model's rules."""
    days = schedule.days
    lines = {
        p.name: [min(schedule.duties_of(p.name, d), default="") for d in days]
        for p in department.people
    }
    total = sum(
        compute_personal_penalty(person, lines[person.name], days) for person in department.people
    )
    for duty in department.duties_by_name:
        price = 5 * MILLION if get_duty_kind(duty) in ("Day", "Night") else 100_000
        total += price * sum(not schedule.people_on(duty, d) for d in days)
    for wish in (request for request in department.requests if request.kind == "avoid"):
        requested = (d for d in days if wish.first <= d <= wish.last)
        total += wish.weight * sum(bool(schedule.duties_of(wish.name, d)) for d in requested)
    counts = [
        Counter(map(get_duty_kind, line))
        + Counter("weekend" for d, duty in zip(days, line, strict=True) if duty and d.weekday() > 4)
        for person in department.people
        if person.fte == 1 and "nocturnist" not in person.groups
        for line in [lines[person.name]]
    ]
    for kind, spread in {"Admitting": 4, "Day": 6, "Night": 3, "Swing": 4, "weekend": 4}.items():
        excess = (max(abs(a[kind] - b[kind]) - spread, 0) for a, b in combinations(counts, 2))
        total += 444_000 * sum(excess)
    return total


def generate_run_schedule(problem, random):
    """Each duty passes from one random person to the next every few days."""
    taken = {}
    for duty in problem.department.duties_by_name:
        remaining_days = 0
        for when in problem.days:
            if not remaining_days:
                person, remaining_days = (
                    random.choice(problem.department.people),
                    random.randint(1, 9),
                )
            remaining_days -= 1
            fits = "nocturnist" not in person.groups or get_duty_kind(duty) == "Night"
            if fits and not problem.time_off.is_barred(person.name, when, duty):
                taken.setdefault((person.name, when), Assignment(when, duty, person.name))
    return Schedule(problem.start, problem.end, frozenset(taken.values()))


def test_hospitalists_is_scored_exactly_as_its_table_says():
    problem, charged = load_example_problem("hospitalists"), set()
    for seed in range(8):
        schedule = generate_run_schedule(problem, Random(seed))
        score = check(problem, schedule)
        assert score.valid
        assert score.objective == compute_hospitalists_penalty(problem.department, schedule)
        charged.update(score.costs)
    assert charged >= {rule.name for rule in problem.department.rules if rule.penalty}


@pytest.fixture(scope="module")
def quarter():
    """Any interventional quarter that keeps the rules and covers everything."""
    program = build_program(Cells.from_problem(load_example_problem("interventional")))
    return (
        LexicographicSolver(program, Deadline.from_budget(Budget(600)))
        .solve(last_level=Level.COVERAGE)
        .schedule
    )


def test_no_time_for_ties_still_gives_a_proven_smallest_repair(quarter):
    current = replace(load_example_problem("interventional"), published=quarter, today=get_day(0))
    for when, _, name in sorted(a for a in quarter.assignments if a.duty == "OR"):
        sick = replace(current, absences=(Absence(name, when, when),))
        without_tie_break = solve(sick, Budget(120, tie_seconds=0))
        if without_tie_break.status != Status.OPTIMAL:  # its own day did not settle it
            break
    assert without_tie_break.proven_smallest and without_tie_break.score.valid
    assert without_tie_break.status == Status.FEASIBLE  # the cheapest of its size is not proven


@pytest.mark.parametrize("sick_from", [46, 47], ids=["friday", "saturday"])
def test_a_sick_call_on_a_call_weekend_in_mid_quarter(quarter, sick_from):
    problem, today, sunday = load_example_problem("interventional"), get_day(sick_from), get_day(48)
    (name,) = quarter.people_on("Call", today)
    sick = replace(
        problem, published=quarter, absences=(build_absence(name, sick_from, 48),), today=today
    )
    sick = replace(sick, hand_over=True)  # or several stand-ins may share the days out
    repaired = solve(sick, Budget(120)).schedule

    assert all(a.day >= today for a in repaired.assignments ^ quarter.assignments)
    (stand_in,) = repaired.people_on("Call", today)
    assert stand_in != name and repaired.people_on("Call", sunday) == [stand_in]
    assert all(repaired.people_on("Call", sunday + n * DAY) != [stand_in] for n in (-7, 7))
    assert not check(sick, repaired).gaps
    for person in problem.department.people_by_name:
        assigned = (repaired.duties_of(person, when) for when in problem.days)
        efforts = [
            sum(problem.department.duties_by_name[duty].effort for duty in personal)
            for personal in assigned
        ]
        assert max(map(sum, pairwise(efforts))) <= 8
        assert max(sum(efforts[first : first + 14]) for first in range(0, 98, 14)) <= 26
