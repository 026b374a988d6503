"""The registry of rule kinds and built-in rules. To add a kind, list its class in `KINDS`."""

from radshift.model.department import Department
from radshift.model.problem import COVERAGE_RULE, LEAVE_AND_PINS_RULE, Problem
from radshift.model.rules.base import Rule
from radshift.model.rules.built_in.backup_call import BackupFirst, build_backup_share_rules
from radshift.model.rules.built_in.coverage import Coverage
from radshift.model.rules.built_in.coverage_minimums import build_duty_minimums
from radshift.model.rules.built_in.exclusions import Exclusions
from radshift.model.rules.built_in.leave_and_pins import LeaveAndPins
from radshift.model.rules.built_in.one_at_a_time import ONE_AT_A_TIME, OneAtATime
from radshift.model.rules.built_in.qualifications import QUALIFICATIONS, Qualifications
from radshift.model.rules.built_in.restrictions import RESTRICTIONS, Restrictions
from radshift.model.rules.built_in.shift_requests import ShiftRequests
from radshift.model.rules.built_in.stability import MinimalChanges
from radshift.model.rules.grid.rules import GRID_RULES
from radshift.model.rules.kinds.apart import Apart
from radshift.model.rules.kinds.beside_leave import BesideLeave
from radshift.model.rules.kinds.block import Block
from radshift.model.rules.kinds.conditional import Conditional
from radshift.model.rules.kinds.continuous_hours import ContinuousHours
from radshift.model.rules.kinds.cost import Cost
from radshift.model.rules.kinds.count import Count
from radshift.model.rules.kinds.demand import Demand
from radshift.model.rules.kinds.equalize import Equalize
from radshift.model.rules.kinds.fair_revenue import FairRevenue
from radshift.model.rules.kinds.free_time import FreeTime
from radshift.model.rules.kinds.holiday_rotation import HolidayRotation
from radshift.model.rules.kinds.hours import Hours
from radshift.model.rules.kinds.leave import Leave
from radshift.model.rules.kinds.link import Link
from radshift.model.rules.kinds.mix import Mix
from radshift.model.rules.kinds.never import Never
from radshift.model.rules.kinds.preference import Preference
from radshift.model.rules.kinds.repeat import Repeat
from radshift.model.rules.kinds.rest import Rest
from radshift.model.rules.kinds.rest_after import RestAfter
from radshift.model.rules.kinds.run import Run
from radshift.model.rules.kinds.same import Same
from radshift.model.rules.kinds.supervision import Supervision
from radshift.model.rules.kinds.template import Template
from radshift.model.rules.kinds.together import Together

# The most commonly used kinds come first: an error message takes its example from the first match.
KINDS: dict[str, type[Rule]] = {
    "count": Count,
    "run": Run,
    "rest": Rest,
    "rest_after": RestAfter,
    "hours": Hours,
    "free_time": FreeTime,
    "continuous_hours": ContinuousHours,
    "demand": Demand,
    "never": Never,
    "conditional": Conditional,
    "equalize": Equalize,
    "link": Link,
    "same": Same,
    "block": Block,
    "template": Template,
    "mix": Mix,
    "beside_leave": BesideLeave,
    "repeat": Repeat,
    "supervision": Supervision,
    "apart": Apart,
    "together": Together,
    "holiday_rotation": HolidayRotation,
    "leave": Leave,
    "cost": Cost,
    "preference": Preference,
    "fair_revenue": FairRevenue,
}

# These apply in every department. They read the duties, the tables and the problem.
BUILT_IN_RULES: tuple[Rule, ...] = (
    Coverage(name=COVERAGE_RULE),
    OneAtATime(name=ONE_AT_A_TIME),
    Qualifications(name=QUALIFICATIONS),
    LeaveAndPins(name=LEAVE_AND_PINS_RULE),
    Restrictions(name=RESTRICTIONS),
    ShiftRequests(name="Wishes"),
    MinimalChanges(name="Stability"),
    BackupFirst(name="Backup call"),
    Exclusions(name="Something different"),
)


def list_rules(department: Department) -> tuple[Rule, ...]:
    """Return every rule that applies in `department`: built-in rules, then configured ones."""
    grid = GRID_RULES if department.mri else ()
    implied = *build_duty_minimums(department), *build_backup_share_rules(department)
    return (*BUILT_IN_RULES, *implied, *grid, *department.get_rules(Rule))


def list_hard_rules(problem: Problem) -> list[Rule]:
    """Return the configured rules that are hard in `problem` and can make it infeasible."""
    return [rule for rule in problem.department.get_rules(Rule) if rule.is_hard(problem)]
