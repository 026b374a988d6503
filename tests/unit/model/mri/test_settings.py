"""The weekend's limit on scanners, long slots, the reserve, and rates from a log."""

from dataclasses import replace
from io import BytesIO

import pytest
from openpyxl import load_workbook

from radshift.config.errors import InvalidInputError
from radshift.config.folder import load_folder
from radshift.config.schedules import read_schedule
from radshift.model.checker import check
from radshift.model.department.staff import Absence
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.mri.mip.bound import AggregatedRelaxation
from radshift.model.engine.mri.roster_options import RosterOptions
from radshift.model.engine.mri.scanner_arrays import ScannerArrays
from radshift.model.engine.mri.search.chain import GridChain
from radshift.model.mri.differences import count_displaced_patients, list_grid_changes
from radshift.model.reporting.comparison import compare_schedules
from radshift.model.rules.grid.metrics import compute_grid_metrics, find_unmet_demand
from radshift.model.score import Level
from radshift.model.solution import Budget
from radshift.model.solve import solve
from radshift.templates.spreadsheets.schedule import build_schedule_workbook
from tests.support.cli import run_radshift
from tests.support.mri.clinic import (
    FRI,
    SAT,
    SUN,
    THU,
    build_clinic_files,
    build_clinic_problem,
    build_clinic_schedule,
)

ONE_AT_THE_WEEKEND = "demand_days = 4", "demand_days = 4\nweekend_scanners = 1"
LONG_AT_X = '{ name = "X" }', '{ name = "X", slot_minutes = 60 }'
MORNING = build_clinic_schedule(
    [(THU, "X 08:00/09:00", "Ana")], [(THU, "X", "08:00 08:30", "Head")]
)


def list_running_scanners(candidate, day):
    return {slot.scanner for slot in candidate.grid if slot.day == day}


def list_violation_texts(problem, candidate):
    return [violation.text for violation in check(problem, candidate).broken]


def write_clinic(path):
    for name, data in build_clinic_files(rules="").items():
        (path / name).write_bytes(data)
    return path


def test_plans_and_repairs_keep_the_weekends_limit_and_long_slots(engine):
    free = solve(build_clinic_problem(rules=""), Budget(work=5)).schedule
    assert list_running_scanners(free, SAT) == {"X", "Y"}
    problem = build_clinic_problem(rules="", limit=ONE_AT_THE_WEEKEND, long=LONG_AT_X)
    assert "Sat Feb 6 runs X, Y; the most is 1." in list_violation_texts(problem, free)

    plan = solve(problem, Budget(work=10)).schedule
    sick = replace(problem, published=plan, today=FRI, absences=(Absence("Ana", FRI, SAT),))
    for candidate in (plan, solve(sick).schedule):
        assert [len(list_running_scanners(candidate, day)) for day in (THU, SAT, SUN)] == [2, 1, 1]
        at_x = [slot for slot in candidate.grid if slot.scanner == "X"]
        hours = {(slot.day, slot.time.hour, slot.category) for slot in at_x}
        assert len(at_x) == 2 * len(hours)


def test_the_bound_knows_the_weekends_limit():
    def bound(problem):
        options = RosterOptions.from_problem(problem)
        relaxation = AggregatedRelaxation(
            options, ScannerArrays.from_problem(problem, options.cells)
        )
        return relaxation.compute_bound([0] * len(Level), Deadline.from_budget(Budget()))

    problem = build_clinic_problem(rules="", limit=ONE_AT_THE_WEEKEND)
    assert (
        solve(problem, Budget(work=10)).score.objective
        <= bound(problem)
        < bound(build_clinic_problem(rules=""))
    )


def test_a_long_slot_needs_one_category_and_its_crew_throughout():
    problem, ana = build_clinic_problem(rules="", long=LONG_AT_X), [(THU, "X 08:00/09:00", "Ana")]
    assert not list_violation_texts(problem, MORNING)
    (half,) = list_violation_texts(
        problem, build_clinic_schedule(ana, [(THU, "X", "08:00", "Head")])
    )
    assert "only half" in half
    (meal,) = list_violation_texts(
        problem, build_clinic_schedule(ana, [(THU, "X", "09:30", "Head")])
    )
    assert "nobody is there" in meal
    with pytest.raises(InvalidInputError, match="X has shorter slots than the grid"):
        build_clinic_problem(
            short=('{ name = "X" }', '{ name = "X", slot_minutes = 30 }'),
            grid=("demand_days = 4", "slot_minutes = 60"),
        )


def test_the_reserve_comes_on_top_of_least_hours_and_is_not_phoned():
    problem = build_clinic_problem(
        rules="", reserve=("demand_days = 4", "demand_days = 4\nreserve = 0.5")
    )
    assert [unmet.required_hours for unmet in find_unmet_demand(problem, MORNING)] == [4, 2]
    metrics = compute_grid_metrics(problem, MORNING)
    assert (metrics.patients, metrics.reserved) == (2, 1)
    assert (
        count_displaced_patients(
            list_grid_changes(problem.department, MORNING, build_clinic_schedule([]))
        )
        == 1
    )


def test_compare_has_the_indicators_and_the_workbook_the_grid(tmp_path):
    problem = build_clinic_problem(rules="")
    assert compare_schedules(problem, build_clinic_schedule([]), MORNING).indicators[
        "Patients"
    ] == (0, 2)
    data = build_schedule_workbook(problem, MORNING)
    rows = list(load_workbook(BytesIO(data))["Appointment grid"].values)
    assert rows[3][:4] == ("Date", "Scanner", "08:00", "08:30")
    assert rows[4][1:5] == ("X", "Head", "Head", None)
    config = load_folder(write_clinic(tmp_path))
    (tmp_path / "week.xlsx").write_bytes(data)
    assert read_schedule(tmp_path / "week.xlsx", config).assignments == MORNING.assignments


def test_patients_an_hour_are_estimated_from_a_log(tmp_path):
    (directory := tmp_path / "clinic").mkdir()
    log, lines = tmp_path / "log.csv", ["Date,Scanner,Category,Start,End,Technologists"]
    for day in (f"2027-01-{n:02}" for n in range(1, 11)):
        # 15 minutes and 5 of turnover; then 15, before a wait that is no turnover.
        lines += [f"{day},X,Head,08:00,08:15,1", f"{day},X,Head,08:20,08:35,2"]
        lines += [f"{day},X,Knee,10:00,10:20,1", f"{day},X,Knee,11:00,11:40,2"]
    log.write_text("\n".join(lines))
    message = run_radshift("import", "exams", log, write_clinic(directory)).out
    rates = [line.split(" = ")[1] for line in message.splitlines() if line.startswith("patients")]
    assert rates == ["[3, 4]", "[2, 2]", "[0, 0.8]"]

    log.write_text("Date,Scanner,Category,Start,End\n2027-02-04,X,Head,08:00,08:20")
    assert "give the roster" in run_radshift("import", "exams", log, directory).err
    (roster := tmp_path / "roster.csv").write_text("Date,Duty,Name\n2027-02-04,X 08:00/09:00,Ana")
    message = run_radshift("import", "exams", log, directory, "--schedule", roster).out
    assert "Head: exams by size of crew, 1, 0" in message


def test_the_search_empties_a_scanner_too_many_in_a_full_department(february):
    mri = february.department.mri.model_copy(update={"weekend_scanners": 2})
    problem = replace(february, department=replace(february.department, mri=mri))
    options = RosterOptions.from_problem(problem)
    scanners = ScannerArrays.from_problem(problem, options.cells)
    *_, last = GridChain(options, scanners, None, 0).cool(Deadline.from_budget(Budget(work=40)))
    assert not list_violation_texts(problem, scanners.decode(last.solution))
