"""The examples in docs/rules.md are loaded from the page and give the results it prints."""

import re
import tomllib
from dataclasses import replace
from datetime import date

import pytest

from radshift.config.folder import load_config
from radshift.daemon.features.leave.limits import check_leave_limits
from radshift.model.checker import check
from radshift.model.department.staff import StaffRequest
from radshift.model.rules import KINDS
from radshift.model.score import Level
from tests.support.builders import MONDAY, build_problem, build_schedule, compute_forced_levels
from tests.support.paths import REPOSITORY

PAGE = (REPOSITORY / "docs" / "rules.md").read_text(encoding="utf-8")
TOML = re.compile(r"```toml\n(.*?)```", re.DOTALL)
DEPARTMENT = TOML.search(PAGE.split("\n## The kinds\n")[1])[1]
TABLES = dict(re.findall(r"```csv (\S+)\n(.*?)```", PAGE, re.DOTALL))
ROWS = re.compile(r"^\|(.*)\| `([.DEN]+)` \| `([.DEN]+)` \| (.+) \|$", re.MULTILINE)
SCHEDULED = [kind for kind in KINDS if kind != "leave"]


def format_levels(department, levels):
    if levels is None or levels[Level.HARD]:
        return "violated"
    if changes := round(levels[Level.CHANGES]):
        return f"weighs {changes} changes"
    cost = round(levels[Level.COST], 6)
    return (
        f"gains {-cost:g}"
        if department.is_maximization
        else f"costs {cost:g}"
        if cost
        else "satisfied"
    )


@pytest.mark.parametrize("kind", SCHEDULED)
def test_the_example_of_each_kind(kind):
    section = PAGE.split(f"\n### {kind}\n")[1].split("\n#")[0]
    week = re.search(r"week from (\S+) ", section)
    first = (date.fromisoformat(week[1]) - MONDAY).days if week else 0
    examples = []
    for rule, *result in ROWS.findall(section):
        if rule.strip():  # else it is another result of the rule above
            keys = ["[[rule]]", 'name = "R"', f'kind = "{kind}"', *re.findall("`(.*?)`", rule)]
            examples.append(("\n".join(keys), []))
        examples[-1][1].append(result)
    assert examples
    for settings, results in examples:
        run_example(kind, settings, results, first)


def test_each_line_of_the_opening_table_is_a_valid_rule():
    lines = re.findall(r"^\| .+ \| \[`(\w+)`\]\(#\1\) \| (.+) \|$", PAGE, re.MULTILINE)
    assert {kind for kind, _ in lines} == KINDS.keys()
    for kind, keys in lines:
        settings = tomllib.loads("\n".join(re.findall("`(.*?)`", keys)))
        assert KINDS[kind](name="Rule", **settings).format_description().startswith("For ")


def test_the_example_of_leave():
    section = PAGE.split("\n### leave\n")[1].split("\n#")[0]
    department = load_department(TOML.search(section)[1])
    leave_request = StaffRequest("Ana", date(2027, 3, 5), date(2027, 3, 9), "leave")
    expected_text = re.search(r"```text\n(.*?)```", section, re.DOTALL)[1]
    granted = [
        StaffRequest("Ben", date(2027, 3, 1), date(2027, 3, 5), "leave"),
        StaffRequest("Ana", date(2027, 2, 1), date(2027, 2, 12), "leave"),
    ]
    assert [
        status.text
        for status in check_leave_limits(replace(department, requests=granted), leave_request)
    ] == expected_text.splitlines()


def load_department(settings):
    files = {**TABLES, "department.toml": DEPARTMENT + settings}
    return load_config({name: text.encode() for name, text in files.items()}).department


def run_example(kind, settings, results, first):
    department = load_department(settings)
    assert [type(rule) for rule in department.rules] == [KINDS[kind]]
    assert len(results) >= 2
    for ana, ben, expected in results:
        schedule = build_schedule(first, Ana=ana, Ben=ben)
        problem = build_problem(department, schedule)
        assert format_levels(department, check(problem, schedule).levels) == expected
        assert format_levels(department, compute_forced_levels(problem, schedule)[1]) == expected


@pytest.mark.parametrize("disabled", [("add_rows",), ("check", "cost")], ids=["rows", "check"])
@pytest.mark.parametrize("kind", SCHEDULED)
def test_disabling_a_kind_fails_its_example(kind, disabled, monkeypatch):
    for method in disabled:
        monkeypatch.setattr(KINDS[kind], method, lambda *_, m=method: 0 if m == "cost" else ())
    with pytest.raises(AssertionError):
        test_the_example_of_each_kind(kind)
