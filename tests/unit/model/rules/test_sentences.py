"""A rule's sentence states every setting that changes its meaning."""

import tomllib
from datetime import date

import pytest
from pydantic import ValidationError

from radshift.model.department.calendar import Calendar
from radshift.model.department.formatting import format_day_selector
from radshift.model.rules import KINDS
from radshift.model.rules.base import Rule
from tests.support.requirements_table import RULES_PAGE, list_requirements, render_rules_page

# The desk shows these beside the sentence, as the rule's title and priority.
PRIORITY_KEYS = {"name", "penalty", "offer_to_bend"}
CANDIDATE_VALUES = [
    *(True, False, 2, 3, 30, -1, "Other", "tue", "07-01", date(2027, 5, 3), {"sun": 3}),
    *(["A", "B"], [3, 4], "off", "week", "block", "days", "cap", "resume", "hand_over"),
]


def build_rule(kind, settings):
    try:
        return KINDS[kind](name="Rule", **settings)
    except ValidationError:
        return None


def list_example_settings(kind):
    examples = [entry.example_values for entry in list_requirements() if entry.kind == kind]
    examples += [tomllib.loads(f"x = {{ {keys} }}")["x"] for keys in KINDS[kind].key_examples]
    return [settings for settings in examples if build_rule(kind, settings)]


@pytest.mark.parametrize("kind", KINDS)
def test_each_setting_changes_the_sentence(kind):
    """Another setting may override a key, so one example in which it shows is enough."""
    variable_keys, stated_keys = set(), set()
    for settings in list_example_settings(kind):
        rule = build_rule(kind, settings)
        for key in KINDS[kind].model_fields.keys() - PRIORITY_KEYS:
            for value in CANDIDATE_VALUES:
                if (variant := build_rule(kind, settings | {key: value})) and variant != rule:
                    variable_keys.add(key)
                    if variant.format_description() != rule.format_description():
                        stated_keys.add(key)
    assert variable_keys >= KINDS[kind].model_fields.keys() - Rule.model_fields.keys()
    assert stated_keys == variable_keys


def test_equalize_states_its_shares_and_weights():
    settings = {"duties": "Call", "shares": "Call share", "spread": 1, "day_weights": {"sun": 2}}
    assert build_rule("equalize", settings).format_description() == (
        "For everyone, any two people's totals of Call, each divided by the person's "
        '"Call share", differ by at most 1, counting the past year. In a total, Sundays count 2. '
        'Nobody is compared whose "Call share" is 0, or who is not qualified for that work.'
    )


@pytest.mark.parametrize(
    ("cycle_days", "expected"),
    [
        (14, "every other Thursday from Jan 7, 2027"),
        (28, "every 4 weeks from Thu Jan 7, 2027"),
        (10, "every 10 days from Thu Jan 7, 2027"),
    ],
)
def test_a_cycle_day_is_formatted_by_its_recurrence(cycle_days, expected):
    calendar = Calendar(cycle_start=date(2027, 1, 4), cycle_days=cycle_days)
    assert format_day_selector([4], calendar) == expected


def test_the_documented_table_is_the_catalog():
    assert RULES_PAGE.read_text(encoding="utf-8") == render_rules_page()
