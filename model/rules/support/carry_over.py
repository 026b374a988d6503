"""The ledger of an `equalize` rule, and the balances that it carries into a period."""

from collections.abc import Collection, Iterable, Mapping
from datetime import date
from typing import NamedTuple

from pydantic import Field, TypeAdapter, field_validator

from radshift.model.department import Department, RuleSettings
from radshift.model.department.calendar import DAY, Days, DayToken, list_days
from radshift.model.department.formatting import format_day_selector
from radshift.model.department.settings import Amount
from radshift.model.department.staff import Person
from radshift.model.department.versions import Versioned
from radshift.model.problem import Problem
from radshift.model.rules.support.ledger import Balance, Ledger, Pool
from radshift.model.rules.support.windows import WindowUnit
from radshift.model.schedule import Assignment, Schedule

CARRY_HORIZON = 365 * DAY


_DAYS_ADAPTER: TypeAdapter[tuple[DayToken, ...]] = TypeAdapter(Days)


class WorkloadWeights(NamedTuple):
    """An assignment counts as the product of its duty's weight and its day's weight."""

    by_duty: dict[str, float]
    by_day: dict[date, float]


class WorkloadSettings(RuleSettings):
    """How an `equalize` rule weighs duties, days and people."""

    number_keys = ("shares",)

    weights: Mapping[str, Amount] = Field(
        default={}, description="What a duty or tag counts for, if not 1."
    )
    day_weights: Mapping[str, Amount] = Field(
        default={}, description="What a day counts for, if not 1. The last that matches holds."
    )
    scale_by_fte: bool = Field(default=False, description="Compare totals divided by FTE.")
    per: WindowUnit = Field(
        default="period", description="The stretch that is shared out by itself."
    )
    carry: bool = Field(
        default=True, description="Over a period, add how far each is ahead from the year before."
    )
    shares: str | None = Field(
        default=None, description="The staff column with each person's share. An empty cell is 1."
    )

    @field_validator("day_weights")
    @classmethod
    def _validate_day_weights(cls, weights: Mapping[str, float]) -> Mapping[str, float]:
        _DAYS_ADAPTER.validate_python(list(weights))
        return weights

    @property
    def carries_over(self) -> bool:
        """Whether earlier periods count. With any other `per`, each window starts at zero."""
        return self.carry and self.per == "period"

    @property
    def is_weighted(self) -> bool:
        """Whether a duty or a day may count for something other than 1."""
        return bool(self.weights or self.day_weights)

    def get_labelled_weights(self) -> dict[str, float]:
        """Return `weights` and `day_weights` by the phrase that a sentence uses for each key."""
        return dict(self.weights) | {
            format_day_selector(_DAYS_ADAPTER.validate_python(selector)): weight
            for selector, weight in self.day_weights.items()
        }

    def build_pool(self, department: Department, membership_day: date | None = None) -> Pool:
        """Return the rule's people with their shares by day, where a full share is 1.

        With `membership_day`, the groups and the `shares` column are those of that day. A person
        who is qualified for none of the rule's duties has no share.
        """
        requirements = {
            frozenset(version.requires)
            for name in self.select_duties(department)
            for version in department.duties_by_name[name].get_versions().values
        }

        def get_share(person: Person) -> float:
            fte = person.fte if self.scale_by_fte else 1
            if membership_day:
                person = department.people_by_name[person.name].get_version(membership_day)
            labels = person.skills | person.groups
            is_qualified = any(required <= labels for required in requirements)
            if not (is_qualified and self.selects_person(department, person)):
                return 0
            return fte * (person.numbers.get(self.shares, 1) if self.shares else 1)

        return Pool.from_people(department.people, get_share)

    def get_duty_weights(self, department: Department) -> dict[str, float]:
        """Return the weight of each of the rule's duties."""
        weights = dict.fromkeys(self.select_duties(department), 1.0)
        for selector, weight in self.weights.items():
            weights.update(
                dict.fromkeys(department.find_duties((selector,)) & weights.keys(), weight)
            )
        return weights

    def list_workload_weights(self, problem: Problem, days: list[date]) -> list[WorkloadWeights]:
        """Return the weights of the rule's duties and of the consecutive `days` that it selects.

        Duties that count as weekend work on the day before get separate day weights.
        """
        weights, eve_duties = (
            self.get_duty_weights(problem.department),
            problem.department.weekend_eve_duties,
        )
        parts = [frozenset(weights) - eve_duties, eve_duties.intersection(weights)]
        return [
            WorkloadWeights(
                {duty: weights[duty] for duty in part}, self._get_day_weights(problem, days, part)
            )
            for part in list(filter(None, parts)) or parts[:1]
        ]

    def _get_day_weights(
        self, problem: Problem, days: list[date], duties: frozenset[str]
    ) -> dict[date, float]:
        weights = dict.fromkeys(
            problem.horizon.select_duties_by_day(self.days, self.except_days, days, duties), 1.0
        )
        for selector, weight in self.day_weights.items():
            matching = problem.horizon.select_duties_by_day(
                _DAYS_ADAPTER.validate_python(selector), (), days, duties
            )
            weights.update((day, weight) for day in matching if day in weights)
        return weights


class RuleScope(NamedTuple):
    """Work that one version of a rule covers, and the pool that shares it."""

    rule: WorkloadSettings
    weights: WorkloadWeights
    pool: Pool


def list_rule_scopes(problem: Problem, rule: WorkloadSettings, days: list[date]) -> list[RuleScope]:
    """Return the scopes of `rule` on the consecutive `days`, as it was set on each of them.

    Days before the rule existed are read with its first version, and the members it had then.
    """
    department, scopes = problem.department, []
    versions = department.rule_versions.get(rule.name) or Versioned((), (rule,))
    for version, run in versions.split_days(days):
        if version is versions.values[-1]:
            version, pool = rule, rule.build_pool(department)
        elif isinstance(version, WorkloadSettings):
            pool = version.build_pool(department)
        else:
            later = versions.list_changes(run[0])
            first_day, version = next(
                ((day, v) for day, v in later if isinstance(v, WorkloadSettings)), (run[0], rule)
            )
            pool = version.build_pool(department, membership_day=first_day)
        scopes += [
            RuleScope(version, part, pool) for part in version.list_workload_weights(problem, run)
        ]
    return scopes


def compute_rule_balances(
    scopes: Iterable[RuleScope], assignments: Collection[Assignment]
) -> dict[str, Balance]:
    """Return by name the weighted `assignments` in `scopes`, against a fair share of them."""
    ledger = Ledger()
    for _, (by_duty, by_day), pool in scopes:
        for day, duty, name in assignments:
            if duty in by_duty and day in by_day:
                ledger.record_work(name, day, pool, by_day[day] * by_duty[duty])
    return ledger.compute_balances()


def collect_credited_assignments(
    schedules: Iterable[Schedule], missed: Iterable[Assignment]
) -> set[Assignment]:
    """Return the assignments worked in whole or in part in `schedules`, plus `missed`."""
    credited = set(missed)
    for schedule in schedules:
        credited.update(schedule.assignments, (segment.assignment for segment in schedule.stints))
    return credited


def compute_carried_balances(problem: Problem, rule: WorkloadSettings) -> Mapping[str, Balance]:
    """Return by name the balances of `rule` over the year before the period, if it carries them."""
    if not (rule.carries_over and problem.neighbours):
        return {}
    year = list_days(problem.start - CARRY_HORIZON, problem.start - DAY)
    scopes = list_rule_scopes(problem, rule, year)
    duties = {duty for scope in scopes for duty in scope.weights.by_duty}
    credited = [
        assignment
        for assignment in collect_credited_assignments(problem.neighbours, problem.missed)
        if assignment.duty in duties
        and not problem.time_off.is_away(assignment.name, assignment.day)
    ]
    return compute_rule_balances(scopes, credited)
