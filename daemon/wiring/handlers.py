"""Registers the handlers and periodic actions of every feature. It imports no Flask."""

from radshift.daemon.core.registry import FeatureRegistry
from radshift.daemon.features.absences import feature as absences
from radshift.daemon.features.access import feature as access
from radshift.daemon.features.drafts import feature as drafts
from radshift.daemon.features.escalation import feature as escalation
from radshift.daemon.features.home import feature as home
from radshift.daemon.features.housekeeping import feature as housekeeping
from radshift.daemon.features.leave import feature as leave
from radshift.daemon.features.leave_rounds import feature as leave_rounds
from radshift.daemon.features.locums import feature as locums
from radshift.daemon.features.open_shifts import feature as open_shifts
from radshift.daemon.features.planning import feature as planning
from radshift.daemon.features.proposals import feature as proposals
from radshift.daemon.features.repairs import feature as repairs
from radshift.daemon.features.rota import feature as rota
from radshift.daemon.features.scanners import feature as scanners
from radshift.daemon.features.setup import feature as setup
from radshift.daemon.features.shift_requests import feature as shift_requests
from radshift.daemon.features.swaps import feature as swaps

# Periodic actions run in this order, so a wrong clock is corrected before anything is planned.
REGISTRY = FeatureRegistry(
    [
        housekeeping.FEATURE,
        planning.FEATURE,
        absences.FEATURE,
        proposals.FEATURE,
        leave.FEATURE,
        leave_rounds.FEATURE,
        repairs.FEATURE,
        escalation.FEATURE,
        setup.FEATURE,
        rota.FEATURE,
        access.FEATURE,
        drafts.FEATURE,
        home.FEATURE,
        locums.FEATURE,
        open_shifts.FEATURE,
        scanners.FEATURE,
        shift_requests.FEATURE,
        swaps.FEATURE,
    ]
)
