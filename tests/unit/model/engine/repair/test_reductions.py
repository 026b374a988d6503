"""What makes a repair quick changes no answer: cropped rows, linked cells and relative costs."""

import os
import pickle
from dataclasses import replace
from random import Random

import numpy as np
import pytest

from radshift.model.checker import Checker, check
from radshift.model.engine.mip import crop
from radshift.model.engine.mip.build import build_program
from radshift.model.engine.roster import repair
from radshift.model.engine.roster.repair import RepairParams
from radshift.model.rules import KINDS
from radshift.model.rules.formulation.cells import Cells
from radshift.model.rules.formulation.values import ProgramEvaluator
from radshift.model.rules.registry import list_rules
from radshift.model.schedule import Schedule
from radshift.model.score import Level
from radshift.model.solution import Budget, Status
from radshift.model.solve import solve
from tests.support.exact_solving import SEEDS_A_KIND, build_approximation
from tests.support.random_problems import generate_night_repair, generate_repair, generate_schedule

SEEDS = range(int(os.environ.get("SEEDS", 12)))
TIGHTEST = crop.CropParams(margin_days=tuple(range(40)), min_saving=0.01)


@pytest.mark.parametrize("kind", KINDS)
def test_cropped_rows_differ_from_the_whole_ones_by_a_constant(kind, monkeypatch):
    monkeypatch.setattr(crop, "PARAMS", TIGHTEST)
    for seed in range(SEEDS_A_KIND // 2):
        random, make = Random(seed), (generate_repair, generate_night_repair)[seed % 2]
        problem = make(seed, people=3, days=30, rules=2, soft=0.5, kind=kind)
        cells = Cells.from_problem(problem)
        day = random.choice(np.flatnonzero(cells.free.any(axis=0)).tolist() or [0])
        focus = np.zeros(cells.free.shape, dtype=bool)
        focus[:, day : day + 2] = True
        cells = cells.build_subproblem(focus, problem.repair.unrepaired_schedule)
        cropped, _ = crop.CroppedProgramBuilder(problem).build(
            cells, list_rules(problem.department)
        )
        complete = build_program(cells)
        first, *others = (
            ProgramEvaluator(complete, schedule).compute_levels()
            - ProgramEvaluator(cropped, schedule).compute_levels()
            for schedule in (generate_schedule(random, problem) for _ in range(3))
        )
        assert all(list(other) == build_approximation(list(first)) for other in others), seed


@pytest.mark.parametrize("seed", SEEDS)
def test_relative_costs_rank_schedules_the_same_and_find_the_same_news(seed):
    problem, random = generate_repair(seed, days=10, rules=6, soft=0.8), Random(seed)
    drawn = sorted(
        generate_schedule(random, problem).assignments
        - problem.repair.unrepaired_schedule.assignments
    )
    moved = problem.repair.unrepaired_schedule.edited(add=random.sample(drawn, min(len(drawn), 2)))
    relative, absolute = (
        [checker.check(schedule) for schedule in (problem.repair.unrepaired_schedule, moved)]
        for checker in (Checker(problem, relative=True), Checker(problem))
    )
    gains = [list(np.subtract(new.levels, old.levels)) for old, new in (relative, absolute)]
    assert gains[0] == build_approximation(gains[1])
    assert relative[1].new_soft_violations == absolute[1].new_soft_violations
    assert relative[1].broken == absolute[1].broken


@pytest.mark.parametrize("seed", SEEDS)
def test_a_repair_by_every_shortcut_is_as_good_as_the_whole_mips(seed, monkeypatch):
    problem = generate_repair(seed, people=3, duties=2, days=16, rules=3, soft=0.4)
    monkeypatch.setattr(crop, "PARAMS", crop.CropParams(margin_days=()))
    monkeypatch.setattr(repair, "PARAMS", RepairParams(max_linked_share=0))
    complete = solve(problem, Budget(120))
    monkeypatch.setattr(crop, "PARAMS", TIGHTEST)
    monkeypatch.setattr(repair, "PARAMS", RepairParams(max_tiny_choices=0, max_linked_share=1))
    quick = solve(replace(problem, relative_costs=True), Budget(120))
    assert (quick.status, quick.proven_smallest) == (complete.status, complete.proven_smallest)
    if complete.status != Status.INFEASIBLE:
        assert check(problem, quick.schedule).levels == build_approximation(complete.score.levels)
        assert quick.score.levels[: Level.RELAXED] == build_approximation(
            complete.score.levels[: Level.RELAXED]
        )


@pytest.mark.parametrize("seed", SEEDS)
def test_an_edited_or_pickled_schedule_has_the_indexes_of_a_new_one(seed):
    problem, random = generate_repair(seed, days=20), Random(seed)
    edited, other = (generate_schedule(random, problem) for _ in range(2))
    for _ in range(2):
        add, remove = (sorted(entry.assignments)[-1:] for entry in (other, edited))
        edited = edited.edited(add, remove)
    new = Schedule(edited.start, edited.end, edited.assignments)
    for same in (edited, pickle.loads(pickle.dumps(edited))):
        assert (same, same.roster_lines, same.assignees) == (new, new.roster_lines, new.assignees)
