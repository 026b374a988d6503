"""The handler of `radshift serve`."""

import logging
import time

from radshift.bot.apprise.urls import read_channel_urls
from radshift.bot.slack.connection.webclient import Credentials, has_slack_secrets
from radshift.daemon.app import Daemon
from radshift.daemon.cli.arguments.service import ServeArguments
from radshift.daemon.cli.browser_setup import serve_setup
from radshift.daemon.cli.database import translate_database_errors
from radshift.daemon.cli.options import DEFAULT_DATABASE
from radshift.daemon.features.onboarding.setup_state import SetupStore
from radshift.daemon.jit_warmup import compile_in_background
from radshift.daemon.jobs import logs
from radshift.daemon.jobs.lock import lock_database

log = logging.getLogger(__name__)


def run_serve(args: ServeArguments) -> None:
    path = args.db or args.directories[0] / DEFAULT_DATABASE
    uses_slack = has_slack_secrets()
    store = SetupStore(args.directories[0])
    needs_setup = len(args.directories) == 1 and store.needs_setup(path)
    with translate_database_errors(path, *(() if needs_setup else args.directories)):
        credentials = Credentials.from_environment() if uses_slack else None
        channel_urls = read_channel_urls()
        logs.configure_logging()
        port = serve_setup(args, store, path) if needs_setup else args.port
        if needs_setup and args.stop_event.is_set():
            return
        if not uses_slack:
            log.info("no Slack token is set: `radshift login DIR NAME` signs you in to the desk")
        with (
            lock_database(path),
            Daemon(
                args.directories,
                path,
                credentials,
                host=args.host,
                port=port,
                channel_urls=channel_urls,
                can_remove_slack=args.remove_slack,
            ),
        ):
            compile_in_background()
            # Only this thread runs handlers, and a signal given to another would not wake it.
            while not args.stop_event.is_set():
                time.sleep(0.2)
