"""Builds the model's problems from a department's configuration and its database rows."""

import hashlib
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import replace
from datetime import date, datetime, timedelta
from typing import Literal, cast

from radshift.daemon.core.activations import list_activations
from radshift.daemon.core.declined_moves import load_declined_moves
from radshift.daemon.core.layers import load_published_content
from radshift.daemon.core.preferences import with_preferences
from radshift.daemon.core.proposal_specs import (
    LayerSpec,
    PinSpec,
    ProposalSpec,
    RepairSpec,
    ReplanSpec,
)
from radshift.daemon.core.spans import list_period_starts
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.model.analysis.revenue_forecast import apply_revenue_forecast
from radshift.model.department import Department
from radshift.model.department.calendar import DAY
from radshift.model.department.scanners import Closure
from radshift.model.department.staff import Absence, StaffRequest
from radshift.model.mri.settings_adapter import with_closures
from radshift.model.problem import Problem, RepairScope, RepairTarget
from radshift.model.problem.external_work import ExternalShift, get_rest_end
from radshift.model.problem.work_timeline import build_intervals
from radshift.model.reporting.on_duty import LOOK_AHEAD, DutyStatus, list_duty_statuses
from radshift.model.rules.base import Rule
from radshift.model.rules.built_in.backup_call import build_backup_share_rules
from radshift.model.rules.gaps import build_repair_target, find_gaps, subtract_gaps
from radshift.model.schedule import Assignment, Schedule
from radshift.model.solution import MAX_LOOK_AHEAD
from radshift.storage.content import VersionContent
from radshift.storage.states import RequestState
from radshift.storage.tables import AbsenceRow, MoveRow, PeriodRow, RequestRow, VersionRow

DEPARTMENT_CACHE_SIZE = 11  # prime, so that periods of equal length take different cache slots
MAX_LOOKAHEAD_DAYS = 366  # how far any rule may look beyond a period
REVENUE_HISTORY = timedelta(days=2 * 366)
# a move this recent counts against moving that person again
RECENT_MOVE_WINDOW = timedelta(days=90)
REST_MARGIN = timedelta(days=7)  # within which a shift in another department can require rest
MAX_REPORT_DELAY = timedelta(days=14)  # between an absence and its report


def load_department(uow: UnitOfWork, first: date, last: date) -> Department:
    """Return the department with the preferences, requests and closures of `first` to `last`."""
    department = uow.config_history.get_department(first)
    department = with_preferences(department, uow.people.active, uow.records.duty_index)
    granted_requests = [
        to_staff_request(uow, row)
        for row in uow.records.list_requests(
            first, last + uow.overnight_margin, RequestState.GRANTED
        )
        if row.kind == "leave" or uow.people.by_id[row.person_id].active
        if not row.duty
        or uow.config.department.find_duties((uow.records.duty_index.names[row.duty],))
    ]
    if department.mri and (closure_rows := uow.records.list_closures(first, last)):
        closures = [
            Closure(scanner=r.scanner, days=((r.first, r.last),), start=r.from_time, end=r.to_time)
            for r in closure_rows
        ]
        department = with_closures(department, closures)
    # An unchanged department is reused, since it caches its versions and indexes.
    return uow.cache.get_or_compute(
        f"department {first.toordinal() % DEPARTMENT_CACHE_SIZE}",
        (department, granted_requests),
        lambda: replace(department, requests=(*department.requests, *granted_requests)),
    )


def to_staff_request(uow: UnitOfWork, row: RequestRow) -> StaffRequest:
    """Convert a stored request to the model's type."""
    kind = cast(Literal["leave", "pin", "want", "avoid"], row.kind)
    name = uow.people.names[row.person_id]
    return StaffRequest(
        name, row.first, row.last, kind, uow.records.duty_index.names[row.duty], hours=row.hours
    )


def to_absence(uow: UnitOfWork, row: AbsenceRow) -> Absence:
    name = uow.people.names[row.person_id]
    return Absence(name, row.first, row.last, row.hours, row.reported_at, row.returned_at)


def load_absences(uow: UnitOfWork, first: date, last: date) -> tuple[Absence, ...]:
    """Return the absences that may overlap a duty from `first` to `last`."""
    return tuple(
        to_absence(uow, row)
        for row in uow.records.list_absences(first, last + uow.overnight_margin)
    )


def load_external_shifts(uow: UnitOfWork, first: date, last: date) -> tuple[ExternalShift, ...]:
    """Return what the staff work in the daemon's other departments from `first` to `last`."""
    shifts = []
    for other, names in uow.shared_staff:
        for period in other.records.list_periods(first, last):
            schedule, days = (
                other.load_version(period.version_id).schedule,
                (period.start, period.end),
            )
            department = other.config_history.get_department(period.start)
            problem = Problem(department, *days, absences=load_absences(other, *days))
            assignments = (
                a
                for name in names
                for a in schedule.get_assignments(name)
                if first <= a.day <= last
            )
            shifts += [
                ExternalShift(
                    names[work.name],
                    work.day,
                    work.interval,
                    0 if work.is_standby else work.hours,
                    get_rest_end(department, work.assignment),
                )
                for work in build_intervals(problem, schedule, assignments)
                if work.duty in department.duties_by_name
            ]
    return tuple(sorted(shifts))


def _get_external_range(uow: UnitOfWork, start: date, end: date) -> tuple[date, date]:
    """Return the days on which work in other departments can affect `start` to `end`."""
    department = uow.config.department
    day_counts = (rule.reach(department) for rule in department.get_rules(Rule) if rule.caps_hours)
    margin = max(REST_MARGIN, max(day_counts, default=0) * DAY)
    return start - margin, end + margin


def load_period_problem(uow: UnitOfWork, period: PeriodRow) -> Problem:
    """Return the problem of the published `period` as it is now, without adjacent periods."""
    return load_isolated_problem(uow, period.start, period.end, period.version_id)


def load_period_problems(uow: UnitOfWork, first: date, last: date = date.max) -> list[Problem]:
    """Return one isolated problem per published period that overlaps `first` to `last`."""
    return [load_period_problem(uow, period) for period in uow.records.list_periods(first, last)]


def load_span_problem(uow: UnitOfWork, start: date, end: date) -> Problem:
    """Return the published periods from `start` to `end` as one problem, without neighbours."""
    return load_isolated_problem(uow, start, end, get_base_version_id(uow, start, end))


def list_upcoming_assignments(uow: UnitOfWork, name: str, last: date) -> list[Assignment]:
    """Return the published assignments of `name` that are not over, up to the day `last`."""
    upcoming = []
    for problem in load_period_problems(uow, uow.first_mutable_day, last):
        roster_line = problem.repair.baseline.roster_lines.get(name, {})
        assignments = (
            Assignment(day, duty, name)
            for day in roster_line
            if day <= last
            for duty in roster_line[day]
        )
        upcoming += [
            duty for duty in assignments if not problem.cutoff.is_frozen(duty.day, duty.duty)
        ]
    return sorted(upcoming)


def list_on_duty(uow: UnitOfWork, at: datetime) -> list[DutyStatus]:
    """Return who is on each duty at the instant `at`, by the current schedule."""
    day = at.astimezone(uow.zone).date()
    return list_duty_statuses(load_period_problems(uow, day - DAY, day + LOOK_AHEAD), at)


def load_problem(uow: UnitOfWork, start: date, end: date, base_id: int | None) -> Problem:
    """Return the problem from `start` to `end`, with the adjacent periods that rules read.

    If `base_id` is None it is a plan. Otherwise it is a change to the periods as published at that
    version.
    """
    problem = load_isolated_problem(uow, start, end, base_id)
    first, last = _get_lookaround_range(uow, start, end)
    adjacent_periods = _list_adjacent_periods(uow, start, end)
    contents = [uow.load_version(period.version_id) for period in adjacent_periods]
    earlier_missed = filter_still_missed(
        uow, (duty for content in contents for duty in content.missed), first, end
    )
    if base_id is None:  # an activated backup counts as having served the backup duty
        earlier_missed |= {
            Assignment(a.day, a.backup, a.name) for a in list_activations(uow, adjacent_periods)
        }
    department = load_department(uow, first, max(last, end + MAX_LOOK_AHEAD))
    return replace(
        problem,
        department=_apply_revenue_forecast(uow, department),
        neighbours=tuple(content.schedule for content in contents),
        external_shifts=load_external_shifts(uow, *_get_external_range(uow, start, end)),
        missed=problem.missed | earlier_missed,
        times_moved=count_imposed_moves(uow, uow.today - RECENT_MOVE_WINDOW),
    )


def load_layer_problem(
    uow: UnitOfWork, start: date, end: date, duties: Collection[str], base_id: int | None
) -> Problem:
    """Return the problem of planning `duties` where they are unplanned at version `base_id`."""
    problem = load_problem(uow, start, end, None)
    if base_id is None:
        return problem.as_layer(duties, None)
    published, missed = load_published_content(uow, start, end, base_id)
    outside = tuple(
        uow.load_version(period.version_id).schedule.slice_days(first, last)
        for period in uow.records.list_periods(start, end)
        for first, last in ((period.start, start - DAY), (end + DAY, period.end))
        if first <= last
    )
    problem = replace(
        problem,
        neighbours=(*problem.neighbours, *outside),
        missed=problem.missed | filter_still_missed(uow, missed, start, end),
    )
    return problem.as_layer(duties, published)


def load_spec_problem(uow: UnitOfWork, spec: ProposalSpec, base_id: int | None) -> Problem:
    """Return the problem of the days of `spec` at version `base_id`, before `apply_spec`."""
    if isinstance(spec, LayerSpec):
        duties = set(spec.duties or uow.department.duties_by_name).difference(spec.except_duties)
        return load_layer_problem(uow, spec.start, spec.end, duties, base_id)
    return load_problem(uow, spec.start, spec.end, base_id)


def count_imposed_moves(uow: UnitOfWork, since: date) -> Counter[str]:
    """Count, by name, the involuntary moves from the day `since` on."""
    moves = uow.records.find_overlapping(MoveRow, since, date.max, MoveRow.imposed.is_(True))
    return Counter(uow.people.names[move.person_id] for move in moves)


def load_change_problem(uow: UnitOfWork, start: date, end: date) -> Problem:
    """Return the full problem of changing the current schedule from `start` to `end`."""
    return load_problem(uow, start, end, get_base_version_id(uow, start, end))


def get_base_version_id(uow: UnitOfWork, start: date, end: date) -> int | None:
    """Return the id of the newest version from `start` to `end`, or None if none is published."""
    return max((period.version_id for period in uow.records.list_periods(start, end)), default=None)


def load_content_at_version(
    uow: UnitOfWork, start: date, end: date, version_id: int
) -> VersionContent:
    """Return what was published from `start` to `end` just after `version_id` was added."""
    version = uow.records.get(VersionRow, version_id)
    if version and (version.start, version.end) == (start, end):
        return uow.load_version(version_id)
    parts = [
        uow.load_version(row.id) for row in uow.records.list_versions_as_of(start, end, version_id)
    ]
    missed = frozenset(duty for part in parts for duty in part.missed)
    return VersionContent(Schedule.concatenate([part.schedule for part in parts]), missed)


def apply_spec(problem: Problem, spec: ProposalSpec) -> Problem:
    """Return `problem` with what `spec` adds: repair targets, relaxed rules or a pin."""
    if overridden := spec.forced_assignments:
        problem = replace(
            problem,
            declined_moves=tuple(r.remove_accepted(overridden) for r in problem.declined_moves),
        )
    match spec:
        case RepairSpec():
            repair = replace(
                problem,
                scope=spec.scope,
                repair_targets=spec.repair_targets | _find_vacant_targets(problem, spec),
                bend=frozenset(spec.relaxed_rules),
                hand_over=spec.hand_over,
            )
            return repair.with_declined_moves_reverted()
        case ReplanSpec():
            return replace(problem, scope=RepairScope.REQUIRED)
        case PinSpec(pin=(day, duty, name)):
            if (
                name in problem.department.people_by_name
                and duty in problem.department.duties_by_name
            ):
                return problem.with_requests(StaffRequest(name, day, day, "pin", duty))
    return problem


def _find_vacant_targets(problem: Problem, spec: RepairSpec) -> frozenset[RepairTarget]:
    """Return repair targets for the positions in `spec.vacated` that are still open.

    Every new version removes absent people from their duties. That must not turn those positions
    into pre-existing gaps, which a repair would ignore.
    """
    removed = [duty for duty in problem.missed if duty[:2] in spec.vacated]
    if not removed:
        return frozenset()
    gaps_before = find_gaps(
        replace(problem, absences=()), problem.repair.baseline.edited(add=removed)
    )
    return frozenset(
        map(
            build_repair_target,
            subtract_gaps(find_gaps(problem, problem.repair.baseline), gaps_before),
        )
    )


def _apply_revenue_forecast(uow: UnitOfWork, department: Department) -> Department:
    """Return `department` with revenue forecast from past earnings, if any were imported."""
    rows = uow.records.list_actuals(uow.today - REVENUE_HISTORY, date.max)
    actuals = [
        (day, uow.people.names[person_id], duty, amount) for day, person_id, duty, amount in rows
    ]
    return apply_revenue_forecast(department, actuals, **uow.settings.revenue.model_dump())


def hash_inputs(uow: UnitOfWork, start: date, end: date) -> str:
    """Return a hash of every input whose change could invalidate a schedule for these days."""
    inputs = (
        uow.row.digest,
        *filter(None, [uow.row.history_etag]),  # empty until the first revision
        [period.version_id for period in _list_adjacent_periods(uow, start, end)],
        [
            (row.id, row.last)
            for row in uow.records.list_absences(start, end + uow.overnight_margin)
        ],
        [(row.id, row.last) for row in uow.records.list_closures(start, end)],
        [
            row.id
            for row in uow.records.list_requests(
                start, end + uow.overnight_margin, RequestState.GRANTED
            )
        ],
        *load_declined_moves(uow, start, end),
        *load_external_shifts(uow, *_get_external_range(uow, start, end)),
    )
    return hashlib.sha256(repr(inputs).encode()).hexdigest()


def load_isolated_problem(uow: UnitOfWork, start: date, end: date, base_id: int | None) -> Problem:
    """Return the problem from `start` to `end` at version `base_id`, without adjacent periods.

    It is cheap to load, and sufficient to display a period but not to change it.
    """
    # A published period stays one, even if the department has changed its periods since.
    is_one_period = base_id is None or uow.get_published_period(start).end == end
    problem = Problem(
        load_department(uow, start, end),
        start,
        end,
        absences=load_absences(uow, start, end),
        period_starts=list_period_starts(uow, start, start if is_one_period else end),
        external_shifts=load_external_shifts(uow, start - REST_MARGIN, end + REST_MARGIN),
    )
    if base_id is None:
        return problem
    base = load_content_at_version(uow, start, end, base_id)
    has_returned = AbsenceRow.returned_at.is_not(None)
    ended_absences = uow.records.find_overlapping(AbsenceRow, start - DAY, end + DAY, has_returned)
    return replace(
        problem,
        published=base.schedule,
        scope=RepairScope.EVENT,
        missed=filter_still_missed(uow, base.missed, start, end),
        today=uow.today,
        now=uow.local_now.time(),
        declined_moves=load_declined_moves(uow, start, end),
        ended_absences=tuple(to_absence(uow, row) for row in ended_absences),
        departures=get_departures(uow),
    )


def get_departures(uow: UnitOfWork) -> dict[str, datetime]:
    """Return, by name, when each former member was removed from the staff table."""
    rows = (uow.people.by_id[person_id] for person_id in uow.people.ids.values())
    return {uow.people.names[row.id]: row.left_at for row in rows if row.left_at}


def filter_still_missed(
    uow: UnitOfWork, missed: Iterable[Assignment], first: date, last: date
) -> frozenset[Assignment]:
    """Return the `missed` assignments whose absences have not been withdrawn."""
    missed = list(missed)
    if not missed:
        return frozenset()
    absences = load_absences(uow, first, last)
    problem = Problem(uow.config_history.get_department(first), first, last, absences=absences)
    return frozenset(
        assignment
        for assignment in missed
        if problem.time_off.is_absent(assignment.name, assignment.day, assignment.duty)
    )


def _get_lookaround_range(uow: UnitOfWork, start: date, end: date) -> tuple[date, date]:
    """Return the first and last day that any rule reads when checking `start` to `end`."""
    department = uow.config.department
    rules = (*department.rules, *build_backup_share_rules(department))
    days_before = max((rule.get_history_day_count(department) for rule in rules), default=0) or 1
    days_after = max((rule.reach(department) for rule in department.rules), default=1)
    return start - timedelta(days_before), end + timedelta(min(days_after, MAX_LOOKAHEAD_DAYS))


def _list_adjacent_periods(uow: UnitOfWork, start: date, end: date) -> list[PeriodRow]:
    periods = uow.records.list_periods(*_get_lookaround_range(uow, start, end))
    return [period for period in periods if period.end < start or period.start > end]
