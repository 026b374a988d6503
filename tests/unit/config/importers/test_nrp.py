"""Benchmark instances as ordinary departments."""

import pytest

from radshift.config.errors import InvalidInputError
from radshift.config.folder import load_config
from radshift.config.importers.nrp import convert_nrp_instance
from radshift.config.schedules import parse_schedule
from radshift.model.checker import check
from radshift.model.problem import Problem
from tests.support.paths import SHARED_DATA
from tests.support.sample_files import NRP_INSTANCE

SHARED = SHARED_DATA / "nrp"


def score_roster(instance, roster):
    config = load_config(convert_nrp_instance("instance.txt", instance))
    schedule = parse_schedule("roster.csv", roster, config)
    return check(Problem(config.department, schedule.start, schedule.end), schedule)


def score_small_instance(first="D,D,,,,,", second="d,,,,,,"):
    return score_roster(
        NRP_INSTANCE.encode(), f"employee,0,1,2,3,4,5,6\nD,{first}\nd,{second}".encode()
    )


@pytest.mark.parametrize("header", ["0,1,Notes,3,4", "0,1,9999999999,3,4"])
def test_a_header_among_counted_days_that_is_no_count_is_reported(header):
    with pytest.raises(InvalidInputError, match=r"roster.csv, cell D1: .* is no day's number"):
        score_roster(NRP_INSTANCE.encode(), f"employee,{header}\nD,D,D,,,\nd,d,,,,".encode())


def test_the_penalty_adds_requests_and_cover():
    assert score_small_instance().valid
    assert score_small_instance().objective == 3 + 2 + 100 + 7


@pytest.mark.parametrize(
    "lines",
    [
        {"first": "D,d,,,,,"},  # a cap of 0
        {"first": ",,D,D,,,"},  # a day off
        {"first": ",D,,,,,"},  # a short run
        {"first": ",,,,,,"},  # too few minutes
        {"second": "d,d,,,,,"},  # a cap
        {"second": "d,D,,,,,"},  # a forbidden follower
        {"second": ",,,,,,D"},  # a weekend
    ],
)
def test_each_hard_rule(lines):
    assert len(score_small_instance(**lines).broken) == 1


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("D,3\n", "D,7\n", "line 10: day 7 is past the horizon"),
        ("d,0,d,2", "E,0,d,2", 'line 14: "E" is no employee'),
        ("D,480,", "D,480", "line 4: has 2 fields"),
        ("SECTION_COVER", "#", "lacks SECTION_COVER"),
    ],
)
def test_faults(old, new, words):
    with pytest.raises(InvalidInputError, match=words):
        convert_nrp_instance("instance.txt", NRP_INSTANCE.replace(old, new).encode())


@pytest.mark.skipif(not SHARED.is_dir(), reason="the public instances are not beside the checkout")
def test_published_rosters_get_their_published_penalty():
    rosters = sorted((SHARED / "rosters").glob("*.csv"))
    assert rosters
    for roster in rosters:
        name, penalty = roster.stem.split(".")
        actual = score_roster(
            (SHARED / "instances" / f"{name}.txt").read_bytes(), roster.read_bytes()
        )
        assert (actual.valid, actual.objective) == (True, int(penalty))
