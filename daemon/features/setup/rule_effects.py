"""What one rule makes of the published schedule, for the preview of a change."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date

from radshift.daemon.core.problem_loader import load_change_problem
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.model.rules.base import Roster, Rule
from radshift.model.rules.support.context import RuleContext
from radshift.model.rules.support.ledger import Balance


@dataclass(frozen=True)
class RuleEffect:
    """A rule's result on the published periods from today to `last_day`, if there are any."""

    rule_name: str
    is_hard: bool
    last_day: date | None
    violation_texts: list[str]  # each once, even if its window overlaps several periods
    balances: dict[str, Balance]  # of a rule that shares out work, from the most work down


def measure_rule_effect(uow: UnitOfWork, rule: Rule) -> RuleEffect:
    """Check `rule`, which is in force in `uow`, against the days that may still change."""
    texts: list[str] = []
    balances: dict[str, Balance] = defaultdict(Balance)
    periods = uow.records.list_periods(uow.first_mutable_day, date.max)
    for index, period in enumerate(periods):
        problem = load_change_problem(uow, period.start, period.end)
        roster = Roster(RuleContext(problem), problem.repair.baseline)
        texts += [
            violation.text
            for violation in rule.check(roster)
            if violation.text and max(violation.dependency_days) >= uow.first_mutable_day
        ]
        for name, balance in rule.measure_shares(roster, with_history=index == 0).items():
            balances[name] += Balance(balance.count - balance.unshared, balance.fair)
    return RuleEffect(
        rule.name,
        rule.penalty is None,
        periods[-1].end if periods else None,
        list(dict.fromkeys(texts)),
        dict(sorted(balances.items(), key=lambda item: (-item[1].count, item[0]))),
    )
