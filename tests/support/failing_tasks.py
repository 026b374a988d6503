"""Tasks that fail. Worker processes import this module, so it has few imports."""

import os
import signal
import time
from unittest.mock import patch

from radshift.daemon.tasks.solving import solve_plan
from radshift.model.checker import check
from radshift.model.schedule import Schedule
from radshift.model.solution import Solution, Status


def kill_process(*_):
    os.kill(os.getpid(), signal.SIGKILL)  # as the kernel does to a process that is out of memory


def block_forever(*_):
    time.sleep(600)


def exhaust_memory(*_):
    raise MemoryError


def plan_slowly(spec, problem, previous_plans, budget):
    """Time out unless `budget` exceeds 100 seconds, as on an overloaded machine."""
    if budget.seconds > 100:
        return solve_plan(spec, problem, previous_plans, budget)
    with patch("radshift.model.solve.solve", lambda *_: Solution(Status.OUT_OF_TIME)):
        return solve_plan(spec, problem, previous_plans, budget)


def plan_empty_schedule(spec, problem, previous_plans, budget):
    """Plan as a search that times out with an empty schedule as its incumbent."""
    schedule = Schedule(problem.start, problem.end)
    empty = Solution(Status.FEASIBLE, schedule, check(problem, schedule))
    with patch("radshift.model.solve.solve", lambda *_: empty):
        return solve_plan(spec, problem, previous_plans, budget)
