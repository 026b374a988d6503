"""Warnings about valid rules that select nothing, can never bind or can never be satisfied.

A warning is given only if it is certain from the department alone, for any period.
"""

from collections.abc import Iterator

from radshift.model.department import Department
from radshift.model.department.formatting import format_day_selector, format_list
from radshift.model.rules.base import Rule, RuleSelection, RuleWarning


def find_rule_warnings(rule: Rule, department: Department) -> list[RuleWarning]:
    """Return the warnings about `rule`, each a sentence with a suggested fix."""
    selection = RuleSelection(rule, department)
    warnings = list(_check_empty_selection(rule, selection))[:1] or [
        *rule.find_warnings(selection),
        *_check_ineffective_settings(rule, selection),
    ]
    return [RuleWarning(key, f'"{rule.name}" {text}') for key, text in warnings]


def _check_empty_selection(rule: Rule, selection: RuleSelection) -> Iterator[RuleWarning]:
    """Yield a warning if `selection` has no people, no duties, no days or nobody qualified."""
    calendar = selection.department.calendar
    if not selection.people:
        hint = "take someone out of except_people"
        if not selection.department.select_people(rule.people):
            hint = f"give someone {format_list(rule.people, conjunction='or')} in the staff table"
        yield RuleWarning("people", f"selects nobody: {hint}")
    if not selection.duties:
        yield RuleWarning(
            "except_duties", "selects no duty: except_duties leaves out all that it names"
        )
    if rule.days == ("holidays",) and not (calendar.holidays or calendar.extra_holidays):
        hint = 'add holidays = "US", or your own region, to [calendar]'
        yield RuleWarning("days", f"selects no day, since the calendar has no holidays: {hint}")
    if invalid_days := [
        n for n in rule.days if isinstance(n, int) and not 1 <= n <= calendar.cycle_days
    ]:
        hint = f"write 1 to {calendar.cycle_days}, or raise cycle_days in [calendar]"
        yield RuleWarning(
            "days", f"names day {invalid_days[0]}, which the cycle does not have: {hint}"
        )
    if not selection.weekdays:
        yield RuleWarning(
            "days", "selects no day: name some in days that except_days does not name"
        )
    if rule.constrains_days_off or (selection.has_weekend_eve_duty and rule.supports_weekend_eve):
        return
    if not selection.working_weekdays:
        days = format_day_selector(rule.days)
        yield RuleWarning(
            "days", f"selects nothing, since {rule.duties_text} does not run on {days}: mend days"
        )
    if not selection.qualified_people and not rule.only_forbids_assignments:
        hint = "mend people, or give them the skills that it requires"
        yield RuleWarning(
            "people", f"selects nobody who is qualified for {rule.duties_text}: {hint}"
        )


def _check_ineffective_settings(rule: Rule, selection: RuleSelection) -> Iterator[RuleWarning]:
    if rule.penalty == 0:
        yield RuleWarning(
            "penalty", "can never bind at a penalty of 0: remove penalty to make it hard"
        )
    for key, column in rule.get_number_columns().items():
        if key in ("min", "max") and all(column not in p.numbers for p in selection.people):
            yield RuleWarning(
                key, f'has no {key} for anyone: fill in "{column}" in the staff table'
            )
    if selection.has_weekend_eve_duty and "weekend" in rule.days and not rule.supports_weekend_eve:
        hint = 'name the days, such as ["fri", "sat", "sun"]'
        yield RuleWarning(
            "days", f"reads the weekend as whole days, without the evening before: {hint}"
        )
