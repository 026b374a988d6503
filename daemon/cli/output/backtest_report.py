"""Formats a backtest as lines for the terminal, and as files."""

import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict

from radshift.config.inference.backtest import Backtest
from radshift.config.writing.tables import serialize_csv
from radshift.daemon.cli.output.terminal import format_section
from radshift.model.analysis.similarity import Similarity
from radshift.model.department.calendar import format_day_range
from radshift.model.schedule import Schedule

_MAX_LISTED_DUTIES = 8
_MAX_DRAWN_DAYS = 28  # more would not fit side by side


def format_backtest_introduction(backtest: Backtest) -> Iterator[str]:
    """Yield what is planned, and what the plan is allowed to know."""
    real, before = backtest.actual_schedule, backtest.training_schedule
    yield (
        f"Planning {format_day_range(real.start, real.end)} with its real leave, from the "
        f"{len(before.days)} days before."
    )
    if backtest.is_reinferred:
        yield "The department is drafted again from those days alone, so the plan can't peek."
    else:
        yield "The folder's rules are used as they are, without its pins and dated needs."
        yield "If they were drafted from these weeks too, the figures flatter: try --redraft."
    if backtest.unknown_names:
        yield f"New in these weeks, so not planned: {'; '.join(sorted(backtest.unknown_names))}."


def format_backtest_results(
    backtest: Backtest, plan: Schedule, similarity: Similarity
) -> Iterator[str]:
    """Yield the metrics, each person's planned and real days, and the duties that differ."""
    longest_runs, new_combination_counts = similarity.longest_run, similarity.new_combinations
    metrics = [
        ("Places", f"{similarity.places:.0%}", "the same duties on the same dates"),
        (
            "Pairs",
            f"{similarity.pairs:.0%}",
            "the same people on the same duties, whatever the date",
        ),
        ("Days off by", f"{similarity.days_off_by:.1f}", "days worked, for the average person"),
        ("Weekend days off by", f"{similarity.weekend_days_off_by:.1f}", "the same, at weekends"),
        ("Longest run", str(longest_runs[0]), f"days in a row; really {longest_runs[1]}"),
        (
            "New combinations",
            str(new_combination_counts[0]),
            f"days with duties new together; really {new_combination_counts[1]}",
        ),
    ]
    lines = [f"{name:<20}{value:>5}  {meaning}" for name, value, meaning in metrics]
    yield from format_section("How like the real schedule the plan is", lines)
    title = "Each person, planned / real (# works, ~ on leave, . off)"
    yield from format_section(title, list(_format_people_rows(backtest, plan, similarity)))
    planned, real = (
        Counter(assignment.duty for assignment in s.assignments)
        for s in (plan, backtest.actual_schedule)
    )
    differing = ((planned - real) + (real - planned)).items()
    largest_differences = sorted(differing, key=lambda item: (-item[1], item[0]))[
        :_MAX_LISTED_DUTIES
    ]
    lines = [f"{planned[duty]:>3} / {real[duty]:<3} {duty}" for duty, _ in largest_differences]
    yield from format_section("The duties whose totals differ most, planned / real", lines)


def build_backtest_files(
    backtest: Backtest, plan: Schedule, similarity: Similarity
) -> dict[str, bytes]:
    """Return side-by-side.csv and backtest.json, by name."""
    days = sorted(
        {
            (assignment.day, assignment.name)
            for assignment in plan.assignments | backtest.actual_schedule.assignments
        }
    )
    rows = (
        (
            day,
            name,
            *("; ".join(sorted(s.duties_of(name, day))) for s in (plan, backtest.actual_schedule)),
        )
        for day, name in days
    )
    entries = {"from": str(plan.start), "to": str(plan.end), "redrafted": backtest.is_reinferred}
    entries |= asdict(similarity) | {
        "longest_run": _build_pair(*similarity.longest_run),
        "new_combinations": _build_pair(*similarity.new_combinations),
        "loads": {
            name: _build_pair(a._asdict(), b._asdict()) for name, (a, b) in similarity.loads.items()
        },
    }
    return {
        "side-by-side.csv": serialize_csv(("Date", "Name", "Planned", "Real"), rows),
        "backtest.json": json.dumps(entries, indent=2, ensure_ascii=False).encode(),
    }


def _build_pair(planned: object, real: object) -> dict[str, object]:
    return {"planned": planned, "real": real}


def _format_people_rows(
    backtest: Backtest, plan: Schedule, similarity: Similarity
) -> Iterator[str]:
    def draw_days(schedule: Schedule, name: str) -> str:
        return "".join(
            "#"
            if schedule.duties_of(name, d)
            else "~"
            if (name, d) in backtest.problem.time_off.leave_days
            else "."
            for d in schedule.days[-_MAX_DRAWN_DAYS:]
        )

    width, day_count = max(map(len, similarity.loads), default=0), len(plan.days[-_MAX_DRAWN_DAYS:])
    yield f"{'':<{width}}   Days    Weekend  {'Planned':<{day_count}}  Real"
    for name, (planned, real) in similarity.loads.items():
        yield (
            f"{name:<{width}} {planned.days:>3} / {real.days:<3} {planned.weekend_days:>2} / "
            f"{real.weekend_days:<2}  {draw_days(plan, name)}  "
            f"{draw_days(backtest.actual_schedule, name)}"
        )
