"""Reads the stored swap suggestions, for the desk, which polls for them."""

from datetime import date

from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.proposals.open_trades import deserialize_trade, format_released_duties
from radshift.daemon.features.swaps.jobs import ListSwaps
from radshift.storage.states import SwapState
from radshift.storage.tables import JobRow, PersonRow, SwapRow
from radshift.templates.formatting import phrases
from radshift.templates.html.desk.view_models import SwapChoice


def get_latest_suggestion_id(uow: UnitOfWork, asker: PersonRow) -> int:
    """Return an id that all future swap suggestions for `asker` will exceed."""
    return max((row.id for row in _list_suggestions(uow, asker, 0)), default=0)


def list_swap_choices(
    uow: UnitOfWork, asker: PersonRow, day: date, duty: str, after_id: int
) -> list[SwapChoice] | None:
    """Return the suggestions for `duty` on `day` with ids above `after_id`, best first.

    Returns None while the search is running.
    """
    search = ListSwaps(asker=asker.id, day=day, duty=duty)
    if uow.records.find_rows(JobRow, JobRow.subject == search.subject):
        return None
    choices = {}
    for row in _list_suggestions(uow, asker, after_id):
        added, removed = deserialize_trade(uow, row.trade)
        if (day, duty, asker.name) in removed:
            colleague = uow.people.names[row.colleague_id]
            colleague_duties = {
                assignment for assignment in removed if assignment.name == colleague
            }
            returned = {
                assignment
                for assignment in colleague_duties
                if assignment._replace(name=asker.name) in added
            }
            taken_text = format_released_duties(uow, row, asker.name)
            terms = (
                taken_text,
                phrases.format_assignments(returned),
                phrases.format_assignments(colleague_duties - returned),
            )
            choices[colleague, terms] = SwapChoice(row.id, colleague, *terms)
    return list(choices.values())


def _list_suggestions(uow: UnitOfWork, asker: PersonRow, after_id: int) -> list[SwapRow]:
    conditions = SwapRow.state == SwapState.SUGGESTED, SwapRow.asker_id == asker.id
    return uow.records.find_rows(SwapRow, *conditions, SwapRow.id > after_id)
