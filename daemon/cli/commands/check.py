"""The handler of `radshift check`."""

from dataclasses import replace

import typer

from radshift.daemon.cli import problems
from radshift.daemon.cli.arguments.schedules import CheckArguments
from radshift.daemon.cli.output.report_json import build_schedule_entries, encode_report_json
from radshift.daemon.cli.output.terminal import format_details, format_headline
from radshift.templates.report import Report


def run_check(args: CheckArguments) -> None:
    config = problems.load_inputs(args.directory, args.db, args.no_db)
    problem, loaded = problems.load_problem_and_schedule(
        config, args.schedule, args.period, args.history
    )
    problem = problems.set_current_time(
        problems.infer_absence_report_times(problem, loaded), args.today
    )
    given_absences = problems.parse_absence_options(
        problem, config, args.absent, args.first, args.last
    )
    problem = replace(problem, absences=(*problem.absences, *given_absences))
    report = Report.from_schedule(problem, loaded)
    if args.as_json:
        print(encode_report_json(build_schedule_entries(problem, report)).decode(), end="")
    else:
        print(format_headline(report), *format_details(report, max_lines=None), sep="\n")
    raise typer.Exit(0 if report.score.valid else 1)
