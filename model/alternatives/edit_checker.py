"""Evaluates an edit of a schedule: its new violations, and the gaps it opens or closes."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter

from radshift.model.checker import Checker
from radshift.model.department.calendar import format_day
from radshift.model.department.formatting import format_count
from radshift.model.problem import Problem
from radshift.model.rules.gaps import subtract_gaps
from radshift.model.rules.grid.presence import remove_blocked_slots
from radshift.model.schedule import Assignment, Schedule
from radshift.model.score import TOLERANCE, Gap, Level, Score, Violation


@dataclass(frozen=True)
class EditEffect:
    """An edited schedule, with only the violations and gaps that the edit changes."""

    schedule: Schedule
    score: Score
    hard_violations: tuple[Violation, ...]
    soft_violations: tuple[Violation, ...]
    opened_gaps: tuple[Gap, ...]
    closed_gaps: tuple[Gap, ...]

    @property
    def is_clean(self) -> bool:
        """Whether the edit violates no hard rule and opens no gap."""
        return not self.hard_violations and not self.opened_gaps

    @property
    def lines(self) -> list[str]:
        """A sentence for each new violation, opened gap and closed gap."""
        return [
            *(f'Breaks "{violation.rule}": {violation.text}' for violation in self.hard_violations),
            *(f"Leaves {format_gap(gap)} uncovered." for gap in self.opened_gaps),
            *(
                f'Goes against "{violation.rule}": {violation.text}'
                for violation in self.soft_violations
            ),
            *(f"Covers {format_gap(gap)}." for gap in self.closed_gaps),
        ]

    @property
    def text(self) -> str:
        return " ".join(self.lines) or "It breaks nothing."


def format_gap(gap: Gap) -> str:
    """Format `gap` as "2 places of Neuro on Mon Jan 4"."""
    positions = f"{format_count(gap.position_count, 'place')} of " if gap.position_count > 1 else ""
    return f"{positions}{gap.label} on {format_day(gap.day)}"


def evaluate_edit(
    problem: Problem,
    schedule: Schedule,
    add: Iterable[Assignment] = (),
    remove: Iterable[Assignment] = (),
) -> EditEffect:
    """Return the effect of applying `add` and `remove` to `schedule`."""
    return EditChecker(problem, schedule).evaluate_edit(add, remove)


class EditChecker:
    """Evaluates any number of edits, each against the same unedited `schedule`."""

    def __init__(self, problem: Problem, schedule: Schedule):
        self.problem, self.schedule = problem, schedule
        self.checker = Checker(problem.with_published(schedule))

    @cached_property
    def score(self) -> Score:
        """The score of the unedited schedule."""
        return self.checker.check(self.schedule)

    def evaluate_edit(
        self, add: Iterable[Assignment] = (), remove: Iterable[Assignment] = ()
    ) -> EditEffect:
        """Return the effect of an edit, after closing the grid slots that it leaves unstaffed."""
        return self.evaluate_schedule(
            remove_blocked_slots(self.problem, self.schedule.edited(add, remove))
        )

    def evaluate_schedule(self, edited: Schedule) -> EditEffect:
        """Return the violations and gaps by which `edited` differs from `schedule`."""
        old, new = self.score, self.checker.check(edited)
        worsened = list(_filter_worsened(old.violations, new.violations))
        # A share that was already uneven may shift between people, so long as it gets no worse.
        worsened_rules = _sum_amounts_by_rule(new.relaxed_violations) - _sum_amounts_by_rule(
            old.relaxed_violations
        )
        return EditEffect(
            edited,
            new,
            hard_violations=tuple(
                v for v in worsened if v.level <= Level.UNAVOIDABLE or v.rule in worsened_rules
            ),
            soft_violations=tuple(v for v in worsened if v.level == Level.COST),
            opened_gaps=subtract_gaps(new.gaps, old.gaps),
            closed_gaps=subtract_gaps(old.gaps, new.gaps),
        )

    def find_personal_violations(
        self, add: Iterable[Assignment] = (), remove: Iterable[Assignment] = ()
    ) -> list[Violation]:
        """Return the violations of per-person rules for the people whom the edit moves.

        This is much quicker than `evaluate_edit`.
        """
        baseline = self.checker.problem.repair.baseline
        add, remove = set(add), set(remove)
        violations = []
        for name in sorted({assignment.name for assignment in add | remove}):
            roster_line = baseline.get_assignments(name) - remove | {
                a for a in add if a.name == name
            }
            violations += self.checker.check_roster_line(name, roster_line)
        return violations


def _filter_worsened(old: Iterable[Violation], new: Iterable[Violation]) -> Iterator[Violation]:
    """Yield the `new` violations that exceed the `old` of the same rule, people and days."""
    get_key = attrgetter("rule", "people", "first", "last")
    before: dict[object, float] = defaultdict(float)
    for violation in old:
        before[get_key(violation)] += violation.amount
    for violation in new:
        before[get_key(violation)] -= violation.amount
        if before[get_key(violation)] < -TOLERANCE:
            yield violation


def _sum_amounts_by_rule(violations: Iterable[Violation]) -> Counter[str]:
    """Return the total amount by rule, in millionths, so that rounding errors cancel."""
    amounts: Counter[str] = Counter()
    for violation in violations:
        amounts[violation.rule] += round(violation.amount * 1e6)
    return amounts
