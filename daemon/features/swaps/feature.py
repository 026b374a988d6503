"""What the swaps feature provides to the daemon."""

from radshift.daemon.core.feature import Feature
from radshift.daemon.features.swaps import handlers

FEATURE = Feature(handlers=(handlers.HANDLERS,))
