"""Improves a plan without numba while the search kernels are compiled for the first time."""

from dataclasses import dataclass
from time import sleep

from radshift.model.engine.roster.plan_context import PlanContext
from radshift.model.engine.search.compilations import COMPILATIONS, is_compiling
from radshift.model.score import Level


@dataclass(frozen=True)
class ColdStartParams:
    """How the time is divided between the construction and the compiler."""

    construction_share: float = 0.15  # of the time, after which a valid construction is enough
    min_compile_seconds: float = 8  # with less time left, LNS runs instead of the compiler
    poll_seconds: float = 0.05  # between checks of the compiler


PARAMS = ColdStartParams()


def run_while_compiling(context: PlanContext) -> None:
    """If numba starts to compile, pause it and construct rosters day by day."""
    deadline = context.deadline
    while not is_compiling():
        if deadline.is_expired() or context.has_search_candidate():
            return
        sleep(PARAMS.poll_seconds)
    from radshift.model.engine.search.day_by_day import construct_rosters

    construction_deadline = deadline.with_time_share(PARAMS.construction_share)
    model = context.get_search_model()
    with COMPILATIONS.pause_lock:
        lns = context.get_lns()
        if lns is None or not context.methods.can_build_mip:
            return
        for roster in construct_rosters(model, deadline):
            lns.offer_solution(lns.index.encode(model.options.decode_schedule(roster)))
            if not lns.levels[Level.HARD] and construction_deadline.is_expired():
                break
        if deadline.remaining_seconds < PARAMS.min_compile_seconds:
            lns.improve(deadline)
