"""What the open shifts feature provides to the daemon."""

from radshift.daemon.core.feature import Feature
from radshift.daemon.features.open_shifts import handlers

FEATURE = Feature(handlers=(handlers.HANDLERS,))
