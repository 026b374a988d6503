"""Explains a move or an unmet shift request by what rules out each alternative."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from radshift.model.alternatives.edit_checker import EditChecker, evaluate_edit
from radshift.model.alternatives.linked_transfer import (
    find_displaced,
    find_linked_assignments,
    reassign_to,
)
from radshift.model.alternatives.rejection_reasons import (
    format_drawback,
    format_rule_names,
    get_ineligibility_reason,
)
from radshift.model.checker import Checker, check
from radshift.model.department.calendar import format_day
from radshift.model.department.formatting import format_count, format_list
from radshift.model.department.staff import StaffRequest
from radshift.model.engine.deadline import Deadline
from radshift.model.problem import Exclusion, Problem
from radshift.model.rules.built_in.shift_requests import format_shift_request, is_request_met
from radshift.model.rules.grid.presence import remove_blocked_slots
from radshift.model.rules.support.context import RuleContext
from radshift.model.rules.support.requests import select_requested_duties
from radshift.model.rules.support.roster import Roster
from radshift.model.schedule import Assignment, Change, Schedule
from radshift.model.score import Level, Score
from radshift.model.solution import Budget, Status
from radshift.model.solve import solve

_MAX_LINE_COUNT = 12
_EQUALLY_GOOD_TEXT = "could have done it just as well"


class Reason(NamedTuple):
    """What ruled out some people, or a remark on the schedule."""

    names: tuple[str, ...]  # none where it is about nobody in particular
    text: str


@dataclass(frozen=True)
class Explanation:
    """A headline, and the reasons beneath it."""

    headline: str
    reasons: tuple[Reason, ...] = ()

    @property
    def lines(self) -> list[str]:
        shown, omitted = self.reasons[:_MAX_LINE_COUNT], self.reasons[_MAX_LINE_COUNT:]
        lines = [f"{format_list(names, 6)}: {text}." if names else text for names, text in shown]
        omitted_count = sum(len(reason.names) for reason in omitted)
        return (
            [*lines, f"And {omitted_count} more, for reasons like these."]
            if omitted_count
            else lines
        )

    @property
    def text(self) -> str:
        return "\n".join([self.headline, *self.lines])


def explain_move(
    problem: Problem, schedule: Schedule, change: Change, budget: Budget
) -> Explanation:
    """Explain `change` by what rules out each colleague taking the duty instead.

    `problem` is that of the repair, so its published schedule is the one before the move.
    """
    day, name = change.day, change.name
    gained = [
        d for d in change.after if d not in change.before and d in problem.department.duties_by_name
    ]
    if not gained:
        effect = evaluate_edit(problem, schedule, [Assignment(day, d, name) for d in change.before])
        headline = f"{name} comes off {format_list(change.before)} on {format_day(day)}."
        return Explanation(
            headline, tuple(Reason((), f"Staying on: {line}") for line in effect.lines)
        )
    assignment = Assignment(day, gained[0], name)
    if assignment in problem.requests.pins:
        return Explanation(f"{name} is pinned to {assignment.duty} on {format_day(day)}.")

    deadline, checker = Deadline.from_budget(budget), Checker(problem)
    score = checker.check(schedule)
    ineligibility = {
        other: get_ineligibility_reason(problem, schedule, other)
        for other in _list_colleague_assignments(problem, assignment)
    }
    # Those who are free that day are the ones people wonder about, so they get the time first.
    eligible = sorted(
        (other for other, reason in ineligibility.items() if not reason),
        key=lambda other: len(schedule.duties_of(other.name, day)),
    )
    reasons = {
        other: _explain_replacement(checker, schedule, assignment, other, score, deadline)
        for other in eligible
    }
    reasons |= {other: reason for other, reason in ineligibility.items() if reason}
    headline = (
        f"{assignment.duty} on {format_day(day)} went to {name}. Who else could have taken it:"
    )
    return Explanation(headline, _group_reasons(reasons))


def explain_unmet_request(
    problem: Problem, schedule: Schedule, name: str, day: date, budget: Budget
) -> Explanation:
    """Explain an unmet shift request of `name` on `day`: its cost, and who could swap."""
    request = next(_find_unmet_requests(problem, schedule, name, day), None)
    if request is None:
        return Explanation(f"{name} has no unmet wish on {format_day(day)}.")
    headline = f"{format_shift_request(request, day)}."
    if day < problem.cutoff.first_mutable_day:
        problem = replace(problem, today=day, now=None)
    current = problem.with_published(schedule)
    duties = sorted(select_requested_duties(problem, request, day))
    positions = [Assignment(day, duty, name) for duty in duties]
    if request.kind == "avoid":
        assignment = next(position for position in positions if position in schedule.assignments)
        if assignment in problem.requests.pins:
            return Explanation(
                headline, (Reason((name,), f"pinned to {assignment.duty} that day"),)
            )
        exchanges = {
            other: (assignment, other) for other in _list_colleague_assignments(problem, assignment)
        }
        granted = replace(current, exclusions=(Exclusion(frozenset(positions)),))
    else:
        ineligibility = {
            position: get_ineligibility_reason(problem, schedule, position)
            for position in positions
        }
        if not ineligibility:
            return Explanation(headline, (Reason((), "No such duty runs in those hours."),))
        if not (positions := [position for position in positions if not ineligibility[position]]):
            return Explanation(headline, _group_reasons(ineligibility)[:1])
        assigned = (
            p._replace(name=other) for p in positions for other in schedule.people_on(p.duty, day)
        )
        exchanges = {other: (other, other._replace(name=name)) for other in assigned}
        granted = current.with_requests(StaffRequest(name, day, day, "pin", positions[0].duty))

    edit_checker, score = EditChecker(current, schedule), check(current, schedule)
    reasons = {
        assignee: _explain_exchange(edit_checker, *pair, score)
        for assignee, pair in exchanges.items()
    }
    return Explanation(
        headline,
        (Reason((), _explain_request_cost(granted, score, budget)), *_group_reasons(reasons)),
    )


def _list_colleague_assignments(problem: Problem, assignment: Assignment) -> list[Assignment]:
    return [
        assignment._replace(name=name)
        for name in problem.department.people_by_name
        if name != assignment.name
    ]


def _group_reasons(reasons: Mapping[Assignment, str]) -> tuple[Reason, ...]:
    names: dict[str, dict[str, None]] = {}
    for assignment, text in reasons.items():
        names.setdefault(text, {})[assignment.name] = None
    return tuple(Reason(tuple(group), text) for text, group in names.items())


def _explain_replacement(
    checker: Checker,
    schedule: Schedule,
    assignment: Assignment,
    other: Assignment,
    chosen_score: Score,
    deadline: Deadline,
) -> str:
    """Return why `other` is worse than `assignment`: directly, then with further moves."""
    problem = checker.problem
    given = find_linked_assignments(checker.context, schedule, assignment)
    taken = reassign_to(given, other.name)
    displaced = find_displaced(problem, schedule, taken)
    resumed = find_displaced(problem, problem.repair.baseline, given)
    direct = checker.check(
        remove_blocked_slots(problem, schedule.edited(taken | resumed, given | displaced))
    )
    if direct.levels[: Level.RELAXED] <= chosen_score.levels[: Level.RELAXED]:
        return format_drawback(direct, chosen_score) or _EQUALLY_GOOD_TEXT
    pair_rules = {rule.name for rule in problem.department.rules if rule.is_between_people}
    new = (violation for violation in direct.broken if violation not in chosen_score.broken)
    broken = [v.rule for v in new if v.people == (other.name,) or v.rule in pair_rules]
    obstacle_text = "needed elsewhere" if displaced else ""
    if broken:
        obstacle_text = f"would break {format_rule_names(broken)}"
    if deadline.is_expired():
        return obstacle_text or format_drawback(direct, chosen_score)

    pinned = problem.with_requests(
        StaffRequest(other.name, other.day, other.day, "pin", other.duty)
    )
    exclusions = (*problem.exclusions, Exclusion(frozenset([assignment])))
    best = solve(replace(pinned, exclusions=exclusions), deadline.to_budget(3))
    if best.score is None:
        conflicting = [conflict.name for conflict in best.conflict if not conflict.is_request]
        return obstacle_text or (
            f"would break {format_rule_names(conflicting)}" if conflicting else "no way found"
        )
    if not (drawback_text := format_drawback(best.score, chosen_score)):
        return _EQUALLY_GOOD_TEXT
    if not best.proven_smallest and best.status != Status.OPTIMAL:
        return obstacle_text or format_drawback(direct, chosen_score)
    return (
        f"{obstacle_text}; working round that {drawback_text}" if obstacle_text else drawback_text
    )


def _find_unmet_requests(
    problem: Problem, schedule: Schedule, name: str, day: date
) -> Iterator[StaffRequest]:
    requests = [
        request
        for request, request_day in problem.requests.shift_requests
        if (request.name, request_day) == (name, day)
    ]
    ideal = problem.requests.ideal_days.get(name, {}).get(day, ())
    requests += [StaffRequest(name, day, day, "want", duty) for duty in ideal]
    roster = Roster(RuleContext(problem), schedule)
    return (request for request in requests if not is_request_met(roster, request, day))


def _explain_exchange(
    edit_checker: EditChecker, given: Assignment, taken: Assignment, score: Score
) -> str:
    """Return why exchanging the duties of the people of `given` and `taken` is worse."""
    current, schedule = edit_checker.problem, edit_checker.schedule
    if reason := get_ineligibility_reason(current, schedule, taken):
        return reason
    displaced = find_displaced(current, schedule, [taken])
    returned = [assignment._replace(name=given.name) for assignment in displaced]
    effect = edit_checker.evaluate_edit([taken, *returned], [given, *displaced])
    if effect.hard_violations:
        rules_text = format_rule_names(v.rule for v in effect.hard_violations)
        return f"changing places would break {rules_text}"
    drawback_text = format_drawback(effect.score, score, counts_moves=False)
    return f"changing places {drawback_text}" if drawback_text else "could change places"


def _explain_request_cost(granted: Problem, score: Score, budget: Budget) -> str:
    """Return a sentence on how the best solution of `granted` compares with `score`."""
    best = solve(granted, budget)
    if best.status == Status.INFEASIBLE:
        return f"It can't be met: {' '.join(conflict.text for conflict in best.conflict)}"
    if best.score is None:
        return "No way to meet it was found in the time."
    drawback_text = format_drawback(best.score, score, counts_moves=False)
    moves_text = format_count(len(best.score.changes), "move")
    return f"Meeting it now takes {moves_text}{f' and {drawback_text}' if drawback_text else ''}."
