"""What the absences feature provides to the daemon."""

from radshift.daemon.core.feature import Feature
from radshift.daemon.features.absences import handlers, outage_fallback, text_commands

FEATURE = Feature(
    handlers=(handlers.HANDLERS, text_commands.HANDLERS),
    periodic_actions=(text_commands.send_unfinished_report_reminders,),
    outage_formatters=(outage_fallback.format_unsaved_sick_call,),
)
