"""Builds a person's home page, with the decisions that await a chief or deputy."""

from datetime import date, timedelta

from radshift.daemon.core.feature import Handlers
from radshift.daemon.core.problem_loader import (
    list_upcoming_assignments,
    load_period_problems,
    to_absence,
)
from radshift.daemon.core.staff_requests import ACTIVE_STATES, build_request_view
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.leave.queries import list_decidable_leave
from radshift.daemon.features.locums.handlers import list_locums
from radshift.daemon.features.proposals.approvers import can_decide
from radshift.daemon.features.proposals.moves import build_move_view, list_unconfirmed_moves
from radshift.daemon.features.proposals.open_trades import (
    get_offered_duty,
    list_open_gaps,
    list_open_offers,
    list_open_swaps,
)
from radshift.daemon.features.proposals.proposal_mapper import load_summary
from radshift.daemon.features.reports.documents import get_workload
from radshift.daemon.features.scanners.handlers import build_closure_view
from radshift.daemon.features.swaps.handlers import build_swap_view
from radshift.model.messages.home import (
    ChiefOverview,
    Home,
    PendingDecisions,
    ShowHome,
    ShowPending,
)
from radshift.model.rules.closure import is_dropped
from radshift.storage.tables import PersonRow

DUTY_HORIZON = timedelta(days=45)
GAP_HORIZON = timedelta(days=13)


def show_home(command: ShowHome, uow: UnitOfWork, actor: PersonRow) -> Home:
    workload = get_workload(uow)
    return Home(
        person_id=actor.id,
        name=actor.name,
        today=uow.today,
        duties=list_upcoming_assignments(uow, actor.name, uow.today + DUTY_HORIZON),
        moves=[
            build_move_view(uow, row)
            for row in list_unconfirmed_moves(uow)
            if row.person_id == actor.id
        ],
        absences={
            row.id: to_absence(uow, row)
            for row in uow.records.list_absences(uow.today)
            if row.person_id == actor.id
        },
        swaps=[
            build_swap_view(uow, swap)
            for swap in list_open_swaps(uow)
            if actor.id in (swap.asker_id, swap.colleague_id)
        ],
        requests=[
            build_request_view(uow, row)
            for row in uow.records.list_requests(uow.today, date.max, *ACTIVE_STATES)
            if row.person_id == actor.id and row.kind != "pin"
        ],
        workload_text=workload.format_summary(actor.name) if workload else "",
        pending=show_pending(ShowPending(), uow, actor) if actor.role else None,
    )


def show_pending(command: ShowPending, uow: UnitOfWork, actor: PersonRow) -> PendingDecisions:
    proposals = (
        proposal for proposal in uow.list_open_proposals() if can_decide(uow, proposal, actor)
    )
    return PendingDecisions(
        proposals={proposal.id: load_summary(proposal) for proposal in proposals},
        leave=[build_request_view(uow, row) for row in list_decidable_leave(uow, actor)],
        overview=_build_overview(uow)
        if actor.role == "chief" or actor in uow.authorization.people_in_charge
        else None,
    )


def _build_overview(uow: UnitOfWork) -> ChiefOverview:
    last = uow.today + GAP_HORIZON
    problems = load_period_problems(uow, uow.first_mutable_day, last)
    gaps = (
        gap
        for problem in problems
        for gap in list_open_gaps(problem)
        if gap.day <= last and not is_dropped(problem, gap)
    )
    requests = uow.records.list_requests(uow.today, date.max, *ACTIVE_STATES)
    return ChiefOverview(
        first=uow.today,
        last=last,
        gaps=sorted(gaps, key=lambda gap: not gap.is_required),
        offers={
            (offer.day, get_offered_duty(uow, offer)): offer.id for offer in list_open_offers(uow)
        },
        moves=[build_move_view(uow, row) for row in list_unconfirmed_moves(uow)],
        closures=[build_closure_view(row) for row in uow.records.list_closures(uow.today)],
        pins=[build_request_view(uow, row) for row in requests if row.kind == "pin"],
        has_scanners=bool(uow.config.department.mri),
        locums=list_locums(uow),
    )


HANDLERS = Handlers(commands=(show_home, show_pending))
