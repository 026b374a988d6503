"""Each rule kind alone, satisfied and violated, in both the checker and the solver.

A case is Ana's roster line. Text before a `[` is history, and text after a `]` is the next period,
already published. The period starts on a Monday.
"""

import re
from dataclasses import replace
from datetime import time
from typing import NamedTuple

import pytest

from radshift.model.checker import check
from radshift.model.department.calendar import Calendar
from radshift.model.department.staff import Person
from radshift.model.rules import KINDS
from radshift.model.score import Level
from tests.support.builders import (
    INITIALS,
    build_department,
    build_optional_duty,
    build_problem,
    build_request,
    build_rule,
    build_schedule,
    compute_forced_levels,
    get_day,
)

DUTIES = (
    build_optional_duty("Day", tags=["light"], effort=1, start=time(8), end=time(16)),
    build_optional_duty("Evening", tags=["light"], effort=2, start=time(16), end=time(22)),
    build_optional_duty("Night", effort=3, start=time(22), end=time(8)),
)
ANA = Person("Ana", fte=0.5, groups=frozenset(["senior"]), numbers={"Most": 2})
WEDNESDAY_OFF = Calendar(extra_holidays=(get_day(2),), cycle_start=get_day(0), cycle_days=3)
WEEKEND = ["fri", "sat", "sun"]


class Case(NamedTuple):
    kind: str
    settings: dict
    line: str
    violations: float  # their amounts, added up
    ben: str = ""


def build_cases(kind, settings, lines, ben=""):
    return [Case(kind, settings, line, violations, ben) for line, violations in lines.items()]


CASES = [
    *build_cases("beside_leave", {}, {"DDDDD..": 0, ".....DD": 2}),
    *build_cases("beside_leave", {"length": 4}, {".....DD": 0}),
    *build_cases("never", {"duties": "Night"}, {"DED": 0, "ND.": 1, ".DN": 1, "N[DD]N": 0}),
    *build_cases("never", {"days": "holidays"}, {"DD.D": 0, "..D.": 1}),
    *build_cases("never", {"days": [1]}, {".DD.": 0, "D..D": 2}),
    *build_cases("never", {"days": "2027-01-05..2027-01-06"}, {"D..D": 0, "DDDD": 2}),
    *build_cases(
        "never", {"except_duties": "light", "people": "senior"}, {"DE": 0, "N.": 1}, ben="NN"
    ),
    *build_cases("never", {"except_people": "senior"}, {"DD": 1}, ben="D."),
    *build_cases(
        "demand", {"duties": "light", "min": 1}, {"D.E": 0, "N.D": 1, "D..": 1}, ben=".D."
    ),
    *build_cases(
        "demand", {"duties": "light", "max": 1}, {"N..": 0, "E.D": 2, "D[.]D": 0}, ben="DDD"
    ),
    *build_cases("demand", {"min": 1, "people": "nobody"}, {"DD": 2}),
    *build_cases("count", {"min": 2, "max": 3}, {"D..D": 0, "...D": 1, "DDDD": 1, "DDD[D.D]D": 0}),
    *build_cases("count", {"max": "Most"}, {"DD.": 0, "DDD": 1}),
    *build_cases(
        "count", {"min": 4, "max": 4, "scale_by_fte": True, "people": "Ana"}, {"DD.": 0, "DDD": 1}
    ),
    *build_cases("count", {"unit": "hours", "max": 16}, {"DD.": 0, "E.N": 0, "D.N": 2}),
    *build_cases("count", {"unit": "days", "per": "block", "max": 2}, {".DDDD.": 0, "...DDD": 1}),
    *build_cases("count", {"per": "month", "max": 2}, {"D...[DD]": 0, "D..[DD]": 1, "[DD]D": 1}),
    *build_cases("count", {"per": "week", "min": 6}, {"DDD": 0, "D..": 1, "[DDD]....": 3}),
    *build_cases(
        "count",
        {"unit": "effort", "per": "day", "rolling": 2, "max": 4},
        {"DN.N": 0, "NN..": 2, "..EN": 1, "N[E.]": 1, "[.N]N": 2, "NN[.D]": 0},
    ),
    *build_cases(
        "count",
        {"unit": "weekends", "per": "week", "rolling": 2, "max": 1},
        {".....DD.......": 0, "......D.....D.": 1, "......D.....D": 1, "D[.....D.]": 1},
    ),
    *build_cases(
        "run",
        {"min": 2, "max": 3},
        {".DD.": 0, ".D..": 1, "D..D": 0, "DDDDD": 2, ".[D..]": 1, "[..D].": 1, "D[D..]": 0}
        | {"DDD[D.]": 1, "DDDD[..]": 0, "[.DD]DD": 1, ".D[..]": 1},
    ),
    *build_cases("run", {"max": 2, "days": "workdays"}, {"DD..": 0, "DD.D": 1, "D.DD": 0}),
    *build_cases(
        "rest",
        {"duties": "Night", "min": 2},
        {"N..D": 0, "N.D.": 1, ".N.D": 1, "D.D.": 0, "..N.": 0, "N[.D]": 1, "N.[D]": 1, "[N.]D": 1}
        | {"N.D[..]": 0},
    ),
    *build_cases(
        "rest", {"after": 3, "min": 3}, {"DD.D": 0, "DDD..D": 1, "DD[D.D]": 1, "DDD...D": 0}
    ),
    *build_cases("rest", {"min": 2, "days": "holidays"}, {"D.D..": 0, "..D.D": 1}),
    *build_cases("rest", {"min": 2, "except_days": "holidays"}, {"D.D..": 1, "..D.D": 0}),
    *build_cases(
        "conditional",
        {"duties": "Night", "then_not": "light"},
        {"N.D": 0, "ND.": 1, ".NE": 1, "..N": 0, "N[D.]": 1, "[.N]D": 1, "ND[..]": 0},
    ),
    *build_cases(
        "conditional", {"duties": "Night", "then_not": "any", "offset": [1, 2]}, {"NNN": 3}
    ),
    *build_cases(
        "conditional",
        {"duties": "Night", "then": "Evening", "offset": -1},
        {"EN": 0, "N.": 0, "DN": 1, ".[N]": 1, "E[N]": 0},
    ),
    *build_cases(
        "conditional", {"when": "off", "days": "mon", "then": "any"}, {".D": 0, "..": 1}, ben="D"
    ),
    *build_cases(
        "conditional",
        {"duties": "Night", "days": "mon", "then_not": "any", "otherwise": "Day"},
        {"N.": 0, ".D": 0, "NN": 1, "EE": 1},
        ben=".D",
    ),
    *build_cases("conditional", {"duties": "Day", "otherwise_not": "Night"}, {"DN": 0, "EN": 1}),
    *build_cases(
        "link",
        {"duties": "light", "days": WEEKEND},
        {"....DDD": 0, "....DD.": 1, ".....D.": 2, "....DDE": 2, "D...D": 0, "[....D]..": 1},
    ),
    *build_cases("link", {"days": WEEKEND, "same_duty": False}, {"....DDE": 0, "....D.E": 2}),
    *build_cases("link", {"days": ["sun", "mon"]}, {"D[D]": 0, "D[.]": 1, ".[D]": 1, "D.": 0}),
    *build_cases("link", {"days": ["tue", "holidays"]}, {".DD.": 0, ".D..": 1}),
    *build_cases("link", {"days": "weekdays", "except_days": "holidays"}, {"DD.EE": 0, "DD..D": 1}),
    *build_cases("same", {"duties": "light"}, {"DD.E": 0, "DN": 0, "DEE": 1, "D[E]": 1, "[D]E": 1}),
    *build_cases("same", {"by": ["light", "Night"]}, {"DE": 0, "EN": 1}),
    *build_cases("same", {"except_days": "holidays"}, {"DDDE": 0, "DDEE": 1}),
    *build_cases("equalize", {"percent": 25}, {"DD.": 0, "D..": 1}, ben="DDD"),
    *build_cases(
        "equalize", {"spread": 0, "per": "block"}, {"D..D..": 0, "DD....": 2}, ben=".D..D."
    ),
    *build_cases(
        "rest_after",
        {"hours": 11},
        {"DDEN": 0, "ED": 1, "NE": 1, "NN": 0, "E[D]": 1, "[E]D": 1, "ED[.]": 0},
    ),
    *build_cases("rest_after", {"hours": 11, "ignore": "Evening"}, {"NED": 0, "ND": 1}),
    *build_cases("rest_after", {"duties": "Night", "days_off": 2}, {"N..D": 0, "NN": 1, "NDD": 2}),
    *build_cases(
        "rest_after",
        {"days": "mon", "days_off": 1, "within": 3, "off_on": "workdays"},
        {"DDD.": 0, "DD.D": 1, "DDD": 0, "[DD]DD": 1},
    ),
    *build_cases("continuous_hours", {"max": 16}, {"NE.": 0, "ND.": 1, "N[D.]": 1, "DDD": 0}),
    # Monday's Night ends at 08:00 on Tuesday, so only the window from 22:00 holds 10 and 6 hours.
    *build_cases("hours", {"max": 15, "window": 24}, {"DDD": 0, "NE.": 1, "N[E.]": 1, "N.E": 0}),
    *build_cases("hours", {"max": 8, "window": 48, "average_over": 2}, {"D.D": 0, "DDD": 8}),
    # From 16:00 on Monday to 16:00 on Tuesday is free, though no calendar day is.
    *build_cases(
        "free_time", {"every": 3}, {"DEE": 0, "DDD": 1, "N.D": 0, "NEE": 1, "DD": 0, "D[DD]": 1}
    ),
    *build_cases(
        "free_time", {"every": 2, "average_over": 2}, {"DD..": 0, "DEN.": 0, "DDD.": 1, "DDDD": 2}
    ),
    *build_cases("supervision", {"supervisors": "senior"}, {"DE": 0, "D.": 1, "ED": 2}, ben="DE"),
    *build_cases(
        "supervision", {"supervisors": "Ana", "by": "light"}, {"E.": 0, "N.": 1}, ben="DN"
    ),
    *build_cases(
        "supervision", {"supervisors": "Ana", "supervisor_duties": "Night"}, {"N": 0, "D": 1}, "D"
    ),
    *build_cases("run", {"min": 3, "per_day": True}, {".DDD.": 0, ".DD.": 1, ".D.": 2}),
    *build_cases("rest", {"min": 3, "per_day": True}, {"D...D": 0, "D..D": 1, "D.D": 2}),
    *build_cases(
        "rest", {"max": 2, "people": "Ana"}, {"D..D": 0, "D....": 2, "..[.D]": 1, "..": 0}
    ),
    *build_cases("repeat", {"every": 2}, {"DEDE": 0, "D.E.": 2, "D.[..]": 1}),
    *build_cases(
        "template",
        {"pattern": "light, off, ?", "starts": get_day(0), "people": "Ana"},
        {"D.NE": 0, "N..D": 1, "DD..": 2},
    ),
    *build_cases(
        "template",
        {"pattern": "Day, off", "starts": get_day(0), "stagger": 1},
        {"D.D.": 0, ".D.D": 4},
        ben=".D.D",
    ),
    *build_cases(
        "holiday_rotation",
        {"holidays": "01-05"},
        {"D" + "." * 364 + "[DD]": 0, "D" + "." * 363 + "[DD]": 1, "D" + "." * 363 + "[D.]": 0},
    ),
    *build_cases("apart", {}, {"ED": 0, "DE": 2}, ben="DE"),
    *build_cases("apart", {"same_duty": False}, {".D": 0, "E.": 1}, ben="D."),
    *build_cases("together", {}, {"D.": 0, "DD": 1, "E.": 2}, ben="D."),
    *build_cases("block", {}, {"DDDEEE": 0, "DD.": 1, "D.D...": 2, "DDE": 2, "[DD].": 1}),
    *build_cases("block", {"every_day": False}, {"D.DE..": 0, "D.E": 1, "DDE": 2}),
    *build_cases("block", {"length": 2, "by": "light"}, {"DEN.": 0, ".DD.": 2}),
    *build_cases("equalize", {"spread": 1}, {"DD..": 0, "....": 0, "DDDD": 2}, ben="D..."),
    *build_cases("equalize", {"spread": 1, "weights": {"Night": 3}}, {"D": 0, "N": 2}),
    *build_cases("equalize", {"spread": 1, "day_weights": {"holidays": 2}}, {"D..": 0, "..D": 1}),
    *build_cases("equalize", {"spread": 0, "scale_by_fte": True}, {"D.": 0, "DD": 2}, ben="DD"),
    *build_cases("equalize", {"spread": 1}, {"DD[..]": 0, "DD[DD]": 1}, ben="DD"),
    *build_cases("equalize", {"spread": 1, "carry": False}, {"DD[DD]": 0}, ben="DD"),
]


def build_case_problem(case, penalty, pinned=False):
    before, line, after = re.fullmatch(r"(?:(.*)\[)?([^\]]*)\]?(.*)", case.line).groups("")
    settings = case.settings
    if case.kind == "count" and "min" in settings:
        settings = {"people": "Ana", **settings}
    worked = [(n, INITIALS[letter]) for n, letter in enumerate(line) if letter != "."]
    pins = [build_request("Ana", "pin", n, duty=duty) for n, duty in worked if pinned]
    pins += [build_request("Ana", "leave", 7, 9)] if case.kind == "beside_leave" else []
    rules = [build_rule(case.kind, penalty=penalty, **settings)]
    department = build_department([ANA, "Ben"], DUTIES, rules, pins, calendar=WEDNESDAY_OFF)
    neighbours = [build_schedule(-len(before), Ana=before)] if before else []
    neighbours += [build_schedule(len(line), Ana=after)] if after else []
    schedule = build_schedule(Ana=line, Ben=case.ben[: len(line)])
    return build_problem(department, schedule, neighbours=tuple(neighbours)), schedule


def evaluate_case(case, penalty, pinned=False):
    """Return the checker's and the solver's result: a violation amount, or validity."""
    problem, schedule = build_case_problem(case, penalty, pinned)
    checker_levels, (decoded, solver_levels) = (
        check(problem, schedule).levels,
        compute_forced_levels(problem, schedule),
    )
    assert decoded == schedule
    if penalty:
        return checker_levels[Level.COST] / penalty, round(solver_levels[Level.COST] / penalty, 6)
    return not any(checker_levels), solver_levels is not None and max(solver_levels) < 1e-6


@pytest.mark.parametrize(
    "case", CASES, ids=lambda case: f"{case.kind} {case.settings} {case.line[-16:]}"
)
def test_rule_is_satisfied_or_violated(case):
    for pinned in (False, True):
        assert evaluate_case(case, 10, pinned) == (case.violations, case.violations)
        assert evaluate_case(case, None, pinned) == (not case.violations, not case.violations)


def test_cases_satisfy_and_violate_every_constraint_kind():
    breakable = {name for name, kind in KINDS.items() if not kind.is_objective}
    assert {case.kind for case in CASES if case.violations} == breakable
    assert {case.kind for case in CASES if not case.violations} == breakable


def test_violation_reports_person_day_and_cost():
    problem, schedule = build_case_problem(
        Case("rest", {"duties": "Night", "min": 2}, "N.D", 1), penalty=50
    )
    (violation,) = check(problem, schedule).soft_violations
    assert violation.text == "Ana has 1 day off after Mon Jan 4; the least is 2."
    assert (violation.rule, violation.people, violation.cost) == ("The rule", ("Ana",), 50)


def test_never_request_is_a_hard_constraint():
    department = build_department(
        [ANA], DUTIES, requests=[build_request("Ana", "never", 0, 1, duty="light")]
    )
    for line, is_satisfied in {"D..": False, "N..": True, "..D": True, ".E.": False}.items():
        schedule = build_schedule(Ana=line)
        problem = build_problem(department, schedule)
        assert check(problem, schedule).valid == is_satisfied
        assert (compute_forced_levels(problem, schedule)[1] is not None) == is_satisfied


def test_a_preference_costs_by_rank_and_site():
    duties = [
        build_optional_duty("Day", tags=["Neuro", "Main"]),
        build_optional_duty("Evening", tags=["Body", "Main"]),
        build_optional_duty("Night", tags=["Neuro", "Annex"]),
        build_optional_duty("Call"),
    ]
    ana = replace(ANA, columns={"1st": "neuro", "2nd": "Body", "Site": "Main"})
    ranks = build_rule("preference", columns=["1st", "2nd"], costs=[1, 2], site="Site", elsewhere=5)
    for line, cost in {"D": 1, "E": 2, "N": 5, "C": 10, "DENC.D": 19}.items():
        schedule = build_schedule(Ana=line)
        problem = build_problem(build_department([ana], duties, [ranks]), schedule)
        assert check(problem, schedule).objective == cost
        assert compute_forced_levels(problem, schedule)[1][Level.COST] == cost


@pytest.mark.parametrize(("outside", "lowest"), [((), 50), ("Ben", 400)])
def test_fair_revenue_is_baums_objective(outside, lowest):
    fair = build_rule("fair_revenue", exchange_rate=60, outside_minimum=outside)
    department = build_department(
        "Ana Ben",
        DUTIES,
        [fair],
        [build_request("Ben", "leave", 3)],
        calendar=Calendar(cycle_start=get_day(0), cycle_days=2),
        revenue={("Ana", "Day"): 400, ("Ben", "Day"): 200},
        ideal={("Ana", 1): ("Evening",), ("Ben", 1): ("Day",), ("Ben", 2): ("Day",)},
    )
    schedule = build_schedule(Ana="DDDD", Ben="..D.")
    # A day, Ana earns 400 and Ben 50. They miss 1 and 2 wishes in one block, 1 and 0 in the next.
    regret = ((2 + 0.01 * 3) + (1 + 0.01 * 1)) / 2 / 2
    expected = lowest + 0.01 * 450 - 60 * regret
    assert check(build_problem(department, schedule), schedule).objective == pytest.approx(expected)
    assert -compute_forced_levels(build_problem(department, schedule), schedule)[1][
        Level.COST
    ] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("kind", "settings", "hint"),
    [
        ("count", {}, "give min, max or both"),
        ("run", {"min": 4, "max": 2}, "swap them"),
        ("count", {"max": 1, "rolling": 2}, "shorter window"),
        ("conditional", {}, "give then"),
        ("preference", {"columns": ["A", "B"], "costs": [1]}, "give 2 costs"),
        ("fair_revenue", {"penalty": 1}, "remove penalty"),
        ("equalize", {"spread": 1, "day_weights": {"sundy": 2}}, 'did you mean "sunday"'),
    ],
)
def test_invalid_settings_are_rejected(kind, settings, hint):
    with pytest.raises(ValueError, match=hint):
        build_rule(kind, **settings)
