"""Runs a plan or a repair, prints the result and writes its files."""

from dataclasses import replace
from pathlib import Path

from radshift.config.writing.files import write_files
from radshift.daemon.cli.output.files import build_report_files, write_output
from radshift.daemon.cli.output.report_json import build_solution_entries, encode_report_json
from radshift.daemon.cli.output.terminal import format_details
from radshift.daemon.cli.output.workload_summary import format_workload_summary
from radshift.daemon.cli.timed_search import TimedSearch, warn_if_compiling
from radshift.model.alternatives.mid_shift_handover import record_handovers
from radshift.model.alternatives.other_solutions import compute_distance, find_distinct_plans
from radshift.model.alternatives.repair_alternatives import (
    RepairAlternative,
    find_repair_alternatives,
)
from radshift.model.problem import Problem
from radshift.model.solution import Budget, Solution
from radshift.model.solve import solve
from radshift.templates.formatting.values import format_quantity
from radshift.templates.report import Report

_MAX_ALTERNATIVES_SECONDS = 10


def run_plan(problem: Problem, search: TimedSearch, plan_count: int, output_directory: Path) -> int:
    """Find and write up to `plan_count` clearly different plans. Return the exit status."""
    write_files(output_directory, {})  # fail before the search if the directory cannot be created

    def run_search(budget: Budget) -> list[Solution]:
        first = solve(problem, replace(budget, seconds=budget.seconds / plan_count))
        if not first.schedule or budget.should_stop():
            return [first]
        remaining_budget = replace(
            budget, seconds=search.get_remaining_seconds(problem, plan_count)
        )
        return [
            first,
            *find_distinct_plans(problem, plan_count - 1, remaining_budget, seen=[first.schedule]),
        ]

    first, *other_solutions = search.run("Planning", problem, run_search)
    warn_if_compiling([first.status])
    status = write_solution(problem, first, [], output_directory)
    for number, solution in enumerate(other_solutions, 2):
        assert first.schedule and solution.schedule
        distance_text = format_quantity(
            compute_distance(first.schedule, solution.schedule), "person-day"
        )
        print(f"\nOption {number} differs from the first on {distance_text}.")
        write_solution(problem, solution, [], output_directory / f"option-{number}")
    if first.schedule and len(other_solutions) + 1 < plan_count:
        plans = format_quantity(len(other_solutions) + 1, "clearly different plan")
        print(f"\nFound {plans}, not {plan_count}.")
    if first.schedule:
        print(*format_workload_summary(problem, first.schedule), sep="\n")
    return status


def run_repair(
    problem: Problem, search: TimedSearch, many_moves: int, output_directory: Path
) -> int:
    """Find and write the smallest repair, with any alternatives. Return the exit status."""
    write_files(output_directory, {})

    def run_search(budget: Budget) -> tuple[Solution, list[RepairAlternative]]:
        solution = solve(problem, budget)
        # With scanners nearly every absence costs slots, and patients must be phoned at once.
        if not solution.schedule or budget.should_stop() or problem.department.mri:
            return solution, []
        remaining_budget = replace(
            budget, seconds=min(search.get_remaining_seconds(problem), _MAX_ALTERNATIVES_SECONDS)
        )
        return solution, find_repair_alternatives(problem, solution, remaining_budget, many_moves)

    return write_solution(problem, *search.run("Repairing", problem, run_search), output_directory)


def write_solution(
    problem: Problem,
    solution: Solution,
    alternatives: list[RepairAlternative],
    output_directory: Path,
) -> int:
    """Write and print one solution. Return 0, or 1 if it has no schedule."""
    schedule = solution.schedule and record_handovers(problem, solution.schedule)
    report = Report.from_schedule(problem, schedule, solution.score, solution) if schedule else None
    entries = build_solution_entries(problem, solution, report, alternatives)
    files = (build_report_files(report) if report else {}) | {
        "report.json": encode_report_json(entries)
    }
    lines = (
        format_details(report, alternatives)
        if report
        else (f"  {c.text}" for c in solution.conflict)
    )
    write_output(output_directory, files, [entries["summary"], *lines])
    return 0 if schedule else 1
