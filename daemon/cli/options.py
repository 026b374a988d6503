"""Arguments and options that several commands share."""

from datetime import date, datetime, time
from pathlib import Path
from typing import Annotated

import typer

from radshift.config.directory_marker import find_served_database


def parse_iso_date(text: str) -> date:
    try:
        day = date.fromisoformat(text.strip())
    except ValueError:
        raise typer.BadParameter(f'"{text}" is no date: write it as 2027-01-31') from None
    if not 1970 <= day.year < 2200:
        raise typer.BadParameter(f'"{text}" is too far off: check the year')
    return day


def create_date_option(flag: str, help: str) -> typer.models.OptionInfo:
    """Return an option that takes a date written as 2027-01-31."""
    option: typer.models.OptionInfo = typer.Option(
        flag, parser=parse_iso_date, metavar="DATE", help=help
    )
    return option


def parse_time_of_day(text: str) -> time:
    """Read a time on the 24-hour clock, such as 01:30."""
    try:
        return datetime.strptime(text.strip(), "%H:%M").time()
    except ValueError:
        raise typer.BadParameter(f'"{text}" is no time of day: write it like 01:30') from None


def _parse_seconds(text: str) -> float:
    seconds = float(text)
    if not 0 < seconds <= 7 * 24 * 3600:
        raise typer.BadParameter(f'"{text}" is no time to search for: give seconds above 0')
    return seconds


Directory = Annotated[
    Path, typer.Argument(metavar="DIR", help="The folder with department.toml and its tables.")
]
ScheduleFile = Annotated[
    Path, typer.Argument(metavar="SCHEDULE", help="A schedule, such as a plan's schedule.csv.")
]
SourceFile = Annotated[Path, typer.Argument(metavar="FILE", help="The file to read.")]
OutputDirectory = Annotated[
    Path, typer.Option("--out", metavar="OUT", help="The folder to write to.")
]
OptionalOutputDirectory = Annotated[
    Path | None, typer.Option("--out", metavar="OUT", help="A folder for the page and the CSV.")
]
Seconds = Annotated[
    float,
    typer.Option(parser=_parse_seconds, metavar="N", help="The longest the command may take."),
]
Seed = Annotated[int, typer.Option(min=0, max=2**31 - 1, metavar="N", help="Varies the search.")]
Work = Annotated[
    int | None,
    typer.Option(
        min=1,
        max=2**31 - 1,
        metavar="N",
        help="Search steps in place of --seconds. The same seed then gives the same schedule.",
    ),
]
Solver = Annotated[
    str | None, typer.Option(metavar="NAME", help="highs, scip, cbc, gurobi or cplex.")
]
History = Annotated[
    list[Path] | None,
    typer.Option(metavar="FILE", help="A schedule before or after the period. Repeatable."),
]
Period = Annotated[
    str | None,
    typer.Option(
        metavar="FIRST..LAST", help="The period, if the schedule's dates fall short of it."
    ),
]
Absent = Annotated[list[str] | None, typer.Option(metavar="NAME", help="Who is out. Repeatable.")]
AbsentFrom = Annotated[date | None, create_date_option("--from", "The first day out.")]
AbsentTo = Annotated[date | None, create_date_option("--to", "The last day out, if not the first.")]
Directories = Annotated[
    list[Path], typer.Argument(metavar="DIR...", help="One folder for each department.")
]
DatabaseFile = Annotated[
    Path | None,
    typer.Option(
        "--db", metavar="FILE", help="The database, if not the one that DIR is served from."
    ),
]
NoDatabase = Annotated[
    bool, typer.Option("--no-db", help="Read only the files, and leave the database out.")
]
DEFAULT_DATABASE = "radshift.db"


def resolve_database_path(directory: Path, explicit_path: Path | None) -> Path:
    """Return `explicit_path`, else the database that last served `directory`, else the default."""
    return explicit_path or find_served_database(directory) or directory / DEFAULT_DATABASE
