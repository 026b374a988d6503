"""The backend for CBC, Gurobi and CPLEX, through PuLP 3 or 4."""

from math import inf
from typing import Any

import numpy as np
import pulp

from radshift.model.engine.mip.interface import MipOutcome, MipTask
from radshift.model.engine.mip.model import MipModel, Pairs, list_nonzero_pairs, split_range
from radshift.model.solution import Status


class PulpBackend:
    """Any solver that PuLP drives. It gives no bound short of a proof, and can't be interrupted."""

    def __init__(self, model: MipModel, driver: str):
        self.model = model
        self._driver = driver

    def solve(self, task: MipTask) -> MipOutcome:
        problem = pulp.LpProblem("schedule", pulp.LpMinimize)
        costs, low, high = task.build_columns(self.model)
        kinds = np.where(self.model.get_variables()[2], pulp.LpInteger, pulp.LpContinuous).tolist()
        variables = [
            problem.add_variable(
                f"v{index}", _get_finite_or_none(low[index]), _get_finite_or_none(high[index]), kind
            )
            for index, kind in enumerate(kinds)
        ]
        for pairs, row_low, row_high in self.model.get_rows().iterate_rows():
            if not pairs and not row_low <= 0 <= row_high:
                return MipOutcome(Status.INFEASIBLE)
            total = _build_expression(variables, pairs)
            for lower, upper in split_range(row_low, row_high) if pairs else ():
                if lower == upper:
                    problem += total == lower
                else:
                    problem += total >= lower if upper == inf else total <= upper
        problem.setObjective(_build_expression(variables, list_nonzero_pairs(costs)))
        seconds = _get_finite_or_none(max(task.timeout_seconds, 1))
        solver = pulp.getSolver(
            self._driver, msg=False, mip=not task.relax, timeLimit=seconds, gapRel=0
        )
        status = _read_status(problem, problem.solve(solver))
        if status not in (Status.OPTIMAL, Status.FEASIBLE):
            return MipOutcome(status)
        # A variable that is in no row gets no value from PuLP.
        values = np.clip([variable.varValue or 0.0 for variable in variables], low, high)
        objective = float(costs @ values)
        return MipOutcome(
            status, values, objective, objective if status == Status.OPTIMAL else -inf
        )


def _get_finite_or_none(number: float) -> float | None:
    return float(number) if abs(number) < inf else None


def _build_expression(variables: list[Any], pairs: Pairs) -> Any:
    # PuLP 4 builds from a list through this method, and PuLP 3 through the constructor.
    from_list = getattr(pulp.LpAffineExpression, "from_list", pulp.LpAffineExpression)
    return from_list([(variables[index], coef) for index, coef in pairs])


def _read_status(problem: Any, result: Any) -> Status:
    if isinstance(result, int):  # PuLP 3
        if result == pulp.LpStatusInfeasible:
            return Status.INFEASIBLE
        statuses = {
            pulp.LpSolutionOptimal: Status.OPTIMAL,
            pulp.LpSolutionIntegerFeasible: Status.FEASIBLE,
        }
        return statuses.get(problem.sol_status, Status.OUT_OF_TIME)
    if result.status.name in ("Optimal", "Infeasible"):
        return Status(result.status.name.lower())
    return Status.FEASIBLE if result.has_solution else Status.OUT_OF_TIME
