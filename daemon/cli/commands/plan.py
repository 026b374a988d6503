"""The handler of `radshift plan`."""

from dataclasses import replace

import typer

from radshift.config.errors import InvalidInputError
from radshift.daemon.cli import problems, solver_runs
from radshift.daemon.cli.arguments.schedules import PlanArguments
from radshift.daemon.cli.layer_selection import select_layer
from radshift.daemon.cli.solver_selection import select_solver
from radshift.daemon.cli.timed_search import TimedSearch


def run_plan(args: PlanArguments) -> None:
    if args.keep and not args.today:
        raise InvalidInputError.from_issue(
            "--today", "is missing: give the first day to plan again"
        )
    if args.today and not args.keep:
        raise InvalidInputError.from_issue(
            "--keep", "is missing: give the schedule whose days before --today stay"
        )
    config = problems.load_inputs(args.directory, args.db, args.no_db)
    if args.keep and args.today:
        problem = problems.build_replan_problem(
            config, args.keep, args.today, args.first, args.last, args.history
        )
    elif args.first and args.last:
        problem = problems.build_plan_problem(config, args.first, args.last, args.history)
    else:
        flag, which = ("--to", "last") if args.first else ("--from", "first")
        raise InvalidInputError.from_issue(flag, f"is missing: give the {which} day to plan")
    problem = select_layer(problem, config, args.duties)
    problem = replace(problem, look_ahead=args.look_ahead)
    search = TimedSearch(args.context.obj, args.seconds, args.seed, args.work)
    raise typer.Exit(
        solver_runs.run_plan(select_solver(problem, args.solver), search, args.options, args.out)
    )
