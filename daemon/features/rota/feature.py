"""What the rota feature provides to the daemon."""

from radshift.daemon.core.feature import Feature
from radshift.daemon.features.rota import handlers, on_now

FEATURE = Feature(
    handlers=(handlers.HANDLERS, on_now.HANDLERS),
    periodic_actions=(handlers.post_morning_schedule,),
)
