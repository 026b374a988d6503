"""Computes the impact of a leave request on coverage, and stores it until the inputs change."""

from datetime import date
from typing import Any, NamedTuple

from radshift.daemon.core.job_attempt import JobAttempt
from radshift.daemon.core.problem_loader import (
    get_base_version_id,
    hash_inputs,
    load_department,
    load_isolated_problem,
    load_period_problems,
    load_problem,
    to_staff_request,
)
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.leave import tasks
from radshift.daemon.features.leave.jobs import AssessLeave, ReassessLeave
from radshift.daemon.features.leave.limits import LimitStatus, check_leave_limits
from radshift.model.analysis.leave.bids import LEAVE_YEAR
from radshift.model.department.calendar import DAY, format_day, format_day_range
from radshift.model.department.formatting import format_count, format_list
from radshift.model.messages.base import hash_name
from radshift.model.problem import Problem
from radshift.model.problem.work_timeline import WorkInterval, build_timeline
from radshift.model.rules.kinds.leave import Leave
from radshift.storage.states import UNDECIDED_STATES, RequestState
from radshift.storage.tables import JobRow, RequestRow

MAX_PERIOD_COUNT = 6  # for which the impact of a long leave is computed
UNKNOWN_IMPACT_TEXT = "I could not work out what it would do to cover."


class Assessment(NamedTuple):
    """What an approver is shown about a request."""

    lines: list[str]
    warnings_checksum: str  # of the exceeded limits and lost coverage; empty if there are none


def compute_impact(attempt: JobAttempt, request_id: int) -> dict[str, Any]:
    """Solve with the leave granted, and return the value to store as the request's `effects`.

    The solve is skipped if only the competing requests have changed.
    """
    with attempt.begin_read() as uow:
        row = uow.records.get_required(RequestRow, request_id)
        leave, competing_rows = to_staff_request(uow, row), list_competing_leave(uow, row)
        competitors = [to_staff_request(uow, other) for other in competing_rows]
        effects = dict(row.effects or {}) if is_impact_current(uow, row) else {}
        effects |= {
            "inputs": _get_inputs_stamp(uow, row),
            "competitors": [other.id for other in competing_rows],
            "joint_lines": [],
        }
        is_solved = effects.get("lines", [UNKNOWN_IMPACT_TEXT]) != [UNKNOWN_IMPACT_TEXT]
        problems = [] if is_solved else _load_overlapping_problems(uow, row.first, row.last)
        first = min(max(row.first - DAY, uow.today), row.last)
        span = load_isolated_problem(uow, first, row.last + DAY, None)
    if not is_solved:
        effects["lines"], effects["warnings"] = attempt.run_in_worker(
            tasks.assess_leave, problems, span, leave
        )
    if competitors and not effects["warnings"]:
        effects["joint_lines"] = attempt.run_in_worker(
            tasks.assess_competing_leave, span, leave, competitors
        )
    return effects


def build_unknown_impact(uow: UnitOfWork, row: RequestRow) -> dict[str, Any]:
    return {
        "inputs": _get_inputs_stamp(uow, row),
        "competitors": [other.id for other in list_competing_leave(uow, row)],
        "lines": [UNKNOWN_IMPACT_TEXT],
        "warnings": [UNKNOWN_IMPACT_TEXT],
    }


def is_impact_current(uow: UnitOfWork, row: RequestRow) -> bool:
    """Return whether the stored impact of `row` was computed from the present inputs."""
    effects = row.effects or {}
    return "warnings" in effects and effects["inputs"] == _get_inputs_stamp(uow, row)


def list_competing_leave(uow: UnitOfWork, row: RequestRow) -> list[RequestRow]:
    """Return the requests of other people that await a decision and overlap `row`."""
    return [
        other
        for other in uow.records.list_requests(row.first, row.last, RequestState.ASKED)
        if other.person_id != row.person_id and uow.people.by_id[other.person_id].active
    ]


def build_assessment(uow: UnitOfWork, row: RequestRow) -> Assessment:
    """Combine the stored impact of `row` with its present limits and competing requests."""
    effects, limits = row.effects or {}, _check_limits(uow, row)
    lines = [*(status.text for status in limits), *dict.fromkeys(effects.get("lines", ()))]
    if competitors := list_competing_leave(uow, row):
        entries = (
            f"{uow.people.names[other.person_id]} ({format_day_range(other.first, other.last)})"
            for other in competitors
        )
        lines.append(f"Also undecided for those days: {format_list(entries, 8)}.")
        if effects.get("competitors") == [other.id for other in competitors]:
            lines += effects.get("joint_lines", ())
    warnings = [*(s.text for s in limits if s.is_exceeded), *effects.get("warnings", ())]
    return Assessment(lines, hash_name("\n".join(warnings)) if warnings else "")


def describe_leave_limits(uow: UnitOfWork, row: RequestRow) -> list[str]:
    """Return sentences on how `row` compares with the department's leave caps and allowances."""
    return [status.text for status in _check_limits(uow, row)]


def _check_limits(uow: UnitOfWork, row: RequestRow) -> list[LimitStatus]:
    if not uow.config.department.get_rules(Leave):
        return []
    department = load_department(uow, row.first - LEAVE_YEAR, row.last + LEAVE_YEAR)
    return check_leave_limits(department, to_staff_request(uow, row))


def describe_past_correction(uow: UnitOfWork, row: RequestRow) -> str | None:
    """Return what granting `row` would do to work already done, or None if it touches none."""
    leave, last = to_staff_request(uow, row), min(row.last, uow.today)
    removed: list[WorkInterval] = []
    for problem in load_period_problems(uow, row.first - uow.overnight_margin, last):
        remaining = build_timeline(
            problem.with_requests(leave), problem.repair.published, last=last
        )
        intervals = set(build_timeline(problem, problem.repair.published, last=last)) - set(
            remaining
        )
        removed += (interval for interval in sorted(intervals) if interval.end <= uow.now)
    if not removed:
        return None
    duties = format_list(f"{interval.duty} on {format_day(interval.day)}" for interval in removed)
    hours = format_count(sum(interval.hours for interval in removed), "hour")
    return f"This corrects the past: {duties} would no longer count, {hours} of {leave.name}'s pay."


def request_reassessment(uow: UnitOfWork, request_id: int) -> None:
    """Queue a job that recomputes the impact of `request_id`, unless one is queued."""
    subjects = (job(request=request_id).subject for job in (AssessLeave, ReassessLeave))
    if not uow.records.find_rows(JobRow, JobRow.subject.in_(subjects)):
        uow.enqueue_job(ReassessLeave(request=request_id))


def reassess_related_leave(uow: UnitOfWork, changed: RequestRow) -> None:
    """Queue a reassessment of the undecided leave that shares days or a person with `changed`."""
    for row in uow.records.list_requests(uow.today, date.max, *UNDECIDED_STATES):
        overlaps = row.first - DAY <= changed.last and changed.first <= row.last + DAY
        if row is not changed and (overlaps or row.person_id == changed.person_id):
            request_reassessment(uow, row.id)


def reassess_stale_leave(uow: UnitOfWork) -> None:
    """Queue a reassessment of the undecided leave whose inputs have changed."""
    for row in uow.records.list_requests(uow.today, date.max, *UNDECIDED_STATES):
        if uow.people.by_id[row.person_id].active and not is_impact_current(uow, row):
            request_reassessment(uow, row.id)


def _get_inputs_stamp(uow: UnitOfWork, row: RequestRow) -> str:
    return (
        f"{get_base_version_id(uow, row.first, row.last)} {hash_inputs(uow, row.first, row.last)}"
    )


def _load_overlapping_problems(uow: UnitOfWork, first: date, last: date) -> list[Problem]:
    """Return a problem for each period that overlaps `first` to `last`, published or not."""
    periods: list[tuple[date, date, int | None]] = [
        (row.start, row.end, row.version_id) for row in uow.records.list_periods(first, last)
    ]
    for period in uow.cadence.iterate_periods(first, last):
        unplanned = uow.list_unpublished_spans(*period)
        periods += [(*days, None) for days in unplanned if days.start <= last and first <= days.end]
    return [load_problem(uow, *period) for period in sorted(periods)[:MAX_PERIOD_COUNT]]
