"""Compiles the MRI backend's numba kernels ahead of time."""

from datetime import date

from radshift.model.department import Department
from radshift.model.department.scanners import MriSettings
from radshift.model.department.staff import Person
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.mri.roster_options import RosterOptions
from radshift.model.engine.mri.scanner_arrays import ScannerArrays
from radshift.model.mri.settings_adapter import build_mri_duties
from radshift.model.problem import Problem
from radshift.model.solution import Budget


def compile_kernels() -> None:
    """Compile the grid search, by annealing a department of one person and one slot."""
    from radshift.model.engine.mri.search.chain import GridChain

    shift = {"name": "day", "starts": "00:00", "hours": 1, "meal_minutes": 0, "meal_after": 0}
    category = {"name": "exam", "scanners": "one", "patients_an_hour": [1]}
    parts = {"scanner": [{"name": "one"}], "shift": [shift], "category": [category]}
    mri = MriSettings.model_validate({"opens": "00:00", "closes": "00:30", **parts})
    department = Department("", (Person("anyone"),), tuple(build_mri_duties(mri)), mri=mri)
    problem = Problem(department, date(2000, 1, 1), date(2000, 1, 1))
    options = RosterOptions.from_problem(problem)
    chain = GridChain(options, ScannerArrays.from_problem(problem, options.cells), None, seed=0)
    next(chain.cool(Deadline.from_budget(Budget(work=1))))
