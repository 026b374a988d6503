"""Collect the keys of report.json by running the commands. Any release can run this file."""

import json
import shutil
import sys
from contextlib import suppress
from pathlib import Path
from unittest.mock import patch

from radshift.daemon.cli import run_command
from tests.support.paths import TESTS

IN_FLIGHT_DIRECTORY = Path(__file__).with_name("0.1.0-in-flight")
WEEK = TESTS / "support" / "ward-week.csv"
INFEASIBLE_RULE = (
    '[[rule]]\nname = "Too much"\nkind = "count"\nunit = "days"\nper = "week"\nmin = 6\n'
)


def list_key_paths(value, prefix=""):
    """Return dotted key paths such as "gaps.date". Skip those in `costs`, which are rule names."""
    if isinstance(value, list):
        return {path for item in value for path in list_key_paths(item, prefix)}
    if not isinstance(value, dict) or prefix == "costs.":
        return set()
    return {
        p for key in value for p in {prefix + key, *list_key_paths(value[key], f"{prefix}{key}.")}
    }


def collect_report_keys(work_directory):
    """Return the key paths by case: plan, conflict, repair, alternatives, relaxed rule, MRI."""
    ward, no_spares = (
        IN_FLIGHT_DIRECTORY / "repair" / "ward",
        IN_FLIGHT_DIRECTORY / "no-spares" / "ward",
    )
    scanners = IN_FLIGHT_DIRECTORY / "scanners" / "scanners"
    infeasible = shutil.copytree(no_spares, work_directory / "impossible")
    with (infeasible / "department.toml").open("a") as settings:
        settings.write(INFEASIBLE_RULE)
    days = "--from", "2027-01-11", "--to", "2027-01-17"
    sick = "--from", "2027-01-12", "--absent"
    cases = {
        "plan": ("plan", ward, *days),
        "conflict": ("plan", infeasible, *days),
        "repair": ("repair", ward, WEEK, *sick, "Ana Ruiz"),
        "ways out": ("repair", no_spares, WEEK, *sick, "Ana Ruiz"),
        "bent": ("repair", no_spares, WEEK, *sick, "Ana Ruiz", "--bend", "Offices"),
        "scanners": (
            "repair",
            scanners,
            IN_FLIGHT_DIRECTORY / "scanners" / "schedule.csv",
            *sick,
            "Ben Ode",
        ),
    }
    keys = {}
    for name, arguments in cases.items():
        argv = ["radshift", *map(str, arguments), "--out", str(work_directory / name)]
        with patch.object(sys, "argv", argv), suppress(SystemExit):
            run_command()
        keys[name] = sorted(
            list_key_paths(json.loads((work_directory / name / "report.json").read_text("utf-8")))
        )
    return keys
