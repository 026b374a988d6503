"""The handler of `radshift backtest`."""

import typer

from radshift.config.importers.mapping import load_stored_mapping
from radshift.config.inference.backtest import build_backtest
from radshift.config.inference.history import read_history
from radshift.config.io.files import read_bytes
from radshift.config.writing.files import write_files
from radshift.daemon.cli import problems, solver_runs
from radshift.daemon.cli.arguments.analysis import BacktestArguments
from radshift.daemon.cli.output import backtest_report
from radshift.daemon.cli.output.files import build_report_files, write_output
from radshift.daemon.cli.solver_selection import select_solver
from radshift.daemon.cli.timed_search import TimedSearch, warn_if_compiling
from radshift.model.analysis.similarity import compute_similarity
from radshift.model.solve import solve
from radshift.templates.formatting.sentences import format_verdict
from radshift.templates.report import Report


def run_backtest(args: BacktestArguments) -> None:
    config = problems.load_config_and_print_notes(args.directory)
    data, zone = read_bytes(args.schedule), config.department.timezone
    history = read_history(
        args.schedule.name,
        data,
        config.file_settings,
        config.name_matcher,
        zone,
        load_stored_mapping(config.files),
    )
    problems.print_notes(history.notes)
    setup = build_backtest(config, history, args.weeks, args.redraft)
    problem = select_solver(setup.problem, None)
    if args.out:
        write_files(args.out, {})
    print(*backtest_report.format_backtest_introduction(setup), sep="\n", flush=True)
    search = TimedSearch(args.context.obj, args.seconds, args.seed, args.work)
    solution = search.run("Planning", problem, lambda budget: solve(problem, budget))
    warn_if_compiling([solution.status])
    if not (plan := solution.schedule):
        if args.out:
            raise typer.Exit(solver_runs.write_solution(problem, solution, [], args.out))
        summary = format_verdict(solution, is_change=False)
        print(summary, *(f"  {conflict.text}" for conflict in solution.conflict), sep="\n")
        raise typer.Exit(1)
    similarity = compute_similarity(
        plan,
        setup.actual_schedule,
        setup.training_schedule,
        setup.staff,
        problem.department.calendar,
    )
    lines = backtest_report.format_backtest_results(setup, plan, similarity)
    if args.out:
        files = build_report_files(Report.from_schedule(problem, plan, solution.score, solution))
        write_output(
            args.out, files | backtest_report.build_backtest_files(setup, plan, similarity), lines
        )
    else:
        print(*lines, sep="\n")
