"""The INRC-II scorer and converter of the benchmarks, against the published rosters."""

import csv

import pytest

from radshift.config.folder import load_folder
from radshift.config.schedules import read_schedule
from radshift.model.checker import check
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.mip.build import build_program
from radshift.model.engine.roster.search_strategy import search_rosters
from radshift.model.engine.search.search_model import build_search_model
from radshift.model.problem import Problem
from radshift.model.rules.formulation.cells import Cells
from radshift.model.schedule import Assignment, Schedule
from radshift.model.solution import Budget
from tests.benchmarks import inrc2_instances as inrc2

pytestmark = [
    pytest.mark.skipif(not inrc2.INRC2.is_dir(), reason="INRC-II is not in ../shared/inrc2"),
    pytest.mark.xdist_group("compiled search"),
]


def test_the_scorer_gives_each_published_roster_its_published_cost():
    for row in csv.DictReader((inrc2.INRC2 / "best.csv").read_text().splitlines()):
        instance = inrc2.Instance(row["instance"])
        hard, costs = inrc2.score_roster(instance, instance.read_published_roster())
        assert (hard, costs.total()) == (0, int(row["roster_cost"])), instance.name


def test_as_a_department_it_costs_the_same_and_has_a_close_bound_below_that(tmp_path):
    instance = inrc2.Instance("n030w4_1_6-2-9-1")
    files = inrc2.build_department_files(instance) | {
        "before.csv": inrc2.build_history_file(instance)
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    config, days = load_folder(tmp_path), (inrc2.START, inrc2.to_date(27))
    problem = Problem(config.department, *days, (read_schedule(tmp_path / "before.csv", config),))
    assignments = frozenset(
        Assignment(inrc2.to_date(day), " ".join(duty), nurse)
        for (nurse, day), duty in instance.read_published_roster().items()
    )
    score = check(problem, Schedule(*days, assignments))
    assert (score.valid, score.objective) == (True, 1670)

    model, bounds = build_search_model(build_program(Cells.from_problem(problem))), []
    deadline = Deadline.from_budget(Budget(work=120, should_stop=lambda: bool(bounds)))
    list(search_rosters(model, deadline, 0, bounds.append))
    assert 0.95 * 1670 < bounds[0] <= 1670
