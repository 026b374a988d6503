"""Slack messages for reporting an absence and withdrawing one."""

from collections.abc import Sequence
from datetime import time

from radshift.bot.slack.blocks import (
    Button,
    Message,
    MessagePart,
    build_footnote,
    build_list,
    build_message,
    build_section,
)
from radshift.bot.slack.forms import (
    Form,
    build_date_range_inputs,
    build_select_input,
    build_time_input,
)
from radshift.bot.slack.messages.base import Renderers
from radshift.config.io.token_values import PARTS_OF_DAY as HOURS
from radshift.model.analysis.absence_impact import DutyOutcome, Outcome
from radshift.model.department.formatting import format_days_and_hours, format_list
from radshift.model.department.staff import Absence
from radshift.model.messages.absences import (
    AbsencePrompt,
    AbsenceRecorded,
    AbsenceReported,
    AbsencesEnded,
    AmbiguousAbsenceRecorded,
    CorrectAbsence,
    CorrectReturn,
    OpenAbsenceForm,
    ReportAbsence,
    ReportUnfinished,
    ResumeDuties,
    SickHelp,
    WithdrawAbsences,
)
from radshift.templates.formatting import phrases

DAY_PART_LABELS = {
    "all": "The whole day",
    "morning": "The morning, until 12:00",
    "afternoon": "The afternoon, 12:00 to 17:00",
    "evening": "The evening, from 17:00",
}
SICK_HELP_LINES = (
    "/sick: you are out today",
    "/sick tomorrow, thu, until friday, 3 days, 1/12-1/14, this afternoon",
    "/sick back: you are back early",
)


def _render_sick_help(_: SickHelp) -> Message:
    return build_message(build_list("", SICK_HELP_LINES))


def _render_absence_form(prompt: AbsencePrompt) -> Form:
    person_input = build_select_input(
        "person", "Who", prompt.colleagues, prompt.person_id, optional=True, hint="Empty means you."
    )
    guess = prompt.guess or Absence("", prompt.today, prompt.today)
    part = next((part for part in DAY_PART_LABELS if HOURS.get(part) == guess.hours), None)
    since, until = (None if at == time(0) else at for at in guess.hours or (None, None))
    other_hours = [
        build_time_input("since", "From", "Empty means the start of the day.", since),
        build_time_input("until", "Until", "Empty means the end of the day.", until),
    ]
    inputs = [
        build_section(prompt.explanation) if prompt.explanation else None,
        *build_date_range_inputs(guess.first, guess.last if guess.last > guess.first else None),
        *([build_select_input("part", "Hours", DAY_PART_LABELS, part)] if part else other_hours),
        person_input if prompt.colleagues else None,
        build_footnote("I never ask why."),
    ]
    return Form("Report an absence", ReportAbsence, "Report", inputs)


def _render_absence_recorded(result: AbsenceRecorded) -> Message:
    subject = "you are" if result.is_about_recipient else f"{result.absences[0].name} is"
    days = format_list(
        (format_days_and_hours(a.first, a.last, a.hours) for a in result.absences),
        max_items=12,
    )
    effects = [
        _format_outcome(effect) for effect in result.effects if effect.outcome != Outcome.LOST
    ]
    if vacated := [effect.assignment for effect in result.effects if effect.needs_coverage]:
        effects.insert(0, f"I am finding cover for {phrases.format_assignments(vacated)}.")
    elif not result.effects:
        effects.append("That touches no published duty, so no change is needed.")
    elif all(effect.outcome == Outcome.WORKED for effect in result.effects):
        effects.append("So no change is needed.")
    else:
        effects.append("The chiefs have been told.")
    if result.has_unplanned_days:
        effects.append("Days not yet published will be planned around it.")
    return build_message(
        build_section(
            " ".join(effects) if result.is_new else "",
            title=f"{'Recorded' if result.is_new else 'Already recorded'}: {subject} out {days}.",
        ),
        Button("Take it back", WithdrawAbsences(absences=tuple(result.absence_ids))),
        Button("I am out tomorrow too", ReportAbsence(first=result.suggested_day))
        if result.suggested_day
        else None,
    )


def _render_absence_reported(result: AbsenceReported) -> Message:
    effect = " ".join(map(_format_outcome, result.outcomes)) or "That touches no published duty."
    return build_message(f"{phrases.format_absence(result.absence)}. {effect}")


def _render_absences_ended(result: AbsencesEnded) -> Message:
    parts: list[MessagePart] = []
    for early_return in result.returns:
        parts.append(
            f"You are {early_return.status}."
            if early_return.is_about_recipient
            else f"{early_return.name} is {early_return.status}."
        )
        if early_return.missed_parts:
            missed = (
                f"{phrases.format_duty_on_day(*part.assignment[:2])}, "
                f"{phrases.format_part_hours(part)}"
                for part in early_return.missed_parts
            )
            correction = CorrectReturn(absences=tuple(early_return.absence_ids))
            parts += [
                build_list("This time does not count as worked", missed),
                Button("It was worked", correction),
            ]
        if early_return.restorable_assignments:
            duties = (
                phrases.format_duty_on_day(day, duty)
                for day, duty, _ in early_return.restorable_assignments
            )
            parts += [
                build_list("These duties were taken off, and can be had again", duties),
                Button(
                    "Take the duties back",
                    ResumeDuties(person=early_return.person_id),
                    "primary",
                ),
            ]
    return build_message(*parts)


def _format_outcome(effect: DutyOutcome) -> str:
    """Explain an effect of an absence on a duty that its days alone do not imply."""
    duty, time_text = phrases.format_duty_on_day(*effect.assignment[:2]), f"{effect.at:%H:%M}"
    return {
        Outcome.RUNS_INTO: f"{duty} is included, because it runs until {time_text} the next day.",
        Outcome.HANDED_OVER: f"{duty} is under way, and counts as worked until {time_text}.",
        Outcome.SHORTENED: f"{duty} is kept until {time_text}, and only the rest needs cover.",
        Outcome.NEARLY_OVER: f"{duty} ends at {time_text}, too soon to call anyone in.",
        Outcome.WORKED: f"{duty} ended at {time_text}, and stays as worked.",
        Outcome.MISSED: f"{duty} is over, and the time out no longer counts as worked.",
        Outcome.BEFORE_RELIEF: f"{duty} is uncovered until its hand-over at {time_text}.",
    }[effect.outcome]


def _render_ambiguous_absence(result: AmbiguousAbsenceRecorded) -> Message:
    alternative, days = result.alternative, _format_absence_days(result.alternative.absences)
    duties = phrases.format_assignments(alternative.duties) or "no published duty"
    correction = _build_correction(result.person_id, alternative.absences, result.added_absence_ids)
    return build_message(
        *_render_absence_recorded(result.recorded).blocks,
        build_section(f"That would touch {duties}.", title=f"Or did you mean {days}?"),
        Button(f"I meant {days}", correction, "primary"),
    )


def _render_report_unfinished(notice: ReportUnfinished) -> Message:
    subject, days = (
        "You" if notice.is_about_recipient else notice.guess.name,
        _format_absence_days([notice.guess]),
    )
    text = (
        f"A sick call was begun at {notice.typed_at:%H:%M}, but its form was not sent, so nothing "
        f"is recorded. My best guess is {days}."
    )
    return build_message(
        build_section(
            text if notice.is_about_recipient else f"{text} Please ask them.",
            title=f"{subject} may be out",
        ),
        Button(f"Record {days}", _build_correction(notice.person_id, [notice.guess]), "primary"),
        Button("Other days", OpenAbsenceForm()),
    )


def _format_absence_days(absences: Sequence[Absence]) -> str:
    return format_list(
        format_days_and_hours(absence.first, absence.last, absence.hours) for absence in absences
    )


def _build_correction(
    person: int, absences: Sequence[Absence], replaced_ids: Sequence[int] = ()
) -> CorrectAbsence:
    spans = tuple((absence.first, absence.last, absence.hours) for absence in absences)
    return CorrectAbsence(person=person, spans=spans, absences=tuple(replaced_ids))


RENDERERS: Renderers = {
    SickHelp: _render_sick_help,
    AbsencePrompt: _render_absence_form,
    AbsenceRecorded: _render_absence_recorded,
    AbsenceReported: _render_absence_reported,
    AbsencesEnded: _render_absences_ended,
    AmbiguousAbsenceRecorded: _render_ambiguous_absence,
    ReportUnfinished: _render_report_unfinished,
}
