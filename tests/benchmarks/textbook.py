"""The peers: the same rules as one textbook MIP, given whole to HiGHS or to CP-SAT.

python -m tests.benchmarks.textbook highs|cp-sat DIR FROM TO SECONDS OUT

Building the model is not counted against the seconds.
"""

import sys
from datetime import date
from pathlib import Path

import numpy as np

from radshift.config.folder import load_folder
from radshift.config.schedules import write_schedule
from radshift.model.engine.mip.backends import HighsBackend, MipTask
from radshift.model.engine.mip.build import build_program
from radshift.model.engine.mip.formulation import Formulation
from radshift.model.problem import Problem
from radshift.model.rules.formulation.cells import Cells
from radshift.model.score import Level

SCALE = 10_000  # CP-SAT takes whole numbers only
LARGEST = 10**7
CP_SAT_WORKERS = 8  # fewer leave out its neighbourhood searches, even on two cores


def with_highs(formulation, seconds):
    caps = dict.fromkeys(formulation.model.caps, 0.0)
    return HighsBackend(formulation.model).solve(MipTask(Level.COST, caps, seconds)).values


def with_cp_sat(formulation, seconds):
    from ortools.sat.python import cp_model

    mip, model = formulation.model, cp_model.CpModel()
    costs, low, high = MipTask(Level.COST, dict.fromkeys(mip.caps, 0.0), seconds).build_columns(mip)
    resolutions = _find_resolutions(mip)
    ranges = (
        (np.clip(np.array([low, high]) * resolutions, -LARGEST, LARGEST)).astype(int).T.tolist()
    )
    variables = [model.new_int_var(*bounds, f"v{index}") for index, bounds in enumerate(ranges)]

    def scale_coefficients(pairs, *bounds):
        pairs = [(index, coef / resolutions[index]) for index, coef in pairs]
        numbers = [number for number in (*bounds, *(c for _, c in pairs)) if np.isfinite(number)]
        scale = 1 if all(number == round(number) for number in numbers) else SCALE
        total = cp_model.LinearExpr.weighted_sum(
            [variables[index] for index, _ in pairs], [round(coef * scale) for _, coef in pairs]
        )
        ends = {-np.inf: cp_model.INT_MIN, np.inf: cp_model.INT_MAX}
        return total, *(ends.get(bound) or round(bound * scale) for bound in bounds)

    for row in mip.get_rows().iterate_rows():
        model.add_linear_constraint(*scale_coefficients(*row))
    model.minimize(cp_model.LinearExpr.weighted_sum(variables, (costs / resolutions).tolist()))

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = CP_SAT_WORKERS
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None
    return np.array([solver.value(variable) for variable in variables]) / resolutions


def _find_resolutions(mip):
    """Return the steps per unit of each variable: SCALE for slacks of fractional rows."""
    rows, (_, high, is_integer) = mip.get_rows(), mip.get_variables()
    row_indexes = np.repeat(np.arange(len(rows.low)), np.diff(rows.starts))
    bounds = np.nan_to_num([rows.low, rows.high], posinf=0, neginf=0)
    is_fractional = (bounds % 1 != 0).any(axis=0)
    is_fractional[row_indexes[rows.coefs % 1 != 0]] = True
    resolutions = np.ones(mip.variable_count, dtype=int)
    for _ in range(2):  # the second pass reaches the slacks of rows that compare fractional totals
        candidates = rows.variables[is_fractional[row_indexes]]
        resolutions[candidates[~is_integer[candidates] & np.isinf(high[candidates])]] = SCALE
        is_fractional[row_indexes[resolutions[rows.variables] > 1]] = True
    return resolutions


PEERS = {"highs": with_highs, "cp-sat": with_cp_sat}


def main(peer, directory, first, last, seconds, out):
    department = load_folder(Path(directory)).department
    problem = Problem(department, date.fromisoformat(first), date.fromisoformat(last))
    formulation = Formulation(build_program(Cells.from_problem(problem)))
    values = PEERS[peer](formulation, float(seconds))
    if values is not None:
        write_schedule(Path(out), formulation.decode_schedule(values))


if __name__ == "__main__":
    main(*sys.argv[1:])
