"""The problem that the solver and the checker are given."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from datetime import date, datetime, time
from functools import cached_property
from itertools import product

from radshift.model.department import Department
from radshift.model.department.calendar import DAY, list_days
from radshift.model.department.scanners import MriSettings
from radshift.model.department.staff import Absence, StaffRequest
from radshift.model.problem.availability import Availability
from radshift.model.problem.coverage import Coverage
from radshift.model.problem.credit import Credit
from radshift.model.problem.cutoff import Cutoff
from radshift.model.problem.external_work import ExternalShift
from radshift.model.problem.horizon import Horizon
from radshift.model.problem.repair import RepairContext
from radshift.model.problem.repair_inputs import (
    LEAVE_AND_PINS_RULE,
    DeclinedMove,
    Exclusion,
    RepairScope,
    RepairTarget,
)
from radshift.model.problem.requests import Requests
from radshift.model.problem.time_off import TimeOff
from radshift.model.schedule import Assignment, DutyDays, Schedule


@dataclass(frozen=True)
class Problem:
    """A department and a period, from `start` to `end`, to be solved or checked.

    With `published` it is a repair of that schedule, and with `previous_plan` a replan of the
    remaining days. Otherwise it is a plan. What follows from the fields is in components such as
    `horizon` and `availability`, which are built on first use and cache their results. They do not
    refer back to the problem, so that it is freed without the cycle collector.
    """

    department: Department
    start: date
    end: date
    # Published schedules before and after the period. Other days outside it are unknown.
    neighbours: tuple[Schedule, ...] = ()
    absences: tuple[Absence, ...] = ()
    # Duties lost to absences that earlier repairs have taken off, in this period or before it.
    missed: frozenset[Assignment] = frozenset()
    published: Schedule | None = None
    today: date | None = None  # the first day that may change
    now: time | None = None  # today's time: what has ended is fixed, and last night's may be live
    bend: frozenset[str] = frozenset()  # the names of the hard rules that a chief has relaxed
    exclusions: tuple[Exclusion, ...] = ()
    times_moved: Mapping[str, int] = field(default_factory=dict)  # recent moves, by name
    # None means EVENT if there are absences or `repair_targets`, and otherwise REQUIRED.
    scope: RepairScope | None = None
    repair_targets: frozenset[RepairTarget] = frozenset()  # violations from other events
    hand_over: bool = False  # every `link` gives the rest of a block to the substitute
    previous_plan: Schedule | None = None  # in a replan: only its past is kept
    # First days of the later periods it spans, and of the first if that began before `start`.
    period_starts: tuple[date, ...] = ()
    declined_moves: tuple[DeclinedMove, ...] = ()  # unlike absences, they earn no credit in quotas
    look_ahead: bool = False  # a plan weighs the days after `end`, where rules reach them
    # A repair's score may count soft rules from the baseline, and skip whoever does not move.
    relative_costs: bool = False
    # Absences that a return to work has ended. They cost only the time that had elapsed.
    ended_absences: tuple[Absence, ...] = ()
    # By name, when someone was removed from the staff table.
    departures: Mapping[str, datetime] = field(default_factory=dict)
    # Each (day, duty) that is left to a later layer. A repair takes them from `published`.
    unplanned: DutyDays = frozenset()
    # In a plan: what other layers have published within the period. It stays as it is.
    earlier_layers: Schedule | None = None
    external_shifts: tuple[ExternalShift, ...] = ()  # in and around the period

    def __post_init__(self) -> None:
        if self.published is not None:
            object.__setattr__(self, "unplanned", self.published.unplanned)
            object.__setattr__(self, "earlier_layers", None)
        # Code that reads a duty or person without a day gets those of the first day to decide.
        day = min(max(self.today or self.start, self.start), self.end)
        object.__setattr__(self, "department", self.department.get_version(day))

    def __getstate__(self) -> dict[str, object]:
        """Pickle only the fields: the rest is quicker to derive again than to send."""
        return {attribute.name: getattr(self, attribute.name) for attribute in fields(self)}

    @cached_property
    def horizon(self) -> Horizon:
        """The periods, the days around them, and day selectors."""
        return Horizon(self.department, self.start, self.end, self.neighbours, self.period_starts)

    @cached_property
    def cutoff(self) -> Cutoff:
        """Which duties have started or can no longer change."""
        schedule, is_replan = self.published or self.previous_plan, self.previous_plan is not None
        return Cutoff(self.department, self.start, self.today, self.now, schedule, is_replan)

    @cached_property
    def coverage(self) -> Coverage:
        """How many people each duty requires on each day."""
        return Coverage(
            self.department,
            self.horizon,
            self.published,
            self.missed,
            self.unplanned,
            self.earlier_layers,
        )

    @cached_property
    def time_off(self) -> TimeOff:
        """Leave, absences and declined moves."""
        return TimeOff(
            self.department,
            self.start,
            self.end,
            self.absences,
            self.ended_absences,
            self.declined_moves,
            self.departures,
            self.external_shifts,
        )

    @cached_property
    def availability(self) -> Availability:
        """Who can work which duty."""
        return Availability(
            self.department,
            self.cutoff,
            self.coverage,
            self.time_off,
            self.published,
            self.neighbours,
        )

    @cached_property
    def requests(self) -> Requests:
        """Pins, shift requests and ideal days."""
        is_limited = self.is_repair and self.repair_scope == RepairScope.EVENT
        targets = self.repair_targets if is_limited else None
        return Requests(
            self.department,
            self.horizon,
            self.cutoff,
            self.coverage,
            self.time_off,
            self.availability,
            self.published,
            targets,
        )

    @cached_property
    def credit(self) -> Credit:
        """The missed duties that count as worked."""
        repair = self.repair if self.is_repair else None
        return Credit(
            self.missed | self.requests.unworkable_fixed_assignments,
            self.horizon,
            self.time_off,
            self.availability,
            self.requests,
            repair,
        )

    @cached_property
    def repair(self) -> RepairContext:
        """The published schedule and its baseline. Raise ValueError unless `is_repair`."""
        if self.published is None:
            raise ValueError(
                f"the problem from {self.start} to {self.end} is not a repair: published is None"
            )
        return RepairContext(
            self.published,
            self.repair_targets,
            self.cutoff,
            self.coverage,
            self.time_off,
            self.availability,
            self.requests,
        )

    @cached_property
    def is_repair(self) -> bool:
        """Whether the problem has a `published` schedule, and so a `repair` context."""
        return self.published is not None

    @property
    def repair_scope(self) -> RepairScope:
        """The `scope`, or its default where none is given."""
        return self.scope or (
            RepairScope.EVENT if self.absences or self.repair_targets else RepairScope.REQUIRED
        )

    @cached_property
    def days(self) -> list[date]:
        """Every day from `start` to `end`."""
        return self.horizon.period_days

    @cached_property
    def vacated(self) -> frozenset[Assignment]:
        """The published assignments that the absences remove. Empty in a plan."""
        return self.repair.vacated if self.is_repair else frozenset()

    @cached_property
    def stale(self) -> frozenset[Assignment]:
        """The published assignments that were unworkable before the event. Empty in a plan."""
        return self.repair.stale if self.is_repair else frozenset()

    @cached_property
    def preexisting_gaps(self) -> Mapping[tuple[str, date], int]:
        """By (duty, day), the positions that were open before the event. Empty in a plan."""
        return self.repair.preexisting_gaps if self.is_repair else {}

    def as_repair(
        self, schedule: Schedule, today: date, scope: RepairScope | None = None
    ) -> "Problem":
        """Return the problem of repairing `schedule` without changing a day before `today`."""
        return replace(self, published=schedule, previous_plan=None, today=today, scope=scope)

    def as_replan(self, schedule: Schedule, today: date, now: time | None = None) -> "Problem":
        """Return the problem of planning the remaining days of `schedule` from scratch.

        Duties that absences took from `schedule` stay credited.
        """
        current = replace(self, published=schedule, today=today, now=now)
        replan = replace(current, published=None, missed=current.credit.assignments, times_moved={})
        if today < self.start:
            return replace(replan, previous_plan=None, today=None, now=None)
        last_night = [duty for duty in current.vacated if duty.day < today]
        return replace(
            replan, previous_plan=schedule.edited(remove=last_night) if last_night else schedule
        )

    def as_layer(self, duties: Collection[str], earlier_layers: Schedule | None) -> "Problem":
        """Return the problem of planning only `duties`, where `earlier_layers` lacks them.

        `earlier_layers` must have the same days as the problem.
        """
        keys: Iterable[tuple[date, str]] = (
            earlier_layers.unplanned
            if earlier_layers
            else product(self.days, self.department.duties_by_name)
        )
        later_duties = self.department.duties_by_name.keys() - duties
        unplanned = frozenset(key for key in keys if key[1] in later_duties)
        return replace(self, unplanned=unplanned, earlier_layers=earlier_layers)

    def with_published(self, schedule: Schedule) -> "Problem":
        """Return a copy in which `schedule` is published and nothing is left to repair."""
        return replace(
            self,
            published=schedule,
            missed=self.credit.assignments,
            exclusions=(),
            scope=RepairScope.EVENT,
            repair_targets=frozenset(),
            previous_plan=None,
        )

    def with_declined_moves_reverted(self) -> "Problem":
        """Return a copy that pins each person who declined a published duty to `move.before`."""
        department, assignments = self.department, self.repair.published.assignments
        pins = [
            StaffRequest(move.name, move.day, move.day, "pin", duty)
            for move in self.declined_moves
            if move.name in department.people_by_name
            and not assignments.isdisjoint(move.assignments)
            for duty in move.before
            if duty in department.duties_by_name
            if self.availability.can_work(department.people_by_name[move.name], move.day, duty)
        ]
        return self.with_requests(*pins) if pins else self

    def with_requests(self, *requests: StaffRequest) -> "Problem":
        """Return a copy with `requests` added. Their leave and pins become repair targets."""
        department = replace(self.department, requests=(*self.department.requests, *requests))
        if not self.is_repair:
            return replace(self, department=department)
        targets = self.repair_targets.union(
            RepairTarget(LEAVE_AND_PINS_RULE, request.name, day)
            for request in requests
            if request.kind in ("leave", "pin")
            for day in list_days(
                max(self._get_first_affected_day(request), self.start), min(request.last, self.end)
            )
        )
        return replace(self, department=department, repair_targets=targets)

    def _get_first_affected_day(self, request: StaffRequest) -> date:
        """Return `request.first`, or the day before if a published night runs into that leave."""
        previous_day = request.first - DAY
        duties = self.repair.published.duties_of(request.name, previous_day)
        has_night = any(self.department.is_overnight(previous_day, duty) for duty in duties)
        return previous_day if has_night and request.kind == "leave" else request.first


def get_mri_settings(problem: Problem) -> MriSettings:
    """Return the MRI settings of `problem`, which must have them."""
    if problem.department.mri is None:
        raise ValueError(f"department {problem.department.name!r} has no [mri] section")
    return problem.department.mri
