from datetime import date

import pytest

from radshift.config.examples import read_example_files
from radshift.config.folder import load_config
from radshift.model.engine.mri import roster_options
from radshift.model.problem import Problem
from radshift.model.solution import Budget
from radshift.model.solve import solve


@pytest.fixture(scope="session")
def february():
    return Problem(
        load_config(read_example_files("mri")).department, date(2027, 2, 1), date(2027, 2, 28)
    )


@pytest.fixture(scope="session")
def planned(february):
    return solve(february, Budget(work=50))


@pytest.fixture(params=["exact", "as if large"])
def engine(request, monkeypatch):
    """A small problem is solved whole, unless it is made to take the way of a large one."""
    if request.param != "exact":
        monkeypatch.setattr(roster_options, "PARAMS", roster_options.RosterOptionsParams(0))
    return request.param
