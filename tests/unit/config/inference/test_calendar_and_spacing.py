"""The holiday region, call that ends early, and the spacing of weekends and calls."""

from datetime import date, timedelta

from radshift.config.folder import load_config
from radshift.config.inference.backtest import build_backtest
from radshift.config.inference.history import read_history
from radshift.model.problem import Problem
from tests.support.config_files import infer_files_from_export
from tests.support.paths import HISTORIES

MONDAY = date(2027, 1, 4)
STAFF = ["Ann Lee", "Bo Park", "Cy Roe", "Di Shaw"]


def infer_config(case):
    return load_config(infer_files_from_export((HISTORIES / f"{case}.csv").read_bytes()))


def infer_from_call_rotation(get_assignee, newcomer_rows=()):
    """Infer a department from 24 weeks in which `get_assignee(week)` has call all week."""
    rows = [(day, "Call", get_assignee(day // 7)) for day in range(168)]
    rows += [(day, "Desk", name) for day in range(168) if day % 7 < 5 for name in STAFF]
    lines = (
        f"{MONDAY + timedelta(day)},{duty},{name}" for day, duty, name in [*rows, *newcomer_rows]
    )
    export = "\n".join(["Date,Task,Staff", *lines]).encode()
    return load_config(infer_files_from_export(export)).department


def test_provincial_holidays_select_the_province():
    calendar = infer_config("ontario-holidays").department.calendar
    assert calendar.holidays == "CA-ON"


def test_call_that_was_published_less_far_ahead_keeps_its_coverage():
    department = infer_config("call-ends-before-rotations").department
    problem = Problem(department, date(2027, 5, 24), date(2027, 5, 30))
    requirements = problem.coverage.requirements["Night Call"].values()
    assert [(r.min_count, r.gap_penalty) for r in requirements] == [(1, None)] * 7


def test_backtest_infers_an_unedited_department_again():
    config, data = infer_config("unedited-draft"), (HISTORIES / "unedited-draft.csv").read_bytes()
    history = read_history("export.csv", data, config.file_settings, config.name_matcher, "UTC")
    assert build_backtest(config, history, None, None).is_reinferred


def test_rotation_gives_limits_that_space_weekends_and_calls():
    department = infer_from_call_rotation(lambda week: STAFF[week % 4])
    rules = {rule.name: rule for rule in department.rules}
    weekends, calls = rules["At most 1 weekend in a row"], rules["Call is spaced evenly"]
    assert (weekends.unit, weekends.rolling, weekends.max) == ("weekends", 2, 1)
    assert (calls.duties, calls.rolling, calls.max) == (("Call",), 4, 11)


def test_recent_joiner_gets_an_even_share_despite_few_calls():
    desk_rows = [(day, "Desk", "Ed Voss") for day in range(42, 168) if day % 7 < 5]
    department = infer_from_call_rotation(
        lambda week: "Ed Voss" if week == 20 else STAFF[week % 4], desk_rows
    )
    assert department.people_by_name["Ed Voss"].numbers["Call share"] == 1


def test_call_scheduled_months_ahead_becomes_a_layer():
    rows = [(day, "Call", STAFF[day // 7 % 4]) for day in range(140)]
    rows += [(day, "Desk", name) for day in range(56) if day % 7 < 5 for name in STAFF]
    lines = (f"{MONDAY + timedelta(day)},{duty},{name}" for day, duty, name in rows)
    config = load_config(infer_files_from_export("\n".join(["Date,Task,Staff", *lines]).encode()))
    (layer,) = config.settings.planning.layers
    assert (layer.duties, layer.every) == (("Call",), "quarter")
    assert not infer_config("unedited-draft").settings.planning.layers
