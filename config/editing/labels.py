"""Form labels and hints for keys whose name and description are not self-explanatory."""

import re

from pydantic import BaseModel

# By model and key: a label, and after a bar a hint.
_LABELS_AND_HINTS = {
    "ClosureSettings": {
        "order": "Closure order|Duties or tags. A repair drops the first one first.",
        "double_up": "Always offer as a second duty|Duties or tags, whatever their site and hours.",
    },
    "Duty": {
        "short_name": "Short name|Shown on proposal cards.",
        "site": "Site|Nobody is offered two sites at once.",
        "remote": "Remote|It can be done from anywhere.",
        "need": "People needed|Each day. A shortfall is a gap.",
        "min": "Required positions|Filled even where an open position has a cost.",
        "max": 'Most people|A number or "any". By default the need.',
        "days": "Runs on",
        "on": "Another need on some days",
        "tags": "Tags|Names for sets of duties, such as night or call, for rules and requests.",
        "aliases": "Aliases|Other names in tables and imports. A former name is added here.",
        "requires": "Requires|Skills or groups. A person needs all of them.",
        "alongside": "Can be combined with|What the same person may also work that day.",
        "pinned_only": "Scheduled elsewhere|It is held only through a pin.",
        "effort": "Effort|What rules count as its effort.",
        "end": "End|One that is not after the start is on the next day.",
        "hours": "Hours that count|By default from start to end, or 8.",
        "gap_penalty": "Cost of an open position|Without one, coverage comes before every cost.",
        "extra_penalty": "Cost of an extra person|For each above the need.",
        "backup_for": "Backup for|Duties or tags for which its holder is called first.",
        "backup_order": "Backup order|2 for a second backup.",
        "replace_extra": "Replace extras|A repair covers for those above the need too.",
        "first_day": "First day|Empty: from today, also on the days that are already published.",
        "last_day": "Last day|It does not run after this day. What was worked stays.",
        "change": "Change from a later day",
    },
    "Rule": {
        "name": "Name|What reports and messages call it.",
        "people": "People",
        "except_people": "Except these people",
        "except_duties": "Except these duties",
        "days": "Days|The days that the rule applies to.",
        "except_days": "Except these days",
        "penalty": "Cost of each violation|Empty means must: no schedule may violate it.",
        "offer_to_bend": "May be relaxed to fill an open position|Only if a chief chooses that.",
        "min": "Minimum",
        "max": "Maximum",
        "per": "In each",
        "unit": "What is counted",
        "rolling": "Windows in a row",
        "scale_by_fte": "In proportion to FTE",
        "spread": "Largest difference",
        "carry": "Count the past year",
        "offset": "Days later",
        "then": "Then has",
        "then_not": "Then does not have",
        "by": "Within each tag",
        "per_day": "Count each missing day",
    },
    "DutyChange": {
        "from": "From|The first day with the values below. Clear all fields to remove the change.",
        "need": "People needed",
        "min": "Required positions",
        "max": "Most people",
        "hours": "Hours that count",
    },
    "CoverageOverride": {"need": "People needed|Empty all these fields to take this need away."},
    "Group": {"where": "Where|Staff columns, and the values that make someone a member."},
    "Heading": {"timezone": "Time zone|Such as America/Chicago."},
    "Calendar": {
        "holidays": "Public holidays|Save a country to see its states or provinces here.",
        "extra_holidays": "Extra holidays",
        "not_holidays": "Not holidays|Public holidays that are worked as usual.",
        "worked_holidays": "Worked every year|Public holidays by name, such as Columbus Day.",
        "weekend": "Weekend|Its days, in order.",
        "weekend_starts": "Weekend starts|On the day before it, duties from this time on count.",
        "weekend_duties": "Weekend duties|On the day before it, these duties or tags count.",
        "cycle_start": "Cycle start|Day 1 of the cycle. By default each period's first day.",
        "cycle_days": "Days in the cycle|Rules call it a block.",
    },
    "LayerSettings": {
        "name": "Name|What messages call these duties, such as Call.",
        "duties": "Duties|The duties or tags that are planned apart from the others.",
        "every": "Plan every",
        "blocks": "Blocks|The cycles in a period, if it is planned every block.",
        "days_ahead": "Days ahead|The fewest between the planning day and the period.",
        "seconds": "Seconds|The time limit of a plan; by default that of the regular plan.",
    },
    "PlanningSettings": {
        "layer": "Layer",
        "every": "Plan every",
        "blocks": "Blocks in a period|Where a period is planned by blocks.",
        "day": "Planning day|The weekday on which a period is proposed.",
        "at": "Planning time",
        "days_ahead": "Days ahead|The fewest between the planning day and the period.",
        "seconds": "Seconds to plan for",
        "remind_hours": "Reminder, in hours|0 for none.",
    },
    "SlackSettings": {"morning_post": "Morning post|When the day's schedule is posted, if at all."},
    "ApprovalSettings": {
        "automatic_moves": "Automatic moves|A repair of so few moves needs no chief.",
        "automatic_backup": "Automatic backup|A repair that only calls in backups needs no chief.",
        "clean_swaps": "Clean swaps|A swap that breaks nothing needs no chief.",
        "chase_minutes": "Chase after, in minutes",
        "many_moves": "Many moves|From so many on, ways out are offered.",
    },
    "StabilitySettings": {
        "change_penalty": "Cost of a change|Without one, fewer changes always win.",
        "short_notice_factor": "Short notice factor|How much more a change then costs.",
    },
    "HandoverSettings": {
        "least_minutes": "Least minutes|That are worth calling someone in for.",
        "notice_minutes": "Notice, in minutes|That someone at home needs.",
    },
    "CompensationSettings": {
        "personal_share": "Personal share|From 0 to 1. The rest is pooled. Empty: no compensation.",
        "allotted_share": "Allotted share|The part of revenue, from 0 to 1, that is paid out.",
        "people": "Pool|People or groups who share it. By default everyone but outside help.",
    },
    "WebSettings": {"url": "Address|Where people reach these pages."},
}


def format_label(key: str) -> str:
    return re.sub(r"(?i)\bfte\b", "FTE", key.replace("_", " ").capitalize())


def get_label_and_hint(model: type[BaseModel], key: str) -> tuple[str, str]:
    """Return the label of `key` in `model`, and its hint or ""."""
    entries = (_LABELS_AND_HINTS.get(base.__name__, {}).get(key) for base in model.__mro__)
    label, _, hint = next(filter(None, entries), format_label(key)).partition("|")
    return label, hint
