"""Defers the constraints that the duties of a later layer could still satisfy."""

from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from radshift.model.problem import Problem
from radshift.model.rules.base import Rule


class RulePart(NamedTuple):
    """A rule or part of one. It does not apply where it reads any of `deferred_days`."""

    rule: Rule
    deferred_days: frozenset[date] = frozenset()


def split_deferred_rules(problem: Problem, rules: Iterable[Rule]) -> list[RulePart]:
    """Return `rules`, with each lower bound on an unplanned duty as a separate, deferred part."""
    if not problem.coverage.unplanned_days:
        return [RulePart(rule) for rule in rules]
    parts = []
    for rule in rules:
        upper, lower = rule.split_lower_bound()
        duties = lower.select_required_duties(problem.department) if lower else ()
        if lower and (days := problem.coverage.find_unplanned_days(duties)):
            parts += [RulePart(upper)] if upper else []
            parts.append(RulePart(lower, days))
        else:
            parts.append(RulePart(rule))
    return parts
