"""The handler of `radshift whatif`."""

from dataclasses import asdict, replace

import typer

from radshift.config.errors import InvalidInputError, quote_text, suggest_correction
from radshift.config.io.files import read_bytes
from radshift.config.scenarios.loader import SCENARIOS_FILE, read_scenarios
from radshift.config.writing.files import write_files
from radshift.config.writing.tables import serialize_csv
from radshift.daemon.cli import problems
from radshift.daemon.cli.arguments.analysis import SECONDS_PER_SCENARIO, WhatifArguments
from radshift.daemon.cli.output.files import write_output
from radshift.daemon.cli.output.report_json import encode_report_json
from radshift.daemon.cli.output.terminal import format_decimal
from radshift.daemon.cli.solver_selection import select_solver
from radshift.daemon.cli.timed_search import TimedSearch, warn_if_compiling
from radshift.model.analysis.whatif import Scenario, ScenarioResult, solve_scenarios
from radshift.model.department import Department
from radshift.model.solution import Status
from radshift.templates.html.pages.whatif import render_whatif_page


def run_whatif(args: WhatifArguments) -> None:
    config = problems.load_inputs(args.directory, args.db, args.no_db)
    period = select_solver(
        problems.build_plan_problem(config, args.first, args.last, args.history), None
    )
    file = args.file or args.directory / SCENARIOS_FILE
    scenarios = _select_scenarios(read_scenarios(file.name, read_bytes(file), config), args.only)
    scenarios = _add_stored_requests(scenarios, period.department, config.department)
    write_files(args.out, {})
    search = TimedSearch(
        args.context.obj,
        args.seconds or SECONDS_PER_SCENARIO * len(scenarios),
        args.seed,
        args.work,
    )
    results = search.run(
        "Comparing", period, lambda budget: [*solve_scenarios(period, scenarios, budget)]
    )
    warn_if_compiling(outcome.status for outcome in results)
    header, rows = _build_table(results)
    report = {
        "format": 1,
        "from": args.first,
        "to": args.last,
        "scenarios": [*map(asdict, results)],
    }
    files = {
        "whatif.html": render_whatif_page(config.department, results).encode(),
        "whatif.csv": serialize_csv(header, rows),
        "report.json": encode_report_json(report),
    }
    notes = [f"{outcome.name}: {note}" for outcome in results for note in outcome.notes]
    write_output(args.out, files, [*_format_table(header, rows), *([""] if notes else []), *notes])
    has_timeout = any(outcome.status == Status.OUT_OF_TIME for outcome in results)
    raise typer.Exit(1 if has_timeout or not any(outcome.figures for outcome in results) else 0)


def _select_scenarios(scenarios: list[Scenario], only: list[str] | None) -> list[Scenario]:
    """Return the baseline and the scenarios that --only names, or all of them."""
    names = [scenario.name for scenario in scenarios]
    for name in only or ():
        if name not in names:
            raise InvalidInputError.from_issue(
                "--only", f"{quote_text(name)} is no scenario: {suggest_correction(name, names)}"
            )
    return [
        scenarios[0],
        *(scenario for scenario in scenarios[1:] if not only or scenario.name in only),
    ]


def _add_stored_requests(
    scenarios: list[Scenario], merged: Department, from_files: Department
) -> list[Scenario]:
    """Return `scenarios` with the requests that `merged` has from the database."""
    stored = sorted(set(merged.requests) - set(from_files.requests), key=repr)

    def add_requests(department: Department) -> Department:
        applicable = (
            request
            for request in stored
            if request.name in department.people_by_name
            if not request.duty or department.find_duties((request.duty,))
        )
        return replace(department, requests=(*department.requests, *applicable))

    return [
        replace(scenario, department=add_requests(scenario.department)) for scenario in scenarios
    ]


def _build_table(results: list[ScenarioResult]) -> tuple[list[str], list[list[object]]]:
    labels = list(dict.fromkeys(label for outcome in results for label in outcome.figures))
    rows: list[list[object]] = [
        [
            result.name,
            result.gain,
            result.effort,
            *map(result.figures.get, labels),
            result.status.value,
        ]
        for result in results
    ]
    return ["Scenario", "Gain %", "Effort", *labels, "Result"], rows


def _format_table(header: list[str], rows: list[list[object]]) -> list[str]:
    """Lay a table out as lines of text. Headers take two lines, which keeps it narrow."""
    words = [label.rpartition(" ") if len(label) > 9 else ("", "", label) for label in header]
    lines = [[upper for upper, _, _ in words], [lower for _, _, lower in words]]
    lines += [
        [format_decimal(c) if isinstance(c, int | float) else str(c or "") for c in r] for r in rows
    ]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return [
        "  ".join([name.ljust(widths[0]), *map(str.rjust, cells, widths[1:])]).rstrip()
        for name, *cells in lines
    ]
