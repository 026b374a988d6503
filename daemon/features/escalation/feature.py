"""What the escalation feature provides to the daemon."""

from radshift.daemon.core.feature import Feature
from radshift.daemon.features.escalation import actions

FEATURE = Feature(periodic_actions=(actions.escalate_stalled_messages,))
