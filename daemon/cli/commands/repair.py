"""The handler of `radshift repair`."""

from dataclasses import replace

import typer

from radshift.config.errors import InvalidInputError
from radshift.daemon.cli import problems, solver_runs
from radshift.daemon.cli.arguments.schedules import RepairArguments
from radshift.daemon.cli.solver_selection import select_solver
from radshift.daemon.cli.timed_search import TimedSearch
from radshift.model.problem import RepairScope


def run_repair(args: RepairArguments) -> None:
    config = problems.load_inputs(args.directory, args.db, args.no_db)
    problem, published = problems.load_problem_and_schedule(
        config, args.schedule, args.period, args.history
    )
    given_absences = problems.parse_absence_options(
        problem, config, args.absent, args.first, args.last
    )
    if not (args.today or args.first):
        raise InvalidInputError.from_issue(
            "--today", "is missing: give the first day that may change"
        )
    problem = problems.set_current_time(problem, args.today or args.first, args.now)
    new_absences = [replace(absence, reported=problem.cutoff.instant) for absence in given_absences]
    problem = replace(
        problem,
        absences=(*problem.absences, *new_absences),
        published=published,
        scope=RepairScope.EVERYTHING
        if args.fill_gaps
        else RepairScope.EVENT
        if args.absent
        else RepairScope.REQUIRED,
        hand_over=args.hand_over,
        bend=problems.parse_relaxed_rules(config.department, args.bend),
    )
    problems.print_notes(problems.build_absence_notes(problem, new_absences))
    search = TimedSearch(args.context.obj, args.seconds, args.seed, args.work)
    many_moves = config.settings.approval.many_moves
    raise typer.Exit(
        solver_runs.run_repair(select_solver(problem, args.solver), search, many_moves, args.out)
    )
