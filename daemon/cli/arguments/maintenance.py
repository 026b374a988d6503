"""The arguments of doctor, manifest, backup, restore, relocate and login."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

from radshift.daemon.cli import options as o
from radshift.daemon.cli.arguments.base import CommandArguments

RequestUrl = Annotated[
    str | None, typer.Option(metavar="URL", help="For HTTP mode: where Slack reaches the daemon.")
]
Name = Annotated[str, typer.Argument(metavar="NAME", help="Whom the link signs in.")]
Db = Annotated[Path, typer.Option("--db", metavar="FILE", help="The daemon's database.")]


@dataclass
class DoctorArguments(CommandArguments):
    """Check the folders, solver, database, Slack, email and SMS, and suggest fixes."""

    handler = "doctor:run_doctor"

    directories: o.Directories
    db: o.DatabaseFile = None
    send_test: Annotated[
        str | None, typer.Option(metavar="NAME", help="Send this person a test email and SMS.")
    ] = None


@dataclass
class ManifestArguments(CommandArguments):
    """Print the manifest to create the Slack app from."""

    handler = "manifest:run_manifest"

    url: RequestUrl = None


@dataclass
class BackupArguments(CommandArguments):
    """Copy the database, also while the daemon runs."""

    handler = "backup:run_backup"

    db: Db
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Where to put it.")] = None


@dataclass
class RestoreArguments(CommandArguments):
    """Restore a backup, keeping later absences, leave and revocations. Stop the daemon first."""

    handler = "restore:run_restore"

    backup: Annotated[Path, typer.Argument(metavar="BACKUP")]
    db: Db
    parent: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Where lost directories go, if not at their old paths."),
    ] = None


@dataclass
class RelocateArguments(CommandArguments):
    """Confirm that a stored department now has this directory."""

    handler = "relocate:run_relocate"

    directory: o.Directory
    key: Annotated[
        str, typer.Option("--department", metavar="KEY", help="Its first directory's name.")
    ]
    db: Db


@dataclass
class LoginArguments(CommandArguments):
    """Print a link that signs someone in to the desk. It works once, within ten minutes."""

    handler = "login:run_login"

    directory: o.Directory
    name: Name
    db: o.DatabaseFile = None
