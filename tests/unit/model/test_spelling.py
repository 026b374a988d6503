"""Suggestions for misspelled words."""

import pytest

from radshift.model.spelling import find_closest_match


@pytest.mark.parametrize(
    ("word", "candidates", "cutoff", "expected"),
    [
        ("nuero", ["Body", "Neuro"], 0.6, "Neuro"),
        ("Call", ["Body", "Neuro"], 0.6, None),
        ("", ["Body"], 0.6, None),
        ("Body", [], 0.6, None),
        ("Neuru", ["Neuro"], 0.8, "Neuro"),
        ("Neuru", ["Neuro"], 0.81, None),
        ("Bodx", ["Body"], 0.75, "Body"),
        ("Day 3", ["Day 1", "Day 2"], 0.6, "Day 2"),
        ("Day 3", ["Day 2", "Day 1"], 0.6, "Day 2"),
    ],
)
def test_find_closest_match(word, candidates, cutoff, expected):
    assert find_closest_match(word, candidates, cutoff) == expected
