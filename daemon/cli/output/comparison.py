"""A comparison of two schedules, for the terminal and as CSV."""

from collections.abc import Iterator

from rich import box
from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

from radshift.daemon.cli.output.terminal import format_decimal
from radshift.model.reporting.comparison import Comparison, MetricPair
from radshift.templates.formatting.values import format_period, format_quantity
from radshift.templates.spreadsheets.formats import encode_csv


def _build_sections(comparison: Comparison) -> Iterator[tuple[str, dict[str, MetricPair]]]:
    defects = {"Uncovered places": comparison.uncovered, "Hard rules broken": comparison.broken}
    yield "Schedule", {"Objective": comparison.objective, **defects}
    if comparison.indicators:
        yield "Indicators", dict(comparison.indicators)
    if comparison.revenue:
        revenue = {
            person.name: person.revenue for person in comparison.people
        } | comparison.revenue.to_labeled_dict()
        daily = {"Total a day": comparison.revenue_per_day} if comparison.revenue_per_day else {}
        yield "Revenue, $", revenue | daily
    if comparison.preferences:
        preferences_met = {
            person.name: person.preferences for person in comparison.people if person.preferences
        }
        yield "Preferences met, %", preferences_met | comparison.preferences.to_labeled_dict()
    if violated := {
        rule.name: rule.violations for rule in comparison.rules if any(rule.violations)
    }:
        yield "Violations", violated
    if costs := {rule.name: rule.cost for rule in comparison.rules if any(rule.cost)}:
        yield "Cost", costs


def print_comparison(comparison: Comparison) -> None:
    """Print the comparison as tables."""
    console = Console()
    if comparison.difference_count is None:
        before, after = (format_period(*period) for period in comparison.periods)
        print(f"Before is {before}, and after is {after}.")
    else:
        print(f"The two differ on {format_quantity(comparison.difference_count, 'person-day')}.")
    for title, rows in _build_sections(comparison):
        columns = (Column(name, justify="right") for name in ("Before", "After", "Change"))
        table = Table(title, *columns, box=box.SIMPLE_HEAD)
        for name, pair in rows.items():
            change = "" if pair.percent_change is None else f"{pair.percent_change:+.1f}%"
            digits = 3 if max(map(abs, pair)) < 1 else 1  # a coefficient of variation is small
            table.add_row(Text(name), *(format_decimal(value, digits) for value in pair), change)
        console.print(table)


def build_comparison_csv(comparison: Comparison) -> bytes:
    rows = [
        (title, name, round(pair.before, 4), round(pair.after, 4))
        for title, pairs in _build_sections(comparison)
        for name, pair in pairs.items()
    ]
    return encode_csv([("Measure", "Of", "Before", "After"), *rows])
