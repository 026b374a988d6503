"""Returns to someone who is back early the duties that a repair had reassigned."""

from collections.abc import Iterable
from datetime import date
from itertools import pairwise

from radshift.daemon.core.activations import is_planned_or_swapped
from radshift.daemon.core.cadence import Period
from radshift.daemon.core.feature import Handlers
from radshift.daemon.core.problem_loader import (
    load_change_problem,
    load_content_at_version,
    load_period_problem,
    to_staff_request,
)
from radshift.daemon.core.proposal_specs import ReturnSpec
from radshift.daemon.core.spans import join_periods, list_change_spans, merge_spans
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.proposals import lifecycle
from radshift.model.alternatives.early_return import restore_assignments
from radshift.model.messages.absences import ResumeDuties
from radshift.model.messages.base import Answer, CommandRejectedError
from radshift.model.problem import Problem
from radshift.model.rules.gaps import find_gaps
from radshift.model.schedule import Assignment
from radshift.storage.tables import PeriodRow, PersonRow, RequestRow


def list_regainable_assignments(uow: UnitOfWork, person: PersonRow) -> list[Assignment]:
    """Return the upcoming assignments that `person` lost to an absence and can now work."""
    periods = uow.records.list_periods(uow.first_mutable_day)
    return [duty for period in periods for duty in _list_regainable_in_period(uow, period, person)]


def list_reassigned_for_leave(uow: UnitOfWork, leave: RequestRow) -> list[Assignment]:
    """Return the duties on the days of withdrawn `leave` that went to a substitute.

    Only those that its person can work now count. A duty that stayed uncovered is left to a repair.
    """
    name, first = uow.people.names[leave.person_id], leave.first - uow.overnight_margin
    reassigned: list[Assignment] = []
    for period in uow.records.list_periods(max(first, uow.first_mutable_day), leave.last):
        removed = set[Assignment]()
        for previous, version in pairwise(uow.records.list_versions(period.start)):
            if not is_planned_or_swapped(uow, version):
                before, after = (uow.load_version(row.id).schedule for row in (previous, version))
                removed |= before.assignments - after.assignments
        problem = load_period_problem(uow, period)
        on_leave = problem.with_requests(to_staff_request(uow, leave))
        overlapping = (
            duty for duty in removed if on_leave.time_off.is_barred(duty.name, duty.day, duty.duty)
        )
        uncovered = {(gap.day, gap.duty) for gap in find_gaps(problem, problem.repair.baseline)}
        workable = _filter_workable(problem, name, overlapping)
        reassigned += (duty for duty in workable if duty[:2] not in uncovered)
    return reassigned


def resume_duties(command: ResumeDuties, uow: UnitOfWork, actor: PersonRow) -> Answer:
    """Propose that a person who is back early gets their reassigned duties again."""
    person = uow.get_active_person(command.person)
    if person is not actor and actor.role != "chief":
        raise CommandRejectedError("Those duties are someone else's.")
    leave = uow.records.get(RequestRow, command.request)
    if leave and leave.person_id == person.id:
        duties = list_reassigned_for_leave(uow, leave)
    else:
        duties = list_regainable_assignments(uow, person)
    periods = (
        p
        for p in uow.records.list_periods(uow.first_mutable_day)
        if _filter_by_days(duties, p.start, p.end)
    )
    spans = merge_spans(
        [*join_periods(periods), *list_change_spans(uow, [duty.day for duty in duties])]
    )
    specs = [
        _build_return_spec(uow, span, person, _filter_by_days(duties, *span)) for span in spans
    ]
    if not any(specs):
        raise CommandRejectedError(
            "No duty can be given back within the rules, so the schedule stands."
        )
    for spec in filter(None, specs):
        lifecycle.propose_manual_change(uow, spec)
    return "I have asked the chiefs. Until they approve, the schedule stays as it is."


def _list_regainable_in_period(
    uow: UnitOfWork, period: PeriodRow, person: PersonRow
) -> list[Assignment]:
    problem, versions = load_period_problem(uow, period), uow.records.list_versions(period.start)
    ever_missed = {duty for row in versions for duty in uow.load_version(row.id).missed}
    return _filter_workable(problem, person.name, ever_missed)


def _filter_workable(
    problem: Problem, name: str, assignments: Iterable[Assignment]
) -> list[Assignment]:
    """Return the `assignments` of `name` that are unpublished, not over, and not forbidden."""
    return sorted(
        duty
        for duty in set(assignments) - problem.repair.published.assignments
        if duty.name == name and duty.duty in problem.department.duties_by_name
        if not problem.cutoff.is_frozen(duty.day, duty.duty)
        if not problem.time_off.is_barred(duty.name, duty.day, duty.duty)
    )


def _filter_by_days(duties: list[Assignment], first: date, last: date) -> list[Assignment]:
    return [duty for duty in duties if first <= duty.day <= last]


def _build_return_spec(
    uow: UnitOfWork, span: Period, person: PersonRow, duties: list[Assignment]
) -> ReturnSpec | None:
    """Return the spec that gives `duties` back to `person`, or None if the rules allow none.

    Their substitutes return to their previous duties, as far as the rules allow.
    """
    histories = [
        uow.records.list_versions(period.start) for period in uow.records.list_periods(*span)
    ]
    first_complete_id = max(history[0].id for history in histories)
    ids = sorted(row.id for history in histories for row in history if row.id >= first_complete_id)
    schedules = (
        load_content_at_version(uow, *span, version_id).schedule for version_id in reversed(ids)
    )
    matching = [schedule for schedule in schedules if not schedule.assignments.isdisjoint(duties)]
    before = max(
        matching, key=lambda schedule: len(schedule.assignments.intersection(duties)), default=None
    )
    problem = load_change_problem(uow, *span)
    effect = restore_assignments(
        problem, problem.repair.baseline, duties, before or problem.repair.baseline
    )
    if effect is None:
        return None
    old, new = problem.repair.baseline.assignments, effect.schedule.assignments
    return ReturnSpec(
        start=span.start,
        end=span.end,
        reason=f"{person.name} is back early.",
        author=person.id,
        volunteers=(person.name,),
        add=tuple(sorted(new - old)),
        remove=tuple(sorted(old - new)),
    )


HANDLERS = Handlers(commands=(resume_duties,))
