"""What the leave feature provides to the daemon."""

from radshift.daemon.core.feature import Feature
from radshift.daemon.features.leave import handlers, impact, reminders, withdrawal

FEATURE = Feature(
    handlers=(handlers.HANDLERS, withdrawal.HANDLERS),
    periodic_actions=(reminders.send_leave_reminders, impact.reassess_stale_leave),
)
