"""What the repairs feature provides to the daemon."""

from radshift.daemon.core.feature import Feature
from radshift.daemon.features.repairs import early_returns, move_responses, reminders, requests

FEATURE = Feature(
    handlers=(early_returns.HANDLERS, move_responses.HANDLERS, requests.HANDLERS),
    periodic_actions=(reminders.send_move_reminders,),
)
