"""The periodic actions that delete expired rows and recover from a wrong clock."""

import logging
from datetime import timedelta

from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.repairs.requests import request_lapsed_repairs
from radshift.storage.states import OutboxState, ProposalState, SwapState
from radshift.storage.tables import (
    AnswerLinkRow,
    EscalationRow,
    OutboxRow,
    ProposalRow,
    SwapRow,
    UploadRow,
)

log = logging.getLogger(__name__)

MESSAGE_RETENTION = timedelta(days=90)
UPLOAD_RETENTION = timedelta(days=7)


def delete_old_rows(uow: UnitOfWork) -> None:
    """Once a day, delete old messages, uploads, suggested swaps and unpublished proposals.

    Versions, approved proposals and the audit trail are kept for ever.
    """
    if not uow.records.claim_idempotency_key(f"tidy {uow.today}"):
        return
    cutoff = uow.now - MESSAGE_RETENTION
    uow.records.delete(
        OutboxRow, OutboxRow.state != OutboxState.WAITING, OutboxRow.created_at < cutoff
    )
    uow.records.delete(EscalationRow, EscalationRow.created_at < cutoff)
    uow.records.delete(AnswerLinkRow, AnswerLinkRow.expires_at < uow.now)
    unpublished = ProposalRow.state.in_(
        (ProposalState.REJECTED, ProposalState.REPLACED, ProposalState.FAILED)
    )
    uow.records.delete(ProposalRow, unpublished, ProposalRow.end < cutoff.date())
    uow.records.delete(
        SwapRow, SwapRow.state == SwapState.SUGGESTED, SwapRow.day < uow.first_mutable_day
    )
    uow.records.delete(UploadRow, UploadRow.created_at < uow.now - UPLOAD_RETENTION)


def recover_from_wrong_clock(uow: UnitOfWork) -> None:
    """Undo the effects of a clock that showed a later day and has been set back.

    Repairs will have lapsed, and planning days been used up, too soon.
    """
    if uow.records.has_idempotency_key_after("tidy", uow.today):
        uow.records.delete_idempotency_keys_after(uow.today)
        log.warning("%s: the clock has gone back to %s", uow.row.key, uow.today)
        request_lapsed_repairs(uow)
