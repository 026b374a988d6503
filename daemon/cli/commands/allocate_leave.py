"""The handler of `radshift allocate-leave`."""

from time import monotonic

from radshift.config.actuals.bids import parse_bids, parse_outcomes, serialize_outcomes
from radshift.config.errors import InvalidInputError
from radshift.config.io.files import read_bytes
from radshift.config.tables.requests import serialize_requests
from radshift.config.writing.files import write_files
from radshift.config.writing.tables import serialize_csv
from radshift.daemon.cli import problems
from radshift.daemon.cli.arguments.leave import AllocateLeaveArguments
from radshift.daemon.cli.output.files import write_output
from radshift.model.analysis.leave.allocation import allocate_leave
from radshift.model.analysis.leave.bids import (
    LEAVE_YEAR,
    TIMEOUT_TEXT,
    sort_by_priority,
    summarize_outcomes,
)
from radshift.model.problem import Problem
from radshift.model.solution import Budget


def run_allocate_leave(args: AllocateLeaveArguments) -> None:
    config = problems.load_inputs(args.directory, args.db, args.no_db)
    if args.out.resolve() == args.directory.resolve():
        raise InvalidInputError.from_issue(
            "--out", "is DIR, whose requests.csv would be replaced: choose another directory"
        )
    bids = parse_bids(str(args.bids), read_bytes(args.bids), config)
    previous = (
        parse_outcomes(str(args.previous), read_bytes(args.previous), config)
        if args.previous
        else []
    )
    write_files(args.out, {})
    first, last = min(bid.first for bid in bids), max(bid.last for bid in bids)
    years = problems.load_problem(config, first - LEAVE_YEAR, last + LEAVE_YEAR)
    problem = Problem(years.department, first, last, absences=years.absences)
    priority = sort_by_priority((bid.name for bid in bids), previous, args.seed)
    budget = Budget(max(args.seconds - (monotonic() - args.context.obj), 1))
    outcomes, is_optimal = allocate_leave(problem, bids, priority, budget)
    granted = (outcome.bid for outcome in outcomes if outcome.is_granted)
    files = {
        "requests.csv": serialize_requests(
            (bid.name, bid.first, bid.last, "leave", "", "") for bid in granted
        ),
        "allocation.csv": serialize_outcomes(outcomes),
        "priority.csv": serialize_csv(
            ("Priority", "Name", "Seed"),
            ((index + 1, name, args.seed) for index, name in enumerate(priority)),
        ),
    }
    proof = "No fairer allocation exists." if is_optimal else f"{TIMEOUT_TEXT} Raise --seconds."
    write_output(args.out, files, [summarize_outcomes(outcomes), proof])
