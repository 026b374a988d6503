"""The arguments of serve, demo, publish and import revenue."""

import signal
import threading
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated

import typer

from radshift.config.errors import InvalidInputError
from radshift.daemon import DEFAULT_PORT
from radshift.daemon.cli import options as o
from radshift.daemon.cli.arguments.base import CommandArguments
from radshift.daemon.platform_support import require_posix_support

Port = Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="For the pages.")]
Host = Annotated[str, typer.Option(metavar="ADDRESS", help="0.0.0.0 lets other machines in.")]
DepartmentDirectory = Annotated[
    Path | None, typer.Argument(metavar="[DIR]", help="Your own department's folder.")
]
Published = Annotated[
    Path | None, typer.Option(metavar="FILE", help="With DIR: practise on this, not on a new plan.")
]
ChatPort = Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="The chat page's port.")]
Stay = Annotated[
    bool | None, typer.Option(help="Keep the chat page up afterwards. The default on a terminal.")
]


@dataclass
class ServeArguments(CommandArguments):
    """Run the daemon, with Slack if SLACK_BOT_TOKEN and SLACK_APP_TOKEN are set.

    On a new DIR, it first prints a link to set the department up in the browser.
    """

    handler = "serve:run_serve"

    directories: o.Directories
    db: Annotated[
        Path | None,
        typer.Option("--db", metavar="FILE", help="The database. By default radshift.db in DIR."),
    ] = None
    port: Port = DEFAULT_PORT
    host: Host = "127.0.0.1"
    open_browser: Annotated[
        bool, typer.Option("--open", help="Open the link to a new department's set-up.")
    ] = False
    remove_slack: Annotated[
        bool,
        typer.Option("--remove-slack", help="With no token set, serve a Slack department anyway."),
    ] = False
    stop_event: threading.Event = field(default_factory=threading.Event, init=False)

    def prepare_process(self) -> None:
        """Make SIGTERM and SIGINT set `stop_event`, so that even an early one exits cleanly."""
        require_posix_support()
        for signal_number in (signal.SIGTERM, signal.SIGINT):
            signal.signal(signal_number, lambda *_: self.stop_event.set())


@dataclass
class PublishArguments(CommandArguments):
    """Load a schedule made elsewhere. Days that have one already get a proposal instead."""

    handler = "publish:run_publish"

    directory: o.Directory
    schedule: o.ScheduleFile
    db: o.DatabaseFile = None


@dataclass
class ImportRevenueArguments(CommandArguments):
    """Store actual revenue (Date, Name, Duty, Revenue) for the forecast."""

    handler = "import_revenue:run_import_revenue"

    file: o.SourceFile
    directory: o.Directory
    db: o.DatabaseFile = None


@dataclass
class DemoArguments(CommandArguments):
    """Play a week in a practice Slack workspace, or a sick call in your own department.

    Needs no tokens and no emails, and changes nothing in DIR.
    """

    handler = "demo:run_demo"

    directory: DepartmentDirectory = None
    schedule: Published = None
    out: o.OutputDirectory = Path("radshift-demo")
    port: ChatPort = 0
    stay: Stay = None

    def prepare_process(self) -> None:
        require_posix_support()
        if self.schedule and not self.directory:
            raise InvalidInputError.from_issue(
                "DIR", "is missing: give the department whose schedule that is"
            )
        print("Starting the daemon and a practice workspace on this machine...", flush=True)
