"""The handler of `radshift demo`."""

import logging
import signal
import sys
from contextlib import AbstractContextManager, suppress
from datetime import datetime
from functools import partial
from pathlib import Path
from time import monotonic, sleep
from zoneinfo import ZoneInfo

import typer

from radshift.config.schedules import read_schedule
from radshift.config.writing.files import write_files
from radshift.daemon.cli.arguments.service import DemoArguments
from radshift.daemon.cli.problems import load_config_and_print_notes
from radshift.daemon.cli.solver_selection import select_solver
from radshift.daemon.cli.timed_search import TimedSearch, warn_if_compiling
from radshift.daemon.demo.own_department import select_demo_period, start_department_demo
from radshift.daemon.demo.story import Demo, start_example_demo
from radshift.daemon.jit_warmup import compile_in_background
from radshift.daemon.jobs import logs
from radshift.model.department.calendar import format_day_range
from radshift.model.problem import Problem
from radshift.model.solve import solve
from radshift.templates.formatting.sentences import format_verdict

_PLAN_SECONDS = 8  # for a week; a longer period gets four times that


def run_demo(args: DemoArguments) -> None:
    logs.configure_logging(logging.ERROR)
    compile_in_background()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with (
        suppress(KeyboardInterrupt),
        _start_department_demo(args.directory, args.schedule, args.port)
        if args.directory
        else start_example_demo(args.port) as scenario,
    ):
        write_files(args.out, {"schedule.html": scenario.run_scenario()})
        print(f"\nThe schedule as it now stands: {args.out.resolve() / 'schedule.html'}")
        if sys.stdin.isatty() and sys.stdout.isatty() if args.stay is None else args.stay:
            chat_url = f"{scenario.workspace.url}/?as={scenario.chief.id}"
            print(f"\nYour turn, on that same morning: {chat_url}")
            print(f"The chief's desk, for the next ten minutes: {scenario.create_desk_link()}")
            print("Pick a person, type /sick or /rota, press the buttons. Ctrl-C ends.", flush=True)
            while True:
                sleep(0.2)  # and not pause(), which misses a signal given to another thread


def _start_department_demo(
    directory: Path, path: Path | None, port: int
) -> AbstractContextManager[Demo]:
    """Start a demo of the department, publishing the schedule at `path` or else a quick plan."""
    config = load_config_and_print_notes(directory)
    today = datetime.now(ZoneInfo(config.department.timezone)).date()
    if path:
        return start_department_demo(config, read_schedule(path, config), today, port)
    period = select_demo_period(config, today)
    problem = select_solver(Problem(config.department, *period), None)
    print(
        f"Planning {format_day_range(*period)} to practise on. --schedule would use your own.",
        flush=True,
    )
    search = TimedSearch(
        monotonic(), _PLAN_SECONDS if len(problem.days) <= 7 else 4 * _PLAN_SECONDS
    )
    solution = search.run("Planning", problem, partial(solve, problem))
    warn_if_compiling([solution.status])
    if not (plan := solution.schedule):
        conflicts = (f"  {conflict.text}" for conflict in solution.conflict)
        print(format_verdict(solution, is_change=False), *conflicts, sep="\n")
        print("Make a schedule with `radshift plan`, and give it as --schedule.")
        raise typer.Exit(1)
    return start_department_demo(config, plan, today, port)
