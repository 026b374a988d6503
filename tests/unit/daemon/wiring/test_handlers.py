"""The registry is complete, and loads without the web server."""

import subprocess
import sys

from radshift.daemon.wiring.handlers import REGISTRY
from radshift.model.messages.registry import COMMAND_TYPES


def test_every_command_has_a_handler():
    assert REGISTRY.command_types == set(COMMAND_TYPES.values())


def test_commands_without_a_web_server_import_no_flask():
    modules = (f"radshift.daemon.cli.commands.{name}" for name in ("absence", "approve", "publish"))
    program = f"import sys, {', '.join(modules)}; print('flask' in sys.modules)"
    output = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert output == "False\n"
