"""Run the command line in this process and read its output files."""

import csv
import io
import json
from contextlib import redirect_stderr, redirect_stdout
from typing import NamedTuple
from unittest.mock import patch

import pytest

from radshift.daemon.cli import entry_point


class CliResult(NamedTuple):
    status: int
    out: str
    err: str


def run_radshift(*arguments):
    """Run `radshift` with `arguments`, and return its exit status and output."""
    stdout, stderr = io.StringIO(), io.StringIO()
    with (
        patch("sys.argv", ["radshift", *map(str, arguments)]),
        # This process is older than the command.
        patch.object(entry_point, "process_time", lambda: 0),
        redirect_stdout(stdout),
        redirect_stderr(stderr),
        pytest.raises(SystemExit) as exit_info,
    ):
        entry_point.run_command()
    return CliResult(exit_info.value.code or 0, stdout.getvalue(), stderr.getvalue())


def read_csv_rows(path):
    return list(csv.DictReader(io.StringIO(path.read_text("utf-8"))))


def read_report(output_directory):
    return json.loads((output_directory / "report.json").read_text())
