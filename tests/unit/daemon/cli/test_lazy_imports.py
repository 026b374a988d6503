"""A command imports its own handler and no other, and `--help` imports none."""

import subprocess
import sys
from pkgutil import resolve_name
from typing import get_type_hints

from radshift.daemon.cli.application import HANDLER_PACKAGE
from radshift.daemon.cli.arguments.base import CommandArguments
from tests.support.harness import WARD, WARD_WEEK

HEAVY_MODULES = {"numpy", "pulp", "sqlalchemy", "slack_bolt", HANDLER_PACKAGE}
SCRIPT = """
import sys
from radshift.daemon.cli import run_command
try:
    run_command()
finally:
    print(*sys.modules)
"""


def list_imported_modules(*arguments):
    command = [sys.executable, "-c", SCRIPT, *map(str, arguments)]
    result = subprocess.run(command, capture_output=True, text=True, check=True)
    return set(result.stdout.splitlines()[-1].split())


def test_help_imports_nothing_heavy():
    assert not {"pydantic", *HEAVY_MODULES} & list_imported_modules("--help")


def test_command_help_does_not_import_its_handler():
    # Typer itself imports pydantic to describe a command's options.
    assert not HEAVY_MODULES & list_imported_modules("serve", "--help")


def test_check_imports_no_other_handler_solver_or_database():
    modules = list_imported_modules("check", WARD, WARD_WEEK, "--no-db")
    handlers = {name for name in modules if name.startswith(f"{HANDLER_PACKAGE}.")}
    assert handlers == {f"{HANDLER_PACKAGE}.check"}
    assert not {"pulp", "sqlalchemy", "slack_bolt"} & modules


def test_every_handler_exists_and_takes_its_arguments():
    for arguments_type in CommandArguments.__subclasses__():
        handler = resolve_name(f"{HANDLER_PACKAGE}.{arguments_type.handler}")
        assert get_type_hints(handler)["args"] is arguments_type
