"""Slack messages for plans that a chief has edited in the grid."""

from radshift.bot.slack.blocks import Button, Message, build_links, build_message
from radshift.bot.slack.messages.base import Renderers
from radshift.model.messages.drafts import ApproveWithoutEdits, PlanHasEdits


def _render_plan_has_edits(warning: PlanHasEdits) -> Message:
    return build_message(
        warning.text,
        build_links({"Open the grid": warning.grid_url}),
        Button("Approve without the edits", ApproveWithoutEdits(proposal=warning.proposal_id)),
    )


RENDERERS: Renderers = {PlanHasEdits: _render_plan_has_edits}
