"""What the drafts feature provides to the daemon."""

from radshift.daemon.core.feature import Feature
from radshift.daemon.features.drafts import solving

FEATURE = Feature(handlers=(solving.HANDLERS,))
