"""The part of a rule that the checker uses. It is independent of constraints and solvers."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date

from radshift.model.department import RuleSettings
from radshift.model.problem import Problem
from radshift.model.rules.support.roster import Roster
from radshift.model.schedule import Assignment
from radshift.model.score import Level


@dataclass(frozen=True)
class RawViolation:
    """A violation as `Rule.check` reports it. The checker assigns its level and cost."""

    text: str
    people: tuple[str, ...]
    days: tuple[date, ...]  # the affected days, sorted
    amount: float = 1
    subject: str = ""  # distinguishes violations with the same rule, people and days
    context_days: tuple[date, ...] = ()  # such as the days off that bound a run
    penalty: tuple[Level, float] | None = None  # overrides the rule's level and penalty
    predates_event: bool = False  # set by rules that detect inherited violations

    @property
    def dependency_days(self) -> tuple[date, ...]:
        """Every day that the violation depends on."""
        return (*self.days, *self.context_days)


class CheckedRule(RuleSettings):
    """A rule's settings, with the methods that evaluate a schedule against them."""

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        """Yield the rule's violations in `roster`, without using its constraints.

        The check and the constraints share only the rule's selectors and the `RuleContext`.
        """
        return iter(())

    def cost(self, roster: Roster) -> float:
        """Return the rule's contribution to the objective, apart from violations."""
        return 0.0

    def depends_on(self, problem: Problem, assignments: Collection[Assignment]) -> bool:
        """Return whether adding or removing `assignments` can affect the result of `check`."""
        return True

    def get_violation_key(self, violation: RawViolation) -> tuple[object, ...]:
        """Return a key that identifies the same violation in two schedules.

        For a rule about the whole staff, such as a duty's maximum, the key omits the people.
        """
        return violation.people if self.is_per_person else (), violation.days, violation.subject

    def get_violation_subjects(self, violation: RawViolation) -> tuple[str, ...]:
        """Return the `RepairTarget` subjects of `violation`: by default, its people."""
        return violation.people or ("",)

    def select_horizon_days(self, problem: Problem) -> list[date]:
        """Return the horizon days that the rule applies to, with or without a schedule."""
        return problem.horizon.select_days(self.days, self.except_days, problem.horizon.days)

    def select_period_days(self, problem: Problem) -> list[date]:
        """Return the days of the period that the rule applies to."""
        return problem.horizon.select_days(self.days, self.except_days, problem.days)

    def select_scheduled_days(self, problem: Problem) -> frozenset[date]:
        """Return the horizon days that the rule applies to and that have a schedule."""
        return problem.horizon.known_days.intersection(self.select_horizon_days(problem))

    def is_relaxed(self, problem: Problem) -> bool:
        """Return whether this hard rule ranks below coverage in `problem`."""
        return self.is_relaxable and self.name in problem.bend

    def is_hard(self, problem: Problem) -> bool:
        """Return whether the rule outranks coverage in `problem`, so that relaxing it may help."""
        return self.penalty is None and not self.is_objective and not self.is_relaxed(problem)
