"""Repairs and replans of schedules that are not clean, or have already started."""

import pytest

from tests.support.cli import read_csv_rows, read_report, run_radshift

DESKS = """\
name = "Desks"
timezone = "UTC"
[[duty]]
name = "Desk"
days = "weekdays"
"""
PHONE = '[[duty]]\nname = "Phone"\ndays = "weekdays"\n'
BO_ON_MONDAY = "--absent", "Bo", "--from", "2027-01-11"


def write_department(directory, toml, staff, **assignees):
    """`assignees` gives each duty's people from Monday Jan 11 on, with "-" for nobody."""
    (directory / "department.toml").write_text(DESKS + toml)
    (directory / "staff.csv").write_text("\n".join(["Name", *staff.split()]))
    lines = (
        f"2027-01-{day},{duty},{name.strip('-')}\n"
        for duty, names in assignees.items()
        for day, name in enumerate(names.split(), 11)
    )
    (directory / "published.csv").write_text("Date,Duty,Name\n" + "".join(lines))
    return directory, directory / "published.csv"


def read_assignees(out):
    return " ".join(row["Name"] or "-" for row in read_csv_rows(out / "schedule.csv"))


@pytest.fixture
def gappy(tmp_path):
    return write_department(tmp_path, "", "Ann Bo", Desk="Bo Bo - - Bo")


def test_older_gaps_take_one_line_and_get_no_advice(gappy, tmp_path):
    run = run_radshift("repair", *gappy, *BO_ON_MONDAY, "--out", tmp_path / "out")
    assert run.out.splitlines()[:-2] == [
        "1 change. Cost 0. It leaves no new gap. Proven the smallest repair.",
        "",
        "Changes",
        "  Mon Jan 11  Ann: off -> Desk",
        "",
        "Older, and left alone: 2 open places from Wed Jan 13. Add --fill-gaps to fill them too.",
    ]
    result = read_report(tmp_path / "out")
    assert (result["uncovered"], result["newly_uncovered"]) == (2, 0)
    assert [gap["could_double_up"] for gap in result["gaps"]] == [None, None]


@pytest.mark.parametrize("flags", [(*BO_ON_MONDAY, "--fill-gaps"), ("--today", "2027-01-11")])
def test_older_gaps_are_filled_when_asked_for(gappy, tmp_path, flags):
    run = run_radshift("repair", *gappy, *flags, "--out", tmp_path / "out")
    assert "Everything is covered." in run.out
    assert "-" not in read_assignees(tmp_path / "out")


def test_an_older_gap_that_was_asked_for_and_stays_open_is_named(tmp_path):
    arguments = write_department(tmp_path, PHONE, "Bo", Desk="Bo", Phone="-")
    run = run_radshift(
        "repair", *arguments, "--today", "2027-01-11", "--fill-gaps", "--out", tmp_path
    )
    assert "could not be filled\n  Mon Jan 11  Phone; could double up: Bo" in run.out
    assert "--fill-gaps" not in run.out


def test_an_unmet_minimum_is_an_uncovered_position_in_every_file(tmp_path):
    rule = '[[rule]]\nname = "Someone in"\nkind = "demand"\nduties = "Desk"\nmin = 1\n'
    arguments = write_department(tmp_path, 'need = 0\nmax = "any"\n' + rule, "Bo", Desk="Bo Bo")
    run = run_radshift("repair", *arguments, *BO_ON_MONDAY, "--out", tmp_path / "out")
    assert "1 place uncovered." in run.out and "broken already" not in run.out
    result = read_report(tmp_path / "out")
    assert (result["uncovered"], result["newly_uncovered"]) == (1, 1)
    assert [(gap["duty"], gap["rule"]) for gap in result["gaps"]] == [("Desk", "Someone in")]
    assert read_assignees(tmp_path / "out") == "- Bo"
    assert "1 uncovered" in (tmp_path / "out" / "schedule.html").read_text("utf-8")


def test_the_assignee_of_a_block_resumes_unless_it_is_handed_over(tmp_path):
    rule = '[[rule]]\nname = "Week"\nkind = "link"\nduties = "Desk"\ndays = "weekdays"\n'
    arguments = write_department(tmp_path, rule, "Ann Bo", Desk="Bo Bo Bo Bo Bo")
    repair = (
        "repair",
        *arguments,
        "--absent",
        "Bo",
        "--from",
        "2027-01-12",
        "--out",
        tmp_path / "out",
    )
    assert "(--hand-over)" in run_radshift(*repair).out
    assert read_assignees(tmp_path / "out") == "Bo Ann Bo Bo Bo"
    assert run_radshift(*repair, "--hand-over").status == 0
    assert read_assignees(tmp_path / "out") == "Bo Ann Ann Ann Ann"


def test_a_replan_keeps_the_past_and_counts_it(tmp_path):
    rule = '[[rule]]\nname = "Two days"\nkind = "count"\npeople = "Bo"\nmax = 2\npenalty = 5\n'
    directory, schedule = write_department(tmp_path, rule, "Ann Bo", Desk="Bo Bo Bo Bo Bo")
    replan = "--today", "2027-01-14", "--keep", schedule, "--out", tmp_path / "out"
    assert run_radshift("plan", directory, *replan).status == 0
    assert read_assignees(tmp_path / "out") == "Bo Bo Bo Ann Ann"
    result = read_report(tmp_path / "out")
    assert (result["objective"], result["changes"], result["proven_smallest"]) == (5, [], None)


def test_a_replan_does_not_put_back_someone_recorded_as_out(tmp_path):
    arguments = write_department(tmp_path, "", "Bo", Desk="Bo Bo Bo")
    run_radshift(
        "repair", *arguments, "--absent", "Bo", "--from", "2027-01-13", "--out", tmp_path / "a"
    )
    replan = "--today", "2027-01-12", "--keep", tmp_path / "a" / "schedule.csv"
    assert (
        run_radshift("plan", tmp_path, *replan, "--to", "2027-01-14", "--out", tmp_path).status == 0
    )
    assert read_assignees(tmp_path) == "Bo Bo - Bo"


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--keep FILE", "--today: is missing"),
        ("--today 2027-01-13 --from 2027-01-11 --to 2027-01-15", "--keep: is missing"),
        ("--from 2027-01-11", "--to: is missing"),
        ("--keep FILE --today 2027-01-18", "after the last day to plan, 2027-01-15"),
        ("--keep FILE --today 2027-01-04", "nothing would be kept"),
        ("--keep FILE --today 2027-01-20 --to 2027-01-22", "covers 2027-01-11 to 2027-01-15"),
        ("--keep FILE --today 2027-01-13 --from 2027-01-12", "would drop days that are kept"),
    ],
)
def test_a_replan_that_does_not_fit_says_why_and_writes_nothing(gappy, tmp_path, flags, words):
    directory, schedule = gappy
    arguments = [schedule if flag == "FILE" else flag for flag in flags.split()]
    run = run_radshift("plan", directory, *arguments, "--out", tmp_path / "out")
    assert run.status == 2 and words in run.err
    assert not (tmp_path / "out").exists()


def test_the_night_before_a_sick_day_is_checked_as_worked(tmp_path):
    night = '[[duty]]\nname = "Night"\nstart = 19:00:00\nend = 07:00:00\n'
    files = write_department(tmp_path, night, "Al Bo Cy", Desk="Al Al", Night="Bo Bo")
    run_radshift(
        "repair", *files, "--absent", "Bo", "--from", "2027-01-12", "--out", tmp_path / "out"
    )
    run = run_radshift("check", tmp_path, tmp_path / "out" / "schedule.csv")
    assert run.status == 0 and "Everything is covered" in run.out


def test_a_repair_at_one_in_the_morning_hands_last_night_over(tmp_path):
    night = '[[duty]]\nname = "Night"\nstart = 19:00:00\nend = 07:00:00\n'
    files = write_department(tmp_path, night, "Al Bo Cy", Desk="Al Al", Night="Bo Cy")
    call, out = ("--absent", "Bo", "--from", "2027-01-12"), tmp_path / "out"
    run = run_radshift("repair", *files, *call, "--now", "01:00", "--out", out)
    assert "Mon Jan 11 · Night: Bo until 01:00, Cy from 02:00" in run.out
    assert {"Date": "2027-01-11", "Duty": "Night", "Name": "Cy"} in read_csv_rows(
        out / "schedule.csv"
    )
    assert [tuple(row.values()) for row in read_csv_rows(out / "absences.csv")] == [
        ("2027-01-11", "Bo", "Night"),
        ("2027-01-12", "Bo", ""),
    ]
    assert run_radshift("check", tmp_path, out / "schedule.csv").status == 0
    assert "Night" not in run_radshift("repair", *files, *call, "--now", "08:00", "--out", out).out
    assert "write it like 01:30" in run_radshift("repair", *files, "--now", "1am", "--out", out).err
