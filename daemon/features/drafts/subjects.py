"""The subject of a draft: the published period or proposed plan that it edits.

Its key is the first day of the period, or "plan-" and the proposal's id. Short periods can be
edited together, as in "2027-01-11_2027-02-07".
"""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple

from radshift.daemon.core.cadence import Period
from radshift.daemon.core.problem_loader import (
    get_base_version_id,
    hash_inputs,
    load_problem,
    load_spec_problem,
)
from radshift.daemon.core.proposal_specs import LayerSpec
from radshift.daemon.core.spans import join_periods, merge_spans
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.proposals.plan_drafts import (
    PLAN_KEY_PREFIX,
    find_subject_plan,
    get_current_plan,
)
from radshift.daemon.features.proposals.proposal_mapper import (
    load_proposal_content,
    load_proposal_spec,
    load_summary,
)
from radshift.model.checker import Checker
from radshift.model.department.calendar import format_day_range
from radshift.model.messages.base import CommandRejectedError
from radshift.model.problem import Problem
from radshift.model.schedule import Schedule
from radshift.storage.states import ProposalState
from radshift.storage.tables import DraftRow, PeriodRow, PersonRow, ProposalRow
from radshift.templates.html.desk.grid import GridSerializer

# Bounds the memory that cached subjects and their checkers use.
SUBJECT_CACHE_SIZE = 5
MAX_COMBINED_LENGTH = timedelta(weeks=5)  # the periods that fit into this are also offered as one


@dataclass(frozen=True)
class DraftSubject:
    """The current schedule under a draft. It is shared between requests until it changes."""

    problem: Problem  # a repair, whose baseline is that schedule
    base_id: int | None  # None while the days are unpublished
    inputs_hash: str
    plan_id: int | None
    replan: Schedule | None = None  # proposed for published days, and so a draft's first step
    plan_problem: Problem | None = None  # of planning the days, while they are unpublished
    layer_spec: LayerSpec | None = None  # of the plan, if it has only some duties of the days

    @cached_property
    def checker(self) -> Checker:
        """The checker. Unpublished days are checked as a plan, which relaxes fewer rules."""
        return Checker(self.plan_problem or self.problem)

    @cached_property
    def grid_data(self) -> GridSerializer:
        return GridSerializer(self.problem)

    @property
    def baseline(self) -> Schedule:
        return self.problem.repair.baseline

    @property
    def stamp(self) -> str:
        """A token that changes whenever the schedule or its inputs do."""
        days = f"{self.problem.start:%Y%m%d}-{self.problem.end:%Y%m%d}"
        state = f"{self.base_id}-{self.plan_id}-{self.inputs_hash[:16]}-{len(self.problem.vacated)}"
        return f"{days}-{state}"


class SubjectChoice(NamedTuple):
    """A subject as a menu lists it."""

    key: str
    label: str
    start: date
    end: date
    has_draft: bool


def find_subject_span(uow: UnitOfWork, key: str) -> Period | None:
    """Return the days of the subject `key`, or None if the department has no such subject."""
    if plan := find_subject_plan(uow, key):
        return Period(plan.start, plan.end)
    try:
        days = [date.fromisoformat(day) for day in key.split("_")]
    except ValueError:
        return None
    periods = uow.records.list_periods(days[0], days[-1])
    spans = join_periods(periods)
    return spans[0] if len(spans) == 1 and key == _format_key(periods) else None


def _format_key(periods: list[PeriodRow]) -> str:
    return f"{periods[0].start}_{periods[-1].end}" if periods[1:] else str(periods[0].start)


def resolve_subject_key(uow: UnitOfWork, key: str) -> str:
    """Return the current key of `key`: a closed plan leads to its replacement or its periods."""
    if (plan := find_subject_plan(uow, key)) is None:
        return key
    plan = get_current_plan(uow, plan)
    is_superseded = plan.state == ProposalState.APPROVED or (
        plan.state == ProposalState.REPLACED and plan.base_id is None
    )
    periods = uow.records.list_periods(plan.start, plan.end)
    if is_superseded and join_periods(periods) == [Period(plan.start, plan.end)]:
        return _format_key(periods)
    return f"{PLAN_KEY_PREFIX}{plan.id}"


def list_draft_rows(uow: UnitOfWork, owner: PersonRow) -> list[DraftRow]:
    return uow.records.find_rows(DraftRow, DraftRow.person_id == owner.id)


def locate_draft(uow: UnitOfWork, owner: PersonRow, key: str) -> tuple[str, list[DraftRow]]:
    """Return the subject that `key` opens for `owner`, and the stored drafts of its days.

    A chief has one draft of any published day, so the subject grows to include each of their
    drafts that overlaps it.
    """
    key = resolve_subject_key(uow, key)
    row_keys = {row: resolve_subject_key(uow, row.subject) for row in list_draft_rows(uow, owner)}
    spans = {
        period_key: span
        for period_key in {key, *row_keys.values()}
        if not period_key.startswith(PLAN_KEY_PREFIX)
        and (span := find_subject_span(uow, period_key))
    }
    if key not in spans:
        return key, [row for row, row_key in row_keys.items() if row_key == key]
    start, end = next(s for s in merge_spans(spans.values()) if s.end >= spans[key].end)
    rows = [row for row, k in row_keys.items() if k in spans and start <= spans[k].start <= end]
    return _format_key(uow.records.list_periods(start, end)), rows


def load_subject(uow: UnitOfWork, key: str) -> DraftSubject:
    """Return the current subject `key`. Once a plan's days are published, it is their schedule."""
    if (days := find_subject_span(uow, key)) is None:
        raise CommandRejectedError("There is no such period or plan.")
    plan, (start, end) = find_subject_plan(uow, key), days
    spec = load_proposal_spec(plan) if plan else None
    layer_spec = spec if isinstance(spec, LayerSpec) else None
    if plan and layer_spec:
        is_outdated = plan.base_id != get_base_version_id(uow, start, end)
    else:
        is_outdated = join_periods(uow.records.list_periods(start, end)) not in ([], [days])
    if is_outdated:
        raise CommandRejectedError(
            "Some of this plan's days have been published since, so it no longer fits."
        )
    base_id, inputs_hash = get_base_version_id(uow, start, end), hash_inputs(uow, start, end)

    plan_id = plan.id if plan else None

    def build_subject() -> DraftSubject:
        problem = (
            load_spec_problem(uow, layer_spec, base_id)
            if layer_spec
            else load_problem(uow, start, end, base_id)
        )
        proposed = (
            load_proposal_content(uow, plan).schedule if plan and plan.base_id == base_id else None
        )
        if proposed and not problem.is_repair:
            return DraftSubject(
                problem.with_published(proposed),
                base_id,
                inputs_hash,
                plan_id,
                plan_problem=problem,
                layer_spec=layer_spec,
            )
        if proposed and problem.department.mri:
            raise CommandRejectedError(
                "A replan of the scanners can be edited once it is approved."
            )
        return DraftSubject(problem, base_id, inputs_hash, plan_id, proposed)

    minute = uow.now.replace(second=0, microsecond=0)  # duties end on the minute
    cache_key = f"grid subject {(start.toordinal() // 7 + (plan_id or 0)) % SUBJECT_CACHE_SIZE}"
    return uow.cache.get_or_compute(cache_key, (key, base_id, inputs_hash, minute), build_subject)


def list_subject_choices(uow: UnitOfWork, chief: PersonRow, since: date) -> list[SubjectChoice]:
    """List the periods and open plans from the day `since` on, and the drafts of `chief`."""
    draft_keys = {resolve_subject_key(uow, row.subject) for row in list_draft_rows(uow, chief)}
    keys = {*draft_keys, *(str(period.start) for period in uow.records.list_periods(since))}
    keys.update(f"{PLAN_KEY_PREFIX}{proposal.id}" for proposal in uow.list_open_proposals(since))
    if upcoming := uow.records.list_periods(uow.today):
        keys.add(
            _format_key(
                [p for p in upcoming if p.end - upcoming[0].start < MAX_COMBINED_LENGTH]
                or upcoming[:1]
            )
        )
    choices = []
    for key, rows in dict(locate_draft(uow, chief, key) for key in keys).items():
        if (days := find_subject_span(uow, key)) and days.end >= since:
            label = f"{format_day_range(*days)}, {_format_status(find_subject_plan(uow, key))}"
            choices.append(SubjectChoice(key, label, *days, bool(rows)))
    return sorted(choices, key=lambda choice: (choice.start, choice.end, choice.key))


def _format_status(plan: ProposalRow | None) -> str:
    if plan is None:
        return "published"
    adjectives = {ProposalState.OPEN: "proposed", ProposalState.REJECTED: "rejected"}
    return f"{adjectives.get(plan.state, 'withdrawn')} plan {load_summary(plan).option}".strip()
