"""Every sick call of the last four weeks of both real departments, with no edit after `init`.

Sites, gaps and substitutes are counted from the assignments, without the solver or the checker.
Exits with 1 if an aim is missed.

    python -m tests.benchmarks.short_staffed [--every 1] [--show] [DIRECTORY ...]
"""

import argparse
import sys
from collections import Counter
from datetime import timedelta
from pathlib import Path
from statistics import median, quantiles
from tempfile import TemporaryDirectory
from time import perf_counter, process_time

from radshift.bot.slack.messages.proposal_card import count_words, render_proposal_card
from radshift.config.folder import load_folder
from radshift.config.schedules import read_schedule
from radshift.daemon.core.proposal_specs import RepairSpec
from radshift.daemon.features.proposals import tasks
from radshift.daemon.tasks.solving import solve_repair
from radshift.model.checker import check
from radshift.model.department.staff import Absence
from radshift.model.messages.proposals import OpenProposal
from radshift.model.problem import Problem
from radshift.model.solution import Budget
from tests.benchmarks.real_group import time_command
from tests.support.paths import SHARED_DATA

MANY_MOVES = 3  # the default of [approval]


def has_two_sites(department, published, proposed):
    """Return whether `proposed` newly puts someone on duties at different sites on one day."""
    return any(
        len({department.duties_by_name[d].site for d in proposed.duties_of(name, day)} - {""}) > 1
        for day, _, name in proposed.assignments - published.assignments
    )


def count_avoidable_closures(problem, proposed):
    """Count the empty clinics that someone could take by leaving one duty earlier in the order.

    The checker only rules out those for whom the move would break a hard rule.
    """
    department, published = problem.department, problem.published
    ranks, count = department.closure_ranks, 0
    for day, duty in {a[:2] for a in published.assignments - proposed.assignments}:
        is_short = len(proposed.people_on(duty, day)) < len(published.people_on(duty, day))
        if not (is_short and department.duties_by_name[duty].site):
            continue
        count += any(
            check(problem, proposed.edited([a._replace(duty=duty)], [a])).valid
            for a in proposed.assignments
            if a.day == day and a.duty in ranks and ranks[a.duty] < ranks.get(duty, float("inf"))
            if department.is_qualified(a.name, day, duty)
        )
    return count


def simulate_absence(department, published, absence, show):
    """Run the daemon's worker tasks for `absence`, and return the figures of its card."""
    started_at, cpu_started_at = perf_counter(), process_time()
    problem = Problem(
        department,
        published.start,
        published.end,
        absences=(absence,),
        published=published,
        today=absence.first,
    )
    spec = RepairSpec(start=published.start, end=published.end)
    result = solve_repair(spec, problem, [], MANY_MOVES, Budget(10))
    (content, summary), budget = result.candidates[0], Budget(10)
    figures = {"card": perf_counter() - started_at, "card CPU": process_time() - cpu_started_at}
    if summary.is_one_day and summary.work_gaps:
        summary.choices = tasks.find_cover_choices(spec, problem, content.schedule, budget)
    if result.needs_alternatives:
        summary.ways_out = tasks.find_repair_alternatives(
            spec, problem, content.schedule, MANY_MOVES, budget
        )
    figures |= {
        "choices": perf_counter() - started_at,
        "choices CPU": process_time() - cpu_started_at,
    }
    edits = (*summary.choices, *summary.ways_out)
    schedules = [
        content.schedule,
        *(problem.repair.baseline.edited(e.add, e.remove) for e in edits),
    ]
    card = render_proposal_card(OpenProposal(1, summary, "https://example.org", {}))
    if show:
        print(card.text, end="\n\n", flush=True)
    return figures | {
        "words": count_words(card),
        "changes": len(summary.changes),
        "outcome": "uncovered"
        if summary.uncovered_gaps
        else "drops"
        if summary.gaps
        else "covered",
        "two sites": any(has_two_sites(department, published, s) for s in schedules),
        "avoidable": count_avoidable_closures(problem, content.schedule),
    }


def measure_department(export, step, show):
    """Print the figures of the department in `export`, and return whether it meets every aim."""
    with TemporaryDirectory() as scratch:
        time_command("init", Path(scratch, "department"), "--schedule", export)
        config = load_folder(Path(scratch, "department"))
    department, published = config.department, read_schedule(export, config)
    first = published.end - timedelta(27)
    worked = sorted({(day, name) for day, _, name in published.assignments if day >= first})
    absences = [Absence(name, day, day) for day, name in worked[::step]]
    simulate_absence(department, published, absences[0], show=False)  # warms up the solvers
    calls = [simulate_absence(department, published, absence, show) for absence in absences]
    fortnights = [
        simulate_absence(department, published, Absence(name, first, first + timedelta(13)), show)
        for name in sorted({name for day, name in worked if day < first + timedelta(7)})[::step]
    ]
    values = {key: [call[key] for call in calls] for key in calls[0]}
    p95 = {
        k: quantiles(v, n=20, method="inclusive")[-1]
        for k, v in values.items()
        if k.startswith(("card", "choices"))
    }
    fortnight_words = max(call["words"] for call in fortnights)
    print(f"{export.parent.name}: {len(calls)} sick calls, {dict(Counter(values['outcome']))}")
    print(f"  With someone at two sites: {sum(values['two sites'])}")
    print(f"  Clinics left empty against the closure order: {sum(values['avoidable'])}")
    print(
        f"  Changes: median {median(values['changes']):g}",
        sorted(Counter(values["changes"]).items()),
    )
    print(f"  Words: at most {max(values['words'])}; for two weeks {fortnight_words}")
    print("  Seconds at the 95th percentile:", ", ".join(f"{k} {v:.2f}" for k, v in p95.items()))
    is_right = not any(values["two sites"] + values["avoidable"]) and median(values["changes"]) <= 1
    is_brief = max(values["words"]) <= 45 and fortnight_words <= 120
    return is_right and is_brief and p95["card"] <= 0.3 and p95["choices"] <= 1


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("directories", nargs="*", default=["group", "large-group"])
    parser.add_argument("--every", type=int, default=1, help="take only every so many calls")
    parser.add_argument("--show", action="store_true", help="print every card")
    options, results = parser.parse_args(), []
    for export in (SHARED_DATA / name / "export.csv" for name in options.directories):
        if export.exists():
            results.append(measure_department(export, options.every, options.show))
        else:
            print(f"Skipped: there is no {export}.")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
