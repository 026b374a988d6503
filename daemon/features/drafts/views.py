"""The JSON views of a draft. All checking is done here, in read transactions."""

from itertools import groupby

from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.drafts.drafts import OpenDraft, is_solving
from radshift.daemon.features.drafts.publishing import prepare_publication
from radshift.model.alternatives.candidates import rank_candidates
from radshift.model.alternatives.edit_checker import EditChecker
from radshift.model.department.calendar import format_day
from radshift.model.editing.merge import get_edit_error
from radshift.model.messages.base import CommandRejectedError
from radshift.model.rules.grid.presence import remove_blocked_slots
from radshift.model.schedule import Assignment
from radshift.templates.formatting import phrases
from radshift.templates.html.desk.grid import Json


def build_progress_view(uow: UnitOfWork, opened: OpenDraft) -> Json:
    """Return the stamp and solving flag, which tell the browser when to fetch the draft again."""
    return {"stamp": opened.stamp, "isSolving": is_solving(uow, opened.rows)}


def build_state_view(uow: UnitOfWork, opened: OpenDraft, known_layout: str = "") -> Json:
    """Return the checked draft, with its layout unless `known_layout` is the current stamp."""
    subject, is_published = opened.subject, opened.subject.base_id is not None
    schedule = remove_blocked_slots(subject.problem, opened.draft.schedule)
    score = subject.checker.check(schedule)
    return {
        **build_progress_view(uow, opened),
        **subject.grid_data.encode_state(opened.draft, schedule, score, is_published=is_published),
        "revision": opened.revision,
        "isPublished": is_published,
        "note": opened.rows[0].note if opened.rows else "",
        "today": str(uow.today),
        "layoutStamp": subject.stamp,
        "layout": None if known_layout == subject.stamp else subject.grid_data.layout,
    }


def build_candidates_view(opened: OpenDraft, position: Assignment) -> list[Json]:
    """List who could fill `position`, replacing the person that it names, if any."""
    problem, schedule = opened.subject.problem, opened.draft.schedule
    if position.duty not in problem.department.duties_by_name:
        raise CommandRejectedError(f"There is no duty called {position.duty}.")
    if reason := get_edit_error(problem, frozenset(), frozenset([position])):
        raise CommandRejectedError(reason)
    matches = rank_candidates(EditChecker(problem, schedule), position)
    return [opened.subject.grid_data.encode_candidate(candidate) for candidate in matches]


def build_diff_view(uow: UnitOfWork, opened: OpenDraft) -> Json:
    """Return the effects of publishing, with the stamp that `PublishDraft` must send back."""
    summary = prepare_publication(uow, opened).candidate.summary
    abbreviate = opened.subject.grid_data.short_names.shorten_text
    changes = sorted(summary.changes, key=lambda change: change.name)
    return {
        "seen": opened.stamp,
        "revision": opened.revision,
        "moves": [
            {
                "name": name,
                "days": [
                    (format_day(c.day), abbreviate(phrases.format_duty_change(c)))
                    for c in person_changes
                ],
            }
            for name, person_changes in groupby(changes, lambda change: change.name)
        ],
        "removedByAbsence": [
            abbreviate(
                f"{assignment.name}: {phrases.format_duty_on_day(assignment.day, assignment.duty)}"
            )
            for assignment in summary.lost
        ],
        "broken": summary.broken,
        "gaps": [abbreviate(phrases.format_gap(gap)) for gap in summary.gaps],
        "relaxed": summary.bent,
        "slots": summary.slots,  # the number of patients to phone, and then each stretch
    }
