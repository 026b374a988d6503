"""What the shift requests feature provides to the daemon."""

from radshift.daemon.core.feature import Feature
from radshift.daemon.features.shift_requests import handlers, preferences

FEATURE = Feature(handlers=(handlers.HANDLERS, preferences.HANDLERS))
