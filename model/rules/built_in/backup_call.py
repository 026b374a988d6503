"""A repair calls backups first and in order, and a plan distributes backup duty evenly."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

import numpy as np

from radshift.model.department import Department
from radshift.model.problem import Problem
from radshift.model.rules.backups import list_backups_by_rank
from radshift.model.rules.base import ConstraintBuilder, RawViolation, Roster, Rule
from radshift.model.rules.kinds.equalize import Equalize
from radshift.model.rules.kinds.never import find_excluded_people
from radshift.model.rules.support.ledger import Pool
from radshift.model.score import Level

# Charged for each rank of backups that a repair skips. It outweighs everything else on its level,
# because a backup is meant to be called regardless of fairness.
_SKIPPED_RANK_PENALTY = 1000


class BackupFirst(Rule):
    """Among repairs with equally few moves, prefers the one that skips the fewest backups."""

    is_local = True
    is_per_person = False
    is_inheritable = False

    def format_description(self) -> str:
        return "Whoever is on backup is called first."

    def add_rows(self, builder: ConstraintBuilder) -> None:
        problem, people = builder.problem, builder.department.people
        if not problem.is_repair:
            return
        baseline = problem.repair.baseline
        for duty in builder.department.backups_by_duty:
            ranks = np.zeros((len(people), len(problem.days)))
            for column, day in enumerate(problem.days):
                if backups_by_rank := list_backups_by_rank(problem, day, duty):
                    assignees = baseline.people_on(duty, day)
                    ranks[:, column] = [
                        0
                        if person.name in assignees
                        else _get_backup_rank(backups_by_rank, person.name)
                        for person in people
                    ]
            works = builder.build_works(people, [duty])[:, builder.get_day_columns(problem.days)]
            builder.add_cost(works * (ranks * _SKIPPED_RANK_PENALTY), Level.RELAXED)

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        problem = roster.problem
        if not problem.is_repair or not roster.department.backups_by_duty:
            return
        for day, duty, name in roster.schedule.assignments - problem.repair.baseline.assignments:
            if rank := _get_backup_rank(list_backups_by_rank(problem, day, duty), name):
                yield RawViolation(
                    "", (name,), (day,), rank, duty, penalty=(Level.RELAXED, _SKIPPED_RANK_PENALTY)
                )


def _get_backup_rank(backups_by_rank: list[list[str]], name: str) -> int:
    """Return the number of backup ranks ahead of `name`: all of them for a non-backup."""
    return next(
        (rank for rank, names in enumerate(backups_by_rank) if name in names), len(backups_by_rank)
    )


class BackupShares(Equalize):
    """In a plan, equalizes one backup duty among eligible people, as far as coverage allows."""

    def is_relaxed(self, problem: Problem) -> bool:
        return True

    def build_pool(self, department: Department, membership_day: date | None = None) -> Pool:
        """Return the pool of those who may hold the backup duty, with shares by FTE."""
        duty = department.duties_by_name[self.duties[0]]
        excluded = find_excluded_people(department, duty.name)
        people = (person for person in department.people if person.name not in excluded)
        return Pool.from_people(people, lambda person: person.fte * duty.is_qualified(person))

    def select_duties(self, department: Department) -> frozenset[str]:
        return frozenset(self.duties)  # even where a tag has the same name

    def add_rows(self, builder: ConstraintBuilder) -> None:
        if not builder.problem.is_repair:
            super().add_rows(builder)

    def check(self, roster: Roster) -> Iterator[RawViolation]:
        if not roster.problem.is_repair:  # no text: the user configured no such rule
            yield from (replace(violation, text="") for violation in super().check(roster))


def build_backup_share_rules(department: Department) -> Iterator[BackupShares]:
    """Yield a rule for each backup duty that no configured rule distributes."""
    for backup in department.duties_by_backup:
        has_configured_rule = any(
            rule.distributes_duties
            for rule in department.get_rules(Rule)
            if backup in (duties := rule.select_duties(department))
            if rule.duties and duties <= department.duties_by_backup.keys()
        )
        if not (has_configured_rule or department.duties_by_name[backup].pinned_only):
            name = f"{backup} is shared evenly"
            yield BackupShares(name=name, duties=(backup,), spread=1, scale_by_fte=True)
