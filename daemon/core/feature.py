"""What a feature provides to the daemon. `daemon.wiring` collects the features."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from radshift.daemon.core.job_attempt import JobAttempt
from radshift.daemon.core.unit_of_work import UnitOfWork
from radshift.model.messages.base import Answer, Command
from radshift.storage.tables import PersonRow

CommandHandler = Callable[[Any, UnitOfWork, PersonRow], Answer]
JobHandler = Callable[[Any, JobAttempt], None]
JobFailureHandler = Callable[[Any, UnitOfWork], None]
PeriodicAction = Callable[[UnitOfWork], None]
OutageFormatter = Callable[[UnitOfWork, PersonRow, Command, str], str | None]


@dataclass(frozen=True)
class Handlers:
    """The handlers of one module. Each handles the type that annotates its first parameter.

    Attributes:
        commands: Called with the command, the unit of work and the authorized actor. They return
            what to show the actor. Raising `CommandRejectedError` rolls the transaction back.
        jobs: Called with the job and its attempt. They must end with `begin_final_write`.
        job_failures: Called once a job has failed for the last time.
    """

    commands: tuple[CommandHandler, ...] = ()
    jobs: tuple[JobHandler, ...] = ()
    job_failures: tuple[JobFailureHandler, ...] = ()


@dataclass(frozen=True)
class Feature:
    """Everything that a feature provides, except its routes, which need Flask.

    Attributes:
        handlers: The `HANDLERS` of its modules.
        periodic_actions: Called in order in every department, about every 20 seconds. Each
            determines from the database and the clock whether anything is due.
        outage_formatters: Called with the actor, a command that could not be stored, and the
            reason. They return a text to send to the chiefs directly, or None.
    """

    handlers: tuple[Handlers, ...] = ()
    periodic_actions: tuple[PeriodicAction, ...] = ()
    outage_formatters: tuple[OutageFormatter, ...] = ()
