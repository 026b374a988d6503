"""Queues the plan of each period of each layer when it is due."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date, timedelta

from radshift.config.settings import LayerSettings
from radshift.daemon.core.cadence import Cadence, Period
from radshift.daemon.core.layers import find_unplanned_work, list_incomplete_spans
from radshift.daemon.core.proposal_specs import LayerSpec, PlanSpec, is_plan_of
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.proposals.proposal_mapper import load_proposal_spec
from radshift.model.messages.planning import LeaveBeforePlanning, PlanningAnnouncement
from radshift.storage.states import RequestState


def plan_due_periods(uow: UnitOfWork) -> None:
    """Queue a plan for each period that is due, and announce the next period, in every layer.

    An idempotency key in the database, not a timer, makes this happen exactly once per period.
    """
    for layer in (None, *uow.settings.planning.layers):
        cadence = replace(uow.cadence, layer=layer)
        for period in cadence.iterate_periods_from(uow.today):
            if cadence.get_planning_time(period) > uow.now:
                _announce_planning(uow, cadence, period)
                break
            if uow.records.claim_idempotency_key(_format_key("plan", period, layer)):
                request_plans(uow, period, layer)


def request_plans(uow: UnitOfWork, period: Period, layer: LayerSettings | None = None) -> None:
    """Queue a plan for each part of `period` in which `layer` is neither published nor pending."""
    for spec in build_plan_specs(uow, period, layer):
        if not _list_pending_starts(uow, Period(spec.start, spec.end), spec.layer_name):
            uow.enqueue_job(spec)


def build_plan_specs(
    uow: UnitOfWork, period: Period, layer: LayerSettings | None = None
) -> list[PlanSpec]:
    """Return a plan for each span of `period` in which a duty of `layer` is still to be planned.

    The regular plan, with `layer` None, also fills what an earlier layer has left unplanned.
    """
    all_duties = frozenset(uow.config.department.duties_by_name)
    later_duties = (
        frozenset() if layer else select_layer_duties(uow, _list_later_layers(uow, period))
    )
    duties = select_layer_duties(uow, [layer]) if layer else all_duties - later_duties
    specs: list[PlanSpec] = []
    for span in list_incomplete_spans(uow, *period):
        if not (work := find_unplanned_work(uow, span, duties)):
            continue
        name = layer.name if layer else ""
        # Plans replace each other only if they have the same start. Otherwise the past is excluded,
        # because assignments generated for it would count as worked.
        start = max(span.start, min([uow.today, *_list_pending_starts(uow, span, name)]))
        if layer:
            start = max(start, uow.cadence.get_period(min(work)[0]).start)
            specs.append(
                LayerSpec(start=start, end=span.end, layer=name, duties=tuple(sorted(duties)))
            )
        elif later_duties or uow.records.list_periods(start, span.end):
            excluded = tuple(sorted(later_duties))
            specs.append(LayerSpec(start=start, end=span.end, layer=name, except_duties=excluded))
        else:
            specs.append(PlanSpec(start=start, end=span.end))
    return specs


def select_layer_duties(uow: UnitOfWork, layers: Iterable[LayerSettings]) -> frozenset[str]:
    """Return the names of the duties that any of `layers` selects."""
    return uow.config.department.find_duties(
        tuple(label for layer in layers for label in layer.duties)
    )


def _list_later_layers(uow: UnitOfWork, period: Period) -> list[LayerSettings]:
    """Return the layers that plan the last day of the regular `period` after it is planned."""
    return [
        layer
        for layer in uow.settings.planning.layers
        for cadence in [replace(uow.cadence, layer=layer)]
        if cadence.get_planning_time(cadence.get_period(period.end))
        > uow.cadence.get_planning_time(period)
    ]


def _list_pending_starts(uow: UnitOfWork, span: Period, layer_name: str) -> list[date]:
    """Return the first days of the queued and open plans of `layer_name` that overlap `span`."""
    specs = *uow.list_queued_specs(*span), *map(load_proposal_spec, uow.list_open_proposals(*span))
    return [spec.start for spec in specs if is_plan_of(spec, layer_name)]


def _format_key(action: str, period: Period, layer: LayerSettings | None) -> str:
    return f"{action} {period.start} {layer.name}" if layer else f"{action} {period.start}"


def _announce_planning(uow: UnitOfWork, cadence: Cadence, period: Period) -> None:
    """Shortly before `period` is planned, ask once for leave and shift requests to be settled."""
    due, layer = cadence.get_planning_time(period), cadence.layer
    is_time = uow.now >= due - timedelta(hours=uow.settings.planning.remind_hours)
    if (
        is_time
        and uow.records.claim_idempotency_key(_format_key("remind", period, layer))
        and build_plan_specs(uow, period, layer)
    ):
        if undecided := uow.records.list_requests(*period, RequestState.ASKED):
            uow.notifier.notify_chiefs(
                LeaveBeforePlanning(period.start, period.end, len(undecided))
            )
        uow.notifier.post_to_channel(
            PlanningAnnouncement(*period, due.astimezone(uow.zone), layer.name if layer else "")
        )
