"""What the planning feature provides to the daemon."""

from radshift.daemon.core.feature import Feature
from radshift.daemon.features.planning import due_plans, edits, handlers

FEATURE = Feature(
    handlers=(edits.HANDLERS, handlers.HANDLERS), periodic_actions=(due_plans.plan_due_periods,)
)
