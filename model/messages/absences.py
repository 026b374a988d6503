"""Commands and results for reporting an absence and withdrawing one."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime, time
from typing import NamedTuple

from pydantic import Field

from radshift.model.analysis.absence_impact import DutyOutcome
from radshift.model.department.formatting import format_days_and_hours, format_list
from radshift.model.department.staff import Absence
from radshift.model.messages.base import Account, Command, Day, DayPart, Prompt, Query, Result
from radshift.model.reporting.partial_shifts import PartialShift
from radshift.model.schedule import Assignment


class ReportAbsenceText(Command, sent_as="Sick"):
    """Reports an absence in words, such as "until Friday", for oneself or for a colleague."""

    runs_in_all_departments = True
    text: str = Field(repr=False)  # as typed, so never stored or logged
    about: Account | None = None
    zone: str | None = None  # the sender's time zone


class OpenAbsenceForm(Query, sent_as="AskAbsence"):
    """Opens the form for `ReportAbsence`."""


class ReportAbsence(Command, sent_as="ReportAbsence"):
    """Reports an absence by its days, for oneself or for a colleague."""

    runs_in_all_departments = True
    first: Day
    last: Day | None = None
    part: DayPart = "all"
    person: int | None = None
    since: time | None = None  # `since` and `until` override `part`
    until: time | None = None


class CorrectAbsence(Command, sent_as="CorrectAbsence"):
    """Reports the intended `spans`, and withdraws the `absences` that a text was misread as."""

    person: int
    spans: tuple[tuple[Day, Day, tuple[time, time] | None], ...] = Field(min_length=1)
    absences: tuple[int, ...] = ()


class WithdrawAbsences(Command, sent_as="TakeBack"):
    """Withdraws absences that were reported by mistake."""

    absences: tuple[int, ...]


class CorrectReturn(Command, sent_as="CorrectReturn"):
    """States that the time before a return was worked, because the absences were a mistake."""

    absences: tuple[int, ...]


class EndAbsenceEarly(Command, sent_as="ComeBack"):
    """Ends someone's absence early."""

    person: int


class ResumeDuties(Command, sent_as="Resume"):
    """Proposes that someone who is back early takes up their duties again."""

    person: int
    request: int | None = None  # the withdrawn leave that cost the duties; None: an absence did


class SickHelp(Result, stored_as="SickHelp"):
    """Explains what can be typed after /sick."""


class AbsencePrompt(Prompt):
    """Asks for the days and hours of an absence."""

    today: date
    colleagues: Mapping[int, str]  # names by id of those whom the user may report for
    person_id: int | None  # the colleague who was named already
    explanation: str  # why typed text was not enough, or empty
    guess: Absence | None = None  # what the text probably meant


class AbsenceRecorded(Result, stored_as="AbsenceRecorded"):
    """Confirms a sick call, and says what it does to the published schedule."""

    absences: Sequence[Absence]  # all of one person
    absence_ids: Sequence[int]
    effects: Sequence[DutyOutcome]  # on the published duties that they overlap
    is_about_recipient: bool
    is_new: bool
    has_unplanned_days: bool  # some of the days have no schedule yet
    suggested_day: date | None  # the next day, if the call came after today's work


class AbsenceReported(Result, stored_as="AbsenceReported"):
    """Tells the chiefs of an absence that no repair proposal will tell them enough about."""

    absence: Absence
    outcomes: Sequence[DutyOutcome]  # those that no repair answers; none if it touches no duty


class ReturnToWork(NamedTuple):
    """The absences of one person that have been taken back."""

    person_id: int
    name: str
    is_about_recipient: bool
    withdrawn: Sequence[Absence]
    remaining_absences: Sequence[Absence]  # other reports that overlap the withdrawn ones
    restorable_assignments: Sequence[
        Assignment
    ] = ()  # duties that were taken off and can be given back
    missed_parts: Sequence[PartialShift] = ()  # the time until now, which stays unworked
    absence_ids: Sequence[int] = ()  # of `withdrawn`

    @property
    def status(self) -> str:
        """The words that follow "Ana is", such as "no longer out Tue Jan 12"."""
        absences = self.remaining_absences or self.withdrawn
        days = format_list(
            dict.fromkeys(format_days_and_hours(a.first, a.last, a.hours) for a in absences)
        )
        if self.remaining_absences:
            return f"still out {days}, though another report has been taken back"
        return f"no longer out {days}"


class AbsencesEnded(Result, stored_as="AbsencesEnded"):
    """Confirms that absences were taken back, and offers the duties that they had cost."""

    returns: Sequence[ReturnToWork]


class AlternativeInterpretation(NamedTuple):
    """The days that a text may also mean, and the published duties that they would take."""

    absences: Sequence[Absence]
    duties: Sequence[Assignment]


class AmbiguousAbsenceRecorded(Result, stored_as="AmbiguousAbsenceRecorded"):
    """Confirms a sick call typed after midnight or in another zone, and offers the other day."""

    person_id: int
    recorded: AbsenceRecorded
    added_absence_ids: Sequence[int]  # the absences that the other reading would replace
    alternative: AlternativeInterpretation


class ReportUnfinished(Result, stored_as="ReportUnfinished"):
    """Says that someone typed /sick and never sent the form, so nothing is recorded."""

    person_id: int
    guess: Absence
    typed_at: datetime  # in the department's zone
    is_about_recipient: bool
