"""A department drafted from a schedule, and sick calls on it with no edit between."""

from collections import Counter
from datetime import date

import pytest

from radshift.config.folder import load_config
from radshift.config.importers.mapping import ImportMapping
from radshift.config.inference.reading import infer_department_files, read_export
from radshift.config.inference.staff_lists import read_staff_list
from radshift.config.io.settings import FileSettings
from radshift.config.schedules import parse_schedule, serialize_schedule
from radshift.model.alternatives.repair_alternatives import find_repair_alternatives
from radshift.model.checker import check
from radshift.model.department.staff import Absence
from radshift.model.problem import Problem
from radshift.model.solution import Budget
from radshift.model.solve import solve
from tests.support.cli import read_report, run_radshift
from tests.support.config_files import build_xlsx, infer_files_from_export, make_january_date
from tests.support.paths import SHARED_DATA, SHEETS

GROUP = SHARED_DATA / "group" / "export.csv"
ANN, BO, CY, DI = "Ann Lee", "Bo Park", "Cy Roe", "Di Shaw"


def build_export(*rows):
    """A long list of (day in January, task, name)."""
    return "\n".join(
        ["Date,Task,Staff", *(f"{make_january_date(d)},{t},{n}" for d, t, n in rows)]
    ).encode()


def as_published(data, *absences):
    config = load_config(infer_files_from_export(data))
    schedule = parse_schedule("export.csv", data, config)
    published = schedule if absences else None
    today = absences[0].first if absences else None
    period = config.department, schedule.start, schedule.end
    return Problem(*period, absences=absences, published=published, today=today), schedule


def repair_sick_call(data, name, day):
    """Who is moved to what, and the places left open that day."""
    problem, _ = as_published(data, Absence(name, day, day))
    score = solve(problem, Budget(20)).score
    moves = {change.name: change.after for change in score.changes}
    return moves, [gap.duty for gap in score.gaps if gap.day == day]


def run_repair(tmp_path, case, name, day, *flags):
    sheet = SHEETS / f"{case}.csv"
    if not (tmp_path / "dir").exists():
        assert run_radshift("init", tmp_path / "dir", "--schedule", sheet).status == 0
    days = "--from", day, "--today", day
    run = run_radshift(
        "repair", tmp_path / "dir", sheet, "--absent", name, *days, *flags, "--out", tmp_path
    )
    assert run.status == 0
    return read_report(tmp_path)


@pytest.mark.parametrize("expected", sorted(SHEETS.glob("*.expected.csv")), ids=lambda p: p.stem)
def test_a_sheet_is_read_as_meant_and_its_draft_accepts_it(expected):
    (sheet,) = set(SHEETS.glob(expected.name.replace("expected.csv", "*"))) - {expected}
    data, mapping = sheet.read_bytes(), ImportMapping(names={"Tomaas": "Tomas"})
    config = load_config(infer_department_files(read_export(sheet.name, data, mapping)))
    schedule = parse_schedule(sheet.name, data, config)
    problem = Problem(config.department, schedule.start, schedule.end)
    assert sorted(serialize_schedule(schedule).split()) == sorted(expected.read_bytes().split())
    assert problem.department.duties_by_name.keys() == {
        entry.duty for entry in schedule.assignments
    }
    score = check(problem, schedule)
    assert score.valid
    assert not [gap for gap in score.gaps if gap.is_required]


def test_init_says_what_it_took_for_no_duty(tmp_path):
    run = run_radshift("init", tmp_path, "--schedule", SHEETS / "markers-read-as-duties.csv")
    assert "Duties: Call.\nRead as leave: Director vacation.\n" in run.out
    assert "Read as restrictions, not work: No Call." in run.out
    assert "Baz Plover,2027-03-03,2027-03-03,leave" in (tmp_path / "requests.csv").read_text()


def test_a_sick_call_leaves_older_gaps_alone(tmp_path):
    actual = run_repair(tmp_path, "repair-fills-old-gaps", "Orla Finch", "2027-11-08")
    assert [change["date"] for change in actual["changes"]] == ["2027-11-08"]
    assert (actual["uncovered"], actual["newly_uncovered"]) == (4, 0)
    filled = run_repair(
        tmp_path, "repair-fills-old-gaps", "Orla Finch", "2027-11-08", "--fill-gaps"
    )
    assert (len(filled["changes"]), filled["uncovered"]) == (5, 0)


def test_someone_marked_off_is_not_called_in():
    data = (SHEETS / "day-off-forgotten.csv").read_bytes()
    moves, _ = repair_sick_call(data, "Ines Heron", date(2027, 3, 3))
    assert "Tomas Wren" not in moves
    unmarked = data.replace(b"2027-03-03,OFF ALL DAY,Tomas Wren", b"")
    assert repair_sick_call(unmarked, "Ines Heron", date(2027, 3, 3)) == (
        {"Tomas Wren": ("Body",)},
        [],
    )


@pytest.mark.parametrize(
    ("marker", "called"),
    [("No Call", False), ("No Early", False), ("No Sundays", False), ("No Late", True)],
)
def test_nobody_is_called_in_against_a_restriction(marker, called):
    data = build_export((11, "Early", ANN), (5, "Early", BO), (12, "Late", CY), (11, marker, BO))
    expected = ({BO: ("Early",)}, []) if called else ({}, ["Early"])
    assert repair_sick_call(data, ANN, make_january_date(11)) == expected


def test_someone_off_with_a_small_task_gets_no_other():
    days = [(11, "Desk", ANN), (5, "Desk", BO), (5, "Reads", BO)]
    data = build_export(*days, (11, "Reads", BO), (11, "Day off", BO))
    assert check(*as_published(data)).valid
    assert repair_sick_call(data, ANN, make_january_date(11)) == ({}, ["Desk"])


def test_outside_help_is_neither_called_in_nor_moved():
    locum = "Locum Locum"
    booked = [(5, "Desk", locum), (6, "Desk", locum), (13, "Admin", locum)]
    data = build_export(*booked, (12, "Desk", ANN), (13, "Desk", ANN))
    assert check(*as_published(data)).valid
    assert (
        repair_sick_call(data, ANN, make_january_date(12))
        == repair_sick_call(data, ANN, make_january_date(13))
        == ({}, ["Desk"])
    )
    assert repair_sick_call(data, "Locum", make_january_date(5)) == ({ANN: ("Desk",)}, [])


def test_no_repair_alternative_calls_on_outside_help_or_goes_against_a_restriction():
    others = [(5, "Desk", "Locum 1"), (6, "Desk", BO), (12, "No Call", BO)]
    problem, _ = as_published(
        build_export(*others, (12, "Desk", ANN)),
        Absence(ANN, make_january_date(12), make_january_date(12)),
    )
    solution = solve(problem, Budget(20))
    assert solution.score.newly_uncovered_count == 1
    assert find_repair_alternatives(problem, solution, Budget(20)) == []


def test_a_site_that_seldom_runs_is_covered_when_it_does():
    desk = [(day, "Desk", CY) for day in range(4, 30)]
    data = build_export(*desk, (5, "Annex", BO), (13, "Annex", ANN))
    assert repair_sick_call(data, ANN, make_january_date(13)) == ({BO: ("Annex",)}, [])


def test_an_extra_goes_on_top_of_any_duty():
    posts = (("Body", ANN), ("Neuro", BO), ("Chest", CY), ("Body", DI))
    days = [(day, *post) for day in (11, 12, 13) for post in posts]
    data = build_export(*days, (11, "Board", ANN), (12, "Board", BO), (13, "Board", DI))
    duty = load_config(infer_files_from_export(data)).department.duties_by_name
    assert duty["Board"].is_compatible(duty["Chest"])
    assert not duty["Body"].is_compatible(duty["Neuro"])


def test_open_positions_are_the_only_gaps_of_a_schedule_that_marks_them():
    days = [(day, duty, name) for day in (4, 11) for duty, name in (("Desk", ANN), ("Annex", BO))]
    problem, schedule = as_published(build_export(*days, (18, "Desk", "OPEN")))
    assert problem.department.people_by_name.keys() == {ANN, BO}
    assert [(gap.day, gap.duty) for gap in check(problem, schedule).gaps] == [
        (make_january_date(18), "Desk")
    ]


def test_the_requests_of_a_staff_workbook_join_the_leave_in_the_schedule():
    book = build_xlsx(
        Staff=[["Name"], [ANN], [BO]],
        Requests=[["Type", "Staff", "Date"], ["leave", ANN, make_january_date(20)]],
    )
    staff = read_staff_list("list.xlsx", book, FileSettings())
    files = infer_files_from_export(build_export((11, "Desk", ANN), (11, "PTO", BO)), staff=staff)
    requests = load_config(files).department.requests
    assert {(entry.name, entry.first) for entry in requests} == {
        (ANN, make_january_date(20)),
        (BO, make_january_date(11)),
    }


@pytest.mark.skipif(not GROUP.exists(), reason="the real group is not in ../shared/group")
def test_the_draft_of_a_real_group_accepts_its_history():
    data = GROUP.read_bytes()
    problem, schedule = as_published(data)
    score = check(problem, schedule)
    assert score.valid
    assert score.uncovered_count == data.count(b",OPEN,OPEN,")
    positions = Counter((entry.duty, entry.day) for entry in schedule.assignments)
    assert all(
        problem.coverage.requirements[duty][day].min_count >= n
        for (duty, day), n in positions.items()
    )
