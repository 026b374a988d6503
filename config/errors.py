"""Input validation errors, each with a location and a suggested fix."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

from radshift.model.spelling import find_closest_match

MAX_ISSUES_SHOWN = 100


class ValidationIssue(NamedTuple):
    """An error or note about an input, with its location."""

    location: str  # "staff.csv, cell C4" or "department.toml, line 12"
    text: str

    def __str__(self) -> str:
        return f"{self.location}: {self.text}"


class InvalidInputError(Exception):
    """Raised for invalid input. The message lists the issues, one per line."""

    def __init__(self, *issues: ValidationIssue) -> None:
        super().__init__(*issues)
        self.issues = issues

    @classmethod
    def from_issue(cls, location: object, text: str) -> "InvalidInputError":
        """Return the error for a single issue."""
        return cls(ValidationIssue(str(location), text))

    def __str__(self) -> str:
        lines = [str(issue) for issue in self.issues[:MAX_ISSUES_SHOWN]]
        if len(self.issues) > MAX_ISSUES_SHOWN:
            lines.append(f"and {len(self.issues) - MAX_ISSUES_SHOWN} more")
        return "\n".join(lines)


@dataclass
class ValidationIssues:
    """Collects errors, so that all are reported at once, and notes on assumptions."""

    errors: list[ValidationIssue] = field(default_factory=list)
    notes: list[ValidationIssue] = field(default_factory=list)

    def add_error(self, location: str, text: str) -> None:
        """Record an issue at `location` that makes the input invalid."""
        self.errors.append(ValidationIssue(location, text))

    def add_note(self, location: str, text: str) -> None:
        """Record that something at `location` was assumed or skipped. This is not an error."""
        self.notes.append(ValidationIssue(location, text))

    @contextmanager
    def collect_errors(self) -> Iterator[None]:
        """Catch `InvalidInputError` in the block, record its issues, and continue after it."""
        try:
            yield
        except InvalidInputError as error:
            self.errors.extend(error.issues)

    def raise_errors(self) -> None:
        """Raise `InvalidInputError` if any issue was recorded."""
        if self.errors:
            raise InvalidInputError(*dict.fromkeys(self.errors))


def quote_text(text: object) -> str:
    """Return `text` in quotes, on one line and truncated to 60 characters."""
    single_line = " ".join(str(text).split())
    return f'"{single_line[:60]}…"' if len(single_line) > 60 else f'"{single_line}"'


def suggest_correction(word: str, candidates: Iterable[str], fallback: str = "") -> str:
    """Return a hint for the unknown `word`: its closest match, `fallback`, or the `candidates`."""
    choices = sorted(set(candidates))
    if closest := find_closest_match(word, choices):
        return f'did you mean "{closest}"?'
    listing = ", ".join(choices[:16]) + (", …" if len(choices) > 16 else "")
    return fallback or (f"use one of {listing}" if choices else "remove it")
