"""Summarizes an imported schedule in one sentence."""

from collections.abc import Collection
from datetime import date

from radshift.model.schedule import Assignment


def format_import_summary(
    layout: str, first: date, last: date, assignments: Collection[Assignment]
) -> str:
    """Return a one-sentence summary with which a user can verify an import."""
    counts = (
        (len(assignments), "assignment", "assignments"),
        (len({assignment.name for assignment in assignments}), "person", "people"),
        (len({assignment.duty for assignment in assignments}), "duty", "duties"),
    )
    assignment_count, people, duties = (
        f"{n:,} {singular if n == 1 else plural}" for n, singular, plural in counts
    )
    return (
        f"Read {assignment_count}, {first} to {last}. Layout: {layout}, with {people} and {duties}."
    )
