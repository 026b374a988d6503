"""The questions that solvers, reports and the daemon ask a rule instead of testing its class.

Each default is correct for an ordinary constraint, so a new kind overrides only what applies to it.
A kind may override a flag with a property if the answer depends on its settings.
"""

from datetime import date
from typing import ClassVar, Self

from radshift.model.department import Department
from radshift.model.department.calendar import Calendar
from radshift.model.department.duty import Duty
from radshift.model.department.staff import Person
from radshift.model.problem import Problem
from radshift.model.rules.checks import CheckedRule
from radshift.model.rules.support.context import RuleContext
from radshift.model.rules.support.ledger import Balance
from radshift.model.rules.support.roster import Roster
from radshift.model.rules.support.selection import RuleWarning
from radshift.model.rules.support.usage import LimitUsage, WorkedShift
from radshift.model.schedule import Assignment


class RuleCapabilities(CheckedRule):
    """The optional traits and hooks of a rule kind."""

    # False for a rule that constrains staff requests instead of assignments.
    applies_to_schedule: ClassVar[bool] = True
    # It forbids single assignments, so adding an assignment never fixes a violation.
    only_forbids_assignments: ClassVar[bool] = False
    # It bounds the number of people on some duties, on each day independently.
    limits_headcount: ClassVar[bool] = False
    # It also constrains days on which none of its duties is assigned.
    constrains_days_off: ClassVar[bool] = False
    # Its "weekend" includes the duties that the calendar counts as weekend on the day before.
    supports_weekend_eve: ClassVar[bool] = False
    # It distinguishes duties only by their selectors, so a plan may merge identical duties.
    is_duty_symmetric: ClassVar[bool] = False
    # It gives consecutive selected days to one person, and can bind a substitute to further days.
    links_consecutive_days: ClassVar[bool] = False
    # An absence exempts people from it on or around the days of the absence.
    is_suspended_by_absence: ClassVar[bool] = False
    # It has costs on `Level.CHANGES`, so it affects which repair is the smallest.
    adds_to_change_count: ClassVar[bool] = False
    # Its cost within a period changes when the period is extended.
    depends_on_period_length: ClassVar[bool] = False
    # It compares people's totals with each other, so one imbalance causes many violations.
    compares_people: ClassVar[bool] = False
    # It gives each person a share of its duties, which replaces the default backup distribution.
    distributes_duties: ClassVar[bool] = False
    # Its `cost` is the sum of `get_preference_cost` over the assignments that it selects.
    ranks_duties: ClassVar[bool] = False
    # Its cost depends on the department's revenue table.
    uses_revenue: ClassVar[bool] = False
    # It limits work or rest by the duties' start and end times.
    is_clock_based: ClassVar[bool] = False
    # It caps total hours, so its people and duties are those of the duty hours report.
    caps_hours: ClassVar[bool] = False
    # Adding an assignment can fix a violation, so it does not apply where its duties are unplanned.
    requires_assignments: ClassVar[bool] = False

    def split_lower_bound(self) -> tuple[Self | None, Self | None]:
        """Return the part that added assignments cannot satisfy, and the part that they can."""
        return (None, self) if self.requires_assignments else (self, None)

    def select_required_duties(self, department: Department) -> frozenset[str]:
        """Return the duties whose assignment can satisfy the second part of `split_lower_bound`."""
        return self.select_duties(department)

    def find_tied_days(self, context: RuleContext, assignment: Assignment) -> list[date]:
        """Return the days that must have the same assignee as `assignment`, if there are any."""
        return []

    def should_hand_over(self, problem: Problem) -> bool:
        """Return whether a substitute keeps the remaining tied days after an absence."""
        return False

    def get_preference_cost(self, person: Person, duty: Duty) -> float:
        """Return the cost of one day of `duty` according to the preferences of `person`."""
        return 0

    def group_people_by_role(self, department: Department) -> dict[str, list[Person]]:
        """Return the people involved in the rule, by the label that `radshift rules` prints."""
        return {"People": self.select_people(department)}

    def measure_shares(self, roster: Roster, with_history: bool) -> dict[str, Balance]:
        """Return by name the work and the fair share in the period, if the rule shares out work.

        `with_history` adds the balances that the rule carries over from earlier periods.
        """
        return {}

    def find_grid_conflict(self, calendar: Calendar) -> RuleWarning | None:
        """Return why an MRI department with `calendar` cannot use the rule, or None if it can."""
        return None

    @property
    def usage_label(self) -> str | None:
        """What `measure_usage` measures, or None if the duty hours report omits the rule."""
        return None

    def measure_usage(
        self, context: RuleContext, person: Person, work: list[WorkedShift]
    ) -> LimitUsage | None:
        """Return the worst value of `person` in `work`, or None if there is nothing to measure."""
        return None
