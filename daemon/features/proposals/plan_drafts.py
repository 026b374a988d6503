"""Links a plan proposal to the drafts that edit it, also after the plan has been replaced."""

import re

from radshift.daemon.core.proposal_specs import LayerSpec, ReplanSpec
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.proposals.proposal_mapper import load_proposal_spec, load_summary
from radshift.model.messages.drafts import PlanHasEdits
from radshift.model.messages.summary import ProposalKind
from radshift.storage.drafts import count_steps
from radshift.storage.states import ProposalState
from radshift.storage.tables import DraftRow, ProposalRow

PLAN_KEY_PREFIX = "plan-"


def find_subject_plan(uow: UnitOfWork, key: str) -> ProposalRow | None:
    """Return the plan proposal that the draft subject `key` names, if the department has it."""
    key_match = re.fullmatch(f"{PLAN_KEY_PREFIX}([1-9][0-9]{{0,8}})", key)
    plan = uow.records.get(ProposalRow, int(key_match[1])) if key_match else None
    return plan if plan and plan.kind == ProposalKind.PLAN else None


def get_current_plan(uow: UnitOfWork, plan: ProposalRow) -> ProposalRow:
    """Return the open plan that has replaced `plan`, preferably its option, or else `plan`."""
    if plan.state != ProposalState.REPLACED:
        return plan
    successors = [
        row
        for row in uow.list_open_proposals(plan.start, plan.end)
        if (row.kind, row.start, row.end) == (plan.kind, plan.start, plan.end)
        and (
            isinstance(load_proposal_spec(plan), LayerSpec)
            or (row.base_id is None) == (plan.base_id is None)
        )
        and load_summary(row).layer == load_summary(plan).layer
    ]
    option = load_summary(plan).option
    return min(successors, key=lambda row: load_summary(row).option != option, default=plan)


def find_unpublished_edits(uow: UnitOfWork, proposal: ProposalRow) -> PlanHasEdits | None:
    """Return a warning that names the chiefs whose drafts edit `proposal`, if any do."""
    # A replan is the first step of its draft.
    solver_step_count = int(isinstance(load_proposal_spec(proposal), ReplanSpec))
    editor_names = sorted(
        {
            uow.people.names[row.person_id]
            for row in uow.records.find_rows(DraftRow)
            if (plan := find_subject_plan(uow, row.subject))
            and get_current_plan(uow, plan) is proposal
            and count_steps(row.edits) > solver_step_count
        }
    )
    grid_url = f"{uow.base_url}/desk/grid/{PLAN_KEY_PREFIX}{proposal.id}"
    return PlanHasEdits(proposal.id, editor_names, grid_url) if editor_names else None
