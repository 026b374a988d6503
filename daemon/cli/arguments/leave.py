"""The arguments of allocate-leave."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

from radshift.daemon.cli import options as o
from radshift.daemon.cli.arguments.base import CommandArguments


@dataclass
class AllocateLeaveArguments(CommandArguments):
    """Allocate ranked choices of leave fairly, within caps, allowances and required coverage."""

    handler = "allocate_leave:run_allocate_leave"

    context: typer.Context
    directory: o.Directory
    bids: Annotated[Path, typer.Argument(metavar="BIDS", help="A table of Name, From, To, Rank.")]
    out: o.OutputDirectory
    previous: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="The last round's allocation.csv, to decide ties."),
    ] = None
    seed: Annotated[
        int, typer.Option(min=0, max=2**31 - 1, metavar="N", help="Decides the remaining ties.")
    ] = 0
    seconds: o.Seconds = 28
    db: o.DatabaseFile = None
    no_db: o.NoDatabase = False
