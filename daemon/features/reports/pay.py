"""Loads the work done on a range of days, from each period's versions."""

from datetime import date
from itertools import pairwise

from radshift.daemon.core.activations import is_planned_or_swapped, list_activations
from radshift.daemon.core.problem_loader import load_period_problem
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.model.department.calendar import DAY
from radshift.model.messages.summary import ProposalKind
from radshift.model.problem import Problem
from radshift.model.problem.work_timeline import build_timeline
from radshift.model.reporting.compensation import (
    Compensation,
    compute_compensation,
    estimate_revenue,
)
from radshift.model.reporting.pay import (
    PayPeriod,
    PayReport,
    build_pay_lines,
    find_excluded_assignments,
)
from radshift.model.schedule import Assignment
from radshift.storage.tables import PeriodRow, ProposalRow


def compute_pay(uow: UnitOfWork, first: date, last: date) -> PayReport:
    """Return pay for the duties that start from `first` to `last`: as worked, then as published."""
    rows = uow.records.list_periods(first - DAY, last + DAY)
    problems = [load_period_problem(uow, row) for row in rows]
    periods = (
        PayPeriod(
            problem, _find_planned(uow, row), {a.assignment for a in list_activations(uow, [row])}
        )
        if row.start <= last and first <= row.end
        else PayPeriod(problem, set(), set())
        for row, problem in zip(rows, problems, strict=True)
    )
    return PayReport(
        uow.department,
        first,
        last,
        build_pay_lines(periods, first, last),
        uow.list_unpublished_spans(first, last),
        [a for problem in problems for a in find_excluded_assignments(problem, first, last)],
        _build_compensation(uow, problems, first, last),
    )


def _find_planned(uow: UnitOfWork, period: PeriodRow) -> frozenset[Assignment]:
    """Return the assignments of `period` that came from plans and swaps and were not undone."""
    versions = uow.records.list_versions(period.start)
    planned, is_voluntary = uow.load_version(versions[0].id).schedule.assignments, False
    for previous, version in pairwise(versions):
        # An undo reverses the version before it, and so is of the same nature.
        proposal = uow.records.get(ProposalRow, version.proposal_id)
        if not (proposal and proposal.kind == ProposalKind.UNDO):
            is_voluntary = is_planned_or_swapped(uow, version)
        if is_voluntary:
            before, after = (
                uow.load_version(v.id).schedule.assignments for v in (previous, version)
            )
            planned = (planned - (before - after)) | (after - before)
    return planned


def _build_compensation(
    uow: UnitOfWork, problems: list[Problem], first: date, last: date
) -> dict[str, Compensation] | None:
    """Return the compensation from `first` to `last`, or None if the department has no plan."""
    department = uow.department
    if all(department.get_compensation(day).personal_share is None for day in (first, last)):
        return None
    actual = {
        Assignment(day, duty, uow.people.names[person_id]): amount
        for day, person_id, duty, amount in uow.records.list_actuals(first, last)
    }
    timeline = (w for p in problems for w in build_timeline(p, p.repair.published, first, last))
    return compute_compensation(department, actual, estimate_revenue(department, timeline))
