"""Selects who decides a leave request."""

from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.proposals.proposal_mapper import get_topic
from radshift.storage.tables import PersonRow, RequestRow


def get_escalation_key(row: RequestRow) -> str:
    """Return the idempotency key that is recorded when `row` is escalated to the deputies."""
    return f"passed on {get_topic(row)} {row.first}"


def list_leave_approvers(uow: UnitOfWork, row: RequestRow) -> list[PersonRow]:
    """Return who may decide `row`: the chiefs and, once it is escalated, the deputies.

    While no such chief is present the deputies may decide at once. No deputy decides their own
    leave, and a chief does only if there is no other chief.
    """
    all_chiefs = uow.authorization.chiefs
    chiefs = [chief for chief in all_chiefs if chief.id != row.person_id] or all_chiefs
    is_chief_present = any(chief in chiefs for chief in uow.authorization.list_present("chief"))
    if is_chief_present and not uow.records.has_idempotency_key(get_escalation_key(row)):
        return chiefs
    deputies = uow.people.filter_by_role("deputy")
    return chiefs + [deputy for deputy in deputies if deputy.id != row.person_id]


def list_leave_recipients(uow: UnitOfWork, row: RequestRow) -> list[PersonRow]:
    """Return the approvers of `row` who are present or, if none is, all of them."""
    approvers, present = (
        list_leave_approvers(uow, row),
        uow.authorization.list_present("chief", "deputy"),
    )
    return [person for person in approvers if person in present] or approvers
