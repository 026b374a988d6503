"""Corrects the past: a chief changes the day from which a revision of the configuration applies.

Nothing else changes the configuration of a finished day. Each correction is previewed with its
effect on pay, and audited.
"""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, time

from pydantic import ValidationError

from radshift.daemon.core.config_history import ConfigHistory, invalidate_history
from radshift.daemon.core.factory import hash_files
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.repairs.disruptions import Snapshot, handle_input_change
from radshift.daemon.features.reports.pay import compute_pay
from radshift.daemon.features.setup.change_descriptions import describe_changes
from radshift.model.messages.base import CommandRejectedError
from radshift.storage.tables import ConfigRevisionRow, PersonRow
from radshift.templates.spreadsheets.formats import CellValue
from radshift.templates.spreadsheets.pay import build_compensation_rows, build_total_rows

_MIN_DAY = date(1970, 1, 1)
_MAX_AUDITED_CHANGES = 10  # of a revision; every change in pay is audited


@dataclass(frozen=True)
class RevisionSummary:
    """A revision as the desk lists it, with times in the department's zone."""

    id: int
    created_at: datetime
    created_by: str
    effective_at: datetime
    changes: list[str]

    @property
    def is_corrected(self) -> bool:
        return self.effective_at != self.created_at


@dataclass(frozen=True)
class Correction:
    """A previewed change of a revision's first day. Calling it stores it."""

    revision: RevisionSummary
    first_day: date
    pay_changes: list[str]  # a sentence for each person whose pay changes
    compensation_changes: list[str]  # likewise; they hold revenue, and so are not audited
    config_stamp: tuple[str, str]  # of the configuration that the preview read

    @property
    def checksum(self) -> str:
        """A digest that changes if the preview would."""
        changes = self.pay_changes, self.compensation_changes
        state = self.revision.id, str(self.first_day), changes, self.config_stamp
        return hash_files({"correction": json.dumps(state).encode()})

    def __call__(self, uow: UnitOfWork, actor: PersonRow) -> None:
        if uow.config_stamp != self.config_stamp:
            raise CommandRejectedError(
                "The configuration has changed since the check. Nothing was corrected."
            )
        before, revision = Snapshot.capture(uow), self.revision
        row = uow.records.get_required(ConfigRevisionRow, revision.id)
        row.effective_at = uow.to_utc(self.first_day, time())
        invalidate_history(uow.records)
        uow.report_action(
            actor,
            f"{actor.name} corrected the past: the edit of {revision.created_at:%Y-%m-%d %H:%M} "
            f"({'; '.join(revision.changes[:_MAX_AUDITED_CHANGES])}) applies from {self.first_day} "
            f"instead of {revision.effective_at:%Y-%m-%d}",
        )
        uow.add_audit_entry(
            actor, f"Pay corrected: {' '.join(self.pay_changes) or 'no figure changes.'}"
        )
        handle_input_change(uow.with_config(uow.config), before, "the past was corrected", actor)


def list_revisions(uow: UnitOfWork) -> list[RevisionSummary]:
    """Return the department's revisions, newest first."""
    rows = {row.id: row for row in uow.records.find_rows(ConfigRevisionRow)}
    return [
        RevisionSummary(
            revision_id,
            rows[revision_id].created_at.astimezone(uow.zone),
            rows[revision_id].created_by,
            effective_at.astimezone(uow.zone),
            describe_changes(changes),
        )
        for revision_id, effective_at, changes in reversed(uow.config_history.revisions)
    ]


def preview_correction(uow: UnitOfWork, revision: RevisionSummary, first_day: date) -> Correction:
    """Return the effect of applying `revision` from `first_day`, and writes nothing."""
    if not _MIN_DAY <= first_day <= uow.today:
        raise CommandRejectedError(f"Choose a day from {_MIN_DAY} to {uow.today}, which is today.")
    effective_at = uow.to_utc(first_day, time())
    if effective_at == revision.effective_at:
        raise CommandRejectedError(f"This edit applies from {first_day} already.")
    revisions = [
        other._replace(effective_at=effective_at) if other.id == revision.id else other
        for other in uow.config_history.revisions
    ]
    corrected = uow.with_config(uow.config)
    try:
        corrected.config_history = ConfigHistory(uow.config.department, revisions)
    except ValidationError as error:
        cause = error.errors()[0]["msg"].removeprefix("Value error, ")
        raise CommandRejectedError(
            f"From {first_day}, this edit conflicts with another edit of the same duty ({cause}). "
            "Correct that edit first."
        ) from None
    first, last = sorted((first_day, revision.effective_at.date()))
    old, new = compute_pay(uow, first, last), compute_pay(corrected, first, last)
    pay_changes = _diff_rows(build_total_rows(old), build_total_rows(new))
    compensation_changes = _diff_rows(build_compensation_rows(old), build_compensation_rows(new))
    return Correction(revision, first_day, pay_changes, compensation_changes, uow.config_stamp)


def _diff_rows(old: list[Sequence[CellValue]], new: list[Sequence[CellValue]]) -> list[str]:
    """Return a sentence for each person whose row differs. Both tables start with a header."""
    old_rows, new_rows = ({row[0]: row[1:] for row in table[1:]} for table in (old, new))
    sentences = []
    for name in {**old_rows, **new_rows}:
        headings = old[0][1:]
        zeros = [0] * len(headings)
        cells = zip(headings, old_rows.get(name, zeros), new_rows.get(name, zeros), strict=True)
        if changes := [f"{heading} from {a:.10g} to {b:.10g}" for heading, a, b in cells if a != b]:
            sentences.append(f"{name}: {', '.join(changes)}.")
    return sentences
