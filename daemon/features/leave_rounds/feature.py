"""What leave rounds provide to the daemon."""

from radshift.daemon.core.feature import Feature
from radshift.daemon.features.leave_rounds import allocation, handlers

FEATURE = Feature(
    handlers=(handlers.HANDLERS, allocation.HANDLERS),
    periodic_actions=(handlers.apply_deadlines,),
)
