"""Requests for a part of the day, and standing weekly ones."""

import re

import pytest

from radshift.config.folder import load_config
from radshift.model.checker import check
from radshift.model.problem import Problem
from radshift.model.solution import Budget
from radshift.model.solve import solve
from tests.support.builders import build_problem, build_schedule, format_roster_line, get_day
from tests.support.config_files import ZOE, get_load_error
from tests.support.paths import REPOSITORY

PAGE = (REPOSITORY / "docs" / "department.md").read_text(encoding="utf-8")
SETTINGS = """
name = "Ward"
timezone = "UTC"
duty = [
  { name = "Day", start = "08:00", end = "12:00", need = 0, max = "any" },
  { name = "Evening", start = "17:00", end = "20:00", need = 0, max = "any" },
  { name = "Night", start = "22:00", end = "07:00", need = 0, max = "any" },
  { name = "Call", need = 0, max = "any" },
]
"""
HEADER = "Name,From,To,Kind,Duty,Weight,Every,Time of day\n"


def load_ward(requests, rules=""):
    files = {"department.toml": SETTINGS + rules, "staff.csv": "Name\nAna\nBen\n"}
    files["requests.csv"] = requests
    return load_config({name: text.encode() for name, text in files.items()}).department


@pytest.mark.parametrize(
    ("lines", "valid", "cost"),
    [
        ({"Ana": "DED....DN", "Ben": "....D"}, True, 0),
        ({"Ana": "........D"}, False, 0),
        ({"Ana": "N."}, False, 0),  # Monday's night runs into Tuesday morning
        ({"Ana": ".C"}, False, 0),
        ({"Ben": "....C"}, False, 0),
        ({"Ben": ".CC......C"}, True, 10),
    ],
)
def test_the_manuals_requests(lines, valid, cost):
    subject = load_ward(re.search(f"```csv\n({HEADER}.*?)```", PAGE, re.DOTALL)[1])
    score = check(build_problem(subject, build_schedule(**lines)), build_schedule(**lines))
    assert (score.valid, score.objective) == (valid, cost)


def test_a_plan_works_round_hours_of_leave_and_keeps_a_weekly_pin():
    rows = "Ana,,,leave,,,Mon-Tue,00:00-21:00\nAna,,,pin,Day,,thursdays,\n"
    daily = (
        '[[rule]]\nname = "R"\nkind = "count"\npeople = "Ana"\nduties = "Day"\nper = "day"\n'
        'min = 1\non_leave = "cap"\n'
    )
    solution = solve(Problem(load_ward(HEADER + rows, daily), get_day(0), get_day(3)), Budget(60))
    assert format_roster_line(solution.schedule, "Ana").replace("N", ".") == "..DD"


@pytest.mark.parametrize(
    ("cells", "hint"),
    [
        ("leave,,,someday,", "no day of the week"),
        ("leave,,,Tue,brunch", "no time of day"),
        ("leave,,,Tue,9-1", "13:00"),
        ("pin,Call,,Tue,morning", "whole duty"),
        ("leave,,,,morning", "From"),
    ],
)
def test_a_request_that_cannot_be_read_is_refused(cells, hint):
    assert hint in get_load_error(requests=f"{HEADER}{ZOE},,,{cells}\n")
