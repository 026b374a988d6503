"""Checks a schedule that is to be proposed, and writes the summary that is stored with it."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from radshift.daemon.core.proposal_specs import (
    PlanSpec,
    ProposalSpec,
    ReopenSpec,
    SolverSpec,
    UndoSpec,
)
from radshift.model.alternatives.double_up import explain_double_up_refusal
from radshift.model.alternatives.mid_shift_handover import list_handovers, record_handovers
from radshift.model.alternatives.move_warnings import list_move_warnings
from radshift.model.checker import check
from radshift.model.department.absence_overlap import overlaps_duty
from radshift.model.department.calendar import format_day
from radshift.model.department.duty import Duty
from radshift.model.department.formatting import format_count
from radshift.model.department.staff import Absence
from radshift.model.messages.summary import (
    GapSummary,
    ProposalKind,
    ProposalSummary,
    ShortName,
    UnmetShiftRequest,
)
from radshift.model.mri.differences import count_displaced_patients
from radshift.model.problem import Problem
from radshift.model.rules.built_in.shift_requests import ShiftRequests
from radshift.model.rules.gaps import find_gaps
from radshift.model.rules.kinds.never import find_external_staff
from radshift.model.rules.registry import list_rules
from radshift.model.schedule import Schedule
from radshift.model.score import Gap, Score
from radshift.model.solution import Solution
from radshift.storage.content import VersionContent
from radshift.templates.formatting import phrases
from radshift.templates.formatting.sentences import format_violation
from radshift.templates.report import Report


class ProposalCandidate(NamedTuple):
    """A checked schedule, ready to be proposed."""

    content: VersionContent
    summary: ProposalSummary


def build_candidate(
    spec: ProposalSpec, problem: Problem, schedule: Schedule, solution: Solution | None = None
) -> ProposalCandidate:
    """Check and summarise `schedule`. `solution` is None for a manual change."""
    is_plan = isinstance(spec, PlanSpec)
    # A repair's score is the checker's already. A plan may have been solved as another problem.
    known_score = solution.score if solution and not is_plan else None
    score = known_score or check(problem, schedule)
    is_change = problem.is_repair and not is_plan
    has_overrides = isinstance(spec, SolverSpec) and spec.has_overrides
    report = Report(problem, schedule, score, solution, is_change, has_overrides)
    schedule = record_handovers(problem, schedule)
    shift_request_rules = {
        rule.name for rule in list_rules(problem.department) if isinstance(rule, ShiftRequests)
    }
    unmet_requests = [
        UnmetShiftRequest(violation.people[0], violation.first, violation.text)
        for violation in report.soft_violations
        if violation.rule in shift_request_rules
    ]
    summary = ProposalSummary(
        kind=spec.kind,
        start=spec.start,
        end=spec.end,
        reason=spec.reason,
        out=_list_vacating_absences(problem, is_repair=spec.kind == ProposalKind.REPAIR),
        lost=tuple(sorted(problem.vacated)),
        changes=score.changes,
        handovers=list_handovers(problem, schedule),
        activations=score.activations if spec.kind == ProposalKind.REPAIR else (),
        cautions=() if is_plan else list_move_warnings(problem, schedule, score.changes),
        gaps=_build_open_positions(report, report.gaps),
        unfilled=_build_open_positions(report, report.unfilled_gaps),
        older=report.older,
        cover=report.coverage_text,
        slots=_format_slot_changes(report, is_restoring=isinstance(spec, ReopenSpec | UndoSpec)),
        broken=tuple(map(format_violation, score.broken)),
        bent=tuple(map(format_violation, report.relaxed_violations)),
        soft=tuple(map(format_violation, report.soft_violations)),
        short_names=tuple(
            ShortName(duty.name, duty.short_name)
            for duty in problem.department.duties
            if duty.short_name
        ),
        wishes=(*unmet_requests, *(_find_unmet_ideal_days(problem, schedule) if is_plan else ())),
        can_book_locum=spec.kind == ProposalKind.REPAIR
        and bool(find_external_staff(problem.department)),
        verdict=report.verdict,
        status=solution.status if solution else None,
        timed_out=bool(solution and solution.timed_out),
        layer=spec.layer_name if isinstance(spec, PlanSpec) else "",
        is_addition=problem.earlier_layers is not None,
        is_mostly_open=is_plan and is_mostly_open(problem, schedule, score),
    )
    missed = frozenset(
        duty for duty in problem.credit.assignments if spec.start <= duty.day <= spec.end
    )
    return ProposalCandidate(VersionContent(schedule, missed), summary)


def is_mostly_open(problem: Problem, schedule: Schedule, score: Score) -> bool:
    """Return whether the future part of `schedule` has more open positions than assignments."""
    open_count = sum(
        gap.position_count for gap in score.gaps if not problem.cutoff.is_frozen(gap.day, gap.duty)
    )
    assigned_count = sum(
        not problem.cutoff.is_frozen(day, duty) for day, duty, _ in schedule.assignments
    )
    return open_count > assigned_count


def _find_unmet_ideal_days(problem: Problem, schedule: Schedule) -> Iterator[UnmetShiftRequest]:
    """Yield the unmet ideal days. They are part of the objective, so the checker lists none."""
    for name in problem.department.people_by_name if problem.department.ideal else ():
        for day, ideal in problem.requests.ideal_days[name].items():
            assigned, person = (
                schedule.duties_of(name, day),
                problem.department.people_by_name[name],
            )
            if any(
                duty not in assigned and problem.availability.can_work(person, day, duty)
                for duty in ideal
            ):
                ideal_text = phrases.format_duties(ideal)
                text = (
                    f"{format_day(day)}: {phrases.format_duties(assigned)}, "
                    f"where your ideal is {ideal_text}."
                )
                yield UnmetShiftRequest(name, day, text)


def _list_vacating_absences(problem: Problem, *, is_repair: bool) -> tuple[Absence, ...]:
    """Return the absences that have vacated a duty, except those contained in another."""
    vacated = set(problem.vacated)
    if is_repair and problem.is_repair and problem.missed:
        # An earlier version may have removed someone and left their position open.
        gaps = {gap[:2] for gap in find_gaps(problem, problem.repair.published)}
        vacated.update(
            d for d in problem.missed if d[:2] in gaps and not problem.cutoff.is_frozen(*d[:2])
        )
    duties = problem.department.duties_by_name
    absences = [
        absence
        for absence in problem.absences
        if any(
            name == absence.name
            and overlaps_duty(absence, duties.get(duty) or Duty(name=duty), day)
            for day, duty, name in vacated
        )
    ]
    return tuple(
        inner for inner in absences if not any(_is_within(inner, outer) for outer in absences)
    )


def _is_within(absence: Absence, longer: Absence) -> bool:
    """Return whether `longer` is a different absence of the same person that contains `absence`."""
    return (
        absence != longer
        and absence.name == longer.name
        and longer.first <= absence.first <= absence.last <= longer.last
        and longer.hours in (None, absence.hours)
    )


def _build_open_positions(report: Report, gaps: Iterable[Gap]) -> tuple[GapSummary, ...]:
    # A manual change is checked within Slack's response deadline, so it gets no suggestions.
    double_ups = report.double_ups if report.solution else {}
    return tuple(
        GapSummary(
            gap.day,
            gap.duty,
            gap.position_count,
            could_double=tuple(candidate.name for candidate in double_ups.get(gap.key, ())),
            label=gap.label if gap.rule else "",
            activated_count=min(gap.activated_count, gap.position_count),
            is_dropped=gap.is_droppable and report.is_change,
            double_up_refusal=explain_double_up_refusal(report.problem, report.schedule, gap)
            if double_ups.get(gap.key) == []
            else "",
        )
        for gap in gaps
    )


def _format_slot_changes(report: Report, *, is_restoring: bool) -> tuple[str, ...]:
    """Format the changes to the scanner grid, whose published slots are booked patients."""
    changes = report.grid_changes
    lost = [change for change in changes if change.kind != "opened"]
    total = f"About {format_count(count_displaced_patients(lost), 'patient')} to phone"
    opened = (change.text for change in changes if change.kind == "opened")
    return (
        (total, *(change.text for change in lost))
        if lost
        else tuple(opened if is_restoring else ())
    )
