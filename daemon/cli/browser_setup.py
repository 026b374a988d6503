"""Serves the set-up of a new department, before `radshift serve` starts the daemon."""

import threading
import webbrowser
from pathlib import Path

from radshift.config.writing.files import write_files
from radshift.daemon.cli.arguments.service import ServeArguments
from radshift.daemon.features.onboarding.setup_state import SetupStore
from radshift.daemon.jit_warmup import compile_in_background
from radshift.daemon.jobs.lock import lock_database
from radshift.daemon.wiring.setup_server import SetupServer


def serve_setup(args: ServeArguments, store: SetupStore, database: Path) -> int:
    """Serve until the department goes live or `args.stop_event` is set. Return the port."""
    write_files(store.department_directory, {})
    with (
        lock_database(database),
        SetupServer(store, database, host=args.host, port=args.port) as server,
    ):
        print(f"To set up {store.department_directory}, open this link. It works once.")
        print(server.link, flush=True)
        compile_in_background()
        if args.open_browser:
            threading.Thread(target=webbrowser.open, args=[server.link], daemon=True).start()
        while not (args.stop_event.is_set() or server.finished.wait(0.2)):
            pass
    return server.port
