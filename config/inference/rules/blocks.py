"""Infers which days go to one person: linked weekends and week-long blocks."""

from collections import defaultdict
from collections.abc import Iterator, Set
from datetime import date
from statistics import fmean

from radshift.config.inference.coverage import format_weekday_selectors
from radshift.config.inference.duties import EXTRA, InferredDuties
from radshift.config.inference.parameters import PENALTIES, THRESHOLDS
from radshift.config.inference.rules.inferred_rule import (
    InferredRule,
    format_duty_names,
    format_outcomes,
    has_support,
    supports_hard_rule,
)
from radshift.config.inference.sample import Sample
from radshift.model.department.calendar import DAY, WEEKDAYS

Block = tuple[int, ...]  # consecutive weekdays, where Monday is 0
_SATURDAY = 5


def infer_linked_days(duties: InferredDuties) -> Iterator[InferredRule]:
    """Yield a `link` rule for each range of weekdays over which duties keep their assignee."""
    sample = duties.sample
    outcomes_by_block: dict[tuple[Block, bool], dict[str, list[bool]]] = defaultdict(dict)
    for duty, pattern in duties.patterns.items():
        for block in _find_blocks(sample, duty):
            needs = [[pattern.slots[day + week].need for day in block] for week in (0, 7)]
            outcomes = _list_block_outcomes(sample, duty, block)
            is_even = all(len(set(week)) == 1 for week in needs) and any(map(any, needs))
            is_repeated = (
                sum(outcomes) > 1 and sum(outcomes) * (len(block) - 1) >= THRESHOLDS.min_habit_count
            )
            if is_even and is_repeated and has_support(outcomes, 1 / 2):
                is_hard = supports_hard_rule(outcomes) and not pattern.allows_extra
                outcomes_by_block[block, is_hard][duty] = outcomes
    for (block, is_hard), by_duty in sorted(outcomes_by_block.items()):
        outcomes = [outcome for duty_outcomes in by_duty.values() for outcome in duty_outcomes]
        case_noun = "weekends" if block[-1] == 6 and len(block) < 5 else "weeks"
        # Absences are exempt from a link, so a repair need not try to relax it. A link over all
        # seven days would never end, so a whole week takes two links.
        for part in [block] if len(block) < 7 else [block[:-1], block[-2:]]:
            days = f"{WEEKDAYS[part[0]].title()} to {WEEKDAYS[part[-1]].title()}"
            yield InferredRule(
                f"{format_duty_names(by_duty)}: one person from {days}",
                "link",
                format_outcomes(outcomes, case_noun),
                {"duties": sorted(by_duty), "days": format_weekday_selectors(part)}
                | ({"offer_to_bend": False} if is_hard else {"penalty": PENALTIES.habit}),
            )


def infer_whole_weekends(sample: Sample) -> Iterator[InferredRule]:
    """Yield a `link` rule over all duties, if people work both weekend days or neither."""
    saturdays = [d for d in sample.days if d.weekday() == _SATURDAY and d + DAY in sample.day_set]
    worked = [
        (roster_line.get(day), roster_line.get(day + DAY))
        for roster_line in sample.roster_lines.values()
        for day in saturdays
        if day in roster_line or day + DAY in roster_line
    ]
    outcomes = [all(pair) for pair in worked]
    changes_duty = any(all(pair) and pair[0] != pair[1] for pair in worked)
    if changes_duty and has_support(outcomes, THRESHOLDS.strict_share, THRESHOLDS.min_habit_count):
        yield InferredRule(
            "A weekend is worked whole or not at all",
            "link",
            format_outcomes(outcomes, "weekends worked"),
            {"days": ["weekend"], "same_duty": False}
            | ({} if supports_hard_rule(outcomes) else {"penalty": PENALTIES.habit}),
        )


def infer_same_duty(duties: InferredDuties) -> Iterator[InferredRule]:
    """Yield rules that penalize a change of duty between days, if such changes are rare."""

    def format_evidence(selected: Set[str], share: float) -> str:
        """Return evidence that people keep one of `selected` in `share` of cases, or ""."""
        outcomes = []
        for roster_line in duties.sample.roster_lines.values():
            selected_by_day = {
                day: assigned & selected
                for day, assigned in roster_line.items()
                if assigned & selected
            }
            if len(set(selected_by_day.values())) > 1:
                outcomes += [
                    assigned == selected_by_day[day + DAY]
                    for day, assigned in selected_by_day.items()
                    if day + DAY in selected_by_day
                ]
        is_enough = has_support(outcomes, share, 2 * THRESHOLDS.min_hard_count)
        return format_outcomes(outcomes, "pairs of days") if is_enough else ""

    if evidence := format_evidence(
        duties.patterns.keys() - duties.extras, THRESHOLDS.soft_rule_share
    ):
        extras = [duties.get_tag_name(EXTRA)] if duties.extras else []
        settings = {"except_duties": extras, "penalty": PENALTIES.change_of_duty}
        yield InferredRule("Stay on the same duty from day to day", "same", evidence, settings)
    for family in duties.families:
        if len(family) > 1 and (evidence := format_evidence(family, THRESHOLDS.strict_share)):
            settings = {"duties": sorted(family), "penalty": PENALTIES.habit}
            yield InferredRule(
                f"{format_duty_names(family)}: no change in a run", "same", evidence, settings
            )


def _find_blocks(sample: Sample, duty: str) -> Iterator[Block]:
    """Yield the weekday ranges over which `duty` keeps its assignee and then rotates."""
    assignees_by_day = sample.assignees[duty]
    stays: dict[int, list[bool]] = defaultdict(list)
    for day, assignees in assignees_by_day.items():
        if (following := assignees_by_day.get(day + DAY)) and sample.holidays.isdisjoint(
            (day, day + DAY)
        ):
            stays[day.weekday()] += [name in following for name in assignees]
    linked_weekdays = {
        n
        for n, outcomes in stays.items()
        if has_support(outcomes, THRESHOLDS.soft_rule_share, THRESHOLDS.min_habit_count)
    }
    for first in sorted(
        weekday for weekday in linked_weekdays if (weekday - 1) % 7 not in linked_weekdays
    ):
        block = [first]
        while block[-1] in linked_weekdays:
            block.append((block[-1] + 1) % 7)
        # In runs that start on any day, some weekdays look tied by chance.
        inside = fmean(stay for weekday in block[:-1] for stay in stays[weekday])
        edges = max(fmean(stays[weekday] or [0]) for weekday in ((first - 1) % 7, block[-1]))
        if inside - edges >= THRESHOLDS.block_contrast and _is_rotating(sample, duty, block):
            yield tuple(block)


def _is_rotating(sample: Sample, duty: str, block: list[int]) -> bool:
    """Return whether the assignee of `block` changes from week to week in a third of cases."""
    assignees_by_day = sample.assignees[duty]
    weeks = [
        (assignees, assignees_by_day.get(day + 7 * DAY))
        for day, assignees in assignees_by_day.items()
        if day.weekday() == block[0]
    ]
    moved = [name not in later for assignees, later in weeks if later for name in assignees]
    return sum(moved) >= len(moved) / 3


def _list_block_outcomes(sample: Sample, duty: str, block: Block) -> list[bool]:
    """Return, for each week, whether `duty` had the same assignees on all days of `block`."""
    assignees_by_day = sample.assignees[duty]

    def list_block_days(first: date) -> list[date]:
        return [day for n in range(len(block)) if (day := first + n * DAY) in assignees_by_day]

    weeks = [list_block_days(day) for day in sample.days if day.weekday() == block[0]]
    return [
        all(assignees_by_day[day] == assignees_by_day[days[0]] for day in days)
        for days in weeks
        if len(days) > 1
    ]
