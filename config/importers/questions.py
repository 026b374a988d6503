"""Questions about a schedule file, whose answers are patches to its mapping."""

import re
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any, NamedTuple

from radshift.config.errors import InvalidInputError, ValidationIssue, quote_text
from radshift.config.importers.mapping import Patch

_SETTING_HINT = re.compile(r"\b(dates|encoding|year|first_day) = ")
_SETTINGS_SECTION = re.compile(r"(in|under) \[files\] (of|in) department\.toml")


class Option(NamedTuple):
    """One answer to a question."""

    label: str
    patch: Patch


class Question(NamedTuple):
    """An ambiguity. If `is_blocking`, the file is not imported until it is answered."""

    location: str
    text: str
    options: tuple[Option, ...] = ()  # the first is the proposed answer
    input_key: tuple[tuple[str, ...], ...] = ()  # the key paths that a typed answer sets
    is_blocking: bool = True

    def build_patch(self, typed_text: str) -> Patch:
        """Return the patch that sets each path in `input_key` to `typed_text`."""
        patch: dict[str, Any] = {}
        for *parents, key in self.input_key:
            table = patch
            for parent in parents:
                table = table.setdefault(parent, {})
            table[key] = typed_text.strip()
        return patch

    def to_issue(self) -> ValidationIssue:
        labels = (f"  {number}. {label}" for number, (label, _) in enumerate(self.options, 1))
        return ValidationIssue(self.location, "\n".join([self.text, *labels]))


class OpenQuestionsError(InvalidInputError):
    """Raised when a file can't be read until `questions` are answered in its mapping."""

    def __init__(self, questions: Sequence[Question]) -> None:
        super().__init__(*(question.to_issue() for question in questions))
        self.questions = tuple(questions)


def extract_questions(error: InvalidInputError) -> tuple[Question, ...]:
    """Return the questions in `error`, including the first issue that a setting resolves."""
    if isinstance(error, OpenQuestionsError):
        return error.questions
    for location, message in error.issues:
        if _SETTINGS_SECTION.search(message) and (setting := _SETTING_HINT.search(message)):
            text = _SETTINGS_SECTION.sub("in the mapping", message)
            if setting[1] != "dates":
                return (Question(location, text, input_key=((setting[1],),)),)
            orders = (Option(order, {"dates": order}) for order in ("month-first", "day-first"))
            return (Question(location, text, tuple(orders)),)
    return ()


def format_examples(texts: Iterable[str]) -> str:
    """Return the first three of `texts` in quotes, with an ellipsis if there are more."""
    examples = list(islice(texts, 4))
    return ", ".join(map(quote_text, examples[:3])) + (", …" if len(examples) > 3 else "")
