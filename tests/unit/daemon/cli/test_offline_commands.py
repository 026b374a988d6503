"""The commands that need neither Slack nor a database."""

import json
import os
import re
import signal
from importlib.metadata import version
from threading import Event
from time import monotonic

import openpyxl
import pytest

from radshift.daemon.cli.timed_search import TimedSearch, warn_if_compiling
from radshift.model.engine.search.compilations import COMPILATIONS
from radshift.model.problem import Problem
from radshift.model.solution import Status
from tests.releases.report_keys import IN_FLIGHT_DIRECTORY
from tests.support.cli import read_csv_rows, read_report, run_radshift
from tests.support.config_files import load_ward_department, make_january_date
from tests.support.sample_files import LONG_LIST, NRP_INSTANCE

WEEK = "--from", "2027-01-11", "--to", "2027-01-15"
PAIR = """\
name = "Pair"
timezone = "UTC"
[[duty]]
name = "Desk"
days = "weekdays"
[[rule]]
name = "Two or three days"
kind = "count"
min = 2
max = 3
"""


@pytest.fixture(scope="module")
def weekly(tmp_path_factory):
    root = tmp_path_factory.mktemp("weekly")
    assert run_radshift("init", root / "dir", "--example", "weekly").status == 0
    assert run_radshift("plan", root / "dir", *WEEK, "--out", root / "plan").status == 0
    return root / "dir", root / "plan" / "schedule.csv"


@pytest.fixture
def pair(tmp_path):
    """Ann has Monday to Wednesday, which is her limit, and Bo the other two days."""
    (tmp_path / "department.toml").write_text(PAIR)
    (tmp_path / "staff.csv").write_text("Name\nAnn\nBo\n")
    days = (f"2027-01-{day},Desk,{'Ann' if day < 14 else 'Bo'}\n" for day in range(11, 16))
    (tmp_path / "published.csv").write_text("Date,Duty,Name\n" + "".join(days))
    return tmp_path, tmp_path / "published.csv"


def build_absence_options(name, day):
    return "--absent", name, "--from", f"2027-01-{day}", "--today", f"2027-01-{day}"


def test_only_an_unproven_plan_is_reported_to_have_missed_the_compiler(pair, monkeypatch, capsys):
    directory, _ = pair
    monkeypatch.setattr(COMPILATIONS, "active_count", 1)
    monkeypatch.setattr("radshift.daemon.cli.timed_search.compile_in_background", lambda: None)
    run = run_radshift("plan", directory, *WEEK, "--out", directory / "out")
    assert "Proven optimal." in run.out
    assert "compiled" not in run.err
    warn_if_compiling([Status.OPTIMAL, Status.FEASIBLE])
    assert "run this again" in capsys.readouterr().err


def test_a_plan_writes_its_three_files_and_passes_the_check(weekly):
    directory, schedule = weekly
    result = read_report(schedule.parent)
    assert [result[key] for key in ("status", "objective", "gap", "uncovered")] == [
        "optimal",
        259,
        0,
        0,
    ]
    assert len(read_csv_rows(schedule)) == 5 * 33 + 4
    assert "Kofi Patel" in schedule.with_name("schedule.html").read_text("utf-8")
    checked = run_radshift("check", directory, schedule, "--json")
    assert (checked.status, json.loads(checked.out)["costs"]) == (0, result["costs"])


def test_check_names_a_broken_rule(pair):
    directory, schedule = pair
    schedule.write_text(schedule.read_text().replace("Bo", "Ann", 1))
    run = run_radshift("check", directory, schedule)
    assert run.status == 1
    assert "Two or three days: Ann" in run.out


def test_gaps_are_no_errors_and_say_who_could_double_up(pair):
    directory, _ = pair
    (directory / "department.toml").write_text(
        PAIR.partition("[[rule]]")[0] + '[[duty]]\nname = "Phone"'
    )
    (directory / "staff.csv").write_text("Name\nAnn\n")
    assert run_radshift("plan", directory, *WEEK, "--out", directory / "out").status == 0
    assert sum(not row["Name"] for row in read_csv_rows(directory / "out" / "schedule.csv")) == 5
    assert [gap["could_double_up"] for gap in read_report(directory / "out")["gaps"]] == [
        ["Ann"]
    ] * 5


def test_rules_that_conflict_are_named(pair):
    directory, _ = pair
    (directory / "requests.csv").write_text("Name,From,To,Kind\nBo,2027-01-11,2027-01-14,leave")
    run = run_radshift("plan", directory, *WEEK, "--out", directory / "out")
    assert (run.status, read_report(directory / "out")["status"]) == (1, "infeasible")
    assert "Two or three days" in run.out
    assert not (directory / "out" / "schedule.csv").exists()


def test_a_second_repair_remembers_the_first_absence(pair):
    directory, schedule = pair
    first, second = directory / "first", directory / "second"
    assert (
        run_radshift(
            "repair", directory, schedule, *build_absence_options("ann", 11), "--out", first
        ).status
        == 0
    )
    assert read_report(first)["changes"] == [
        {"date": "2027-01-11", "name": "Bo", "before": [], "after": ["Desk"]}
    ]
    assert read_report(first)["proven_smallest"]
    again = "--absent", "Bo", "--from", "2027-01-11", "--to", "2027-01-14", "--today", "2027-01-11"
    assert (
        run_radshift("repair", directory, first / "schedule.csv", *again, "--out", second).status
        == 0
    )
    # Ann is still out on Monday, and that day counts towards her three.
    assert [row["Name"] for row in read_csv_rows(second / "schedule.csv")] == [
        "",
        "Ann",
        "Ann",
        "",
        "Bo",
    ]
    assert run_radshift("check", directory, second / "schedule.csv").status == 0


def test_compare_excuses_an_absence_as_check_does(pair):
    directory, schedule = pair
    run_radshift(
        "repair", directory, schedule, *build_absence_options("Bo", 15), "--out", directory / "out"
    )
    run = run_radshift("compare", directory, schedule, directory / "out" / "schedule.csv")
    assert "Hard rules broken 0 0" in " ".join(run.out.split())


def test_a_repair_says_why_it_takes_nothing_off_the_absent(pair):
    directory, schedule = pair
    repair = "repair", directory, schedule, "--out", directory / "out"
    assert (
        "Bo has no duty on Mon Jan 11"
        in run_radshift(*repair, *build_absence_options("Bo", 11)).err
    )
    late = run_radshift(*repair, "--absent", "Ann", "--from", "2027-01-11", "--today", "2027-01-12")
    assert "Ann stays on the schedule on Mon Jan 11" in late.err
    assert read_csv_rows(directory / "out" / "schedule.csv") == read_csv_rows(schedule)


def test_check_excuses_an_absence_that_it_is_told_of(pair):
    directory, schedule = pair
    schedule.write_text(schedule.read_text().replace("Bo", "", 1))
    assert run_radshift("check", directory, schedule).status == 1
    assert (
        run_radshift("check", directory, schedule, "--absent", "Bo", "--from", "2027-01-14").status
        == 0
    )


def test_a_repair_alternative_is_offered_and_can_be_taken(pair):
    directory, schedule = pair
    repair = (
        "repair",
        directory,
        schedule,
        *build_absence_options("Bo", 15),
        "--out",
        directory / "out",
    )
    assert "--bend 'Two or three days'" in run_radshift(*repair).out
    assert read_report(directory / "out")["uncovered"] == 1
    assert run_radshift(*repair, "--bend", "two or three days").status == 0
    relaxed = read_report(directory / "out")
    assert (relaxed["uncovered"], [violation["kind"] for violation in relaxed["breaches"]]) == (
        0,
        ["bent"],
    )


def test_history_is_seen_across_the_start(pair):
    directory, schedule = pair
    schedule.write_text("Date,Duty,Name\n2027-01-11,Desk,Ann")
    (directory / "department.toml").write_text(
        PAIR.replace('"count"\nmin = 2\nmax = 3', '"run"\nmax = 1')
    )
    days = "--from", "2027-01-12", "--to", "2027-01-13"
    run_radshift("plan", directory, *days, "--history", schedule, "--out", directory / "out")
    assert [row["Name"] for row in read_csv_rows(directory / "out" / "schedule.csv")] == [
        "Bo",
        "Ann",
    ]


def test_a_plan_looks_ahead_and_says_so_unless_told_not_to(pair):
    directory, out = pair[0], pair[0] / "out"
    (directory / "department.toml").write_text(
        PAIR.replace("min = 2\nmax = 3", 'per = "month"\nmax = 10')
    )
    (directory / "requests.csv").write_text(
        "Name,From,To,Kind,Weight\nBo,2027-01-18,2027-01-29,leave,\nAnn,2027-01-11,2027-01-15,want,2\n"
    )
    line = "It looked ahead to Sun Jan 31, and gave up 10 of this period's objective for that."
    assert line in run_radshift("plan", directory, *WEEK, "--out", out).out
    assert line in (out / "schedule.html").read_text().replace("&#39;", "'")
    assert read_report(out)["look_ahead"] == {"until": "2027-01-31", "given_up": 10}
    run_radshift("plan", directory, *WEEK, "--out", out, "--no-look-ahead")
    assert (read_report(out)["objective"], read_report(out)["look_ahead"]) == (0, None)


def test_several_plans_differ_and_can_be_compared(weekly, tmp_path):
    directory, _ = weekly
    assert run_radshift("plan", directory, *WEEK, "--options", 2, "--out", tmp_path).status == 0
    plans = tmp_path / "schedule.csv", tmp_path / "option-2" / "schedule.csv"
    assert read_csv_rows(plans[0]) != read_csv_rows(plans[1])
    assert "Preferences met" in run_radshift("compare", directory, *plans, "--out", tmp_path).out
    assert "<svg" in (tmp_path / "compare.html").read_text("utf-8")


def test_version():
    run = run_radshift("--version")
    assert (run.status, run.out.strip()) == (0, f"radshift {version('radshift')}")


def test_risk_has_a_row_for_each_day_worked(pair):
    directory, schedule = pair
    assert run_radshift("risk", directory, schedule, "--out", directory / "out").status == 0
    assert (directory / "out" / "risk.csv").read_text().splitlines() == [
        "Date,Name,Changes,Uncovered,Proven",
        *(f"2027-01-{day},Ann,1,0,yes" for day in (11, 12, 13)),
        *(f"2027-01-{day},Bo,0,1,yes" for day in (14, 15)),
    ]


def test_risk_says_that_it_counts_booked_slots_where_there_are_scanners(tmp_path):
    frozen = IN_FLIGHT_DIRECTORY / "scanners"
    run = run_radshift(
        "risk", frozen / "scanners", frozen / "schedule.csv", "--out", tmp_path, "--seconds", "2"
    )
    assert "would leave a place open or close a booked slot." in run.out


def test_headline_states_cost_coverage_and_verdict(weekly, tmp_path):
    directory, schedule = weekly
    assert (
        read_report(schedule.parent)["summary"]
        == "Cost 259. Everything is covered. Proven optimal."
    )
    checked = run_radshift("check", directory, schedule).out
    assert checked.startswith("Every hard rule is kept. Cost 259. Everything is covered.")
    out = "--absent", "Kai Brandt", "--from", "2027-01-13", "--out", tmp_path
    repaired = run_radshift("repair", directory, schedule, *out).out
    pattern = r"\d changes?. Cost \d+. Everything is covered. Proven the smallest repair."
    assert re.match(pattern, repaired)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (build_absence_options("Anne", 11), 'did you mean "Ann"'),
        (build_absence_options("Ann", 32), '"2027-01-32" is no date'),
        (build_absence_options("Ann", 20), "outside the schedule"),
        ((*build_absence_options("Ann", 12), "--to", "2027-01-11"), "is before the first"),
        (("--absent", "Ann"), "--from: is missing"),
        ((), "--today: is missing"),
        (
            (*build_absence_options("Ann", 11), "--bend", "Two or tree days"),
            'did you mean "Two or three days"',
        ),
        ((*build_absence_options("Ann", 11), "--solver", "hihgs"), 'did you mean "highs"'),
        ((*build_absence_options("Ann", 11), "--seconds", "nan"), "give seconds above 0"),
        ((*build_absence_options("Ann", 11), "--period", "2027-01-12..2027-01-17"), "must include"),
        (
            (*build_absence_options("Ann", 11), "--history", "nowhere.csv"),
            "nowhere.csv: can't be read",
        ),
    ],
)
def test_bad_arguments_name_the_cause_and_write_nothing(pair, arguments, words):
    directory, schedule = pair
    run = run_radshift("repair", directory, schedule, *arguments, "--out", directory / "out")
    assert run.status == 2
    assert words in run.err
    assert not (directory / "out").exists()


def test_init_overwrites_nothing(pair):
    directory, _ = pair
    assert run_radshift("init", directory).status == 2
    assert (directory / "department.toml").read_text() == PAIR


def test_an_export_edited_by_hand_reads_back(pair):
    directory, schedule = pair
    path = directory / "out" / "week.xlsx"
    assert run_radshift("export", directory, schedule, "--out", path).status == 0
    book = openpyxl.load_workbook(path)
    lines = {row[0].value: row for row in book["Schedule"].rows}
    lines["Ann"][1].value, lines["Bo"][1].value = None, "desk"
    book.save(path)
    run = run_radshift(
        "import", "schedule", path, directory, "--against", schedule, "--out", path.parent
    )
    assert "Mon Jan 11  Bo: off -> Desk" in run.out
    assert [row["Name"] for row in read_csv_rows(path.with_name("schedule.csv"))][:2] == [
        "Bo",
        "Ann",
    ]


def test_from_another_scheduler_to_a_first_plan(tmp_path):
    export, directory = tmp_path / "january.csv", tmp_path / "dir"
    export.write_text(LONG_LIST, "cp1252")
    assert "--encoding cp1252" in run_radshift("init", directory, "--schedule", export).err
    assert run_radshift("init", directory, "--schedule", export, "--encoding", "cp1252").status == 0
    assert run_radshift("check", directory, export).status == 0
    days = "--from", "2027-01-18", "--to", "2027-01-19"
    assert (
        run_radshift("plan", directory, *days, "--history", export, "--out", tmp_path).status == 0
    )
    assert len(read_csv_rows(tmp_path / "schedule.csv")) == 4


def test_an_imported_instance_is_planned_like_any_department(tmp_path):
    (tmp_path / "instance.txt").write_text(NRP_INSTANCE)
    assert run_radshift("import", "nrp", tmp_path / "instance.txt", tmp_path / "dir").status == 0
    days = "--from", "2027-01-04", "--to", "2027-01-10"
    assert run_radshift("plan", tmp_path / "dir", *days, "--out", tmp_path).status == 0
    assert read_report(tmp_path)["objective"] == 3  # the wish would cost an extra person on day 1


def test_ctrl_c_keeps_the_best_so_far():
    def search(budget):
        os.kill(os.getpid(), signal.SIGINT)
        while not budget.should_stop():
            Event().wait(0.01)
        return "best so far"

    problem = Problem(load_ward_department(), make_january_date(11), make_january_date(15))
    assert TimedSearch(monotonic(), 60).run("Planning", problem, search) == "best so far"


def test_time_already_spent_comes_off_the_search():
    problem = Problem(load_ward_department(), make_january_date(11), make_january_date(15))
    assert TimedSearch(monotonic() - 50, 60).run("Planning", problem, lambda b: b.seconds) < 10


def test_year_given_to_init_applies_only_to_its_file(tmp_path):
    text = "Date,Duty,Name\nJan 13,Neuro,Ann Lee\nJan 14,Neuro,Bo Ek\n"
    first, later, directory = tmp_path / "rota.csv", tmp_path / "rota 2028.csv", tmp_path / "dir"
    first.write_text(text)
    later.write_text(text.replace("13", "12"))
    assert run_radshift("init", directory, "--schedule", first, "--year", 2027).status == 0
    for path, expected_date in (first, "2027-01-13"), (later, "2028-01-12"):
        assert (
            run_radshift("import", "schedule", path, directory, "--out", tmp_path / "out").status
            == 0
        )
        assert read_csv_rows(tmp_path / "out" / "schedule.csv")[0]["Date"] == expected_date
