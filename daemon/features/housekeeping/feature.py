"""What the housekeeping feature provides to the daemon."""

from radshift.daemon.core.feature import Feature
from radshift.daemon.features.housekeeping import actions

FEATURE = Feature(periodic_actions=(actions.recover_from_wrong_clock, actions.delete_old_rows))
