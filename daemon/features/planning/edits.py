"""A chief's edits, pins and undo. Each is proposed first, which shows what it would break."""

from dataclasses import replace

from radshift.daemon.core.feature import Handlers
from radshift.daemon.core.handlers import validate_day_range
from radshift.daemon.core.problem_loader import (
    load_content_at_version,
    load_isolated_problem,
    load_period_problem,
    load_span_problem,
)
from radshift.daemon.core.proposal_specs import EditSpec, PinSpec, UndoSpec
from radshift.daemon.core.spans import get_change_span
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.proposals import lifecycle
from radshift.daemon.features.proposals.publication import add_pin, format_versions
from radshift.model.department.calendar import format_day
from radshift.model.messages.base import Answer, CommandRejectedError, resolve_name_hash
from radshift.model.messages.planning import (
    EditPrompt,
    EditSchedule,
    OpenEditForm,
    PinRecorded,
    UndoLastChange,
)
from radshift.model.problem import Problem
from radshift.model.schedule import Assignment
from radshift.storage.tables import PersonRow, VersionRow
from radshift.templates.formatting import phrases


def open_edit_form(command: OpenEditForm, uow: UnitOfWork, actor: PersonRow) -> Answer:
    people = {person.id: person.name for person in uow.people.active}
    return EditPrompt(people, list(uow.config.department.duties_by_name), uow.today)


def edit_assignment(command: EditSchedule, uow: UnitOfWork, actor: PersonRow) -> Answer:
    duty = resolve_name_hash(command.duty, uow.config.department.duties_by_name, "duty")
    requested = Assignment(command.day, duty, uow.get_active_person(command.person, "person").name)
    if command.day < uow.first_mutable_day:
        raise CommandRejectedError("The past can't be changed.", "day")
    if command.action == "pin":
        return _pin_assignment(uow, actor, requested)
    period = uow.get_published_period(command.day, "day")
    problem = load_period_problem(uow, period)
    spec = EditSpec(start=period.start, end=period.end, author=actor.id, reason=f"By {actor.name}.")
    if command.action == "unassign":
        spec = spec.with_fields(remove=(_require_published(problem, requested, "duty"),))
    else:
        displaced = _list_displaced_assignments(problem, requested)
        if command.instead_of:
            replaced = requested._replace(
                name=uow.get_active_person(command.instead_of, "instead_of").name
            )
            displaced.append(_require_published(problem, replaced, "instead_of"))
        spec = spec.with_fields(add=(requested,), remove=tuple(displaced))
    lifecycle.propose_manual_change(uow, spec)
    return None


def undo_last_change(command: UndoLastChange, uow: UnitOfWork, actor: PersonRow) -> Answer:
    """Propose to revert the latest approval, in all its periods.

    Absences stay, and so do duties that are over.
    """
    current_versions = [
        uow.records.get_required(VersionRow, p.version_id)
        for p in uow.records.list_periods(uow.first_mutable_day)
    ]
    changed_versions = [version for version in current_versions if _is_change(uow, version)]
    if not changed_versions:
        raise CommandRejectedError(
            "No published schedule has been changed, so there is nothing to undo."
        )
    latest = max(changed_versions, key=lambda version: version.id)
    versions = [
        version for version in changed_versions if version.proposal_id == latest.proposal_id
    ]
    start, end, earlier_id = versions[0].start, versions[-1].end, versions[0].id - 1
    problem = load_span_problem(uow, start, end)
    earlier = load_content_at_version(uow, start, end, earlier_id)
    before = replace(problem, published=earlier.schedule).repair.baseline
    old, new = problem.repair.baseline.assignments, before.assignments
    differing = sorted(duty for duty in old ^ new if not problem.cutoff.is_frozen(*duty[:2]))
    if not differing:
        raise CommandRejectedError(
            "All that the latest version changed is over, or follows from an absence."
        )
    spec = UndoSpec(
        start=start,
        end=end,
        reason=f"{actor.name} would undo {format_versions(versions)}.",
        author=actor.id,
        add=tuple(duty for duty in differing if duty in new),
        remove=tuple(duty for duty in differing if duty in old),
        grid_of=earlier_id,
    )
    lifecycle.propose_manual_change(uow, spec)
    return "The undo is a proposal now, in the chiefs' direct messages."


def _is_change(uow: UnitOfWork, version: VersionRow) -> bool:
    """Return whether `version` changed its period, as against first publishing a layer of it."""
    earlier = uow.records.find_previous_version(version)
    return earlier is not None and (
        uow.load_version(earlier.id).schedule.unplanned
        == uow.load_version(version.id).schedule.unplanned
    )


def _pin_assignment(uow: UnitOfWork, actor: PersonRow, pin: Assignment) -> Answer:
    """Queue a repair around `pin` if its day is published, or else only store it."""
    day, duty, name = pin
    validate_day_range(uow, day, day, earliest=uow.first_mutable_day)
    problem = load_isolated_problem(uow, *uow.cadence.get_period(day), None)
    if day not in problem.coverage.requirements[duty]:
        raise CommandRejectedError(f"{duty} does not run on {format_day(day)}.", "day")
    if not problem.department.is_qualified(name, day, duty):
        raise CommandRejectedError(f"{name} is not qualified for {duty}.", "person")
    if problem.time_off.is_barred(name, day, duty):
        raise CommandRejectedError(f"{name} is away on {format_day(day)}.", "person")
    if pin in problem.requests.pins:
        raise CommandRejectedError("That pin is there already.", "duty")
    message = phrases.format_pin(pin)
    period = uow.records.find_period(day)
    if period and (day, duty) not in uow.load_version(period.version_id).schedule.unplanned:
        start, end = get_change_span(uow, day)
        reason = f"{actor.name} asks that {message}."
        uow.enqueue_job(PinSpec(start=start, end=end, reason=reason, author=actor.id, pin=pin))
        return None
    row = add_pin(uow, pin)
    uow.add_audit_entry(actor, message)
    lifecycle.regenerate_pending(uow, day, day, message)
    return PinRecorded(row.id, pin)


def _require_published(problem: Problem, assignment: Assignment, field: str) -> Assignment:
    """Return `assignment`, or reject the form's `field` if the published schedule lacks it."""
    if assignment not in problem.repair.baseline.assignments:
        duties_text = phrases.format_duties(
            problem.repair.baseline.duties_of(assignment.name, assignment.day)
        )
        raise CommandRejectedError(
            f"{assignment.name} does not have {phrases.format_duty_on_day(*assignment[:2])}, "
            f"but is {duties_text}.",
            field,
        )
    return assignment


def _list_displaced_assignments(problem: Problem, requested: Assignment) -> list[Assignment]:
    """Return the person's assignments on that day that cannot be combined with `requested`."""
    assigned, duties = (
        problem.repair.baseline.duties_of(requested.name, requested.day),
        problem.department.duties_by_name,
    )
    if requested.duty in assigned:
        raise CommandRejectedError(f"{requested.name} has that duty already.", "duty")
    return [
        requested._replace(duty=duty)
        for duty in sorted(assigned)
        if duty not in duties or not duties[duty].is_compatible(duties[requested.duty])
    ]


HANDLERS = Handlers(commands=(open_edit_form, edit_assignment, undo_last_change))
