"""Commands that submit and explain shift requests, which need no approval."""

from dataclasses import replace

from radshift.daemon.core.feature import Handlers
from radshift.daemon.core.handlers import ANSWER_PENDING_TEXT, validate_day_range
from radshift.daemon.core.job_attempt import JobAttempt
from radshift.daemon.core.problem_loader import load_problem
from radshift.daemon.core.staff_requests import add_request, build_request_view
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.daemon.features.proposals import lifecycle
from radshift.daemon.features.shift_requests import tasks
from radshift.daemon.features.shift_requests.jobs import ExplainShiftRequest
from radshift.model.messages.base import Answer, CommandRejectedError, resolve_name_hash
from radshift.model.messages.leave import RequestRecorded
from radshift.model.messages.shift_requests import (
    AskWhyRequestUnmet,
    OpenShiftRequestForm,
    ShiftRequestPrompt,
    SubmitShiftRequest,
)
from radshift.storage.tables import PersonRow


def open_shift_request_form(
    command: OpenShiftRequestForm, uow: UnitOfWork, actor: PersonRow
) -> Answer:
    return ShiftRequestPrompt(_list_requestable_duties(uow))


def add_shift_request(command: SubmitShiftRequest, uow: UnitOfWork, actor: PersonRow) -> Answer:
    first, last = validate_day_range(uow, command.first, command.last)
    if not uow.list_unpublished_spans(first, last):
        raise CommandRejectedError(
            "Those days are already published. Ask for a swap or for leave.", "first"
        )
    duty = (
        resolve_name_hash(command.duty, _list_requestable_duties(uow), "duty")
        if command.duty
        else ""
    )
    row = add_request(uow, actor, command.kind, first, last, duty)
    lifecycle.regenerate_pending(uow, first, last, f"{actor.name} has made a wish", only_plans=True)
    return RequestRecorded(build_request_view(uow, row))


def _list_requestable_duties(uow: UnitOfWork) -> list[str]:
    """Return the tags and duties that a shift request may name."""
    duties = [duty for duty in uow.config.department.duties if not duty.pinned_only]
    return [*sorted({tag for duty in duties for tag in duty.tags}), *(duty.name for duty in duties)]


def request_shift_request_explanation(
    command: AskWhyRequestUnmet, uow: UnitOfWork, actor: PersonRow
) -> Answer:
    uow.get_published_period(command.day)
    uow.enqueue_job(ExplainShiftRequest(asker=actor.id, day=command.day))
    return ANSWER_PENDING_TEXT


def explain_shift_request(job: ExplainShiftRequest, attempt: JobAttempt) -> None:
    with attempt.begin_read() as uow:
        period, name = uow.get_published_period(job.day), uow.people.names[job.asker]
        # Load it as a plan: the question is why it was planned so, not what a change costs now.
        problem = load_problem(uow, period.start, period.end, None)
        schedule, missed = uow.load_version(period.version_id)
    problem = replace(problem, missed=problem.missed | missed)
    explanation = attempt.run_in_worker(
        tasks.explain_shift_request, problem, schedule, name, job.day
    )
    with attempt.begin_final_write() as uow:
        uow.notifier.notify(uow.people.by_id[job.asker], explanation)


HANDLERS = Handlers(
    commands=(open_shift_request_form, add_shift_request, request_shift_request_explanation),
    jobs=(explain_shift_request,),
)
