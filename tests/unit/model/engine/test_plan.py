"""Planning as a whole: which engine answers, stopping early, and repeating a result."""

from dataclasses import replace
from datetime import date, timedelta

import pytest

from radshift.config.examples import read_example_files
from radshift.config.folder import load_config
from radshift.model.department import Department, SolverSettings
from radshift.model.department.duty import Duty
from radshift.model.department.staff import Person
from radshift.model.engine.mip.backends import SolverNotInstalledError, find_pulp_driver
from radshift.model.problem import Problem
from radshift.model.rules import KINDS
from radshift.model.solution import Budget, Status
from radshift.model.solve import solve
from tests.benchmarks.generator import START, generate_radiology_group

pytestmark = pytest.mark.xdist_group("compiled search")


def build_group_problem(people, duties, days):
    department = load_config(generate_radiology_group(people, duties, days)).department
    return Problem(department, START, START + timedelta(days - 1))


def build_example_problem(name, first, last):
    return Problem(load_config(read_example_files(name)).department, first, last)


def test_a_seed_with_a_work_limit_repeats_a_result():
    first, again, other = (
        solve(build_group_problem(24, 30, 28), Budget(seed=s, work=5)) for s in (1, 1, 2)
    )
    assert first.score.valid
    assert first.schedule == again.schedule != other.schedule


def test_stopping_keeps_the_best_so_far():
    progress_reports = []
    budget = Budget(
        3600, on_progress=progress_reports.append, should_stop=lambda: len(progress_reports) >= 3
    )
    solution = solve(build_group_problem(60, 60, 7), budget)
    assert solution.status == Status.FEASIBLE
    assert solution.score.valid
    objectives = [progress.objective for progress in progress_reports]
    assert objectives == sorted(objectives, reverse=True)
    assert solution.score.objective == pytest.approx(objectives[-1])


def test_hospitalists_get_every_required_position_and_a_low_penalty():
    problem = build_example_problem("hospitalists", date(2027, 4, 1), date(2027, 6, 30))
    score = solve(problem, Budget(work=120)).score
    assert score.valid
    assert not [gap for gap in score.gaps if gap.duty.startswith(("Day", "Night"))]
    assert score.objective <= 2_000_000


def test_a_maximin_plan_is_soon_within_half_a_percent_of_the_bound():
    progress_reports = []
    budget = Budget(
        600,
        on_progress=progress_reports.append,
        should_stop=lambda: any(p.objective > 2320 for p in progress_reports[-1:]),
    )
    score = solve(
        build_example_problem("interventional", date(2027, 1, 4), date(2027, 4, 11)), budget
    ).score
    assert score.valid
    assert not score.gaps
    assert 2320 < score.objective < 2327


def test_no_time_is_never_reported_as_infeasible():
    busy = KINDS["count"](name="Everyone works", min=1)
    problem = build_group_problem(24, 30, 28)
    problem = replace(problem, department=replace(problem.department, rules=(busy,)))
    assert solve(problem, Budget(should_stop=lambda: True)).status == Status.OUT_OF_TIME


def test_another_solver_that_pulp_drives_finds_the_same_optimum():
    try:
        find_pulp_driver("cbc")
    except SolverNotInstalledError:
        pytest.skip("CBC is not installed: PuLP 4 no longer bundles it")
    problem = build_example_problem("weekly", date(2027, 1, 11), date(2027, 1, 15))
    with_cbc = replace(problem.department, solver=SolverSettings(name="cbc"))
    solution = solve(replace(problem, department=with_cbc), Budget(work=1000))
    assert (solution.status, solution.score.levels) == (Status.OPTIMAL, solve(problem).score.levels)


def test_a_department_with_nothing_to_choose_still_gets_its_gaps():
    department = Department("", (Person("Ada"),), (Duty(name="Desk", requires=["badge"]),))
    solution = solve(Problem(department, START, START + timedelta(20)))
    assert (solution.status, solution.score.uncovered_count) == (Status.OPTIMAL, 21)


def test_a_conflict_that_the_search_cannot_see_is_proven_by_the_mip():
    staff = tuple(Person(f"P{number}") for number in range(30))
    duties = tuple(Duty(name=f"Desk {number}") for number in range(10))
    rule = KINDS["count"](name="Twenty shifts each", min=20)
    problem = Problem(Department("", staff, duties, (rule,)), START, START + timedelta(29))
    solution = solve(problem, Budget(600))
    assert solution.status == Status.INFEASIBLE
    assert rule.name in {clash.name for clash in solution.conflict}
