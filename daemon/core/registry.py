"""Looks up the handler of a command or job among the features that it is given."""

import logging
from collections.abc import Sequence
from functools import singledispatch
from typing import NoReturn, cast

from radshift.daemon.core.feature import CommandHandler, Feature, JobHandler
from radshift.daemon.core.handlers import notify_question_failed
from radshift.daemon.core.job_attempt import JobAttempt
from radshift.daemon.core.jobs import Job
from radshift.daemon.core.renaming import decode_names
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.model.messages.base import Answer, Command
from radshift.storage.tables import JobRow, PersonRow

log = logging.getLogger(__name__)


class FeatureRegistry:
    """The handlers, job types and periodic actions of `features`."""

    def __init__(self, features: Sequence[Feature]) -> None:
        self.periodic_actions = [a for feature in features for a in feature.periodic_actions]
        self.outage_formatters = [f for feature in features for f in feature.outage_formatters]
        self._handle_command = singledispatch(cast(CommandHandler, _raise_unhandled))
        self._handle_job = singledispatch(cast(JobHandler, _raise_unhandled))
        self._handle_job_failure = singledispatch(lambda job, uow: None)
        self._handle_job_failure.register(notify_question_failed)
        for handlers in (handlers for feature in features for handlers in feature.handlers):
            for command_handler in handlers.commands:
                self._handle_command.register(command_handler)
            for job_handler in handlers.jobs:
                self._handle_job.register(job_handler)
            for failure_handler in handlers.job_failures:
                self._handle_job_failure.register(failure_handler)
        self.command_types = {t for t in self._handle_command.registry if issubclass(t, Command)}
        self.job_types: dict[str, type[Job]] = {
            t.stored_as: t for t in self._handle_job.registry if issubclass(t, Job)
        }

    def execute_command(self, uow: UnitOfWork, actor: PersonRow, command: Command) -> Answer:
        """Authorize `actor` and run `command`. Commands from every interface pass through here."""
        uow.authorization.authorize_command(actor, command)
        if command.writes:
            log.info("%s: %s from person %d", uow.row.key, command.sent_as, actor.id)
        return self._handle_command(command, uow, actor)

    def load_job(self, uow: UnitOfWork, row: JobRow) -> Job:
        """Return the job that `row` holds, with the current names of people and duties."""
        return decode_names(uow.records, self.job_types[row.kind].from_payload(row.payload))

    def run_job(self, job: Job, attempt: JobAttempt) -> None:
        self._handle_job(job, attempt)

    def handle_job_failure(self, job: Job, uow: UnitOfWork) -> None:
        """Notify whoever waits for `job`, if anyone does, that its last attempt has failed."""
        self._handle_job_failure(job, uow)


def _raise_unhandled(message: object, *_: object) -> NoReturn:
    raise NotImplementedError(f"no feature has a handler for {type(message).__name__}")
