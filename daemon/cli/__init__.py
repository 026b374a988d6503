"""The `radshift` command line: arguments/, handlers in commands/, and formatting in output/."""

from radshift.daemon.cli.application import app
from radshift.daemon.cli.entry_point import main, run_command

__all__ = ["app", "main", "run_command"]
