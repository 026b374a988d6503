"""The handler of `radshift hours`."""

from radshift.daemon.cli import problems
from radshift.daemon.cli.arguments.analysis import HoursArguments
from radshift.daemon.cli.output.files import write_output
from radshift.daemon.cli.output.hours_report import format_hours_report
from radshift.model.reporting.duty_hours import compute_duty_hours
from radshift.templates.html.pages.hours import build_hours_csv, render_hours_page


def run_hours(args: HoursArguments) -> None:
    config = problems.load_inputs(args.directory, args.db, args.no_db)
    report = compute_duty_hours(
        *problems.load_problem_and_schedule(config, args.schedule, args.period, args.history)
    )
    if args.out:
        page = render_hours_page(config.department, report, {"CSV": "hours.csv"}).encode()
        write_output(
            args.out,
            {"hours.html": page, "hours.csv": build_hours_csv(report)},
            format_hours_report(report),
        )
    else:
        print(*format_hours_report(report), sep="\n")
