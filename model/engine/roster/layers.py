"""Plans one layer: around the earlier layers, and so that the later ones stay feasible.

The later duties that could run short of people are planned too, and then removed from the result.
"""

from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import date

from radshift.model.checker import check
from radshift.model.department.calendar import DAY
from radshift.model.department.duty import Duty
from radshift.model.engine.backend import ProgressCallback
from radshift.model.engine.deadline import Deadline
from radshift.model.engine.roster.look_ahead import plan_standalone, plan_with_look_ahead
from radshift.model.problem import Problem
from radshift.model.rules.base import Rule
from radshift.model.schedule import DutyDays, Schedule
from radshift.model.solution import Solution, Status


@dataclass(frozen=True)
class LayerParams:
    """How much of the later layers is planned."""

    max_whole_choices: int = 8_000  # people x duties x days, up to which all of them are planned
    max_blocked_days: int = 2  # after a duty, on which a rule is assumed to keep its person off
    gap_penalty_factor: float = 10  # of the largest penalty, for a required position left open
    joint_share: float = 0.95  # of the time; the rest is for the layer alone, if that finds nothing


PARAMS = LayerParams()


def plan_layer(problem: Problem, deadline: Deadline, on_progress: ProgressCallback) -> Solution:
    """Plan the duties of `problem` that are neither unplanned nor fixed by an earlier layer."""
    relaxed = _relax_inherited_violations(problem)
    if reserved := find_reserved_duties(relaxed):
        joint = _build_joint_problem(relaxed, reserved)
        solution = plan_standalone(joint, deadline.with_time_share(PARAMS.joint_share), on_progress)
        if solution.schedule:
            later = [a for a in solution.schedule.assignments if a[:2] in reserved]
            fixed = problem.requests.pins | problem.cutoff.frozen_assignments
            schedule = replace(solution.schedule.edited(fixed, later), unplanned=problem.unplanned)
            return Solution(Status.FEASIBLE, schedule, check(problem, schedule))
    looks_ahead = problem.look_ahead and not problem.unplanned
    plan = plan_with_look_ahead if looks_ahead else plan_standalone
    solution = plan(relaxed, deadline, on_progress)
    if solution.schedule and relaxed is not problem:
        return Solution(Status.FEASIBLE, solution.schedule, check(problem, solution.schedule))
    return solution


def find_reserved_duties(problem: Problem) -> DutyDays:
    """Return the unplanned (day, duty) pairs for which the plan of `problem` must keep people free.

    In a small problem that is all of them. Otherwise it is each set of duties whose available
    people would be too few if the layer took as many of them as it can (Hall's condition).
    """
    department, unplanned_days = problem.department, problem.coverage.unplanned_days
    running = frozenset(
        key for key in problem.unplanned if key[0] in unplanned_days.get(key[1], ())
    )
    if len(running) * len(department.people) <= PARAMS.max_whole_choices:
        return running
    whole = replace(problem, unplanned=frozenset(), earlier_layers=None)
    later: dict[date, list[_Positions]] = defaultdict(list)
    own: dict[date, list[_Positions]] = defaultdict(list)
    for duty, by_day in whole.coverage.requirements.items():
        for day, needed in by_day.items():
            is_later = (day, duty) in running
            is_priced = is_later and needed.gap_penalty is not None
            if count := needed.required_count if is_priced else needed.min_count:
                names = _find_available_names(whole, day, duty)
                (later if is_later else own)[day].append(_Positions(duty, count, names))
    blocked_day_counts = _count_blocked_days(problem)
    reserved: set[tuple[date, str]] = set()
    for day, day_positions in later.items():
        pools = {positions.names for positions in day_positions}
        for pool in (*pools, frozenset().union(*pools)):
            inside = [positions for positions in day_positions if positions.names <= pool]
            duties = {positions.duty for positions in inside}
            taken_count = sum(
                min(positions.count, len(positions.names & pool))
                for offset in range(PARAMS.max_blocked_days + 1)
                for positions in own.get(day - offset * DAY, ())
                if offset <= blocked_day_counts[positions.duty]
                and (offset or not duties <= department.compatible_duties[positions.duty])
            )
            if taken_count and taken_count + sum(p.count for p in inside) > len(pool):
                reserved.update((day, duty) for duty in duties)
    return frozenset(reserved)


@dataclass(frozen=True)
class _Positions:
    """The positions of one duty on one day, and the people who could fill them."""

    duty: str
    count: int
    names: frozenset[str]


def _find_available_names(problem: Problem, day: date, duty: str) -> frozenset[str]:
    qualified = problem.department.get_version(day).qualified_duties
    return frozenset(
        name
        for name, duties in qualified.items()
        if duty in duties and not problem.time_off.is_away(name, day)
    )


def _count_blocked_days(problem: Problem) -> dict[str, int]:
    """Return by duty the number of days after it on which a hard rule may keep its person off."""
    department = problem.department
    day_counts = {
        name: int(name in department.overnight_duties) for name in department.duties_by_name
    }
    for rule in department.get_rules(Rule, hard_only=True):
        for duty in rule.select_duties(department) if rule.reads_adjacent_days else ():
            day_counts[duty] = max(day_counts[duty], rule.reach(department))
    return day_counts


def _build_joint_problem(problem: Problem, reserved: DutyDays) -> Problem:
    """Return `problem` with the `reserved` duties, ranked below the layer's required coverage."""
    department = problem.department
    penalties = [
        *(rule.penalty or 0 for rule in department.rules),
        *(duty.gap_penalty or 0 for duty in department.duties),
    ]
    penalty = PARAMS.gap_penalty_factor * max(1, *penalties)
    names = {duty for _, duty in reserved}

    def price_gaps(duty: Duty) -> Duty:
        is_required = duty.name in names and duty.gap_penalty is None
        return duty.model_copy(update={"gap_penalty": penalty}) if is_required else duty

    own_duties = {duty for duty, by_day in problem.coverage.requirements.items() if by_day}
    rules = tuple(
        rule
        for rule in department.get_rules(Rule)
        if rule.is_hard(problem) or not own_duties.isdisjoint(rule.select_duties(department))
    )
    department = replace(department, duties=tuple(map(price_gaps, department.duties)), rules=rules)
    return replace(problem, department=department, unplanned=problem.unplanned - reserved)


def _relax_inherited_violations(problem: Problem) -> Problem:
    """Return `problem` with the hard rules relaxed that the earlier layers already violate.

    A chief has approved those violations, and they must not make every later plan infeasible.
    """
    if problem.earlier_layers is None:
        return problem
    fixed_only = replace(problem, unplanned=problem.earlier_layers.unplanned)
    assignments = fixed_only.requests.pins | problem.cutoff.frozen_assignments
    score = check(fixed_only, Schedule(problem.start, problem.end, assignments))
    names = {violation.rule for violation in score.broken}
    return replace(problem, bend=problem.bend | names) if names else problem
