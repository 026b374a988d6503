"""Alternatives to a repair: doubling up, relaxing a rule, or handing over a block."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum

from radshift.model.alternatives.double_up import DoubleUp, find_double_ups
from radshift.model.alternatives.edit_checker import EditChecker
from radshift.model.checker import Checker
from radshift.model.department.calendar import format_day
from radshift.model.department.formatting import format_count, format_list
from radshift.model.engine.deadline import Deadline
from radshift.model.problem import Problem
from radshift.model.rules.base import Rule
from radshift.model.rules.built_in.one_at_a_time import ONE_AT_A_TIME
from radshift.model.rules.gaps import count_required_positions, find_gaps
from radshift.model.rules.registry import list_hard_rules
from radshift.model.rules.support.context import RuleContext
from radshift.model.schedule import Schedule
from radshift.model.score import Score
from radshift.model.solution import Budget, Solution, Status
from radshift.model.solve import solve


class AlternativeKind(StrEnum):
    """The kind of a repair alternative. report.json holds these values."""

    DOUBLE_UP = "double up"
    RELAX = "bend"
    HAND_OVER = "hand over"


@dataclass(frozen=True)
class RepairAlternative:
    """An alternative to a solution, with the possibly relaxed problem that it solves."""

    kind: AlternativeKind
    label: str
    text: str
    problem: Problem
    solution: Solution


def find_repair_alternatives(
    problem: Problem, solution: Solution, budget: Budget, move_threshold: int = 3
) -> list[RepairAlternative]:
    """Return the alternatives with fewer gaps or moves than `solution`, best first.

    They are sought if it leaves a gap or has at least `move_threshold` changes. A handover of an
    interrupted block comes last.
    """
    schedule, score = solution.schedule, solution.score
    if schedule is None or score is None:
        return []
    deadline, alternatives = Deadline.from_budget(budget), []
    if _is_costly(score, move_threshold):
        double_ups = sorted(_generate_double_ups(problem, schedule, deadline), key=_get_sort_key)[
            :1
        ]
        # No hard rule is offered for relaxation to fill an optional position that doubling up
        # covers.
        required, gap_penalty = score.shortfall
        is_double_up_enough = (
            gap_penalty
            and not required
            and any(not any(_get_sort_key(alternative)[:2]) for alternative in double_ups)
        )
        # Nor is one offered to save a duty that the closure order gives up.
        only_drops = score.new_gaps and not required and all(g.is_droppable for g in score.new_gaps)
        candidates = [
            *double_ups,
            *(
                ()
                if is_double_up_enough or only_drops
                else _generate_relaxations(problem, score, deadline)
            ),
        ]
        alternatives = sorted(
            (
                alternative
                for alternative in candidates
                if _get_sort_key(alternative) < _compute_repair_size(score)
            ),
            key=_get_sort_key,
        )
    return [*alternatives, *_generate_handovers(problem, solution, deadline)]


def may_have_alternatives(problem: Problem, score: Score, move_threshold: int) -> bool:
    """Return whether `find_repair_alternatives` could find any for `score`."""
    return _is_costly(score, move_threshold) or _interrupts_block(problem)


def _solve_relative(problem: Problem, budget: Budget) -> Solution:
    """Solve `problem` without computing its total cost, which no alternative shows."""
    return solve(replace(problem, relative_costs=problem.is_repair), budget)


def _is_costly(score: Score, move_threshold: int) -> bool:
    """Return whether `score` has missing coverage or at least `move_threshold` changes."""
    return any(score.shortfall) or len(score.changes) >= move_threshold


def _interrupts_block(problem: Problem) -> bool:
    """Return whether an absent person would resume linked days after the absence."""
    # Where changes outrank costs, no smallest repair hands a block over for a soft link.
    has_change_penalty = problem.department.stability.change_penalty is not None
    links = [
        link
        for link in problem.department.get_rules(Rule)
        if link.links_consecutive_days
        if (link.penalty is None or has_change_penalty) and not link.should_hand_over(problem)
    ]
    resuming, handover = RuleContext(problem), RuleContext(replace(problem, hand_over=True))
    return any(
        max(link.find_tied_days(handover, vacated), default=vacated.day)
        > max(link.find_tied_days(resuming, vacated), default=vacated.day)
        for link in links
        for vacated in problem.vacated
    )


def _generate_handovers(
    problem: Problem, resumed: Solution, deadline: Deadline
) -> Iterator[RepairAlternative]:
    if not _interrupts_block(problem):
        return
    handover = replace(problem, hand_over=True)
    solution = _solve_relative(handover, deadline.to_budget())
    score = solution.score
    assert resumed.score and resumed.schedule
    if not (score and solution.schedule) or score.shortfall > resumed.score.shortfall:
        return
    # Other rules may have made the repair hand the block over already.
    removed_names = {
        name for _, _, name in resumed.schedule.assignments - solution.schedule.assignments
    }
    if names := sorted(removed_names.intersection(vacated.name for vacated in problem.vacated)):
        outcome = _format_outcome(problem, score)
        text = f"Hand over the rest of the block from {format_list(names)} ({outcome})."
        yield RepairAlternative(AlternativeKind.HAND_OVER, "Hand over", text, handover, solution)


def _compute_repair_size(score: Score) -> tuple[float, ...]:
    """Return the required open positions, the gap penalties and the change count."""
    required, gap_penalty = score.shortfall
    # A relaxed minimum still leaves its position open.
    still_open = sum(gap.position_count for gap in score.new_gaps if gap.rule)
    return max(required, still_open), gap_penalty, len(score.changes)


def _get_sort_key(alternative: RepairAlternative) -> tuple[float, ...]:
    assert alternative.solution.score is not None
    return _compute_repair_size(alternative.solution.score)


def _format_outcome(problem: Problem, score: Score) -> str:
    dropped = [gap for gap in score.new_gaps if gap.is_droppable and problem.is_repair]
    due_count = sum(count_required_positions(problem, gap) for gap in score.gaps)
    open_count = max(due_count, score.newly_uncovered_count)
    open_count -= sum(gap.position_count for gap in dropped)
    covered_text = "no new gap" if score.preexisting_gaps else "everything covered"
    if dropped:
        covered_text = f"drops {format_list(dict.fromkeys(gap.duty for gap in dropped))}"
    coverage_text = f"{format_count(open_count, 'place')} uncovered" if open_count else covered_text
    return (
        f"{format_count(len(score.changes), 'move')}, {coverage_text}"
        if problem.is_repair
        else coverage_text
    )


def _generate_double_ups(
    problem: Problem, repaired: Schedule, deadline: Deadline
) -> Iterator[RepairAlternative]:
    """Yield ways to fill the gaps by doubling up, instead of `repaired` or on top of it."""
    starts = [repaired]
    if problem.is_repair:
        starts.insert(0, problem.repair.unrepaired_schedule)
    checker = Checker(problem)
    for start in dict.fromkeys(starts):
        schedule, selected = _fill_by_doubling_up(
            problem, start, deadline.with_timeout(deadline.remaining_seconds / 4)
        )
        if not selected:
            continue
        score = checker.check(schedule)
        if all(violation.rule == ONE_AT_A_TIME for violation in score.broken):
            double_up_text = format_list(_format_double_up(problem, option) for option in selected)
            text = f"Double up: {double_up_text} ({_format_outcome(problem, score)})."
            solution = Solution(Status.FEASIBLE, schedule, score)
            yield RepairAlternative(AlternativeKind.DOUBLE_UP, "Double up", text, problem, solution)


def _format_double_up(problem: Problem, option: DoubleUp) -> str:
    """Format who takes which duty. Name only their current duties that are incompatible."""
    day, duty, name = option.assignment
    others = format_list(
        d for d in option.current_duties if d not in problem.department.compatible_duties[duty]
    )
    return f"{name} takes {duty}{f' as well as {others}' if others else ''} on {format_day(day)}"


def _fill_by_doubling_up(
    problem: Problem, schedule: Schedule, deadline: Deadline
) -> tuple[Schedule, list[DoubleUp]]:
    """Fill each gap greedily with the best person who would violate no other rule."""
    selected: list[DoubleUp] = []
    for gap in sorted(find_gaps(problem, schedule), key=lambda gap: not gap.is_required):
        if selected and deadline.is_expired():
            break
        for _ in range(count_required_positions(problem, gap)):
            taken = {(option.name, option.assignment.day) for option in selected}
            for option in find_double_ups(EditChecker(problem, schedule), gap, limit=3):
                if not option.violated_rules and (option.name, gap.day) not in taken:
                    selected.append(option)
                    schedule = schedule.edited(add=[option.assignment])
                    break
    return schedule, selected


def _generate_relaxations(
    problem: Problem, original_score: Score, deadline: Deadline
) -> Iterator[RepairAlternative]:
    """Yield the solution with each hard rule relaxed in turn, if it violates that rule."""
    names = [r.name for r in list_hard_rules(problem) if r.offer_to_bend]
    if len(names) > 1:
        # One solve often shows that no rule is in the way, and otherwise which to try first.
        fully_relaxed = _solve_relative(
            replace(problem, bend=problem.bend.union(names)), deadline.to_budget(4)
        )
        if score := fully_relaxed.score:
            if fully_relaxed.proven_smallest and _compute_repair_size(
                score
            ) >= _compute_repair_size(original_score):
                return
            used = {violation.rule for violation in score.relaxed_violations}
            names.sort(key=lambda name: name not in used)
    for index, name in enumerate(names):
        if deadline.is_expired():
            return
        relaxed = replace(problem, bend=problem.bend | {name})
        solution = _solve_relative(relaxed, deadline.to_budget(min(len(names) - index, 3)))
        score = solution.score
        if score and (
            violations := [
                violation for violation in score.relaxed_violations if violation.rule == name
            ]
        ):
            suffix = f" And {len(violations) - 1} more like it." if len(violations) > 1 else ""
            text = (
                f'Bend "{name}" ({_format_outcome(problem, score)}): {violations[0].text}{suffix}'
            )
            yield RepairAlternative(
                AlternativeKind.RELAX, f'Bend "{name}"', text, relaxed, solution
            )
