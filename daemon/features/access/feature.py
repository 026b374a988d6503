"""What the access feature provides to the daemon."""

from radshift.daemon.core.feature import Feature
from radshift.daemon.features.access import link_handlers, sessions

FEATURE = Feature(
    handlers=(link_handlers.HANDLERS, sessions.HANDLERS),
    periodic_actions=(link_handlers.report_exposed_links,),
)
