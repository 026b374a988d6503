"""What the home feature provides to the daemon."""

from radshift.daemon.core.feature import Feature
from radshift.daemon.features.home import handlers

FEATURE = Feature(handlers=(handlers.HANDLERS,))
