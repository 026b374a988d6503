"""What the locums feature provides to the daemon."""

from radshift.daemon.core.feature import Feature
from radshift.daemon.features.locums import handlers

FEATURE = Feature(handlers=(handlers.HANDLERS,))
