"""Asks an import's questions on a terminal. Without one, prints the proposed mapping and exits."""

import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Generic, NoReturn, TypeVar

import typer

from radshift.config.errors import InvalidInputError, ValidationIssue
from radshift.config.importers.mapping import ImportMapping, serialize_mapping
from radshift.config.importers.questions import Question
from radshift.daemon.cli.reading_options import add_option_hint

T = TypeVar("T")

_MAX_PROPOSAL_ROUNDS = 5  # an answer can raise further questions


@dataclass(frozen=True)
class Attempt(Generic[T]):
    """The outcome of reading a file with a mapping."""

    result: T | None  # None only if a question is blocking
    mapping: ImportMapping  # with the detected keys
    questions: Sequence[Question] = ()

    @property
    def blocking_questions(self) -> list[Question]:
        return [question for question in self.questions if question.is_blocking]


def resolve_questions(
    read: Callable[[ImportMapping], Attempt[T]], mapping: ImportMapping
) -> tuple[T, ImportMapping]:
    """Call `read` until no question is open. Return its result, and `mapping` with the answers.

    Without a terminal, raise `InvalidInputError` if a question is blocking.
    """
    is_interactive = sys.stdin is not None and sys.stdin.isatty() and sys.stdout.isatty()
    attempt = read(mapping)
    while is_interactive and attempt.questions:
        mapping = _prompt_for_answer(attempt.questions[0], mapping)
        attempt = read(mapping)
    if attempt.result is None or attempt.blocking_questions:
        _print_proposal(read, mapping, attempt)
    return attempt.result, mapping


def _prompt_for_answer(question: Question, mapping: ImportMapping) -> ImportMapping:
    """Prompt until `question` has a valid answer, and return `mapping` with it."""
    print(f"\n{question.to_issue()}")
    patches = {str(number): option.patch for number, option in enumerate(question.options, 1)}
    prompt = " or ".join(["Number"] * bool(patches) + ["Value"] * bool(question.input_key))
    while True:
        answer = typer.prompt(prompt.capitalize(), default="1" if patches else None).strip()
        if answer not in patches and not question.input_key:
            print(f"Type a number from 1 to {len(patches)}.")
            continue
        try:
            return mapping.apply_patch(patches.get(answer) or question.build_patch(answer))
        except InvalidInputError as error:
            print(error.issues[0].text)


def _print_proposal(
    read: Callable[[ImportMapping], Attempt[T]], mapping: ImportMapping, attempt: Attempt[T]
) -> NoReturn:
    """Print the mapping with each question's first option applied, and raise the questions."""
    issues: dict[ValidationIssue, None] = {}
    proposal = attempt.mapping
    with suppress(InvalidInputError):  # the user meets that error after answering
        for _ in range(_MAX_PROPOSAL_ROUNDS):
            questions = attempt.blocking_questions
            issues |= dict.fromkeys(add_option_hint(q.to_issue()) for q in questions)
            if not (patches := [q.options[0].patch for q in questions if q.options]):
                break
            for patch in patches:
                mapping, proposal = mapping.apply_patch(patch), proposal.apply_patch(patch)
            attempt = read(mapping)
            proposal = attempt.mapping
    lines = [
        "Open questions. Where one has options, this mapping takes the first.",
        *(line for issue in issues for line in str(issue).splitlines()),
    ]
    print(*(f"# {line}" for line in lines), "", serialize_mapping(proposal), sep="\n", end="")
    advice = ValidationIssue(
        "--mapping",
        "run this in a terminal to answer, or save the proposed mapping from standard output, "
        "correct it, and add --mapping FILE",
    )
    raise InvalidInputError(*issues, advice)
