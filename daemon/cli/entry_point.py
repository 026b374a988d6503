"""The process entry point of the `radshift` command."""

import gc
import os
import sys
import threading
from io import TextIOWrapper
from time import monotonic, process_time

from radshift.config.errors import InvalidInputError
from radshift.daemon.cli.application import app


def run_command() -> None:
    """Run the command in sys.argv, and raise SystemExit with its status."""
    try:
        app(obj=monotonic() - process_time())
    except InvalidInputError as error:
        print(error, file=sys.stderr)
        sys.exit(2)


def main() -> None:
    """The `radshift` command: sets up the process, runs the command and exits with its status."""
    # Imports make many objects and no garbage, so collecting at Python's usual pace wastes time.
    gc.set_threshold(20_000)
    # NumPy's idle threads would spin on cores that the solvers need.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # pydantic would scan every installed distribution for plugins, and radshift uses none.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, TextIOWrapper):
            # A name must not crash an ASCII terminal, and no line may wait in a buffer.
            stream.reconfigure(errors="replace", line_buffering=True)
    try:
        run_command()
    except SystemExit as exit_request:
        # A solver's thread that was left behind at its deadline would abort an orderly exit.
        if "highspy" in sys.modules and threading.active_count() > 1:
            os._exit(int(exit_request.code or 0))
        gc.freeze()  # spares the exit a last collection of everything
        raise
