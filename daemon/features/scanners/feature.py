"""What the scanners feature provides to the daemon."""

from radshift.daemon.core.feature import Feature
from radshift.daemon.features.scanners import handlers

FEATURE = Feature(handlers=(handlers.HANDLERS,))
