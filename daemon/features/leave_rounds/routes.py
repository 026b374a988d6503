"""The desk's pages for opening, bidding in, reviewing and publishing leave rounds."""

from collections.abc import Mapping
from itertools import zip_longest

from flask import abort, make_response, render_template, request, url_for
from pydantic import ValidationError
from werkzeug import Response

from radshift.daemon.features.leave_rounds.queries import (
    load_bids,
    load_outcomes,
    load_previous_outcomes,
    load_round_problem,
)
from radshift.daemon.web.desk.blueprint import (
    STAFF_ROLES,
    Route,
    begin_visitor_read,
    dispatch_command,
    redirect_with_notice,
)
from radshift.daemon.web.desk.buttons import parse_form_fields
from radshift.daemon.web.desk.worker import run_in_worker
from radshift.model.analysis.leave.bids import (
    MAX_BIDS_PER_PERSON,
    BidOutcome,
    format_round_title,
    sort_by_priority,
    summarize_outcomes,
)
from radshift.model.analysis.leave.capacity import LeaveCapacity, explain_bids
from radshift.model.analysis.leave.demand import list_week_demand
from radshift.model.messages.base import CommandRejectedError
from radshift.model.messages.leave_rounds import OpenRound, SubmitBids
from radshift.storage.states import RoundState
from radshift.storage.tables import LeaveRoundRow

INVALID_BID_TEXT = f"Each choice needs a first day, and a rank from 1 to {MAX_BIDS_PER_PERSON}."
BidFields = tuple[str, str, str]  # a rank, a first day and a last day, as typed


def show_rounds() -> str:
    return _render_round_list({})


def open_round() -> Response:
    try:
        answer = dispatch_command(OpenRound.model_validate(parse_form_fields(OpenRound)))
    except ValidationError as error:
        errors = {str(detail["loc"][0]): "Please choose a date." for detail in error.errors()}
    except CommandRejectedError as rejection:
        errors = {rejection.field or "first": rejection.text}
    else:
        return redirect_with_notice(str(answer), url_for("desk.show_rounds"))
    return make_response(_render_round_list(errors), 422)


def show_round(round_id: int) -> str:
    return _render_round(round_id)


def submit_bids(round_id: int) -> Response:
    """Save the ranked rows of the form. On rejection, show it again with its input."""
    columns = map(request.form.getlist, ("rank", "first", "last"))
    entered = [
        (rank.strip(), first, last or first)
        for rank, first, last in zip_longest(*columns, fillvalue="")
        if rank.strip()
    ]
    try:
        answer = dispatch_command(SubmitBids.model_validate({"round": round_id, "bids": entered}))
    except ValidationError:
        error = INVALID_BID_TEXT
    except CommandRejectedError as rejection:
        error = rejection.text
    else:
        return redirect_with_notice(str(answer), url_for("desk.show_round", round_id=round_id))
    return make_response(_render_round(round_id, entered[:MAX_BIDS_PER_PERSON], error), 422)


def _render_round_list(errors: Mapping[str, str]) -> str:
    with begin_visitor_read() as (uow, _):
        rounds = [
            (row, format_round_title(row.first, row.last))
            for row in reversed(uow.records.find_rows(LeaveRoundRow))
        ]
        return render_template("rounds.html", rounds=rounds, errors=errors)


@run_in_worker
def _render_round(round_id: int, entered: list[BidFields] | None = None, error: str = "") -> str:
    with begin_visitor_read() as (uow, actor):
        row = next((r for r in uow.records.find_rows(LeaveRoundRow) if r.id == round_id), None)
        if row is None:
            abort(404)
        bids, outcomes = load_bids(uow, row), load_outcomes(uow, row)
        context: dict[str, object] = {}
        if row.state == RoundState.OPEN:
            capacity = LeaveCapacity(load_round_problem(uow, row))
            weeks = list_week_demand(capacity, list(bids), row.first, row.last)
            if entered is None:
                own = (bid for bid in bids if bid.name == actor.name)
                entered = [(str(bid.rank), str(bid.first), str(bid.last)) for bid in own]
            spans = {(str(week.first), str(week.last)) for week in weeks}
            context = {
                "weeks": weeks,
                "week_ranks": {bid[1]: bid[0] for bid in entered if bid[1:] in spans},
                "other_bids": [bid for bid in entered if bid[1:] not in spans],
            }
        elif row.state == RoundState.REVIEW and actor.role == "chief":
            capacity = LeaveCapacity(load_round_problem(uow, row), list(bids))
            outcomes = explain_bids(capacity, [bid for bid in bids if bids[bid].is_granted])
            names = (bid.name for bid in bids)
            context = {"priority": sort_by_priority(names, load_previous_outcomes(uow), row.seed)}
        by_name: dict[str, list[BidOutcome]] = {}
        for outcome in outcomes:
            by_name.setdefault(outcome.bid.name, []).append(outcome)
        return render_template(
            "round.html",
            round=row,
            title=format_round_title(row.first, row.last),
            outcomes=by_name,
            stored_bids=bids,
            summary=summarize_outcomes(outcomes),
            max_rank=MAX_BIDS_PER_PERSON,
            error=error,
            **context,
        )


DESK_ROUTES = (
    Route("/rounds", show_rounds, STAFF_ROLES),
    Route("/rounds/open", open_round, methods=("POST",)),
    Route("/rounds/<int:round_id>", show_round, STAFF_ROLES),
    Route("/rounds/<int:round_id>/bids", submit_bids, STAFF_ROLES, ("POST",)),
)
