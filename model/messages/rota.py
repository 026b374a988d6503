"""Commands and results for queries on the published schedule, and for help."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime
from typing import NamedTuple

from pydantic import Field

from radshift.model.messages.base import Account, Query, Result
from radshift.model.reporting.on_duty import DutyStatus
from radshift.model.reporting.partial_shifts import PartialShift
from radshift.model.schedule import Assignment
from radshift.model.score import Gap


class ShowHelp(Query, sent_as="Help"):
    """Lists what can be typed."""


class ShowPerson(Query, sent_as="ShowPerson"):
    """Shows the coming duties of the caller or of a colleague."""

    runs_in_all_departments = True
    about: Account | None = None


class ShowDay(Query, sent_as="ShowDay"):
    """Shows who works what on a day that is given in words."""

    runs_in_all_departments = True
    when: str = Field(default="", repr=False)


class ShowNow(Query, sent_as="ShowNow"):
    """Shows who is on now and who is next, on all duties or on those that the words name."""

    runs_in_all_departments = True
    duty: str = Field(default="", repr=False)


class ShowWeek(Query, sent_as="ShowWeek"):
    """Shows the schedule of the week."""

    runs_in_all_departments = True


class AssignmentView(NamedTuple):
    """A published assignment, with any absence or leave that has conflicted with it since."""

    assignment: Assignment
    reported_out: bool  # for a duty that is already over
    on_leave: bool  # granted after publication, which takes nobody off until a repair is approved
    parts: Sequence[PartialShift] = ()  # where they have less than the whole duty


class PersonDay(NamedTuple):
    """One person's published day, without the duties that an absence takes away."""

    entries: Sequence[AssignmentView]
    is_out: bool  # for all or part of the day
    on_leave: bool
    is_partial: bool = False  # some duties of the day are not planned yet


class PersonWeek(Result):
    """One person's days ahead."""

    name: str
    is_about_recipient: bool
    days: Mapping[date, PersonDay | None]  # None if the day is not published
    url: str  # of the schedule's page


class DutyStaffing(NamedTuple):
    """The assignees of one duty on one day, and its gaps."""

    duty: str
    entries: Sequence[AssignmentView]
    gaps: Sequence[Gap]


class DepartmentDay(NamedTuple):
    """Who is out on a published day, and the duties that are worked or uncovered."""

    absent_names: Sequence[str]
    staffings: Sequence[DutyStaffing]
    unplanned_duties: Sequence[str] = ()


class DepartmentDays(Result, stored_as="DepartmentDays"):
    """The whole department's duties on one or more days."""

    days: Mapping[date, DepartmentDay | None]  # None if the day is not published
    url: str  # of the schedule's page


class Usage(Result, stored_as="Usage"):
    """Lists the commands that a person may use."""

    is_chief: bool
    is_unknown_command: bool = False  # it answers text that could not be read


class OnNow(Result):
    """Who is on each duty at this moment, and who is next."""

    at: datetime  # in the department's zone
    duties: Sequence[DutyStatus]
    url: str  # of the schedule's page
