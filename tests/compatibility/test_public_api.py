"""The Python API of docs/python.md: its example runs, and the names of release 0.1 remain."""

import re
from importlib import import_module
from inspect import signature

import pytest

from radshift.config.examples import read_example_files
from radshift.model.checker import check
from radshift.model.rules import KINDS
from radshift.model.rules.base import RawViolation, Rule
from radshift.model.solution import Status
from radshift.model.solve import solve
from tests.support.builders import (
    build_department,
    build_problem,
    build_schedule,
    format_roster_line,
)
from tests.support.paths import REPOSITORY

PAGE = (REPOSITORY / "docs" / "python.md").read_text()

# The parameters in release 0.1, in order. "=" marks one with a default, "*" one that is by keyword.
RELEASED_SIGNATURES = {
    "config.folder.load_folder": "directory",
    "config.schedules.read_schedule": "path folder",
    "config.schedules.write_schedule": "directory schedule gaps=",
    "model.problem.Problem": "department start end neighbours= absences= missed= published= "
    "today= now= bend= exclusions= times_moved=",
    "model.department.Department": "name people duties rules= groups= timezone= calendar= "
    "stability= solver= requests= unavailable= revenue= ideal= mri=",
    "model.schedule.Schedule": "start end assignments= grid=",
    "model.schedule.Assignment": "day duty name",
    "model.staff.Absence": "name first last hours=",
    "model.solution.Budget": "seconds= seed= work= on_progress= should_stop= tie_seconds=",
    "model.solution.Solution": "status schedule= score= bound= proven_smallest= conflict=",
    "model.solve.solve": "problem budget=",
    "model.checker.check": "problem schedule",
    "model.rules.base.Rule": "*name *people= *except_people= *duties= *except_duties= *days= "
    "*except_days= *penalty=",
    "daemon.cli.main": "",
}


def test_the_example_plans_repairs_and_checks(tmp_path, monkeypatch, capsys):
    (tmp_path / "weekly").mkdir()
    for name, data in read_example_files("weekly").items():
        (tmp_path / "weekly" / name).write_bytes(data)
    monkeypatch.chdir(tmp_path)
    namespace = {}
    exec(re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1], namespace)

    sick, repair = namespace["sick"], namespace["repair"]
    assert namespace["published"].assignments == namespace["plan"].schedule.assignments
    assert repair.score.valid
    assert not repair.schedule.duties_of(sick, namespace["monday"])
    assert f"{sick} has Body Annex on Mon Jan 11, but is out." in capsys.readouterr().out


@pytest.mark.parametrize("path", RELEASED_SIGNATURES)
def test_a_released_name_keeps_its_parameters_and_adds_only_optional_ones(path):
    module, _, name = path.rpartition(".")
    parameters = signature(getattr(import_module(f"radshift.{module}"), name)).parameters.values()
    current = [
        "*" * (p.kind == p.KEYWORD_ONLY) + p.name + "=" * (p.default is not p.empty)
        for p in parameters
    ]
    released = RELEASED_SIGNATURES[path].split()
    assert current[: len(released)] == released
    assert all(added.endswith("=") for added in current[len(released) :])


def test_the_released_statuses_and_kinds_remain():
    assert {status.name: status.value for status in Status} == {
        "OPTIMAL": "optimal",
        "FEASIBLE": "feasible",
        "INFEASIBLE": "infeasible",
        "OUT_OF_TIME": "out of time",
    }
    kinds = "conditional count demand equalize fair_revenue link never preference rest run same"
    assert all(issubclass(KINDS[kind], Rule) for kind in kinds.split())


def test_the_page_lists_exactly_the_public_names():
    listed = set(re.findall(r"^\| `(\w+\.[\w.]+)` \|", PAGE, re.MULTILINE))
    assert listed == {*RELEASED_SIGNATURES, "model.solution.Status", "model.rules.KINDS"}


def test_custom_rule_kind_is_solved_and_checked():
    class Banned(Rule):
        def add_rows(self, rows):
            on = rows.build_works(
                self.select_people(rows.department), rows.department.duties_by_name
            )
            rows.add_constraints(self, on[:, rows.get_rule_columns(self)], high=0)

        def check(self, roster):
            for person in roster.select_people(self):
                for day in set(roster.get_line(person.name)) & set(
                    self.select_horizon_days(roster.problem)
                ):
                    yield RawViolation(f"{person.name} works.", (person.name,), (day,))

    schedule = build_schedule(Ana="DD")
    problem = build_problem(
        build_department(rules=[Banned(name="Not Ana", people="Ana")]), schedule
    )
    assert [violation.text for violation in check(problem, schedule).broken] == ["Ana works."] * 2
    assert format_roster_line(solve(problem).schedule, "Ben") == "DD"


def test_documented_rule_kind_is_solved_and_checked():
    namespace = {}
    exec(re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL)[1], namespace)
    rule = KINDS.pop("no_mondays")(name="No Mondays", people="Ana")
    schedule = build_schedule(Ana="DD")
    problem = build_problem(build_department(rules=[rule]), schedule)

    violations = check(problem, schedule).broken
    assert [violation.text for violation in violations] == ["Ana works on 2027-01-04."]
    assert solve(problem).schedule.people_on("Day", problem.start) == ["Ben"]
