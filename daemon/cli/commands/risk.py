"""The handler of `radshift risk`."""

from radshift.config.writing.files import write_files
from radshift.config.writing.tables import serialize_csv
from radshift.daemon.cli import problems
from radshift.daemon.cli.arguments.analysis import RiskArguments
from radshift.daemon.cli.output.files import write_output
from radshift.daemon.cli.solver_selection import select_solver
from radshift.daemon.cli.timed_search import TimedSearch
from radshift.model.analysis.risk import assess_coverage_risk
from radshift.templates.formatting.values import format_quantity


def run_risk(args: RiskArguments) -> None:
    config = problems.load_inputs(args.directory, args.db, args.no_db)
    loaded_problem, loaded = problems.load_problem_and_schedule(
        config, args.schedule, args.period, args.history
    )
    problem = select_solver(loaded_problem, args.solver)
    write_files(args.out, {})
    search = TimedSearch(args.context.obj, args.seconds)
    result = search.run(
        "Trying sick calls", problem, lambda budget: assess_coverage_risk(problem, loaded, budget)
    )
    harmful_count = sum(call.uncovered_count > 0 for call in result.simulations)
    harm = "leave a place open" + (" or close a booked slot" if problem.department.mri else "")
    lines = [
        f"Of {format_quantity(len(result.simulations), 'sick call')}, {harmful_count} would {harm}."
    ]
    if unproven_count := sum(not call.is_proven for call in result.simulations):
        lines.append(
            f"For {unproven_count:,} of the {len(result.simulations):,}, a better repair may exist."
        )
    lines += result.lines
    if unproven_count or result.unexamined_count:
        lines.append("Allow more --seconds for a fuller answer.")
    columns = "Date", "Name", "Changes", "Uncovered", "Proven"
    rows = (
        (
            call.day,
            call.name,
            call.change_count,
            call.uncovered_count,
            "yes" if call.is_proven else "no",
        )
        for call in result.simulations
    )
    write_output(args.out, {"risk.csv": serialize_csv(columns, rows)}, lines)
