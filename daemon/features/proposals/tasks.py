"""The worker tasks that explain a move, and find repair alternatives and choices of who covers."""

from dataclasses import replace

from radshift.daemon.core.proposal_specs import ProposalSpec
from radshift.daemon.tasks.solving import forbid_excluded_moves
from radshift.model.checker import check
from radshift.model.messages.proposals import DecisionExplanation
from radshift.model.messages.summary import CoverChoice, GapSummary, OfferedAlternative
from radshift.model.problem import Problem
from radshift.model.schedule import Change, Schedule
from radshift.model.solution import Budget, Solution, Status

MAX_ALTERNATIVE_COUNT = 4


def find_repair_alternatives(
    spec: ProposalSpec, problem: Problem, schedule: Schedule, move_threshold: int, budget: Budget
) -> list[OfferedAlternative]:
    """Return the best alternatives to the repair `schedule`, as rules to relax or as edits."""
    from radshift.model.alternatives.repair_alternatives import find_repair_alternatives

    problem = forbid_excluded_moves(problem, spec)
    old = problem.repair.baseline.assignments
    proposed = Solution(Status.FEASIBLE, schedule, check(problem, schedule))
    alternatives = []
    for alternative in find_repair_alternatives(problem, proposed, budget, move_threshold)[
        :MAX_ALTERNATIVE_COUNT
    ]:
        assert alternative.solution.schedule
        new = alternative.solution.schedule.assignments if alternative.kind != "bend" else old
        relaxed_rules, add, remove = (
            sorted(alternative.problem.bend),
            sorted(new - old),
            sorted(old - new),
        )
        edits = tuple(relaxed_rules), tuple(add), tuple(remove)
        alternatives.append(
            OfferedAlternative(
                alternative.label,
                alternative.text,
                *edits,
                hand_over=alternative.kind == "hand over",
            )
        )
    return alternatives


def find_cover_choices(
    spec: ProposalSpec, problem: Problem, schedule: Schedule, _: Budget
) -> tuple[CoverChoice, ...]:
    """Return who could cover the positions that the repair `schedule` deals with."""
    from radshift.model.alternatives.cover_options import find_cover_options
    from radshift.model.alternatives.move_warnings import list_move_warnings

    if schedule.grid:  # a change of staff would need a new scanner grid
        return ()
    problem = replace(forbid_excluded_moves(problem, spec), relative_costs=True)
    baseline = problem.repair.baseline
    return tuple(
        CoverChoice(
            day,
            duty,
            name,
            before=tuple(sorted(baseline.duties_of(name, day))),
            gaps=tuple(
                GapSummary(
                    *gap[:3], label=gap.label if gap.rule else "", is_dropped=gap.is_droppable
                )
                for gap in score.new_gaps
            ),
            add=tuple(sorted(variant.assignments - baseline.assignments)),
            remove=tuple(sorted(baseline.assignments - variant.assignments)),
            soft_rules=tuple(
                dict.fromkeys(
                    violation.rule
                    for violation in (*score.relaxed_violations, *score.new_soft_violations)
                    if name in violation.people
                )
            ),
            cautions=list_move_warnings(problem, variant, score.changes),
        )
        for (day, duty, _absent), name, variant, score in find_cover_options(problem, schedule)
    )


def explain_move(
    spec: ProposalSpec, problem: Problem, schedule: Schedule, change: Change, budget: Budget
) -> DecisionExplanation:
    """Explain why the proposed `schedule` contains `change`."""
    from radshift.model.alternatives.explanations import explain_move

    answer = explain_move(forbid_excluded_moves(problem, spec), schedule, change, budget)
    return DecisionExplanation(change, answer.headline, answer.lines)
