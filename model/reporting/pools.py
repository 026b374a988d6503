"""Determines the pool in which each assignment is shared."""

from collections.abc import Callable, Sequence
from functools import cache, partial
from itertools import chain

from radshift.model.department.duty import Duty
from radshift.model.department.staff import Person
from radshift.model.problem import Problem
from radshift.model.rules.kinds.equalize import Equalize
from radshift.model.rules.kinds.never import find_excluded_people, find_external_staff
from radshift.model.rules.support.carry_over import RuleScope, WorkloadSettings, list_rule_scopes
from radshift.model.rules.support.ledger import Pool
from radshift.model.schedule import Assignment


class PoolIndex:
    """The pools of the `equalize` rules on the days of a problem, and those for other work."""

    def __init__(self, problem: Problem):
        self._department = department = problem.department
        self.scopes = {
            rule: list_rule_scopes(problem, rule, problem.days)
            for rule in department.get_rules(Equalize)
        }
        self._outside_help = find_external_staff(department)
        self._default_pools: dict[tuple[Duty | None, tuple[WorkloadSettings, ...]], Pool] = {}
        # By duty, the scopes that include it, the most specific first.
        self._scopes_by_duty: dict[str, list[RuleScope]] = {}
        scopes = chain.from_iterable(self.scopes.values())
        for scope in sorted(
            scopes, key=lambda s: (len(s.weights.by_duty), s.rule.applies_on_all_days)
        ):
            for duty in scope.weights.by_duty:
                self._scopes_by_duty.setdefault(duty, []).append(scope)
        self._restrict_pool = cache(Pool.restrict_to)
        self.staff_pool = self._get_default_pool(None, ())

    def find_pool(
        self, assignment: Assignment, restricted_duty: Duty | None, *, by_day: bool = False
    ) -> Pool:
        """Return the pool of the most specific rule that covers `assignment` and its person.

        That is the rule with the fewest duties or, with `by_day`, first one that selects days.
        Work that no rule covers is shared by FTE. Unless a rule names it, `restricted_duty` is
        shared only among those who may hold it.
        """
        day, duty, name = assignment
        scopes = [s for s in self._scopes_by_duty.get(duty, ()) if day in s.weights.by_day]
        for scope in sorted(scopes, key=lambda s: s.rule.applies_on_all_days) if by_day else scopes:
            if name in scope.pool.get_shares(day):
                if restricted_duty is None or scope.rule.duties or by_day:
                    return scope.pool
                return self._restrict_pool(scope.pool, self._get_default_pool(restricted_duty, ()))
        for scope in scopes:
            if scope.rule.duties:  # it states who shares this duty: anyone else's is unshared
                return scope.pool
        return self._get_default_pool(restricted_duty, tuple(scope.rule for scope in scopes))

    def _get_default_pool(self, duty: Duty | None, rules: tuple[WorkloadSettings, ...]) -> Pool:
        """Return the pool by FTE of those who may hold `duty` and whom `rules` do not select."""
        if (duty, rules) not in self._default_pools:
            department = self._department
            excluded = self._outside_help.union(
                find_excluded_people(department, duty.name) if duty else ()
            )
            selectors = [partial(rule.selects_person, department) for rule in rules]
            people = [p for p in department.people if p.name not in excluded]
            self._default_pools[duty, rules] = Pool.from_people(
                people, partial(_get_fte, duty, selectors)
            )
        return self._default_pools[duty, rules]


def _get_fte(
    duty: Duty | None, selectors: Sequence[Callable[[Person], bool]], person: Person
) -> float:
    is_member = (duty is None or duty.is_qualified(person)) and not any(
        s(person) for s in selectors
    )
    return person.fte if is_member else 0
