"""The arguments of plan, repair and check."""

from dataclasses import dataclass
from datetime import date, time
from pathlib import Path
from typing import Annotated

import typer

from radshift.daemon.cli import options as o
from radshift.daemon.cli.arguments.base import CommandArguments


@dataclass
class PlanArguments(CommandArguments):
    """Plan a period, or plan the rest of one again."""

    handler = "plan:run_plan"

    context: typer.Context
    directory: o.Directory
    out: o.OutputDirectory
    first: Annotated[
        date | None,
        o.create_date_option("--from", "The first day; with --keep, by default its first."),
    ] = None
    last: Annotated[
        date | None, o.create_date_option("--to", "The last day; with --keep, by default its last.")
    ] = None
    today: Annotated[
        date | None, o.create_date_option("--today", "With --keep: the first day to plan again.")
    ] = None
    keep: Annotated[
        Path | None,
        typer.Option(metavar="SCHEDULE", help="A schedule whose days before --today stay."),
    ] = None
    duties: Annotated[
        list[str] | None,
        typer.Option(metavar="DUTY_OR_TAG", help="Plan only these duties. May be repeated."),
    ] = None
    seconds: o.Seconds = 60
    options: Annotated[
        int, typer.Option(min=1, max=9, metavar="N", help="How many clearly different plans.")
    ] = 1
    look_ahead: Annotated[
        bool, typer.Option(help="Weigh the weeks that follow, where rules reach into them.")
    ] = True
    history: o.History = None
    seed: o.Seed = 0
    work: o.Work = None
    solver: o.Solver = None
    db: o.DatabaseFile = None
    no_db: o.NoDatabase = False


@dataclass
class RepairArguments(CommandArguments):
    """Cover an absence with the smallest reshuffle."""

    handler = "repair:run_repair"

    context: typer.Context
    directory: o.Directory
    schedule: o.ScheduleFile
    out: o.OutputDirectory
    absent: o.Absent = None
    first: o.AbsentFrom = None
    last: o.AbsentTo = None
    today: Annotated[
        date | None,
        o.create_date_option("--today", "The first day that may change; by default --from."),
    ] = None
    now: Annotated[
        time | None,
        typer.Option(
            parser=o.parse_time_of_day,
            metavar="HH:MM",
            help="The time on --today: what has ended stays, and what is running is handed over.",
        ),
    ] = None
    bend: Annotated[
        list[str] | None,
        typer.Option(metavar="RULE", help="A hard rule that may give. Repeatable."),
    ] = None
    fill_gaps: Annotated[
        bool, typer.Option("--fill-gaps", help="Also fill the places that were open before.")
    ] = False
    hand_over: Annotated[
        bool, typer.Option("--hand-over", help="A stand-in keeps the rest of a linked block.")
    ] = False
    seconds: o.Seconds = 30
    history: o.History = None
    period: o.Period = None
    seed: o.Seed = 0
    work: o.Work = None
    solver: o.Solver = None
    db: o.DatabaseFile = None
    no_db: o.NoDatabase = False


@dataclass
class CheckArguments(CommandArguments):
    """Score a schedule, and say each rule that it breaks."""

    handler = "check:run_check"

    directory: o.Directory
    schedule: o.ScheduleFile
    absent: o.Absent = None
    first: o.AbsentFrom = None
    last: o.AbsentTo = None
    today: Annotated[
        date | None, o.create_date_option("--today", "Pass over hard rules broken before this day.")
    ] = None
    history: o.History = None
    period: o.Period = None
    as_json: Annotated[bool, typer.Option("--json", help="Print the report as JSON.")] = False
    db: o.DatabaseFile = None
    no_db: o.NoDatabase = False
