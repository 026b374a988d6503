"""Coverage gaps. Every report, page, feed and approval gets its open positions from here.

A position is open if a duty's coverage requirement, or a hard minimum over several duties, is not
met by people who can work it. A position that is missing from both counts once.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from datetime import date

from radshift.model.problem import COVERAGE_RULE, Problem, RepairScope, RepairTarget
from radshift.model.rules.backups import list_possible_activations
from radshift.model.rules.built_in.coverage_minimums import build_duty_minimums
from radshift.model.rules.kinds.demand import Demand
from radshift.model.schedule import Assignment, Schedule
from radshift.model.score import Gap


def find_gaps(problem: Problem, schedule: Schedule) -> tuple[Gap, ...]:
    """Return every gap of `schedule`, past ones included, sorted by day."""
    schedule = _restore_unrelieved_assignments(problem, schedule)
    unworkable = problem.availability.filter_unworkable(schedule.assignments)
    by_day: dict[date, list[tuple[Gap, frozenset[str]]]] = defaultdict(list)
    for gap in find_duty_gaps(problem, schedule, unworkable):
        by_day[gap.day].append((gap, frozenset([gap.duty])))
    for gap, duties in _find_unmet_minimums(problem, schedule, unworkable):
        _merge_minimum_gap(by_day[gap.day], gap, duties)
    return tuple(gap for day in sorted(by_day) for gap, _ in by_day[day])


def _restore_unrelieved_assignments(problem: Problem, schedule: Schedule) -> Schedule:
    """Return `schedule` plus those who worked part of a finished duty and were not relieved."""
    departed, relief_counts = defaultdict(list), Counter[tuple[date, str]]()
    for assignment in schedule.segments_by_assignment:
        if assignment in schedule.assignments:
            relief_counts[assignment.day, assignment.duty] += 1
        elif problem.cutoff.is_frozen(assignment.day, assignment.duty):
            departed[assignment.day, assignment.duty].append(assignment)
    unrelieved = [
        assignment
        for coverage_key, assignments in departed.items()
        for assignment in assignments[relief_counts[coverage_key] :]
    ]
    return schedule.edited(add=unrelieved) if unrelieved else schedule


def find_duty_gaps(
    problem: Problem, schedule: Schedule, unworkable: Iterable[Assignment]
) -> Iterator[Gap]:
    """Yield the gaps in each duty's coverage, not counting `unworkable` assignments."""
    assignees, unworkable_counts = (
        schedule.assignees,
        Counter((duty, day) for day, duty, _ in unworkable),
    )
    activation_counts = Counter(
        (backup, day)
        for backup in problem.department.duties_by_backup
        for day, name, duties in list_possible_activations(problem, backup)
        if not duties.isdisjoint(schedule.duties_of(name, day))
    )
    for duty, day in problem.coverage.list_mismatched_keys(schedule, unworkable_counts):
        if coverage := problem.coverage.requirements[duty].get(day):
            position_count = (
                coverage.min_count
                - len(assignees.get((duty, day), ()))
                + unworkable_counts[duty, day]
            )
            if position_count > 0:
                preexisting_count = min(
                    problem.preexisting_gaps.get((duty, day), 0), position_count
                )
                activated_count = min(activation_counts[duty, day], position_count)
                yield Gap(
                    day,
                    duty,
                    position_count,
                    coverage.gap_penalty is None,
                    preexisting_count=preexisting_count,
                    activated_count=activated_count,
                    is_droppable=duty in problem.department.closure_ranks,
                )


def count_required_positions(problem: Problem, gap: Gap) -> int:
    """Return how many positions of `gap` must be covered before any cost is considered.

    A plan excludes positions with a gap penalty. A repair excludes those vacated by the backups
    that it activates.
    """
    if problem.cutoff.is_frozen(gap.day, gap.duty):
        return 0
    if not problem.is_repair:
        return gap.position_count if gap.is_required else 0
    scope = problem.repair_scope
    fills_preexisting = scope == RepairScope.EVERYTHING or (
        scope == RepairScope.REQUIRED and gap.is_required
    )
    return max(
        gap.position_count
        - gap.activated_count
        - (0 if fills_preexisting else gap.preexisting_count),
        0,
    )


def split_gaps_by_origin(
    problem: Problem, gaps: Iterable[Gap]
) -> tuple[tuple[Gap, ...], tuple[Gap, ...]]:
    """Split the upcoming `gaps` into those the event opened and those that predate it."""
    upcoming = [gap for gap in gaps if not problem.cutoff.is_frozen(gap.day, gap.duty)]
    return (
        tuple(
            g._replace(position_count=g.position_count - g.preexisting_count, preexisting_count=0)
            for g in upcoming
            if g.position_count > g.preexisting_count
        ),
        tuple(
            g._replace(position_count=g.preexisting_count, activated_count=0)
            for g in upcoming
            if g.preexisting_count
        ),
    )


def subtract_gaps(gaps: Iterable[Gap], other_gaps: Iterable[Gap]) -> tuple[Gap, ...]:
    """Return the positions that are open in `gaps` but not in `other_gaps`."""
    other_counts = {gap.key: gap.position_count for gap in other_gaps}
    return tuple(
        gap._replace(position_count=extra_count, preexisting_count=0)
        for gap in gaps
        if (extra_count := gap.position_count - other_counts.get(gap.key, 0)) > 0
    )


def build_repair_target(gap: Gap) -> RepairTarget:
    """Return the `RepairTarget` that makes the repair of an event fill `gap`."""
    return (
        RepairTarget(gap.rule, "", gap.day)
        if gap.rule
        else RepairTarget(COVERAGE_RULE, gap.duty, gap.day)
    )


def _find_unmet_minimums(
    problem: Problem, schedule: Schedule, unworkable: Collection[Assignment]
) -> Iterator[tuple[Gap, frozenset[str]]]:
    """Yield the gaps in hard minimums, narrowest first, with the duties that can fill each."""
    department = problem.department
    minimums = [
        (rule, duties)
        for rule in (*department.rules, *build_duty_minimums(department))
        if isinstance(rule, Demand) and rule.min and rule.penalty is None
        if (duties := rule.select_duties(department))
    ]
    for rule, duties in sorted(minimums, key=lambda m: (len(m[1]), not m[0].people)):
        assignee_counts = rule.count_assignees(problem, schedule, unworkable)
        for day in rule.select_period_days(problem):
            if (position_count := rule.get_minimum(problem, day) - assignee_counts[day]) > 0:
                duty = _select_duty_for_gap(problem, schedule, day, duties, unworkable)
                preexisting_count = min(
                    rule.count_preexisting_shortfall(problem, day), position_count
                )
                yield Gap(day, duty, position_count, True, rule.name, preexisting_count), duties


def _select_duty_for_gap(
    problem: Problem,
    schedule: Schedule,
    day: date,
    duties: frozenset[str],
    unworkable: Collection[Assignment],
) -> str:
    """Return which of `duties` to report a minimum's gap on.

    Prefer a duty that runs on `day`, is not full, and has lost an assignee.
    """
    vacated_duties = {
        a.duty for a in (*unworkable, *problem.credit.by_day.get(day, ())) if a.day == day
    }

    def get_sort_key(duty: str) -> tuple[bool, ...]:
        coverage = problem.coverage.requirements[duty].get(day)
        assignees = [n for n in schedule.people_on(duty, day) if (day, duty, n) not in unworkable]
        is_full = coverage is None or (
            coverage.max_count is not None and len(assignees) >= coverage.max_count
        )
        is_pinned_only = problem.department.duties_by_name[duty].pinned_only
        return (
            coverage is None,
            is_full,
            is_pinned_only,
            problem.cutoff.is_frozen(day, duty),
            duty not in vacated_duties,
        )

    return min(
        (duty for duty in problem.department.duties_by_name if duty in duties), key=get_sort_key
    )


def _merge_minimum_gap(
    day_gaps: list[tuple[Gap, frozenset[str]]], gap: Gap, duties: frozenset[str]
) -> None:
    """Append to `day_gaps` the part of `gap` that narrower gaps within `duties` do not cover.

    The narrower gaps that the minimum depends on become required.
    """
    position_count, new_count = gap.position_count, gap.position_count - gap.preexisting_count
    narrower_indices = [
        index for index, (_, gap_duties) in enumerate(day_gaps) if gap_duties <= duties
    ]
    for index in sorted(
        narrower_indices,
        key=lambda i: (not day_gaps[i][0].is_required, day_gaps[i][0].preexisting_count),
    ):
        narrower_gap, gap_duties = day_gaps[index]
        if position_count > 0:
            day_gaps[index] = (
                narrower_gap._replace(is_required=True, is_droppable=False),
                gap_duties,
            )
        position_count, new_count = (
            position_count - narrower_gap.position_count,
            new_count - (narrower_gap.position_count - narrower_gap.preexisting_count),
        )
    if position_count > 0:
        day_gaps.append(
            (
                gap._replace(
                    position_count=position_count,
                    preexisting_count=min(max(position_count - new_count, 0), position_count),
                ),
                duties,
            )
        )
    # If only a preexisting gap accounts for a new shortfall, count that gap as new.
    unattributed_count = new_count - max(position_count, 0)
    for index in narrower_indices:
        narrower_gap, gap_duties = day_gaps[index]
        if (reopened_count := min(unattributed_count, narrower_gap.preexisting_count)) > 0:
            day_gaps[index] = (
                narrower_gap._replace(
                    preexisting_count=narrower_gap.preexisting_count - reopened_count
                ),
                gap_duties,
            )
            unattributed_count -= reopened_count
