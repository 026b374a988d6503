"""The directories that tests and benchmarks read from."""

from pathlib import Path

REPOSITORY = Path(__file__).parents[2]
TESTS = REPOSITORY / "tests"
SHARED_DATA = REPOSITORY.parent / "shared"  # real schedules and public benchmarks; may be absent
SHEETS = TESTS / "support" / "sheets"  # sample schedules in many layouts
HISTORIES = TESTS / "support" / "histories"  # made-up exports from which rules are inferred
