"""Lists what a schedule file can't tell, as questions whose first option is what is assumed."""

from collections.abc import Iterator

from radshift.config.errors import quote_text
from radshift.config.importers.mapping import ImportMapping
from radshift.config.importers.questions import Option, Question, format_examples
from radshift.config.inference.duties import InferredDuties
from radshift.config.inference.sample import Sample
from radshift.config.io.words import split_words

_CALL_HOURS = ("07:00-07:00", "08:00-08:00", "17:00-07:00")
_NIGHT_HOURS = ("19:00-07:00", "20:00-08:00", "22:00-08:00")


def list_review_questions(sample: Sample, mapping: ImportMapping, timezone: str) -> list[Question]:
    """Return the non-blocking questions about `sample` that `mapping` does not answer."""
    questions = _iterate_questions(sample, mapping, timezone)
    return [question._replace(is_blocking=False) for question in questions]


def _iterate_questions(sample: Sample, mapping: ImportMapping, timezone: str) -> Iterator[Question]:
    file, duties = sample.history.file, InferredDuties(sample)
    calls = {duty for duty in duties.calls if "day" not in split_words(duty)}
    for group, choices in ((calls, _CALL_HOURS), (duties.nights, _NIGHT_HOURS)):
        if names := sorted(group - duties.hours.keys() - mapping.hours.keys()):
            options = tuple(
                Option(hours or "Midnight to midnight", {"hours": dict.fromkeys(names, hours)})
                for hours in ("", *choices)
            )
            text = f"what are the hours of {format_examples(names)}? The file gives none."
            yield Question(file, text, options, tuple(("hours", name) for name in names))
    if mapping.timezone is None:
        option = Option(f"{timezone}, as on this computer", {"timezone": timezone})
        yield Question(file, "what is the time zone?", (option,), (("timezone",),))
    if mapping.holidays is None:
        region = sample.calendar.holidays or ""
        text = 'whose public holidays apply? A region is written as "US" or "CA-ON".'
        yield Question(
            file, text, (Option(region or "None", {"holidays": region}),), (("holidays",),)
        )
    for duty, last_day in {**sample.closings, **sample.publication_ends}.items():
        if duty not in mapping.stopped:
            options = (
                Option("It has stopped", {"stopped": {duty: True}}),
                Option("It was only published less far ahead", {"stopped": {duty: False}}),
            )
            text = f"{quote_text(duty)} ends on {last_day}. Has it stopped?"
            yield Question(file, text, options if duty in sample.closings else options[::-1])
