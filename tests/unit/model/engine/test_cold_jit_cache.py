"""A plan that meets a cold cache."""

from threading import Event

from radshift.model.engine.roster import search_strategy
from radshift.model.engine.search.compilations import COMPILATIONS
from radshift.model.solution import Budget
from radshift.model.solve import solve
from tests.support.builders import load_example_problem


def test_a_plan_whose_compiler_never_finishes_covers_every_position(monkeypatch):
    answered = Event()

    def simulate_compilation(*_):
        answered.wait()
        yield from ()

    monkeypatch.setattr(search_strategy, "search_rosters", simulate_compilation)
    monkeypatch.setattr(COMPILATIONS, "active_count", 1)

    def stop_below_ten_open_nights(progress):
        if progress.objective < 50_000_000:
            answered.set()

    budget = Budget(600, on_progress=stop_below_ten_open_nights, should_stop=answered.is_set)
    score = solve(load_example_problem("hospitalists"), budget).score
    assert score.valid
    assert score.uncovered_count == 0
    assert score.objective < 50_000_000  # ten open nights
