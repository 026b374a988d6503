"""What a draft learns from a schedule, seen in its rules and in the plans that follow."""

import json
from collections import Counter
from dataclasses import replace
from datetime import date, time
from random import Random

import pytest

from radshift.config.folder import load_config, load_folder
from radshift.config.inference.hours import parse_hours_in_name
from radshift.config.schedules import parse_schedule
from radshift.model.checker import check
from radshift.model.department.calendar import DAY
from radshift.model.department.staff import Absence
from radshift.model.problem import Problem
from radshift.model.schedule import Assignment, Schedule
from radshift.model.solution import Budget
from radshift.model.solve import solve
from tests.support.cli import run_radshift
from tests.support.config_files import infer_files_from_export
from tests.support.paths import SHEETS

MONDAY = date(2027, 5, 3)
STAFF = ["Ann Lee", "Bo Park", "Cy Roe", "Di Shaw", "Ed Voss", "Flo Wren"]
ANN, BO, CY, DI, ED, FLO = STAFF


def to_date(number):
    return MONDAY + number * DAY


def build_export(rows):
    """A long list of (number of the day, task, name)."""
    return "\n".join(
        ["Date,Task,Staff", *(f"{to_date(n)},{t},{person_name}" for n, t, person_name in rows)]
    ).encode()


def list_weekdays(weeks, first=0):
    return [n for n in range(7 * first, 7 * weeks) if n % 7 < 5]


def build_desk_rows(days, people=STAFF):
    return [(n, f"Desk {name[0]}", name) for n in days for name in people]


def infer_department_from_rows(rows):
    return load_config(infer_files_from_export(build_export(rows))).department


def list_rules(department, kind):
    return [rule for rule in department.rules if type(rule).__name__ == kind]


def plan_next_period(case, first=date(2027, 3, 29), last=date(2027, 4, 25)):
    data = (SHEETS / f"{case}.csv").read_bytes()
    config = load_config(infer_files_from_export(data))
    history = parse_schedule("export.csv", data, config)
    problem = Problem(config.department, first, last, neighbours=(history,))
    return solve(problem, Budget(20)).schedule


def test_weeks_of_call_are_planned_as_weeks_and_shared():
    lines = plan_next_period("draft-plan-unfair").roster_lines.values()
    assert [(len(line), min(line).weekday(), (max(line) - min(line)).days) for line in lines] == [
        (7, 0, 6)
    ] * 4


def test_one_doubling_up_is_no_policy():
    plan = plan_next_period("one-off-doubling-becomes-rule")
    assert [len(assigned) for line in plan.roster_lines.values() for assigned in line.values()] == [
        1
    ] * 24
    assert all(5 <= len(line) <= 7 for line in plan.roster_lines.values())


def test_sites_that_take_turns_are_planned_one_a_day():
    plan = plan_next_period("floating-duties-dropped", last=date(2027, 4, 9))
    sites = [entry for entry in plan.assignments if entry.duty != "Hospital"]
    assert sorted(entry.day for entry in sites) == [d for d in plan.days if d.weekday() < 5]
    assert sorted(Counter(entry.duty for entry in sites).values()) == [3, 3, 4]


@pytest.mark.parametrize("by_option", [True, False])
def test_a_weekday_duty_closes_on_the_holidays_that_are_set(tmp_path, by_option):
    sheet, toml = SHEETS / "holiday-setting-no-effect.csv", tmp_path / "department.toml"
    run_radshift("init", tmp_path, "--schedule", sheet, *(["--holidays", "us"] * by_option))
    if not by_option:
        toml.write_text(toml.read_text() + '\n[calendar]\nholidays = "US"\n')
    problem = Problem(load_folder(tmp_path).department, date(2027, 11, 22), date(2027, 11, 26))
    assert [d.day for d in problem.coverage.requirements["Clinic"]] == [22, 23, 24, 26]


def test_an_unknown_region_is_refused(tmp_path):
    sheet = SHEETS / "holiday-setting-no-effect.csv"
    run = run_radshift("init", tmp_path / "new", "--schedule", sheet, "--holidays", "Narnia")
    assert (run.status, (tmp_path / "new").exists()) == (2, False)
    assert run.err.startswith("--holidays: no holidays are known")


def test_holidays_are_inferred_with_those_that_are_worked_through():
    closed = 28, 63  # Memorial Day, and July 5 for July 4; Juneteenth is worked
    calendar = infer_department_from_rows(
        build_desk_rows(n for n in list_weekdays(10) if n not in closed)
    ).calendar
    assert calendar.holidays == "US"
    assert calendar.get_holiday(date(2027, 11, 25))
    assert not calendar.get_holiday(date(2027, 6, 18))
    assert not calendar.get_holiday(date(2027, 10, 11))


@pytest.mark.parametrize(
    ("name", "hours"),
    [
        ("Late1400-2200", (14, 0, 22, 0)),
        ("Ward x4374 (0730-1630)", (7, 30, 16, 30)),
        ("ED 7a-3p", (7, 0, 15, 0)),
        ("Night 7pm to 7am", (19, 0, 7, 0)),
        ("Nacht 22:00–06:00", (22, 0, 6, 0)),
        ("Clinic 1-5pm", (13, 0, 17, 0)),
        ("Clinic 8-5", (8, 0, 17, 0)),
        ("Board 12-1:30", (12, 0, 13, 30)),
        ("Call 0700-0700", (7, 0, 7, 0)),
        ("Split 0700-0800, 1130-1230", (7, 0, 12, 30)),
        ("Rooms 1-3", None),
        ("IR-1", None),
        ("Fellow 2026-2027", None),
        ("Pager 555-1234", None),
    ],
)
def test_hours_are_read_from_a_name(name, hours):
    assert parse_hours_in_name(name) == (hours and (time(*hours[:2]), time(*hours[2:])))


def test_a_mostly_empty_future_is_no_evidence():
    department = infer_department_from_rows(
        [*build_desk_rows(list_weekdays(3)), *build_desk_rows(list_weekdays(12, first=3), [ANN])]
    )
    future = Problem(department, to_date(42), to_date(46))
    assert all(needs[to_date(42)].min_count == 1 for needs in future.coverage.requirements.values())
    assert not any(person.end for person in department.people)


def test_a_duty_of_every_other_week_stays_so():
    annex = [(n, "Annex", FLO) for n in range(1, 84, 14)]
    later = Problem(
        infer_department_from_rows([*build_desk_rows(list_weekdays(12), STAFF[:5]), *annex]),
        to_date(84),
        to_date(111),
    )
    assert [d for d, need in later.coverage.requirements["Annex"].items() if need.min_count] == [
        to_date(85),
        to_date(99),
    ]


def test_duties_that_opened_or_stopped_of_late_are_planned_as_they_are_now():
    rows = [
        *build_desk_rows(list_weekdays(14), STAFF[:3]),
        *build_desk_rows(list_weekdays(11), [DI]),
    ]
    rows += [
        *build_desk_rows(list_weekdays(14, first=12), [ED, FLO]),
        *((n, "Desk A", DI) for n in range(84, 96, 7)),
    ]
    files = infer_files_from_export(build_export([*rows, (3, "Board", ANN), (31, "Board", ANN)]))
    monday = Problem(load_config(files).department, to_date(98), to_date(98)).coverage.requirements
    needs = {
        duty[-1]: personal[to_date(98)].min_count for duty, personal in monday.items() if personal
    }
    assert needs == {"A": 2, "B": 1, "C": 1, "D": 0, "E": 1, "F": 1}
    assert b"# It last ran on 2027-07-16, so it has no need." in files["department.toml"]
    assert files["department.toml"].count(b"# New since the week of 2027-07-26.") == 2
    paused = [*rows, *((n, "PTO", DI) for n in list_weekdays(14, first=11) if n % 7)]
    assert b"It last ran" not in infer_files_from_export(build_export(paused))["department.toml"]


@pytest.mark.parametrize("days", [list_weekdays(8), [n for n in list_weekdays(8) if n % 4]])
def test_a_duty_that_only_outside_help_has_done_runs_when_it_is_booked(tmp_path, days):
    sites = [(n, f"Site {n % 3}", FLO) for n in list_weekdays(8)]
    rows = [*build_desk_rows(list_weekdays(8), STAFF[:5]), *sites]
    sheet, directory = tmp_path / "export.csv", tmp_path / "dir"
    sheet.write_bytes(build_export([*rows, *((n, "Annex", "Locum") for n in days)]))
    run = run_radshift("init", directory, "--schedule", sheet)
    assert "Done only by outside help, so not needed until booked: Annex." in run.out
    toml = directory / "department.toml"
    assert "# Only outside help has done it, so it has no need." in toml.read_text()
    department = load_folder(directory).department
    assert (
        list_rules(department, "Demand")
        == list_rules(infer_department_from_rows(rows), "Demand")
        != []
    )
    assert (
        Problem(department, to_date(1), to_date(1))
        .coverage.requirements["Annex"][to_date(1)]
        .min_count
        == 1
    )

    toml.write_text(
        toml.read_text().replace("except_days = [\n", f"except_days = [{to_date(57)},\n", 1)
    )
    with (directory / "requests.csv").open("a") as requests:
        requests.write(f"Locum,{to_date(57)},{to_date(57)},pin,Annex,\n")
    plan = solve(Problem(load_folder(directory).department, to_date(56), to_date(60)), Budget(20))
    assert plan.score.valid and not plan.score.gaps
    assert plan.schedule.get_assignments("Locum") == {Assignment(to_date(57), "Annex", "Locum")}


def test_joiners_leavers_and_standing_days_off_are_in_the_staff_table():
    rows = [
        *build_desk_rows(list_weekdays(14), STAFF[:3]),
        *build_desk_rows((n for n in list_weekdays(14) if n % 7 != 2), [DI]),
    ]
    rows += [
        *build_desk_rows(list_weekdays(14, first=6), [ED]),
        *build_desk_rows(list_weekdays(8), [FLO]),
    ]
    files = infer_files_from_export(build_export(rows))
    department = load_config(files).department
    tenures = {p.name: (p.start, p.end) for p in department.people if p.start or p.end}
    assert tenures == {ED: (to_date(42), None), FLO: (None, to_date(53))}
    assert department.people_by_name[DI].groups == {"off on Wednesdays"}
    assert department.people_by_name[DI].numbers["Weekdays a week"] == 4
    assert b"# Held on 14 of 14 Wednesdays." in files["department.toml"]
    for name in STAFF:
        staff = [line for line in files["staff.csv"].splitlines() if name.encode() not in line]
        assert len(load_config(files | {"staff.csv": b"\n".join(staff)}).department.people) == 5


@pytest.mark.parametrize(
    ("weeks", "swapped", "is_hard"), [(14, 0, True), (14, 1, False), (5, 0, False)]
)
def test_a_linked_weekend_is_hard_only_with_many_cases_and_no_exception(weeks, swapped, is_hard):
    rows = [(7 * w + n, "Cover", STAFF[w % 3]) for w in range(swapped, weeks) for n in (5, 6)]
    rows += [(5, "Cover", BO), (6, "Cover", CY)] * swapped
    (link,) = list_rules(
        infer_department_from_rows([*rows, *build_desk_rows(list_weekdays(weeks))]), "Link"
    )
    assert (link.duties, link.days, link.penalty is None) == (("Cover",), ("weekend",), is_hard)


def test_runs_that_start_on_any_day_are_no_linked_days():
    random, rows = Random(0), []
    for ward, team in ("East", STAFF[:3]), ("West", STAFF[3:]):
        rotation = [team[index % 3] for index in range(30) for _ in range(random.randint(3, 6))]
        rows += [(n, ward, name) for n, name in enumerate(rotation[:91])]
    department = infer_department_from_rows(rows)
    assert not list_rules(department, "Link")
    assert {(rule.min, rule.max) for rule in list_rules(department, "Run")} == {
        (None, 6),
        (3, None),
    }


def test_work_round_the_week_keeps_each_load_and_the_runs_of_numbered_duties():
    rotation = {"Ward 1": [ANN, BO, CY], "Ward 2": [BO, CY, ANN]}
    rows = [(n, ward, team[n // 5 % 3]) for ward, team in rotation.items() for n in range(60)]
    rows = [row for row in rows if row[0] % 5 < 4] + [(n, "Swing", DI) for n in range(0, 60, 3)]
    department = infer_department_from_rows(rows)
    runs = {(rule.duties, rule.min, rule.max) for rule in list_rules(department, "Run")}
    assert (("Ward 1", "Ward 2"), 4, 4) in runs
    assert [rule.duties for rule in list_rules(department, "Same") if rule.duties] == [(*rotation,)]
    assert [department.people_by_name[n].numbers["Load share"] for n in (ANN, DI)] == [1.1, 0.69]
    assert "Days a week" in [rule.name for rule in department.rules]  # for a staff list's limits


def test_rest_after_nights_and_uneven_shares_are_learned():
    rotation = [ANN, BO, ANN, CY]
    nights = {n: rotation[n % 4] for n in range(56)}
    rows = [(n, "Night", name) for n, name in nights.items()]
    rows += [
        row
        for row in build_desk_rows(list_weekdays(8))
        if row[2] not in (nights[row[0]], nights.get(row[0] - 1))
    ]
    department = infer_department_from_rows(rows)
    (rest,) = (rule for rule in list_rules(department, "RestAfter") if rule.duties == ("Night",))
    assert (rest.name, rest.penalty) == ("A day off after Night", None)
    assert [department.people_by_name[n].numbers["Night share"] for n in (ANN, BO, DI)] == [
        1.5,
        0.8,
        0,
    ]


def test_a_short_history_gets_defaults_that_say_so():
    text = infer_files_from_export(build_export([(0, "Night", ANN), (1, "Day", BO)]))[
        "department.toml"
    ].decode()
    for rule in "At most 6 days in a row", "A day off after Night":
        assert (
            f'# A default: the schedule is too short to show it.\n[[rule]]\nname = "{rule}"' in text
        )


def test_someone_above_the_need_is_replaced_in_later_weeks():
    department = infer_department_from_rows(
        [*build_desk_rows(list_weekdays(4), [CY]), (1, "Annex", BO), (9, "Annex", ANN)]
    )
    assigned = frozenset(
        [Assignment(to_date(31), "Annex", ANN), Assignment(to_date(31), "Desk C", CY)]
    )
    problem = Problem(
        department, to_date(31), to_date(31), absences=(Absence(ANN, to_date(31), to_date(31)),)
    )
    repair = solve(
        replace(problem, published=Schedule(to_date(31), to_date(31), assigned)), Budget(20)
    )
    assert [(change.name, change.after) for change in repair.score.changes] == [(BO, ("Annex",))]


@pytest.mark.parametrize("seed", range(25))
def test_any_draft_accepts_its_own_history(seed):
    random = Random(seed)
    tasks = ["Day 0600-1400", "Night 2200-0700", "Call", "Admin", "Site", "VACATION", "No Call"]
    names, rows = [*STAFF, "Locum", "OPEN"], [(0, "Site", ANN)]
    for task in random.sample(tasks, random.randint(1, len(tasks))):
        days, rng = random.choice([range(7), range(5), (5, 6)]), random.choice([0.1, 0.6, 1, 1])
        index, pool = random.choice([1, 2, 7]), random.sample(names, random.randint(1, 5))
        for n in range(random.choice([3, 20, 100])):
            if n % 7 in days and random.random() < rng:
                rows.append((n, task, pool[n // index % len(pool)]))
    config = load_config(infer_files_from_export(build_export(rows)))
    schedule = parse_schedule("export.csv", build_export(rows), config)
    score = check(Problem(config.department, schedule.start, schedule.end), schedule)
    assert not score.broken
    uncovered = {(to_date(n), task) for n, task, name in rows if name == "OPEN"}
    assert {(gap.day, gap.duty) for gap in score.gaps if gap.is_required} <= uncovered


def test_a_backtest_drafts_again_without_the_weeks_that_it_plans(tmp_path):
    # Annex begins in the last week, so only a plan that had peeked could have it.
    rows = [
        *build_desk_rows(list_weekdays(3), [ANN]),
        *build_desk_rows(list_weekdays(3)[:-1], [BO]),
        (18, "PTO", BO),
    ]
    sheet, directory = tmp_path / "export.csv", tmp_path / "dir"
    sheet.write_bytes(build_export([*rows, (14, "Annex", CY), (15, "Annex", CY)]))
    run_radshift("init", directory, "--schedule", sheet)
    run = run_radshift("backtest", directory, sheet, "--weeks", 1, "--out", tmp_path)
    assert "New in these weeks, so not planned: Annex; Cy Roe." in run.out
    actual = json.loads((tmp_path / "backtest.json").read_text())
    assert (actual["redrafted"], actual["from"], actual["to"]) == (True, "2027-05-15", "2027-05-21")
    assert actual["places"] == actual["pairs"] == 2 * 9 / (9 + 11)
    assert actual["days_off_by"] == pytest.approx(2 / 3)
    assert "Bo Park   4 / 4    0 / 0   ..####~  ..####~" in run.out
    toml = directory / "department.toml"
    toml.write_text(toml.read_text().replace("max = 6", "max = 2"))
    assert "used as they are" in run_radshift("backtest", directory, sheet, "--weeks", 1).out
    refused = run_radshift("backtest", directory, sheet, "--weeks", 9)
    assert (refused.status, "give fewer --weeks" in refused.err) == (2, True)
    run = run_radshift(
        "plan", directory, "--from", to_date(28), "--to", to_date(29), "--out", tmp_path
    )
    assert run.out.endswith("Most days in a row: 2 (Ann Lee and Bo Park).\n")


def test_the_demo_plays_a_sick_call_in_a_draft_and_leaves_it_as_it_is(tmp_path, monkeypatch):
    monkeypatch.setattr("radshift.daemon.jobs.logs.configure_logging", lambda _: None)
    monkeypatch.setattr("signal.signal", lambda *_: None)
    sheet, directory = SHEETS / "day-off-forgotten.csv", tmp_path / "dir"
    run_radshift("init", directory, "--schedule", sheet)
    before = {path: path.read_bytes() for path in directory.iterdir()}
    run = run_radshift("demo", directory, "--out", tmp_path, "--no-stay")
    assert run.status == 0
    assert all(words in run.out for words in ("types /sick", "Proposed repair", "[Approve]"))
    assert {path: path.read_bytes() for path in directory.iterdir()} == before
