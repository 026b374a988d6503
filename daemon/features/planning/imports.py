"""Imports a schedule made elsewhere: new days are published, changes to others are proposed."""

from dataclasses import replace
from datetime import date
from itertools import product

from radshift.daemon.core.cadence import Period
from radshift.daemon.core.layers import merge_layer
from radshift.daemon.core.problem_loader import (
    load_period_problem,
    load_problem,
    load_span_problem,
)
from radshift.daemon.core.proposal_specs import ImportSpec, PlanSpec, SolverSpec
from radshift.daemon.core.spans import get_span, join_periods, merge_spans
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.planning.due_plans import request_plans, select_layer_duties
from radshift.daemon.features.proposals import publication
from radshift.daemon.features.proposals.lifecycle import regenerate_pending
from radshift.daemon.features.proposals.proposal_mapper import close_proposal, load_proposal_spec
from radshift.daemon.features.proposals.solver_jobs import end_progress
from radshift.daemon.features.repairs.requests import request_repairs
from radshift.daemon.tasks.proposal_candidates import build_candidate
from radshift.model.department.calendar import format_day_range
from radshift.model.messages.summary import ProposalKind, ProposalSummary
from radshift.model.problem import Problem
from radshift.model.schedule import Assignment, Schedule
from radshift.storage.content import VersionContent
from radshift.storage.states import ProposalState
from radshift.storage.tables import PersonRow
from radshift.templates.formatting.sentences import format_unplanned

MAX_DELETED_DAY_COUNT = 2


def import_schedule(
    uow: UnitOfWork,
    schedule: Schedule,
    *,
    should_announce: bool = True,
    is_complete: bool = False,
    actor_name: str = "the command line",
) -> list[ProposalSummary]:
    """Publish what `schedule` has for unplanned days and duties, and return a summary per period.

    Periods that are over are stored as history, unchecked and unannounced. Duties that
    `schedule` omits stay unplanned or, if `is_complete`, are published as uncovered.
    """
    summaries = []
    vacated: list[Assignment] = []
    replaced_plans: list[SolverSpec] = []
    for content in (merge_layer if is_complete else merge_import)(uow, schedule):
        part, start, end = content.schedule, content.schedule.start, content.schedule.end
        version = publication.add_version(uow, content)
        uow.add_audit_entry(actor_name, f"Loaded a schedule for {format_day_range(start, end)}")
        if end < uow.today:
            summaries.append(ProposalSummary(kind=ProposalKind.IMPORT, start=start, end=end))
            continue
        spec = ImportSpec(start=start, end=end)
        problem = replace(load_problem(uow, start, end, None), unplanned=part.unplanned)
        summaries.append(build_candidate(spec, problem, part).summary)
        summaries[-1].is_addition = version.number > 1
        if should_announce:
            publication.announce_versions(uow, [version], summaries[-1], f"Loaded by {actor_name}.")
        replaced_plans += _cancel_plans(uow, start, end)
        vacated += load_period_problem(uow, uow.get_published_period(start)).vacated
    _request_remaining_plans(uow, schedule, replaced_plans)
    if vacated:  # only now that all adjacent periods exist
        request_repairs(uow, min(vacated).day, max(vacated).day)
    return summaries


def list_new_spans(uow: UnitOfWork, schedule: Schedule) -> list[Period]:
    """Return the ranges of days in which `import_schedule` would publish something."""
    periods = (Period(new.start, new.end) for new, _ in merge_import(uow, schedule))
    return merge_spans(periods, merge_adjacent=True)


def build_import_specs(
    uow: UnitOfWork, schedule: Schedule, author: PersonRow | None
) -> list[ImportSpec]:
    """Return specs for where `schedule` differs from the published one, except in the past."""
    specs = []
    periods = uow.records.list_periods(max(schedule.start, uow.today), schedule.end)
    for span in join_periods(periods):
        problem = load_span_problem(uow, *span)
        first, last = max(span.start, schedule.start), min(span.end, schedule.end)
        published = problem.repair.baseline.slice_days(first, last)
        old, kept = published.assignments, _find_kept_duties(uow, schedule, published)
        new = schedule.slice_days(first, last).assignments - problem.vacated
        if differing := sorted(
            duty
            for duty in old ^ new
            if not problem.cutoff.is_frozen(*duty[:2])
            if duty.duty not in kept and duty[:2] not in published.unplanned
        ):
            start, end = get_span(uow, [duty.day for duty in differing])
            specs.append(
                ImportSpec(
                    start=start,
                    end=end,
                    reason=f"Sent by {author.name}." if author else "Loaded from a file.",
                    author=author.id if author else None,
                    add=tuple(duty for duty in differing if duty in new),
                    remove=tuple(duty for duty in differing if duty in old),
                )
            )
    return specs


def describe_unplanned(uow: UnitOfWork, summaries: list[ProposalSummary]) -> str:
    """Return a sentence on the duties that the periods of `summaries` lack, or "" if none."""
    duties = {
        duty: None
        for summary in summaries
        if summary.end >= uow.today
        for duty in load_span_problem(
            uow, summary.start, summary.end
        ).coverage.list_unplanned_duties(uow.today, summary.end)
    }
    return (
        f"{format_unplanned(list(duties))} Each period's plan will fill them in." if duties else ""
    )


def find_omitted_duties(uow: UnitOfWork, schedule: Schedule) -> frozenset[str]:
    """Return the duties that `schedule` never assigns, if any of them requires someone in it."""
    department = uow.config.department
    omitted = frozenset(department.duties_by_name.keys() - schedule.assignee_counts.keys())
    requirements = Problem(department, schedule.start, schedule.end).coverage.requirements
    is_partial = any(needed.min_count for duty in omitted for needed in requirements[duty].values())
    return omitted if is_partial and not department.mri else frozenset()


def merge_import(uow: UnitOfWork, schedule: Schedule) -> list[VersionContent]:
    """Return the next content of each period in which `schedule` has something new to publish."""
    omitted = find_omitted_duties(uow, schedule)
    first_open_day = uow.cadence.get_period(uow.today).start
    unplanned = product((day for day in schedule.days if day >= first_open_day), omitted)
    return merge_layer(uow, replace(schedule, unplanned=frozenset(unplanned)))


def _find_kept_duties(uow: UnitOfWork, schedule: Schedule, published: Schedule) -> frozenset[str]:
    """Return the duties that `schedule` omits because it is a file of other duties.

    Omitting at most `MAX_DELETED_DAY_COUNT` days of regular duties is an edit that deletes them.
    """
    omitted = find_omitted_duties(uow, schedule)
    day_count = len({day for day, duty, _ in published.assignments if duty in omitted})
    if day_count > MAX_DELETED_DAY_COUNT:
        return omitted
    return omitted & select_layer_duties(uow, uow.settings.planning.layers)


def _cancel_plans(uow: UnitOfWork, start: date, end: date) -> list[SolverSpec]:
    """Cancel and return the plans that overlap `start` to `end`, and regenerate other proposals."""
    plans = [spec for spec in uow.list_queued_specs(start, end) if spec.kind == ProposalKind.PLAN]
    for proposal in uow.list_open_proposals(start, end):
        if proposal.kind != ProposalKind.PLAN:
            continue
        outcome = "A schedule for these days has been loaded instead."
        close_proposal(uow, proposal, ProposalState.REPLACED, outcome)
        if isinstance(spec := load_proposal_spec(proposal), SolverSpec):
            plans.append(spec)
    for spec in plans:
        uow.cancel_job(spec)
        end_progress(uow, spec)
    regenerate_pending(uow, start, end, "the schedule has changed")
    return plans


def _request_remaining_plans(
    uow: UnitOfWork, schedule: Schedule, replaced_plans: list[SolverSpec]
) -> None:
    """Queue plans for what `schedule` leaves unplanned in `replaced_plans` and in due periods."""
    for spec in replaced_plans:
        name = spec.layer_name if isinstance(spec, PlanSpec) else ""
        request_plans(uow, Period(spec.start, spec.end), uow.settings.planning.find_layer(name))
    if find_omitted_duties(uow, schedule):
        for period in uow.cadence.iterate_periods(max(schedule.start, uow.today), schedule.end):
            if uow.cadence.get_planning_time(period) <= uow.now:
                request_plans(uow, period)
