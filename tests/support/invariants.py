"""Invariants of a department's records, which hold after any sequence of events."""

from collections import Counter, defaultdict
from itertools import combinations, pairwise

from radshift.daemon.core.problem_loader import load_period_problem
from radshift.model.checker import check
from radshift.model.problem import Problem
from radshift.storage.tables import PeriodRow, ProposalRow, VersionRow


def list_absent_days(uow):
    """Return `(name, day)` for each day of each absence that is not withdrawn."""
    return {
        (uow.people.names[row.person_id], row.first.fromordinal(ordinal))
        for row in uow.records.list_absences(uow.today.min)
        for ordinal in range(row.first.toordinal(), row.last.toordinal() + 1)
    }


def find_declined_assignments(uow, period):
    """Return the future assignments of `period` that their assignee has declined."""
    problem = load_period_problem(uow, period)
    declined = problem.time_off.declined & problem.repair.published.assignments
    return {
        assignment
        for assignment in declined
        if not problem.cutoff.is_frozen(assignment.day, assignment.duty)
    }


def assert_versions_consistent(uow):
    """Assert one version per approval and period, numbered without gaps.

    Each period must point to its latest version.
    """
    versions = uow.records.find_rows(VersionRow)
    approved = uow.records.find_rows(ProposalRow, ProposalRow.state == "approved")
    version_counts = Counter(
        (version.proposal_id, version.start) for version in versions if version.proposal_id
    )
    assert {id for id, _ in version_counts} == {proposal.id for proposal in approved}
    assert set(version_counts.values()) <= {1}
    histories = defaultdict(list)
    for version in versions:
        histories[version.start].append(version)
    for history in histories.values():
        assert [version.number for version in history] == list(range(1, len(history) + 1))
    current = {period.start: period.version_id for period in uow.records.find_rows(PeriodRow)}
    assert current == {start: history[-1].id for start, history in histories.items()}


def assert_rules_hold(uow, versions):
    for version in versions:
        schedule, missed = uow.load_version(version.id)
        problem = Problem(uow.config.department, version.start, version.end, missed=missed)
        assert check(problem, schedule).broken == (), f"version {version.id}"


def assert_worked_hours_unchanged(uow):
    """Assert that no version changes elapsed shift segments or overlaps a person's segments."""

    def clip_segments(schedule, instant):
        return {
            segment._replace(end=min(segment.end, instant))
            for segment in schedule.stints
            if segment.start < instant
        }

    for period in uow.records.find_rows(PeriodRow):
        for old, new in pairwise(uow.records.list_versions(period.start)):
            before, after = (uow.load_version(version.id).schedule for version in (old, new))
            retained = clip_segments(after, new.published_at)
            for segment in clip_segments(before, new.published_at):
                is_assignee = segment.assignment in before.assignments | after.assignments
                assert segment in retained or is_assignee, f"version {new.id} loses {segment}"
            for first, second in combinations(after.stints, 2):
                assert first.name != second.name or not first.interval.overlaps(second.interval)
