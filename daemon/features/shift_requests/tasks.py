"""The worker task that explains an unmet shift request."""

from datetime import date

from radshift.model.messages.proposals import DecisionExplanation
from radshift.model.problem import Problem
from radshift.model.schedule import Schedule
from radshift.model.solution import Budget


def explain_shift_request(
    problem: Problem, schedule: Schedule, name: str, day: date, budget: Budget
) -> DecisionExplanation:
    """Explain why `schedule` does not meet the shift request of `name` for `day`."""
    from radshift.model.alternatives.explanations import explain_unmet_request

    answer = explain_unmet_request(problem, schedule, name, day, budget)
    return DecisionExplanation(day, answer.headline, answer.lines)
