"""Compiles the roster backend's numba kernels ahead of time."""

from datetime import date

from radshift.model.department import Department
from radshift.model.department.duty import Duty
from radshift.model.department.staff import Person
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.mip.build import build_program
from radshift.model.problem import Problem
from radshift.model.rules.formulation.cells import Cells
from radshift.model.solution import Budget


def build_trivial_problem() -> Problem:
    """Return a problem of one person, one duty and two days."""
    department = Department("", (Person("anyone"),), (Duty(name="anything"),))
    return Problem(department, date(2000, 1, 3), date(2000, 1, 4))


def compile_kernels() -> None:
    """Compile column generation and annealing, by running both on the trivial problem."""
    from radshift.model.engine.roster.search_strategy import search_rosters
    from radshift.model.engine.search.search_model import build_search_model

    model = build_search_model(build_program(Cells.from_problem(build_trivial_problem())))
    for _ in search_rosters(model, Deadline.from_budget(Budget(work=3)), 0, lambda _: None):
        pass
