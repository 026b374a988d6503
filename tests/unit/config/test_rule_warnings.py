"""Rules that are valid and yet mislead, numbers out of bounds, and keys of another kind."""

import tomllib

import pytest
from typer.testing import CliRunner

from radshift.config.examples import read_example_files
from radshift.config.folder import load_config
from radshift.daemon.cli import app
from radshift.model.rules import KINDS
from radshift.model.rules.base import Rule
from tests.support.builders import PERIODS
from tests.support.config_files import (
    JUN,
    LUCIA,
    SETTINGS,
    STAFF,
    ZOE,
    get_load_error,
    load_ward_config,
)

CLINIC = '[[duty]]\nname = "Clinic"\ndays = "weekdays"\nstart = "08:00"\nend = "17:00"\n'
PAIR = f'people = ["{ZOE}", "{JUN}"]'


def build_rule_toml(kind, settings):
    return f'{CLINIC}[[rule]]\nname = "R"\nkind = "{kind}"\n' + settings.replace("; ", "\n")


@pytest.mark.parametrize(
    ("kind", "settings", "problem", "hint"),
    [
        ("rest", 'duties = "Call"; min = 1', "never bind", '"rest_after" with days_off = 1'),
        ("link", 'duties = "Call"; days = ["fri", "sun"]', "ties nothing", "offset = 2"),
        ("link", "days = [1, 4]", "ties nothing", "offset = 3"),
        ("never", 'people = "nocturnist"', "selects nobody", "give someone nocturnist"),
        ("never", 'duties = "Neuro"; except_duties = "daytime"', "no duty", "except_duties"),
        ("never", 'days = "holidays"', "no holidays", "[calendar]"),
        ("never", "days = 15", "day 15", "cycle_days"),
        ("never", 'days = "sat"; except_days = "weekend"', "selects no day", "except_days"),
        ("never", 'duties = "Call"', "leaves nobody for Call", "narrow people"),
        ("count", 'duties = "Clinic"; days = "sun"; max = 1', "does not run on Sundays", "days"),
        ("count", 'duties = "Clinic"; per = "week"; min = 6', "never hold", "at most 5 shifts"),
        ("count", 'unit = "weekends"; per = "week"; max = 1', "never bind", "rolling"),
        ("count", "max = 3; penalty = 0", "never bind", "remove penalty"),
        ("run", 'duties = "Clinic"; min = 10', "never hold", 'days = ["mon", "tue"'),
        ("demand", 'duties = "Call"; min = 2', "never hold", "raise the duty's max"),
        ("demand", 'duties = "Call"; max = 4', "never bind", 'kind = "count"'),
        ("conditional", 'duties = "Neuro"; offset = 0; then_not = "Clinic"', "bind", "offset = 1"),
        ("same", 'duties = "Neuro"', "never bind", 'kind = "run"'),
        ("equalize", f'people = "{ZOE}"; spread = 1', "only one person", "name a group"),
        ("apart", PAIR, "never bind", "same_duty = false"),
        ("together", PAIR, "keeps them off", "same_duty = false"),
        ("supervision", f'supervisors = "{ZOE}"', "no supervisor can join", "supervisor_duties"),
        ("hours", 'duties = "Clinic"; max = 320; average_over = 4', "never bind", "max = 80"),
        ("rest_after", "hours = 11", "Call and Neuro start at 08:00", "a start and an end"),
        (
            "rest_after",
            'duties = "Clinic"; ignore = ["Call", "Neuro"]; hours = 8',
            "15 hours always",
            "days_off = 1",
        ),
        ("rest_after", 'days_off = 1; off_on = "holidays"', "no day off", "mend off_on"),
        ("conditional", 'days = "fri"; then = "Clinic"', "never hold", "mend offset"),
        ("conditional", 'duties = "Call"; offset = 0; then_not = "Call"', "hold", "offset = 1"),
        ("equalize", 'duties = "Call"; per = "week"; spread = 7', "never bind", "lower spread"),
        ("cost", "each = 0", "costs nothing", "last_resort"),
        ("count", 'duties = "Clinic"; unit = "weekends"; max = 1', "no weekend", "mend duties"),
        ("repeat", 'days = "mon"; every = 10', "never bind", "whole weeks"),
        ("leave", f"{PAIR}; at_once = 2", "never bind", "lower at_once"),
        ("holiday_rotation", 'holidays = "Xmas"', 'no holiday "Xmas"', '"12-25"'),
    ],
)
def test_a_rule_that_does_nothing_or_cannot_hold_is_warned_of(kind, settings, problem, hint):
    (warning,) = map(str, load_ward_config(build_rule_toml(kind, settings)).notes)
    assert warning.startswith("department.toml, line ")
    assert problem in warning and hint in warning


@pytest.mark.parametrize(
    ("kind", "settings"),
    [
        ("rest", 'duties = "Call"; min = 2'),
        ("link", 'duties = "Call"; days = ["sun", "mon"]'),
        ("link", 'duties = "Call"; days = ["weekend", "holidays"]'),
        ("count", 'duties = "Clinic"; per = "week"; max = 4'),
        ("conditional", 'duties = "Clinic"; when = "off"; days = "sun"; then = "Call"'),
        ("rest_after", 'duties = "Clinic"; ignore = ["Call", "Neuro"]; hours = 15'),
        ("apart", f"{PAIR}; same_duty = false"),
    ],
)
def test_a_sound_rule_is_not(kind, settings):
    assert not load_ward_config(build_rule_toml(kind, settings)).notes


@pytest.mark.parametrize("name", [*PERIODS, "mri"])
def test_nor_is_an_example(name):
    assert not load_config(read_example_files(name)).warnings


def test_leave_in_the_directory_is_held_against_the_limits():
    rows = "".join(f"{name},2027-01-08,2027-01-12,leave\n" for name in (ZOE, JUN))
    limits = build_rule_toml("leave", "at_once = 1; days_a_year = 3; scale_by_fte = true")
    cap, allowance = load_ward_config(limits, requests=f"Name,From,To,Kind\n{rows}").warnings
    assert "Fri Jan 8 to Tue Jan 12" in cap.text
    assert JUN in allowance.text and ZOE not in allowance.text  # 3 workdays, of 2.4 and of 3


@pytest.mark.parametrize("kind", KINDS)
def test_every_setting_is_described_bounded_and_shown_in_use(kind):
    def list_number_schemas(schema):
        if isinstance(schema, dict) and schema.get("type") in ("number", "integer"):
            yield schema
        elif isinstance(schema, dict | list):
            for inner in schema.values() if isinstance(schema, dict) else schema:
                yield from list_number_schemas(inner)

    settings = KINDS[kind].model_json_schema()["properties"]
    assert all(setting["description"] for setting in settings.values())
    kind_settings = {
        key: settings[key] for key in settings.keys() - Rule.model_fields.keys() - {"off_on"}
    }
    assert all(
        "maximum" in number for number in list_number_schemas([kind_settings, settings["penalty"]])
    )
    shown = {
        key for line in KINDS[kind].key_examples for key in tomllib.loads(f"x = {{{line}}}")["x"]
    }
    assert kind_settings.keys() <= shown <= settings.keys()


def test_a_huge_rest_is_refused():
    assert "366" in get_load_error(build_rule_toml("rest", "min = 1000000000"))


def test_a_key_of_another_kind_is_shown_in_use():
    message = get_load_error(build_rule_toml("rest", "hours = 11"))
    assert '"hours" is no key of rest, but of rest_after and free_time' in message
    assert 'kind = "rest_after", hours = 11' in message


def test_the_rules_command_says_each_rule_and_whom_it_selects(tmp_path):
    rest = build_rule_toml(
        "rest", f'except_people = "{ZOE}"; duties = "daytime"; days = "fri"; min = 1'
    )
    (tmp_path / "department.toml").write_text(SETTINGS + rest, encoding="utf-8")
    (tmp_path / "staff.csv").write_text(STAFF, encoding="utf-8")
    result = CliRunner().invoke(app, ["rules", str(tmp_path)])
    assert result.stdout.splitlines()[:4] == [
        "R (rest, hard)",
        f"  For everyone except {ZOE}, on Fridays, a run of work that ends with 1 day of daytime "
        "is followed by at least 1 day off.",
        f"  People: {JUN} and {LUCIA}",
        "  Duties: Neuro",
    ]
    assert "can never bind" in result.stderr
