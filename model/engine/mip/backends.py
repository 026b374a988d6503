"""The MIP solvers behind one interface: HiGHS and SCIP directly, and the others through PuLP."""

from collections.abc import Mapping
from importlib.util import find_spec
from math import inf

import highspy
import numpy as np

from radshift.model.engine.mip.interface import Emphasis, MipBackend, MipOutcome, MipTask
from radshift.model.engine.mip.model import MipModel
from radshift.model.rules.formulation.linear import Floats
from radshift.model.solution import Status

__all__ = [
    "Emphasis",
    "HighsBackend",
    "MipBackend",
    "MipOutcome",
    "MipTask",
    "SolverNotInstalledError",
    "create_mip_backend",
    "find_pulp_driver",
    "require_solver",
]

_PULP_DRIVERS = {
    "cbc": ("PULP_CBC_CMD", "COIN_CMD"),
    "gurobi": ("GUROBI", "GUROBI_CMD"),
    "cplex": ("CPLEX_PY", "CPLEX_CMD"),
}


class SolverNotInstalledError(ValueError):
    """The department asks for a solver that is not installed."""


_HIGHS_OPTIONS: Mapping[Emphasis, Mapping[str, object]] = {
    Emphasis.DEFAULT: {},
    Emphasis.INTERIOR_POINT: {"solver": "ipm"},
    Emphasis.BOUND_ONLY: {"solver": "ipm", "run_crossover": "off"},
    Emphasis.QUICK_START: {
        "presolve_rule_off": 1 << 15,  # probing
        "mip_allow_restart": False,
        "mip_detect_symmetry": False,
        "mip_heuristic_run_rins": False,
        "mip_heuristic_run_rens": False,
        "mip_heuristic_run_root_reduced_cost": False,
        "mip_heuristic_run_feasibility_jump": False,
    },
}


def require_solver(name: str) -> None:
    """Raise SolverMissingError unless the solver with this `[solver] name` is installed."""
    if name in _PULP_DRIVERS:
        find_pulp_driver(name)
    elif name == "scip" and not find_spec("pyscipopt"):
        raise SolverNotInstalledError(
            'The solver "scip" is not installed. Install it with pip install "radshift[scip]", '
            'or set name = "highs" under [solver].'
        )


def create_mip_backend(model: MipModel, solver_name: str) -> MipBackend:
    """Return the back end for a `[solver] name`."""
    if solver_name == "scip":
        require_solver(solver_name)
        from radshift.model.engine.mip.scip_backend import ScipBackend

        return ScipBackend(model)
    if solver_name == "highs":
        return HighsBackend(model)
    from radshift.model.engine.mip.pulp_backend import PulpBackend

    return PulpBackend(model, find_pulp_driver(solver_name))


def find_pulp_driver(name: str) -> str:
    """Return PuLP's name for an installed driver of this solver, or raise SolverMissingError."""
    import pulp  # deferred, because HiGHS does not need it

    for driver in _PULP_DRIVERS[name]:
        if hasattr(pulp, driver) and pulp.getSolver(driver, msg=False).available():
            return driver
    raise SolverNotInstalledError(
        f'The solver "{name}" is not installed. Install it, or set name = "highs" under [solver].'
    )


class HighsBackend:
    """HiGHS through its own API, which keeps the model loaded for warm starts and callbacks."""

    def __init__(self, model: MipModel):
        self.model = model
        self._highs = highspy.Highs()
        self._highs.silent()
        low, high, integer = model.get_variables()
        self._all_columns = np.arange(len(low), dtype=np.int32)
        self._highs.addVars(len(low), low, high)
        self._highs.changeColsIntegrality(len(low), self._all_columns, integer.astype(np.uint8))
        self._load_new_rows()

    def solve(self, task: MipTask) -> MipOutcome:
        self._load_new_rows()
        highs, (costs, low, high) = self._highs, task.build_columns(self.model)
        highs.changeColsCost(len(costs), self._all_columns, costs)
        highs.changeColsBounds(len(low), self._all_columns, low, high)
        options = {
            "output_flag": False,
            # For a relaxation, HiGHS measures its limit against all its runs so far.
            "time_limit": highs.getRunTime() * task.relax + max(task.timeout_seconds, 0.01),
            "solve_relaxation": task.relax,
            "random_seed": task.seed % 2**31,
            "mip_rel_gap": 0.0,
            "mip_max_nodes": task.max_nodes or highspy.kHighsIInf,
            **_HIGHS_OPTIONS[task.emphasis],
        }
        highs.resetOptions()
        for option, setting in options.items():
            highs.setOptionValue(option, setting)
        if task.start:
            columns = np.array(list(task.start), dtype=np.int32)
            highs.setSolution(len(columns), columns, np.array(list(task.start.values()), float))
        self._set_callbacks(task)
        highs.run()
        return self._read_outcome(task)

    def set_row_bounds(self, row: int, low: float, high: float) -> None:
        """Change a row's bounds for the solves to come. The model itself stays as it is."""
        self._highs.changeRowBounds(row, low, high)

    def get_dual_ray(self) -> Floats:
        """Return each row's weight in the last relaxation's proof of infeasibility, or zeros."""
        _, has_ray, ray = self._highs.getDualRay()
        return np.asarray(ray) if has_ray else np.zeros(self.model.row_count)

    def _set_callbacks(self, task: MipTask) -> None:
        highs, should_stop, on_solution = self._highs, task.should_stop, task.on_solution
        highs.clearCallbacks()
        if should_stop:
            for callback in (highs.cbMipInterrupt, highs.cbIpmInterrupt):
                callback.subscribe(lambda event: event.interrupt(should_stop()))
        if on_solution:
            highs.cbMipImprovingSolution += lambda event: on_solution(
                np.array(event.data_out.mip_solution)
            )

    def _read_outcome(self, task: MipTask) -> MipOutcome:
        status, info = self._highs.getModelStatus(), self._highs.getInfo()
        statuses = highspy.HighsModelStatus
        if status in (statuses.kInfeasible, statuses.kUnboundedOrInfeasible):
            return MipOutcome(Status.INFEASIBLE)
        solution = self._highs.getSolution()
        values = np.array(solution.col_value)
        objective = 0.0 if status == statuses.kModelEmpty else info.objective_function_value
        if status in (statuses.kOptimal, statuses.kModelEmpty):
            duals = np.array(solution.col_dual) if task.relax and solution.dual_valid else None
            return MipOutcome(Status.OPTIMAL, values, objective, objective, duals)
        bound = -inf if task.relax else info.mip_dual_bound
        if info.primal_solution_status == highspy.kSolutionStatusFeasible and not task.relax:
            return MipOutcome(Status.FEASIBLE, values, objective, bound)
        return MipOutcome(Status.OUT_OF_TIME, bound=bound)

    def _load_new_rows(self) -> None:
        if (loaded := self._highs.getNumRow()) < self.model.row_count:
            low, high, starts, variables, coefs = self.model.get_rows(loaded)
            indexes = starts[:-1].astype(np.int32), variables.astype(np.int32)
            self._highs.addRows(len(low), low, high, len(coefs), *indexes, coefs)
