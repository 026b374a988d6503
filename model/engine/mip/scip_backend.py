"""SCIP through PySCIPOpt: the one backend that separates cuts at branch-and-bound nodes."""

from collections.abc import Callable, Iterable
from math import inf
from typing import Any

import numpy as np
import pyscipopt
from pyscipopt import SCIP_EVENTTYPE, SCIP_RESULT

from radshift.model.engine.mip.interface import Cut, CutSeparator, MipOutcome, MipTask
from radshift.model.engine.mip.model import MipModel
from radshift.model.rules.formulation.linear import Floats
from radshift.model.solution import Status

_SEPARATOR_NAME = "radshift"
# The events at which `MipTask.should_stop` is polled.
_POLL_EVENTS = [SCIP_EVENTTYPE.PRESOLVEROUND, SCIP_EVENTTYPE.LPEVENT, SCIP_EVENTTYPE.NODESOLVED]


class ScipBackend:
    """Builds a SCIP model for each task, and solves it without holding the GIL."""

    def __init__(self, model: MipModel):
        self.model = model
        self.cut_depths: list[int] = []  # the node depth of each cut separated so far
        self._separator: CutSeparator | None = None

    def set_separator(self, separator: CutSeparator) -> None:
        """Call `separator` on the LP solutions of branch-and-bound nodes in later solves."""
        self._separator = separator

    def solve(self, task: MipTask) -> MipOutcome:
        scip = pyscipopt.Model()
        scip.hideOutput()
        variables = self._add_variables(scip, task)
        for pairs, lower_bound, upper_bound in self.model.get_rows().iterate_rows():
            total = pyscipopt.quicksum(coef * variables[index] for index, coef in pairs)
            scip.addCons(
                pyscipopt.ExprCons(
                    total, max(lower_bound, -scip.infinity()), min(upper_bound, scip.infinity())
                )
            )
        scip.setParams(
            {
                "limits/time": min(max(task.timeout_seconds, 0.01), scip.infinity()),
                "limits/totalnodes": task.max_nodes or -1,
                "randomization/randomseedshift": task.seed % 2**30,
                "misc/catchctrlc": False,  # the process has its own SIGINT handler
            }
        )
        if not task.relax:
            _add_warm_start(scip, variables, task)
            self._include_separator(scip, variables)
        _attach_callbacks(scip, variables, task)
        try:
            scip.optimizeNogil()
            return _read_outcome(scip, variables, task)
        finally:
            scip.freeProb()  # plugins and model form a cycle, which is collected late

    def _add_variables(self, scip: Any, task: MipTask) -> list[Any]:
        is_integer = self.model.get_variables()[2] & (not task.relax)
        columns = (array.tolist() for array in (*task.build_columns(self.model), is_integer))
        return [
            scip.addVar(vtype="I" if integer else "C", lb=lower_bound, ub=upper_bound, obj=cost)
            for cost, lower_bound, upper_bound, integer in zip(*columns, strict=True)
        ]

    def _include_separator(self, scip: Any, variables: list[Any]) -> None:
        if self._separator:
            plugin = _SeparatorPlugin(self._separator, variables, self.cut_depths.append)
            scip.includeSepa(plugin, _SEPARATOR_NAME, "", priority=1000, freq=1, maxbounddist=1.0)
            # With the default backoff of 4, SCIP calls it only at depths 0, 1, 4, 16 and so on.
            scip.setParam(f"separating/{_SEPARATOR_NAME}/expbackoff", 1)


class _SeparatorPlugin(pyscipopt.Sepa):  # type: ignore[misc]
    """Adapts a `CutSeparator` to SCIP's separator callback."""

    def __init__(
        self, separator: CutSeparator, variables: list[Any], on_cut: Callable[[int], None]
    ):
        self._separator = separator
        self._variables = variables
        self._on_cut = on_cut

    def sepaexeclp(self) -> dict[str, Any]:
        if self.model.getDepth() > self._separator.max_depth:
            return {"result": SCIP_RESULT.DIDNOTRUN}
        values = np.array([variable.getLPSol() for variable in self._variables])
        return {"result": self._add_cuts(self._separator.find_cuts(values))}

    def _add_cuts(self, cuts: Iterable[Cut]) -> Any:
        """Add `cuts` as globally valid rows, and return the callback's result code."""
        scip, result = self.model, SCIP_RESULT.DIDNOTFIND
        for cut in cuts:
            row = scip.createEmptyRowSepa(self, lhs=None, rhs=cut.upper_bound, local=False)
            scip.cacheRowExtensions(row)
            for index, coef in cut.pairs:
                scip.addVarToRow(row, self._variables[index], coef)
            scip.flushRowExtensions(row)
            is_infeasible = scip.addCut(row)
            scip.addPoolCut(row)
            scip.releaseRow(row)
            self._on_cut(scip.getDepth())
            if is_infeasible:
                return SCIP_RESULT.CUTOFF
            result = SCIP_RESULT.SEPARATED
        return result


def _add_warm_start(scip: Any, variables: list[Any], task: MipTask) -> None:
    if task.start:
        is_complete = len(task.start) == len(variables)
        solution = scip.createSol() if is_complete else scip.createPartialSol()
        for index, value in task.start.items():
            scip.setSolVal(solution, variables[index], value)
        scip.addSol(solution)


def _attach_callbacks(scip: Any, variables: list[Any], task: MipTask) -> None:
    should_stop, on_solution = task.should_stop, task.on_solution
    if should_stop:
        scip.attachEventHandlerCallback(
            lambda *_: should_stop() and scip.interruptSolve(), _POLL_EVENTS, name="stop"
        )
    if on_solution and not task.relax:
        scip.attachEventHandlerCallback(
            lambda *_: on_solution(_read_best_values(scip, variables)),
            [SCIP_EVENTTYPE.BESTSOLFOUND],
            name="progress",
        )


def _read_best_values(scip: Any, variables: list[Any]) -> Floats:
    solution = scip.getBestSol()
    return np.array([scip.getSolVal(solution, variable) for variable in variables])


def _read_outcome(scip: Any, variables: list[Any], task: MipTask) -> MipOutcome:
    status = scip.getStatus()
    if status in ("infeasible", "inforunbd"):
        return MipOutcome(Status.INFEASIBLE)
    if status == "optimal":
        objective = scip.getObjVal()
        return MipOutcome(Status.OPTIMAL, _read_best_values(scip, variables), objective, objective)
    if task.relax:
        return MipOutcome(Status.OUT_OF_TIME)
    bound = -inf if scip.isInfinity(-scip.getDualbound()) else scip.getDualbound()
    if not scip.getNSols():
        return MipOutcome(Status.OUT_OF_TIME, bound=bound)
    objective = scip.getSolObjVal(scip.getBestSol())
    return MipOutcome(Status.FEASIBLE, _read_best_values(scip, variables), objective, bound)
