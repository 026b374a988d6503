"""The commands with which a chief asks for a plan, or stops one."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta
from itertools import islice

from radshift.config.settings import LayerSettings
from radshift.daemon.core.cadence import Period
from radshift.daemon.core.feature import Handlers
from radshift.daemon.core.proposal_specs import PlanSpec
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.planning.due_plans import build_plan_specs, select_layer_duties
from radshift.model.department.calendar import format_day_range
from radshift.model.messages.base import Answer, CommandRejectedError, resolve_name_hash
from radshift.model.messages.planning import (
    AcceptBestPlan,
    OpenPlanForm,
    PlanPrompt,
    RequestPlan,
)
from radshift.model.messages.summary import ProposalKind
from radshift.storage.tables import JobRow, PersonRow

UPCOMING_PERIOD_COUNT = 8
MAX_LEAD_TIME = timedelta(days=366)


def open_plan_form(command: OpenPlanForm, uow: UnitOfWork, actor: PersonRow) -> Answer:
    unplanned = [Period(spec.start, spec.end) for spec in _iterate_upcoming_specs(uow)]
    published = [
        Period(row.start, row.end)
        for row in uow.records.list_periods(uow.today)
        if not uow.load_version(row.version_id).schedule.unplanned
    ]
    layers = {
        layer.name: Period(spec.start, spec.end)
        for layer in uow.settings.planning.layers
        if (spec := _find_next_layer_spec(uow, layer))
    }
    if not unplanned and not published:
        raise CommandRejectedError(
            "No duty runs in the periods ahead, so there is nothing to plan."
        )
    return PlanPrompt(unplanned, published, layers)


def plan_period(command: RequestPlan, uow: UnitOfWork, actor: PersonRow) -> Answer:
    """Queue a plan of the next period of `command.layer`, or of the period of `command.day`."""
    if command.layer:
        layers = {layer.name: layer for layer in uow.settings.planning.layers}
        spec = _find_next_layer_spec(uow, layers[resolve_name_hash(command.layer, layers, "layer")])
    elif command.day:
        spec = _find_spec_for_day(uow, command.day)
    else:
        spec = next(_iterate_upcoming_specs(uow), None)
    if spec is None:
        raise CommandRejectedError("There is nothing left to plan for those days.")
    uow.enqueue_job(spec.with_fields(author=actor.id, count=command.count))
    subject = f"{spec.layer_name} {format_day_range(spec.start, spec.end)}".lstrip()
    return f"Planning {subject}. The chiefs will get it as a direct message."


def stop_planning(command: AcceptBestPlan, uow: UnitOfWork, actor: PersonRow) -> Answer:
    """Stop a running plan, so that its best schedule so far is proposed."""
    queued = uow.list_queued_specs(command.start, command.start)
    plans = [s for s in queued if s.kind == ProposalKind.PLAN and s.start == command.start]
    if not plans:
        raise CommandRejectedError("That search has already ended.")
    for job in uow.records.find_rows(JobRow, JobRow.subject == plans[0].subject):
        job.stop = True
    return "Stopping. You will get the best schedule so far as a proposal."


def _find_spec_for_day(uow: UnitOfWork, day: date) -> PlanSpec | None:
    """Return the plan of what is unplanned in the period of `day`, or else its replan."""
    specs = [s for s in build_plan_specs(uow, uow.cadence.get_period(day)) if s.end >= day]
    published = uow.records.find_period(day)
    if published is None or (specs and specs[0].start <= published.end):
        return next(iter(specs), None)
    if published.end < uow.today:
        return None
    kept = select_layer_duties(uow, uow.settings.planning.layers)
    has_others = kept < uow.config.department.duties_by_name.keys()
    return PlanSpec(
        start=published.start,
        end=published.end,
        except_duties=tuple(sorted(kept)) if has_others else (),
    )


def _iterate_upcoming_specs(uow: UnitOfWork) -> Iterator[PlanSpec]:
    """Yield the regular plans that are still to be made in the next periods."""
    published_count = len(uow.records.list_periods(uow.today))
    periods = islice(
        uow.cadence.iterate_periods_from(uow.today), published_count + UPCOMING_PERIOD_COUNT
    )
    specs = (spec for period in periods for spec in build_plan_specs(uow, period))
    return islice(specs, UPCOMING_PERIOD_COUNT)


def _find_next_layer_spec(uow: UnitOfWork, layer: LayerSettings) -> PlanSpec | None:
    """Return the plan of the first period of `layer` that has unplanned duties, within a year."""
    periods = replace(uow.cadence, layer=layer).iterate_periods(
        uow.today, uow.today + MAX_LEAD_TIME
    )
    return next((s for period in periods for s in build_plan_specs(uow, period, layer)), None)


HANDLERS = Handlers(commands=(open_plan_form, plan_period, stop_planning))
