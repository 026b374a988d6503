"""The arguments of absence, proposals and approve, which work without Slack."""

from dataclasses import dataclass
from datetime import date
from typing import Annotated

import typer

from radshift.daemon.cli import options as o
from radshift.daemon.cli.arguments.base import CommandArguments

Name = Annotated[str, typer.Argument(metavar="NAME", help="Who is out.")]
First = Annotated[date | None, o.create_date_option("--from", "The first day out, if not today.")]
Number = Annotated[
    int, typer.Argument(min=1, max=2**62, metavar="N", help="As `proposals` lists it.")
]
Chief = Annotated[str, typer.Option("--as", metavar="NAME", help="The chief who has decided.")]


@dataclass
class AbsenceArguments(CommandArguments):
    """Record that someone is out, as /sick does. The running daemon proposes the repair."""

    handler = "absence:run_absence"

    directory: o.Directory
    name: Name
    first: First = None
    last: o.AbsentTo = None
    db: o.DatabaseFile = None


@dataclass
class ProposalsArguments(CommandArguments):
    """List the proposals that wait for a chief."""

    handler = "proposals:run_proposals"

    directory: o.Directory
    db: o.DatabaseFile = None


@dataclass
class ApproveArguments(CommandArguments):
    """Approve a proposal for a chief. Its messages go out when Slack can be reached."""

    handler = "approve:run_approve"

    directory: o.Directory
    number: Number
    chief: Chief
    db: o.DatabaseFile = None
