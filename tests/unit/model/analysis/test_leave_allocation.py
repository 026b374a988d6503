"""Leave rounds: the allocation against brute force, and coverage against the full solver."""

import random
from datetime import time
from itertools import combinations, permutations

import pytest

from radshift.model.analysis.leave.allocation import allocate_leave
from radshift.model.analysis.leave.bids import Bid, BidOutcome, sort_by_priority
from radshift.model.analysis.leave.coverage import find_added_gaps
from radshift.model.department import Department
from radshift.model.department.duty import Duty
from radshift.model.department.staff import Person
from radshift.model.problem import Problem
from radshift.model.solution import Budget
from radshift.model.solve import solve
from tests.support.builders import build_request, build_rule, get_day

NAMES = ("Ana", "Ben", "Cara", "Dev", "Eli")
DAY_COUNT = 5
NIGHT = {"start": time(19), "end": time(7)}


def build_leave_problem(skills, duties, rules=(), requests=()):
    people = tuple(
        Person(name, skills=frozenset(own)) for name, own in zip(NAMES, skills, strict=False)
    )
    department = Department("Ward", people, tuple(duties), tuple(rules), requests=tuple(requests))
    return Problem(department, get_day(0), get_day(DAY_COUNT - 1))


def build_bid(name, rank, first, last=None):
    return Bid(name, rank, get_day(first), get_day(last or first))


def list_granted(problem, bids, priority=NAMES):
    allocation = allocate_leave(problem, bids, priority, Budget(30))
    assert allocation.is_optimal
    assert all(outcome.is_granted != bool(outcome.conflict) for outcome in allocation.outcomes)
    return [outcome.bid for outcome in allocation.outcomes if outcome.is_granted]


def is_allowed(problem, granted, at_once, days_a_year):
    away = [(bid.name, day) for bid in granted for day in bid.days]
    if len(set(away)) < len(away):
        return False
    if any(sum(name == other for other, _ in away) > days_a_year for name in NAMES):
        return False
    duties, people = problem.department.duties, problem.department.people
    for index in range(-1, DAY_COUNT):
        days = get_day(index), get_day(index + 1)
        if sum(day == days[0] for _, day in away) > at_once:
            return False
        if not any(
            all(
                duty.is_qualified(person)
                and not any((person.name, day) in away for day in days[: 1 + duty.is_overnight])
                for duty, person in zip(duties, assignees, strict=True)
            )
            for assignees in permutations(people, len(duties))
        ):
            return False
    return True


def compute_objectives(granted, worst_rank):
    ranks = [sorted(bid.rank for bid in granted if bid.name == name) for name in NAMES]
    gains = [
        sum((worst_rank**2 - rank**2) * 120 // (index + 1) for index, rank in enumerate(own))
        for own in ranks
    ]
    counts = [sum(len(own) > level for own in ranks) for level in range(3)]
    return counts, sum(gains), sum(gain * (len(NAMES) - i) for i, gain in enumerate(gains))


@pytest.mark.parametrize("seed", range(25))
def test_allocation_equals_brute_force(seed):
    rng = random.Random(seed)
    skills = ["A", "B", *("".join(rng.sample("AB", rng.randint(0, 2))) for _ in NAMES[2:])]
    duties = [
        Duty(name="First", requires=("A",)),
        Duty(name="Second", requires=("B",), **(NIGHT if seed % 2 else {})),
        Duty(name="Third"),
    ]
    at_once, days_a_year = rng.randint(1, 3), rng.randint(2, 4)
    rule = build_rule("leave", at_once=at_once, days_a_year=days_a_year)
    problem = build_leave_problem(skills, duties, [rule])
    bids = [
        build_bid(name, rank + 1, first, first + rng.randint(0, 1))
        for name in NAMES
        for rank, first in enumerate(rng.sample(range(DAY_COUNT - 1), rng.randint(1, 3)))
    ]
    possible = [bid for bid in bids if is_allowed(problem, [bid], at_once, days_a_year)]
    worst_rank = max((bid.rank for bid in possible), default=0) + 1
    subsets = (subset for n in range(len(possible) + 1) for subset in combinations(possible, n))
    expected = max(
        compute_objectives(subset, worst_rank)
        for subset in subsets
        if is_allowed(problem, subset, at_once, days_a_year)
    )

    granted = list_granted(problem, bids)

    assert is_allowed(problem, granted, at_once, days_a_year)
    assert compute_objectives(granted, worst_rank) == expected


@pytest.mark.parametrize(
    "rule",
    [
        build_rule("rest_after", duties=("Call",), days_off=1),
        build_rule("rest_after", duties=("Call",), hours=13),
        build_rule("never", people=("Cara", "Dev")),
        build_rule("demand", duties=("Day",), min=3),
    ],
    ids=["days off", "hours", "never", "demand"],
)
def test_added_gaps_agree_with_the_solver_on_hard_rules(rule):
    duties = [Duty(name="Day", start=time(8), end=time(17), max=3), Duty(name="Call", **NIGHT)]
    leave = [build_request("Ana", "leave", 2, 3), build_request("Ben", "leave", 2, 3)]
    if getattr(rule, "min", None) is None and not rule.people:
        duties[0] = duties[0].model_copy(update={"need": 2})
    problem = build_leave_problem([""] * 5, duties, [rule])
    assert not find_added_gaps(build_leave_problem([""] * 5, duties), leave)
    for requests, has_gaps in ((leave[:1], False), (leave, True)):
        solution = solve(problem.with_requests(*requests), Budget(10))
        assert bool(solution.score.new_gaps) == has_gaps
        assert bool(find_added_gaps(problem, requests)) == has_gaps


def test_existing_shortfall_blocks_only_the_leave_that_worsens_it():
    problem = build_leave_problem(["A", "", ""], [Duty(name="Mammo", need=2, requires=("A",))])
    bids = [build_bid("Ana", 1, 1), build_bid("Ben", 1, 1)]
    assert list_granted(problem, bids) == bids[1:]


def test_ties_go_to_whoever_did_worse_and_then_by_seed():
    problem = build_leave_problem(["", ""], [Duty(name="Day")])
    bids = [build_bid(name, rank, rank) for name in NAMES[:2] for rank in (1, 2)]
    previous = [BidOutcome(bids[0], True), BidOutcome(bids[2], False), BidOutcome(bids[3], True)]
    winners = set()
    for seed in range(6):
        assert list_granted(problem, bids, sort_by_priority(NAMES[:2], previous, seed)) == bids[1:3]
        granted = list_granted(problem, bids, sort_by_priority(NAMES[:2], [], seed))
        winners.update(bid.name for bid in granted if bid.rank == 1)
    assert winners == {"Ana", "Ben"}
