"""Applies the --solver option."""

from dataclasses import replace

from radshift.config.errors import InvalidInputError, quote_text, suggest_correction
from radshift.model.engine.mip.backends import SolverNotInstalledError, require_solver
from radshift.model.problem import Problem

_SOLVERS = ("highs", "scip", "cbc", "gurobi", "cplex")


def select_solver(problem: Problem, name: str | None) -> Problem:
    """Return `problem` with the solver `name` or else the department's, if it is installed."""
    location = "--solver" if name else "department.toml, [solver]"
    name = (name or problem.department.solver.name).lower()
    if name not in _SOLVERS:
        raise InvalidInputError.from_issue(
            location, f"{quote_text(name)} is no solver: {suggest_correction(name, _SOLVERS)}"
        )
    try:
        require_solver(name)
    except SolverNotInstalledError as error:
        raise InvalidInputError.from_issue(location, str(error)) from None
    solver = problem.department.solver.model_copy(update={"name": name})
    return replace(problem, department=replace(problem.department, solver=solver))
