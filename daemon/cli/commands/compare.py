"""The handler of `radshift compare`."""

from radshift.config.schedules import read_schedule
from radshift.daemon.cli import problems
from radshift.daemon.cli.arguments.analysis import CompareArguments
from radshift.daemon.cli.output.comparison import build_comparison_csv, print_comparison
from radshift.daemon.cli.output.files import write_output
from radshift.model.reporting import comparison
from radshift.templates.html.pages.compare import render_comparison_page


def run_compare(args: CompareArguments) -> None:
    config = problems.load_inputs(args.directory, args.db, args.no_db)
    before_schedule, after_schedule = (
        read_schedule(args.before, config),
        read_schedule(args.after, config),
    )
    first, last = (
        max(before_schedule.start, after_schedule.start),
        min(before_schedule.end, after_schedule.end),
    )
    if first <= last and (before_schedule.start, before_schedule.end) != (
        after_schedule.start,
        after_schedule.end,
    ):
        print(f"Comparing the days that both cover, {first} to {last}.")
        before_schedule, after_schedule = (
            before_schedule.slice_days(first, last),
            after_schedule.slice_days(first, last),
        )
    before_problem = problems.infer_absence_report_times(
        problems.build_schedule_problem(config, before_schedule, args.before, args.history),
        before_schedule,
    )
    after_problem = problems.infer_absence_report_times(
        problems.build_schedule_problem(config, after_schedule, args.after, args.history),
        after_schedule,
    )
    result = comparison.compare_schedules(
        before_problem, before_schedule, after_schedule, after_problem
    )
    print_comparison(result)
    if args.out:
        page = render_comparison_page(config.department, result).encode()
        write_output(args.out, {"compare.html": page, "compare.csv": build_comparison_csv(result)})
