"""Commands and results for requesting, deciding and withdrawing leave."""

from collections.abc import Sequence
from datetime import date, time
from typing import Literal, NamedTuple

from radshift.model.department.formatting import format_days_and_hours
from radshift.model.messages.base import Command, Day, Prompt, Query, Result
from radshift.model.schedule import Assignment


class OpenLeaveForm(Query, sent_as="AskLeave"):
    """Opens the form for `RequestLeave`."""


class RequestLeave(Command, sent_as="RequestLeave"):
    """Asks the chiefs for leave, for whole days or for the same half of each."""

    first: Day
    last: Day | None = None
    half: Literal["morning", "afternoon"] | None = None


class LeaveDecision(Command):
    """A command on a request for leave. A deputy may give one once the request is escalated."""

    roles = ("chief", "deputy")
    request: int


class DecideLeave(LeaveDecision, sent_as="DecideLeave"):
    """Grants or declines a request for leave."""

    grant: bool
    corrects_past: bool = False  # confirms that duties already worked will no longer count
    # The checksum of the warnings that the approver saw. None stands for the stored ones.
    warnings_checksum: str | None = None


class WaitlistLeave(LeaveDecision, sent_as="WaitlistLeave"):
    """Puts a request that does not fit on the waiting list."""


class ShowLeave(LeaveDecision, sent_as="ShowLeave"):
    """Shows a request for leave again, with what granting it would do."""


class OpenEndLeaveForm(Query, sent_as="OpenEndLeaveForm"):
    """Opens the form for `EndLeave`, with `request` selected if it is given."""

    request: int | None = None


class EndLeave(Command, sent_as="EndLeave"):
    """Shortens granted leave to end on `last` or, without it, revokes the days not yet taken."""

    request: int
    last: Day | None = None


class WithdrawRequest(Command, sent_as="WithdrawRequest"):
    """Withdraws leave, a shift request or a pin."""

    request: int


class StaffRequestView(NamedTuple):
    """A stored leave request, shift request or pin, for display."""

    id: int
    name: str  # of the person whom it concerns
    kind: str  # "leave", "pin", "want" or "avoid"
    duty: str  # or a tag; empty means any work
    first: date
    last: date
    is_granted: bool
    hours: tuple[time, time] | None = None  # on each of those days; None is the whole day
    is_waitlisted: bool = False

    @property
    def text(self) -> str:
        """The words that follow "Ana has", such as "a wish for Call, Tue Jan 12"."""
        descriptions = {
            "leave": "leave",
            "pin": f"a pin to {self.duty}",
            "want": f"a wish for {self.duty or 'work'}",
            "avoid": f"a wish to avoid {self.duty or 'work'}",
        }
        return (
            f"{descriptions[self.kind]}, {format_days_and_hours(self.first, self.last, self.hours)}"
        )


class LeavePrompt(Prompt):
    """Asks for the days of a leave."""


class RequestRecorded(Result, stored_as="RequestRecorded"):
    """Confirms a leave request or a shift request to its author."""

    request: StaffRequestView
    allowance_notes: Sequence[str] = ()  # sentences on the caps and allowances that it comes under


class LeaveToDecide(Result, stored_as="LeaveToDecide"):
    """Puts a request for leave to those who may grant it."""

    request: StaffRequestView
    effects: Sequence[str]  # sentences on its limits, and on what granting it would do to cover
    past_correction: str | None = None  # what granting it would do to work already done
    warnings_checksum: str = ""  # empty if it exceeds no limit and leaves nothing uncovered


class LeaveHasRoom(Result, stored_as="LeaveHasRoom"):
    """Tells its author that a request on the waiting list now fits."""

    request: StaffRequestView


class LeaveGranted(Result, stored_as="LeaveGranted"):
    """Replaces a `LeaveToDecide` once it is granted."""

    request: StaffRequestView
    text: str


class EndLeavePrompt(Prompt):
    """Asks which granted leave to revoke or shorten."""

    choices: Sequence[StaffRequestView]
    selected_id: int | None


class LeaveEnded(Result, stored_as="LeaveEnded"):
    """Confirms that granted leave was withdrawn, whole or from some day on."""

    withdrawn: StaffRequestView
    remaining: StaffRequestView | None  # the earlier days, which stay leave
    person_id: int
    restorable_assignments: Sequence[
        Assignment
    ]  # removed because of the withdrawn days, and workable now
    chief_name: str  # empty if the person withdrew it themselves

    @property
    def text(self) -> str:
        text = f"Withdrawn: {self.withdrawn.text}."
        if self.chief_name:
            text = f"{self.chief_name} has revoked {self.withdrawn.name}'s {self.withdrawn.text}."
        return f"{text} What stays is {self.remaining.text}." if self.remaining else text


class LeaveReminder(Result, stored_as="LeaveReminder"):
    """Reminds a chief or a deputy of leave that is near and still undecided."""

    requests: Sequence[StaffRequestView]
