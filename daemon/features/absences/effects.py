"""The effects of a new absence on the published schedule, and the resulting repair."""

from radshift.daemon.core.problem_loader import load_period_problems
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.proposals import lifecycle
from radshift.daemon.features.proposals.approvers import reroute_open_proposals
from radshift.daemon.features.proposals.proposal_mapper import load_proposal_content
from radshift.daemon.features.repairs.requests import request_repairs
from radshift.model.analysis.absence_impact import DutyOutcome, Outcome, list_absence_outcomes
from radshift.model.department.staff import Absence
from radshift.model.messages.absences import AbsenceReported
from radshift.model.problem import Problem
from radshift.storage.tables import PersonRow
from radshift.templates.formatting import phrases


def list_absence_effects(uow: UnitOfWork, absence: Absence) -> list[DutyOutcome]:
    """Return the effect of `absence` on each published duty that it overlaps. Read-only."""
    problems = load_period_problems(uow, absence.first - uow.overnight_margin, absence.last)
    return [effect for problem in problems for effect in list_absence_outcomes(problem, absence)]


def apply_absence(uow: UnitOfWork, actor: PersonRow, absence: Absence) -> list[DutyOutcome]:
    """Audit `absence`, queue its repair, and notify the chiefs of what no proposal will show."""
    reason = phrases.format_absence(absence)
    uow.add_audit_entry(actor, reason)
    effects = list_absence_effects(uow, absence)
    vacated = [effect.assignment for effect in effects if effect.needs_coverage]
    if vacated or _affects_pending(uow, absence):
        lifecycle.refresh_after_availability_change(
            uow, absence.first - uow.overnight_margin, absence.last, reason
        )
    if vacated:
        request_repairs(uow, min(vacated).day, max(vacated).day)
    reroute_open_proposals(uow)
    unrepaired = [e for e in effects if not e.needs_coverage and e.outcome != Outcome.WORKED]
    if unrepaired or not vacated:
        uow.notifier.notify_chiefs(AbsenceReported(absence, unrepaired), excluding=actor)
    return effects


def _affects_pending(uow: UnitOfWork, absence: Absence) -> bool:
    """Return whether a queued solve or an open proposal may rely on the absent person."""
    department, days = uow.department, (absence.first - uow.overnight_margin, absence.last)
    return bool(uow.list_queued_specs(*days)) or any(
        Problem(
            department,
            proposal.start,
            proposal.end,
            absences=(absence,),
            published=load_proposal_content(uow, proposal).schedule,
        ).vacated
        for proposal in uow.list_open_proposals(*days)
    )
