"""The Typer application. A command parses to its arguments, which are passed to its handler."""

from time import monotonic
from typing import Annotated

import typer

from radshift.daemon.cli.arguments import (
    analysis,
    import_export,
    leave,
    maintenance,
    schedules,
    service,
    slack_fallback,
)
from radshift.daemon.cli.arguments.base import CommandArguments
from radshift.daemon.cli.lazy_imports import import_lazily

HANDLER_PACKAGE = "radshift.daemon.cli.commands"

_get_distribution_version = import_lazily("importlib.metadata:version")

app = typer.Typer(
    name="radshift",
    help="Plan a radiology department's schedule, and repair it when someone is out.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


def _print_version(is_requested: bool) -> None:
    if is_requested:
        print(f"radshift {_get_distribution_version('radshift')}")
        raise typer.Exit


Version = Annotated[
    bool,
    typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
]


def _run_handler(arguments: CommandArguments, **_: object) -> None:
    """Import the handler of the command that produced `arguments`, and call it."""
    arguments.prepare_process()
    import_lazily(f"{HANDLER_PACKAGE}.{arguments.handler}")(arguments)


@app.callback(result_callback=_run_handler)
def _record_start_time(context: typer.Context, version: Version = False) -> None:
    context.obj = context.obj or monotonic()  # when --seconds began to run


app.command("demo")(service.DemoArguments)
app.command("init")(import_export.InitArguments)
app.command("backtest")(analysis.BacktestArguments)
app.command("plan")(schedules.PlanArguments)
app.command("repair")(schedules.RepairArguments)
app.command("check")(schedules.CheckArguments)
app.command("rules")(analysis.RulesArguments)
app.command("risk")(analysis.RiskArguments)
app.command("compare")(analysis.CompareArguments)
app.command("hours")(analysis.HoursArguments)
app.command("whatif")(analysis.WhatifArguments)
app.command("allocate-leave")(leave.AllocateLeaveArguments)
app.command("export")(import_export.ExportArguments)
app.command("serve")(service.ServeArguments)
app.command("publish")(service.PublishArguments)
app.command("login")(maintenance.LoginArguments)
app.command("absence")(slack_fallback.AbsenceArguments)
app.command("proposals")(slack_fallback.ProposalsArguments)
app.command("approve")(slack_fallback.ApproveArguments)
app.command("doctor")(maintenance.DoctorArguments)
app.command("manifest")(maintenance.ManifestArguments)
app.command("backup")(maintenance.BackupArguments)
app.command("restore")(maintenance.RestoreArguments)
app.command("relocate")(maintenance.RelocateArguments)

import_app = typer.Typer(help="Bring in files made elsewhere.", no_args_is_help=True)
import_app.command("nrp")(import_export.ImportNrpArguments)
import_app.command("schedule")(import_export.ImportScheduleArguments)
import_app.command("revenue")(service.ImportRevenueArguments)
import_app.command("exams")(import_export.ImportExamsArguments)
app.add_typer(import_app, name="import")
