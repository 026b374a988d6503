"""Scenarios, from the file to the table; and a department with a grid on the command line."""

import pytest

from radshift.config.errors import InvalidInputError
from radshift.config.examples import read_example_files
from radshift.config.folder import load_config
from radshift.config.scenarios.loader import read_scenarios
from radshift.config.writing.files import write_files
from tests.support.cli import read_csv_rows, read_report, run_radshift
from tests.support.mri import clinic

DAYS = "--from", clinic.THU, "--to", clinic.SUN
SCREENING = {
    "department.toml": b"""
        name = "Screening"
        timezone = "UTC"
        duty = [{ name = "Mammography", need = 2, requires = "Mammography", gap_penalty = 10 }]
        rule = [{ name = "Days", kind = "count", max = "Max days" }]
    """,
    "staff.csv": b"Name,Max days,Mammography\nAna,3,1\nBen,2,0\n",
}
QUESTIONS = b"""
[[scenario]]
name = "Hire"
effort = 8
staff = [{ hire = "New", like = "Ana" }]

[[scenario]]
name = "Train"
staff = [{ people = "Ben", skills = "Mammography", columns = { "Max days" = 1 } }]

[[scenario]]
name = "Overtime"
rule = [{ name = "Days", remove = true }]

[[scenario]]
name = "Hire, and close on Sundays"
includes = "Hire"
duty = [{ name = "Mammography", except_days = "sun" }]

[[scenario]]
name = "Impossible"
rule = [{ name = "Always", kind = "count", min = 9 }]
"""


def load_scenarios_by_name(text, files=SCREENING):
    return {
        scenario.name: scenario
        for scenario in read_scenarios("scenarios.toml", text, load_config(files))
    }


def test_what_if_we_hire_one_more_mammographer(tmp_path):
    write_files(tmp_path, SCREENING | {"scenarios.toml": QUESTIONS})
    run = run_radshift("whatif", tmp_path, *DAYS, "--out", tmp_path / "out", "--seconds", 600)
    table = {row["Scenario"]: row for row in read_csv_rows(tmp_path / "out" / "whatif.csv")}
    assert run.status == 0 and "Hire, and close on Sundays" in run.out
    assert [row["Uncovered"] for row in table.values()] == ["5", "2", "4", "4", "0", ""]
    assert (table["Hire"]["Gain %"], table["Hire"]["Effort"]) == ("60.0", "8.0")
    assert table["Impossible"]["Result"] == "infeasible"
    assert "Overtime" in (tmp_path / "out" / "whatif.html").read_text()


def test_the_examples_scenarios_are_five_rules_by_four_plannings_and_today():
    files = read_example_files("mri")
    actual = load_scenarios_by_name(files["scenarios.toml"], files)
    assert list(actual) == ["Today", *(f"R{r}P{p}" for r in range(5) for p in range(1, 5))]
    assert len(actual["Today"].department.duties) == 6 * 3
    assert len(actual["R2P1"].department.duties) == 6 * 6
    trained = actual["R3P4"].department
    assert all({"F", "Biopsy"} <= person.skills for person in trained.people)
    assert [rule.max for rule in trained.rules if rule.name == "Weekend mornings"] == [2]
    assert actual["R1P4"].department == load_config(files).department


def test_someone_leaves_and_a_closure_is_added():
    text = b"""[[scenario]]
        name = "Worse"
        staff = [{ people = "Cy", remove = true }, { drop = "Needle" }]
        mri.closure = [{ scanner = "X", days = "thu" }]
    """
    files = clinic.build_clinic_files(rules='[[mri.closure]]\nscanner = "Y"\ndays = "sun"')
    worse = load_scenarios_by_name(text, files)["Worse"].department
    assert [(p.name, p.skills) for p in worse.people] == [("Ana", {"X", "Y"}), ("Ben", {"X", "Y"})]
    assert [closure.scanner for closure in worse.mri.closures] == ["Y", "X"]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ('rule = [{ name = "Dais", max = 1 }]', 'no rule is named "Dais": did you mean "Days"'),
        ('rule = [{ name = "Days", maxx = 1 }]', 'did you mean "max"'),
        ('rule = [{ name = "Days", unset = "min" }]', 'no "min" to unset'),
        ('staff = [{ skills = "Mamography" }]', 'did you mean "Mammography"'),
        ('staff = [{ hire = "Ana" }]', "on the staff already"),
        ("staff = [{ remove = true }]", "say who goes"),
        ('includes = "Later"', "no earlier scenario"),
        ("[effort]\nOther = 1", '"Other" is no scenario'),
        ("effort = ", "can't read"),
    ],
)
def test_a_fault_names_its_line_in_the_scenarios(keys, words):
    with pytest.raises(InvalidInputError) as raised:
        load_scenarios_by_name(f'[[scenario]]\nname = "One"\n{keys}\n'.encode())
    assert words in str(raised.value) and str(raised.value).startswith("scenarios.toml, line")


def test_a_grid_is_planned_checked_and_repaired(tmp_path):
    write_files(tmp_path, clinic.build_clinic_files())
    plan, mended = tmp_path / "plan", tmp_path / "mended"
    assert run_radshift("plan", tmp_path, *DAYS, "--out", plan).status == 0
    assert list(read_csv_rows(plan / "grid.csv")[0]) == ["Date", "Scanner", "Time", "Category"]
    period = "--period", f"{clinic.THU}..{clinic.SUN}"
    assert run_radshift("check", tmp_path, plan / "schedule.csv", *period).status == 0
    absence = "--absent", "Ana", "--from", clinic.FRI, *period
    run = run_radshift("repair", tmp_path, plan / "schedule.csv", *absence, "--out", mended)
    assert run.status == 0 and "to phone" in run.out
    assert "Needle" in {change["before"] for change in read_report(mended)["grid_changes"]}
    assert [unmet["category"] for unmet in read_report(mended)["unmet_demand"]] == ["Needle"]


def test_unmet_hours_are_in_the_headline_of_a_plan(tmp_path):
    closed = '[[mri.closure]]\nscanner = "{}"\ndays = "all"\n'
    write_files(tmp_path, clinic.build_clinic_files(rules=closed.format("X") + closed.format("Y")))
    run = run_radshift("plan", tmp_path, *DAYS, "--out", tmp_path / "plan")
    assert run.status == 0 and "not met." in read_report(tmp_path / "plan")["summary"]
    assert "Everything is covered" not in run.out
