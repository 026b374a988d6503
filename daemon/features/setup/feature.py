"""What the setup feature provides to the daemon."""

from radshift.daemon.core.feature import Feature
from radshift.daemon.features.setup import forms, restore, skill_expiry, uploads

FEATURE = Feature(
    handlers=(forms.HANDLERS, restore.HANDLERS, uploads.HANDLERS),
    periodic_actions=(skill_expiry.send_expiry_reminders,),
)
