"""Publishes a draft as a proposal that its author approves at once."""

from dataclasses import dataclass

from radshift.daemon.core.problem_loader import get_base_version_id, hash_inputs
from radshift.daemon.core.proposal_specs import EditSpec, PlanSpec, ProposalSpec
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.drafts.drafts import OpenDraft, discard_draft
from radshift.daemon.features.proposals import lifecycle
from radshift.daemon.features.proposals.plan_drafts import find_subject_plan
from radshift.daemon.features.proposals.proposal_mapper import close_proposal
from radshift.daemon.tasks.proposal_candidates import ProposalCandidate, build_candidate
from radshift.model.messages.base import CommandRejectedError
from radshift.model.rules.grid.presence import remove_blocked_slots
from radshift.storage.states import ProposalState
from radshift.storage.tables import PersonRow

STALE_PREVIEW_TEXT = (
    "Things changed while you were reading, so nothing was published. Your draft is kept: look it "
    "over, and publish again."
)


@dataclass(frozen=True)
class Publication:
    """A checked draft and its inputs. Calling it publishes the draft if those are unchanged."""

    key: str
    revision: int
    stamp: str
    base_id: int | None
    inputs_hash: str
    spec: ProposalSpec
    candidate: ProposalCandidate

    def __call__(self, uow: UnitOfWork, owner: PersonRow) -> None:
        discard_draft(uow, owner, self.key, self.revision)
        uow.records.claim_idempotency_key(format_idempotency_key(owner, self.stamp))
        arguments = uow, self.spec.start, self.spec.end
        if (get_base_version_id(*arguments), hash_inputs(*arguments)) != (
            self.base_id,
            self.inputs_hash,
        ):
            raise CommandRejectedError(STALE_PREVIEW_TEXT)
        proposal = lifecycle.store_proposal(uow, self.spec, self.candidate, self.inputs_hash)
        if (plan := find_subject_plan(uow, self.key)) and plan.state == ProposalState.OPEN:
            close_proposal(
                uow, plan, ProposalState.REPLACED, f"Published from the grid by {owner.name}."
            )
        lifecycle.apply_approval(uow, proposal, owner)


def format_idempotency_key(owner: PersonRow, stamp: str) -> str:
    """Return the key that records that `owner` has published the draft with `stamp`."""
    return f"draft {stamp} published by {owner.id}"


def prepare_publication(uow: UnitOfWork, opened: OpenDraft) -> Publication:
    """Check `opened` for publishing, or reject it. The check is cached for the diff view."""
    net_edit, subject = opened.draft.net_edit, opened.subject
    if opened.draft.conflicts:
        raise CommandRejectedError(
            "Some of your edits were set aside. Keep or drop each of them first."
        )
    if subject.problem.end < uow.today:
        raise CommandRejectedError("This period is over.")
    if not subject.plan_problem and not (net_edit.add or net_edit.remove):
        raise CommandRejectedError("The draft is the same as the published schedule.")
    cache_key, stamp = f"draft preview {opened.owner.id}", (opened.key, opened.stamp)
    checked = uow.cache.get_or_compute(
        cache_key, stamp, lambda: _build_spec_and_candidate(uow, opened)
    )
    return Publication(
        opened.key, opened.revision, opened.stamp, subject.base_id, subject.inputs_hash, *checked
    )


def _build_spec_and_candidate(
    uow: UnitOfWork, opened: OpenDraft
) -> tuple[ProposalSpec, ProposalCandidate]:
    net_edit, owner = opened.draft.net_edit, opened.owner
    start, end = opened.subject.problem.start, opened.subject.problem.end
    if problem := opened.subject.plan_problem:
        plan = opened.subject.layer_spec or PlanSpec(start=start, end=end)
        plan = plan.with_fields(author=owner.id, reason=f"By {owner.name}.")
        return plan, build_candidate(
            plan, problem, remove_blocked_slots(problem, opened.draft.schedule)
        )
    edit = EditSpec(
        start=start,
        end=end,
        author=owner.id,
        reason=f"By {owner.name}.",
        add=tuple(sorted(net_edit.add)),
        remove=tuple(sorted(net_edit.remove)),
    )
    return edit, lifecycle.build_manual_candidate(uow, edit)
