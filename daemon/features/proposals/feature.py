"""What the proposals feature provides to the daemon."""

from radshift.daemon.core.feature import Feature
from radshift.daemon.features.proposals import (
    choices,
    decisions,
    explanations,
    open_trades,
    reminders,
    solver_jobs,
)

FEATURE = Feature(
    handlers=(choices.HANDLERS, decisions.HANDLERS, explanations.HANDLERS, solver_jobs.HANDLERS),
    periodic_actions=(open_trades.expire_trades, reminders.send_proposal_reminders),
)
