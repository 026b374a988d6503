"""`equalize`: people's totals stay within a spread of each other, or a percentage of the mean."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from datetime import date
from functools import cache
from math import fsum
from typing import Self

import numpy as np
from pydantic import Field, model_validator

from radshift.model.department import Department
from radshift.model.department.calendar import DAY, format_day_range, list_days
from radshift.model.department.formatting import format_list
from radshift.model.department.settings import Amount
from radshift.model.department.staff import Person
from radshift.model.problem import Problem
from radshift.model.rules.base import (
    ConstraintBuilder,
    RawViolation,
    Roster,
    Rule,
    RuleSelection,
    RuleWarning,
)
from radshift.model.rules.formulation.linear import Floats, LinearExpression
from radshift.model.rules.support.carry_over import (
    CARRY_HORIZON,
    WorkloadSettings,
    compute_carried_balances,
)
from radshift.model.rules.support.context import RuleContext
from radshift.model.rules.support.ledger import Balance
from radshift.model.rules.support.windows import build_windows, get_max_unit_days
from radshift.model.schedule import Assignment
from radshift.model.score import TOLERANCE


class Equalize(WorkloadSettings, Rule):
    """Shares duties evenly, with what people carry over from earlier periods."""

    is_per_person = False
    is_inheritable = False
    duty_keys = ("weights",)
    is_duty_symmetric = True
    supports_weekend_eve = True
    compares_people = True
    distributes_duties = True
    key_examples = (
        'spread = 1, per = "month", scale_by_fte = true, shares = "Call share"',
        "percent = 10, carry = false, weights = { Night = 2 }, day_weights = { sun = 2 }",
    )

    spread: Amount | None = Field(
        default=None, description="The most by which two people's totals may differ."
    )
    percent: float | None = Field(
        default=None,
        ge=0,
        le=1000,
        description="How far a total may lie from the mean, in percent.",
    )

    @model_validator(mode="after")
    def _validate_limit(self) -> Self:
        if (self.spread is None) == (self.percent is None):
            raise ValueError("give either spread or percent, such as spread = 1")
        return self

    def requirement(self) -> str:
        divisors = ["FTE"] * self.scale_by_fte + ([f'"{self.shares}"'] if self.shares else [])
        totals = f"totals of {self.duties_text}"
        totals += f", each divided by the person's {' and '.join(divisors)}," if divisors else ""
        text = (
            f"People's {totals} lie within {self.percent:g}% of the mean"
            if self.spread is None
            else f"Any two people's {totals} differ by at most {self.spread:g}"
        )
        text += ", counting the past year." if self.carries_over else f" in each {self.per}."
        weights = [
            f"{label} {'count' if label.endswith('s') else 'counts'} {weight:g}"
            for label, weight in self.get_labelled_weights().items()
        ]
        text += f" In a total, {format_list(weights, len(weights))}." if weights else ""
        exclusion = f'whose "{self.shares}" is 0, or ' if self.shares else ""
        return f"{text} Nobody is compared {exclusion}who is not qualified for that work."

    def group_people_by_role(self, department: Department) -> dict[str, list[Person]]:
        members = self.build_pool(department).get_shares(date.max)
        return {"People": [person for person in department.people if person.name in members]}

    def measure_shares(self, roster: Roster, with_history: bool) -> dict[str, Balance]:
        days = roster.problem.days
        shares = roster.context.get_pool(self).get_mean_shares(days)
        workloads, total_share = (
            self._compute_workloads(roster, shares, days),
            fsum(shares.values()),
        )
        total = fsum(workloads.values())
        carried = roster.context.get_carried_balances(self) if with_history else {}
        return {
            name: carried.get(name, Balance())
            + Balance(workloads[name], total * share / total_share)
            for name, share in shares.items()
        }

    def reach(self, department: Department) -> int:
        return get_max_unit_days(self.per, department) or 1

    def depends_on(self, problem: Problem, assignments: Collection[Assignment]) -> bool:
        days = [assignment.day for assignment in assignments]
        workload_weights = (
            self.list_workload_weights(problem, list_days(min(days), max(days))) if days else []
        )
        return any(
            duty in by_duty and day in by_day
            for by_duty, by_day in workload_weights
            for day, duty, _ in assignments
        )

    def get_history_day_count(self, department: Department) -> int:
        return (
            CARRY_HORIZON // DAY if self.carries_over else get_max_unit_days(self.per, department)
        )

    def is_relaxed(self, problem: Problem) -> bool:
        """Rank below coverage, except in a whole plan with no carried balance or absence."""
        return bool(
            super().is_relaxed(problem)
            or problem.cutoff.frozen_schedule
            or problem.unplanned
            or problem.earlier_layers
            or problem.time_off.absence_hours
            or any(balance.surplus for balance in compute_carried_balances(problem, self).values())
            or any(
                w[0] < problem.start or w[-1] > problem.end for w in self._build_windows(problem)
            )
        )

    def add_rows(self, builder: ConstraintBuilder) -> None:
        problem = builder.problem
        for days in self._build_windows(problem):
            shares_by_name = builder.context.get_pool(self).get_mean_shares(days)
            people = [problem.department.people_by_name[name] for name in shares_by_name]
            if len(people) < 2 or (
                self.penalty is None and problem.cutoff.first_mutable_day > days[-1]
            ):
                continue
            totals = builder.build_works(people, ())[:, 0] * 0
            for by_duty, by_day in self.list_workload_weights(problem, days):
                scheduled = {
                    day: weight
                    for day, weight in by_day.items()
                    if day in problem.horizon.known_days
                }
                daily = builder.build_weighted_sum(people, by_duty, credited=True)[
                    :, builder.get_day_columns(scheduled)
                ]
                totals += (daily * np.array([*scheduled.values()])).sum(axis=1)
            totals += np.array([*self._get_surpluses(builder.context, shares_by_name).values()])
            shares = np.array([*shares_by_name.values()])
            if self.spread is not None:
                builder.add_spread_constraint(self, totals * (1 / shares), self.spread)
            else:  # the rule is about the whole window, whichever of its days count
                last = builder.get_day_columns([min(days[-1], problem.end)])
                totals += builder.build_works(people, ())[:, last][:, 0]
                self._add_mean_constraints(builder, totals, shares)

    def _add_mean_constraints(
        self, builder: ConstraintBuilder, totals: LinearExpression, shares: Floats
    ) -> None:
        everyone = totals[np.tile(np.arange(len(shares)), (len(shares), 1))]
        identity, margin = np.diag(1 / shares), (self.percent or 0) / 100
        builder.add_constraints(
            self, (everyone * (identity - (1 + margin) / shares.sum())).sum(axis=1), high=0
        )
        builder.add_constraints(
            self, (everyone * (identity - (1 - margin) / shares.sum())).sum(axis=1), low=0
        )

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        problem = roster.problem
        for days in self._build_windows(problem):
            shares = roster.context.get_pool(self).get_mean_shares(days)
            if len(shares) < 2:
                continue
            workloads = self._compute_workloads(roster, shares, days)
            surpluses = self._get_surpluses(roster.context, shares)
            totals = {name: (workloads[name] + surpluses[name]) / shares[name] for name in shares}
            format_balance = self._build_formatter(roster.context, workloads, shares)
            violation_days = max(days[0], problem.start), min(days[-1], problem.end)
            period_clause = (
                ", counting the past year" if roster.context.get_carried_balances(self) else ""
            )
            period_clause = (
                period_clause
                if self.per == "period"
                else f", {format_day_range(days[0], days[-1])}"
            )
            if self.spread is not None:
                for names, excess in _find_pairs_apart(totals, self.spread):
                    text = " and ".join(map(format_balance, names))
                    text = f"{text}{period_clause}; the allowed spread is {self.spread:g}."
                    yield RawViolation(text, names, violation_days, excess)
            else:
                mean = float(np.average([*totals.values()], weights=[*shares.values()]))
                margin = mean * (self.percent or 0) / 100
                for name, total in totals.items():
                    excess = max(total - mean - margin, 0) + max(mean - margin - total, 0)
                    if excess > TOLERANCE:
                        text = f"{format_balance(name)}{period_clause}; the allowed deviation is "
                        yield RawViolation(
                            f"{text}{self.percent:g}%.", (name,), violation_days, excess, name
                        )

    def _get_surpluses(self, context: RuleContext, names: Iterable[str]) -> dict[str, float]:
        """Return for each of `names` the work beyond a fair share that the period starts with."""
        carried = context.get_carried_balances(self)
        return {name: carried[name].surplus if name in carried else 0 for name in names}

    def _compute_workloads(
        self, roster: Roster, names: Collection[str], days: list[date]
    ) -> dict[str, float]:
        """Return for each of `names` the weighted work on `days`."""
        cached = roster.context.baseline_workloads[self, days[0]]
        unmoved = set(filter(roster.is_unmoved, names))
        workloads = {name: cached[name] for name in unmoved & cached.keys()}
        others = [name for name in names if name not in workloads]
        for by_duty, by_day in self.list_workload_weights(roster.problem, days) if others else ():
            for name in others:
                roster_line = roster.get_credited_line(name)
                weight = {
                    assigned: sum(by_duty.get(d, 0) for d in assigned)
                    for assigned in set(roster_line.values())
                }
                work = (
                    weight[assigned] * by_day.get(day, 0)
                    for day, assigned in roster_line.items()
                    if weight[assigned]
                )
                workloads[name] = workloads.get(name, 0) + sum(work)
        cached.update((name, workloads[name]) for name in unmoved)
        return workloads

    def _build_formatter(
        self, context: RuleContext, workloads: Mapping[str, float], shares: Mapping[str, float]
    ) -> Callable[[str], str]:
        """Return a function from a name to a text such as "Ana has 9 of Call (fair share 7.5)"."""
        carried = context.get_carried_balances(self)
        rate = fsum(workloads.values()) / fsum(shares.values())
        unit = f"{'points ' * self.is_weighted}of {self.duties_text}"

        @cache
        def format_balance(name: str) -> str:
            balance = carried.get(name, Balance()) + Balance(workloads[name], rate * shares[name])
            count, fair = round(balance.count - balance.unshared, 1), round(balance.fair, 1)
            return f"{name} has {count:g} {unit} (fair share {fair:g})"

        return format_balance

    def _build_windows(self, problem: Problem) -> list[list[date]]:
        """Return each window that is equalized separately, from its first known day to its last."""
        if self.per == "period":
            return [problem.days]
        scheduled = (
            [d for d in days if d in problem.horizon.known_days]
            for days in build_windows(problem, self.per)
        )
        return [list_days(days[0], days[-1]) for days in scheduled]

    def find_warnings(self, selection: RuleSelection) -> Iterator[RuleWarning]:
        if len(selection.people) == 1:
            hint = 'name a group, or write kind = "count" to limit one person'
            yield RuleWarning(
                "people", f"can never bind, since it compares only one person: {hint}"
            )
        is_plain = not (self.weights or self.day_weights or self.scale_by_fte or self.shares)
        maximum = get_max_unit_days(self.per, selection.department) * len(selection.duties)
        if is_plain and self.spread and 0 < maximum <= self.spread:
            reason = f"nobody can have more than {maximum} in a {self.per}"
            yield RuleWarning("spread", f"can never bind, since {reason}: lower spread")


def _find_pairs_apart(
    totals: Mapping[str, float], spread: float
) -> Iterator[tuple[tuple[str, str], float]]:
    """Yield each pair of names whose `totals` differ by more than `spread`, with the excess."""
    ranked = sorted((total, name) for name, total in totals.items())
    for higher, name in ranked:
        for lower, other_name in ranked:
            if (excess := higher - lower - spread) <= TOLERANCE:
                break
            yield (name, other_name), excess
