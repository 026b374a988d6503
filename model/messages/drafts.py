"""Commands and results for plans that a chief has edited in the grid."""

from collections.abc import Sequence

from radshift.model.department.formatting import format_list
from radshift.model.messages.base import Result
from radshift.model.messages.proposals import ProposalDecision


class ApproveWithoutEdits(ProposalDecision, sent_as="ApproveWithoutEdits"):
    """Publishes a plan as it was proposed, although a draft edits it."""


class PlanHasEdits(Result, stored_as="PlanHasEdits"):
    """Warns that approving a plan would publish it without the edits in its drafts."""

    proposal_id: int
    editor_names: Sequence[str]
    grid_url: str

    @property
    def text(self) -> str:
        return (
            f"Not published yet: {format_list(self.editor_names)} edited this plan in the grid. "
            "Publish it there to include the edits."
        )
