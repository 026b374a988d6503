"""Commands and results for planning a period and editing a schedule."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime
from typing import Literal

from pydantic import Field

from radshift.model.messages.base import (
    ChiefCommand,
    ChiefQuery,
    CoverageCommand,
    Day,
    Prompt,
    Result,
)
from radshift.model.schedule import Assignment
from radshift.model.solution import Progress


class OpenPlanForm(ChiefQuery, sent_as="AskPlan"):
    """Opens the form for `RequestPlan`."""

    is_delegable = True


class RequestPlan(CoverageCommand, sent_as="Plan"):
    """Asks for one or more plans of a period, or for a replan if it is published."""

    day: Day | None = None  # any day of the period; None is the first one not yet published
    count: int = Field(default=1, ge=1, le=4)
    layer: str | None = None  # the hash of a layer's name: plans its next period, not `day`


class AcceptBestPlan(CoverageCommand, sent_as="UseThisOne"):
    """Stops the plan that starts on this day, and proposes its best schedule so far."""

    start: Day


class OpenEditForm(ChiefQuery, sent_as="AskEdit"):
    """Opens the form for `EditSchedule`."""

    is_delegable = True


class EditSchedule(CoverageCommand, sent_as="Edit"):
    """Proposes to assign, unassign or pin one duty."""

    action: Literal["assign", "unassign", "pin"]
    person: int
    day: Day
    duty: str
    instead_of: int | None = None


class UndoLastChange(ChiefCommand, sent_as="Undo"):
    """Proposes to take back the latest approved change."""


class PlanPrompt(Prompt):
    """Asks which period to plan. Each is given by its first and last day."""

    unplanned: Sequence[tuple[date, date]]
    published: Sequence[tuple[date, date]]
    layers: Mapping[str, tuple[date, date]]  # by name, the next period to plan


class PlanProgress(Result, stored_as="PlanProgress"):
    """The best schedule so far of a plan that is still being solved."""

    start: date
    end: date
    best: Progress | None
    show_cost: bool  # not where the objective is revenue, which messages never hold


class PlanningAnnouncement(Result, stored_as="PlanningAnnouncement"):
    """Tells the staff when a period will be planned, so that their requests come in time."""

    start: date
    end: date
    due_at: datetime  # in the department's time zone
    layer: str = ""


class LeaveBeforePlanning(Result, stored_as="LeaveBeforePlanning"):
    """Counts the undecided leave requests in a period that is about to be planned."""

    start: date
    end: date
    request_count: int


class EditPrompt(Prompt):
    """Asks a chief whom to assign, unassign or pin, and where."""

    people: Mapping[int, str]  # names by id
    duties: Sequence[str]
    today: date


class PinRecorded(Result, stored_as="PinRecorded"):
    """A pin on a day that is still to be planned, with the id by which to withdraw it."""

    request_id: int
    pin: Assignment
