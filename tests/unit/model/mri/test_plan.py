from dataclasses import replace

import pytest

from radshift.config.examples import read_example_files
from radshift.config.schedules import build_schedule_files
from radshift.model.department import SolverSettings
from radshift.model.department.calendar import DAY
from radshift.model.engine.conflict.search import ConflictParams
from radshift.model.engine.mip.backends import SolverNotInstalledError, find_pulp_driver
from radshift.model.engine.mri.roster_options import RosterOptionsParams
from radshift.model.rules.grid.metrics import compute_grid_metrics, find_unmet_demand
from radshift.model.schedule import Assignment, Schedule
from radshift.model.solution import Budget, Status
from radshift.model.solve import is_feasible, solve
from tests.support.mri import paper, scorer
from tests.support.mri.clinic import FRI, RULES, STAFF, SUN, THU, build_clinic_problem

BRIEFLY = Budget(work=12)


@pytest.fixture(scope="module")
def optimum():
    return paper.compute_optimum()


def test_the_example_keeps_every_rule_by_an_independent_scorer(february, planned):
    objective, patients = scorer.score_files(
        read_example_files("mri") | build_schedule_files(planned.schedule)
    )
    assert planned.score.objective == pytest.approx(objective)
    assert compute_grid_metrics(february, planned.schedule).patients == pytest.approx(patients)
    assert 8550 <= objective <= planned.bound <= 1.03 * objective


def test_a_tiny_case_reaches_the_optimum_of_the_papers_mip(engine, optimum):
    solution = solve(build_clinic_problem(), BRIEFLY)
    assert solution.score.objective == pytest.approx(optimum)
    assert solution.bound >= optimum - 1e-6
    assert (solution.status == Status.OPTIMAL) == (engine == "exact")


def test_the_sequential_version_reserves_two_person_exams(engine, optimum):
    problem = build_clinic_problem(version=("[mri]", '[mri]\nversion = "sequential"'))
    solution = solve(problem, BRIEFLY)
    assert solution.score.valid and not find_unmet_demand(problem, solution.schedule)
    assert solution.score.objective <= optimum + 1e-6


def test_the_search_and_the_mip_agree_under_other_rules(monkeypatch):
    rules = RULES + """
        [[duty]]
        name = "Course"
        days = "thu"

        [[rule]]
        name = "Even at Y"
        kind = "equalize"
        duties = "Y"
        spread = 1
        penalty = 0.7

        [[rule]]
        name = "No Y after the course"
        kind = "conditional"
        duties = "Course"
        then_not = "Y"

        [[rule]]
        name = "Weekends cost"
        kind = "count"
        unit = "weekends"
        max = 0
        penalty = 2

        [[mri.closure]]
        scanner = "X"
        days = "sat"
        end = "09:30"
    """  # fmt: skip
    requests = "Ben,2027-02-05,2027-02-05,pin,Y 09:00/10:00,\nAna,2027-02-06,2027-02-07,avoid,X,3"
    problem = build_clinic_problem(rules, requests=requests)
    exact = solve(problem, BRIEFLY)
    monkeypatch.setattr("radshift.model.engine.mri.roster_options.PARAMS", RosterOptionsParams(0))
    searched = solve(problem, BRIEFLY)
    assert exact.status == Status.OPTIMAL and exact.score.valid and not exact.score.uncovered_count
    assert searched.score.levels == pytest.approx(exact.score.levels)
    assert searched.bound >= exact.score.objective


def test_rules_look_back_into_the_period_before(engine):
    rules = RULES + '[[rule]]\nname = "Two in a row"\nkind = "run"\nmax = 2'
    days = (THU - 2 * DAY, THU - DAY)
    before = Schedule(*days, frozenset(Assignment(d, "X 08:00/09:00", "Cy") for d in days))
    solution = solve(replace(build_clinic_problem(rules), neighbours=(before,)), BRIEFLY)
    assert solution.score.valid and set(solution.schedule.roster_lines["Cy"]) == {SUN - DAY, SUN}


def test_another_solver_plans_the_grid_and_finds_the_same_optimum(monkeypatch):
    try:
        find_pulp_driver("cbc")
    except SolverNotInstalledError:
        pytest.skip("CBC is not installed: PuLP 4 no longer bundles it")
    problem = build_clinic_problem()
    best = solve(problem, BRIEFLY).score.levels
    monkeypatch.delattr("highspy.Highs")
    with_cbc = replace(problem.department, solver=SolverSettings(name="cbc"))
    solution = solve(replace(problem, department=with_cbc), BRIEFLY)
    assert solution.status == Status.OPTIMAL and solution.score.levels == pytest.approx(best)


def test_hour_slots():
    problem = build_clinic_problem(slots=("[mri]", "[mri]\nslot_minutes = 60"))
    solution = solve(problem, BRIEFLY)
    assert solution.score.valid and not find_unmet_demand(problem, solution.schedule)
    assert {slot.time.minute for slot in solution.schedule.grid} == {0}


CLOSED = '[[mri.closure]]\nscanner = "Y"\ndays = "fri"\nstart = "10:30"'


@pytest.mark.parametrize(
    ("changes", "hours", "cause"),
    [
        ({"hours": ("least_hours = 1", "least_hours = 4")}, 1, "come to only 1.5 hours"),
        ({"rules": RULES + CLOSED}, 0.5, "closures of scanner Y leave only 0.5 hours"),
        ({"staff": STAFF.replace("; Needle", "", 1)}, 0, "too few technologists with the skill"),
        ({"requests": f"Ben,{FRI},{FRI},leave,,"}, 0, "are at scanner Y for only 0"),
    ],
)
def test_demand_that_cannot_be_met_is_met_as_far_as_it_can(engine, changes, hours, cause):
    problem = build_clinic_problem(**changes)
    solution = solve(problem, BRIEFLY)
    (unmet,) = find_unmet_demand(problem, solution.schedule)
    assert (unmet.category, unmet.planned_hours) == ("Needle", hours) and cause in unmet.cause
    assert solution.score.valid and unmet.text in [
        violation.text for violation in solution.score.relaxed_violations
    ]


def test_rules_that_conflict_are_proven_to(engine):
    problem = build_clinic_problem(RULES.replace("min = 1", "min = 4"))
    assert solve(problem, BRIEFLY).status == Status.INFEASIBLE
    assert is_feasible(problem, 60) is False
    assert is_feasible(build_clinic_problem(), 60) is True


def test_the_same_work_and_seed_give_the_same_schedule(engine):
    assert (
        solve(build_clinic_problem(), Budget(work=3)).schedule
        == solve(build_clinic_problem(), Budget(work=3)).schedule
    )


def test_stopping_keeps_the_best_so_far(february, planned):
    progress_reports = []
    solution = solve(
        february,
        Budget(
            600, on_progress=progress_reports.append, should_stop=lambda: bool(progress_reports)
        ),
    )
    assert solution.score.valid and solution.score.objective == pytest.approx(
        progress_reports[-1].objective
    )


def test_more_contracted_days_than_the_scanners_have_room_for(monkeypatch):
    monkeypatch.setattr(
        "radshift.model.engine.conflict.search.PARAMS", ConflictParams(large_choice_count=0)
    )
    solution = solve(
        build_clinic_problem(staff=STAFF + "Di,4,day,X\nEd,4,day,X\nFlo,4,day,X\n"), BRIEFLY
    )
    assert [clash.name for clash in solution.conflict] == ["Days", "People at a scanner"]
