"""The arguments of init, export, and the imports that need no database."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

from radshift.daemon.cli import options as o
from radshift.daemon.cli.arguments.base import CommandArguments

NewDirectory = Annotated[Path, typer.Argument(metavar="DIR", help="The folder to create.")]
Dates = Annotated[
    str | None,
    typer.Option(metavar="ORDER", help="month-first or day-first, if the file leaves it open."),
]
Encoding = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="Its encoding, such as cp1252, if it is not UTF-8."),
]
Layout = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="Such as duty-rows, if it can be read in two ways."),
]
Year = Annotated[
    int | None, typer.Option(metavar="YYYY", help="The year of its first date, if it has none.")
]
MappingFile = Annotated[
    Path | None, typer.Option(metavar="FILE", help="A TOML file that says how to read it.")
]
FirstDay = Annotated[
    str | None,
    typer.Option(metavar="DATE", help="When it begins, if it has only weekdays or day numbers."),
]


@dataclass
class InitArguments(CommandArguments):
    """Start a department's folder, from an example or a schedule."""

    handler = "init:run_init"

    directory: NewDirectory
    example: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="weekly (the default), interventional, hospitalists, mri or residency.",
        ),
    ] = None
    schedule: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draft it from a schedule made elsewhere.")
    ] = None
    staff: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A staff list to go into the draft.")
    ] = None
    holidays: Annotated[
        str | None,
        typer.Option(metavar="REGION", help="Whose holidays close duties, such as US or CA-QC."),
    ] = None
    leave: Annotated[
        list[str] | None, typer.Option(metavar="CODE", help="A task that is leave. Repeatable.")
    ] = None
    ignore: Annotated[
        list[str] | None, typer.Option(metavar="TASK", help="A task to leave out. Repeatable.")
    ] = None
    mapping: MappingFile = None
    dates: Dates = None
    encoding: Encoding = None
    layout: Layout = None
    year: Year = None
    first_day: FirstDay = None


@dataclass
class ImportNrpArguments(CommandArguments):
    """Turn a shift scheduling benchmark instance into a department's folder."""

    handler = "import_nrp:run_import_nrp"

    file: o.SourceFile
    directory: NewDirectory


@dataclass
class ImportScheduleArguments(CommandArguments):
    """Read a schedule made or edited elsewhere, and write it as schedule.csv."""

    handler = "import_schedule:run_import_schedule"

    file: o.SourceFile
    directory: o.Directory
    out: o.OutputDirectory
    against: Annotated[
        Path | None, typer.Option(metavar="SCHEDULE", help="List the changes from this schedule.")
    ] = None
    mapping: MappingFile = None
    dates: Dates = None
    encoding: Encoding = None
    layout: Layout = None
    year: Year = None
    first_day: FirstDay = None
    db: o.DatabaseFile = None
    no_db: o.NoDatabase = False


@dataclass
class ExportArguments(CommandArguments):
    """Write a schedule for Excel. It can be edited there and read back."""

    handler = "export:run_export"

    directory: o.Directory
    schedule: o.ScheduleFile
    out: Annotated[Path, typer.Option(metavar="FILE", help="The .xlsx or .csv file to write.")]
    period: o.Period = None
    db: o.DatabaseFile = None
    no_db: o.NoDatabase = False


@dataclass
class ImportExamsArguments(CommandArguments):
    """Estimate patients an hour from a log (Date, Scanner, Category, Start, End)."""

    handler = "import_exams:run_import_exams"

    file: o.SourceFile
    directory: o.Directory
    schedule: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="The roster, if the log has no Technologists column."),
    ] = None
