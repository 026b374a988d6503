"""The arguments of rules, risk, compare, hours, backtest and whatif."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from radshift.daemon.cli import options as o
from radshift.daemon.cli.arguments.base import CommandArguments

Weeks = Annotated[
    int | None, typer.Option(min=1, max=52, metavar="N", help="How many to plan; by default 4.")
]
Redraft = Annotated[
    bool | None,
    typer.Option(
        help="Draft again from the earlier weeks alone. The default for an unedited draft of "
        "SCHEDULE, which has seen the last ones."
    ),
]
Out = Annotated[Path | None, typer.Option("--out", metavar="OUT", help="A folder to write to.")]
SECONDS_PER_SCENARIO = 20


@dataclass
class RiskArguments(CommandArguments):
    """Find what one sick call would cost, for each person and day."""

    handler = "risk:run_risk"

    context: typer.Context
    directory: o.Directory
    schedule: o.ScheduleFile
    out: o.OutputDirectory
    seconds: o.Seconds = 600
    history: o.History = None
    period: o.Period = None
    solver: o.Solver = None
    db: o.DatabaseFile = None
    no_db: o.NoDatabase = False


@dataclass
class CompareArguments(CommandArguments):
    """Set two schedules side by side. It shows revenue, so it is for chiefs."""

    handler = "compare:run_compare"

    directory: o.Directory
    before: Annotated[Path, typer.Argument(metavar="BEFORE", help="A schedule.")]
    after: Annotated[Path, typer.Argument(metavar="AFTER", help="Another, of any period.")]
    out: o.OptionalOutputDirectory = None
    history: o.History = None
    db: o.DatabaseFile = None
    no_db: o.NoDatabase = False


@dataclass
class HoursArguments(CommandArguments):
    """Set each person's hours and rest against the limits."""

    handler = "hours:run_hours"

    directory: o.Directory
    schedule: o.ScheduleFile
    out: o.OptionalOutputDirectory = None
    history: o.History = None
    period: o.Period = None
    db: o.DatabaseFile = None
    no_db: o.NoDatabase = False


@dataclass
class RulesArguments(CommandArguments):
    """Print each rule as a sentence, with whom and what it selects."""

    handler = "rules:run_rules"

    directory: o.Directory


@dataclass
class BacktestArguments(CommandArguments):
    """Plan a schedule's last weeks from those before, and compare with what was done."""

    handler = "backtest:run_backtest"

    context: typer.Context
    directory: o.Directory
    schedule: o.ScheduleFile
    weeks: Weeks = None
    redraft: Redraft = None
    out: Out = None
    seconds: o.Seconds = 30
    seed: o.Seed = 0
    work: o.Work = None


@dataclass
class WhatifArguments(CommandArguments):
    """Plan a period under other rules, settings or staff, and compare with a baseline."""

    handler = "whatif:run_whatif"

    context: typer.Context
    directory: o.Directory
    first: Annotated[date, o.create_date_option("--from", "The first day.")]
    last: Annotated[date, o.create_date_option("--to", "The last day.")]
    out: o.OutputDirectory
    file: Annotated[
        Path | None,
        typer.Argument(metavar="[SCENARIOS]", help="By default scenarios.toml in the folder."),
    ] = None
    only: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Plan just this one and the baseline. Repeatable."),
    ] = None
    seconds: Annotated[
        float | None,
        typer.Option(
            min=1, metavar="N", help=f"For them all; by default {SECONDS_PER_SCENARIO} for each."
        ),
    ] = None
    history: o.History = None
    seed: o.Seed = 0
    work: o.Work = None
    db: o.DatabaseFile = None
    no_db: o.NoDatabase = False
