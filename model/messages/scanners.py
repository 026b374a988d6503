"""Commands and results for scanner closures."""

from collections.abc import Sequence
from datetime import date, time

from radshift.model.department.formatting import format_days_and_hours
from radshift.model.messages.base import ChiefCommand, ChiefQuery, Day, Prompt, Result


class OpenClosureForm(ChiefQuery, sent_as="AskClosure"):
    """Opens the form for `ReportClosure`."""


class ReportClosure(ChiefCommand, sent_as="ReportClosure"):
    """Reports that a scanner is down."""

    scanner: str
    first: Day
    last: Day | None = None
    since: time | None = None
    until: time | None = None


class WithdrawClosure(ChiefCommand, sent_as="Reopen"):
    """Withdraws a scanner's closure."""

    closure: int


class ClosurePrompt(Prompt):
    """Asks which scanner is down, and when."""

    today: date
    scanners: Sequence[str]


class RecordedClosure(Result, stored_as="RecordedClosure"):
    """A stored report that a scanner is down, which can be taken back."""

    id: int
    scanner: str
    first: date
    last: date
    hours: tuple[time, time] | None

    @property
    def text(self) -> str:
        span = format_days_and_hours(self.first, self.last, self.hours)
        return f"Scanner {self.scanner} is down {span}"
